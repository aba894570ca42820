package admit

import (
	"context"
	"fmt"
	"sync/atomic"

	"golang.org/x/sync/semaphore"

	"github.com/hirka-rail/hirka/internal/limits"
)

// Small is the size in bytes up to which a request needs no share of a [Budget], and so never waits for one.
const Small = 64 << 10

// Budget bounds the memory of large requests: the limit for those at work, and as much again for those waiting.
type Budget struct {
	limit   limits.Limit
	shares  *semaphore.Weighted
	waiting atomic.Int64
}

// NewBudget returns a budget with nothing taken.
func NewBudget(limit limits.Limit) *Budget {
	return &Budget{limit: limit, shares: semaphore.NewWeighted(limit.Max)}
}

// Take waits for the bytes that a request needs for its work. Meanwhile it holds the bytes given as held.
// One that needs more than the whole budget runs alone. Unless Take fails, the caller must call release.
func (b *Budget) Take(ctx context.Context, needs, held int64) (release func(), err error) {
	if needs <= Small {
		return func() {}, nil
	}
	needs = min(needs, b.limit.Max)
	if !b.shares.TryAcquire(needs) {
		held = max(held, Small)
		defer b.waiting.Add(-held)
		if b.waiting.Add(held) > b.limit.Max {
			return nil, busy(fmt.Sprintf("large requests fill the limit %s of %d", b.limit.Name, b.limit.Max))
		}
		if err := b.shares.Acquire(ctx, needs); err != nil {
			return nil, err
		}
	}
	return func() { b.shares.Release(needs) }, nil
}
