package schedule

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
)

// An arrival that feeds no departure has no deadline, and a departure that nothing feeds has no earliest time.
// Their tasks stay within the timetable's span, but have at least minLeeway to move in, and at most maxLeeway.
const (
	minLeeway = minutesPerDay
	maxLeeway = 7 * minutesPerDay
)

// Missed is a connection that no plan can make, even with the station to itself.
type Missed struct {
	Connection int
	// LackingMin is how much later the departure, or its task that is fixed by hand, would have to be.
	LackingMin int
	Why        fault.Notice
}

// findWindows orders the tasks by the connections that can be made, and finds when each task can start.
func (p *problem) findWindows() error {
	p.windows = make([]window, len(p.tasks))
	if err := cmp.Or(p.checkSteps(), p.fixTasks()); err != nil {
		return err
	}
	for i, train := range p.station.Arrivals {
		first, last := p.inboundTasks(i)
		if err := p.forwards(first, last, p.ceil(train.Time)); err != nil {
			return err
		}
	}
	for i, train := range p.station.Departures {
		first, last := p.outboundTasks(i)
		if err := p.backwards(first, last, p.floor(train.Time)); err != nil {
			return err
		}
	}
	for i := range p.station.Connections {
		p.connect(i)
	}
	for i := range p.station.Departures {
		first, last := p.outboundTasks(i)
		if err := p.forwards(first, last, p.release(first)); err != nil {
			return err
		}
	}
	for i := range p.station.Arrivals {
		first, last := p.inboundTasks(i)
		if err := p.backwards(first, last, p.deadline(last)); err != nil {
			return err
		}
	}
	return nil
}

// checkSteps refuses a step that can never be done.
func (p *problem) checkSteps() error {
	for _, s := range slices.Concat(p.inbound, p.outbound) {
		if s.atOrAfter(0) < p.length {
			continue
		}
		park := p.station.Parks[s.Park].Name
		fits := func(turn shift) bool { return turn.knows(s.Park) && turn.to-turn.from >= s.DurationMin }
		if p.staffed() && !slices.ContainsFunc(p.shifts, fits) {
			return reason.PeopleShortNoRoster.Refuse(s.Name, s.DurationMin, park)
		}
		return reason.TaskNeverFits.Refuse(s.Name, s.DurationMin)
	}
	return nil
}

func (p *problem) fixTasks() error {
	for i, fixed := range p.station.Fixed {
		t := &p.tasks[p.index(fixed.TaskID)]
		t.fixed = p.floor(fixed.Start)
		if t.fixed < p.first-maxLeeway || t.fixed > p.last+maxLeeway {
			return fault.Invalid(fmt.Sprintf("fixed_tasks[%d].start_time", i), "is more than a week outside the timetable")
		}
		if why := t.obstacles[t.fixed]; why != noObstacle {
			return p.refuseFixed(t, p.explain(t.step, why))
		}
	}
	return nil
}

func (p *problem) refuseFixed(t *task, why fault.Notice) error {
	return reason.FixedTaskImpossible.Refuse(t.Name, p.station.Train(t.id).ID, p.text(t.fixed), why)
}

func (p *problem) explain(s *step, why obstacle) fault.Notice {
	switch why {
	case offSlot:
		machine := p.station.Machines[s.Machine]
		return reason.ObstacleSlot.With(machine.Name, machine.SlotMin)
	case nobodyOnDuty:
		return reason.ObstacleNoShift.With(p.station.Parks[s.Park].Name)
	case machineClosed:
		return reason.ObstacleClosed.With(p.station.Machines[s.Machine].Name)
	}
	return reason.ObstacleClosed.With(p.station.Parks[s.Park].Name)
}

// forwards sets the earliest starts of a train's tasks, if the first can start at ready.
func (p *problem) forwards(first, last, ready int) error {
	for i := first; i <= last; i++ {
		t := &p.tasks[i]
		start := t.atOrAfter(ready)
		switch {
		case t.fixed != none && t.fixed < ready:
			return p.refuseFixed(t, reason.ObstacleNotBefore.With(p.text(ready)))
		case t.fixed != none:
			start = t.fixed
		case start >= p.length:
			return reason.TaskNoTime.Refuse(t.Name, p.station.Train(t.id).ID)
		}
		p.windows[i].earliest = start
		ready = start + t.DurationMin
	}
	return nil
}

// backwards sets the latest starts of a train's tasks, if the last must end by due.
func (p *problem) backwards(first, last, due int) error {
	for i := last; i >= first; i-- {
		t := &p.tasks[i]
		start := t.atOrBefore(due - t.DurationMin)
		switch {
		case t.fixed != none && t.fixed+t.DurationMin > due:
			return p.refuseFixed(t, reason.ObstacleNotAfter.With(p.text(due)))
		case t.fixed != none:
			start = t.fixed
		case start < 0:
			return reason.TaskNoTime.Refuse(t.Name, p.station.Train(t.id).ID)
		}
		p.windows[i].latest = start
		due = start
	}
	return nil
}

func (p *problem) earliestEnd(t int) int { return p.windows[t].earliest + p.tasks[t].DurationMin }

// release returns the time from which a departure's first task can start.
func (p *problem) release(first int) int {
	if len(p.tasks[first].before) == 0 {
		latest := p.windows[first].latest
		return clamp(p.first, latest-maxLeeway, latest-minLeeway)
	}
	ready := 0
	for _, humping := range p.tasks[first].before {
		ready = max(ready, p.earliestEnd(humping))
	}
	return ready
}

// deadline returns the time by which a humping must end.
func (p *problem) deadline(humping int) int {
	if len(p.tasks[humping].after) == 0 {
		earliest := p.earliestEnd(humping)
		return clamp(p.last, earliest+minLeeway, earliest+maxLeeway)
	}
	due := p.length
	for _, first := range p.tasks[humping].after {
		due = min(due, p.windows[first].latest)
	}
	return due
}

func clamp(x, low, high int) int { return min(max(x, low), high) }

// connect makes a departure wait for an arrival, or records why it cannot.
func (p *problem) connect(connection int) {
	c := p.station.Connections[connection]
	_, humping := p.inboundTasks(c.Arrival)
	first, last := p.outboundTasks(c.Departure)
	if p.earliestEnd(humping) > p.windows[first].latest {
		p.missed = append(p.missed, p.miss(connection))
		return
	}
	p.made = append(p.made, c)
	p.order(humping, first)
	p.tasks[last].cars += c.Cars
}

// miss follows a connection's cars through the station as fast as they can go. It blames the timetable if the tasks
// alone take too long, and otherwise the longest wait.
func (p *problem) miss(connection int) Missed {
	c := p.station.Connections[connection]
	arrival, departure := p.station.Arrivals[c.Arrival], p.station.Departures[c.Departure]
	firstIn, lastIn := p.inboundTasks(c.Arrival)
	firstOut, lastOut := p.outboundTasks(c.Departure)
	path := slices.Concat(p.tasks[firstIn:lastIn+1], p.tasks[firstOut:lastOut+1])

	ready, due := p.ceil(arrival.Time), p.floor(departure.Time)
	allowed, work := due-ready, 0
	for _, t := range path {
		work += t.DurationMin
	}
	var why fault.Notice
	longestWait := 0
	for _, t := range path {
		if t.fixed != none && t.fixed < ready {
			why, due = reason.MissFixed.With(t.Name, p.text(t.fixed)), t.fixed
			break
		}
		start := max(t.atOrAfter(ready), t.fixed)
		if wait := start - ready; wait > longestWait {
			why, longestWait = p.explainWait(&t, span{ready, start}), wait
		}
		ready = start + t.DurationMin
	}
	switch {
	case allowed < 0:
		why = reason.MissLeavesFirst.With()
	case allowed < work:
		why = reason.MissTooShort.With(work, allowed)
	}
	notice := reason.ConnectionImpossible.With(arrival.ID, departure.ID, ready-due, why)
	return Missed{Connection: connection, LackingMin: ready - due, Why: notice}
}

func (p *problem) explainWait(t *task, wait span) fault.Notice {
	if t.fixed != none {
		return reason.MissFixed.With(t.Name, p.text(t.fixed))
	}
	why := slices.Max(t.obstacles[min(wait.from, p.length-1):min(wait.to, p.length)])
	return reason.MissWaits.With(t.Name, p.text(wait.to), p.explain(t.step, why))
}
