package bus

import (
	"bytes"
	"context"
	"crypto/rand"
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"go.opentelemetry.io/otel"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/codes"
	"go.opentelemetry.io/otel/trace"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"
)

const (
	scope = "github.com/hirka-rail/hirka/internal/bus"

	mediaJSON     = "application/json"
	mediaProtobuf = "application/protobuf"

	// previousHeader links a key's messages backwards, since a stream can be searched only forwards.
	previousHeader = "hirka-previous"
	causeHeader    = "hirka-cause"
)

// Message is a stored message. The zero Message stands for none.
type Message struct {
	Key string
	// Sequence is its place in the stream, from 1.
	Sequence uint64
	// Time is when it was stored.
	Time   time.Time
	Data   []byte
	header header
}

// Attribute returns a CloudEvents attribute, such as "source", or "" if the message has none.
func (m Message) Attribute(name string) string {
	value := m.header.Get("ce-" + name)
	if plain, err := url.PathUnescape(value); err == nil {
		return plain
	}
	return value
}

// Cause returns the [Write.Cause] that the message was stored with.
func (m Message) Cause() uint64 { return m.header.number(causeHeader) }

// IsFirst reports whether [Bus.Append] stored the message when its key had none.
func (m Message) IsFirst() bool { return m.header.number(previousHeader) == 0 }

// MediaType returns the type that the message declares or, failing that, the one that it looks like.
func (m Message) MediaType() string {
	for _, declared := range []string{m.Attribute("datacontenttype"), m.header.Get("content-type")} {
		if declared != "" {
			return declared
		}
	}
	// A protobuf message starts with a newline if it has field 1, so spaces cannot simply be skipped.
	if text := bytes.TrimSpace(m.Data); bytes.HasPrefix(m.Data, []byte("{")) || bytes.HasPrefix(text, []byte("{")) && bytes.HasSuffix(text, []byte("}")) {
		return mediaJSON
	}
	return mediaProtobuf
}

// IsJSON reports whether the payload is JSON.
func (m Message) IsJSON() bool { return strings.Contains(strings.ToLower(m.MediaType()), "json") }

// Decode reads a payload that Hirka wrote. It passes over the fields of a later release, and refuses
// a stray message, which would otherwise read as an empty record.
func (m Message) Decode(into proto.Message) (err error) {
	switch name := string(proto.MessageName(into)); {
	case m.Attribute("type") != name:
		err = fmt.Errorf("it is not a %s; remove it from the stream", name)
	case m.IsJSON():
		err = protojson.UnmarshalOptions{DiscardUnknown: true}.Unmarshal(m.Data, into)
	default:
		err = proto.Unmarshal(m.Data, into)
	}
	if err != nil {
		return fmt.Errorf("stored message %d of %s: %w", m.Sequence, m.Key, err)
	}
	return nil
}

// encode returns payload as a CloudEvent, whose type is the payload's full name.
func encode(t Topic, key string, payload proto.Message) (m *nats.Msg, err error) {
	m = nats.NewMsg(t.Subject(key))
	media := mediaProtobuf
	if t.JSON {
		media = mediaJSON
		m.Data, err = protojson.MarshalOptions{UseProtoNames: true, EmitDefaultValues: true}.Marshal(payload)
	} else {
		m.Data, err = proto.Marshal(payload)
	}
	id, _, _ := strings.Cut(key, ".")
	m.Header = nats.Header{
		"ce-specversion": {"1.0"}, "ce-id": {rand.Text()}, "ce-source": {"/hirka/" + t.noun() + "s/" + id},
		"ce-type": {string(proto.MessageName(payload))}, "ce-time": {time.Now().UTC().Format(time.RFC3339Nano)},
		"ce-datacontenttype": {media},
	}
	return m, err
}

// header writes names in lower case and reads them in any. NATS itself tells cases apart, and senders differ.
type header nats.Header

func (h header) Get(name string) string {
	if values := h[name]; len(values) > 0 {
		return values[0]
	}
	for other, values := range h {
		if strings.EqualFold(other, name) && len(values) > 0 {
			return values[0]
		}
	}
	return ""
}

func (h header) Set(name, value string) { h[strings.ToLower(name)] = []string{value} }

func (h header) Keys() []string { return slices.Sorted(maps.Keys(h)) }

func (h header) number(name string) uint64 {
	n, _ := strconv.ParseUint(h.Get(name), 10, 64) // 0 stands for none
	return n
}

// traced runs work in a span that follows OpenTelemetry's messaging conventions.
func traced(ctx context.Context, operation string, kind trace.SpanKind, t Topic, key string, work func(context.Context) error) error {
	template := t.Subject("{" + t.noun() + "}")
	id, _, _ := strings.Cut(key, ".")
	ctx, span := otel.Tracer(scope).Start(ctx, operation+" "+template, trace.WithSpanKind(kind), trace.WithAttributes(
		attribute.String("messaging.system", "nats"),
		attribute.String("messaging.operation.name", operation),
		attribute.String("messaging.operation.type", operation),
		attribute.String("messaging.destination.name", strings.ToValidUTF8(t.Subject(key), "?")),
		attribute.String("messaging.destination.template", template),
		attribute.String("hirka."+t.noun(), strings.ToValidUTF8(id, "?")),
	))
	defer span.End()
	err := work(ctx)
	if err != nil {
		span.SetStatus(codes.Error, err.Error())
	}
	return err
}
