package tms

import (
	"cmp"
	"regexp"
	"strconv"
	"time"
)

const day = 24 * time.Hour

// slack is how far the clocks of two systems may differ.
const slack = 5 * time.Minute

// wall is a date and a time of day in no zone, held as if it were UTC.
type wall struct{ time.Time }

// newWall returns a time on the calendar, and whether there is one. 24:00:00 is the end of its day.
func newWall(year, month, dayOfMonth, hour, minute, second, nano int) (wall, bool) {
	date := time.Date(year, time.Month(month), dayOfMonth, 0, 0, 0, 0, time.UTC)
	clock := time.Duration(hour)*time.Hour + time.Duration(minute)*time.Minute + time.Duration(second)*time.Second + time.Duration(nano)
	return wall{date.Add(clock)}, int(date.Month()) == month && date.Day() == dayOfMonth && minute < 60 && second < 60 && clock <= day
}

// in returns the first and the last moment at which a zone's clocks show w. They differ in the repeated autumn hour.
// A time in the hour that spring skips is read by the clock that was not yet put forward.
func (w wall) in(zone *time.Location) (first, last time.Time) {
	by := func(sample time.Time) (moment time.Time, shown bool) {
		_, offset := sample.In(zone).Zone()
		moment = w.Add(-time.Duration(offset) * time.Second).In(zone)
		_, then := moment.Zone()
		return moment, then == offset
	}
	first, firstShown := by(w.Add(-day))
	last, lastShown := by(w.Add(day))
	switch {
	case !lastShown:
		return first, first
	case !firstShown:
		return last, last
	}
	return first, last
}

// A chooser picks one of two moments at which the clocks showed the same.
type chooser func(first, last time.Time) time.Time

// happenedBy picks the last moment that is not after a report of it.
func happenedBy(report time.Time) chooser {
	return func(first, last time.Time) time.Time {
		if last.After(report.Add(slack)) {
			return first
		}
		return last
	}
}

// expectedAfter picks the first moment that is not before a forecast of it.
func expectedAfter(report time.Time) chooser {
	return func(first, last time.Time) time.Time {
		if first.Before(report.Add(-slack)) {
			return last
		}
		return first
	}
}

// dateTime is xs:dateTime, and what senders make of it: a space for the T, no seconds, +1:00, +0100.
var dateTime = regexp.MustCompile(`^(\d{4})-(\d\d?)-(\d\d?)[Tt ](\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(?:([Zz])|([+-])(\d\d?):?(\d\d)?)?$`)

// parseDateTime reads a time, in zone if it has no offset.
func parseDateTime(text string, zone *time.Location, choose chooser) (time.Time, bool) {
	part := dateTime.FindStringSubmatch(text)
	if part == nil {
		return time.Time{}, false
	}
	n := func(i int) int { return digitsValue(part[i]) }
	w, ok := newWall(n(1), n(2), n(3), n(4), n(5), n(6), digitsValue((part[7] + "000000000")[:9]))
	ok = ok && n(1) > 1970 && n(1) < 9000 && n(10) <= 14 && n(11) < 60
	if cmp.Or(part[8], part[9]) == "" {
		return choose(w.in(zone)), ok
	}
	offset := n(10)*3600 + n(11)*60
	if part[9] == "-" {
		offset = -offset
	}
	return w.Add(-time.Duration(offset) * time.Second).In(time.FixedZone("", offset)), ok
}

// digitsValue returns the value of a few digits, or 0.
func digitsValue(digits string) int {
	n, _ := strconv.Atoi(digits) // 0 stands for none
	return n
}

// inNearestYear returns the moment nearest to now at which a zone's calendar and clocks showed a time.
func inNearestYear(month, dayOfMonth, hour, minute int, zone *time.Location, now time.Time) (nearest time.Time, ok bool) {
	const leapCycle = 4
	for year := now.Year() - leapCycle; year <= now.Year()+1; year++ {
		if w, exists := newWall(year, month, dayOfMonth, hour, minute, 0, 0); exists {
			if moment := happenedBy(now)(w.in(zone)); !ok || moment.Sub(now).Abs() < nearest.Sub(now).Abs() {
				nearest, ok = moment, true
			}
		}
	}
	return nearest, ok
}
