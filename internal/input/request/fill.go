package request

import (
	"time"

	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/input/table"
)

// readTable reads a table into its target, and records where each item came from.
func (rd *reading) readTable(use tableUse, options table.Options) error {
	data, err := rd.load(use.file, rd.Limits.WorkbookBytes)
	if err != nil && use.named {
		return rd.source.Locate(fault.Invalid(use.path, "expected a list or the file of a table; %v", err))
	}
	if err != nil {
		return err
	}
	layout := use.layout()
	t, err := table.Read(use.file.Name, data, layout, options, rd.Limits)
	if err != nil {
		return err
	}
	rd.rows += t.Len()
	if err := rd.Limits.TableRows.Check("", float64(rd.rows)); err != nil {
		return fault.Invalid("", "%s: too many rows in the request's tables together: %v", t.Name(), err)
	}
	f := &filler{origin: origin{table: t, fields: fieldsOf(layout)}, target: use.target, zone: rd.zone}
	if field := use.owner.Descriptor().Fields().ByName(zoneField); field != nil {
		if f.zone, err = loadZone(use.owner.Get(field).String()); err != nil {
			return fault.Invalid(zoneField, "%v", err)
		}
	}
	switch use.item().FullName() {
	case arrivalName:
		err = f.log()
	case trainName:
		err = f.trains()
	default:
		err = f.list()
	}
	rd.source.tables[use.path] = &f.origin
	rd.source.notes = append(rd.source.notes, t.Notes()...)
	return err
}

// filler turns the rows of a table into messages.
type filler struct {
	origin
	target target
	zone   *time.Location
}

// list makes an item of each row.
func (f *filler) list() error {
	list := f.target.owner.Mutable(f.target.field).List()
	fields := cellFields(f.target.item())
	for row := range f.table.Len() {
		if err := f.message(row, list.AppendMutable().Message(), fields); err != nil {
			return err
		}
	}
	return nil
}

// message fills m from a row. Its fields are the first of the table's layout, in order.
func (f *filler) message(row int, m protoreflect.Message, fields []protoreflect.FieldDescriptor) error {
	for column, field := range fields {
		if f.table.Blank(row, column) {
			// A dash is how a table says 0.
			if text, _ := f.table.Text(row, column); text == "" && f.table.Requires(column) {
				return f.table.Errorf(row, column, "the cell is empty; fill it in, or delete the row")
			}
			continue
		}
		if oneof := field.ContainingOneof(); oneof != nil && m.WhichOneof(oneof) != nil {
			return f.table.Errorf(row, column, "cannot be given together with %s", m.WhichOneof(oneof).Name())
		}
		value, err := f.value(row, column, m, field)
		if err != nil {
			return err
		}
		m.Set(field, value)
	}
	return nil
}

// value reads a cell that is not blank as a field of m.
func (f *filler) value(row, column int, m protoreflect.Message, field protoreflect.FieldDescriptor) (value protoreflect.Value, err error) {
	text, err := f.table.Text(row, column)
	switch {
	case err != nil:
		return value, err
	case field.Kind() == protoreflect.BoolKind:
		yes, err := f.table.Flag(row, column)
		return protoreflect.ValueOfBool(yes), err
	case isNumeric(field):
		var x float64
		if x, err = f.table.Number(row, column); err != nil {
			return value, err
		}
		value, err = numberValue(x, field)
	default:
		value, err = parseScalar(text, field, m.NewField(field), f.zone)
	}
	if err != nil {
		return value, f.table.Errorf(row, column, "%v", err)
	}
	return value, nil
}
