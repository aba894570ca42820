// Package shift prices the trains that a yard has humped, against what one fixed regime would have cost.
package shift

import (
	"cmp"
	"slices"

	"github.com/hirka-rail/hirka/internal/model/regime"
)

// Train is one that was humped.
type Train struct {
	// ReadyMin is when it was ready, from any origin.
	ReadyMin float64
	// Cars is its length, or 0 if that is not known.
	Cars   int
	Regime regime.Regime
}

// Yard has the figures that turn time into cost.
type Yard struct {
	UsualCars, CarHourCost float64
}

// Saving returns how much less the trains cost in their own regimes than in the baseline:
//
//	cost = Σ regime's cost + cars · CarHourCost · hours from ready to the end of humping
//
// Both sides go through the same model, a hump that takes trains as they become ready. Pauses that no
// regime caused are thus on neither side, and the trains that came after these are not counted.
func (y Yard) Saving(trains []Train, baseline regime.Regime) float64 {
	trains = slices.Clone(trains)
	slices.SortStableFunc(trains, func(a, b Train) int { return cmp.Compare(a.ReadyMin, b.ReadyMin) })
	actual := y.cost(trains)
	for i := range trains {
		trains[i].Regime = baseline
	}
	return y.cost(trains) - actual
}

func (y Yard) cost(trains []Train) float64 {
	var total, freeMin float64
	for i, t := range trains {
		cars := cmp.Or(float64(t.Cars), y.UsualCars)
		r := t.Regime.For(cars / y.UsualCars)
		startMin := t.ReadyMin
		if i > 0 {
			startMin = max(startMin, freeMin)
		}
		freeMin = startMin + r.BusyMin()
		total += r.Cost + cars*y.CarHourCost*(startMin+r.HumpMin-t.ReadyMin)/60
	}
	return total
}
