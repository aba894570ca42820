package rpc

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"time"

	"go.opentelemetry.io/contrib/instrumentation/google.golang.org/grpc/otelgrpc"
	"go.opentelemetry.io/contrib/instrumentation/google.golang.org/grpc/otelgrpc/filters"
	"google.golang.org/grpc"
	"google.golang.org/grpc/backoff"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/keepalive"
	"google.golang.org/grpc/resolver"
	"google.golang.org/grpc/resolver/manual"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/types/descriptorpb"

	"github.com/hirka-rail/hirka/internal/access"
	"github.com/hirka-rail/hirka/internal/rpc/api"
)

// pingAfter is the silence after which a client checks that a server is still there.
const pingAfter = 10 * time.Second

func clientOptions() []grpc.DialOption {
	return []grpc.DialOption{
		grpc.WithTransportCredentials(insecure.NewCredentials()),
		grpc.WithPerRPCCredentials(originSender{}),
		grpc.WithStatsHandler(otelgrpc.NewClientHandler(otelgrpc.WithFilter(filters.Not(filters.HealthCheck())))),
		grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(math.MaxInt32)),
	}
}

// Dial returns a connection that spreads calls over the replicas of a service, and tries another
// replica where that is safe. The target is HOST:PORT, where every address of the host is a replica,
// or several of those joined by commas. The options may add TLS and a token.
func Dial(target string, options ...grpc.DialOption) (*grpc.ClientConn, error) {
	return dial(target, lookUpInDNS, options...)
}

func dial(target string, lookUp lookUp, options ...grpc.DialOption) (*grpc.ClientConn, error) {
	reconnect := backoff.DefaultConfig
	reconnect.BaseDelay, reconnect.MaxDelay = 100*time.Millisecond, 2*time.Second // in place of two minutes
	options = slices.Concat(clientOptions(), []grpc.DialOption{
		grpc.WithResolvers(dnsBuilder{lookUp}),
		grpc.WithDisableServiceConfig(),
		grpc.WithDefaultServiceConfig(serviceConfig()),
		grpc.WithDefaultCallOptions(grpc.MaxRetryRPCBufferSize(math.MaxInt32)),
		grpc.WithConnectParams(grpc.ConnectParams{Backoff: reconnect, MinConnectTimeout: 5 * time.Second}),
		grpc.WithKeepaliveParams(keepalive.ClientParameters{Time: pingAfter, Timeout: pingAfter}),
	}, options)
	if !strings.Contains(target, ",") {
		return grpc.NewClient(target, options...)
	}
	var state resolver.State
	for address := range strings.SplitSeq(target, ",") {
		state.Endpoints = append(state.Endpoints, resolver.Endpoint{Addresses: []resolver.Address{{Addr: address, ServerName: address}}})
	}
	replicas := manual.NewBuilderWithScheme("replicas")
	replicas.InitialState(state)
	return grpc.NewClient("replicas:///hirka", append(options, grpc.WithResolvers(replicas))...)
}

// serviceConfig retries UNAVAILABLE for the methods that are harmless to repeat. gRPC does so only
// while a call has had no answer.
var serviceConfig = sync.OnceValue(func() string {
	var names []string
	for _, m := range api.Methods() {
		if isRepeatable(m) {
			names = append(names, fmt.Sprintf(`{"service": %q, "method": %q}`, m.Parent().FullName(), m.Name()))
		}
	}
	return fmt.Sprintf(`{"loadBalancingConfig": [{"round_robin": {}}], "methodConfig": [{"name": [%s], "retryPolicy": {
		"maxAttempts": 3, "initialBackoff": "0.05s", "maxBackoff": "0.2s", "backoffMultiplier": 3, "retryableStatusCodes": ["UNAVAILABLE"]}}]}`,
		strings.Join(names, ","))
})

// isRepeatable is true of models and reads, and of any other method that declares an idempotency_level.
func isRepeatable(m api.Method) bool {
	options, _ := m.Options().(*descriptorpb.MethodOptions)
	scope := access.ScopeOf(m)
	return scope == access.Models || scope == access.Read || options.GetIdempotencyLevel() != descriptorpb.MethodOptions_IDEMPOTENCY_UNKNOWN
}

// Owner returns the name of the Hirka service that a gRPC service or full method belongs to:
// "humpsim" for "/hirka.humpsim.v1.HumpService/SimulateHump".
func Owner(fullName string) string {
	name, _, _ := strings.Cut(strings.TrimPrefix(strings.TrimPrefix(fullName, "/"), "hirka."), ".")
	return name
}

// Router is a connection to the whole suite. It sends each call to the connection of its [Owner].
type Router map[string]grpc.ClientConnInterface

// Invoke implements [grpc.ClientConnInterface].
func (r Router) Invoke(ctx context.Context, method string, args, reply any, opts ...grpc.CallOption) error {
	conn, err := r.route(method)
	if err != nil {
		return err
	}
	return conn.Invoke(ctx, method, args, reply, opts...)
}

// NewStream implements [grpc.ClientConnInterface].
func (r Router) NewStream(ctx context.Context, desc *grpc.StreamDesc, method string, opts ...grpc.CallOption) (grpc.ClientStream, error) {
	conn, err := r.route(method)
	if err != nil {
		return nil, err
	}
	return conn.NewStream(ctx, desc, method, opts...)
}

func (r Router) route(method string) (grpc.ClientConnInterface, error) {
	name := Owner(method)
	if conn, ok := r[name]; ok {
		return conn, nil
	}
	return nil, status.Errorf(codes.Unavailable, "the server knows no %s service: start it with --peer %s=HOST:PORT", name, name)
}
