package rpc

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math"
	"runtime/debug"
	"strings"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/parallel"
)

func (h *Host) interceptUnary(ctx context.Context, req any, info *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (res any, err error) {
	err = h.observe(ctx, info.FullMethod, func() error {
		if err := validateReceived(req); err != nil {
			return err
		}
		return h.admit(ctx, info.FullMethod, &h.limits.CallSeconds, func(ctx context.Context) (err error) {
			res, err = handler(ctx, req)
			return err
		})
	})
	return res, err
}

func (h *Host) interceptStream(srv any, stream grpc.ServerStream, info *grpc.StreamServerInfo, handler grpc.StreamHandler) error {
	return h.observe(stream.Context(), info.FullMethod, func() error {
		// A stream that is not heavy is a watch, which lasts as long as its caller wants.
		return h.admit(stream.Context(), info.FullMethod, nil, func(ctx context.Context) error {
			return handler(srv, &validatingStream{ServerStream: stream, ctx: ctx})
		})
	})
}

// admit runs call under its deadline, and a heavy call behind its service's gate.
func (h *Host) admit(ctx context.Context, method string, seconds *limits.Limit, call func(context.Context) error) error {
	gate, heavy := h.gates[method]
	if heavy {
		seconds = &h.limits.HeavySeconds
	}
	if seconds != nil {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, time.Duration(min(seconds.Max, math.MaxInt32))*time.Second, errOverTime)
		defer cancel()
	}
	var err error
	if heavy {
		err = gate.pass(ctx, func() error { return call(ctx) })
	} else {
		err = call(ctx)
	}
	if err != nil && seconds != nil && errors.Is(context.Cause(ctx), errOverTime) {
		return fmt.Errorf("the call ran past the limit %s of %d: %w", seconds.Name, seconds.Max, context.DeadlineExceeded)
	}
	return err
}

var errOverTime = errors.New("the server's own time limit passed")

// observe runs call, survives its panic, maps its error and logs the outcome.
func (h *Host) observe(ctx context.Context, method string, call func() error) error {
	start := time.Now()
	err := Recovered(call)
	st := Status(ctx, err)

	level := slog.LevelInfo
	switch {
	case st.Code() == codes.Internal || st.Code() == codes.Unknown:
		level = slog.LevelError
	case strings.HasPrefix(method, "/grpc."): // health checks and reflection
		level = slog.LevelDebug
	}
	attrs := []slog.Attr{
		slog.String("method", method),
		slog.String("code", st.Code().String()),
		slog.Float64("duration_ms", float64(time.Since(start).Microseconds())/1000),
	}
	if err != nil {
		attrs = append(attrs, slog.String("error", err.Error()))
	}
	if panicked, ok := errors.AsType[*parallel.PanicError](err); ok {
		attrs = append(attrs, slog.String("stack", string(panicked.Stack)))
	}
	h.log.LogAttrs(ctx, level, "call", attrs...)
	return st.Err()
}

// Recovered runs call, and returns its panic as an error.
func Recovered(call func() error) (err error) {
	defer func() {
		if p := recover(); p != nil {
			err = &parallel.PanicError{Value: fmt.Sprint(p), Stack: debug.Stack()}
		}
	}()
	return call()
}

func validateReceived(m any) error {
	if message, ok := m.(proto.Message); ok {
		return Validate(message)
	}
	return nil
}

// validatingStream checks each message that it receives, and carries the call's deadline.
type validatingStream struct {
	grpc.ServerStream
	ctx context.Context
}

func (s *validatingStream) Context() context.Context { return s.ctx }

func (s *validatingStream) RecvMsg(m any) error {
	if err := s.ServerStream.RecvMsg(m); err != nil {
		return err
	}
	return validateReceived(m)
}
