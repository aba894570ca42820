// Package rpc is the one way to run and call a Hirka service: access, validation, error mapping, panic
// recovery, deadlines, admission, health, reflection, tracing, logs and graceful stop.
package rpc

import (
	"context"
	"errors"
	"log/slog"
	"math"
	"net"
	"runtime"
	"sync"
	"time"

	"go.opentelemetry.io/contrib/instrumentation/google.golang.org/grpc/otelgrpc"
	"go.opentelemetry.io/contrib/instrumentation/google.golang.org/grpc/otelgrpc/filters"
	"go.opentelemetry.io/otel/metric"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/encoding"
	"google.golang.org/grpc/encoding/proto"
	healthpb "google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/keepalive"
	"google.golang.org/grpc/reflection"
	"google.golang.org/grpc/test/bufconn"

	"github.com/hirka-rail/hirka/internal/access"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/limits/admit"
)

// Service is a gRPC service, ready to be hosted.
type Service struct {
	Desc *grpc.ServiceDesc
	// Impl implements Desc.HandlerType. Its handlers get validated requests and return plain errors.
	Impl any
	// Ready, if set, returns what keeps the service from working now, such as a store that is out of
	// reach. Health checks call it, so it must be quick.
	Ready func(context.Context) error
	// Run, if set, is the work that the service does unasked, such as following a stream. Whoever hosts the
	// service runs it once the peers can be called, and ends its context before stopping the host.
	Run func(context.Context)
}

// Host serves services to its own process over memory, and to others over the network.
//
// These are two gRPC servers on the same services. The network one drains first, so a study that is
// running at shutdown can still call the peers in its process.
type Host struct {
	limits   limits.Set
	log      *slog.Logger
	services []Service
	lanes    map[laneKey]*lane // all made before any call
	uploads  admit.Gates[uploader]
	observed metric.Registration

	stopping  context.Context // ends when Stop begins
	beginStop context.CancelCauseFunc

	memory *grpc.Server
	local  *grpc.ClientConn

	mu      sync.Mutex
	network []*grpc.Server
}

// NewHost starts serving services to this process. The caller must call [Host.Stop].
func NewHost(l limits.Set, log *slog.Logger, services ...Service) (*Host, error) {
	h := &Host{limits: l, log: log, services: services, lanes: map[laneKey]*lane{}}
	h.uploads.Running, h.uploads.Queued = l.Uploads, l.QuickQueue
	h.stopping, h.beginStop = context.WithCancelCause(context.Background())
	h.memory = h.newServer(nil)

	pipe := bufconn.Listen(1 << 20)
	dial := func(ctx context.Context, _ string) (net.Conn, error) { return pipe.DialContext(ctx) }
	var err error
	if h.local, err = grpc.NewClient("passthrough:///in-process", append(clientOptions(), grpc.WithContextDialer(dial))...); err != nil {
		return nil, err
	}
	if h.observed, err = h.observeLanes(); err != nil {
		return nil, errors.Join(err, h.local.Close())
	}
	go h.memory.Serve(pipe) //nolint:errcheck // a memory listener fails only by being stopped
	return h, nil
}

// newServer returns a server for callers that guard admits or, if it is nil, for this process.
func (h *Host) newServer(guard *access.Guard, options ...grpc.ServerOption) *grpc.Server {
	server := registrar{host: h, guard: guard, Server: grpc.NewServer(append(options,
		grpc.StatsHandler(otelgrpc.NewServerHandler(otelgrpc.WithFilter(filters.Not(filters.HealthCheck())))),
		grpc.ForceServerCodecV2(rawCodec{encoding.GetCodecV2(proto.Name)}),
		grpc.InTapHandle(makeInterruptible),
		// gRPC's own refusal cannot name the limit, so a request that is only a little over is let in to hear ours.
		grpc.MaxRecvMsgSize(int(min(h.limits.MessageBytes.Max, math.MaxInt32/2)*5/4)),
		// A call that is not yet being read holds no more than its window.
		grpc.StaticStreamWindowSize(admit.Small), grpc.StaticConnWindowSize(16<<20),
		grpc.MaxHeaderListSize(64<<10),
		grpc.WaitForHandlers(true),
	)...)}
	for _, s := range h.services {
		server.add(s)
	}
	healthpb.RegisterHealthServer(server, healthServer{host: h})
	reflection.Register(server)
	return server.Server
}

// Local returns a connection to the hosted services that does not leave the process, and is not checked.
func (h *Host) Local() grpc.ClientConnInterface { return h.local }

// Serve answers anyone's calls on listener until the host stops, and then returns nil.
func (h *Host) Serve(listener net.Listener) error { return h.ServeGuarded(listener, &access.Guard{}) }

// ServeGuarded is [Host.Serve] for the callers that guard admits, over its TLS.
func (h *Host) ServeGuarded(listener net.Listener, guard *access.Guard) error {
	options := []grpc.ServerOption{
		grpc.ConnectionTimeout(10 * time.Second),
		// The age makes clients look up a DNS name again, and so find new replicas. Running calls go on.
		grpc.KeepaliveParams(keepalive.ServerParameters{Time: time.Minute, Timeout: 20 * time.Second, MaxConnectionAge: 5 * time.Minute}),
		grpc.KeepaliveEnforcementPolicy(keepalive.EnforcementPolicy{MinTime: pingAfter / 2, PermitWithoutStream: true}),
		// A worker keeps its grown stack, which a new goroutine for each call would have to grow again.
		grpc.NumStreamWorkers(uint32(8 * runtime.GOMAXPROCS(0))),
	}
	if config := guard.TLS(); config != nil {
		options = append(options, grpc.Creds(credentials.NewTLS(config)))
	}
	h.mu.Lock()
	if h.stopping.Err() != nil {
		h.mu.Unlock()
		return listener.Close()
	}
	server := h.newServer(guard, options...)
	h.network = append(h.network, server)
	h.mu.Unlock()
	if err := server.Serve(listener); !errors.Is(err, grpc.ErrServerStopped) {
		return err
	}
	return nil
}

// Stop refuses new calls, ends watches and lets other calls finish. Those still running when ctx ends are cancelled.
func (h *Host) Stop(ctx context.Context) {
	h.mu.Lock()
	h.beginStop(ErrStopping)
	h.mu.Unlock()
	for _, server := range append(h.network, h.memory) {
		keepDraining := context.AfterFunc(ctx, server.Stop)
		server.GracefulStop()
		keepDraining()
	}
	h.local.Close()
	_ = h.observed.Unregister() // fails only for a meter that has been shut down
}
