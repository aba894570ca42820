// Package rest gives every RPC the HTTP routes that its google.api.http option declares.
package rest

import (
	"context"
	"net/http"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/gateway/internal/web"
	"github.com/hirka-rail/hirka/internal/access"
	"github.com/hirka-rail/hirka/internal/limits/admit"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/api"
)

// Routes is a [web.Part].
func Routes(env web.Env) []web.Route {
	var routes []web.Route
	memory := map[access.Scope]*admit.Budget{} // so that studies cannot crowd out events
	for _, m := range api.Methods() {
		scope := access.ScopeOf(m)
		if memory[scope] == nil {
			memory[scope] = admit.NewBudget(env.Limits.HeldBytes)
		}
		for _, b := range m.Bindings() {
			route := web.Route{Method: b.Verb, Path: b.Template, Scope: scope, Handler: handler(env, b, memory[scope])}
			if b.Body == "event" {
				route.BodyLimit = env.Limits.EventBytes
			}
			routes = append(routes, route)
		}
	}
	return routes
}

func handler(env web.Env, b api.Binding, memory *admit.Budget) web.Handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		d := decoder{limits: env.Limits, memory: memory, release: func() {}}
		defer func() { d.release() }()
		request, err := d.decode(r, b)
		if err != nil {
			return err
		}
		if !b.IsStreamingServer() {
			return rpc.Call(r.Context(), env.Conn, b.Method, request, func(m proto.Message) error { return web.JSON(w, m) })
		}
		if d.resultOnly {
			return answerWithResult(w, r, env, b.Method, request)
		}
		return web.Stream(w, r, func(ctx context.Context, send func(proto.Message) error) error {
			return rpc.Call(ctx, env.Conn, b.Method, request, send)
		})
	}
}

// answerWithResult waits for a long call to end, so that the HTTP status can say how it did.
func answerWithResult(w http.ResponseWriter, r *http.Request, env web.Env, m api.Method, request proto.Message) error {
	var result proto.Message
	err := rpc.Call(r.Context(), env.Conn, m, request, func(update proto.Message) error {
		if update.ProtoReflect().Has(m.Result()) {
			result = update.ProtoReflect().Get(m.Result()).Message().Interface()
		}
		return nil
	})
	if err != nil {
		return err
	}
	if result == nil {
		return status.Error(codes.Internal, "the call ended with no result")
	}
	return web.JSON(w, result)
}
