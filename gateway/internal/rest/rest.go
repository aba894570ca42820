// Package rest gives every RPC the HTTP routes that its google.api.http option declares.
package rest

import (
	"context"
	"net/http"

	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/gateway/internal/web"
	"github.com/hirka-rail/hirka/internal/access"
	"github.com/hirka-rail/hirka/internal/api"
	"github.com/hirka-rail/hirka/internal/rpc"
)

// Routes is a [web.Part].
func Routes(env web.Env) []web.Route {
	var routes []web.Route
	for _, m := range api.Methods() {
		for _, b := range m.Bindings() {
			routes = append(routes, web.Route{Method: b.Verb, Path: b.Template, Scope: access.ScopeOf(m), Handler: handler(env, b)})
		}
	}
	return routes
}

func handler(env web.Env, b api.Binding) web.Handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		request, err := decode(r, b, env.Limits)
		if err != nil {
			return err
		}
		if !b.IsStreamingServer() {
			return rpc.Call(r.Context(), env.Conn, b.Method, request, func(m proto.Message) error { return web.JSON(w, m) })
		}
		return web.Stream(w, r, func(ctx context.Context, send func(proto.Message) error) error {
			return rpc.Call(ctx, env.Conn, b.Method, request, send)
		})
	}
}
