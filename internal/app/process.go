// Package app assembles Hirka's services into a process: all of them, or some with the rest as peers.
package app

import (
	"context"
	"log/slog"
	"maps"
	"slices"
	"sync"

	"google.golang.org/grpc"

	"github.com/hirka-rail/hirka/internal/bus"
	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/rpc"
)

// Config says what a process runs, and where it finds the rest.
type Config struct {
	// Services names those to run here. Empty means every one that is not a peer.
	Services []string
	// Peers gives the target of each service that runs elsewhere, in the form that [rpc.Dial] takes.
	Peers map[string]string
	// Dial is how this process proves itself to peers.
	Dial   []grpc.DialOption
	Limits limits.Set
	Log    *slog.Logger
	// Bus is the process's NATS, which the caller closes after the process has stopped. Without one, live calls are refused.
	Bus *bus.Bus
}

// Process is a running set of services.
type Process struct {
	*rpc.Host
	// Conn reaches every service, here or at a peer.
	Conn rpc.Router
	// Bus is that of the [Config], and may be nil.
	Bus   *bus.Bus
	peers []*grpc.ClientConn

	stopWork context.CancelFunc
	work     sync.WaitGroup
}

// Names lists the services, in alphabetical order.
func Names() []string { return slices.Sorted(maps.Keys(builders)) }

// Gateway names the service that has no RPCs of its own. Its process answers for all the others.
const Gateway = "gateway"

// Start runs the services for callers in this process. The caller must call [Process.Stop].
func Start(c Config) (*Process, error) {
	names, err := c.localNames()
	if err != nil {
		return nil, err
	}
	s := &Process{Conn: rpc.Router{}, Bus: c.Bus}
	for name, target := range c.Peers {
		conn, err := rpc.Dial(target, c.Dial...)
		if err != nil {
			s.closePeers()
			return nil, fault.Invalid("", "peer %s=%s: %v", name, target, err)
		}
		s.Conn[name] = conn
		s.peers = append(s.peers, conn)
	}
	var services []rpc.Service
	for _, name := range names {
		services = append(services, builders[name](c.Limits, s.Conn)...)
		if build := liveBuilders[name]; build != nil {
			services = append(services, build(c.Limits, s.Conn, c.Bus, c.Log)...)
		}
	}
	if slices.Contains(names, Gateway) {
		services = append(services, rpc.Forward(s.Conn, names)...)
	}
	if s.Host, err = rpc.NewHost(c.Limits, c.Log, services...); err != nil {
		s.closePeers()
		return nil, err
	}
	for _, name := range names {
		s.Conn[name] = s.Local()
	}
	ctx, stop := context.WithCancel(context.Background())
	s.stopWork = stop
	for _, service := range services {
		if service.Run != nil {
			s.work.Go(func() { service.Run(ctx) })
		}
	}
	return s, nil
}

func (c Config) localNames() ([]string, error) {
	for _, name := range slices.Concat(c.Services, slices.Sorted(maps.Keys(c.Peers))) {
		if builders[name] == nil {
			return nil, fault.Invalid("", "no service is named %q; %s", name, fault.Suggest(name, Names()))
		}
	}
	var names []string
	for _, name := range Names() {
		_, isPeer := c.Peers[name]
		asked := slices.Contains(c.Services, name)
		if asked && isPeer {
			return nil, fault.Invalid("", "%s cannot both run here and be a peer", name)
		}
		if asked || len(c.Services) == 0 && !isPeer {
			names = append(names, name)
		}
	}
	return names, nil
}

// StopWork ends what the services do unasked, and the watches of live yards, which would never end by
// themselves. What is left in NATS goes to another replica, or waits for the next start.
func (s *Process) StopWork() {
	s.stopWork()
	s.work.Wait()
}

// Stop lets running calls finish until ctx ends, and then closes the connections to peers.
func (s *Process) Stop(ctx context.Context) {
	s.StopWork()
	s.Host.Stop(ctx)
	s.closePeers()
}

func (s *Process) closePeers() {
	for _, conn := range s.peers {
		conn.Close()
	}
}
