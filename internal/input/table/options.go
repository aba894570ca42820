package table

import (
	"errors"
	"strings"

	"github.com/hirka-rail/hirka/internal/input/textfile"
)

// Options settle what a file leaves open. The zero Options leave everything to be found.
type Options struct {
	// Sheet is the name of a workbook's sheet, or its number from 1.
	Sheet string
	// Columns maps a field's name to its column: a heading, a letter or a number from 1.
	// An empty value says that the table has no such column. Fields of other layouts are ignored.
	Columns map[string]string
	// Encoding is that of a text file that is not Unicode.
	Encoding textfile.Encoding
	// DateOrder reads dates such as 01/02/2026.
	DateOrder DateOrder
	// Decimal reads numbers such as 1,250.
	Decimal DecimalMark
}

// DateOrder is the order of day, month and year. It is a command-line flag value.
type DateOrder string

// The orders of a date.
const (
	DayFirst   DateOrder = "dmy"
	MonthFirst DateOrder = "mdy"
	YearFirst  DateOrder = "ymd"
)

// Set takes dmy, mdy or ymd.
func (o *DateOrder) Set(text string) error {
	switch order := DateOrder(strings.ToLower(text)); order {
	case DayFirst, MonthFirst, YearFirst:
		*o = order
		return nil
	}
	return errors.New("use dmy, mdy or ymd")
}

func (o *DateOrder) String() string { return string(*o) }

// Type names the flag's value in help.
func (o *DateOrder) Type() string { return "dmy|mdy|ymd" }

// DecimalMark is the character before a number's fraction. It is a command-line flag value.
type DecimalMark string

// The decimal marks.
const (
	Point DecimalMark = "."
	Comma DecimalMark = ","
)

// Set takes point or comma, or the character itself.
func (m *DecimalMark) Set(text string) error {
	switch strings.ToLower(text) {
	case "point", "dot", ".":
		*m = Point
	case "comma", ",":
		*m = Comma
	default:
		return errors.New("use point or comma")
	}
	return nil
}

func (m *DecimalMark) String() string { return string(*m) }

// Type names the flag's value in help.
func (m *DecimalMark) Type() string { return "point|comma" }
