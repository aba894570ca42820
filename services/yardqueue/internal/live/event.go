package live

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/hirka-rail/hirka/internal/bus"
	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/live"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/ledger"
)

const (
	// maxTrains bounds the trains that a yard follows at once, in it and on their way.
	maxTrains = 500
)

func (s *service) ReportEvent(ctx context.Context, req *pb.ReportEventRequest) (*pb.ReportEventResponse, error) {
	res, err := s.report(ctx, req.GetYard(), req.GetEvent(), time.Now(), 0)
	return res, fault.Within("event", err)
}

// report adds an event to a yard. received is when it came, and sequence its place in the stream of events
// if it is taken from there in its turn.
func (s *service) report(
	ctx context.Context, yard string, e *pb.Event, received time.Time, sequence uint64,
) (*pb.ReportEventResponse, error) {
	if err := s.checkEvent(e); err != nil {
		return nil, err
	}
	r, err := reportOf(e)
	if err != nil {
		return nil, err
	}
	r = r.ReceivedAt(received)
	id := e.GetTrainId()
	if r.Kind.IsAboutYard() || r.Withdraws.IsAboutYard() {
		id = ledger.YardID
	}
	concerned := []string{id}
	if r.Kind == ledger.Merged {
		concerned = r.Trains
	}
	res := &pb.ReportEventResponse{}
	err = s.change(ctx, yard, func(ctx context.Context, d *draft) (bool, error) {
		_, followed := d.ledger.Trains[id]
		if err := s.recall(ctx, yard, d.ledger, concerned...); err != nil {
			return false, err
		}
		res.Repeated = !d.ledger.Add(id, r, time.Now())
		if res.GetRepeated() {
			return false, nil
		}
		res.Warnings = reportWarnings(d, id, r)
		d.train = id
		d.cause = cmp.Or(sequence, d.cause)
		if !followed && len(d.ledger.Trains) > maxTrains && isOverfull(d) {
			return false, reason.YardFullTrains.Refuse(maxTrains)
		}
		return true, s.prepare(ctx, d.settings, e, r)
	})
	if err != nil {
		return nil, err
	}
	return res, nil
}

func isOverfull(d *draft) bool {
	view := d.ledger.View(rules(d.settings))
	return len(view.InYard)+len(view.OnTheirWay) > maxTrains
}

// prepare checks an event against the yard's settings, and stores what its report points to.
func (s *service) prepare(ctx context.Context, settings *pb.LiveYard, e *pb.Event, r ledger.Report) error {
	switch r.Kind {
	case ledger.Override:
		if names := wire.Each(settings.GetModel().GetRegimes(), (*pb.Regime).GetName); !slices.Contains(names, r.Regime) {
			return fault.Invalid("override.regime", "the yard has no regime named %q; %s", r.Regime, fault.Suggest(r.Regime, names))
		}
	case ledger.Consist, ledger.Destinations, ledger.CarFlagged:
		return s.putIfAbsent(ctx, live.Trains, live.BodyKey(settings.GetYard(), r.Body), e)
	}
	return nil
}

// putIfAbsent stores content under a key that is made from its hash, unless it is there already.
func (s *service) putIfAbsent(ctx context.Context, t bus.Topic, key string, content proto.Message) error {
	err := s.bus.PutIfAbsent(ctx, t, key, content)
	if errors.Is(err, bus.ErrTooLarge) {
		return fault.Invalid("", "takes %d bytes, which is over the NATS server's max_payload", proto.Size(content))
	}
	return err
}

// checkEvent checks what no declared rule can.
func (s *service) checkEvent(e *pb.Event) error {
	l, deleted := s.limits, e.GetDeleted()
	mayBeAboutYard := kinds.Model(live.KindOf(e)).IsAboutYard() || kinds.Model(deleted.GetKind()).IsAboutYard() ||
		deleted != nil && e.GetCorrects() != ""
	reopening := e.GetHumpClosed().GetEndTime()
	switch {
	case e.GetTrainId() == "" && !mayBeAboutYard:
		return fault.Invalid("train_id", "is required")
	case e.GetMerged() != nil && e.GetMerged().GetIntoTrainId() == e.GetTrainId():
		return fault.Invalid("merged.into_train_id", "names this very train")
	case reopening != nil && !reopening.AsTime().After(e.GetTime().AsTime()):
		return fault.Invalid("hump_closed.end_time", "must be after the event's time")
	case e.CorrectsSource != nil && e.GetCorrects() == "" && deleted == nil:
		return fault.Invalid("corrects_source", "needs corrects or deleted")
	case e.GetCorrects() == e.GetEventId() && targetOf(e) == e.GetSource():
		return fault.Invalid("corrects", "names this very event; a correction needs an event_id of its own")
	case deleted != nil && (e.GetCorrects() == "") == (deleted.GetKind() == pb.EventKind_EVENT_KIND_UNSPECIFIED):
		return fault.Invalid("deleted", "needs either the id of an event in corrects, or a kind")
	case deleted.GetKind() == pb.EventKind_EVENT_KIND_DELETED:
		return fault.Invalid("deleted.kind", "a deletion cannot be withdrawn; report the event again under a new id")
	}
	if err := cmp.Or(
		l.EventBytes.Check("", float64(proto.Size(e))),
		checkTime("time", e.GetTime()),
		checkTime("report_time", e.GetReportTime()),
		checkTime("hump_closed.end_time", reopening),
		checkTime("forecast.arrival_time", e.GetForecast().GetArrivalTime()),
		l.TrainCars.Check("forecast.cars", float64(e.GetForecast().GetCars())),
		l.TrainCars.Check("car_flagged.position", float64(e.GetCarFlagged().GetPosition())),
		l.TrainCars.Check("arrived.cars", float64(e.GetArrived().GetCars())),
		l.TrainCars.Check("consist.train.cars", float64(len(e.GetConsist().GetTrain().GetCars()))),
		l.TrainCars.Check("destinations.cars", float64(len(e.GetDestinations().GetCars()))),
	); err != nil {
		return err
	}
	for i, mark := range e.GetConsist().GetMarks() {
		if live.MarkPosition(e.GetConsist(), mark) == 0 {
			return fault.Invalid(fmt.Sprintf("consist.marks[%d]", i), "needs the position or the number of one of the consist's cars")
		}
	}
	return nil
}

// checkTime also refuses the times that programs send for a time that is not set.
func checkTime(field string, t *timestamppb.Timestamp) error {
	if t != nil && (!t.IsValid() || t.GetSeconds() <= 0) {
		return fault.Invalid(field, "must be a time after the start of 1970")
	}
	return nil
}

// targetOf returns the source whose reports an event may correct or withdraw.
func targetOf(e *pb.Event) string {
	if e.CorrectsSource != nil {
		return e.GetCorrectsSource()
	}
	return e.GetSource()
}

func reportOf(e *pb.Event) (r ledger.Report, err error) {
	r = ledger.Report{
		Kind:         kinds.Model(live.KindOf(e)),
		Source:       e.GetSource(),
		ID:           e.GetEventId(),
		Time:         e.GetTime().AsTime(),
		Issued:       cmp.Or(e.GetReportTime(), e.GetTime()).AsTime(),
		Target:       targetOf(e),
		Corrects:     e.GetCorrects(),
		Withdraws:    kinds.Model(e.GetDeleted().GetKind()),
		Number:       cmp.Or(e.GetTrainNumber(), e.GetConsist().GetTrain().GetTrainNumber()),
		Cars:         cmp.Or(int(e.GetForecast().GetCars()), int(e.GetArrived().GetCars()), len(e.GetConsist().GetTrain().GetCars())),
		Track:        e.GetArrived().GetTrack(),
		SecondTrack:  e.GetArrived().GetSecondTrack(),
		ReadyFollows: e.GetArrived().GetReadyFollows(),
		Regime:       cmp.Or(e.GetOverride().GetRegime(), e.GetHumpingStarted().GetRegime(), e.GetHumpingFinished().GetRegime()),
		Reason:       cmp.Or(e.GetOverride().GetReason(), e.GetHumpClosed().GetReason()),
		Priority:     int(e.GetPriority().GetLevel()),
	}
	switch r.Kind {
	case ledger.Forecast:
		r.Expected = cmp.Or(e.GetForecast().GetArrivalTime(), e.GetTime()).AsTime()
	case ledger.HumpClosed:
		r.Expected = wire.Time(e.GetHumpClosed().GetEndTime())
	case ledger.Roster:
		r.Trains = e.GetRoster().GetTrainIds()
	case ledger.Merged:
		r.Trains = []string{e.GetTrainId(), e.GetMerged().GetIntoTrainId()}
	case ledger.Consist, ledger.Destinations, ledger.CarFlagged:
		r.Body, err = live.Hash(e)
	case ledger.Weather:
		var weather []byte
		weather, err = proto.MarshalOptions{Deterministic: true}.Marshal(e.GetWeather())
		r.Body = string(weather)
	}
	return r, err
}

func (s *service) ListReports(ctx context.Context, req *pb.ListReportsRequest) (*pb.ListReportsResponse, error) {
	record, m, err := s.store.Record(ctx, req.GetYard())
	if err != nil {
		return nil, err
	}
	l, err := readLedger(record, m.Time)
	if err != nil {
		return nil, err
	}
	if err := s.recall(ctx, req.GetYard(), l, req.GetTrainId()); err != nil {
		return nil, err
	}
	return &pb.ListReportsResponse{Reports: wire.Each(l.Entries(req.GetTrainId()), func(e ledger.Entry) *pb.ListedReport {
		return &pb.ListedReport{
			TrainId: e.Train, Source: e.Source, EventId: e.ID, Kind: kinds.Proto(e.Kind), Time: stamp(e.Time),
			Withdrawn: e.Withdrawn, Misdated: e.Misdated,
		}
	})}, nil
}
