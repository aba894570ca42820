package request

import (
	"bytes"
	"encoding/json"
	"slices"

	"go.yaml.in/yaml/v4"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"
)

// EncodeJSON returns a request as the body of an HTTP call, with only the fields that are set.
func EncodeJSON(m proto.Message) ([]byte, error) {
	loose, err := protojson.MarshalOptions{UseProtoNames: true}.Marshal(m)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer // protojson varies its spaces from build to build; indenting removes them
	err = json.Indent(&out, loose, "", "  ")
	return append(out.Bytes(), '\n'), err
}

// EncodeYAML returns a request as a file to edit, with a line for each row of a table.
func EncodeYAML(m proto.Message) ([]byte, error) {
	text, err := EncodeJSON(m)
	if err != nil {
		return nil, err
	}
	tokens := json.NewDecoder(bytes.NewReader(text))
	tokens.UseNumber()
	root, err := yamlNode(tokens)
	if err != nil {
		return nil, err
	}
	return yaml.Dump(root, yaml.WithIndent(2), yaml.WithCompactSeqIndent(false), yaml.WithLineWidth(-1))
}

// yamlNode reads one JSON value, and keeps the order of its fields.
func yamlNode(tokens *json.Decoder) (*yaml.Node, error) {
	token, err := tokens.Token()
	if err != nil {
		return nil, err
	}
	node := &yaml.Node{Kind: yaml.MappingNode}
	switch token := token.(type) {
	case json.Number:
		return &yaml.Node{Kind: yaml.ScalarNode, Value: token.String()}, nil
	case json.Delim:
		if token == '[' {
			node.Kind = yaml.SequenceNode
		}
	default:
		return node, node.Encode(token) // which quotes a text that would read as something else
	}
	for tokens.More() {
		child, err := yamlNode(tokens)
		if err != nil {
			return nil, err
		}
		if node.Kind == yaml.SequenceNode && isFlat(child) {
			child.Style |= yaml.FlowStyle
		}
		node.Content = append(node.Content, child)
	}
	if node.Kind == yaml.SequenceNode && isFlat(node) {
		node.Style = yaml.FlowStyle
	}
	_, err = tokens.Token() // the closing bracket
	return node, err
}

// isFlat reports whether a node is a list or a mapping of plain values.
func isFlat(node *yaml.Node) bool {
	isNested := func(child *yaml.Node) bool { return child.Kind != yaml.ScalarNode }
	return isNested(node) && !slices.ContainsFunc(node.Content, isNested)
}
