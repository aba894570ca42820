package table

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
)

// Basis is what a field's column was known by.
type Basis int

// The bases, from the surest.
const (
	ByOption Basis = iota + 1
	ByHeading
	ByContent
)

// column is where a block has a field, and how it is written there.
type column struct {
	// terms are the columns of the grid. Several are added up.
	terms []int
	// sixty says that the two terms are hours and minutes.
	sixty bool
	// captions give the field's value where it has no column, or for a Date's blank cells.
	captions []caption
	basis    Basis

	measure measure
	mark    DecimalMark
	// factors turn figures into the field's measure, by the unit in their cell, which is mostly "".
	factors map[string]float64
}

func (c *column) found() bool { return len(c.terms) > 0 || len(c.captions) > 0 }

// candidate is a way to read a field.
type candidate struct {
	column
	field int
	tier  tier
	rank  int
	// problem is why its figures cannot be turned into the field's, if so.
	problem *fault.Notice
}

// finder gives each field its columns: as the options say, else by their headings, else by their content.
type finder struct {
	*sheet
	candidates []candidate   // by heading, the best first
	picks      [][]candidate // by field: one for each block, or rivals
	settled    []bool        // by field
	// heads is the field whose values are the headings of a matrix, or -1.
	heads  int
	faults Faults
}

// findBlocks finds the columns of a sheet, and so the blocks that whole, which is all of it, divides into.
func (s *sheet) findBlocks(whole *block) ([]*block, error) {
	fields := len(s.layout.Fields)
	f := &finder{sheet: s, picks: make([][]candidate, fields), settled: make([]bool, fields), heads: -1}
	f.inheritSubjects()
	f.listCandidates()
	f.byOptions()
	f.asMatrix()
	f.byHeadings(false)
	f.byContent()
	f.byHeadings(true)
	f.findPlanned()
	f.checkUnitColumns()
	blocks := f.divide(whole)
	if err := f.faults.Err(); err != nil {
		return blocks, err
	}
	if !slices.ContainsFunc(f.layout.Fields, func(field Field) bool { return !field.Auxiliary && f.has(f.layout.Index(field.Name)) }) {
		return blocks, s.refuse(reason.ColumnsUnknown.With(f.labels(f.filledColumns()), f.fieldNames()))
	}
	if ignored := slices.DeleteFunc(f.filledColumns(), func(index int) bool { return f.taken[index] }); len(ignored) > 0 {
		s.note(reason.ColumnsIgnored.With(f.labels(ignored)))
	}
	return blocks, nil
}

func (f *finder) has(field int) bool { return len(f.picks[field]) > 0 || field == f.heads }

func (f *finder) free(c candidate) bool {
	return !slices.ContainsFunc(c.terms, func(index int) bool { return f.taken[index] })
}

func (f *finder) pick(c candidate) {
	f.picks[c.field] = append(f.picks[c.field], c)
	f.settled[c.field] = true
	for _, index := range c.terms {
		f.taken[index] = true
	}
	if c.problem != nil {
		f.faults.Add(f.refuse(*c.problem))
	}
}

func (f *finder) byOptions() {
	for field, wanted := range f.layout.Fields {
		given, ok := f.options.Columns[wanted.Name]
		if !ok {
			continue
		}
		f.settled[field] = true
		if given == "" && !wanted.Required {
			continue
		}
		blocks := f.columnsCalled(given)
		if blocks == nil {
			f.faults.Add(f.refuse(reason.ColumnUnknown.With(given, wanted.Name, Suggest(given, f.knownHeadings()))))
		}
		for _, terms := range blocks {
			f.pick(f.given(field, terms))
		}
	}
}

// given returns the candidate for columns that the user named. Their headings still say what they are counted in.
func (f *finder) given(field int, terms []int) candidate {
	index := slices.IndexFunc(f.candidates, func(c candidate) bool { return c.field == field && slices.Equal(c.terms, terms) })
	if index >= 0 {
		c := f.candidates[index]
		c.basis = ByOption
		return c
	}
	c := f.unheaded(field, terms, ByOption)
	c.sixty = len(terms) == 2 && f.layout.Fields[field].Kind == Time
	return c
}

// columnsCalled returns the terms of each block that an option names, or nil.
func (s *sheet) columnsCalled(name string) [][]int {
	index := s.columnCalled(name)
	if index >= 0 && (!strings.Contains(name, "+") || strings.EqualFold(s.headings[index].text, name)) {
		var alike [][]int // as in blocks side by side
		for other, h := range s.headings {
			if other == index || h.text == s.headings[index].text && strings.EqualFold(h.text, name) {
				alike = append(alike, []int{other})
			}
		}
		return alike
	}
	var blocks [][]int
	for sum := range strings.SplitSeq(name, ",") {
		var terms []int
		for term := range strings.SplitSeq(sum, "+") {
			terms = append(terms, s.columnCalled(strings.TrimSpace(term)))
		}
		if slices.Contains(terms, -1) {
			return nil
		}
		blocks = append(blocks, terms)
	}
	return blocks
}

// columnCalled returns the column with a heading, letter or number, or -1.
func (s *sheet) columnCalled(name string) int {
	name = tidy(name)
	key := Key(name)
	for _, isCalled := range []func(h heading) bool{
		func(h heading) bool { return strings.EqualFold(h.text, name) },
		func(h heading) bool { return key != "" && Key(h.text) == key },
		func(h heading) bool {
			return slices.ContainsFunc(h.levels, func(level string) bool { return Key(level) == key }) && len(key) > 2
		},
	} {
		if index := slices.IndexFunc(s.headings, isCalled); index >= 0 && name != "" {
			return index
		}
	}
	index, rest := cutLetters(strings.ToUpper(name))
	if number, err := strconv.Atoi(name); err == nil {
		index = number - 1
		rest = ""
	}
	if rest != "" || index < 0 || index >= len(s.headings) {
		return -1
	}
	return index
}

// byHeadings gives each field, auxiliary or not, the best of its candidates that are free, with any equals.
func (f *finder) byHeadings(auxiliary bool) {
	for _, best := range f.candidates {
		if f.layout.Fields[best.field].Auxiliary != auxiliary || f.settled[best.field] || !f.free(best) {
			continue
		}
		if best.problem != nil && !f.refusesAtOnce(best) || f.restates(best) {
			continue
		}
		for _, c := range f.candidates {
			if c.field == best.field && c.rank == best.rank && (c.problem == nil) == (best.problem == nil) && f.free(c) {
				f.pick(c)
			}
		}
	}
}

var meanStems = NewStems("середньо средне średnio")

// restates reports whether a column for a field that stands in for another is only worked out from the other's,
// as "daily mean" is beside "cars per month".
func (f *finder) restates(c candidate) bool {
	all := f.headings[c.terms[0]].words
	derived := c.tier != wholeHeading || hasAny(all, meanWords) || meanStems.In(all)
	return derived && slices.ContainsFunc(f.candidates, func(other candidate) bool {
		return other.problem == nil && slices.Contains(f.layout.Fields[other.field].Unless, f.layout.Fields[c.field].Name)
	})
}

// checkUnitColumns refuses a table that gives each row's unit in a column of its own, unless the options give the unit.
func (f *finder) checkUnitColumns() {
	for field, m := range f.matchers {
		if _, given := f.options.Units[m.Name]; given || len(f.picks[field]) != 1 || m.wanted == (measure{}) {
			continue
		}
		own := f.picks[field][0].measure.over(m.wanted)
		differs := func(text string) bool {
			_, stated := f.custom.cut(words(text), true, m.wanted)
			return isUnit(text) && stated.fits(m.wanted) && stated.over(own).factor(m.wanted) != own.factor(m.wanted)
		}
		for _, index := range f.filledColumns() {
			sample := f.contents[index].sample
			if !f.taken[index] && countFunc(sample, isUnit) == len(sample) && slices.ContainsFunc(sample, differs) {
				f.faults.Add(f.refuse(reason.UnitInColumn.With(f.label(index), m.Name, m.Name)))
			}
		}
	}
}

// refusesAtOnce reports whether a column with a problem is surely the field's, so that ignoring it would lose data.
// A required field may yet be found by content, and a count with a unit is some other quantity.
func (f *finder) refusesAtOnce(c candidate) bool {
	m := f.matchers[c.field]
	return !m.Required && m.wanted.unit != unit{}
}

// ambiguous refuses to choose between rivals. It suggests none of them, since advice gets followed.
func (f *finder) ambiguous(rivals []candidate) {
	wanted := f.layout.Fields[rivals[0].field]
	choices := f.choices(rivals)
	if wanted.Adds {
		f.faults.Add(f.refuse(reason.ColumnAmbiguousSum.With(wanted.Name, choices, wanted.Name, wanted.Name)))
		return
	}
	f.faults.Add(f.refuse(reason.ColumnAmbiguous.With(wanted.Name, choices, wanted.Name)))
}

func (f *finder) choices(rivals []candidate) []string {
	var choices []string
	for _, c := range rivals {
		index := c.terms[0]
		shown := cmp.Or(f.headings[index].text, itemAt(f.contents[index].sample, 0))
		choices = append(choices, fmt.Sprintf("%s (%.40q)", letters(index), shown))
	}
	return choices
}

// filledColumns returns the columns that hold anything.
func (s *sheet) filledColumns() []int {
	var indexes []int
	for index := range s.contents {
		if len(s.contents[index].sample) > 0 {
			indexes = append(indexes, index)
		}
	}
	return indexes
}

// labels names the first few of some columns.
func (s *sheet) labels(indexes []int) []fault.Notice {
	const maxListed = 12
	var labels []fault.Notice
	for _, index := range indexes[:min(len(indexes), maxListed)] {
		labels = append(labels, s.label(index))
	}
	if len(indexes) > maxListed {
		labels = append(labels, reason.FileMore.With(len(indexes)-maxListed))
	}
	return labels
}

func (s *sheet) knownHeadings() []string {
	var known []string
	for _, index := range s.filledColumns() {
		known = append(known, fmt.Sprintf("%.60s", cmp.Or(s.headings[index].text, letters(index))))
	}
	return known
}

func (s *sheet) fieldNames() string {
	var names []string
	for _, f := range s.layout.Fields {
		if !f.Auxiliary {
			names = append(names, f.Name)
		}
	}
	return fault.Listed(names)
}
