// Package yardqueue serves the models of a receiving yard: its arrivals, its queue for the hump, and its station's capacity.
package yardqueue

import (
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/rpc"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// New returns the gRPC services of hirka.yardqueue.v1.
func New(l limits.Set) []rpc.Service {
	return []rpc.Service{{
		Desc: &pb.YardQueueService_ServiceDesc,
		Impl: &server{limits: l},
		Heavy: []string{
			pb.YardQueueService_FitArrivals_FullMethodName,
			pb.YardQueueService_SimulateYard_FullMethodName,
			pb.YardQueueService_ComparePolicies_FullMethodName,
			pb.YardQueueService_AssessCapacity_FullMethodName,
		},
	}}
}

type server struct {
	pb.UnimplementedYardQueueServiceServer
	limits limits.Set
}
