package humpsim

import (
	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/humping"
)

func rates(r *humpsimv1.Rates) (humping.Rates, error) {
	if r.GetLocomotivePerShift() > 0 {
		if r.GetLocomotivePerHour() > 0 {
			return humping.Rates{}, fault.Invalid("rates.locomotive_per_shift",
				"pays for the locomotive, and so does locomotive_per_hour; give only one of them")
		}
		wire.Default(&r.ShiftLengthH, 12)
	}
	return humping.Rates{
		FuelPerKg: r.GetFuelPerKg(), EnergyPerKWh: r.GetEnergyPerKwh(),
		LocomotivePerHour: r.GetLocomotivePerHour(), LocomotivePerShift: r.GetLocomotivePerShift(),
		ResortingPerCar: r.GetResortingPerCar(), TrimmingPerGapM: r.GetTrimmingPerGapM(),
		PerHardCoupling: r.GetPerHardCoupling(), PerStall: r.GetPerStall(),
	}, nil
}

func (j *job) rating(r *humping.Rating, prices humping.Rates) *humpsimv1.RegimeRating {
	risks := r.Risks()
	m := &humpsimv1.RegimeRating{
		Name: r.Name, Crest: r.Crest.Name, SpeedMS: r.SpeedMS, Control: controlMethods.Proto(j.Yard.Control.Method),
		LeftOut: len(r.LeftOut) > 0, LeftOutReasons: rpc.Warnings(r.LeftOut),
		HumpTimeMin: r.HumpMin, FixedTimeMin: r.FixedMin, TrimTimeMin: r.TrimMin, OverlapTimeMin: r.OverlapMin,
		FuelKg: r.FuelKg, IdleFuelKg: r.IdleFuelKg, RetarderEnergyKwh: r.EnergyKWh,
		SeparationRisk: r.SeparationRisk(), FailedSeparations: r.FailedSeparations, MeanIntervalS: r.MeanIntervalS(),
		Gaps: r.Gaps, GapsM: r.GapsM, HardCouplings: r.HardCouplings, Stalls: r.Stalls,
		CarsPerTrain: r.Cars, CutsPerTrain: r.CutCount, SlowedCuts: r.SlowedCuts,
		CostPerTrain: r.Cost.Total(), Cost: costParts(r.Cost), Counted: counts(&r.Counts),
		Lost: &humpsimv1.LostTime{
			FailedPinsMin: r.Lost.Pins, FailedSeparationsMin: r.Lost.Separations, StallsMin: r.Lost.Stalls, ClosingUpMin: r.Lost.ClosingUp,
		},
		Risks: &humpsimv1.Risks{
			Separation: wire.Estimate(risks.Separation), Stall: wire.Estimate(risks.Stall), HardCoupling: wire.Estimate(risks.HardCoupling),
		},
		Batches: wire.Each(r.Batches, func(f humping.Figures) *humpsimv1.Batch {
			cost := prices.Cost(&f)
			return &humpsimv1.Batch{HumpTimeMin: f.HumpMin, TrimTimeMin: f.TrimMin, Cost: costParts(cost), CostPerTrain: cost.Total()}
		}),
	}
	if r.Programme != nil {
		m.Programme = programme(r.Programme)
	}
	if r.Trace != nil {
		m.Trace = trace(r.Programme, r.Trace)
	}
	return m
}

func costParts(c humping.Cost) *humpsimv1.CostParts {
	return &humpsimv1.CostParts{
		Fuel: c.Fuel, RetarderEnergy: c.Energy, Locomotive: c.Locomotive, Resorting: c.Resorting,
		Trimming: c.Trimming, HardCouplings: c.HardCouplings, Stalls: c.Stalls,
	}
}

func counts(c *humping.Counts) *humpsimv1.Counts {
	return &humpsimv1.Counts{
		Cuts: uint32(c.Cuts), FailedSeparations: uint32(c.FailedSeparations), CatchUps: uint32(c.CatchUps),
		HardCouplings: uint32(c.HardCouplings), Stalls: uint32(c.Stalls), Gaps: uint32(c.Gaps), GapsM: c.GapsM,
		MeanCouplingSpeedKmH: c.MeanCouplingMS() * kmhPerMS, HighestCouplingSpeedKmH: c.HighestCouplingMS * kmhPerMS,
	}
}
