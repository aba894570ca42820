// Package access decides who a caller is and what it may do. gRPC, REST, the pages and NATS all ask it.
package access

import (
	"strings"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
)

// Scope is what a method or a route asks of its caller. The empty scope is held by no one who signs
// in, so whatever forgets to declare one is closed.
type Scope string

// The scopes that a caller can be granted.
const (
	Models  Scope = "models"
	Events  Scope = "events"
	Read    Scope = "read"
	Admin   Scope = "admin"
	Metrics Scope = "metrics"
	// Peer is for Hirka's own processes. It holds every other scope, and has no rate limit.
	Peer Scope = "peer"
)

// The scopes that need no grant.
const (
	// Public asks for nothing, not even a name.
	Public Scope = "public"
	// SignedIn admits any known caller. It suits a page that holds nothing but what its calls return.
	SignedIn Scope = "signed-in"
)

// ScopeOf returns the scope that a method declares with the option hirka.type.v1.scope.
func ScopeOf(method protoreflect.MethodDescriptor) Scope {
	declared, _ := proto.GetExtension(method.Options(), typev1.E_Scope).(typev1.Scope)
	if declared == typev1.Scope_SCOPE_UNSPECIFIED {
		return ""
	}
	return Scope(strings.ToLower(strings.TrimPrefix(declared.String(), "SCOPE_")))
}
