// Package hump holds the tasks of the hump service, and the parts of their reports that a study shows too.
package hump

import (
	"context"

	"google.golang.org/grpc"

	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/task"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
)

var trainsFlag = []task.TableFlag{{Flag: "trains", Usage: "take the trains from a table with a row for each car", Field: "trains"}}

// Tasks returns the hump's commands.
func Tasks() []task.Task {
	return []task.Task{
		task.New(task.Spec[*humpsimv1.SimulateHumpRequest, *humpsimv1.SimulateHumpResult]{
			Info: task.Info{
				Name: "hump simulate", Summary: "Hump trains under each regime, and rate the regimes by time, risk and cost",
				Example: "hirka hump simulate hump/simulate.yaml --report hump.html", TableFlags: trainsFlag,
			},
			Call: func(ctx context.Context, conn grpc.ClientConnInterface, req *humpsimv1.SimulateHumpRequest, progress rpc.Reporter) (*humpsimv1.SimulateHumpResult, error) {
				return rpc.Await(ctx, humpsimv1.NewHumpServiceClient(conn).SimulateHump, req, progress)
			},
			Present: presentSimulation,
		}),
	}
}
