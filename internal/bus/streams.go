package bus

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// leastDuplicates is the shortest window that a NATS server allows, if it does not let a stream have none.
const leastDuplicates = 100 * time.Millisecond

// createStreams creates those that are absent, and brings the others up to date.
func (b *Bus) createStreams(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, 6*requestTime)
	defer cancel()
	streams := map[string]jetstream.Stream{}
	for _, t := range b.topics {
		stream, err := b.js.Stream(ctx, t.Stream)
		if errors.Is(err, jetstream.ErrStreamNotFound) {
			stream, err = b.js.CreateStream(ctx, t.config(b.replicas))
		}
		if err != nil {
			return fmt.Errorf("stream %s: %w", t.Stream, err)
		}
		streams[t.Stream] = b.upgrade(ctx, t, stream)
	}
	b.streams.Store(&streams)
	return nil
}

// upgrade gives a stream the settings that Hirka relies on. Bounds that an operator has set stay.
// A stream that cannot be changed is used as it is, with a warning.
func (b *Bus) upgrade(ctx context.Context, t Topic, stream jetstream.Stream) jetstream.Stream {
	found := stream.CachedInfo()
	if found.Config.Replicas < b.replicas {
		b.log.Warn("a stream has fewer copies than --nats-replicas asks for", "stream", t.Stream, "copies", found.Config.Replicas)
	}
	usual := t.config(b.replicas)
	c := found.Config
	c.AllowDirect = false // a direct read may come from a copy that lags
	// A bound under what is stored would remove some of it.
	if c.MaxBytes <= 0 && usual.MaxBytes > 0 && found.State.Bytes < uint64(usual.MaxBytes) {
		c.MaxBytes = usual.MaxBytes
		c.Discard = usual.Discard
	}
	switch {
	case !t.KeepRepeats:
	case len(c.Sources) == 0:
		c.Sources = usual.Sources
		c.Duplicates = 0
	default:
		c.Duplicates = min(c.Duplicates, leastDuplicates)
	}
	if reflect.DeepEqual(c, found.Config) {
		return stream
	}
	upgraded, err := b.js.UpdateStream(ctx, c)
	if err != nil {
		b.log.Warn("a stream's settings could not be brought up to date", "stream", t.Stream, "error", err)
		return stream
	}
	return upgraded
}
