package bus

import (
	"context"
	"fmt"

	"google.golang.org/protobuf/types/known/timestamppb"

	storev1 "github.com/hirka-rail/hirka/proto/hirka/store/v1"
)

// Losses has a [storev1.Loss] under [LossKey] for each time that the store was found to have lost messages. Every bus has it.
var Losses = Topic{Stream: "HIRKA_LOSSES", Prefix: "hirka.v1.store.loss.", Noun: "store", MaxPerKey: 100}

// LossKey is the one key of [Losses].
const LossKey = "all"

// audit asks each stream's leader how far it has come, and records a loss if it has less than it had.
func (b *Bus) audit(ctx context.Context) error {
	w := &b.witness
	written := w.writes()
	connections := 1 + b.conn.Stats().Reconnects
	seen := map[string]sighting{}
	var lost []string
	for _, t := range b.topics {
		before := w.seen[t.Stream]
		now, err := b.sight(ctx, t, before)
		if err != nil {
			return err
		}
		seen[t.Stream] = now
		hasLost := now.Reached < max(before.Reached, written[t.Stream]) || now.Damaged && !before.Damaged
		// A server that finds a file cut short keeps its count of sequences. It can only have done so as it started.
		if !hasLost && connections != w.connections {
			if hasLost, err = b.lacks(ctx, t, before); err != nil {
				return err
			}
		}
		if hasLost {
			lost = append(lost, t.Stream)
		}
	}
	if len(lost) > 0 {
		b.log.Error("the store has lost messages: it is damaged, or was put back to an earlier copy", "streams", lost)
		if err := b.Put(ctx, Losses, LossKey, &storev1.Loss{NoticeTime: timestamppb.Now(), Streams: lost}); err != nil {
			return err
		}
	}
	w.connections = connections
	if err := w.advance(seen, written); err != nil {
		b.log.Warn("the store's witness cannot be written", "error", err)
	}
	return nil
}

// sight returns a stream as it is now. It reads the last message only if that may differ from before.
func (b *Bus) sight(ctx context.Context, t Topic, before sighting) (sighting, error) {
	stream, err := b.js.Stream(ctx, t.Stream)
	if err != nil {
		return sighting{}, err
	}
	info := stream.CachedInfo()
	if info.Config.Replicas > 1 && (info.Cluster == nil || info.Cluster.Leader == "") {
		return sighting{}, fmt.Errorf("the stream %s has no leader", t.Stream)
	}
	now := before
	now.Reached = info.State.LastSeq
	now.Messages = info.State.Msgs
	// A server mends a damaged copy from the others, if there are any.
	now.Damaged = info.Config.Replicas == 1 && info.State.Lost != nil && len(info.State.Lost.Msgs) > 0
	if now == before || t.Queue { // a queue's messages go as they are worked
		return now, nil
	}
	last, err := b.Last(ctx, t, ">", nil)
	now.Sequence = last.Sequence
	now.Key = last.Key
	now.UnixNano = last.Time.UnixNano()
	return now, err
}

// lacks reports whether a message that was seen has gone, and not by the stream's own bounds.
func (b *Bus) lacks(ctx context.Context, t Topic, seen sighting) (bool, error) {
	maxAge := b.stream(t).CachedInfo().Config.MaxAge
	if seen.Sequence == 0 || maxAge > 0 && seen.age() >= maxAge {
		return false, nil
	}
	m, err := b.exactly(ctx, t, seen.Key, seen.Sequence)
	if err != nil || m.Sequence != 0 {
		return m.Time.UnixNano() != seen.UnixNano, err
	}
	oldest, err := b.From(ctx, t, seen.Key, 1)
	superseded := oldest.Sequence > seen.Sequence
	return !superseded, err
}
