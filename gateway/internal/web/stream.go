package web

import (
	"context"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/rpc"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
)

const (
	// A stream's headers wait, so that a prompt refusal still gets its own HTTP status: for holdProgress
	// once progress has come, and for holdSilence if nothing has.
	holdProgress = 250 * time.Millisecond
	holdSilence  = 2 * time.Second
	// heartbeat is well inside the 30 or 60 s after which proxies drop a silent response.
	heartbeat = 10 * time.Second

	statusTrailer = "Hirka-Status"
)

// framing is one way to write a stream. Those with %s take a line of JSON.
type framing struct{ contentType, message, failure, end, heartbeat string }

var (
	// lines is grpc-gateway's framing. Its heartbeat is a space, which JSON allows before the next line.
	lines  = framing{"application/x-ndjson", "{\"result\":%s}\n", "{\"error\":%s}\n", "", " "}
	events = framing{
		"text/event-stream",
		"data: %s\n\n",
		"event: failure\ndata: %s\n\n",
		"event: end\ndata: {}\n\n",
		"event: heartbeat\ndata: {}\n\n",
	}
)

// Stream answers with each message that call sends: as server-sent events if the request accepts
// them, and otherwise as lines of JSON. It returns call's error, for the handler to return in turn.
// One that comes after the headers has by then ended the stream, as a message of its own.
func Stream(w http.ResponseWriter, r *http.Request, call func(ctx context.Context, send func(proto.Message) error) error) error {
	s := &stream{w: w, framing: lines}
	if strings.Contains(r.Header.Get("Accept"), events.contentType) {
		s.framing = events
	}
	ctx, cancel := context.WithCancelCause(r.Context())
	defer cancel(nil)
	var stopping <-chan struct{}
	if site, ok := ctx.Value(siteKey{}).(Site); ok && r.Method != http.MethodPost {
		stopping = site.Stopping // a watch would never finish by itself
	}
	messages := make(chan proto.Message)
	ended := make(chan error, 1)
	go func() {
		ended <- rpc.Recovered(func() error {
			return call(ctx, func(m proto.Message) error {
				select {
				case messages <- m:
					return nil
				case <-ctx.Done():
					return ctx.Err()
				}
			})
		})
	}()
	due := time.NewTimer(holdSilence)
	defer due.Stop()
	for {
		select {
		case err := <-ended:
			return s.end(ctx, err)
		case <-stopping:
			stopping = nil
			cancel(rpc.ErrStopping)
			continue
		case <-due.C:
			if len(s.pending) == 0 {
				s.pending = []byte(s.heartbeat)
			}
		case m := <-messages:
			first := len(s.pending) == 0
			if err := s.add(s.message, m); err != nil {
				cancel(err)
				continue
			}
			if !s.started && isProgress(m) {
				if first {
					due.Reset(holdProgress)
				}
				continue
			}
		}
		if s.flush() != nil || r.Method == http.MethodHead {
			cancel(nil)
		}
		due.Reset(heartbeat)
	}
}

func isProgress(m proto.Message) bool {
	update, ok := m.(interface{ GetProgress() *typev1.Progress })
	return ok && update.GetProgress() != nil
}

type stream struct {
	framing
	w       http.ResponseWriter
	started bool
	pending []byte
}

func (s *stream) add(format string, m proto.Message) error {
	line, err := Marshal(m)
	if err == nil {
		s.pending = fmt.Appendf(s.pending, format, line)
	}
	return err
}

func (s *stream) flush() error {
	if !s.started {
		s.started = true
		header := s.w.Header()
		header.Set("Content-Type", s.contentType)
		header.Set("Cache-Control", "no-store, no-transform")
		header.Set("X-Accel-Buffering", "no") // nginx would otherwise hold the stream back
		header.Set("Trailer", statusTrailer)
	}
	control := http.NewResponseController(s.w)
	_ = control.SetWriteDeadline(time.Now().Add(writeTime)) // if the connection is closed, so says the write
	_, err := s.w.Write(s.pending)
	s.pending = nil
	if err != nil {
		return err
	}
	return control.Flush()
}

func (s *stream) end(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	st := rpc.Status(ctx, err)
	switch {
	case err == nil:
		s.pending = append(s.pending, s.framing.end...)
	case !s.started:
		return err
	case s.add(s.failure, st.Proto()) != nil:
		s.pending = fmt.Appendf(s.pending, s.failure, fmt.Sprintf(`{"code":%d}`, st.Code()))
	}
	_ = s.flush() // a caller that has gone can be told nothing
	s.w.Header().Set(statusTrailer, strconv.Itoa(int(st.Code())))
	if err != nil {
		return &SentError{err}
	}
	return nil
}

// SentError is an error that a stream has already passed to its caller.
type SentError struct{ Err error }

func (e *SentError) Error() string { return e.Err.Error() }
