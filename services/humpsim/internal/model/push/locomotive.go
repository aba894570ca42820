package push

import (
	"math"

	"github.com/hirka-rail/hirka/services/humpsim/internal/model/stock"
)

const kmhPerMS = 3.6

// Locomotive is a diesel shunter. Its formulas take speeds in km/h, as their sources do.
type Locomotive struct {
	Name                         string
	MassT, LengthM               float64
	Axles                        int
	StartingEffortKN, RimPowerKW float64
	// Notches are the partial characteristics. If there are none, eight are approximated.
	Notches []Notch
	// Fuel gives the kilograms for a tonne-force kilometre as Fuel[0] + Fuel[1]·v + Fuel[2]·v².
	Fuel        [3]float64
	IdleKgH     float64
	ShoeForceKN float64
	// ToleranceMS is how far the driver lets the speed stray.
	ToleranceMS float64
}

// Notch is the effort in one position of the controller, at rising speeds.
type Notch struct {
	SpeedKmH, EffortKN []float64
}

// BuiltIn returns the ChME3 and the TEM2. docs/hump-inputs.md says where each figure comes from.
func BuiltIn() []Locomotive {
	return []Locomotive{
		{
			Name: "ChME3", MassT: 123, LengthM: 17.22, Axles: 6, StartingEffortKN: 362, RimPowerKW: 715,
			Fuel: [3]float64{0.920, -0.0030, 0.00002}, IdleKgH: 9, ShoeForceKN: 108, ToleranceMS: 0.1,
		},
		{
			Name: "TEM2", MassT: 122.4, LengthM: 16.97, Axles: 6, StartingEffortKN: 360, RimPowerKW: 630,
			Fuel: [3]float64{0.969, -0.0021, -0.00002}, IdleKgH: 6, ShoeForceKN: 108, ToleranceMS: 0.1,
		},
	}
}

// powerShares is the share of the rim power in each approximated notch n: (n/8)^1.5.
var powerShares = func() (shares [8]float64) {
	for i := range shares {
		shares[i] = math.Pow(float64(i+1)/8, 1.5)
	}
	return shares
}()

// TopNotch returns the highest position of the controller.
func (l *Locomotive) TopNotch() int {
	if len(l.Notches) > 0 {
		return len(l.Notches)
	}
	return len(powerShares)
}

// EffortKN returns the tractive effort in a notch from 1, within the starting effort and adhesion:
//
//	ψ = 0.118 + 5/(27.5 + v).
//
// An approximated notch n gives its share of the power, and at most n/4 of the starting effort.
func (l *Locomotive) EffortKN(notch int, speedMS float64) float64 {
	v := speedMS * kmhPerMS
	most := min(l.StartingEffortKN, l.MassT*stock.Gravity*(0.118+5/(27.5+v)))
	if len(l.Notches) > 0 {
		n := &l.Notches[notch-1]
		return min(most, stock.Interpolate(n.SpeedKmH, n.EffortKN, v))
	}
	return min(most, l.StartingEffortKN*float64(notch)/4, l.RimPowerKW*powerShares[notch-1]/max(speedMS, 1e-3))
}

// resistance returns the locomotive's basic resistance in N/kN.
func (l *Locomotive) resistance(powered bool, speedMS float64) float64 {
	v := speedMS * kmhPerMS
	if powered {
		return 1.9 + v*(0.01+0.0003*v)
	}
	return 2.4 + v*(0.011+0.00035*v)
}

// brakeKN returns the force of the fully applied brake, with iron shoes: φ = 0.27(v + 100)/(5v + 100).
func (l *Locomotive) brakeKN(speedMS float64) float64 {
	v := speedMS * kmhPerMS
	return float64(l.Axles) * l.ShoeForceKN * 0.27 * (v + 100) / (5*v + 100)
}

// fuelKg returns the fuel for some work at the rims, done at a speed.
func (l *Locomotive) fuelKg(workKJ, speedMS float64) float64 {
	v := speedMS * kmhPerMS
	return max(0, l.Fuel[0]+v*(l.Fuel[1]+v*l.Fuel[2])) * workKJ / (1000 * stock.Gravity)
}
