package humptest

import (
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/stock"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/track"
)

// Oracle is a slow model of a rolling cut that shares no method with package roll. It has a mass on each
// axle, looks up what lies under each at every moment, and takes short steps of time by the midpoint rule.
type Oracle struct {
	Air   *stock.Air
	Route *track.Route
	Cars  []stock.Car
	// Press is each position's force on an axle, in N/kN of that axle's load.
	Press [track.MaxPositions]float64
	StepS float64

	axles           []axle
	massT, inertiaT float64
}

// axle is a mass at an offset ahead of the centre of mass.
type axle struct {
	offsetM, massT, basic, snow float64
	part                        int // the element under it, or the first if it is still before the crest
}

// Passing is a cut's state as its centre of mass passes a point.
type Passing struct{ AtM, SpeedMS, TimeS float64 }

// Roll returns the passing of each of some rising points, as far as the cut gets. Its cars must have four axles.
func (o Oracle) Roll(now Passing, points []float64) (passings []Passing) {
	o.couple()
	for len(passings) < len(points) && now.SpeedMS > 0 {
		midway := now.SpeedMS + o.StepS/2*o.acceleration(now.AtM, now.SpeedMS)
		gained := o.StepS * o.acceleration(now.AtM+o.StepS/2*now.SpeedMS, midway)
		next := Passing{now.AtM + o.StepS*midway, now.SpeedMS + gained, now.TimeS + o.StepS}
		for len(passings) < len(points) && points[len(passings)] <= next.AtM {
			x := points[len(passings)]
			share := (x - now.AtM) / (next.AtM - now.AtM)
			passings = append(passings, Passing{x, now.SpeedMS + share*gained, now.TimeS + share*o.StepS})
		}
		now = next
	}
	return passings
}

func (o *Oracle) couple() {
	const bogieShare, halfBogieM, rotatingT = 0.31, 0.925, 0.42
	behindM, moment := 0.0, 0.0
	for _, c := range o.Cars {
		snow := o.Air.NewCut([]stock.Car{c}).Snow
		middleM := -behindM - c.LengthM/2
		for _, bogieM := range []float64{bogieShare * c.LengthM, -bogieShare * c.LengthM} {
			for _, axleM := range []float64{halfBogieM, -halfBogieM} {
				o.axles = append(o.axles, axle{offsetM: middleM + bogieM + axleM, massT: c.MassT / 4, basic: c.Resistance, snow: snow})
			}
		}
		behindM += c.LengthM
		moment += c.MassT * middleM
		o.massT += c.MassT
	}
	o.inertiaT = o.massT + rotatingT*float64(len(o.axles))
	for i := range o.axles {
		o.axles[i].offsetM -= moment / o.massT
	}
}

func (o *Oracle) acceleration(x, v float64) float64 {
	force := 0.0 // in N/kN times tonnes
	for i, c := range o.Cars {
		force -= o.Air.Weather.Drag(&o.Air.Fleet.Bodies[c.Type], i == 0, v)
	}
	for i := range o.axles {
		a := &o.axles[i]
		_, grade := o.Route.Profile.At(x + a.offsetM)
		force += a.massT * (grade - o.resistance(a, x+a.offsetM, v))
	}
	return stock.Gravity * force / (1000 * o.inertiaT)
}

func (o *Oracle) resistance(a *axle, atM, v float64) float64 {
	if atM < 0 {
		return a.basic
	}
	for a.part+1 < len(o.Route.Parts) && o.Route.Parts[a.part].ToM <= atM {
		a.part++
	}
	part := &o.Route.Parts[a.part]
	resistance := a.basic + (0.56*float64(part.Switches)+0.23*part.CurveDeg)*v*v/part.LengthM
	if atM >= o.Route.SnowM {
		resistance += a.snow
	}
	for i := range o.Route.Positions {
		if o.Route.Positions[i].ID == part.ID {
			resistance += o.Press[i]
		}
	}
	return resistance
}
