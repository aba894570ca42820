package gateway

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"net/http"
	"os"
	"strings"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/hirka-rail/hirka/gateway/internal/web"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/limits/admit"
	"github.com/hirka-rail/hirka/internal/rpc"
)

// bodyCopies is how many times over a handler is taken to hold a body: read, grown and passed on.
const bodyCopies = 3

// withBody runs a route's handler on a body that is bounded in length and in time. A large one is not
// read until there is memory for it.
func (rt *router) withBody(w http.ResponseWriter, r *http.Request, route web.Route) error {
	if r.ContentLength == 0 {
		return route.Handler(w, r)
	}
	most := cmp.Or(route.BodyLimit, rt.Limits.MessageBytes)
	if r.ContentLength > most.Max {
		return web.WithStatus(http.StatusRequestEntityTooLarge, rpc.TooLarge(most))
	}
	if encoding := r.Header.Get("Content-Encoding"); encoding != "" && !strings.EqualFold(encoding, "identity") {
		return web.WithStatus(http.StatusUnsupportedMediaType, status.Error(codes.InvalidArgument, "send the body without Content-Encoding"))
	}
	r.Body = http.MaxBytesReader(w, r.Body, most.Max)
	length, err := measure(r, most)
	if err == nil && length > admit.Small {
		var release func()
		if release, err = rt.bodies[route.Scope].Take(r.Context(), bodyCopies*length, 0); err != nil {
			return err
		}
		defer release()
		readWithin(w, rt.Limits.CallSeconds.Duration())
	}
	if err == nil {
		err = route.Handler(w, r)
	}
	return rt.explainRead(err, most)
}

// measure returns the most that a body can be. Of one with no declared length, it reads enough to tell if it is small.
func measure(r *http.Request, most limits.Limit) (int64, error) {
	if r.ContentLength > 0 {
		return r.ContentLength, nil
	}
	start, err := io.ReadAll(io.LimitReader(r.Body, admit.Small+1))
	r.Body = io.NopCloser(io.MultiReader(bytes.NewReader(start), r.Body))
	if len(start) > admit.Small {
		return most.Max, err
	}
	return int64(len(start)), err
}

func (rt *router) explainRead(err error, most limits.Limit) error {
	_, over := errors.AsType[*http.MaxBytesError](err)
	switch seconds := rt.Limits.CallSeconds; {
	case over:
		return web.WithStatus(http.StatusRequestEntityTooLarge, rpc.TooLarge(most))
	case errors.Is(err, os.ErrDeadlineExceeded):
		return web.WithStatus(http.StatusRequestTimeout,
			status.Errorf(codes.DeadlineExceeded, "the body did not arrive within the limit %s of %d", seconds.Name, seconds.Max))
	case errors.Is(err, io.ErrUnexpectedEOF):
		return status.Error(codes.InvalidArgument, "the body ended before its declared length")
	}
	return err
}

// readWithin bounds the time to read the rest of a body. The server lifts the bound at the body's end.
func readWithin(w http.ResponseWriter, d time.Duration) {
	_ = http.NewResponseController(w).SetReadDeadline(time.Now().Add(d)) // fails only on a closed connection
}

// discardBody reads on for a moment after a refusal. Many clients send all of a body before they read
// the answer, and would see a broken connection in its place.
func (rt *router) discardBody(w http.ResponseWriter, r *http.Request) {
	if r.ContentLength == 0 || r.Header.Get("Expect") != "" || w.Header().Get("Content-Length") == "" {
		return
	}
	control := http.NewResponseController(w)
	if control.EnableFullDuplex() == nil && control.Flush() == nil {
		readWithin(w, 5*time.Second)
		_, _ = io.CopyN(io.Discard, r.Body, 4*rt.Limits.MessageBytes.Max)
	}
}
