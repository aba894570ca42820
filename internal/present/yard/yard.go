// Package yard holds the tasks of the receiving yard, and the parts of their reports that a study shows too.
package yard

import (
	"context"

	"google.golang.org/grpc"

	"github.com/hirka-rail/hirka/internal/present/task"
	"github.com/hirka-rail/hirka/internal/rpc"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// ArrivalsFlag is --arrivals, for a request that has its yard in the field "yard".
var ArrivalsFlag = task.TableFlag{Flag: "arrivals", Label: "Arrival log", Field: "yard.arrivals.log", Usage: "take the arrivals from the log in the table `FILE`"}

// Tasks returns the tasks of `hirka yard`.
func Tasks() []task.Task {
	return []task.Task{
		task.New(task.Spec[*pb.FitArrivalsRequest, *pb.FitArrivalsResponse]{
			Info: task.Info{
				Name:       "yard fit",
				Summary:    "Fit a law and a daily profile to a log of arrivals",
				Example:    "hirka yard fit yard/arrivals.csv",
				TableField: "log",
			},
			Call: func(ctx context.Context, conn grpc.ClientConnInterface, req *pb.FitArrivalsRequest, _ rpc.Reporter) (*pb.FitArrivalsResponse, error) {
				return pb.NewYardQueueServiceClient(conn).FitArrivals(ctx, req)
			},
			Present: presentFit,
		}),
		task.New(task.Spec[*pb.SimulateYardRequest, *pb.SimulateYardResult]{
			Info: task.Info{
				Name:       "yard simulate",
				Summary:    "Simulate the receiving yard under a policy: dwell, queues and cost",
				Example:    "hirka yard simulate yard/simulate.yaml",
				TableFlags: []task.TableFlag{ArrivalsFlag, WorkedFlag},
			},
			Call: func(ctx context.Context, conn grpc.ClientConnInterface, req *pb.SimulateYardRequest, progress rpc.Reporter) (*pb.SimulateYardResult, error) {
				return rpc.Await(ctx, pb.NewYardQueueServiceClient(conn).SimulateYard, req, progress)
			},
			Present: presentSimulation,
		}),
		task.New(task.Spec[*pb.AssessCapacityRequest, *pb.AssessCapacityResult]{
			Info: task.Info{
				Name:       "yard capacity",
				Summary:    "Find the trains a day that a station can pass, and what limits it",
				Example:    "hirka yard capacity yard/capacity.yaml",
				TableFlags: []task.TableFlag{ArrivalsFlag},
			},
			Call: func(ctx context.Context, conn grpc.ClientConnInterface, req *pb.AssessCapacityRequest, progress rpc.Reporter) (*pb.AssessCapacityResult, error) {
				return rpc.Await(ctx, pb.NewYardQueueServiceClient(conn).AssessCapacity, req, progress)
			},
			Present: presentCapacity,
		}),
	}
}
