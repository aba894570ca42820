package quarry

import (
	"context"
	"fmt"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	pb "github.com/hirka-rail/hirka/proto/hirka/quarry/v1"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/norms"
)

func (s *server) CheckFronts(_ context.Context, req *pb.CheckFrontsRequest) (*pb.CheckFrontsResponse, error) {
	if err := s.limits.QuarryFronts.Check("fronts", float64(len(req.GetFronts()))); err != nil {
		return nil, err
	}
	shifts, err := shiftsOf(&req.Shifts)
	if err != nil {
		return nil, err
	}
	year := yearOf(&req.Year)
	res := &pb.CheckFrontsResponse{Resolved: req}
	for i, given := range req.GetFronts() {
		front, volume := frontOf(given), volumeOf(given, year)
		need := volume.Trips(req.GetPayloadT())
		capacity := front.Capacity(shifts)
		if err := s.checkTrips("fronts", i, need); err != nil {
			return nil, err
		}
		res.Fronts = append(res.Fronts, &pb.FrontCapacity{
			Name:                front.Name,
			CycleMin:            front.CycleMin(),
			CapacityTripsPerDay: int32(capacity),
			NeededTripsPerDay:   int32(need),
			Enough:              need <= capacity,
		})
		if short := rpc.Refusal(front.Check(shifts, volume, req.GetPayloadT())); short != nil {
			res.Warnings = append(res.Warnings, short)
		}
	}
	return res, nil
}

// checkTrips bounds the trips a day that the volume of a list's front comes to.
func (s *server) checkTrips(list string, row, trips int) error {
	return s.limits.FrontTrips.Check(fmt.Sprintf("%s[%d].tonnes_per_year", list, row), float64(trips))
}

// shiftsOf, like the other conversions, writes the defaults that it uses into the request.
func shiftsOf(field **pb.Shifts) (norms.Shifts, error) {
	given := wire.Message(field)
	wire.Default(&given.Count, 2)
	wire.Default(&given.BreakMin, 30)
	shifts := norms.Shifts{Count: int(given.GetCount()), BreakMin: given.GetBreakMin()}
	if shifts.ShiftWorkMin() <= 0 {
		return shifts, fault.Invalid("shifts.break_min", "must be less than the shift of %g min", shifts.LengthMin())
	}
	return shifts, nil
}

func yearOf(field **pb.Year) *pb.Year {
	year := wire.Message(field)
	wire.Default(&year.Unevenness, 1)
	wire.Default(&year.Reliability, 1)
	wire.Default(&year.IdleDays, 0)
	return year
}

func frontOf(f *pb.Front) norms.Front {
	wire.Default(&f.Channels, 1)
	wire.Default(&f.ExchangeMin, 0)
	return norms.Front{
		Name: f.GetName(), HandlingMin: f.GetHandlingMin(), ExchangeMin: f.GetExchangeMin(), ExtraMin: f.GetExtraMin(),
		Channels: int(f.GetChannels()), Cleared: f.GetCleared(), CrewExchangeMin: f.GetCrewExchangeMin(),
	}
}

func volumeOf(f *pb.Front, year *pb.Year) norms.Volume {
	wire.Default(&f.Unevenness, year.GetUnevenness())
	wire.Default(&f.Reliability, year.GetReliability())
	wire.Default(&f.IdleDays, year.GetIdleDays())
	return norms.Volume{
		Tonnes:      f.GetTonnesPerYear(),
		Unevenness:  f.GetUnevenness(),
		Reliability: f.GetReliability(),
		IdleDays:    f.GetIdleDays(),
	}
}
