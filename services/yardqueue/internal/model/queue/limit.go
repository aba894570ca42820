package queue

import (
	"context"

	"github.com/hirka-rail/hirka/internal/model/parallel"
	"github.com/hirka-rail/hirka/internal/model/regime"
	"github.com/hirka-rail/hirka/internal/model/stats"
)

// The search for a limit walks curveSteps even steps of traffic up to highestLoad, and then halves a step some times.
const (
	highestLoad = 0.98
	curveSteps  = 16
	halvings    = 8
	// maxTrials covers the present traffic, the curve, and a bisection for the limit and each end of its interval.
	maxTrials = 1 + curveSteps + 3*halvings
)

// Point is the yard at one traffic.
type Point struct {
	// Factor is that traffic over the present one.
	Factor              float64
	HeldShare, DwellMin stats.Estimate
}

// Limit is the traffic at which the yard starts to hold more trains on the approach than is allowed.
type Limit struct {
	// Factor is that traffic over the present one.
	Factor stats.Estimate
	// Reached is false if the allowed share was kept at every traffic tried. Factor is then the highest of those.
	Reached bool
	// Present is nil if the present traffic overloads the yard, and Overload then says why.
	Present  *Point
	Overload error
	Curve    []Point
}

// LimitSearch finds a yard's [Limit] under a policy.
type LimitSearch struct {
	// Load is that of the present traffic.
	Load float64

	yard     *Yard
	policy   regime.Policy
	run      Run
	overload error
	tried    map[float64]Point
}

// NewLimitSearch prepares the search. The yard's tracks must be limited.
func (y *Yard) NewLimitSearch(run Run, policy regime.Policy) *LimitSearch {
	gauge := y.NewGauge()
	load := gauge.Load(policy)
	return &LimitSearch{Load: load.Highest(), yard: y, policy: policy, run: run, overload: gauge.Overload(policy, load), tried: map[float64]Point{}}
}

func (s *LimitSearch) scaled(factor float64) *Yard {
	y := *s.yard
	y.Flow = y.Flow.Scaled(factor)
	return &y
}

// MaxTrains returns a bound on the trains that the search moves.
func (s *LimitSearch) MaxTrains() float64 {
	return s.scaled(1/s.Load).ExpectedTrains(s.run) * maxTrials
}

// Find runs the search. Every traffic has the same random numbers on a faster or slower clock, so the held share rises
// smoothly, and the first crossing is found to a 4,000th of what the yard can pass.
func (s *LimitSearch) Find(ctx context.Context, allowedShare float64, progress parallel.Progress) (*Limit, error) {
	at := func(factor float64) (Point, error) {
		defer func() { progress.Report(float64(len(s.tried)) / maxTrials) }()
		return s.try(ctx, factor)
	}
	limit := &Limit{Overload: s.overload}
	if s.overload == nil {
		present, err := at(1)
		if err != nil {
			return nil, err
		}
		limit.Present = &present
	}
	for step := 1.0; step <= curveSteps; step++ {
		point, err := at(highestLoad / s.Load * step / curveSteps)
		if err != nil {
			return nil, err
		}
		limit.Curve = append(limit.Curve, point)
		limit.Reached = limit.Reached || point.HeldShare.Mean > allowedShare
	}
	for _, end := range []struct {
		factor *float64
		over   func(Point) bool
	}{
		{&limit.Factor.Mean, func(p Point) bool { return p.HeldShare.Mean > allowedShare }},
		{&limit.Factor.Low, func(p Point) bool { return p.HeldShare.High > allowedShare }},
		{&limit.Factor.High, func(p Point) bool { return p.HeldShare.Low > allowedShare }},
	} {
		var err error
		if *end.factor, err = crossing(limit.Curve, end.over, at); err != nil {
			return nil, err
		}
	}
	return limit, nil
}

// crossing returns the last factor found that is not over, before the first point of the curve that is.
func crossing(curve []Point, over func(Point) bool, at func(factor float64) (Point, error)) (float64, error) {
	low := 0.0
	for _, point := range curve {
		if !over(point) {
			low = point.Factor
			continue
		}
		high := point.Factor
		for range halvings {
			middle, err := at((low + high) / 2)
			if err != nil {
				return 0, err
			}
			if over(middle) {
				high = middle.Factor
			} else {
				low = middle.Factor
			}
		}
		break
	}
	return low, nil
}

func (s *LimitSearch) try(ctx context.Context, factor float64) (Point, error) {
	if point, ok := s.tried[factor]; ok {
		return point, nil
	}
	r, err := s.scaled(factor).replicate(ctx, s.run, s.policy, 0, nil)
	if err != nil {
		return Point{}, err
	}
	s.tried[factor] = Point{factor, r.HeldShare, r.DwellMin}
	return s.tried[factor], nil
}
