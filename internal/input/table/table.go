// Package table reads a CSV, TSV or XLSX file as people keep them: it finds the headings among the
// titles, the columns that a caller wants, and the way that numbers and dates are spelled.
//
// What it skips or infers it says in a note. What is truly ambiguous it refuses, naming the option
// that settles it. Every error is a [fault.InvalidError] that names the file and the place.
package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/input/textfile"
	"github.com/hirka-rail/hirka/internal/limits"
)

// Kind is what a column holds.
type Kind int

// The kinds of column.
const (
	Text   Kind = iota // names and codes, kept as written
	Number             // in the unit that ends the field's name, if any
	Flag               // yes or no
	Time               // a date and time, or a time of day where the layout also has a Date
	Date               // the day of a Time that has none
)

// Field is a column that a caller wants.
type Field struct {
	// Name is in snake case, and is the best heading for the column.
	Name string
	Kind Kind
	// Whole says that a Number has no fraction, so that 1.200 can only be 1200.
	Whole bool
	// Headings are the other headings that the column goes by, the most specific first.
	Headings []string
	// Required makes it an error for the column to be missing. A required column with an unknown
	// heading is found by its content.
	Required bool
	// Unless lists fields that stand in for this one: if the table has any, this is not required.
	Unless []string
	// Hints are beginnings of words that favour a column with an unknown heading, and Avoid are
	// those that rule it out. One that ends in a full stop is a whole word.
	Hints, Avoid []string
	// Looks, if set, reports whether a value is so typical of the field as to give its column away.
	Looks func(value string) bool
}

// Layout describes the table that a caller wants.
type Layout struct {
	Fields []Field
	// Sheets are the names that its sheet may have in a workbook with several that fit.
	Sheets []string
}

// Table is the rows of data in a file. Its methods take a row from 0 to Len-1, and a field by its
// index in the layout.
type Table struct {
	name     string
	grid     *grid
	options  Options
	fields   []Field
	headings []string  // by column
	contents []content // by column
	columns  []column  // by field
	rows     []int     // the rows of the grid that hold data
	notes    []string
}

// column is where a field was found, and how it is written there.
type column struct {
	index int // -1 if the table lacks the field
	named bool
	scale float64 // from the heading's unit to the field's
	mark  DecimalMark
}

// Read finds layout's table in data, the content of the file that errors call name.
func Read(name string, data []byte, layout Layout, o Options, l limits.Set) (*Table, error) {
	t := &Table{name: name, options: o, fields: layout.Fields}
	if err := l.WorkbookBytes.Check("", float64(len(data))); err != nil {
		return nil, t.errorf("the file's size in bytes: %v", err)
	}
	var err error
	if IsWorkbook(data) {
		err = t.loadWorkbook(data, layout.Sheets, l)
	} else {
		err = t.loadText(data, l)
	}
	if err != nil {
		return nil, err
	}
	if err := t.arrange(); err != nil {
		return nil, err
	}
	if err := l.TableRows.Check("", float64(t.Len())); err != nil {
		return nil, t.errorf("too many rows: %v", err)
	}
	return t, nil
}

func (t *Table) loadText(data []byte, l limits.Set) error {
	text, err := textfile.Decode(data, t.options.Encoding)
	if err != nil {
		return t.placed(err)
	}
	if text.Guess != "" {
		t.Notef("%s; if that is wrong, give --encoding", text.Guess)
	}
	t.grid = newGrid(l)
	return t.placed(parseDelimited(text.Content, t.grid))
}

// arrange finds the headings, the rows and the columns in the grid.
func (t *Table) arrange() error {
	if len(t.grid.rows) == 0 {
		return t.errorf("the table is empty")
	}
	if err := t.findRows(t.findHeadings()); err != nil {
		return err
	}
	if err := t.findColumns(); err != nil {
		return err
	}
	if err := t.findDecimalMarks(); err != nil {
		return err
	}
	t.dropBareTotal()
	return nil
}

// Len returns the number of rows of data, which is at least 1.
func (t *Table) Len() int { return len(t.rows) }

// Has reports whether the table has a column for field.
func (t *Table) Has(field int) bool { return t.columns[field].index >= 0 }

// Requires reports whether every row must have field.
func (t *Table) Requires(field int) bool {
	for other, f := range t.fields {
		if t.Has(other) && slices.Contains(t.fields[field].Unless, f.Name) {
			return false
		}
	}
	return t.fields[field].Required
}

// Blank reports whether a cell is empty, or its column missing.
func (t *Table) Blank(row, field int) bool {
	text := t.cell(row, field).text
	return text == "" || t.fields[field].Kind != Text && isDash(text)
}

func isDash(text string) bool { return text == "-" || text == "–" || text == "—" }

// Text returns a cell as it is written. It refuses a spreadsheet's error value, such as #REF!.
func (t *Table) Text(row, field int) (string, error) {
	text := t.cell(row, field).text
	if strings.HasPrefix(text, "#") && slices.Contains(errorValues, text) {
		return "", t.Errorf(row, field, "the cell holds the error %s; mend its formula and save the file again", text)
	}
	return text, nil
}

var errorValues = []string{
	"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", uncalculated,
	"#Н/Д", "#ССЫЛКА!", "#ЗНАЧ!", "#ДЕЛ/0!", "#ИМЯ?", "#NV", "#BEZUG!", "#WERT!", "#VALEUR!",
}

// Flag returns a cell as yes or no.
func (t *Table) Flag(row, field int) (bool, error) {
	text := t.cell(row, field).text
	value, ok := flagWords[strings.ToLower(text)]
	if !ok {
		return false, t.Errorf(row, field, "%.60q is not yes or no", text)
	}
	return value, nil
}

// SameCells reports whether two rows agree in every column, wanted or not.
func (t *Table) SameCells(a, b int) bool { return t.grid.same(t.rows[a], t.rows[b]) }

func (t *Table) cell(row, field int) cell { return t.grid.at(t.rows[row], t.columns[field].index) }

// Name returns the name of the file, with its sheet if the workbook has several.
func (t *Table) Name() string { return t.name }

// RowNumber returns the number that a spreadsheet or an editor shows beside a row.
func (t *Table) RowNumber(row int) int { return t.grid.rows[t.rows[row]].number }

// Place names a cell, as in `flows.csv row 7, "cars per month"`. It names only the row if field is
// negative or has no column.
func (t *Table) Place(row, field int) string {
	place := fmt.Sprintf("%s row %d", t.name, t.RowNumber(row))
	if field < 0 || !t.Has(field) {
		return place
	}
	return place + ", " + t.label(t.columns[field].index)
}

// label names a column by its heading, or by its letter if it has none.
func (t *Table) label(column int) string {
	if t.headings[column] == "" {
		return "column " + letters(column)
	}
	return fmt.Sprintf("%.60q", t.headings[column])
}

// Errorf returns an error about a cell.
func (t *Table) Errorf(row, field int, format string, args ...any) error {
	return fault.Invalid("", "%s: %s", t.Place(row, field), fmt.Sprintf(format, args...))
}

func (t *Table) errorf(format string, args ...any) error {
	return fault.Invalid("", "%s: %s", t.name, fmt.Sprintf(format, args...))
}

// rowError is a fault found at a row before the table has a shape.
type rowError struct {
	number int
	cause  string
}

func (e *rowError) Error() string { return fmt.Sprintf("row %d: %s", e.number, e.cause) }

// placed adds the file's name to an error. It passes nil on.
func (t *Table) placed(err error) error {
	if bad, ok := errors.AsType[*textfile.Error](err); ok {
		return fault.Invalid("", "%s", bad.In(t.name))
	}
	if _, ok := errors.AsType[*rowError](err); ok {
		return fault.Invalid("", "%s %v", t.name, err)
	}
	if err != nil {
		return t.errorf("%v", err)
	}
	return nil
}

// Notef records something that was skipped or inferred.
func (t *Table) Notef(format string, args ...any) {
	t.notes = append(t.notes, t.name+": "+fmt.Sprintf(format, args...))
}

// Notes returns what was skipped or inferred so far, each a sentence that begins with the file's name.
func (t *Table) Notes() []string { return t.notes }

// Rows words a list of row numbers for a note: "row 4", "rows 4, 9", "rows 1, 2, 3, 4, 5 and 7 more".
func Rows(numbers []int) string {
	if len(numbers) == 1 {
		return fmt.Sprintf("row %d", numbers[0])
	}
	return "rows " + some(len(numbers), 5, func(i int) string { return fmt.Sprint(numbers[i]) })
}

// some lists the first of n items.
func some(n, most int, item func(int) string) string {
	var items []string
	for i := range min(n, most) {
		items = append(items, item(i))
	}
	if n > most {
		return fmt.Sprintf("%s and %d more", strings.Join(items, ", "), n-most)
	}
	return strings.Join(items, ", ")
}
