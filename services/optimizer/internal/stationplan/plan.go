// Package stationplan answers the calls that plan a station's work and check such a plan. It converts between the
// messages and the models, and has every plan replayed before it is returned.
package stationplan

import (
	"cmp"
	"context"
	"fmt"

	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/internal/model/parallel"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/enum"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	pb "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/replay"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/schedule"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/station"
)

// Planner plans and checks within some limits.
type Planner struct {
	Limits limits.Set
}

var objectives = enum.NewTable(map[pb.PlanObjective]schedule.Objective{
	pb.PlanObjective_PLAN_OBJECTIVE_BOWL_TRACKS: schedule.BowlTracks,
	pb.PlanObjective_PLAN_OBJECTIVE_SHIFTS:      schedule.Shifts,
	pb.PlanObjective_PLAN_OBJECTIVE_DWELL:       schedule.Dwell,
})

var stages = map[schedule.Stage]string{
	schedule.FindingPlan:     "Finding a first plan",
	schedule.SavingTracks:    "Saving bowl tracks",
	schedule.SavingShifts:    "Saving shifts",
	schedule.ShorteningDwell: "Shortening the dwell",
}

// Plan answers PlanStation.
func (p Planner) Plan(ctx context.Context, req *pb.PlanStationRequest, progress rpc.Reporter) (*pb.PlanStationResult, error) {
	r, err := read(req, p.Limits)
	if err != nil {
		return nil, err
	}
	req.TimeZone = r.Zone.String()
	req.Objective = cmp.Or(req.GetObjective(), pb.PlanObjective_PLAN_OBJECTIVE_BOWL_TRACKS)
	options := schedule.Options{
		Objective: objectives.Model(req.GetObjective()),
		Effort:    int(wire.Default(&req.Effort, schedule.DefaultEffort)),
		Seed:      wire.Default(&req.Seed, chance.DefaultSeed),
		Trade:     req.GetShowTrade(),
		Progress:  func(stage schedule.Stage) parallel.Progress { return progress.Stage(stages[stage]) },
	}
	if len(r.Rosters) == 0 && (options.Trade || options.Objective == schedule.Shifts) {
		r.warnings = append(r.warnings, reason.NoRosters.With())
		options.Trade = false
		if options.Objective == schedule.Shifts {
			options.Objective = schedule.BowlTracks
		}
	}
	found, err := schedule.Plan(ctx, &r.Station, options)
	if err != nil {
		return nil, err
	}
	report, err := replay.Check(ctx, &r.Station, found.Plan)
	if err != nil {
		return nil, err
	}
	if len(report.Conflicts) > 0 {
		c := report.Conflicts[0]
		return nil, fmt.Errorf("the search made a plan that breaks a rule, in %q at %v: %s", c.Place, c.Time, c.Why)
	}
	result := &pb.PlanStationResult{
		MissedConnections: wire.Each(found.Missed, r.missedMessage),
		Objective:         objectives.Proto(options.Objective),
		Bound:             found.Bound,
		Optimal:           found.Optimal,
		Summary:           r.summary(found.Plan, report),
		Stays:             wire.Each(report.Stays, r.stayMessage),
		Trade:             wire.Each(found.Trade, tradeMessage),
		Effort:            int32(options.Effort),
		Seed:              options.Seed,
		Warnings:          r.allWarnings(found.Missed),
		Resolved:          wire.Resolved(req),
	}
	result.Value = valueOf(options.Objective, result.GetSummary())
	result.Tasks, result.Shifts = r.workMessages(found.Plan, report)
	return result, nil
}

func valueOf(objective schedule.Objective, s *pb.PlanSummary) float64 {
	switch objective {
	case schedule.Shifts:
		return float64(s.GetShifts())
	case schedule.Dwell:
		return s.GetMeanDwellMin()
	}
	return float64(s.GetBowlTracks())
}

func tradeMessage(p schedule.TradePoint) *pb.TradePoint {
	return &pb.TradePoint{BowlTracks: int32(p.BowlTracks), Shifts: int32(p.Shifts), ShiftsBound: int32(p.LeastShifts)}
}

func (r *reading) workMessages(plan station.Plan, report replay.Report) (tasks []*pb.PlannedTask, shifts []*pb.WorkedShift) {
	for i, shift := range plan.Shifts {
		shifts = append(shifts, &pb.WorkedShift{
			Roster:    r.Rosters[shift.Roster].Name,
			StartTime: timestamppb.New(shift.Start),
			EndTime:   timestamppb.New(report.ShiftEnds[i]),
		})
	}
	for _, t := range plan.Tasks {
		step := r.Step(t.TaskID)
		task := &pb.PlannedTask{TrainId: r.Train(t.TaskID).ID, Task: step.Name, StartTime: timestamppb.New(t.Start)}
		if t.Track > 0 {
			task.Track = new(int32(t.Track))
		}
		if t.Shift != station.None {
			shift := shifts[t.Shift]
			shift.WorkMin += int32(step.DurationMin)
			task.Shift = new(int32(t.Shift))
			task.Roster = shift.GetRoster()
			task.ShiftStartTime = shift.GetStartTime()
		}
		tasks = append(tasks, task)
	}
	return tasks, shifts
}
