package table

import (
	"cmp"
	"slices"
)

const quarterly = 3 * monthly

// isQuarter reports whether a heading names one quarter of the year, as "Q2" and "II кв." do.
func isQuarter(h heading) bool {
	for i, word := range h.words {
		numbered := hasDigit(word) || i > 0 && len(h.words[i-1]) <= len("iii") && isOrdinal(h.words[i-1:i])
		if periods[word] == quarterly && numbered {
			return true
		}
	}
	return false
}

// partOfYear returns the period that a heading names one of, if that is a month or a quarter, and otherwise 0.
func partOfYear(h heading) period {
	switch {
	case isQuarter(h):
		return quarterly
	case namesMonth(h.words) || slices.ContainsFunc(h.levels, IsMonth):
		return monthly
	}
	return 0
}

// series finds a column for each of several months, or else quarters, which together give a rate.
func (f *finder) series(field int) []candidate {
	if f.matchers[field].wanted.period < monthly {
		return nil
	}
	if months := f.seriesOf(field, monthly); months != nil {
		return months
	}
	return f.seriesOf(field, quarterly)
}

func (f *finder) seriesOf(field int, step period) []candidate {
	isOfDate := func(word string) bool {
		ofQuarter := step == quarterly && (periods[word] == quarterly || isOrdinal([]string{word}))
		return multipliers[word] == 0 && (monthNames[word] > 0 || allDigits(word) || ofQuarter)
	}
	var columns []candidate
	for index, h := range f.headings {
		if partOfYear(h) != step {
			continue
		}
		if found, ok := f.matchWithout(field, index, isOfDate); ok {
			columns = append(columns, candidate{field: field, column: column{terms: []int{index}, measure: found.measure}})
		}
	}
	sum := match{rank: seriesRank}
	var terms []int
	seen := map[string]bool{}
	for _, c := range f.best(columns) {
		terms = append(terms, c.terms[0])
		sum.measure = sum.measure.and(c.measure)
		seen[f.headings[c.terms[0]].text] = true
	}
	if len(terms) < 2 || len(seen) < len(terms) {
		return nil
	}
	// Under "cars per day", each month has its own daily mean.
	titled, _ := f.custom.ofTitles(f.titles, f.matchers[field].wanted)
	each := cmp.Or(sum.measure.period, titled.period, step)
	sum.measure.period = min(each, step) * period(len(terms))
	if each < 0 {
		sum.measure.period = each
	}
	return []candidate{f.measured(field, terms, ByHeading, sum)}
}
