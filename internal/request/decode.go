package request

import (
	"fmt"

	"go.yaml.in/yaml/v4"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/limits"
)

// decoder walks a YAML tree and a message together.
type decoder struct {
	source    *Source
	nesting   limits.Limit
	nodesLeft int
}

// enter resolves an alias, and bounds the depth and the number of nodes visited.
func (d *decoder) enter(node *yaml.Node, path string, depth int) (*yaml.Node, error) {
	if d.nodesLeft--; d.nodesLeft < 0 {
		return nil, fault.Invalid(path, "the file's aliases expand too far; write the values out")
	}
	if node.Kind == yaml.AliasNode {
		node = node.Alias
	}
	return node, d.nesting.Check(path, float64(depth))
}

func (d *decoder) message(node *yaml.Node, m protoreflect.Message, path string, depth int) error {
	node, err := d.enter(node, path, depth)
	if err != nil {
		return err
	}
	if node.Kind != yaml.MappingNode {
		return fault.Invalid(path, "expected fields with names, found %s", describe(node))
	}
	seen := map[protoreflect.FieldDescriptor]bool{}
	for i := 0; i < len(node.Content); i += 2 {
		key, value := node.Content[i], node.Content[i+1]
		field := fieldNamed(m.Descriptor(), key.Value)
		fieldPath := fault.Join(path, key.Value)
		if field != nil {
			fieldPath = fault.Join(path, string(field.Name()))
		}
		d.source.lines[fieldPath] = key.Line
		switch {
		case field == nil:
			return fault.Invalid(fieldPath, "unknown field; %s", fault.Suggest(key.Value, fieldNames(m.Descriptor())))
		case seen[field]:
			return fault.Invalid(fieldPath, "given twice")
		case field.ContainingOneof() != nil && m.WhichOneof(field.ContainingOneof()) != nil:
			return fault.Invalid(fieldPath, "cannot be given together with %s", m.WhichOneof(field.ContainingOneof()).Name())
		}
		seen[field] = true
		if err := d.field(value, m, field, fieldPath, depth+1); err != nil {
			return err
		}
	}
	return nil
}

func (d *decoder) field(node *yaml.Node, m protoreflect.Message, field protoreflect.FieldDescriptor, path string, depth int) error {
	node, err := d.enter(node, path, depth)
	switch {
	case err != nil:
		return err
	case node.ShortTag() == "!!null":
		return nil
	case field.IsList():
		return d.list(node, m.Mutable(field).List(), field, path, depth)
	case field.IsMap():
		return d.mapping(node, m.Mutable(field).Map(), field, path, depth)
	}
	value, err := d.value(node, m.NewField(field), field, path, depth)
	if err == nil {
		m.Set(field, value)
	}
	return err
}

func (d *decoder) list(node *yaml.Node, list protoreflect.List, field protoreflect.FieldDescriptor, path string, depth int) error {
	if node.Kind != yaml.SequenceNode {
		return fault.Invalid(path, "expected a list, found %s", describe(node))
	}
	for i, item := range node.Content {
		itemPath := fmt.Sprintf("%s[%d]", path, i)
		d.source.lines[itemPath] = item.Line
		value, err := d.value(item, list.NewElement(), field, itemPath, depth+1)
		if err != nil {
			return err
		}
		list.Append(value)
	}
	return nil
}

func (d *decoder) mapping(node *yaml.Node, entries protoreflect.Map, field protoreflect.FieldDescriptor, path string, depth int) error {
	if node.Kind != yaml.MappingNode {
		return fault.Invalid(path, "expected names with values, found %s", describe(node))
	}
	for i := 0; i < len(node.Content); i += 2 {
		entryPath := fmt.Sprintf("%s[%q]", path, node.Content[i].Value)
		d.source.lines[entryPath] = node.Content[i].Line
		key, err := d.value(node.Content[i], protoreflect.Value{}, field.MapKey(), entryPath, depth+1)
		if err != nil {
			return err
		}
		if entries.Has(key.MapKey()) {
			return fault.Invalid(entryPath, "given twice")
		}
		value, err := d.value(node.Content[i+1], entries.NewValue(), field.MapValue(), entryPath, depth+1)
		if err != nil {
			return err
		}
		entries.Set(key.MapKey(), value)
	}
	return nil
}

// value decodes one value of field's type. A message is decoded into empty.
func (d *decoder) value(node *yaml.Node, empty protoreflect.Value, field protoreflect.FieldDescriptor, path string, depth int) (protoreflect.Value, error) {
	if field.Message() != nil && !writtenAsText(field.Message()) {
		return empty, d.message(node, empty.Message(), path, depth)
	}
	node, err := d.enter(node, path, depth)
	if err != nil {
		return empty, err
	}
	if node.Kind != yaml.ScalarNode {
		return empty, fault.Invalid(path, "expected a single value, found %s", describe(node))
	}
	value, err := parseScalar(node.Value, field, empty)
	if err != nil {
		return empty, fault.Invalid(path, "%v", err)
	}
	return value, nil
}

func fieldNamed(m protoreflect.MessageDescriptor, name string) protoreflect.FieldDescriptor {
	if field := m.Fields().ByName(protoreflect.Name(name)); field != nil {
		return field
	}
	return m.Fields().ByJSONName(name)
}

func fieldNames(m protoreflect.MessageDescriptor) []string {
	names := make([]string, m.Fields().Len())
	for i := range names {
		names[i] = string(m.Fields().Get(i).Name())
	}
	return names
}

func describe(node *yaml.Node) string {
	switch node.Kind {
	case yaml.MappingNode:
		return "fields with names"
	case yaml.SequenceNode:
		return "a list"
	}
	return fmt.Sprintf("%.60q", node.Value)
}
