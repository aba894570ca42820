package bus

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"go.opentelemetry.io/otel"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/metric"
	"google.golang.org/protobuf/types/known/emptypb"

	"github.com/hirka-rail/hirka/internal/rpc/retry"
)

// probeKey is written to a stream that has failed, to see whether it works again. No yard or job can have it as an id.
const probeKey = "_probe"

// Ready returns nil if JetStream answered when it was last asked, about a second ago, and no stream refuses writes.
func (b *Bus) Ready(context.Context) error {
	if !b.isReachable() {
		return errors.New("NATS is out of reach")
	}
	for stream := range b.unwritable.Range {
		return fmt.Errorf("the stream %s cannot be written", stream)
	}
	return nil
}

func (b *Bus) isReachable() bool { return b.ready.Load() && b.conn.IsConnected() }

// observeHealth reports the two halves of [Bus.Ready].
func (b *Bus) observeHealth() (metric.Registration, error) {
	meter := otel.Meter(scope)
	reachable, err := meter.Int64ObservableGauge("hirka.nats.reachable",
		metric.WithDescription("1 if JetStream answers for every stream, and otherwise 0."))
	if err != nil {
		return nil, err
	}
	writable, err := meter.Int64ObservableGauge("hirka.nats.writable",
		metric.WithDescription("0 from a write to the stream that failed until one succeeds, and otherwise 1."))
	if err != nil {
		return nil, err
	}
	level := map[bool]int64{true: 1}
	return meter.RegisterCallback(func(_ context.Context, o metric.Observer) error {
		o.ObserveInt64(reachable, level[b.isReachable()])
		for _, t := range b.topics {
			_, failed := b.unwritable.Load(t.Stream)
			o.ObserveInt64(writable, level[!failed], metric.WithAttributes(attribute.String("stream", t.Stream)))
		}
		return nil
	}, reachable, writable)
}

// Failed yields an error once the embedded server cannot write a stream, as on a full disk. JetStream then
// refuses that stream until it is started again, so the process should end.
func (b *Bus) Failed() <-chan error {
	if b == nil {
		return nil
	}
	return b.failed
}

// probe keeps ready up to date, and logs its changes.
func (b *Bus) probe(ctx context.Context) {
	if gauges, err := b.observeHealth(); err != nil {
		otel.Handle(err)
	} else {
		defer gauges.Unregister() //nolint:errcheck // nothing is left to do about it
	}
	probed := sync.OnceFunc(func() { close(b.probed) })
	warned := false
	lastAnswer := time.Now() // or when this server was first tried
	for range retry.Every(ctx, probeEvery) {
		err := b.reach(ctx)
		if ctx.Err() != nil {
			return
		}
		b.ready.Store(err == nil)
		if err == nil || !b.conn.IsConnected() {
			lastAnswer = time.Now()
		} else if b.embedded == nil && time.Since(lastAnswer) > 2*requestTime {
			// A node that is cut off from its cluster keeps its clients, and can do nothing for them.
			_ = b.conn.ForceReconnect() // it fails only if the connection is closed
			lastAnswer = time.Now()
		}
		if err == nil {
			probed()
			err = b.retryWrites(ctx)
		}
		switch {
		case err == nil && warned:
			b.log.Info("NATS can be used")
		case err != nil && !warned && ctx.Err() == nil:
			b.log.Warn("NATS cannot be used; trying again", "error", err)
		}
		warned = err != nil
	}
}

func (b *Bus) reach(ctx context.Context) error {
	if err := b.embedded.health(); err != nil {
		select {
		case b.failed <- err:
		default:
		}
		return err
	}
	if !b.conn.IsConnected() {
		return cmp.Or(b.conn.LastError(), nats.ErrDisconnected)
	}
	// A cluster that is still electing its leader drops a request in silence, so ask again soon.
	ctx, cancel := context.WithTimeout(ctx, requestTime)
	defer cancel()
	if b.streams.Load() != nil {
		if err := b.audit(ctx); !errors.Is(err, jetstream.ErrStreamNotFound) {
			return err
		}
	}
	if err := b.createStreams(ctx); err != nil {
		return err
	}
	return b.audit(ctx)
}

// retryWrites tries each stream whose last write failed. Reads would not tell, and a server that is not ready gets no writes.
func (b *Bus) retryWrites(ctx context.Context) error {
	for _, value := range b.unwritable.Range {
		t, _ := value.(Topic)
		if err := b.Put(ctx, t, probeKey, &emptypb.Empty{}); retry.Unavailable(err) {
			return fmt.Errorf("the stream %s cannot be written: %w", t.Stream, err)
		}
		b.unwritable.Delete(t.Stream)
	}
	return nil
}

// health returns what is wrong with the server's store. A nil server has none.
func (e *embedded) health() error {
	if e == nil {
		return nil
	}
	if status := e.server.Healthz(nil); status.Error != "" {
		return fmt.Errorf("the store has failed; mend the cause, such as a full disk, and start again: %s", status.Error)
	}
	return nil
}
