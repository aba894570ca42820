package quarry

import (
	"slices"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/halftrip"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	pb "github.com/hirka-rail/hirka/proto/hirka/quarry/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/trip"
)

// assumptions names the figures of traction that took their defaults, which are only illustrative.
type assumptions []string

// take is [wire.Default], and notes the name of a field that was not given.
func (a *assumptions) take(name string, field **float64, value float64) float64 {
	if *field == nil && !slices.Contains(*a, name) {
		*a = append(*a, name)
	}
	return wire.Default(field, value)
}

func (a *assumptions) warnings() []*typev1.Warning {
	if len(*a) == 0 {
		return nil
	}
	return []*typev1.Warning{rpc.Warning(reason.TractionAssumed.With([]string(*a)))}
}

// consistOf names the fields of its errors from within the consist.
func (s *server) consistOf(c *pb.Consist, running *pb.Running, assumed *assumptions) (trip.Consist, error) {
	if err := s.limits.TrainCars.Check("cars", float64(c.GetCars())); err != nil {
		return trip.Consist{}, err
	}
	traction, err := tractionOf(c, running, assumed)
	return trip.Consist{
		Cars:        int(c.GetCars()),
		PayloadT:    c.GetPayloadT(),
		CarM:        wire.Default(&c.CarLengthM, 15),
		LocomotiveM: wire.Default(&c.LocomotiveLengthM, 20),
		Norms: halftrip.Norms{
			AlphaS: wire.Default(&c.AlphaSPerKmH, halftrip.Customary().AlphaS),
			BetaS:  wire.Default(&c.BetaSPerKmH, halftrip.Customary().BetaS),
		},
		Traction: traction,
	}, err
}

// tractionOf returns nil for a consist that has no figure of traction.
func tractionOf(c *pb.Consist, running *pb.Running, assumed *assumptions) (*trip.Traction, error) {
	figures := []*float64{
		c.LocomotiveMassT, c.CarTareT, c.RimPowerKw, c.Adhesion, c.ResistanceNKn,
		c.LoadedBrakesNKn, c.EmptyBrakesNKn, c.BrakeDelayS, c.Efficiency, c.FuelKgPerKwh,
	}
	if !slices.ContainsFunc(figures, func(figure *float64) bool { return figure != nil }) {
		return nil, nil
	}
	for i, name := range []string{"locomotive_mass_t", "car_tare_t", "rim_power_kw"} {
		if figures[i] == nil {
			return nil, fault.Invalid(name, "is required with any other figure of traction")
		}
	}
	return &trip.Traction{
		LocomotiveT:     c.GetLocomotiveMassT(),
		CarTareT:        c.GetCarTareT(),
		PowerKW:         c.GetRimPowerKw(),
		Adhesion:        assumed.take("adhesion", &c.Adhesion, 0.22),
		ResistanceNKN:   assumed.take("resistance_n_kn", &c.ResistanceNKn, 4),
		LoadedBrakesNKN: assumed.take("loaded_brakes_n_kn", &c.LoadedBrakesNKn, 70),
		EmptyBrakesNKN:  assumed.take("empty_brakes_n_kn", &c.EmptyBrakesNKn, 100),
		BrakeDelayS:     assumed.take("brake_delay_s", &c.BrakeDelayS, 7),
		StoppingM:       assumed.take("stopping_distance_m", &running.StoppingDistanceM, 300),
	}, nil
}

func hasGrades[T interface{ GetRisePermille() float64 }](track []T) bool {
	return slices.ContainsFunc(track, func(t T) bool { return t.GetRisePermille() != 0 })
}
