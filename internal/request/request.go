// Package request reads a request message from YAML or JSON, and remembers where each field stood,
// so that an error found later, even by a server, can name the line.
package request

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"go.yaml.in/yaml/v4"
	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/limits"
)

// Source is a request file that has been read.
type Source struct {
	name  string
	lines map[string]int // by field path
}

// Read fills m from the YAML or JSON in r. name is what errors call the file.
func Read(name string, r io.Reader, m proto.Message, l limits.Set) (*Source, error) {
	source := &Source{name: name, lines: map[string]int{}}
	data, err := io.ReadAll(io.LimitReader(r, l.MessageBytes.Max+1))
	if err != nil {
		return nil, fault.Invalid("", "%s: %v", name, err)
	}
	if err := l.MessageBytes.Check("", float64(len(data))); err != nil {
		return nil, source.Locate(err)
	}
	var document yaml.Node
	switch err := yaml.NewDecoder(bytes.NewReader(data)).Decode(&document); {
	case errors.Is(err, io.EOF):
		return nil, fault.Invalid("", "%s: the file is empty", name)
	case err != nil:
		return nil, fault.Invalid("", "%s: %v", name, err)
	}
	// With no aliases a document has fewer nodes than bytes; aliases may multiply that only so far.
	d := decoder{source: source, nesting: l.Nesting, nodesLeft: 100_000 + 10*len(data)}
	if err := d.message(document.Content[0], m.ProtoReflect(), "", 1); err != nil {
		return nil, source.Locate(err)
	}
	return source, nil
}

// Locate adds the file and line to each field of a [fault.InvalidError], and the file to a
// [fault.ImpossibleError]. Any other error comes back unchanged.
func (s *Source) Locate(err error) error {
	if impossible, ok := errors.AsType[*fault.ImpossibleError](err); ok {
		return fault.Impossible(impossible.Reason, "%s: %s", s.name, impossible.Message)
	}
	invalid, ok := errors.AsType[*fault.InvalidError](err)
	if !ok {
		return err
	}
	located := &fault.InvalidError{}
	for _, v := range invalid.Violations {
		located.Violations = append(located.Violations, fault.Violation{Message: s.place(v.Field) + ": " + v.String()})
	}
	return located
}

// place names the line of a field, or of its nearest parent if the file leaves the field out.
func (s *Source) place(path string) string {
	for path != "" {
		if line, ok := s.lines[path]; ok {
			return fmt.Sprintf("%s line %d", s.name, line)
		}
		path = path[:max(strings.LastIndexAny(path, ".["), 0)]
	}
	return s.name
}
