package report

import (
	"encoding/csv"
	"io"
	"strconv"
	"strings"
)

// WriteCSV writes the table for a spreadsheet or a program: UTF-8, with numbers at full precision
// and only the mean of an estimate. Text that a spreadsheet would run as a formula, or that starts
// with an apostrophe itself, gets an apostrophe in front.
func (t Table) WriteCSV(w io.Writer) error {
	out := csv.NewWriter(w)
	record := make([]string, len(t.Columns))
	for i, heading := range t.Columns {
		record[i] = String(heading).csv()
	}
	_ = out.Write(record) // Error, below, reports the first failure
	for _, row := range t.Rows {
		clear(record)
		for i, cell := range row {
			record[i] = cell.csv()
		}
		_ = out.Write(record)
	}
	out.Flush()
	return out.Error()
}

func (c Cell) csv() string {
	if c.kind != textCell {
		return strconv.FormatFloat(c.value, 'f', -1, 64)
	}
	if strings.IndexAny(strings.TrimLeft(c.text, " "), "=+-@\t\r\n'") == 0 {
		return "'" + c.text
	}
	return c.text
}
