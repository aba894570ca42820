package queue

import "github.com/hirka-rail/hirka/services/quarry/internal/model/whole"

// Pair is two fronts that serve only each other. Nothing in it is left to chance.
type Pair struct {
	// LoadingMin and UnloadingMin are how long a consist holds a channel of each front.
	LoadingMin, UnloadingMin           float64
	LoadingChannels, UnloadingChannels int
	// LoadedRunMin and EmptyRunMin are from freeing one front to asking for the other.
	LoadedRunMin, EmptyRunMin float64
}

// Chart is the Gantt chart of a pair, once it repeats.
type Chart struct {
	// Turns has one cycle of each consist.
	Turns                            []Turn
	CycleMin                         float64
	LoadingWaitMin, UnloadingWaitMin float64
}

// Turn is the moments of one cycle, in order.
type Turn struct {
	LoadingStart, LoadingEnd                       float64
	UnloadingArrival, UnloadingStart, UnloadingEnd float64
	LoadingArrival                                 float64
}

func (p Pair) freeCycleMin() float64 {
	return p.LoadingMin + p.LoadedRunMin + p.UnloadingMin + p.EmptyRunMin
}

// headways returns the least mean interval at which each front passes consists.
func (p Pair) headways() (loading, unloading float64) {
	return p.LoadingMin / float64(p.LoadingChannels), p.UnloadingMin / float64(p.UnloadingChannels)
}

// Saturating returns the fewest consists that keep the slower front always busy.
func (p Pair) Saturating() int { return whole.Ceil(p.freeCycleMin() / max(p.headways())) }

// WaitsMin returns the waits in each cycle of [Pair.Chart]. Consists are evenly spaced, by the slower
// front, so all the waiting is before it; of two equal fronts, before the loading one.
func (p Pair) WaitsMin(consists int) (loading, unloading float64) {
	atLoading, atUnloading := p.headways()
	wait := max(0, float64(consists)*max(atLoading, atUnloading)-p.freeCycleMin())
	if atUnloading > atLoading {
		return 0, wait
	}
	return wait, 0
}

// Chart lays out the cycles of one or more consists. They follow each other at the slower front's
// headway, or further apart if there are too few to keep it busy.
func (p Pair) Chart(consists int) Chart {
	var c Chart
	c.LoadingWaitMin, c.UnloadingWaitMin = p.WaitsMin(consists)
	c.CycleMin = p.freeCycleMin() + c.LoadingWaitMin + c.UnloadingWaitMin
	for i := range consists {
		t := Turn{LoadingStart: c.CycleMin * float64(i) / float64(consists)}
		t.LoadingEnd = t.LoadingStart + p.LoadingMin
		t.UnloadingArrival = t.LoadingEnd + p.LoadedRunMin
		t.UnloadingStart = t.UnloadingArrival + c.UnloadingWaitMin
		t.UnloadingEnd = t.UnloadingStart + p.UnloadingMin
		t.LoadingArrival = t.UnloadingEnd + p.EmptyRunMin
		c.Turns = append(c.Turns, t)
	}
	return c
}
