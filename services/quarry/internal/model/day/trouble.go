package day

import (
	"math"
	"math/rand/v2"

	"github.com/hirka-rail/hirka/internal/model/chance"
)

// Breakdowns is how a machine fails: after a mean time at work, for a mean repair. Both follow an
// exponential law. With the zero value it never fails.
type Breakdowns struct{ BetweenMin, RepairMin float64 }

// downShare returns the minutes of repair for each minute of work.
func (b Breakdowns) downShare() float64 {
	if b.BetweenMin == 0 {
		return 0
	}
	return b.RepairMin / b.BetweenMin
}

// machine is an excavator or a consist, with its own stream of failures.
type machine struct {
	Breakdowns
	random *rand.Rand
}

func (b Breakdowns) machine(seed uint32, kind string, run, number int) machine {
	if b.BetweenMin == 0 {
		return machine{}
	}
	return machine{b, chance.Stream(seed, kind, run, number)}
}

// lastsMin draws how long the machine works from now. The law has no memory, so each job draws afresh.
func (m *machine) lastsMin() float64 {
	if m.random == nil {
		return math.Inf(1)
	}
	return m.BetweenMin * m.random.ExpFloat64()
}

func (m *machine) repairMin() float64 { return m.RepairMin * m.random.ExpFloat64() }

// job is a leg or a handling, which a breakdown or a blast can halt.
type job struct {
	activity Activity
	about    int
	// endsAt is when it ends if nothing more halts it.
	endsAt float64
	// doneShare is how much of it was done when it was last booked.
	doneShare float64
	// halt is what stops it before endsAt, if anything does. A blast does so until reopensAt.
	halt      Activity
	reopensAt float64
	// leftMin is above 0 while it is halted.
	leftMin float64
}

// work starts a consist on a job.
func (e *engine) work(c *consist, activity Activity, about int, minutes float64) {
	e.turn(c, activity, about)
	c.job = job{activity: activity, about: about}
	e.carryOn(c, minutes)
}

// carryOn makes a consist due at the end of its job, or at the first thing that halts it.
func (e *engine) carryOn(c *consist, minutes float64) {
	j := &c.job
	j.endsAt, j.leftMin = e.now+minutes, 0
	c.due = j.endsAt
	if !e.troubled {
		return
	}
	atWork, halt := e.machineOf(c)
	if failsAt := e.now + atWork.lastsMin(); failsAt < c.due {
		c.due, j.halt = failsAt, halt
	}
	for _, h := range c.holds {
		if window, closes := e.closure(h.resource, c.due); closes {
			c.due, j.halt, j.reopensAt = max(e.now, window.FromMin), WaitingForBlast, window.ToMin
		}
	}
}

// machineOf returns the machine that does a consist's job, and what the consist does if that fails.
func (e *engine) machineOf(c *consist) (*machine, Activity) {
	if c.job.activity.Running() {
		return &c.machine, BrokenDown
	}
	return &e.excavators[c.job.about], WaitingForExcavator
}

// haltOrResume deals with a consist that is due in the middle of a job. It reports false for any other.
func (e *engine) haltOrResume(c *consist) bool {
	j := &c.job
	if j.leftMin > 0 {
		e.turn(c, j.activity, j.about)
		e.carryOn(c, j.leftMin)
		return true
	}
	if j.endsAt <= e.now {
		return false
	}
	j.leftMin = j.endsAt - e.now
	if j.activity.Running() {
		j.leftMin += c.path[c.leg-1].StopMin
		e.turn(c, j.halt, Open)
	} else {
		e.turn(c, j.halt, j.about)
	}
	if j.halt == WaitingForBlast {
		c.due = j.reopensAt
	} else {
		failed, _ := e.machineOf(c)
		c.due = e.now + failed.repairMin()
	}
	return true
}
