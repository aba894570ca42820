// Package humpsim is the service that simulates pushing and rolling on a hump, plans the humping of
// real consists, and checks a hump's design.
package humpsim

import (
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/rpc"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
)

// New returns the hump service.
func New(l limits.Set) rpc.Service {
	return rpc.Service{
		Desc: &humpsimv1.HumpService_ServiceDesc,
		Impl: &server{limits: l},
	}
}

type server struct {
	humpsimv1.UnimplementedHumpServiceServer
	limits limits.Set
}

const kmhPerMS = 3.6
