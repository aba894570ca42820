package gateway

import (
	"errors"
	"log/slog"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/grpc-ecosystem/grpc-gateway/v2/runtime"
	"go.opentelemetry.io/contrib/instrumentation/net/http/otelhttp"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/trace"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/hirka-rail/hirka/gateway/internal/signin"
	"github.com/hirka-rail/hirka/gateway/internal/web"
	"github.com/hirka-rail/hirka/internal/access"
	"github.com/hirka-rail/hirka/internal/rpc"
)

// handler is the path of every request that has a route: where it comes from, who sends it, its body,
// the route's own handler, and the one mapping of its error.
func (rt *router) handler(route web.Route) runtime.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request, variables map[string]string) {
		outcome := rpc.Outcome{
			Message: "request", What: slog.String("route", r.Method+" "+route.Path), Start: time.Now(),
			Routine: route.Scope == access.Metrics || route.Scope == access.Public && route.Method == http.MethodGet,
		}
		nameSpan(r, route)
		for name, value := range variables {
			r.SetPathValue(name, value)
		}
		admitted, err := rt.admit(r, route)
		if err == nil {
			err = rpc.Recovered(func() error { return rt.withBody(w, admitted, route) })
		}
		if outcome.Caller, outcome.Err = access.CallerOf(admitted.Context()).Name, err; err != nil {
			outcome.Code = rt.fail(w, admitted, err)
		}
		rpc.LogOutcome(r.Context(), rt.Log, outcome)
		if err != nil {
			rt.discardBody(w, r)
		}
	}
}

func nameSpan(r *http.Request, route web.Route) {
	span, named := trace.SpanFromContext(r.Context()), attribute.String("http.route", route.Path)
	span.SetName(r.Method + " " + route.Path)
	span.SetAttributes(named)
	if labeler, ok := otelhttp.LabelerFromContext(r.Context()); ok {
		labeler.Add(named)
	}
}

// admit returns the request with its caller, as far as that is known, and a refusal if it may not go on.
func (rt *router) admit(r *http.Request, route web.Route) (*http.Request, error) {
	if err := rt.checkSite(r); err != nil {
		return r, err
	}
	credentials, fromCookie := signin.Credentials(r)
	caller, err := rt.Guard.Admit(r.Context(), credentials, route.Scope)
	if yard := r.PathValue("yard"); err == nil && yard != "" && route.Scope != access.Public {
		err = caller.PermitYard(yard)
	}
	site := web.Site{Links: rt.links, Stopping: rt.Stopping}
	if fromCookie && rt.Guard.TakesTokens() {
		site.SignedInAs = caller.Name
	}
	return r.WithContext(web.WithSite(access.WithCaller(r.Context(), caller), site)), err
}

// checkSite refuses what another site makes a browser send. That site can post here from its own origin.
// Or it can point its own name at this address, and so become this origin: cookies and certificates are
// then not sent, but a server that asks for neither must look at the name.
func (rt *router) checkSite(r *http.Request) error {
	if rt.origins.Check(r) != nil {
		return status.Error(codes.PermissionDenied, "a page of another site may not send this request")
	}
	if rt.Guard.Authenticates() || slices.Contains(rt.Hosts, "*") {
		return nil
	}
	host := (&url.URL{Host: r.Host}).Hostname()
	if host == "" || access.IsLoopback(host) || net.ParseIP(host) != nil || slices.ContainsFunc(rt.Hosts, func(h string) bool { return strings.EqualFold(h, host) }) {
		return nil
	}
	return status.Errorf(codes.PermissionDenied, "this server does not answer to the name %.100q; if that is its name, start it with --http-host NAME", host)
}

// fail answers with an error, unless a stream has already carried it. A browser that has not signed in is sent to do so.
func (rt *router) fail(w http.ResponseWriter, r *http.Request, err error) codes.Code {
	if sent, ok := errors.AsType[*web.SentError](err); ok {
		return rpc.Status(r.Context(), sent.Err).Code()
	}
	if status.Code(err) == codes.Unauthenticated && web.WantsPage(r) && rt.Conn != nil && rt.Guard.TakesTokens() {
		signin.Redirect(w, r)
		return codes.Unauthenticated
	}
	return web.Fail(w, r, err).Code()
}
