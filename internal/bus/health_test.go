package bus_test

import (
	"context"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"go.opentelemetry.io/otel"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/metric/noop"
	sdkmetric "go.opentelemetry.io/otel/sdk/metric"
	"go.opentelemetry.io/otel/sdk/metric/metricdata"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/emptypb"

	"github.com/hirka-rail/hirka/internal/bus"
	"github.com/hirka-rail/hirka/internal/live"
	"github.com/hirka-rail/hirka/internal/rpc/retry"
	"github.com/hirka-rail/hirka/internal/testkit/bustest"
)

var untilItWorks = retry.Policy{Retryable: retry.Always, First: time.Millisecond, Max: time.Second / 10, Timeout: time.Minute}

func noError(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func changeStream(t *testing.T, b *bus.Bus, topic bus.Topic, change func(*jetstream.StreamConfig)) {
	t.Helper()
	config := must(b.JetStream().Stream(t.Context(), topic.Stream))(t).CachedInfo().Config
	change(&config)
	must(b.JetStream().UpdateStream(t.Context(), config))(t)
}

func TestMetricsSayWhenNATSCannotBeWrittenOrReached(t *testing.T) {
	otel.SetMeterProvider(noop.NewMeterProvider()) // so that the server's own bus is not measured
	server := bustest.Start(t)
	reader := sdkmetric.NewManualReader()
	otel.SetMeterProvider(sdkmetric.NewMeterProvider(sdkmetric.WithReader(reader)))
	t.Cleanup(func() { otel.SetMeterProvider(noop.NewMeterProvider()) })
	b := bustest.Join(t, server)
	// down lists the gauges that are at 0.
	down := func() (names []string) {
		var collected metricdata.ResourceMetrics
		noError(t, reader.Collect(t.Context(), &collected))
		for _, m := range collected.ScopeMetrics[0].Metrics {
			gauge, _ := m.Data.(metricdata.Gauge[int64])
			for _, point := range gauge.DataPoints {
				if point.Value == 0 {
					names = append(names, m.Name+" "+point.Attributes.Encoded(attribute.DefaultEncoder()))
				}
			}
		}
		return names
	}
	if got := down(); len(got) > 0 {
		t.Errorf("at first: %q", got)
	}
	changeStream(t, server, live.States, func(c *jetstream.StreamConfig) { c.MaxMsgSize = 1 })
	_ = b.Put(t.Context(), live.States, "north", &emptypb.Empty{})
	if got := down(); !slices.Equal(got, []string{"hirka.nats.writable stream=HIRKA_STATES"}) {
		t.Errorf("after a failed write: %q", got)
	}
	b.JetStream().Conn().Close()
	if got := down(); !slices.Contains(got, "hirka.nats.reachable ") {
		t.Errorf("with no connection: %q", got)
	}
}

func TestAStreamThatRefusesWritesFailsHealthUntilItTakesThem(t *testing.T) {
	t.Parallel()
	server := bustest.Start(t)
	b := bustest.Join(t, server)
	changeStream(t, server, live.States, func(c *jetstream.StreamConfig) { c.MaxMsgSize = 1 })
	if err := b.Put(t.Context(), live.States, "north", &emptypb.Empty{}); err == nil || b.Ready(t.Context()) == nil {
		t.Fatalf("the write gave %v, and health %v", err, b.Ready(t.Context()))
	}
	changeStream(t, server, live.States, func(c *jetstream.StreamConfig) { c.MaxMsgSize = -1 })
	noError(t, untilItWorks.Do(t.Context(), func() error { return b.Ready(t.Context()) }))
	if keys := must(b.Keys(t.Context(), live.States))(t); len(keys) > 0 {
		t.Errorf("the probe shows as %q", keys)
	}
}

func TestAnEarlierReleasesStreamsAreBroughtUpToDate(t *testing.T) {
	server := bustest.Start(t)
	changeStream(t, server, live.Events, func(c *jetstream.StreamConfig) {
		c.Sources = nil
		c.Duplicates = 2 * time.Minute
		c.AllowDirect = true
		c.MaxBytes = 1 << 20 // an operator's
	})
	changeStream(t, server, live.Settings, func(c *jetstream.StreamConfig) { c.MaxBytes = -1 })
	js := bustest.Join(t, server).JetStream()
	events := must(js.Stream(t.Context(), live.Events.Stream))(t).CachedInfo().Config
	settings := must(js.Stream(t.Context(), live.Settings.Stream))(t).CachedInfo().Config
	if events.Duplicates != 0 || events.AllowDirect || events.MaxBytes != 1<<20 || settings.MaxBytes != live.Settings.MaxBytes {
		t.Errorf("got %+v and %+v", events, settings)
	}
}

func TestAStoreThatIsPurgedAndOpenedAgainHasLostNothing(t *testing.T) {
	config := bus.Config{Dir: t.TempDir(), Streams: live.Streams()}
	for range 3 {
		b := must(bus.Open(t.Context(), config, bustest.Log(t)))(t)
		for _, key := range []string{"north", "south"} {
			noError(t, b.Put(t.Context(), live.States, key, &emptypb.Empty{}))
		}
		noError(t, b.Purge(t.Context(), live.States, "south"))
		if loss := must(b.Last(t.Context(), bus.Losses, bus.LossKey, nil))(t); loss.Sequence != 0 {
			t.Error("a loss was recorded")
		}
		b.Close()
	}
}

func TestAScanStartsAtATime(t *testing.T) {
	b := bustest.Start(t)
	var stored []bus.Message
	for i := range 30 {
		key := []string{"north.a", "south.a", "north.b"}[i%3]
		noError(t, b.Put(t.Context(), live.States, key, &emptypb.Empty{}))
		stored = append(stored, must(b.Last(t.Context(), live.States, key, nil))(t))
	}
	for _, since := range stored {
		var got, want []uint64
		for _, m := range stored {
			if strings.HasPrefix(m.Key, "north") && !m.Time.Before(since.Time) {
				want = append(want, m.Sequence)
			}
		}
		err := b.Scan(t.Context(), live.States, "north.*", since.Time, func(m bus.Message) error {
			got = append(got, m.Sequence)
			return nil
		})
		if err != nil || !slices.Equal(got, want) {
			t.Fatalf("from %d: got %v, %v; want %v", since.Sequence, got, err, want)
		}
	}
}

func TestOneYardsSlowRequestHoldsUpNoOther(t *testing.T) {
	g := startGuarded(t)
	var answering sync.WaitGroup
	t.Cleanup(answering.Wait)
	answering.Go(func() {
		g.Answer(t.Context(), live.Messages, "test", func(ctx context.Context, m bus.Message) (proto.Message, error) {
			if m.Key == "south" {
				<-ctx.Done()
			}
			return &emptypb.Empty{}, nil
		})
	})
	ask := func(conn *nats.Conn) error {
		_, err := conn.Request(live.Messages.Subject("north"), nil, time.Minute)
		return err
	}
	own := g.JetStream().Conn()
	noError(t, untilItWorks.Do(t.Context(), func() error { return ask(own) }))
	noError(t, own.Publish(live.Messages.Subject("south"), nil))
	noError(t, own.Flush())
	tms, _ := g.connect("tms") // whose token must open the subject too
	noError(t, ask(tms))
}

func TestWithdrawingAMessageLeavesAnEarlierOneToBeGivenOutAgain(t *testing.T) {
	b := bustest.Start(t)
	worker := must(b.JetStream().CreateConsumer(t.Context(), live.JobQueue.Stream, jetstream.ConsumerConfig{Durable: "worker"}))(t)
	giveOut := func(key string) jetstream.Msg {
		noError(t, b.Put(t.Context(), live.JobQueue, key, &emptypb.Empty{}))
		return must(worker.Next())(t)
	}
	giveOut("earlier")
	giveOut("withdrawn")
	noError(t, b.Withdraw(t.Context(), live.JobQueue, "withdrawn"))
	noError(t, b.Withdraw(t.Context(), live.JobQueue, "withdrawn"))
	noError(t, giveOut("later").DoubleAck(t.Context()))
	if floor := must(worker.Info(t.Context()))(t).AckFloor.Stream; floor != 0 {
		t.Errorf("every message up to %d counts as finished", floor)
	}
	if m := must(b.Last(t.Context(), live.JobQueue, "withdrawn", nil))(t); m.Sequence != 0 {
		t.Error("the message is still there")
	}
}
