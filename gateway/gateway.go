// Package gateway is Hirka over HTTP: REST for every RPC, its reference, the pages, and the routes
// that monitors ask.
package gateway

import (
	"context"
	"log/slog"
	"net/http"
	"slices"

	"google.golang.org/grpc"
	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/gateway/internal/probe"
	"github.com/hirka-rail/hirka/gateway/internal/reference"
	"github.com/hirka-rail/hirka/gateway/internal/signin"
	"github.com/hirka-rail/hirka/gateway/internal/web"
	"github.com/hirka-rail/hirka/internal/access"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/rpc"
)

// Config says what a gateway serves.
type Config struct {
	// Conn reaches every service. If it is nil, only health and metrics are served.
	Conn grpc.ClientConnInterface
	// Ready returns what stands in the way of each service, by its name: nil for one that can work.
	Ready func(ctx context.Context, withPeers bool) map[string]error
	// Guard admits callers.
	Guard *access.Guard
	// Hosts are the names, besides localhost, that the gateway answers to if Guard does not authenticate.
	// "*" stands for any.
	Hosts []string
	// Stopping is closed when the server begins to stop. That ends the streams that would last for ever.
	Stopping <-chan struct{}
	Limits   limits.Set
	Log      *slog.Logger
	Version  string
}

// New returns the handler of every route.
func New(c Config) (http.Handler, error) {
	rt, err := newRouter(c, c.routes())
	if err != nil {
		return nil, err
	}
	return rt, nil
}

// Documents returns the OpenAPI and AsyncAPI documents that a gateway serves, by their names.
func Documents(version string) (map[string][]byte, error) {
	routes := append(probe.Routes(nil), partRoutes(web.Env{Limits: limits.Default()})...)
	documents := map[string][]byte{}
	for _, d := range reference.Documents(version, routes) {
		content, err := d.Make()
		if err != nil {
			return nil, err
		}
		documents[d.Name] = content
	}
	return documents, nil
}

func partRoutes(env web.Env) []web.Route {
	var routes []web.Route
	for _, part := range parts {
		routes = append(routes, part(env)...)
	}
	return routes
}

func (c Config) routes() []web.Route {
	routes := append(probe.Routes(c.Ready), web.Style())
	if c.Conn == nil {
		return routes
	}
	routes = append(routes, partRoutes(web.Env{Conn: access.Checked(narrowed{c.Conn}), Limits: c.Limits, Log: c.Log})...)
	if c.Guard.TakesTokens() {
		routes = append(routes, signin.Routes(c.Guard)...)
	}
	routes = append(routes, reference.Routes(c.Version, routes)...)
	home := links(routes)[0].Path
	return append(routes, web.Route{
		Method: http.MethodGet, Path: "/", Scope: access.Public,
		Handler: func(w http.ResponseWriter, r *http.Request) error {
			http.Redirect(w, r, home, http.StatusFound)
			return nil
		},
	})
}

// narrowed lists only what the caller of a request is allowed, since the services take the gateway for a peer.
type narrowed struct{ grpc.ClientConnInterface }

func (n narrowed) Invoke(ctx context.Context, method string, request, response any, options ...grpc.CallOption) error {
	rpc.Narrow(access.CallerOf(ctx), request.(proto.Message))
	return n.ClientConnInterface.Invoke(ctx, method, request, response, options...)
}

// links returns the routes that stand in the navigation.
func links(routes []web.Route) []web.Route {
	return slices.DeleteFunc(slices.Clone(routes), func(r web.Route) bool { return r.Link == "" })
}
