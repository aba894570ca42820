package wire

import (
	"fmt"

	"google.golang.org/protobuf/reflect/protoreflect"
)

// protoEnum is a generated enum.
type protoEnum interface {
	~int32
	protoreflect.Enum
}

// Enum converts between a proto's enum and a model's, by a table that has every value of the proto's.
//
// So a value that is added to a proto can be neither forgotten nor misread: the program does not start,
// and no test of the service passes, until the table has it. A number that the proto lacks never
// comes this far, since validation refuses it in a request.
type Enum[P protoEnum, M comparable] struct {
	models map[P]M
	protos map[M]P
}

// NewEnum returns the conversion by a table, for a package-level variable. The table may leave out the
// proto's zero, which then stands for the model's. Where the zero is a default, and so shares a model's
// value with a named one, the named one is what [Enum.Proto] returns.
func NewEnum[P protoEnum, M comparable](table map[P]M) Enum[P, M] {
	e := Enum[P, M]{models: table, protos: map[M]P{}}
	var zero P
	values := zero.Descriptor().Values()
	for i := range values.Len() {
		value := P(values.Get(i).Number())
		model, listed := table[value]
		switch {
		case !listed && value != zero:
			panic(fmt.Sprintf("the table of %s lacks %s", zero.Descriptor().FullName(), values.Get(i).Name()))
		case e.protos[model] != zero:
			panic(fmt.Sprintf("the table of %s has %v twice", zero.Descriptor().FullName(), model))
		}
		e.protos[model] = value
	}
	return e
}

// Model returns the model's value. For a number that the proto lacks, that is the model's zero.
func (e Enum[P, M]) Model(value P) M { return e.models[value] }

// Knows reports whether a number is one of the proto's. What a later release stored may hold others.
func (e Enum[P, M]) Knows(value P) bool {
	return value.Descriptor().Values().ByNumber(value.Number()) != nil
}

// Proto returns the proto's value. For one that the table lacks, that is the proto's zero: unspecified.
func (e Enum[P, M]) Proto(value M) P { return e.protos[value] }
