package rpc

import (
	"context"
	"errors"
	"io"
	"sync"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"

	"github.com/hirka-rail/hirka/internal/model/parallel"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
)

// Reporter hears how far a long call has come. It may be nil.
type Reporter func(*typev1.Progress)

// Stage announces a stage of the work, and returns the function that a model reports it through.
// That passes on at most one update for each percent.
func (r Reporter) Stage(name string) parallel.Progress {
	if r == nil {
		return nil
	}
	r(&typev1.Progress{Stage: name})
	reported := 0
	return func(doneShare float64) {
		if percent := int(doneShare * 100); percent > reported {
			reported = percent
			r(&typev1.Progress{Stage: name, DoneShare: doneShare})
		}
	}
}

// ReportTo returns a Reporter that sends on a handler's stream, from any goroutine.
// wrap puts an update into the stream's message.
func ReportTo[M any](stream grpc.ServerStreamingServer[M], wrap func(*typev1.Progress) *M) Reporter {
	var mu sync.Mutex
	return func(p *typev1.Progress) {
		mu.Lock()
		defer mu.Unlock()
		_ = stream.Send(wrap(p)) // a broken stream cancels the call's context, which stops the work
	}
}

// Update is one message of a long call: progress, or the result that ends it.
type Update[R any] interface {
	GetProgress() *typev1.Progress
	GetResult() *R
}

// mostStarts bounds how often a long call is begun.
const mostStarts = 3

// Await makes a long call, such as client.SimulateYard, and returns its result. Refusals come back
// as faults. If the replica is lost after it has begun the work, the call starts again: the same
// request gives the same result on any other.
func Await[Q any, S interface{ Recv() (U, error) }, U Update[R], R any](
	ctx context.Context, call func(context.Context, *Q, ...grpc.CallOption) (S, error), req *Q, report Reporter,
) (*R, error) {
	for starts := 1; ; starts++ {
		var header, trailer metadata.MD
		stream, err := call(ctx, req, grpc.Header(&header), grpc.Trailer(&trailer))
		if err != nil {
			return nil, AsFault(err)
		}
		result, err := awaitResult(stream.Recv, report)
		// A server that gives an error of its own also gives a trailer.
		lost := status.Code(err) == codes.Unavailable && len(header) > 0 && len(trailer) == 0
		if !lost || starts == mostStarts {
			return result, AsFault(err)
		}
	}
}

func awaitResult[U Update[R], R any](receive func() (U, error), report Reporter) (*R, error) {
	var result *R
	for {
		message, err := receive()
		switch {
		case errors.Is(err, io.EOF) && result == nil:
			return nil, status.Error(codes.Internal, "the call ended with no result")
		case errors.Is(err, io.EOF):
			return result, nil
		case err != nil:
			return nil, err
		}
		if r := message.GetResult(); r != nil {
			result = r
		} else if p := message.GetProgress(); p != nil && report != nil {
			report(p)
		}
	}
}
