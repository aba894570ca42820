package yardqueue

import (
	"context"
	"slices"

	"google.golang.org/grpc"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/queue"
)

const defaultAllowedHeldShare = 0.05

func (s *server) AssessCapacity(req *pb.AssessCapacityRequest, stream grpc.ServerStreamingServer[pb.AssessCapacityResponse]) error {
	return rpc.Stream(req, stream, s.assessCapacity)
}

func (s *server) assessCapacity(ctx context.Context, req *pb.AssessCapacityRequest, report rpc.Reporter) (*pb.AssessCapacityResult, error) {
	if req.GetStation() == nil && req.GetYard() == nil {
		return nil, fault.Invalid("station", "is required, unless there is a yard to simulate")
	}
	result := &pb.AssessCapacityResult{Station: req.GetStation()}
	if req.GetStation() != nil {
		if err := rateStation(ctx, result); err != nil {
			return nil, fault.Within("station", err)
		}
	}
	if req.GetYard() != nil {
		if err := s.findLimit(ctx, req, result, report); err != nil {
			return nil, err
		}
	}
	result.Resolved = wire.Resolved(req)
	return result, nil
}

// findLimit adds the simulated traffic limit to result.
func (s *server) findLimit(ctx context.Context, req *pb.AssessCapacityRequest, result *pb.AssessCapacityResult, report rpc.Reporter) error {
	y, err := s.readYard(ctx, req.GetYard())
	if err != nil {
		return err
	}
	if y.Tracks == 0 {
		return fault.Invalid("yard.tracks", "is required: with unlimited tracks no train is ever held on the approach")
	}
	names := y.policyOrDefault(req.GetPolicy())
	policy, err := wire.Policy(req.GetYard().GetRegimes(), "policy", names)
	if err != nil {
		return err
	}
	wire.Default(&req.AllowedHeldShare, defaultAllowedHeldShare)
	run := y.newRun(req.GetDays(), req.WarmUpDays, req.GetReplications(), req.Seed)
	search := y.NewLimitSearch(run, policy)
	if err := s.checkWork(y, search.MaxTrains()); err != nil {
		return err
	}
	limit, err := search.Find(ctx, req.GetAllowedHeldShare(), report.Stage("Searching for the traffic limit"))
	if err != nil {
		return err
	}

	present := y.Flow.TrainsPerDay()
	pointMessage := func(p queue.Point) *pb.TrafficPoint {
		return &pb.TrafficPoint{TrainsPerDay: p.Factor * present, HeldShare: wire.Estimate(p.HeldShare), DwellMin: wire.Estimate(p.DwellMin)}
	}
	result.TrafficLimit = &pb.TrafficLimit{
		TrainsPerDay:           wire.Estimate(limit.Factor.Scale(present)),
		TrafficFactor:          wire.Estimate(limit.Factor),
		Reached:                limit.Reached,
		SaturationTrainsPerDay: present / search.Load,
		Curve:                  wire.Each(limit.Curve, pointMessage),
		AllowedHeldShare:       req.GetAllowedHeldShare(),
		Resolved:               y.resolved,
		Policy:                 names,
		Days:                   int32(run.Days),
		WarmUpDays:             int32(run.WarmUpDays),
		Replications:           int32(run.Replications),
		Seed:                   run.Seed,
	}
	if limit.Present != nil {
		result.TrafficLimit.Present = pointMessage(*limit.Present)
	} else {
		result.Warnings = append(result.Warnings, rpc.Warning(reason.ContextPresentTraffic.With(limit.Overload)))
	}
	result.Warnings = slices.Concat(result.GetWarnings(), y.warnings, y.runWarnings(run, limit.Factor.Mean*search.Load))
	y.fillIn(run, runFields{&req.Yard, &req.Days, &req.Replications, &req.WarmUpDays, &req.Seed})
	req.Policy = names
	return nil
}
