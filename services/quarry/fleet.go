package quarry

import (
	"context"
	"fmt"

	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	pb "github.com/hirka-rail/hirka/proto/hirka/quarry/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/norms"
)

func (s *server) SizeFleet(_ context.Context, req *pb.SizeFleetRequest) (*pb.SizeFleetResponse, error) {
	shifts, err := shiftsOf(&req.Shifts)
	if err != nil {
		return nil, err
	}
	upkeep, warnings := upkeepOf(&req.Upkeep)
	var fleet norms.Fleet
	if fleet.AvailableMin, err = upkeep.AvailableMin(shifts); err != nil {
		return nil, err
	}
	res := &pb.SizeFleetResponse{Shifts: req.GetShifts(), Upkeep: req.GetUpkeep(), Resolved: wire.Resolved(req), Warnings: warnings}
	for i, c := range req.GetCycles() {
		if err := s.limits.FrontTrips.Check(fmt.Sprintf("cycles[%d].trips_per_day", i), float64(c.GetTripsPerDay())); err != nil {
			return nil, err
		}
		cycle := norms.Cycle{
			LoadedTripMin:    c.GetLoadedTripMin(),
			EmptyTripMin:     c.GetEmptyTripMin(),
			LoadingMin:       c.GetLoadingMin(),
			UnloadingMin:     c.GetUnloadingMin(),
			ExtraMin:         c.GetExtraMin(),
			LoadingWaitMin:   c.GetLoadingWaitMin(),
			UnloadingWaitMin: c.GetUnloadingWaitMin(),
		}
		fleet.Add(int(c.GetTripsPerDay()), cycle)
		res.CyclesMin = append(res.CyclesMin, cycle.Min())
	}
	if err := (norms.Fleets{fleet}).Check(); err != nil {
		return nil, err
	}
	res.Fleet = fleetMessage(fleet)
	return res, nil
}

func upkeepOf(field **pb.Upkeep) (upkeep norms.Upkeep, warnings []*typev1.Warning) {
	u := wire.Message(field)
	if u.GetTraction() == pb.Traction_TRACTION_UNSPECIFIED {
		u.Traction = pb.Traction_TRACTION_ELECTRIC
	}
	upkeep = norms.Upkeep{
		Diesel: isDiesel.Model(u.GetTraction()), MaintenanceMin: u.GetMaintenanceMin(),
		RoofInspectionMin: u.GetRoofInspectionMin(), FuellingMin: u.GetFuellingMin(), ServicingMin: u.GetServicingMin(),
	}
	switch {
	case upkeep.Diesel && upkeep.RoofInspectionMin > 0:
		warnings = append(warnings, rpc.Warning(reason.UpkeepIgnoredDiesel.With()))
	case !upkeep.Diesel && (upkeep.FuellingMin > 0 || upkeep.ServicingMin > 0):
		warnings = append(warnings, rpc.Warning(reason.UpkeepIgnoredElectric.With()))
	}
	return upkeep, warnings
}

func fleetMessage(fleets ...norms.Fleet) *pb.Fleet {
	all := norms.Fleets(fleets)
	return &pb.Fleet{Consists: int32(all.Consists()), ExactConsists: all.Exact(), WorkMin: all.WorkMin(), AvailableMin: all.AvailableMin()}
}
