package schedule

import (
	"cmp"
	"slices"
	"time"

	"github.com/hirka-rail/hirka/services/optimizer/internal/model/station"
)

const (
	minutesPerDay = 24 * 60
	noon          = minutesPerDay / 2
	// marginDays is how far the calendar reaches beyond the timetable. Whatever recurs each week has come by then.
	marginDays = 9
)

// calendar counts whole minutes from a local midnight before the timetable begins.
type calendar struct {
	origin time.Time
	days   int
	length int
	// first and last are the times of the first and the last train.
	first, last int
}

func newCalendar(s *station.Station) calendar {
	trains := slices.Concat(s.Arrivals, s.Departures)
	byTime := func(a, b station.Train) int { return a.Time.Compare(b.Time) }
	first := slices.MinFunc(trains, byTime).Time.In(s.Zone)
	last := slices.MaxFunc(trains, byTime).Time

	var c calendar
	c.origin = time.Date(first.Year(), first.Month(), first.Day()-marginDays, 0, 0, 0, 0, s.Zone)
	c.first = c.floor(first)
	c.last = c.ceil(last)
	c.days = c.last/minutesPerDay + 1 + marginDays
	c.length = c.days * minutesPerDay
	return c
}

func (c calendar) time(minute int) time.Time {
	return c.origin.Add(time.Duration(minute) * time.Minute)
}

func (c calendar) floor(t time.Time) int {
	return int(t.Truncate(time.Minute).Sub(c.origin) / time.Minute)
}

func (c calendar) ceil(t time.Time) int { return c.floor(t.Add(time.Minute - 1)) }

// text writes a minute as the station's clocks show it.
func (c calendar) text(minute int) string { return c.time(minute).Format("2006-01-02 15:04") }

// span is the minutes from one up to, and not including, another.
type span struct{ from, to int }

// on returns the span of a weekly period that starts on a day of the calendar, if one does.
func (c calendar) on(day int, w station.Weekly) (span, bool) {
	year, month, first := c.time(noon).Date()
	at := func(minute int) time.Time {
		return time.Date(year, month, first+day, 0, minute, 0, 0, c.origin.Location())
	}
	found := span{c.floor(at(w.StartMin)), c.floor(at(w.StartMin + w.DurationMin))}
	return found, w.Days[at(noon).Weekday()] && found.from < found.to
}

// spans returns every occurrence of some weekly periods.
func (c calendar) spans(periods []station.Weekly) []span {
	var all []span
	for day := -7; day < c.days; day++ {
		for _, w := range periods {
			if found, ok := c.on(day, w); ok {
				all = append(all, found)
			}
		}
	}
	return all
}

// shift is a turn of duty that some people of a roster may work.
type shift struct {
	span
	roster int
	// pool numbers the roster's day, whose people the shift draws on.
	pool int
	// parks has a bit for each park that the roster knows.
	parks uint
}

func (s shift) knows(park int) bool { return s.parks>>park&1 != 0 }

// shifts returns every shift in the order of their starts, and the people in each pool.
func (c calendar) shifts(rosters []station.Roster) (all []shift, people []int) {
	for i, roster := range rosters {
		var parks uint
		for _, park := range roster.Parks {
			parks |= 1 << park
		}
		for day := range c.days {
			for _, w := range roster.Shifts {
				found, ok := c.on(day, w)
				// Where the clocks skip midnight, a start that they skip can fall on the day before.
				sameDay := c.time(found.from).Day() == c.time(day*minutesPerDay+noon).Day()
				if ok && sameDay && roster.PeoplePerDay > 0 && found.to <= c.length {
					all = append(all, shift{span: found, roster: i, pool: len(people), parks: parks})
				}
			}
			people = append(people, roster.PeoplePerDay)
		}
	}
	slices.SortStableFunc(all, func(a, b shift) int { return cmp.Compare(a.from, b.from) })
	return all, people
}

// obstacle is why a step cannot start at some minute.
type obstacle uint8

// The obstacles. Where several apply, the last is named.
const (
	noObstacle obstacle = iota
	offSlot
	nobodyOnDuty
	machineClosed
	parkClosed
)

// step is a step of the station, with the minutes at which it may start.
type step struct {
	station.Step
	obstacles []obstacle
	// next and previous give the nearest start at or after a minute, and at or before it.
	next, previous []int32
}

// atOrAfter returns the first start from a minute on. If there is none, it is past the calendar's end.
func (s *step) atOrAfter(minute int) int {
	if minute >= len(s.next) {
		return minute
	}
	return int(s.next[max(minute, 0)])
}

// atOrBefore returns the last start up to a minute. If there is none, it is negative.
func (s *step) atOrBefore(minute int) int {
	if minute < 0 {
		return minute
	}
	return int(s.previous[min(minute, len(s.previous)-1)])
}

func (p *problem) newStep(given station.Step) *step {
	s := &step{Step: given, obstacles: make([]obstacle, p.length)}
	if given.Machine != station.None {
		s.keepToSlots(p.calendar, p.station.Machines[given.Machine].SlotMin)
	}
	if p.staffed() {
		s.keepToShifts(p.shifts)
	}
	if given.Machine != station.None {
		s.keepOutOf(p.spans(p.station.Machines[given.Machine].Closures), machineClosed)
	}
	s.keepOutOf(p.spans(p.station.Parks[given.Park].Closures), parkClosed)
	s.index()
	return s
}

func (s *step) keepToSlots(c calendar, slotMin int) {
	for minute := range s.obstacles {
		if hour, past, _ := c.time(minute).Clock(); (60*hour+past)%slotMin != 0 {
			s.obstacles[minute] = offSlot
		}
	}
}

func (s *step) keepToShifts(shifts []shift) {
	reach := 0 // the latest end of the shifts that have begun
	for minute := range s.obstacles {
		for ; len(shifts) > 0 && shifts[0].from <= minute; shifts = shifts[1:] {
			if shifts[0].knows(s.Park) {
				reach = max(reach, shifts[0].to)
			}
		}
		if minute+s.DurationMin > reach {
			s.obstacles[minute] = nobodyOnDuty
		}
	}
}

func (s *step) keepOutOf(closures []span, why obstacle) {
	slices.SortFunc(closures, func(a, b span) int { return cmp.Compare(a.from, b.from) })
	minute := 0
	for _, closed := range closures {
		for minute = max(minute, closed.from-s.DurationMin+1); minute < min(closed.to, len(s.obstacles)); minute++ {
			s.obstacles[minute] = why
		}
	}
}

func (s *step) index() {
	length := len(s.obstacles)
	isStart := func(minute int) bool { return s.obstacles[minute] == noObstacle && minute+s.DurationMin <= length }
	s.next = make([]int32, length)
	s.previous = make([]int32, length)
	found := -1
	for minute := range length {
		if isStart(minute) {
			found = minute
		}
		s.previous[minute] = int32(found)
	}
	found = length
	for minute := length - 1; minute >= 0; minute-- {
		if isStart(minute) {
			found = minute
		}
		s.next[minute] = int32(found)
	}
}
