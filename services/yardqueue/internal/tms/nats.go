package tms

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/bus"
	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/input/tms"
	"github.com/hirka-rail/hirka/internal/rpc"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// answer takes messages from NATS. Those that can never be taken are set aside too, since a sender may not wait for the reply.
func (s *server) answer(ctx context.Context, m bus.Message) (proto.Message, error) {
	ctx, cancel := context.WithTimeout(ctx, s.limits.CallSeconds.Duration())
	defer cancel()
	req := &pb.ReportMessagesRequest{Yard: m.Key, Source: strings.ToValidUTF8(m.Attribute("source"), "?")}
	if err := rpc.Validate(&pb.GetYardRequest{Yard: m.Key}); err != nil {
		return nil, err
	}
	var res *pb.ReportMessagesResponse
	var err error
	if req.Text, err = tms.DecodeMedia(m.Data, m.MediaType()); err == nil {
		if err = rpc.Validate(req); err == nil {
			res, err = s.ReportMessages(ctx, req)
		}
	}
	if fault.IsInput(err) || status.Code(err) == codes.NotFound {
		return nil, cmp.Or(s.setAside(ctx, req, err), err)
	}
	return res, err
}

func (s *server) setAside(ctx context.Context, req *pb.ReportMessagesRequest, cause error) error {
	reason := "UNREADABLE"
	if impossible, ok := errors.AsType[*fault.ImpossibleError](cause); ok {
		reason = impossible.Reason
	} else if status.Code(cause) == codes.NotFound {
		reason = "UNKNOWN_YARD"
	}
	_, err := s.yards.RejectEvent(ctx, &pb.RejectEventRequest{Yard: req.GetYard(), RejectedEvent: &pb.RejectedEvent{
		Reason: reason, Message: fmt.Sprintf("%.4000s", status.Convert(cause).Message()), Source: fmt.Sprintf("%.200s", req.GetSource()),
		ContentType: "text/plain; charset=utf-8", Payload: []byte(tms.Redact(req.GetText())),
	}})
	return err
}
