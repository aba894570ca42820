package web

import (
	"context"
	"errors"
	"net/http"
	"net/http/httptest"
	"testing"
	"testing/synctest"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	yardqueuev1 "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

func TestStreamsByTheClock(t *testing.T) {
	const (
		progressJSON = `{"progress":{"stage":"a","done_share":0}}`
		failureJSON  = `{"code":14,"message":"gone","details":[]}`
	)
	progress := &yardqueuev1.SimulateYardResponse{Update: &yardqueuev1.SimulateYardResponse_Progress{Progress: &typev1.Progress{Stage: "a"}}}
	gone := status.Error(codes.Unavailable, "gone")
	for name, c := range map[string]struct {
		accept string
		first  proto.Message
		work   time.Duration
		end    error
		want   string // nothing, where the error is left for an HTTP status
	}{
		"a prompt refusal after progress": {first: progress, work: 200 * time.Millisecond, end: gone},
		"a prompt refusal after silence":  {work: time.Second, end: gone},
		"a late failure": {first: progress, work: time.Second, end: gone,
			want: `{"result":` + progressJSON + "}\n" + `{"error":` + failureJSON + "}\n"},
		"a long wait in the queue": {work: 25 * time.Second, end: gone, want: `   {"error":` + failureJSON + "}\n"},
		"a quick success":          {first: progress, want: `{"result":` + progressJSON + "}\n"},
		"events": {accept: "text/event-stream", first: progress, work: 11 * time.Second,
			want: "data: " + progressJSON + "\n\nevent: heartbeat\ndata: {}\n\nevent: end\ndata: {}\n\n"},
	} {
		synctest.Test(t, func(t *testing.T) {
			w, r := httptest.NewRecorder(), httptest.NewRequest(http.MethodPost, "/", nil)
			r.Header.Set("Accept", c.accept)
			err := Stream(w, r, func(_ context.Context, send func(proto.Message) error) error {
				if c.first != nil {
					_ = send(c.first)
				}
				<-time.After(c.work)
				return c.end
			})
			_, sent := errors.AsType[*SentError](err)
			if w.Body.String() != c.want || w.Flushed != (c.want != "") || (err == nil) != (c.end == nil) || sent != (c.end != nil && c.want != "") {
				t.Errorf("%s: wrote %q and returned %#v", name, w.Body, err)
			}
		})
	}
}
