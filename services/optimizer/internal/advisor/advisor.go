// Package advisor follows the records of live yards, and stores the advice for each one's next train.
package advisor

import (
	"cmp"
	"context"
	"log/slog"
	"maps"
	"slices"
	"sync"
	"sync/atomic"

	"go.opentelemetry.io/otel"
	"google.golang.org/grpc"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/hirka-rail/hirka/internal/bus"
	"github.com/hirka-rail/hirka/internal/live"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/telemetry"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
	yardqueuev1 "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// New returns the service. peers reaches humpsim and yardqueue. With a nil bus it gives no advice.
func New(peers grpc.ClientConnInterface, b *bus.Bus, log *slog.Logger) rpc.Service {
	a := &advisor{
		humpsim:   humpsimv1.NewHumpServiceClient(peers),
		yardqueue: yardqueuev1.NewLiveYardServiceClient(peers),
		bus:       b,
		store:     live.NewStore(b),
		log:       log,
		yards:     map[string]*advisedYard{},
	}
	service := rpc.Service{Desc: &optimizerv1.AdviceService_ServiceDesc, Impl: a}
	if b != nil {
		service.Run = a.run
		service.Ready = b.Ready
	}
	return service
}

type advisor struct {
	optimizerv1.UnimplementedAdviceServiceServer
	humpsim   humpsimv1.HumpServiceClient
	yardqueue yardqueuev1.LiveYardServiceClient
	bus       *bus.Bus
	store     *live.Store
	log       *slog.Logger

	mu    sync.Mutex
	yards map[string]*advisedYard
}

// advisedYard is a replica's memory of one yard.
type advisedYard struct {
	id string
	// last is the latest advice that this replica knows of, or nil if that must be read.
	last atomic.Pointer[given]

	// reviewing is set while its fallback advice is tried again.
	reviewing atomic.Bool

	// mu is held while the yard is advised.
	mu     sync.Mutex
	rating *rating
}

// given is a stored advice.
type given struct {
	*yardqueuev1.Advice
	// sequence is its own, and cause that of the record that it was given on.
	sequence, cause uint64
}

func (a *advisor) yard(id string) *advisedYard {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.yards[id] == nil {
		a.yards[id] = &advisedYard{id: id}
	}
	return a.yards[id]
}

func (a *advisor) known() []*advisedYard {
	a.mu.Lock()
	defer a.mu.Unlock()
	return slices.Collect(maps.Values(a.yards))
}

func (a *advisor) run(ctx context.Context) {
	if gauge, err := a.observeAges(); err != nil {
		otel.Handle(err)
	} else {
		defer gauge.Unregister() //nolint:errcheck // nothing is left to do about it
	}
	var work sync.WaitGroup
	work.Go(func() {
		a.bus.Follow(ctx, bus.Follower{Topic: live.States, Name: live.Advisor, Handle: a.handleRecord, Reached: a.reached})
	})
	work.Go(func() { a.review(ctx) })
	work.Wait()
}

func (a *advisor) read(ctx context.Context, y *advisedYard) (*given, error) {
	advice, m, err := a.store.Advice(ctx, y.id)
	if err != nil {
		return nil, err
	}
	last := &given{Advice: advice, sequence: m.Sequence, cause: m.Cause()}
	y.last.Store(last)
	return last, nil
}

// reached reads a yard's advice afresh, and returns the sequence of the record that it was given on.
func (a *advisor) reached(ctx context.Context, id string) (uint64, error) {
	y := a.yard(id)
	y.mu.Lock()
	defer y.mu.Unlock()
	last, err := a.read(ctx, y)
	if err != nil {
		return 0, err
	}
	return last.cause, nil
}

func (a *advisor) handleRecord(ctx context.Context, m bus.Message) error {
	y := a.yard(m.Key)
	y.mu.Lock()
	defer y.mu.Unlock()
	return a.advise(ctx, y, m)
}

// advise stores the advice on a record, if it is not the advice that stands.
func (a *advisor) advise(ctx context.Context, y *advisedYard, m bus.Message) error {
	record := &yardqueuev1.YardRecord{}
	if err := m.Decode(record); err != nil {
		return err
	}
	return bus.CompareAndSet(ctx, func(reread bool) (err error) {
		last := y.last.Load()
		if last == nil || reread || m.IsFirst() { // a yard may have been deleted, and made anew
			if last, err = a.read(ctx, y); err != nil {
				return err
			}
		}
		if passed, err := a.hasPassed(ctx, last, m); passed || err != nil {
			return err
		}
		next, err := a.reconsider(ctx, y, record, last.Advice)
		if next == nil || err != nil {
			return err
		}
		return a.give(ctx, y, next, last, m.Sequence)
	})
}

// hasPassed reports whether the last advice was given on a later record than m. One that was given on
// a record that does not exist, as after restoring an older backup of the records, holds nothing up.
func (a *advisor) hasPassed(ctx context.Context, last *given, m bus.Message) (bool, error) {
	if last.cause <= m.Sequence {
		return false, nil
	}
	latest, err := a.bus.Last(ctx, live.States, m.Key, nil)
	return last.cause <= latest.Sequence, err
}

func (a *advisor) give(ctx context.Context, y *advisedYard, advice *yardqueuev1.Advice, last *given, cause uint64) error {
	advice.Number = last.GetNumber() + 1
	advice.CreateTime = timestamppb.Now()
	advice.FirstCreateTime = advice.GetCreateTime()
	if advice.GetTrainId() == last.GetTrainId() {
		advice.FirstCreateTime = firstCreateTime(last.Advice)
	}
	write := bus.Write{Topic: live.Advice, Key: y.id, Payload: advice, After: last.sequence, Cause: cause}
	sequence, err := a.store.AppendFor(ctx, y.id, write)
	if err != nil {
		y.last.Store(nil)
		return err
	}
	y.last.Store(&given{Advice: advice, sequence: sequence, cause: cause})
	a.bus.Feed(ctx, live.Advice, y.id, sequence, func() (proto.Message, error) { return advice, nil })
	subject := telemetry.Subject{Yard: y.id, Train: advice.GetTrainId()}
	subject.Label(ctx)
	a.log.InfoContext(ctx, "advice was given", subject.Attr(), "number", advice.GetNumber(), "regime", advice.GetRegime())
	return nil
}

// firstCreateTime also serves for the advice of an earlier release, which has only its own time.
func firstCreateTime(advice *yardqueuev1.Advice) *timestamppb.Timestamp {
	return cmp.Or(advice.GetFirstCreateTime(), advice.GetCreateTime())
}
