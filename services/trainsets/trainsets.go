// Package trainsets serves design trains and the formation of multi-group trains.
package trainsets

import (
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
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

func int32s(values []int) []int32 { return wire.Each(values, func(v int) int32 { return int32(v) }) }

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

// or returns an optional field's value, or its default.
func or[T any](field *T, fallback T) T {
	if field == nil {
		return fallback
	}
	return *field
}
