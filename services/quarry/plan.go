package quarry

import (
	"context"
	"fmt"
	"slices"

	"google.golang.org/grpc"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/input/plausible"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	pb "github.com/hirka-rail/hirka/proto/hirka/quarry/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/assign"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/plan"
)

func (s *server) PlanQuarry(req *pb.PlanQuarryRequest, stream grpc.ServerStreamingServer[pb.PlanQuarryResponse]) error {
	return rpc.Stream(req, stream, s.plan)
}

func (s *server) plan(ctx context.Context, req *pb.PlanQuarryRequest, report rpc.Reporter) (*pb.PlanQuarryResult, error) {
	q, warnings, err := s.quarryOf(req)
	if err != nil {
		return nil, err
	}
	report.Stage("Assigning the trips")
	p, err := plan.New(ctx, q)
	if err != nil {
		return nil, err
	}
	if doubts, found := q.TrackDoubts(); found {
		warnings = slices.Insert(warnings, 0, rpc.Warning(doubts))
	}
	chosen, other := p.Choose(objectives.Model(req.GetObjective()))
	res := &pb.PlanQuarryResult{
		TripsPerDay:  int32(p.Trips),
		TonnesPerDay: float64(p.Trips) * p.PayloadT,
		Resolved:     req,
		Haulage:      haulageMessage(p, chosen),
		Alternative:  haulageMessage(p, other),
	}
	if !wire.Message(&req.Simulation).GetSkip() {
		if res.Simulated, res.Warnings, err = s.simulate(ctx, p, chosen, req.GetSimulation(), report); err != nil {
			return nil, err
		}
	}
	if p.Rounded {
		warnings = append(warnings, rpc.Warning(reason.VolumeRounded.With()))
	}
	res.Warnings = slices.Concat(plausible.Plan(req), res.GetWarnings(), mixedCargo(chosen.Mixed), warnings)

	req.Objective = res.GetHaulage().GetObjective()
	req.Sections, req.Places, req.Routes = nil, nil, nil
	echoExchanges(req.GetLoading(), p.Loading)
	echoExchanges(req.GetUnloading(), p.Unloading)
	return res, nil
}

func echoExchanges(given []*pb.Front, used []plan.Front) {
	for i, f := range given {
		f.ExchangeMin = &used[i].ExchangeMin
	}
}

func (s *server) quarryOf(req *pb.PlanQuarryRequest) (q plan.Quarry, warnings []*typev1.Warning, err error) {
	fronts, err := sidesOf(s.limits, req.GetLoading(), req.GetUnloading())
	if err != nil {
		return q, nil, err
	}
	if req.GetConsist().PayloadT == nil {
		return q, nil, fault.Invalid("consist.payload_t", "is required: the tonnes that all the cars of a consist carry")
	}
	running := wire.Message(&req.Running)
	if q.Rules, warnings, err = s.rulesOf(req.GetConsist(), running); err != nil {
		return q, nil, err
	}
	if q.Shifts, err = shiftsOf(&req.Shifts); err != nil {
		return q, nil, err
	}
	upkeep, ignored := upkeepOf(&req.Upkeep)
	wire.Default(&req.IntervalVariation, defaultIntervalVariation)
	q.Upkeep = upkeep
	q.PayloadT = req.GetConsist().GetPayloadT()
	q.IntervalVariation = req.GetIntervalVariation()
	q.PermanentKmH = running.GetPermanentSpeedKmH()
	q.MovableKmH = running.GetMovableSpeedKmH()
	warnings = slices.Concat(ignoredExchanges(req), ignored, warnings)
	if err := s.addFronts(&q, req); err != nil {
		return q, nil, err
	}
	if err := layTrack(&q, req, fronts); err != nil {
		return q, nil, err
	}
	q.Routes, err = routesOf(req, fronts)
	return q, warnings, err
}

func ignoredExchanges(req *pb.PlanQuarryRequest) []*typev1.Warning {
	var given []string
	for _, f := range slices.Concat(req.GetLoading(), req.GetUnloading()) {
		if f.ExchangeMin != nil {
			given = append(given, f.GetName())
		}
	}
	if len(given) == 0 || len(req.GetSections()) == 0 {
		return nil
	}
	return []*typev1.Warning{rpc.Warning(reason.ExchangeIgnored.With(given))}
}

func (s *server) addFronts(q *plan.Quarry, req *pb.PlanQuarryRequest) error {
	year, paper := yearOf(&req.Year), q.Rules.Consist.PaperEnds()
	convert := func(f *pb.Front, workedM float64) plan.Front {
		wire.Default(&f.WorkedM, workedM)
		wire.Default(&f.LeavingM, paper.LeavingM)
		wire.Default(&f.PlacingM, paper.PlacingM)
		front := plan.Front{
			Front: frontOf(
				f,
			),
			Cargo:    assign.ParseCargo(f.GetCargo()),
			WorkedM:  f.GetWorkedM(),
			LeavingM: f.GetLeavingM(),
			PlacingM: f.GetPlacingM(),
		}
		if f.TonnesPerYear != nil {
			front.Volume = new(volumeOf(f, year))
		}
		return front
	}
	for i, f := range req.GetLoading() {
		front := convert(f, paper.WorkedBeforeM)
		if front.Volume == nil {
			return fault.Invalid(fmt.Sprintf("loading[%d].tonnes_per_year", i), "is required at a loading front")
		}
		if err := s.checkTrips("loading", i, front.Volume.Trips(q.PayloadT)); err != nil {
			return err
		}
		q.Loading = append(q.Loading, front)
	}
	q.Unloading = wire.Each(req.GetUnloading(), func(f *pb.Front) plan.Front { return convert(f, paper.WorkedAfterM) })
	return nil
}

func haulageMessage(p *plan.Plan, h plan.Haulage) *pb.Haulage {
	return &pb.Haulage{
		Objective: objectives.Proto(h.Objective), Fleet: fleetMessage(h.Fleet), WaitingMin: h.WaitingMin,
		Loading: frontLoads(p.Loading, h.Loading), Unloading: frontLoads(p.Unloading, h.Unloading),
		Trips: wire.Each(h.Flows, func(f plan.Flow) *pb.PlannedFlow {
			return &pb.PlannedFlow{
				Loading: p.Loading[f.Loading].Name, Unloading: p.Unloading[f.Unloading].Name, TripsPerDay: int32(f.Trips),
				CycleMin: f.Cycle.Min(), WaitMin: f.Cycle.WaitMin(), Loaded: tripMessage(f.Loaded), Empty: tripMessage(f.Empty),
				Via: f.Via, PairConsists: int32(f.PairConsists),
			}
		}),
	}
}

func frontLoads(fronts []plan.Front, loads []plan.Load) []*pb.FrontLoad {
	messages := make([]*pb.FrontLoad, len(fronts))
	for i, l := range loads {
		messages[i] = &pb.FrontLoad{
			Name: fronts[i].Name, CycleMin: fronts[i].CycleMin(), CapacityTripsPerDay: int32(l.Capacity), TripsPerDay: int32(l.Trips),
			WaitMin: l.WaitMin, PaperWaitMin: l.PaperWaitMin,
		}
	}
	return messages
}
