package schedule

import (
	"cmp"
	"context"
	"slices"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
)

// refuseAsProven refuses a station that the root narrower has found impossible. It blames a resource that is short
// even when the others have no limit, if there is one.
func (s *solver) refuseAsProven(ctx context.Context) error {
	blamed, needed := s.root, s.resources[s.root.conflict.resource].capacity+1
	for r, resource := range s.resources {
		alone := slices.Repeat([]int{len(s.holds)}, len(s.resources))
		alone[r] = resource.capacity
		if n := s.newNarrower(alone); ctx.Err() == nil && !n.possible(ctx) {
			blamed, needed = n, s.leastCapacity(ctx, alone, r, len(s.holds))
			break
		}
	}
	// The trains that cannot be elsewhere then are named first, and after them those that might be.
	at := blamed.conflict
	trains := s.holding(at, blamed.latest, blamed.earliest)
	for _, train := range s.holding(at, blamed.earliest, blamed.latest) {
		if len(trains) <= s.resources[at.resource].capacity && !slices.Contains(trains, train) {
			trains = append(trains, train)
		}
	}
	return cmp.Or(ctx.Err(), s.refuseShort(reason.ShortProven.With(), at, trains, needed))
}

// refuseAsFound refuses a station by the first fault of the best draft that was found.
func (s *solver) refuseAsFound(ctx context.Context, d draft) error {
	if at, short := s.shortage(d, s.tracks); short {
		needed := slices.Max(s.loads(d.start, d.start)[at.resource])
		return s.refuseShort(reason.ShortFound.With(), at, s.holding(at, d.start, d.start), int(needed))
	}
	first, unstaffedMin := none, 0
	for _, t := range slices.Backward(sortedBy(d.start)) {
		if d.person[t] == none {
			first = t
			unstaffedMin += s.tasks[t].DurationMin
		}
	}
	t := &s.tasks[first]
	var rosters []string
	for _, turn := range s.shifts {
		name := s.station.Rosters[turn.roster].Name
		if turn.admits(t, window{d.start[first], d.start[first]}) && !slices.Contains(rosters, name) {
			rosters = append(rosters, name)
		}
	}
	// No plan has more shifts than there are people, so a bound above that is a proof.
	everyone := 0
	for _, people := range s.people {
		everyone += people
	}
	least, err := s.root.leastShifts(ctx, everyone+1)
	certainty := reason.ShortFound.With()
	if least > everyone {
		certainty = reason.ShortProven.With()
	}
	train, park := s.station.Train(t.id).ID, s.station.Parks[t.Park].Name
	return cmp.Or(err, reason.PeopleShort.Refuse(certainty, s.text(d.start[first]), t.Name, train, park, unstaffedMin, rosters))
}

func (p *problem) refuseShort(certainty fault.Notice, at shortage, trains []string, needed int) error {
	r := p.resources[at.resource]
	if at.resource < len(p.station.Parks) {
		return reason.TracksShort.Refuse(certainty, p.text(at.minute), r.name, trains, r.capacity, needed)
	}
	return reason.MachineShort.Refuse(certainty, p.text(at.minute), r.name, trains, r.capacity, needed)
}

// holding returns the trains that hold a resource in the cell of a shortage, if holds open and close by these starts.
func (p *problem) holding(at shortage, opening, closing []int) []string {
	var trains []string
	r := &p.resources[at.resource]
	for i := range p.holds {
		h := &p.holds[i]
		if h.resource == at.resource && r.cells(h.during(p.tasks, opening, closing)).has(at.minute/r.cellMin) {
			trains = append(trains, p.station.Train(h.train).ID)
		}
	}
	return trains
}
