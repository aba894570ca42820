package track

import (
	"math"
	"slices"
)

// EarliestReleaseM is the furthest before the crest that a cut's centre can leave its train.
const EarliestReleaseM = -40

// Route is the way from one crest to the end of one bowl track.
type Route struct {
	Track   string
	Profile Profile
	// Parts are the elements, from the crest down. The last is the bowl track.
	Parts     []Part
	Switches  []Part
	Positions []Position
	// BowlM and EndM are the two ends of the bowl track, and DesignM its design point.
	BowlM, EndM, DesignM float64
	// SnowM is where snow starts to count: at the second braking position, or else the only one.
	SnowM float64
	// Nodes are the points between which cuts are rolled, from EarliestReleaseM to EndM. Every end
	// of an element is one. They are close where cuts are slow and the grade changes fast.
	Nodes []float64
	// Turning is the resistance of switches and curves after each node, in N/kN for each (m/s)².
	Turning []float64
}

// Part is an element's place on a route.
type Part struct {
	Slope
	Name string
	// ID is the same on every route that shares the element, and differs otherwise.
	ID         int
	FromM, ToM float64
}

// Position is a braking position on a route.
type Position struct {
	Part
	Retarder Retarder
	// CapacityM is the most energy height that its retarders take together.
	CapacityM float64
}

// NodeAt returns the last node at or before x, and 0 if there is none.
func (r *Route) NodeAt(x float64) int {
	i, exact := slices.BinarySearch(r.Nodes, x)
	if exact {
		return i
	}
	return max(i-1, 0)
}

// HeightM returns the height of the meeting of the crest's two grades above the design point.
func (r *Route) HeightM() float64 { return -r.Profile.Height(r.DesignM) }

// SharedM returns how far two routes from one crest run together.
func (r *Route) SharedM(other *Route) float64 {
	shared := 0.0
	for i, p := range r.Parts {
		if i >= len(other.Parts) || other.Parts[i].ID != p.ID {
			break
		}
		shared = p.ToM
	}
	return shared
}

func newRoute(c *Crest, l *Layout, track int, g Geometry) *Route {
	r := &Route{Nodes: []float64{EarliestReleaseM}}
	r.layNodes(0, 0, plainStepM)
	var slopes []Slope
	add := func(s Slope, name string, id int, stepM float64) Part {
		part := Part{Slope: s, Name: name, ID: id, FromM: r.EndM, ToM: r.EndM + s.LengthM}
		r.Parts, r.EndM, slopes = append(r.Parts, part), part.ToM, append(slopes, s)
		r.layNodes(part.ToM, s.turningPerM(), stepM)
		return part
	}
	for i, s := range c.Descent {
		add(s, "", -1-i, plainStepM)
	}
	for _, id := range l.path(track) {
		n := &l.nodes[id]
		part := add(n.Slope, n.Name, id, n.stepM())
		switch {
		case n.children == 0:
			r.Track, r.BowlM = n.Name, part.FromM
		case n.Switches > 0:
			r.Switches = append(r.Switches, part)
		case n.Retarders > 0:
			r.Positions = append(r.Positions, Position{part, n.Retarder, float64(n.Retarders) * n.Retarder.EnergyHeightM})
		}
	}
	r.DesignM = r.BowlM + g.DesignPointM
	if n := len(r.Positions); n > 0 {
		r.SnowM = r.Positions[min(1, n-1)].FromM
	}
	r.Profile = NewProfile(c.climb, slopes, g.VerticalRadiusM)
	return r
}

// The longest steps between nodes.
const (
	brakedStepM = 10
	plainStepM  = 18
	bowlStepM   = 25
)

func (n *node) stepM() float64 {
	switch {
	case n.children == 0:
		return bowlStepM
	case n.Retarders > 0:
		return brakedStepM
	}
	return plainStepM
}

// layNodes carries the nodes on to a point.
func (r *Route) layNodes(to, turning, longestM float64) {
	for x := r.Nodes[len(r.Nodes)-1]; x < to; {
		step := min(1.5+0.16*math.Abs(x), longestM)
		if steps := math.Ceil((to - x) / step); steps > 1 {
			x += (to - x) / steps
		} else {
			x = to
		}
		r.Nodes, r.Turning = append(r.Nodes, x), append(r.Turning, turning)
	}
}
