package live

import (
	"strings"

	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// KindOf returns the kind that is named like the field that an event has set, or the unspecified one.
func KindOf(e *pb.Event) pb.EventKind {
	m := e.ProtoReflect()
	field := m.WhichOneof(m.Descriptor().Oneofs().ByName("kind"))
	if field == nil {
		return pb.EventKind_EVENT_KIND_UNSPECIFIED
	}
	return pb.EventKind(pb.EventKind_value["EVENT_KIND_"+strings.ToUpper(string(field.Name()))])
}
