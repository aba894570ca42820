package bus

import (
	"context"
	"errors"
	"strconv"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/micro"
	"go.opentelemetry.io/otel"
	"go.opentelemetry.io/otel/trace"
	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/rpc"
)

// Answer handles the requests on a topic that has no stream, until ctx ends. A key's are handled in order, and other
// keys' beside them. Replicas with one name share them. Nothing is stored, so a sender must try again until it gets a reply.
//
// The reply is JSON: what handle returns, or a google.rpc.Status with the error headers of NATS services.
func (b *Bus) Answer(ctx context.Context, t Topic, name string, handle func(context.Context, Message) (proto.Message, error)) {
	if b.Await(ctx) != nil {
		return
	}
	requests, err := b.conn.QueueSubscribeSync(t.Subject("*"), name)
	if err == nil {
		defer requests.Unsubscribe() //nolint:errcheck // it fails only if the connection is closed
	}
	var handlers sync.WaitGroup
	defer handlers.Wait()
	var queues keyQueues
	for err == nil || errors.Is(err, nats.ErrSlowConsumer) {
		var m *nats.Msg
		m, err = requests.NextMsgWithContext(ctx)
		if err != nil {
			continue
		}
		wait, done, ok := queues.join(m.Subject)
		if !ok {
			b.reply(ctx, t, m, refuseAsBusy)
			continue
		}
		handlers.Go(func() {
			defer done()
			wait()
			b.reply(ctx, t, m, handle)
		})
	}
	if ctx.Err() == nil {
		b.log.Error("requests are no longer answered", "subject", t.Subject("*"), "error", err)
	}
}

func refuseAsBusy(context.Context, Message) (proto.Message, error) {
	return nil, fault.Busy(time.Second, "too many requests wait for an answer")
}

// The bounds on the requests that wait. One key cannot take all the places.
const (
	maxWaiting      = 1024
	maxWaitingOfKey = 256
)

// keyQueues lets the goroutines of each key run one after another, in the order in which they joined.
type keyQueues struct {
	mu      sync.Mutex
	waiting int
	// ends has, for each key's goroutines in order, a channel that is closed when that one is done.
	ends map[string][]chan struct{}
}

// join returns a function that waits for the turn and one that ends it, or false if the queue is full.
func (q *keyQueues) join(key string) (wait, done func(), ok bool) {
	q.mu.Lock()
	defer q.mu.Unlock()
	before := q.ends[key]
	if q.waiting >= maxWaiting || len(before) >= maxWaitingOfKey {
		return nil, nil, false
	}
	if q.ends == nil {
		q.ends = map[string][]chan struct{}{}
	}
	end := make(chan struct{})
	q.ends[key] = append(before, end)
	q.waiting++
	wait = func() {
		if len(before) > 0 {
			<-before[len(before)-1]
		}
	}
	done = func() {
		q.leave(key)
		close(end)
	}
	return wait, done, true
}

func (q *keyQueues) leave(key string) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.waiting--
	q.ends[key] = q.ends[key][1:]
	if len(q.ends[key]) == 0 {
		delete(q.ends, key)
	}
}

func (b *Bus) reply(ctx context.Context, t Topic, m *nats.Msg, handle func(context.Context, Message) (proto.Message, error)) {
	request := Message{Key: t.key(m.Subject), Time: time.Now(), Data: m.Data, header: header(m.Header)}
	ctx = otel.GetTextMapPropagator().Extract(ctx, request.header)
	var result proto.Message
	err := traced(ctx, "process", trace.SpanKindConsumer, t, request.Key, func(ctx context.Context) error {
		return rpc.Recovered(func() (err error) {
			result, err = handle(ctx, request)
			return err
		})
	})
	reply := &nats.Msg{Header: nats.Header{"content-type": {mediaJSON}}}
	if err != nil {
		st := rpc.Status(ctx, err)
		result = st.Proto()
		reply.Header.Set(micro.ErrorHeader, st.Code().String())
		reply.Header.Set(micro.ErrorCodeHeader, strconv.Itoa(int(st.Code())))
		b.log.WarnContext(ctx, "a request failed", "subject", m.Subject, t.noun(), request.Key, "error", err)
	}
	if reply.Data, err = rpc.JSON(result); err == nil && m.Reply != "" {
		err = m.RespondMsg(reply)
	}
	if err != nil {
		b.log.WarnContext(ctx, "a reply was not sent", "error", err)
	}
}
