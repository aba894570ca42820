package table

import (
	"cmp"
	"slices"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
)

// byContent finds the fields that no heading names, by what their columns hold.
func (f *finder) byContent() {
	var found []fault.Notice
	for field, wanted := range f.layout.Fields {
		needed := f.layout.requires(field, f.has) || wanted.Kind == Date && f.timesLackDates()
		if f.settled[field] || !needed && (wanted.Auxiliary && wanted.Looks == nil || wanted.Kind == Date) {
			continue
		}
		options := f.contentCandidates(field, needed)
		switch {
		case len(options) == 1 || needed && wanted.Kind == Text && len(options) == f.missingTexts():
			c := f.redirect(options[0])
			f.pick(c)
			found = append(found, reason.ColumnAs.With(f.label(c.terms[0]), f.layout.Fields[c.field].Name))
			f.doubtFigures(c)
		case !needed:
		case len(options) > 1:
			f.ambiguous(options)
		default:
			f.lastResort(field)
		}
	}
	if len(found) > 0 {
		f.note(reason.ColumnsByContent.With(found))
	}
}

// doubtFigures warns of figures that were taken under a heading which says nothing for them, while others were passed over.
func (f *finder) doubtFigures(c candidate) {
	m := f.matchers[c.field]
	h := f.headings[c.terms[0]]
	stated := m.parse(h, f.custom).measure(0, m.wanted)
	if m.Kind != Number || h.text == "" || stated != (measure{}) || m.Hints.inHeading(h.words) {
		return
	}
	for index := range f.headings {
		if !f.taken[index] && f.contents[index].is(Number, m.wanted) && !f.headsAnother(c.field, index) {
			f.note(reason.ColumnGuessed.With(f.label(c.terms[0]), m.Name, m.Name))
			return
		}
	}
}

// contentCandidates returns the free columns that could hold a field. An optional field needs more
// evidence than the kind of the values: a hint in the heading, or values typical of it.
func (f *finder) contentCandidates(field int, needed bool) []candidate {
	m := f.matchers[field]
	var fitting, favoured []candidate
	for index, h := range f.headings {
		content := &f.contents[index]
		if f.taken[index] || len(content.sample) == 0 || f.headingForbids(field, h) {
			continue
		}
		fits := content.is(m.Kind, m.wanted)
		hinted := m.Hints.inHeading(h.words) && (fits || m.Kind == Text && !content.isMoment())
		typical := m.Looks != nil && content.mostly(countFunc(content.sample, m.Looks))
		evident := (hinted || typical) && !m.Auxiliary
		if !evident && (!typical && (!fits || !needed) || f.headsAnother(field, index)) {
			continue
		}
		switch c := f.redirect(f.unheaded(field, []int{index}, ByContent)); {
		case c.problem != nil:
			f.candidates = append(f.candidates, c)
		case hinted || typical:
			favoured = append(favoured, c)
		default:
			fitting = append(fitting, c)
		}
	}
	headedOtherwise := slices.ContainsFunc(f.candidates, func(c candidate) bool {
		return c.field == field && c.basis == ByHeading && c.problem != nil && c.measure.fits(m.wanted) && f.free(c)
	})
	if len(favoured) > 0 || headedOtherwise {
		return f.best(favoured)
	}
	return f.best(fitting)
}

var codeStems = NewStems("code. код. коди. коды. esr. єср. еср. kod.")

// headingForbids reports whether a heading says that its column is not the field's, whatever it holds.
func (f *finder) headingForbids(field int, h heading) bool {
	m := f.matchers[field]
	return m.Avoid.inHeading(h.words) || m.Kind == Number && (m.namesOtherQuantity(h.words) || codeStems.In(h.words))
}

// headsAnother reports whether a column has the very heading of another field.
func (f *finder) headsAnother(field, index int) bool {
	return slices.ContainsFunc(f.candidates, func(c candidate) bool {
		kind := f.layout.Fields[c.field].Kind
		headed := c.terms[0] == index && c.tier == wholeHeading && c.basis == ByHeading
		return headed && c.field != field && kind != Time && kind != Date
	})
}

// best keeps, of columns with unknown headings, what happened over what was planned, and a total over what it sums.
func (f *finder) best(options []candidate) []candidate {
	score := func(c candidate) int {
		h := f.headings[c.terms[0]]
		if f.layout.Fields[c.field].Kind == Number && hasAny(h.words, wholeWords) {
			return standingOf(h) - 1
		}
		return standingOf(h)
	}
	if len(options) == 0 {
		return nil
	}
	least := score(slices.MinFunc(options, func(a, b candidate) int { return cmp.Compare(score(a), score(b)) }))
	return slices.DeleteFunc(options, func(c candidate) bool { return score(c) > least })
}

// lastResort deals with a field that is needed and has no sound column. One that has its heading is taken all
// the same, so that the refusal can say what is wrong with its measure or its cells.
func (f *finder) lastResort(field int) {
	wanted := f.layout.Fields[field]
	unsound := slices.DeleteFunc(slices.Clone(f.candidates), func(c candidate) bool { return c.field != field || !f.free(c) })
	// Of several columns of other quantities, none is likelier than the rest to have been meant.
	if len(unsound) == 1 || len(unsound) > 1 && (unsound[0].basis == ByHeading || unsound[0].measure.fits(f.matchers[field].wanted)) {
		f.pick(unsound[0])
		return
	}
	if wanted.Kind == Time || wanted.Kind == Date {
		if index := f.headedUnreadable(field); index >= 0 {
			f.pick(candidate{field: field, column: column{terms: []int{index}, basis: ByHeading}})
			return
		}
	}
	switch wanted.Kind {
	case Date: // the dates may be in captions, or the table may be a timetable
	case Time:
		f.faults.Add(f.refuse(reason.ColumnNoTimes.With(f.labels(f.filledColumns()))))
	default:
		f.faults.Add(f.refuse(reason.ColumnMissing.With(wanted.Name, f.labels(f.filledColumns()), wanted.Name, wanted.Name)))
	}
}

// headedUnreadable returns the free column that is best headed as a field of times or dates, whatever it holds, or -1.
func (f *finder) headedUnreadable(field int) int {
	best, bestRank := -1, 0
	for index, h := range f.headings {
		found, ok := f.matchers[field].match(h, f.custom)
		rank := found.rank + standingOf(h)
		content := &f.contents[index]
		onlyDates := f.layout.Fields[field].Kind == Time && (content.mayBe(Date) || f.headsKind(Date, h))
		if ok && !f.taken[index] && len(content.sample) > 0 && !onlyDates && (best < 0 || rank < bestRank) {
			best = index
			bestRank = rank
		}
	}
	return best
}

func (f *finder) headsKind(kind Kind, h heading) bool {
	return slices.ContainsFunc(f.matchers, func(m *matcher) bool {
		found, ok := m.match(h, f.custom)
		return ok && m.Kind == kind && found.tier == wholeHeading
	})
}

func (f *finder) timesLackDates() bool {
	field := f.layout.indexOfKind(Time)
	return field >= 0 && f.has(field) && !f.contents[f.picks[field][0].terms[0]].hasDates()
}

// findPlanned takes the plan's times of day beside the actual ones, since the date of a row may be the plan's.
func (f *finder) findPlanned() {
	planned, actual := f.layout.indexOfKind(Planned), f.layout.indexOfKind(Time)
	if planned < 0 || f.settled[planned] || len(f.picks[actual]) != 1 || !f.timesLackDates() {
		return
	}
	standing := standingOf(f.headings[f.picks[actual][0].terms[0]])
	for index, h := range f.headings {
		_, headed := f.matchers[actual].match(h, f.custom)
		rival := standingOf(h) > standing && (headed || standingOf(h) > 0) && !f.headingForbids(actual, h)
		if rival && !f.taken[index] && f.contents[index].mayBe(Time) {
			f.pick(candidate{field: planned, column: column{terms: []int{index}, basis: ByHeading}})
			return
		}
	}
}

// missingTexts counts the required names still to find. As many columns of names are taken in order.
func (f *finder) missingTexts() int {
	n := 0
	for field, wanted := range f.layout.Fields {
		if wanted.Required && wanted.Kind == Text && !f.settled[field] {
			n++
		}
	}
	return n
}
