package dwell

import (
	"cmp"
	"math"
	"slices"

	"github.com/hirka-rail/hirka/internal/model/regime"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/gamma"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/queue"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/week"
)

// plain simulates a station as a textbook would, by the three-phase method. Every car and every train is an object.
// The clock goes to the next time that anything holds, and then the first rule that applies is applied, until none does.
// It shares with the engine only the station's description and the random draws.
type plain struct {
	*Station
	now      float64
	arrivals *arrivals
	factors  []*gamma.Sampler
	coming   *plainInbound

	inbound  []*plainInbound  // in order of arrival
	outbound []*plainOutbound // in order of closing
	// Each crew and locomotive has the time at which it is next free.
	inspectors, examiners, locomotives []float64

	onHump                []*plainCar
	humped                *plainInbound // nil for the overflow
	humpBusy, humpStopped bool
	humpEnds, humpFree    float64
	trimMin               float64
	overflow              []*plainCar
	overflowDue           float64

	trackOf  map[int]int
	tracks   [][]*plainCar
	usedCm   []int
	full     []int // the tracks that the last pass found full
	sorted   int
	nextSlot [][]float64 // the next departure of each service at each of its times

	// onLeave sees each car as it departs or is set aside.
	onLeave func(*plainCar)
}

type plainCar struct {
	// It is known by its train's order of arrival, and by its distance from the head once the train is sorted by block.
	train, offsetCm int
	block, lengthCm int
	serial          int
	rehumps         int
	closed, missed  bool
	pulled, noTrain bool
	service         int
	began           [Stages + 1]float64
}

type plainInbound struct {
	queue.Train
	cars    []*plainCar
	entered bool
	ready   float64
}

type plainOutbound struct {
	service int
	cars    []*plainCar
	due     float64
	// stage lasts until the time until, or for as long as it must wait after that.
	stage Stage
	until float64
}

func newPlain(s *Station, run queue.Run, onLeave func(*plainCar)) *plain {
	idle := func(n int) []float64 { return slices.Repeat([]float64{math.Inf(-1)}, n) }
	p := &plain{
		Station: s, now: run.Start(), arrivals: s.newArrivals(run, 0), onLeave: onLeave,
		inspectors: idle(s.Yard.Crews), examiners: idle(s.Departure.Crews), locomotives: idle(s.Departure.Locomotives),
		humpFree: math.Inf(-1), trackOf: map[int]int{},
		tracks: make([][]*plainCar, len(s.Bowl.Tracks)), usedCm: make([]int, len(s.Bowl.Tracks)),
	}
	for i, service := range s.Services {
		p.factors = append(p.factors, s.Departure.inspectionFactors(run.Seed, 0, i))
		var next []float64
		for _, departure := range service.Departures {
			next = append(next, departure+week.Length*math.Ceil((p.now+service.CutOffMin-departure)/week.Length))
		}
		p.nextSlot = append(p.nextSlot, next)
	}
	for i, track := range s.Bowl.Tracks {
		for _, block := range track.Blocks {
			if slices.ContainsFunc(s.Services, func(s Service) bool { return slices.Contains(s.Blocks, block) }) {
				p.trackOf[block] = i
			}
		}
	}
	p.draw()
	return p
}

func (p *plain) runUntil(end float64) {
	for p.now <= end {
		for p.depart() || p.endPull() || p.endHumping() || p.arrive() || p.enter() || p.startHumping() ||
			p.cutOff() || p.callLocomotive() || p.startPull() || p.startFinishing() {
			continue
		}
		p.now = p.nextTime()
	}
}

func (p *plain) nextTime() float64 {
	next := p.coming.Arrived
	consider := func(t float64) {
		if t > p.now && t < next {
			next = t
		}
	}
	consider(p.humpEnds)
	consider(p.humpFree)
	consider(p.overflowDue)
	consider(opening(&p.Yard.HumpClosed, p.now))
	consider(opening(&p.Leads.Closed, p.now))
	for _, t := range p.inbound {
		consider(t.ready)
	}
	for _, t := range p.outbound {
		consider(t.until)
	}
	for i, slots := range p.nextSlot {
		for _, departure := range slots {
			consider(departure - p.Services[i].CutOffMin)
		}
	}
	return next
}

func opening(closed *week.Closures, t float64) float64 {
	gate := closed.Gate()
	return gate.Open(t)
}

// book gives a job to whichever of some servers is free first, and returns its start. None stands for any number.
func book(free []float64, closed *week.Closures, from, minutes float64) float64 {
	if len(free) == 0 {
		return opening(closed, from)
	}
	first := slices.Index(free, slices.Min(free))
	start := opening(closed, max(from, free[first]))
	free[first] = start + minutes
	return start
}

func mark(cars []*plainCar, stage Stage, t float64) {
	for _, car := range cars {
		car.began[stage] = t
	}
}

func lengthOf(cars []*plainCar) (cm int) {
	for _, car := range cars {
		cm += car.lengthCm
	}
	return cm
}

func under(n, limit int) bool { return limit == 0 || n < limit }

func (p *plain) draw() {
	train, c := p.arrivals.next()
	p.coming = &plainInbound{Train: train}
	for _, cut := range c.cuts {
		for i, front := range cut.edges[:len(cut.edges)-1] {
			car := &plainCar{train: train.Order, offsetCm: front, block: cut.block, lengthCm: cut.edges[i+1] - front}
			p.coming.cars = append(p.coming.cars, car)
		}
	}
}

func (p *plain) arrive() bool {
	if p.coming.Arrived > p.now {
		return false
	}
	mark(p.coming.cars, Approach, p.now)
	p.inbound = append(p.inbound, p.coming)
	p.draw()
	return true
}

func (p *plain) enter() bool {
	first := slices.IndexFunc(p.inbound, func(t *plainInbound) bool { return !t.entered })
	if first < 0 || !under(first, p.Yard.Tracks) { // all before it are on tracks
		return false
	}
	t := p.inbound[first]
	start := book(p.inspectors, &p.Yard.InspectionClosed, p.now, t.InspectionMin)
	t.entered, t.ready = true, start+t.InspectionMin
	mark(t.cars, ArrivalCrewWait, p.now)
	mark(t.cars, ArrivalInspection, start)
	mark(t.cars, HumpWait, t.ready)
	return true
}

func (p *plain) humpTime(r *regime.Regime, cars []*plainCar) float64 {
	return r.HumpMinFor(float64(len(cars)) / p.Yard.Lengths.Nominal)
}

func (p *plain) startHumping() bool {
	if p.humpBusy || p.humpFree > p.now || opening(&p.Yard.HumpClosed, p.now) > p.now {
		return false
	}
	var ready []*plainInbound
	for _, t := range p.inbound {
		if t.entered && t.ready <= p.now {
			ready = append(ready, t)
		}
	}
	slices.SortStableFunc(ready, func(a, b *plainInbound) int { return cmp.Compare(a.ready, b.ready) })

	var r *regime.Regime
	switch {
	case len(p.overflow) > 0 && p.overflowDue <= p.now:
		r = &p.Yard.Regimes[p.Working.Policy.At(len(ready))]
		p.humped, p.onHump, p.overflow = nil, p.overflow, nil
		p.humpEnds = p.now + p.Bowl.PullBackMin + p.humpTime(r, p.onHump)
		for _, car := range p.onHump {
			car.rehumps++
		}
	case len(ready) > 0:
		r = &p.Yard.Regimes[p.Working.Policy.At(len(ready)-1)]
		p.humped = ready[0]
		if p.Working.UrgentFirst {
			p.humped = p.mostUrgent(ready[:min(len(ready), maxCandidates)], r)
		}
		p.onHump = p.humped.cars
		p.humpEnds = p.now + p.humpTime(r, p.onHump)
		mark(p.onHump, Humping, p.now)
		mark(p.onHump, RoomWait, p.humpEnds)
	default:
		return false
	}
	p.humpBusy, p.trimMin = true, r.TrimMin
	return true
}

func (p *plain) mostUrgent(ready []*plainInbound, r *regime.Regime) *plainInbound {
	late := p.now - r.TrimMin
	for _, t := range ready {
		late += p.humpTime(r, t.cars) + r.TrimMin
	}
	urgent, most := ready[0], 0.0
	for _, t := range ready {
		early, loss := p.now+p.humpTime(r, t.cars), 0.0
		for block := range p.Blocks {
			cars := slices.DeleteFunc(slices.Clone(t.cars), func(car *plainCar) bool { return car.block != block })
			if len(cars) > 0 {
				loss += p.loss(cars, early, late)
			}
		}
		if loss > most {
			urgent, most = t, loss
		}
	}
	return urgent
}

// loss is the car-minutes lost if some cars of one block reach the bowl late instead of early.
func (p *plain) loss(cars []*plainCar, early, late float64) (loss float64) {
	block := cars[0].block
	if first := p.cutOffFrom(block, early); !math.IsInf(first, 1) {
		loss = float64(len(cars)) * (p.cutOffFrom(block, late) - first)
	}
	if i := p.whenFull(block); i >= 0 {
		if together := append(p.waiting(i), cars...); p.fills(i, together) {
			loss += float64(min(len(together), cmp.Or(p.Services[i].MaxCars, len(together)))) * (late - early)
		}
	}
	return loss
}

// cutOffFrom returns a block's first cut-off from t on.
func (p *plain) cutOffFrom(block int, t float64) float64 {
	first := math.Inf(1)
	for _, service := range p.Services {
		if !slices.Contains(service.Blocks, block) {
			continue
		}
		for _, departure := range service.Departures {
			at := departure - service.CutOffMin
			first = min(first, at+week.Length*math.Ceil((t-at)/week.Length))
		}
	}
	return first
}

func (p *plain) whenFull(block int) int {
	return slices.IndexFunc(p.Services, func(s Service) bool { return len(s.Departures) == 0 && slices.Contains(s.Blocks, block) })
}

// waiting returns the cars in the bowl that a service could take.
func (p *plain) waiting(service int) (cars []*plainCar) {
	for _, block := range p.Services[service].Blocks {
		for _, car := range p.tracks[p.trackOf[block]] {
			if car.block == block && !car.closed {
				cars = append(cars, car)
			}
		}
	}
	return cars
}

func (p *plain) fills(service int, cars []*plainCar) bool {
	s := &p.Services[service]
	return !under(len(cars), s.MaxCars) || !under(lengthOf(cars), s.MaxLengthCm)
}

func (p *plain) endHumping() bool {
	if !p.humpBusy || p.humpStopped || p.humpEnds > p.now {
		return false
	}
	refused := p.rollCars()
	for i, service := range p.Services {
		for len(service.Departures) == 0 && p.fills(i, p.waiting(i)) {
			p.closeTrain(i, p.now)
		}
	}
	for _, track := range p.full {
		p.relieve(track)
	}

	if p.Bowl.StopsHump && len(refused) > 0 {
		p.onHump, p.humpStopped = refused, true
		return true
	}
	if len(p.overflow) == 0 {
		p.overflowDue = p.now + p.Bowl.RehumpAfterMin
	}
	p.overflow = append(p.overflow, refused...)
	p.inbound = slices.DeleteFunc(p.inbound, func(t *plainInbound) bool { return t == p.humped })
	p.humpBusy, p.humpFree = false, p.now+p.trimMin
	return true
}

func (p *plain) rollCars() (refused []*plainCar) {
	p.full = nil
	for _, car := range p.onHump {
		track, hasTrain := p.trackOf[car.block]
		if !hasTrain {
			car.noTrain = true
			p.onLeave(car)
			continue
		}
		limit := p.Bowl.Tracks[track].LengthCm
		if !slices.Contains(p.full, track) && limit > 0 && p.usedCm[track]+car.lengthCm > limit {
			p.full = append(p.full, track)
		}
		if slices.Contains(p.full, track) {
			refused = append(refused, car)
			continue
		}
		p.sorted++
		car.serial, car.began[Accumulation] = p.sorted, p.now
		p.tracks[track] = append(p.tracks[track], car)
		p.usedCm[track] += car.lengthCm
	}
	return refused
}

func (p *plain) relieve(track int) {
	cars := p.tracks[track]
	for _, block := range p.Bowl.Tracks[track].Blocks {
		clearing := slices.ContainsFunc(cars, func(car *plainCar) bool { return car.closed })
		present := slices.ContainsFunc(cars, func(car *plainCar) bool { return car.block == block })
		if service := p.whenFull(block); service >= 0 && present && !clearing {
			p.closeTrain(service, p.now)
		}
	}
}
