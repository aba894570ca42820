// Package reference describes the API: as OpenAPI and AsyncAPI documents for programs, and as a page for people.
// They come from the descriptors and the comments of the protos in the binary.
package reference

import (
	_ "embed"
	"html/template"
	"maps"
	"net/http"
	"regexp"
	"slices"

	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/hirka-rail/hirka/gateway/internal/web"
	"github.com/hirka-rail/hirka/internal/access"
	"github.com/hirka-rail/hirka/internal/input/schema"
	"github.com/hirka-rail/hirka/internal/rpc/api"
)

var (
	//go:embed reference.html
	pageSource string
	//go:embed reference.css
	style []byte

	page = web.NewPage(pageSource, template.FuncMap{
		"comment": schema.Comment, "choice": schema.Choice, "prose": prose, "methods": api.MethodsOf,
		"scope": access.ScopeOf, "body": bodyOf, "members": members, "named": namedType, "plain": plainType,
	})
)

// Document is a description of the API for programs.
type Document struct {
	// Name is its file's name, and its path on the gateway.
	Name string
	Make func() ([]byte, error)
}

// Documents returns the descriptions of every RPC, every subject, and those of routes that have a summary.
func Documents(version string, routes []web.Route) []Document {
	return []Document{
		{Name: "openapi.json", Make: func() ([]byte, error) { return openAPI(version, summarized(routes)) }},
		{Name: "asyncapi.json", Make: func() ([]byte, error) { return asyncAPI(version) }},
	}
}

func summarized(routes []web.Route) []web.Route {
	return slices.DeleteFunc(slices.Clone(routes), func(r web.Route) bool { return r.Summary == "" })
}

// Routes returns /docs and the [Documents].
func Routes(version string, routes []web.Route) []web.Route {
	data := struct {
		Services []protoreflect.ServiceDescriptor
		Others   []web.Route
		Types    []protoreflect.Descriptor
	}{api.Services(), summarized(routes), usedTypes()}
	described := []web.Route{
		web.Asset("/assets/reference.css", style),
		{
			Method: http.MethodGet, Path: "/docs", Scope: access.Public, Link: "API",
			Handler: func(w http.ResponseWriter, r *http.Request) error { return page.Write(w, r, data) },
		},
	}
	for _, d := range Documents(version, routes) {
		described = append(described, web.LateAsset("/"+d.Name, d.Make))
	}
	return described
}

// bodyOf returns the message that a route's body holds, or nil if it has none.
func bodyOf(b api.Binding) protoreflect.MessageDescriptor {
	switch b.Body {
	case "":
		return nil
	case "*":
		return b.Input()
	}
	return b.Field(b.Body).Message()
}

// usedTypes returns the messages and enums that the RPCs reach, in order of full name.
func usedTypes() []protoreflect.Descriptor {
	found := map[protoreflect.FullName]protoreflect.Descriptor{}
	var visit func(protoreflect.Descriptor)
	visit = func(d protoreflect.Descriptor) {
		if d == nil || found[d.FullName()] != nil {
			return
		}
		found[d.FullName()] = d
		for _, field := range members(d).Fields {
			visit(namedType(field))
		}
	}
	for _, m := range api.Methods() {
		visit(m.Input())
		visit(m.Output())
	}
	var types []protoreflect.Descriptor
	for _, name := range slices.Sorted(maps.Keys(found)) {
		types = append(types, found[name])
	}
	return types
}

// contents is a message's fields or an enum's values.
type contents struct {
	Fields []protoreflect.FieldDescriptor
	Values []protoreflect.EnumValueDescriptor
}

func members(d protoreflect.Descriptor) (c contents) {
	switch d := d.(type) {
	case protoreflect.MessageDescriptor:
		for i := range d.Fields().Len() {
			c.Fields = append(c.Fields, d.Fields().Get(i))
		}
	case protoreflect.EnumDescriptor:
		for i := range d.Values().Len() {
			c.Values = append(c.Values, d.Values().Get(i))
		}
	}
	return c
}

func valueOf(field protoreflect.FieldDescriptor) protoreflect.FieldDescriptor {
	if field.IsMap() {
		return field.MapValue()
	}
	return field
}

// namedType returns the message or enum of Hirka's that a field holds, or nil.
func namedType(field protoreflect.FieldDescriptor) protoreflect.Descriptor {
	switch field = valueOf(field); {
	case field.Enum() != nil:
		return field.Enum()
	case field.Message() != nil && field.Message().ParentFile().Package() != "google.protobuf":
		return field.Message()
	}
	return nil
}

// plainType names the type of a field that has no [namedType].
func plainType(field protoreflect.FieldDescriptor) string {
	field = valueOf(field)
	if field.Message() != nil {
		return string(field.Message().Name())
	}
	return field.Kind().String()
}

var quoted = regexp.MustCompile("`([^`]+)`")

// prose turns a comment into HTML, with what it has between backticks as code.
func prose(comment string) template.HTML {
	return template.HTML(quoted.ReplaceAllString(template.HTMLEscapeString(comment), "<code>$1</code>"))
}
