package gateway

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/grpc-ecosystem/grpc-gateway/v2/runtime"
	"go.opentelemetry.io/contrib/instrumentation/net/http/otelhttp"
	"go.opentelemetry.io/otel/trace"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/hirka-rail/hirka/gateway/internal/probe"
	"github.com/hirka-rail/hirka/gateway/internal/web"
	"github.com/hirka-rail/hirka/internal/access"
	"github.com/hirka-rail/hirka/internal/limits/admit"
	"github.com/hirka-rail/hirka/internal/rpc"
)

// contentPolicy lets a page load nothing from elsewhere, and run no inline script.
const contentPolicy = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; frame-src 'self' blob:; " +
	"object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'self'"

// router finds a request's route with grpc-gateway's mux, and runs it.
type router struct {
	Config
	mux     *runtime.ServeMux
	traced  http.Handler
	links   []web.Route
	origins http.CrossOriginProtection
	bodies  map[access.Scope]*admit.Budget // so that studies cannot crowd out events
}

func newRouter(c Config, routes []web.Route) (*router, error) {
	rt := &router{Config: c, links: links(routes), bodies: map[access.Scope]*admit.Budget{}}
	rt.traced = otelhttp.NewHandler(http.HandlerFunc(rt.route), "", otelhttp.WithServerName("hirka"))
	rt.mux = runtime.NewServeMux(
		runtime.WithDisablePathLengthFallback(), runtime.WithDisableHTTPMethodOverride(),
		runtime.WithUnescapingMode(runtime.UnescapingModeAllExceptReserved),
		runtime.WithErrorHandler(func(_ context.Context, _ *runtime.ServeMux, _ runtime.Marshaler, w http.ResponseWriter, r *http.Request, _ error) {
			web.Fail(w, r, status.Error(codes.InvalidArgument, "the path is malformed"))
		}),
		runtime.WithRoutingErrorHandler(rt.noRoute))
	// The mux tries the last route first, so the most particular go last.
	routes = slices.Clone(routes)
	slices.SortStableFunc(routes, func(a, b web.Route) int {
		return cmp.Or(strings.Count(a.Path, ":")-strings.Count(b.Path, ":"), strings.Count(b.Path, "{")-strings.Count(a.Path, "{"))
	})
	taken := map[string]bool{}
	for _, route := range routes {
		name := route.Method + " " + route.Path
		if taken[name] {
			return nil, fmt.Errorf("two routes are %s", name)
		}
		taken[name], rt.bodies[route.Scope] = true, admit.NewBudget(c.Limits.HeldBytes)
		err := rt.mux.HandlePath(route.Method, route.Path, rt.handler(route))
		if err == nil && route.Method == http.MethodGet {
			err = rt.mux.HandlePath(http.MethodHead, route.Path, rt.handler(route))
		}
		if err != nil {
			return nil, fmt.Errorf("route %s: %w", name, err)
		}
	}
	return rt, nil
}

func (rt *router) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if probe.IsProbe(r) { // under a parent that is not sampled, so that monitors do not bury the traces of real work
		parent := trace.SpanContextConfig{TraceID: rpc.TraceID(r.Context()), SpanID: trace.SpanID{1}}
		r = r.WithContext(trace.ContextWithRemoteSpanContext(r.Context(), trace.NewSpanContext(parent)))
	}
	rt.traced.ServeHTTP(w, r)
}

func (rt *router) route(w http.ResponseWriter, r *http.Request) {
	header := w.Header()
	header.Set(web.TraceHeader, rpc.TraceID(r.Context()).String())
	header.Set("Cache-Control", "no-store")
	header.Set("Content-Security-Policy", contentPolicy)
	header.Set("Referrer-Policy", "same-origin")
	header.Set("X-Content-Type-Options", "nosniff")
	if r.ContentLength != 0 { // also for a body that the server reads only to throw away
		readWithin(w, rt.Limits.CallSeconds.Duration())
	}
	rt.mux.ServeHTTP(w, r)
}

func (rt *router) noRoute(_ context.Context, _ *runtime.ServeMux, _ runtime.Marshaler, w http.ResponseWriter, r *http.Request, code int) {
	err := status.Errorf(codes.NotFound, "no route is at %.200q; /docs lists them", r.URL.Path)
	switch {
	case rt.Conn == nil:
		err = status.Error(codes.NotFound, "this process runs no gateway, and serves only /healthz, /readyz and /metrics")
	case code == http.StatusMethodNotAllowed:
		err = status.Errorf(codes.Unimplemented, "%.200q does not take %.20s; /docs lists the routes", r.URL.Path, r.Method)
	}
	web.Fail(w, r.WithContext(web.WithSite(r.Context(), web.Site{Links: rt.links})), web.WithStatus(code, err))
}
