package table

import (
	"cmp"
	"strings"

	"github.com/hirka-rail/hirka/internal/model/reason"
)

// findDateOrder tells 01/02 from 02/01 by any date in the column that has a day above 12.
func (r *timeReader) findDateOrder() (DateOrder, error) {
	if r.options.DateOrder != "" {
		return r.options.DateOrder, nil
	}
	dayFirst, monthFirst, open, short := -1, -1, -1, -1 // the first row of each sort
	var firsts, lasts [100]bool                         // the numbers that begin and end dates with a short year
	previous := ""
	for row := range r.roles {
		text := r.dateIn(row)
		if text == previous || text == "" || len(text) > 4 && text[4] == '-' && allDigits(text[:4]) {
			continue
		}
		previous = text
		m, ok := r.parseDate(text)
		if !ok || !m.hasDate || m.order != "" {
			continue
		}
		if _, valid := m.midnight(YearFirst); m.shortYear && valid {
			short = cmp.Or(max(short, 0), row)
			firsts[m.date[0]] = true
			lasts[m.date[2]] = true
		}
		switch {
		case dayFirst < 0 && (m.dotted || m.date[0] > 12 && m.date[1] <= 12):
			dayFirst = row
		case monthFirst < 0 && !m.dotted && m.date[1] > 12 && m.date[0] <= 12:
			monthFirst = row
		case open < 0 && m.date[0] != m.date[1] && max(m.date[0], m.date[1]) <= 12:
			open = row
		}
	}
	switch {
	case countTrue(lasts[:]) > max(countTrue(firsts[:]), 1) && monthFirst < 0: // a log has more days than years
		return "", r.fault(short, r.dateField, reason.DateMayBeYearFirst.With(r.dateIn(short)))
	case dayFirst >= 0 && monthFirst >= 0:
		cause := reason.DateOrdersMixed.With(r.dateIn(monthFirst), r.dateIn(dayFirst), r.rows[dayFirst].number)
		return "", r.fault(monthFirst, r.dateField, cause)
	case monthFirst >= 0:
		return MonthFirst, nil
	case dayFirst < 0 && open >= 0:
		return "", r.fault(open, r.dateField, reason.DateAmbiguous.With(r.dateIn(open)))
	case short >= 0 && countTrue(firsts[:]) == 1 && !strings.Contains(r.dateIn(short), "."):
		r.note(reason.TimesDayFirst.With(r.dateIn(short)))
	}
	return DayFirst, nil
}

func countTrue(flags []bool) int {
	n := 0
	for _, flag := range flags {
		if flag {
			n++
		}
	}
	return n
}
