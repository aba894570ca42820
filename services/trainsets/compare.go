package trainsets

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"google.golang.org/grpc"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	trainsetsv1 "github.com/hirka-rail/hirka/proto/hirka/trainsets/v1"
	"github.com/hirka-rail/hirka/services/trainsets/internal/model/compare"
	"github.com/hirka-rail/hirka/services/trainsets/internal/model/shunt"
)

const (
	defaultFlowTrains = 1000
	defaultFlowCars   = 50
)

var comparedDevices = []shunt.Device{shunt.OneSided, shunt.TwoSided}

func (s *formationServer) CompareFormation(
	req *trainsetsv1.CompareFormationRequest,
	stream grpc.ServerStreamingServer[trainsetsv1.CompareFormationResponse],
) error {
	return rpc.Stream(req, stream, s.compareFormation)
}

func (s *formationServer) compareFormation(
	ctx context.Context,
	req *trainsetsv1.CompareFormationRequest,
	report rpc.Reporter,
) (*trainsetsv1.CompareFormationResult, error) {
	var yards []shunt.Yard
	for _, device := range comparedDevices {
		yard, err := s.yardOf(req, device, shunt.TwoSided.Parks())
		if err != nil {
			return nil, err
		}
		yards = append(yards, yard)
	}
	run := s.compareTrains
	if req.GetFlow() != nil {
		run = s.compareFlow
	}
	res, err := run(ctx, req, yards, report)
	if err != nil {
		return nil, err
	}
	res.Tracks = int32(yards[0].Tracks)
	res.Geometry = geometryMessage(yards[0].Geometry)
	res.CarLengthM = carLengthOf(req)
	res.Seed = chance.Seed(req.Seed)
	return res, nil
}

func (s *formationServer) compareTrains(
	ctx context.Context,
	req *trainsetsv1.CompareFormationRequest,
	yards []shunt.Yard,
	report rpc.Reporter,
) (*trainsetsv1.CompareFormationResult, error) {
	if err := s.limits.DesignCars.Check("trains", float64(countCars(req.GetTrains()))); err != nil {
		return nil, err
	}
	consists, err := s.consistsOf(ctx, req, len(req.GetTrains()))
	if err != nil {
		return nil, err
	}
	c, err := compare.Run(
		ctx,
		yards,
		len(consists),
		func(i int) shunt.Train { return consists[i].Train },
		report.Stage("Planning the trains"),
	)
	if err != nil {
		return nil, err
	}
	return &trainsetsv1.CompareFormationResult{
		Cases: []*trainsetsv1.FormationCase{caseMessage(c, len(consists))}, Warnings: consistWarnings(req, consists),
	}, nil
}

func (s *formationServer) compareFlow(
	ctx context.Context,
	req *trainsetsv1.CompareFormationRequest,
	yards []shunt.Yard,
	report rpc.Reporter,
) (*trainsetsv1.CompareFormationResult, error) {
	flow := req.GetFlow()
	groupCounts := slices.Sorted(slices.Values(ints(flow.GetGroupCounts())))
	if groupCounts == nil {
		groupCounts = []int{10, 15, 20, 25, 30, 35}
	}
	trains := int(wire.Default(&flow.Trains, defaultFlowTrains))
	carsFor := func(groups int) int {
		return cmp.Or(int(flow.GetCars()), groups*int(flow.GetCarsPerGroup()), defaultFlowCars)
	}
	most := slices.Max(groupCounts)
	err := cmp.Or(
		excludes(req, "flow", "groups", "destinations", "trains", "train_number", "order", "car_lengths_m"),
		s.limits.TrainCars.Check("flow", float64(carsFor(most))),
		s.limits.HumpedTrains.Check("flow.trains", float64(trains*len(groupCounts))),
	)
	if err != nil {
		return nil, err
	}
	if carsFor(most) < most {
		return nil, fault.Invalid("flow.cars", "a train of %d cars cannot have %d groups", carsFor(most), most)
	}
	res := &trainsetsv1.CompareFormationResult{}
	for _, groups := range groupCounts {
		cars := carsFor(groups)
		carM := slices.Repeat([]float64{carLengthOf(req)}, cars)
		c, err := compare.Run(ctx, yards, trains, func(i int) shunt.Train {
			random := chance.Stream(chance.Seed(req.Seed), "random trains", groups, i)
			return shunt.Train{
				Groups:  compare.RandomGroups(cars, groups, random),
				CarM:    carM,
				Leading: leadingEnds.Model(req.GetLeadingEnd()),
			}
		}, report.Stage(fmt.Sprintf("Planning trains of %d groups", groups)))
		if err != nil {
			return nil, err
		}
		res.Cases = append(res.Cases, caseMessage(c, trains))
	}
	res.CrossoverGroups = int32(
		compare.Crossover(groupCounts, wire.Each(res.GetCases(), (*trainsetsv1.FormationCase).GetTwoSidedGainShare)),
	)
	return res, nil
}

func caseMessage(c compare.Case, trains int) *trainsetsv1.FormationCase {
	m := &trainsetsv1.FormationCase{Trains: int32(trains), MeanGroups: c.MeanGroups, MeanCars: c.MeanCars}
	if gain, known := compare.Gain(c.Devices[0], c.Devices[1]); known {
		m.TwoSidedGainShare = &gain
	}
	for i, d := range c.Devices {
		device := &trainsetsv1.DeviceComparison{
			Device: devices.Proto(comparedDevices[i]), Methods: wire.Each(d.Methods, methodMessage),
			ComparedTrains: int32(d.Compared), ProvenTrains: int32(d.Proven),
		}
		if d.Compared > 0 {
			device.PaperMethod = methods.Proto(d.PaperBest)
			device.PaperDurationMin = wire.Estimate(d.PaperMinutes)
			device.OptimalSavingShare = wire.Estimate(d.Saving)
			device.LeastSavingShare = d.LeastSaving
		}
		m.Devices = append(m.Devices, device)
	}
	return m
}

func methodMessage(m compare.Method) *trainsetsv1.MethodComparison {
	out := &trainsetsv1.MethodComparison{
		Method: methods.Proto(m.Method), PlannedTrains: int32(m.Planned),
		MeanStages: m.MeanStages, MeanCarsHumped: m.MeanHumped, QuickestTrains: int32(m.Quickest),
	}
	if m.Planned > 0 {
		out.DurationMin = wire.Estimate(m.Minutes)
	}
	out.Refusal = rpc.Refusal(m.Refusal)
	return out
}
