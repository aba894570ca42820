package humpsim

import (
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/hirka-rail/hirka/internal/rpc/wire"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
)

// resolved returns a request with what its job assumed in the fields of the same names.
func resolved[Q proto.Message](req Q, used *humpsimv1.Assumptions) Q {
	m := req.ProtoReflect()
	fields := m.Descriptor().Fields()
	used.ProtoReflect().Range(func(assumption protoreflect.FieldDescriptor, value protoreflect.Value) bool {
		m.Set(fields.ByName(assumption.Name()), value)
		return true
	})
	return wire.Resolved(req)
}
