package yardqueue

import (
	"cmp"
	"context"
	"fmt"

	"google.golang.org/grpc"
	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/input/plausible"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	trainsetsv1 "github.com/hirka-rail/hirka/proto/hirka/trainsets/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/dwell"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/queue"
)

type dwellServer struct {
	pb.UnimplementedDwellServiceServer
	yards     *server
	limits    limits.Set
	trainsets trainsetsv1.TrainSetServiceClient
	formation trainsetsv1.FormationServiceClient
}

// wholeStation is a request on its way to the model. Each step fills in the request's defaults, and adds to the station.
type wholeStation struct {
	*dwellServer
	dwell.Station
	req  *pb.SimulateStationRequest
	yard *yard
	// blockIndex has the place of each destination among the blocks.
	blockIndex map[string]int
	// carless has the blocks that the request names and no car is for.
	carless []string
	// designDayTrains is 0 unless the cars come from flows.
	designDayTrains int
	alternatives    []dwell.Working
	instantHump     bool
	warnings        []*typev1.Warning
}

func (s *dwellServer) SimulateStation(req *pb.SimulateStationRequest, stream grpc.ServerStreamingServer[pb.SimulateStationResponse]) error {
	return rpc.Stream(req, stream, s.simulateStation)
}

func (s *dwellServer) simulateStation(ctx context.Context, req *pb.SimulateStationRequest, report rpc.Reporter) (*pb.SimulateStationResult, error) {
	w := &wholeStation{dwellServer: s, req: req, blockIndex: map[string]int{}}
	givenYard := proto.CloneOf(req.GetYard())
	givenTrains := len(req.GetOutbound().GetTrains())
	if err := w.read(ctx); err != nil {
		return nil, err
	}
	run := w.yard.newRun(req.GetDays(), req.WarmUpDays, req.GetReplications(), req.Seed)
	if req.GetReplications() == 0 && w.Random() {
		run.Replications = defaultReplications
	}
	if err := s.yards.checkWork(w.yard, w.ExpectedWork(run, len(w.alternatives), !req.GetSkipBottleneck())); err != nil {
		return nil, err
	}
	given, err := rateGiven(ctx, req.GetStation())
	if err != nil {
		return nil, err
	}
	if err := w.setTimes(ctx, report); err != nil {
		return nil, err
	}

	outcome, err := w.Simulate(ctx, run, report.Stage("Simulating the station"))
	if err != nil {
		return nil, err
	}
	if !req.GetSkipBottleneck() {
		if err := w.FindBottleneck(ctx, run, outcome, report.Stage("Looking for the bottleneck")); err != nil {
			return nil, err
		}
	}
	result := w.resultMessage(run, outcome)
	if result.Capacity = given; given == nil {
		if result.Capacity, err = w.rateSimulated(ctx, outcome); err != nil {
			return nil, err
		}
	}
	result.Alternatives, err = w.compare(ctx, run, outcome, report)
	result.ResolvedRequest = w.resolvedRequest(run, givenYard, givenTrains)
	return result, err
}

// resolvedRequest leaves out what follows from the traffic: the rest of the yard, and the trains that were added.
func (w *wholeStation) resolvedRequest(run queue.Run, givenYard *pb.Yard, givenTrains int) *pb.SimulateStationRequest {
	req := proto.CloneOf(w.req)
	w.yard.fillIn(run, runFields{&req.Yard, &req.Days, &req.Replications, &req.WarmUpDays, &req.Seed})
	req.Yard = givenYard
	req.Outbound.Trains = req.GetOutbound().GetTrains()[:givenTrains]
	return wire.Resolved(req)
}

func (w *wholeStation) warn(n fault.Notice) { w.warnings = append(w.warnings, rpc.Warning(n)) }

// read builds all of the station but the times that follow from its flows.
func (w *wholeStation) read(ctx context.Context) error {
	if err := w.readTraffic(ctx); err != nil {
		return err
	}
	if err := w.readReceiving(ctx); err != nil {
		return err
	}
	if err := w.readWorkings(); err != nil {
		return err
	}
	if err := w.readOutbound(); err != nil {
		return fault.Within("outbound", err)
	}
	if len(w.carless) > 0 {
		w.warn(reason.BlocksWithoutCars.With(w.carless))
	}
	return nil
}

// readReceiving completes the request's yard from the traffic, and reads it as every other call does.
func (w *wholeStation) readReceiving(ctx context.Context) (err error) {
	given := wire.Message(&w.req.Yard)
	timetabled := len(w.req.GetInbound()) > 0
	if timetabled {
		switch {
		case given.GetArrivals() != nil:
			return fault.Invalid("yard.arrivals", "sets when trains arrive, and so does inbound; give only one of them")
		case given.GetCarsPerTrainSd() > 0:
			return fault.Invalid("yard.cars_per_train_sd", "sets the lengths of trains, and so does inbound; give only one of them")
		}
		given.Arrivals = &pb.Arrivals{MeanIntervalMin: w.Traffic.MeanIntervalMin(), Variation: new(0.0)}
	}
	given.CarsPerTrain = cmp.Or(given.GetCarsPerTrain(), w.Traffic.MeanCars())
	if err := rpc.Validate(given); err != nil {
		return fault.Within("yard", err)
	}
	if w.instantHump = len(given.GetRegimes()) == 0; w.instantHump {
		given.Regimes = []*pb.Regime{{}}
		w.warn(reason.HumpTakesNoTime.With())
	}
	if w.yard, err = w.yards.readYard(ctx, given); err != nil {
		return err
	}
	w.Yard = w.yard.Yard
	w.warnings = append(w.warnings, w.yard.warnings...)
	if w.designDayTrains > 0 {
		w.warnings = append(w.warnings, plausible.Traffic(float64(w.designDayTrains), w.Yard.Flow.TrainsPerDay())...)
	}
	return nil
}

func (w *wholeStation) readWorkings() (err error) {
	req := w.req
	req.Policy = w.yard.policyOrDefault(req.GetPolicy())
	req.HumpOrder = cmp.Or(req.GetHumpOrder(), pb.HumpOrder_HUMP_ORDER_FIRST_READY)
	if w.Working, err = w.readWorking(req.GetPolicy(), req.GetHumpOrder()); err != nil {
		return err
	}
	for i, a := range req.GetAlternatives() {
		if len(a.GetPolicy()) == 0 {
			a.Policy = req.GetPolicy()
		}
		a.HumpOrder = cmp.Or(a.GetHumpOrder(), req.GetHumpOrder())
		working, err := w.readWorking(a.GetPolicy(), a.GetHumpOrder())
		if err != nil {
			return fault.Within(fmt.Sprintf("alternatives[%d]", i), err)
		}
		w.alternatives = append(w.alternatives, working)
	}
	return nil
}

func (w *wholeStation) readWorking(names []string, order pb.HumpOrder) (dwell.Working, error) {
	policy, err := wire.Policy(w.req.GetYard().GetRegimes(), "policy", names)
	return dwell.Working{Policy: policy, UrgentFirst: order == pb.HumpOrder_HUMP_ORDER_MOST_URGENT}, err
}

func (w *wholeStation) workingMessage(policy []string, order pb.HumpOrder) *pb.HumpWorking {
	if w.instantHump {
		policy = nil
	}
	return &pb.HumpWorking{Policy: policy, HumpOrder: order}
}

func (w *wholeStation) compare(ctx context.Context, run queue.Run, base *dwell.Result, report rpc.Reporter) ([]*pb.WorkingOutcome, error) {
	var outcomes []*pb.WorkingOutcome
	for i, given := range w.req.GetAlternatives() {
		change, err := w.Compare(ctx, run, base, w.alternatives[i], report.Stage("Simulating an alternative"))
		if err != nil {
			return nil, err
		}
		outcome := &pb.WorkingOutcome{
			Working:  w.workingMessage(given.GetPolicy(), given.GetHumpOrder()),
			Overload: rpc.Refusal(change.Overload),
		}
		if change.Overload == nil {
			outcome.DwellChangeMin = wire.Estimate(change.DwellMin)
			outcome.HumpDwellChangeMin = wire.Estimate(change.HumpDwellMin)
			outcome.ConnectionsChangeShare = optionalEstimate(change.Connections)
		}
		outcomes = append(outcomes, outcome)
	}
	return outcomes, nil
}
