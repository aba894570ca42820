package day

import (
	"cmp"
	"math"
	"slices"
)

// The weights of the look-ahead, in minutes of a front's slack. They were chosen on the random pits
// 1 to 30 of BenchmarkDispatch, which reports on others. Values near them did about as well.
const (
	// waitWeight is for a minute that the consist would wait at the front.
	waitWeight = 4
	// detourWeight is for a minute of an empty trip that the plan does not have.
	detourWeight = 2
	// surplusWeight is for each trip that a flow has had beyond its share of its front's.
	surplusWeight = 40
	// evenPace is how far a front's pace goes from its fastest towards an even spread over the day.
	evenPace = 0.75
)

// forecast is what the trips under way will come to if the line holds up none of them. Its lists are by loading front.
type forecast struct {
	// freeAt is when the front can start on one more consist.
	freeAt []float64
	// today and tomorrow count its trips that will have been unloaded by the day's end, and after it.
	today, tomorrow []int
	// sent is the sum of [dispatcher.sent] over its flows.
	sent     []int
	arrivals []arrival
}

// arrival is when an empty consist will be ready to load, or was.
type arrival struct {
	flow  int
	atMin float64
}

func newForecast(r *Railway) forecast {
	fronts := 0
	for _, f := range r.Flows {
		fronts = max(fronts, f.Loading+1)
	}
	return forecast{
		freeAt: make([]float64, fronts), today: make([]int, fronts), tomorrow: make([]int, fronts), sent: make([]int, fronts),
	}
}

// nextByLookAhead plays the trips under way forward, and then each trip that an unloaded consist
// could take. It chooses that of the front with the least slack before the end of the day, allowing
// for the consist's wait there. A trip that would be unloaded tomorrow comes after those that today
// still needs, and one that its day does not need comes last.
func (e *engine) nextByLookAhead(c *consist) (flow int, empty Path) {
	const afterToday, afterAll = 1e6, 2e6
	e.foresee(c)
	dayMin := e.Shifts.DayWorkMin()
	best := math.Inf(1)
	for _, o := range e.options[c.stock][c.at] {
		f := &e.Flows[o.flow]
		planned := float64(e.tally.planned[f.Loading])
		arrives := e.now + o.emptyMin
		starts := e.loadingStarts(f.Loading, arrives)
		unloaded := starts + e.deliveryMin(f)

		score, dayEnd, done := 0.0, e.dayEnd, e.forecast.today
		if unloaded > e.dayEnd {
			score, dayEnd, done = afterToday, e.dayEnd+dayMin, e.forecast.tomorrow
		}
		left := planned - float64(done[f.Loading])
		if left <= 0 {
			score = afterAll
		}
		paceMin := evenPace*dayMin/planned + (1-evenPace)*e.headwayMin(f.Loading)
		slackMin := dayEnd - unloaded - left*paceMin
		surplus := float64(e.sent[o.flow]) - float64(e.forecast.sent[f.Loading]*f.Trips)/planned
		score += slackMin + waitWeight*(starts-arrives) + detourWeight*o.strayMin + surplusWeight*surplus
		if score < best {
			best, flow, empty = score, o.flow, o.empty
		}
	}
	return flow, empty
}

// foresee makes the forecast for every consist but one. Each front loads them in their order of arrival.
func (e *engine) foresee(but *consist) {
	ahead := &e.forecast
	clear(ahead.freeAt)
	copy(ahead.today, e.tally.today)
	clear(ahead.tomorrow)
	clear(ahead.sent)
	for i, f := range e.Flows {
		ahead.sent[f.Loading] += e.sent[i]
	}
	count := func(f *Flow, unloadedAt float64) {
		if unloadedAt <= e.dayEnd {
			ahead.today[f.Loading]++
		} else {
			ahead.tomorrow[f.Loading]++
		}
	}
	ahead.arrivals = ahead.arrivals[:0]
	for i := range e.consists {
		c := &e.consists[i]
		if c == but {
			continue
		}
		f := &e.Flows[c.flow]
		atMin := e.readyAt(c) + c.path[c.leg:].Min()
		if c.leg == len(c.path) && !c.job.activity.Running() {
			atMin -= e.stayMin(c.at) // its handling has begun
		}
		if c.loaded {
			count(f, atMin+e.stayMin(f.Unloading))
		} else {
			ahead.arrivals = append(ahead.arrivals, arrival{c.flow, atMin})
		}
	}
	slices.SortStableFunc(ahead.arrivals, func(a, b arrival) int { return cmp.Compare(a.atMin, b.atMin) })
	for _, a := range ahead.arrivals {
		f := &e.Flows[a.flow]
		starts := e.loadingStarts(f.Loading, a.atMin)
		ahead.freeAt[f.Loading] = starts + e.headwayMin(f.Loading)
		count(f, starts+e.deliveryMin(f))
	}
}

// readyAt returns when a consist should end what it is doing. A dispatcher cannot see a breakdown
// coming, nor know more of a repair than its mean.
func (e *engine) readyAt(c *consist) float64 {
	switch {
	case c.activity == Upkeep || c.activity == parked:
		return c.due
	case c.job.leftMin == 0:
		return max(e.now, c.job.endsAt)
	case c.job.halt == WaitingForBlast:
		return c.job.reopensAt + c.job.leftMin
	}
	failed, _ := e.machineOf(c)
	return e.now + failed.RepairMin + c.job.leftMin
}

// loadingStarts returns when a front would start on a consist: after the others, and after a blast that is in the way.
func (e *engine) loadingStarts(front int, arrives float64) float64 {
	starts := max(arrives, e.forecast.freeAt[front])
	if window, closes := e.closure(front, starts+e.stayMin(front)); closes {
		return max(starts, window.ToMin)
	}
	return starts
}

// stayMin returns a front's mean handling, with the extra operations.
func (r *Railway) stayMin(front int) float64 {
	return r.Resources[front].Front.HandlingMin + r.Resources[front].Front.ExtraMin
}

// headwayMin returns the least mean interval between the consists at a front.
func (r *Railway) headwayMin(front int) float64 {
	return r.Resources[front].Front.CycleMin() / float64(r.Resources[front].Capacity)
}

// deliveryMin returns a flow's time from the start of loading to the end of unloading, with no waiting.
func (r *Railway) deliveryMin(f *Flow) float64 {
	return r.stayMin(f.Loading) + f.Loaded.Min() + r.stayMin(f.Unloading)
}
