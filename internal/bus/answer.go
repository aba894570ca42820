package bus

import (
	"context"
	"errors"
	"strconv"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/micro"
	"go.opentelemetry.io/otel"
	"go.opentelemetry.io/otel/trace"
	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/rpc"
)

// Answer handles the requests on a topic that has no stream, one at a time, until ctx ends. Replicas with
// one name share them. Nothing is stored, so a sender must try again until it gets a reply.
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
	for err == nil || errors.Is(err, nats.ErrSlowConsumer) {
		var m *nats.Msg
		if m, err = requests.NextMsgWithContext(ctx); err == nil {
			b.reply(ctx, t, m, handle)
		}
	}
	if ctx.Err() == nil {
		b.log.Error("requests are no longer answered", "subject", t.Subject("*"), "error", err)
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
		b.log.WarnContext(ctx, "a request failed", "subject", strings.ToValidUTF8(m.Subject, "?"), "error", err)
	}
	if reply.Data, err = rpc.JSON(result); err == nil && m.Reply != "" {
		err = m.RespondMsg(reply)
	}
	if err != nil {
		b.log.WarnContext(ctx, "a reply was not sent", "error", err)
	}
}
