package schema

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"buf.build/gen/go/bufbuild/protovalidate/protocolbuffers/go/buf/validate"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
)

// Components describes messages as JSON has them, in what OpenAPI 3.1 and AsyncAPI 3 share. It holds
// every message and enum that a schema made by it refers to, and marshals to "components/schemas".
type Components map[protoreflect.FullName]*node

// wellKnown has the messages that JSON writes as something other than their fields.
var wellKnown = map[protoreflect.FullName]node{
	"google.protobuf.Timestamp":  {Type: "string", Format: "date-time"},
	"google.protobuf.Duration":   {Type: "string", Pattern: `^-?\d+(\.\d+)?s$`},
	"google.protobuf.FieldMask":  {Type: "string"},
	"google.protobuf.BytesValue": {Type: "string", Format: "byte"},
	"google.protobuf.Any":        {Type: "object", Properties: map[string]*node{"@type": {Type: "string"}}},
}

// Message returns the schema of a message.
func (c Components) Message(m protoreflect.MessageDescriptor) json.Marshaler {
	return fragment{c.message(m)}
}

// Partial returns the schema of a message that may leave out any of its own fields.
func (c Components) Partial(m protoreflect.MessageDescriptor) json.Marshaler {
	return fragment{c.partial(m)}
}

// Excuse makes fields of a message optional, since something else gives them.
func (c Components) Excuse(m protoreflect.MessageDescriptor, fields []string) {
	c.message(m)
	n := c[m.FullName()]
	n.Required = slices.DeleteFunc(n.Required, func(name string) bool { return slices.Contains(fields, name) })
}

// Field returns the schema of one field's value.
func (c Components) Field(field protoreflect.FieldDescriptor) json.Marshaler {
	return fragment{c.field(field)}
}

type fragment struct{ schema *node }

func (f fragment) MarshalJSON() ([]byte, error) { return json.Marshal(f.schema) }

const schemasPath = "#/components/schemas/"

func reference(d protoreflect.Descriptor) *node {
	return &node{Ref: schemasPath + string(d.FullName())}
}

func (c Components) message(m protoreflect.MessageDescriptor) *node {
	if n, ok := wellKnown[m.FullName()]; ok {
		return &n
	}
	if c[m.FullName()] == nil {
		n := &node{Description: Comment(m), Type: "object", Required: Required(m), Properties: map[string]*node{}}
		c[m.FullName()] = n // before its fields, since a message may contain itself
		for i := range m.Fields().Len() {
			field := m.Fields().Get(i)
			n.Properties[string(field.Name())] = c.field(field)
		}
	}
	return reference(m)
}

func (c Components) partial(m protoreflect.MessageDescriptor) *node {
	whole := c.message(m)
	if len(Required(m)) == 0 {
		return whole
	}
	n := *c[m.FullName()]
	n.Required = nil
	name := m.FullName() + ".Partial"
	c[name] = &n
	return &node{Ref: schemasPath + string(name)}
}

func (c Components) field(field protoreflect.FieldDescriptor) *node {
	rules, _ := proto.GetExtension(field.Options(), validate.E_Field).(*validate.FieldRules)
	var n *node
	switch {
	case field.IsMap():
		n = &node{Type: "object", PatternProperties: map[string]*node{"^": c.value(field.MapValue(), rules.GetMap().GetValues())}}
	case field.IsList():
		list := rules.GetRepeated()
		n = &node{Type: "array", Items: c.value(field, list.GetItems()), MinItems: list.GetMinItems(), MaxItems: list.GetMaxItems()}
		if rules.GetIgnore() != validate.Ignore_IGNORE_UNSPECIFIED {
			n.MinItems = 0
		}
	case field.Message() != nil && rules.GetIgnore() == validate.Ignore_IGNORE_ALWAYS:
		n = c.partial(field.Message())
	default:
		n = c.value(field, rules)
	}
	n.Description = strings.TrimSpace(Comment(field) + " " + Choice(field))
	return n
}

// Choice returns a sentence about the fields that exclude this one, or nothing if none does.
func Choice(field protoreflect.FieldDescriptor) string {
	oneof := field.ContainingOneof()
	if oneof == nil || oneof.Fields().Len() == 1 {
		return ""
	}
	names := make([]string, oneof.Fields().Len())
	for i := range names {
		names[i] = "`" + string(oneof.Fields().Get(i).Name()) + "`"
	}
	if rules, _ := proto.GetExtension(oneof.Options(), validate.E_Oneof).(*validate.OneofRules); rules.GetRequired() {
		return fmt.Sprintf("Exactly one of %s is set.", strings.Join(names, ", "))
	}
	return fmt.Sprintf("Only one of %s is set.", strings.Join(names, ", "))
}

func (c Components) value(field protoreflect.FieldDescriptor, rules *validate.FieldRules) *node {
	switch field.Kind() {
	case protoreflect.MessageKind:
		return c.message(field.Message())
	case protoreflect.EnumKind:
		return c.enum(field.Enum())
	case protoreflect.BoolKind:
		return &node{Type: "boolean"}
	case protoreflect.StringKind:
		n := &node{Type: "string", MaxLength: rules.GetString().GetMaxLen()}
		if rules.GetIgnore() == validate.Ignore_IGNORE_UNSPECIFIED {
			n.MinLength = rules.GetString().GetMinLen()
			n.Pattern = rules.GetString().GetPattern()
		}
		return n
	case protoreflect.BytesKind:
		return &node{Type: "string", Format: "byte"}
	case protoreflect.Int64Kind, protoreflect.Uint64Kind:
		return &node{Type: "string", Format: field.Kind().String()}
	case protoreflect.DoubleKind, protoreflect.FloatKind:
		return number("number", rules)
	}
	return number("integer", rules)
}

func (c Components) enum(e protoreflect.EnumDescriptor) *node {
	n := &node{Type: "string", Description: Comment(e) + "\n"}
	for i := range e.Values().Len() {
		v := e.Values().Get(i)
		n.Enum = append(n.Enum, string(v.Name()))
		n.Description += fmt.Sprintf("\n- `%s`: %s", v.Name(), Comment(v))
	}
	c[e.FullName()] = n
	return reference(e)
}
