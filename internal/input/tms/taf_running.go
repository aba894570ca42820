package tms

import (
	"cmp"
	"time"

	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/hirka-rail/hirka/internal/model/reason"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// The values of TrainLocationStatus that matter to a yard.
const (
	unspecified      = 0
	arrivalAtEnd     = 1
	arrivalEnRoute   = 3
	departureEnRoute = 4
	passing          = 5
)

// readRunning reads a forecast or a running information.
func (m *tafMessage) readRunning() error {
	if m.root.find("TrainLocationReport") == nil {
		return errorAt(m.root.line, "%s has no TrainLocationReport", m.root.name)
	}
	if m.Yard.GetTafLocationCode() == 0 {
		m.unplace("taf_location_code")
		return nil
	}
	report, kind, err := m.reportAtYard()
	if err != nil || report == nil {
		return err
	}
	choose := happenedBy(m.issued)
	if kind == pb.EventKind_EVENT_KIND_FORECAST {
		choose = expectedAfter(m.issued)
	}
	at, err := m.time(report.child("LocationDateTime"), choose)
	booked, bookedErr := m.time(report.child("BookedLocationDateTime"), choose)
	if err = cmp.Or(err, bookedErr); err != nil {
		return err
	}
	if at.IsZero() && m.status != statusDeleted {
		return errorAt(report.line, "TrainLocationReport has no LocationDateTime")
	}
	if m.keptOldDate(at, kind) {
		m.warn(reason.DateMoved.With(at.Format(time.RFC3339)))
		if booked.Sub(at).Abs() < day/2 {
			booked = booked.AddDate(0, 0, 1)
		}
		at = at.AddDate(0, 0, 1)
	}
	// The timetable's time tells one day's train from the next, however late it runs.
	m.setDue(cmp.Or(booked, at, m.issued))
	switch {
	case m.status == statusDeleted:
		m.withdraw(kind)
	case kind == pb.EventKind_EVENT_KIND_FORECAST:
		m.Event.Kind = &pb.Event_Forecast{Forecast: &pb.Forecast{ArrivalTime: timestamppb.New(at)}}
	case kind == pb.EventKind_EVENT_KIND_ARRIVED:
		m.Event.Time, m.Event.Kind = timestamppb.New(at), &pb.Event_Arrived{Arrived: &pb.Arrived{}}
	default:
		m.Event.Time, m.Event.Kind = timestamppb.New(at), &pb.Event_Cancelled{Cancelled: &pb.Cancelled{}}
	}
	return nil
}

// reportAtYard returns the report that bears on the yard, and the kind of event that it makes.
// If there is none, the message is ignored.
func (m *tafMessage) reportAtYard() (best *element, kind pb.EventKind, err error) {
	forecast, otherStatus := m.root.name == tafForecast, -1
	for report := range m.root.all("TrainLocationReport") {
		here, err := m.isYard(report.child("Location"))
		if err != nil {
			return nil, 0, err
		}
		if !here {
			continue
		}
		status, err := report.child("TrainLocationStatus").whole(99)
		arrives := status == arrivalAtEnd || status == arrivalEnRoute
		switch {
		case err != nil:
			return nil, 0, err
		case forecast && arrives:
			return report, pb.EventKind_EVENT_KIND_FORECAST, nil
		case forecast && status == unspecified:
			best, kind = report, pb.EventKind_EVENT_KIND_FORECAST
		case arrives:
			return report, pb.EventKind_EVENT_KIND_ARRIVED, nil
		case !forecast && (status == departureEnRoute || status == passing):
			best, kind = report, pb.EventKind_EVENT_KIND_CANCELLED
		}
		otherStatus = status
	}
	switch {
	case best != nil:
	case otherStatus >= 0:
		m.ignore("TrainLocationStatus %02d is not an arrival", otherStatus)
	default:
		m.ignore("it reports on no location with the yard's code, %d", m.Yard.GetTafLocationCode())
	}
	return best, kind, nil
}

// keptOldDate reports whether a time in the small hours still bears the date on which the train set out.
// That shows as a forecast of the distant past, or as an arrival that is first reported just a day late.
func (m *tafMessage) keptOldDate(at time.Time, kind pb.EventKind) bool {
	const smallHours, promptly = 6, time.Hour
	late := m.issued.Sub(at)
	if at.IsZero() || at.Hour() >= smallHours {
		return false
	}
	if kind == pb.EventKind_EVENT_KIND_FORECAST {
		return late > day/2 && late < day+promptly
	}
	return m.status < statusModified && late > day-slack && late < day+promptly
}
