package queue

import (
	"math"

	"github.com/hirka-rail/hirka/internal/model/regime"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/week"
)

// Passage is one train's way through the yard.
type Passage struct {
	Train
	// The moments at which it took a track, a crew started on it, it was ready, and its humping started and finished.
	Entered, Inspected, Ready, Started, Finished float64
	// TracksTaken is what it found as it arrived, and Queue the ready trains that it left waiting as its humping started.
	TracksTaken, Queue, Regime int32
}

// engine moves trains through a yard under one policy.
//
// It keeps no calendar of events. Trains enter and meet a crew in order of arrival, so a train's ready time is known as
// soon as it enters. It can enter once every humping that starts earlier is settled, since only those can free its
// track; and a humping is settled once every train that enters by its start is in, since only those can be in its queue.
//
// Events at the same moment so happen in this order: humping finishes and frees a track; trains enter, in order of
// arrival; inspections finish and start; the hump takes the train that was ready first, or of those arrived first.
type engine struct {
	regimes []regime.Regime
	policy  regime.Policy
	nominal float64
	tracks  int
	crews   Pool
	gate    week.Gate

	// trains[:head] are humped, and trains[head:] are on their tracks in order of readiness.
	// Those of trains[head:unready] were ready when the last humping started.
	trains        []Passage
	head, unready int

	entered  float64 // by the last train
	finished float64 // by the last humping
	free     float64 // after its trimming
}

func (y *Yard) newEngine(policy regime.Policy) *engine {
	never := math.Inf(-1)
	e := &engine{
		regimes: y.Regimes, policy: policy, nominal: y.Lengths.Nominal, tracks: y.Tracks,
		crews: NewPool(y.Crews, &y.InspectionClosed), gate: y.HumpClosed.Gate(),
		trains:  make([]Passage, 0, blockSize+blockSize/4),
		entered: never, finished: never, free: never,
	}
	if y.Tracks == 0 {
		e.tracks = math.MaxInt
	}
	if y.Crews >= e.tracks {
		e.crews.free = nil // a crew for every track is as good as any number
	}
	return e
}

// feed takes the next trains in order of arrival, or none to say that no more will come. It returns those whose
// humping is now settled, in order of humping. They last until the next call.
func (e *engine) feed(trains []Train) []Passage {
	e.trains = e.trains[:copy(e.trains, e.trains[e.head:])]
	e.head, e.unready = 0, e.unready-e.head
	for i := range trains {
		e.admit(&trains[i])
	}
	for len(trains) == 0 && e.head < len(e.trains) {
		e.hump(e.gate.Open(e.nextDue()))
	}
	return e.trains[:e.head]
}

// waiting returns the trains that have entered and whose humping is not settled.
func (e *engine) waiting() []Passage { return e.trains[e.head:] }

// nextDue is when the next humping would start but for closures. It uses max, which has no branch: whether a
// train will wait is too near to even odds to predict.
func (e *engine) nextDue() float64 { return max(e.free, e.trains[e.head].Ready) }

func (e *engine) admit(t *Train) {
	entry := later(t.Arrived, e.entered)
	for e.head < len(e.trains) {
		start := e.gate.Open(e.nextDue())
		if start >= entry && len(e.trains)-e.head < e.tracks {
			break
		}
		e.hump(start)
	}
	taken := len(e.trains) - e.head + oneIf(e.finished > entry)
	if taken == e.tracks {
		entry = e.finished
	}
	if entry > t.Arrived {
		taken = e.tracks
	}
	e.entered = entry

	inspected := e.crews.Take(entry, t.InspectionMin)
	ready := inspected + t.InspectionMin
	place := len(e.trains)
	if place == cap(e.trains) {
		e.trains = append(e.trains, Passage{})
	}
	e.trains = e.trains[:place+1]
	for ; place > e.head && e.trains[place-1].Ready > ready; place-- {
		e.trains[place] = e.trains[place-1]
	}
	p := &e.trains[place]
	p.Train = *t
	p.Entered = entry
	p.Inspected = inspected
	p.Ready = ready
	p.TracksTaken = int32(taken)
}

func (e *engine) hump(start float64) {
	p := &e.trains[e.head]
	e.head++
	unready := max(e.unready, e.head)
	for unready < len(e.trains) && e.trains[unready].Ready <= start {
		unready++
	}
	queue := unready - e.head
	index := e.policy.At(queue)
	regime := &e.regimes[index]
	finished := start + regime.HumpMinFor(p.Cars/e.nominal)
	p.Started, p.Finished, p.Queue, p.Regime = start, finished, int32(queue), int32(index)
	e.unready, e.finished, e.free = unready, finished, finished+regime.TrimMin
}

// oneIf is 1 if a condition holds. It compiles to no branch, for conditions that are too near to even odds to predict.
func oneIf(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

// later is max without its care for NaN and the sign of zero, which the inner loop cannot afford.
func later(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}

// Pool is servers that take jobs in the order given.
type Pool struct {
	free []float64 // when each is next free, earliest first; empty if they are unlimited
	gate week.Gate
}

// NewPool returns so many servers, or as many as are needed for 0, which start no job during the closures.
func NewPool(servers int, closed *week.Closures) Pool {
	p := Pool{free: make([]float64, servers), gate: closed.Gate()}
	for i := range p.free {
		p.free[i] = math.Inf(-1)
	}
	return p
}

// Take books a server for a job that can start at t, and returns when it does.
func (p *Pool) Take(t, minutes float64) float64 {
	if len(p.free) == 0 {
		return p.gate.Open(t)
	}
	start := p.gate.Open(later(t, p.free[0]))
	i := 0
	for ; i+1 < len(p.free) && p.free[i+1] < start+minutes; i++ {
		p.free[i] = p.free[i+1]
	}
	p.free[i] = start + minutes
	return start
}
