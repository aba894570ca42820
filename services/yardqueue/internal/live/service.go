// Package live keeps live yards: their settings, and the state that follows from the events reported to them.
package live

import (
	"context"
	"log/slog"
	"slices"
	"sync"
	"time"

	"go.opentelemetry.io/otel"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/metric"

	"github.com/hirka-rail/hirka/internal/bus"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/live"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/retry"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// CheckYard refuses a model of a yard that cannot be simulated. The fields that it names start inside the model.
type CheckYard func(context.Context, *pb.Yard) error

// New returns the service. With a nil bus, its calls say that there is no NATS.
func New(l limits.Set, checkYard CheckYard, b *bus.Bus, log *slog.Logger) rpc.Service {
	s := &service{
		limits: l, checkYard: checkYard, bus: b, store: live.NewStore(b), log: log,
		meter: otel.Meter("github.com/hirka-rail/hirka/services/yardqueue"),
		yards: map[string]*yardMemory{}, stopping: make(chan struct{}),
	}
	var err error
	s.rejected, err = s.meter.Int64Counter("hirka.yard.rejected_events", metric.WithUnit("{event}"),
		metric.WithDescription("Events that were set aside."))
	if err != nil {
		otel.Handle(err)
	}
	hosted := rpc.Service{Desc: &pb.LiveYardService_ServiceDesc, Impl: s}
	if b != nil {
		hosted.Run = s.run
		hosted.Ready = b.Ready
	}
	return hosted
}

type service struct {
	pb.UnimplementedLiveYardServiceServer
	limits    limits.Set
	checkYard CheckYard
	bus       *bus.Bus
	store     *live.Store
	log       *slog.Logger
	meter     metric.Meter
	rejected  metric.Int64Counter
	// stopping ends the watches, which would otherwise hold up a graceful stop.
	stopping chan struct{}

	mu    sync.Mutex
	yards map[string]*yardMemory // only those that exist
}

func (s *service) run(ctx context.Context) {
	context.AfterFunc(ctx, func() { close(s.stopping) })
	if gauge, err := s.observeQueues(); err != nil {
		otel.Handle(err)
	} else {
		defer gauge.Unregister() //nolint:errcheck // nothing is left to do about it
	}
	var work sync.WaitGroup
	work.Go(func() {
		s.bus.Follow(ctx, bus.Follower{Topic: live.Events, Name: "hirka-yardqueue", Handle: s.handleEvent, Reached: s.reached})
	})
	work.Go(func() { s.keepTime(ctx) })
	work.Go(func() { s.mendLosses(ctx) })
	work.Wait()
}

// sweepEvery is how often a replica reads every yard, to stand in for a replica that has died.
const sweepEvery = 30 * time.Second

// keepTime stores the changes that come with time alone, such as the end of an inspection.
func (s *service) keepTime(ctx context.Context) {
	if s.bus.Await(ctx) != nil {
		return
	}
	var swept time.Time
	for range retry.Every(ctx, time.Second/2) {
		if time.Since(swept) >= sweepEvery && s.sweep(ctx) == nil {
			swept = time.Now()
		}
		for _, y := range s.known() {
			if current := y.current.Load(); current != nil && isDue(current.record) {
				if err := s.tick(ctx, y.id); err != nil && ctx.Err() == nil && s.bus.Ready(ctx) == nil {
					s.log.WarnContext(ctx, "the yard's clock could not be moved on", "yard", y.id, "error", err)
				}
			}
		}
	}
}

func (s *service) sweep(ctx context.Context) error {
	ids, err := s.bus.Keys(ctx, live.States)
	for _, y := range s.known() {
		if err == nil && !slices.Contains(ids, y.id) {
			s.forget(y.id)
		}
	}
	for _, id := range ids {
		_, _ = s.reached(ctx, id) // one yard that cannot be read must not stop the others' clocks
	}
	return err
}

func isDue(record *pb.YardRecord) bool {
	return record.GetNextChangeTime() != nil && !record.GetNextChangeTime().AsTime().After(time.Now())
}

func (s *service) tick(ctx context.Context, id string) error {
	return s.change(ctx, id, func(_ context.Context, d *draft) (bool, error) { return isDue(d.record), nil })
}

func (s *service) observeQueues() (metric.Registration, error) {
	queue, err := s.meter.Int64ObservableGauge("hirka.yard.queue_length", metric.WithUnit("{train}"),
		metric.WithDescription("Ready trains that wait behind the next one."))
	if err != nil {
		return nil, err
	}
	return s.meter.RegisterCallback(func(_ context.Context, o metric.Observer) error {
		for _, y := range s.known() {
			if current := y.current.Load(); current != nil {
				o.ObserveInt64(queue, int64(current.record.GetState().GetQueueLength()), metric.WithAttributes(attribute.String("yard", y.id)))
			}
		}
		return nil
	}, queue)
}
