package schedule

import (
	"cmp"
	"slices"

	"github.com/hirka-rail/hirka/services/optimizer/internal/model/station"
)

// planOf returns a draft that works as a plan, with its tasks and its shifts in the order of their starts.
func (p *problem) planOf(d draft) station.Plan {
	var plan station.Plan
	for _, m := range p.missed {
		plan.Missed = append(plan.Missed, m.Connection)
	}
	numbers := make([]int, len(d.shiftOf))
	for number, person := range sortedBy(d.shiftOf) {
		turn := p.shifts[d.shiftOf[person]]
		numbers[person] = number
		plan.Shifts = append(plan.Shifts, station.Shift{Number: number, Roster: turn.roster, Start: p.time(turn.from)})
	}
	tracks := p.chooseTracks(d)
	for _, t := range sortedBy(d.start) {
		id := p.tasks[t].id
		task := station.Task{TaskID: id, Start: p.time(d.start[t]), Shift: none}
		task.Track = tracks[stay{id.Outbound, id.Train, p.tasks[t].Park}]
		if p.staffed() {
			task.Shift = numbers[d.person[t]]
		}
		plan.Tasks = append(plan.Tasks, task)
	}
	return plan
}

// sortedBy returns the indexes of some keys, from the least key to the greatest.
func sortedBy(keys []int) []int {
	order := make([]int, len(keys))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(keys[a]-keys[b], a-b) })
	return order
}

// stay is a train in a park.
type stay struct {
	outbound    bool
	train, park int
}

// chooseTracks gives each train the first track that is free when it comes. That uses no more than the peak.
func (p *problem) chooseTracks(d draft) map[stay]int {
	from := make([]int, len(p.holds))
	for i := range p.holds {
		from[i] = p.holds[i].during(p.tasks, d.start, d.start).from
	}
	tracks := map[stay]int{}
	freeAt := make([][]int, len(p.station.Parks))
	for _, i := range sortedBy(from) {
		h := &p.holds[i]
		park := h.resource
		if park >= len(freeAt) {
			continue
		}
		track := slices.IndexFunc(freeAt[park], func(minute int) bool { return minute <= from[i] })
		if track < 0 {
			track = len(freeAt[park])
			freeAt[park] = append(freeAt[park], 0)
		}
		freeAt[park][track] = h.during(p.tasks, d.start, d.start).to
		tracks[stay{h.train.Outbound, h.train.Train, park}] = track + 1
	}
	return tracks
}
