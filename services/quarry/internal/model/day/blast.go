package day

import (
	"math"

	"github.com/hirka-rail/hirka/services/quarry/internal/model/norms"
)

// Blast is a window in which some fronts and sections are closed. No consist moves or is handled there.
type Blast struct {
	// Span is by the day's clock, breaks included.
	Span
	// It falls on FirstDay, counted from 1 through the runs, and then once in EveryDays.
	FirstDay, EveryDays int
	Closes              []int
}

// daysUntil returns the days from one day to the blast's next, which may be the same.
func (b *Blast) daysUntil(day int) int {
	return ((b.FirstDay-day)%b.EveryDays + b.EveryDays) % b.EveryDays
}

// workingBlasts returns the blasts that close each resource, with their spans in working time.
// One that lies within a break closes nothing.
func (r *Railway) workingBlasts() [][]*Blast {
	byResource := make([][]*Blast, len(r.Resources))
	for _, b := range r.Blasts {
		b.Span = Span{workingMin(r.Shifts, b.FromMin), workingMin(r.Shifts, b.ToMin)}
		if b.ToMin-b.FromMin <= instant {
			continue
		}
		for _, resource := range b.Closes {
			byResource[resource] = append(byResource[resource], &b)
		}
	}
	return byResource
}

// workingMin returns the working time that has passed by a time on the day's clock.
func workingMin(s norms.Shifts, clockMin float64) float64 {
	shifts := math.Floor(clockMin / s.LengthMin())
	return shifts*s.ShiftWorkMin() + min(clockMin-shifts*s.LengthMin(), s.ShiftWorkMin())
}

// nextWindow returns the first window of a blast that ends after a moment, on the engine's clock.
func (e *engine) nextWindow(b *Blast, afterMin float64) Span {
	dayMin := e.Shifts.DayWorkMin()
	day := int(afterMin / dayMin)
	day += b.daysUntil(e.daysBefore + day)
	if float64(day)*dayMin+b.ToMin <= afterMin+instant {
		day += b.EveryDays
	}
	return Span{float64(day)*dayMin + b.FromMin, float64(day)*dayMin + b.ToMin}
}

// closure returns the first window that closes a resource between now and a later moment.
func (e *engine) closure(resource int, untilMin float64) (first Span, closes bool) {
	if resource == Open {
		return Span{}, false
	}
	for _, b := range e.blasts[resource] {
		if window := e.nextWindow(b, e.now); window.FromMin < untilMin-instant {
			first, closes, untilMin = window, true, window.FromMin
		}
	}
	return first, closes
}

// blastsAllow returns now if a leg may start, and otherwise the end of a window that is in its way.
// A consist is let into a front only if it can be handled and be out again before the window.
func (e *engine) blastsAllow(c *consist, leg *Leg, runMin float64) float64 {
	from := e.now
	if len(e.Blasts) == 0 {
		return from
	}
	needs := func(resource int, minutes float64) {
		if window, closes := e.closure(resource, e.now+minutes); closes {
			from = max(from, window.ToMin)
		}
	}
	needs(c.at, runMin)
	needMin := runMin
	if e.isFront(leg.To) {
		needMin += e.visitMin(leg.To)
		needs(leg.To, needMin)
	}
	for _, section := range leg.Sections {
		needs(section, needMin)
	}
	return from
}

// countCaught counts the windows that have opened on a hold since it was last booked.
func (e *engine) countCaught(h *hold) {
	for _, b := range e.blasts[h.resource] {
		if opens := e.nextWindow(b, h.since).FromMin; opens > h.since-instant && opens < e.now-instant {
			e.tally.caught[h.resource]++
		}
	}
}

// windows returns how many times a resource is closed in the first days.
func (o *orders) windows(resource, days int) (count int) {
	for _, b := range o.blasts[resource] {
		count += (days - b.FirstDay + b.EveryDays) / b.EveryDays
	}
	return count
}
