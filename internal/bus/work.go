package bus

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"go.opentelemetry.io/otel"
	"go.opentelemetry.io/otel/trace"

	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/retry"
)

const (
	// workWait is how long the message of a worker that has fallen silent waits for another.
	workWait = 6 * time.Second
	// A message whose handling failed is given out again after workRetry for each time that it has been, up to maxWorkRetry.
	workRetry    = 2 * time.Second
	maxWorkRetry = time.Minute
	// maxDeliveries ends a message that never succeeds, after some hours. Its handler should give up before then.
	maxDeliveries = 200
)

// Work handles the messages of a [Topic.Queue], one at a time, until ctx ends. Workers with one name
// share them. handle may take as long as it needs. A message leaves the queue once handle returns nil;
// after an error, or the death of its worker, it is given out again, up to maxDeliveries times.
func (b *Bus) Work(ctx context.Context, t Topic, name string, handle func(context.Context, Message) error) {
	if b.Await(ctx) != nil {
		return
	}
	b.keepRunning(ctx, name, func() error { return b.takeWork(ctx, t, name, handle) })
}

// Withdraw takes a key's message out of a [Topic.Queue], if it is there.
//
// A purge would not do. If it removes a message that has been given out, NATS 2.15 takes the earlier ones for
// acknowledged at the next acknowledgement, and never gives them out again.
func (b *Bus) Withdraw(ctx context.Context, t Topic, key string) error {
	m, err := b.Last(ctx, t, key, nil)
	if err != nil || m.Sequence == 0 {
		return err
	}
	deleting, cancel := context.WithTimeout(ctx, requestTime)
	defer cancel()
	failure := b.stream(t).DeleteMsg(deleting, m.Sequence)
	if failure == nil {
		return nil
	}
	if left, err := b.exactly(ctx, t, key, m.Sequence); err != nil || left.Sequence == 0 { // a worker has just finished it
		return err
	}
	return unavailable(failure)
}

func (b *Bus) takeWork(ctx context.Context, t Topic, name string, handle func(context.Context, Message) error) error {
	opening, cancel := context.WithTimeout(ctx, requestTime)
	defer cancel()
	consumer, err := b.js.CreateOrUpdateConsumer(opening, t.Stream, jetstream.ConsumerConfig{
		Durable: name, AckPolicy: jetstream.AckExplicitPolicy, AckWait: workWait,
	})
	for err == nil && ctx.Err() == nil {
		waiting, cancel := context.WithTimeout(ctx, requestTime)
		var m jetstream.Msg
		if m, err = consumer.Next(jetstream.FetchContext(waiting)); err == nil {
			b.workOn(ctx, t, m, handle)
		} else if errors.Is(err, nats.ErrTimeout) || errors.Is(err, context.DeadlineExceeded) {
			err = nil // the queue is empty
		}
		cancel()
	}
	return err
}

// workOn tells the server that m is in hand while it is. A lost signal or acknowledgement only makes m come again.
func (b *Bus) workOn(ctx context.Context, t Topic, m jetstream.Msg, handle func(context.Context, Message) error) {
	meta, err := m.Metadata()
	if err != nil || t.key(m.Subject()) == probeKey {
		_ = m.Term()
		return
	}
	working, done := context.WithCancel(ctx)
	var signals sync.WaitGroup
	signals.Go(func() {
		for retry.Pause(working, workWait/6) {
			_ = m.InProgress()
		}
	})
	message := Message{Key: t.key(m.Subject()), Data: m.Data(), header: header(m.Headers())}
	inTrace := otel.GetTextMapPropagator().Extract(ctx, message.header)
	err = traced(inTrace, "process", trace.SpanKindConsumer, t, message.Key, func(ctx context.Context) error {
		return rpc.Recovered(func() error { return handle(ctx, message) })
	})
	done()
	signals.Wait()
	switch {
	case err == nil:
		_ = m.Ack()
	case ctx.Err() != nil:
		_ = m.Nak()
	case meta.NumDelivered >= maxDeliveries:
		b.log.Error("work was given up", t.noun(), message.Key, "error", err)
		_ = m.Term()
	default:
		b.log.Warn("work went back to the queue", t.noun(), message.Key, "error", err)
		_ = m.NakWithDelay(min(time.Duration(meta.NumDelivered)*workRetry, maxWorkRetry))
	}
}
