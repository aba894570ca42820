package trainsets

import (
	"fmt"
	"slices"

	"github.com/hirka-rail/hirka/internal/fault"
	trainsetsv1 "github.com/hirka-rail/hirka/proto/hirka/trainsets/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	"github.com/hirka-rail/hirka/services/trainsets/internal/model/shunt"
)

// standingCar is a car that starts on a track.
type standingCar struct {
	*typev1.Car
	track int
}

// standingOf returns the cars that start on the tracks, in the order of the request.
func (s *formationServer) standingOf(req *trainsetsv1.PlanFormationRequest, yard shunt.Yard) ([]standingCar, error) {
	if err := s.limits.TrainCars.Check("standing_cars", float64(len(req.GetStandingCars()))); err != nil {
		return nil, err
	}
	names := make([]string, yard.Tracks*yard.Device.Parks())
	for track := range names {
		names[track] = yard.Name(track)
	}
	var standing []standingCar
	for i, given := range req.GetStandingCars() {
		field, name := fmt.Sprintf("standing_cars[%d].track", i), given.GetTrack()
		track := slices.Index(names, name)
		if track < 0 {
			return nil, fault.Invalid(field, "no track is named %q; %s", name, fault.Suggest(name, names))
		}
		if yard.Park(track) != 0 {
			return nil, fault.Invalid(field, "%q is in the second park; cars may start only in the first", name)
		}
		car := &typev1.Car{
			Number: given.GetCarNumber(), Destination: given.GetDestination(), LengthM: given.GetLengthM(),
			Faulty: given.GetFaulty(), Dangerous: given.GetDangerous(),
			NoHump: given.GetNoHump(), HandleWithCare: given.GetHandleWithCare(),
		}
		standing = append(standing, standingCar{car, track})
	}
	return standing, nil
}
