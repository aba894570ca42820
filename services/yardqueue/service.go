// Package yardqueue serves the models of a receiving yard: its arrivals, its queue for the hump, and its
// station's capacity and dwell.
package yardqueue

import (
	"context"
	"log/slog"

	"google.golang.org/grpc"

	"github.com/hirka-rail/hirka/internal/bus"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/rpc"
	trainsetsv1 "github.com/hirka-rail/hirka/proto/hirka/trainsets/v1"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/live"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/tms"
)

// New returns the gRPC services of hirka.yardqueue.v1.
func New(l limits.Set) []rpc.Service {
	return []rpc.Service{{
		Desc: &pb.YardQueueService_ServiceDesc,
		Impl: &server{limits: l},
	}}
}

type server struct {
	pb.UnimplementedYardQueueServiceServer
	limits limits.Set
}

// NewDwell returns the service that follows cars through a whole station. peers reaches trainsets.
func NewDwell(l limits.Set, peers grpc.ClientConnInterface) rpc.Service {
	return rpc.Service{Desc: &pb.DwellService_ServiceDesc, Impl: &dwellServer{
		yards:     &server{limits: l},
		limits:    l,
		trainsets: trainsetsv1.NewTrainSetServiceClient(peers),
		formation: trainsetsv1.NewFormationServiceClient(peers),
	}}
}

// NewTMS returns the service that reads the messages of traffic-management systems. peers reaches the
// live yards. With a nil bus, it only reads consists.
func NewTMS(l limits.Set, peers grpc.ClientConnInterface, b *bus.Bus) rpc.Service {
	return tms.New(l, peers, b)
}

// NewLive returns the service that keeps live yards. With a nil bus, its calls say that there is no NATS.
func NewLive(l limits.Set, b *bus.Bus, log *slog.Logger) rpc.Service {
	models := &server{limits: l}
	checkYard := func(ctx context.Context, given *pb.Yard) error {
		_, err := models.newYard(ctx, given)
		return err
	}
	return live.New(l, checkYard, b, log)
}
