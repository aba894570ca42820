package request

import (
	"cmp"
	"slices"
	"time"

	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/hirka-rail/hirka/internal/input/table"
	"github.com/hirka-rail/hirka/internal/model/reason"
)

// The tables of a station's plan. Besides what other tables hold, they have times in two columns, dates, lists in one
// cell, and a column that puts the rows in order.

const (
	parkHeadings   = `park, yard, парк, chantier, faisceau, Gleisgruppe, grupa torów`
	nameHeadings   = `назва, название, nom, nazwa`
	taskHeadings   = `task, operation, операція, операция, tâche, type de tâche, type de tâche humaine, Aufgabe, czynność`
	lengthHeadings = `duration, тривалість, продолжительность, durée, Dauer, czas trwania`
	taskSheets     = `tasks, операції, операции, tâches, tâches humaines`
	closedHeadings = `closed, unavailable, перерви, перерва, вікна, перерывы, окна, indisponibilités, fermetures,
		Sperrzeiten, zamknięcia`
	departureDateHeadings = `departure date, departure day, дата відправлення, дата отправления, date de départ,
		jour de départ, Abfahrtsdatum, data odjazdu`
)

func headed(list string) table.Field { return table.Field{Headings: phrases(list)} }

// stationVocabulary has, for each message, what is known of its fields beyond their names and rules. A field that the
// message lacks only helps to read the others.
var stationVocabulary = map[protoreflect.FullName]map[string]table.Field{
	"hirka.optimizer.v1.Park": {
		"name":     headed(parkHeadings + ", " + nameHeadings),
		"role":     headed("призначення, назначение, rôle"),
		"tracks":   headed(tracksHeadings + ", nombre de voies"),
		"closures": headed(closedHeadings),
	},
	"hirka.optimizer.v1.Machine": {
		"name":     headed("machine, машина, засіб, средство, engin, Maschine, maszyna, " + nameHeadings),
		"count":    headed("number, кількість, количество, nombre, Anzahl, liczba"),
		"slot_min": headed("slot length, такт, créneau, Takt, " + lengthHeadings),
		"closures": headed(closedHeadings),
	},
	"hirka.optimizer.v1.TrainTask": {
		"name":         headed(taskHeadings + ", " + nameHeadings),
		"duration_min": headed(lengthHeadings),
		"park":         headed(parkHeadings),
		"machine":      headed("машина, засіб, средство, lien machine, engin, Maschine, maszyna"),
		orderField: {
			Kind: table.Number, Whole: true, Auxiliary: true,
			Headings: phrases("sequence, step, порядок, черговість, очерёдность, ordre, Reihenfolge, kolejność"),
		},
	},
	timetableTrainName: {"train_id": trainNumberField, "time": logFields[logTime], "date": logFields[logDate]},
	"hirka.optimizer.v1.BookedConnection": {
		"arrival": headed(`arrival train, arrival train number, inbound train, inbound, поїзд прибуття, поезд прибытия,
			numéro train arrivée, train arrivée, Eingangszug, pociąg przyjeżdżający`),
		"departure": headed(`departure train, departure train number, outbound train, outbound, поїзд відправлення,
			поезд отправления, numéro train départ, train départ, Ausgangszug, pociąg odjeżdżający`),
		"cars":           headed(carsHeadings),
		"arrival_date":   {Kind: table.Date, Avoid: departureHints, Headings: phrases(dateHeadings)},
		"departure_date": {Kind: table.Date, Avoid: arrivalHints, Headings: phrases(departureDateHeadings)},
	},
	"hirka.optimizer.v1.Roster": {
		"name": headed("roster, team, бригада, roulement, équipe, Dienstplan, brygada, " + nameHeadings),
		"people_per_day": headed(`people, staff, працівників, осіб, работников, человек, nombre d'agents, nombre agents, agents,
			Personal, liczba pracowników`),
		"weekdays": headed("days, days of the week, дні тижня, дни недели, jours de la semaine, jours, Wochentage, dni tygodnia"),
		"shifts":   headed("hours, зміни, смены, cycles horaires, horaires, Schichten, zmiany"),
		"parks":    headed("yards, парки, chantiers, connaissances chantiers, Gleisgruppen, " + parkHeadings),
	},
}

const (
	timetableTrainName = "hirka.optimizer.v1.TimetableTrain"
	orderField         = "order"
)

// departureFields take the place of an arrival's in the list of departures.
var departureFields = map[string]table.Field{
	"train_id": {Headings: trainNumberField.Headings, Hints: trainNumberField.Hints, Avoid: arrivalHints},
	"time": {
		Kind: table.Time, Hints: departureHints, Avoid: arrivalHints,
		Headings: phrases(`departure time, departure, час відправлення, відправлення, время отправления, отправление,
			heure de départ, départ, Abfahrtszeit, Abfahrt, godzina odjazdu, odjazd, date and time, час, время, heure,
			Uhrzeit, godzina, date, дата, Datum, data`),
	},
	"date": {
		Kind: table.Date, Hints: departureHints, Avoid: arrivalHints,
		Headings: phrases(departureDateHeadings + ", дата, day, день, jour, Datum, Tag, data"),
	},
}

var stationSheets = map[protoreflect.Name]string{
	"parks":          "парки, chantiers",
	"machines":       "машини, машины",
	"inbound_tasks":  taskSheets,
	"outbound_tasks": taskSheets,
	"arrivals":       "прибуття, прибытие, arrivées, sillons arrivée, Ankünfte, przyjazdy",
	"departures":     "відправлення, отправление, départs, sillons départ, Abfahrten, odjazdy",
	"connections":    "пересадки, correspondances, Anschlüsse",
	"rosters":        "бригади, бригады, roulements, roulements agents",
}

func isStationTable(m protoreflect.MessageDescriptor) bool {
	return stationVocabulary[m.FullName()] != nil
}

// stationLayout has the item's cellFields, then its lists, and then the fields that only help.
func (t target) stationLayout() table.Layout {
	m, list := t.item(), t.field.Name()
	known := stationVocabulary[m.FullName()]
	if m.FullName() == timetableTrainName && list == "departures" {
		known = departureFields
	}
	layout := table.Layout{Fields: rowFields(m), Sheets: append([]string{string(list)}, phrases(stationSheets[list])...)}
	for _, field := range listFields(m) {
		name := string(field.Name())
		layout.Fields = append(layout.Fields, table.Field{Name: name, Required: slices.Contains(requiredFields(m), name)})
	}
	for _, helper := range []string{"date", orderField} {
		if f, ok := known[helper]; ok {
			f.Name = helper
			layout.Fields = append(layout.Fields, f)
		}
	}
	for i := range layout.Fields {
		f := &layout.Fields[i]
		words := known[f.Name]
		f.Kind = cmp.Or(words.Kind, f.Kind)
		f.Headings, f.Hints, f.Avoid = words.Headings, words.Hints, words.Avoid
	}
	return layout
}

// stationTable makes an item of each row.
func (f *filler) stationTable() {
	fields, lists := cellFields(f.target.item()), listFields(f.target.item())
	moments := make([][]time.Time, len(fields))
	var plain []protoreflect.FieldDescriptor
	for column, field := range fields {
		var err error
		switch f.layout.Fields[column].Kind {
		case table.Time:
			moments[column], err = f.table.Times(f.zone, func(int) bool { return false })
		case table.Date:
			moments[column], err = f.table.Dates(column)
		default:
			plain = append(plain, field) // these come first in each message
		}
		f.faults.Add(err)
	}
	if f.faults.Err() != nil {
		return
	}
	list := f.target.owner.Mutable(f.target.field).List()
	f.rows = f.rowsInOrder()
	for _, row := range f.rows {
		m := list.AppendMutable().Message()
		f.message(row, m, plain)
		for column := len(plain); column < len(fields); column++ {
			setMoment(m, fields[column], moments[column][row])
		}
		for i, field := range lists {
			f.faults.Add(f.cellList(row, len(fields)+i, m.Mutable(field).List(), field))
		}
	}
}

// setMoment sets a timestamp, or a date that is held as text.
func setMoment(m protoreflect.Message, field protoreflect.FieldDescriptor, at time.Time) {
	switch {
	case at.IsZero():
	case field.Kind() == protoreflect.StringKind:
		m.Set(field, protoreflect.ValueOfString(at.Format(time.DateOnly)))
	default:
		m.Set(field, protoreflect.ValueOfMessage(timestamppb.New(at).ProtoReflect()))
	}
}

// rowsInOrder returns the rows as their column of order puts them, or else as they stand.
func (f *filler) rowsInOrder() []int {
	rows, places := make([]int, f.table.Len()), make([]float64, f.table.Len())
	column := f.layout.Index(orderField)
	for row := range rows {
		rows[row] = row
		switch {
		case !f.table.Has(column):
		case f.table.Blank(row, column):
			f.faults.Add(f.table.Fault(row, column, reason.CellEmpty.With(f.table.RowNumber(row))))
		default:
			var err error
			places[row], err = f.table.Number(row, column)
			f.faults.Add(err)
		}
	}
	slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(places[a], places[b]) })
	return rows
}
