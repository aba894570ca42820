// Package probe answers the monitors of a process: is it alive, can it work, and what has it done.
package probe

import (
	"context"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"

	"github.com/hirka-rail/hirka/gateway/internal/web"
	"github.com/hirka-rail/hirka/internal/access"
	"github.com/hirka-rail/hirka/internal/telemetry"
)

// Readiness returns what stands in the way of each service, by its name: nil for one that can work.
type Readiness func(ctx context.Context, withPeers bool) map[string]error

// Routes returns /healthz, /readyz and /metrics.
func Routes(ready Readiness) []web.Route {
	return []web.Route{
		{
			Method: http.MethodGet, Path: "/healthz", Scope: access.Public, Summary: "200 while the process is alive.",
			Handler: func(w http.ResponseWriter, _ *http.Request) error { return answer(w, http.StatusOK, "ok\n") },
		},
		{
			Method: http.MethodGet, Path: "/readyz", Scope: access.Public, Handler: ready.serve,
			Summary: "200 if every service here and every peer can work, and otherwise 503. `?peers=skip` leaves the peers out.",
			Query:   map[string]string{"peers": "`skip` leaves the peers out."},
			Unwell:  "A service cannot work. The body names it.",
		},
		{
			Method: http.MethodGet, Path: "/metrics", Scope: access.Metrics, Summary: "Metrics, for Prometheus.",
			Handler: func(w http.ResponseWriter, r *http.Request) error {
				telemetry.ServeMetrics(w, r)
				return nil
			},
		},
	}
}

// IsProbe reports whether a request is for one of these routes.
func IsProbe(r *http.Request) bool {
	return r.URL.Path == "/healthz" || r.URL.Path == "/readyz" || r.URL.Path == "/metrics"
}

// serve gives no causes, since anyone may ask. The log has them.
func (ready Readiness) serve(w http.ResponseWriter, r *http.Request) error {
	problems := ready(r.Context(), r.URL.Query().Get("peers") != "skip")
	code := http.StatusOK
	var text strings.Builder
	for _, name := range slices.Sorted(maps.Keys(problems)) {
		state := "ready"
		if problems[name] != nil {
			code, state = http.StatusServiceUnavailable, "not ready"
		}
		fmt.Fprintf(&text, "%s: %s\n", name, state)
	}
	return answer(w, code, text.String())
}

func answer(w http.ResponseWriter, code int, text string) error {
	w.Header().Set("Content-Type", "text/plain; charset=utf-8")
	w.WriteHeader(code)
	_, _ = fmt.Fprint(w, text) // a caller that has gone can be told nothing
	return nil
}
