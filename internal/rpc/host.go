// Package rpc is the one way to run and call a Hirka service: validation, error mapping, panic
// recovery, deadlines, admission, health, reflection, tracing, logs and graceful stop.
package rpc

import (
	"context"
	"errors"
	"log/slog"
	"math"
	"net"

	"go.opentelemetry.io/contrib/instrumentation/google.golang.org/grpc/otelgrpc"
	"go.opentelemetry.io/contrib/instrumentation/google.golang.org/grpc/otelgrpc/filters"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
	healthpb "google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/reflection"
	"google.golang.org/grpc/test/bufconn"

	"github.com/hirka-rail/hirka/internal/limits"
)

// Service is a gRPC service, ready to be hosted.
type Service struct {
	Desc *grpc.ServiceDesc
	// Impl implements Desc.HandlerType. Its handlers get validated requests and return plain errors.
	Impl any
	// Heavy lists the full names of the methods that can keep a core busy for long.
	Heavy []string
	// Ready, if set, returns what keeps the service from working now, such as a store that is out of
	// reach. Health checks call it, so it must be quick.
	Ready func(context.Context) error
}

// Host serves services to its own process over memory, and to others over the network.
//
// These are two gRPC servers on the same services. The network one drains first, so a study that is
// running at shutdown can still call the peers in its process.
type Host struct {
	limits    limits.Set
	log       *slog.Logger
	gates     map[string]*gate // by full method name
	services  []Service
	stopping  context.Context // ends when Stop begins
	beginStop context.CancelCauseFunc
	network   *grpc.Server
	memory    *grpc.Server
	local     *grpc.ClientConn
}

// NewHost starts serving services to this process. The caller must call [Host.Stop].
func NewHost(l limits.Set, log *slog.Logger, services ...Service) (*Host, error) {
	h := &Host{limits: l, log: log, gates: map[string]*gate{}, services: services}
	h.stopping, h.beginStop = context.WithCancelCause(context.Background())
	gateOf := map[string]*gate{}
	for _, s := range services {
		name := Owner(s.Desc.ServiceName)
		if gateOf[name] == nil {
			gateOf[name] = newGate(l)
		}
		for _, method := range s.Heavy {
			h.gates[method] = gateOf[name]
		}
	}
	h.network, h.memory = h.newServer(services), h.newServer(services)

	pipe := bufconn.Listen(1 << 20)
	dial := func(ctx context.Context, _ string) (net.Conn, error) { return pipe.DialContext(ctx) }
	local, err := grpc.NewClient("passthrough:///in-process",
		append(clientOptions(), grpc.WithContextDialer(dial), grpc.WithTransportCredentials(insecure.NewCredentials()))...)
	if err != nil {
		return nil, err
	}
	h.local = local
	go h.memory.Serve(pipe) //nolint:errcheck // a memory listener fails only by being stopped
	return h, nil
}

func (h *Host) newServer(services []Service) *grpc.Server {
	server := grpc.NewServer(
		grpc.StatsHandler(otelgrpc.NewServerHandler(otelgrpc.WithFilter(filters.Not(filters.HealthCheck())))),
		grpc.UnaryInterceptor(h.interceptUnary),
		grpc.StreamInterceptor(h.interceptStream),
		grpc.MaxRecvMsgSize(int(min(h.limits.MessageBytes.Max, math.MaxInt32))),
		grpc.WaitForHandlers(true),
	)
	for _, s := range services {
		server.RegisterService(s.Desc, s.Impl)
	}
	healthpb.RegisterHealthServer(server, healthServer{host: h})
	reflection.Register(server)
	return server
}

// Local returns a connection to the hosted services that does not leave the process.
func (h *Host) Local() grpc.ClientConnInterface { return h.local }

// Serve answers calls on listener until the host stops, and then returns nil.
func (h *Host) Serve(listener net.Listener) error {
	if err := h.network.Serve(listener); !errors.Is(err, grpc.ErrServerStopped) {
		return err
	}
	return nil
}

// Stop refuses new calls and lets running ones finish. Those still running when ctx ends are cancelled.
func (h *Host) Stop(ctx context.Context) {
	h.beginStop(errStopping)
	for _, server := range []*grpc.Server{h.network, h.memory} {
		keepDraining := context.AfterFunc(ctx, server.Stop)
		server.GracefulStop()
		keepDraining()
	}
	h.local.Close()
}
