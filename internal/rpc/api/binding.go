package api

import (
	"cmp"
	"net/http"
	"regexp"
	"slices"
	"strings"

	"google.golang.org/genproto/googleapis/api/annotations"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
)

// StreamParameter is the query parameter by which a caller asks for a long call's result alone.
const StreamParameter = "stream"

// Binding is one HTTP route of a method, from its google.api.http option.
type Binding struct {
	Method
	// Verb is the HTTP method, and Template the path, such as "/v1/yards/{yard}/state".
	Verb, Template string
	// Body is the request's field that the body fills: "*" for the whole request, empty for no body.
	Body string
}

// Bindings returns a method's routes.
func (m Method) Bindings() []Binding {
	rule, _ := proto.GetExtension(m.Options(), annotations.E_Http).(*annotations.HttpRule)
	var bindings []Binding
	for _, r := range append([]*annotations.HttpRule{rule}, rule.GetAdditionalBindings()...) {
		for verb, template := range map[string]string{ // at most one is set
			http.MethodGet: r.GetGet(), http.MethodPost: r.GetPost(), http.MethodPut: r.GetPut(),
			http.MethodPatch: r.GetPatch(), http.MethodDelete: r.GetDelete(),
		} {
			if template != "" {
				bindings = append(bindings, Binding{m, verb, template, r.GetBody()})
			}
		}
	}
	return bindings
}

var variable = regexp.MustCompile(`\{([\w.]+)[^}]*\}`)

// PathFields returns the paths of the request's fields that the URL's path gives.
func (b Binding) PathFields() []string {
	var fields []string
	for _, match := range variable.FindAllStringSubmatch(b.Template, -1) {
		fields = append(fields, match[1])
	}
	return fields
}

// QueryFields returns the request's fields that the query may give: those left by the path and the body.
func (b Binding) QueryFields() []protoreflect.FieldDescriptor {
	if b.Body == "*" {
		return nil
	}
	taken := append(b.PathFields(), b.Body)
	var fields []protoreflect.FieldDescriptor
	for i := range b.Input().Fields().Len() {
		if field := b.Input().Fields().Get(i); !slices.Contains(taken, string(field.Name())) {
			fields = append(fields, field)
		}
	}
	return fields
}

// Field returns the request's field at a path such as "yard.id", or nil.
func (m Method) Field(path string) protoreflect.FieldDescriptor {
	var field protoreflect.FieldDescriptor
	message := m.Input()
	for name := range strings.SplitSeq(path, ".") {
		if message == nil {
			return nil
		}
		fields := message.Fields()
		field = cmp.Or(fields.ByName(protoreflect.Name(name)), fields.ByJSONName(name))
		if field == nil {
			return nil
		}
		message = field.Message()
	}
	return field
}
