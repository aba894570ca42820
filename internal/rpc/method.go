package rpc

import (
	"context"
	"slices"
	"strings"

	"go.opentelemetry.io/otel"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/metric"
	"google.golang.org/grpc"
	"google.golang.org/grpc/metadata"

	"github.com/hirka-rail/hirka/internal/access"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/limits/admit"
	"github.com/hirka-rail/hirka/internal/rpc/api"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
)

// method is how the host treats the calls of one RPC.
type method struct {
	path  string
	api   api.Method // with no descriptor for gRPC's own health and reflection
	scope access.Scope
	// seconds bounds a call. It is nil for a watch, and where a peer does the work and bounds it.
	seconds *limits.Limit
	// watch is a stream that lasts as long as its caller wants, and so must be ended at shutdown.
	watch bool
	// clientStreams is true for a stream of requests.
	clientStreams bool
	usual, urgent *lane
}

// lane is what a kind of call competes for. Calls in different lanes never wait for each other.
// Each service has its own, so a study never holds the place that its own call to a peer needs.
type lane struct {
	gate   *admit.Gate // nil for calls that take next to no CPU
	memory *admit.Budget
}

type laneKey struct{ service, kind string }

// The kinds of lane for models and watches. Any other call goes in the lane of its scope.
const (
	heavyLane  = "heavy"
	quickLane  = "quick"
	urgentLane = "urgent"
	watchLane  = "watch"
)

const urgentKey = "hirka-urgent"

// Urgent marks the calls made with ctx as ones that live advice waits for. A server that trusts the
// caller as a peer runs them in a lane of their own, ahead of any queue of studies.
func Urgent(ctx context.Context) context.Context {
	return metadata.AppendToOutgoingContext(ctx, urgentKey, "1")
}

func (h *Host) lane(service, kind string) *lane {
	key := laneKey{service, kind}
	if h.lanes[key] == nil {
		l := &lane{memory: admit.NewBudget(h.limits.HeldBytes)}
		switch kind {
		case heavyLane:
			l.gate = admit.NewGate(h.limits.HeavyCalls, h.limits.HeavyQueue)
		case quickLane, urgentLane:
			l.gate = admit.NewGate(h.limits.QuickCalls, h.limits.QuickQueue)
		case watchLane: // a watch need never end, so none waits for a place
			l.gate = admit.NewGate(h.limits.Watches, limits.Limit{})
		}
		h.lanes[key] = l
	}
	return h.lanes[key]
}

func (h *Host) newMethod(s Service, stream grpc.StreamDesc) *method {
	m := &method{path: "/" + s.Desc.ServiceName + "/" + stream.StreamName, clientStreams: stream.ClientStreams}
	var known bool
	m.api, known = api.Find(m.path)
	switch {
	case known:
		m.scope = access.ScopeOf(m.api)
	case strings.HasPrefix(m.path, "/grpc.health."):
		m.scope = access.Public
	case strings.HasPrefix(m.path, "/grpc.reflection."):
		m.scope = access.SignedIn
	}
	kind := string(m.scope)
	switch {
	case known && m.api.Effort() == typev1.Effort_EFFORT_WATCH:
		kind = watchLane
		m.watch = true
	case s.Impl == nil: // it is forwarded, and the peer bounds it
	case !known && stream.ServerStreams: // gRPC's own streams have no bound
	case known && m.api.Effort() == typev1.Effort_EFFORT_HEAVY:
		kind = heavyLane
		m.seconds = &h.limits.HeavySeconds
	case m.scope == access.Models:
		kind = quickLane
		m.seconds = &h.limits.CallSeconds
	default:
		m.seconds = &h.limits.CallSeconds
	}
	m.usual = h.lane(Owner(m.path), kind)
	m.urgent = m.usual
	if kind == heavyLane || kind == quickLane {
		m.urgent = h.lane(Owner(m.path), urgentLane)
	}
	return m
}

// registrar puts services on a server, with every call going through [Host.serve].
type registrar struct {
	*grpc.Server
	host *Host
	// guard is nil where the server's callers are this process's own.
	guard *access.Guard
}

// RegisterService implements [grpc.ServiceRegistrar].
func (r registrar) RegisterService(desc *grpc.ServiceDesc, impl any) {
	r.add(Service{Desc: desc, Impl: impl})
}

// add registers unary methods as streams of one message, which are the same on the wire. That lets a
// call be refused before its request is read.
func (r registrar) add(s Service) {
	desc := *s.Desc
	desc.Methods, desc.Streams = nil, slices.Clone(desc.Streams)
	for _, unary := range s.Desc.Methods {
		desc.Streams = append(
			desc.Streams,
			grpc.StreamDesc{StreamName: unary.MethodName, Handler: func(impl any, stream grpc.ServerStream) error {
				response, err := unary.Handler(impl, stream.Context(), stream.RecvMsg, nil)
				if err != nil {
					return err
				}
				return stream.SendMsg(response)
			}},
		)
	}
	for i, original := range desc.Streams {
		m := r.host.newMethod(s, original)
		desc.Streams[i].Handler = func(impl any, stream grpc.ServerStream) error {
			return r.host.serve(m, stream, r.guard, func(c *call) error { return original.Handler(impl, c) })
		}
	}
	r.Server.RegisterService(&desc, s.Impl)
}

// observeLanes reports how full each gate is.
func (h *Host) observeLanes() (metric.Registration, error) {
	meter := otel.Meter("github.com/hirka-rail/hirka/internal/rpc")
	calls, err := meter.Int64ObservableGauge("hirka.admitted_calls", metric.WithDescription("Model calls that are running or queued, and open watches."))
	if err != nil {
		return nil, err
	}
	return meter.RegisterCallback(func(_ context.Context, o metric.Observer) error {
		for key, l := range h.lanes {
			if l.gate != nil {
				o.ObserveInt64(
					calls,
					l.gate.Inside(),
					metric.WithAttributes(attribute.String("service", key.service), attribute.String("lane", key.kind)),
				)
			}
		}
		return nil
	}, calls)
}
