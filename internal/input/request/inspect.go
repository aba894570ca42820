package request

import (
	"bytes"
	"slices"
	"strings"

	"go.yaml.in/yaml/v4"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/input/table"
	"github.com/hirka-rail/hirka/internal/model/reason"
)

// Inspection is how a table would be read.
type Inspection struct {
	// List is the name of the request's list that the table would fill.
	List            string
	Reading         table.Reading
	Notes, Warnings []fault.Notice
	// YAML gives the list in a request, with the whole reading spelled out.
	YAML string
}

// Inspect reads a table as whichever list of the requests it fits best, or as the best of those with the name list.
// It shows so many rows of data. If the table is refused, it returns the error with as much as was settled.
func (r Reader) Inspect(file File, requests []proto.Message, list string, dataRows int) (*Inspection, error) {
	rd, err := r.begin(file.Name)
	if err != nil {
		return nil, err
	}
	targets, err := targetsCalled(list, requests)
	if err != nil {
		return nil, err
	}
	data, err := r.load(file, r.Limits.WorkbookBytes)
	if err != nil {
		return nil, err
	}
	var layouts []table.Layout
	for _, to := range targets {
		layouts = append(layouts, to.layout())
	}
	use := tableUse{file: File{Name: file.Name, Content: bytes.NewReader(data)}}
	use.target = targets[table.Likeliest(file.Name, data, layouts, r.Options, r.Limits)]
	err = rd.readTables(use.owner, nil, []tableUse{use})
	from, ok := rd.source.tables[use.path]
	if !ok {
		return nil, err
	}
	found := &Inspection{List: string(use.field.Name()), Reading: from.table.Reading(dataRows), Notes: rd.source.Notes()}
	found.Warnings = rd.source.warnings()
	found.YAML = spellReference(found.List, file.Name, found.Reading.Options)
	return found, err
}

// targetsCalled returns the different lists with a name that tables can fill, or all of them if name is empty.
func targetsCalled(name string, requests []proto.Message) ([]target, error) {
	var all []target
	for _, m := range requests {
		all = appendTargets(all, m.ProtoReflect(), nil)
	}
	var names []string
	for _, to := range all {
		if !slices.Contains(names, to.path) {
			names = append(names, to.path)
		}
	}
	all = slices.DeleteFunc(all, func(to target) bool { return name != "" && to.path != name })
	if len(all) == 0 {
		return nil, fault.Worded("", reason.InspectUnknownList.With(name, table.Suggest(name, names)))
	}
	return all, nil
}

// appendTargets adds the lists in m, and in the single messages inside it that are not also around it.
func appendTargets(all []target, m protoreflect.Message, around []protoreflect.FullName) []target {
	fields := m.Descriptor().Fields()
	for i := range fields.Len() {
		field := fields.Get(i)
		listed := func(to target) bool { return to.field.Name() == field.Name() && to.field.Message() == field.Message() }
		switch inner := field.Message(); {
		case TakesTable(field):
			if !slices.ContainsFunc(all, listed) {
				all = append(all, target{owner: m.New(), field: field, path: string(field.Name())})
			}
		case inner != nil && field.Cardinality() != protoreflect.Repeated && !slices.Contains(around, inner.FullName()):
			all = appendTargets(all, m.NewField(field).Message(), append(around, inner.FullName()))
		}
	}
	return all
}

// spellReference writes the YAML that names a table with its options.
func spellReference(list, file string, o table.Options) string {
	decimal := map[table.DecimalMark]string{table.Point: "point", table.Comma: "comma"}
	reference := struct {
		File      string              `yaml:"file"`
		Sheet     []string            `yaml:"sheet,omitempty,flow"`
		Columns   map[string]string   `yaml:"columns,omitempty"`
		Units     map[string]string   `yaml:"units,omitempty"`
		Rows      map[string]string   `yaml:"rows,omitempty"`
		Where     map[string][]string `yaml:"where,omitempty,flow"`
		Encoding  string              `yaml:"encoding,omitempty"`
		DateOrder string              `yaml:"date_order,omitempty"`
		Decimal   string              `yaml:"decimal,omitempty"`
	}{file, o.Sheets, o.Columns, o.Units, o.Rows, o.Where, o.Encoding.String(), string(o.DateOrder), decimal[o.Decimal]}
	var text strings.Builder
	encoder := yaml.NewEncoder(&text)
	encoder.SetIndent(2)
	_ = encoder.Encode(map[string]any{list: reference}) // texts always encode
	_ = encoder.Close()
	return text.String()
}
