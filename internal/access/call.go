package access

import (
	"context"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/hirka-rail/hirka/internal/rpc/api"
)

// Call is a call that its caller may make.
type Call struct {
	caller Caller
	method api.Method
	scope  Scope
	yard   string
}

// Check refuses a call unless the caller holds the method's scope and is allowed the request's yard.
//
// A caller that is limited by yard may leave the yard out only where the answer is a list of things
// that each name their yard, since [Call.Release] can cut that down.
func Check(caller Caller, m api.Method, request proto.Message) (Call, error) {
	call := Call{caller: caller, method: m, scope: ScopeOf(m)}
	if field := yardField(m.Input()); field != nil {
		call.yard = request.ProtoReflect().Get(field).String()
	}
	return call, call.permit()
}

func (c Call) permit() error {
	if err := c.caller.Permit(c.scope); err != nil {
		return err
	}
	switch {
	case c.yard != "":
		return c.caller.PermitYard(c.yard)
	case c.scope == Models || c.caller.HasEveryYard() || c.scope == Read && len(yardLists(c.method.Output())) > 0:
		return nil
	}
	return status.Errorf(codes.PermissionDenied, "the caller %q is limited to some yards, and the request names none", c.caller.Name)
}

// Release returns a response as the caller may see it, and leaves the one given as it was. It checks
// the caller again, so a stream does not outlive its token.
func (c Call) Release(response proto.Message) (proto.Message, error) {
	if c.method.IsStreamingServer() {
		var err error
		if c.caller, err = c.caller.Current(); err != nil {
			return nil, err
		}
		if err := c.permit(); err != nil {
			return nil, err
		}
	}
	if c.scope == Models || c.yard != "" || c.caller.HasEveryYard() {
		return response, nil
	}
	response = proto.Clone(response)
	for _, field := range yardLists(c.method.Output()) {
		list, kept := response.ProtoReflect().Mutable(field).List(), 0
		for i := range list.Len() {
			if c.caller.PermitYard(list.Get(i).Message().Get(yardField(field.Message())).String()) == nil {
				list.Set(kept, list.Get(i))
				kept++
			}
		}
		list.Truncate(kept)
	}
	return response, nil
}

// yardField returns the field by which a message names its yard, or nil.
func yardField(m protoreflect.MessageDescriptor) protoreflect.FieldDescriptor {
	if field := m.Fields().ByName("yard"); field != nil && field.Kind() == protoreflect.StringKind && !field.IsList() {
		return field
	}
	return nil
}

// yardLists returns a message's lists of things that name their yard.
func yardLists(m protoreflect.MessageDescriptor) []protoreflect.FieldDescriptor {
	var lists []protoreflect.FieldDescriptor
	for i := range m.Fields().Len() {
		if field := m.Fields().Get(i); field.IsList() && field.Message() != nil && yardField(field.Message()) != nil {
			lists = append(lists, field)
		}
	}
	return lists
}

// Checked returns a connection that makes each call on behalf of [CallerOf] its context.
func Checked(conn grpc.ClientConnInterface) grpc.ClientConnInterface { return checkedConn{conn} }

type checkedConn struct{ conn grpc.ClientConnInterface }

func checkByPath(ctx context.Context, path string, request any) (Call, error) {
	m, known := api.Find(path)
	message, isMessage := request.(proto.Message)
	if !known || !isMessage {
		return Call{}, status.Errorf(codes.PermissionDenied, "%s is no call of Hirka's", path)
	}
	return Check(CallerOf(ctx), m, message)
}

// releaseInPlace cuts down a response that has been received for the caller.
func (c Call) releaseInPlace(response proto.Message) error {
	released, err := c.Release(response)
	if released != response {
		proto.Reset(response)
		if err == nil {
			proto.Merge(response, released)
		}
	}
	return err
}

func (c checkedConn) Invoke(ctx context.Context, path string, request, response any, opts ...grpc.CallOption) error {
	call, err := checkByPath(ctx, path, request)
	if err != nil {
		return err
	}
	if err := c.conn.Invoke(ctx, path, request, response, opts...); err != nil {
		return err
	}
	return call.releaseInPlace(response.(proto.Message))
}

func (c checkedConn) NewStream(
	ctx context.Context,
	desc *grpc.StreamDesc,
	path string,
	opts ...grpc.CallOption,
) (grpc.ClientStream, error) {
	ctx, cancel := context.WithCancel(ctx)
	stream, err := c.conn.NewStream(ctx, desc, path, opts...)
	if err != nil {
		cancel()
		return nil, err
	}
	return &checkedStream{ClientStream: stream, ctx: ctx, cancel: cancel, path: path}, nil
}

type checkedStream struct {
	grpc.ClientStream
	ctx    context.Context
	cancel context.CancelFunc
	path   string
	call   Call
}

func (s *checkedStream) SendMsg(request any) (err error) {
	if s.call, err = checkByPath(s.ctx, s.path, request); err != nil {
		s.cancel()
		return err
	}
	return s.ClientStream.SendMsg(request)
}

func (s *checkedStream) RecvMsg(response any) error {
	err := s.ClientStream.RecvMsg(response)
	if err == nil {
		err = s.call.releaseInPlace(response.(proto.Message))
	}
	if err != nil {
		s.cancel()
	}
	return err
}
