package track

import "math"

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
}

// Part is an element's place on a route.
type Part struct {
	Slope
	Name string
	// ID is the same on every route that shares the element, and differs otherwise.
	ID         int
	FromM, ToM float64

	turning, turned float64 // its resistance in N/kN for each (m/s)², and the integral of that up to FromM
}

// Position is a braking position on a route.
type Position struct {
	Part
	Retarder Retarder
	// Retarders stand one after another, and share its length.
	Retarders int
	// CapacityM is the most energy height that its retarders take together.
	CapacityM float64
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
	r := &Route{}
	var slopes []Slope
	turned := 0.0
	add := func(s Slope, name string, id int) Part {
		part := Part{Slope: s, Name: name, ID: id, FromM: r.EndM, ToM: r.EndM + s.LengthM, turning: s.TurningPerM(), turned: turned}
		r.Parts = append(r.Parts, part)
		r.EndM = part.ToM
		slopes = append(slopes, s)
		turned += part.turning * s.LengthM
		return part
	}
	for i, s := range c.Descent {
		add(s, "", -1-i)
	}
	for _, id := range l.path(track) {
		n := &l.nodes[id]
		part := add(n.Slope, n.Name, id)
		switch {
		case n.children == 0:
			r.Track, r.BowlM = n.Name, part.FromM
		case n.Switches > 0:
			r.Switches = append(r.Switches, part)
		case n.Retarders > 0:
			r.Positions = append(r.Positions, Position{part, n.Retarder, n.Retarders, float64(n.Retarders) * n.Retarder.EnergyHeightM})
		}
	}
	r.DesignM = r.BowlM + g.DesignPointM
	if n := len(r.Positions); n > 0 {
		r.SnowM = r.Positions[min(1, n-1)].FromM
	}
	r.Profile = NewProfile(c.climb, slopes, g.VerticalRadiusM)
	return r
}

// AccumulateTurning adds to sums[i] weight times the integral, from the crest to xs[i]+offset, of the
// resistance of switches and curves in N/kN for each (m/s)². The xs must rise.
func (r *Route) AccumulateTurning(xs []float64, offset, weight float64, sums []float64) {
	k := 0
	for i, x := range xs {
		x += offset
		for k+1 < len(r.Parts) && r.Parts[k].ToM <= x {
			k++
		}
		if part := &r.Parts[k]; x > 0 {
			sums[i] += weight * (part.turned + part.turning*(x-part.FromM))
		}
	}
}

// The steps between the nodes of a route. They are short near the crest, where cuts are slow and the grade changes fast.
const (
	crestStepM = 1.5
	stepGrowth = 0.16 // for each metre from the crest
	plainStepM = 14
	bowlStepM  = 40
)

// AppendNodes carries a list of the points between which a cut is rolled on to a further one.
func (r *Route) AppendNodes(nodes []float64, toM float64) []float64 {
	for x := nodes[len(nodes)-1]; x < toM; {
		stepM := float64(bowlStepM)
		if x < r.BowlM {
			stepM = min(crestStepM+stepGrowth*math.Abs(x), plainStepM)
		}
		switch leftM := toM - x; {
		case leftM <= stepM:
			x = toM
		case leftM < 2*stepM:
			x += leftM / 2
		default:
			x += stepM
		}
		nodes = append(nodes, x)
	}
	return nodes
}
