package advisor

import (
	"context"
	"sync"
	"time"

	"go.opentelemetry.io/otel"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/metric"

	"github.com/hirka-rail/hirka/internal/live"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc/retry"
)

const (
	// reviewEvery is how often advice that lacks humpsim is tried again.
	reviewEvery = 2 * time.Second
	// sweepEvery is how often a replica reads every yard's advice, to stand in for a replica that has died.
	sweepEvery = 30 * time.Second
)

// review mends fallback advice once humpsim is back, with no need of another event.
func (a *advisor) review(ctx context.Context) {
	if a.bus.Await(ctx) != nil {
		return
	}
	var reviews sync.WaitGroup
	defer reviews.Wait()
	var swept time.Time
	for range retry.Every(ctx, reviewEvery) {
		if time.Since(swept) >= sweepEvery {
			ids, err := a.bus.Keys(ctx, live.Advice)
			for _, id := range ids {
				a.yard(id)
			}
			for _, y := range a.known() {
				a.refresh(ctx, y)
			}
			if err == nil {
				swept = time.Now()
			}
		}
		for _, y := range a.known() {
			last := y.last.Load()
			if last == nil || !hasWarning(last.Advice, reason.HumpsimUnavailable) || !y.reviewing.CompareAndSwap(false, true) {
				continue
			}
			reviews.Go(func() {
				defer y.reviewing.Store(false)
				if err := a.mendFallback(ctx, y); err != nil && ctx.Err() == nil && a.bus.Ready(ctx) == nil {
					a.log.WarnContext(ctx, "fallback advice could not be reviewed", "yard", y.id, "error", err)
				}
			})
		}
	}
}

// refresh reads a yard's advice again, unless the yard is being advised. That may take long, and reads it too.
func (a *advisor) refresh(ctx context.Context, y *advisedYard) {
	if y.mu.TryLock() {
		defer y.mu.Unlock()
		_, _ = a.read(ctx, y) // the next sweep tries again
	}
}

func (a *advisor) mendFallback(ctx context.Context, y *advisedYard) error {
	y.mu.Lock()
	defer y.mu.Unlock()
	last, err := a.read(ctx, y)
	if err != nil {
		return err
	}
	// The records after the advice's own are advised on in order, so that none is jumped over.
	for from := last.cause; ; {
		m, err := a.bus.From(ctx, live.States, y.id, from)
		if err != nil || m.Sequence == 0 {
			return err
		}
		if err := a.advise(ctx, y, m); err != nil {
			return err
		}
		from = m.Sequence + 1
	}
}

func (a *advisor) observeAges() (metric.Registration, error) {
	meter := otel.Meter("github.com/hirka-rail/hirka/services/optimizer")
	age, err := meter.Float64ObservableGauge("hirka.yard.advice_age", metric.WithUnit("s"),
		metric.WithDescription("Time since the advice for the next train was given. 0 if no train waits."))
	if err != nil {
		return nil, err
	}
	wait, err := meter.Float64ObservableGauge("hirka.yard.next_train_wait", metric.WithUnit("s"),
		metric.WithDescription("Time for which the next train has been the next, whatever its advice. 0 if no train waits."))
	if err != nil {
		return nil, err
	}
	return meter.RegisterCallback(func(_ context.Context, o metric.Observer) error {
		for _, y := range a.known() {
			var sinceLast, sinceFirst time.Duration
			if last := y.last.Load(); last != nil && last.GetTrainId() != "" {
				sinceLast = time.Since(last.GetCreateTime().AsTime())
				sinceFirst = time.Since(firstCreateTime(last.Advice).AsTime())
			}
			inYard := metric.WithAttributes(attribute.String("yard", y.id))
			o.ObserveFloat64(age, sinceLast.Seconds(), inYard)
			o.ObserveFloat64(wait, sinceFirst.Seconds(), inYard)
		}
		return nil
	}, age, wait)
}
