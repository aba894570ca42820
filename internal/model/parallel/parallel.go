// Package parallel runs independent pieces of work on all cores, with an outcome that does not
// depend on how many there are.
package parallel

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// Progress hears the share of the work that is done, 0 to 1. Calls never overlap. It may be nil.
type Progress func(doneShare float64)

// Report calls p unless it is nil.
func (p Progress) Report(doneShare float64) {
	if p != nil {
		p(doneShare)
	}
}

// PanicError is a panic caught in a worker, where no caller's recover could reach it.
type PanicError struct {
	Value string
	Stack []byte
}

func (e *PanicError) Error() string { return "panic: " + e.Value }

// Map returns work(0) … work(n−1) in order, computed on all cores.
// If several pieces fail, the error is that of the lowest index. Long work must watch ctx itself.
func Map[T any](ctx context.Context, n int, progress Progress, work func(i int) (T, error)) ([]T, error) {
	return MapOn(ctx, runtime.GOMAXPROCS(0), n, progress, work)
}

// MapOn is [Map] with a given number of workers, for work that waits on others.
func MapOn[T any](ctx context.Context, workers, n int, progress Progress, work func(i int) (T, error)) ([]T, error) {
	var (
		results = make([]T, n)
		next    atomic.Int64
		group   sync.WaitGroup

		mu       sync.Mutex
		done     int
		failedAt = n
		failure  error
	)
	// Pieces start in order and each one started is finished, so the lowest failure is always seen.
	finish := func(i int, err error) {
		mu.Lock()
		defer mu.Unlock()
		if err == nil {
			done++
			progress.Report(float64(done) / float64(n))
			return
		}
		next.Store(int64(n))
		if i < failedAt {
			failedAt, failure = i, err
		}
	}
	for range min(workers, n) {
		group.Go(func() {
			for ctx.Err() == nil {
				i := int(next.Add(1)) - 1
				if i >= n {
					return
				}
				var err error
				results[i], err = guarded(work, i)
				finish(i, err)
			}
		})
	}
	group.Wait()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if failure != nil {
		return nil, failure
	}
	return results, nil
}

func guarded[T any](work func(int) (T, error), i int) (result T, err error) {
	defer func() {
		if p := recover(); p != nil {
			err = &PanicError{Value: fmt.Sprint(p), Stack: debug.Stack()}
		}
	}()
	return work(i)
}
