package schema

import (
	"errors"
	"slices"

	"buf.build/go/protovalidate"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/types/dynamicpb"
)

// Required returns the names of the fields that a message cannot leave out. They are those for which its rules refuse
// an empty message, so a bound that excludes zero counts as well as the rule "required".
func Required(m protoreflect.MessageDescriptor) []string {
	broken, ok := errors.AsType[*protovalidate.ValidationError](protovalidate.Validate(dynamicpb.NewMessage(m)))
	if !ok {
		return nil
	}
	var names []string
	for _, v := range broken.Violations {
		if field := v.FieldDescriptor; field != nil && !slices.Contains(names, string(field.Name())) {
			names = append(names, string(field.Name()))
		}
	}
	return names
}
