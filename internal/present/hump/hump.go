// Package hump holds the tasks of the hump service, and the parts of their reports that a study shows too.
package hump

import (
	"context"

	"google.golang.org/grpc"

	"github.com/hirka-rail/hirka/internal/present/task"
	"github.com/hirka-rail/hirka/internal/rpc"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
)

var trainsFlag = []task.TableFlag{{Flag: "trains", Label: "Trains, a row for each car", Usage: "take the trains from a table with a row for each car", Field: "trains"}}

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
		task.New(task.Spec[*humpsimv1.PlanHumpingRequest, *humpsimv1.PlanHumpingResult]{
			Info: task.Info{
				Name: "hump plan", Summary: "Plan the cuts, braking and speeds of a real consist",
				Example: "hirka hump plan hump/plan.yaml --report programme.html", TableFlags: trainsFlag,
			},
			Call: func(ctx context.Context, conn grpc.ClientConnInterface, req *humpsimv1.PlanHumpingRequest, progress rpc.Reporter) (*humpsimv1.PlanHumpingResult, error) {
				return rpc.Await(ctx, humpsimv1.NewHumpServiceClient(conn).PlanHumping, req, progress)
			},
			Present: presentPlan,
		}),
		task.New(task.Spec[*humpsimv1.CheckHumpRequest, *humpsimv1.CheckHumpResponse]{
			Info: task.Info{
				Name: "hump check", Summary: "Check a hump's height, retarders, separation and profile",
				Example: "hirka hump check hump/check.yaml --report checks.html",
			},
			Call: func(ctx context.Context, conn grpc.ClientConnInterface, req *humpsimv1.CheckHumpRequest, _ rpc.Reporter) (*humpsimv1.CheckHumpResponse, error) {
				return humpsimv1.NewHumpServiceClient(conn).CheckHump(ctx, req)
			},
			Present: presentCheck,
		}),
		task.New(task.Spec[*humpsimv1.CompareCrestsRequest, *humpsimv1.CompareCrestsResult]{
			Info: task.Info{
				Name: "hump compare", Summary: "Compare a hump's crests over speeds and weathers",
				Example: "hirka hump compare hump/thesis.yaml", TableFlags: trainsFlag,
			},
			Call: func(ctx context.Context, conn grpc.ClientConnInterface, req *humpsimv1.CompareCrestsRequest, progress rpc.Reporter) (*humpsimv1.CompareCrestsResult, error) {
				return rpc.Await(ctx, humpsimv1.NewHumpServiceClient(conn).CompareCrests, req, progress)
			},
			Present: presentComparison,
		}),
		task.New(task.Spec[*humpsimv1.CalibrateHumpRequest, *humpsimv1.CalibrateHumpResult]{
			Info: task.Info{
				Name: "hump calibrate", Summary: "Fit the cars' resistances and the retarders' errors to speed-trap records",
				Example: "hirka hump calibrate hump/traps.csv", TableField: "records",
			},
			Call:    calibrate,
			Present: presentCalibration,
			Exports: []task.Export[*humpsimv1.CalibrateHumpResult]{
				{Flag: "yaml", Usage: "write the figures to `FILE`, as the part of a request that takes them", Write: writeCalibration},
			},
		}),
	}
}
