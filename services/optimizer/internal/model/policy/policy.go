// Package policy has what every search for a policy shares: regimes, policies and their order.
package policy

import (
	"cmp"
	"context"
	"slices"
)

// Regime is a way to hump a train of the usual length.
type Regime struct {
	// HumpMin runs until the last car is over the crest, which ends the train's dwell.
	HumpMin float64
	// FixedMin is the part of HumpMin that does not depend on the train's length.
	FixedMin float64
	// TrimMin is how much longer the hump stays busy.
	TrimMin float64
	// Cost leaves out dwell.
	Cost float64
}

// For returns the regime for a train that is size times the usual length.
func (r Regime) For(size float64) Regime {
	r.HumpMin += (size - 1) * (r.HumpMin - r.FixedMin)
	r.Cost *= size
	return r
}

// BusyMin is the time from the start of one train to the earliest start of the next.
func (r Regime) BusyMin() float64 { return r.HumpMin + r.TrimMin }

// Policy holds the index of a regime for each queue length. Its last entry covers longer queues.
type Policy []int

// At returns the regime for a train with queue ready trains behind it.
func (p Policy) At(queue int) int { return p[min(queue, len(p)-1)] }

// Shortest returns the same policy without the entries that repeat its last one.
func (p Policy) Shortest() Policy {
	n := len(p)
	for n > 1 && p[n-1] == p[n-2] {
		n--
	}
	return slices.Clone(p[:n])
}

// Costs returns the cost per train of each policy, all on the same trains.
// A policy that cannot keep up with the arrivals costs +Inf.
type Costs func(ctx context.Context, policies []Policy) ([]float64, error)

// Cheapest returns the index of the lowest cost, and the first of several equal ones.
func Cheapest(costs []float64) int { return slices.Index(costs, slices.Min(costs)) }

// Fixed returns the policies that always use one regime, in the order of the regimes.
func Fixed(regimes int) []Policy {
	policies := make([]Policy, regimes)
	for r := range policies {
		policies[r] = Policy{r}
	}
	return policies
}

// Ladder lists regimes by index, slowest first. A position on it is a rung.
type Ladder []int

// NewLadder returns the regimes that are worth searching. A regime is left out if another frees the
// hump as soon and costs the train itself no more, its own dwell at minuteCost included.
func NewLadder(regimes []Regime, minuteCost float64) Ladder {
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
func (l Ladder) Policy(rungs []int) Policy {
	p := make(Policy, len(rungs))
	for queue, rung := range rungs {
		p[queue] = l[rung]
	}
	return p.Shortest()
}

// Costs evaluates several lists of rungs.
func (l Ladder) Costs(ctx context.Context, costs Costs, points [][]int) ([]float64, error) {
	policies := make([]Policy, len(points))
	for i, rungs := range points {
		policies[i] = l.Policy(rungs)
	}
	return costs(ctx, policies)
}
