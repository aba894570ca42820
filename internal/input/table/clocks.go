package table

import (
	"cmp"
	"strings"
	"time"

	"github.com/hirka-rail/hirka/internal/model/reason"
)

// clockStyle is how a column writes times of day as plain numbers.
type clockStyle int

const (
	onlyInFull    clockStyle = iota // 0805 or 8.05, with every digit
	dayFractions                    // 0.3368, as a spreadsheet counts
	pointedDigits                   // 8.05, and 9.3 or 14 where a spreadsheet dropped the zeros
	packedDigits                    // 805, and 15 for a quarter past midnight
)

// styleOf tells from a column's numbers how it writes times. It takes 8.5 for 8:50 only if other numbers
// show that they are not decimal hours.
func styleOf(c *content) clockStyle {
	if c.numbers > 0 && c.fractions == c.numbers {
		return dayFractions
	}
	pointed, packed, decimal := false, false, false
	for _, text := range c.sample {
		hours, minutes, hasPoint := strings.Cut(strings.Replace(text, ",", ".", 1), ".")
		switch {
		case !allDigits(hours):
		case !hasPoint:
			packed = packed || len(hours) > 2
		case len(minutes) > 2 || minutes >= "6":
			decimal = true
		case len(minutes) == 2 && minutes != "25":
			pointed = true
		}
	}
	switch {
	case pointed && !packed && !decimal:
		return pointedDigits
	case packed && !pointed && !decimal:
		return packedDigits
	}
	return onlyInFull
}

// clock reads a row's time, which may have its date with it.
func (r *timeReader) clock(row, field int) (moment, error) {
	text, err := r.checked(row, field, r.cell(row, field).text)
	if err != nil {
		return moment{}, err
	}
	if c := &r.columns[field]; c.sixty {
		minutes := cmp.Or(r.at(row, c.terms[1]).text, "?")
		text = r.at(row, c.terms[0]).text + ":" + strings.Repeat("0", max(2-len(minutes), 0)) + minutes
	}
	if r.dateField == r.clockField {
		if m, ok := r.parseDate(text); ok {
			return m, nil
		}
	} else if m, ok := r.parseClock(text); ok {
		return m, nil
	}
	if text == "" {
		return moment{}, r.fault(row, field, reason.CellEmpty.With(r.rows[row].number))
	}
	return moment{}, r.fault(row, field, reason.CellNotTime.With(text))
}

func (r *timeReader) parseClock(text string) (moment, bool) {
	if m, ok := parseMoment(text); ok {
		return m, true
	}
	hours, minutes, _ := strings.Cut(strings.Replace(text, ",", ".", 1), ".")
	switch {
	case r.style == dayFractions:
		days, ok := parseSerial(text)
		return moment{hasClock: true, clock: time.Duration(days * float64(day)).Round(time.Second)}, ok && days < 1
	case r.style == pointedDigits && allDigits(hours) && len(minutes) <= 2:
		text = hours + "." + (minutes + "00")[:2]
	case r.style == packedDigits && allDigits(text) && len(text) < 4:
		text = strings.Repeat("0", 4-len(text)) + text
	}
	clock, ok := parseBareClock(text)
	return moment{hasClock: true, clock: clock}, ok
}
