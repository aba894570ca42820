package live

import (
	"testing"

	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

func TestEveryEventHasAKindOfItsOwn(t *testing.T) {
	fields := (&pb.Event{}).ProtoReflect().Descriptor().Oneofs().ByName("kind").Fields()
	seen := map[pb.EventKind]bool{pb.EventKind_EVENT_KIND_UNSPECIFIED: true}
	for i := range fields.Len() {
		e := &pb.Event{}
		e.ProtoReflect().Mutable(fields.Get(i))
		if seen[KindOf(e)] {
			t.Errorf("the field %s has the kind %s", fields.Get(i).Name(), KindOf(e))
		}
		seen[KindOf(e)] = true
	}
	if len(seen) != len(pb.EventKind_name) {
		t.Errorf("events have %d of the %d kinds", len(seen), len(pb.EventKind_name))
	}
}
