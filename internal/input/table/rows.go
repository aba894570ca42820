package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hirka-rail/hirka/internal/model/reason"
)

// newBlock gives the rows in a window the roles that show before the columns are known.
func (s *sheet) newBlock(w window) *block {
	b := &block{sheet: s, window: w, roles: make([]Role, len(w.rows)), rowLabels: make([]label, len(w.rows))}
	known := map[string]label{} // a long table has few different labels
	for row := range w.rows {
		pinned, isPinned := s.pinned[row]
		switch {
		case w.next(row, w.from) < 0:
			b.roles[row] = absent
		case row < s.top:
			b.roles[row] = Title
		case row < s.body:
			b.roles[row] = Heading
		case isPinned:
			b.roles[row] = pinned
		default:
			b.rowLabels[row] = cachedLabel(known, b.labelCell(row).text)
			b.roles[row] = b.roleByWords(row)
		}
	}
	for row := b.footerStart(); row < len(w.rows); row++ {
		if b.roles[row] == Data {
			b.setRole(row, Remark)
		}
	}
	return b
}

func cachedLabel(known map[string]label, text string) label {
	const mostKnown = 10_000
	if text == "" || isDigit(text[0]) && isDigit(text[len(text)-1]) {
		return noLabel
	}
	l, ok := known[text]
	if !ok {
		l = labelOf(text)
		if len(known) < mostKnown {
			known[text] = l
		}
	}
	return l
}

// labelCell returns the first cell of a row, or the second if the first only counts the rows.
func (b *block) labelCell(row int) cell {
	const longestCount = 3
	index := b.next(row, b.from)
	for index >= 0 && b.at(row, index).look&borrowed != 0 && b.next(row, index+1) >= 0 {
		index = b.next(row, index+1)
	}
	c := b.at(row, index)
	if count := strings.Trim(c.text, "."); len(count) <= longestCount && count != "" && isDigit(count[0]) {
		return b.at(row, b.next(row, index+1))
	}
	return c
}

func (b *block) roleByWords(row int) Role {
	if b.rowLabels[row] == totalLabel && b.hasOnlyFigures(row) {
		return Total
	}
	for heading := b.top; heading < b.body; heading++ {
		if b.same(row, heading) {
			return Heading
		}
	}
	return Data
}

// hasOnlyFigures reports whether a row has no words after its label, as a row of data for a customer named Total would.
func (b *block) hasOnlyFigures(row int) bool {
	texts := b.filled(row)
	wordy := countFunc(texts, func(text string) bool { return !isValue(text) && !isUnit(text) && !isNoFigure(text) })
	return wordy <= 1 || row == 0 || len(texts) < len(b.filled(row-1))
}

// footerStart returns the first row of the remarks and signatures that end a file: rows with no
// values, set off by a blank row or by the totals from a last row that has some.
func (b *block) footerStart() int {
	start := len(b.rows)
	for start > b.body && len(b.rows)-start < headRows && b.roles[start-1] != Total && countFunc(b.filled(start-1), isValue) == 0 {
		start--
	}
	if start == b.body || start == len(b.rows) {
		return len(b.rows)
	}
	setOff := b.rows[start].number > b.rows[start-1].number+1 && len(b.filled(start)) < len(b.filled(start-1))
	if b.roles[start-1] == Total || setOff {
		return start
	}
	return len(b.rows)
}

// findRemarks finds, now that the columns are known, the rows that do not fill them as data would.
func (b *block) findRemarks() error {
	var faults Faults
	measured := b.measuredFields()
	below := 0 // rows of data
	for row := len(b.roles) - 1; row >= b.body; row-- {
		_, pinned := b.pinned[row]
		switch {
		case b.roles[row] != Data:
			continue
		case pinned, b.hasFigures(row, measured):
		case below > 0 && b.beginsAnotherTable(row):
			return b.fault(row, -1, reason.RowsAnotherTable.With(strings.Join(b.filled(row), ", "), b.rows[row].number))
		case b.isRemark(row, len(measured) > 0, below == 0):
			b.roles[row] = Remark
			continue
		}
		below++
	}
	for row, role := range b.roles {
		if role == Data && b.separator != 0 && b.top < b.body && int(b.rows[row].width) > b.headingFields() {
			faults.Add(b.fault(row, -1, reason.RowsTooWide.With(int(b.rows[row].width), b.headingFields(), string(rune(b.separator)))))
		}
	}
	b.findCaptions()
	b.repeatBlanks()
	for row, role := range b.roles {
		if b.figures > 0 && (role == Data || role == Total) && isNoFigure(b.at(row, b.figures).text) {
			b.roles[row] = absent
		}
	}
	return faults.Err()
}

// headingFields returns how many values the rows of headings have, blank or not.
func (b *block) headingFields() int {
	most := 0
	for _, r := range b.rows[b.top:b.body] {
		most = max(most, int(r.fields))
	}
	return most
}

// measuredFields returns the fields of figures and times that the block has.
func (b *block) measuredFields() []int {
	var fields []int
	for field, f := range b.layout.Fields {
		if b.has(field) && (f.Kind == Number || f.Kind == Time || f.Kind == Planned) {
			fields = append(fields, field)
		}
	}
	return fields
}

// hasFigures reports whether a row has a figure or a time where one is due. A date on its own is neither.
func (b *block) hasFigures(row int, measured []int) bool {
	for _, field := range measured {
		text := b.cell(row, field).text
		if text == "" || !isDigit(text[0]) && !isValue(text) {
			continue
		}
		if b.layout.Fields[field].Kind == Time && b.contents[b.columns[field].terms[0]].hasDates() {
			return true
		}
		if len(text) < len("1.3.26") || !b.isLone(row) && b.layout.Fields[field].Kind != Number {
			return true
		}
		if m, ok := parseMoment(text); !ok || !m.hasDate || !b.isLone(row) && b.rowLabels[row] != signatureLabel {
			return len(datesIn(text)) == 0 || !b.isLone(row)
		}
	}
	return false
}

// beginsAnotherTable reports whether a row has other headings, or says that the times below it are of something else.
func (b *block) beginsAnotherTable(row int) bool {
	if first := b.first(row).text; isDigit(first[0]) {
		return false
	}
	texts := b.filled(row)
	if slices.ContainsFunc(texts, isValue) {
		return false
	}
	if field := b.layout.indexOfKind(Time); field >= 0 && len(texts[0]) < 60 && !hasDigit(strings.Join(texts[1:], "")) {
		all := words(strings.Join(texts, " "))
		if b.layout.Fields[field].Avoid.In(all) && !b.layout.Fields[field].Hints.In(all) {
			return true
		}
	}
	return len(texts) > 1 && !hasDigit(texts[0]) && b.isHeading(texts[0]) && countFunc(texts[1:min(len(texts), 16)], b.isHeading) > 0
}

// isRemark judges a row with no figures, in a table that has some or not, and with data below it or not.
func (b *block) isRemark(row int, amongFigures, isLast bool) bool {
	const wordsOfSentence = 4
	index := b.next(row, b.from)
	text := b.at(row, index).text
	content := &b.contents[index]
	lone := b.isLone(row)
	amongCodes := content.mostly(content.codes) || len(content.sample) == 0 && lone
	switch {
	case b.rowLabels[row] == partLabel || b.to-b.from == 1 && !amongCodes:
		return false
	case b.rowLabels[row] == signatureLabel:
		return amongFigures || amongCodes
	case !lone && !isLast:
		return false
	case amongCodes && (isProse(text) || !hasDigit(text) && len(text) > 3 && lone):
		return b.layout.indexOfKind(Time) < 0 || countFunc(b.filled(row), isValue) == 0 || lone
	case lone && len(datesIn(text)) > 0:
		return true
	}
	inLog := b.layout.indexOfKind(Time) >= 0
	return lone && amongFigures && (len(strings.Fields(text)) >= wordsOfSentence || inLog && isProse(text))
}

// caption is a field's value for the rows from one on.
type caption struct {
	row  int
	text string
}

// captionAt returns the value that holds in a row.
func (c *column) captionAt(row int) string {
	next, _ := slices.BinarySearchFunc(c.captions, row+1, func(c caption, row int) int { return cmp.Compare(c.row, row) })
	return itemAt(c.captions, next-1).text
}

// findCaptions takes dates, numbers of trains and destinations from the titles and remarks that stand above rows of data.
func (b *block) findCaptions() {
	last := len(b.roles) - 1
	for last > 0 && b.roles[last] != Data {
		last--
	}
	for field, f := range b.layout.Fields {
		c := &b.columns[field]
		if f.Kind != Date && (!f.Captioned || c.found()) || b.Given(field) && !c.found() {
			continue
		}
		if text := b.captionIn(f, b.tab); text != "" {
			c.captions = append(c.captions, caption{row: -1, text: text})
		}
		inBody := false
		for row := range last {
			text := b.captionAt(f, row)
			if text == "" {
				continue
			}
			c.captions = append(c.captions, caption{row: row, text: text})
			inBody = inBody || row >= b.body
			if b.roles[row] == Remark {
				b.roles[row] = Caption
			}
		}
		if f.Captioned && !inBody {
			c.captions = nil // a title alone divides nothing
		}
	}
}

// captionAt returns the value that a row which is not data gives a field, or "".
func (b *block) captionAt(f Field, row int) string {
	role := b.roles[row]
	if role != Title && role != Remark && role != Caption && (role != absent || !b.whole().isLone(row)) {
		return ""
	}
	text := b.captionIn(f, strings.Join(b.filled(row), " "))
	if text == "" && b.window != b.whole() { // one caption may stand over several blocks
		text = b.captionIn(f, strings.Join(b.whole().filled(row), " "))
	}
	return text
}

// captionIn returns the value that a line gives a field, or "".
func (b *block) captionIn(f Field, line string) string {
	if f.Kind == Date {
		return itemAt(datesIn(line), 0)
	}
	if f.Hints == nil {
		return b.labelledValue(f, line)
	}
	all := strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(" №#:,;", r) })
	for i, word := range all {
		if !f.Hints.In(words(word)) {
			continue
		}
		for _, next := range all[i+1 : min(i+3, len(all))] {
			if hasDigit(next) && len(datesIn(next)) == 0 {
				return next
			}
		}
	}
	return ""
}

// labelledValue returns the value in a line such as "Destination: Ash", if the label is a heading of the field.
func (b *block) labelledValue(f Field, line string) string {
	name, value, _ := strings.Cut(line, ":")
	found, ok := b.matchers[b.layout.Index(f.Name)].match(newHeading(name), b.custom)
	if !ok || found.tier > abbreviated {
		return ""
	}
	return strings.TrimSpace(value)
}

// repeatBlanks fills the blank cells of the fields that are written once for a group of rows.
func (b *block) repeatBlanks() {
	for field, f := range b.layout.Fields {
		if !f.Repeats || len(b.columns[field].terms) != 1 || b.figures > 0 {
			continue
		}
		index := b.columns[field].terms[0]
		var above cell
		var filled []int
		for row, role := range b.roles {
			switch c := b.at(row, index); {
			case !role.isRecord():
				above = cell{}
			case c.text != "":
				above = c
			case above.text != "" && !b.isLone(row):
				b.borrow(row, index, above)
				filled = append(filled, b.rows[row].number)
			}
		}
		if len(filled) > 0 {
			b.note(reason.CellsRepeated.With(b.label(index), Rows(filled)))
		}
	}
}
