package access

import (
	"context"
	"slices"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

// EveryYard stands for all yards, among those of a caller.
const EveryYard = "*"

// Caller is who makes a call, and what they may do. The zero Caller may do only what is [Public].
type Caller struct {
	// Name is for logs and refusals. It is never a secret.
	Name   string
	Scopes []Scope
	Yards  []string

	// callsPerS, if not 0, replaces the server's rate limit.
	callsPerS float64
	// again looks the caller up anew. It is nil where nothing can expire or be withdrawn.
	again func() (Caller, error)
	// unchecked marks a process's own calls, and any call to a server that does not authenticate.
	unchecked bool
	// origin is set for a peer that passes on another's call.
	origin *string
}

// Process is the caller of what one part of a process asks of another.
var Process = Caller{Name: "hirka", Scopes: []Scope{Peer}, unchecked: true}

// IsPeer reports whether the caller is trusted as Hirka's own processes are.
func (c Caller) IsPeer() bool { return slices.Contains(c.Scopes, Peer) }

// HasEveryYard reports whether the caller is not limited by yard.
func (c Caller) HasEveryYard() bool { return c.IsPeer() || slices.Contains(c.Yards, EveryYard) }

// Origin returns the name of whoever began the call, which a peer may only be passing on.
// It is empty if nobody asked them who they are.
func (c Caller) Origin() string {
	switch {
	case c.origin != nil:
		return *c.origin
	case c.unchecked:
		return ""
	}
	return c.Name
}

// OnBehalfOf returns a peer with another's name as its [Caller.Origin]. Any other caller speaks only for itself.
func (c Caller) OnBehalfOf(origin string) Caller {
	if c.IsPeer() {
		c.origin = &origin
	}
	return c
}

// Current returns the caller as it stands now: its token may have expired or been changed since.
func (c Caller) Current() (Caller, error) {
	if c.again == nil {
		return c, nil
	}
	return c.again()
}

// Permit refuses a caller that does not hold a scope.
func (c Caller) Permit(scope Scope) error {
	switch {
	case scope == Public, scope == SignedIn && c.Name != "":
		return nil
	case scope == "" && !c.unchecked:
		return status.Error(codes.PermissionDenied, "this declares no scope, so it is closed to every caller")
	case !c.IsPeer() && !slices.Contains(c.Scopes, scope):
		return status.Errorf(codes.PermissionDenied, "the caller %q lacks the scope %s", c.Name, scope)
	}
	return nil
}

// PermitYard refuses a caller that is limited to other yards. It does not tell whether the yard exists.
func (c Caller) PermitYard(yard string) error {
	if c.HasEveryYard() || slices.Contains(c.Yards, yard) {
		return nil
	}
	return status.Errorf(codes.PermissionDenied, "the caller %q is not allowed the yard %.70q", c.Name, yard)
}

type callerKey struct{}

// WithCaller returns the context of a caller's call.
func WithCaller(ctx context.Context, c Caller) context.Context {
	return context.WithValue(ctx, callerKey{}, c)
}

// CallerOf returns who made the call that ctx belongs to, or the zero Caller.
func CallerOf(ctx context.Context) Caller {
	c, _ := ctx.Value(callerKey{}).(Caller)
	return c
}
