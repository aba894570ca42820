package rpc

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/hirka-rail/hirka/internal/model/parallel"
	"github.com/hirka-rail/hirka/internal/telemetry"
)

// Outcome is how a gRPC call or an HTTP request ended. It has no place for a header or a body.
type Outcome struct {
	Message string
	What    slog.Attr
	Subject telemetry.Subject
	Caller  string
	Start   time.Time
	Code    codes.Code
	Err     error
	// Routine marks what monitors and browsers ask all day, which is logged only for debugging.
	Routine bool
}

// LogOutcome writes the one line that a call leaves in the log.
func LogOutcome(ctx context.Context, log *slog.Logger, o Outcome) {
	level := slog.LevelInfo
	switch {
	case o.Code == codes.Internal || o.Code == codes.Unknown:
		level = slog.LevelError
	case o.Routine && o.Code != codes.Unauthenticated && o.Code != codes.PermissionDenied:
		level = slog.LevelDebug
	}
	if !log.Enabled(ctx, level) {
		return
	}
	now := time.Now()
	record := slog.NewRecord(now, level, o.Message, 0) // the logger's own methods would walk the stack for a line number
	record.AddAttrs(o.What, o.Subject.Attr(), slog.String("caller", o.Caller), slog.String("code", o.Code.String()),
		slog.Float64("duration_ms", float64(now.Sub(o.Start).Microseconds())/1000))
	if o.Err != nil {
		record.AddAttrs(slog.String("error", o.Err.Error()))
	}
	if panicked, ok := errors.AsType[*parallel.PanicError](o.Err); ok {
		record.AddAttrs(slog.String("stack", string(panicked.Stack)))
	}
	_ = log.Handler().Handle(ctx, record) // a failed write has nowhere to be reported
}

// subjectOf reads what a request is about from the fields that have the usual names.
func subjectOf(request protoreflect.Message) telemetry.Subject {
	s := telemetry.Subject{Yard: textOf(request, "yard"), Train: textOf(request, "train_id")}
	if field := request.Descriptor().Fields().ByName("event"); field != nil && field.Message() != nil && !field.IsList() {
		event := request.Get(field).Message()
		s.Train = textOf(event, "train_id")
		s.Event = textOf(event, "event_id")
	}
	return s
}

func textOf(m protoreflect.Message, name protoreflect.Name) string {
	field := m.Descriptor().Fields().ByName(name)
	if field == nil || field.Kind() != protoreflect.StringKind || field.IsList() {
		return ""
	}
	return m.Get(field).String()
}
