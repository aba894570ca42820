// Package quarry holds the tasks of a quarry railway.
package quarry

import (
	"context"

	"google.golang.org/grpc"

	"github.com/hirka-rail/hirka/internal/present/task"
	"github.com/hirka-rail/hirka/internal/rpc"
	pb "github.com/hirka-rail/hirka/proto/hirka/quarry/v1"
)

// Tasks returns the tasks of `hirka quarry`.
func Tasks() []task.Task {
	return []task.Task{
		task.New(task.Spec[*pb.PlanQuarryRequest, *pb.PlanQuarryResult]{
			Info: task.Info{
				Name:    "quarry plan",
				Summary: "Go from annual tonnes to the assignment, the fleet and a simulated day that checks them",
				Example: "hirka quarry plan quarry/plan.yaml",
			},
			Call: func(ctx context.Context, conn grpc.ClientConnInterface, req *pb.PlanQuarryRequest, progress rpc.Reporter) (*pb.PlanQuarryResult, error) {
				return rpc.Await(ctx, pb.NewQuarryServiceClient(conn).PlanQuarry, req, progress)
			},
			Present: presentPlan,
		}),
		task.New(task.Spec[*pb.AssignTripsRequest, *pb.AssignTripsResponse]{
			Info: task.Info{
				Name:    "quarry assign",
				Summary: "Assign whole trips from loading to unloading fronts in the least time",
				Example: "hirka quarry assign quarry/assign.yaml",
			},
			Call: func(ctx context.Context, conn grpc.ClientConnInterface, req *pb.AssignTripsRequest, _ rpc.Reporter) (*pb.AssignTripsResponse, error) {
				return pb.NewQuarryServiceClient(conn).AssignTrips(ctx, req)
			},
			Present: presentAssignment,
		}),
		task.New(task.Spec[*pb.EstimateWaitRequest, *pb.EstimateWaitResponse]{
			Info: task.Info{
				Name:    "quarry wait",
				Summary: "Find the exact mean wait at a shared front",
				Example: "hirka quarry wait quarry/wait.yaml",
			},
			Call: func(ctx context.Context, conn grpc.ClientConnInterface, req *pb.EstimateWaitRequest, _ rpc.Reporter) (*pb.EstimateWaitResponse, error) {
				return pb.NewQuarryServiceClient(conn).EstimateWait(ctx, req)
			},
			Present: presentWait,
		}),
	}
}
