package rpc

import (
	"context"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/encoding"
	"google.golang.org/grpc/mem"
	"google.golang.org/grpc/status"
	"google.golang.org/grpc/tap"
	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/access"
	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/limits/admit"
)

// TooLarge is the refusal of a request that is longer than a limit.
func TooLarge(most limits.Limit) error {
	return status.Errorf(codes.ResourceExhausted,
		"the request is over the limit %s of %d; send less, or raise it with --limit %s=N", most.Name, most.Max, most.Name)
}

// rawCodec is the protobuf codec, except that it leaves a *wireBytes undecoded, to be weighed first.
type rawCodec struct{ encoding.CodecV2 }

type wireBytes []byte

func (c rawCodec) Unmarshal(data mem.BufferSlice, v any) error {
	if raw, ok := v.(*wireBytes); ok {
		*raw = data.Materialize()
		return nil
	}
	return c.CodecV2.Unmarshal(data, v)
}

// uploader is what may receive only a few messages at once. gRPC tells a message's length only once
// it is all in memory, so this is what bounds a flood. A caller that sends slowly holds up only itself.
type uploader struct {
	caller string
	lane   *lane
}

type interruptKey struct{}

// makeInterruptible gives a call a way to end a read that stalls, which heeds only the transport's context.
func makeInterruptible(ctx context.Context, _ *tap.Info) (context.Context, error) {
	ctx, interrupt := context.WithCancel(ctx)
	return context.WithValue(ctx, interruptKey{}, interrupt), nil
}

// receive reads a message and decodes it, once there is memory for it.
func (c *call) receive(m proto.Message) error {
	var raw wireBytes
	var err error
	if c.method.clientStreams {
		err = c.ServerStream.RecvMsg(&raw) // it may idle between messages, and would hold a place meanwhile
	} else {
		err = c.host.uploads.Pass(c.ctx, uploader{c.uploaderName(), c.lane}, func() error {
			defer time.AfterFunc(c.host.limits.CallSeconds.Duration(), c.ctx.Value(interruptKey{}).(context.CancelFunc)).Stop()
			return c.ServerStream.RecvMsg(&raw)
		})
	}
	if err != nil {
		return err
	}
	if most := c.host.limits.MessageBytes; int64(len(raw)) > most.Max {
		return TooLarge(most)
	}
	weight, err := admit.WeighProto(raw, m.ProtoReflect().Descriptor(), &c.host.limits)
	if err != nil {
		return err
	}
	c.releaseMemory()
	release, err := c.lane.memory.Take(c.ctx, weight, int64(len(raw)))
	if err != nil {
		return err
	}
	c.releaseMemory = release
	if err := proto.Unmarshal(raw, m); err != nil {
		return fault.Invalid("", "the request is not a %s: %v", m.ProtoReflect().Descriptor().FullName(), err)
	}
	return nil
}

func (c *call) uploaderName() string {
	if c.method.scope == access.Public {
		return remoteHost(c.ctx)
	}
	return c.caller.Name
}
