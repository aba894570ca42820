package humpsim_test

import (
	"errors"
	"strings"
	"testing"

	"buf.build/gen/go/bufbuild/protovalidate/protocolbuffers/go/buf/validate"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
	"pgregory.net/rapid"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/testkit/seeded"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
)

func refused(t *testing.T, err error, want string) {
	t.Helper()
	if _, invalid := errors.AsType[*fault.InvalidError](rpc.AsFault(err)); !invalid || !strings.Contains(rpc.AsFault(err).Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}

func TestBadSimulationsAreRefusedWithThePlaceAndCause(t *testing.T) {
	c := serve(t)
	const position = `route { length_m: 9 retarder: "KZ-3" } `
	for more, want := range map[string]string{
		`regimes { crest: "mian" speed_m_s: 1 }`:  `regimes[1].crest: no crest is named "mian"; did you mean "main"?`,
		`regimes { crest: "low" speed_m_s: 1.4 }`: `regimes[1]: another regime is named "low 1.4"`,
		`regimes { speed_m_s: nan }`:              "regimes[1].speed_m_s: must be a finite number",
		`random_trains { cuts: 21 }`:              "random_trains.cuts: must be no more than the 20 cars",
		`random_trains { cars: 1001 }`:            "random_trains.cars: 1001 is over the limit train_cars",
		`random_trains { count: 500001 }`:         "random_trains.count: 1000002 is over the limit humped_trains",
		`random_trains { cars: 1000 } regimes { speed_m_s: 1 } regimes { speed_m_s: 2 } detail: DETAIL_TRACE`: "detail: the first train's 1000 cars under 6 regimes",
		`locomotive { model: "TEM3" }`:                                                                   `locomotive.model: no model is named "TEM3"`,
		`locomotive { traction { notch: 2 } }`:                                                           "locomotive.traction: notch 1 has no points",
		`locomotive { traction { notch: 1 } traction { notch: 1 } }`:                                     "locomotive.traction[1].speed_km_h: must be above",
		`hump { tracks: 5 }`:                                                                             "hump.tracks: the switches of the route reach at most 4",
		`hump { tracks: 300 }`:                                                                           "hump.tracks: 300 is over the limit yard_tracks",
		`hump { layout { length_m: 200 } }`:                                                              "hump.route: give either",
		`hump { route { length_m: 50 } }`:                                                                "hump.route[7].length_m: nothing follows this element",
		`hump { route { length_m: 200 switch: true } }`:                                                  "hump.route[7]: nothing follows this element",
		`hump { route { length_m: 200 after: "x" } }`:                                                    "hump.route[7].after: is only for layout",
		`hump { route { length_m: 9 retarder: "KZ-7" } }`:                                                `hump.route[7].retarder: no retarder is named "KZ-7"; did you mean "KZ-5"?`,
		`hump { ` + position + position + `route { length_m: 200 } }`:                                    "hump.route[8].retarder: a route can have at most 3",
		`hump { design_point_m: 700 }`:                                                                   `hump.design_point_m: lies past the end of track "1"`,
		`hump { sorting { faulty_track: "9" } }`:                                                         `hump.sorting.faulty_track: no track is named "9"`,
		`hump { operation { standing { track: "1" occupied_m: 601 } } }`:                                 "hump.operation.standing[0].occupied_m",
		`hump { rolling_stock { classes { max_mass_t: 50 resistance_n_kn: 1 resistance_sd_n_kn: 2 } } }`: "hump.rolling_stock.classes[0].resistance_sd_n_kn",
	} {
		_, err := rpc.Await(t.Context(), c.SimulateHump, parse[simulation](t, hump, someTrains, "regimes { speed_m_s: 1.4 }", more), nil)
		refused(t, err, want)
	}
	for trains, want := range map[string]string{
		"":                             "trains: give either",
		`trains { cars {} } trains {}`: "trains[1].cars: a train needs at least one car",
		`trains { cars {} cars { gross_mass_t: 0.08 } }`: "trains[0].cars[1].gross_mass_t: 0.08 t is too light",
	} {
		_, err := rpc.Await(t.Context(), c.SimulateHump, parse[simulation](t, hump, trains, "regimes { speed_m_s: 1.4 }"), nil)
		refused(t, err, want)
	}
}

func TestBadLayoutsAreRefused(t *testing.T) {
	c := serve(t)
	for layout, want := range map[string]string{
		`layout { length_m: 200 }`:                                            "hump.layout[0].name: nothing follows this element",
		`layout { name: "a" after: "b" length_m: 200 }`:                       `hump.layout[0].after: no element named "b" is listed before`,
		`layout { name: "a" length_m: 9 } layout { name: "a" length_m: 200 }`: `hump.layout[1].name: "a" is already`,
		`layout { name: "a" length_m: 9 } layout { name: "1" length_m: 200 } layout { name: "2" after: "a" length_m: 200 }`: "hump.layout[0].switch: 2 elements follow",
	} {
		req := parse[humpsimv1.CheckHumpRequest](t, hump, "hump {"+layout+"} weathers {}")
		req.Hump.Route = nil
		_, err := c.CheckHump(t.Context(), req)
		refused(t, err, want)
	}
}

func TestBadPlansAndComparisonsAreRefused(t *testing.T) {
	c := serve(t)
	for more, want := range map[string]string{
		`crest: "low" min_speed_m_s: 1.6`: "min_speed_m_s: must be no more than 1.5 m/s",
		`random_trains { count: 10001 }`:  "random_trains.count: at most 10000",
	} {
		_, err := rpc.Await(t.Context(), c.PlanHumping, parse[humpsimv1.PlanHumpingRequest](t, hump, someTrains, more), nil)
		refused(t, err, want)
	}
	req := parse[humpsimv1.CompareCrestsRequest](t, hump, someTrains, `speeds_m_s: 1.2 weathers {} weathers { name: "1" }`)
	_, err := rpc.Await(t.Context(), c.CompareCrests, req, nil)
	refused(t, err, `weathers[1].name: another weather is named "1"`)
	req.Hump.Crests = req.Hump.Crests[:1]
	_, err = rpc.Await(t.Context(), c.CompareCrests, req, nil)
	refused(t, err, "hump.crests: a comparison needs at least two")
}

// pushToLimits sets some of a message's figures, at any depth, to the ends of their declared ranges.
func pushToLimits(t *rapid.T, m protoreflect.Message) {
	fields := m.Descriptor().Fields()
	for i := range fields.Len() {
		switch field := fields.Get(i); {
		case field.Kind() == protoreflect.MessageKind && field.IsList():
			for item := range m.Get(field).List().Len() {
				pushToLimits(t, m.Get(field).List().Get(item).Message())
			}
		case field.Kind() == protoreflect.MessageKind && m.Has(field):
			pushToLimits(t, m.Get(field).Message())
		case field.Kind() == protoreflect.DoubleKind && !field.IsList():
			rules := proto.GetExtension(field.Options(), validate.E_Field).(*validate.FieldRules).GetDouble()
			switch rapid.IntRange(0, 30).Draw(t, string(field.Name())) {
			case 13:
				m.Set(field, protoreflect.ValueOfFloat64(rules.GetLte()))
			case 14:
				m.Set(field, protoreflect.ValueOfFloat64(rules.GetGte()))
			}
		}
	}
}

func TestRequestsAtTheEndsOfTheirRangesGiveFiniteAnswersOrFaults(t *testing.T) {
	c := serve(t)
	base := parse[simulation](t, hump, `regimes { speed_m_s: 1.4 } weather {} rates {} locomotive {} detail: DETAIL_TRACE
		hump { control {} operation {} sorting {} retarder_types { name: "KZ-5" energy_height_m: 1 max_entry_speed_m_s: 8 }
			rolling_stock { classes { max_mass_t: 90 resistance_n_kn: 5 } bad_runner { mass_t: 25 resistance_n_kn: 4 } good_runner { mass_t: 70 resistance_n_kn: 1 } } }
		trains { cars { destination: "A" } cars { destination: "B" } cars { destination: "B" } cars { no_hump: true } cars { destination: "A" } cars { destination: "C" } }`)
	answers := 0
	seeded.Check(t, func(t *rapid.T) {
		req := proto.CloneOf(base)
		pushToLimits(t, req.ProtoReflect())
		judge := func(result proto.Message, err error) {
			if err = rpc.AsFault(err); err != nil {
				if !fault.IsInput(err) {
					t.Fatal(err)
				}
				return
			}
			answers++
			if data, _ := rpc.JSON(result); strings.Contains(string(data), "NaN") || strings.Contains(string(data), "Infinity") {
				t.Fatalf("a figure is not finite for %v", req)
			}
		}
		judge(rpc.Await(t.Context(), c.SimulateHump, req, nil))
		judge(rpc.Await(t.Context(), c.PlanHumping, &humpsimv1.PlanHumpingRequest{Hump: req.Hump, Locomotive: req.Locomotive, Weather: req.Weather, Trains: req.Trains}, nil))
		judge(c.CheckHump(t.Context(), &humpsimv1.CheckHumpRequest{Hump: req.Hump, Weathers: []*humpsimv1.Weather{req.Weather}}))
	})
	if answers == 0 {
		t.Error("every request was refused")
	}
}
