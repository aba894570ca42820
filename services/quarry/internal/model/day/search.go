package day

import (
	"cmp"
	"context"
	"slices"

	"github.com/hirka-rail/hirka/internal/model/parallel"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/whole"
)

// MaxConsists bounds a simulated fleet.
const MaxConsists = 300

const (
	// around is how many fleets are tried on each side of the answer, to show the curve.
	around = 2
	// patience is how many consists in a row may add nothing before the railway counts as full.
	patience = 5
)

// Search says how to look for a fleet.
type Search struct {
	// TargetShare is the share of days that must move the plan.
	TargetShare float64
	// Runs is the number of independent runs for each fleet, each of [RunDays].
	Runs int
	Seed uint32
	// Consists, if above 0, is the only fleet to try.
	Consists int
	// Stage hears of each fleet as it is tried. It may be nil.
	Stage func(consists int) parallel.Progress
}

// Result is the fleet that a search found.
type Result struct {
	// Trial is the least fleet that meets the target or, if none does, the best.
	Trial
	MeetsTarget bool
	// Trials has every fleet tried, from the smallest.
	Trials   []Trial
	Schedule *Schedule
}

// Bound returns the fleet that the plan would take if no consist ever waited.
func (r *Railway) Bound() int {
	workMin := 0.0
	for _, f := range r.Flows {
		workMin += float64(f.Trips) * r.freeCycleMin(f)
	}
	return whole.Ceil(workMin / (r.Shifts.DayWorkMin() - r.Upkeep.MeanMin()))
}

// Range returns the fleets between which a search starts and gives up.
func (r *Railway) Range(s Search) (least, most int) {
	if s.Consists > 0 {
		return s.Consists, s.Consists
	}
	bound := r.Bound()
	return min(max(1, bound-around), MaxConsists), min(3*bound+len(r.Flows)+patience, MaxConsists)
}

// LeastFleet tries one fleet after another, from just under [Railway.Bound], on the same handling
// times. It gives up when further consists move no more.
func (r *Railway) LeastFleet(ctx context.Context, s Search) (Result, error) {
	o := newOrders(r)
	meets := func(t Trial) bool { return t.MetShare.Mean >= s.TargetShare }
	try := func(consists int) (Trial, error) {
		var progress parallel.Progress
		if s.Stage != nil {
			progress = s.Stage(consists)
		}
		return o.try(ctx, consists, s.Runs, s.Seed, progress)
	}

	var res Result
	least, most := r.Range(s)
	for consists := least; consists <= most; consists++ {
		t, err := try(consists)
		if err != nil {
			return Result{}, err
		}
		res.Trials = append(res.Trials, t)
		if meets(t) {
			most = min(most, consists+around)
		} else if !slices.ContainsFunc(res.Trials, meets) && isFull(res.Trials, patience+len(o.pools)-1) {
			break
		}
	}
	// Other empty trips than the plan's can be shorter, so the bound is not strict.
	for s.Consists == 0 && meets(res.Trials[0]) && res.Trials[0].Consists > 1 {
		t, err := try(res.Trials[0].Consists - 1)
		if err != nil {
			return Result{}, err
		}
		res.Trials = slices.Insert(res.Trials, 0, t)
	}

	if first := slices.IndexFunc(res.Trials, meets); first >= 0 {
		res.Trial, res.MeetsTarget = res.Trials[first], true
	} else {
		res.Trial = slices.MaxFunc(res.Trials, func(a, b Trial) int {
			return cmp.Or(cmp.Compare(a.MetShare.Mean, b.MetShare.Mean), cmp.Compare(a.TripsPerDay.Mean, b.TripsPerDay.Mean))
		})
	}
	var err error
	res.Schedule, err = o.schedule(ctx, res.Trial, s.Seed)
	return res, err
}

// isFull reports whether the last trials improved on none before them: not in days met, and not by
// a twentieth of what their added consists could carry.
func isFull(trials []Trial, last int) bool {
	if len(trials) <= last {
		return false
	}
	before := trials[:len(trials)-last]
	var trips, share float64
	for _, t := range before {
		trips = max(trips, t.TripsPerDay.Mean)
		share = max(share, t.MetShare.Mean)
	}
	worthwhile := trips * (1 + 0.05*float64(last)/float64(before[len(before)-1].Consists))
	return !slices.ContainsFunc(
		trials[len(before):],
		func(t Trial) bool { return t.TripsPerDay.Mean > worthwhile || t.MetShare.Mean > share },
	)
}
