package reference

import (
	"encoding/json"
	"fmt"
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
	d := document{paths: map[string]object{}, schemas: schema.Components{}}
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
		d.add(route.Method, route.Path, route.Scope, other(route))
	}
	return json.MarshalIndent(object{
		"openapi": "3.1.0",
		"info": object{
			"title": "Hirka", "version": version, "license": object{"name": "Apache-2.0", "identifier": "Apache-2.0"},
			"description": "Plans and advises the work of marshalling yards and quarry railways.",
		},
		"tags":  append(tags, object{"name": otherRoutes}),
		"paths": d.paths,
		"components": object{
			"schemas":         d.schemas,
			"securitySchemes": object{"bearer": object{"type": "http", "scheme": "bearer"}},
		},
	}, "", " ")
}

type document struct {
	paths   map[string]object
	schemas schema.Components
}

func (d document) add(verb, path string, scope access.Scope, operation object) {
	if scope != access.Public {
		operation["security"] = []object{{"bearer": []access.Scope{scope}}}
	}
	operation["responses"].(object)["default"] = object{
		"description": "A refusal or a failure. `details` has the path of each wrong field, or a stable reason.",
		"content":     object{"application/json": object{"schema": d.status()}},
	}
	if d.paths[path] == nil {
		d.paths[path] = object{}
	}
	d.paths[path][strings.ToLower(verb)] = operation
}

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
	parameters := []object{}
	for _, path := range b.PathFields() {
		parameters = append(parameters, object{"name": path, "in": "path", "required": true, "schema": d.schemas.Field(b.Field(path))})
	}
	for _, field := range b.QueryFields() {
		parameters = append(parameters, object{"name": field.Name(), "in": "query", "schema": d.schemas.Field(field)})
	}
	operation := object{
		"operationId": id, "tags": []any{service}, "summary": b.Name(), "description": schema.Comment(b.MethodDescriptor),
		"parameters": parameters, "responses": object{"200": d.response(b.Method)},
	}
	if body := bodyOf(b); body != nil {
		operation["requestBody"] = object{
			"required": true,
			"content":  object{"application/json": object{"schema": d.schemas.Message(body)}},
		}
	}
	return operation
}

func (d document) response(m api.Method) object {
	message := d.schemas.Message(m.Output())
	if !m.IsStreamingServer() {
		return object{"description": "The answer.", "content": object{"application/json": object{"schema": message}}}
	}
	return object{
		"description": "A stream. Each line has a `result`; a last line with an `error` means that the call failed.",
		"content": object{
			"application/x-ndjson": object{
				"schema": object{"type": "object", "properties": object{"result": message, "error": d.status()}},
			},
			"text/event-stream": object{"schema": object{"type": "string"}},
		},
	}
}

func other(route web.Route) object {
	parameters := []object{}
	for _, name := range (api.Binding{Template: route.Path}).PathFields() {
		parameters = append(parameters, object{"name": name, "in": "path", "required": true, "schema": object{"type": "string"}})
	}
	operation := object{
		"tags": []string{otherRoutes}, "summary": route.Summary, "parameters": parameters,
		"responses": object{"200": object{"description": "The answer."}},
	}
	if len(route.BodyTypes) > 0 {
		content := object{}
		for _, mediaType := range route.BodyTypes {
			content[mediaType] = object{}
		}
		operation["requestBody"] = object{"required": true, "content": content}
	}
	return operation
}
