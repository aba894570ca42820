package boxwilson

import (
	"context"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/hirka-rail/hirka/internal/model/regime"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/internal/testkit/seeded"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/markov"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/policy"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/policy/policytest"
)

func TestRegressionRecoversAPlaneDespiteInteractions(t *testing.T) {
	for factors, runs := range map[int]int{2: 4, 6: 64, 10: 1024, 11: 64, MaxFactors: 64} {
		signs := design(factors)
		if len(signs) != runs {
			t.Fatalf("%d factors: %d runs, want %d", factors, len(signs), runs)
		}
		want := make([]float64, factors)
		for f := range want {
			want[f] = float64(f*f) - 7
		}
		costs := make([]float64, runs)
		for run, x := range signs {
			costs[run] = 500 + floats.Dot(want, x)
			for f := 1; f < factors; f++ {
				costs[run] += 40 * x[f] * x[f/2]
			}
		}
		intercept, got := regress(signs, costs)
		if !near.Equal(intercept, 500, 1e-9) || !floats.EqualApprox(got, want, 1e-9) {
			t.Errorf("%d factors: intercept %v and coefficients %v, want 500 and %v", factors, intercept, got, want)
		}
	}
}

func TestDescentCrossesALongLadderToTheBottomOfABowl(t *testing.T) {
	want := regime.Policy{1, 6, 12, 18}
	bowl := func(_ context.Context, policies []regime.Policy) ([]float64, error) {
		costs := make([]float64, len(policies))
		for i, p := range policies {
			for queue, best := range want {
				costs[i] += 100 + math.Pow(float64(p.At(queue)-best), 2)/float64(1+queue*queue)
			}
		}
		return costs, nil
	}
	ladder := make(policy.Ladder, 20)
	for r := range ladder {
		ladder[r] = r
	}
	result, err := Search(t.Context(), ladder, len(want), bowl)
	if err != nil || !slices.Equal(result.Policy, want) {
		t.Fatalf("policy %v, %v; want %v", result.Policy, err, want)
	}
	if steps := len(result.Cycles[0].Path); steps < 3 {
		t.Errorf("the first descent took %d steps: the factorials did the work alone", steps)
	}
}

func TestSearchIsWithinOnePercentOfTheOptimum(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		regimes, meanIntervalMin := policytest.DrawYard(t, 8)
		model := markov.New(markov.Yard{
			MeanIntervalMin: meanIntervalMin, ErlangK: rapid.IntRange(1, 3).Draw(t, "k"),
			MinuteCost: rapid.Float64Range(5, 25).Draw(t, "minute cost"), Regimes: regimes,
		})
		ctx := context.Background()
		optimum, err := model.Optimize(ctx)
		if err != nil {
			t.Fatal(err)
		}
		result, err := Search(ctx, policy.NewLadder(regimes, model.MinuteCost), 6, policy.Remembered(model.Costs))
		if cost := model.Cost(result.Policy); err != nil || !(cost <= 1.01*optimum.Cost) {
			t.Fatalf("%v costs %v, %v; the optimum is %+v", result.Policy, cost, err, optimum)
		}
	})
}
