package live

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/metric"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/hirka-rail/hirka/internal/bus"
	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/live"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/retry"
	"github.com/hirka-rail/hirka/internal/telemetry"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

const (
	// strayYard lists the events whose subject names nothing that could be a yard.
	strayYard = "unknown"
	// strayKey keeps them instead if a yard has that name. No yard can have this one.
	strayKey = "_unknown"
	// maxKeptBytes bounds the payload of an event that is set aside.
	maxKeptBytes = 64 << 10
)

// handleEvent takes an event from NATS, or sets it aside.
func (s *service) handleEvent(ctx context.Context, m bus.Message) error {
	event := &pb.Event{}
	reject := func(yard, reason string, cause error) error {
		const maxMessage, maxName = 4000, 200 // as RejectedEvent declares
		return s.setAside(ctx, yard, fmt.Sprint(m.Sequence, m.Time.UnixNano()), &pb.RejectedEvent{
			Reason:      reason,
			Message:     clip(status.Convert(cause).Message(), maxMessage),
			Payload:     m.Data,
			ContentType: clip(m.MediaType(), maxName),
			TrainId:     clip(event.GetTrainId(), maxName),
			EventId:     clip(cmp.Or(event.GetEventId(), m.Attribute("id")), maxName),
			Source:      clip(cmp.Or(event.GetSource(), m.Attribute("source")), maxName),
		})
	}
	yard := m.Key
	if rpc.Validate(&pb.GetYardRequest{Yard: yard}) != nil {
		list, err := s.strayList(ctx)
		if err != nil {
			return err
		}
		return reject(list, "UNKNOWN_YARD", fmt.Errorf("the subject ends in %.100q, which cannot be a yard's id", yard))
	}
	if err := s.readEvent(m, event); err != nil {
		return reject(yard, "UNREADABLE", err)
	}
	subject := telemetry.Subject{Yard: yard, Train: event.GetTrainId(), Event: event.GetEventId()}
	subject.Label(ctx)
	err := rpc.Validate(event)
	if err == nil {
		_, err = s.report(ctx, yard, event, m.Time, m.Sequence)
	}
	if err == nil {
		s.log.InfoContext(ctx, "an event was taken", subject.Attr())
		return nil
	}
	if ctx.Err() != nil || retry.Unavailable(err) {
		return err
	}
	return reject(yard, rejectionReason(err), err)
}

// strayList returns the key under which stray events are set aside.
func (s *service) strayList(ctx context.Context) (string, error) {
	record, err := s.bus.Last(ctx, live.States, strayYard, nil)
	if record.Sequence != 0 {
		return strayKey, err
	}
	return strayYard, err
}

// readEvent fills what the payload leaves out from the message's CloudEvents attributes.
func (s *service) readEvent(m bus.Message, e *pb.Event) (err error) {
	if err := s.limits.EventBytes.Check("", float64(len(m.Data))); err != nil {
		return err
	}
	if m.IsJSON() {
		err = protojson.Unmarshal(m.Data, e)
	} else {
		err = proto.Unmarshal(m.Data, e)
	}
	if err != nil {
		e.Reset()
		return fmt.Errorf("the payload is not a hirka.yardqueue.v1.Event in %s: %w", m.MediaType(), err)
	}
	e.EventId = cmp.Or(e.GetEventId(), strings.ToValidUTF8(m.Attribute("id"), "?"))
	e.Source = cmp.Or(e.GetSource(), strings.ToValidUTF8(m.Attribute("source"), "?"))
	if at, err := time.Parse(time.RFC3339, m.Attribute("time")); err == nil && e.GetTime() == nil {
		e.Time = timestamppb.New(at)
	}
	return nil
}

func rejectionReason(err error) string {
	if impossible, ok := errors.AsType[*fault.ImpossibleError](err); ok {
		return impossible.Reason
	}
	switch {
	case fault.IsInput(err):
		return "INVALID"
	case status.Code(err) == codes.NotFound:
		return "UNKNOWN_YARD"
	}
	return "INTERNAL"
}

// clip makes any bytes valid text of at most so many characters.
func clip(text string, characters int) string {
	return fmt.Sprintf("%.*s", characters, strings.ToValidUTF8(text, "?"))
}

// setAside stores a rejected event. A second call with the same once, if that is not empty, adds nothing.
func (s *service) setAside(ctx context.Context, yard, once string, rejected *pb.RejectedEvent) error {
	rejected.RejectTime = timestamppb.Now()
	rejected.Payload = rejected.GetPayload()[:min(len(rejected.GetPayload()), maxKeptBytes)]
	var sequence uint64
	err := bus.CompareAndSet(ctx, func(bool) error {
		last, err := s.bus.Last(ctx, live.Rejected, yard, nil)
		if err != nil {
			return err
		}
		write := bus.Write{Topic: live.Rejected, Key: yard, Payload: rejected, After: last.Sequence, Once: once}
		sequence, err = s.bus.Append(ctx, write)
		return err
	})
	if err != nil {
		return err
	}
	s.bus.Feed(ctx, live.Rejected, yard, sequence, func() (proto.Message, error) { return rejected, nil })
	subject := telemetry.Subject{Yard: yard, Train: rejected.GetTrainId(), Event: rejected.GetEventId()}
	s.log.WarnContext(ctx, "an event was set aside", subject.Attr(), "reason", rejected.GetReason())
	s.mu.Lock()
	if s.yards[yard] == nil {
		yard = strayYard // senders must not be able to make up series
	}
	s.mu.Unlock()
	s.rejected.Add(ctx, 1, metric.WithAttributes(attribute.String("yard", yard)))
	return nil
}

func (s *service) RejectEvent(ctx context.Context, req *pb.RejectEventRequest) (*pb.RejectEventResponse, error) {
	return &pb.RejectEventResponse{}, s.setAside(ctx, req.GetYard(), "", req.GetRejectedEvent())
}

func (s *service) ListRejectedEvents(ctx context.Context, req *pb.ListRejectedEventsRequest) (*pb.ListRejectedEventsResponse, error) {
	events, next, err := bus.History[pb.RejectedEvent](ctx, s.bus, live.Rejected, req.GetYard(), req)
	return &pb.ListRejectedEventsResponse{RejectedEvents: events, NextPageToken: next}, err
}
