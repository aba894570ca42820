package stock

import (
	"github.com/hirka-rail/hirka/internal/model/car"
)

// Cargo is a kind of load.
type Cargo int

// The cargoes. Mixed stands for traffic of which nothing is known.
const (
	Mixed Cargo = iota
	Grain
	Bulk
	Liquid
	Equipment
	Containers
	Other
	Empty
)

// Traits are what a cargo implies about its cars.
type Traits struct {
	// FaultProbability is from table 2 of Kozachenko, Klyha and Kharchenko (2025).
	FaultProbability float64
	Body             car.Type
	EmptyShare       float64
}

var traits = [...]Traits{
	Mixed:      {0.011, car.Gondola, 0.3},
	Grain:      {0.066, car.Hopper, 0},
	Bulk:       {0.003, car.Gondola, 0},
	Liquid:     {0.003, car.Tank, 0},
	Equipment:  {0.003, car.Flat, 0},
	Containers: {0.003, car.Flat, 0},
	Other:      {0.011, car.Gondola, 0},
	Empty:      {0.100, car.Gondola, 1},
}

// Traits returns the defaults for cars with this cargo.
func (c Cargo) Traits() Traits { return traits[c] }
