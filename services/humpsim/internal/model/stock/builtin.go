package stock

import (
	"github.com/hirka-rail/hirka/internal/model/car"
)

// BuiltIn returns the classes and bodies of the 1520 mm network. docs/hump-inputs.md says where
// each figure comes from.
func BuiltIn() Fleet {
	flat := [7]float64{1.51, 2.02, 2.30, 2.23, 1.30, 0.40, 0.10}
	tank := [7]float64{0.59, 0.82, 0.96, 0.96, 0.59, 0.19, 0.05}
	hopper := [7]float64{0.92, 1.18, 1.38, 1.46, 1.21, 0.68, 0.25}
	return Fleet{
		Classes: []Class{
			{MaxMassT: 28, Resistance: 1.75, ResistanceSD: 0.67, Snow: [3]float64{0.2, 0.3, 0.5}, Share: 0.3},
			{MaxMassT: 44, Resistance: 1.54, ResistanceSD: 0.59, Snow: [3]float64{0.1, 0.2, 0.4}, Share: 0.1},
			{MaxMassT: 60, Resistance: 1.40, ResistanceSD: 0.50, Snow: [3]float64{0.1, 0.2, 0.3}, Share: 0.1},
			{MaxMassT: 72, Resistance: 1.25, ResistanceSD: 0.38, Snow: [3]float64{0, 0.1, 0.2}, Share: 0.1},
			{MaxMassT: 94, Resistance: 1.23, ResistanceSD: 0.35, Snow: [3]float64{0, 0.1, 0.2}, Share: 0.4},
		},
		Bodies: [car.Types]Body{
			car.Gondola: {
				AreaM2: 8.5, LengthM: car.Gondola.LengthM(),
				Leading:   [7]float64{1.36, 1.68, 1.83, 1.76, 1.11, 0.43, 0.10},
				Following: [7]float64{0.50, 0.69, 0.82, 0.88, 0.80, 0.43, 0.10},
			},
			car.Covered: {
				AreaM2: 9.7, LengthM: car.Covered.LengthM(),
				Leading:   [7]float64{1.12, 1.46, 1.64, 1.58, 0.92, 0.29, 0.10},
				Following: [7]float64{0.22, 0.38, 0.56, 0.67, 0.85, 0.29, 0.10},
			},
			car.Flat:   {AreaM2: 4.1, LengthM: car.Flat.LengthM(), Leading: flat, Following: flat},
			car.Tank:   {AreaM2: 9.8, LengthM: car.Tank.LengthM(), Leading: tank, Following: tank},
			car.Hopper: {AreaM2: 9.9, LengthM: car.Hopper.LengthM(), Leading: hopper, Following: hopper},
		},
	}
}

// The design runners of the 1520 mm network, by which a hump's height and retarders are checked.
var (
	BadRunner      = Runner{MassT: 25, Resistance: 4, Type: car.Gondola}
	GoodRunner     = Runner{MassT: 70, Resistance: 0.8, Type: car.Gondola}
	VeryGoodRunner = Runner{MassT: 85, Resistance: 0.5, Type: car.Gondola}
)
