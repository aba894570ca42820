package reference

import (
	"encoding/json"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"google.golang.org/genproto/googleapis/rpc/status"

	"github.com/hirka-rail/hirka/gateway/internal/web"
	"github.com/hirka-rail/hirka/internal/access"
	"github.com/hirka-rail/hirka/internal/input/schema"
	"github.com/hirka-rail/hirka/internal/rpc/api"
)

// object is a JSON object. The document has too many kinds of them for a type each to be of use.
type object = map[string]any

const otherRoutes = "Other routes"

// openAPI returns the OpenAPI 3.1 document of every RPC, and of the other routes that have a summary.
func openAPI(version string, others []web.Route) ([]byte, error) {
	examples, err := readExamples()
	if err != nil {
		return nil, err
	}
	d := document{paths: map[string]object{}, schemas: schema.Components{}, examples: examples}
	var tags []object
	for _, service := range api.Services() {
		tags = append(tags, object{"name": service.Name(), "description": schema.Comment(service)})
		for _, m := range api.MethodsOf(service) {
			for i, b := range m.Bindings() {
				d.add(b.Verb, b.Template, access.ScopeOf(m), d.rpc(b, i))
			}
		}
	}
	for _, route := range others {
		d.add(route.Method, route.Path, route.Scope, d.other(route))
	}
	return json.MarshalIndent(object{
		"openapi": "3.1.0",
		"info": object{
			"title": "Hirka", "version": version, "license": object{"name": "Apache-2.0", "identifier": "Apache-2.0"},
			"description": "Plans and advises the work of marshalling yards and quarry railways.",
		},
		"servers": []object{{"url": "/"}},
		"tags":    append(tags, object{"name": otherRoutes}),
		"paths":   d.paths,
		"components": object{
			"schemas":         d.schemas,
			"securitySchemes": object{"bearer": object{"type": "http", "scheme": "bearer"}},
		},
	}, "", " ")
}

type document struct {
	paths    map[string]object
	schemas  schema.Components
	examples examples
}

func (d document) add(verb, path string, scope access.Scope, operation object) {
	if scope != access.Public {
		operation["security"] = []object{{"bearer": []access.Scope{scope}}}
	}
	operation["responses"].(object)["default"] = object{
		"description": "A refusal or a failure. `details` has the path of each wrong field, or a stable reason.",
		"content":     object{mediaJSON: object{"schema": d.status(), "example": exampleStatus}},
	}
	if d.paths[path] == nil {
		d.paths[path] = object{}
	}
	d.paths[path][strings.ToLower(verb)] = operation
}

var exampleStatus = json.RawMessage(`{"code": 5, "message": "there is no yard \"north\"", "details": []}`)

func (d document) status() json.Marshaler {
	return d.schemas.Message((*status.Status)(nil).ProtoReflect().Descriptor())
}

// rpc describes the nth binding of a method.
func (d document) rpc(b api.Binding, n int) object {
	service := b.Parent().Name()
	id := fmt.Sprintf("%s_%s", service, b.Name())
	if n > 0 {
		id += fmt.Sprint(n + 1)
	}
	operation := object{
		"operationId": id, "tags": []any{service}, "summary": b.Name(), "description": schema.Comment(b.MethodDescriptor),
		"parameters": d.parameters(b), "responses": object{"200": d.response(b.Method)},
	}
	if body := bodyOf(b); body != nil {
		content := object{"schema": d.body(b)}
		if example, ok := d.examples[body.FullName()]; ok {
			content["example"] = example
		}
		operation["requestBody"] = object{"required": true, "content": object{mediaJSON: content}}
	}
	return operation
}

func (d document) parameters(b api.Binding) []object {
	parameters := []object{}
	for _, name := range b.PathFields() {
		parameters = append(parameters, object{"name": name, "in": "path", "required": true, "schema": d.schemas.Field(b.Field(name))})
	}
	required := schema.Required(b.Input())
	for _, field := range b.QueryFields() {
		parameters = append(parameters, object{
			"name": field.Name(), "in": "query", "required": slices.Contains(required, string(field.Name())), "schema": d.schemas.Field(field),
		})
	}
	if b.Result() != nil {
		parameters = append(parameters, object{
			"name": api.StreamParameter, "in": "query", "schema": object{"type": "boolean", "default": true},
			"description": "With `false`, the call answers once: with its result alone, or with its error's own HTTP status.",
		})
	}
	return parameters
}

func (d document) body(b api.Binding) json.Marshaler {
	if b.Body != "*" {
		return d.schemas.Field(b.Field(b.Body))
	}
	d.schemas.Excuse(b.Input(), b.PathFields())
	return d.schemas.Message(b.Input())
}

func (d document) response(m api.Method) object {
	message := d.schemas.Message(m.Output())
	if !m.IsStreamingServer() {
		return object{"description": "The answer.", "content": object{mediaJSON: object{"schema": message}}}
	}
	description := "A stream. Each line has a `result`; a last line with an `error` means that the call failed."
	content := object{
		"application/x-ndjson": object{
			"schema": object{"type": "object", "properties": object{"result": message, "error": d.status()}},
		},
		"text/event-stream": object{"schema": object{
			"type":        "string",
			"description": fmt.Sprintf("Server-sent events. The data of each one that has no name is a `%s`.", m.Output().FullName()),
		}},
	}
	if result := m.Result(); result != nil {
		description += " With `stream=false`, the result alone."
		content[mediaJSON] = object{"schema": d.schemas.Message(result.Message())}
	}
	return object{"description": description, "content": content}
}

func (d document) other(route web.Route) object {
	text := object{"type": "string"}
	parameters := []object{}
	for _, name := range (api.Binding{Template: route.Path}).PathFields() {
		parameters = append(parameters, object{"name": name, "in": "path", "required": true, "schema": text})
	}
	for _, name := range slices.Sorted(maps.Keys(route.Query)) {
		parameters = append(parameters, object{"name": name, "in": "query", "description": route.Query[name], "schema": text})
	}
	answer := object{"text/plain": object{"schema": text}}
	if route.Answer != nil {
		answer = object{mediaJSON: object{"schema": d.schemas.Message(route.Answer.ProtoReflect().Descriptor())}}
	}
	responses := object{"200": object{"description": "The answer.", "content": answer}}
	if route.Unwell != "" {
		responses["503"] = object{"description": route.Unwell, "content": answer}
	}
	operation := object{
		"operationId": strings.ToLower(route.Method) + "_" + path.Base(route.Path),
		"tags":        []string{otherRoutes}, "summary": route.Summary, "parameters": parameters, "responses": responses,
	}
	if len(route.BodyTypes) > 0 {
		content := object{}
		for _, mediaType := range route.BodyTypes {
			content[mediaType] = object{"schema": text}
		}
		operation["requestBody"] = object{"required": true, "content": content}
	}
	return operation
}
