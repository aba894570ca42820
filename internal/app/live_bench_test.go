package app_test

import (
	"context"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/nats-io/nats.go/jetstream"
	"golang.org/x/sync/errgroup"
	"google.golang.org/protobuf/encoding/protojson"

	"github.com/hirka-rail/hirka/internal/app"
	"github.com/hirka-rail/hirka/internal/bus"
	"github.com/hirka-rail/hirka/internal/live"
	"github.com/hirka-rail/hirka/internal/testkit/bustest"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// bench is a suite on a server that syncs every write, with a bare stream beside Hirka's. Events come over TCP.
type bench struct {
	rig
	js jetstream.JetStream
}

func startBench(b *testing.B, yards int) bench {
	b.Helper()
	r := start(b, app.Config{Bus: bustest.Open(b, bus.Config{Dir: b.TempDir(), Listen: "127.0.0.1:0"})})
	js := bustest.Join(b, r.Bus).JetStream()
	must(js.CreateStream(b.Context(), jetstream.StreamConfig{Name: "BARE", Subjects: []string{"bare.>"}}))(b)
	settings := exampleYard(b)
	for y := range yards {
		r.create(fmt.Sprint(y), settings)
	}
	return bench{r, js}
}

var kinds = []*pb.Event{
	event("", 0, `"arrived": {"ready_follows": true}`), event("", 0, `"ready": {}`), event("", 0, `"humping_started": {}`), event("", 0, `"humping_finished": {}`),
}

// nth returns a yard's nth event. Trains come in pairs, and four of a pair's eight events change the advice.
func nth(n int) *pb.Event {
	step := [8]struct{ train, kind int }{{0, 0}, {1, 0}, {0, 1}, {1, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}}[n%8]
	return &pb.Event{EventId: fmt.Sprint(n), Source: "tms", TrainId: fmt.Sprint(n/8*2 + step.train), Time: at(11 * n), Kind: kinds[step.kind].GetKind()}
}

// changesAdvice says which of a pair's events do.
var changesAdvice = [8]bool{0: true, 3: true, 4: true, 6: true}

func (r bench) bare(ctx context.Context, yard string, e *pb.Event) error {
	data, err := protojson.Marshal(e)
	if err == nil {
		_, err = r.js.Publish(ctx, "bare."+yard, data)
	}
	return err
}

func (r bench) send(ctx context.Context, yard string, e *pb.Event) error {
	return bus.Send(ctx, r.js, live.Events, yard, e)
}

// flood has every yard send its events from … to−1, each waiting for its acknowledgement.
func (r bench) flood(yards, from, to int, send func(context.Context, string, *pb.Event) error) {
	r.Helper()
	senders, ctx := errgroup.WithContext(r.Context())
	for y := range yards {
		senders.Go(func() (err error) {
			for n := from; n < to && err == nil; n++ {
				err = send(ctx, fmt.Sprint(y), nth(n))
			}
			return err
		})
	}
	if err := senders.Wait(); err != nil {
		r.Fatal(err)
	}
}

// handled returns the time until those events, whole pairs of trains, are in the state and advised on.
func (r bench) handled(yards, from, to int) time.Duration {
	r.Helper()
	advice := must(r.js.Conn().SubscribeSync("hirka.v1.advice.*"))(r)
	defer advice.Unsubscribe() //nolint:errcheck // the benchmark is over
	began := time.Now()
	r.flood(yards, from, to, r.send)
	for range yards * (to - from) / 2 {
		must(advice.NextMsg(time.Minute))(r)
	}
	for y := range yards {
		r.await(fmt.Sprint(y), func(s *pb.YardState) bool { return s.GetClockTime().AsTime().Equal(nth(to - 1).GetTime().AsTime()) })
	}
	return time.Since(began)
}

func BenchmarkLiveRate(b *testing.B) {
	const yards, each = 100, 40
	r := startBench(b, yards)
	var bare, live time.Duration
	from := 0
	for ; b.Loop(); from += each {
		began := time.Now()
		r.flood(yards, from, from+each, r.bare)
		bare += time.Since(began)
		live += r.handled(yards, from, from+each)
	}
	b.ReportMetric(float64(yards*from)/live.Seconds(), "events/s")
	b.ReportMetric(float64(yards*from)/bare.Seconds(), "bare/s")
	b.ReportMetric(bare.Seconds()/live.Seconds(), "rate/bare")
}

func BenchmarkLiveLatency(b *testing.B) {
	r := startBench(b, 1)
	advice := must(r.js.Conn().SubscribeSync("hirka.v1.advice.0"))(b)
	states := must(r.js.Conn().SubscribeSync("hirka.v1.state.0"))(b)
	var bare, live []time.Duration
	for n := 0; b.Loop(); {
		for end := n + 2000; n < end; n++ {
			began := time.Now()
			if err := r.bare(b.Context(), "0", nth(n)); err != nil {
				b.Fatal(err)
			}
			bare, began = append(bare, time.Since(began)), time.Now()
			if err := r.send(b.Context(), "0", nth(n)); err != nil {
				b.Fatal(err)
			}
			if must(states.NextMsg(time.Minute))(b); changesAdvice[n%8] {
				must(advice.NextMsg(time.Minute))(b)
				live = append(live, time.Since(began))
			}
		}
	}
	p99 := func(times []time.Duration) float64 {
		return slices.Sorted(slices.Values(times))[len(times)*99/100].Seconds() * 1000
	}
	b.ReportMetric(p99(live), "p99-ms")
	b.ReportMetric(p99(bare), "bare-p99-ms")
	b.ReportMetric(p99(live)/p99(bare), "p99/bare")
}

// BenchmarkLiveAgeing times a yard that has had 100,000 events, in turns with one on another server that has had 1,000.
func BenchmarkLiveAgeing(b *testing.B) {
	const turn, turns, old, young = 200, 10, 100_000, 1000
	aged, fresh := startBench(b, 1), startBench(b, 1)
	for from := 0; from < old; from += young {
		aged.handled(1, from, from+young)
	}
	fresh.handled(1, 0, young)
	var late, early time.Duration
	for from := 0; b.Loop(); {
		for range turns {
			late += aged.handled(1, old+from, old+from+turn)
			early += fresh.handled(1, young+from, young+from+turn)
			from += turn
		}
	}
	b.ReportMetric(late.Seconds()/early.Seconds(), "aged/fresh")
}
