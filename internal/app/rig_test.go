package app_test

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/hirka-rail/hirka/internal/app"
	"github.com/hirka-rail/hirka/internal/bus"
	"github.com/hirka-rail/hirka/internal/input/request"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/live"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	"github.com/hirka-rail/hirka/internal/testkit/bustest"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// rig is a suite on a real NATS server, with its clients. A method that takes no yard is about "north".
type rig struct {
	testing.TB
	*app.Process
	yards   pb.LiveYardServiceClient
	advisor optimizerv1.AdviceServiceClient
}

func start(tb testing.TB, c app.Config) rig {
	tb.Helper()
	c.Limits = cmp.Or(c.Limits, limits.Default())
	c.Log = bustest.Log(tb)
	s := must(app.Start(c))(tb)
	tb.Cleanup(func() { s.Stop(context.Background()) })
	return rig{tb, s, pb.NewLiveYardServiceClient(s.Conn), optimizerv1.NewAdviceServiceClient(s.Conn)}
}

// startNorth starts everything, with the example yard as "north": a train is ready in 30 min, and
// the policy is slow, medium, fast.
func startNorth(tb testing.TB) rig {
	tb.Helper()
	r := start(tb, app.Config{Bus: bustest.Start(tb)})
	r.create("north", exampleYard(tb))
	return r
}

func must[T any](value T, err error) func(testing.TB) T {
	return func(tb testing.TB) T {
		tb.Helper()
		if err != nil {
			tb.Fatal(err)
		}
		return value
	}
}

func example[M proto.Message](tb testing.TB, path, tableField string, m M) M {
	tb.Helper()
	reader := request.Reader{Limits: limits.Default(), Open: func(path string) (io.ReadCloser, error) { return os.Open(path) }}
	must(reader.Read(request.Files{Request: request.File{Name: filepath.Join("../../examples", path)}, TableField: tableField}, m))(tb)
	return m
}

func exampleYard(tb testing.TB) *pb.LiveYard {
	tb.Helper()
	return example(tb, "live/yard.yaml", "", &pb.LiveYard{})
}

func (r rig) create(yard string, settings *pb.LiveYard) *pb.LiveYard {
	r.Helper()
	return must(r.yards.CreateYard(r.Context(), &pb.CreateYardRequest{Yard: yard, Settings: settings}))(r)
}

func at(minutes int) *timestamppb.Timestamp {
	return timestamppb.New(time.Date(2020, 3, 1, 0, minutes, 0, 0, time.UTC))
}

// event returns an event whose other fields are given as JSON, such as `"arrived": {}`.
func event(train string, minutes int, fields string) *pb.Event {
	e := &pb.Event{}
	if err := protojson.Unmarshal([]byte("{"+fields+"}"), e); err != nil {
		panic(err)
	}
	if e.TrainId, e.Time = train, at(minutes); e.GetEventId() == "" {
		e.EventId = bus.Token(fmt.Sprint(train, minutes, fields))
	}
	return e
}

func (r rig) report(events ...*pb.Event) {
	r.Helper()
	for _, e := range events {
		must(r.yards.ReportEvent(r.Context(), &pb.ReportEventRequest{Yard: "north", Event: e}))(r)
	}
}

func (r rig) publish(ctx context.Context, yard string, e *pb.Event) error {
	return bus.Send(ctx, r.Bus.JetStream(), live.Events, yard, e)
}

func (r rig) state(yard string) *pb.YardState {
	r.Helper()
	return must(r.yards.GetYardState(r.Context(), &pb.GetYardStateRequest{Yard: yard}))(r)
}

// await watches a yard until its state is as wanted.
func (r rig) await(yard string, wanted func(*pb.YardState) bool) *pb.YardState {
	r.Helper()
	ctx, cancel := context.WithTimeout(r.Context(), time.Minute)
	defer cancel()
	stream := must(r.yards.WatchYardState(ctx, &pb.WatchYardStateRequest{Yard: yard}))(r)
	for state := (&pb.YardState{}); ; {
		res, err := stream.Recv()
		if err != nil {
			r.Fatalf("%v; the last state was %v", err, state)
		}
		if res.GetState() != nil {
			if state = res.GetState(); wanted(state) {
				return state
			}
		}
	}
}

func (r rig) awaitAdvice(wanted func(*pb.Advice) bool) *pb.Advice {
	r.Helper()
	return r.await("north", func(s *pb.YardState) bool { return s.GetAdvice() != nil && wanted(s.GetAdvice()) }).GetAdvice()
}

func (r rig) awaitRegime(train, regime string) *pb.Advice {
	r.Helper()
	return r.awaitAdvice(func(a *pb.Advice) bool { return a.GetTrainId() == train && a.GetRegime() == regime })
}

// history returns north's advice as "train regime", the earliest first.
func (r rig) history() []string {
	r.Helper()
	advice := must(r.advisor.ListAdvice(r.Context(), &optimizerv1.ListAdviceRequest{Yard: "north"}))(r).GetAdvice()
	slices.Reverse(advice)
	return wire.Each(advice, func(a *pb.Advice) string { return a.GetTrainId() + " " + a.GetRegime() })
}

func warns(warnings []*typev1.Warning, reason string) bool {
	return slices.Contains(wire.Each(warnings, (*typev1.Warning).GetReason), reason)
}

func ids(trains []*pb.TrainState) []string { return wire.Each(trains, (*pb.TrainState).GetTrainId) }
