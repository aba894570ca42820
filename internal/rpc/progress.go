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

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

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

// Stream is the handler of a long call. It runs work, and sends its progress and then its result.
// The stream's message must have those as the fields progress and result.
func Stream[Q, M, R any, PM interface {
	*M
	proto.Message
	Update[R]
}](req *Q, stream grpc.ServerStreamingServer[M], work func(context.Context, *Q, Reporter) (*R, error)) error {
	var mu sync.Mutex // work may report from any goroutine
	send := func(field protoreflect.Name, value proto.Message) error {
		message := PM(new(M))
		m := message.ProtoReflect()
		m.Set(m.Descriptor().Fields().ByName(field), protoreflect.ValueOfMessage(value.ProtoReflect()))
		mu.Lock()
		defer mu.Unlock()
		return stream.Send(message)
	}
	result, err := work(stream.Context(), req, func(p *typev1.Progress) {
		_ = send("progress", p) // a broken stream cancels the call's context, which stops the work
	})
	if err != nil {
		return err
	}
	return send("result", any(result).(proto.Message)) // as the type of the message's field
}

// Update is one message of a long call: progress, or the result that ends it.
type Update[R any] interface {
	GetProgress() *typev1.Progress
	GetResult() *R
}

// maxStarts bounds how often a long call is begun.
const maxStarts = 3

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
		if !lost || starts == maxStarts {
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
