package rpc

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"runtime/debug"
	"time"

	"go.opentelemetry.io/otel/trace"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/peer"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/access"
	"github.com/hirka-rail/hirka/internal/model/parallel"
	"github.com/hirka-rail/hirka/internal/telemetry"
)

// TraceKey is the metadata that carries the trace id: in the header of a call that sends anything, and
// in the trailer of one that fails or sends nothing. A refusal has no header, since gRPC would not retry after one.
const TraceKey = "x-trace-id"

// call is one call, and the stream that its handler sees.
type call struct {
	grpc.ServerStream
	host   *Host
	method *method
	ctx    context.Context
	caller access.Caller
	lane   *lane

	subject       telemetry.Subject
	permitted     access.Call
	trace         metadata.MD
	list          list
	answered      bool
	entered       bool // the lane's gate
	releaseMemory func()
}

// serve is the path of every call: who calls, then its deadline, its request, its place in a lane, its
// handler, and the one mapping of its error.
func (h *Host) serve(m *method, stream grpc.ServerStream, guard *access.Guard, handle func(*call) error) error {
	start := time.Now()
	c := &call{ServerStream: stream, host: h, method: m, ctx: stream.Context(), caller: access.Process, releaseMemory: func() {}}
	c.trace = metadata.MD{TraceKey: {TraceID(c.ctx).String()}}
	err := Recovered(func() (err error) {
		if guard != nil {
			if c.caller, err = guard.Admit(c.ctx, credentialsOf(c.ctx), m.scope); err != nil {
				return err
			}
		}
		return c.run(handle)
	})
	if err != nil || !c.answered {
		stream.SetTrailer(c.trace)
	}
	st := Status(c.ctx, err)
	LogOutcome(c.ctx, h.log, Outcome{
		Message: "call", What: slog.String("method", m.path), Subject: c.subject, Caller: c.caller.Name, Start: start,
		Code: st.Code(), Err: err, Routine: m.api.MethodDescriptor == nil,
	})
	return st.Err()
}

// TraceID returns the id of the trace that ctx is in. For what is not traced, such as a health check, it makes one up.
func TraceID(ctx context.Context) trace.TraceID {
	id := trace.SpanContextFromContext(ctx).TraceID()
	if !id.IsValid() {
		_, _ = rand.Read(id[:]) // never fails
	}
	return id
}

var errOverTime = errors.New("the server's own time limit passed")

func (c *call) run(handle func(*call) error) error {
	m := c.method
	c.lane = m.usual
	if c.caller.IsPeer() && len(metadata.ValueFromIncomingContext(c.ctx, urgentKey)) > 0 {
		c.lane = m.urgent
	}
	c.ctx = access.WithCaller(c.ctx, withOrigin(c.ctx, c.caller))
	if m.seconds != nil {
		var cancel context.CancelFunc
		c.ctx, cancel = context.WithTimeoutCause(c.ctx, m.seconds.Duration(), errOverTime)
		defer cancel()
	} else if m.watch {
		var cancel context.CancelCauseFunc
		c.ctx, cancel = context.WithCancelCause(c.ctx)
		defer cancel(nil)
		defer context.AfterFunc(c.host.stopping, func() { cancel(ErrStopping) })()
	}
	defer func() {
		c.releaseMemory()
		if c.entered {
			c.lane.gate.Leave()
		}
	}()
	err := handle(c)
	switch cause := context.Cause(c.ctx); {
	case errors.Is(cause, ErrStopping):
		return cause
	case err != nil && errors.Is(cause, errOverTime):
		return fmt.Errorf("the call ran past the limit %s of %d: %w", m.seconds.Name, m.seconds.Max, context.DeadlineExceeded)
	}
	return err
}

func (c *call) Context() context.Context { return c.ctx }

// RecvMsg returns a request only once it is permitted and valid, and the call has its place.
// So a bad request is refused without waiting in the queue.
func (c *call) RecvMsg(m any) error {
	request := m.(proto.Message)
	err := c.receive(request)
	if err != nil || c.method.api.MethodDescriptor == nil {
		return err
	}
	c.subject = subjectOf(request.ProtoReflect())
	c.subject.Label(c.ctx)
	if c.permitted, err = access.Check(c.caller, c.method.api, request); err != nil {
		return err
	}
	c.list = listOf(c.method.path, request)
	if err := c.list.openToken(request); err != nil {
		return err
	}
	if err := Validate(request); err != nil {
		return err
	}
	Narrow(c.caller, request)
	if c.lane.gate != nil && !c.entered {
		err = c.lane.gate.Enter(c.ctx)
		c.entered = err == nil
	}
	return err
}

func (c *call) SendMsg(m any) error {
	if c.method.api.MethodDescriptor != nil {
		c.list.sealToken(m.(proto.Message))
		var err error
		if m, err = c.permitted.Release(m.(proto.Message)); err != nil {
			return err
		}
	}
	if !c.answered {
		_ = c.SetHeader(c.trace) // fails only if the handler has sent a header itself
		c.answered = true
	}
	return c.ServerStream.SendMsg(m)
}

func credentialsOf(ctx context.Context) access.Credentials {
	var c access.Credentials
	if headers := metadata.ValueFromIncomingContext(ctx, "authorization"); len(headers) > 0 {
		c.Token = access.Bearer(headers[0])
	}
	if remote, ok := peer.FromContext(ctx); ok {
		c.Address = remote.Addr.String()
		if secure, ok := remote.AuthInfo.(credentials.TLSInfo); ok {
			c.TLS = &secure.State
		}
	}
	return c
}

func remoteHost(ctx context.Context) string {
	host, _, _ := net.SplitHostPort(credentialsOf(ctx).Address)
	return host
}

// ErrStopping ends a watch at shutdown. Its caller should start it again, and will reach another replica.
var ErrStopping = status.Error(codes.Unavailable, "the server is stopping; call again")

// Recovered runs call, and returns its panic as an error.
func Recovered(call func() error) (err error) {
	defer func() {
		if p := recover(); p != nil {
			err = &parallel.PanicError{Value: fmt.Sprint(p), Stack: debug.Stack()}
		}
	}()
	return call()
}
