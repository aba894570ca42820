package request

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/input/table"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/model/reason"
)

// readTable reads a table into its target, and records where each item came from.
func (rd *reading) readTable(use tableUse, options table.Options) error {
	data, err := rd.load(use.file, rd.Limits.WorkbookBytes)
	if err != nil && use.named {
		return rd.source.Locate(fault.Worded(use.path, reason.ValueNoTable.With(causeOf(err))))
	}
	if err != nil {
		return err
	}
	f := &filler{target: use.target, zone: rd.zone, limits: &rd.Limits, room: rd.Limits.TableRows.Max - rd.rows}
	if field := use.owner.Descriptor().Fields().ByName(zoneField); field != nil {
		if f.zone, err = loadZone(use.owner.Get(field).String()); err != nil {
			return at(zoneField, err)
		}
	}
	f.layout = use.layout()
	f.table, err = table.Read(use.file.Name, data, f.layout, options, rd.Limits)
	if err == nil {
		err = f.fill()
	}
	rd.rows = rd.Limits.TableRows.Max - f.room
	rd.source.tables[use.path] = &f.origin
	rd.source.notices = append(rd.source.notices, f.table.Notices()...)
	return err
}

// filler turns the rows of a table into messages.
type filler struct {
	origin
	target target
	zone   *time.Location
	limits *limits.Set
	// room is how many more rows the request's tables may have.
	room   int64
	faults table.Faults

	rounded map[int][]int    // the rows' numbers, by field
	unknown map[int][]string // the names that an enum lacks, by field
	// isoTimes has the columns of times that have been read, by their fields.
	isoTimes map[int][]string
}

func (f *filler) fill() error {
	f.rounded = map[int][]int{}
	f.unknown = map[int][]string{}
	if err := f.take(f.table.Len()); err != nil {
		return err
	}
	switch f.target.item().FullName() {
	case arrivalName:
		f.faults.Add(f.log())
	case trainName:
		f.faults.Add(f.trains())
	case flowName:
		f.faults.Add(f.flows())
	case elementName, descentName:
		f.faults.Add(f.profile())
	default:
		if isStationTable(f.target.item()) {
			f.stationTable()
		} else {
			f.faults.Add(f.routesOrList())
		}
	}
	for _, field := range slices.Sorted(maps.Keys(f.rounded)) {
		f.table.Note(reason.CellsRounded.With(f.layout.Fields[field].Name, table.Rows(f.rounded[field])))
	}
	for _, field := range slices.Sorted(maps.Keys(f.unknown)) {
		f.table.Note(reason.ValuesUnknown.With(f.layout.Fields[field].Name, f.unknown[field]))
	}
	return f.faults.Err()
}

// take counts rows against the limit.
func (f *filler) take(rows int) error {
	f.room -= int64(rows)
	if f.room < 0 {
		most := f.limits.TableRows
		return f.table.Refuse(reason.FileOverLimit.With(reason.SizeAllRows.With(), most.Name, most.Max, most.Name))
	}
	return nil
}

// text returns a cell as it is written, and records any fault in it.
func (f *filler) text(row, field int) string {
	text, err := f.table.Text(row, field)
	f.faults.Add(err)
	return text
}

// routesOrList leaves out the routes that have a dash for their figure, and makes an item of each other row.
func (f *filler) routesOrList() error {
	if figure := f.layout.Index(f.layout.Matrix.Cells); f.table.Has(figure) && f.table.Requires(figure) {
		err := f.table.Classify(func(row int) table.Role {
			if f.table.Blank(row, figure) && f.text(row, figure) != "" {
				return table.NoRoute
			}
			return table.Data
		})
		if err != nil {
			return err
		}
	}
	list := f.target.owner.Mutable(f.target.field).List()
	fields := cellFields(f.target.item())
	for row := range f.table.Len() {
		f.message(row, list.AppendMutable().Message(), fields)
	}
	if f.target.item().FullName() == standingCarName {
		f.readStandingMarks(list)
	}
	return nil
}

// message fills m from a row. Its fields are the first of the table's layout, in order.
func (f *filler) message(row int, m protoreflect.Message, fields []protoreflect.FieldDescriptor) {
	for column, field := range fields {
		if f.table.Blank(row, column) {
			// A dash is how a table says 0.
			if f.layout.Fields[column].Required && f.text(row, column) == "" && f.table.Requires(column) {
				f.faults.Add(f.table.Fault(row, column, reason.CellEmpty.With(f.table.RowNumber(row))))
			}
			continue
		}
		if oneof := field.ContainingOneof(); oneof != nil && m.WhichOneof(oneof) != nil {
			f.faults.Add(f.table.Fault(row, column, reason.ValueExcluded.With(string(m.WhichOneof(oneof).Name()))))
			continue
		}
		value, err := f.value(row, column, m, field)
		f.faults.Add(err)
		if err == nil {
			m.Set(field, value)
		}
	}
}

// value reads a cell that is not blank as a field of m.
func (f *filler) value(row, column int, m protoreflect.Message, field protoreflect.FieldDescriptor) (protoreflect.Value, error) {
	var value protoreflect.Value
	text, err := f.table.Text(row, column)
	switch {
	case err != nil:
		return value, err
	case field.Kind() == protoreflect.StringKind:
		return protoreflect.ValueOfString(text), nil
	case field.Kind() == protoreflect.BoolKind:
		yes, ok := table.ParseFlag(text)
		if !ok && !isMark(field) { // the marks of a car are read apart, since they may be in words
			return value, f.table.Fault(row, column, reason.CellNotFlag.With(text))
		}
		return protoreflect.ValueOfBool(yes), nil
	case field.Enum() != nil && descriptiveEnums[field.Enum().Name()]:
		return f.description(column, text, field.Enum()), nil
	case isNumeric(field):
		var x float64
		if x, err = f.number(row, column); err != nil {
			return value, err
		}
		value, err = numberValue(x, field)
	default:
		value, err = parseScalar(text, field, m.NewField(field), f.zone)
		if err != nil && field.Message() != nil && field.Message().FullName() == timestampName {
			value, err = parseScalar(cmp.Or(f.isoTime(row, column), text), field, m.NewField(field), f.zone)
		}
	}
	if err != nil {
		return value, f.table.Fault(row, column, causeOf(err))
	}
	return value, nil
}

// number reads a figure. A mean rate is rounded, if its field counts whole cars or trips.
func (f *filler) number(row, column int) (float64, error) {
	x, err := f.table.Number(row, column)
	if field := &f.layout.Fields[column]; field.Whole && x != math.Trunc(x) && strings.Contains(field.Name, "_per_") {
		f.rounded[column] = append(f.rounded[column], f.table.RowNumber(row))
		return math.Round(x), err
	}
	return x, err
}

// descriptiveEnums only refine a model's defaults, and railways have more words for them than can be listed.
var descriptiveEnums = map[protoreflect.Name]bool{"CarType": true, "Cargo": true}

// description reads a descriptive enum by its name, or else by the last word that is one: a "covered hopper" is a hopper.
func (f *filler) description(column int, text string, enum protoreflect.EnumDescriptor) protoreflect.Value {
	const mostUnknown = 100
	if number, ok := enumCalled(text, enum); ok {
		return protoreflect.ValueOfEnum(number)
	}
	for _, word := range slices.Backward(table.Words(text)) {
		if number, ok := enumCalled(word, enum); ok {
			return protoreflect.ValueOfEnum(number)
		}
	}
	if len(f.unknown[column]) < mostUnknown && !slices.Contains(f.unknown[column], text) {
		f.unknown[column] = append(f.unknown[column], text)
	}
	return protoreflect.ValueOfEnum(0)
}

// isoTime returns a cell's time as [table.Table.ISOTimes] does.
func (f *filler) isoTime(row, column int) string {
	if f.isoTimes == nil {
		f.isoTimes = map[int][]string{}
	}
	if f.isoTimes[column] == nil {
		times, err := f.table.ISOTimes(column)
		if err != nil {
			f.faults.Add(err)
			times = make([]string, f.table.Len())
		}
		f.isoTimes[column] = times
	}
	return f.isoTimes[column][row]
}
