package track

import (
	"slices"

	"github.com/hirka-rail/hirka/internal/fault"
)

// Geometry is what every crest and route of a hump has in common.
type Geometry struct {
	VerticalRadiusM, DesignPointM, ReceivingRisePermille float64
}

// Crest is one summit, with a route to every track.
type Crest struct {
	Name string
	// Approach leads up to the summit, so its grades are negative. Descent leads down to the layout.
	Approach, Descent []Slope
	// MaxSpeedMS is the highest humping speed allowed, or 0 if there is no limit.
	MaxSpeedMS float64
	// Routes has one route for each track. [Crest.Connect] fills it.
	Routes []*Route

	climb    []Slope // the receiving track and the approach
	layout   *Layout
	geometry Geometry
}

// Connect lays the routes from the crest to every track of a layout.
func (c *Crest) Connect(l *Layout, g Geometry) error {
	receiving := Slope{LengthM: 1000, GradePermille: -g.ReceivingRisePermille}
	c.climb = slices.Concat([]Slope{receiving}, c.Approach)
	c.layout = l
	c.geometry = g
	c.Routes = make([]*Route, len(l.tracks))
	for i := range c.Routes {
		r := newRoute(c, l, i, g)
		if r.DesignM > r.EndM {
			return fault.Invalid("design_point_m", "lies past the end of track %q, which is %g m long", r.Track, r.EndM-r.BowlM)
		}
		c.Routes[i] = r
	}
	return nil
}

// Raised returns the crest with only its route to one track, were it higher by some metres, or lower if those
// are negative. Each grade of its own descent changes alike, and the approach keeps its grades.
func (c *Crest) Raised(track int, byM float64) *Crest {
	raised := *c
	raised.Descent = slices.Clone(c.Descent)
	for i := range raised.Descent {
		raised.Descent[i].GradePermille += 1000 * byM / c.DescentM()
	}
	raised.Routes = []*Route{newRoute(&raised, c.layout, track, c.geometry)}
	return &raised
}

// DescentM returns the length of the crest's own descent.
func (c *Crest) DescentM() float64 { return c.Routes[0].Parts[len(c.Descent)-1].ToM }

// ReceivingAboveM returns how much higher the receiving tracks lie by this crest's grades than by another's.
// It is 0 for two crests that can both be built on one hump.
func (c *Crest) ReceivingAboveM(other *Crest) float64 {
	const beyondCurvesM = 1000
	backM := max(c.DescentM()+c.ApproachM(), other.DescentM()+other.ApproachM()) + beyondCurvesM
	levelM := func(c *Crest) float64 { return c.HeightM() + c.Profile().Height(c.DescentM()-backM) }
	return levelM(c) - levelM(other)
}

// Profile returns the profile that a pushed train stands on.
func (c *Crest) Profile() *Profile { return &c.Routes[0].Profile }

// LatestReleaseM is the furthest that a cut's centre can be pushed before it leaves its train.
func (c *Crest) LatestReleaseM() float64 { return c.DescentM() - 0.5 }

// ApproachM returns the length of the approach.
func (c *Crest) ApproachM() float64 {
	length := 0.0
	for _, s := range c.Approach {
		length += s.LengthM
	}
	return length
}

// Turning returns the mean resistance of the approach's switches and curves to a train that stands
// between two points, in N/kN for each (m/s)².
func (c *Crest) Turning(tailM, headM float64) float64 {
	sum, end := 0.0, 0.0
	for _, s := range slices.Backward(c.Approach) {
		if overlap := min(end, headM) - max(end-s.LengthM, tailM); overlap > 0 {
			sum += overlap * s.TurningPerM()
		}
		end -= s.LengthM
	}
	return sum / (headM - tailM)
}

// HeightM returns the crest's height above the design point of the first track.
func (c *Crest) HeightM() float64 { return c.Routes[0].HeightM() }

// Allowed returns a humping speed, or the crest's limit if that is lower.
func (c *Crest) Allowed(speedMS float64) float64 {
	if c.MaxSpeedMS > 0 {
		return min(speedMS, c.MaxSpeedMS)
	}
	return speedMS
}
