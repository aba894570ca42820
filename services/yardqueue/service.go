// Package yardqueue serves the models of a receiving yard: its arrivals, its queue for the hump, and its station's capacity.
package yardqueue

import (
	"google.golang.org/grpc"

	"github.com/hirka-rail/hirka/internal/bus"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/rpc"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/tms"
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

// NewTMS returns the service that reads the messages of traffic-management systems. peers reaches the
// live yards. With a nil bus, it only reads consists.
func NewTMS(l limits.Set, peers grpc.ClientConnInterface, b *bus.Bus) rpc.Service {
	return tms.New(l, peers, b)
}
