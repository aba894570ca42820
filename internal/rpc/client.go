package rpc

import (
	"context"
	"math"
	"strings"

	"go.opentelemetry.io/contrib/instrumentation/google.golang.org/grpc/otelgrpc"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/resolver"
	"google.golang.org/grpc/resolver/manual"
	"google.golang.org/grpc/status"
)

func clientOptions() []grpc.DialOption {
	return []grpc.DialOption{
		grpc.WithStatsHandler(otelgrpc.NewClientHandler()),
		grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(math.MaxInt32)),
	}
}

// Dial returns a connection that spreads calls over the replicas of a service. The target is
// HOST:PORT, where every address of the host is a replica, or several of those joined by commas.
func Dial(target string) (*grpc.ClientConn, error) {
	options := append(clientOptions(),
		grpc.WithTransportCredentials(insecure.NewCredentials()),
		grpc.WithDisableServiceConfig(),
		grpc.WithDefaultServiceConfig(`{"loadBalancingConfig": [{"round_robin": {}}]}`))
	if !strings.Contains(target, ",") {
		return grpc.NewClient(target, options...)
	}
	var state resolver.State
	for address := range strings.SplitSeq(target, ",") {
		state.Endpoints = append(state.Endpoints, resolver.Endpoint{Addresses: []resolver.Address{{Addr: address}}})
	}
	replicas := manual.NewBuilderWithScheme("replicas")
	replicas.InitialState(state)
	return grpc.NewClient("replicas:///hirka", append(options, grpc.WithResolvers(replicas))...)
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
