package rpc

import (
	"context"
	"sync/atomic"
	"time"

	"golang.org/x/sync/semaphore"
	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/types/known/durationpb"

	"github.com/hirka-rail/hirka/internal/limits"
)

const retryDelay = 2 * time.Second

// gate admits a bounded number of heavy calls, and queues a bounded number more in order of arrival.
// Each service has its own, so a study never holds the place that its own call to a peer needs.
type gate struct {
	running, queued limits.Limit
	places          *semaphore.Weighted
	inside          atomic.Int64 // running or queued
}

func newGate(l limits.Set) *gate {
	return &gate{running: l.HeavyCalls, queued: l.HeavyQueue, places: semaphore.NewWeighted(l.HeavyCalls.Max)}
}

// pass runs call once a place is free.
func (g *gate) pass(ctx context.Context, call func() error) error {
	defer g.inside.Add(-1)
	if g.inside.Add(1)-g.running.Max > g.queued.Max {
		busy := status.Newf(codes.ResourceExhausted, "the service is busy: the limits %s of %d and %s of %d are reached; try again in %s",
			g.running.Name, g.running.Max, g.queued.Name, g.queued.Max, retryDelay)
		return withDetails(busy, &errdetails.RetryInfo{RetryDelay: durationpb.New(retryDelay)}).Err()
	}
	if err := g.places.Acquire(ctx, 1); err != nil {
		return err
	}
	defer g.places.Release(1)
	return call()
}
