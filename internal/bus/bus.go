// Package bus is Hirka's use of NATS JetStream, which is both its message bus and its only store.
//
// A stored record is also the message that announces it, so no crash can fall between the two.
// Messages are CloudEvents in binary mode, and carry the trace of the call that caused them.
package bus

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/hirka-rail/hirka/internal/access"
	"github.com/hirka-rail/hirka/internal/model/reason"
)

// Config says which NATS to use: an outside one if URL is set, and otherwise one in this process.
type Config struct {
	// Streams are created if they are absent.
	Streams []Topic
	// Requests are the topics that have no stream: see [Bus.Answer].
	Requests []Topic

	// URL is an outside server, or several of one cluster joined by commas. It may hold a password.
	URL string
	// Credentials, CA, Certificate and Key are files for an outside server. Each may be empty.
	Credentials, CA, Certificate, Key string
	// SecretFile holds a token, or USER:PASSWORD, for an outside server.
	SecretFile string
	// Replicas is the number of copies of each stream that this process creates. Default 1.
	Replicas int

	// Dir holds the embedded server's files. If it is empty they are temporary.
	Dir string
	// Listen is the HOST:PORT at which other processes reach the embedded server. Default: nowhere.
	Listen string
	// Guard, if set, admits those who connect there, and gives the port its TLS.
	Guard *access.Guard
}

// Bus is a connection to NATS. A nil *Bus stands for a process that has none: see [Bus.Check].
type Bus struct {
	log      *slog.Logger
	conn     *nats.Conn
	js       jetstream.JetStream
	embedded *embedded
	replicas int
	topics   []Topic

	streams atomic.Pointer[map[string]jetstream.Stream] // by name, once they all exist
	ready   atomic.Bool
	probed  chan struct{} // closed when first ready
	stop    context.CancelFunc
	probing sync.WaitGroup

	// unwritable has a [Topic] by its stream's name, from a write that failed until one succeeds.
	unwritable sync.Map
	failed     chan error
	witness    witness
}

const (
	// requestTime bounds one request to the server, so that a lost reply is noticed.
	requestTime = 5 * time.Second
	probeEvery  = time.Second
)

// Open starts or connects to NATS. An embedded server is ready when Open returns. An outside one need
// not be up yet: the bus keeps trying, and is not [Bus.Ready] meanwhile. The caller must call [Bus.Close].
func Open(ctx context.Context, c Config, log *slog.Logger) (*Bus, error) {
	b := &Bus{
		log: log, topics: slices.Concat([]Topic{Losses}, c.Streams), replicas: cmp.Or(c.Replicas, 1),
		probed: make(chan struct{}), stop: func() {}, failed: make(chan error, 1),
	}
	err := b.connect(c)
	if err == nil && b.embedded != nil {
		err = b.createStreams(ctx)
	}
	if err == nil {
		err = b.witness.open(c)
	}
	if err == nil && b.embedded != nil {
		err = b.audit(ctx)
	}
	if err == nil && b.embedded != nil && b.embedded.callers != nil {
		err = b.embedded.callers.open(b.embedded.server, b)
	}
	if err != nil {
		b.Close()
		return nil, err
	}
	b.ready.Store(b.embedded != nil)
	ctx, b.stop = context.WithCancel(context.WithoutCancel(ctx))
	b.probing.Go(func() { b.probe(ctx) })
	return b, nil
}

func (b *Bus) connect(c Config) (err error) {
	options := []nats.Option{
		nats.Name("hirka"), nats.MaxReconnects(-1), nats.ReconnectWait(probeEvery / 2),
		nats.ReconnectBufSize(-1), // a write that cannot be sent must fail now, not land much later
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) {
			b.log.Warn("NATS reported an error", "error", err)
		}),
	}
	if c.URL == "" {
		if b.embedded, err = embed(c, b.log); err != nil {
			return err
		}
		b.conn, err = nats.Connect("", append(options, nats.InProcessServer(b.embedded.server))...)
	} else {
		b.conn, err = Dial(c, append(options, nats.RetryOnFailedConnect(true), nats.IgnoreAuthErrorAbort(), nats.PingInterval(5*time.Second))...)
	}
	if err != nil {
		return err
	}
	b.js, err = jetstream.New(b.conn)
	return err
}

// stream may be called once [Bus.Check] has passed.
func (b *Bus) stream(t Topic) jetstream.Stream { return (*b.streams.Load())[t.Stream] }

// Check returns the error that a live call should give if there is no NATS to use.
func (b *Bus) Check() error {
	switch {
	case b == nil:
		return reason.NoNATS.Refuse()
	case b.streams.Load() == nil || !b.conn.IsConnected():
		return unavailable(nats.ErrDisconnected)
	}
	return nil
}

// unavailable is the error of a request that NATS did not carry out, or not certainly.
func unavailable(err error) error {
	if errors.Is(err, context.Canceled) {
		return err
	}
	return status.Errorf(codes.Unavailable, "NATS cannot be used, so try again: %v", err)
}

// Await waits until the bus has been ready once.
func (b *Bus) Await(ctx context.Context) error {
	select {
	case <-b.probed:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// JetStream gives access to streams that are not a [Topic].
func (b *Bus) JetStream() jetstream.JetStream { return b.js }

// Replicas is the number of copies that a new stream should have.
func (b *Bus) Replicas() int { return b.replicas }

// URL returns where other processes reach the embedded server, or "" if they cannot.
func (b *Bus) URL() string {
	if b == nil || b.embedded == nil {
		return ""
	}
	return b.embedded.url
}

// Close disconnects, and stops the embedded server.
func (b *Bus) Close() {
	if b == nil {
		return
	}
	b.stop()
	b.probing.Wait()
	if b.ready.Load() && b.embedded != nil {
		_ = b.audit(context.Background()) // without it, the witness is a second old
	}
	if b.conn != nil {
		_ = b.conn.FlushTimeout(time.Second) // acknowledgements that are lost only cause repeats
		b.conn.Close()
	}
	if b.embedded != nil {
		b.embedded.close()
	}
}
