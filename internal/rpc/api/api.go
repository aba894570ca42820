// Package api lists Hirka's RPCs from the descriptors linked into the binary. Routes, the OpenAPI
// document, forwarding and access are all derived from this list, so a new RPC needs no other entry.
package api

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/reflect/protoregistry"

	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
)

// Services returns every Hirka gRPC service, in order of full name. The caller must not change the list.
var Services = sync.OnceValue(func() []protoreflect.ServiceDescriptor {
	var services []protoreflect.ServiceDescriptor
	protoregistry.GlobalFiles.RangeFiles(func(file protoreflect.FileDescriptor) bool {
		if strings.HasPrefix(file.Path(), "hirka/") {
			for i := range file.Services().Len() {
				services = append(services, file.Services().Get(i))
			}
		}
		return true
	})
	slices.SortFunc(services, func(a, b protoreflect.ServiceDescriptor) int { return cmp.Compare(a.FullName(), b.FullName()) })
	return services
})

// Method is one RPC.
type Method struct {
	protoreflect.MethodDescriptor
	// Path is the name by which gRPC calls it, such as "/hirka.humpsim.v1.HumpService/SimulateHump".
	Path string
}

// MethodsOf returns a service's methods, in the order of their declaration.
func MethodsOf(service protoreflect.ServiceDescriptor) []Method {
	methods := make([]Method, service.Methods().Len())
	for i := range methods {
		m := service.Methods().Get(i)
		methods[i] = Method{m, "/" + string(service.FullName()) + "/" + string(m.Name())}
	}
	return methods
}

// Methods returns the methods of all [Services].
func Methods() []Method {
	var methods []Method
	for _, service := range Services() {
		methods = append(methods, MethodsOf(service)...)
	}
	return methods
}

var byPath = sync.OnceValue(func() map[string]Method {
	methods := map[string]Method{}
	for _, m := range Methods() {
		methods[m.Path] = m
	}
	return methods
})

// Find returns the method with a [Method.Path].
func Find(path string) (Method, bool) {
	m, ok := byPath()[path]
	return m, ok
}

// Effort returns what the method's proto says that a call asks of a server.
func (m Method) Effort() typev1.Effort {
	return proto.GetExtension(m.Options(), typev1.E_Effort).(typev1.Effort)
}

// Result returns the field of a long call's last message that holds its result. It is nil for any other method.
func (m Method) Result() protoreflect.FieldDescriptor {
	if !m.IsStreamingServer() || m.Effort() == typev1.Effort_EFFORT_WATCH {
		return nil
	}
	return m.Output().Fields().ByName("result")
}

// NewRequest returns an empty request.
func (m Method) NewRequest() proto.Message { return newMessage(m.Input()) }

// NewResponse returns an empty response, or one message of a stream.
func (m Method) NewResponse() proto.Message { return newMessage(m.Output()) }

func newMessage(d protoreflect.MessageDescriptor) proto.Message {
	generated, err := protoregistry.GlobalTypes.FindMessageByName(d.FullName())
	if err != nil {
		panic(err) // generated code registers a descriptor and its type together
	}
	return generated.New().Interface()
}
