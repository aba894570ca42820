// Package schedule plans the work of a station: the time of each task, each train's track and each person's shift.
//
// It first leaves out the connections that no plan can make. It then searches by simulated annealing, on segments
// of the timetable at once, and bounds the best that any plan could do. The same station and options give the same
// plan on any number of cores.
package schedule

import (
	"context"

	"github.com/hirka-rail/hirka/internal/model/parallel"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/station"
)

// Objective is what a plan has least of. With that settled, the others are lowered in the order of this list.
type Objective int

// The objectives.
const (
	// BowlTracks are those in use at once.
	BowlTracks Objective = iota
	// Shifts needs a station with rosters.
	Shifts
	// Dwell is the mean time from a car's arrival to the end of its departure's last task.
	Dwell
)

// Stage is a part of the work.
type Stage int

// The stages.
const (
	FindingPlan Stage = iota
	SavingTracks
	SavingShifts
	ShorteningDwell
)

// DefaultEffort settles a week of a large yard in about half a minute of one core.
const DefaultEffort = 100

// Options say what to search for, and how hard.
type Options struct {
	Objective Objective
	// Effort is at least 1. The moves that the search may try are in proportion to it, and to the tasks.
	Effort int
	Seed   uint32
	// Trade asks for the fewest shifts at several numbers of bowl tracks. It needs a station with rosters.
	Trade bool
	// Progress, if not nil, is called as each stage begins. A stage may come more than once.
	Progress func(Stage) parallel.Progress
}

// Result is a plan, and what is known of better ones.
type Result struct {
	Plan   station.Plan
	Missed []Missed
	// Bound is a value of the objective that no plan can go below: tracks, shifts or minutes.
	Bound float64
	// Optimal says that the plan reaches the bound.
	Optimal bool
	// Trade has more tracks and fewer shifts from each point to the next.
	Trade []TradePoint
}

// TradePoint is a plan's bowl tracks and shifts, and a bound on the shifts of any plan with no more tracks.
type TradePoint struct{ BowlTracks, Shifts, LeastShifts int }

// Plan plans a station that has at least one train. If it finds no plan, it returns a refusal that says what is short.
func Plan(ctx context.Context, st *station.Station, o Options) (Result, error) {
	p, err := newProblem(ctx, st)
	if err != nil {
		return Result{}, err
	}
	s := &solver{searcher: searcher{problem: p, seed: o.Seed}, Options: o, tracks: p.resources[p.bowl].capacity}
	d, err := s.findPlan(ctx)
	if err != nil {
		return Result{}, err
	}
	s.leastTracks = p.leastCapacity(ctx, p.capacities(s.tracks), p.bowl, p.bowlPeak(d))
	if d, err = s.optimize(ctx, d); err != nil {
		return Result{}, err
	}
	result := Result{Missed: p.missed}
	if o.Trade {
		if d, result.Trade, err = s.trade(ctx, d); err != nil {
			return Result{}, err
		}
	}
	if d, err = s.tidy(ctx, d); err != nil {
		return Result{}, err
	}
	result.Plan = p.planOf(d)
	result.Bound, result.Optimal, err = s.bound(ctx, d)
	return result, err
}

// Impossible returns the connections that [Plan] would leave out.
func Impossible(ctx context.Context, st *station.Station) ([]Missed, error) {
	p, err := newProblem(ctx, st)
	if err != nil {
		return nil, err
	}
	return p.missed, nil
}
