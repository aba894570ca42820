package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
)

// inheritSubjects lets a heading that says only "actual" take its subject from the column on its left,
// as it does in "Arrival, Actual, Departure, Actual".
func (f *finder) inheritSubjects() {
	isBare := func(h heading) bool {
		return !slices.ContainsFunc(h.words, func(word string) bool { return !isStandingWord(word) && !fillers[word] })
	}
	for index := 1; index < len(f.headings); index++ {
		h, left := f.headings[index], f.headings[index-1]
		alike := f.contents[index].isMoment() == f.contents[index-1].isMoment() && !f.contents[index-1].is(Text, measure{})
		if standingOf(h) == 0 || !isBare(h) || isBare(left) || !alike || !f.isMeasured(left) {
			continue
		}
		subject := strings.Join(slices.DeleteFunc(slices.Clone(left.words), isStandingWord), " ")
		f.headings[index] = newHeading(subject, h.text)
		f.headings[index].text = h.text
	}
}

// isMeasured reports whether a heading is that of figures or times, of which there can be a plan, and not of names.
func (f *finder) isMeasured(h heading) bool { return !f.headsKind(Text, h) && !f.headsKind(Date, h) }

// listCandidates finds every way in which headings give a field, and sorts them with the best first.
func (f *finder) listCandidates() {
	claimed := make([]bool, len(f.headings)) // by a field that takes several columns
	for field := range f.matchers {
		for _, c := range slices.Concat(f.hoursAndMinutes(field), f.parts(field), f.series(field)) {
			f.candidates = append(f.candidates, c)
			for _, index := range c.terms {
				claimed[index] = true
			}
		}
	}
	hasSeries := slices.ContainsFunc(f.candidates, func(c candidate) bool { return c.rank == seriesRank })
	for index, h := range f.headings {
		if claimed[index] {
			continue
		}
		for _, c := range f.singles(index) {
			// Beside a column for each month, one with no period of its own may be their sum.
			stated := f.matchers[c.field].parse(h, f.custom).measure(0, f.matchers[c.field].wanted)
			if !hasSeries || f.matchers[c.field].wanted.period == 0 || stated.period != 0 || hasAny(h.words, meanWords) {
				f.candidates = append(f.candidates, c)
			}
		}
	}
	slices.SortStableFunc(f.candidates, func(a, b candidate) int {
		return cmp.Or(compareBool(a.problem != nil, b.problem != nil), a.rank-b.rank, a.field-b.field)
	})
}

func compareBool(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return 1
	}
	return -1
}

// singles returns the fields that one column could be: those that know the most of its heading.
func (f *finder) singles(index int) []candidate {
	h, content := f.headings[index], &f.contents[index]
	var all []candidate
	for field, m := range f.matchers {
		found, ok := m.match(h, f.custom)
		doubtful := found.tier != wholeHeading || standingOf(h) != 0
		switch {
		case !ok, m.Kind == Planned:
		case (m.Kind == Time || m.Kind == Date) && !content.mayBe(m.Kind):
		case doubtful && len(content.sample) == 0:
		case (found.tier != wholeHeading || m.Auxiliary) && m.Kind == Number && content.is(Text, m.wanted):
		default:
			c := f.measured(field, []int{index}, ByHeading, found)
			c.rank += standingOf(h)
			if !f.layout.standsIn(field) || c.measure.period == m.wanted.period {
				all = append(all, c)
			}
		}
	}
	if len(all) == 0 {
		return nil
	}
	best := slices.MinFunc(all, func(a, b candidate) int { return cmp.Compare(a.tier, b.tier) }).tier
	return slices.DeleteFunc(all, func(c candidate) bool { return c.tier > best })
}

// matchWithout matches a heading as if it lacked some words. One that has nothing else has the rank of a bare heading.
func (f *finder) matchWithout(field, index int, drop func(word string) bool) (match, bool) {
	h, m := f.headings[index], f.matchers[field]
	var levels []string
	for _, p := range h.phrases {
		if rest := slices.DeleteFunc(slices.Clone(p.words), drop); len(rest) > 0 {
			levels = append(levels, strings.Join(rest, " "))
		}
	}
	rest := newHeading(levels...)
	p := m.parse(rest, f.custom)
	found, ok := m.match(rest, f.custom)
	if !ok && len(without(m.essence(slices.Concat(p.subjects...)), countWords)) == 0 {
		found = match{rank: bareRank, measure: p.measure(0, m.wanted)}
		ok = true
	}
	found.rank += standingOf(h)
	return found, ok && !f.headingForbids(field, h) && f.contents[index].mostly(f.contents[index].numbers)
}

var (
	hourWords   = wordSet("hh чч гг stunde heure godzina")
	minuteWords = wordSet("m mm м мм хх минута minuta")
)

func isHours(word string) bool { return units[word] == hour || hourWords[word] }

func isMinutes(word string) bool { return units[word] == minute || minuteWords[word] }

// hoursAndMinutes finds a time or a duration that is kept in two columns.
func (f *finder) hoursAndMinutes(field int) []candidate {
	m := f.matchers[field]
	if m.Kind != Time && m.wanted.unit.dimension != span {
		return nil
	}
	var all []candidate
	for index := 0; index+1 < len(f.headings); index++ {
		hours, minutes := f.headings[index].words, f.headings[index+1].words
		if !isHours(itemAt(hours, len(hours)-1)) || !isMinutes(itemAt(minutes, len(minutes)-1)) {
			continue
		}
		// "Cycle, h" beside "Cycle, min" may be one figure given twice.
		shared := len(minutes) == 1 || slices.Equal(hours[:len(hours)-1], minutes[:len(minutes)-1])
		whole := countFunc(f.contents[index].sample, allDigits) == len(f.contents[index].sample)
		underHour := !slices.ContainsFunc(f.contents[index+1].sample, func(text string) bool {
			minutes, _, _ := cutNumber(text)
			return minutes >= 60
		})
		found, ok := f.matchWithout(field, index, func(word string) bool { return word == hours[len(hours)-1] })
		if !ok || !shared || m.Kind != Time && (!whole || !underHour) {
			continue
		}
		if m.Kind == Number {
			found.measure = measure{unit: minute}
		}
		c := f.measured(field, []int{index, index + 1}, ByHeading, found)
		c.sixty = true
		all = append(all, c)
	}
	return all
}

// parts finds columns that add up to a field, such as its loaded and its empty cars. Any column of the whole comes first.
func (f *finder) parts(field int) []candidate {
	m := f.matchers[field]
	var sum match
	var terms []int
	for _, stems := range m.Parts {
		var found []int
		for index, h := range f.headings {
			if !stems.In(h.words) {
				continue
			}
			if matched, ok := f.matchWithout(field, index, stems.Begin); ok && matched.measure.fits(m.wanted) {
				found = append(found, index)
				sum.measure = sum.measure.and(matched.measure)
			}
		}
		if len(found) != 1 {
			return nil
		}
		terms = append(terms, found[0])
	}
	if len(terms) == 0 {
		return nil
	}
	sum.rank = bareRank + 1
	return []candidate{f.redirect(f.measured(field, terms, ByHeading, sum))}
}

// unheaded returns the candidate for columns whose headings are not the field's, but may still state a measure.
func (f *finder) unheaded(field int, terms []int, basis Basis) candidate {
	m := f.matchers[field]
	var found match
	for _, index := range terms {
		p := m.parse(f.headings[index], f.custom)
		found.measure = found.measure.and(p.measure(0, m.wanted))
		if last := len(p.subjects) - 1; last > 0 && !IsMonth(f.headings[index].own()) {
			found.unknown = cmp.Or(found.unknown, m.unknownUnit(p, last))
		}
	}
	if len(terms) > 1 && !slices.ContainsFunc(terms, func(index int) bool { return !IsMonth(f.headings[index].own()) }) {
		found.rank = seriesRank
		found.measure.period = monthly * period(len(terms))
	}
	return f.measured(field, terms, basis, found)
}

// measured settles what a candidate's figures are counted in: as the options say, else its heading, else the titles.
func (f *finder) measured(field int, terms []int, basis Basis, found match) candidate {
	m := f.matchers[field]
	c := candidate{field: field, tier: found.tier, rank: found.rank, column: column{terms: terms, basis: basis}}
	if m.Kind != Number {
		return c
	}
	titled, covered := f.custom.ofTitles(f.titles, m.wanted)
	if m.Seasonal || f.layout.standsIn(field) {
		titled.period = cmp.Or(titled.period, covered)
	}
	found.measure = found.measure.and(measure{period: f.periodInCells(terms[0], m)})
	c.measure = found.measure.over(titled)
	c.measure.contradictory = found.measure.contradictory || titled.contradictory && found.measure.unit == unit{}
	label := f.label(terms[0])
	confirmed := found.rank == seriesRank && c.measure.period > 0
	if text, ok := f.options.Units[m.Name]; ok {
		rest, given := f.custom.cut(words(text), true, m.wanted)
		if found.rank == seriesRank && given.period*period(len(terms)) == c.measure.period {
			given.period = c.measure.period // the option speaks of each column, and not of their sum
		}
		c.measure = given.over(c.measure)
		confirmed = confirmed || given.period != 0
		found.unknown = strings.Join(without(without(rest, countWords), fillers), " ")
		if found.unknown != "" || !given.fits(m.wanted) {
			label = reason.PlaceUnitOption.With(m.Name, text)
		}
	}
	c.problem = m.problem(c.measure, label, found.unknown, confirmed)
	if c.measure.period != 0 && c.measure.period != m.wanted.period && found.rank != seriesRank {
		c.rank += partialRank
	}
	return c
}

// periodInCells returns the period that all the first figures of a column state for themselves, as "40 a day" does, or 0.
func (f *finder) periodInCells(index int, m *matcher) period {
	sample := f.contents[index].sample
	first, _ := splitNumber(itemAt(sample, 0))
	differs := func(text string) bool { return !strings.HasSuffix(text, first.unit) }
	if m.wanted.period == 0 || first.unit == "" || slices.ContainsFunc(sample, differs) {
		return 0
	}
	_, stated := f.custom.cut(words(first.unit), true, m.wanted)
	return stated.period
}

// problem returns why figures in a measure cannot be turned into the field's, or nil. A rate is spread evenly
// over another period only if that is safe, or the user has confirmed it: a quarry does not work every day.
func (m *matcher) problem(stated measure, label fault.Notice, unknown string, confirmed bool) *fault.Notice {
	from, to := stated.period, m.wanted.period
	switch {
	case unknown != "":
		return new(reason.UnitUnknown.With(label, unknown, m.Name))
	case stated.contradictory:
		return new(reason.UnitContradictory.With(label, m.Name))
	case !stated.fits(m.wanted):
		return new(reason.UnitOtherQuantity.With(label, measure{unit: stated.unit}.String(), m.Name))
	case from == working:
		return new(reason.PeriodWorking.With(label, m.Name))
	case from == 0 || from == to || confirmed:
		return nil
	case min(from, to) < weekly || m.Seasonal && from > to:
		rate := measure{period: from}.String()
		return new(reason.PeriodOther.With(label, rate, m.Name, m.Name, rate))
	}
	return nil
}

// redirect gives a column to the field that stands in for its own, if that has the column's period.
func (f *finder) redirect(c candidate) candidate {
	if _, given := f.options.Units[f.layout.Fields[c.field].Name]; given {
		return c
	}
	for _, name := range f.layout.Fields[c.field].Unless {
		if other := f.layout.Index(name); other >= 0 && c.measure.period == f.matchers[other].wanted.period {
			return f.measured(other, c.terms, c.basis, match{tier: c.tier, rank: c.rank, measure: c.measure})
		}
	}
	return c
}
