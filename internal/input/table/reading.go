package table

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// Reading is how a file was read.
type Reading struct {
	Sheets []SheetReading
	// Options say the same, in a form that can be corrected and given to [Read].
	Options Options
}

// SheetReading is how one sheet was read.
type SheetReading struct {
	// Name is empty in a text file.
	Name    string
	Columns []ColumnReading
	// Rows are the first rows, and after them only the first few that are not data.
	Rows []RowReading
	// Counts has the number of rows in each role.
	Counts map[Role]int
}

// ColumnReading is how one column was read. Field is empty if it was not.
type ColumnReading struct {
	Index                        int
	Letter, Heading, Field, Unit string
	Basis                        Basis
}

// RowReading is a row with its role.
type RowReading struct {
	Number int
	Role   Role
	Cells  []string
}

// Reading describes the reading, with so many rows of data from each sheet.
func (t *Table) Reading(dataRows int) Reading {
	r := Reading{Options: t.options}
	r.Options.Sheets = nil
	r.Options.Rows = map[string]string{}
	for i, s := range t.sheets {
		r.Sheets = append(r.Sheets, s.reading(dataRows))
		if s.tab != "" {
			r.Options.Sheets = append(r.Options.Sheets, s.tab)
		}
		maps.Copy(r.Options.Rows, s.rowOptions())
		columns, units := s.columnOptions()
		if i == 0 {
			r.Options.Columns = columns
			r.Options.Units = units
		} else if !maps.Equal(columns, r.Options.Columns) || !maps.Equal(units, r.Options.Units) {
			r.Options.Columns = t.options.Columns // the sheets differ, so each must be found by its headings
			r.Options.Units = t.options.Units
		}
	}
	return r
}

// maxOtherRows bounds the rows besides data that a reading lists. The rest would be found again in the same way.
const maxOtherRows = 40

func (s *sheet) reading(dataRows int) SheetReading {
	r := SheetReading{Name: s.tab, Counts: map[Role]int{}}
	blocks := s.ownBlocks()
	for index, h := range s.headings {
		c := ColumnReading{Index: index, Letter: letters(index), Heading: h.text}
		for _, b := range blocks {
			if field := slices.IndexFunc(b.columns, func(c column) bool { return slices.Contains(c.terms, index) }); field >= 0 {
				c.Field = s.layout.Fields[field].Name
				c.Unit = b.columns[field].measure.String()
				c.Basis = b.columns[field].basis
			}
		}
		if h.text != "" || len(itemAt(s.contents, index).sample) > 0 {
			r.Columns = append(r.Columns, c)
		}
	}
	others := 0
	for row := range s.grid.rows {
		role, _ := s.roleOf(row, blocks)
		if role == absent {
			continue
		}
		r.Counts[role]++
		if role != Data {
			others++
		}
		if role == Data && r.Counts[Data] > dataRows || role != Data && others > maxOtherRows {
			continue
		}
		shown := RowReading{Number: s.grid.rows[row].number, Role: role}
		for _, c := range r.Columns {
			shown.Cells = append(shown.Cells, s.grid.at(row, c.Index).text)
		}
		r.Rows = append(r.Rows, shown)
	}
	return r
}

// columnOptions returns the options that would give the sheet's columns and their measures.
func (s *sheet) columnOptions() (columns, units map[string]string) {
	columns = map[string]string{}
	units = map[string]string{}
	for field, m := range s.matchers {
		var blocks []string
		for _, b := range s.ownBlocks() {
			c := &b.columns[field]
			var terms []string
			for _, index := range c.terms {
				terms = append(terms, s.reference(index))
			}
			if sum := strings.Join(terms, "+"); sum != "" && !slices.Contains(blocks, sum) {
				blocks = append(blocks, sum)
			}
			if _, given := s.options.Units[m.Name]; c.measure != (measure{}) && (given || m.problem(c.measure, s.name, "", false) == nil) {
				units[m.Name] = c.measure.String()
			}
		}
		if len(blocks) > 0 || s.Given(field) {
			columns[m.Name] = strings.Join(blocks, ",")
		}
	}
	return columns, units
}

// reference returns a column's letter, or its number if the letter is another column's heading.
func (s *sheet) reference(index int) string {
	if s.columnCalled(letters(index)) == index {
		return letters(index)
	}
	return strconv.Itoa(index + 1)
}

// rowOptions returns the options that would give the roles of the rows that are not data.
func (s *sheet) rowOptions() map[string]string {
	options := maps.Clone(s.options.Rows)
	if options == nil {
		options = map[string]string{}
	}
	blocks := s.ownBlocks()
	nameOf := func(row int) string {
		role, agreed := s.roleOf(row, blocks)
		if _, pinned := s.pinned[row]; !agreed || pinned || role == Data || role == Title || role == Unchosen {
			return ""
		}
		return roles[role].name
	}
	for row := 0; row < len(s.grid.rows) && len(options) < maxOtherRows; row++ {
		name := nameOf(row)
		if name == "" {
			continue
		}
		key := strconv.Itoa(s.grid.rows[row].number)
		first := row
		for row+1 < len(s.grid.rows) && nameOf(row+1) == name {
			row++
		}
		if row > first {
			key = fmt.Sprintf("%s-%d", key, s.grid.rows[row].number)
		}
		if len(s.sheets) > 1 {
			key = s.tab + "!" + key
		}
		options[key] = name
	}
	return options
}
