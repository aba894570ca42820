// Package roll moves one cut from the crest into the bowl:
//
//	v·dv/ds = g′·(i − w)·10⁻³,
//
// with the grade i averaged over the cut's bogies. Retarders, switches, curves and snow act while
// the cut's centre is on them.
//
// It works in energy height, from node to node of a route. The fall between nodes is exact, and is
// worked out once for a [Course], so that the many runs that a controller tries cost little.
package roll

import (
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
	// Nodes are the point of release and the route's nodes after it.
	Nodes []float64

	heights, grades []float64 // of the cut, at each node
	steps           []step    // after each node but the last
	zones           [track.MaxPositions]zone
}

// step is what does not depend on the speed between two nodes.
type step struct {
	km      float64 // its length, which turns N/kN into metres of energy height
	gain    float64 // the fall, less the loss to snow
	turning float64 // in N/kN for each (m/s)²
	bend    float64 // the change of acceleration, over twelve times the length
}

// zone is a braking position: the steps from … to−1, and their sum.
type zone struct {
	from, to int
	sum      step
}

// Lay prepares the course of a cut, using c's memory again. The release must lie between
// [track.EarliestReleaseM] and the first braking position.
func (c *Course) Lay(route *track.Route, cut *stock.Cut, release Release) {
	c.Route, c.Cut, c.Release = route, cut, release
	first := route.NodeAt(release.AtM + 1e-3)
	c.Nodes = append(c.Nodes[:0], route.Nodes[first:]...)
	c.Nodes[0] = release.AtM
	n := len(c.Nodes)
	c.heights, c.grades, c.steps = resize(c.heights, n), resize(c.grades, n), resize(c.steps, n-1)
	clear(c.heights)
	clear(c.grades)
	for _, b := range cut.Bogies {
		route.Profile.Accumulate(c.Nodes, b.OffsetM, b.Share, c.heights, c.grades)
	}
	for i := range c.steps {
		length := c.Nodes[i+1] - c.Nodes[i]
		s := step{km: length / 1000, gain: c.heights[i] - c.heights[i+1], turning: route.Turning[first+i]}
		if c.Nodes[i] >= route.SnowM {
			s.gain -= cut.Snow * s.km
		}
		s.bend = cut.Gravity * (c.grades[i] - c.grades[i+1]) / (12000 * length)
		c.steps[i] = s
	}
	for i := range route.Positions {
		z := zone{from: route.NodeAt(route.Positions[i].FromM) - first, to: route.NodeAt(route.Positions[i].ToM) - first}
		for _, s := range c.steps[z.from:z.to] {
			z.sum.km, z.sum.gain, z.sum.turning = z.sum.km+s.km, z.sum.gain+s.gain, s.turning
		}
		c.zones[i] = z
	}
}

func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// Mark is a point on a course, found once so that it can be read from many runs.
type Mark struct {
	node  int
	pastM float64
	share float64 // of the step after the node
}

// Mark finds a point. One before the release is reached while the cut is still pushed.
func (c *Course) Mark(x float64) Mark {
	after, _ := slices.BinarySearch(c.Nodes, x)
	node := min(max(after-1, 0), len(c.steps)-1)
	past := x - c.Nodes[node]
	return Mark{node, past, past / (c.Nodes[node+1] - c.Nodes[node])}
}

// resistance returns what holds the cut back on a step at a speed, without snow.
func (c *Course) resistance(s *step, basic, speedMS float64) float64 {
	return basic + c.Cut.Air.At(speedMS) + s.turning*speedMS*speedMS
}

// Need returns the energy height that a cut must have at one point to have a given one at a later
// point, rolling freely. On the way the cut keeps at least that height, or 1 m/s.
func (c *Course) Need(from, to Mark, heightM, basic float64) float64 {
	floor := min(heightM, c.Cut.Height(1))
	for i := to.node; i >= from.node; i-- {
		s, share := &c.steps[i], 1.0
		if i == to.node {
			share = to.share
		}
		if i == from.node {
			share -= from.share
		}
		rough := s.km*c.resistance(s, basic, c.Cut.Speed(heightM)) - s.gain
		heightM += share * (s.km*c.resistance(s, basic, c.Cut.Speed(heightM+share*rough/2)) - s.gain)
		heightM = max(heightM, floor)
	}
	return heightM
}

// Slowing returns how fast a cut that has almost stopped at a point loses energy height, in m/m.
func (c *Course) Slowing(at Mark, basic float64) float64 {
	s := &c.steps[at.node]
	return (c.resistance(s, basic, 0) - s.gain/s.km) / 1000
}

// FreeAcceleration returns the acceleration of a cut near the crest, were it to roll on its own.
func FreeAcceleration(p *track.Profile, cut *stock.Cut, x, speedMS float64) float64 {
	grade := 0.0
	for _, b := range cut.Bogies {
		_, under := p.At(x + b.OffsetM)
		grade += b.Share * under
	}
	return cut.Gravity * (grade - cut.Resistance - cut.Air.At(speedMS)) / 1000
}

// SteadyRelease returns how a cut leaves a train that moves at a steady speed. Time 0 is when its
// centre would pass the crest.
func SteadyRelease(c *track.Crest, cut *stock.Cut, speedMS float64) Release {
	low, high := float64(track.EarliestReleaseM), c.LatestReleaseM()
	for high-low > 1e-6 {
		if middle := (low + high) / 2; FreeAcceleration(c.Profile(), cut, middle, speedMS) > 0 {
			high = middle
		} else {
			low = middle
		}
	}
	return Release{AtM: high, SpeedMS: speedMS, TimeS: high / speedMS}
}
