package planner

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/model/regime"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/markov"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/policy/policytest"
)

var options = Options{Method: Refined, Factors: 4, Replications: 4, SearchReplications: 2, LeastSavingShare: 0.001}

// scripted returns a busy yard whose simulation is the exact model, with shift added to each replication's cost.
func scripted(shift func(p regime.Policy, replication int) float64) Yard {
	nearest := markov.Yard{MeanIntervalMin: 25, ErlangK: 1, MinuteCost: policytest.MinuteCost, Regimes: policytest.Regimes}
	model := markov.New(nearest)
	y := Yard{Nearest: nearest, Open: len(nearest.Regimes), TrainsPerDay: 1440.0 / 25}
	y.Simulate = func(_ context.Context, b Batch) ([]Runs, []float64, error) {
		runs := make([]Runs, len(b.Policies))
		for i, p := range b.Policies {
			for r := range b.Replications {
				runs[i].Cost = append(runs[i].Cost, model.Cost(p)+shift(p, b.FirstReplication+r))
			}
		}
		var bound []float64
		if b.Hindsight {
			for _, cost := range runs[0].Cost {
				bound = append(bound, cost-30)
			}
		}
		return runs, bound, nil
	}
	return y
}

// common is what all policies share in a replication, as they do when they run on the same trains.
func common(_ regime.Policy, replication int) float64 { return float64(50 * replication) }

func appraisal(t *testing.T, y Yard, o Options) *Appraisal {
	t.Helper()
	a, err := y.Plan(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func TestASavingIsPairedAndAYearsIsThatOfItsTrains(t *testing.T) {
	y := scripted(common)
	a := appraisal(t, y, options)
	model := markov.New(y.Nearest)
	optimum, err := model.Optimize(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	want := model.Cost(a.BestFixed.Policy) - optimum.Cost
	if len(a.Recommended.Policy) == 1 || !(want > 1) {
		t.Fatalf("recommended %v, where the best policy saves %v", a.Recommended.Policy, want)
	}
	saving := a.Saving(a.Recommended, a.BestFixed)
	near.Check(t, "the saving a train", saving.PerTrain.Mean, want, 1e-6)
	near.Check(t, "its interval, from which the common part drops out", saving.PerTrain.High-saving.PerTrain.Low, 0, 1e-6)
	near.Check(t, "the saving a year", saving.PerYear.Mean, want*57.6*365, 0.1)
}

func TestAPolicyIsRecommendedOnlyIfFreshTrainsShowASureAndWorthwhileSaving(t *testing.T) {
	// Only the replications that measure are changed, and only for policies that are not fixed.
	measured := func(shifts ...float64) Yard {
		return scripted(func(p regime.Policy, replication int) float64 {
			if len(p) == 1 || replication >= options.Replications {
				return 0
			}
			return shifts[replication]
		})
	}
	demanding := options
	demanding.LeastSavingShare = 0.5
	for name, c := range map[string]struct {
		yard                             Yard
		options                          Options
		cheapestVaries, recommendsPolicy bool
	}{
		"a sure saving":               {measured(0, 0, 0, 0), options, true, true},
		"a saving too small to count": {measured(0, 0, 0, 0), demanding, true, false},
		"a saving within the noise":   {measured(-200, 200, -200, 200), options, true, false},
		"a gain that was chance":      {measured(200, 200, 200, 200), options, false, false},
	} {
		a := appraisal(t, c.yard, c.options)
		if (len(a.Cheapest.Policy) > 1) != c.cheapestVaries || (len(a.Recommended.Policy) > 1) != c.recommendsPolicy {
			t.Errorf("%s: the cheapest is %v, and %v is recommended", name, a.Cheapest.Policy, a.Recommended.Policy)
		}
	}
}

func TestAPolicyKeepsToTheOpenRegimesAndTheTracks(t *testing.T) {
	y := scripted(common)
	y.Open = 2
	o := options
	o.Current = regime.Policy{2}
	a := appraisal(t, y, o)
	if slices.Contains(a.Cheapest.Policy, 2) || len(a.Fixed) != 3 || a.Current != a.Fixed[2] {
		t.Errorf("the cheapest is %v, beside %d fixed regimes", a.Cheapest.Policy, len(a.Fixed))
	}
	y = scripted(common)
	unbounded := appraisal(t, y, options).Cheapest.Policy
	y.Tracks = 2
	if bounded := appraisal(t, y, options).Cheapest.Policy; len(unbounded) <= 2 || len(bounded) > 2 {
		t.Errorf("the cheapest is %v, and on two tracks %v", unbounded, bounded)
	}
}

func TestAnExactYardsBoundLiesTheSimulatedDistanceBelowItsCost(t *testing.T) {
	y := scripted(common)
	y.IsExact = true
	o := options
	o.Method = Exact
	o.Hindsight = true
	a := appraisal(t, y, o)
	if len(a.Cheapest.Cost) != 1 || len(a.Hindsight.Cost) != o.Replications {
		t.Fatalf("the costs are %v, and the bound %v", a.Cheapest.Cost, a.Hindsight.Cost)
	}
	for _, bound := range a.Hindsight.Cost {
		near.Check(t, "the bound", bound, a.Cheapest.Cost[0]-30, 1e-9)
	}
}

func TestOnlyAnOverloadOfTheFastestRegimeIsAnError(t *testing.T) {
	overload := reason.PolicyOverloadedExact.Refuse(101.0)
	overloading := func(last int) Yard {
		y := scripted(common)
		simulate := y.Simulate
		y.Simulate = func(ctx context.Context, b Batch) ([]Runs, []float64, error) {
			runs, bound, err := simulate(ctx, b)
			for i, p := range b.Policies {
				if p[len(p)-1] <= last {
					runs[i] = Runs{Overload: overload}
				}
			}
			return runs, bound, err
		}
		return y
	}
	a := appraisal(t, overloading(1), options)
	if a.Fixed[1].KeepsUp() || !slices.Equal(a.BestFixed.Policy, regime.Policy{2}) || !a.Recommended.KeepsUp() {
		t.Errorf("the best fixed is %v, and %v is recommended", a.BestFixed.Policy, a.Recommended.Policy)
	}
	if _, err := overloading(2).Plan(t.Context(), options); !errors.Is(err, overload) {
		t.Errorf("got %v", err)
	}
}
