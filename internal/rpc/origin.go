package rpc

import (
	"context"

	"google.golang.org/grpc/metadata"

	"github.com/hirka-rail/hirka/internal/access"
)

// originKey is the metadata in which a process tells a peer whose call it passes on. A name may be any text.
const originKey = "hirka-origin-bin"

// originSender adds the [access.Caller.Origin] to each call that is made in the course of another.
type originSender struct{}

func (originSender) GetRequestMetadata(ctx context.Context, _ ...string) (map[string]string, error) {
	caller := access.CallerOf(ctx)
	if caller.Name == "" {
		return nil, nil
	}
	return map[string]string{originKey: caller.Origin()}, nil
}

func (originSender) RequireTransportSecurity() bool { return false }

// withOrigin returns the caller of an incoming call, with the origin that the call states.
func withOrigin(ctx context.Context, caller access.Caller) access.Caller {
	if stated := metadata.ValueFromIncomingContext(ctx, originKey); len(stated) > 0 {
		return caller.OnBehalfOf(stated[0])
	}
	return caller
}
