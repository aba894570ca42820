// Package enum converts between the protos' enums and the models'.
package enum

import (
	"fmt"

	"google.golang.org/protobuf/reflect/protoreflect"
)

// protoEnum is a generated enum.
type protoEnum interface {
	~int32
	protoreflect.Enum
}

// Table pairs a proto's enum with a model's, and has every value of the proto's.
//
// So a value that is added to a proto can be neither forgotten nor misread: the program does not start,
// and no test of the service passes, until the table has it. A number that the proto lacks never
// comes this far, since validation refuses it in a request.
type Table[P protoEnum, M comparable] struct {
	models map[P]M
	protos map[M]P
}

// NewTable returns a table, for a package-level variable. The table may leave out the
// proto's zero, which then stands for the model's. Where the zero is a default, and so shares a model's
// value with a named one, the named one is what [Table.Proto] returns.
func NewTable[P protoEnum, M comparable](table map[P]M) Table[P, M] {
	t := Table[P, M]{models: table, protos: map[M]P{}}
	var zero P
	values := zero.Descriptor().Values()
	for i := range values.Len() {
		value := P(values.Get(i).Number())
		model, listed := table[value]
		switch {
		case !listed && value != zero:
			panic(fmt.Sprintf("the table of %s lacks %s", zero.Descriptor().FullName(), values.Get(i).Name()))
		case t.protos[model] != zero:
			panic(fmt.Sprintf("the table of %s has %v twice", zero.Descriptor().FullName(), model))
		}
		t.protos[model] = value
	}
	return t
}

// Model returns the model's value. For a number that the proto lacks, that is the model's zero.
func (t Table[P, M]) Model(value P) M { return t.models[value] }

// Knows reports whether a number is one of the proto's. What a later release stored may hold others.
func (t Table[P, M]) Knows(value P) bool {
	return value.Descriptor().Values().ByNumber(value.Number()) != nil
}

// Proto returns the proto's value. For one that the table lacks, that is the proto's zero: unspecified.
func (t Table[P, M]) Proto(value M) P { return t.protos[value] }
