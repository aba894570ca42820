package bus

import (
	"context"
	"errors"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/rpc/retry"
)

var onConflict = retry.Policy{
	Retryable: func(err error) bool { return errors.Is(err, ErrConflict) },
	First:     time.Millisecond, Max: 100 * time.Millisecond,
}

// CompareAndSet is the one loop round [Bus.Append]. It calls try again, after a pause, for as long as that
// returns [ErrConflict]. On the first call try may write from what it remembers; on the others, for
// which reread is true, it must read first.
func CompareAndSet(ctx context.Context, try func(reread bool) error) error {
	tries := 0
	return onConflict.Do(ctx, func() error {
		tries++
		return try(tries > 1)
	})
}

// Update reads a key's last message, lets edit change it, and stores it by compare-and-set if edit says
// that it changed. If the key has no message, edit gets an empty one, and found is false. edit may be
// called several times. Update returns the message as it stands afterwards.
func Update[M any, P interface {
	*M
	proto.Message
}](ctx context.Context, b *Bus, t Topic, key string, edit func(m P, found bool) (changed bool, err error)) (P, error) {
	var m P
	err := CompareAndSet(ctx, func(bool) error {
		m = new(M)
		last, err := b.Last(ctx, t, key, m)
		if err != nil {
			return err
		}
		changed, err := edit(m, last.Sequence != 0)
		if err != nil || !changed {
			return err
		}
		_, err = b.Append(ctx, Write{Topic: t, Key: key, Payload: m, After: last.Sequence})
		return err
	})
	return m, err
}

// PutIfAbsent stores a message unless the key has one.
func (b *Bus) PutIfAbsent(ctx context.Context, t Topic, key string, payload proto.Message) error {
	return CompareAndSet(ctx, func(reread bool) error {
		// In a cluster, the write that came first may not be readable yet, and may still fail.
		if reread {
			last, err := b.Last(ctx, t, key, nil)
			if err != nil || last.Sequence != 0 {
				return err
			}
		}
		_, err := b.Append(ctx, Write{Topic: t, Key: key, Payload: payload})
		return err
	})
}
