// Package admit bounds how much work, and how much memory, a process takes on at once.
// What does not fit waits in a bounded queue, and what the queue cannot hold is refused at once.
package admit

import (
	"context"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sync/semaphore"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/limits"
)

const retryDelay = 2 * time.Second

// Gate admits a bounded number of calls, and queues a bounded number more in order of arrival.
type Gate struct {
	running, queued limits.Limit
	places          *semaphore.Weighted
	inside          atomic.Int64 // running or queued
}

// NewGate returns an empty gate.
func NewGate(running, queued limits.Limit) *Gate {
	return &Gate{running: running, queued: queued, places: semaphore.NewWeighted(running.Max)}
}

// Enter waits for a place. Unless it fails, the caller must call [Gate.Leave].
func (g *Gate) Enter(ctx context.Context) error {
	var err error
	switch full := g.inside.Add(1)-g.running.Max > g.queued.Max; {
	case !full:
		err = g.places.Acquire(ctx, 1)
	case g.queued.Max == 0:
		err = busy(fmt.Sprintf("the limit %s of %d is reached", g.running.Name, g.running.Max))
	default:
		err = busy(fmt.Sprintf("the limits %s of %d and %s of %d are reached", g.running.Name, g.running.Max, g.queued.Name, g.queued.Max))
	}
	if err != nil {
		g.inside.Add(-1)
	}
	return err
}

// Leave gives up a place.
func (g *Gate) Leave() {
	g.places.Release(1)
	g.inside.Add(-1)
}

// Inside returns the number of calls that are running or queued.
func (g *Gate) Inside() int64 { return g.inside.Load() }

func busy(cause string) error { return fault.Busy(retryDelay, "the service is busy: %s", cause) }

// Gates has a gate for each key that is in use, and holds nothing for the others.
type Gates[K comparable] struct {
	Running, Queued limits.Limit

	mu    sync.Mutex
	gates map[K]*sharedGate
}

type sharedGate struct {
	*Gate
	users int
}

// Pass runs call once the key's gate has a place.
func (g *Gates[K]) Pass(ctx context.Context, key K, call func() error) error {
	gate := g.use(key, +1)
	defer g.use(key, -1)
	if err := gate.Enter(ctx); err != nil {
		return err
	}
	defer gate.Leave()
	return call()
}

func (g *Gates[K]) use(key K, change int) *Gate {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.gates == nil {
		g.gates = map[K]*sharedGate{}
	}
	gate := g.gates[key]
	if gate == nil {
		gate = &sharedGate{Gate: NewGate(g.Running, g.Queued)}
		g.gates[key] = gate
	}
	gate.users += change
	if gate.users == 0 {
		delete(g.gates, key)
	}
	return gate.Gate
}
