package bus

import (
	"context"
	"fmt"

	"go.opentelemetry.io/otel"
	"google.golang.org/protobuf/proto"
)

// Feed tells the listeners of a topic's [Topic.Feed] of a message that has been stored at a sequence. payload gives
// what they hear, and is not called if it is known that nobody listens.
//
// The server's own announcement cannot serve here: it has the payload as it is stored, and it repeats the
// compare-and-set header, for which a listener's stream would refuse it. A feed is not stored, and a failure is only logged.
func (b *Bus) Feed(ctx context.Context, t Topic, key string, sequence uint64, payload func() (proto.Message, error)) {
	if sequence == 0 || b.embedded != nil && !b.embedded.server.GlobalAccount().SubscriptionInterest(t.Feed+key) {
		return
	}
	if err := b.feed(ctx, t, key, sequence, payload); err != nil {
		b.log.WarnContext(ctx, "a stored message was left out of its feed", "subject", t.Feed+key, "error", err)
	}
}

func (b *Bus) feed(ctx context.Context, t Topic, key string, sequence uint64, payload func() (proto.Message, error)) error {
	content, err := payload()
	if err != nil {
		return err
	}
	m, err := encode(Topic{Prefix: t.Feed, Noun: t.Noun, JSON: true}, key, content)
	if err != nil {
		return err
	}
	m.Header.Set("ce-sequence", fmt.Sprintf("%020d", sequence)) // CloudEvents compares sequences as text
	otel.GetTextMapPropagator().Inject(ctx, header(m.Header))
	return b.conn.PublishMsg(m)
}
