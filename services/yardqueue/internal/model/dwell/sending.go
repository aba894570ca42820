package dwell

import (
	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/internal/model/traffic"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/gamma"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/queue"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/week"
)

// outbound is a train from its closing to its departure.
type outbound struct {
	// order counts from 1 in the order of closing.
	order, service         int
	loads                  []load
	cars, lengthCm, blocks int
	due, finishingMin      float64
	// began has the start of each stage from LeadWait on, and then the departure.
	began [Stages + 1]float64
}

// load is a batch on an outbound train.
type load struct {
	batch
	// missed says that the train on which it was booked closed without it.
	missed bool
}

// sending is the state of the leads and the departure yard.
type sending struct {
	closed line[*outbound]
	// Each agenda has the trains by the end of what they are doing. inspected has them by when they are ready and due.
	finishing, pulling, inspected, leaving agenda[*outbound]

	leadsFree, departureTracksFree int
	leadOpening                    week.Gate
	examiners, locomotives         queue.Pool
	// inspections has a stream for each service, so that two ways of working meet the same times on the same trains.
	inspections []*gamma.Sampler
	factor      [1]float64

	made  int
	spare []*outbound
}

func (s *Station) newSending(run queue.Run, replication int) sending {
	d := &s.Departure
	out := sending{
		leadsFree:           orUnlimited(s.Leads.Count),
		departureTracksFree: orUnlimited(d.Tracks),
		leadOpening:         s.Leads.Closed.Gate(),
		examiners:           queue.NewPool(d.Crews, &d.Closed),
		locomotives:         queue.NewPool(d.Locomotives, &week.Closures{}),
	}
	for i := range s.Services {
		out.inspections = append(out.inspections, d.inspectionFactors(run.Seed, replication, i))
	}
	return out
}

// inspectionFactors draws what the mean inspection of each train of a service is multiplied by.
func (d *Departure) inspectionFactors(seed uint32, replication, service int) *gamma.Sampler {
	return gamma.New(traffic.Shape(d.Inspection.Variation), chance.Source(seed, "departure inspections", replication, service))
}

func (e *engine) newOutbound(service int, due float64) *outbound {
	if len(e.spare) == 0 {
		e.spare = append(e.spare, &outbound{})
	}
	t := e.spare[len(e.spare)-1]
	e.spare = e.spare[:len(e.spare)-1]
	e.made++
	*t = outbound{order: e.made, service: service, due: due, loads: t.loads[:0]}
	t.began[LeadWait] = e.now
	return t
}

func (e *engine) finishingDue() float64 {
	if e.closed.len() == 0 || e.leadsFree == 0 {
		return never
	}
	return e.leadOpening.Open(e.now)
}

func (e *engine) startFinishing() {
	t := e.closed.remove(0)
	e.leadsFree--
	e.tally.use[FinishingLeads].add(e.clock, 1)
	t.began[FinishingWork] = e.now
	t.began[DepartureTrackWait] = e.now + t.finishingMin
	e.finishing.add(t.began[DepartureTrackWait], t.order, t)
}

func (e *engine) pullDue() float64 {
	if e.departureTracksFree == 0 {
		return never
	}
	return max(e.now, e.finishing.due())
}

func (e *engine) startPull() {
	t := e.finishing.pop()
	e.departureTracksFree--
	e.tally.use[DepartureTracks].add(e.clock, 1)
	e.tally.held[FinishingLeads] += e.within(t.began[DepartureTrackWait], e.now)
	t.began[Pull] = e.now
	e.pulling.add(e.now+e.Leads.PullMin, t.order, t)
}

// endPull frees the lead and the room in the bowl, and books a crew.
func (e *engine) endPull() {
	t := e.pulling.pop()
	e.leadsFree++
	e.tally.use[FinishingLeads].add(e.clock, -1)
	e.tally.parks[BowlPark] -= t.cars
	e.tally.parks[DeparturePark] += t.cars
	for i := range t.loads {
		l := &t.loads[i]
		track := e.blocks[l.block].track
		track.roomCm += l.lengthCm()
		track.closedCars -= l.cars()
		e.tally.tracks[track.index].add(e.clock, -l.lengthCm())
		if e.humpBusy && e.humpingEnds == never && track.fullIn == e.passes {
			e.humpingEnds = e.now // the hump was stopped for this track
		}
	}

	e.inspections[t.service].Fill(e.factor[:])
	minutes := e.Departure.Inspection.MeanMin(float64(t.cars)) * e.factor[0]
	start := e.examiners.Take(e.now, minutes)
	ready := start + minutes
	e.tally.use[DepartureCrews].area += e.within(start, ready)
	t.began[DepartureCrewWait] = e.now
	t.began[DepartureInspection] = start
	t.began[TimetableWait] = ready
	t.began[LocomotiveWait] = max(ready, t.due)
	e.inspected.add(t.began[LocomotiveWait], t.order, t)
}

func (e *engine) callLocomotive() {
	t := e.inspected.pop()
	leaves := e.locomotives.Take(e.now, e.Departure.TurnMin)
	e.tally.use[Locomotives].area += e.within(leaves, leaves+e.Departure.TurnMin)
	t.began[Stages] = leaves
	e.leaving.add(leaves, t.order, t)
}

func (e *engine) depart() {
	t := e.leaving.pop()
	e.departureTracksFree++
	e.inside -= t.cars
	e.tally.use[DepartureTracks].add(e.clock, -1)
	e.tally.parks[DeparturePark] -= t.cars
	e.record(t)
	if e.onDeparture != nil {
		e.onDeparture(t)
	}
	e.spare = append(e.spare, t)
}
