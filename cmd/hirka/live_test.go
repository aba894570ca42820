package main

import (
	"context"
	"encoding/hex"
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	tracepb "go.opentelemetry.io/proto/otlp/trace/v1"
	"google.golang.org/grpc"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/hirka-rail/hirka/internal/bus"
	"github.com/hirka-rail/hirka/internal/live"
	"github.com/hirka-rail/hirka/internal/live/replay"
	"github.com/hirka-rail/hirka/internal/testkit/bustest"
	"github.com/hirka-rail/hirka/internal/testkit/clitest"
	"github.com/hirka-rail/hirka/internal/testkit/rpctest"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

func noError(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// busyDay creates the example yard under a name, and returns a day of trains for it.
func busyDay(t *testing.T, server, name string) *replay.Script {
	t.Helper()
	yard := &pb.LiveYard{}
	clitest.JSON(t, yard, "", "yard", "create", clitest.Example("live/yard.yaml"), "--yard", name, "--server", server)
	random, clock := rand.New(rand.NewPCG(1, 1)), time.Date(2020, 3, 1, 0, 0, 0, 0, time.UTC)
	log := make([]*pb.Arrival, 50)
	for i := range log {
		clock = clock.Add(time.Duration(random.ExpFloat64() * float64(30*time.Minute)))
		log[i] = &pb.Arrival{Time: timestamppb.New(clock)}
	}
	script, err := replay.Plan(t.Context(), rpctest.Dial(t, server), yard, log)
	noError(t, err)
	return script
}

// outcome waits for the advice on a script's last train, and returns the yard's state and all its advice.
func outcome(t *testing.T, conn grpc.ClientConnInterface, script *replay.Script) (*pb.YardState, []string) {
	t.Helper()
	noError(t, script.Compare(t.Context(), conn, time.Minute))
	if script.Agreed() != len(script.Trains) {
		t.Errorf("%s: %d of %d trains got the regime of the simulation", script.Yard, script.Agreed(), len(script.Trains))
	}
	list, err := optimizerv1.NewAdviceServiceClient(conn).ListAdvice(t.Context(), &optimizerv1.ListAdviceRequest{Yard: script.Yard, PageSize: 500})
	noError(t, err)
	var history []string
	for _, a := range list.GetAdvice() {
		history = append(history, fmt.Sprint(a.GetNumber(), " ", a.GetTrainId(), " ", a.GetRegime()))
	}
	stream, err := pb.NewLiveYardServiceClient(conn).WatchYardState(t.Context(), &pb.WatchYardStateRequest{Yard: script.Yard})
	noError(t, err)
	for {
		res, err := stream.Recv()
		noError(t, err)
		if state := res.GetState(); proto.Equal(state.GetClockTime(), script.Events[len(script.Events)-1].GetTime()) {
			state.Yard = ""
			return state, history
		}
	}
}

// sameAsUndisturbed plays the day on another yard with nothing killed, and compares the two.
func sameAsUndisturbed(t *testing.T, server string, disturbed *replay.Script) {
	t.Helper()
	conn, calm := rpctest.Dial(t, server), busyDay(t, server, "calm")
	noError(t, calm.Play(t.Context(), 0, func(ctx context.Context, e *pb.Event) error {
		_, err := pb.NewLiveYardServiceClient(conn).ReportEvent(ctx, &pb.ReportEventRequest{Yard: "calm", Event: e})
		return err
	}))
	wantState, want := outcome(t, conn, calm)
	gotState, got := outcome(t, conn, disturbed)
	if !proto.Equal(gotState, wantState) || !slices.Equal(got, want) || len(want) <= len(calm.Trains) {
		t.Errorf("state %v and advice %q\nwant %v and %q", gotState, got, wantState, want)
	}
}

func kills() int {
	if testing.Short() {
		return 3
	}
	return 8
}

// killSoon kills a server within the next few events.
func killSoon(random *rand.Rand, server *clitest.Server) (wait func()) {
	done := make(chan struct{})
	time.AfterFunc(time.Duration(random.Int64N(int64(20*time.Millisecond))), func() {
		server.Kill()
		close(done)
	})
	return func() { <-done }
}

func TestKillingTheServerLosesNothingThatItAcknowledged(t *testing.T) {
	for _, by := range []string{"call", "NATS"} {
		t.Run(by, func(t *testing.T) {
			t.Parallel()
			flags, random := []string{"--data", t.TempDir(), "--nats-listen", "127.0.0.1:0"}, rand.New(rand.NewPCG(2, 2))
			server := clitest.Serve(t, nil, flags...)
			script := busyDay(t, server.GRPC, "north")
			// Only an event that was not acknowledged is sent again.
			for next, life := 0, 1; next < len(script.Events); life++ {
				send, killAt, wait := sender(t, server, by), life*len(script.Events)/(kills()+1), func() {}
				for dying := false; next < len(script.Events); next++ {
					if next >= killAt && life <= kills() && !dying {
						dying, wait = true, killSoon(random, server)
					}
					if err := send(script.Events[next]); err != nil && dying {
						break
					} else if err != nil {
						t.Fatal(err)
					}
				}
				if wait(); life <= kills() {
					server.Kill()
					server = clitest.Serve(t, nil, flags...)
				}
			}
			sameAsUndisturbed(t, server.GRPC, script)
		})
	}
}

func sender(t *testing.T, server *clitest.Server, by string) func(*pb.Event) error {
	t.Helper()
	if by == "call" {
		client := pb.NewLiveYardServiceClient(rpctest.Dial(t, server.GRPC))
		return func(e *pb.Event) error {
			_, err := client.ReportEvent(t.Context(), &pb.ReportEventRequest{Yard: "north", Event: e})
			return err
		}
	}
	connected, lost := context.WithCancel(t.Context())
	conn, err := nats.Connect(server.NATS, nats.NoReconnect(), nats.ClosedHandler(func(*nats.Conn) { lost() }))
	noError(t, err)
	t.Cleanup(conn.Close)
	js, err := jetstream.New(conn)
	noError(t, err)
	return func(e *pb.Event) error { return bus.Send(connected, js, live.Events, "north", e) }
}

func TestKillingOneOfTwoReplicasLosesNoEventAndNoAdvice(t *testing.T) {
	t.Parallel()
	b, random := bustest.Start(t), rand.New(rand.NewPCG(3, 3))
	names := []string{"yardqueue", "optimizer", "yardqueue", "optimizer"}
	var replicas []*clitest.Server
	for _, name := range names {
		replicas = append(replicas, clitest.Serve(t, nil, name, "--nats", b.URL()))
	}
	script := busyDay(t, replicas[0].GRPC, "north")
	sent := 0
	for events := range slices.Chunk(script.Events, len(script.Events)/(kills()+1)) {
		victim := sent % len(replicas)
		wait := killSoon(random, replicas[victim])
		for _, e := range events {
			noError(t, bus.Send(t.Context(), b.JetStream(), live.Events, "north", e))
		}
		wait()
		replicas[victim] = clitest.Serve(t, nil, names[victim], "--nats", b.URL())
		sent++
	}
	gateway := clitest.Serve(t, nil, "gateway", "--peer", "yardqueue="+replicas[0].GRPC+","+replicas[2].GRPC, "--peer", "optimizer="+replicas[1].GRPC+","+replicas[3].GRPC)
	sameAsUndisturbed(t, gateway.GRPC, script)
}

func TestOneTraceRunsFromTheRequestToTheAdvice(t *testing.T) {
	b, collector := bustest.Start(t), clitest.NewCollector(t)
	env := collector.OverGRPC()
	hump := clitest.Serve(t, env, "humpsim")
	yard := clitest.Serve(t, env, "yardqueue", "--nats", b.URL())
	optimizer := clitest.Serve(t, env, "optimizer", "--nats", b.URL(), "--peer", "humpsim="+hump.GRPC)
	gateway := clitest.Serve(t, env, "gateway", "--peer", "yardqueue="+yard.GRPC)
	clitest.Succeed(t, `
model:
  arrivals: {mean_interval_min: 45}
  cars_per_train: 10
  regimes: [{name: only, crest: main, speed_m_s: 1.2, hump_time_min: 15}]
policy: [only]
hump_assumptions:
  hump:
    crests: [{name: main, approach: [{length_m: 100, rise_permille: 10}], descent: [{length_m: 50, grade_permille: 40}]}]
    route: [{length_m: 12, grade_permille: 10, switch: true}, {length_m: 30, grade_permille: 8, retarder: KZ-5}, {length_m: 800, grade_permille: 1}]
`, "yard", "create", "-", "--yard", "north", "--server", yard.GRPC)
	advice, err := b.JetStream().Conn().SubscribeSync("hirka.v1.advice.north")
	noError(t, err)

	var traceID string
	for i, event := range []string{`"weather": {}`, `"arrived": {}`} {
		traceID = strings.Repeat(fmt.Sprint(i+1), 32)
		req, err := http.NewRequestWithContext(t.Context(), http.MethodPost, "http://"+gateway.HTTP+"/v1/yards/north/events",
			strings.NewReader(fmt.Sprintf(`{"event_id": "%d", "train_id": "t1", "time": "2020-03-01T10:00:00Z", %s}`, i, event)))
		noError(t, err)
		req.Header = http.Header{"Content-Type": {"application/json"}, "Traceparent": {"00-" + traceID + "-00000000000000aa-01"}}
		res, err := http.DefaultClient.Do(req)
		noError(t, err)
		if res.Body.Close(); res.StatusCode != http.StatusOK {
			t.Fatal(res.Status)
		}
	}
	m, err := advice.NextMsg(time.Minute)
	noError(t, err)
	if !strings.Contains(m.Header.Get("traceparent"), traceID) {
		t.Errorf("the advice carries %q", m.Header.Get("traceparent"))
	}
	for _, server := range []*clitest.Server{gateway, optimizer, yard, hump} {
		server.Stop(t)
	}

	byID := map[string]clitest.Span{}
	for _, span := range collector.Spans() {
		if hex.EncodeToString(span.GetTraceId()) == traceID {
			byID[string(span.GetSpanId())] = span
		}
	}
	var paths []string
	for _, span := range byID {
		var path []string
		for ok := true; ok; span, ok = byID[string(span.GetParentSpanId())] {
			if span.GetKind() != tracepb.Span_SPAN_KIND_CLIENT && span.GetKind() != tracepb.Span_SPAN_KIND_INTERNAL {
				path = slices.Insert(path, 0, strings.TrimPrefix(span.Service, "hirka-")+" "+strings.TrimPrefix(span.GetKind().String(), "SPAN_KIND_"))
			}
		}
		paths = append(paths, strings.Join(path, " > "))
	}
	const toAdvisor = "gateway SERVER > yardqueue SERVER > yardqueue PRODUCER > optimizer CONSUMER > "
	for _, want := range []string{toAdvisor + "humpsim SERVER", toAdvisor + "optimizer PRODUCER"} {
		if !slices.Contains(paths, want) {
			t.Errorf("the trace lacks %q; it has %q", want, paths)
		}
	}
}

func TestAShiftIsReportedAndItsYardDeleted(t *testing.T) {
	t.Parallel()
	server := clitest.Serve(t, nil)
	yard := func(args ...string) []string {
		return slices.Concat([]string{"yard"}, args, []string{"--yard", "north", "--server", server.GRPC})
	}
	script := busyDay(t, server.GRPC, "north")
	send := sender(t, server, "call")
	noError(t, script.Play(t.Context(), 0, func(_ context.Context, e *pb.Event) error { return send(e) }))
	noError(t, script.Compare(t.Context(), rpctest.Dial(t, server.GRPC), time.Minute))
	report := clitest.Succeed(t, "", yard("shift", "--from", "2020-03-01T02:00:00+02:00", "--baseline", "fast")...)
	for _, want := range []string{"UTC: 50.", "Estimated saving against fast"} {
		if !strings.Contains(report, want) {
			t.Errorf("the report lacks %q: %s", want, report)
		}
	}
	clitest.Succeed(t, "", yard("delete")...)
	clitest.Run(t, "", yard("shift")...).Refused(t, `there is no yard "north"`)
}
