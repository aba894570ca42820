package rpc

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"google.golang.org/grpc/codes"

	"github.com/hirka-rail/hirka/internal/model/parallel"
)

// Outcome is how a gRPC call or an HTTP request ended. It has no place for a header or a body.
type Outcome struct {
	Message string
	What    slog.Attr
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
	record.AddAttrs(o.What, slog.String("caller", o.Caller), slog.String("code", o.Code.String()),
		slog.Float64("duration_ms", float64(now.Sub(o.Start).Microseconds())/1000))
	if o.Err != nil {
		record.AddAttrs(slog.String("error", o.Err.Error()))
	}
	if panicked, ok := errors.AsType[*parallel.PanicError](o.Err); ok {
		record.AddAttrs(slog.String("stack", string(panicked.Stack)))
	}
	_ = log.Handler().Handle(ctx, record) // a failed write has nowhere to be reported
}
