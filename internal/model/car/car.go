// Package car says what is assumed of a freight car where a figure is not given. The figures are round ones
// for common four-axle cars of the 1520 mm gauge.
//
// A model that needs one figure for an unknown car takes the usual one. The hump's risks come from the
// differences between cars, so it draws an unknown type with [DrawType], and an unknown mass by its classes.
package car

import "math/rand/v2"

// Type is the kind of a car's body.
type Type int

// The types.
const (
	Unknown Type = iota
	Gondola
	Covered
	Flat
	Tank
	Hopper
	Types // how many there are
)

// The figures of a car of which nothing is known.
const (
	UsualType        = Gondola
	UsualAxles       = 4
	UsualLoadedMassT = 80.0
	// ConventionalLengthM is the railways' conventional car, in which tracks and trains are measured.
	// It is the usual type's length, rounded up.
	ConventionalLengthM = 14.0
)

var bodies = [Types]struct{ tareT, lengthM float64 }{
	Gondola: {22, 13.92},
	Covered: {23, 14.73},
	Flat:    {21, 14.62},
	Tank:    {23, 12.02},
	Hopper:  {22, 14.72},
}

// TareT returns the mass of an empty car of a known type.
func (t Type) TareT() float64 { return bodies[t].tareT }

// LengthM returns the length over the couplers of a car of a known type.
func (t Type) LengthM() float64 { return bodies[t].lengthM }

// mixedTraffic has each type as often as it comes in ten cars.
var mixedTraffic = [...]Type{Gondola, Gondola, Gondola, Gondola, Gondola, Covered, Tank, Tank, Hopper, Flat}

// DrawType returns the type of a random car of mixed traffic.
func DrawType(random *rand.Rand) Type { return mixedTraffic[random.IntN(len(mixedTraffic))] }
