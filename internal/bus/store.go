package bus

import (
	"context"
	"errors"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"go.opentelemetry.io/otel"
	"go.opentelemetry.io/otel/trace"
	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/retry"
)

var (
	// ErrConflict says that a key's last message is not the one that a write expected. Read it, and try again.
	ErrConflict = errors.New("another write came first")
	// ErrTooLarge says that a message is over the server's max_payload.
	ErrTooLarge = errors.New("the message is larger than the NATS server takes")
)

// Write is one message to add to a key.
type Write struct {
	Topic   Topic
	Key     string
	Payload proto.Message
	// After is the sequence of the key's last message, or 0 if it must have none.
	After uint64
	// Cause is the sequence, in the writer's own input, that the key has reached with this message.
	Cause uint64
	// Once, if set, drops a second write with the same text for two minutes.
	Once string
}

// Append stores a message if the key's last one is w.After, and returns its sequence. When it returns,
// the server has the message on disk. After any error but [ErrConflict] and [ErrTooLarge], it may have too.
func (b *Bus) Append(ctx context.Context, w Write) (sequence uint64, err error) {
	if err := b.Check(); err != nil {
		return 0, err
	}
	m, err := encode(w.Topic, w.Key, w.Payload)
	if err != nil {
		return 0, err
	}
	m.Header.Set(jetstream.ExpectedLastSubjSeqHeader, strconv.FormatUint(w.After, 10))
	m.Header.Set(previousHeader, strconv.FormatUint(w.After, 10))
	m.Header.Set(causeHeader, strconv.FormatUint(w.Cause, 10))
	if w.Once != "" {
		m.Header.Set(jetstream.MsgIDHeader, Token(w.Once))
	}
	return b.publish(ctx, w.Topic, m)
}

// Put stores a message whatever the key holds.
func (b *Bus) Put(ctx context.Context, t Topic, key string, payload proto.Message) error {
	if err := b.Check(); err != nil {
		return err
	}
	m, err := encode(t, key, payload)
	if err != nil {
		return err
	}
	_, err = b.publish(ctx, t, m)
	return err
}

// publish also notes how the stream took the message, for the witness and for [Bus.Ready].
func (b *Bus) publish(ctx context.Context, t Topic, m *nats.Msg) (uint64, error) {
	sequence, err := publish(ctx, b.js, t, m)
	b.witness.wrote(t.Stream, sequence)
	if retry.Unavailable(err) && ctx.Err() == nil && b.conn.IsConnected() {
		b.unwritable.Store(t.Stream, t)
	}
	return sequence, err
}

// Purge removes every message of a key, which may end in a wildcard. For a queue, use [Bus.Withdraw].
func (b *Bus) Purge(ctx context.Context, t Topic, key string) error {
	if err := b.Check(); err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, requestTime)
	defer cancel()
	if err := b.stream(t).Purge(ctx, jetstream.WithPurgeSubject(t.Subject(key))); err != nil {
		return unavailable(err)
	}
	return nil
}

// Send stores a message whatever the key holds, as a source does with its events.
func Send(ctx context.Context, js jetstream.JetStream, t Topic, key string, payload proto.Message) error {
	m, err := encode(t, key, payload)
	if err != nil {
		return err
	}
	if event, ok := payload.(sourced); ok && event.GetSource() != "" {
		m.Header.Set("ce-id", url.PathEscape(event.GetEventId()))
		m.Header.Set("ce-source", url.PathEscape(event.GetSource()))
	}
	_, err = publish(ctx, js, t, m)
	return err
}

// sourced is a payload that has a CloudEvents identity of its own.
type sourced interface {
	GetEventId() string
	GetSource() string
}

func publish(ctx context.Context, js jetstream.JetStream, t Topic, m *nats.Msg) (sequence uint64, err error) {
	err = traced(ctx, "send", trace.SpanKindProducer, t, t.key(m.Subject), func(ctx context.Context) error {
		otel.GetTextMapPropagator().Inject(ctx, header(m.Header))
		ctx, cancel := context.WithTimeout(ctx, requestTime)
		defer cancel()
		ack, err := js.PublishMsg(ctx, m)
		switch {
		case err == nil:
			sequence = ack.Sequence
			return nil
		case isConflict(err):
			return ErrConflict
		case errors.Is(err, nats.ErrMaxPayload):
			return ErrTooLarge
		case isFull(err):
			return reason.StoreFull.Refuse(t.Stream)
		}
		return unavailable(err)
	})
	return sequence, err
}

func isConflict(err error) bool {
	const writeInFlight = 10164 // in a cluster, another write to the subject is being agreed on
	api, ok := errors.AsType[*jetstream.APIError](err)
	return ok && (api.ErrorCode == jetstream.JSErrCodeStreamWrongLastSequence || api.ErrorCode == writeInFlight)
}

// isFull reports whether a stream has reached its own bound, which no retry mends.
func isFull(err error) bool {
	const storeFailed = 10077
	api, ok := errors.AsType[*jetstream.APIError](err)
	return ok && api.ErrorCode == storeFailed && strings.Contains(api.Description, "maximum")
}

// Last returns a key's last message, decoded into payload unless that is nil. If the key has none,
// it returns the zero Message. The stream's leader answers, so the message is never a stale one.
func (b *Bus) Last(ctx context.Context, t Topic, key string, payload proto.Message) (Message, error) {
	m, err := b.get(ctx, t, func(ctx context.Context, s jetstream.Stream) (*jetstream.RawStreamMsg, error) {
		return s.GetLastMsgForSubject(ctx, t.Subject(key))
	})
	if err != nil || m.Sequence == 0 || payload == nil {
		return m, err
	}
	return m, m.Decode(payload)
}

// From returns a key's first message at or after a sequence, or the zero Message.
func (b *Bus) From(ctx context.Context, t Topic, key string, sequence uint64) (Message, error) {
	return b.get(ctx, t, func(ctx context.Context, s jetstream.Stream) (*jetstream.RawStreamMsg, error) {
		return s.GetMsg(ctx, sequence, jetstream.WithGetMsgSubject(t.Subject(key)))
	})
}

func (b *Bus) get(ctx context.Context, t Topic, read func(context.Context, jetstream.Stream) (*jetstream.RawStreamMsg, error)) (Message, error) {
	if err := b.Check(); err != nil {
		return Message{}, err
	}
	ctx, cancel := context.WithTimeout(ctx, requestTime)
	defer cancel()
	raw, err := read(ctx, b.stream(t))
	if errors.Is(err, jetstream.ErrMsgNotFound) {
		return Message{}, nil
	}
	if err != nil {
		return Message{}, unavailable(err)
	}
	return Message{Key: t.key(raw.Subject), Sequence: raw.Sequence, Time: raw.Time, Data: raw.Data, header: header(raw.Header)}, nil
}

// pageBytes ends a page early, so that it fits a gRPC client's usual limit of 4 MiB.
const pageBytes = 2 << 20

// History returns a page of what [Bus.Append] stored for a key, the latest first, and the token of the next page.
func History[M any, P interface {
	*M
	proto.Message
}](ctx context.Context, b *Bus, t Topic, key string, page rpc.Page) (items []P, next string, err error) {
	var m Message
	if page.GetPageToken() == "" {
		m, err = b.Last(ctx, t, key, nil)
	} else if sequence, badToken := strconv.ParseUint(page.GetPageToken(), 10, 63); badToken != nil {
		return nil, "", fault.Invalid("page_token", "is not one that this list gave")
	} else {
		m, err = b.exactly(ctx, t, key, sequence)
	}
	for size := 0; err == nil && m.Sequence != 0; m, err = b.exactly(ctx, t, key, m.header.number(previousHeader)) {
		if len(items) == rpc.PageSize(page) || size > pageBytes {
			return items, strconv.FormatUint(m.Sequence, 10), nil
		}
		item := P(new(M))
		if err := m.Decode(item); err != nil {
			return nil, "", err
		}
		items, size = append(items, item), size+len(m.Data)
	}
	return items, "", err
}

// exactly returns the message at a sequence, if it is still kept and is this key's.
func (b *Bus) exactly(ctx context.Context, t Topic, key string, sequence uint64) (Message, error) {
	if sequence == 0 {
		return Message{}, nil
	}
	m, err := b.From(ctx, t, key, sequence)
	if m.Sequence != sequence {
		return Message{}, err
	}
	return m, nil
}

// Keys returns the keys that have a message, in order.
func (b *Bus) Keys(ctx context.Context, t Topic) ([]string, error) {
	if err := b.Check(); err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, requestTime)
	defer cancel()
	stream, err := b.js.Stream(ctx, t.Stream) // Info writes to its handle, so the shared one will not do
	if err != nil {
		return nil, unavailable(err)
	}
	info, err := stream.Info(ctx, jetstream.WithSubjectFilter(t.Subject(">")))
	if err != nil {
		return nil, unavailable(err)
	}
	delete(info.State.Subjects, t.Subject(probeKey))
	keys := slices.Sorted(maps.Keys(info.State.Subjects))
	for i, subject := range keys {
		keys[i] = t.key(subject)
	}
	return keys, nil
}

// Notify signals on the channel that it returns when a key gets a message in any of the topics, until
// stop is called. Signals merge, and those of a lost connection are lost.
func (b *Bus) Notify(key string, announced ...Topic) (changed <-chan struct{}, stop func(), err error) {
	if err := b.Check(); err != nil {
		return nil, nil, err
	}
	signal := make(chan struct{}, 1)
	var subscriptions []*nats.Subscription
	stop = func() {
		for _, s := range subscriptions {
			_ = s.Unsubscribe() // it fails only if the connection is closed
		}
	}
	for _, t := range announced {
		s, err := b.conn.Subscribe(t.Announce+key, func(*nats.Msg) {
			select {
			case signal <- struct{}{}:
			default:
			}
		})
		if err != nil {
			stop()
			return nil, nil, unavailable(err)
		}
		subscriptions = append(subscriptions, s)
	}
	return signal, stop, nil
}
