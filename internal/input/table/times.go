package table

import (
	"fmt"
	"slices"
	"time"
)

// Times returns the instant in each row, from the layout's Time and Date fields.
// A time with no offset of its own is a reading of the clocks in zone.
// A row with no time has that of the row above, if continues says so.
func (t *Table) Times(zone *time.Location, continues func(row int) bool) ([]time.Time, error) {
	r := timeReader{Table: t, zone: zone}
	r.clockField = slices.IndexFunc(t.fields, func(f Field) bool { return f.Kind == Time })
	r.dateField = slices.IndexFunc(t.fields, func(f Field) bool { return f.Kind == Date })
	r.content = t.contents[t.columns[r.clockField].index]
	if r.dateField < 0 || !t.Has(r.dateField) || r.content.hasDates() {
		r.dateField = r.clockField
	}
	var err error
	if r.order, err = r.findDateOrder(); err != nil {
		return nil, err
	}
	times := make([]time.Time, t.Len())
	for row := range times {
		if row > 0 && t.Blank(row, r.clockField) && continues(row) {
			times[row] = r.previous
		} else if times[row], err = r.instant(row); err != nil {
			return nil, err
		}
		r.previous = times[row]
	}
	if len(r.undated) > 0 {
		t.Notef("the date above is taken for %s, where there is none", Rows(r.undated))
	}
	if len(r.repeated) > 0 {
		t.Notef("the clocks in %s showed the time in %s twice; the first is taken, unless the row above is later", zone, Rows(r.repeated))
	}
	return times, nil
}

// timeReader reads the times of a table from top to bottom.
type timeReader struct {
	*Table
	clockField, dateField int
	content               content // of the clock field
	zone                  *time.Location
	order                 DateOrder
	date, previous        time.Time // of the row above
	undated, repeated     []int     // row numbers
}

// findDateOrder tells 01/02 from 02/01 by any date in the column that has a day above 12.
func (r *timeReader) findDateOrder() (DateOrder, error) {
	if r.options.DateOrder != "" {
		return r.options.DateOrder, nil
	}
	dayFirst, monthFirst, open := -1, -1, -1 // the first row of each sort
	for row := range r.rows {
		switch m, ok := parseMoment(r.cell(row, r.dateField).text); {
		case !ok || !m.hasDate || m.order != "":
		case dayFirst < 0 && (m.dotted || m.date[0] > 12 && m.date[1] <= 12):
			dayFirst = row
		case monthFirst < 0 && !m.dotted && m.date[1] > 12 && m.date[0] <= 12:
			monthFirst = row
		case open < 0 && m.date[0] != m.date[1] && max(m.date[0], m.date[1]) <= 12:
			open = row
		}
	}
	switch {
	case dayFirst >= 0 && monthFirst >= 0:
		return "", r.Errorf(monthFirst, r.dateField, "%q has the month first, but %q in row %d has the day first; write all the dates one way",
			r.cell(monthFirst, r.dateField).text, r.cell(dayFirst, r.dateField).text, r.RowNumber(dayFirst))
	case monthFirst >= 0:
		return MonthFirst, nil
	case dayFirst < 0 && open >= 0:
		return "", r.Errorf(open, r.dateField, "%q could have the day or the month first, and no other date tells; give --date-order dmy or --date-order mdy",
			r.cell(open, r.dateField).text)
	}
	return DayFirst, nil
}

func (r *timeReader) instant(row int) (time.Time, error) {
	m, err := r.moment(row, r.clockField)
	if err != nil {
		return time.Time{}, err
	}
	switch {
	case !m.hasClock && r.dateField != r.clockField:
		err = r.Errorf(row, r.clockField, "%q is not a time of day", r.cell(row, r.clockField).text)
	case m.hasDate: // a spreadsheet leaves the time off a date at midnight
		err = r.setDate(row, r.clockField, m)
	case r.dateField == r.clockField:
		err = r.Errorf(row, r.clockField, "%q has no date", r.cell(row, r.clockField).text)
	case r.Blank(row, r.dateField) && row > 0:
		r.undated = append(r.undated, r.RowNumber(row))
	default:
		var date moment
		if date, err = r.moment(row, r.dateField); err == nil {
			err = r.setDate(row, r.dateField, date)
		}
	}
	if err != nil {
		return time.Time{}, err
	}
	reading := r.date.Add(m.clock)
	if m.hasOffset {
		return reading.Add(-m.offset), nil
	}
	first, last, err := instants(reading, r.zone)
	if err != nil {
		return time.Time{}, r.Errorf(row, r.clockField, "%v", err)
	}
	if !first.Equal(last) {
		r.repeated = append(r.repeated, r.RowNumber(row))
		if first.Before(r.previous) && !last.Before(r.previous) {
			return last, nil
		}
	}
	return first, nil
}

func (r *timeReader) setDate(row, field int, m moment) error {
	var ok bool
	if r.date, ok = m.midnight(r.order); !ok || !m.hasDate {
		return r.Errorf(row, field, "%q is not a date in the calendar", r.cell(row, field).text)
	}
	return nil
}

// moment reads a cell that is spelled out, or is a number that its column shows to be a date or time.
func (r *timeReader) moment(row, field int) (moment, error) {
	text, err := r.Text(row, field)
	if err != nil {
		return moment{}, err
	}
	if m, ok := parseMoment(text); ok {
		return m, nil
	}
	timeOfDay := field != r.dateField
	fractions := r.content.fractions == r.content.numbers
	if clock, ok := parseBareClock(text); ok && timeOfDay && (!fractions || r.content.numbers == 0) {
		return moment{hasClock: true, clock: clock}, nil
	}
	switch days, ok := parseSerial(text); {
	case ok && days < 1 && timeOfDay && fractions:
		return moment{hasClock: true, clock: time.Duration(days * float64(day)).Round(time.Second)}, nil
	case ok && days >= 1 && !timeOfDay:
		at := serialTime(days)
		return moment{
			hasDate: true, date: [3]int{at.Year(), int(at.Month()), at.Day()}, order: YearFirst,
			hasClock: true, clock: at.Sub(at.Truncate(day)),
		}, nil
	case text == "":
		return moment{}, r.Errorf(row, field, "the cell is empty; fill it in, or delete the row")
	}
	return moment{}, r.Errorf(row, field, "%.60q is not a date or time such as 2026-03-01 14:05", text)
}

// instants returns the first and last instant at which the clocks in zone showed reading, given in UTC.
func instants(reading time.Time, zone *time.Location) (first, last time.Time, err error) {
	if zone == time.UTC {
		return reading, reading, nil
	}
	var found []time.Time
	for _, side := range [...]time.Duration{-day, day} {
		_, offset := reading.Add(side).In(zone).Zone()
		instant := reading.Add(-time.Duration(offset) * time.Second)
		if _, actual := instant.In(zone).Zone(); actual == offset {
			found = append(found, instant)
		}
	}
	if len(found) == 0 {
		return first, last, fmt.Errorf("the clocks in %s skipped %s; mend the time, or give another --timezone", zone, reading.Format("2006-01-02 15:04"))
	}
	return found[0], found[len(found)-1], nil
}

// ParseTime reads one date and time whose spelling leaves no doubt, such as 2026-03-01 14:05.
// With no offset of its own, it is the first instant at which the clocks in zone showed it.
func ParseTime(text string, zone *time.Location) (time.Time, error) {
	m, ok := parseMoment(text)
	midnight, exists := m.midnight(DayFirst)
	if !ok || !m.hasDate || !exists || m.order == "" && !m.dotted {
		return time.Time{}, fmt.Errorf("%.60q is not a time such as 2026-03-01T10:00:00Z", text)
	}
	if m.hasOffset {
		return midnight.Add(m.clock - m.offset), nil
	}
	first, _, err := instants(midnight.Add(m.clock), zone)
	return first, err
}
