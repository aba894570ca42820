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
	"github.com/hirka-rail/hirka/services/quarry/internal/model/day"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/network"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/plan"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/trip"
)

func (s *server) PlanQuarry(req *pb.PlanQuarryRequest, stream grpc.ServerStreamingServer[pb.PlanQuarryResponse]) error {
	return rpc.Stream(req, stream, s.plan)
}

// planning is a request as the models take it.
type planning struct {
	quarry    plan.Quarry
	fronts    sides
	points    names
	objective plan.Objective
	// simulation is nil if that is skipped.
	simulation *simulation
	// line is the train graph's, if the request chose one.
	line []network.Step
	// priced says that something has a cost.
	priced   bool
	warnings []*typev1.Warning
}

// outcome is a quarry's plan, with its simulation unless that is skipped.
type outcome struct {
	*plan.Plan
	chosen, other plan.Haulage
	railway       *day.Railway
	found         *day.Result
}

func (s *server) plan(ctx context.Context, req *pb.PlanQuarryRequest, report rpc.Reporter) (*pb.PlanQuarryResult, error) {
	in, err := s.planningOf(req, report)
	if err != nil {
		return nil, err
	}
	cars, err := s.carRangeOf(req, in)
	if err != nil {
		return nil, err
	}
	report.Stage("Assigning the trips")
	out, err := s.work(ctx, in, in.quarry, 1+cars.count())
	if err != nil {
		return nil, err
	}
	res := &pb.PlanQuarryResult{
		TripsPerDay:  int32(out.Trips),
		TonnesPerDay: out.TonnesT,
		Resolved:     req,
		Haulage:      haulageMessage(out.Plan, out.chosen),
		Alternative:  haulageMessage(out.Plan, out.other),
		Kinds:        kindMessages(out),
		Cost:         costMessage(in, out),
		Sections:     sectionMessages(out),
	}
	if out.found != nil {
		res.Simulated = simulatedMessage(out)
		res.TrainGraph = graphMessage(out, in.line)
	}
	if res.CarOptions, err = s.compareCars(ctx, in, out, cars); err != nil {
		return nil, err
	}
	res.Warnings = slices.Concat(plausible.Plan(req), planWarnings(in, out))

	req.Objective = res.GetHaulage().GetObjective()
	echoExchanges(req.GetLoading(), out.Loading)
	echoExchanges(req.GetUnloading(), out.Unloading)
	if wire.Resolved(req) == nil { // the report still needs the rest
		req.Sections, req.Places, req.Routes = nil, nil, nil
	}
	return res, nil
}

// work plans and simulates a quarry. It is one of a number that the request takes, which share its limit.
func (s *server) work(ctx context.Context, in *planning, q plan.Quarry, quarries int) (out outcome, err error) {
	if out.Plan, err = plan.New(ctx, q); err != nil {
		return out, err
	}
	out.chosen, out.other = out.Choose(in.objective)
	if in.simulation == nil {
		return out, nil
	}
	if out.railway, err = out.Railway(ctx, out.chosen, in.simulation.conditions); err != nil {
		return out, err
	}
	search := in.simulation.search
	least, most := out.railway.Range(search)
	trains := float64(out.Trips) * float64(search.Runs*day.RunDays) * float64(most-least+1) * float64(quarries)
	if err := s.limits.SimulatedTrains.Check("simulation.days", trains); err != nil {
		return out, err
	}
	found, err := out.railway.LeastFleet(ctx, search)
	out.found = &found
	return out, err
}

func planWarnings(in *planning, out outcome) (warnings []*typev1.Warning) {
	if out.found != nil {
		warnings = searchWarnings(out.railway, out.found, in.simulation.search)
	}
	warnings = append(warnings, mixedCargo(out.chosen.Mixed)...)
	if doubts, found := out.TrackDoubts(); found {
		warnings = append(warnings, rpc.Warning(doubts))
	}
	warnings = append(warnings, in.warnings...)
	if out.Rounded {
		warnings = append(warnings, rpc.Warning(reason.VolumeRounded.With()))
	}
	return warnings
}

func echoExchanges(given []*pb.Front, used []plan.Front) {
	for i, f := range given {
		f.ExchangeMin = &used[i].ExchangeMin
	}
}

func (s *server) planningOf(req *pb.PlanQuarryRequest, report rpc.Reporter) (in *planning, err error) {
	in = &planning{objective: objectives.Model(req.GetObjective()), warnings: ignoredExchanges(req)}
	q := &in.quarry
	if in.fronts, err = sidesOf(s.limits, req.GetLoading(), req.GetUnloading()); err != nil {
		return nil, err
	}
	kindOf, err := s.addKinds(in, req)
	if err != nil {
		return nil, err
	}
	if q.Shifts, err = shiftsOf(&req.Shifts); err != nil {
		return nil, err
	}
	q.IntervalVariation = wire.Default(&req.IntervalVariation, defaultIntervalVariation)
	q.PermanentKmH = req.GetRunning().GetPermanentSpeedKmH()
	q.MovableKmH = req.GetRunning().GetMovableSpeedKmH()
	if err := s.addFronts(q, req, kindOf); err != nil {
		return nil, err
	}
	if in.points, err = layTrack(q, req, in.fronts); err != nil {
		return nil, err
	}
	if q.Routes, err = routesOf(req, in.fronts); err != nil {
		return nil, err
	}
	if in.line, err = lineOf(req.GetTrainGraph(), in); err != nil {
		return nil, err
	}
	in.addPrices(req.GetPrices())
	return in, in.addSimulation(wire.Message(&req.Simulation), report)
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

// addFronts takes the kind of consist that works each loading front.
func (s *server) addFronts(q *plan.Quarry, req *pb.PlanQuarryRequest, kindOf []int) error {
	year := yearOf(&req.Year)
	// The model keeps the distances that were given, and finds the others for each consist. They are
	// echoed where there is only one.
	convert := func(f *pb.Front, workedM func(trip.Ends) float64) plan.Front {
		front := plan.Front{
			Front: frontOf(f), Cargo: assign.ParseCargo(f.GetCargo()),
			WorkedM: f.WorkedM, LeavingM: f.LeavingM, PlacingM: f.PlacingM,
		}
		if f.TonnesPerYear != nil {
			front.Volume = new(volumeOf(f, year))
		}
		if len(q.Kinds) == 1 {
			paper := q.Kinds[0].Rules.Consist.PaperEnds()
			wire.Default(&f.WorkedM, workedM(paper))
			wire.Default(&f.LeavingM, paper.LeavingM)
			wire.Default(&f.PlacingM, paper.PlacingM)
		}
		return front
	}
	for i, f := range req.GetLoading() {
		front := convert(f, func(e trip.Ends) float64 { return e.WorkedBeforeM })
		front.Kind = kindOf[i]
		if front.Volume == nil {
			return fault.Invalid(fmt.Sprintf("loading[%d].tonnes_per_year", i), "is required at a loading front")
		}
		if err := s.checkTrips("loading", i, q.TripsOf(front)); err != nil {
			return err
		}
		q.Loading = append(q.Loading, front)
	}
	for _, f := range req.GetUnloading() {
		q.Unloading = append(q.Unloading, convert(f, func(e trip.Ends) float64 { return e.WorkedAfterM }))
	}
	return nil
}

func haulageMessage(p *plan.Plan, h plan.Haulage) *pb.Haulage {
	return &pb.Haulage{
		Objective: objectives.Proto(h.Objective), Fleet: fleetMessage(h.Fleets...), WaitingMin: h.WaitingMin,
		Loading: frontLoads(p.Loading, h.Loading), Unloading: frontLoads(p.Unloading, h.Unloading),
		Trips: wire.Each(h.Flows, func(f plan.Flow) *pb.PlannedFlow {
			return &pb.PlannedFlow{
				Loading: p.Loading[f.Loading].Name, Unloading: p.Unloading[f.Unloading].Name, TripsPerDay: int32(f.Trips),
				CycleMin: f.Cycle.Min(), WaitMin: f.Cycle.WaitMin(), Loaded: tripMessage(f.Loaded), Empty: tripMessage(f.Empty),
				Via: f.Via, PairConsists: int32(f.PairConsists), Kind: p.Kinds[f.Kind].Name, Energy: energyMessage(p.Energy(f)),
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
