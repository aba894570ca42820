package dwell

import (
	"slices"

	"github.com/hirka-rail/hirka/internal/model/regime"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/week"
)

// maxCandidates is how many of the ready trains are weighed. It bounds the work in a long queue.
const maxCandidates = 16

// mostUrgent returns the place of the train that would lose the most car-minutes by being humped last of these
// instead of first, all at one regime. Ties go to the first.
func (e *engine) mostUrgent(ready []entry[inbound], r *regime.Regime) (place int) {
	last := e.now - r.TrimMin
	for i := range ready {
		last += e.humpMin(r, ready[i].train.consist.cars) + r.TrimMin
	}
	most := 0.0
	for i := range ready {
		c := ready[i].train.consist
		first := e.now + e.humpMin(r, c.cars)
		loss := 0.0
		for _, cut := range c.cuts {
			loss += e.lossByCutOff(cut, first, last) + e.lossByFilling(cut, first, last)
		}
		if loss > most {
			place, most = i, loss
		}
	}
	return place
}

// lossByCutOff is what a cut's own cars lose if they reach the bowl at late instead of early, and miss a cut-off.
func (e *engine) lossByCutOff(c cut, early, late float64) float64 {
	times := e.cutOffs.ofBlock[c.block]
	if len(times) == 0 {
		return 0
	}
	return float64(c.cars()) * (firstFrom(times, late) - firstFrom(times, early))
}

// lossByFilling is what a whole train loses if it waits for this cut to be full.
func (e *engine) lossByFilling(c cut, early, late float64) float64 {
	index := e.blocks[c.block].whenFull
	if index < 0 {
		return 0
	}
	service := &e.Services[index]
	cars, lengthCm := e.gathered(service)
	if !service.full(cars+c.cars(), lengthCm+c.lengthCm()) {
		return 0
	}
	return float64(min(cars+c.cars(), orUnlimited(service.MaxCars))) * (late - early)
}

// firstFrom returns the first moment from t on of some that recur each week.
func firstFrom(weekly []float64, t float64) float64 {
	monday := week.Start(t)
	i, _ := slices.BinarySearch(weekly, t-monday)
	if i == len(weekly) {
		return monday + week.Length + weekly[0]
	}
	return monday + weekly[i]
}
