package table

import (
	"slices"
	"strings"

	"github.com/hirka-rail/hirka/internal/model/reason"
)

// asMatrix reads a table that has one field's values down its side, another's along its top, and figures between.
func (f *finder) asMatrix() {
	matrix := f.layout.Matrix
	side, top, cells := f.layout.Index(matrix.Side), f.layout.Index(matrix.Top), f.layout.Index(matrix.Cells)
	if cells < 0 || f.top == f.body {
		return
	}
	if given := slices.IndexFunc(f.picks, func(picks []candidate) bool { return len(picks) > 1 }); given >= 0 {
		f.asGivenMatrix(side, top)
		return
	}
	corner := slices.IndexFunc(f.contents, func(c content) bool { return len(c.sample) > 0 && c.is(Text, measure{}) })
	if corner < 0 || f.settled[cells] || f.settled[top] && f.layout.Fields[side].Auxiliary {
		return
	}
	// A corner such as "from \ to" names the side first.
	sideName, _, divided := strings.Cut(strings.ReplaceAll(f.headings[corner].text, `\`, "/"), "/")
	_, sideHeaded := f.matchers[side].match(newHeading(sideName), f.custom)
	_, transposed := f.matchers[top].match(newHeading(sideName), f.custom)
	transposed = transposed && !sideHeaded || f.settled[top]
	figures, ok := f.figureColumns(corner, cells)
	switch {
	case !ok || len(figures) == 0 || len(figures) == 1 && (!divided || !sideHeaded):
		return
	case f.layout.Fields[side].Auxiliary && (transposed || !sideHeaded && !divided && sideName != ""):
		return // a list, whose columns of figures may be anything
	case transposed:
		side, top = top, side
	}
	if !f.settled[side] {
		f.pick(candidate{field: side, column: column{terms: []int{corner}, basis: ByHeading}})
	}
	f.heads = top
	f.settled[top] = true
	f.settled[cells] = true
	for _, index := range figures {
		f.pick(f.matrixColumn(cells, corner, index))
	}
	if f.layout.Fields[side].Auxiliary && !sideHeaded && strings.Contains(f.headings[corner].text, "/") {
		name := f.layout.Fields[top].Name
		f.note(reason.MatrixDoubtful.With(name, f.headings[corner].text, name))
	}
	f.note(reason.ShapeMatrix.With(f.layout.Fields[side].Name, f.layout.Fields[top].Name, f.layout.Fields[f.firstPicked(figures[0])].Name))
}

// asGivenMatrix takes the headings for the values of a field, if the options give several columns of figures
// and only one of names.
func (f *finder) asGivenMatrix(side, top int) {
	headed := func(field int) bool {
		return f.has(field) || slices.ContainsFunc(f.candidates, func(c candidate) bool { return c.field == field && f.free(c) })
	}
	switch {
	case !headed(top):
		f.heads = top
	case !headed(side) && f.layout.Fields[side].Required:
		f.heads = side
	default:
		return
	}
	f.settled[f.heads] = true
}

// firstPicked returns the field that has taken a column.
func (f *finder) firstPicked(index int) int {
	return slices.IndexFunc(f.picks, func(picks []candidate) bool {
		return slices.ContainsFunc(picks, func(c candidate) bool { return c.terms[0] == index })
	})
}

// figureColumns returns the columns of figures after the corner that have names for headings. It reports
// false if the table has what a matrix would not, such as a second column of names or a known heading.
func (f *finder) figureColumns(corner, cells int) (figures []int, ok bool) {
	m := f.matchers[cells]
	for index := corner + 1; index < len(f.headings); index++ {
		content := &f.contents[index]
		name := f.headings[index].own()
		own := newHeading(name)
		subject, stated := m.cut(phrase{words: own.words}, f.custom)
		numeric := content.mostly(content.numbers + content.clocks + countFunc(content.sample, isNoFigure))
		switch {
		case len(content.sample) == 0, labelOf(name) == totalLabel || hasAny(own.words, wholeWords) && len(own.words) == 1:
		case !numeric && len(figures) > 0: // remarks
		case !numeric, name == "", f.isHeading(name), IsMonth(name), standingOf(own) != 0, m.namesOtherQuantity(own.words):
			return nil, false
		case stated != measure{} && len(subject) == 0, stated.period != 0 && isOrdinal(subject), m.Hints.inHeading(own.words):
			return nil, false
		default:
			figures = append(figures, index)
		}
	}
	return figures, true
}

// isOrdinal reports whether words only number something, as they do in "week 2" and "III dekada".
func isOrdinal(all []string) bool {
	return len(all) == 1 && (isDigit(all[0][0]) || strings.Trim(all[0], "iv") == "")
}

// isNoFigure reports whether text is how a matrix says that a pair has nothing.
func isNoFigure(text string) bool {
	return text == "" || isDash(text) || slices.Contains([]string{"x", "х", "×", "n/a", "н/д"}, strings.ToLower(text))
}

// matrixColumn returns a column of a matrix, whose measure can only be in the corner, a group's heading or the titles.
func (f *finder) matrixColumn(cells, corner, index int) candidate {
	m := f.matchers[cells]
	levels := f.headings[index].levels
	about := append(slices.Clone(levels[:len(levels)-1]), f.headings[corner].text)
	var found match
	found.measure = m.parse(newHeading(about...), f.custom).measure(0, m.wanted)
	c := f.redirect(f.measured(cells, []int{index}, ByHeading, found))
	said := strings.Join(slices.Concat(f.titles, about), " ")
	if _, given := f.options.Units[m.Name]; !given && m.namesOtherQuantity(words(said)) {
		c.problem = new(reason.MatrixOtherQuantity.With(said, m.Name, m.Name))
	}
	return c
}

// divide makes the blocks. A field with several picks has one for each, or else they are rivals.
func (f *finder) divide(whole *block) []*block {
	count := 1
	for field, picks := range f.picks {
		if !f.layout.Fields[field].Auxiliary {
			count = max(count, len(picks))
		}
	}
	windows := []window{whole.window}
	switch {
	case count == 1:
	case int64(count)*int64(len(whole.roles)-f.body) > f.limits.TableRows.Max:
		f.faults.Add(f.refuse(overLimit(reason.SizeRows.With(), f.limits.TableRows)))
	case f.heads >= 0:
		windows = slices.Repeat(windows, count)
	case f.sideBySide(count):
		windows = f.windows(count)
		f.note(reason.ShapeSideBySide.With(count))
	default:
		f.settleRivals()
	}
	blocks := make([]*block, len(windows))
	for i, w := range windows {
		blocks[i] = whole
		if len(windows) > 1 {
			blocks[i] = f.newBlock(w)
		}
		f.fill(blocks[i], i, len(windows))
	}
	return blocks
}

// sideBySide reports whether the same list's headings come again and again. Only a date may be shared.
func (f *finder) sideBySide(count int) bool {
	repeated := 0
	for field, picks := range f.picks {
		wanted := f.layout.Fields[field]
		switch {
		case len(picks) == 0 || wanted.Auxiliary || len(picks) == 1 && wanted.Kind == Date:
		case len(picks) != count:
			return false
		case wanted.Kind != Date || picks[0].basis == ByOption:
			repeated++
		}
	}
	for i := 1; i < count; i++ {
		_, last := f.extent(i-1, count)
		if first, _ := f.extent(i, count); first <= last {
			return false
		}
	}
	isGiven := func(picks []candidate) bool { return len(picks) == count && picks[0].basis == ByOption }
	return repeated > 1 || slices.ContainsFunc(f.picks, isGiven)
}

// extent returns the first and the last column of one of count blocks.
func (f *finder) extent(i, count int) (first, last int) {
	first = len(f.headings)
	for field, picks := range f.picks {
		if len(picks) == count && !f.layout.Fields[field].Auxiliary {
			first = min(first, slices.Min(picks[i].terms))
			last = max(last, slices.Max(picks[i].terms))
		}
	}
	return first, last
}

// windows returns the columns of each block. Those that it has before its first field, such as a count of rows, are its own.
func (f *finder) windows(count int) []window {
	windows := slices.Repeat([]window{f.grid.whole()}, count)
	firstOfAll, _ := f.extent(0, count)
	for i := count - 1; i >= 0; i-- {
		from, _ := f.extent(i, count)
		other, _ := f.extent((i+1)%count, count)
		for lead := 1; lead <= firstOfAll && from > 0 && other >= lead && f.headings[from-1].own() == f.headings[other-lead].own(); lead++ {
			from--
		}
		windows[i].from = from
		if i > 0 {
			windows[i-1].to = from
		}
	}
	return windows
}

// settleRivals refuses a field that has several columns. An optional one whose headings were only partly known is left unread.
func (f *finder) settleRivals() {
	for field, picks := range f.picks {
		wanted := f.layout.Fields[field]
		if len(picks) < 2 || wanted.Auxiliary {
			continue
		}
		f.picks[field] = nil
		if wanted.Required || wanted.Kind == Date || picks[0].tier == wholeHeading {
			f.ambiguous(picks)
			continue
		}
		f.note(reason.ColumnUnread.With(wanted.Name, f.choices(picks), wanted.Name))
		for _, c := range picks {
			f.taken[c.terms[0]] = false
		}
	}
}

// fill gives one of count blocks its columns.
func (f *finder) fill(b *block, i, count int) {
	b.columns = make([]column, len(f.picks))
	for field, picks := range f.picks {
		own := slices.IndexFunc(picks, func(c candidate) bool { return c.terms[0] >= b.from && c.terms[0] < b.to })
		switch {
		case len(picks) == count:
			own = i
		case own < 0 && len(picks) == 1 && (!f.layout.Fields[field].Auxiliary || picks[0].terms[0] < b.from):
			own = 0
		case own < 0:
			continue
		}
		b.columns[field] = picks[own].column
		if count == 1 {
			for _, other := range picks[1:] {
				f.taken[other.terms[0]] = false
			}
		}
		if f.heads >= 0 && len(picks) == count && f.layout.Fields[field].Kind == Number {
			b.figures = picks[own].terms[0]
			b.columns[f.heads] = column{captions: []caption{{text: f.headings[b.figures].own()}}, basis: ByHeading}
		}
		if picks[own].problem == nil && (i == 0 || f.heads < 0) {
			f.explain(picks[own])
		}
	}
}

// hintsOtherPeriod reports whether the titles, the last lines or a year in a heading suggest that a rate is not by wanted's period.
func (f *finder) hintsOtherPeriod(h heading, wanted measure) bool {
	const lastLines = 3
	lines := slices.Clone(f.titles)
	for row := max(len(f.grid.rows)-lastLines, f.body); row < len(f.grid.rows); row++ {
		if f.grid.whole().isLone(row) {
			lines = append(lines, f.grid.whole().first(row).text)
		}
	}
	stated, covered := f.custom.ofTitles(lines, wanted)
	hasYear := slices.ContainsFunc(h.words, func(word string) bool { return pageOf([]string{word}).year != 0 })
	return differ(stated.period, wanted.period) || differ(covered, wanted.period) || hasYear && wanted.period != yearly
}

// explain notes what was done to a field's columns besides reading them.
func (f *finder) explain(c candidate) {
	m := f.matchers[c.field]
	h := f.headings[c.terms[0]]
	labels := f.labels(c.terms)
	if len(c.terms) > 1 && !c.sixty {
		f.note(reason.ColumnsAdded.With(labels, m.Name))
	}
	if standingOf(h) > 0 && m.Kind == Time && c.basis != ByOption {
		f.note(reason.TimesPlanned.With(labels))
	}
	if m.Kind != Number {
		return
	}
	switch unstated := m.wanted.period != 0 && c.measure.period == 0; {
	case unstated && f.hintsOtherPeriod(h, m.wanted):
		f.note(reason.PeriodDoubtful.With(labels, m.Name, m.Name))
	case unstated:
		f.note(reason.PeriodAssumed.With(labels, m.Name, m.Name))
	}
	if c.measure.factor(m.wanted) != 1 {
		f.note(reason.UnitConverted.With(labels, c.measure.String(), m.Name))
	}
}
