package bus

import (
	"context"
	"errors"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go/jetstream"
	"go.opentelemetry.io/otel"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/metric"
	"go.opentelemetry.io/otel/trace"

	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/retry"
)

// Follower handles every message of a topic. Its replicas share one durable consumer.
//
// Keys are handled side by side, and each key's messages in order. JetStream keeps no order between
// replicas or across a crash, so a replica that finds a gap before a message reads what it missed from
// the stream and handles that first.
type Follower struct {
	Topic Topic
	// Name is the consumer's.
	Name string
	// Handle must be harmless to repeat. If its error is UNAVAILABLE it is called again until it succeeds.
	// Any other error is logged, and the message is passed over, so that it blocks nothing.
	Handle func(context.Context, Message) error
	// Reached returns a sequence up to which a key's messages have been handled by some replica. A low
	// answer costs only repeats. It is called after a gap, and must drop what the handler remembers of the key.
	Reached func(ctx context.Context, key string) (uint64, error)
}

const (
	// ackWait is how long the messages of a dead replica wait for another.
	ackWait = 3 * time.Second
	// maxPending bounds the messages in hand, over all replicas.
	maxPending = 512
	// maxCursors bounds the memory of keys, which a sender can make up.
	maxCursors = 20_000
	lagEvery   = 5 * time.Second
)

// Follow runs f until ctx ends, through any loss of the connection.
func (b *Bus) Follow(ctx context.Context, f Follower) {
	if b.Await(ctx) != nil {
		return
	}
	b.keepRunning(ctx, f.Name, func() error {
		r := &following{
			Follower: f, bus: b,
			queues: map[string][]delivery{}, inHand: map[uint64]jetstream.Msg{}, cursors: map[string]uint64{},
		}
		return r.run(ctx)
	})
}

// untilDone retries every error. Its pauses stay short, since live advice waits on what it retries.
var untilDone = retry.Policy{Retryable: retry.Always, First: 100 * time.Millisecond, Max: time.Second}

// keepRunning starts a consumer again whenever it fails, until ctx ends.
func (b *Bus) keepRunning(ctx context.Context, name string, run func() error) {
	_ = untilDone.Do(ctx, func() error { // it ends only with the context
		err := run()
		if ctx.Err() == nil && b.Ready(ctx) == nil {
			b.log.Warn("the consumer stopped; starting it again", "consumer", name, "error", err)
		}
		return err
	})
}

// Delivered returns the last sequence of a topic that has been handed to the follower of that name.
func (b *Bus) Delivered(ctx context.Context, t Topic, name string) (uint64, error) {
	ctx, cancel := context.WithTimeout(ctx, requestTime)
	defer cancel()
	consumer, err := b.js.Consumer(ctx, t.Stream, name)
	if errors.Is(err, jetstream.ErrConsumerNotFound) {
		return 0, nil
	}
	if err != nil {
		return 0, unavailable(err)
	}
	return consumer.CachedInfo().Delivered.Stream, nil
}

// following is one replica's run on a consumer.
type following struct {
	Follower
	bus     *Bus
	workers sync.WaitGroup
	floor   atomic.Uint64 // every message up to this is handled

	mu      sync.Mutex
	queues  map[string][]delivery // of the keys that have a worker
	inHand  map[uint64]jetstream.Msg
	cursors map[string]uint64 // the last sequence handled here
	// Every message from runStart to runEnd was delivered here.
	runStart, runEnd uint64
}

type delivery struct {
	Message
	ack func() error
	// runStart says that every message from there to this one came to this replica first.
	runStart uint64
}

func (r *following) run(ctx context.Context) error {
	ctx, fail := context.WithCancelCause(ctx)
	defer r.workers.Wait()
	defer fail(nil)
	opening, cancel := context.WithTimeout(ctx, requestTime)
	defer cancel()
	consumer, err := r.bus.js.CreateOrUpdateConsumer(opening, r.Topic.Stream, jetstream.ConsumerConfig{
		Durable: r.Name, AckPolicy: jetstream.AckExplicitPolicy, AckWait: ackWait, MaxAckPending: maxPending,
	})
	if err != nil {
		return err
	}
	r.floor.Store(consumer.CachedInfo().AckFloor.Stream)
	consuming, err := consumer.Consume(func(m jetstream.Msg) {
		if err := r.receive(ctx, m); err != nil {
			fail(err)
		}
	},
		jetstream.PullMaxMessages(maxPending/2), jetstream.PullExpiry(2*requestTime), jetstream.PullHeartbeat(requestTime/2),
		jetstream.ConsumeErrHandler(func(_ jetstream.ConsumeContext, err error) {
			if errors.Is(err, jetstream.ErrConsumerDeleted) || errors.Is(err, jetstream.ErrNoHeartbeat) {
				fail(err)
			}
		}))
	if err != nil {
		return err
	}
	defer func() {
		closed := consuming.Closed()
		consuming.Stop()
		<-closed
	}()
	r.workers.Go(func() { r.keepInHand(ctx) })
	return r.measure(ctx)
}

// keepInHand tells the server which messages wait here, so that it does not give them to another replica too.
func (r *following) keepInHand(ctx context.Context) {
	for retry.Pause(ctx, ackWait/3) {
		r.mu.Lock()
		waiting := slices.Collect(maps.Values(r.inHand))
		r.mu.Unlock()
		for _, m := range waiting {
			_ = m.InProgress() // if this is lost the message comes again, and changes nothing
		}
	}
}

// measure records the consumer's lag until ctx ends or the consumer is gone.
func (r *following) measure(ctx context.Context) error {
	lag, err := otel.Meter(scope).Int64Gauge("hirka.consumer.lag", metric.WithUnit("{message}"),
		metric.WithDescription("Messages that a consumer has not finished."))
	if err != nil {
		return err
	}
	for range retry.Every(ctx, lagEvery) {
		asking, cancel := context.WithTimeout(ctx, requestTime)
		current, err := r.bus.js.Consumer(asking, r.Topic.Stream, r.Name)
		cancel()
		if errors.Is(err, jetstream.ErrConsumerNotFound) || errors.Is(err, jetstream.ErrStreamNotFound) {
			return err
		}
		if err == nil {
			info := current.CachedInfo()
			r.floor.Store(info.AckFloor.Stream)
			lag.Record(ctx, int64(info.NumPending)+int64(info.NumAckPending), metric.WithAttributes(attribute.String("consumer", r.Name)))
		}
	}
	return context.Cause(ctx)
}

func (r *following) receive(ctx context.Context, m jetstream.Msg) error {
	meta, err := m.Metadata()
	if err != nil {
		return err
	}
	key, sequence := r.Topic.key(m.Subject()), meta.Sequence.Stream
	d := delivery{Message{key, sequence, meta.Timestamp, m.Data(), header(m.Headers())}, m.Ack, sequence}

	r.mu.Lock()
	defer r.mu.Unlock()
	if meta.NumDelivered == 1 && sequence <= r.runEnd {
		return errors.New("the stream has gone back, as it does when it is restored")
	}
	if r.inHand[sequence] != nil || ctx.Err() != nil {
		return nil
	}
	r.inHand[sequence] = m
	if sequence > r.runEnd {
		if sequence > r.runEnd+1 {
			r.runStart = sequence
		}
		r.runEnd, d.runStart = sequence, r.runStart
	}
	queue, working := r.queues[key]
	r.queues[key] = append(queue, d)
	if !working {
		r.workers.Go(func() { r.work(ctx, key) })
	}
	return nil
}

// work handles a key's queue until it is empty.
func (r *following) work(ctx context.Context, key string) {
	for {
		r.mu.Lock()
		queue, cursor := r.queues[key], r.cursors[key]
		if len(queue) == 0 {
			delete(r.queues, key)
			r.mu.Unlock()
			return
		}
		d := queue[0]
		r.queues[key] = queue[1:]
		r.mu.Unlock()

		if d.Sequence > cursor {
			if err := untilDone.Do(ctx, func() error { return r.deliver(ctx, d, cursor) }); err != nil {
				return
			}
		}
		_ = d.ack() // if this is lost the message comes again, and changes nothing

		r.mu.Lock()
		if len(r.cursors) >= maxCursors {
			clear(r.cursors)
		}
		r.cursors[key] = max(cursor, d.Sequence)
		delete(r.inHand, d.Sequence)
		r.mu.Unlock()
	}
}

// deliver handles d, after any messages of its key that lie between cursor and it. An error is worth a retry.
func (r *following) deliver(ctx context.Context, d delivery, cursor uint64) error {
	if cursor+1 < d.runStart {
		reached, err := r.Reached(ctx, d.Key)
		if retryable(ctx, err) {
			return err
		}
		for cursor = max(cursor, reached, r.floor.Load()); cursor < d.Sequence-1; {
			missed, err := r.bus.From(ctx, r.Topic, d.Key, cursor+1)
			if err != nil {
				return err
			}
			cursor = missed.Sequence
			if cursor == 0 || cursor >= d.Sequence {
				break
			}
			if err := r.handle(ctx, missed); err != nil {
				return err
			}
		}
	}
	return r.handle(ctx, d.Message)
}

func (r *following) handle(ctx context.Context, m Message) error {
	if m.Key == probeKey {
		return nil
	}
	ctx = otel.GetTextMapPropagator().Extract(ctx, m.header)
	err := traced(ctx, "process", trace.SpanKindConsumer, r.Topic, m.Key, func(ctx context.Context) error {
		return rpc.Recovered(func() error { return r.Handle(ctx, m) })
	})
	if err == nil || retryable(ctx, err) {
		return err
	}
	r.bus.log.ErrorContext(ctx, "a message was passed over", "consumer", r.Name, r.Topic.noun(), m.Key, "sequence", m.Sequence, "error", err)
	return nil
}

func retryable(ctx context.Context, err error) bool {
	return err != nil && (ctx.Err() != nil || retry.Unavailable(err))
}
