package humping

import (
	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
)

// Rates are what things cost. A locomotive is paid by the hour or by the shift, and never both.
type Rates struct {
	FuelPerKg, EnergyPerKWh, LocomotivePerHour, LocomotivePerShift float64
	ResortingPerCar, TrimmingPerGapM, PerHardCoupling, PerStall    float64
}

// Cost is the cost of a train, by cause.
type Cost struct {
	Fuel, Energy, Locomotive, Resorting, Trimming, HardCouplings, Stalls float64
}

// Total returns the sum of the parts.
func (c Cost) Total() float64 {
	return c.Fuel + c.Energy + c.Locomotive + c.Resorting + c.Trimming + c.HardCouplings + c.Stalls
}

// Cost prices a train.
//
// Closing gaps is charged once: by the metre if there is such a rate, and otherwise by the locomotive's hours.
// A locomotive that is paid by the shift is paid, and idles, whether it humps or not, so no train is charged for that.
func (r Rates) Cost(f *Figures) Cost {
	trimmingMin := f.TrimMin + f.Lost.ClosingUp
	c := Cost{
		Fuel:          r.FuelPerKg * f.FuelKg,
		Energy:        r.EnergyPerKWh * f.EnergyKWh,
		Locomotive:    r.LocomotivePerHour * (f.locomotiveMin() - trimmingMin) / 60,
		Resorting:     r.ResortingPerCar * f.MissortedCars,
		Trimming:      r.LocomotivePerHour * trimmingMin / 60,
		HardCouplings: r.PerHardCoupling * f.HardCouplings,
		Stalls:        r.PerStall * f.Stalls,
	}
	if r.TrimmingPerGapM > 0 {
		c.Trimming = r.TrimmingPerGapM * f.GapsM
	}
	if r.LocomotivePerShift == 0 {
		c.Fuel += r.FuelPerKg * f.IdleFuelKg
	}
	return c
}

// notices names the rates that were left out.
func (r Rates) notices() []fault.Notice {
	if r == (Rates{}) {
		return []fault.Notice{reason.NoRates.With()}
	}
	locomotive := r.LocomotivePerHour + r.LocomotivePerShift
	var missing []string
	for _, rate := range []struct {
		name  string
		value float64
	}{
		{"fuel_per_kg", r.FuelPerKg},
		{"energy_per_kwh", r.EnergyPerKWh},
		{"locomotive_per_hour", locomotive},
		{"resorting_per_car", r.ResortingPerCar},
		{"trimming_per_gap_m", r.TrimmingPerGapM + locomotive}, // the locomotive's pay covers it
		{"per_hard_coupling", r.PerHardCoupling},
		{"per_stall", r.PerStall},
	} {
		if rate.value == 0 {
			missing = append(missing, rate.name)
		}
	}
	if len(missing) == 0 {
		return nil
	}
	return []fault.Notice{reason.RatesLeftOut.With(missing)}
}
