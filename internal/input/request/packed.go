package request

import (
	"slices"

	"go.yaml.in/yaml/v4"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoregistry"
	"google.golang.org/protobuf/types/known/anypb"

	"github.com/hirka-rail/hirka/internal/fault"
)

// packed decodes a message of any type, which its entry "@type" names.
func (d *decoder) packed(node *yaml.Node, entries []entry, into *anypb.Any, path string, depth int) error {
	const typeKey = "@type"
	i := slices.IndexFunc(entries, func(e entry) bool { return e.key.Value == typeKey })
	if i < 0 {
		return fault.Invalid(path, `needs a field such as "@type": "type.googleapis.com/hirka.optimizer.v1.RunStudyRequest"`)
	}
	name := entries[i].value.Value
	messageType, err := protoregistry.GlobalTypes.FindMessageByURL(name)
	if err != nil {
		return fault.Invalid(fault.Join(path, typeKey), "no message is named %.200q", name)
	}
	m := messageType.New()
	if err := d.fields(node, slices.Delete(entries, i, i+1), m, path, depth); err != nil {
		return err
	}
	return anypb.MarshalFrom(into, m.Interface(), proto.MarshalOptions{})
}
