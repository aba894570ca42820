package humpsim

import (
	"cmp"
	"context"
	"slices"

	"google.golang.org/grpc"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/humping"
)

// maxPlannedTrains bounds the result, which has a line for each train.
const maxPlannedTrains = 10_000

func (s *server) PlanHumping(req *humpsimv1.PlanHumpingRequest, stream grpc.ServerStreamingServer[humpsimv1.PlanHumpingResponse]) error {
	return rpc.Stream(req, stream, s.planHumping)
}

func (s *server) planHumping(ctx context.Context, req *humpsimv1.PlanHumpingRequest, report rpc.Reporter) (*humpsimv1.PlanHumpingResult, error) {
	j, err := s.newJob(ctx, req, req.Seed)
	if err != nil {
		return nil, err
	}
	if j.Trains.Count > maxPlannedTrains {
		return nil, fault.Invalid("random_trains.count", "at most %d trains can be planned at once", maxPlannedTrains)
	}
	if err := s.checkWork(j, humping.Trials); err != nil {
		return nil, err
	}
	j.setWeather(req.GetWeather())
	goal, err := j.goal(req)
	if err != nil {
		return nil, err
	}
	plans, err := j.Plan(ctx, goal, report.Stage("Planning trains"))
	if err != nil {
		return nil, err
	}
	first := plans.Trains[0]
	result := &humpsimv1.PlanHumpingResult{
		Trains: wire.Each(plans.Trains, trainPlan), Constant: planFigures(plans.Constant), Variable: planFigures(plans.Variable),
		BreakupSavingShare: wire.Estimate(plans.BreakupSaving), HumpTimeSavingShare: wire.Estimate(plans.HumpSaving),
		Trace: trace(first.Variable.Programme, plans.Trace), MinSpeedMS: goal.MinMS, MaxSpeedMS: goal.MaxMS,
		SignalSpeedsMS: goal.SignalMS, Resolved: resolved(req, j.used),
		Assumptions: j.used, Warnings: rpc.Warnings(slices.Concat(j.notices, plans.Notices)),
	}
	if result.Profile, err = profile(ctx, j.Yard, goal.Crest, j.Air, first.ConstantMS); err != nil {
		return nil, err
	}
	return result, nil
}

func (j *job) goal(req *humpsimv1.PlanHumpingRequest) (humping.Goal, error) {
	req.Crest = cmp.Or(req.GetCrest(), j.Yard.Crests[0].Name)
	crest, err := findCrest(j.Yard, "crest", req.GetCrest())
	if err != nil {
		return humping.Goal{}, err
	}
	highest := crest.Allowed(wire.Default(&req.MaxSpeedMS, 3))
	wire.Default(&req.MinSpeedMS, min(0.8, highest))
	if req.GetMinSpeedMS() > highest {
		return humping.Goal{}, fault.Invalid("min_speed_m_s", "must be no more than %g m/s, the highest speed allowed by max_speed_m_s and by crest %q", highest, crest.Name)
	}
	goal := humping.Goal{Crest: crest, MinMS: req.GetMinSpeedMS(), MaxMS: highest, Safety: j.safety(req.GetSafety())}
	if len(req.GetSignalSpeedsMS()) == 0 {
		return goal, nil
	}
	outside := func(speed float64) bool { return speed < goal.MinMS || speed > goal.MaxMS }
	goal.SignalMS = slices.DeleteFunc(slices.Sorted(slices.Values(req.GetSignalSpeedsMS())), outside)
	if len(goal.SignalMS) == 0 {
		return humping.Goal{}, fault.Invalid("signal_speeds_m_s", "none lies within the %g to %g m/s that may be set", goal.MinMS,
			goal.MaxMS)
	}
	goal.MinMS = slices.Min(goal.SignalMS)
	goal.MaxMS = slices.Max(goal.SignalMS)
	return goal, nil
}

func trainPlan(p humping.TrainPlan) *humpsimv1.TrainPlan {
	m := &humpsimv1.TrainPlan{
		TrainNumber: p.Number, Safe: p.Safe, ConstantSpeedMS: p.ConstantMS,
		Constant: planFigures(p.Constant.Figures), Variable: planFigures(p.Variable.Figures),
	}
	if p.Constant.Programme != nil {
		m.ConstantProgramme, m.VariableProgramme = programme(p.Constant.Programme), programme(p.Variable.Programme)
	}
	return m
}

func planFigures(f humping.Figures) *humpsimv1.PlanFigures {
	return &humpsimv1.PlanFigures{
		HumpTimeMin: f.HumpMin, BreakupTimeMin: f.BreakupMin, SeparationRisk: f.SeparationRisk(),
		FuelKg: f.FuelKg, HardCouplings: f.HardCouplings, GapsM: f.GapsM,
	}
}
