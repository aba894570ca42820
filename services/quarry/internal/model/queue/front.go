// Package queue finds how long consists wait for a front.
package queue

import (
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/whole"
)

const dayMin = 1440

// Front is a front that several routes share. Consists arrive at independent gamma intervals, and
// take the first free channel for a constant time.
type Front struct {
	// Name is used in refusals. It may be empty.
	Name       string
	ServiceMin float64
	Channels   int
	// Variation is the standard deviation of the interval over its mean.
	Variation float64
}

// IntervalMin returns the mean interval between arrivals.
func IntervalMin(trainsPerDay float64) float64 { return dayMin / trainsPerDay }

// Load returns the share of the day for which a channel is held.
func (f Front) Load(trainsPerDay float64) float64 {
	return trainsPerDay * f.ServiceMin / (dayMin * float64(f.Channels))
}

// MaxTrains returns the most whole trains a day that leave the load under 1.
func (f Front) MaxTrains() int { return max(whole.Ceil(1/f.Load(1))-1, 0) }

// Check refuses a load of 1 or more, under which the queue grows without end.
func (f Front) Check(trainsPerDay float64) error {
	load := f.Load(trainsPerDay)
	if whole.Floor(load) == 0 {
		return nil
	}
	name := reason.FrontUnnamed.With()
	if f.Name != "" {
		name = reason.FrontNamed.With(f.Name)
	}
	channels := float64(f.Channels)
	return reason.FrontOverloadedQueue.Refuse(
		name,
		trainsPerDay,
		f.ServiceMin,
		100*load,
		f.MaxTrains(),
		channels*IntervalMin(trainsPerDay),
		whole.Floor(load*channels)+1,
	)
}

// WaitMin returns the exact mean wait, for a load that passes [Front.Check].
//
// With constant service, consists take the c channels in turn, so each channel is a single queue
// that sees every c-th arrival: its intervals are gamma with c times the shape.
func (f Front) WaitMin(trainsPerDay float64) float64 {
	const regular = 1e-9 // a variation under this leaves no wait that a float could show
	if f.Variation < regular || trainsPerDay == 0 {
		return 0
	}
	squared := f.Variation * f.Variation
	return squared * IntervalMin(trainsPerDay) * spitzer(float64(f.Channels)/squared, f.Load(trainsPerDay))
}

// PaperWaitMin returns Kingman's approximation, for a load that passes [Front.Check]:
//
//	W = t²·σ² / (2·(a − t)·a²)
//
// with service t, and intervals of mean a and deviation σ. It is exact for Poisson arrivals at one
// channel. The paper gives no formula for c channels; here a and σ² are then those of every c-th arrival.
func (f Front) PaperWaitMin(trainsPerDay float64) float64 {
	load := f.Load(trainsPerDay)
	return f.ServiceMin * load * f.Variation * f.Variation / (2 * float64(f.Channels) * (1 - load))
}

// Length returns the mean number of consists waiting, by Little's law.
func Length(trainsPerDay, waitMin float64) float64 { return waitMin / IntervalMin(trainsPerDay) }
