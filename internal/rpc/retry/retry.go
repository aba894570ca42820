// Package retry is the one way to try something again, and to wait between rounds of work.
package retry

import (
	"context"
	"iter"
	"time"

	"github.com/cenkalti/backoff/v7"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

// Policy says which errors are worth another try, and how long to pause before it.
// Pauses double from First up to Max. Each is moved by up to a half at random, so that replicas fall out of step.
type Policy struct {
	Retryable  func(error) bool
	First, Max time.Duration
	// Timeout ends the tries. Zero leaves that to the context.
	Timeout time.Duration
}

// Do calls try until it succeeds or fails for good, and returns its last error.
// If ctx ends while a retry is due, it returns the context's error.
func (p Policy) Do(ctx context.Context, try func() error) error {
	pauses := &backoff.ExponentialBackOff{InitialInterval: p.First, MaxInterval: p.Max, Multiplier: 2, RandomizationFactor: 0.5}
	var last error
	_, unfinished := backoff.Retry(ctx, func() (struct{}, error) {
		last = try()
		if last != nil && p.Retryable(last) {
			return struct{}{}, last
		}
		return struct{}{}, nil
	}, backoff.WithBackOff(pauses), backoff.WithMaxElapsedTime(p.Timeout))
	if unfinished != nil && ctx.Err() != nil {
		return ctx.Err()
	}
	return last
}

// Always takes every error as retryable.
func Always(error) bool { return true }

// Unavailable reports whether a call failed because a server or NATS is out of reach.
func Unavailable(err error) bool { return status.Code(err) == codes.Unavailable }

// Every yields at once, and then after each pause of d, until ctx ends.
func Every(ctx context.Context, d time.Duration) iter.Seq[time.Time] {
	return func(yield func(time.Time) bool) {
		for yield(time.Now()) {
			if !Pause(ctx, d) {
				return
			}
		}
	}
}

// Pause waits for d, and reports false if ctx ended first.
func Pause(ctx context.Context, d time.Duration) bool {
	select {
	case <-time.After(d):
		return true
	case <-ctx.Done():
		return false
	}
}
