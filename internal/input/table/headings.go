package table

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// matcher knows the headings of one field.
type matcher struct {
	unit  unit
	ranks map[string]int // by key; the lower, the more specific
}

func newMatchers(fields []Field) []matcher {
	matchers := make([]matcher, len(fields))
	for i, f := range fields {
		u, bare := unitOf(f)
		ranks := map[string]int{}
		for rank, heading := range slices.Backward(slices.Concat([]string{f.Name}, f.Headings, []string{strings.Join(bare, " ")})) {
			ranks[Key(heading)] = rank
		}
		matchers[i] = matcher{u, ranks}
	}
	return matchers
}

// match reports whether a heading, given as its words, is one of the field's, with or without a unit.
func (m matcher) match(heading []string) (rank int, ok bool) {
	if rank, ok = m.ranks[keyOf(heading)]; ok {
		return rank, true
	}
	bare, _ := m.unit.cut(heading)
	rank, ok = m.ranks[keyOf(bare)]
	return rank, ok
}

// isHeading reports whether text is a heading of any field.
func (t *Table) isHeading(text string, matchers []matcher) bool {
	heading := words(text)
	if len(heading) > 0 && slices.ContainsFunc(matchers, func(m matcher) bool { _, ok := m.match(heading); return ok }) {
		return true
	}
	return slices.ContainsFunc(t.fields, func(f Field) bool {
		given := t.options.Columns[f.Name]
		return len(given) > 2 && strings.EqualFold(given, text)
	})
}

// isValue reports whether text is a number, a date or a time, which a heading rarely is.
func isValue(text string) bool {
	if !strings.ContainsAny(text, "0123456789") {
		return false
	}
	_, number := splitNumber(text)
	_, moment := parseMoment(text)
	return number || moment
}

func countFunc(texts []string, is func(string) bool) int {
	n := 0
	for _, text := range texts {
		if is(text) {
			n++
		}
	}
	return n
}

// findHeadings sets t.headings, and returns the row of the grid that has them, or -1, and the first row after them.
func (t *Table) findHeadings() (top, body int) {
	matchers := newMatchers(t.fields)
	width := 0
	for _, row := range t.grid.rows {
		width = max(width, row.width)
	}
	t.headings = make([]string, width)
	top = t.headingRow(matchers)
	if top < 0 {
		return top, t.skipTitles(t.firstValueRow())
	}
	t.headings = t.texts(top)
	if top > 0 && len(t.grid.filled(top-1)) > 1 && !slices.ContainsFunc(t.grid.filled(top-1), isValue) {
		t.joinHeadings(t.texts(top-1), t.texts(top), matchers)
	}
	t.skipTitles(top)
	for body = top + 1; body < len(t.grid.rows)-1 && body < top+3; body++ {
		texts := t.grid.filled(body)
		if t.continuesHeadings(body, matchers) {
			t.joinHeadings(slices.Clone(t.headings), t.texts(body), matchers)
		} else if len(texts) < max(3, len(t.headings)) || !isCount(texts) { // printed forms number their columns
			break
		}
		t.Notef("row %d is read as part of the headings (%.40q)", t.grid.rows[body].number, strings.Join(texts, ", "))
	}
	return top, body
}

// texts returns a row's cell in every column.
func (t *Table) texts(row int) []string {
	texts := make([]string, len(t.headings))
	for column := range texts {
		texts[column] = t.grid.at(row, column).text
	}
	return texts
}

// headingRow returns the row with the most known headings. With none known, it is the widest row
// of words that no row of values as wide precedes. It returns -1 if the table has no headings.
func (t *Table) headingRow(matchers []matcher) int {
	head := min(len(t.grid.rows), headRows)
	widest := 0
	for row := range head {
		widest = max(widest, len(t.grid.filled(row)))
	}
	best, bestKnown, bestWidth, widestAbove := -1, 0, 0, 0
	for row := range head {
		texts := t.grid.filled(row)
		values := countFunc(texts, isValue)
		known := 0
		if 2*values < len(texts) && (len(texts) > 1 || widest == 1) {
			known = countFunc(texts, func(text string) bool { return t.isHeading(text, matchers) })
		}
		plain := values == 0 && len(texts) > widestAbove && (len(texts) > 1 || widest == 1)
		// One known word below rows of values, or in a row much narrower than the table, is chance.
		if known == 1 && (!plain && row > 0 || 2*len(texts) <= widest && best >= 0) {
			known = 0
		}
		if known > bestKnown || plain && known == bestKnown && (len(texts) > bestWidth || widest == 1 && known == 0) {
			best, bestKnown, bestWidth = row, known, len(texts)
		}
		if values > 0 {
			widestAbove = max(widestAbove, len(texts))
		}
	}
	if bestKnown == 0 && widestAbove == 0 && best > 0 && widest == 1 {
		return 0 // a single column of words
	}
	return best
}

// firstValueRow returns where a table with no headings starts: after its lines of prose.
func (t *Table) firstValueRow() int {
	for row := range min(len(t.grid.rows), headRows) {
		if texts := t.grid.filled(row); len(texts) > 1 || isValue(texts[0]) {
			return row
		}
	}
	return 0
}

// skipTitles notes the rows before end, and returns end.
func (t *Table) skipTitles(end int) int {
	if end > 0 {
		numbers := make([]int, end)
		for row := range numbers {
			numbers[row] = t.grid.rows[row].number
		}
		t.Notef("skipped %s above the table (%.40q)", Rows(numbers), t.grid.first(0))
	}
	return end
}

// continuesHeadings reports whether a row has only subheadings and units: words that stand over
// values, as those of a row of data would not.
func (t *Table) continuesHeadings(row int, matchers []matcher) bool {
	overValues := false
	for column := range t.grid.rows[row].width {
		text := t.grid.at(row, column).text
		switch {
		case text == "" || isDash(text):
		case strings.ContainsAny(text, "#0123456789"):
			return false
		case isValue(t.grid.at(row+1, column).text):
			overValues = true
		case !t.isHeading(text, matchers) && (!isUnit(text) || utf8.RuneCountInString(text) == 1): // a letter may be a name
			return false
		}
	}
	return overValues
}

// joinHeadings makes one row of headings of two. A heading in the upper row spans the blanks to its right.
func (t *Table) joinHeadings(upper, lower []string, matchers []matcher) {
	uses := map[string]int{}
	for _, text := range lower {
		uses[text]++
	}
	group := ""
	for column, text := range lower {
		group = cmp.Or(upper[column], group)
		joined := strings.TrimSpace(group + " " + text)
		switch {
		case text == "" || text == upper[column] || isDash(text):
			t.headings[column] = upper[column]
		case t.isHeading(joined, matchers):
			t.headings[column] = joined
		case t.isHeading(text, matchers) && uses[text] == 1:
			t.headings[column] = text
		case t.isHeading(upper[column], matchers) && !slices.ContainsFunc(words(text), changesCount):
			t.headings[column] = upper[column]
		default:
			t.headings[column] = joined
		}
	}
}

// isCount reports whether texts are 1, 2, 3 and so on.
func isCount(texts []string) bool {
	for i, text := range texts {
		if text != strconv.Itoa(i+1) {
			return false
		}
	}
	return true
}
