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
	yards, err := s.comparedYards(req)
	if err != nil {
		return nil, err
	}
	run := s.compareTrains
	if req.GetFlow() != nil {
		run = s.compareFlow
	}
	res, err := run(ctx, req, yards, report)
	if err != nil {
		return nil, err
	}
	res.Tracks = int32(yards.OneSided.Tracks)
	res.Geometry = geometryMessage(yards.OneSided.Geometry)
	res.TwoSidedGeometry = geometryMessage(yards.TwoSided.Geometry)
	res.CarLengthM = carLengthOf(req)
	res.Seed = wire.Default(&req.Seed, chance.DefaultSeed)
	req.Tracks = new(res.GetTracks())
	req.Geometry = res.GetGeometry()
	req.TwoSidedGeometry = res.GetTwoSidedGeometry()
	req.CarLengthM = new(res.GetCarLengthM())
	res.Resolved = wire.Resolved(req)
	return res, nil
}

func (s *formationServer) comparedYards(req *trainsetsv1.CompareFormationRequest) (yards compare.Yards, err error) {
	parks := shunt.TwoSided.Parks()
	yards.LightRunsM = slices.Sorted(slices.Values(req.GetLightRunsM()))
	yards.OneSided, err = s.yardOf(req, shunt.OneSided, parks, geometryOf(req.GetGeometry()))
	if err != nil {
		return yards, err
	}
	yards.TwoSided, err = s.yardOf(req, shunt.TwoSided, parks, geometryOf(req.GetGeometry(), req.GetTwoSidedGeometry()))
	return yards, err
}

// timesPlanned returns how often a comparison counts each train against the limits.
func timesPlanned(yards compare.Yards) int { return 1 + len(yards.LightRunsM) }

func (s *formationServer) compareTrains(
	ctx context.Context,
	req *trainsetsv1.CompareFormationRequest,
	yards compare.Yards,
	report rpc.Reporter,
) (*trainsetsv1.CompareFormationResult, error) {
	if err := s.limits.DesignCars.Check("trains", float64(countCars(req.GetTrains())*timesPlanned(yards))); err != nil {
		return nil, err
	}
	if err := cmp.Or(excludes(req, "groups", "train_number"), excludes(req, "destinations", "train_number")); err != nil {
		return nil, err
	}
	consists, err := s.consistsOf(ctx, req, len(req.GetTrains()), nil)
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
		Cases:    []*trainsetsv1.FormationCase{caseMessage(c, len(consists), yards)},
		Warnings: consistWarnings(req, consists, nil),
	}, nil
}

func (s *formationServer) compareFlow(
	ctx context.Context,
	req *trainsetsv1.CompareFormationRequest,
	yards compare.Yards,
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
		s.limits.HumpedTrains.Check("flow.trains", float64(trains*len(groupCounts)*timesPlanned(yards))),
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
		res.Cases = append(res.Cases, caseMessage(c, trains, yards))
	}
	res.CrossoverGroups = int32(
		compare.Crossover(groupCounts, wire.Each(res.GetCases(), (*trainsetsv1.FormationCase).GetTwoSidedGainShare)),
	)
	return res, nil
}

func caseMessage(c compare.Case, trains int, yards compare.Yards) *trainsetsv1.FormationCase {
	m := &trainsetsv1.FormationCase{
		Trains: int32(trains), MeanGroups: c.MeanGroups, MeanCars: c.MeanCars,
		Devices: []*trainsetsv1.DeviceComparison{
			deviceMessage(shunt.OneSided, c.OneSided),
			deviceMessage(shunt.TwoSided, c.TwoSided),
		},
		ByPaper:   contestMessage(c.ByPaper, yards.LightRunsM),
		ByOptimal: contestMessage(c.ByOptimal, yards.LightRunsM),
	}
	if gain, known := compare.Gain(c.OneSided, c.TwoSided); known {
		m.TwoSidedGainShare = &gain
	}
	return m
}

func deviceMessage(device shunt.Device, d compare.Device) *trainsetsv1.DeviceComparison {
	m := &trainsetsv1.DeviceComparison{
		Device: devices.Proto(device), Methods: wire.Each(d.Methods, methodMessage),
		ComparedTrains: int32(d.Compared), ProvenTrains: int32(d.Proven), ProvenAmongAllTrains: int32(d.ProvenAmongAll),
	}
	if d.Compared > 0 {
		m.PaperMethod = methods.Proto(d.PaperBest)
		m.PaperDurationMin = wire.Estimate(d.PaperMinutes)
		m.OptimalSavingShare = wire.Estimate(d.Saving)
		m.LeastSavingShare = d.LeastSaving
	}
	return m
}

func contestMessage(c compare.Contest, lightRunsM []float64) *trainsetsv1.DeviceContest {
	if c.Trains == 0 {
		return nil
	}
	m := &trainsetsv1.DeviceContest{
		Trains: int32(c.Trains), TwoSidedSavingMin: wire.Estimate(c.Saving), TwoSidedGainShare: c.Gain,
		OneSided: workMessage(c.OneSided), TwoSided: workMessage(c.TwoSided),
		Pushes: c.Pushes, LightRunM: c.LightRunM, BreakEvenLightRunM: c.BreakEvenM,
	}
	for i, gain := range c.Gains {
		m.LightRunGains = append(m.LightRunGains, &trainsetsv1.LightRunGain{LightRunM: lightRunsM[i], TwoSidedGainShare: gain})
	}
	return m
}

func workMessage(w compare.Work) *trainsetsv1.ShuntingTime {
	return &trainsetsv1.ShuntingTime{
		TotalMin: w.Total(), HumpingMin: w.Humping, HaulingMin: w.Hauling,
		LightRunningMin: w.LightRunning, StandingMin: w.Standing,
	}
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
