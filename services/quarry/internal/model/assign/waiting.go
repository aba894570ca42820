package assign

import (
	"context"
	"slices"
)

// WaitMin returns the mean wait at an unloading front that gets a number of trips a day.
// It reports false if the front has no queue, or is overloaded.
func (f Front) WaitMin(trips int) (float64, bool) {
	if f.Queue == nil || trips > f.Queue.MaxTrains() {
		return 0, false
	}
	return f.Queue.WaitMin(float64(trips)), true
}

// WaitingMin returns the waiting of all trips at unloading fronts in a day, and the names of the
// overloaded fronts, which it leaves out.
func (p Problem) WaitingMin(a Assignment) (total float64, overloaded []string) {
	for j, f := range p.Unloading {
		wait, ok := f.WaitMin(a.Received[j])
		if !ok && f.Queue != nil {
			overloaded = append(overloaded, f.Name)
		}
		total += float64(a.Received[j]) * wait
	}
	return total, overloaded
}

// WithWaiting returns the assignment with the least cycle time and waiting together, and no
// overloaded front. It refuses as [Problem.Shortest] does.
//
// A front's waiting, n·W(n), is convex in its trips n. It is drawn as a broken line through a few
// values of n, which makes the problem linear, and the line is refined round each answer. Once it is
// exact at n − 1, n and n + 1 for every front, no shift of one trip saves time, and by convexity
// no larger one does.
func (p Problem) WithWaiting(ctx context.Context) (Assignment, error) {
	routes, err := p.usableRoutes()
	if err != nil {
		return Assignment{}, err
	}
	curves := make([]curve, len(p.Unloading))
	steps := make([][]step, len(curves))
	for j, f := range p.Unloading {
		if err := ctx.Err(); err != nil {
			return Assignment{}, err
		}
		curves[j] = newCurve(f)
	}
	for {
		for j, c := range curves {
			steps[j] = c.steps()
		}
		a, err := p.solve(ctx, routes, steps)
		if err != nil {
			return Assignment{}, err
		}
		refined := false
		for j := range curves {
			if err := ctx.Err(); err != nil {
				return Assignment{}, err
			}
			refined = curves[j].refine(a.Received[j]) || refined
		}
		if !refined {
			return a, nil
		}
	}
}

// curve is a front's waiting in a day, at some numbers of trips from none to the most that it takes.
type curve struct {
	front   Front
	trips   []int
	waiting []float64
}

func newCurve(f Front) curve {
	c := curve{front: f}
	most := f.Trips
	if f.Queue != nil {
		most = min(most, f.Queue.MaxTrains())
	}
	c.add(0)
	c.add(most)
	return c
}

// add reports whether the point is new.
func (c *curve) add(trips int) bool {
	at, found := slices.BinarySearch(c.trips, trips)
	if !found {
		wait, _ := c.front.WaitMin(trips)
		c.trips = slices.Insert(c.trips, at, trips)
		c.waiting = slices.Insert(c.waiting, at, float64(trips)*wait)
	}
	return !found
}

// refine makes the curve exact round a number of trips, and halves the gaps on both sides.
// It reports false if the curve was exact there already.
func (c *curve) refine(trips int) bool {
	if c.front.Queue == nil {
		return false
	}
	low := max(trips-1, 0)
	high := min(trips+1, c.trips[len(c.trips)-1])
	added := false
	for n := low; n <= high; n++ {
		added = c.add(n) || added
	}
	if !added {
		return false
	}
	if at := slices.Index(c.trips, low); at > 0 {
		c.add((c.trips[at-1] + low) / 2)
	}
	if at := slices.Index(c.trips, high); at+1 < len(c.trips) {
		c.add((high + c.trips[at+1]) / 2)
	}
	return true
}

func (c *curve) steps() []step {
	// A trip that adds more than this is taken only for want of any other, and a steeper step would
	// cost the cycle times their precision.
	const steepestMin = 1e9
	steps := make([]step, len(c.trips)-1)
	for i := range steps {
		trips := c.trips[i+1] - c.trips[i]
		steps[i] = step{trips, min(max((c.waiting[i+1]-c.waiting[i])/float64(trips), 0), steepestMin)}
	}
	return steps
}
