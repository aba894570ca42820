// Package tms is the service that reads the messages of traffic-management systems, and reports
// them to live yards as events.
package tms

import (
	"context"

	"google.golang.org/grpc"

	"github.com/hirka-rail/hirka/internal/bus"
	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/live"
	"github.com/hirka-rail/hirka/internal/rpc"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// New returns the service. peers reaches the live yards. With a nil bus, it only reads consists.
func New(l limits.Set, peers grpc.ClientConnInterface, b *bus.Bus) rpc.Service {
	s := &server{limits: l, yards: pb.NewLiveYardServiceClient(peers), bus: b}
	service := rpc.Service{Desc: &pb.TmsService_ServiceDesc, Impl: s}
	if b != nil {
		service.Run = func(ctx context.Context) { b.Answer(ctx, live.Messages, "hirka-tms", s.answer) }
	}
	return service
}

type server struct {
	pb.UnimplementedTmsServiceServer
	limits limits.Set
	yards  pb.LiveYardServiceClient
	bus    *bus.Bus
}

// inText places an error of the reader in the request's field.
func inText(err error) error { return fault.Within("text", err) }
