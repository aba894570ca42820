package quarry

import (
	"context"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	pb "github.com/hirka-rail/hirka/proto/hirka/quarry/v1"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/queue"
)

const (
	// heavyLoad is the load above which a wait is too sensitive to trust.
	heavyLoad = 0.9
	// maxVariation bounds the deviation of intervals, in mean intervals.
	maxVariation = 100
)

func (s *server) EstimateWait(_ context.Context, req *pb.EstimateWaitRequest) (*pb.EstimateWaitResponse, error) {
	trains := req.GetTrainsPerDay()
	interval := queue.IntervalMin(trains)
	wire.Default(&req.Channels, 1)
	wire.Default(&req.IntervalSdMin, interval)
	front := queue.Front{
		Name:       req.GetName(),
		ServiceMin: req.GetServiceMin(),
		Channels:   int(req.GetChannels()),
		Variation:  req.GetIntervalSdMin() / interval,
	}
	if front.Variation > maxVariation {
		return nil, fault.Invalid("interval_sd_min", "must be at most %d times the mean interval of %.4g min", maxVariation, interval)
	}
	if err := front.Check(trains); err != nil {
		return nil, err
	}
	wait := front.WaitMin(trains)
	res := &pb.EstimateWaitResponse{
		WaitMin: wait, PaperWaitMin: front.PaperWaitMin(trains), LoadShare: front.Load(trains),
		MeanIntervalMin: interval, QueueLength: queue.Length(trains, wait), Resolved: req,
	}
	if res.GetLoadShare() > heavyLoad {
		res.Warnings = append(res.Warnings, rpc.Warning(reason.HeavyLoad.With(100*res.GetLoadShare())))
	}
	return res, nil
}

func (s *server) ChartPair(_ context.Context, req *pb.ChartPairRequest) (*pb.ChartPairResponse, error) {
	wire.Default(&req.LoadingChannels, 1)
	wire.Default(&req.UnloadingChannels, 1)
	pair := queue.Pair{
		LoadingMin: req.GetLoadingMin(), LoadingChannels: int(req.GetLoadingChannels()), LoadedRunMin: req.GetLoadedRunMin(),
		UnloadingMin: req.GetUnloadingMin(), UnloadingChannels: int(req.GetUnloadingChannels()), EmptyRunMin: req.GetEmptyRunMin(),
	}
	chart := pair.Chart(int(req.GetConsists()))
	res := &pb.ChartPairResponse{
		LoadingWaitMin:   chart.LoadingWaitMin,
		UnloadingWaitMin: chart.UnloadingWaitMin,
		CycleMin:         chart.CycleMin,
		Resolved:         req,
	}
	for i, t := range chart.Turns {
		res.Turns = append(res.Turns, &pb.PairTurn{
			Consist: int32(i + 1), LoadingStartMin: t.LoadingStart, LoadingEndMin: t.LoadingEnd, UnloadingArrivalMin: t.UnloadingArrival,
			UnloadingStartMin: t.UnloadingStart, UnloadingEndMin: t.UnloadingEnd, LoadingArrivalMin: t.LoadingArrival,
		})
	}
	if enough := pair.Saturating(); enough < len(chart.Turns) {
		res.Warnings = append(res.Warnings, rpc.Warning(reason.SurplusConsists.With(enough)))
	}
	return res, nil
}
