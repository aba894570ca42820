package bus

import (
	"context"
	"time"
)

// Scan calls visit with each message of a key that was stored at or after since, in order, until visit fails.
// The key may end in a wildcard. Messages that are stored during the scan may be left out.
func (b *Bus) Scan(ctx context.Context, t Topic, key string, since time.Time, visit func(Message) error) error {
	m, err := b.firstSince(ctx, t, key, since)
	if err != nil || m.Sequence == 0 {
		return err
	}
	last, err := b.Last(ctx, t, key, nil)
	for err == nil && m.Sequence != 0 && m.Sequence <= last.Sequence {
		if err := visit(m); err != nil {
			return err
		}
		m, err = b.From(ctx, t, key, m.Sequence+1)
	}
	return err
}

// firstSince searches by halves, since a stream's times grow with its sequences. Unlike a consumer, that leaves
// nothing behind in the server.
func (b *Bus) firstSince(ctx context.Context, t Topic, key string, since time.Time) (Message, error) {
	first, err := b.Last(ctx, t, key, nil)
	if err != nil || first.Sequence == 0 || first.Time.Before(since) {
		return Message{}, err
	}
	// No wanted message lies before low, and none from high up to first.
	for low, high := uint64(1), first.Sequence; low < high; {
		middle := low + (high-low)/2
		m, err := b.From(ctx, t, key, middle)
		switch {
		case err != nil:
			return Message{}, err
		case m.Sequence == 0:
			high = middle
		case m.Time.Before(since):
			low = m.Sequence + 1
		default:
			first = m
			high = middle
		}
	}
	return first, nil
}
