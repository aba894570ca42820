// Package table reads a CSV, TSV, XLSX, ODS or XLS file as people keep them, in two steps.
//
// [Read] works out the reading: the sheets, the rows of headings, each field's column and measure, and each row's
// [Role]. The methods of [Table] then apply it, and guess nothing.
//
// What is skipped or inferred is said in a notice. What is truly ambiguous is refused, with the option
// that settles it. Every error is a [fault.InvalidError] that names the file and the place.
package table

import (
	"iter"
	"slices"
	"strings"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/model/reason"
)

// Table is the rows of data in a file. Its methods take a row from 0 to Len-1, and a field by its
// index in the layout.
type Table struct {
	file     string
	layout   Layout
	matchers []*matcher // by field
	options  Options
	limits   limits.Set

	sheets  []*sheet
	blocks  []*block
	records []record
	notices []fault.Notice
}

// block is a part of a sheet that has one column for each field. Most sheets are one block. One that has
// lists side by side has a block for each, and a matrix has one for each column of figures.
type block struct {
	*sheet
	window
	columns   []column // by field
	roles     []Role   // by row of the grid
	rowLabels []label  // likewise
	// figures is the column of figures if the block is part of a matrix, and otherwise 0.
	figures int
	// mismatch is set if the rows did not add up to their total before any were left out.
	mismatch *mismatch
}

// record is a row of data.
type record struct{ block, row int32 }

// Read finds layout's table in data, the content of the file that errors call name. With an error it returns
// as much of the reading as was settled, which is only fit for [Table.Reading] and [Table.Notices].
func Read(name string, data []byte, layout Layout, o Options, l limits.Set) (*Table, error) {
	t := newTable(name, layout, o, l)
	if err := t.load(data); err != nil {
		return t, err
	}
	var faults Faults
	for _, s := range t.sheets {
		faults.Add(t.arrange(s))
	}
	if err := faults.Err(); err != nil {
		return t, err
	}
	if err := t.findDecimalMarks(); err != nil {
		return t, err
	}
	for _, b := range t.blocks {
		faults.Add(b.checkMagnitudes())
		faults.Add(b.weighSums())
		faults.Add(b.choose())
	}
	if err := faults.Err(); err != nil {
		return t, err
	}
	return t, t.index()
}

func newTable(name string, layout Layout, o Options, l limits.Set) *Table {
	t := &Table{file: name, layout: layout, options: o, limits: l}
	for _, f := range layout.Fields {
		t.matchers = append(t.matchers, newMatcher(f))
	}
	return t
}

// arrange finds a sheet's headings and blocks, and the role of each row as far as its words show it.
func (t *Table) arrange(s *sheet) error {
	if len(s.grid.rows) == 0 {
		return s.refuse(reason.FileEmpty.With())
	}
	if err := s.pinRows(); err != nil {
		return err
	}
	s.findHeadings()
	whole := s.newBlock(s.grid.whole())
	if !slices.Contains(whole.roles, Data) {
		return s.refuse(reason.FileNoData.With())
	}
	s.survey(whole)
	blocks, err := s.findBlocks(whole)
	t.blocks = append(t.blocks, blocks...)
	if err != nil {
		return err
	}
	var faults Faults
	for _, b := range blocks {
		faults.Add(b.findRemarks())
	}
	return faults.Err()
}

// index lists the rows of data.
func (t *Table) index() error {
	t.records = t.records[:0]
	for i, b := range t.blocks {
		t.records = slices.Grow(t.records, len(b.roles))
		for row, role := range b.roles {
			if role == Data {
				t.records = append(t.records, record{block: int32(i), row: int32(row)})
			}
		}
	}
	switch {
	case len(t.records) == 0:
		return t.Refuse(reason.FileNoData.With())
	case int64(len(t.records)) > t.limits.TableRows.Max:
		return t.Refuse(overLimit(reason.SizeRows.With(), t.limits.TableRows))
	}
	return nil
}

// Classify lets the caller, who knows what the rows are about, give some of them another role than [Data].
// A role that the options give stays. The rows of data are then numbered anew.
func (t *Table) Classify(roleOf func(row int) Role) error {
	for row, r := range t.records {
		t.blocks[r.block].setRole(int(r.row), roleOf(row))
	}
	return t.index()
}

// Reassign gives one field's column to another in the same measure, as the caller has found from its figures.
func (t *Table) Reassign(from, to int) {
	for _, b := range t.blocks {
		b.columns[to] = b.columns[from]
		b.columns[to].basis = ByContent
		b.columns[from] = column{}
	}
}

// Len returns the number of rows of data, which is at least 1.
func (t *Table) Len() int { return len(t.records) }

func (t *Table) locate(row int) (*block, int) {
	r := t.records[row]
	return t.blocks[r.block], int(r.row)
}

// Block tells apart the sheets, and the lists side by side on one, that the rows came from.
func (t *Table) Block(row int) int { return int(t.records[row].block) }

// Has reports whether the table gives a field, which may be -1 for one that the layout lacks.
func (t *Table) Has(field int) bool {
	return slices.ContainsFunc(t.blocks, func(b *block) bool { return b.has(field) })
}

func (b *block) has(field int) bool { return field >= 0 && b.columns[field].found() }

// Requires reports whether every row must have field.
func (t *Table) Requires(field int) bool { return t.layout.requires(field, t.Has) }

// Heading returns the heading of a field's column, which is empty if there is none.
func (t *Table) Heading(field int) string {
	for _, b := range t.blocks {
		if b.has(field) && len(b.columns[field].terms) > 0 {
			return b.headings[b.columns[field].terms[0]].text
		}
	}
	return ""
}

// Given reports whether the options name a field's column, or say that it has none.
func (t *Table) Given(field int) bool {
	_, given := t.options.Columns[t.layout.Fields[field].Name]
	return given
}

// Blank reports whether a cell is empty, or its column missing.
func (t *Table) Blank(row, field int) bool {
	b, at := t.locate(row)
	return field < 0 || b.blank(at, field)
}

func (b *block) blank(row, field int) bool {
	text := b.cell(row, field).text
	return text == "" || b.layout.Fields[field].Kind != Text && isDash(text)
}

// cell returns a field's cell in a row of the grid: the first that is filled, if the field has several columns.
func (b *block) cell(row, field int) cell {
	c := &b.columns[field]
	if len(c.terms) == 0 {
		return cell{text: c.captionAt(row)}
	}
	found := b.at(row, c.terms[0])
	for _, index := range c.terms[1:] {
		if next := b.at(row, index); found.text == "" || isDash(found.text) && next.text != "" {
			found = next
		}
	}
	return found
}

// Text returns a cell as it is written. It refuses a spreadsheet's error value, such as #REF!.
func (t *Table) Text(row, field int) (string, error) {
	if field < 0 {
		return "", nil
	}
	b, at := t.locate(row)
	return b.checked(at, field, b.cell(at, field).text)
}

func (b *block) checked(row, field int, text string) (string, error) {
	if strings.HasPrefix(text, "#") && slices.Contains(errorValues, text) {
		return "", b.fault(row, field, reason.CellError.With(text))
	}
	return text, nil
}

var errorValues = []string{
	"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", uncalculated,
	"#Н/Д", "#ССЫЛКА!", "#ЗНАЧ!", "#ДЕЛ/0!", "#ИМЯ?", "#NV", "#BEZUG!", "#WERT!", "#VALEUR!",
}

// ParseFlag reads yes or no, in any of the languages of the headings.
func ParseFlag(text string) (value, ok bool) {
	value, ok = flagWords[strings.ToLower(text)]
	return value, ok
}

// Unread yields the heading and the text of each cell of a row that is filled and belongs to no field.
func (t *Table) Unread(row int) iter.Seq2[string, string] {
	return func(yield func(heading, text string) bool) {
		b, at := t.locate(row)
		for index := b.from; index < b.to; index++ {
			if b.taken[index] {
				continue
			}
			if text := b.at(at, index).text; text != "" && !yield(b.headings[index].text, text) {
				return
			}
		}
	}
}

// UnreadHeadings returns the headings of the columns that belong to no field.
func (t *Table) UnreadHeadings() []string {
	var texts []string
	for _, s := range t.sheets {
		for index, h := range s.headings {
			if !s.taken[index] && h.text != "" {
				texts = append(texts, h.text)
			}
		}
	}
	return texts
}

// Remarks yields the number and the text of each row of titles and remarks.
func (t *Table) Remarks() iter.Seq2[int, string] {
	return func(yield func(number int, text string) bool) {
		for _, b := range t.blocks {
			for row, role := range b.roles {
				if (role == Title || role == Remark || role == Caption) && !yield(b.rows[row].number, strings.Join(b.filled(row), " ")) {
					return
				}
			}
		}
	}
}

// SameCells reports whether two rows agree in every column, wanted or not.
func (t *Table) SameCells(first, second int) bool {
	a, rowA := t.locate(first)
	b, rowB := t.locate(second)
	if a == b {
		return a.same(rowA, rowB)
	}
	return slices.Equal(a.filled(rowA), b.filled(rowB))
}

// Name names the file, with its sheet if that is one of several.
func (t *Table) Name() fault.Notice {
	if len(t.sheets) == 1 {
		return t.sheets[0].name
	}
	return reason.PlaceFile.With(t.file)
}

// RowNumber returns the number that a spreadsheet or an editor shows beside a row.
func (t *Table) RowNumber(row int) int {
	b, at := t.locate(row)
	return b.rows[at].number
}

// Place names a cell, as in `flows.csv row 7, "cars per month"`. It names only the row if field is
// negative or has no column.
func (t *Table) Place(row, field int) fault.Notice {
	b, at := t.locate(row)
	return b.place(at, field)
}

func (b *block) place(row, field int) fault.Notice {
	place := reason.PlaceRow.With(b.name, b.rows[row].number)
	if field < 0 || len(b.columns[field].terms) == 0 {
		return place
	}
	return reason.PlaceCell.With(place, b.label(b.columns[field].terms[0]))
}

// Fault returns an error about a cell.
func (t *Table) Fault(row, field int, cause fault.Notice) error {
	return faultAt(t.Place(row, field), cause)
}

func (b *block) fault(row, field int, cause fault.Notice) error {
	return faultAt(b.place(row, field), cause)
}

// Refuse returns an error about the whole table.
func (t *Table) Refuse(cause fault.Notice) error { return faultAt(t.Name(), cause) }

// Note records something that was skipped or inferred.
func (t *Table) Note(n fault.Notice) { t.noteAt(t.Name(), n) }

func (t *Table) noteAt(place, n fault.Notice) {
	const maxNotices = 100
	whole := reason.FileAt.With(place, n)
	known := slices.ContainsFunc(t.notices, func(other fault.Notice) bool { return other.Message == whole.Message })
	if !known && (len(t.notices) < maxNotices || n.Severity >= fault.Caution && len(t.notices) < 2*maxNotices) {
		t.notices = append(t.notices, whole)
	}
}

// Notices returns what was skipped or inferred so far. Each begins with the file's name.
func (t *Table) Notices() []fault.Notice {
	var all []fault.Notice
	for _, s := range t.sheets {
		all = append(all, s.skippedRows()...)
	}
	for _, b := range t.blocks {
		if m := b.mismatch; m != nil && m.remains() {
			all = append(all, reason.FileAt.With(b.name, m.notice))
		}
	}
	return append(all, t.notices...)
}
