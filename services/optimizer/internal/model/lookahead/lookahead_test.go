package lookahead

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/internal/model/regime"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/markov"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/policy/policytest"
)

func yardOf(meanIntervalMin float64, k int, p regime.Policy) Yard {
	return Yard{
		MeanIntervalMin: meanIntervalMin, Variation: 1 / math.Sqrt(float64(k)),
		MinuteCost: policytest.MinuteCost, Regimes: policytest.Regimes, Policy: p,
	}
}

func decide(t *testing.T, y Yard, s Situation, usual, samples int) Decision {
	t.Helper()
	d, err := y.Decide(t.Context(), s, usual, samples, chance.Stream(1, "test"))
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func TestKnownFutureIsCostedByHand(t *testing.T) {
	// Two trains wait, a double one comes in 40 min, and then nothing for a day.
	s := Situation{Options: policytest.Regimes, Size: 1, HorizonMin: 1440, Behind: []Train{{Size: 1}, {Size: 1}, {ReadyInMin: 40, Size: 2}}}
	d := decide(t, yardOf(30, 1, regime.Policy{0}), s, 0, 4)
	// Each minute saved is saved by five trains' worth of cars.
	total := func(r regime.Regime) float64 { return r.Cost + 5*policytest.MinuteCost*r.HumpMin }
	if d.Choice != 1 {
		t.Fatalf("choice %d, want 1", d.Choice)
	}
	for o, r := range policytest.Regimes {
		if want := total(r) - total(policytest.Regimes[1]); !near.Equal(d.Extra[o].Mean, want, 1e-9) {
			t.Errorf("option %d costs %v more, want %v", o, d.Extra[o].Mean, want)
		}
	}
}

func TestWithNoForecastThePolicyStandsAndCostsAreThoseOfTheQueue(t *testing.T) {
	y := yardOf(30, 1, regime.Policy{0})
	s := Situation{Options: policytest.Regimes, Size: 1, Behind: []Train{{Size: 1}, {Size: 1}, {Size: 1}}}
	d := decide(t, y, s, 0, 40_000)
	// In M/D/1, work w at the hump adds λ·w²/(2(1 − ρ)) of waiting for later arrivals, plus a term in
	// w for the wait that they would have anyway. The difference of two options follows.
	const rate, service = 1.0 / 30, 19.5
	delay := func(r regime.Regime) float64 {
		w := r.HumpMin + 3*service
		return r.Cost + policytest.MinuteCost*(4*r.HumpMin+rate*w*w/(2*(1-rate*service)))
	}
	want := delay(policytest.Regimes[2]) - delay(policytest.Regimes[0])
	if got := d.Extra[2]; d.Choice != 0 || !near.Equal(got.Mean, want, 2*(got.High-got.Mean)) {
		t.Errorf("choice %d with fast at %+v; want 0, with fast at %v", d.Choice, got, want)
	}
}

func TestOverdueAndBarredCasesStayFinite(t *testing.T) {
	s := Situation{Options: policytest.Regimes[1:], Size: 1, HorizonMin: 20, ErrorMin: 5,
		Behind: []Train{{ReadyInMin: -10_000, ErrorMin: 0.1, Size: 1}, {ReadyInMin: -12, ErrorMin: 5, Size: 1}}}
	d := decide(t, yardOf(10, 2, regime.Policy{0, 2}), s, -1, 32) // the yard is overloaded too
	if extra := d.Extra[0].Mean; d.Choice != 1 || !(extra > 0) || math.IsInf(extra, 0) {
		t.Errorf("decision %+v, want the faster option by a finite margin", d)
	}
}

// hindsight is the least cost per train with every ready time known.
func hindsight(ready []float64) float64 {
	type state struct{ free, cost float64 }
	states := []state{{}}
	for _, at := range ready {
		var next []state
		for _, s := range states {
			for _, r := range policytest.Regimes {
				end := max(s.free, at) + r.HumpMin
				next = append(next, state{end, s.cost + r.Cost + policytest.MinuteCost*(end-at)})
			}
		}
		slices.SortFunc(next, func(a, b state) int { return cmp.Or(cmp.Compare(a.free, b.free), cmp.Compare(a.cost, b.cost)) })
		states = states[:0]
		for _, s := range next {
			if len(states) == 0 || s.cost < states[len(states)-1].cost-1e-6 {
				states = append(states, s)
			}
		}
	}
	return states[len(states)-1].cost / float64(len(ready))
}

// advised runs a yard on look-ahead. Each train has one forecast, with its own error, which is shown
// from the time that it falls within the horizon.
func advised(t *testing.T, y Yard, ready []float64, horizonMin, errorMin float64) float64 {
	t.Helper()
	noise := chance.Stream(1, "forecasts")
	forecast := make([]float64, len(ready))
	for i, at := range ready {
		forecast[i] = at + errorMin*noise.NormFloat64()
	}
	return policytest.Run(ready, policytest.Regimes, y.MinuteCost, func(i int, now float64, queue int) int {
		s := Situation{Options: policytest.Regimes, Size: 1, HorizonMin: horizonMin, ErrorMin: errorMin}
		for j := i + 1; j < len(ready) && ready[j] < now+horizonMin+6*errorMin; j++ {
			if ready[j] <= now {
				s.Behind = append(s.Behind, Train{Size: 1})
			} else if forecast[j] <= now+horizonMin {
				s.Behind = append(s.Behind, Train{ReadyInMin: forecast[j] - now, ErrorMin: errorMin, Size: 1})
			}
		}
		d, err := y.Decide(t.Context(), s, y.Policy.At(queue), DefaultSamples, chance.Stream(1, "futures", i))
		if err != nil {
			t.Fatal(err)
		}
		return d.Choice
	})
}

func TestGoodForecastsCloseTheGapAndBadOnesDoNoHarm(t *testing.T) {
	if testing.Short() {
		t.Skip("tens of thousands of decisions")
	}
	for _, c := range []struct {
		meanIntervalMin float64
		k               int
	}{{30, 1}, {24, 2}} {
		t.Run(fmt.Sprintf("%v min, K %d", c.meanIntervalMin, c.k), func(t *testing.T) {
			t.Parallel()
			model := markov.New(markov.Yard{MeanIntervalMin: c.meanIntervalMin, ErlangK: c.k, MinuteCost: policytest.MinuteCost, Regimes: policytest.Regimes})
			best, err := model.Optimize(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			y := yardOf(c.meanIntervalMin, c.k, best.Policy)
			ready := policytest.ErlangTimes(chance.Stream(1, "arrivals"), 20_000, c.meanIntervalMin, c.k)
			byQueue := policytest.Run(ready, policytest.Regimes, y.MinuteCost, func(_ int, _ float64, queue int) int { return y.Policy.At(queue) })
			closed := (byQueue - advised(t, y, ready, 60, 5)) / (byQueue - hindsight(ready))
			excess := advised(t, y, ready, 60, 60)/byQueue - 1
			t.Logf("errors of 5 min close %.1f%% of the gap; errors of 60 min cost %+.2f%%", 100*closed, 100*excess)
			if !(closed >= 0.8) || !(closed <= 1) || !(excess <= 0.005) {
				t.Error("want 80% to 100% closed, and at most +0.5%")
			}
		})
	}
}
