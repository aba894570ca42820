package table

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hirka-rail/hirka/internal/fault"
)

// finder gives each field its column: as the options say, else by its heading, else by its content.
type finder struct {
	*Table
	matchers []matcher
	taken    []bool // by column
	settled  []bool // by field
}

func (t *Table) findColumns() error {
	f := finder{
		Table: t, matchers: newMatchers(t.fields),
		taken: make([]bool, len(t.headings)), settled: make([]bool, len(t.fields)),
	}
	t.columns = slices.Repeat([]column{{index: -1}}, len(t.fields))
	t.survey()
	for _, step := range []func() error{f.byOptions, f.byHeadings, f.byContent} {
		if err := step(); err != nil {
			return err
		}
	}
	if !slices.Contains(f.taken, true) {
		return t.errorf("none of the columns is known (%s); head them %s, or give --column FIELD=HEADING", f.labels(f.all()), f.fieldNames())
	}
	if ignored := slices.DeleteFunc(f.all(), func(index int) bool { return f.taken[index] }); len(ignored) > 0 {
		t.Notef("ignored %s", f.labels(ignored))
	}
	return nil
}

func (f *finder) assign(field, index int, named bool) {
	_, scale := f.matchers[field].unit.cut(words(f.headings[index]))
	f.columns[field] = column{index: index, named: named, scale: scale}
	f.taken[index], f.settled[field] = true, true
	if scale != 1 {
		f.Notef("%s is converted to %s", f.label(index), f.fields[field].Name)
	}
}

func (f *finder) byOptions() error {
	for field, wanted := range f.fields {
		given, ok := f.options.Columns[wanted.Name]
		if !ok {
			continue
		}
		if given == "" && !wanted.Required {
			f.settled[field] = true
			continue
		}
		index := f.columnCalled(given)
		if index < 0 {
			return f.errorf("there is no column %.60q for %s; %s", given, wanted.Name, fault.Suggest(given, f.knownHeadings()))
		}
		f.assign(field, index, true)
	}
	return nil
}

// columnCalled returns the column with a heading, letter or number, or -1.
func (f *finder) columnCalled(name string) int {
	if name == "" {
		return -1
	}
	if index := slices.IndexFunc(f.headings, func(h string) bool { return strings.EqualFold(h, tidy(name)) }); index >= 0 {
		return index
	}
	key := Key(name)
	if index := slices.IndexFunc(f.headings, func(h string) bool { return key != "" && Key(h) == key }); index >= 0 {
		return index
	}
	index, rest := cutLetters(strings.ToUpper(name))
	if number, err := strconv.Atoi(name); err == nil {
		index, rest = number-1, ""
	}
	if rest != "" || index < 0 || index >= len(f.headings) {
		return -1
	}
	return index
}

func (f *finder) byHeadings() error {
	type pair struct{ field, index, rank int }
	var pairs []pair
	for index, heading := range f.headings {
		split := words(heading)
		if len(split) == 0 {
			continue
		}
		for field, m := range f.matchers {
			kind := f.fields[field].Kind
			if rank, ok := m.match(split); ok && (kind != Time && kind != Date || f.contents[index].mayBe(kind)) {
				if strings.EqualFold(heading, f.fields[field].Name) {
					rank = -1 // "retarder" and "retarder_count" have one key, but each is a field's own name
				}
				pairs = append(pairs, pair{field, index, rank})
			}
		}
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return cmp.Or(a.rank-b.rank, a.field-b.field) })
	for i, p := range pairs {
		if f.settled[p.field] || f.taken[p.index] {
			continue
		}
		if i+1 < len(pairs) {
			if next := pairs[i+1]; next.field == p.field && next.rank == p.rank && !f.taken[next.index] {
				return f.ambiguous(p.field, []int{p.index, next.index})
			}
		}
		f.assign(p.field, p.index, true)
	}
	return nil
}

func (f *finder) byContent() error {
	var found []string
	for field, wanted := range f.fields {
		required := f.Requires(field) || wanted.Kind == Date && f.timesLackDates()
		if f.settled[field] || wanted.Kind == Date && !required {
			continue
		}
		candidates := f.candidates(field, required)
		switch {
		case len(candidates) == 1 || required && wanted.Kind == Text && len(candidates) == f.missingTexts():
			f.assign(field, candidates[0], false)
			found = append(found, fmt.Sprintf("%s as %s", f.label(candidates[0]), wanted.Name))
		case !required:
		case len(candidates) == 0:
			return f.missing(wanted)
		default:
			return f.ambiguous(field, candidates)
		}
	}
	if len(found) > 0 {
		f.Notef("by content, took %s; if that is wrong, give --column FIELD=HEADING", strings.Join(found, ", "))
	}
	return nil
}

// candidates returns the free columns that could hold a field. An optional field needs more
// evidence than the kind of the values: a hint in the heading, or values typical of it.
func (f *finder) candidates(field int, required bool) []int {
	wanted := f.fields[field]
	var fitting, favoured []int
	for index, heading := range f.headings {
		c := f.contents[index]
		if f.taken[index] || len(c.sample) == 0 || hasStem(heading, wanted.Avoid) || countsOtherwise(wanted, heading) {
			continue
		}
		fits := c.is(wanted.Kind, f.matchers[field].unit)
		if fits && required {
			fitting = append(fitting, index)
		}
		hinted := hasStem(heading, wanted.Hints) && (fits || wanted.Kind == Text && !c.isMoment())
		if hinted || wanted.Looks != nil && c.mostly(countFunc(c.sample, wanted.Looks)) {
			favoured = append(favoured, index)
		}
	}
	if len(favoured) > 0 {
		return favoured
	}
	return fitting
}

func (f *finder) timesLackDates() bool {
	field := slices.IndexFunc(f.fields, func(f Field) bool { return f.Kind == Time })
	return field >= 0 && f.Has(field) && !f.contents[f.columns[field].index].hasDates()
}

// missingTexts counts the required names still to find. As many columns of names are taken in order.
func (f *finder) missingTexts() int {
	n := 0
	for field, wanted := range f.fields {
		if wanted.Required && wanted.Kind == Text && !f.settled[field] {
			n++
		}
	}
	return n
}

func (f *finder) missing(wanted Field) error {
	what := wanted.Name
	switch wanted.Kind {
	case Time:
		what = "times, such as 2026-03-01 14:05 or 14:05,"
	case Date:
		what = "the dates for the times of day"
	}
	return f.errorf("no column has %s among %s; head one %q, or give --column %s=HEADING", what, f.labels(f.all()), wanted.Name, wanted.Name)
}

func (f *finder) ambiguous(field int, candidates []int) error {
	name := f.fields[field].Name
	choices := some(len(candidates), 8, func(i int) string {
		return fmt.Sprintf("%s (%.40q)", letters(candidates[i]), cmp.Or(f.headings[candidates[i]], f.grid.at(f.rows[0], candidates[i]).text))
	})
	return f.errorf("%s could be any of the columns %s; say which, as in --column %s=%s", name, choices, name, letters(candidates[0]))
}

// all returns the columns that hold anything.
func (f *finder) all() []int {
	var indexes []int
	for index, c := range f.contents {
		if len(c.sample) > 0 {
			indexes = append(indexes, index)
		}
	}
	return indexes
}

func (f *finder) labels(indexes []int) string {
	return some(len(indexes), 12, func(i int) string { return f.label(indexes[i]) })
}

func (f *finder) knownHeadings() []string {
	var known []string
	for _, index := range f.all() {
		known = append(known, fmt.Sprintf("%.60s", cmp.Or(f.headings[index], letters(index))))
	}
	return known
}

func (f *finder) fieldNames() string {
	return some(len(f.fields), 24, func(i int) string { return f.fields[i].Name })
}
