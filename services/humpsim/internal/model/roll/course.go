// Package roll moves one cut from the crest into the bowl:
//
//	v·dv/ds = g′·(i − w)·10⁻³.
//
// Grades, retarders, switches, curves and snow act on the bogies that are on them, each in proportion
// to the mass that it carries.
//
// It works in energy height, from node to node of a [Course]. All that does not depend on the speed
// is worked out once for the course, so that the many runs that a controller tries cost little.
package roll

import (
	"math"
	"slices"

	"github.com/hirka-rail/hirka/services/humpsim/internal/model/stock"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/track"
)

// Release is a cut's state as it leaves its train.
type Release struct {
	AtM, SpeedMS, TimeS float64
}

// Course is one cut's way down one route.
type Course struct {
	Route   *track.Route
	Cut     *stock.Cut
	Release Release
	// Nodes run from the point of release to the end of the track. Wherever a bogie enters or leaves a
	// braking position there is one, so that the braking force is even between them.
	Nodes []float64

	heights, grades, turned []float64 // the means over the bogies, at each node
	steps                   []step    // after each node but the last
	zones                   [track.MaxPositions]zone
	edges                   []float64
}

// step is what does not depend on the speed between two nodes.
type step struct {
	km      float64 // its length, which turns N/kN into metres of energy height
	gain    float64 // the fall, less the loss to snow
	turning float64 // in N/kN for each (m/s)²
	bend    float64 // the change of acceleration, over twelve times the length
	// braking is the share of each position's work that is done on this step.
	braking [track.MaxPositions]float64
}

// Lay prepares the course of a cut, using c's memory again. The release must lie between
// [track.EarliestReleaseM] and the first braking position.
func (c *Course) Lay(route *track.Route, cut *stock.Cut, release Release) {
	c.Route = route
	c.Cut = cut
	c.Release = release
	c.layNodes()
	c.laySteps()
	for i := range route.Positions {
		c.layZone(i)
	}
}

// leastStepM is the distance within which two nodes are taken as one.
const leastStepM = 0.3

func (c *Course) layNodes() {
	c.edges = c.edges[:0]
	for i := range c.Route.Positions {
		p := &c.Route.Positions[i]
		for _, b := range c.Cut.Bogies {
			c.edges = append(c.edges, p.FromM-b.OffsetM, p.ToM-b.OffsetM)
		}
	}
	slices.Sort(c.edges)
	c.Nodes = append(c.Nodes[:0], c.Release.AtM)
	for _, x := range c.edges {
		if x > c.Nodes[len(c.Nodes)-1]+leastStepM && x < c.Route.EndM-leastStepM {
			c.Nodes = c.Route.AppendNodes(c.Nodes, x)
		}
	}
	c.Nodes = c.Route.AppendNodes(c.Nodes, c.Route.EndM)
}

func (c *Course) laySteps() {
	route, cut, n := c.Route, c.Cut, len(c.Nodes)
	c.heights = zeroed(c.heights, n)
	c.grades = zeroed(c.grades, n)
	c.turned = zeroed(c.turned, n)
	for _, b := range cut.Bogies {
		route.Profile.Accumulate(c.Nodes, b.OffsetM, b.Share, c.heights, c.grades)
		route.AccumulateTurning(c.Nodes, b.OffsetM, b.Share, c.turned)
	}
	c.steps = resize(c.steps, n-1)
	for i := range c.steps {
		lengthM := c.Nodes[i+1] - c.Nodes[i]
		perM := 1 / lengthM
		s := &c.steps[i]
		*s = step{
			km:      lengthM * 1e-3,
			gain:    c.heights[i] - c.heights[i+1],
			turning: (c.turned[i+1] - c.turned[i]) * perM,
			bend:    cut.Gravity * (c.grades[i] - c.grades[i+1]) * perM * (1.0 / 12000),
		}
		if cut.Snow > 0 {
			s.gain -= cut.Snow * c.travelled(i, route.SnowM, route.EndM+cut.LengthM) / 1000
		}
	}
}

// travelled returns how far the cut's mass moves within a stretch of the route, during one step.
func (c *Course) travelled(step int, fromM, toM float64) float64 {
	start, end := c.Nodes[step], c.Nodes[step+1]
	sum := 0.0
	for _, b := range c.Cut.Bogies {
		if within := lesser(end+b.OffsetM, toM) - greater(start+b.OffsetM, fromM); within > 0 {
			sum += b.Share * within
		}
	}
	return sum
}

func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

func zeroed(s []float64, n int) []float64 {
	s = resize(s, n)
	clear(s)
	return s
}

// lesser and greater are min and max without their care for NaN, which the inner loops cannot afford.
func lesser(a, b float64) float64 {
	if a < b {
		return a
	}
	return b
}

func greater(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}

// Mark is a point on a course, found once so that it can be read from many runs.
type Mark struct {
	node  int
	pastM float64
	share float64 // of the step after the node
	sagM  float64 // how far the fall to here exceeds an even one, where the grade changes
}

// Mark finds a point. One before the release is reached while the cut is still pushed.
func (c *Course) Mark(x float64) Mark {
	low, high := 0, len(c.steps)
	for high-low > 1 {
		if middle := (low + high) / 2; c.Nodes[middle] < x {
			low = middle
		} else {
			high = middle
		}
	}
	m := Mark{node: low}
	m.pastM = x - c.Nodes[m.node]
	m.share = m.pastM / (c.Nodes[m.node+1] - c.Nodes[m.node])
	m.sagM = (c.grades[m.node] - c.grades[m.node+1]) * c.steps[m.node].km / 2 * m.share * (1 - m.share)
	return m
}

// Need returns the energy height that a cut must have at one point to have a given one at another,
// rolling freely. On the way to a later point the cut keeps at least that height, or 1 m/s.
func (c *Course) Need(from, to Mark, heightM, basic float64) float64 {
	if from.node > to.node {
		return c.carry(to, from, heightM, basic)
	}
	floor := min(heightM, c.Cut.Height(1))
	drag := basic + c.Cut.Air.At(c.Cut.Speed(heightM))
	heightM -= to.sagM
	for i := to.node; i >= from.node; i-- {
		heightM, drag = c.cross(&c.steps[i], -partOf(i, from, to), heightM, basic, drag)
		heightM = greater(heightM, floor)
	}
	return heightM + from.sagM
}

// carry is the inverse of [Course.Need].
func (c *Course) carry(from, to Mark, heightM, basic float64) float64 {
	drag := basic + c.Cut.Air.At(c.Cut.Speed(heightM))
	heightM -= from.sagM
	for i := from.node; i <= to.node; i++ {
		heightM, drag = c.cross(&c.steps[i], partOf(i, from, to), heightM, basic, drag)
	}
	return heightM + to.sagM
}

// partOf returns the share of a step that lies between two marks.
func partOf(step int, from, to Mark) float64 {
	share := 1.0
	if step == to.node {
		share = to.share
	}
	if step == from.node {
		share -= from.share
	}
	return share
}

// cross returns the energy height after a share of a step, or before it if the share is negative, and the basic
// and air resistance on it. That of the step before serves to foresee the speed at its middle.
func (c *Course) cross(s *step, share, heightM, basic, drag float64) (nextM, nextDrag float64) {
	twoG := 2 * c.Cut.Gravity
	squared := greater(twoG*(heightM+0.5*share*(s.gain-s.km*(drag+s.turning*twoG*heightM))), 0)
	nextDrag = basic + c.Cut.Air.At(math.Sqrt(squared))
	return heightM + share*(s.gain-s.km*(nextDrag+s.turning*squared)), nextDrag
}

// Slowing returns how fast a cut that has almost stopped at a point loses energy height, in m/m.
func (c *Course) Slowing(at Mark, basic float64) float64 {
	s := &c.steps[at.node]
	return (basic + c.Cut.Air[0] - s.gain/s.km) / 1000
}
