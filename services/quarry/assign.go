package quarry

import (
	"context"
	"fmt"
	"slices"

	"github.com/hirka-rail/hirka/internal/input/plausible"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	pb "github.com/hirka-rail/hirka/proto/hirka/quarry/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/assign"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/queue"
)

// defaultIntervalVariation is that of Erlang's law of order 4: a few consists on closed cycles
// arrive more evenly than a Poisson flow.
const defaultIntervalVariation = 0.5

func (s *server) AssignTrips(ctx context.Context, req *pb.AssignTripsRequest) (*pb.AssignTripsResponse, error) {
	wire.Default(&req.IntervalVariation, defaultIntervalVariation)
	problem, err := s.problem(req)
	if err != nil {
		return nil, err
	}
	shortest, err := problem.Shortest(ctx)
	if err != nil {
		return nil, err
	}
	res := &pb.AssignTripsResponse{
		TotalMin: shortest.TotalMin, Trips: flows(problem, shortest), Unloading: intakeUses(problem, shortest),
		IntervalVariation: req.GetIntervalVariation(),
	}
	mixed := problem.Mixed(shortest)
	if slices.ContainsFunc(problem.Unloading, func(f assign.Front) bool { return f.Queue != nil }) {
		patient, err := problem.WithWaiting(ctx)
		if err != nil {
			return nil, err
		}
		res.WithWaiting = &pb.WaitingAssignment{
			TotalMin:  patient.TotalMin,
			Trips:     flows(problem, patient),
			Unloading: intakeUses(problem, patient),
		}
		res.WithWaiting.WaitingMin, _ = problem.WaitingMin(patient)
		if waiting, overloaded := problem.WaitingMin(shortest); len(overloaded) == 0 {
			res.WaitingMin = &waiting
		} else {
			res.Warnings = append(res.Warnings, rpc.Warning(reason.FrontCrowded.With(overloaded)))
		}
		mixed = slices.Compact(slices.Sorted(slices.Values(append(mixed, problem.Mixed(patient)...))))
	}
	res.Warnings = slices.Concat(plausible.Assignment(req), res.GetWarnings(), mixedCargo(mixed))
	res.Resolved = wire.Resolved(req)
	return res, nil
}

func mixedCargo(fronts []string) []*typev1.Warning {
	if len(fronts) == 0 {
		return nil
	}
	return []*typev1.Warning{rpc.Warning(reason.CargoMixed.With(fronts))}
}

func (s *server) problem(req *pb.AssignTripsRequest) (p assign.Problem, err error) {
	fronts, err := sidesOf(s.limits, req.GetLoading(), req.GetUnloading())
	if err != nil {
		return p, err
	}
	for i, f := range req.GetLoading() {
		if err := s.limits.FrontTrips.Check(fmt.Sprintf("loading[%d].trips_per_day", i), float64(f.GetTripsPerDay())); err != nil {
			return p, err
		}
		p.Loading = append(
			p.Loading,
			assign.Front{Name: f.GetName(), Cargo: assign.ParseCargo(f.GetCargo()), Trips: int(f.GetTripsPerDay())},
		)
	}
	for j, f := range req.GetUnloading() {
		if err := s.limits.FrontTrips.Check(fmt.Sprintf("unloading[%d].trips_per_day", j), float64(f.GetTripsPerDay())); err != nil {
			return p, err
		}
		front := assign.Front{Name: f.GetName(), Cargo: assign.ParseCargo(f.GetCargo()), Trips: int(f.GetTripsPerDay())}
		if f.ServiceMin != nil {
			wire.Default(&f.Channels, 1)
			front.Queue = &queue.Front{
				Name:       f.GetName(),
				ServiceMin: f.GetServiceMin(),
				Channels:   int(f.GetChannels()),
				Variation:  req.GetIntervalVariation(),
			}
		}
		p.Unloading = append(p.Unloading, front)
	}
	pairs, err := pairsOf(fronts, req.GetRoutes())
	for i, ends := range pairs {
		p.Routes = append(
			p.Routes,
			assign.Route{Loading: ends.loading, Unloading: ends.unloading, CycleMin: req.GetRoutes()[i].GetCycleMin()},
		)
	}
	return p, err
}

func flows(p assign.Problem, a assign.Assignment) []*pb.Flow {
	return wire.Each(a.Flows, func(f assign.Flow) *pb.Flow {
		return &pb.Flow{
			Loading:     p.Loading[f.Loading].Name,
			Unloading:   p.Unloading[f.Unloading].Name,
			TripsPerDay: int32(f.Trips),
			CycleMin:    f.CycleMin,
		}
	})
}

func intakeUses(p assign.Problem, a assign.Assignment) []*pb.IntakeUse {
	uses := make([]*pb.IntakeUse, len(p.Unloading))
	for j, f := range p.Unloading {
		trips := a.Received[j]
		uses[j] = &pb.IntakeUse{Name: f.Name, TripsPerDay: int32(trips), SpareTripsPerDay: int32(f.Trips - trips)}
		if wait, ok := f.WaitMin(trips); ok {
			uses[j].WaitMin = &wait
		}
	}
	return uses
}
