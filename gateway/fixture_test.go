package gateway

import (
	"context"
	"io"
	"log/slog"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"go.uber.org/goleak"
	"google.golang.org/grpc"
	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/gateway/internal/web"
	"github.com/hirka-rail/hirka/internal/access"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/api"
	"github.com/hirka-rail/hirka/internal/testkit/rpctest"
	_ "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1" // with quarry, this links every service's descriptors
	_ "github.com/hirka-rail/hirka/proto/hirka/quarry/v1"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// script stands in for every RPC of every service.
type script func(ctx context.Context, request proto.Message, send func(proto.Message) error) error

// scripted returns all of Hirka's gRPC services, doing what a test says. With no script they answer with an empty message.
func scripted(do script) []rpc.Service {
	services := rpc.Forward(nil, nil)
	for _, s := range services {
		for i, stream := range s.Desc.Streams {
			m, _ := api.Find("/" + s.Desc.ServiceName + "/" + stream.StreamName)
			s.Desc.Streams[i].Handler = func(_ any, stream grpc.ServerStream) error {
				request := m.NewRequest()
				if err := stream.RecvMsg(request); err != nil {
					return err
				}
				if do == nil {
					return stream.SendMsg(m.NewResponse())
				}
				return do(stream.Context(), request, func(response proto.Message) error { return stream.SendMsg(response) })
			}
		}
	}
	return services
}

// site is a gateway and its gRPC port, in front of scripted services.
type site struct {
	t *testing.T
	*httptest.Server
	grpc     *grpc.ClientConn
	routes   []web.Route
	stopping chan struct{}
}

type setUp struct {
	access access.Config
	limits []string // as NAME=N
	hosts  []string
	do     script
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func start(t *testing.T, s setUp) *site {
	t.Helper()
	l, log := limits.Default(), slog.New(slog.DiscardHandler)
	for _, limit := range s.limits {
		if err := l.Set(limit); err != nil {
			t.Fatal(err)
		}
	}
	guard, host := must(access.NewGuard(s.access, log)), must(rpc.NewHost(l, log, scripted(s.do)...))
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	go host.ServeGuarded(listener, guard) //nolint:errcheck // a failure shows in the calls
	t.Cleanup(func() { host.Stop(t.Context()) })

	stopping := make(chan struct{})
	c := Config{Conn: host.Local(), Guard: guard, Hosts: s.hosts, Stopping: stopping, Limits: l, Log: log, Version: "test"}
	c.Ready = func(ctx context.Context, _ bool) map[string]error { return host.Ready(ctx, nil) }
	server := httptest.NewServer(must(New(c)))
	t.Cleanup(server.Close)
	server.Client().CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return &site{t, server, rpctest.Dial(t, listener.Addr().String()), c.routes(), stopping}
}

// open sends a request such as "GET /healthz", with headers given as names and values in turn.
func (s *site) open(line string, body io.Reader, headers ...string) *http.Response {
	s.t.Helper()
	method, path, _ := strings.Cut(line, " ")
	request := must(http.NewRequestWithContext(s.t.Context(), method, s.URL+path, body))
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	request.Host = request.Header.Get("Host")
	response, err := s.Client().Do(request)
	if err != nil {
		s.t.Fatalf("%s: %v", line, err)
	}
	return response
}

type answer struct {
	t    *testing.T
	line string
	code int
	body string

	header, trailer http.Header
}

func (s *site) send(line, body string, headers ...string) answer {
	s.t.Helper()
	return s.sendFrom(line, strings.NewReader(body), headers...)
}

func (s *site) sendFrom(line string, body io.Reader, headers ...string) answer {
	s.t.Helper()
	response := s.open(line, body, headers...)
	defer response.Body.Close()
	text := string(must(io.ReadAll(response.Body)))
	if len(response.Header.Get(web.TraceHeader)) != 32 {
		s.t.Errorf("%s: the answer has no trace id", line)
	}
	return answer{s.t, line, response.StatusCode, text, response.Header, response.Trailer}
}

// is fails the test unless the answer has the status and every fragment.
func (a answer) is(code int, fragments ...string) answer {
	a.t.Helper()
	ok := a.code == code
	for _, fragment := range fragments {
		ok = ok && strings.Contains(a.body, fragment)
	}
	if !ok {
		a.t.Errorf("%s: got %d %.400s\nwant %d with %q", a.line, a.code, a.body, code, fragments)
	}
	return a
}

const (
	browser = "text/html,application/xhtml+xml,*/*"
	event   = `{"event_id": "e1", "train_id": "t1", "time": "2026-03-01T10:00:00Z", "arrived": {}}`
)
