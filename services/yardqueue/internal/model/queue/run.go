package queue

import (
	"context"
	"math"
	"slices"

	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/week"
)

// Run says which trains to simulate. A replay counts its whole log, whatever the days.
type Run struct {
	Days, WarmUpDays               int
	Seed                           uint32
	FirstReplication, Replications int
}

// Start returns when the warm-up begins.
func (r Run) Start() float64 { return -float64(r.WarmUpDays) * week.Day }

// Counted returns the days whose arrivals count. For a replay, those are the days that its log touches.
func (y *Yard) Counted(run Run) week.Period {
	log := y.Flow.Replay()
	if log == nil {
		return week.Period{From: 0, To: float64(run.Days) * week.Day}
	}
	midnight := func(t float64) float64 { return math.Floor(t/week.Day) * week.Day }
	return week.Period{From: midnight(y.Flow.ReplayedAt(0)), To: midnight(y.Flow.ReplayedAt(len(log.Rows)-1)) + week.Day}
}

// ExpectedTrains returns about how many trains a run moves under one policy, with those of its warm-ups.
func (y *Yard) ExpectedTrains(run Run) float64 {
	if log := y.Flow.Replay(); log != nil {
		return float64(len(log.Rows)) * float64(run.Replications)
	}
	return (float64(run.Days+run.WarmUpDays)*y.Flow.TrainsPerDay() + blockSize) * float64(run.Replications)
}

// maxInside bounds an engine's memory. No real yard comes near it.
const maxInside = 20_000

var errQueueTooLong = reason.QueueTooLong.Refuse(maxInside)

// player is an engine, and who hears of the trains that it humps.
type player struct {
	engine *engine
	hear   func(humped []Passage)
	done   bool
	// err is set if the engine was stopped for holding too many trains.
	err error
}

// play draws the trains of one replication once, and runs every player on them until its counted trains are humped.
// Trains keep coming after the counted days, since they lengthen the queue behind the last counted ones.
func (y *Yard) play(ctx context.Context, run Run, replication int, players ...*player) error {
	source := y.NewSource(run.Seed, run.FirstReplication+replication, run.Start())
	end := y.Counted(run).To
	due := func(p Passage) bool { return p.Arrived < end }
	for playing := len(players); playing > 0; {
		trains := source.Next()
		past := len(trains) == 0 || trains[len(trains)-1].Arrived >= end
		for _, p := range players {
			if p.done {
				continue
			}
			p.hear(p.engine.feed(trains))
			if len(p.engine.waiting()) > maxInside {
				p.err = errQueueTooLong
			}
			if p.done = p.err != nil || past && !slices.ContainsFunc(p.engine.waiting(), due); p.done {
				playing--
			}
			if err := ctx.Err(); err != nil {
				return err
			}
		}
	}
	return nil
}
