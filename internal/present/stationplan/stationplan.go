// Package stationplan holds the tasks that plan a station's work, and check such a plan.
package stationplan

import (
	"context"

	"google.golang.org/grpc"

	"github.com/hirka-rail/hirka/internal/present/task"
	"github.com/hirka-rail/hirka/internal/rpc"
	pb "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
)

// Tasks returns `hirka station plan` and `hirka station check`.
func Tasks() []task.Task {
	return []task.Task{
		task.New(task.Spec[*pb.PlanStationRequest, *pb.PlanStationResult]{
			Info: task.Info{
				Name:    "station plan",
				Summary: "Plan every task, track and shift of a timetable",
				Example: "hirka station plan timetable/station.yaml",
				TableFlags: []task.TableFlag{{
					Flag: "fixed", Usage: "keep the times of the tasks in the table `FILE`, and plan the rest round them",
					Label: "Tasks fixed by hand", Field: "fixed_tasks",
				}},
			},
			Call: func(ctx context.Context, conn grpc.ClientConnInterface, req *pb.PlanStationRequest, progress rpc.Reporter) (*pb.PlanStationResult, error) {
				return rpc.Await(ctx, pb.NewOptimizerServiceClient(conn).PlanStation, req, progress)
			},
			Present: presentPlan,
		}),
		task.New(task.Spec[*pb.CheckStationPlanRequest, *pb.CheckStationPlanResponse]{
			Info: task.Info{
				Name:    "station check",
				Summary: "Replay a station's plan, and list its conflicts by place, time and train",
				Example: "hirka station check timetable/station.yaml --tasks timetable/edited.csv",
				TableFlags: []task.TableFlag{{
					Flag: "tasks", Usage: "check the plan in `FILE`: the workbook of station plan, or a table like its sheet tasks",
					Label: "The plan's tasks", Field: "tasks",
				}},
			},
			Call: func(ctx context.Context, conn grpc.ClientConnInterface, req *pb.CheckStationPlanRequest, _ rpc.Reporter) (*pb.CheckStationPlanResponse, error) {
				return pb.NewOptimizerServiceClient(conn).CheckStationPlan(ctx, req)
			},
			Present: presentCheck,
		}),
	}
}
