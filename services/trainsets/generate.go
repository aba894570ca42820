package trainsets

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	trainsetsv1 "github.com/hirka-rail/hirka/proto/hirka/trainsets/v1"
	"github.com/hirka-rail/hirka/services/trainsets/internal/model/design"
)

const (
	defaultUnevenness = 1.15
	defaultMainShare  = 0.9
	defaultCutsSpread = 1
)

type trainSetServer struct {
	trainsetsv1.UnimplementedTrainSetServiceServer
	limits limits.Set
}

func (s *trainSetServer) GenerateTrainSet(
	ctx context.Context,
	req *trainsetsv1.GenerateTrainSetRequest,
) (*trainsetsv1.GenerateTrainSetResponse, error) {
	if err := s.checkGenerate(req); err != nil {
		return nil, err
	}
	generate := s.generateFromFlows
	if len(req.GetFlows()) == 0 {
		generate = s.generateFromChain
	}
	res, err := generate(ctx, req)
	if err != nil {
		return nil, err
	}
	wire.Default(&req.Seed, res.GetSeed())
	res.Resolved = wire.Resolved(req)
	return res, nil
}

func (s *trainSetServer) generateFromFlows(
	ctx context.Context,
	req *trainsetsv1.GenerateTrainSetRequest,
) (*trainsetsv1.GenerateTrainSetResponse, error) {
	names, err := flowNames(req.GetFlows())
	if err != nil {
		return nil, err
	}
	mixes, err := mixesOf(req.GetCarMix(), names)
	if err != nil {
		return nil, err
	}
	spec, err := s.designSpec(req)
	if err != nil {
		return nil, err
	}
	day, err := design.Build(ctx, spec)
	if err != nil {
		return nil, err
	}
	res := describeDay(spec, day, names)
	for i, flow := range req.GetFlows() {
		mixes[i] = cmp.Or(mixes[i], flowMix(flow))
	}
	res.Trains = equip(day.Trains, day.Faulty, names, mixes, spec.Seed)
	summarize(res, names)
	return res, nil
}

func (s *trainSetServer) defaultTrainCars() int32 { return int32(min(57, s.limits.TrainCars.Max)) }

// checkGenerate refuses fields that contradict each other, so that none is silently ignored.
func (s *trainSetServer) checkGenerate(req *trainsetsv1.GenerateTrainSetRequest) error {
	if len(req.GetFlows())+len(req.GetConsists())+len(req.GetTransitions()) == 0 {
		return fault.Invalid("flows", "give the car flows, or else consists or transitions")
	}
	stageFields := []protoreflect.Name{
		"unevenness", "main_share", "length_spread_cars", "effective_destinations", "mean_cut_cars", "mean_cuts",
		"least_cuts", "cuts_spread", "train_cuts", "last_stage",
	}
	err := cmp.Or(
		excludes(req, "flows", "consists", "transitions", "train_count"),
		excludes(req, "consists", append(stageFields, "transitions")...),
		excludes(req, "transitions", stageFields...),
		excludes(req, "train_lengths", "length_spread_cars", "train_count"),
		excludes(req, "train_cuts", "effective_destinations", "mean_cut_cars", "mean_cuts", "least_cuts", "cuts_spread"),
		s.limits.TrainCars.Check("max_cars_per_train", float64(req.GetMaxCarsPerTrain())),
	)
	for i, cars := range req.GetTrainLengths() {
		field := fmt.Sprintf("train_lengths[%d]", i)
		if req.MaxCarsPerTrain != nil && cars > req.GetMaxCarsPerTrain() {
			err = cmp.Or(err, fault.Invalid(field, "%d is over max_cars_per_train, %d", cars, req.GetMaxCarsPerTrain()))
		}
		if err = cmp.Or(err, s.limits.TrainCars.Check(field, float64(cars))); err != nil {
			break
		}
	}
	return err
}

// excludes refuses any of others if m has the field given.
func excludes(m proto.Message, given protoreflect.Name, others ...protoreflect.Name) error {
	has := func(name protoreflect.Name) bool {
		return m.ProtoReflect().Has(m.ProtoReflect().Descriptor().Fields().ByName(name))
	}
	if i := slices.IndexFunc(others, has); i >= 0 && has(given) {
		return fault.Invalid(string(others[i]), "cannot be given together with %s", given)
	}
	return nil
}

func flowNames(flows []*trainsetsv1.Flow) (*names, error) {
	n := &names{}
	for i, flow := range flows {
		if first := n.add(flow.GetDestination()); first != i {
			return nil, fault.Invalid(fmt.Sprintf("flows[%d].destination", i),
				"%q has a flow already; add the two up, and give its kinds of car in car_mix", flow.GetDestination())
		}
	}
	return n, nil
}

func (s *trainSetServer) designSpec(req *trainsetsv1.GenerateTrainSetRequest) (design.Spec, error) {
	spec := design.Spec{
		Unevenness:            wire.Default(&req.Unevenness, defaultUnevenness),
		MainShare:             wire.Default(&req.MainShare, defaultMainShare),
		MaxCars:               int(wire.Default(&req.MaxCarsPerTrain, s.defaultTrainCars())),
		RandomLengths:         req.LengthSpreadCars != nil,
		LengthSpread:          int(req.GetLengthSpreadCars()),
		LeastCuts:             int(req.GetLeastCuts()),
		CutsSpread:            defaultCutsSpread,
		LastStage:             stages.Model(req.GetLastStage()),
		Seed:                  chance.Seed(req.Seed),
		CarLimit:              s.limits.DesignCars,
		Lengths:               ints(req.GetTrainLengths()),
		EffectiveDestinations: req.GetEffectiveDestinations(),
		MeanCutCars:           req.GetMeanCutCars(),
		MeanCuts:              req.GetMeanCuts(),
		Cuts:                  ints(req.GetTrainCuts()),
	}
	if len(req.GetTrainCuts()) == 0 { // which exclude it
		spec.CutsSpread = int(wire.Default(&req.CutsSpread, defaultCutsSpread))
	}
	daily := req.GetFlows()[0].CarsPerDay != nil
	for i, flow := range req.GetFlows() {
		if daily != (flow.CarsPerDay != nil) {
			return spec, fault.Invalid(fmt.Sprintf("flows[%d].cars_per_day", i), "give it for every flow or for none")
		}
		if daily {
			spec.Cars = append(spec.Cars, int(flow.GetCarsPerDay()))
		}
		spec.Flows = append(spec.Flows, design.Flow{
			CarsPerMonth:     flow.GetCarsPerMonth(),
			FaultProbability: wire.Default(&flow.FaultProbability, cargoes.Model(flow.GetCargo()).Traits().FaultProbability),
		})
	}
	return spec, nil
}

// describeDay returns what the stages decided, and the settings of those that ran.
func describeDay(spec design.Spec, day design.Day, names *names) *trainsetsv1.GenerateTrainSetResponse {
	res := &trainsetsv1.GenerateTrainSetResponse{
		MeanCuts:              day.MeanCuts,
		EffectiveDestinations: day.EffectiveDestinations,
		LeastCuts:             int32(day.LeastCuts),
		Seed:                  spec.Seed,
		Warnings:              rpc.Warnings(day.Warnings),
	}
	if spec.Cars == nil {
		res.Unevenness, res.MainShare = spec.Unevenness, spec.MainShare
	}
	if spec.Lengths == nil {
		res.MaxCarsPerTrain = int32(spec.MaxCars)
	}
	if day.LeastCuts > 0 {
		res.CutsSpread = int32(spec.CutsSpread)
	}
	for i, cars := range day.Cars {
		res.DailyCars += int32(cars)
		res.Destinations = append(res.Destinations, &trainsetsv1.DestinationCars{
			Destination: names.list[i], Cars: int32(cars), Main: day.Main[i], FaultProbability: spec.Flows[i].FaultProbability,
		})
	}
	for i, cars := range day.Lengths {
		res.TrainSummaries = append(res.TrainSummaries, &trainsetsv1.TrainSummary{TrainNumber: trainNumber(i), Cars: int32(cars)})
	}
	for i, cuts := range day.TargetCuts {
		res.TrainSummaries[i].TargetCuts = int32(cuts)
	}
	return res
}

func trainNumber(index int) string { return strconv.Itoa(index + 1) }
