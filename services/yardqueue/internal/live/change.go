package live

import (
	"context"
	"errors"
	"maps"
	"math"
	"slices"
	"sync/atomic"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/hirka-rail/hirka/internal/bus"
	"github.com/hirka-rail/hirka/internal/live"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc/retry"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/ledger"
)

// yardMemory is a replica's memory of one yard. Another replica may have made it stale, which shows when a write conflicts.
type yardMemory struct {
	id string
	// turn is a lock that can be waited for under a context. It spares the replica conflicts with itself.
	turn    chan struct{}
	current atomic.Pointer[draft]
}

// draft is a stored record, and what its successor is to be made from.
type draft struct {
	record   *pb.YardRecord
	sequence uint64

	settings *pb.LiveYard
	ledger   *ledger.Ledger
	// cause is the last event, by its sequence in the stream, that changed the yard.
	cause uint64
	// train is the id of the train that the change is about.
	train string
}

func (s *service) known() []*yardMemory {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Collect(maps.Values(s.yards))
}

// take waits for the turn at a yard, which the caller must give back.
func (s *service) take(ctx context.Context, id string) (*yardMemory, error) {
	s.mu.Lock()
	y := s.yards[id]
	s.mu.Unlock()
	if y == nil {
		if _, _, err := s.store.Record(ctx, id); err != nil {
			return nil, err
		}
		s.mu.Lock()
		if y = s.yards[id]; y == nil {
			y = &yardMemory{id: id, turn: make(chan struct{}, 1)}
			s.yards[id] = y
		}
		s.mu.Unlock()
	}
	select {
	case y.turn <- struct{}{}:
		return y, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// forget drops the memory of a yard that has been deleted.
func (s *service) forget(id string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if y := s.yards[id]; y != nil {
		y.current.Store(nil)
	}
	delete(s.yards, id)
}

func (y *yardMemory) giveBack() { <-y.turn }

// reached reads a yard afresh, and returns the sequence of the last event in it.
func (s *service) reached(ctx context.Context, id string) (uint64, error) {
	y, err := s.take(ctx, id)
	if status.Code(err) == codes.NotFound {
		return math.MaxUint64, nil // its events are all refused, in any order
	}
	if err != nil {
		return 0, err
	}
	defer y.giveBack()
	d, err := s.load(ctx, y)
	if status.Code(err) == codes.NotFound {
		return math.MaxUint64, nil
	}
	if err != nil {
		return 0, err
	}
	return d.cause, nil
}

func (s *service) load(ctx context.Context, y *yardMemory) (*draft, error) {
	record, m, err := s.store.Record(ctx, y.id)
	if status.Code(err) == codes.NotFound {
		s.forget(y.id)
	}
	if err != nil {
		return nil, err
	}
	d := &draft{record: record, sequence: m.Sequence, cause: m.Cause()}
	if d.ledger, err = readLedger(record, m.Time); err != nil {
		return nil, err
	}
	if d.settings, err = s.store.Settings(ctx, y.id, record.GetEtag()); err != nil {
		return nil, err
	}
	return d, s.remember(ctx, y, d, d.ledger.View(rules(d.settings)).Left)
}

// editor changes a draft, and says whether it has.
type editor func(context.Context, *draft) (changed bool, err error)

// change stores a yard's next record, if edit says that there is one. edit may be called several times.
func (s *service) change(ctx context.Context, id string, edit editor) error {
	y, err := s.take(ctx, id)
	if err != nil {
		return err
	}
	defer y.giveBack()
	return bus.CompareAndSet(ctx, func(reread bool) error {
		if remembered := y.current.Load(); remembered != nil && !reread {
			// Only a write shows that the memory was right. A refusal or "nothing new" may rest on a record
			// that is stale, or that the store has lost, so either is tried again on a fresh one.
			changed, err := s.changeFrom(ctx, y, remembered, edit)
			if changed && (err == nil || retry.Unavailable(err)) {
				return err
			}
		}
		stored, err := s.load(ctx, y)
		if err != nil {
			return err
		}
		_, err = s.changeFrom(ctx, y, stored, edit)
		return err
	})
}

func (s *service) changeFrom(ctx context.Context, y *yardMemory, base *draft, edit editor) (changed bool, err error) {
	d := *base
	d.ledger = base.ledger.Clone()
	d.train = ""
	changed, err = edit(ctx, &d)
	if err != nil || !changed {
		return false, err
	}
	return true, s.commit(ctx, y, &d)
}

func (s *service) commit(ctx context.Context, y *yardMemory, d *draft) (err error) {
	d.ledger.Tick(time.Now())
	view := d.ledger.View(rules(d.settings))
	d.record = writeRecord(d, view)
	d.sequence, err = s.bus.Append(ctx, bus.Write{Topic: live.States, Key: y.id, Payload: d.record, After: d.sequence, Cause: d.cause})
	if errors.Is(err, bus.ErrTooLarge) {
		return reason.YardFullBytes.Refuse()
	}
	if err != nil {
		return err
	}
	s.feedState(ctx, y.id, d)
	_ = s.remember(ctx, y, d, view.Left) // the change is stored, and the next load does this again
	return nil
}

// remember keeps a stored record in memory, less the trains that have left, which it first archives.
//
// A report thus always reaches the record before the archive, and a train leaves the record only once
// the archive has all its reports. So no crash and no race between replicas can lose one.
func (s *service) remember(ctx context.Context, y *yardMemory, d *draft, left []string) error {
	for _, id := range left {
		if err := s.archive(ctx, y.id, id, d.ledger.Trains[id]); err != nil {
			y.current.Store(nil)
			return err
		}
		delete(d.ledger.Trains, id)
	}
	y.current.Store(d)
	return nil
}

func archivePrefix(yard string) string { return yard + ".left." }

func archiveKey(yard, train string) string { return archivePrefix(yard) + bus.Token(train) }

// archived returns the reports on a train that has left, if it has.
func (s *service) archived(ctx context.Context, yard, train string) (ledger.Reports, uint64, error) {
	record := &pb.TrainRecord{}
	m, err := s.bus.Last(ctx, live.Trains, archiveKey(yard, train), record)
	if err != nil {
		return nil, 0, err
	}
	reports, err := readReports(record, m.Time)
	return reports, m.Sequence, err
}

// recall puts trains that have left back in a ledger.
func (s *service) recall(ctx context.Context, yard string, l *ledger.Ledger, ids ...string) error {
	return l.Recall(func(id string) (ledger.Reports, error) {
		reports, _, err := s.archived(ctx, yard, id)
		return reports, err
	}, ids...)
}

// archive adds reports to those that are kept of a train that has left.
func (s *service) archive(ctx context.Context, yard, train string, reports ledger.Reports) error {
	return bus.CompareAndSet(ctx, func(reread bool) error {
		all := reports
		var sequence uint64
		if reread { // most trains are archived once, so the first try writes without reading
			stored, last, err := s.archived(ctx, yard, train)
			if err != nil {
				return err
			}
			union, grew := stored.Union(reports)
			if !grew {
				return nil
			}
			all, sequence = union, last
		}
		write := bus.Write{Topic: live.Trains, Key: archiveKey(yard, train), Payload: writeReports(train, all), After: sequence}
		_, err := s.store.AppendFor(ctx, yard, write)
		return err
	})
}
