// Package optimizer is the gRPC service that finds humping policies, runs whole studies and chooses
// the regime for one train.
package optimizer

import (
	"google.golang.org/grpc"

	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/rpc"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
	trainsetsv1 "github.com/hirka-rail/hirka/proto/hirka/trainsets/v1"
	yardqueuev1 "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// New returns the service. peers reaches trainsets, humpsim and yardqueue.
func New(l limits.Set, peers grpc.ClientConnInterface) rpc.Service {
	return rpc.Service{
		Desc: &optimizerv1.OptimizerService_ServiceDesc,
		Impl: &server{
			limits:    l,
			trainsets: trainsetsv1.NewTrainSetServiceClient(peers),
			humpsim:   humpsimv1.NewHumpServiceClient(peers),
			yardqueue: yardqueuev1.NewYardQueueServiceClient(peers),
		},
		Heavy: []string{
			optimizerv1.OptimizerService_RunStudy_FullMethodName,
			optimizerv1.OptimizerService_OptimizePolicy_FullMethodName,
		},
	}
}

type server struct {
	optimizerv1.UnimplementedOptimizerServiceServer
	limits    limits.Set
	trainsets trainsetsv1.TrainSetServiceClient
	humpsim   humpsimv1.HumpServiceClient
	yardqueue yardqueuev1.YardQueueServiceClient
}
