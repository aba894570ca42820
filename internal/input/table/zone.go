package table

import (
	"time"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
)

// applyZone turns readings of the clocks into instants, from the oldest row to the newest. Of a time that
// the clocks showed twice it takes the first, unless the row before is later.
func (r *timeReader) applyZone() error {
	if r.zone == time.UTC {
		return nil
	}
	var faults Faults
	var repeated []int
	var previous time.Time
	newestFirst := direction(r.times) < 0
	for n := range r.times {
		i := n
		if newestFirst {
			i = len(r.times) - 1 - n
		}
		if !r.absolute[i] {
			first, last, ok := instants(r.times[i], r.zone)
			if !ok {
				faults.Add(r.fault(int(r.records[i].row), r.clockField, skipped(r.times[i], r.zone)))
				continue
			}
			r.times[i] = first
			if !first.Equal(last) {
				repeated = append(repeated, r.rowNumber(i))
			}
			if first.Before(previous) && !last.Before(previous) {
				r.times[i] = last
			}
		}
		previous = r.times[i]
	}
	if len(repeated) > 0 {
		r.note(reason.TimesShownTwice.With(r.zone.String(), Rows(repeated)))
	}
	return faults.Err()
}

func skipped(reading time.Time, zone *time.Location) fault.Notice {
	return reason.CellTimeSkipped.With(zone.String(), reading.Format("2006-01-02 15:04"))
}

// instants returns the first and last instant at which the clocks in zone showed reading, given in UTC, if they did.
func instants(reading time.Time, zone *time.Location) (first, last time.Time, ok bool) {
	for _, side := range [...]time.Duration{-day, day} {
		_, offset := reading.Add(side).In(zone).Zone()
		instant := reading.Add(-time.Duration(offset) * time.Second)
		if _, actual := instant.In(zone).Zone(); actual != offset {
			continue
		}
		if !ok {
			first = instant
		}
		last = instant
		ok = true
	}
	return first, last, ok
}

// ParseTime reads one date and time whose spelling leaves no doubt, such as 2026-03-01 14:05.
// With no offset of its own, it is the first instant at which the clocks in zone showed it.
func ParseTime(text string, zone *time.Location) (time.Time, error) {
	m, ok := parseMoment(text)
	midnight, exists := m.midnight(DayFirst)
	if !ok || !m.hasDate || !exists || m.order == "" && !m.dotted {
		return time.Time{}, fault.Worded("", reason.ValueNotTime.With(text))
	}
	reading := midnight.Add(m.clock)
	if m.hasOffset {
		return reading.Add(-m.offset), nil
	}
	first, _, ok := instants(reading, zone)
	if !ok {
		return time.Time{}, fault.Worded("", skipped(reading, zone))
	}
	return first, nil
}
