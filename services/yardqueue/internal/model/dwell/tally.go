package dwell

import (
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/queue"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/week"
)

// sampledHours is how many hours of a replication are kept.
const sampledHours = 7 * 24

// tally is the sums of one replication. Its size does not depend on the days.
type tally struct {
	arrivedCars, arrivedTrains int
	// humpedTrains are the counted ones, and trainDwellMin their time in the receiving yard.
	humpedTrains  int
	trainDwellMin float64
	blocks        []blockTally
	services      []serviceTally
	tracks        []trackTally
	dwell         queue.Spread

	use  [Resources]level
	held [Resources]float64
	// parks is the cars in each now, and parkMin their car-minutes in the counted days.
	parks   [Parks]int
	parkMin [Parks]float64
	// secondHalfMin is the part of all those car-minutes that falls in the second half of the days.
	secondHalfMin float64
	hourly        [][Parks]int
}

type blockTally struct {
	// These are of counted cars. stageMin and missed are of those that departed.
	departed, noTrain, remaining, missed int
	stageMin                             [Stages]float64
	// These are of what happened in the counted days.
	rehumped, closedCars, closedTrains int
}

// serviceTally is of the trains that closed in the counted days.
type serviceTally struct {
	trains, cancelled, departed, cars, leftBehind int
	fill, finishingMin, delayMin                  float64
}

type trackTally struct {
	level
	refusals int
}

// level is a number that changes with time, and its integral.
type level struct {
	value, peak int
	since, area float64
}

func (l *level) add(clock float64, change int) {
	if clock > l.since {
		l.area += float64(l.value) * (clock - l.since)
		l.peak = max(l.peak, l.value)
	}
	l.since = clock
	l.value += change
}

func (s *Station) newTally() *tally {
	return &tally{
		blocks:   make([]blockTally, len(s.Blocks)),
		services: make([]serviceTally, len(s.Services)),
		tracks:   make([]trackTally, len(s.Bowl.Tracks)),
	}
}

// pass counts a stretch of the counted days in which nothing happens.
func (t *tally) pass(counted week.Period, from, to float64) {
	cars := 0
	for park, n := range t.parks {
		t.parkMin[park] += float64(n) * (to - from)
		cars += n
	}
	if from >= (counted.From+counted.To)/2 {
		t.secondHalfMin += float64(cars) * (to - from)
	}
	for len(t.hourly) < sampledHours && counted.From+float64(len(t.hourly))*week.Hour < to {
		t.hourly = append(t.hourly, t.parks)
	}
}

// record counts a train that departs.
func (e *engine) record(t *outbound) {
	if e.counts(t.began[LeadWait]) {
		service := &e.tally.services[t.service]
		service.departed++
		service.delayMin += e.now - t.due
	}
	var stageMin [Stages]float64
	for stage := LeadWait; stage < Stages; stage++ {
		stageMin[stage] = t.began[stage+1] - t.began[stage]
	}
	for i := range t.loads {
		l := &t.loads[i]
		if !e.counts(l.began[Approach]) {
			continue
		}
		for stage := range Accumulation {
			stageMin[stage] = l.began[stage+1] - l.began[stage]
		}
		stageMin[Accumulation] = t.began[LeadWait] - l.began[Accumulation]

		cars, block := l.cars(), &e.tally.blocks[l.block]
		for stage := range stageMin {
			block.stageMin[stage] += float64(cars) * stageMin[stage]
		}
		block.departed += cars
		if l.missed {
			block.missed += cars
		}
		e.owed -= cars
		e.tally.dwell.AddMany(e.now-l.began[Approach], cars)
	}
}

// closeTally brings the levels up to the end, and counts the cars that remain wherever they stand.
func (e *engine) closeTally() {
	for i := range e.tally.use {
		e.tally.use[i].add(e.clock, 0)
	}
	for i := range e.tally.tracks {
		e.tally.tracks[i].add(e.clock, 0)
	}
	e.eachInside(func(c cut, arrived float64) {
		if e.counts(arrived) {
			e.tally.blocks[c.block].remaining += c.cars()
		}
	})
}

// eachInside visits every cut in the station, with the time of its arrival.
func (e *engine) eachInside(visit func(c cut, arrived float64)) {
	visitInbound := func(t inbound) {
		for _, c := range t.consist.cuts {
			visit(c, t.began[Approach])
		}
	}
	visitBatches := func(batches []batch) {
		for _, b := range batches {
			visit(b.cut, b.began[Approach])
		}
	}
	visitOutbound := func(t *outbound) {
		for _, l := range t.loads {
			visit(l.cut, l.began[Approach])
		}
	}

	for _, t := range e.approach.all() {
		visitInbound(t)
	}
	for _, entry := range e.entered.all() {
		visitInbound(entry.train)
	}
	if e.humpBusy && len(e.onHump) == 0 {
		visitInbound(e.humped)
	}
	visitBatches(e.onHump)
	visitBatches(e.overflow)
	for i := range e.blocks {
		visitBatches(e.blocks[i].batches.all())
	}
	for _, t := range e.closed.all() {
		visitOutbound(t)
	}
	for _, a := range []*agenda[*outbound]{&e.finishing, &e.pulling, &e.inspected, &e.leaving} {
		for _, entry := range a.all() {
			visitOutbound(entry.train)
		}
	}
}
