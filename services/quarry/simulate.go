package quarry

import (
	"context"
	"fmt"

	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/internal/model/parallel"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	pb "github.com/hirka-rail/hirka/proto/hirka/quarry/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/day"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/plan"
)

// oftenShare is the share of crew changes above which a front that is not cleared in time gets a warning.
const oftenShare = 0.05

func (s *server) simulate(
	ctx context.Context, p *plan.Plan, h plan.Haulage, given *pb.Simulation, report rpc.Reporter,
) (*pb.SimulatedFleet, []*typev1.Warning, error) {
	search := searchOf(given, report)
	railway, err := p.Railway(ctx, h, given.GetHandlingVariation(), int(given.GetMaintenanceBays()))
	if err != nil {
		return nil, nil, err
	}
	least, most := railway.Range(search)
	if err := s.limits.SimulatedTrains.Check(
		"simulation.days",
		float64(p.Trips)*float64(given.GetDays())*float64(most-least+1),
	); err != nil {
		return nil, nil, err
	}
	found, err := railway.LeastFleet(ctx, search)
	if err != nil {
		return nil, nil, err
	}
	return simulatedMessage(p, h, railway, found), searchWarnings(railway, found, search), nil
}

func searchOf(given *pb.Simulation, report rpc.Reporter) day.Search {
	wire.Default(&given.TargetShare, 0.95)
	wire.Default(&given.Days, 200)
	wire.Default(&given.HandlingVariation, 0.15)
	wire.Default(&given.Seed, chance.DefaultSeed)
	runs := (given.GetDays() + day.RunDays - 1) / day.RunDays
	given.Days = new(runs * day.RunDays)
	return day.Search{
		TargetShare: given.GetTargetShare(), Runs: int(runs), Seed: given.GetSeed(), Consists: int(given.GetConsists()),
		Stage: func(consists int) parallel.Progress {
			return report.Stage(fmt.Sprintf("Simulating a fleet of %d", consists))
		},
	}
}

func searchWarnings(r *day.Railway, found day.Result, search day.Search) (warnings []*typev1.Warning) {
	switch {
	case !found.MeetsTarget:
		warnings = append(warnings, rpc.Warning(reason.TargetMissed.With(100*search.TargetShare)))
	case found.MetShare.Low < search.TargetShare:
		warnings = append(warnings, rpc.Warning(reason.TargetUncertain.With(found.Consists, 100*found.MetShare.Low)))
	}
	var overstayed []string
	for _, u := range found.Uses {
		if u.OverstayedShare > oftenShare {
			overstayed = append(overstayed, r.Resources[u.Resource].Name)
		}
	}
	if len(overstayed) > 0 {
		warnings = append(warnings, rpc.Warning(reason.FrontNotCleared.With(100*oftenShare, overstayed)))
	}
	if found.Schedule.Cut {
		warnings = append(warnings, rpc.Warning(reason.ScheduleCut.With()))
	}
	return warnings
}

func simulatedMessage(p *plan.Plan, h plan.Haulage, r *day.Railway, found day.Result) *pb.SimulatedFleet {
	tonnes := func(t day.Trial) *typev1.Estimate { return wire.Estimate(t.TripsPerDay.Scale(p.PayloadT)) }
	parts, reserve := p.Explain(h, found.Trial)
	m := &pb.SimulatedFleet{
		Consists: int32(
			found.Consists,
		),
		MeetsTarget:     found.MeetsTarget,
		MetShare:        wire.Estimate(found.MetShare),
		TonnesPerDay:    tonnes(found.Trial),
		CycleMin:        found.MeanCycleMin(),
		ReserveConsists: reserve,
		Schedule:        scheduleMessage(r, found.Schedule, p.PayloadT),
		Fleets: wire.Each(found.Trials, func(t day.Trial) *pb.FleetTrial {
			return &pb.FleetTrial{Consists: int32(t.Consists), MetShare: wire.Estimate(t.MetShare), TonnesPerDay: tonnes(t)}
		}),
		Parts: wire.Each(parts, func(part plan.Part) *pb.CyclePart {
			return &pb.CyclePart{
				Activity:     activities.Proto(part.Activity),
				FormulaMin:   part.FormulaMin,
				SimulatedMin: part.SimulatedMin,
				Consists:     part.Consists,
			}
		}),
		Resources: wire.Each(found.Uses, func(u day.Use) *pb.ResourceUse {
			resource := r.Resources[u.Resource]
			return &pb.ResourceUse{
				Name: resource.Name, Kind: resourceKinds.Proto(resource.Kind), Capacity: int32(resource.Capacity),
				UseShare: u.Share, WaitingMinPerDay: u.WaitedMin, OverstayedShare: u.OverstayedShare,
			}
		}),
		Shortfalls: wire.Each(found.Shortfalls, func(s day.Shortfall) *pb.Shortfall {
			return &pb.Shortfall{Name: r.Resources[s.Resource].Name, MissedShare: s.Share}
		}),
	}
	if len(m.GetResources()) > 0 {
		m.Bottleneck = m.GetResources()[0]
	}
	return m
}

func scheduleMessage(r *day.Railway, s *day.Schedule, payloadT float64) *pb.Schedule {
	name := func(resource int) string {
		if resource == day.Open {
			return ""
		}
		return r.Resources[resource].Name
	}
	return &pb.Schedule{
		Met: s.Met, OnWheelsAtStartT: float64(s.OnWheelsAtStart) * payloadT, LoadedT: float64(s.Loaded) * payloadT,
		UnloadedT: float64(s.Unloaded) * payloadT, OnWheelsAtEndT: float64(s.OnWheelsAtEnd) * payloadT,
		Steps: wire.Each(s.Steps, func(step day.Step) *pb.Step {
			flow := r.Flows[step.Flow]
			return &pb.Step{
				Consist: int32(step.Consist + 1), Activity: activities.Proto(step.Activity), FromMin: step.FromMin, ToMin: step.ToMin,
				Resource: name(step.Resource), Loading: name(flow.Loading), Unloading: name(flow.Unloading),
			}
		}),
		Holds: wire.Each(s.Holds, func(h day.Hold) *pb.Hold {
			return &pb.Hold{
				Resource: name(h.Resource), Kind: resourceKinds.Proto(r.Resources[h.Resource].Kind), Channel: int32(h.Channel + 1),
				Consist: int32(h.Consist + 1), FromMin: h.FromMin, ToMin: h.ToMin,
			}
		}),
		Breaks: wire.Each(s.Breaks, func(b day.Span) *pb.ShiftBreak { return &pb.ShiftBreak{FromMin: b.FromMin, ToMin: b.ToMin} }),
	}
}
