package queue

import (
	"context"
	"slices"

	"github.com/hirka-rail/hirka/internal/model/parallel"
	"github.com/hirka-rail/hirka/internal/model/regime"
)

// Outcome is how one policy did.
type Outcome struct {
	Load Load
	// Overload, if set, says why the policy cannot keep up. There are then no replications.
	Overload     error
	Replications []Totals
}

// sharing is how many policies run on one drawing of a replication's trains. Drawing is then a small part of the work,
// and a single replication still spreads over the cores.
const sharing = 16

// Compare runs every policy on the same trains.
func (y *Yard) Compare(ctx context.Context, run Run, policies []regime.Policy) ([]Outcome, error) {
	gauge := y.NewGauge()
	outcomes, err := parallel.Map(ctx, len(policies), nil, func(i int) (Outcome, error) {
		load := gauge.Load(policies[i])
		if y.Flow.Replay() != nil {
			return Outcome{Load: load}, nil
		}
		return Outcome{Load: load, Overload: gauge.Overload(policies[i], load)}, nil
	})
	if err != nil {
		return nil, err
	}
	var able []int
	for i := range outcomes {
		if outcomes[i].Overload == nil {
			outcomes[i].Replications = make([]Totals, run.Replications)
			able = append(able, i)
		}
	}

	groups := slices.Collect(slices.Chunk(able, sharing))
	counted := y.Counted(run)
	stopped, err := parallel.Map(ctx, len(groups)*run.Replications, nil, func(piece int) (stopped []int, err error) {
		group, replication := groups[piece/run.Replications], piece%run.Replications
		players, totals := make([]*player, len(group)), make([]Totals, len(group))
		for n, i := range group {
			totals[n] = y.newTotals()
			players[n] = &player{engine: y.newEngine(policies[i]), hear: func(humped []Passage) { totals[n].add(y, counted, humped) }}
		}
		err = y.play(ctx, run, replication, players...)
		for n, i := range group {
			outcomes[i].Replications[replication] = totals[n]
			if players[n].err != nil {
				stopped = append(stopped, i)
			}
		}
		return stopped, err
	})
	if err != nil {
		return nil, err
	}
	for _, i := range slices.Concat(stopped...) {
		outcomes[i].Overload, outcomes[i].Replications = errQueueTooLong, nil
	}
	return outcomes, nil
}
