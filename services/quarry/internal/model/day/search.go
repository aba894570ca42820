package day

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/hirka-rail/hirka/internal/model/parallel"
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
	// Rules is one or more. A fleet is tried with each in turn until one meets the target, and has
	// the figures of the first if none does. So a further rule can never make the answer larger.
	Rules []Rule
	// Stage hears of each fleet as it is tried. It may be nil.
	Stage func(consists int) parallel.Progress
}

// Result is the fleet that a search found.
type Result struct {
	// Trial is the least fleet that meets the target or, if none does, the best.
	Trial
	MeetsTarget bool
	// LowerBound is the fleet below which no dispatcher can make the plan's trips on a mean day.
	LowerBound int
	// Trials has every fleet tried, from the smallest.
	Trials   []Trial
	Schedule *Schedule
}

func (s Search) meets(t Trial) bool { return t.MetShare.Mean >= s.TargetShare }

// tryRules tries a fleet with the rules of a search. Under the lower bound it tries only the first.
// A further rule counts only if it meets the target, so its trial ends as soon as it cannot.
func (o *orders) tryRules(ctx context.Context, s Search, consists, lowerBound int) (Trial, error) {
	first, err := o.try(ctx, Fleet{consists, s.Rules[0]}, s, 0)
	if err != nil || s.meets(first) || consists < lowerBound {
		return first, err
	}
	for _, rule := range s.Rules[1:] {
		if t, err := o.try(ctx, Fleet{consists, rule}, s, s.TargetShare); !errors.Is(err, errHopeless) {
			return t, err
		}
	}
	return first, nil
}

// Range returns the fleets between which a search starts and gives up.
func (r *Railway) Range(s Search) (least, most int) {
	if s.Consists > 0 {
		return s.Consists, s.Consists
	}
	bound := r.FreeFleet()
	return min(max(1, bound-around), MaxConsists), min(3*bound+len(r.Flows)+patience, MaxConsists)
}

// LeastFleet tries one fleet after another, from just under [Railway.FreeFleet], on the same handling
// times. It gives up when further consists move no more.
func (r *Railway) LeastFleet(ctx context.Context, s Search) (Result, error) {
	o := newOrders(r)
	bound, err := r.lowerBound(ctx)
	if err != nil {
		return Result{}, err
	}
	meets := s.meets
	try := func(consists int) (Trial, error) { return o.tryRules(ctx, s, consists, bound) }

	res := Result{LowerBound: bound}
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
	// Other empty trips than the plan's can be shorter, so a smaller fleet than the first may do.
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
	shown := res.shown%RunDays + 1
	days, err := o.record(ctx, res.Fleet, s.Seed, res.shown/RunDays, shown, shown)
	if err != nil {
		return Result{}, err
	}
	res.Schedule = days[0]
	return res, nil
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
