package request

import (
	"strings"

	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/hirka-rail/hirka/internal/fault"
)

// The messages whose tables have shapes of their own.
const (
	arrivalName     = "hirka.yardqueue.v1.Arrival"
	trainName       = "hirka.type.v1.Train"
	carName         = "hirka.type.v1.Car"
	flowName        = "hirka.trainsets.v1.Flow"
	standingCarName = "hirka.trainsets.v1.StandingCar"
	// zoneField stands beside a log, and holds the zone of its clocks.
	zoneField = "time_zone"
)

// standIns names, for a table of each kind, the fields beside it that describe the same thing in
// another way, and so give way to it.
var standIns = map[protoreflect.FullName][]protoreflect.Name{
	arrivalName: {"mean_interval_min", "erlang_k", "variation", "hourly_profile", "weekday_profile"},
	trainName:   {"random_trains", "flow", "groups", "destinations", "car_lengths_m"},
}

// target is the list or train that a table fills.
type target struct {
	owner protoreflect.Message
	field protoreflect.FieldDescriptor // nil if the owner itself is the train
	path  string
}

// resolve returns the target at a path in m, making the messages on the way to it.
func resolve(m protoreflect.Message, path string) (target, error) {
	if path == "" && m.Descriptor().FullName() == trainName {
		return target{owner: m}, nil
	}
	names := strings.Split(path, ".")
	for i, name := range names {
		field := fieldNamed(m.Descriptor(), name)
		if field != nil && i == len(names)-1 && TakesTable(field) {
			return target{m, field, path}, nil
		}
		if field == nil || field.Message() == nil || field.Cardinality() == protoreflect.Repeated {
			break
		}
		m = m.Mutable(field).Message()
	}
	return target{}, fault.Invalid(path, "cannot be given as a table")
}

// item returns the type of the list's items, or of the train.
func (t target) item() protoreflect.MessageDescriptor {
	if t.field == nil {
		return t.owner.Descriptor()
	}
	return t.field.Message()
}

// clear removes what a table given beside the request replaces.
func (t target) clear() {
	names := []protoreflect.Name{"train_number", "cars"}
	if t.field != nil {
		names = append([]protoreflect.Name{t.field.Name()}, standIns[t.item().FullName()]...)
	}
	for _, name := range names {
		if field := t.owner.Descriptor().Fields().ByName(name); field != nil {
			t.owner.Clear(field)
		}
	}
}

// IsTrain reports whether a field holds a train, or a list of them.
func IsTrain(field protoreflect.FieldDescriptor) bool {
	return field.Message() != nil && field.Message().FullName() == trainName
}

// TakesTable reports whether a field may be given as a table: whether it is a train, or a list of
// messages that have something for a cell to hold.
func TakesTable(field protoreflect.FieldDescriptor) bool {
	m := field.Message()
	return IsTrain(field) || m != nil && field.IsList() && !writtenAsText(m) && len(cellFields(m)) > 0
}

// cellFields returns the fields of m whose values fit in a cell.
func cellFields(m protoreflect.MessageDescriptor) []protoreflect.FieldDescriptor {
	var fields []protoreflect.FieldDescriptor
	for i := range m.Fields().Len() {
		field := m.Fields().Get(i)
		if field.Cardinality() != protoreflect.Repeated && (field.Message() == nil || writtenAsText(field.Message())) {
			fields = append(fields, field)
		}
	}
	return fields
}

// HasTables reports whether any part of a request of type m may be given as a table.
func HasTables(m protoreflect.MessageDescriptor) bool {
	return anyField(m, TakesTable, map[protoreflect.FullName]bool{})
}

// HasTimes reports whether a request of type m has times anywhere in it.
func HasTimes(m protoreflect.MessageDescriptor) bool {
	isTime := func(field protoreflect.FieldDescriptor) bool { return field.Message().FullName() == timestampName }
	return anyField(m, isTime, map[protoreflect.FullName]bool{})
}

// anyField reports whether is holds for any field of a message type in m, at any depth.
func anyField(m protoreflect.MessageDescriptor, is func(protoreflect.FieldDescriptor) bool, seen map[protoreflect.FullName]bool) bool {
	seen[m.FullName()] = true
	for i := range m.Fields().Len() {
		field := m.Fields().Get(i)
		if inner := field.Message(); inner != nil && (is(field) || !seen[inner.FullName()] && anyField(inner, is, seen)) {
			return true
		}
	}
	return false
}

// setZones sets every time_zone in m, and in the single messages inside it.
func setZones(m protoreflect.Message, zone string) {
	fields := m.Descriptor().Fields()
	for i := range fields.Len() {
		switch field := fields.Get(i); {
		case field.Cardinality() == protoreflect.Repeated:
		case field.Name() == zoneField && field.Kind() == protoreflect.StringKind:
			m.Set(field, protoreflect.ValueOfString(zone))
		case field.Message() != nil && m.Has(field):
			setZones(m.Mutable(field).Message(), zone)
		}
	}
}
