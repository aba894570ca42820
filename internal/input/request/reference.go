package request

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"go.yaml.in/yaml/v4"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/input/table"
)

// tableUse is a table that is yet to be read into its target.
type tableUse struct {
	target
	file    File
	options table.Options
	named   bool // by the request
}

// namesTable reports whether node names a table, in place of giving field's value.
func namesTable(node *yaml.Node, field protoreflect.FieldDescriptor) bool {
	if node.Kind != yaml.MappingNode {
		return node.Kind == yaml.ScalarNode
	}
	for i := 0; i < len(node.Content); i += 2 {
		if key := node.Content[i].Value; key == "file" || key == "sheet" || field.IsList() && key == "<<" {
			return true
		}
	}
	return false
}

// table notes a table that the request names: by a path, or by a file with its options.
func (d *decoder) table(node *yaml.Node, to target, depth int) error {
	const maxTables = 100
	if len(d.tables) == maxTables {
		return fault.Invalid(to.path, "the request names more than %d tables", maxTables)
	}
	use := tableUse{target: to, file: File{Name: node.Value}, named: true}
	if node.Kind == yaml.MappingNode {
		entries, err := d.entries(node, to.path, depth)
		if err != nil {
			return err
		}
		for _, e := range entries {
			path := fault.Join(to.path, fmt.Sprintf("%.60s", e.key.Value))
			d.source.lines[path] = e.key.Line
			if err := d.tableOption(&use, e, path, depth+1); err != nil {
				return err
			}
		}
	}
	if use.file.Name == "" {
		return fault.Invalid(to.path, "expected a list, or the file of a table")
	}
	use.file.Name = filepath.FromSlash(strings.ReplaceAll(use.file.Name, `\`, "/")) // a request may come from Windows
	d.tables = append(d.tables, use)
	return nil
}

func (d *decoder) tableOption(use *tableUse, e entry, path string, depth int) (err error) {
	value := cmp.Or(e.value.Alias, e.value)
	if e.key.Value == "columns" {
		return d.tableColumns(use, value, path, depth)
	}
	if value.Kind != yaml.ScalarNode {
		return fault.Invalid(path, "expected a single value, found %s", describe(value))
	}
	switch e.key.Value {
	case "file":
		use.file.Name = value.Value
	case "sheet":
		use.options.Sheet = value.Value
	case "encoding":
		err = use.options.Encoding.Set(value.Value)
	case "date_order":
		err = use.options.DateOrder.Set(value.Value)
	case "decimal":
		err = use.options.Decimal.Set(value.Value)
	default:
		err = fmt.Errorf("unknown field; %s", fault.Suggest(e.key.Value, []string{"file", "sheet", "columns", "encoding", "date_order", "decimal"}))
	}
	if err != nil {
		return fault.Invalid(path, "%v", err)
	}
	return nil
}

func (d *decoder) tableColumns(use *tableUse, node *yaml.Node, path string, depth int) error {
	entries, err := d.entries(node, path, depth)
	if err != nil {
		return err
	}
	known := fieldsOf(use.layout())
	use.options.Columns = map[string]string{}
	for _, e := range entries {
		value := cmp.Or(e.value.Alias, e.value)
		switch {
		case !slices.Contains(known, e.key.Value):
			return fault.Invalid(path, "the table has no field %.60q; %s", e.key.Value, fault.Suggest(e.key.Value, known))
		case value.Kind != yaml.ScalarNode:
			return fault.Invalid(path, "expected a heading for %s, found %s", e.key.Value, describe(value))
		}
		use.options.Columns[e.key.Value] = value.Value
	}
	return nil
}

// merged returns a table's own options, with those that are set in over in their place.
func merged(own, over table.Options) table.Options {
	columns := map[string]string{}
	maps.Copy(columns, own.Columns)
	maps.Copy(columns, over.Columns)
	return table.Options{
		Sheet:     cmp.Or(over.Sheet, own.Sheet),
		Columns:   columns,
		Encoding:  cmp.Or(over.Encoding, own.Encoding),
		DateOrder: cmp.Or(over.DateOrder, own.DateOrder),
		Decimal:   cmp.Or(over.Decimal, own.Decimal),
	}
}
