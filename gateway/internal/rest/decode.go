package rest

import (
	"bytes"
	"io"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/grpc-ecosystem/grpc-gateway/v2/runtime"
	"github.com/grpc-ecosystem/grpc-gateway/v2/utilities"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/hirka-rail/hirka/internal/api"
	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/request"
)

// decode builds a request from the body, the query and the path.
func decode(r *http.Request, b api.Binding, l limits.Set) (proto.Message, error) {
	m := b.NewRequest()
	switch b.Body {
	case "":
	case "*":
		if err := decodeBody(r, m, l); err != nil {
			return nil, err
		}
	default:
		if err := decodeBody(r, m.ProtoReflect().Mutable(b.Field(b.Body)).Message().Interface(), l); err != nil {
			return nil, fault.Within(b.Body, err)
		}
	}
	if err := decodeQuery(r.URL.RawQuery, b, m); err != nil {
		return nil, err
	}
	for _, field := range b.PathFields() {
		inPath := r.PathValue(field)
		if inBody := textAt(m.ProtoReflect(), field); inBody != "" && inBody != inPath {
			return nil, fault.Invalid(field, "is %.60q in the body but %.60q in the path", inBody, inPath)
		}
		if err := runtime.PopulateFieldFromPath(m, field, inPath); err != nil {
			return nil, fault.Invalid(field, "%v", err)
		}
	}
	return m, nil
}

// decodeBody tries the standard mapping first, which is fast. What that refuses goes to the reader of
// request files, which takes short enum names and can say where a mistake is.
func decodeBody(r *http.Request, m proto.Message, l limits.Set) error {
	body, err := io.ReadAll(r.Body)
	if err != nil {
		return err
	}
	if body = bytes.TrimPrefix(body, []byte("\ufeff")); len(bytes.TrimSpace(body)) == 0 {
		return nil
	}
	if (protojson.UnmarshalOptions{RecursionLimit: int(l.Nesting.Max)}).Unmarshal(body, m) == nil {
		return nil
	}
	proto.Reset(m)
	return request.DecodeJSON(body, m, l)
}

func decodeQuery(raw string, b api.Binding, m proto.Message) error {
	query, err := url.ParseQuery(raw)
	if err != nil {
		return fault.Invalid("", "the query is malformed: %v", err)
	}
	for _, name := range slices.Sorted(maps.Keys(query)) {
		outer, _, _ := strings.Cut(name, ".")
		if b.Field(name) == nil || !slices.Contains(b.QueryFields(), b.Field(outer)) {
			var known []string
			for _, field := range b.QueryFields() {
				known = append(known, string(field.Name()))
			}
			return fault.Invalid("", "unknown query parameter %.60q; %s", name, fault.Suggest(name, known))
		}
		if err := runtime.PopulateQueryParameters(m, url.Values{name: query[name]}, &utilities.DoubleArray{}); err != nil {
			return fault.Invalid(name, "%.200s", err.Error())
		}
	}
	return nil
}

// textAt returns the string field at a path that is known to exist, or nothing if it is of another type.
func textAt(m protoreflect.Message, path string) string {
	name, rest, nested := strings.Cut(path, ".")
	value := m.Get(m.Descriptor().Fields().ByName(protoreflect.Name(name)))
	if nested {
		return textAt(value.Message(), rest)
	}
	text, _ := value.Interface().(string)
	return text
}
