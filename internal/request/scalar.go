package request

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/hirka-rail/hirka/internal/fault"
)

// textExamples has the messages that JSON writes as one string.
var textExamples = map[protoreflect.FullName]string{
	"google.protobuf.Timestamp": "a time such as 2026-03-01T10:00:00Z",
	"google.protobuf.Duration":  "a duration such as 90s",
	"google.protobuf.FieldMask": "a list of field names",
}

func writtenAsText(m protoreflect.MessageDescriptor) bool { return textExamples[m.FullName()] != "" }

// parseScalar reads text as the field's type, whatever type YAML would give it: 007 stays a code.
func parseScalar(text string, field protoreflect.FieldDescriptor, empty protoreflect.Value) (protoreflect.Value, error) {
	switch field.Kind() {
	case protoreflect.StringKind:
		return protoreflect.ValueOfString(text), nil
	case protoreflect.BoolKind:
		return parseBool(text)
	case protoreflect.EnumKind:
		return parseEnum(text, field.Enum())
	case protoreflect.DoubleKind:
		x, err := parseNumber(text)
		return protoreflect.ValueOfFloat64(x), err
	case protoreflect.Int32Kind:
		n, err := parseWhole(text, math.MinInt32, math.MaxInt32)
		return protoreflect.ValueOfInt32(int32(n)), err
	case protoreflect.Uint32Kind:
		n, err := parseWhole(text, 0, math.MaxUint32)
		return protoreflect.ValueOfUint32(uint32(n)), err
	case protoreflect.Int64Kind:
		n, err := parseWhole(text, -1<<53, 1<<53)
		return protoreflect.ValueOfInt64(n), err
	case protoreflect.MessageKind:
		if protojson.Unmarshal([]byte(strconv.Quote(text)), empty.Message().Interface()) != nil {
			return empty, fmt.Errorf("%.60q is not %s", text, textExamples[field.Message().FullName()])
		}
		return empty, nil
	}
	return empty, fmt.Errorf("a field of type %s cannot be given in a file", field.Kind())
}

func parseNumber(text string) (float64, error) {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, fmt.Errorf("%.60q is not a number", text)
	}
	return x, nil
}

func parseWhole(text string, least, most int64) (int64, error) {
	x, err := parseNumber(text)
	switch {
	case err != nil || x != math.Trunc(x):
		return 0, fmt.Errorf("%.60q is not a whole number", text)
	case x < float64(least) || x > float64(most):
		return 0, fmt.Errorf("%s is outside %d to %d", text, least, most)
	}
	return int64(x), nil
}

func parseBool(text string) (protoreflect.Value, error) {
	switch strings.ToLower(text) {
	case "true", "yes":
		return protoreflect.ValueOfBool(true), nil
	case "false", "no":
		return protoreflect.ValueOfBool(false), nil
	}
	return protoreflect.Value{}, fmt.Errorf("%.60q is not true or false", text)
}

// parseEnum takes a value's full name or its short one (one_sided for DEVICE_ONE_SIDED), in any case.
func parseEnum(text string, enum protoreflect.EnumDescriptor) (protoreflect.Value, error) {
	values := enum.Values()
	prefix := strings.TrimSuffix(string(values.Get(0).Name()), "UNSPECIFIED")
	typed := strings.NewReplacer("-", "_", " ", "_").Replace(strings.ToUpper(text))
	var known []string
	for i := range values.Len() {
		name := string(values.Get(i).Name())
		if typed == name || prefix+typed == name {
			return protoreflect.ValueOfEnum(values.Get(i).Number()), nil
		}
		if i > 0 {
			known = append(known, strings.ToLower(strings.TrimPrefix(name, prefix)))
		}
	}
	return protoreflect.Value{}, fmt.Errorf("%.60q is not known; %s", text, fault.Suggest(text, known))
}
