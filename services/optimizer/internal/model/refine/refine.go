// Package refine improves a policy by trying its neighbours, for yards that have no exact model.
package refine

import (
	"context"
	"slices"

	"github.com/hirka-rail/hirka/internal/model/regime"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/policy"
)

const (
	maxRounds   = 60
	longestMove = 6 // rungs
	// leastGain is the relative saving for which a neighbour is taken.
	leastGain = 1e-6
)

// Search returns the best policy of up to queues entries that it can reach from the best of starts.
//
// It keeps to policies that never slow down as the queue grows. Simulation says little about rare
// long queues, and without that rule it would fit their entries to noise. A start that is not such
// a policy on the ladder is moved to the nearest that is.
func Search(ctx context.Context, regimes []regime.Regime, ladder policy.Ladder, queues int, starts []regime.Policy, costs policy.Costs) (regime.Policy, error) {
	var candidates [][]int
	for _, start := range starts {
		candidates = append(candidates, climbOf(start, regimes, ladder, queues))
	}
	var best []int
	var lowest float64
	for range maxRounds {
		found, err := ladder.Costs(ctx, costs, candidates)
		if err != nil {
			return nil, err
		}
		i := policy.Cheapest(found)
		if best != nil && found[i] >= lowest*(1-leastGain) {
			break
		}
		best, lowest = candidates[i], found[i]
		if candidates = neighbours(best, ladder.Top()); len(candidates) == 0 {
			break
		}
	}
	return ladder.Policy(best), nil
}

// climbOf returns, for each queue length, the lowest rung that is as fast as p's regime there and
// at every shorter queue. The last entry is as fast as p ever gets, so it keeps up if p does.
func climbOf(p regime.Policy, regimes []regime.Regime, ladder policy.Ladder, queues int) []int {
	rungs, rung := make([]int, queues), 0
	for queue := range max(queues, len(p)) {
		for regimes[ladder[rung]].BusyMin() > regimes[p.At(queue)].BusyMin() {
			rung++
		}
		rungs[min(queue, queues-1)] = rung
	}
	return rungs
}

// neighbours moves one entry to another rung, and takes along the entries that it would pass.
// Long moves step over regimes that are poor value between two good ones.
func neighbours(rungs []int, top int) [][]int {
	var all [][]int
	for queue, from := range slices.Backward(rungs) {
		for to := max(from-longestMove, 0); to <= min(from+longestMove, top); to++ {
			if to == from {
				continue
			}
			moved := slices.Clone(rungs)
			for q := range moved {
				if q >= queue {
					moved[q] = max(moved[q], to)
				}
				if q <= queue {
					moved[q] = min(moved[q], to)
				}
			}
			all = append(all, moved)
		}
	}
	return all
}
