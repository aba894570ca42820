package rpc

import (
	"bytes"
	"context"
	"errors"
	"io"
	"log/slog"
	"math"
	"net"
	"slices"
	"strings"
	"sync"
	"testing"

	"go.uber.org/goleak"
	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	healthpb "google.golang.org/grpc/health/grpc_health_v1"
	reflectionpb "google.golang.org/grpc/reflection/grpc_reflection_v1"
	"google.golang.org/grpc/status"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/model/parallel"
	"github.com/hirka-rail/hirka/internal/model/reason"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	yardqueuev1 "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// scripted is a service whose light call and heavy call both do what a test says.
type scripted struct {
	yardqueuev1.UnimplementedYardQueueServiceServer
	yardqueuev1.UnimplementedTmsServiceServer
	do func(context.Context, Reporter) error
}

func (s scripted) ReadConsist(ctx context.Context, _ *yardqueuev1.ReadConsistRequest) (*yardqueuev1.ReadConsistResponse, error) {
	return &yardqueuev1.ReadConsistResponse{}, s.do(ctx, nil)
}

func (s scripted) FitArrivals(ctx context.Context, _ *yardqueuev1.FitArrivalsRequest) (*yardqueuev1.FitArrivalsResponse, error) {
	return &yardqueuev1.FitArrivalsResponse{}, s.do(ctx, nil)
}

func (s scripted) SimulateYard(req *yardqueuev1.SimulateYardRequest, stream grpc.ServerStreamingServer[yardqueuev1.SimulateYardResponse]) error {
	return Stream(req, stream, func(ctx context.Context, _ *yardqueuev1.SimulateYardRequest, report Reporter) (*yardqueuev1.SimulateYardResult, error) {
		return &yardqueuev1.SimulateYardResult{Days: 7}, s.do(ctx, report)
	})
}

type fixture struct {
	yardqueuev1.YardQueueServiceClient
	host *Host
	conn *grpc.ClientConn
	log  *bytes.Buffer // to be read after the host has stopped
}

func start(t *testing.T, l limits.Set, do func(context.Context, Reporter) error) fixture {
	t.Helper()
	f := fixture{log: &bytes.Buffer{}}
	var err error
	f.host, err = NewHost(l, slog.New(slog.NewJSONHandler(f.log, nil)),
		Service{Desc: &yardqueuev1.YardQueueService_ServiceDesc, Impl: scripted{do: do}},
		Service{Desc: &yardqueuev1.TmsService_ServiceDesc, Impl: scripted{do: do}})
	if err != nil {
		t.Fatal(err)
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	go f.host.Serve(listener) //nolint:errcheck // a failure shows in the calls
	if f.conn, err = Dial(listener.Addr().String()); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		f.conn.Close()
		f.host.Stop(t.Context())
	})
	f.YardQueueServiceClient = yardqueuev1.NewYardQueueServiceClient(f.conn)
	return f
}

func heavyRequest() *yardqueuev1.SimulateYardRequest {
	return &yardqueuev1.SimulateYardRequest{Yard: &yardqueuev1.Yard{Arrivals: &yardqueuev1.Arrivals{}}}
}

func (f fixture) heavy(ctx context.Context) error {
	_, err := Await(ctx, f.SimulateYard, heavyRequest(), nil)
	return err
}

func (f fixture) light(ctx context.Context) error {
	_, err := yardqueuev1.NewTmsServiceClient(f.conn).ReadConsist(ctx, &yardqueuev1.ReadConsistRequest{})
	return err
}

func TestFaultsCrossTheWireWhole(t *testing.T) {
	for code, sent := range map[codes.Code]error{
		codes.InvalidArgument:    fault.Invalid("yard.tracks", "too many"),
		codes.FailedPrecondition: reason.ContextLines.Refuse([]fault.Notice{reason.UnloadingShort.With(9, []string{"a"}, []string{"b"}, 4, 5)}),
	} {
		err := start(t, limits.Default(), func(context.Context, Reporter) error { return sent }).light(t.Context())
		if back := AsFault(err); status.Code(err) != code || !fault.IsInput(back) || back.Error() != sent.Error() {
			t.Errorf("sent %v, got %v and then %v", sent, err, back)
		}
	}
}

func TestPanicsAreLoggedAndTheServiceLives(t *testing.T) {
	f := start(t, limits.Default(), func(ctx context.Context, heavy Reporter) error {
		if heavy == nil {
			panic("secret one")
		}
		_, err := parallel.Map(ctx, 3, nil, func(int) (int, error) { panic("secret two") })
		return err
	})
	for _, err := range []error{f.light(t.Context()), f.heavy(t.Context()), f.light(t.Context())} {
		if status.Code(err) != codes.Internal || strings.Contains(err.Error(), "secret") {
			t.Errorf("error %v, want INTERNAL without the cause", err)
		}
	}
	f.host.Stop(t.Context())
	for _, want := range []string{"secret one", "secret two", "host_test.go"} {
		if !strings.Contains(f.log.String(), want) {
			t.Errorf("the log lacks %q: %s", want, f.log)
		}
	}
}

func TestBadRequestsNeverReachTheHandler(t *testing.T) {
	f := start(t, limits.Default(), func(context.Context, Reporter) error { return errors.New("reached") })
	for field, spoil := range map[string]func(*yardqueuev1.SimulateYardRequest){
		"yard":                            func(r *yardqueuev1.SimulateYardRequest) { r.Yard = nil },
		"days":                            func(r *yardqueuev1.SimulateYardRequest) { r.Days = -1 },
		"yard.cars_per_train":             func(r *yardqueuev1.SimulateYardRequest) { r.Yard.CarsPerTrain = math.Inf(1) },
		"yard.arrivals.hourly_profile[1]": func(r *yardqueuev1.SimulateYardRequest) { r.Yard.Arrivals.HourlyProfile = []float64{1, math.NaN()} },
	} {
		req := heavyRequest()
		spoil(req)
		_, err := Await(t.Context(), f.SimulateYard, req, nil)
		if invalid, ok := errors.AsType[*fault.InvalidError](err); !ok || invalid.Violations[0].Field != field {
			t.Errorf("error %v, want one about %s", err, field)
		}
	}
}

func TestProgressIsThinnedAndTheResultFollows(t *testing.T) {
	f := start(t, limits.Default(), func(_ context.Context, report Reporter) error {
		progress := report.Stage("counting")
		for i := range 10_000 {
			progress(float64(i+1) / 10_000)
		}
		return nil
	})
	var shares []float64
	result, err := Await(t.Context(), f.SimulateYard, heavyRequest(), func(p *typev1.Progress) { shares = append(shares, p.GetDoneShare()) })
	if err != nil || result.GetDays() != 7 || len(shares) != 101 || !slices.IsSorted(shares) {
		t.Errorf("result %v, %v after %d updates", result, err, len(shares))
	}
}

func TestFullGateRefusesHeavyCallsAndPassesLightOnes(t *testing.T) {
	l := limits.Default()
	l.HeavyCalls.Max, l.HeavyQueue.Max = 1, 2
	release := make(chan struct{})
	f := start(t, l, func(_ context.Context, heavy Reporter) error {
		if heavy != nil {
			<-release
		}
		return nil
	})
	outcomes := make(chan error)
	for range 4 {
		go func() { outcomes <- f.heavy(t.Context()) }()
	}
	refusal := status.Convert(<-outcomes) // only the fourth can end before the release
	if _, ok := refusal.Details()[0].(*errdetails.RetryInfo); !ok || refusal.Code() != codes.ResourceExhausted || !strings.Contains(refusal.Message(), "heavy_queue") {
		t.Errorf("refusal %v", refusal)
	}
	if err := f.light(t.Context()); err != nil {
		t.Errorf("a light call while the gate is full: %v", err)
	}
	close(release)
	for range 3 {
		if err := <-outcomes; err != nil {
			t.Errorf("an admitted call: %v", err)
		}
	}
}

func TestCallPastTheServersLimitNamesIt(t *testing.T) {
	l := limits.Default()
	l.CallSeconds.Max = 0
	err := start(t, l, func(ctx context.Context, _ Reporter) error { <-ctx.Done(); return ctx.Err() }).light(t.Context())
	if status.Code(err) != codes.DeadlineExceeded || !strings.Contains(err.Error(), "call_seconds") {
		t.Errorf("error %v", err)
	}
}

func TestStopLetsARunningCallFinishWithItsLocalPeers(t *testing.T) {
	started, draining := make(chan struct{}), make(chan struct{})
	var local grpc.ClientConnInterface
	f := start(t, limits.Default(), func(ctx context.Context, heavy Reporter) error {
		if heavy == nil {
			return nil
		}
		close(started)
		<-draining
		_, err := yardqueuev1.NewTmsServiceClient(local).ReadConsist(ctx, &yardqueuev1.ReadConsistRequest{})
		return err
	})
	local = f.host.Local()
	watching, stopWatching := context.WithCancel(t.Context())
	watch, err := healthpb.NewHealthClient(f.conn).Watch(watching, &healthpb.HealthCheckRequest{Service: "hirka.yardqueue.v1.YardQueueService"})
	if err != nil {
		t.Fatal(err)
	}
	expect := func(want healthpb.HealthCheckResponse_ServingStatus) {
		if got, err := watch.Recv(); got.GetStatus() != want {
			t.Errorf("health %v, %v; want %v", got, err, want)
		}
	}
	expect(healthpb.HealthCheckResponse_SERVING)

	var group sync.WaitGroup
	group.Go(func() {
		if err := f.heavy(t.Context()); err != nil {
			t.Errorf("the running call: %v", err)
		}
	})
	<-started
	group.Go(func() { f.host.Stop(t.Context()) })
	expect(healthpb.HealthCheckResponse_NOT_SERVING)
	stopWatching()
	close(draining)
	group.Wait()
}

func TestStopCancelsWhatOutlastsItsPatience(t *testing.T) {
	patience, giveUp := context.WithCancel(t.Context())
	defer giveUp()
	f := start(t, limits.Default(), func(ctx context.Context, _ Reporter) error { giveUp(); <-ctx.Done(); return ctx.Err() })
	outcome := make(chan error)
	go func() { outcome <- f.heavy(t.Context()) }()
	<-patience.Done()
	f.host.Stop(patience)
	if err := <-outcome; err == nil {
		t.Error("the call succeeded")
	}
}

func TestReflectionListsTheService(t *testing.T) {
	stream, err := reflectionpb.NewServerReflectionClient(start(t, limits.Default(), nil).conn).ServerReflectionInfo(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	err = stream.Send(&reflectionpb.ServerReflectionRequest{MessageRequest: &reflectionpb.ServerReflectionRequest_ListServices{}})
	if err != nil && !errors.Is(err, io.EOF) {
		t.Fatal(err)
	}
	if res, err := stream.Recv(); !strings.Contains(res.String(), "hirka.yardqueue.v1.YardQueueService") {
		t.Errorf("services %v, %v", res, err)
	}
}

func TestRouterNamesAMissingPeer(t *testing.T) {
	err := fixture{YardQueueServiceClient: yardqueuev1.NewYardQueueServiceClient(Router{})}.heavy(t.Context())
	if status.Code(err) != codes.Unavailable || !strings.Contains(err.Error(), "--peer yardqueue=") {
		t.Errorf("error %v", err)
	}
}
