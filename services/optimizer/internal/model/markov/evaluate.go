package markov

import (
	"context"
	"math"
	"slices"

	"github.com/hirka-rail/hirka/internal/model/regime"
)

// KeepsUp reports whether the queue stays within the model's range under a policy.
func (m *Model) KeepsUp(p regime.Policy) bool {
	return m.Load(p[len(p)-1]) <= MaxLoad && !slices.ContainsFunc(p, func(r int) bool { return !m.usable(r) })
}

// Cost returns a policy's long-run cost per train, or +Inf if it does not keep up.
func (m *Model) Cost(p regime.Policy) float64 {
	if !m.KeepsUp(p) {
		return math.Inf(1)
	}
	cost, _ := m.solve(m.choiceOf(p)).cost()
	return cost
}

// Costs is [Model.Cost] as a [policy.Costs].
func (m *Model) Costs(ctx context.Context, policies []regime.Policy) ([]float64, error) {
	costs := make([]float64, len(policies))
	for i, p := range policies {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		costs[i] = m.Cost(p)
	}
	return costs, nil
}

// Outcome is the long run under one policy, for the mean train.
type Outcome struct {
	Cost, WaitMin, DwellMin float64
	// RegimeShares is the share of trains humped in each regime.
	RegimeShares []float64
}

// Evaluate returns the outcome of a policy that keeps up.
func (m *Model) Evaluate(p regime.Policy) Outcome {
	s := m.solve(m.choiceOf(p))
	o := Outcome{RegimeShares: make([]float64, len(m.Regimes))}
	o.Cost, _ = s.cost()
	o.WaitMin, _ = s.average(func(n int) float64 { return m.waitMin(n, s.choice[n]) })
	o.DwellMin = m.InspectionMin + o.WaitMin
	for r, regime := range m.Regimes {
		if !slices.Contains(p, r) {
			continue
		}
		o.RegimeShares[r], _ = s.average(func(n int) float64 {
			if s.choice[n] == r {
				return 1
			}
			return 0
		})
		o.DwellMin += o.RegimeShares[r] * regime.HumpMin
	}
	return o
}

func (m *Model) choiceOf(p regime.Policy) []int {
	choice := make([]int, m.states(len(p), p[len(p)-1]))
	for n := range choice {
		choice[n] = p.At(n / m.ErlangK)
	}
	return choice
}
