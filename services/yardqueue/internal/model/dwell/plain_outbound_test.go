package dwell

import (
	"cmp"
	"slices"

	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/week"
)

// These are the plain simulator's rules from the closing of a train to its departure.

func (p *plain) cutOff() bool {
	for i, slots := range p.nextSlot {
		for j, departure := range slots {
			if departure-p.Services[i].CutOffMin > p.now {
				continue
			}
			slots[j] += week.Length
			if len(p.waiting(i)) >= max(p.Services[i].MinCars, 1) {
				p.closeTrain(i, departure)
			}
			return true
		}
	}
	return false
}

func (p *plain) closeTrain(service int, due float64) {
	s, t := &p.Services[service], &plainOutbound{service: service, due: due, stage: LeadWait}
	waiting := p.waiting(service)
	slices.SortFunc(waiting, func(a, b *plainCar) int { return cmp.Compare(a.serial, b.serial) })
	lengthCm := 0
	for _, car := range waiting {
		lengthCm += car.lengthCm
		if !under(len(t.cars), s.MaxCars) || !under(lengthCm-1, s.MaxLengthCm) {
			break
		}
		car.closed, car.service = true, service
		car.missed = p.cutOffFrom(car.block, car.began[Approach]+p.ConnectionMin) < p.now
		t.cars = append(t.cars, car)
	}
	mark(t.cars, LeadWait, p.now)
	p.outbound = append(p.outbound, t)
}

// first returns the train that was the first to be done with a stage, or nil.
func (p *plain) first(stage Stage) (first *plainOutbound) {
	for _, t := range p.outbound {
		if t.stage == stage && t.until <= p.now && (first == nil || t.until < first.until) {
			first = t
		}
	}
	return first
}

// inStages counts the trains from one stage to another.
func (p *plain) inStages(from, to Stage) (trains int) {
	for _, t := range p.outbound {
		if t.stage >= from && t.stage <= to {
			trains++
		}
	}
	return trains
}

func (p *plain) startFinishing() bool {
	i := slices.IndexFunc(p.outbound, func(t *plainOutbound) bool { return t.stage == LeadWait })
	if i < 0 || !under(p.inStages(FinishingWork, Pull), p.Leads.Count) || opening(&p.Leads.Closed, p.now) > p.now {
		return false
	}
	t, blocks := p.outbound[i], map[int]bool{}
	for _, car := range t.cars {
		blocks[car.block] = true
	}
	f := p.Services[t.service].Finishing
	t.stage, t.until = FinishingWork, p.now+(f.FixedMin+f.PerCarMin*float64(len(t.cars))+f.PerBlockMin*float64(len(blocks)-1))
	mark(t.cars, FinishingWork, p.now)
	mark(t.cars, DepartureTrackWait, t.until)
	return true
}

func (p *plain) startPull() bool {
	t := p.first(FinishingWork)
	if t == nil || !under(p.inStages(Pull, LocomotiveWait), p.Departure.Tracks) {
		return false
	}
	t.stage, t.until = Pull, p.now+p.Leads.PullMin
	mark(t.cars, Pull, p.now)
	return true
}

func (p *plain) endPull() bool {
	t := p.first(Pull)
	if t == nil {
		return false
	}
	for _, car := range t.cars {
		track := p.trackOf[car.block]
		car.pulled = true
		p.usedCm[track] -= car.lengthCm
		if slices.Contains(p.full, track) {
			p.humpStopped = false
		}
	}
	for _, block := range p.Services[t.service].Blocks {
		track := p.trackOf[block]
		p.tracks[track] = slices.DeleteFunc(p.tracks[track], func(car *plainCar) bool { return car.pulled })
	}
	factor, in := []float64{0}, p.Departure.Inspection
	p.factors[t.service].Fill(factor)
	minutes := (in.FixedMin + in.PerCarMin*float64(len(t.cars))) * factor[0]
	start := book(p.examiners, &p.Departure.Closed, p.now, minutes)
	t.stage, t.until = TimetableWait, max(start+minutes, t.due)
	mark(t.cars, DepartureCrewWait, p.now)
	mark(t.cars, DepartureInspection, start)
	mark(t.cars, TimetableWait, start+minutes)
	return true
}

func (p *plain) callLocomotive() bool {
	t := p.first(TimetableWait)
	if t == nil {
		return false
	}
	t.stage, t.until = LocomotiveWait, book(p.locomotives, &week.Closures{}, p.now, p.Departure.TurnMin)
	mark(t.cars, LocomotiveWait, p.now)
	return true
}

func (p *plain) depart() bool {
	t := p.first(LocomotiveWait)
	if t == nil {
		return false
	}
	mark(t.cars, Stages, p.now)
	for _, car := range t.cars {
		p.onLeave(car)
	}
	p.outbound = slices.DeleteFunc(p.outbound, func(other *plainOutbound) bool { return other == t })
	return true
}
