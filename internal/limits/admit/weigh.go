package admit

import (
	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/reflect/protoregistry"
	"google.golang.org/protobuf/types/known/anypb"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/limits"
)

// A generated struct has a header and a pointer to it, and then a word for each field or up to three for a list.
const (
	messageBytes = 48
	fieldBytes   = 12
	elementBytes = 16
)

// WeighProto estimates the memory that a message in wire format will take once decoded, which can be
// a hundred times its length. It refuses one over the limits decoded_bytes or nesting. Malformed data
// is left for the decoder to report.
func WeighProto(data []byte, m protoreflect.MessageDescriptor, l *limits.Set) (int64, error) {
	weight, deepest := weigh(data, m, l.Nesting.Max)
	if err := l.Nesting.Check("", float64(deepest)); err != nil {
		return 0, err
	}
	return weight, CheckDecoded(weight, l)
}

// CheckDecoded refuses a request whose estimated weight is over the limit decoded_bytes.
func CheckDecoded(weight int64, l *limits.Set) error {
	if most := l.DecodedBytes; weight > most.Max {
		return fault.Invalid("", "the request has so many values that it would take about %d bytes of memory, over the limit %s of %d; "+
			"send less, or raise it with --limit %s=N", weight, most.Name, most.Max, most.Name)
	}
	return nil
}

func weigh(data []byte, m protoreflect.MessageDescriptor, depthLeft int64) (weight, depth int64) {
	if inner, content := unpack(data, m); inner != nil && depthLeft > 0 {
		weight, depth = weigh(content, inner, depthLeft-1)
		return weight + int64(len(data)), depth + 1
	}
	fields := m.Fields()
	weight = messageBytes + fieldBytes*int64(fields.Len())
	for len(data) > 0 && depthLeft > 0 {
		number, kind, tagLength := protowire.ConsumeTag(data)
		if tagLength < 0 {
			break
		}
		length := protowire.ConsumeFieldValue(number, kind, data[tagLength:])
		if length < 0 {
			break
		}
		switch field := fields.ByNumber(number); {
		case field != nil && field.Message() != nil && kind == protowire.BytesType:
			inner, _ := protowire.ConsumeBytes(data[tagLength:])
			innerWeight, innerDepth := weigh(inner, field.Message(), depthLeft-1)
			weight, depth = weight+innerWeight, max(depth, innerDepth)
		case field != nil && field.IsList():
			weight += elementBytes + int64(length)*growth(field.Kind())
		default:
			weight += int64(length)
		}
		data = data[tagLength+length:]
	}
	return weight, depth + 1
}

// unpack returns the type and the content of an Any, which its handler will decode, and otherwise nil.
func unpack(data []byte, m protoreflect.MessageDescriptor) (protoreflect.MessageDescriptor, []byte) {
	if m.FullName() != "google.protobuf.Any" {
		return nil, nil
	}
	var packed anypb.Any
	if proto.Unmarshal(data, &packed) != nil {
		return nil, nil
	}
	inner, err := protoregistry.GlobalTypes.FindMessageByURL(packed.GetTypeUrl())
	if err != nil {
		return nil, nil
	}
	return inner.Descriptor(), packed.GetValue()
}

// growth is the most bytes of memory for each byte of a list on the wire.
func growth(kind protoreflect.Kind) int64 {
	switch kind {
	case protoreflect.StringKind, protoreflect.BytesKind, protoreflect.DoubleKind:
		return 1
	}
	return 4
}
