package bus

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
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
	// JSON stores messages as JSON, for people to read. Otherwise they are protobuf.
	JSON bool
	// Noun is what a key names, if that is not a yard.
	Noun string
	// Queue keeps a message only until a worker has finished it: see [Bus.Work].
	Queue bool

	// The bounds of retention. Zero is none.
	MaxAge    time.Duration
	MaxBytes  int64
	MaxPerKey int64
	// RefuseWhenFull fails a write at MaxBytes. Otherwise the oldest message makes room.
	RefuseWhenFull bool
}

const (
	day      = 24 * time.Hour
	gibibyte = 1 << 30
)

// The streams of live advice. docs/live.md describes them, and they are part of the released API.
var (
	// Events has what sources report, by yard.
	Events = Topic{Stream: "HIRKA_EVENTS", Prefix: "hirka.v1.events.", JSON: true, MaxAge: 7 * day, MaxBytes: gibibyte}
	// States has each yard's record after every change.
	States = Topic{Stream: "HIRKA_STATES", Prefix: "hirka.v1.store.state.", Announce: "hirka.v1.state.", MaxPerKey: 2000}
	// Advice has each yard's advice.
	Advice = Topic{Stream: "HIRKA_ADVICE", Prefix: "hirka.v1.store.advice.", Announce: "hirka.v1.advice.", JSON: true, MaxPerKey: 10_000}
	// Rejected has the events that were set aside, by yard.
	Rejected = Topic{
		Stream: "HIRKA_REJECTED", Prefix: "hirka.v1.store.rejected.", Announce: "hirka.v1.rejected.", JSON: true,
		MaxAge: 30 * day, MaxBytes: gibibyte / 4, MaxPerKey: 1000,
	}
	// Settings has each version of a yard's settings, by yard and etag.
	Settings = Topic{Stream: "HIRKA_SETTINGS", Prefix: "hirka.v1.store.settings.", MaxPerKey: 1}
	// Trains has what is too large for a yard's record, or no longer belongs there: consists, and trains that have left.
	Trains = Topic{Stream: "HIRKA_TRAINS", Prefix: "hirka.v1.store.train.", MaxAge: 30 * day, MaxPerKey: 1}
)

// The streams of study jobs, which docs/study.md describes.
var (
	// Jobs has each job's record.
	Jobs = Topic{Stream: "HIRKA_JOBS", Prefix: "hirka.v1.store.job.", Announce: "hirka.v1.job.", Noun: "job", MaxAge: 30 * day, MaxPerKey: 1}
	// JobQueue has the jobs that have not ended.
	JobQueue = Topic{Stream: "HIRKA_JOB_QUEUE", Prefix: "hirka.v1.store.queue.", Noun: "job", Queue: true}
	// Blobs has the jobs' requests and results: see [Blob].
	Blobs = Topic{
		Stream: "HIRKA_BLOBS", Prefix: "hirka.v1.store.blob.", Noun: "blob",
		MaxAge: 30 * day, MaxBytes: 2 * gibibyte, MaxPerKey: 1, RefuseWhenFull: true,
	}
)

var topics = []Topic{Events, States, Advice, Rejected, Settings, Trains, Jobs, JobQueue, Blobs}

// Subject returns the subject of a key. Users' text must go through [Token] to be part of one.
func (t Topic) Subject(key string) string { return t.Prefix + key }

func (t Topic) key(subject string) string { return strings.TrimPrefix(subject, t.Prefix) }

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
