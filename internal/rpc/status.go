package rpc

import (
	"context"
	"errors"

	"go.opentelemetry.io/otel/trace"
	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/protoadapt"
	"google.golang.org/protobuf/types/known/durationpb"

	"github.com/hirka-rail/hirka/internal/fault"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
)

// errorDomain is the domain of every ErrorInfo that Hirka sends.
const errorDomain = "hirka"

// Status is the one place where errors become gRPC statuses. The text of an unforeseen error
// stays in the log, where the trace id finds it.
func Status(ctx context.Context, err error) *status.Status {
	if err == nil {
		return nil // which is OK
	}
	if invalid, ok := errors.AsType[*fault.InvalidError](err); ok {
		details := &errdetails.BadRequest{}
		for _, v := range invalid.Violations {
			details.FieldViolations = append(details.FieldViolations,
				&errdetails.BadRequest_FieldViolation{Field: v.Field, Description: v.Message})
		}
		return withDetails(status.New(codes.InvalidArgument, invalid.Error()), details)
	}
	if impossible, ok := errors.AsType[*fault.ImpossibleError](err); ok {
		return withDetails(status.New(codes.FailedPrecondition, impossible.Message),
			&errdetails.ErrorInfo{Reason: impossible.Reason, Domain: errorDomain}, Warning(impossible.Notice))
	}
	if busy, ok := errors.AsType[*fault.BusyError](err); ok {
		return withDetails(
			status.New(codes.ResourceExhausted, busy.Error()),
			&errdetails.RetryInfo{RetryDelay: durationpb.New(busy.RetryAfter)},
		)
	}
	if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return status.FromContextError(err)
	}
	if st, ok := status.FromError(err); ok {
		return st
	}
	return status.Newf(
		codes.Internal,
		"internal error; the server's log has the cause under trace id %s",
		trace.SpanContextFromContext(ctx).TraceID(),
	)
}

func withDetails(st *status.Status, details ...protoadapt.MessageV1) *status.Status {
	if detailed, err := st.WithDetails(details...); err == nil {
		return detailed
	}
	return st
}

// AsFault turns a status that a Hirka service made from a fault back into that fault.
// Any other error, and nil, come back unchanged.
func AsFault(err error) error {
	st, ok := status.FromError(err)
	if !ok {
		return err
	}
	var refusal *fault.ImpossibleError
	for _, detail := range st.Details() {
		switch d := detail.(type) {
		case *errdetails.BadRequest:
			invalid := &fault.InvalidError{}
			for _, v := range d.GetFieldViolations() {
				invalid.Violations = append(invalid.Violations, fault.Violation{Field: v.GetField(), Message: v.GetDescription()})
			}
			return invalid
		case *errdetails.ErrorInfo: // all that an earlier release sends
			refusal = &fault.ImpossibleError{Notice: fault.Notice{Reason: d.GetReason(), Severity: fault.Refusal, Message: st.Message()}}
		case *typev1.Warning:
			refusal = &fault.ImpossibleError{Notice: Notice(d)}
		}
	}
	if refusal != nil && st.Code() == codes.FailedPrecondition {
		return refusal
	}
	return err
}
