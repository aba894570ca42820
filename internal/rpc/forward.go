package rpc

import (
	"context"
	"errors"
	"io"
	"slices"

	"google.golang.org/grpc"
	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/rpc/api"
)

// Forward returns stand-ins for the gRPC services of every Hirka service but those named. Each passes
// its calls on to conn, so that one port reaches a suite that runs as separate processes.
func Forward(conn grpc.ClientConnInterface, except []string) []Service {
	var services []Service
	for _, service := range api.Services() {
		name := string(service.FullName())
		if slices.Contains(except, Owner(name)) {
			continue
		}
		desc := &grpc.ServiceDesc{ServiceName: name, Metadata: service.ParentFile().Path()}
		for _, m := range api.MethodsOf(service) {
			desc.Streams = append(desc.Streams, grpc.StreamDesc{
				StreamName:    string(m.Name()),
				ServerStreams: m.IsStreamingServer(),
				Handler: func(_ any, stream grpc.ServerStream) error {
					request := m.NewRequest()
					if err := stream.RecvMsg(request); err != nil {
						return err
					}
					return Call(stream.Context(), conn, m, request, func(response proto.Message) error { return stream.SendMsg(response) })
				},
			})
		}
		services = append(services, Service{Desc: desc})
	}
	return services
}

// Call calls any method that takes one request, and hands each of its responses to receive.
func Call(
	ctx context.Context,
	conn grpc.ClientConnInterface,
	m api.Method,
	request proto.Message,
	receive func(proto.Message) error,
) error {
	if !m.IsStreamingServer() {
		response := m.NewResponse()
		if err := conn.Invoke(ctx, m.Path, request, response); err != nil {
			return err
		}
		return receive(response)
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	stream, err := conn.NewStream(ctx, &grpc.StreamDesc{ServerStreams: true}, m.Path)
	if err != nil {
		return err
	}
	if err := stream.SendMsg(request); err != nil && !errors.Is(err, io.EOF) { // after EOF, RecvMsg has the cause
		return err
	}
	if err := stream.CloseSend(); err != nil {
		return err
	}
	for {
		response := m.NewResponse()
		if err := stream.RecvMsg(response); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if err := receive(response); err != nil {
			return err
		}
	}
}
