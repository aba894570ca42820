package table

import (
	"slices"

	"github.com/hirka-rail/hirka/internal/model/reason"
)

// hypothesis is a set of rows that may be counted twice, and what they would then be.
type hypothesis struct {
	rows []entry
	role Role
	// tiles says that the hypothesis explains every row, and so needs no total to bear it out.
	tiles bool
}

// inferTotals looks for totals and parts that have no such label. It takes them out if the table then adds up
// to its total, or if they fall into a pattern too regular for chance.
func (l ledger) inferTotals() {
	const leastSummed, mostRows = 3, 2000 // two figures add up to a third by chance too often
	data := l.entries(Data)
	if len(data) < 3 || len(data) > mostRows {
		return
	}
	stated, hasTotal := l.grandTotal()
	if hasTotal && agrees(stated.amount, sumOf(data)) {
		return
	}
	last := data[len(data)-1]
	lastMayBeTotal := !hasTotal && l.hasNoDetail(last.row)
	if lastMayBeTotal && equals(last.amount, sumOf(data)-last.amount) {
		if len(data) > leastSummed {
			l.adopt(hypothesis{rows: []entry{last}, role: Total})
		} else {
			l.note(reason.RowsMayBeTotal.With(l.rows[last.row].number, l.labelCell(last.row).text, l.rows[last.row].number))
		}
		return
	}
	for _, h := range l.hypotheses(data[:len(data)-1]) {
		if lastMayBeTotal && equals(last.amount, sumOf(data)-last.amount-sumOf(h.rows)) && (h.tiles || l.suspect(last.row)) {
			l.adopt(h)
			l.adopt(hypothesis{rows: []entry{last}, role: Total})
			return
		}
	}
	for _, h := range l.hypotheses(data) {
		if hasTotal && agrees(stated.amount, sumOf(data)-sumOf(h.rows)) || !hasTotal && h.tiles {
			l.adopt(h)
			return
		}
	}
}

func (l ledger) hypotheses(data []entry) []hypothesis {
	backward := slices.Clone(data)
	slices.Reverse(backward)
	all := []hypothesis{l.continuedParts(data), l.subtotals(data), l.subtotals(backward), l.indentedParts(data)}
	return slices.DeleteFunc(all, func(h hypothesis) bool { return len(h.rows) == 0 })
}

// subtotals supposes that each row that equals the sum of two or more before it is their total.
func (l ledger) subtotals(data []entry) hypothesis {
	h := hypothesis{role: Total}
	start := 0
	for i, e := range data {
		if i-start >= 2 && equals(e.amount, sumOf(data[start:i])) && l.hasNoDetail(e.row) {
			h.rows = append(h.rows, e)
			start = i + 1
		}
	}
	h.tiles = start == len(data) && len(h.rows) > 1
	return h
}

// indentedParts supposes that the indented rows are parts of those above them.
func (l ledger) indentedParts(data []entry) hypothesis {
	h := hypothesis{role: Part, tiles: true}
	var parent entry
	var parts []entry
	for i, e := range data {
		if !l.isIndented(e.row) || i == 0 {
			parent = e
			parts = nil
			continue
		}
		parts = append(parts, e)
		h.rows = append(h.rows, e)
		if i+1 == len(data) || !l.isIndented(data[i+1].row) {
			h.tiles = h.tiles && len(parts) > 1 && equals(parent.amount, sumOf(parts))
		}
	}
	return h
}

// continuedParts supposes that the rows after an "of which" are parts too, for as long as they fit in the whole.
func (l ledger) continuedParts(data []entry) hypothesis {
	h := hypothesis{role: Part}
	room := 0.0
	for i, e := range data {
		if i > 0 && l.roles[e.row-1] == Part {
			room = data[i-1].amount
			for row := e.row - 1; l.roles[row] == Part; row-- {
				x, _ := l.amount(row)
				room -= x
			}
		}
		room -= e.amount
		if room >= 0 && e.amount > 0 {
			h.rows = append(h.rows, e)
		}
	}
	return h
}

func (l ledger) adopt(h hypothesis) {
	var numbers []int
	for _, e := range h.rows {
		l.setRole(e.row, h.role)
		if l.roles[e.row] == h.role {
			numbers = append(numbers, l.rows[e.row].number)
		}
	}
	slices.Sort(numbers)
	if len(numbers) > 0 {
		l.note(reason.RowsBySums.With(Rows(numbers), h.role.Words()))
	}
}
