package request

import (
	"errors"
	"slices"
	"strings"

	"buf.build/go/protovalidate"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/types/dynamicpb"

	"github.com/hirka-rail/hirka/internal/input/table"
)

// layout describes the table that can fill t.
func (t target) layout() table.Layout {
	var layout table.Layout
	if t.field != nil {
		name := string(t.field.Name())
		layout.Sheets = append([]string{name}, phrases(sheetNames[name])...)
	}
	switch m := t.item(); m.FullName() {
	case arrivalName:
		layout.Fields = logFields
	case trainName:
		layout.Fields = append(rowFields(carOf(m)), trainNumberField)
		layout.Sheets = append(layout.Sheets, phrases(sheetNames["cars"])...)
	default:
		layout.Fields = rowFields(m)
	}
	return layout
}

func carOf(train protoreflect.MessageDescriptor) protoreflect.MessageDescriptor {
	return train.Fields().ByName("cars").Message()
}

// rowFields returns a column for each of cellFields(m), in that order.
func rowFields(m protoreflect.MessageDescriptor) []table.Field {
	required := requiredFields(m)
	var fields []table.Field
	for _, field := range cellFields(m) {
		name := string(field.Name())
		f := vocabulary[name]
		if specific, ok := vocabulary[string(m.Name())+"."+name]; ok {
			f = specific
		}
		f.Name, f.Required = name, f.Required || slices.Contains(required, name)
		switch {
		case isNumeric(field):
			f.Kind, f.Whole = table.Number, field.Kind() != protoreflect.DoubleKind
		case field.Kind() == protoreflect.BoolKind:
			f.Kind = table.Flag
		}
		fields = append(fields, f)
	}
	return fields
}

// requiredFields returns the fields that m's own rules do not allow to be left out.
func requiredFields(m protoreflect.MessageDescriptor) []string {
	broken, ok := errors.AsType[*protovalidate.ValidationError](protovalidate.Validate(dynamicpb.NewMessage(m)))
	if !ok {
		return nil
	}
	var names []string
	for _, v := range broken.Violations {
		names = append(names, protovalidate.FieldPathString(v.Proto.GetField()))
	}
	return names
}

func fieldsOf(layout table.Layout) []string {
	names := make([]string, len(layout.Fields))
	for i, f := range layout.Fields {
		names[i] = f.Name
	}
	return names
}

// phrases splits a list at its commas.
func phrases(list string) []string {
	var all []string
	for phrase := range strings.SplitSeq(list, ",") {
		if phrase = strings.TrimSpace(phrase); phrase != "" {
			all = append(all, phrase)
		}
	}
	return all
}
