package dwell

import (
	"sort"

	"github.com/hirka-rail/hirka/internal/model/regime"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/queue"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/week"
)

// inbound is a train on its way to the hump.
type inbound struct {
	queue.Train
	consist consist
	// began has the start of each stage that it has reached.
	began [RoomWait + 1]float64
}

// receiving is the state of the receiving yard and the hump.
type receiving struct {
	arrivals *arrivals
	coming   inbound
	approach line[inbound]
	// entered has the trains on the tracks that wait for the hump, by the time at which each is ready.
	entered     agenda[inbound]
	tracksFree  int
	inspectors  queue.Pool
	humpOpening week.Gate

	// The hump is busy while it has a train or the overflow on it, and then is trimmed until humpFree.
	humpBusy, rehumping bool
	humped              inbound
	// humpingEnds is never while the hump is idle, or is stopped and no pull has made room since.
	humpingEnds, humpFree float64
	// crested is when the humping would end but for a stop, and trimMin how long the hump stays busy after it.
	crested, trimMin float64
}

func (s *Station) newReceiving(run queue.Run, replication int) receiving {
	y := &s.Yard
	r := receiving{
		arrivals:    s.newArrivals(run, replication),
		tracksFree:  orUnlimited(y.Tracks),
		inspectors:  queue.NewPool(y.Crews, &y.InspectionClosed),
		humpOpening: y.HumpClosed.Gate(),
		humpingEnds: never,
		humpFree:    -never,
	}
	r.coming.Train, r.coming.consist = r.arrivals.next()
	return r
}

func (e *engine) arrive() {
	cars := e.coming.consist.cars
	e.inside += cars
	e.tally.parks[ReceivingPark] += cars
	if e.counts(e.now) {
		e.owed += cars
		e.tally.arrivedCars += cars
		e.tally.arrivedTrains++
	}
	e.coming.began[Approach] = e.now
	e.approach.push(e.coming)
	e.coming.Train, e.coming.consist = e.arrivals.next()
}

func (e *engine) entryDue() float64 {
	if e.approach.len() == 0 || e.tracksFree == 0 {
		return never
	}
	return e.now
}

// enter puts the first train of the approach on a track. Crews take trains in this order, so one is booked at once.
func (e *engine) enter() {
	t := e.approach.front()
	e.approach.drop()
	e.tracksFree--
	e.tally.use[ReceivingTracks].add(e.clock, 1)

	inspected := e.inspectors.Take(e.now, t.InspectionMin)
	ready := inspected + t.InspectionMin
	e.tally.use[ReceivingCrews].area += e.within(inspected, ready)
	if e.manyHumps != nil {
		ready = e.manyHumps.humped(ready, t.Cars/e.Yard.Lengths.Nominal)
	}
	t.began[ArrivalCrewWait] = e.now
	t.began[ArrivalInspection] = inspected
	t.began[HumpWait] = ready
	e.entered.add(ready, t.Order, *t)
}

func (e *engine) humpingDue() float64 {
	if e.humpBusy {
		return never
	}
	wanted := min(e.entered.due(), e.overflowDue)
	if wanted == never {
		return never
	}
	return e.humpOpening.Open(max(e.now, e.humpFree, wanted))
}

// startHumping gives the hump the overflow track if that is due, and otherwise a ready train.
func (e *engine) startHumping() {
	waiting := e.entered.all()
	ready := sort.Search(len(waiting), func(i int) bool { return waiting[i].at > e.now })
	e.humpBusy = true
	e.rehumping = e.overflowDue <= e.now
	e.tally.use[Hump].add(e.clock, 1)

	var r *regime.Regime
	if e.rehumping {
		r = e.regimeAt(ready)
		e.crested = e.now + e.Bowl.PullBackMin + e.humpMin(r, e.pullBack())
	} else {
		r = e.regimeAt(ready - 1)
		place := 0
		if e.Working.UrgentFirst && ready > 1 {
			place = e.mostUrgent(waiting[:min(ready, maxCandidates)], r)
		}
		e.humped = e.entered.remove(place).train
		e.crested = e.now + e.humpMin(r, e.humped.consist.cars)
		e.humped.began[Humping] = e.now
		e.humped.began[RoomWait] = e.crested
	}
	e.humpingEnds = e.crested
	e.trimMin = r.TrimMin
}

func (e *engine) regimeAt(queueLength int) *regime.Regime {
	return &e.Yard.Regimes[e.Working.Policy.At(queueLength)]
}

func (e *engine) humpMin(r *regime.Regime, cars int) float64 {
	return r.HumpMinFor(float64(cars) / e.Yard.Lengths.Nominal)
}

// endHumping puts the cars that are on the hump into the bowl, all at this moment. It frees the hump unless some must stay.
func (e *engine) endHumping() {
	e.humpingEnds = never
	e.sort()
	if len(e.onHump) > 0 {
		return
	}
	e.humpBusy = false
	e.humpFree = e.now + e.trimMin
	e.tally.use[Hump].add(e.clock, -1)
	e.tally.use[Hump].area += e.within(e.now, e.humpFree)
	e.tally.held[Hump] += e.within(e.crested, e.now)
	if e.rehumping {
		return
	}
	e.tracksFree++
	e.tally.use[ReceivingTracks].add(e.clock, -1)
	if e.counts(e.humped.began[Approach]) {
		e.tally.humpedTrains++
		e.tally.trainDwellMin += e.now - e.humped.Arrived
	}
}
