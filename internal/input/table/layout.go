package table

import "slices"

// Kind is what a column holds.
type Kind int

// The kinds of column.
const (
	Text    Kind = iota // names and codes, kept as written
	Number              // in the unit and by the period that end the field's name, if any
	Flag                // yes or no
	Time                // a date and time, or a time of day
	Date                // the day of a Time that has none
	Planned             // the Time as it was planned, where the table has both
)

// Field is a column that a caller wants.
type Field struct {
	// Name is in snake case, and is the best heading for the column.
	Name string
	Kind Kind
	// Headings are the other headings that the column goes by, the most specific first.
	Headings []string
	// Required makes it an error for the column to be missing. A required column with an unknown
	// heading is found by its content.
	Required bool
	// Unless lists fields that stand in for this one: if the table has any, this is not required.
	Unless []string
	// Auxiliary marks a field that only helps to read the others. It takes a column that they leave.
	Auxiliary bool
	// Hints favour a column with an unknown heading, and Avoid rule it out.
	Hints, Avoid Stems
	// Looks, if set, reports whether a value is so typical of the field as to give its column away.
	Looks func(value string) bool

	// Repeats says that a blank cell means the one above.
	Repeats bool
	// Captioned says that a line such as "Train 2001" may give the value for the rows below it. It has one of the Hints.
	// If the field has no Hints, the line is a heading, a colon and the value.
	Captioned bool

	// Whole says that a Number has no fraction, so that 1.200 can only be 1200.
	Whole bool
	// Most, if not 0, is the greatest that a Number can be. A column above it is in another unit.
	Most float64
	// Adds says that a Number's column has a meaningful sum.
	Adds bool
	// Parts are the headings of the columns that add up to the field, where the table lacks the whole.
	Parts []Stems
	// Seasonal says that a rate over a longer period than the field's is no guide to it, unless the user says so.
	Seasonal bool
}

// Layout describes the table that a caller wants.
type Layout struct {
	Fields []Field
	// Sheets are the names that its sheet may have in a workbook with several that fit.
	Sheets []string
	// Key is the field that tells what a row is about. If it is required text, the table is a list of names
	// with their figures, in which a row may be known for a total by its figure alone.
	Key string
	// Matrix, if its fields are set, is another shape that the table may have.
	Matrix Matrix
}

// Matrix names the fields that a matrix has down its side, along its top and in its cells.
type Matrix struct{ Side, Top, Cells string }

// Index returns the index of the field with a name, or -1.
func (l Layout) Index(name string) int {
	return slices.IndexFunc(l.Fields, func(f Field) bool { return f.Name == name })
}

func (l Layout) indexOfKind(kind Kind) int {
	return slices.IndexFunc(l.Fields, func(f Field) bool { return f.Kind == kind })
}

// standsIn reports whether a field is one that another gives way to.
func (l Layout) standsIn(field int) bool {
	return slices.ContainsFunc(l.Fields, func(f Field) bool { return slices.Contains(f.Unless, l.Fields[field].Name) })
}

// requires reports whether a field must be there, in a table that has the fields for which has holds.
func (l Layout) requires(field int, has func(field int) bool) bool {
	f := &l.Fields[field]
	return f.Required && !slices.ContainsFunc(f.Unless, func(name string) bool { return l.Index(name) >= 0 && has(l.Index(name)) })
}
