package day

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/hirka-rail/hirka/internal/model/chance"
)

// instant is the time under which two moments are the same.
const instant = 1e-6

type consist struct {
	number, stock int
	// flow is its present trip, or its next one while it runs empty.
	flow   int
	loaded bool
	path   Path
	// leg is the next leg of the path to start.
	leg int
	// at is the resource where it stands, or to which it is running.
	at int

	activity Activity
	// about is the resource that it runs to, works at or waits for.
	about int
	since float64
	// due is when its activity ends, or when to look again at a move that a crew change or a blast holds up.
	due float64
	// arrived is when it ended its last leg.
	arrived float64
	// handlingMin is its time at the front that it has been let into.
	handlingMin float64
	holds       []hold
	job         job
	machine     machine

	upkeepDue float64
	upkeeps   int
	// toUpkeep says that it waits for a bay, and not to start a leg.
	toUpkeep bool
}

type hold struct {
	resource, channel int
	since             float64
}

// engine is one run of consecutive days.
type engine struct {
	*orders
	dispatcher
	// daysBefore is the days that earlier runs have counted.
	daysBefore int
	rule       Rule
	forecast   forecast
	// dayEnd is the end of the present day.
	dayEnd   float64
	now      float64
	consists []consist
	// waiting has the consists that are ready to move, the longest ready first.
	waiting []*consist
	// held says which channels of each resource are taken, and inUse counts them.
	held  [][]bool
	inUse []int
	// standing counts the consists at each resource, as it will be when all running legs have ended.
	standing []int
	handling []handling
	// excavators is by resource. Only those of loading fronts fail.
	excavators []machine
	banker     banker
	tally      tally
	// log, if not nil, gets every step and hold.
	log *Schedule
}

// handling draws a front's handling times one ahead, so that the dispatcher knows the next.
// Each front has its own stream, so every fleet meets the same times.
type handling struct {
	law  distuv.Gamma
	next float64
}

func newEngine(o *orders, fleet Fleet, seed uint32, run int) *engine {
	r, consists := o.Railway, fleet.Consists
	n := len(r.Resources)
	e := &engine{
		orders: o, dispatcher: newDispatcher(o), rule: fleet.Rule, forecast: newForecast(r), daysBefore: run * RunDays,
		excavators: make([]machine, n), consists: make([]consist, consists), tally: newTally(r),
		held: make([][]bool, n), inUse: make([]int, n), standing: make([]int, n), handling: make([]handling, n),
	}
	for i, resource := range r.Resources {
		e.held[i] = make([]bool, min(resource.Capacity, consists))
		if !r.isFront(i) {
			continue
		}
		if resource.Kind == LoadingFront {
			e.excavators[i] = r.Excavators.machine(seed, "excavator", run, i)
		}
		e.handling[i].next = resource.Front.HandlingMin
		if shape := 1 / (r.HandlingVariation * r.HandlingVariation); shape < 1/instant/instant {
			e.handling[i].law = distuv.Gamma{
				Alpha: shape,
				Beta:  shape / resource.Front.HandlingMin,
				Src:   chance.Source(seed, "handling", run, i),
			}
			e.handling[i].draw()
		}
	}
	for i, start := range e.starts(consists) {
		e.consists[i] = consist{
			number: i, flow: start.flow, path: r.wayBack(r.Flows[start.flow]), leg: 1, at: Open, activity: parked, about: Open,
			due: start.atMin, arrived: start.atMin,
			stock: r.Flows[start.flow].Stock, machine: r.Consists.machine(seed, "consist", run, i),
			upkeepDue: r.Shifts.ShiftWorkMin() * (float64(i) + 0.5) / float64(consists),
		}
	}
	return e
}

func (h *handling) draw() float64 {
	drawn := h.next
	if h.law.Src != nil {
		h.next = h.law.Rand()
	}
	return drawn
}

// runDay works until the end of a day, counted from 0, and reports whether it moved the plan.
func (e *engine) runDay(ctx context.Context, day int) (met bool, err error) {
	end := float64(day+1) * e.Shifts.DayWorkMin()
	e.dayEnd = end
	e.startDay(e.consists)
	clear(e.tally.today)
	for {
		if err := ctx.Err(); err != nil {
			return false, err
		}
		c := e.earliest()
		if c.due > end+instant {
			break
		}
		e.now, c.due = max(e.now, c.due), math.Inf(1)
		e.finish(c)
		e.moveWaiting()
	}
	e.now = max(e.now, end)
	for i := range e.consists {
		e.book(&e.consists[i])
	}
	if err := e.checkDeadlock(); err != nil {
		return false, err
	}
	return e.tally.endDay(), nil
}

func (e *engine) earliest() *consist {
	first := &e.consists[0]
	for i := range e.consists {
		if e.consists[i].due < first.due {
			first = &e.consists[i]
		}
	}
	return first
}

// finish ends what a consist was doing, and starts its handling or makes it ready to move.
func (e *engine) finish(c *consist) {
	if e.haltOrResume(c) {
		return
	}
	switch c.activity {
	case RunningEmpty, RunningLoaded:
		e.releaseAllBut(c, c.at)
		c.arrived = e.now
		if e.isFront(c.at) {
			e.startHandling(c)
			return
		}
		c.toUpkeep = !c.loaded && c.leg == 1 && e.upkeepIsDue(c)
	case Loading:
		c.loaded, c.path, c.leg = true, e.Flows[c.flow].Loaded, 0
		e.tally.loadedT += e.Stocks[c.stock].PayloadT
		e.bound[c.at]--
	case Unloading:
		e.tally.today[e.Flows[c.flow].Loading]++
		e.tally.unloadedT += e.Stocks[c.stock].PayloadT
		e.turn(c, Unloading, c.at) // books the unloading before the consist takes another flow
		c.flow, c.path = e.next(c)
		c.loaded, c.leg = false, 0
	case Upkeep:
		e.releaseAllBut(c, Open)
	case parked:
	default:
		return // it is waiting already, and the crew change or the blast is over
	}
	e.turn(c, WaitingForLine, Open)
	e.waiting = append(e.waiting, c)
}

func (e *engine) startHandling(c *consist) {
	activity := Loading
	if c.loaded {
		activity = Unloading
	}
	e.work(c, activity, c.at, c.handlingMin)
}

// upkeepIsDue passes over the days on which a consist has no upkeep.
func (e *engine) upkeepIsDue(c *consist) bool {
	for c.upkeepDue <= e.now && e.upkeepMin(c) == 0 {
		e.countUpkeep(c)
	}
	return c.upkeepDue <= e.now
}

// upkeepMin returns a consist's next upkeep. Their roof inspections fall on different days.
func (e *engine) upkeepMin(c *consist) float64 {
	return e.Stocks[c.stock].Upkeep.OnDay(c.upkeeps + c.number)
}

func (e *engine) countUpkeep(c *consist) {
	c.upkeeps++
	c.upkeepDue += e.Shifts.DayWorkMin()
}

// moveWaiting starts every consist that can start, the longest ready first.
func (e *engine) moveWaiting() {
	for i := 0; i < len(e.waiting); i++ {
		c := e.waiting[i]
		if c.toUpkeep && e.tryUpkeep(c) || !c.toUpkeep && e.tryLeg(c) {
			e.waiting = slices.Delete(e.waiting, i, i+1)
			i = -1 // it may have made room for one that was passed over
		}
	}
}
