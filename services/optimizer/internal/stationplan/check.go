package stationplan

import (
	"context"
	"fmt"

	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	pb "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/replay"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/schedule"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/station"
)

// Check answers CheckStationPlan.
func (p Planner) Check(ctx context.Context, req *pb.CheckStationPlanRequest) (*pb.CheckStationPlanResponse, error) {
	if err := p.Limits.PlanTasks.Check("tasks", float64(len(req.GetTasks()))); err != nil {
		return nil, err
	}
	r, err := read(req, p.Limits)
	if err != nil {
		return nil, err
	}
	plan, err := r.readPlan(req.GetTasks())
	if err != nil {
		return nil, err
	}
	missed, err := schedule.Impossible(ctx, &r.Station)
	if err != nil {
		return nil, err
	}
	plan.Missed = wire.Each(missed, func(m schedule.Missed) int { return m.Connection })
	report, err := replay.Check(ctx, &r.Station, plan)
	if err != nil {
		return nil, err
	}
	req.TimeZone = r.Zone.String()
	return &pb.CheckStationPlanResponse{
		Valid:             len(report.Conflicts) == 0,
		Conflicts:         wire.Each(report.Conflicts, conflictMessage),
		MissedConnections: wire.Each(missed, r.missedMessage),
		Summary:           r.summary(plan, report),
		Stays:             wire.Each(report.Stays, r.stayMessage),
		Warnings:          r.allWarnings(missed),
		Resolved:          wire.Resolved(req),
	}, nil
}

func conflictMessage(c replay.Conflict) *pb.PlanConflict {
	return &pb.PlanConflict{Place: c.Place, Time: timestamppb.New(c.Time), TrainIds: c.Trains, Detail: rpc.Warning(c.Why)}
}

// readPlan gathers the shifts from the tasks that name them.
func (r *reading) readPlan(tasks []*pb.PlannedTask) (plan station.Plan, err error) {
	indexes := map[int32]int{}
	var firstTasks []int // by shift
	err = each("tasks", tasks, func(given *pb.PlannedTask) (err error) {
		task := station.Task{Start: given.GetStartTime().AsTime(), Shift: station.None, Track: int(given.GetTrack())}
		if task.TaskID, err = r.findTask(given.GetTrainId(), given.GetTask()); err != nil {
			return err
		}
		if err := checkYear("start_time", task.Start); err != nil {
			return err
		}
		if given.Shift != nil && len(r.Rosters) > 0 {
			if _, seen := indexes[given.GetShift()]; !seen {
				indexes[given.GetShift()] = len(plan.Shifts)
				plan.Shifts = append(plan.Shifts, station.Shift{Number: int(given.GetShift()), Roster: station.None})
				firstTasks = append(firstTasks, len(plan.Tasks))
			}
			task.Shift = indexes[given.GetShift()]
			err = r.describeShift(&plan.Shifts[task.Shift], given)
		}
		plan.Tasks = append(plan.Tasks, task)
		return err
	})
	if err != nil {
		return plan, err
	}
	for i, shift := range plan.Shifts {
		if shift.Roster == station.None || shift.Start.IsZero() {
			return plan, fault.Invalid(fmt.Sprintf("tasks[%d].shift", firstTasks[i]),
				"some task of shift %d must give its roster and its shift_start_time", shift.Number)
		}
	}
	return plan, nil
}

// describeShift adds what a task says of its shift, which must agree with what the others say.
func (r *reading) describeShift(shift *station.Shift, given *pb.PlannedTask) error {
	const differs = "differs from what an earlier task gives for shift %d; make them agree, or leave one blank"
	if given.GetRoster() != "" {
		roster, err := r.rosters.find("roster", given.GetRoster())
		if err != nil {
			return err
		}
		if shift.Roster != station.None && shift.Roster != roster {
			return fault.Invalid("roster", differs, shift.Number)
		}
		shift.Roster = roster
	}
	if start := wire.Time(given.GetShiftStartTime()); !start.IsZero() {
		if !shift.Start.IsZero() && !shift.Start.Equal(start) {
			return fault.Invalid("shift_start_time", differs, shift.Number)
		}
		shift.Start = start
	}
	return nil
}
