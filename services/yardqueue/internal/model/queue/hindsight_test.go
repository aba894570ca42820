package queue

import (
	"context"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/hirka-rail/hirka/internal/model/regime"
	"github.com/hirka-rail/hirka/internal/model/traffic"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/internal/testkit/seeded"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/arrival"
)

// bruteForce tries every choice of regimes on the plain simulator.
func bruteForce(y *plainYard, trains []Train) float64 {
	least, regimes := math.Inf(1), len(y.Regimes)
	for choice := range int(math.Pow(float64(regimes), float64(len(trains)))) {
		digit := func(humped, _ int) int { return choice / int(math.Pow(float64(regimes), float64(humped))) % regimes }
		least = min(least, y.cost(simulatePlainly(y, trains, digit)))
	}
	return least
}

func boundOf(ctx context.Context, y *Yard, trains []Train) float64 {
	open, b := *y, y.newBound()
	open.Tracks = 0
	for _, p := range runEngine(&open, regime.Policy{y.Fastest()}, trains, blockSize) {
		b.add(ctx, &p)
	}
	return b.cost(ctx)
}

func TestHindsightEqualsBruteForceWithUnlimitedTracks(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		for range 3 {
			y := drawYard(t)
			y.Tracks = 0
			trains := drawTrains(t, y, 1, 6)
			if got, want := boundOf(t.Context(), &y.Yard, trains), bruteForce(y, trains); !near.Equal(got, want, 1e-6) {
				t.Fatalf("the bound is %v, and the best choice costs %v", got, want)
			}
		}
	})
}

func TestNoChoiceOfRegimesBeatsHindsightWithLimitedTracks(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		for range 10 {
			y := drawYard(t)
			y.Tracks = rapid.IntRange(1, 3).Draw(t, "few tracks")
			trains := drawTrains(t, y, 2, 5)
			if got, best := boundOf(t.Context(), &y.Yard, trains), bruteForce(y, trains); !(got <= best+1e-6) {
				t.Fatalf("the bound is %v, and the best choice costs %v", got, best)
			}
		}
	})
}

// With one track, the short second train cannot get ahead of the long first, and the yard costs less than with many.
func TestHindsightAllowsForTracksThatImproveTheOrder(t *testing.T) {
	y := &plainYard{Yard: Yard{
		Lengths: Lengths{Nominal: 40, Sample: []float64{80, 10}}, Tracks: 1, CarHourCost: 60,
		Inspection: Inspection{FixedMin: 1, Variation: 1}, Regimes: []regime.Regime{{FixedMin: 20, HumpMin: 20}},
	}}
	trains := []Train{{0, 0, 80, 2}, {1, 0, 10, 1}}
	limited, bound := bruteForce(y, trains), boundOf(t.Context(), &y.Yard, trains)
	y.Tracks = 0
	if unlimited := bruteForce(y, trains); !(unlimited > limited) || !(bound <= limited) {
		t.Errorf("unlimited tracks cost %v, one track %v, and its bound is %v", unlimited, limited, bound)
	}
}

func TestEveryOrderThatComesAboutIsAllowedFor(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		for range 10 {
			y := drawYard(t)
			y.Tracks = rapid.IntRange(2, 5).Draw(t, "few tracks")
			trains := drawTrains(t, y, 10, longestSpell)
			byArrival := make([]Passage, len(trains))
			for i, train := range trains {
				byArrival[i].Train = train
			}
			after, humped := newAnyOrder(&y.Yard).precedence(byArrival), uint64(0)
			for _, p := range runEngine(&y.Yard, drawPolicy(t, &y.Yard), trains, blockSize) {
				if after[p.Order]&^humped != 0 {
					t.Fatalf("train %d overtook the set %b, which was ruled out", p.Order, after[p.Order]&^humped)
				}
				humped |= 1 << p.Order
			}
		}
	})
}

func TestNoPolicyBeatsHindsightInAnyReplication(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		y := &drawYard(t).Yard
		y.Flow = arrival.Flow{Law: traffic.Gamma(onGrid(t, "mean interval", 35, 60), 1)}
		y.Tracks *= 2
		y.Lengths.SD = onGrid(t, "spread of lengths", 0, 10)
		y.Inspection = Inspection{FixedMin: onGrid(t, "inspection", 0, 25), Variation: float64(rapid.IntRange(0, 1).Draw(t, "variation"))}
		run := Run{Days: 3, WarmUpDays: 1, Seed: rapid.Uint32().Draw(t, "seed"), Replications: 2}
		outcomes, err := y.Compare(t.Context(), run, []regime.Policy{{y.Fastest()}, drawPolicy(t, y), drawPolicy(t, y), drawPolicy(t, y)})
		if err != nil {
			t.Fatal(err)
		}
		bounds, err := y.Hindsight(t.Context(), run)
		if err != nil {
			t.Fatal(err)
		}
		for _, o := range outcomes {
			for r, totals := range o.Replications {
				if !(bounds[r] <= totals.CostPerTrain()+1e-6) {
					t.Fatalf("replication %d costs %v, under the bound of %v", r, totals.CostPerTrain(), bounds[r])
				}
			}
		}
	})
}

// With so many tracks that no train is held, the bound for unlimited tracks is the true optimum.
func TestBoundOverAllOrdersIsNearlyTight(t *testing.T) {
	for _, crews := range []int{2, 3, 0} {
		y, run := fullYard(), Run{Days: 60, Seed: 1, Replications: 1}
		y.Crews, y.Tracks = crews, 0
		optimum, _ := y.Hindsight(t.Context(), run)
		y.Tracks = 40
		bound, _ := y.Hindsight(t.Context(), run)
		gap := 1 - bound[0]/optimum[0]
		t.Logf("%d crews: %.2f%% under the optimum", crews, 100*gap)
		if !(gap >= 0) || !(gap <= 0.02) {
			t.Errorf("%d crews: the bound is %v, and the optimum %v", crews, bound[0], optimum[0])
		}
	}
}

func TestThinningOnlyLowersAFront(t *testing.T) {
	var whole front
	for i := range 4 * widestFront {
		whole = append(whole, state{free: math.Sqrt(float64(i)), cost: -float64(i)})
	}
	thin := slices.Clone(whole).thin()
	if len(thin) > widestFront+1 {
		t.Fatalf("%d states are left", len(thin))
	}
	for _, s := range whole {
		if !slices.ContainsFunc(thin, func(kept state) bool { return kept.free <= s.free && kept.cost <= s.cost }) {
			t.Fatalf("no state that is left is as good as %v", s)
		}
	}
}
