package gateway

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/grpc-ecosystem/grpc-gateway/v2/runtime"
	"go.opentelemetry.io/contrib/instrumentation/net/http/otelhttp"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/trace"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/hirka-rail/hirka/gateway/internal/web"
	"github.com/hirka-rail/hirka/internal/rpc"
)

// contentPolicy lets a page load nothing from elsewhere, and run no inline script.
const contentPolicy = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; frame-src 'self' blob:; " +
	"object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'self'"

// router finds a request's route with grpc-gateway's mux, and runs it.
type router struct {
	Config
	mux   *runtime.ServeMux
	links []web.Route
}

func newRouter(c Config, routes []web.Route) (http.Handler, error) {
	rt := &router{Config: c, links: links(routes)}
	rt.mux = runtime.NewServeMux(
		runtime.WithDisablePathLengthFallback(), runtime.WithDisableHTTPMethodOverride(),
		runtime.WithUnescapingMode(runtime.UnescapingModeAllExceptReserved),
		runtime.WithErrorHandler(func(_ context.Context, _ *runtime.ServeMux, _ runtime.Marshaler, w http.ResponseWriter, r *http.Request, err error) {
			web.Fail(w, r, err)
		}),
		runtime.WithRoutingErrorHandler(noRoute))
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
		taken[name] = true
		err := rt.mux.HandlePath(route.Method, route.Path, rt.handler(route))
		if err == nil && route.Method == http.MethodGet {
			err = rt.mux.HandlePath(http.MethodHead, route.Path, rt.handler(route))
		}
		if err != nil {
			return nil, fmt.Errorf("route %s: %w", name, err)
		}
	}
	return otelhttp.NewHandler(rt, ""), nil
}

func (rt *router) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	header := w.Header()
	if span := trace.SpanContextFromContext(r.Context()); span.IsValid() {
		header.Set(web.TraceHeader, span.TraceID().String())
	}
	header.Set("Cache-Control", "no-store")
	header.Set("Content-Security-Policy", contentPolicy)
	header.Set("Referrer-Policy", "same-origin")
	header.Set("X-Content-Type-Options", "nosniff")
	rt.mux.ServeHTTP(w, r.WithContext(web.WithSite(r.Context(), web.Site{Links: rt.links})))
}

func (rt *router) handler(route web.Route) runtime.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request, variables map[string]string) {
		span, named := trace.SpanFromContext(r.Context()), attribute.String("http.route", route.Path)
		span.SetName(r.Method + " " + route.Path)
		span.SetAttributes(named)
		if labeler, ok := otelhttp.LabelerFromContext(r.Context()); ok {
			labeler.Add(named)
		}
		for name, value := range variables {
			r.SetPathValue(name, value)
		}
		most := rt.Limits.MessageBytes
		r.Body = http.MaxBytesReader(w, r.Body, most.Max)
		err := rpc.Recovered(func() error { return route.Handler(w, r) })
		if _, over := errors.AsType[*http.MaxBytesError](err); over {
			err = web.WithStatus(http.StatusRequestEntityTooLarge, most.Check("", float64(most.Max+1)))
		}
		if err != nil && web.Fail(w, r, err).Code() == codes.Internal {
			rt.Log.ErrorContext(r.Context(), "request", "route", route.Path, "error", err)
		}
	}
}

func noRoute(_ context.Context, _ *runtime.ServeMux, _ runtime.Marshaler, w http.ResponseWriter, r *http.Request, code int) {
	err := status.Errorf(codes.NotFound, "no route is at %.200q; /docs lists them", r.URL.Path)
	if code == http.StatusMethodNotAllowed {
		err = status.Errorf(codes.Unimplemented, "%.200q does not take %.20s; /docs lists the routes", r.URL.Path, r.Method)
	}
	web.Fail(w, r, web.WithStatus(code, err))
}
