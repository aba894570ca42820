package bus

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"strings"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// Topic is one stream, with a subject for each key. A key starts with a yard's id, so that NATS
// permissions can go by yard.
type Topic struct {
	Stream string
	// Prefix and a key make a subject.
	Prefix string
	// Announce, if set, is the prefix under which the server repeats each message once it is stored.
	// A plain subscriber to Prefix would also hear the writes that lost a race.
	Announce string
	// Feed, if set, is the prefix under which Hirka tells of each message once it is stored, in JSON: see [Bus.Feed].
	Feed string
	// JSON stores messages as JSON, for people to read. Otherwise they are protobuf.
	JSON bool
	// Noun is what a key names, if that is not a yard.
	Noun string
	// Queue keeps a message only until a worker has finished it: see [Bus.Work].
	Queue bool
	// CallersPublish opens a yard's subject to the callers with the scope events, and CallersListen opens its
	// announcements and its feed to those with the scope read. Other subjects are for Hirka alone.
	CallersPublish, CallersListen bool
	// CallersConsume lets those with the scope read have pull consumers of their yards' stored messages.
	CallersConsume bool

	// The bounds of retention. Zero is none.
	MaxAge    time.Duration
	MaxBytes  int64
	MaxPerKey int64
	// RefuseWhenFull fails a write at MaxBytes. Otherwise the oldest message makes room.
	RefuseWhenFull bool
	// KeepRepeats stores a message whatever its Nats-Msg-Id. JetStream compares those over a whole stream, so it would
	// acknowledge and drop one sender's message because another had used the id.
	KeepRepeats bool
}

// Subject returns the subject of a key. Users' text must go through [Token] to be part of one.
func (t Topic) Subject(key string) string { return t.Prefix + key }

func (t Topic) key(subject string) string { return strings.TrimPrefix(subject, t.Prefix) }

// heard returns the prefixes that are open to the callers with the scope read.
func (t Topic) heard() []string {
	if !t.CallersListen {
		return nil
	}
	return slices.DeleteFunc([]string{t.Announce, t.Feed}, func(prefix string) bool { return prefix == "" })
}

func (t Topic) noun() string { return cmp.Or(t.Noun, "yard") }

func (t Topic) config(replicas int) jetstream.StreamConfig {
	c := jetstream.StreamConfig{
		Name: t.Stream, Subjects: []string{t.Subject(">")}, Storage: jetstream.FileStorage, Replicas: replicas,
		MaxAge: t.MaxAge, MaxBytes: t.MaxBytes, MaxMsgsPerSubject: t.MaxPerKey,
	}
	if t.Queue {
		c.Retention = jetstream.WorkQueuePolicy
	}
	if t.RefuseWhenFull {
		c.Discard = jetstream.DiscardNew
	}
	if t.KeepRepeats {
		// A window of 0 means the default, except in a stream that has a source. This source never has a message.
		c.Sources = []*jetstream.StreamSource{{Name: Losses.Stream, FilterSubject: Losses.Subject("none")}}
	}
	if t.Announce != "" {
		c.RePublish = &jetstream.RePublish{Source: t.Subject(">"), Destination: t.Announce + ">"}
	}
	return c
}

// Token returns a name for any bytes that is safe in a subject: 128 bits of their SHA-256, in hexadecimal.
func Token[T string | []byte](content T) string {
	sum := sha256.Sum256([]byte(content))
	return hex.EncodeToString(sum[:16])
}
