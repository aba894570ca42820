package app

import (
	"context"
	"io"
	"log/slog"
	"net"
	"sync"
	"testing"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/metadata"

	"github.com/hirka-rail/hirka/internal/access"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/telemetry"
	"github.com/hirka-rail/hirka/internal/testkit/accesstest"
	quarryv1 "github.com/hirka-rail/hirka/proto/hirka/quarry/v1"
)

// lightest asks for the round of one consist between two fronts, which is a few additions.
var lightest = &quarryv1.ChartPairRequest{Consists: 1, LoadingMin: 40, UnloadingMin: 30, LoadedRunMin: 20, EmptyRunMin: 15}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// serveEcho starts a gRPC server with nothing on it but a handler that returns its request.
func serveEcho(b *testing.B, listener net.Listener) {
	b.Helper()
	server := grpc.NewServer()
	server.RegisterService(&grpc.ServiceDesc{ServiceName: "Echo", Methods: []grpc.MethodDesc{{
		MethodName: "Echo",
		Handler: func(_ any, _ context.Context, decode func(any) error, _ grpc.UnaryServerInterceptor) (any, error) {
			request := &quarryv1.ChartPairRequest{}
			return request, decode(request)
		},
	}}}, nil)
	go server.Serve(listener) //nolint:errcheck // a failure shows in the calls
	b.Cleanup(server.Stop)
}

// serveGuarded starts the quarry service as `hirka serve --callers` does, and returns a token for it.
func serveGuarded(b *testing.B, listener net.Listener) string {
	b.Helper()
	log := telemetry.NewLogger(io.Discard, slog.LevelInfo)
	stopTelemetry := must(telemetry.Start(b.Context(), "bench", "", log))
	path, tokens := accesstest.Callers(b, accesstest.Caller("bench", access.EveryYard, access.Models))
	s := must(Start(Config{Services: []string{"quarry"}, Limits: limits.Default(), Log: log}))
	go s.ServeGuarded(listener, must(access.NewGuard(access.Config{CallersFile: path, CallsPerS: 1e9}, log))) //nolint:errcheck // as above
	b.Cleanup(func() {
		s.Stop(b.Context())
		_ = stopTelemetry(b.Context())
	})
	return tokens["bench"]
}

// BenchmarkLightestCallBesideEcho times a model call with its token, rate limit, validation, span, metrics
// and log line, in turns with a bare echo of the same request. One plain client calls both, over loopback.
func BenchmarkLightestCallBesideEcho(b *testing.B) {
	echoAt, modelAt := must(net.Listen("tcp", "127.0.0.1:0")), must(net.Listen("tcp", "127.0.0.1:0"))
	serveEcho(b, echoAt)
	signed := metadata.AppendToOutgoingContext(b.Context(), "authorization", "Bearer "+serveGuarded(b, modelAt))
	plain := grpc.WithTransportCredentials(insecure.NewCredentials())
	echoConn, modelConn := must(grpc.NewClient(echoAt.Addr().String(), plain)), must(grpc.NewClient(modelAt.Addr().String(), plain))
	defer echoConn.Close()
	defer modelConn.Close()
	echo := func() error {
		return echoConn.Invoke(b.Context(), "/Echo/Echo", lightest, &quarryv1.ChartPairRequest{})
	}
	model := func() error {
		_, err := quarryv1.NewQuarryServiceClient(modelConn).ChartPair(signed, lightest)
		return err
	}
	for _, c := range []struct {
		name    string
		callers int
	}{{"one-caller", 1}, {"16-callers", 16}} {
		b.Run(c.name, func(b *testing.B) {
			timeCalls(b, c.callers, model) // compiles the rules
			var echoTime, modelTime time.Duration
			for b.Loop() {
				echoTime += timeCalls(b, c.callers, echo)
				modelTime += timeCalls(b, c.callers, model)
			}
			b.ReportMetric(echoTime.Seconds()/modelTime.Seconds(), "of-echo-rate")
			b.ReportMetric(float64(b.N*callsInTurn)/modelTime.Seconds(), "calls/s")
		})
	}
}

const callsInTurn = 1600

func timeCalls(b *testing.B, callers int, call func() error) time.Duration {
	b.Helper()
	start := time.Now()
	var group sync.WaitGroup
	for range callers {
		group.Go(func() {
			for range callsInTurn / callers {
				if err := call(); err != nil {
					b.Error(err)
					return
				}
			}
		})
	}
	group.Wait()
	return time.Since(start)
}
