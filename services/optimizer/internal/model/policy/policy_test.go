package policy

import (
	"context"
	"slices"
	"testing"

	"github.com/hirka-rail/hirka/internal/model/regime"
)

func TestLadderKeepsOnlyRegimesThatBuyTimeWithMoney(t *testing.T) {
	regimes := []regime.Regime{
		{HumpMin: 16, Cost: 560},
		{HumpMin: 22, Cost: 390}, // its own dwell costs more than it saves
		{HumpMin: 19, Cost: 400},
		{HumpMin: 15, TrimMin: 3, Cost: 700}, // slower than the first once trimmed, and dearer
		{HumpMin: 19, Cost: 400},             // a repeat
	}
	if got := NewLadder(regimes, 10); !slices.Equal(got, Ladder{2, 0}) {
		t.Errorf("ladder %v, want [2 0]", got)
	}
}

func TestRememberedEvaluatesEachPolicyOnce(t *testing.T) {
	evaluated := 0
	costs := Remembered(func(_ context.Context, policies []regime.Policy) ([]float64, error) {
		evaluated += len(policies)
		out := make([]float64, len(policies))
		for i, p := range policies {
			out[i] = float64(10*p.At(0) + p.At(1))
		}
		return out, nil
	})
	for range 2 {
		got, err := costs(t.Context(), []regime.Policy{{1, 2}, {3}, {1, 2, 2}})
		if err != nil || !slices.Equal(got, []float64{12, 33, 12}) || evaluated != 2 {
			t.Errorf("costs %v, %v after %d evaluations", got, err, evaluated)
		}
	}
}
