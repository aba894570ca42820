package planner

import (
	"context"
	"slices"

	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/model/regime"
	"github.com/hirka-rail/hirka/internal/model/stats"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/markov"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/policy"
)

// DaysAYear is the length of the year in which savings are counted.
const DaysAYear = 365

// Measured is a policy with its figures.
type Measured struct {
	Policy regime.Policy
	Runs

	// doubts has how much more the policy would cost by each of [Yard.Batches], to first order.
	doubts []float64
}

// KeepsUp reports whether m is there and has figures.
func (m *Measured) KeepsUp() bool { return m != nil && m.Overload == nil }

// Appraisal sets policies side by side. Those that were not asked for are nil.
type Appraisal struct {
	Found
	Recommended, Cheapest, BestFixed *Measured
	Current, Rival, ByBoxWilson      *Measured
	// Hindsight has only costs.
	Hindsight *Measured
	// Fixed has every regime, open or not.
	Fixed []*Measured
	// AsGood has the other policies that might have been recommended on other trains.
	AsGood []*Measured

	trainsPerDay float64
}

// Saving is how much less one policy costs than another.
type Saving struct {
	PerTrain, Share, PerYear stats.Estimate
}

// Saving pairs two policies that keep up, replication by replication.
func (a *Appraisal) Saving(m, against *Measured) Saving {
	var s Saving
	if len(against.Cost) == len(m.Cost) {
		s.PerTrain = stats.Paired(against.Cost, m.Cost)
	} else { // an exact cost against the simulated bound
		s.PerTrain = stats.Paired(slices.Repeat(against.Cost, len(m.Cost)), m.Cost)
	}
	s.PerTrain = widen(s.PerTrain, against.doubts, m.doubts)
	if base := stats.Of(against.Cost).Mean; base > 0 {
		s.Share = s.PerTrain.Scale(1 / base)
	}
	s.PerYear = s.PerTrain.Scale(a.trainsPerDay * DaysAYear)
	return s
}

func (y Yard) appraise(ctx context.Context, o Options, found Found) (*Appraisal, error) {
	a := &Appraisal{Found: found, trainsPerDay: y.TrainsPerDay}
	var all []*Measured
	add := func(p regime.Policy) *Measured {
		if p == nil {
			return nil
		}
		if i := slices.IndexFunc(all, func(m *Measured) bool { return slices.Equal(m.Policy, p) }); i >= 0 {
			return all[i]
		}
		all = append(all, &Measured{Policy: p})
		return all[len(all)-1]
	}
	for _, p := range policy.Fixed(len(y.Nearest.Regimes)) {
		a.Fixed = append(a.Fixed, add(p))
	}
	a.Cheapest, a.BestFixed, a.Current, a.Rival = add(found.cheapest), add(found.bestFixed), add(o.Current), add(o.Rival)
	if found.BoxWilson != nil {
		a.ByBoxWilson = add(found.BoxWilson.Policy)
	}
	doubted := []*Measured{a.Cheapest, a.BestFixed, a.Current, a.Rival, a.ByBoxWilson}
	var rivals []*Measured
	if o.AsGood {
		rivals = append(slices.Clone(a.Fixed[:y.Open]), a.Cheapest)
		for _, p := range neighbours(found.cheapest) {
			rivals = append(rivals, add(p))
		}
		doubted = all
	}
	if err := y.measure(ctx, o, a, all); err != nil {
		return nil, err
	}
	if err := y.doubt(ctx, doubted); err != nil {
		return nil, err
	}
	if a.Hindsight != nil {
		a.Hindsight.doubts = a.Cheapest.doubts
	}
	// Fresh trains may show that the search's small gain was chance.
	if !a.Cheapest.KeepsUp() || a.Saving(a.Cheapest, a.BestFixed).PerTrain.Mean <= 0 {
		a.Cheapest = a.BestFixed
	}
	a.Recommended = a.BestFixed
	if saving := a.Saving(a.Cheapest, a.BestFixed); saving.PerTrain.Low > 0 && saving.Share.Mean >= o.LeastSavingShare {
		a.Recommended = a.Cheapest
	}
	for _, m := range rivals {
		if m != a.Recommended && m.KeepsUp() && !slices.Contains(a.AsGood, m) && a.mightBeAdvised(m, o.LeastSavingShare) {
			a.AsGood = append(a.AsGood, m)
		}
	}
	return a, nil
}

// measure fills in the figures of all the policies, and the bound.
func (y Yard) measure(ctx context.Context, o Options, a *Appraisal, all []*Measured) error {
	simulate := all
	if y.IsExact {
		model := markov.New(y.Nearest)
		for _, m := range all {
			if err := ctx.Err(); err != nil {
				return err
			}
			m.Runs = exactRuns(model, m.Policy)
		}
		if !o.Hindsight {
			return nil
		}
		simulate = []*Measured{{Policy: a.Cheapest.Policy}}
	}
	batch := Batch{Replications: o.Replications, Hindsight: o.Hindsight}
	for _, m := range simulate {
		batch.Policies = append(batch.Policies, m.Policy)
	}
	runs, bound, err := y.Simulate(ctx, batch)
	if err != nil {
		return err
	}
	for i, m := range simulate {
		m.Runs = runs[i]
	}
	if y.IsExact && len(bound) == len(runs[0].Cost) {
		// The bound lies a simulated distance below the exact cost. That distance varies far less than either.
		for i := range bound {
			bound[i] += a.Cheapest.Cost[0] - runs[0].Cost[i]
		}
	}
	if len(bound) > 0 {
		a.Hindsight = &Measured{Runs: Runs{Cost: bound}}
	}
	return a.BestFixed.Overload
}

func exactRuns(model *markov.Model, p regime.Policy) Runs {
	if !model.KeepsUp(p) {
		return Runs{Overload: reason.PolicyOverloadedExact.Refuse(100 * model.Load(p[len(p)-1]))}
	}
	o := model.Evaluate(p)
	return Runs{Cost: []float64{o.Cost}, DwellMin: []float64{o.DwellMin}, WaitMin: []float64{o.WaitMin}, RegimeShares: o.RegimeShares}
}
