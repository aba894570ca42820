package app

import (
	"log/slog"

	"google.golang.org/grpc"

	"github.com/hirka-rail/hirka/internal/bus"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/services/humpsim"
	"github.com/hirka-rail/hirka/services/optimizer"
	"github.com/hirka-rail/hirka/services/quarry"
	"github.com/hirka-rail/hirka/services/trainsets"
	"github.com/hirka-rail/hirka/services/yardqueue"
)

// builder makes the gRPC services of one Hirka service. peers reaches the others.
type builder func(l limits.Set, peers grpc.ClientConnInterface) []rpc.Service

var builders = map[string]builder{
	Gateway:   func(limits.Set, grpc.ClientConnInterface) []rpc.Service { return nil },
	"humpsim": func(l limits.Set, _ grpc.ClientConnInterface) []rpc.Service { return []rpc.Service{humpsim.New(l)} },
	"optimizer": func(l limits.Set, peers grpc.ClientConnInterface) []rpc.Service {
		return []rpc.Service{optimizer.New(l, peers)}
	},
	"quarry":    func(l limits.Set, _ grpc.ClientConnInterface) []rpc.Service { return []rpc.Service{quarry.New(l)} },
	"trainsets": func(l limits.Set, _ grpc.ClientConnInterface) []rpc.Service { return trainsets.New(l) },
	"yardqueue": func(l limits.Set, peers grpc.ClientConnInterface) []rpc.Service {
		return append(yardqueue.New(l), yardqueue.NewDwell(l, peers))
	},
}

// liveBuilders make the gRPC services that keep their state in NATS. b is nil in a process that has none.
var liveBuilders = map[string]func(l limits.Set, peers grpc.ClientConnInterface, b *bus.Bus, log *slog.Logger) []rpc.Service{
	"optimizer": func(l limits.Set, peers grpc.ClientConnInterface, b *bus.Bus, log *slog.Logger) []rpc.Service {
		return []rpc.Service{optimizer.NewAdvisor(l, peers, b, log), optimizer.NewJobs(l, peers, b), optimizer.NewCallJobs(l, peers, b)}
	},
	"yardqueue": func(l limits.Set, peers grpc.ClientConnInterface, b *bus.Bus, log *slog.Logger) []rpc.Service {
		return []rpc.Service{yardqueue.NewLive(l, b, log), yardqueue.NewTMS(l, peers, b)}
	},
}
