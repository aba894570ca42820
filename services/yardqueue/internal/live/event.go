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
	news, err := s.report(ctx, req.GetYard(), req.GetEvent(), 0)
	if err != nil {
		return nil, fault.Within("event", err)
	}
	return &pb.ReportEventResponse{Repeated: !news}, nil
}

// report adds an event to a yard, and says whether it was news. sequence is its place in the stream of
// events, or 0 if it came by a call.
func (s *service) report(ctx context.Context, yard string, e *pb.Event, sequence uint64) (news bool, err error) {
	if err := s.checkEvent(e); err != nil {
		return false, err
	}
	r, err := reportOf(e)
	if err != nil {
		return false, err
	}
	id := e.GetTrainId()
	if r.Kind == ledger.Weather || r.Withdraws == ledger.Weather {
		id = ledger.WeatherID
	}
	err = s.change(ctx, yard, func(ctx context.Context, d *draft) (_ bool, err error) {
		_, followed := d.ledger.Trains[id]
		if !followed && id != ledger.WeatherID {
			if d.ledger.Trains[id], _, err = s.archived(ctx, yard, id); err != nil {
				return false, err
			}
		}
		news = d.ledger.Add(id, r, time.Now())
		if !news {
			return false, nil
		}
		d.train = id
		d.cause = cmp.Or(sequence, d.cause)
		if !followed && len(d.ledger.Trains) > maxTrains && isOverfull(d) {
			return false, reason.YardFullTrains.Refuse(maxTrains)
		}
		return true, s.prepare(ctx, d.settings, e, r)
	})
	return news, err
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
	case ledger.Consist, ledger.Destinations:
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
	mayBeWeather := e.GetWeather() != nil || deleted.GetKind() == pb.EventKind_EVENT_KIND_WEATHER || deleted != nil && e.GetCorrects() != ""
	switch {
	case e.GetTrainId() == "" && !mayBeWeather:
		return fault.Invalid("train_id", "is required")
	case e.GetCorrects() == e.GetEventId():
		return fault.Invalid("corrects", "names this very event; a correction needs an event_id of its own")
	case deleted != nil && (e.GetCorrects() == "") == (deleted.GetKind() == pb.EventKind_EVENT_KIND_UNSPECIFIED):
		return fault.Invalid("deleted", "needs either the id of an event in corrects, or a kind")
	case deleted.GetKind() == pb.EventKind_EVENT_KIND_DELETED:
		return fault.Invalid("deleted.kind", "a deletion cannot be withdrawn; report the event again under a new id")
	}
	if err := cmp.Or(
		l.EventBytes.Check("", float64(proto.Size(e))),
		checkTime("time", e.GetTime()), checkTime("report_time", e.GetReportTime()), checkTime("forecast.arrival_time", e.GetForecast().GetArrivalTime()),
		l.TrainCars.Check("forecast.cars", float64(e.GetForecast().GetCars())),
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

func reportOf(e *pb.Event) (r ledger.Report, err error) {
	r = ledger.Report{
		Kind:   kinds.Model(live.KindOf(e)),
		Source: e.GetSource(), ID: e.GetEventId(), Time: e.GetTime().AsTime(), Issued: cmp.Or(e.GetReportTime(), e.GetTime()).AsTime(),
		Corrects: e.GetCorrects(), Withdraws: kinds.Model(e.GetDeleted().GetKind()),
		Number: cmp.Or(e.GetTrainNumber(), e.GetConsist().GetTrain().GetTrainNumber()),
		Cars:   cmp.Or(int(e.GetForecast().GetCars()), int(e.GetArrived().GetCars()), len(e.GetConsist().GetTrain().GetCars())),
		Track:  e.GetArrived().GetTrack(), ReadyFollows: e.GetArrived().GetReadyFollows(),
		Regime: e.GetOverride().GetRegime(), Reason: e.GetOverride().GetReason(),
	}
	switch r.Kind {
	case ledger.Forecast:
		r.Expected = cmp.Or(e.GetForecast().GetArrivalTime(), e.GetTime()).AsTime()
	case ledger.Consist, ledger.Destinations:
		r.Body, err = live.Hash(e)
	case ledger.Weather:
		var weather []byte
		weather, err = proto.MarshalOptions{Deterministic: true}.Marshal(e.GetWeather())
		r.Body = string(weather)
	}
	return r, err
}
