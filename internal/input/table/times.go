package table

import (
	"slices"
	"time"

	"github.com/hirka-rail/hirka/internal/model/reason"
)

// timetableDay is the day on which the times of a table with no dates are put: a Monday far from any change of the clocks.
var timetableDay = time.Date(2001, time.January, 1, 0, 0, 0, 0, time.UTC)

// Times returns the instant in each row, from the layout's Time and Date fields. A time with no offset of its own is
// a reading of the clocks in the zone that its heading names, or else in zone. A row with no time has that of the
// row above, if continues says so.
func (t *Table) Times(zone *time.Location, continues func(row int) bool) ([]time.Time, error) {
	times := make([]time.Time, t.Len())
	var faults Faults
	first := 0
	for _, b := range t.blocks {
		end := first
		for end < t.Len() && t.blocks[t.records[end].block] == b {
			end++
		}
		if end > first {
			r := newTimeReader(b, zone)
			r.records = t.records[first:end]
			r.times = times[first:end]
			faults.Add(r.read(func(i int) bool { return continues(first + i) }))
		}
		first = end
	}
	return times, faults.Err()
}

// timeReader reads the times of a block from top to bottom.
type timeReader struct {
	*block
	clockField, dateField int
	content               *content // of the clock field
	style                 clockStyle
	zone                  *time.Location
	page                  calendarPage
	order                 DateOrder

	records []record
	// times are readings of the clocks, as if in UTC, until the zone is applied to those that are not absolute.
	times    []time.Time
	absolute []bool
	// dated has the index of each record that has a date of its own, or is the first under one.
	dated []int

	dateText string // the last date that was read, which the next row is likely to repeat
	date     time.Time
}

func newTimeReader(b *block, zone *time.Location) *timeReader {
	r := &timeReader{block: b, zone: zone, clockField: b.layout.indexOfKind(Time), dateField: b.layout.indexOfKind(Date)}
	index := b.columns[r.clockField].terms[0]
	r.content = &b.contents[index]
	r.style = styleOf(r.content)
	r.page = pageOf(append(slices.Clone(b.titles), b.tab))
	if r.content.hasDates() {
		r.dateField = r.clockField
	}
	for _, text := range append([]string{b.headings[index].text}, b.titles...) {
		if named := zoneIn(text); named != nil {
			r.zone = named
			b.note(reason.TimesZone.With(named.String(), text))
			break
		}
	}
	return r
}

func (r *timeReader) read(continues func(i int) bool) error {
	var err error
	if r.order, err = r.findDateOrder(); err != nil {
		return err
	}
	if err := r.readRows(continues); err != nil {
		return err
	}
	switch {
	case !r.has(r.dateField):
		err = r.asTimetable()
	case r.dateField != r.clockField:
		err = r.passMidnights()
		r.followPlan()
	}
	if err != nil {
		return err
	}
	return r.applyZone()
}

// dateIn returns the date that a row gives for itself and those below it, or "".
func (r *timeReader) dateIn(row int) string {
	if !r.has(r.dateField) {
		return ""
	}
	c := &r.columns[r.dateField]
	if len(c.terms) == 0 || !r.roles[row].isRecord() && r.roles[row] != absent || r.whole().isLone(row) && r.roles[row] != Data {
		if text := c.captionAt(row); row == 0 || text != c.captionAt(row-1) {
			return text
		}
		return ""
	}
	if own := r.cell(row, r.dateField); !isDash(own.text) && (own.look&borrowed == 0 || r.dateField == r.clockField) {
		return own.text
	}
	return ""
}

func (r *timeReader) readRows(continues func(i int) bool) error {
	var faults Faults
	var undated []int
	r.absolute = make([]bool, len(r.times))
	date, dateRow, isNew := "", 0, false
	i := 0
	for row, role := range r.roles {
		if text := r.dateIn(row); text != "" {
			date = text
			dateRow = row
			isNew = true
		}
		if role != Data {
			continue
		}
		if i > 0 && r.blank(row, r.clockField) && continues(i) {
			r.times[i] = r.times[i-1]
			r.absolute[i] = r.absolute[i-1]
			i++
			continue
		}
		if isNew && r.dateField != r.clockField {
			r.dated = append(r.dated, i)
		} else if !isNew && r.has(r.dateField) && len(r.columns[r.dateField].terms) > 0 {
			undated = append(undated, r.rows[row].number)
		}
		faults.Add(r.readRow(i, row, date, dateRow))
		isNew = false
		i++
	}
	if len(undated) > 0 {
		r.note(reason.TimesDateAbove.With(Rows(undated)))
	}
	if r.has(r.dateField) && dateRow < r.body && len(r.columns[r.dateField].terms) == 0 {
		r.note(reason.TimesDateOfTitle.With(date))
	}
	return faults.Err()
}

// readRow sets the time of a record, in a row that has a date of its own or stands under one.
func (r *timeReader) readRow(i, row int, date string, dateRow int) error {
	m, err := r.clock(row, r.clockField)
	if err != nil {
		return err
	}
	midnight := timetableDay
	switch {
	case !m.hasClock && r.dateField != r.clockField:
		return r.fault(row, r.clockField, reason.CellNotClock.With(r.cell(row, r.clockField).text))
	case m.hasDate: // a spreadsheet leaves the time off a date at midnight
		var ok bool
		if midnight, ok = m.midnight(r.order); !ok {
			return r.fault(row, r.clockField, reason.CellNotDate.With(r.cell(row, r.clockField).text))
		}
	case r.dateField == r.clockField, date == "" && r.has(r.dateField):
		return r.fault(row, r.clockField, reason.CellNoDate.With(r.cell(row, r.clockField).text))
	case date != "":
		if midnight, err = r.midnight(dateRow, date); err != nil {
			return err
		}
	}
	r.times[i] = midnight.Add(m.clock - m.offset)
	r.absolute[i] = m.hasOffset
	return nil
}

// midnight returns the start of the day that a cell or a caption gives.
func (r *timeReader) midnight(row int, text string) (time.Time, error) {
	if text == r.dateText {
		return r.date, nil
	}
	if _, err := r.checked(row, r.dateField, text); err != nil {
		return time.Time{}, err
	}
	m, ok := r.parseDate(text)
	date, exists := m.midnight(r.order)
	if !ok || !m.hasDate || !exists {
		return time.Time{}, r.fault(row, r.dateField, reason.CellNotDate.With(text))
	}
	r.dateText = text
	r.date = date
	return date, nil
}

// parseDate reads a date that is spelled out, is a spreadsheet's count of days, or leaves its year to the titles.
func (r *timeReader) parseDate(text string) (moment, bool) {
	if m, ok := parseMoment(text); ok {
		return m, true
	}
	if days, ok := parseSerial(text); ok && days >= 1 {
		at := serialTime(days)
		m := moment{hasDate: true, date: [3]int{at.Year(), int(at.Month()), at.Day()}, order: YearFirst}
		m.hasClock = true
		m.clock = at.Sub(at.Truncate(day))
		return m, true
	}
	if r.dateField == r.clockField {
		return moment{}, false
	}
	return r.page.complete(text)
}
