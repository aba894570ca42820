package norms

import (
	"math"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/whole"
)

// RoofInspectionDays is how often an electric consist has its roof inspected in place of its maintenance.
const RoofInspectionDays = 10

// Upkeep is the time that a consist spends out of work.
type Upkeep struct {
	Diesel                    bool
	MaintenanceMin            float64
	RoofInspectionMin         float64 // electric only
	FuellingMin, ServicingMin float64 // diesel only
}

// OnDay returns a consist's upkeep on one of its days, counted from 0.
func (u Upkeep) OnDay(day int) float64 {
	switch {
	case u.Diesel:
		return u.MaintenanceMin + u.FuellingMin + u.ServicingMin
	case day%RoofInspectionDays == RoofInspectionDays-1:
		return u.RoofInspectionMin
	}
	return u.MaintenanceMin
}

// MeanMin returns the upkeep of a mean day: 0.9·maintenance + 0.1·roof inspection for an electric
// consist, and maintenance + fuelling + servicing for a diesel one.
func (u Upkeep) MeanMin() float64 {
	sum := 0.0
	for day := range RoofInspectionDays {
		sum += u.OnDay(day)
	}
	return sum / RoofInspectionDays
}

// AvailableMin returns a consist's day less its breaks and upkeep. If that is under a minute, the
// refusal has the reason NO_WORKING_TIME.
func (u Upkeep) AvailableMin(s Shifts) (float64, error) {
	available := s.DayWorkMin() - u.MeanMin()
	if available < 1 {
		return 0, reason.NoWorkingTime.Refuse(u.MeanMin(), s.DayWorkMin())
	}
	return available, nil
}

// Cycle is a consist's round from one loading to the next.
type Cycle struct {
	LoadedTripMin, EmptyTripMin      float64
	LoadingMin, UnloadingMin         float64
	ExtraMin                         float64 // at both fronts
	LoadingWaitMin, UnloadingWaitMin float64
}

// WaitMin returns the waiting at both fronts.
func (c Cycle) WaitMin() float64 { return c.LoadingWaitMin + c.UnloadingWaitMin }

// Min returns the whole cycle.
func (c Cycle) Min() float64 {
	return c.LoadedTripMin + c.EmptyTripMin + c.LoadingMin + c.UnloadingMin + c.ExtraMin + c.WaitMin()
}

// Fleet is a day's work, and the time that one consist has for it, which is above 0.
type Fleet struct {
	WorkMin, AvailableMin float64
}

// Add puts a number of cycles a day into the work.
func (f *Fleet) Add(trips int, c Cycle) { f.WorkMin += float64(trips) * c.Min() }

// Exact returns the consists that the work takes, before rounding.
func (f Fleet) Exact() float64 { return f.WorkMin / f.AvailableMin }

// Consists returns the whole consists that the work takes.
func (f Fleet) Consists() int { return whole.Ceil(f.Exact()) }

// Fleets is the fleets of one or more kinds of consist, which cannot do each other's work.
type Fleets []Fleet

// WorkMin returns the work of them all.
func (fleets Fleets) WorkMin() (sum float64) {
	for _, f := range fleets {
		sum += f.WorkMin
	}
	return sum
}

// Exact returns their consists before rounding.
func (fleets Fleets) Exact() (sum float64) {
	for _, f := range fleets {
		sum += f.Exact()
	}
	return sum
}

// Consists returns their whole consists.
func (fleets Fleets) Consists() (sum int) {
	for _, f := range fleets {
		sum += f.Consists()
	}
	return sum
}

// AvailableMin returns the time of their mean consist.
func (fleets Fleets) AvailableMin() float64 {
	if len(fleets) == 1 {
		return fleets[0].AvailableMin
	}
	return fleets.WorkMin() / fleets.Exact()
}

// Check refuses a fleet too large to count, which only a slip in the inputs gives.
func (fleets Fleets) Check() error {
	if fleets.Exact() >= float64(math.MaxInt32-len(fleets)) {
		return fault.Invalid("", "the work would take %.3g consists; check the units of the times and volumes", fleets.Exact())
	}
	return nil
}
