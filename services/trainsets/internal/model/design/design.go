// Package design builds the trains of a design day from monthly car flows, by the six stages of
// Kozachenko, Klyha and Kharchenko (2025), doi:10.15802/stp2025/331674.
//
// A cut is a run of neighbouring cars with one destination. Destinations are indexes into the flows.
package design

import (
	"context"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/internal/model/reason"
)

// Stage is one of the method's six, counted from 1.
type Stage int

// The stages, in order.
const (
	DailyCars Stage = iota + 1
	TrainLengths
	MeanCuts
	TrainCuts
	Placing
	Faults
)

// Flow is the traffic for one destination.
type Flow struct {
	CarsPerMonth     float64
	FaultProbability float64
}

// Spec says what to build. The fields under "given" replace a stage unless they are zero.
type Spec struct {
	Flows      []Flow
	Unevenness float64
	MainShare  float64
	MaxCars    int
	// RandomLengths asks for lengths within LengthSpread of MaxCars, in place of full trains.
	RandomLengths bool
	LengthSpread  int
	// LeastCuts is the mean cuts rounded down if it is zero.
	LeastCuts, CutsSpread int
	LastStage             Stage
	Seed                  uint32
	// CarLimit bounds the day's cars.
	CarLimit limits.Limit

	// Given.
	Cars                  []int // by destination
	Lengths               []int
	EffectiveDestinations float64
	MeanCutCars           float64
	MeanCuts              float64
	Cuts                  []int
}

// Day is what the stages decided. Those that did not run leave their fields zero.
type Day struct {
	Cars                  []int  // by destination
	Main                  []bool // by destination
	Lengths               []int
	EffectiveDestinations float64
	MeanCuts              float64
	LeastCuts             int
	TargetCuts            []int
	Trains                [][]int  // each car's destination
	Faulty                [][]bool // in the shape of Trains
	Warnings              []fault.Notice
}

func (d *Day) warn(n fault.Notice) { d.Warnings = append(d.Warnings, n) }

// Build runs the stages up to spec.LastStage. Each draws from its own random stream, so stopping
// early, or supplying what a stage would have decided, changes nothing else.
func Build(ctx context.Context, spec Spec) (Day, error) {
	var day Day
	stages := []func() error{
		func() error { return day.countCars(spec) },
		func() error { return day.splitIntoTrains(spec) },
		func() error { return day.findMeanCuts(spec) },
		func() error { day.shareCuts(spec); return nil },
		func() error { return day.placeCars(ctx, spec.Seed) },
		func() error {
			chances := make([]float64, len(spec.Flows))
			for i, flow := range spec.Flows {
				chances[i] = flow.FaultProbability
			}
			day.Faulty = PickFaulty(day.Trains, chances, chance.Stream(spec.Seed, "faulty cars"))
			return nil
		},
	}
	for _, run := range stages[:spec.LastStage] {
		if err := ctx.Err(); err != nil {
			return Day{}, err
		}
		if err := run(); err != nil {
			return Day{}, err
		}
	}
	return day, nil
}

// CountCuts returns the number of runs of equal neighbours.
func CountCuts[T comparable](destinations []T) int {
	cuts := 0
	for i, d := range destinations {
		if i == 0 || d != destinations[i-1] {
			cuts++
		}
	}
	return cuts
}

// MeanCutsOf returns the mean number of cuts in at least one train.
func MeanCutsOf(trains [][]int) float64 {
	cuts := 0
	for _, train := range trains {
		cuts += CountCuts(train)
	}
	return float64(cuts) / float64(len(trains))
}

func sum[N int | float64](values []N) (total N) {
	for _, v := range values {
		total += v
	}
	return total
}

var errNoCars = reason.NoCars.Refuse()
