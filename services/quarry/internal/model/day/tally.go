package day

import "math"

// tally adds up the counted days of a run.
type tally struct {
	// planned and today are the trips of each loading front: those that a day needs, and those unloaded so far.
	planned, today []int
	// missed counts the days on which each loading front fell short.
	missed             []int
	unloaded           int
	loadedT, unloadedT float64
	activityMin        [activities]float64
	// overstayed counts the crew changes at which a channel of each front was held.
	overstayed []int
	// caught counts the consists that a blast found in each resource.
	caught []int
	// heldMin and waitedMin are by resource.
	heldMin, waitedMin []float64
}

func newTally(r *Railway) tally {
	n := len(r.Resources)
	t := tally{
		planned: make([]int, n), today: make([]int, n), missed: make([]int, n), overstayed: make([]int, n),
		caught: make([]int, n), heldMin: make([]float64, n), waitedMin: make([]float64, n),
	}
	for _, f := range r.Flows {
		t.planned[f.Loading] += f.Trips
	}
	return t
}

// endDay reports whether every loading front had its trips.
func (t *tally) endDay() (met bool) {
	met = true
	for front, trips := range t.today {
		t.unloaded += trips
		if trips < t.planned[front] {
			t.missed[front]++
			met = false
		}
	}
	return met
}

func (t *tally) add(other tally) {
	t.unloaded += other.unloaded
	for a, minutes := range other.activityMin {
		t.activityMin[a] += minutes
	}
	for i := range t.missed {
		t.missed[i] += other.missed[i]
		t.overstayed[i] += other.overstayed[i]
		t.caught[i] += other.caught[i]
		t.heldMin[i] += other.heldMin[i]
		t.waitedMin[i] += other.waitedMin[i]
	}
}

// turn books a consist's activity up to now, and starts another.
func (e *engine) turn(c *consist, activity Activity, about int) {
	minutes := e.now - c.since
	e.tally.activityMin[c.activity] += minutes
	if c.activity.waiting() && c.about != Open {
		e.tally.waitedMin[c.about] += minutes
	}
	doneBefore := c.job.doneShare
	if c.activity.Running() && minutes > 0 {
		c.job.doneShare += (1 - doneBefore) * minutes / max(c.job.endsAt-c.since, minutes)
	}
	if e.log != nil && minutes > instant {
		step := Step{Consist: c.number, Activity: c.activity, Resource: c.about, Flow: c.flow, Span: Span{c.since, e.now}}
		if c.activity.Running() {
			step.Leg, step.FromShare, step.ToShare = &c.path[c.leg-1], doneBefore, c.job.doneShare
		}
		e.log.addStep(step)
	}
	c.activity, c.about, c.since = activity, about, e.now
}

// bookHold books a hold up to now.
func (e *engine) bookHold(c *consist, h *hold) {
	e.tally.heldMin[h.resource] += e.now - h.since
	e.countCaught(h)
	if e.Resources[h.resource].Front.Cleared {
		shiftMin := e.Shifts.ShiftWorkMin()
		e.tally.overstayed[h.resource] += max(0, int(math.Floor((e.now-instant)/shiftMin)-math.Floor((h.since+instant)/shiftMin)))
	}
	if e.log != nil && e.now-h.since > instant {
		e.log.addHold(Hold{Resource: h.resource, Channel: h.channel, Consist: c.number, Span: Span{h.since, e.now}})
	}
	h.since = e.now
}

// book brings a consist's books up to now, at the end of a day.
func (e *engine) book(c *consist) {
	e.turn(c, c.activity, c.about)
	for i := range c.holds {
		h := &c.holds[i]
		if e.Resources[h.resource].Front.Cleared && e.now-h.since > instant {
			e.tally.overstayed[h.resource]++
		}
		e.bookHold(c, h)
	}
}
