package design

import (
	"fmt"
	"math"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/internal/model/reason"
)

// regression is the paper's table 1: a train of so many cars has min(a·D^b, c) cuts.
var regression = [...]regressionRow{
	{5, 2.9284, 0.2965, 4.9},
	{10, 3.5451, 0.3535, 8.7},
	{15, 4.6327, 0.2926, 9.8},
	{20, 5.4823, 0.2769, 13.8},
	{25, 6.5559, 0.2449, 15.9},
	{30, 7.4513, 0.2337, 17.9},
	{35, 8.3986, 0.2212, 21.3},
	{40, 9.3274, 0.2106, 24.3},
	{45, 10.3895, 0.1966, 25.9},
	{50, 11.4706, 0.1847, 27.0},
	{55, 12.4917, 0.1768, 28.1},
	{60, 13.4183, 0.1733, 29.5},
}

type regressionRow struct{ cars, a, b, c float64 }

func (r regressionRow) cuts(destinations float64) float64 {
	return min(r.a*math.Pow(destinations, r.b), r.c)
}

// regressCuts interpolates between the table's rows. Below the first it heads for one cut in a
// train of one car; above the last it keeps that row's mean length of a cut.
func regressCuts(cars, destinations float64) (cuts float64, inTable bool) {
	lowCars, lowCuts := 1.0, 1.0
	for _, row := range regression {
		highCuts := row.cuts(destinations)
		if cars <= row.cars {
			return lowCuts + (highCuts-lowCuts)*(cars-lowCars)/(row.cars-lowCars), cars >= regression[0].cars
		}
		lowCars, lowCuts = row.cars, highCuts
	}
	return lowCuts * cars / lowCars, false
}

// effectiveDestinations returns 1/Σ share²: the count for equal flows, and less for unequal ones.
func effectiveDestinations[N int | float64](flows []N) float64 {
	total, squares := float64(sum(flows)), 0.0
	for _, flow := range flows {
		squares += float64(flow) * float64(flow)
	}
	return total * total / squares
}

// findMeanCuts is stage 3.
func (d *Day) findMeanCuts(spec Spec) error {
	trains := float64(len(d.Lengths))
	meanCars := float64(sum(d.Lengths)) / trains
	switch {
	case spec.Cuts != nil:
		d.MeanCuts = float64(sum(spec.Cuts)) / trains
		return checkCuts(spec.Cuts, d.Lengths)
	case spec.MeanCuts > 0:
		d.MeanCuts = spec.MeanCuts
		return nil
	case spec.MeanCutCars > 0:
		d.MeanCuts = max(meanCars/spec.MeanCutCars, 1)
		return nil
	case spec.EffectiveDestinations > 0:
		d.EffectiveDestinations = spec.EffectiveDestinations
	case spec.Cars != nil:
		d.EffectiveDestinations = effectiveDestinations(spec.Cars)
	default:
		d.EffectiveDestinations = effectiveDestinations(spec.monthly())
	}
	var inTable bool
	d.MeanCuts, inTable = regressCuts(meanCars, d.EffectiveDestinations)
	if !inTable {
		d.warn(reason.OutsideCutsTable.With(meanCars))
	}
	return nil
}

func checkCuts(cuts, lengths []int) error {
	if len(cuts) != len(lengths) {
		return fault.Invalid("train_cuts", "has %d values, but there are %d trains", len(cuts), len(lengths))
	}
	for i, c := range cuts {
		if c > lengths[i] {
			return fault.Invalid(fmt.Sprintf("train_cuts[%d]", i), "a train of %d cars cannot have %d cuts", lengths[i], c)
		}
	}
	return nil
}

// shareCuts is stage 4: whole numbers from q to q + Δg, and at most the train's cars, whose mean is
// nearest the mean cuts. Every total between the least and the greatest can be had, so the optimum
// of the paper's two integer programmes is the nearest whole total in that range.
func (d *Day) shareCuts(spec Spec) {
	if spec.Cuts != nil {
		d.TargetCuts = spec.Cuts
		return
	}
	d.LeastCuts = spec.LeastCuts
	if d.LeastCuts == 0 {
		d.LeastCuts = floor(d.MeanCuts)
	}
	d.TargetCuts = make([]int, len(d.Lengths))
	room := make([]int, len(d.Lengths))
	for i, cars := range d.Lengths {
		d.TargetCuts[i] = min(d.LeastCuts, cars)
		room[i] = min(d.LeastCuts+spec.CutsSpread, cars) - d.TargetCuts[i]
	}
	trains := float64(len(d.Lengths))
	wanted := round(d.MeanCuts * trains)
	for i, more := range scatter(wanted-sum(d.TargetCuts), room, chance.Stream(spec.Seed, "cuts a train")) {
		d.TargetCuts[i] += more
	}
	if total := sum(d.TargetCuts); total != wanted {
		d.warn(reason.MeanCutsOutOfReach.With(d.LeastCuts, d.LeastCuts+spec.CutsSpread, float64(total)/trains, d.MeanCuts))
	}
}
