// Package policy has what every search for a policy shares: the costs of policies, and the order of the regimes.
package policy

import (
	"cmp"
	"context"
	"slices"

	"github.com/hirka-rail/hirka/internal/model/regime"
)

// Costs returns the cost per train of each policy, all on the same trains.
// A policy that cannot keep up with the arrivals costs +Inf.
type Costs func(ctx context.Context, policies []regime.Policy) ([]float64, error)

// Cheapest returns the index of the lowest cost, and the first of several equal ones.
func Cheapest(costs []float64) int { return slices.Index(costs, slices.Min(costs)) }

// Fixed returns the policies that always use one regime, in the order of the regimes.
func Fixed(regimes int) []regime.Policy {
	policies := make([]regime.Policy, regimes)
	for r := range policies {
		policies[r] = regime.Policy{r}
	}
	return policies
}

// Ladder lists regimes by index, slowest first. A position on it is a rung.
type Ladder []int

// NewLadder returns the regimes that are worth searching. A regime is left out if another frees the
// hump as soon and costs the train itself no more, its own dwell at minuteCost included.
func NewLadder(regimes []regime.Regime, minuteCost float64) Ladder {
	own := func(r int) float64 { return regimes[r].Cost + minuteCost*regimes[r].HumpMin }
	fastestFirst := make([]int, len(regimes))
	for r := range fastestFirst {
		fastestFirst[r] = r
	}
	slices.SortStableFunc(fastestFirst, func(a, b int) int {
		return cmp.Or(cmp.Compare(regimes[a].BusyMin(), regimes[b].BusyMin()), cmp.Compare(own(a), own(b)))
	})
	var ladder Ladder
	for _, r := range fastestFirst {
		if len(ladder) == 0 || own(r) < own(ladder[len(ladder)-1]) {
			ladder = append(ladder, r)
		}
	}
	slices.Reverse(ladder)
	return ladder
}

// Top is the rung of the fastest regime.
func (l Ladder) Top() int { return len(l) - 1 }

// Policy returns the policy that stands on the given rung at each queue length.
func (l Ladder) Policy(rungs []int) regime.Policy {
	p := make(regime.Policy, len(rungs))
	for queue, rung := range rungs {
		p[queue] = l[rung]
	}
	return p.Shortest()
}

// Costs evaluates several lists of rungs.
func (l Ladder) Costs(ctx context.Context, costs Costs, points [][]int) ([]float64, error) {
	policies := make([]regime.Policy, len(points))
	for i, rungs := range points {
		policies[i] = l.Policy(rungs)
	}
	return costs(ctx, policies)
}
