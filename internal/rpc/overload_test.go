package rpc

import (
	"context"
	"errors"
	"log/slog"
	"net"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	healthpb "google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/rpc/api"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	yardqueuev1 "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

func succeed(context.Context, Reporter) error { return nil }

func longLog(trains int) []*yardqueuev1.Arrival {
	return slices.Repeat([]*yardqueuev1.Arrival{{Time: &timestamppb.Timestamp{Seconds: 1}}}, trains)
}

func TestARequestOneByteOverNamesTheLimit(t *testing.T) {
	request := &yardqueuev1.FitArrivalsRequest{Log: longLog(100)}
	for over, want := range []codes.Code{codes.OK, codes.ResourceExhausted} {
		l := limits.Default()
		l.MessageBytes.Max = int64(proto.Size(request) - over)
		_, err := start(t, l, succeed).FitArrivals(t.Context(), request)
		if status.Code(err) != want || err != nil && !strings.Contains(err.Error(), "message_bytes") {
			t.Errorf("%d over: %v", over, err)
		}
	}
}

func TestAFloodIsRefusedByEachLimitAndUrgentCallsStillPass(t *testing.T) {
	large := heavyRequest()
	large.Yard.Arrivals.Log = longLog(2000)
	for limit, flood := range map[string]func(fixture, context.Context) error{
		"heavy_queue": fixture.heavy,
		"quick_queue": fixture.light,
		"held_bytes": func(f fixture, ctx context.Context) error {
			_, err := Await(ctx, f.SimulateYard, large, nil)
			return err
		},
	} {
		l := limits.Default()
		l.HeavyCalls.Max, l.HeavyQueue.Max, l.QuickCalls.Max, l.QuickQueue.Max, l.HeldBytes.Max, l.Uploads.Max = 1, 1, 1, 1, 100_000, 10
		f := start(t, l, func(ctx context.Context, _ Reporter) error {
			if len(metadata.ValueFromIncomingContext(ctx, urgentKey)) == 0 {
				<-ctx.Done()
			}
			return ctx.Err()
		})
		flooding, stop := context.WithCancel(t.Context())
		outcomes := make(chan error)
		for range 3 { // one runs, one waits
			go func() { outcomes <- flood(f, flooding) }()
		}
		if err := <-outcomes; status.Code(err) != codes.ResourceExhausted || !strings.Contains(err.Error(), limit) {
			t.Errorf("%s: %v", limit, err)
		}
		if err := errors.Join(flood(f, Urgent(t.Context())), askHealth(t.Context(), f.conn)); err != nil {
			t.Errorf("while %s is reached: %v", limit, err)
		}
		stop()
		_, _ = <-outcomes, <-outcomes
	}
}

func TestARequestThatNeverComesIsGivenUp(t *testing.T) {
	l := limits.Default()
	l.CallSeconds.Max, l.Uploads.Max = 1, 1
	f := start(t, l, succeed)
	silent, err := f.conn.NewStream(t.Context(), &grpc.StreamDesc{ServerStreams: true}, yardqueuev1.YardQueueService_SimulateYard_FullMethodName)
	if err != nil {
		t.Fatal(err)
	}
	if err := silent.RecvMsg(&yardqueuev1.SimulateYardResponse{}); status.Code(err) != codes.Canceled {
		t.Errorf("the silent call: %v", err)
	}
	if err := f.heavy(t.Context()); err != nil {
		t.Errorf("the next call: %v", err)
	}
}

func TestTheTraceIDComesBackWithAnswersAndRefusals(t *testing.T) {
	f := start(t, limits.Default(), succeed)
	for zone, headers := range map[string]int{"": 1, strings.Repeat("x", 100): 0} {
		var header, trailer metadata.MD
		_, _ = f.FitArrivals(t.Context(), &yardqueuev1.FitArrivalsRequest{TimeZone: zone}, grpc.Header(&header), grpc.Trailer(&trailer))
		if len(header[TraceKey]) != headers || len(trailer[TraceKey]) != 1-headers {
			t.Errorf("header %v, trailer %v", header, trailer)
		}
	}
}

// replicas starts hosts of some services, and returns one connection to them all.
func replicas(t *testing.T, n int, services func(i int) []Service) ([]*Host, *grpc.ClientConn) {
	t.Helper()
	var hosts []*Host
	var addresses []string
	for i := range n {
		host, err := NewHost(limits.Default(), slog.New(slog.DiscardHandler), services(i)...)
		listener, listenErr := net.Listen("tcp", "127.0.0.1:0")
		if err := errors.Join(err, listenErr); err != nil {
			t.Fatal(err)
		}
		go host.Serve(listener) //nolint:errcheck // a failure shows in the calls
		t.Cleanup(func() { host.Stop(t.Context()) })
		hosts, addresses = append(hosts, host), append(addresses, listener.Addr().String())
	}
	conn, err := Dial(strings.Join(addresses, ","))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { conn.Close() })
	return hosts, conn
}

// unavailable counts the calls that it fails.
type unavailable struct {
	grpc.ClientConnInterface
	calls atomic.Int32
}

func (u *unavailable) Invoke(context.Context, string, any, any, ...grpc.CallOption) error {
	u.calls.Add(1)
	return status.Error(codes.Unavailable, "not now")
}

func TestOnlyCallsThatAreHarmlessToRepeatAreRetried(t *testing.T) {
	var behind unavailable
	_, conn := replicas(t, 2, func(int) []Service { return Forward(&behind, nil) })
	event := &yardqueuev1.Event{EventId: "e", TrainId: "t", Time: timestamppb.Now(), Kind: &yardqueuev1.Event_Arrived{Arrived: &yardqueuev1.Arrived{}}}
	for path, c := range map[string]struct {
		request proto.Message
		want    int32
	}{
		yardqueuev1.YardQueueService_FitArrivals_FullMethodName: {&yardqueuev1.FitArrivalsRequest{Log: longLog(60_000)}, 3},
		yardqueuev1.LiveYardService_GetYard_FullMethodName:      {&yardqueuev1.GetYardRequest{Yard: "a"}, 3},
		yardqueuev1.LiveYardService_ReportEvent_FullMethodName:  {&yardqueuev1.ReportEventRequest{Yard: "a", Event: event}, 3},
		yardqueuev1.LiveYardService_UpdateYard_FullMethodName:   {&yardqueuev1.UpdateYardRequest{Yard: "a"}, 1},
	} {
		m, _ := api.Find(path)
		err := Call(t.Context(), conn, m, c.request, nil)
		if got := behind.calls.Swap(0); got != c.want {
			t.Errorf("%s was tried %d times, want %d: %v", path, got, c.want, err)
		}
	}
}

func TestALongCallStartsAgainWhenItsReplicaIsLost(t *testing.T) {
	var first atomic.Int32 // the replica that got the first call, from 1
	hosts, conn := replicas(t, 2, func(i int) []Service {
		return []Service{{
			Desc: &yardqueuev1.YardQueueService_ServiceDesc,
			Impl: scripted{do: func(ctx context.Context, report Reporter) error {
				if first.CompareAndSwap(0, int32(i+1)) {
					report.Stage("doomed")
					<-ctx.Done()
				}
				return nil
			}},
		}}
	})
	result, err := Await(t.Context(), yardqueuev1.NewYardQueueServiceClient(conn).SimulateYard, heavyRequest(), func(*typev1.Progress) {
		doomed := hosts[first.Load()-1]
		doomed.mu.Lock()
		defer doomed.mu.Unlock()
		doomed.network[0].Stop()
	})
	if result.GetDays() != 7 {
		t.Errorf("result %v, %v", result, err)
	}
}

func TestHealthAndReadinessFollowTheServicesOwnChecks(t *testing.T) {
	var down atomic.Bool
	_, conn := replicas(t, 1, func(int) []Service {
		return []Service{{Desc: &yardqueuev1.YardQueueService_ServiceDesc, Impl: scripted{}, Ready: func(context.Context) error {
			if down.Load() {
				return errors.New("no store")
			}
			return nil
		}}}
	})
	dependent, _ := replicas(t, 1, func(int) []Service { return nil })
	for _, isDown := range []bool{false, true, false} {
		down.Store(isDown)
		problems := dependent[0].Ready(t.Context(), Router{"yardqueue": conn})
		if (problems["yardqueue"] != nil) != isDown || problems["server"] != nil {
			t.Errorf("with the store down %t: %v", isDown, problems)
		}
	}
	if _, err := healthpb.NewHealthClient(conn).Check(t.Context(), &healthpb.HealthCheckRequest{Service: "x"}); status.Code(err) != codes.NotFound {
		t.Errorf("an unknown service: %v", err)
	}
}
