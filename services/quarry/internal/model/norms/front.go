// Package norms holds the closed formulas of Kozachenko, Berezovyi, Malashkin and Khylkevych for
// the capacity of a front and the size of a fleet, for any number of shifts.
package norms

import (
	"math"

	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/whole"
)

// DayMin is the minutes in a day.
const DayMin = 1440

// Shifts divides the day into equal shifts, each of which ends in a break shorter than itself.
type Shifts struct {
	Count    int
	BreakMin float64
}

// LengthMin returns the length of a shift, with its break.
func (s Shifts) LengthMin() float64 { return DayMin / float64(s.Count) }

// ShiftWorkMin returns the working time of one shift.
func (s Shifts) ShiftWorkMin() float64 { return s.LengthMin() - s.BreakMin }

// DayWorkMin returns the working time of a day.
func (s Shifts) DayWorkMin() float64 { return float64(s.Count) * s.ShiftWorkMin() }

// Volume is a front's work in a year.
type Volume struct {
	Tonnes, Unevenness, Reliability, IdleDays float64
}

// tonnesPerTrip returns the tonnes a year that one trip a day provides for.
func (v Volume) tonnesPerTrip(payloadT float64) float64 {
	return v.Reliability * (365 - v.IdleDays) * payloadT / v.Unevenness
}

// Trips returns the consists that the volume needs in a day:
//
//	⌈unevenness·tonnes / (reliability·(365 − idle days)·payload)⌉
func (v Volume) Trips(payloadT float64) int { return whole.Ceil(v.Tonnes / v.tonnesPerTrip(payloadT)) }

// Front is a place of loading or unloading. Its handling takes some time, and it has a channel or more.
type Front struct {
	Name                               string
	HandlingMin, ExchangeMin, ExtraMin float64
	Channels                           int
	// Cleared says that consists must leave for the crew change, to a point CrewExchangeMin there and back.
	Cleared         bool
	CrewExchangeMin float64
}

// CycleMin returns how long one consist holds a channel.
func (f Front) CycleMin() float64 { return f.HandlingMin + f.ExchangeMin + f.ExtraMin }

// ClearingMin returns what a front loses in each shift because its crew point lies beyond its passing place.
func (f Front) ClearingMin() float64 {
	if !f.Cleared {
		return 0
	}
	return max(0, f.CrewExchangeMin-f.ExchangeMin)
}

// Capacity returns the consists that the front can serve in a day. Where one may stay over the
// break, a channel serves ⌊working day/cycle⌋. At a cleared front it serves, in each shift, one
// cycle from the crew point and as many from the passing place as fit after that:
//
//	⌊(working shift − handling − exchange from the crew point − extra)/cycle⌋ + 1
func (f Front) Capacity(s Shifts) int {
	if f.Cleared {
		return f.Channels * s.Count * whole.Floor((s.ShiftWorkMin()-f.ClearingMin())/f.CycleMin())
	}
	return f.Channels * whole.Floor(s.DayWorkMin()/f.CycleMin())
}

// CheckShift refuses a front that cannot finish one cycle, with the reason SHIFT_TOO_SHORT.
func (f Front) CheckShift(s Shifts) error {
	switch first := f.CycleMin() + f.ClearingMin(); {
	case f.Capacity(s) > 0:
		return nil
	case f.Cleared:
		return reason.ShiftTooShortShift.Refuse(f.Name, first, s.ShiftWorkMin(), first-s.ShiftWorkMin())
	default:
		return reason.ShiftTooShortDay.Refuse(f.Name, first, s.DayWorkMin(), first-s.DayWorkMin())
	}
}

// Check refuses a front that cannot serve its volume, with the reason SHIFT_TOO_SHORT or FRONT_OVERLOADED.
func (f Front) Check(s Shifts, v Volume, payloadT float64) error {
	need, capacity := v.Trips(payloadT), f.Capacity(s)
	if need <= capacity {
		return nil
	}
	if err := f.CheckShift(s); err != nil {
		return err
	}
	channels := divideUp(need, capacity/f.Channels)
	maxT := math.Floor(float64(capacity) * v.tonnesPerTrip(payloadT))
	if longest := math.Floor(10*f.longestCycleMin(s, need)) / 10; longest > 0 {
		return reason.FrontOverloadedCycle.Refuse(f.Name, need, capacity, f.CycleMin(), longest, channels, maxT)
	}
	return reason.FrontOverloadedVolume.Refuse(f.Name, need, capacity, channels, maxT)
}

// longestCycleMin returns the longest cycle at which the front serves a number of consists a day.
func (f Front) longestCycleMin(s Shifts, trips int) float64 {
	if f.Cleared {
		return (s.ShiftWorkMin() - f.ClearingMin()) / float64(divideUp(trips, f.Channels*s.Count))
	}
	return s.DayWorkMin() / float64(divideUp(trips, f.Channels))
}

func divideUp(a, b int) int { return (a + b - 1) / b }
