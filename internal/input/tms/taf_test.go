package tms

import (
	"bytes"
	"compress/gzip"
	"compress/zlib"
	"encoding/base64"
	"fmt"
	"html"
	"io"
	"regexp"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

const (
	arrivalTime  = "2026-03-01T10:04:00+01:00"
	arrivalIssue = "2026-03-01T10:05:00+01:00"
)

func TestRunningMessagesBecomeEvents(t *testing.T) {
	arrival := readOne(t, reader(), example(t, "arrival.xml")).Event
	if arrival.GetArrived() == nil || !arrival.GetTime().AsTime().Equal(at(arrivalTime)) || !arrival.GetReportTime().AsTime().Equal(at(arrivalIssue)) ||
		arrival.GetSource() != "9902" || arrival.GetTrainNumber() != "47210" {
		t.Errorf("the arrival is %v", arrival)
	}
	forecast := readOne(t, reader(), example(t, "forecast.xml")).Event
	if !forecast.GetForecast().GetArrivalTime().AsTime().Equal(at("2026-03-01T10:00:00+01:00")) || !forecast.GetTime().AsTime().Equal(at("2026-03-01T09:10:00+01:00")) {
		t.Errorf("the forecast is %v", forecast)
	}
}

func TestOnlyWhatHappensAtTheYardCounts(t *testing.T) {
	for _, tc := range []struct{ file, from, to, want string }{
		{"arrival.xml", ">01</TrainLocationStatus", ">03</TrainLocationStatus", "arrived"},
		{"arrival.xml", ">01</TrainLocationStatus", ">1</TrainLocationStatus", "arrived"},
		{"arrival.xml", ">01</TrainLocationStatus", ">04</TrainLocationStatus", "cancelled"},
		{"arrival.xml", ">01</TrainLocationStatus", ">05</TrainLocationStatus", "cancelled"},
		{"arrival.xml", ">01</TrainLocationStatus", ">02</TrainLocationStatus", "02 is not an arrival"},
		{"arrival.xml", ">01</TrainLocationStatus", ">00</TrainLocationStatus", "00 is not an arrival"},
		{"arrival.xml", ">90002<", ">090002<", "arrived"},
		{"arrival.xml", ">90002<", ">90003<", "no location with the yard's code"},
		{"arrival.xml", ">PL<", ">CZ<", "no location with the yard's code"},
		{"forecast.xml", ">01</TrainLocationStatus", ">00</TrainLocationStatus", "forecast"},
		{"forecast.xml", ">01</TrainLocationStatus", ">05</TrainLocationStatus", "05 is not an arrival"},
		{"composition.xml", ">90002<", ">90003<", "no journey section ends"},
	} {
		m := readOne(t, reader(), example(t, tc.file, tc.from, tc.to))
		got := m.Ignored
		if m.Event != nil {
			e := m.Event.ProtoReflect()
			got = string(e.WhichOneof(e.Descriptor().Oneofs().ByName("kind")).Name())
		}
		if !strings.Contains(got, tc.want) {
			t.Errorf("%s with %s: %q, want %q", tc.file, tc.to, got, tc.want)
		}
	}
}

func TestModificationsAndDeletionsAreNotRepeats(t *testing.T) {
	for file, kind := range map[string]pb.EventKind{
		"arrival.xml": pb.EventKind_EVENT_KIND_ARRIVED, "forecast.xml": pb.EventKind_EVENT_KIND_FORECAST, "composition.xml": pb.EventKind_EVENT_KIND_CONSIST,
	} {
		ids := map[string]bool{}
		for status := 1; status <= 3; status++ {
			e := readOne(t, reader(), example(t, file, "<MessageStatus>1", fmt.Sprint("<MessageStatus>", status))).Event
			if ids[e.GetEventId()] = true; (e.GetDeleted().GetKind() == kind) != (status == 3) {
				t.Errorf("%s with status %d: %v", file, status, e)
			}
		}
		if len(ids) != 3 {
			t.Errorf("%s: the ids are %v", file, ids)
		}
	}
	diverted := readOne(t, reader(), example(t, "composition.xml", "<MessageStatus>1", "<MessageStatus>2", ">90002<", ">90003<"))
	if diverted.Event.GetDeleted().GetKind() != pb.EventKind_EVENT_KIND_CONSIST {
		t.Errorf("a train that is sent elsewhere gives %v", diverted.Event)
	}
}

func TestSendersHabitsChangeNothing(t *testing.T) {
	plain := example(t, "composition.xml")
	want := readOne(t, reader(), plain)
	cars := regexp.MustCompile(`(?s)<WagonData>.*?</WagonData>`)
	first := cars.FindString(plain)
	for name, text := range map[string]string{
		"no namespace":      example(t, "composition.xml", ` xmlns="http://www.era.europa.eu/schemes/TAFTSI/3.5"`, ""),
		"a prefix":          regexp.MustCompile(`<(/?)([A-Z])`).ReplaceAllString(plain, "<${1}taf:$2"),
		"an envelope":       example(t, "composition.xml", "<TrainCompositionMessage", "<Envelope><Body><TrainCompositionMessage", "</TrainCompositionMessage>", "</TrainCompositionMessage></Body></Envelope>"),
		"a short offset":    example(t, "composition.xml", "+01:00", "+1:00"),
		"no offset":         example(t, "composition.xml", "06:05:00+01:00", "07:05:00"),
		"a date's offset":   example(t, "composition.xml", "2026-03-01</StartDate>", "2026-03-01+01:00</StartDate>"),
		"no padding":        example(t, "composition.xml", "-------47210", "47210", "<Variant>00", "<Variant>0"),
		"the length in 2.1": example(t, "composition.xml", "LengthOverBuffers", "WagonLength"),
		"cars out of order": example(t, "composition.xml", first, "", "</TrainCompositionJourneySection>", first+"</TrainCompositionJourneySection>"),
		"unknown elements":  example(t, "composition.xml", "<WagonTechData>", "<Paint>blue</Paint><WagonTechData>"),
		"a later section": example(t, "composition.xml", "</TrainCompositionMessage>", "<TrainCompositionJourneySection>"+first+
			"</TrainCompositionJourneySection></TrainCompositionMessage>"),
	} {
		if got := readOne(t, reader(), text); !proto.Equal(got.Event, want.Event) || got.Train.Run != "TR/9901/47210/00/2026/2026-03-01" {
			t.Errorf("%s: train %s, event %v", name, got.Train.Run, got.Event)
		}
	}
}

func TestDangersAndBansAreFoundWhereverAVersionKeepsThem(t *testing.T) {
	goods := func(label string) string {
		return "<DangerousGoodsIndication><UN_Number>1203</UN_Number><DangerLabel>" + label + "</DangerLabel></DangerousGoodsIndication>"
	}
	in := func(name, content string) string { return "<" + name + ">" + content + "</" + name + ">" }
	restriction := func(code string) string { return in("RestrictionsDueToLoadOrDamage", code) }
	for _, tc := range []struct {
		markup                  string
		dangerous, noHump, care bool
	}{
		{in("WagonOperationalData", in("DangerousGoodsDetails", goods("3"))), true, false, false},
		{in("WagonOperationalData", goods("3")), true, false, false},
		{in("IntermodalTransportData", goods("3")), true, false, false},
		{goods("3") + goods("15"), true, true, false},
		{goods("2.1 (+13)"), true, false, true},
		{goods("1.5"), true, false, false},
		{in("InfoOnGoodsShapeTypeDanger", "15"), true, false, false}, // an explosive, not the restriction of that number
		{in("InfoOnGoodsShapeTypeDanger", "01") + in("InfoOnGoodsShapeTypeDanger", "99"), false, false, false},
		{in("DangerousGoodsIndication", in("LimitedQuantityIndicator", "false")), false, false, false},
		{restriction("08") + restriction("14"), false, true, false},
		{restriction("16"), false, true, false},
		{restriction("71"), false, false, true},
		{restriction("62"), false, false, false},
		{in("WagonTechData", in("TechnicalRestrictions", "15")), false, true, false},
	} {
		const place = "<WagonTrainPosition>1</WagonTrainPosition>"
		c := carsOf(readOne(t, reader(), example(t, "composition.xml", place, place+tc.markup)))[0]
		if c.GetDangerous() != tc.dangerous || c.GetNoHump() != tc.noHump || c.GetHandleWithCare() != tc.care {
			t.Errorf("%s: %v", tc.markup, c)
		}
	}
}

func TestASourceHasItsOwnZoneAndConventions(t *testing.T) {
	r := reader()
	r.Yard.Sources = []*pb.Source{{Name: "84", TimeZone: "Europe/Amsterdam", Conventions: &pb.Conventions{HumpedFromTail: true, TafNoHumpRestrictions: []int32{70}}}}
	m := readOne(t, r, example(t, "composition.xml", "<Sender>9901", "<Sender>84", "06:05:00+01:00", "06:05:00"))
	if m.Event.GetSource() != "0084" || !m.Event.GetTime().AsTime().Equal(at("2026-03-01T05:05:00Z")) {
		t.Errorf("source %s, time %v", m.Event.GetSource(), m.Event.GetTime().AsTime())
	}
	cars := carsOf(m)
	if !cars[2].GetNoHump() || cars[4].GetNoHump() || cars[0].GetType() != typev1.CarType_CAR_TYPE_HOPPER {
		t.Errorf("from the tail, the cars are %v", cars)
	}
	for _, mark := range m.Event.GetConsist().GetMarks() {
		if cars[mark.GetPosition()-1].GetNumber() != mark.GetCarNumber() {
			t.Errorf("the mark %v did not move with its car", mark)
		}
	}
}

func TestTimesAroundMidnightAndTheChangeOfClocks(t *testing.T) {
	for _, tc := range []struct{ name, written, issued, want, warning string }{
		{"the first autumn hour", "2025-10-26T03:30:00", "2025-10-26T00:32:00Z", "2025-10-26T00:30:00Z", ""},
		{"the second autumn hour", "2025-10-26T03:30:00", "2025-10-26T01:32:00Z", "2025-10-26T01:30:00Z", ""},
		{"the hour that spring skips", "2025-03-30T03:30:00", "2025-03-30T01:32:00Z", "2025-03-30T01:30:00Z", ""},
		{"the end of a day", "2026-02-28T24:00:00Z", "2026-03-01T00:01:00Z", "2026-03-01T00:00:00Z", ""},
		{"the old date after midnight", "2026-02-28T00:20:00+01:00", "2026-03-01T00:22:00+01:00", "2026-03-01T00:20:00+01:00", "DATE_MOVED"},
		{"a report that is only late", "2026-02-28T00:20:00+01:00", "2026-02-28T19:00:00+01:00", "2026-02-28T00:20:00+01:00", ""},
	} {
		m := readOne(t, reader(), example(t, "arrival.xml", arrivalTime, tc.written, arrivalIssue, tc.issued))
		if got := m.Event.GetTime().AsTime(); !got.Equal(at(tc.want)) || reasons(m) != tc.warning {
			t.Errorf("%s: %v with warnings %q", tc.name, got, reasons(m))
		}
	}
	for written, want := range map[string]string{"2025-10-26T03:10:00": "2025-10-26T01:10:00Z", "2025-10-26T03:50:00": "2025-10-26T00:50:00Z", "2025-10-25T05:00:00": "2025-10-26T03:00:00Z"} {
		m := readOne(t, reader(), example(t, "forecast.xml", "2026-03-01T10:00:00+01:00", written, "2026-03-01T09:10:00+01:00", "2025-10-26T00:40:00Z"))
		if got := m.Event.GetForecast().GetArrivalTime().AsTime(); !got.Equal(at(want)) {
			t.Errorf("a forecast of %s: %v, want %s", written, got, want)
		}
	}
}

func TestDoubtfulCompositionsWarn(t *testing.T) {
	for _, tc := range []struct{ from, to, want string }{
		{"<TrainWeight>564", "<TrainWeight>300", "TOTALS_DIFFER"},
		{"<NumberOfVehicles>9", "<NumberOfVehicles>20", "TOTALS_DIFFER"},
		{"<WagonTrainPosition>8", "<WagonTrainPosition>11", "POSITIONS_MISSING"},
		{"DangerousGoodsIndication>", "Unknown>", "DANGEROUS_CAR_UNKNOWN"},
		{"315153751013", "315153751014", "CHECK_DIGIT"},
		{"315153751013", "315153751021", "CAR_REPEATED"},
	} {
		if got := reasons(readOne(t, reader(), example(t, "composition.xml", tc.from, tc.to))); got != tc.want {
			t.Errorf("%s: %q, want %s", tc.to, got, tc.want)
		}
	}
}

func TestBadXMLIsRefusedWithItsLine(t *testing.T) {
	for text, want := range map[string]string{
		example(t, "composition.xml", ">56000<", ">56 t<"):                               `line 52: TotalLoadWeight: "56 t" is not a number`,
		example(t, "composition.xml", ">56000<", ">NaN<"):                                "is not a number",
		example(t, "composition.xml", "Axles>6<", "Axles>6.5<"):                          "not a whole number",
		example(t, "composition.xml", "<WagonTrainPosition>8", "<WagonTrainPosition>7"):  "position 7 is also",
		example(t, "composition.xml", "</TrainCompositionMessage>", ""):                  "unexpected EOF",
		example(t, "arrival.xml", arrivalTime, "2026-02-30T10:00:00Z"):                   "is not a time",
		example(t, "arrival.xml", "MessageIdentifier", "Other"):                          "needs a MessageHeader",
		example(t, "arrival.xml", ">47210<", "><"):                                       "needs an OperationalTrainNumber",
		example(t, "arrival.xml", "<!--", `<!DOCTYPE a [<!ENTITY b "bbbbbbbbbb">]><!--`): "no DOCTYPE",
		"<PathRequestMessage/>":                           `"PathRequestMessage" is not a`,
		strings.Repeat("<a>", 100):                        "the limit nesting",
		strings.Repeat("<a/>", maxMarkup+1):               "tags and attributes",
		strings.Repeat(example(t, "arrival.xml"), 1+1000): "may hold 1000 messages",
		"train 47210":                                     "neither TAF TSI",
	} {
		refused(t, reader(), text, want)
	}
	r := reader()
	r.Limits.TrainCars.Max = 7
	refused(t, r, example(t, "composition.xml"), "the limit train_cars")
}

func TestAWholeFeedIsTakenInAnyEnvelope(t *testing.T) {
	arrival := example(t, "arrival.xml")
	if m := readOne(t, reader(), strings.ReplaceAll(arrival, "TrainRunningInformationMessage", "TrainDelayCauseMessage")); m.Ignored == "" {
		t.Errorf("another type gave %+v", m)
	}
	for _, body := range []string{
		html.EscapeString(arrival), "<![CDATA[" + arrival + "]]>", base64.StdEncoding.EncodeToString([]byte(arrival)),
		packed(gzip.NewWriter, arrival), packed(zlib.NewWriter, arrival),
	} {
		if m := readOne(t, reader(), "<Envelope><Body><message>"+body+"</message></Body></Envelope>"); m.Event.GetArrived() == nil {
			t.Errorf("%.20s gave %+v", body, m)
		}
	}
}

func packed[W io.WriteCloser](newWriter func(io.Writer) W, text string) string {
	var data bytes.Buffer
	w := newWriter(&data)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return base64.StdEncoding.EncodeToString(data.Bytes())
}

func TestThePackedTextsOfAnEnvelopeShareTheLimitOnItsSize(t *testing.T) {
	r := reader()
	r.Limits.MessageBytes.Max = 10_000
	part := "<part>" + packed(gzip.NewWriter, strings.Repeat("x", 6000)) + "</part>"
	refused(t, r, "<Envelope>"+part+part+"</Envelope>", "the limit message_bytes")
}

func TestPeopleGasAndGaugeReachTheDispatcher(t *testing.T) {
	restriction := func(code string) string {
		return "<RestrictionsDueToLoadOrDamage>" + code + "</RestrictionsDueToLoadOrDamage>"
	}
	for added, want := range map[string][3]bool{ // no hump, with care, dangerous
		restriction("07"): {true, false, false},
		restriction("18"): {true, false, false},
		restriction("09"): {false, true, false},
		restriction("25"): {false, false, true},
		restriction("94"): {false, false, true},
		"<InfoOnGoodsShapeTypeDanger>98</InfoOnGoodsShapeTypeDanger>": {false, true, false},
		"<LivestockOrPeopleIndicator>1</LivestockOrPeopleIndicator>":  {},
		"<ExceptionalGaugingCode>7</ExceptionalGaugingCode>":          {},
	} {
		m := readOne(t, reader(), strings.Replace(example(t, "composition.xml"), "<WagonData>", "<WagonData>"+added, 1))
		car := carsOf(m)[0]
		marked := m.Event.GetConsist().GetMarks()[0].GetPosition() == 1
		if got := [3]bool{car.GetNoHump(), car.GetHandleWithCare(), car.GetDangerous()}; got != want || !marked {
			t.Errorf("%s: flags %v, marked %t", added, got, marked)
		}
	}
}
