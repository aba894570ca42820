package day

import (
	"math"
	"slices"
)

func (e *engine) tryUpkeep(c *consist) bool {
	if e.isFull(e.Bays) {
		e.wait(c, WaitingForBay, e.Bays)
		return false
	}
	e.take(c, e.Bays)
	e.turn(c, Upkeep, e.Bays)
	c.due, c.toUpkeep = e.now+e.upkeepMin(c), false
	e.countUpkeep(c)
	return true
}

// tryLeg starts a consist on its next leg, or notes what it waits for.
func (e *engine) tryLeg(c *consist) bool {
	leg := &c.path[c.leg]
	if blocker := e.blocker(leg); blocker != Open {
		e.wait(c, waitingFor[e.Resources[blocker].Kind], blocker)
		return false
	}
	runMin := leg.Min
	if e.now > c.arrived+instant {
		runMin += leg.StopMin
	}
	if from := e.crewsAllow(leg, runMin); from > e.now {
		e.wait(c, WaitingForCrew, Open)
		c.due = from
		return false
	}
	if from := e.blastsAllow(c, leg, runMin); from > e.now {
		e.wait(c, WaitingForBlast, Open)
		c.due = from
		return false
	}
	if !e.reckless && !e.isSafe(c) {
		e.wait(c, waitingFor[e.Resources[leg.To].Kind], leg.To)
		return false
	}

	if !e.isFront(c.at) { // a front stays held until the consist has run clear of it
		e.releaseAllBut(c, Open)
	}
	for _, section := range leg.Sections {
		e.take(c, section)
	}
	e.take(c, leg.To)
	if e.isFront(leg.To) {
		c.handlingMin = e.handling[leg.To].draw() + e.Resources[leg.To].Front.ExtraMin
	}
	e.stand(c, leg.To)
	c.leg++
	activity := RunningEmpty
	if c.loaded {
		activity = RunningLoaded
	}
	e.work(c, activity, leg.To, runMin)
	return true
}

// blocker returns a resource that a leg needs and cannot have, or [Open].
func (e *engine) blocker(leg *Leg) int {
	if e.isFull(leg.To) {
		return leg.To
	}
	for _, section := range leg.Sections {
		if e.isFull(section) {
			return section
		}
	}
	return Open
}

// crewsAllow returns the first moment from now at which the crew changes let a leg start.
//
// No consist may be on a section in a break. None is let into a cleared front unless it can be
// handled and be back at the crew point by the break, and the first of a shift has to come from
// there. What is longer than the time allowed for it may start only as that time begins.
func (e *engine) crewsAllow(leg *Leg, runMin float64) float64 {
	needMin, marginMin := runMin, 0.0
	switch {
	case e.isFront(leg.To) && e.Resources[leg.To].Front.Cleared:
		needMin += e.visitMin(leg.To)
		marginMin = e.Resources[leg.To].Front.ClearingMin() / 2
	case len(leg.Sections) == 0 || e.Shifts.BreakMin == 0:
		return e.now
	}
	shiftMin := e.Shifts.ShiftWorkMin()
	opens := math.Floor((e.now+instant)/shiftMin)*shiftMin + marginMin
	switch latest := opens + max(0, shiftMin-2*marginMin-needMin); {
	case e.now < opens-instant:
		return opens
	case e.now > latest+instant:
		return opens + shiftMin
	}
	return e.now
}

// visitMin returns how long the next consist will take at a front, and to get out of it.
func (e *engine) visitMin(front int) float64 {
	return e.handling[front].next + e.Resources[front].Front.ExtraMin + e.Resources[front].ExitMin
}

func (e *engine) isFull(resource int) bool {
	return resource != Open && e.inUse[resource] >= e.Resources[resource].Capacity
}

func (e *engine) take(c *consist, resource int) {
	if resource == Open {
		return
	}
	channel := slices.Index(e.held[resource], false)
	e.held[resource][channel] = true
	e.inUse[resource]++
	c.holds = append(c.holds, hold{resource, channel, e.now})
}

func (e *engine) releaseAllBut(c *consist, kept int) {
	left := c.holds[:0]
	for _, h := range c.holds {
		if h.resource == kept {
			left = append(left, h)
			continue
		}
		e.bookHold(c, &h)
		e.held[h.resource][h.channel] = false
		e.inUse[h.resource]--
	}
	c.holds = left
}

// stand moves a consist in the count of who will stand where.
func (e *engine) stand(c *consist, resource int) {
	if c.at != Open {
		e.standing[c.at]--
	}
	c.at = resource
	if resource != Open {
		e.standing[resource]++
	}
}

func (e *engine) wait(c *consist, activity Activity, about int) {
	if c.activity != activity || c.about != about {
		e.turn(c, activity, about)
	}
}
