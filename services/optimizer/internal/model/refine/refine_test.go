package refine

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/hirka-rail/hirka/internal/model/regime"
	"github.com/hirka-rail/hirka/internal/testkit/seeded"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/markov"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/policy"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/policy/policytest"
)

func TestSearchFromFixedRegimesComesCloseToTheOptimum(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		regimes, meanIntervalMin := policytest.DrawYard(t, 6)
		model := markov.New(markov.Yard{
			MeanIntervalMin: meanIntervalMin, ErlangK: rapid.IntRange(1, 3).Draw(t, "k"),
			MinuteCost: policytest.MinuteCost, Regimes: regimes,
		})
		ctx := context.Background()
		optimum, err := model.Optimize(ctx)
		if err != nil {
			t.Fatal(err)
		}
		ladder := policy.NewLadder(regimes, model.MinuteCost)
		got, err := Search(ctx, regimes, ladder, 12, policy.Fixed(len(regimes)), policy.Remembered(model.Costs))
		if cost := model.Cost(got); err != nil || !(cost <= 1.002*optimum.Cost) {
			t.Fatalf("%v costs %v, %v; the optimum is %+v", got, cost, err, optimum)
		}
		if !slices.IsSortedFunc(got, func(a, b int) int { return slices.Index(ladder, a) - slices.Index(ladder, b) }) {
			t.Fatalf("%v slows down on the ladder %v", got, ladder)
		}
	})
}

func TestStartLongerThanTheSearchStillEndsOnItsFastestRegime(t *testing.T) {
	got := climbOf(regime.Policy{1, 0, 1, 1, 2}, policytest.Regimes, policy.Ladder{0, 1, 2}, 3)
	if !slices.Equal(got, []int{1, 1, 2}) {
		t.Errorf("rungs %v, want [1 1 2]", got)
	}
}
