// Package trainsets holds the tasks that build design trains.
package trainsets

import (
	"context"

	"google.golang.org/grpc"

	"github.com/hirka-rail/hirka/internal/present/task"
	"github.com/hirka-rail/hirka/internal/rpc"
	trainsetsv1 "github.com/hirka-rail/hirka/proto/hirka/trainsets/v1"
)

// Tasks returns `trainsets generate` and `trainsets fit`.
func Tasks() []task.Task {
	return []task.Task{
		task.New(task.Spec[*trainsetsv1.GenerateTrainSetRequest, *trainsetsv1.GenerateTrainSetResponse]{
			Info: task.Info{
				Name:       "trainsets generate",
				Summary:    "Build a design day's trains from monthly car flows or recorded consists",
				Example:    "hirka trainsets generate trainsets/generate.yaml",
				TableField: "flows",
				TableFlags: []task.TableFlag{
					{Flag: "flows", Label: "Monthly car flows", Field: "flows", Usage: "read the monthly car flows from the table `FILE`"},
					{
						Flag:  "consists",
						Label: "Recorded consists",
						Field: "consists",
						Usage: "read the recorded consists from the table `FILE`",
					},
					{Flag: "transitions", Label: "Fitted chain", Field: "transitions", Usage: "read a fitted chain from the table `FILE`"},
				},
			},
			Call: func(ctx context.Context, conn grpc.ClientConnInterface, req *trainsetsv1.GenerateTrainSetRequest, _ rpc.Reporter) (*trainsetsv1.GenerateTrainSetResponse, error) {
				return trainsetsv1.NewTrainSetServiceClient(conn).GenerateTrainSet(ctx, req)
			},
			Present: presentTrains,
			Exports: []task.Export[*trainsetsv1.GenerateTrainSetResponse]{
				{Flag: "csv", Usage: "write the trains to `FILE`, a row for each car", Write: writeCars},
			},
		}),
		task.New(task.Spec[*trainsetsv1.FitChainRequest, *trainsetsv1.FitChainResponse]{
			Info: task.Info{
				Name:       "trainsets fit",
				Summary:    "Fit the Markov chain of destinations to recorded consists",
				Example:    "hirka trainsets fit trainsets/consists.csv",
				TableField: "consists",
			},
			Call: func(ctx context.Context, conn grpc.ClientConnInterface, req *trainsetsv1.FitChainRequest, _ rpc.Reporter) (*trainsetsv1.FitChainResponse, error) {
				return trainsetsv1.NewTrainSetServiceClient(conn).FitChain(ctx, req)
			},
			Present: presentChain,
			Exports: []task.Export[*trainsetsv1.FitChainResponse]{
				{Flag: "csv", Usage: "write the chain to `FILE`, as a table of transitions", Write: writeTransitions},
			},
		}),
	}
}
