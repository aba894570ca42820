package queue

import (
	"context"
	"math"

	"github.com/hirka-rail/hirka/internal/model/parallel"
	"github.com/hirka-rail/hirka/internal/model/regime"
)

// Hindsight returns, for each replication, a cost per train that no choice of regimes can beat on its counted trains,
// even with all of them known in advance. It is 0 where no train is counted.
//
// Two things are relaxed, and each can only lower the cost: the tracks are unlimited, and the trains that are not
// counted take no time on the hump. Ready times then do not depend on the regimes, and a dynamic programme over
// (hump free at, cost) finds the best choice. With unlimited tracks and no other trains, that is the optimum itself.
//
// The yard must keep up at its fastest regime, or replay a log.
func (y *Yard) Hindsight(ctx context.Context, run Run) ([]float64, error) {
	open := *y
	open.Tracks = 0
	counted, fastest := y.Counted(run), regime.Policy{y.Fastest()}
	return parallel.Map(ctx, run.Replications, nil, func(replication int) (float64, error) {
		b, trains := y.newBound(), 0
		p := &player{engine: open.newEngine(fastest), hear: func(humped []Passage) {
			for i := 0; i < len(humped) && ctx.Err() == nil; i++ {
				if p := &humped[i]; p.Arrived >= counted.From && p.Arrived < counted.To {
					b.add(ctx, p)
					trains++
				}
			}
		}}
		if err := open.play(ctx, run, replication, p); err != nil {
			return 0, err
		}
		return b.cost(ctx) / float64(max(trains, 1)), p.err
	})
}

// bound finds the least cost of trains that it is given in order of readiness. Its answer is void once ctx has ended.
type bound interface {
	add(ctx context.Context, p *Passage)
	cost(ctx context.Context) float64
}

func (y *Yard) newBound() bound {
	if y.tracksReorder() {
		return newAnyOrder(y)
	}
	return newInOrder(y)
}

// tracksReorder reports whether holding trains on the approach can change the order of humping in a way that matters.
// It cannot if no train overtakes another in inspection. Nor does it matter among trains of one length: whichever
// is humped nth, it is ready no sooner than the nth with unlimited tracks.
func (y *Yard) tracksReorder() bool {
	overtaking := y.Crews != 1 && (y.Inspection.Random() || y.Inspection.PerCarMin > 0)
	return y.Tracks > 0 && overtaking && y.Lengths.Vary()
}

// inOrder is the bound for trains that are humped in the order given.
type inOrder struct {
	planner
	states, previous front
}

func idle() front { return front{{free: math.Inf(-1)}} }

func newInOrder(y *Yard) *inOrder {
	return &inOrder{planner: planner{yard: y, gate: y.HumpClosed.Gate()}, states: idle()}
}

func (b *inOrder) add(_ context.Context, p *Passage) {
	b.states, b.previous = b.extend(b.previous[:0], b.states, p), b.states
}

func (b *inOrder) cost(context.Context) float64 { return b.states.leastCost() }
