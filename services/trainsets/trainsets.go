// Package trainsets serves design trains and the formation of multi-group trains.
package trainsets

import (
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/rpc"
	trainsetsv1 "github.com/hirka-rail/hirka/proto/hirka/trainsets/v1"
)

// New returns the gRPC services of hirka.trainsets.v1.
func New(l limits.Set) []rpc.Service {
	return []rpc.Service{
		{
			Desc: &trainsetsv1.TrainSetService_ServiceDesc,
			Impl: &trainSetServer{limits: l},
		},
		{
			Desc: &trainsetsv1.FormationService_ServiceDesc,
			Impl: &formationServer{limits: l},
		},
	}
}

func ints(values []int32) []int {
	if len(values) == 0 {
		return nil
	}
	out := make([]int, len(values))
	for i, v := range values {
		out[i] = int(v)
	}
	return out
}
