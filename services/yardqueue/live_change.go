package yardqueue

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
	"github.com/hirka-rail/hirka/internal/fault"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/ledger"
)

// liveYard is a replica's memory of one yard. Another replica may have made it stale, which shows when a write conflicts.
type liveYard struct {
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

func (s *liveServer) known() []*liveYard {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Collect(maps.Values(s.yards))
}

// take waits for the turn at a yard, which the caller must give back.
func (s *liveServer) take(ctx context.Context, id string) (*liveYard, error) {
	s.mu.Lock()
	y := s.yards[id]
	s.mu.Unlock()
	if y == nil {
		if _, _, err := s.store.Record(ctx, id); err != nil {
			return nil, err
		}
		s.mu.Lock()
		if y = s.yards[id]; y == nil {
			y = &liveYard{id: id, turn: make(chan struct{}, 1)}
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

func (y *liveYard) giveBack() { <-y.turn }

// reached reads a yard afresh, and returns the sequence of the last event in it.
func (s *liveServer) reached(ctx context.Context, id string) (uint64, error) {
	y, err := s.take(ctx, id)
	if status.Code(err) == codes.NotFound {
		return math.MaxUint64, nil // its events are all refused, in any order
	}
	if err != nil {
		return 0, err
	}
	defer y.giveBack()
	d, err := s.load(ctx, y)
	if err != nil {
		return 0, err
	}
	return d.cause, nil
}

func (s *liveServer) load(ctx context.Context, y *liveYard) (*draft, error) {
	record, m, err := s.store.Record(ctx, y.id)
	if err != nil {
		return nil, err
	}
	d := &draft{record: record, sequence: m.Sequence, cause: m.Cause(), ledger: readLedger(record)}
	if d.settings, err = s.store.Settings(ctx, y.id, record.GetEtag()); err != nil {
		return nil, err
	}
	return d, s.remember(ctx, y, d, d.ledger.View(rules(d.settings)).Left)
}

// change stores a yard's next record, if edit says that there is one. edit may be called several times.
func (s *liveServer) change(ctx context.Context, id string, edit func(context.Context, *draft) (changed bool, err error)) error {
	y, err := s.take(ctx, id)
	if err != nil {
		return err
	}
	defer y.giveBack()
	for base := y.current.Load(); ; base = nil {
		fresh := base == nil
		if fresh {
			if base, err = s.load(ctx, y); err != nil {
				return err
			}
		}
		d := *base
		d.ledger, d.train = base.ledger.Clone(), ""
		changed, err := edit(ctx, &d)
		if err == nil && changed {
			err = s.commit(ctx, y, &d)
		}
		// A refusal that rests on a stale record may be wrong. "Nothing new" cannot be, since reports only add up.
		if !errors.Is(err, bus.ErrConflict) && (err == nil || fresh) {
			return err
		}
	}
}

func (s *liveServer) commit(ctx context.Context, y *liveYard, d *draft) (err error) {
	d.ledger.Tick(time.Now())
	view := d.ledger.View(rules(d.settings))
	d.record = writeRecord(d, view)
	d.sequence, err = s.bus.Append(ctx, bus.Write{Topic: bus.States, Key: y.id, Payload: d.record, After: d.sequence, Cause: d.cause})
	if errors.Is(err, bus.ErrTooLarge) {
		return fault.Impossible(reasonYardFull, "the yard's reports no longer fit one NATS message; finish or cancel the trains that have left")
	}
	if err != nil {
		return err
	}
	_ = s.remember(ctx, y, d, view.Left) // the change is stored, and the next load does this again
	return nil
}

// remember keeps a stored record in memory, less the trains that have left, which it first files.
//
// A report thus always reaches the record before the file, and a train leaves the record only once
// the file has all its reports. So no crash and no race between replicas can lose one.
func (s *liveServer) remember(ctx context.Context, y *liveYard, d *draft, left []string) error {
	for _, id := range left {
		if err := s.file(ctx, y.id, id, d.ledger.Trains[id]); err != nil {
			y.current.Store(nil)
			return err
		}
		delete(d.ledger.Trains, id)
	}
	y.current.Store(d)
	return nil
}

func fileKey(yard, train string) string { return yard + ".left." + bus.Token(train) }

// filed returns the reports on a train that has left, if it has.
func (s *liveServer) filed(ctx context.Context, yard, train string) (ledger.Reports, uint64, error) {
	record := &pb.TrainRecord{}
	m, err := s.bus.Last(ctx, bus.Trains, fileKey(yard, train), record)
	return readReports(record), m.Sequence, err
}

func (s *liveServer) file(ctx context.Context, yard, train string, reports ledger.Reports) error {
	var sequence uint64 // most trains are filed once, so write before reading
	for {
		_, err := s.bus.Append(ctx, bus.Write{Topic: bus.Trains, Key: fileKey(yard, train), Payload: writeReports(train, reports), After: sequence})
		if !errors.Is(err, bus.ErrConflict) {
			return err
		}
		var filed ledger.Reports
		if filed, sequence, err = s.filed(ctx, yard, train); err != nil {
			return err
		}
		var grew bool
		if reports, grew = filed.Union(reports); !grew {
			return nil
		}
	}
}
