package request

import (
	"errors"
	"slices"
	"strings"

	"buf.build/gen/go/bufbuild/protovalidate/protocolbuffers/go/buf/validate"
	"buf.build/go/protovalidate"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/types/dynamicpb"

	"github.com/hirka-rail/hirka/internal/input/table"
)

// layout describes the table that can fill t. Its first fields are those of the item's cellFields, in order.
func (t target) layout() table.Layout {
	if isStationTable(t.item()) {
		return t.stationLayout()
	}
	var layout table.Layout
	if t.field != nil {
		name := string(t.field.Name())
		layout.Sheets = append([]string{name}, phrases(sheetNames[name])...)
	}
	switch m := t.item(); m.FullName() {
	case arrivalName:
		layout.Fields = logFields
		layout.Key = "time"
	case trainName:
		layout.Fields = slices.Concat(rowFields(carOf(m)), consistFields)
		layout.Sheets = append(layout.Sheets, phrases(sheetNames["cars"])...)
		layout.Key = "number"
	case flowName:
		layout.Fields = slices.Concat(rowFields(m), flowFields)
		layout.Key = "destination"
		layout.Matrix = table.Matrix{Side: "origin", Top: "destination", Cells: "cars_per_month"}
	default:
		layout.Fields = rowFields(m)
		if first := slices.IndexFunc(layout.Fields, func(f table.Field) bool { return f.Kind == table.Text }); first >= 0 {
			layout.Key = layout.Fields[first].Name
		}
		asRoutes(&layout)
	}
	return layout
}

// asRoutes lets a table of routes be a matrix of its first figure, or name each loading front once.
func asRoutes(layout *table.Layout) {
	loading := layout.Index("loading")
	figure := slices.IndexFunc(layout.Fields, func(f table.Field) bool { return f.Kind == table.Number })
	if loading < 0 || layout.Index("unloading") < 0 || figure < 0 {
		return
	}
	layout.Fields[loading].Repeats = true
	layout.Key = "unloading"
	layout.Matrix = table.Matrix{Side: "loading", Top: "unloading", Cells: layout.Fields[figure].Name}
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
		f.Name = name
		f.Required = f.Required || slices.Contains(required, name)
		switch {
		case isNumeric(field):
			rules, _ := proto.GetExtension(field.Options(), validate.E_Field).(*validate.FieldRules)
			f.Kind = table.Number
			f.Whole = field.Kind() != protoreflect.DoubleKind
			f.Most = rules.GetDouble().GetLte()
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
