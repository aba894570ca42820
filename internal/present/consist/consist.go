// Package consist holds the task that reads a train's consist.
package consist

import (
	"context"

	"google.golang.org/grpc"

	"github.com/hirka-rail/hirka/internal/input/request"
	"github.com/hirka-rail/hirka/internal/input/tms"
	"github.com/hirka-rail/hirka/internal/present/task"
	"github.com/hirka-rail/hirka/internal/rpc"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// Tasks returns `consist read`.
func Tasks() []task.Task {
	return []task.Task{task.New(task.Spec[*pb.ReadConsistRequest, *pb.ReadConsistResponse]{
		Info: task.Info{
			Name:       "consist read",
			Summary:    "Read and check a consist: TAF TSI, ASOUP 02 or 904, or a table",
			Example:    "hirka consist read consist/composition.xml --destinations consist/destinations.csv",
			TableField: "train",
			TableFlags: []task.TableFlag{{Flag: "destinations", Label: "Destinations by car number", Field: "destinations", Usage: "read destinations by car number from the table `FILE`"}},
			Format: &request.Format{
				Field: "text", Flag: "message", Usage: "read the message from `FILE`, where the argument is a request with its conventions",
				Recognize: tms.Recognize, Decode: tms.Decode,
			},
		},
		Call: func(ctx context.Context, conn grpc.ClientConnInterface, req *pb.ReadConsistRequest, _ rpc.Reporter) (*pb.ReadConsistResponse, error) {
			return pb.NewTmsServiceClient(conn).ReadConsist(ctx, req)
		},
		Present: present,
		Exports: []task.Export[*pb.ReadConsistResponse]{{Flag: "csv", Usage: "write the cars to `FILE`, as a table that the other commands read", Write: writeCars}},
	})}
}
