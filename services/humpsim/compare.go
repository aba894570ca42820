package humpsim

import (
	"context"

	"google.golang.org/grpc"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/humping"
)

func (s *server) CompareCrests(req *humpsimv1.CompareCrestsRequest, stream grpc.ServerStreamingServer[humpsimv1.CompareCrestsResponse]) error {
	return rpc.Stream(req, stream, s.compareCrests)
}

func (s *server) compareCrests(ctx context.Context, req *humpsimv1.CompareCrestsRequest, report rpc.Reporter) (*humpsimv1.CompareCrestsResult, error) {
	j, err := s.newJob(ctx, req, req.Seed)
	if err != nil {
		return nil, err
	}
	if len(j.Yard.Crests) < 2 {
		return nil, fault.Invalid("hump.crests", "a comparison needs at least two crests")
	}
	weathers, err := airs(j.Yard, req.GetWeathers())
	if err != nil {
		return nil, err
	}
	if err := s.checkWork(j, len(weathers)*len(req.GetSpeedsMS())*len(j.Yard.Crests)); err != nil {
		return nil, err
	}
	cases, changes, err := j.Compare(ctx, weathers, req.GetSpeedsMS(), report.Stage("Humping trains"))
	if err != nil {
		return nil, err
	}
	result := &humpsimv1.CompareCrestsResult{
		Changes: wire.Each(changes, change), Weathers: req.GetWeathers(), Assumptions: j.used, Warnings: rpc.Warnings(j.notices),
		Resolved: resolved(req, j.used),
		Cases: wire.Each(cases, func(c humping.Case) *humpsimv1.CrestCase {
			return &humpsimv1.CrestCase{
				Weather: req.GetWeathers()[c.Weather].GetName(), SpeedMS: c.SpeedMS, Crest: c.Crest.Name,
				HumpTimeMin: c.HumpMin, FuelKg: c.FuelKg, BadRunnerReachM: c.ReachM, MeanIntervalS: c.MeanIntervalS(),
				SeparationRisk: c.SeparationRisk(), GapsM: c.GapsM, RetarderEnergyKwh: c.EnergyKWh, Change: change(c.Change),
				Gaps: c.Gaps,
			}
		}),
	}
	return result, nil
}

func change(c *humping.Change) *humpsimv1.CrestChange {
	if c == nil {
		return nil
	}
	return &humpsimv1.CrestChange{
		Crest: c.Crest, FuelShare: c.FuelShare, ReachShare: c.ReachShare, IntervalS: c.IntervalS,
		GapsShare: c.GapsShare, GapCountShare: c.GapCountShare, RetarderEnergyShare: c.EnergyShare,
	}
}
