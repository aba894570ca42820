package dwell

import (
	"context"
	"errors"
	"math"

	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/queue"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/week"
)

const (
	// FollowUpDays is how long after the counted days a replication waits for its counted cars to leave.
	FollowUpDays = 60
	// maxInside bounds an engine's memory, in cars. No real station comes near it.
	maxInside = 200_000
)

var errPiledUp = errors.New("too many cars are in the station")

// engine runs one replication.
//
// Each kind of event has its own short queue, so there is no calendar: a step finds the kind that is due first, and
// makes one such event happen. Of kinds that are due at the same moment, the first in [events] goes first.
type engine struct {
	*Station
	receiving
	bowl
	sending

	now float64
	// counted is the days whose cars count. clock is now, kept within them, and times every [level].
	counted week.Period
	clock   float64
	// inside is the cars in the station, and owed those of them that count.
	inside, owed int
	tally        *tally
	// onDeparture, if set, sees each train as it leaves.
	onDeparture func(*outbound)
}

// events come in an order that frees room before it is wanted, and that lets a car catch a cut-off at the very moment
// at which it reaches the bowl.
var events = [...]func(*engine){
	(*engine).depart,
	(*engine).endPull,
	(*engine).endHumping,
	(*engine).arrive,
	(*engine).enter,
	(*engine).startHumping,
	(*engine).cutOff,
	(*engine).callLocomotive,
	(*engine).startPull,
	(*engine).startFinishing,
}

// nextEvent returns the kind of event that is due first, and its time.
func (e *engine) nextEvent() (kind int, at float64) {
	times := [len(events)]float64{
		e.leaving.due(),
		e.pulling.due(),
		e.humpingEnds,
		e.coming.Arrived,
		e.entryDue(),
		e.humpingDue(),
		e.cutOffs.at,
		e.inspected.due(),
		e.pullDue(),
		e.finishingDue(),
	}
	at = never
	for i := range times {
		if times[i] < at {
			kind, at = i, times[i]
		}
	}
	return kind, at
}

func (s *Station) newEngine(run queue.Run, replication int) *engine {
	counted := s.Yard.Counted(run)
	e := &engine{Station: s, counted: counted, clock: counted.From, now: counted.From + run.Start(), tally: s.newTally()}
	e.receiving = s.newReceiving(run, replication)
	e.bowl = s.newBowl(e.now)
	e.sending = s.newSending(run, replication)
	return e
}

// run plays until the counted cars have left. Trains keep coming after the counted days, since the last counted
// cars leave with theirs.
func (e *engine) run(ctx context.Context) error {
	const stepsPerCheck = 64
	deadline := e.counted.To + FollowUpDays*week.Day
	for step := 0; ; step++ {
		kind, at := e.nextEvent()
		if at >= e.counted.To && e.owed == 0 || at > deadline {
			break
		}
		if at > e.now {
			e.advance(at)
		}
		events[kind](e)
		if e.inside > maxInside {
			return errPiledUp
		}
		if step%stepsPerCheck == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
	}
	e.advance(max(e.now, e.counted.To))
	e.closeTally()
	return nil
}

func (e *engine) advance(to float64) {
	clock := min(max(to, e.counted.From), e.counted.To)
	e.tally.pass(e.counted, e.clock, clock)
	e.now, e.clock = to, clock
}

func (e *engine) counts(t float64) bool { return t >= e.counted.From && t < e.counted.To }

// within returns how much of a period lies in the counted days.
func (e *engine) within(from, to float64) float64 {
	return max(0, min(to, e.counted.To)-max(from, e.counted.From))
}

// orUnlimited turns a limit of 0 into one that is never reached.
func orUnlimited(limit int) int {
	if limit == 0 {
		return math.MaxInt
	}
	return limit
}
