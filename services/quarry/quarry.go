// Package quarry serves the models of a quarry railway: fronts, trips, waits, the assignment, the
// fleet, and the simulated day that checks them.
package quarry

import (
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/rpc"
	pb "github.com/hirka-rail/hirka/proto/hirka/quarry/v1"
)

// New returns the gRPC service of hirka.quarry.v1.
func New(l limits.Set) rpc.Service {
	return rpc.Service{
		Desc: &pb.QuarryService_ServiceDesc,
		Impl: &server{limits: l},
	}
}

type server struct {
	pb.UnimplementedQuarryServiceServer
	limits limits.Set
}
