package request

import (
	"fmt"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/input/table"
	quarryv1 "github.com/hirka-rail/hirka/proto/hirka/quarry/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	yardqueuev1 "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// kind is a list that a table can fill, and a short way to write what it holds.
type kind struct {
	field string
	empty proto.Message
	spell func(proto.Message) string
}

var (
	logKind = kind{"log", &yardqueuev1.FitArrivalsRequest{}, func(m proto.Message) string {
		return spell(m.(*yardqueuev1.FitArrivalsRequest).GetLog())
	}}
	flowsKind = kind{"flows", &generate{}, func(m proto.Message) string {
		var all []string
		for _, flow := range m.(*generate).GetFlows() {
			if flow.CarsPerDay != nil {
				all = append(all, fmt.Sprintf("%s=%d/day", flow.GetDestination(), flow.GetCarsPerDay()))
			} else {
				all = append(all, fmt.Sprintf("%s=%.6g", flow.GetDestination(), flow.GetCarsPerMonth()))
			}
		}
		return strings.Join(all, " ")
	}}
	trainsKind = kind{"consists", &generate{}, func(m proto.Message) string {
		var all []string
		for _, train := range m.(*generate).GetConsists() {
			all = append(all, spellTrain(train))
		}
		return strings.Join(all, " | ")
	}}
	consistKind = kind{"train", &yardqueuev1.ReadConsistRequest{}, func(m proto.Message) string {
		return spellTrain(m.(*yardqueuev1.ReadConsistRequest).GetTrain())
	}}
	routesKind = kind{"routes", &quarryv1.AssignTripsRequest{}, func(m proto.Message) string {
		var all []string
		for _, route := range m.(*quarryv1.AssignTripsRequest).GetRoutes() {
			all = append(all, fmt.Sprintf("%s>%s=%.6g", route.GetLoading(), route.GetUnloading(), route.GetCycleMin()))
		}
		return strings.Join(all, " ")
	}}
	tripsKind = kind{"loading", &quarryv1.AssignTripsRequest{}, func(m proto.Message) string {
		var all []string
		for _, front := range m.(*quarryv1.AssignTripsRequest).GetLoading() {
			all = append(all, fmt.Sprintf("%s=%d", front.GetName(), front.GetTripsPerDay()))
		}
		return strings.Join(all, " ")
	}}
	frontsKind = kind{"loading", &quarryv1.PlanQuarryRequest{}, func(m proto.Message) string {
		var all []string
		for _, front := range m.(*quarryv1.PlanQuarryRequest).GetLoading() {
			all = append(all, fmt.Sprintf("%s=%.0f,%v", front.GetName(), front.GetTonnesPerYear(), front.GetHandlingMin()))
		}
		return strings.Join(all, " ")
	}}
)

// spellTrain returns "7: number>destination,80t,14m!" and so on, with ! for a ban, * for dangerous goods and ~ for care.
func spellTrain(train *typev1.Train) string {
	var all []string
	if train.GetTrainNumber() != "" {
		all = append(all, train.GetTrainNumber()+":")
	}
	for _, car := range train.GetCars() {
		text := car.GetNumber() + ">" + car.GetDestination()
		add := func(holds bool, more string) {
			if holds {
				text += more
			}
		}
		add(car.GetGrossMassT() > 0, fmt.Sprintf(",%.4gt", car.GetGrossMassT()))
		add(car.GetLengthM() > 0, fmt.Sprintf(",%.4gm", car.GetLengthM()))
		add(car.GetNoHump(), "!")
		add(car.GetDangerous(), "*")
		add(car.GetHandleWithCare(), "~")
		all = append(all, text)
	}
	return strings.Join(all, " ")
}

// read returns what a table holds, and its warnings.
func (k kind) read(data string, o table.Options, zone string) (got, warnings string, source *Source, err error) {
	r := reader()
	r.Options = o
	r.TimeZone = zone
	m := proto.Clone(k.empty)
	source, err = r.ReadTable("t", []byte(data), m, k.field)
	if err != nil {
		return "", "", nil, err
	}
	return k.spell(m), fmt.Sprint(source.warnings()), source, nil
}

// readsAgainAsPrinted checks that the reading that `inspect` prints gives the same result when it is put into a request.
func (k kind) readsAgainAsPrinted(data, zone, want string, source *Source) error {
	text := spellReference(k.field, "t", source.tables[k.field].table.Reading(0).Options)
	r := reader("t", data)
	r.TimeZone = zone
	m := proto.Clone(k.empty)
	if _, err := r.Read(Files{Request: file("r.yaml", text)}, m); err != nil || k.spell(m) != want {
		return fmt.Errorf("as printed, %q gives %q, %v", text, k.spell(m), err) //nolint:errorlint // err may be nil
	}
	return nil
}

// sample is a table, with | between its rows. It is read as want, or is refused with the words in refusal.
// It has a warning with the words in warning, or none if that is empty.
type sample struct {
	text, want, warning, refusal, zone string
	options                            table.Options
}

func (k kind) check(t *testing.T, samples map[string]sample) {
	t.Helper()
	for name, s := range samples {
		data := strings.ReplaceAll(s.text, "|", "\n")
		got, warnings, source, err := k.read(data, s.options, s.zone)
		switch {
		case s.refusal != "":
			refused(t, name+": "+got, err, s.refusal)
		case err != nil || got != s.want || !strings.Contains(warnings, s.warning) || s.warning == "" && warnings != "[]":
			t.Errorf("%s: got %q, %s, %v; want %q with %q", name, got, warnings, err, s.want, s.warning)
		default:
			if err := k.readsAgainAsPrinted(data, s.zone, s.want, source); err != nil {
				t.Errorf("%s: %v", name, err)
			}
		}
	}
}
