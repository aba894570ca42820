package markov

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/mathext"
	"pgregory.net/rapid"

	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/internal/model/regime"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/internal/testkit/seeded"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/policy/policytest"
)

func threeRegimes(meanIntervalMin float64, k int) *Model {
	return New(Yard{MeanIntervalMin: meanIntervalMin, ErlangK: k, MinuteCost: policytest.MinuteCost, Regimes: policytest.Regimes})
}

// spitzerWait is the mean wait in Ek/D/1 by Spitzer's series, Σ E[(n·t − Sₙ)⁺]/n.
func spitzerWait(meanIntervalMin float64, k int, serviceMin float64) float64 {
	rate, wait := float64(k)/meanIntervalMin, 0.0
	for n := 1.0; ; n++ {
		shape, t := n*float64(k), n*serviceMin
		term := (t*mathext.GammaIncReg(shape, rate*t) - shape/rate*mathext.GammaIncReg(shape+1, rate*t)) / n
		if wait += term; term < 1e-15 {
			return wait
		}
	}
}

func TestFixedRegimeWaitsAsTheClosedFormsSay(t *testing.T) {
	for _, load := range []float64{0.01, 0.4, 0.75, 0.95, MaxLoad} {
		got := threeRegimes(19.5/load+1e-12, 1).Evaluate(regime.Policy{0}).WaitMin
		if want := load * 19.5 / (2 * (1 - load)); !scalar.EqualWithinRel(got, want, 1e-7) {
			t.Errorf("M/D/1 at load %v: wait %v, Pollaczek–Khinchine gives %v", load, got, want)
		}
	}
	for _, k := range []int{2, 5, MaxPhases} {
		for _, load := range []float64{0.6, 0.9} {
			got := threeRegimes(19.5/load, k).Evaluate(regime.Policy{0}).WaitMin
			if want := spitzerWait(19.5/load, k, 19.5); !scalar.EqualWithinAbsOrRel(got, want, 1e-10, 1e-8) {
				t.Errorf("E%d/D/1 at load %v: wait %v, Spitzer gives %v", k, load, got, want)
			}
		}
	}
}

func TestOptimumMatchesExhaustiveReference(t *testing.T) {
	for _, c := range []struct {
		meanIntervalMin float64
		k               int
		best, slow      float64
	}{
		{45.61, 2, 649.0383, 649.0848},
		{30, 1, 793.8624, 828.7214},
		{24, 2, 776.3771, 0},
	} {
		m := threeRegimes(c.meanIntervalMin, c.k)
		optimum, err := m.Optimize(t.Context())
		if err != nil || !near.Equal(optimum.Cost, c.best, 2e-4) || optimum.Gap != 0 {
			t.Errorf("%v min, K %d: %+v, %v; want a proven cost of %v", c.meanIntervalMin, c.k, optimum, err, c.best)
		}
		if got := m.Cost(regime.Policy{0}); c.slow != 0 && !near.Equal(got, c.slow, 1e-4) {
			t.Errorf("%v min, K %d: always slow costs %v, want %v", c.meanIntervalMin, c.k, got, c.slow)
		}
	}
}

func TestPolicyWithTrimmingAgreesWithSimulation(t *testing.T) {
	// The first regime alone would overload the hump, so the queue lives away from zero.
	regimes := []regime.Regime{{HumpMin: 24, TrimMin: 4, Cost: 100}, {HumpMin: 15, TrimMin: 2, Cost: 500}}
	p := regime.Policy{0, 0, 0, 0, 1}
	want := New(Yard{MeanIntervalMin: 22, ErlangK: 3, MinuteCost: 5, Regimes: regimes}).Evaluate(p)

	ready := policytest.ErlangTimes(chance.Stream(1, "test"), 400_000, 22, 3)
	got := policytest.Run(ready, regimes, 5, func(_ int, _ float64, queue int) int { return p.At(queue) })
	if !scalar.EqualWithinRel(got, want.Cost, 0.005) {
		t.Errorf("simulated cost %v, exact %v", got, want.Cost)
	}
	parts := 5*want.DwellMin + floats.Dot(want.RegimeShares, []float64{100, 500})
	if !scalar.EqualWithinRel(parts, want.Cost, 1e-9) || !scalar.EqualWithinRel(floats.Sum(want.RegimeShares), 1, 1e-9) {
		t.Errorf("the parts of %+v add up to %v", want, parts)
	}
}

func TestLongOverloadedStretchKeepsItsPrecision(t *testing.T) {
	// Far from an empty yard, one more slow entry just adds one waiting train, for 20 min a train.
	m := New(Yard{MeanIntervalMin: 20, ErlangK: 4, MinuteCost: 1, Regimes: []regime.Regime{{HumpMin: 40}, {HumpMin: 10}}})
	wait := func(slow int) float64 { return m.Evaluate(append(make(regime.Policy, slow), 1)).WaitMin }
	if got := wait(60) - wait(59); !near.Equal(got, 20, 1e-6) {
		t.Errorf("the wait grows by %v, want 20", got)
	}
}

func TestNoShortPolicyBeatsTheOptimum(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		regimes, meanIntervalMin := policytest.DrawYard(t, 3)
		m := New(Yard{
			MeanIntervalMin: meanIntervalMin, ErlangK: rapid.IntRange(1, 4).Draw(t, "k"),
			MinuteCost: rapid.Float64Range(0, 30).Draw(t, "minute cost"), Regimes: regimes,
		})
		optimum, err := m.Optimize(context.Background())
		if err != nil || optimum.Gap != 0 || !scalar.EqualWithinRel(m.Cost(optimum.Policy), optimum.Cost, 1e-9) {
			t.Fatalf("optimum %+v, %v", optimum, err)
		}
		n := len(regimes)
		for code := range n * n * n * n { // every policy of four entries, monotone or not
			p := regime.Policy{code % n, code / n % n, code / n / n % n, code / n / n / n}
			if cost := m.Cost(p); !(cost >= optimum.Cost*(1-3*tolerance)) {
				t.Fatalf("%v costs %v, under the optimum %+v", p, cost, optimum)
			}
		}
	})
}

func TestOverloadedPolicyCostsInfinity(t *testing.T) {
	m := threeRegimes(18, 2)
	costs, err := m.Costs(t.Context(), []regime.Policy{{2, 0}, {0, 2}})
	if err != nil || !math.IsInf(costs[0], 1) || math.IsInf(costs[1], 0) {
		t.Errorf("costs %v, %v: only the policy that ends slow is overloaded", costs, err)
	}
}

func TestSearchCutShortStatesItsGap(t *testing.T) {
	var regimes []regime.Regime
	for i := range 40 { // so close together that the bound can tell few apart
		x := float64(i) / 39
		regimes = append(regimes, regime.Regime{HumpMin: 20 - 5*x, Cost: 400 + 400*x*x})
	}
	m := New(Yard{MeanIntervalMin: 19, ErlangK: 6, MinuteCost: 11.4, Regimes: regimes})
	whole, err := m.Optimize(t.Context())
	if err != nil || whole.Gap != 0 || !slices.IsSorted(whole.Policy) {
		t.Fatalf("optimum %+v, %v; want a rising policy with no gap", whole, err)
	}
	short, err := m.optimize(t.Context(), 0)
	if err != nil || !(short.Gap > 0) || !(short.Cost >= whole.Cost) || !(short.Cost-short.Gap <= whole.Cost) {
		t.Errorf("cut short: %+v, %v; its gap must cover the optimum %v", short, err, whole.Cost)
	}
}

func TestOptimizeStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := threeRegimes(24, 2).Optimize(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v", err)
	}
}
