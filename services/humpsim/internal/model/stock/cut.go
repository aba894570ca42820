package stock

import (
	"math"

	"github.com/hirka-rail/hirka/internal/model/car"
)

const (
	bogieShare    = 0.31  // of a car's length, from its middle to a bogie's
	halfBogieM    = 0.925 // from a bogie's middle to its outer axle
	rotatingMassT = 0.42  // for each axle
)

// Cut is cars that roll together. A cut's place is that of its centre of mass.
type Cut struct {
	Cars           []Car
	MassT, LengthM float64
	Axles          int
	// Gravity is g′, which allows for the turning wheels: 9.81/(1 + 0.42·axles/mass).
	Gravity float64
	// Resistance and its deviations are those of the cars together, and Snow their resistance from frost.
	Resistance, ResistanceSD, UnmeasuredSD, Snow float64
	// FrontM and RearM are the distances to the outer couplers, FrontAxleM and RearAxleM to the outer axles.
	FrontM, RearM, FrontAxleM, RearAxleM float64
	Bogies                               []Bogie
	// Air is the resistance of the air at each speed.
	Air Table
}

// Bogie is a point that carries a share of a cut's mass, ahead of the centre by an offset.
type Bogie struct {
	OffsetM, Share float64
}

// NewCut couples one or more complete cars, the leading one first.
func (a *Air) NewCut(cars []Car) *Cut {
	c := &Cut{Cars: cars, Bogies: make([]Bogie, 0, 2*len(cars))}
	for i := range cars {
		c.MassT += cars[i].MassT
	}
	for i := range cars {
		car := &cars[i]
		share, middle := car.MassT/c.MassT, c.LengthM+car.LengthM/2
		c.Bogies = append(c.Bogies, Bogie{bogieShare*car.LengthM - middle, share / 2}, Bogie{-bogieShare*car.LengthM - middle, share / 2})
		c.FrontM += share * middle
		c.LengthM += car.LengthM
		c.Axles += car.Axles
		c.Resistance += share * car.Resistance
		c.ResistanceSD, c.UnmeasuredSD = math.Hypot(c.ResistanceSD, share*car.ResistanceSD), math.Hypot(c.UnmeasuredSD, share*car.UnmeasuredSD)
		c.Snow += share * a.Fleet.class(car).SnowAt(a.Weather.TemperatureC)
		c.Air.Add(a.Drag(car.Type, i == 0), 1/c.MassT)
	}
	for i := range c.Bogies {
		c.Bogies[i].OffsetM += c.FrontM
	}
	c.RearM = c.LengthM - c.FrontM
	c.FrontAxleM, c.RearAxleM = c.Bogies[0].OffsetM+halfBogieM, halfBogieM-c.Bogies[len(c.Bogies)-1].OffsetM
	c.Gravity = Gravity * c.MassT / c.InertiaT()
	return c
}

// RollingGravity returns g′ for a car that rolls alone.
func (c *Car) RollingGravity() float64 {
	return Gravity * c.MassT / (c.MassT + rotatingMassT*float64(c.Axles))
}

// InertiaT returns the mass together with the equivalent of the turning wheels.
func (c *Cut) InertiaT() float64 { return c.MassT + rotatingMassT*float64(c.Axles) }

// Height returns a speed as an energy height, v²/2g′.
func (c *Cut) Height(speedMS float64) float64 { return speedMS * speedMS / (2 * c.Gravity) }

// Speed is the inverse of [Cut.Height]. It is 0 for a negative height.
func (c *Cut) Speed(heightM float64) float64 {
	if heightM <= 0 {
		return 0
	}
	return math.Sqrt(2 * c.Gravity * heightM)
}

// Runner is a single four-axle car of known resistance, that a hump is designed for.
type Runner struct {
	MassT, Resistance float64
	Type              car.Type
}

// NewRunner returns a runner as a cut.
func (a *Air) NewRunner(r Runner) *Cut {
	return a.NewCut([]Car{{MassT: r.MassT, Resistance: r.Resistance, Type: r.Type, Axles: 4, LengthM: a.Fleet.Bodies[r.Type].LengthM}})
}
