package tms

import (
	"context"
	"time"

	"github.com/hirka-rail/hirka/internal/bus"
	"github.com/hirka-rail/hirka/internal/input/tms"
	"github.com/hirka-rail/hirka/internal/live"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

func (s *server) ReportMessages(ctx context.Context, req *pb.ReportMessagesRequest) (*pb.ReportMessagesResponse, error) {
	yard, err := s.yards.GetYard(ctx, &pb.GetYardRequest{Yard: req.GetYard()})
	if err != nil {
		return nil, rpc.AsFault(err)
	}
	messages, err := tms.Reader{Yard: yard, Source: req.GetSource(), Now: time.Now(), Limits: s.limits}.Read(ctx, req.GetText())
	if err != nil {
		return nil, inText(err)
	}
	for _, m := range messages {
		if m.Unplaced != "" {
			return nil, reason.NoLocationCode.Refuse(yard.GetYard(), m.Unplaced, m.Type)
		}
	}
	res := &pb.ReportMessagesResponse{}
	for _, m := range messages {
		outcome := &pb.MessageOutcome{MessageType: m.Type, Ignored: m.Ignored, Warnings: m.Warnings}
		if m.Event != nil {
			if err := s.report(ctx, req.GetYard(), m, outcome); err != nil {
				return nil, err
			}
		}
		res.Outcomes = append(res.Outcomes, outcome)
	}
	return res, nil
}

// report sends a message's event to the yard, and fills in its outcome.
func (s *server) report(ctx context.Context, yard string, m *tms.Message, outcome *pb.MessageOutcome) (err error) {
	e := m.Event
	var twin string
	if e.TrainId, twin, err = s.identifyWithAlias(ctx, yard, m.Train); err != nil {
		return err
	}
	if twin != "" {
		merge := &pb.Event{
			EventId: "merge/" + bus.Token(twin), Source: e.GetSource(), TrainId: e.GetTrainId(), Time: e.GetTime(),
			Kind: &pb.Event_Merged{Merged: &pb.Merged{IntoTrainId: twin}},
		}
		if _, err := s.yards.ReportEvent(ctx, &pb.ReportEventRequest{Yard: yard, Event: merge}); err != nil {
			return rpc.AsFault(err)
		}
	}
	stored, err := s.yards.ReportEvent(ctx, &pb.ReportEventRequest{Yard: yard, Event: e})
	if err != nil {
		return rpc.AsFault(err)
	}
	outcome.Kind = live.KindOf(e)
	outcome.Warnings = append(outcome.Warnings, stored.GetWarnings()...)
	outcome.Repeated = stored.GetRepeated()
	outcome.Source, outcome.EventId, outcome.TrainId = e.GetSource(), e.GetEventId(), e.GetTrainId()
	return nil
}
