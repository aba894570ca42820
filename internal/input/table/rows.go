package table

import (
	"fmt"
	"math"
	"strings"
)

// findRows sets t.rows to the rows from body on that hold data. top is the row of headings, or -1.
func (t *Table) findRows(top, body int) error {
	var totals, repeats []int
	end := t.footerStart(body)
	t.rows = make([]int, 0, end-body)
	for row := body; row < end; row++ {
		r := t.grid.rows[row]
		switch {
		case t.isTotal(row):
			totals = append(totals, r.number)
		case top >= 0 && t.grid.same(row, top):
			repeats = append(repeats, r.number)
		case top >= 0 && t.grid.separator != 0 && r.width > t.grid.rows[top].fields:
			return t.placed(&rowError{r.number, fmt.Sprintf("there are %d values under %d headings; put a value that holds %q in quotation marks",
				r.width, t.grid.rows[top].fields, string(rune(t.grid.separator)))})
		default:
			t.rows = append(t.rows, row)
		}
	}
	if len(totals) > 0 {
		t.Notef("skipped the totals in %s", Rows(totals))
	}
	if len(repeats) > 0 {
		t.Notef("skipped the repeated headings in %s", Rows(repeats))
	}
	if end < len(t.grid.rows) {
		var footer []int
		for _, r := range t.grid.rows[end:] {
			footer = append(footer, r.number)
		}
		t.Notef("skipped %s below the table (%.40q)", Rows(footer), t.grid.first(end))
	}
	if len(t.rows) == 0 {
		return t.errorf("there are no rows of data under the headings")
	}
	return nil
}

// isTotal reports whether a row is labelled as totals, and has no other words, as a row of data
// for a customer named Total would.
func (t *Table) isTotal(row int) bool {
	if !isTotalLabel(t.grid.first(row)) {
		return false
	}
	texts := t.grid.filled(row)
	others := countFunc(texts[1:], func(text string) bool {
		return !isValue(text) && !isUnit(text) && !isDash(text) && !strings.EqualFold(text, "x")
	})
	return others == 0 || row == 0 || len(texts) < len(t.grid.filled(row-1))
}

// footerStart returns the first row of the remarks and signatures that end a file: rows with no
// values, set off by a blank row or by the totals from a last row that has some.
func (t *Table) footerStart(body int) int {
	rows := t.grid.rows
	start := len(rows)
	for start > body && len(rows)-start < headRows && countFunc(t.grid.filled(start-1), isValue) == 0 && !isTotalLabel(t.grid.first(start-1)) {
		start--
	}
	if start == body || start == len(rows) {
		return len(rows)
	}
	if isTotalLabel(t.grid.first(start-1)) || rows[start].number > rows[start-1].number+1 && len(t.grid.filled(start)) < len(t.grid.filled(start-1)) {
		return start
	}
	return len(rows)
}

// dropBareTotal drops a last row that has no label, but only numbers, one of them the sum of its column.
func (t *Table) dropBareTotal() {
	last := t.Len() - 1
	if last < 2 {
		return
	}
	labelled, sums := false, false
	for field, f := range t.fields {
		switch {
		case f.Kind != Number && !t.Blank(last, field):
			return
		case f.Kind != Number:
			labelled = labelled || !t.Blank(last-1, field)
		case !t.Blank(last, field):
			sums = sums || t.endsInSum(field)
		}
	}
	if labelled && sums {
		t.Notef("skipped the totals in row %d", t.RowNumber(last))
		t.rows = t.rows[:last]
	}
}

func (t *Table) endsInSum(field int) bool {
	sum, last := 0.0, t.Len()-1
	for row := range last {
		if !t.Blank(row, field) {
			x, err := t.Number(row, field)
			if err != nil {
				return false
			}
			sum += x
		}
	}
	total, err := t.Number(last, field)
	return err == nil && total != 0 && math.Abs(total-sum) <= 1e-3*math.Abs(total)
}
