package reference

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"sync"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/hirka-rail/hirka/internal/input/request"
	"github.com/hirka-rail/hirka/internal/present/catalog"
)

// examples has an illustrative body in JSON, by the name of its type.
type examples map[protoreflect.FullName]json.RawMessage

// otherExamples has the bodies that are no command's request.
//
//go:embed examples.json
var otherExamples []byte

// readExamples returns each command's example, with its tables inline, and the others.
var readExamples = sync.OnceValues(func() (examples, error) {
	all := examples{}
	if err := json.Unmarshal(otherExamples, &all); err != nil {
		return nil, fmt.Errorf("examples.json: %w", err)
	}
	for _, t := range catalog.Tasks() {
		example, err := t.ExampleRequest()
		if err != nil {
			return nil, fmt.Errorf("the example of %s: %w", t.Name, err)
		}
		if all[proto.MessageName(example)], err = request.EncodeJSON(example); err != nil {
			return nil, err
		}
	}
	return all, nil
})
