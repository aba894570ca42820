// Package web is what the gateway's parts are written with: routes, JSON answers, errors and pages.
//
// A part is a package with a function of type [Part], listed in gateway/parts.go. By the time its
// handler runs, the caller is known and holds the route's scope, a request from another site has been
// refused, the body is bounded, and a span named by the route is open.
package web

import (
	"log/slog"
	"net/http"
	"sync"

	"google.golang.org/grpc"
	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/access"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/present/lang"
)

// Part makes the routes of one part of the gateway.
type Part func(Env) []Route

// Env is what a part works with.
type Env struct {
	// Conn reaches every service. Call it with the request's context: each call is checked against the
	// caller's scopes and yards, just as if the caller had made it.
	Conn   grpc.ClientConnInterface
	Limits limits.Set
	Log    *slog.Logger
}

// Route is one method at one path.
type Route struct {
	// Method is an HTTP method. A GET route answers HEAD too, and must change nothing.
	Method string
	// Path is a template as in google.api.http, such as "/v1/yards/{yard}/events:taf". Handlers read
	// its variables with [http.Request.PathValue]. The caller must be allowed the one named "yard".
	Path string
	// Scope is what the caller must hold.
	Scope access.Scope
	// Link, if set, puts the route in the navigation of every page, under this name.
	Link lang.Phrase
	// Summary, if set, lists a route that is not an RPC in the OpenAPI document and the reference.
	// BodyTypes are the media types that it takes, and Query describes its parameters, by name.
	// Answer is the type that it answers with, if that is not plain text.
	Summary   string
	BodyTypes []string
	Query     map[string]string
	Answer    proto.Message
	// Unwell, if set, says when it answers 503 with the same kind of body.
	Unwell string
	// BodyLimit, if set, bounds the body in place of message_bytes.
	BodyLimit limits.Limit
	Handler   Handler
}

// Handler answers a request. If it fails before writing, it returns the error: a fault, a gRPC status
// or a failed read of the body. That is sent as a page to a browser, and as JSON to anything else.
type Handler func(http.ResponseWriter, *http.Request) error

// LateAsset is [Asset] for a file that takes some work to make. It is made when it is first asked for.
func LateAsset(path string, content func() ([]byte, error)) Route {
	handler := sync.OnceValues(func() (Handler, error) {
		made, err := content()
		return serveFixed(path, made), err
	})
	return Route{Method: http.MethodGet, Path: path, Scope: access.Public, Handler: func(w http.ResponseWriter, r *http.Request) error {
		serve, err := handler()
		if err != nil {
			return err
		}
		return serve(w, r)
	}}
}

// Asset returns a public route for a file that is built into the binary. Its type comes from the path.
func Asset(path string, content []byte) Route {
	return Route{Method: http.MethodGet, Path: path, Scope: access.Public, Handler: serveFixed(path, content)}
}
