package schedule

import (
	"context"
	"math"
	"slices"
	"sort"

	"github.com/hirka-rail/hirka/services/optimizer/internal/model/station"
)

const none = station.None

// problem is a station in whole minutes: tasks in a partial order, which hold resources and need people.
type problem struct {
	calendar
	station           *station.Station
	inbound, outbound []*step
	// tasks has each arrival's tasks and then each departure's, so that a task comes after those that it waits for.
	tasks []task
	// resources has the parks and then the machines, in the station's order.
	resources []resource
	holds     []hold
	bowl      int // among the resources
	shifts    []shift
	people    []int // in each pool
	made      []station.Connection
	missed    []Missed
	// windows keep the order of the tasks, and take no account of the resources.
	windows []window
}

type task struct {
	id station.TaskID
	*step
	// before and after are the tasks that it waits for, and those that wait for it.
	before, after []int
	// holds are those that it opens or closes.
	holds []int
	// cars are those that are ready to leave when it ends.
	cars int
	// fixed is the start that was chosen by hand, or none.
	fixed int
}

// window is the earliest and the latest start of a task.
type window struct{ earliest, latest int }

// resource is the tracks of a park, or a machine.
type resource struct {
	name     string
	capacity int
	// cellMin divides every time at which a task can open or close a hold, so the load can be counted by such cells.
	cellMin int
}

// hold is one unit of a resource that a train keeps for a time. It runs from the first start of its openers, or from
// span.from if that is sooner, to the end of its closer, or to span.to if it has none.
type hold struct {
	span
	resource int
	train    station.TaskID
	openers  []int
	closer   int
}

// during returns the time of a hold if it is opened by one list of starts, and closed by another.
func (h *hold) during(tasks []task, opening, closing []int) span {
	held := h.span
	for _, t := range h.openers {
		held.from = min(held.from, opening[t])
	}
	if h.closer != none {
		held.to = closing[h.closer] + tasks[h.closer].DurationMin
	}
	return held
}

// cells returns the cells that a time touches.
func (r *resource) cells(s span) span {
	return span{s.from / r.cellMin, (s.to + r.cellMin - 1) / r.cellMin}
}

func (p *problem) staffed() bool { return len(p.station.Rosters) > 0 }

// newProblem finds the impossible connections, and leaves them out.
func newProblem(ctx context.Context, s *station.Station) (*problem, error) {
	p := &problem{calendar: newCalendar(s), station: s, bowl: s.Park(station.Bowl)}
	p.shifts, p.people = p.calendar.shifts(s.Rosters)
	var steps []*step
	for _, given := range slices.Concat(s.Inbound, s.Outbound) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		steps = append(steps, p.newStep(given))
	}
	p.inbound, p.outbound = steps[:len(s.Inbound)], steps[len(s.Inbound):]
	p.addTasks(false, len(s.Arrivals), p.inbound)
	p.addTasks(true, len(s.Departures), p.outbound)
	if err := p.findWindows(); err != nil {
		return nil, err
	}
	p.addHolds()
	return p, nil
}

func (p *problem) addTasks(outbound bool, trains int, steps []*step) {
	for train := range trains {
		for i, s := range steps {
			id := station.TaskID{Outbound: outbound, Train: train, Step: i}
			p.tasks = append(p.tasks, task{id: id, step: s, fixed: none})
			if i > 0 {
				p.order(len(p.tasks)-2, len(p.tasks)-1)
			}
		}
	}
}

func (p *problem) order(first, second int) {
	p.tasks[first].after = append(p.tasks[first].after, second)
	p.tasks[second].before = append(p.tasks[second].before, first)
}

func (p *problem) index(id station.TaskID) int {
	if id.Outbound {
		return len(p.station.Arrivals)*len(p.inbound) + id.Train*len(p.outbound) + id.Step
	}
	return id.Train*len(p.inbound) + id.Step
}

// inboundTasks returns the first task of an arrival, and its humping.
func (p *problem) inboundTasks(arrival int) (first, last int) {
	first = p.index(station.TaskID{Train: arrival})
	return first, first + len(p.inbound) - 1
}

// outboundTasks returns the first and the last task of a departure.
func (p *problem) outboundTasks(departure int) (first, last int) {
	first = p.index(station.TaskID{Outbound: true, Train: departure})
	return first, first + len(p.outbound) - 1
}

func (p *problem) addHolds() {
	s := p.station
	for _, park := range s.Parks {
		p.resources = append(p.resources, resource{name: park.Name, capacity: park.Tracks})
	}
	for _, machine := range s.Machines {
		p.resources = append(p.resources, resource{name: machine.Name, capacity: machine.Count})
	}
	for i, train := range s.Arrivals {
		_, humping := p.inboundTasks(i)
		p.addHold(s.Park(station.Receiving), humping, hold{span: span{from: p.floor(train.Time)}, closer: humping})
	}
	for i := range s.Departures {
		p.addDepartureHolds(i)
	}
	for i, t := range p.tasks {
		if t.Machine != none {
			p.addHold(len(s.Parks)+t.Machine, i, hold{openers: []int{i}, closer: i})
		}
	}
	p.chooseCells()
}

func (p *problem) addDepartureHolds(departure int) {
	first, _ := p.outboundTasks(departure)
	pullOut := first
	for i, s := range p.outbound {
		if s.Park == p.bowl {
			pullOut = first + i
		}
	}
	openers := p.tasks[first].before
	if len(openers) == 0 {
		openers = []int{first}
	}
	untilItLeaves := span{to: p.ceil(p.station.Departures[departure].Time)}
	park := p.station.Park(station.Departure)
	if park == none {
		p.addHold(p.bowl, first, hold{span: untilItLeaves, openers: openers, closer: none})
		return
	}
	p.addHold(p.bowl, first, hold{openers: openers, closer: pullOut})
	p.addHold(park, first, hold{span: untilItLeaves, openers: []int{pullOut}, closer: none})
}

// addHold adds a hold of a resource by the train that a task is for.
func (p *problem) addHold(resource, of int, h hold) {
	h.resource = resource
	h.train = p.tasks[of].id
	if len(h.openers) > 0 {
		h.from = math.MaxInt32
	}
	for _, t := range h.openers {
		p.tasks[t].holds = append(p.tasks[t].holds, len(p.holds))
	}
	if h.closer != none && !slices.Contains(h.openers, h.closer) {
		p.tasks[h.closer].holds = append(p.tasks[h.closer].holds, len(p.holds))
	}
	p.holds = append(p.holds, h)
}

// chooseCells makes each resource's cells as long as they can be. A hold's ends that the timetable fixes may lie
// inside a cell: they are all starts or all ends, so rounding them outwards changes no peak.
func (p *problem) chooseCells() {
	grids := map[*step]int{}
	for _, s := range slices.Concat(p.inbound, p.outbound) {
		grid := s.DurationMin
		for minute := s.atOrAfter(0); minute < p.length && grid > 1; minute = s.atOrAfter(minute + 1) {
			grid = gcd(grid, minute)
		}
		grids[s] = grid
	}
	for _, t := range p.tasks {
		for _, h := range t.holds {
			r := &p.resources[p.holds[h].resource]
			r.cellMin = gcd(r.cellMin, grids[t.step])
		}
	}
	for i := range p.resources {
		if p.resources[i].cellMin == 0 { // nothing holds it
			p.resources[i].cellMin = minutesPerDay
		}
	}
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// capacities returns those of the resources, with the bowl cut down to some tracks.
func (p *problem) capacities(bowlTracks int) []int {
	all := make([]int, len(p.resources))
	for i, r := range p.resources {
		all[i] = r.capacity
	}
	all[p.bowl] = bowlTracks
	return all
}

// loads returns how many holds each cell of each resource has, if they are opened and closed by these starts.
func (p *problem) loads(opening, closing []int) [][]int32 {
	loads := make([][]int32, len(p.resources))
	for i, r := range p.resources {
		loads[i] = make([]int32, p.length/r.cellMin+2)
	}
	for i := range p.holds {
		h := &p.holds[i]
		if cells := p.resources[h.resource].cells(h.during(p.tasks, opening, closing)); cells.from < cells.to {
			loads[h.resource][cells.from]++
			loads[h.resource][cells.to]--
		}
	}
	for _, load := range loads {
		for cell := 1; cell < len(load); cell++ {
			load[cell] += load[cell-1]
		}
	}
	return loads
}

func (p *problem) longestShift() int {
	longest := 0
	for _, turn := range p.shifts {
		longest = max(longest, turn.to-turn.from)
	}
	return longest
}

// firstShiftFrom returns the index of the first shift that starts at a minute or later.
func (p *problem) firstShiftFrom(minute int) int {
	return sort.Search(len(p.shifts), func(i int) bool { return p.shifts[i].from >= minute })
}
