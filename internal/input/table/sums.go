package table

import (
	"math"
	"slices"
	"strings"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
)

// entry is a row with its figure in the column whose sums are weighed.
type entry struct {
	row    int
	amount float64
}

// ledger uses the sums in a block as evidence of what its rows are.
type ledger struct {
	*block
	key, field int
	// adds says that the field is one that people sum.
	adds bool
	// named says that the block is a list of names and figures, so that any row could be a total.
	named bool
}

// weighSums finds the totals and the parts that their labels alone do not prove, and checks the rest against the totals.
func (b *block) weighSums() error {
	l := ledger{block: b, key: b.layout.Index(b.layout.Key), field: -1}
	for field, f := range b.layout.Fields {
		if f.Kind == Number && len(b.columns[field].terms) > 0 && (l.field < 0 || f.Adds && !l.adds) {
			l.field = field
			l.adds = f.Adds
		}
	}
	if l.field < 0 || l.key < 0 {
		return nil
	}
	l.named = l.adds && b.layout.Fields[l.key].Required && b.layout.Fields[l.key].Kind == Text
	if b.figures > 0 && len(b.columns[l.key].terms) == 0 {
		l.key = b.layout.Index(b.layout.Matrix.Side)
	}
	if !l.named && !l.hasTotals() {
		return nil
	}
	if l.named {
		if err := l.findParts(); err != nil {
			return err
		}
		l.findGroups()
	}
	l.confirmTotals()
	if l.named && b.figures == 0 {
		l.inferTotals()
	}
	if l.adds {
		l.check()
	}
	return nil
}

// hasTotals reports whether any row is a total or could be one.
func (l ledger) hasTotals() bool {
	for row, role := range l.roles {
		if role == Total || role == Data && l.suspect(row) {
			return true
		}
	}
	return false
}

// suspect reports whether a row's label suggests a total, or it has figures and nothing else.
func (l ledger) suspect(row int) bool {
	if l.rowLabels[row] == maybeTotal {
		return true
	}
	if !l.layout.Fields[l.key].Required && row < len(l.roles)-1 && l.roles[row+1] == Data {
		return false // such a row is sound data
	}
	unlabelled := l.blank(row, l.key) && !l.blank(row, l.field) && l.hasNoDetail(row)
	return unlabelled && slices.ContainsFunc(l.fieldsInRow(row-1), func(field int) bool { return l.layout.Fields[field].Kind != Number })
}

func (l ledger) fieldsInRow(row int) []int {
	var fields []int
	for field := range l.layout.Fields {
		if row >= l.body && len(l.columns[field].terms) > 0 && !l.blank(row, field) && l.cell(row, field).look&borrowed == 0 {
			fields = append(fields, field)
		}
	}
	return fields
}

// hasNoDetail reports whether a row gives nothing but its key and figures, or has a label that is all its text.
func (l ledger) hasNoDetail(row int) bool {
	return !slices.ContainsFunc(l.fieldsInRow(row), func(field int) bool {
		f := l.layout.Fields[field]
		return field != l.key && f.Kind != Number && f.Kind != Date && !f.Auxiliary
	})
}

// amount returns a row's figure, and whether it has one.
func (l ledger) amount(row int) (float64, bool) {
	if l.blank(row, l.field) {
		return 0, false
	}
	x, err := l.number(row, l.field)
	return x, err == nil
}

// entries returns the rows of a role that have a figure.
func (l ledger) entries(role Role) []entry {
	var all []entry
	for row := range l.roles {
		if l.roles[row] != role {
			continue
		}
		if x, ok := l.amount(row); ok {
			all = append(all, entry{row: row, amount: x})
		}
	}
	return all
}

func sumOf(entries []entry) float64 {
	sum := 0.0
	for _, e := range entries {
		sum += e.amount
	}
	return sum
}

// agrees allows a stated total the error of figures that were rounded one by one.
func agrees(total, sum float64) bool {
	return total != 0 && math.Abs(total-sum) <= 2e-3*math.Abs(total)
}

// equals allows only the error of the arithmetic.
func equals(total, sum float64) bool {
	return total != 0 && math.Abs(total-sum) <= 1e-9*math.Abs(total)
}

// findParts deals with "of which". After a total that heads the table it brings in the data. Anywhere else it brings
// in parts: its own row, and those below that are indented, or that make up the whole with it.
func (l ledger) findParts() error {
	parent := -1
	underTotal := false
	for row := l.body; row < len(l.roles); row++ {
		switch role := l.roles[row]; {
		case role == Total:
			underTotal = l.headsData(row)
			parent = row
		case role != Data:
		case l.rowLabels[row] != partLabel:
			parent = row
		case parent < 0 || l.roles[parent] == Total && underTotal:
			l.stripPartPrefix(row)
			parent = row
		default:
			end, sure := l.partsEnd(parent, row)
			if !sure {
				return l.fault(row, -1, reason.RowsPartsUnclear.With(l.labelCell(row).text))
			}
			for part := row; part < end; part++ {
				l.setRole(part, Part)
			}
			row = end - 1
		}
	}
	return nil
}

// headsData reports whether a total stands above its rows: it is the first row, or the table's first total was.
func (l ledger) headsData(total int) bool {
	first := slices.IndexFunc(l.roles, func(role Role) bool { return role == Data || role == Total })
	return l.roles[first] == Total && slices.Contains(l.roles[total:], Data)
}

func (l ledger) stripPartPrefix(row int) {
	name := afterPartPrefix(l.cell(row, l.key).text)
	if name == "" {
		l.setRole(row, Remark)
	} else if terms := l.columns[l.key].terms; len(terms) > 0 {
		l.borrow(row, terms[0], cell{text: name})
	}
}

// partsEnd returns the row after the parts that begin at first. It is not sure of a bare "of which:" whose rows are
// neither indented nor add up to the whole.
func (l ledger) partsEnd(parent, first int) (end int, sure bool) {
	end = first + 1
	for end < len(l.roles) && l.roles[end] == Data && (l.rowLabels[end] == partLabel || l.isIndented(end) && !l.isIndented(parent)) {
		end++
	}
	whole, _ := l.amount(parent)
	sum := 0.0
	_, hasFigure := l.amount(first)
	for row := first; row < len(l.roles) && l.roles[row] == Data && sum < whole; row++ {
		x, _ := l.amount(row)
		sum += x
		if equals(whole, sum) && row >= end && end == first+1 && (!hasFigure || strings.Contains(l.labelCell(first).text, ":")) {
			return row + 1, true
		}
	}
	if l.roles[parent] == Total {
		for end < len(l.roles) && l.roles[end] == Data && !slices.Contains(l.roles[end:min(end+headRows, len(l.roles))], Total) {
			end++ // all that follows the last total
		}
	}
	return end, hasFigure || end > first+1
}

func (l ledger) isIndented(row int) bool {
	c := l.labelCell(row)
	return c.look&indented != 0 || strings.IndexAny(c.text, "-–—•·") == 0
}

// findGroups finds the subtotals, such as "Total Ash", that name the rows above them and equal their sum.
// Such a subtotal proves that the blank names in its group are the name above.
func (l ledger) findGroups() {
	if l.figures > 0 || len(l.columns[l.key].terms) != 1 {
		return
	}
	index := l.columns[l.key].terms[0]
	var filled []int
	for row, role := range l.roles {
		if role != Total && (role != Data || l.rowLabels[row] != maybeTotal) {
			continue
		}
		first, ok := l.groupStart(row)
		if !ok {
			continue
		}
		l.setRole(row, Total)
		for member := first + 1; member < row; member++ {
			if l.blank(member, l.key) {
				l.borrow(member, index, l.cell(first, l.key))
				filled = append(filled, l.rows[member].number)
			}
		}
	}
	if len(filled) > 0 {
		l.note(reason.CellsRepeated.With(l.label(index), Rows(filled)))
	}
}

// groupStart returns the first of the rows that a subtotal names and sums, and whether there are such rows.
func (l ledger) groupStart(subtotal int) (int, bool) {
	total, _ := l.amount(subtotal)
	name := keyOf(without(without(words(l.labelCell(subtotal).text), totalLabels), totalWords))
	sum := 0.0
	for row := subtotal - 1; row >= max(l.body, subtotal-headRows) && l.roles[row] == Data; row-- {
		x, _ := l.amount(row)
		sum += x
		switch {
		case l.blank(row, l.key):
		case Key(l.cell(row, l.key).text) != name:
			return 0, false
		case equals(total, sum):
			return row, true
		}
	}
	return 0, false
}

// confirmTotals makes a total of each suspect row whose figure is the sum of its section or of the whole table.
func (l ledger) confirmTotals() {
	var section, all []entry
	sectionSum, allSum := 0.0, 0.0
	for row := l.body; row < len(l.roles); row++ {
		role := l.roles[row]
		x, ok := l.amount(row)
		if role == Data && ok && l.suspect(row) {
			least := 2 // rows that a total with no label must sum
			if l.rowLabels[row] == maybeTotal {
				least = 1
			}
			if len(section) >= least && agrees(x, sectionSum) || len(all) >= least && agrees(x, allSum) {
				l.setRole(row, Total)
			}
		}
		switch {
		case l.roles[row] == Total, role == Caption, role == Heading:
			section = section[:0]
			sectionSum = 0
		case role == Data && ok:
			section = append(section, entry{row: row, amount: x})
			all = append(all, entry{row: row, amount: x})
			sectionSum += x
			allSum += x
		}
	}
	if len(all) > 1 && l.rowLabels[all[0].row] == maybeTotal && agrees(all[0].amount, allSum-all[0].amount) {
		l.setRole(all[0].row, Total)
	}
}

// grandTotal returns what the totals say that the whole table comes to: the greatest of them,
// unless there are several and none stands apart from the others, when it is their sum.
func (l ledger) grandTotal() (entry, bool) {
	totals := slices.DeleteFunc(l.entries(Total), func(e entry) bool { return hasAny(words(l.labelCell(e.row).text), meanLabels) })
	if len(totals) == 0 {
		return entry{}, false
	}
	greatest := slices.MaxFunc(totals, func(a, b entry) int { return compareBool(a.amount > b.amount, b.amount > a.amount) })
	data := l.entries(Data)
	sum := sumOf(data)
	if math.Abs(sumOf(totals)-sum) < math.Abs(greatest.amount-sum) {
		greatest.amount = sumOf(totals)
	}
	// A lone total between rows of data is that of a section.
	return greatest, len(data) > 0 && (totals[0].row < data[0].row || totals[len(totals)-1].row > data[len(data)-1].row)
}

// mismatch is a total that its rows do not add up to.
type mismatch struct {
	ledger ledger
	total  float64
	notice fault.Notice
}

// remains reports whether the rows still differ from the total, now that the struck and withdrawn ones are left out.
func (m *mismatch) remains() bool { return !agrees(m.total, sumOf(m.ledger.entries(Data))) }

// check warns if the rows do not add up to the total, or a row that is kept may be a total or a part.
// If they do add up, a row with a name and no figure is only a remark.
func (l ledger) check() {
	data := l.entries(Data)
	stated, hasTotal := l.grandTotal()
	confirmed := hasTotal && agrees(stated.amount, sumOf(data))
	if hasTotal && !confirmed && !slices.Contains(l.roles, LeftOut) {
		notice := reason.RowsSumDiffers.With(l.label(l.columns[l.field].terms[0]), sumOf(data), l.rows[stated.row].number, stated.amount)
		l.mismatch = &mismatch{ledger: l, total: stated.amount, notice: notice}
	}
	if !l.named {
		return
	}
	var doubtful []int
	for row, role := range l.roles {
		_, pinned := l.pinned[row]
		switch {
		case role != Data || pinned:
		case confirmed && l.isLone(row):
			l.roles[row] = Remark
		case confirmed:
		case l.rowLabels[row] == maybeTotal && hasAny(words(l.labelCell(row).text), totalLabels),
			row > l.body && l.roles[row-1] == Part && strings.Contains(l.labelCell(row-1).text, ":"):
			doubtful = append(doubtful, l.rows[row].number)
		}
	}
	if len(doubtful) > 0 {
		l.note(reason.RowsMayRepeat.With(Rows(doubtful)))
	}
}
