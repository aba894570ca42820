package wire

import (
	"google.golang.org/protobuf/proto"

	yardqueuev1 "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// maxResolvedBytes leaves room for a result within the 4 MiB that gRPC's clients take by default.
const maxResolvedBytes = 1 << 20

// Resolved returns a request whose defaults are filled in, for its result's field `resolved`. It returns nil
// for one that is too long to send back.
func Resolved[M proto.Message](req M) (resolved M) {
	if proto.Size(req) <= maxResolvedBytes {
		resolved = req
	}
	return resolved
}

// CompleteYard returns a request's yard with its defaults filled in, and with the log that a ResolvedYard leaves out.
func CompleteYard(given *yardqueuev1.Yard, resolved *yardqueuev1.ResolvedYard) *yardqueuev1.Yard {
	whole := proto.CloneOf(resolved.GetYard())
	Message(&whole.Arrivals).Log = given.GetArrivals().GetLog()
	return whole
}
