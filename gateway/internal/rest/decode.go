package rest

import (
	"bytes"
	"context"
	"maps"
	"math"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/grpc-ecosystem/grpc-gateway/v2/runtime"
	"github.com/grpc-ecosystem/grpc-gateway/v2/utilities"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/input/request"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/limits/admit"
	"github.com/hirka-rail/hirka/internal/rpc/api"
)

// decoder reads one request.
type decoder struct {
	limits limits.Set
	memory *admit.Budget
	// resultOnly is set by a query that asks a long call not to stream.
	resultOnly bool
	// release gives back the request's memory, once the call is over.
	release func()
}

// decode builds a request from the body, the query and the path.
func (d *decoder) decode(r *http.Request, b api.Binding) (proto.Message, error) {
	m := b.NewRequest()
	switch b.Body {
	case "":
	case "*":
		if err := d.body(r, m); err != nil {
			return nil, err
		}
	default:
		if err := d.body(r, m.ProtoReflect().Mutable(b.Field(b.Body)).Message().Interface()); err != nil {
			return nil, fault.Within(b.Body, err)
		}
	}
	if err := d.query(r.URL.RawQuery, b, m); err != nil {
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

// The memory that JSON takes once decoded: for each object and each value of a message, and for each
// value of the tree that package request builds.
const (
	objectBytes   = 200
	valueBytes    = 16
	treeNodeBytes = 600
)

// body tries the standard mapping first, which is fast. What that refuses goes to the reader of
// request files, which takes short enum names and can say where a mistake is.
func (d *decoder) body(r *http.Request, m proto.Message) error {
	var read bytes.Buffer
	if r.ContentLength > admit.Small { // for which memory is set aside
		read.Grow(int(r.ContentLength) + bytes.MinRead)
	}
	if _, err := read.ReadFrom(r.Body); err != nil {
		return err
	}
	body := bytes.TrimPrefix(read.Bytes(), []byte("\ufeff"))
	if len(bytes.TrimSpace(body)) == 0 {
		return nil
	}
	objects := int64(bytes.Count(body, []byte("{")))
	values := int64(bytes.Count(body, []byte(",")) + bytes.Count(body, []byte("[")))
	weight := objectBytes*objects + valueBytes*values
	if err := d.reserve(r.Context(), weight); err != nil {
		return err
	}
	refusal := protojson.UnmarshalOptions{RecursionLimit: int(min(d.limits.Nesting.Max, math.MaxInt32))}.Unmarshal(body, m)
	if refusal == nil {
		return nil
	}
	proto.Reset(m)
	weight += treeNodeBytes * (objects + values)
	if weight > d.limits.DecodedBytes.Max {
		return fault.Invalid("", "%.300s", refusal.Error())
	}
	if err := d.reserve(r.Context(), weight); err != nil {
		return err
	}
	return request.DecodeJSON(body, m, d.limits)
}

// reserve waits for memory, in place of any that it had.
func (d *decoder) reserve(ctx context.Context, weight int64) error {
	if err := admit.CheckDecoded(weight, &d.limits); err != nil {
		return err
	}
	d.release()
	d.release = func() {}
	release, err := d.memory.Take(ctx, weight, 0)
	if err == nil {
		d.release = release
	}
	return err
}

func (d *decoder) query(raw string, b api.Binding, m proto.Message) error {
	query, err := url.ParseQuery(raw)
	if err != nil {
		return fault.Invalid("", "the query is malformed: %v", err)
	}
	var known []string
	for _, field := range b.QueryFields() {
		known = append(known, string(field.Name()))
	}
	if b.Result() != nil {
		known = append(known, api.StreamParameter)
		if err := d.takeStream(query); err != nil {
			return err
		}
	}
	for _, name := range slices.Sorted(maps.Keys(query)) {
		outer, _, _ := strings.Cut(name, ".")
		if b.Field(name) == nil || !slices.Contains(b.QueryFields(), b.Field(outer)) {
			return fault.Invalid("", "unknown query parameter %.60q; %s", name, fault.Suggest(name, known))
		}
		if err := runtime.PopulateQueryParameters(m, url.Values{name: query[name]}, &utilities.DoubleArray{}); err != nil {
			return fault.Invalid(name, "%.200s", err.Error())
		}
	}
	return nil
}

// takeStream reads the parameter that is the gateway's own, and removes it from the query.
func (d *decoder) takeStream(query url.Values) error {
	if !query.Has(api.StreamParameter) {
		return nil
	}
	given := query.Get(api.StreamParameter)
	stream, err := strconv.ParseBool(given)
	if err != nil {
		return fault.Invalid(api.StreamParameter, "%.60q is neither true nor false", given)
	}
	d.resultOnly = !stream
	query.Del(api.StreamParameter)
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
