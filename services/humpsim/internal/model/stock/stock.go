// Package stock says how cars run: their classes, their shapes in the wind, and the cuts they form.
// Resistance is in N/kN, which is the same as ‰ of grade.
package stock

import (
	"math"
	"math/rand/v2"

	"github.com/hirka-rail/hirka/internal/model/car"
)

// Gravity is in m/s².
const Gravity = 9.81

// Car is one freight car. [Fleet.Complete] fills in the figures that are 0.
type Car struct {
	Number, Destination string
	MassT, LengthM      float64
	Axles               int
	Type                car.Type
	Faulty, NoHump      bool
	// Careful cars must couple gently.
	Careful bool
	// Resistance is the basic resistance as the controller knows it, and ResistanceSD the standard
	// deviation of the true one about that.
	Resistance, ResistanceSD float64
	// UnmeasuredSD is that of the value that will be measured, for a car that has not yet rolled.
	UnmeasuredSD float64
}

// Class is the cars within one range of gross mass on four axles.
type Class struct {
	MaxMassT                 float64
	Resistance, ResistanceSD float64
	// Snow is the further resistance at −10, −20 and −30 °C.
	Snow [3]float64
	// Share is the class's weight when a mass is drawn.
	Share float64
}

// SnowAt returns the resistance from snow and frost, which rises evenly from nothing at 0 °C through the class's figures.
func (c *Class) SnowAt(temperatureC float64) float64 {
	return Interpolate([]float64{0, 10, 20, 30}, []float64{0, c.Snow[0], c.Snow[1], c.Snow[2]}, -temperatureC)
}

// Body is the shape of one type of car.
type Body struct {
	AreaM2, LengthM float64
	// Leading and Following are drag coefficients at 0, 10, 20, 30, 50, 70 and 90°.
	Leading, Following [7]float64
}

// Fleet is how all cars run. Classes stand lightest first.
type Fleet struct {
	Classes []Class
	Bodies  [car.Types]Body
}

// ClassOf returns the index of a car's class.
func (f *Fleet) ClassOf(c *Car) int {
	onFourAxles := c.MassT * 4 / float64(c.Axles)
	for i := range f.Classes {
		if onFourAxles <= f.Classes[i].MaxMassT {
			return i
		}
	}
	return len(f.Classes) - 1
}

func (f *Fleet) class(c *Car) *Class { return &f.Classes[f.ClassOf(c)] }

// lightestShare is the share of its top mass at which the lightest class starts.
const lightestShare = 0.75

// Typical returns a car of the usual type from the middle of a class.
func (f *Fleet) Typical(class int) Runner {
	c := &f.Classes[class]
	lowT := lightestShare * c.MaxMassT
	if class > 0 {
		lowT = f.Classes[class-1].MaxMassT
	}
	return Runner{MassT: (lowT + c.MaxMassT) / 2, Resistance: c.Resistance, Type: car.UsualType}
}

// Complete returns the car with its unknown figures filled in, and with its class's resistance.
// It takes the same random numbers whatever is unknown.
func (f *Fleet) Complete(c Car, random *rand.Rand) Car {
	drawnType := car.DrawType(random)
	drawnMass := f.drawMass(random.Float64(), random.Float64())
	if c.Type == car.Unknown {
		c.Type = drawnType
	}
	if c.Axles == 0 {
		c.Axles = car.UsualAxles
	}
	if c.MassT == 0 {
		c.MassT = drawnMass * float64(c.Axles) / 4
	}
	if c.LengthM == 0 {
		c.LengthM = f.Bodies[c.Type].LengthM
	}
	class := f.class(&c)
	c.Resistance, c.ResistanceSD = class.Resistance, class.ResistanceSD
	return c
}

// drawMass picks a class by its share, then a mass evenly within it.
func (f *Fleet) drawMass(whichClass, within float64) float64 {
	total := 0.0
	for _, c := range f.Classes {
		total += c.Share
	}
	left, low := whichClass*total, lightestShare*f.Classes[0].MaxMassT
	for _, c := range f.Classes {
		if left -= c.Share; left < 0 {
			return low + within*(c.MaxMassT-low)
		}
		low = c.MaxMassT
	}
	return low
}

// Unmeasured returns a complete car whose resistance is yet to be measured with an error.
// The measured value and the error together keep the spread of the car's class.
func (c Car) Unmeasured(errorSD float64) Car {
	errorSD = min(errorSD, c.ResistanceSD)
	c.ResistanceSD, c.UnmeasuredSD = errorSD, math.Sqrt(c.ResistanceSD*c.ResistanceSD-errorSD*errorSD)
	return c
}

// Measured returns an unmeasured car after the measurement. z is a standard normal number.
func (c Car) Measured(z float64) Car {
	c.Resistance, c.UnmeasuredSD = Gamma(c.Resistance, c.UnmeasuredSD, z), 0
	return c
}

// Gamma turns a standard normal number into a gamma-distributed one with a mean and a standard
// deviation, by Wilson and Hilferty's cube. The deviation is taken as no more than the mean.
func Gamma(mean, sd, z float64) float64 {
	if mean <= 0 {
		return 0
	}
	spread := min(sd/mean, 1) / 3
	root := max(1-spread*spread+z*spread, 0)
	return mean * root * root * root
}

// Interpolate returns the value at x of the straight lines through points whose xs rise.
// It is level beyond both ends.
func Interpolate(xs, ys []float64, x float64) float64 {
	if x <= xs[0] {
		return ys[0]
	}
	for i := 1; i < len(xs); i++ {
		if x <= xs[i] {
			return ys[i-1] + (ys[i]-ys[i-1])*(x-xs[i-1])/(xs[i]-xs[i-1])
		}
	}
	return ys[len(ys)-1]
}
