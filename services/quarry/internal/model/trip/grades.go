package trip

import (
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/traction"
)

const (
	// maxGradedKm bounds a route that is timed by its forces, which takes a step every few metres.
	maxGradedKm = 500
	// mostCars bounds the search for the longest consist that can start.
	mostCars = 1000
)

// Traction is the figures that let a consist be timed over grades. Package [traction] explains them.
type Traction struct {
	LocomotiveT, CarTareT            float64
	PowerKW, Adhesion, ResistanceNKN float64
	LoadedBrakesNKN, EmptyBrakesNKN  float64
	BrakeDelayS, StoppingM           float64
}

// Train returns the forces of a consist that has traction. It slows at the rate of its norms.
func (c Consist) Train() *traction.Train {
	t := c.Traction
	brakes := t.EmptyBrakesNKN
	if c.PayloadT > 0 {
		brakes = t.LoadedBrakesNKN
	}
	return &traction.Train{
		MassT:       t.LocomotiveT + float64(c.Cars)*t.CarTareT + c.PayloadT,
		LocomotiveT: t.LocomotiveT, LengthM: c.LengthM(),
		PowerKW: t.PowerKW, Adhesion: t.Adhesion, ResistanceNKN: t.ResistanceNKN,
		BrakesNKN: brakes, BrakeDelayS: t.BrakeDelayS, StoppingM: t.StoppingM,
		ServiceMS2: 2 / (3.6 * c.Norms.Inertia(c.Cars)), // losing 1 km/h takes half of the inertia
	}
}

// Ruling is the steepest rise that a consist has under it on a route.
type Ruling struct {
	Permille float64
	// Stretch is the name of the steepest stretch under the consist there.
	Stretch string
	// MassT is the consist's own, and HeaviestT the most that can start there.
	MassT, HeaviestT float64
	// MaxCars is the most cars, loaded as these are, that can start anywhere on the route.
	MaxCars int
}

// profileOf runs on through reversals: a consist starts back from one on the grade that it stopped on.
func profileOf(route []Stretch) *traction.Profile {
	var p traction.Profile
	for _, s := range route {
		p.Add(s.LengthM, s.RisePermille)
	}
	return &p
}

// CheckGrades returns the ruling grade of a route for a consist that has traction. It also refuses a
// route on which the consist could not start again after any stop, as CANNOT_CLIMB, or could not
// stop, as CANNOT_STOP.
func (c Consist) CheckGrades(route []Stretch) (Ruling, error) {
	profile, train := profileOf(route), c.Train()
	rise := profile.Rise(train.LengthM)
	r := Ruling{Permille: rise.Grade, Stretch: route[rise.Slope].Name, MassT: train.MassT, HeaviestT: train.HeaviestT(rise.Grade)}

	// Another number of cars has another length, and so another mean grade under it.
	starts := func(cars int) bool {
		other := c.WithCars(cars).Train()
		return other.CanStart(profile.Rise(other.LengthM).Grade)
	}
	carT := (train.MassT - train.LocomotiveT) / float64(c.Cars)
	r.MaxCars = int(min(max((r.HeaviestT-train.LocomotiveT)/carT, 0), mostCars))
	for r.MaxCars > 0 && !starts(r.MaxCars) {
		r.MaxCars--
	}
	for r.MaxCars < mostCars && starts(r.MaxCars+1) {
		r.MaxCars++
	}

	if !train.CanStart(rise.Grade) {
		return r, reason.CannotClimb.Refuse(c.Cars, r.MassT, r.Permille, r.Stretch, r.HeaviestT, r.MaxCars)
	}
	if fall := profile.Fall(train.LengthM); !train.CanStop(fall.Grade) {
		return r, reason.CannotStop.Refuse(train.BrakesNKN, r.MassT, -fall.Grade, route[fall.Slope].Name, -fall.Grade-train.ResistanceNKN)
	}
	return r, nil
}

// mover times the moves of one trip. Positions are the head's, from the start of the route.
type mover interface {
	// crawl returns the minutes of a slow move at a front.
	crawl(fromM, lengthM, speedKmH float64) float64
	// run times each piece of a run from rest to rest.
	run(fromM float64, pieces []piece) []traction.Timing
}

// moverFor moves a consist that has traction by its forces, and notes their work and its ruling grade in t.
func (c Consist) moverFor(route []Stretch, t *Trip) (_ mover, err error) {
	if c.Traction == nil {
		return byNorms{c.Norms.Inertia(c.Cars)}, nil
	}
	if t.RouteM > 1000*maxGradedKm {
		return nil, reason.TooLongToTimeRoute.Refuse(t.RouteM/1000, maxGradedKm)
	}
	t.Forces = &Forces{}
	t.Forces.Ruling, err = c.CheckGrades(route)
	return byForces{c.Train(), profileOf(route), &t.Forces.Work}, err
}

// Forces is what a trip by traction has besides its times.
type Forces struct {
	Work   traction.Work
	Ruling Ruling
}

type byForces struct {
	train   *traction.Train
	profile *traction.Profile
	work    *traction.Work
}

func (m byForces) crawl(fromM, lengthM, speedKmH float64) float64 {
	return m.train.Crawl(m.profile, fromM, traction.Span{LengthM: lengthM, LimitKmH: speedKmH}, m.work)
}

func (m byForces) run(fromM float64, pieces []piece) []traction.Timing {
	spans := make([]traction.Span, len(pieces))
	for i, p := range pieces {
		spans[i] = traction.Span{LengthM: p.lengthM, LimitKmH: p.limitKmH}
	}
	return m.train.Run(m.profile, fromM, spans, m.work)
}
