// Package trip times a consist's trip from one front to another.
package trip

import (
	"github.com/hirka-rail/hirka/internal/model/halftrip"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/traction"
)

// Consist is a locomotive with its cars.
type Consist struct {
	Cars              int
	CarM, LocomotiveM float64
	Norms             halftrip.Norms
	// PayloadT is what all its cars carry on the trip.
	PayloadT float64
	// Traction is nil for a consist that keeps to the limits on any grade, as in the paper.
	Traction *Traction
}

// WithCars returns the consist with another number of cars, each loaded as before.
func (c Consist) WithCars(cars int) Consist {
	if cars != c.Cars {
		c.PayloadT *= float64(cars) / float64(c.Cars)
		c.Cars = cars
	}
	return c
}

// LengthM returns the length with the locomotive.
func (c Consist) LengthM() float64 { return c.LocomotiveM + c.carsM() }

func (c Consist) carsM() float64 { return float64(c.Cars) * c.CarM }

// PaperEnds returns the distances in the paper's drawing: a consist is drawn past the excavator car
// by car, leaves slowly for one car's length, and slows a car's length before the next front.
func (c Consist) PaperEnds() Ends {
	return Ends{WorkedBeforeM: c.carsM() - c.CarM, LeavingM: c.CarM, PlacingM: c.LengthM() + c.CarM}
}

// Ends is what a consist covers at the two fronts, and not in running.
type Ends struct {
	// WorkedBeforeM and WorkedAfterM are covered in handling, so their time is not the trip's.
	WorkedBeforeM, WorkedAfterM float64
	// LeavingM and PlacingM are covered at the front's speed.
	LeavingM, PlacingM float64
}

// Delays is the time lost at switches, signals and grades.
type Delays struct {
	BaseMin, MinPerKm, LeastMin, MostMin float64
}

// Min returns the delays over a distance of running.
func (d Delays) Min(runningM float64) float64 {
	return min(max(d.BaseMin+d.MinPerKm*runningM/1000, d.LeastMin), d.MostMin)
}

// Stretch is track with one limit. Its length and limit are above 0.
type Stretch struct {
	LengthM, LimitKmH float64
	// Reversal says that the consist reverses at the stretch's end.
	Reversal     bool
	RisePermille float64
	// Name is what a refusal or a ruling grade calls it.
	Name string
}

// Rules is all that a trip's time depends on besides its route.
type Rules struct {
	Consist     Consist
	FrontKmH    float64
	ReversalMin float64
	Delays      Delays
}

// Empty returns the rules of the same consist with no load.
func (r Rules) Empty() Rules {
	r.Consist.PayloadT = 0
	return r
}

// Trip is the parts of a trip.
type Trip struct {
	LeavingMin, RunningMin, ReversingMin, PlacingMin, DelaysMin float64
	// PaperRunningMin is RunningMin by the paper's approximation.
	PaperRunningMin  float64
	RouteM, RunningM float64
	Reversals        int
	// Passings has the end of each stretch. The last is the end of the trip.
	Passings []Passing
	// Forces is nil for a consist with no traction.
	Forces *Forces
}

// Passing is the moment at which a consist's head passes a point.
type Passing struct {
	// Min is the time since the trip began, with the delays spread evenly over it.
	Min float64
	// StopMin is what stopping there and starting again would add.
	StopMin float64
}

// Min returns the whole trip.
func (t Trip) Min() float64 {
	return t.LeavingMin + t.RunningMin + t.ReversingMin + t.PlacingMin + t.DelaysMin
}

// PaperMin returns the whole trip by the paper's approximation.
func (t Trip) PaperMin() float64 { return t.Min() - t.RunningMin + t.PaperRunningMin }

// Time returns the trip over a route, which runs between the ends of the two fronts' tracks.
// Running is what is left of it after the cars' own length and the ends. It is a half-trip from rest
// to rest, or several with reversals. A route with nothing left is refused as ROUTE_TOO_SHORT,
// and one that is too steep as [Consist.CheckGrades] says.
func (r Rules) Time(route []Stretch, e Ends) (Trip, error) {
	var t Trip
	for _, s := range route {
		t.RouteM += s.LengthM
	}
	start := r.Consist.carsM() + e.WorkedBeforeM + e.LeavingM
	end := t.RouteM - e.WorkedAfterM - e.PlacingM
	t.RunningM = end - start
	if t.RunningM <= 0 {
		return Trip{}, reason.RouteTooShortLength.Refuse(t.RouteM, t.RouteM-t.RunningM)
	}
	moves, err := r.Consist.moverFor(route, &t)
	if err != nil {
		return Trip{}, err
	}
	t.LeavingMin = moves.crawl(start-e.LeavingM, e.LeavingM, r.FrontKmH)
	t.PlacingMin = moves.crawl(end, e.PlacingM, r.FrontKmH)
	t.Passings = make([]Passing, 0, len(route))
	first, origin, at := 0, 0.0, 0.0
	for i, s := range route {
		at += s.LengthM
		last := i == len(route)-1
		if !s.Reversal && !last {
			continue
		}
		stretches, fromM := route[first:i+1], max(start, origin)
		pieces := piecesOf(stretches, r.Consist.LengthM(), fromM-origin, min(end, at)-origin)
		r.addHalfTrip(&t, stretches, pieces, moves.run(fromM, pieces))
		if !last {
			t.Reversals++
			t.ReversingMin += r.ReversalMin
		}
		first, origin = i+1, at
	}
	t.Passings[len(route)-1].Min += t.PlacingMin
	undelayed := t.Min()
	t.DelaysMin = r.Delays.Min(t.RunningM)
	for i := range t.Passings {
		t.Passings[i].Min *= t.Min() / undelayed
	}
	return t, nil
}

// addHalfTrip adds a run from rest to rest over the pieces of some stretches.
func (r Rules) addHalfTrip(t *Trip, stretches []Stretch, pieces []piece, timings []traction.Timing) {
	next, stopMin := 0, 0.0
	for i := range stretches {
		for ; next < len(pieces) && pieces[next].stretch == i; next++ {
			t.RunningMin += timings[next].Min
			stopMin = timings[next].StopMin
		}
		t.Passings = append(t.Passings, Passing{Min: t.LeavingMin + t.RunningMin + t.ReversingMin, StopMin: stopMin})
	}

	lengthM, weighted, highest := 0.0, 0.0, 0.0
	for _, p := range pieces {
		limit := stretches[p.stretch].LimitKmH
		lengthM, weighted, highest = lengthM+p.lengthM, weighted+p.lengthM*limit, max(highest, limit)
	}
	if lengthM > 0 {
		t.PaperRunningMin += r.Consist.Norms.MinutesAtMean(r.Consist.Cars, lengthM, highest, weighted/lengthM)
	}
}
