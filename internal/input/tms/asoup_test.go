package tms

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"google.golang.org/protobuf/proto"
	"pgregory.net/rapid"

	"github.com/hirka-rail/hirka/internal/rpc/wire"
	"github.com/hirka-rail/hirka/internal/testkit/seeded"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

func TestACarsPhrase(t *testing.T) {
	m := readOne(t, reader(), example(t, "asoup-904.txt"))
	want := &typev1.Car{Number: "50621051", Destination: "04120", GrossMassT: 67.7, LengthM: 12.04, Dangerous: true, NoHump: true}
	if got := carsOf(m)[4]; !proto.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	marks := fmt.Sprint(wire.Each(m.Event.GetConsist().GetMarks(), func(m *pb.CarMark) string { return fmt.Sprint(m.GetPosition(), " ", m.GetText()) }))
	if marks != "[4 cover code 5 5 cover code 4 5 gauge and hump mark 9 6 gauge and hump mark 7]" {
		t.Errorf("the marks are %s", marks)
	}
}

func TestASOUPHabitsChangeNothing(t *testing.T) {
	for _, tc := range [][]string{
		{"asoup-02.txt", "(:02", "(:0002"},
		{"asoup-02.txt", "(:", "( : ", ":)", " : )"},
		{"asoup-02.txt", " 0 0000 0 0\n", "\n", " 000000", ""},
		{"asoup-02.txt", "\n", "\r"},
		{"asoup-02.txt", " ", "\t "},
		{"asoup-904.txt", " 000000 ", " "},
		{"asoup-904.txt", "ОРЕНДА", "В ОРЕНДІ 2"},
		{"asoup-904.txt", ":)", "\n\n:)\x03"},
		{"asoup-201.txt", "01234", "56789", "Прізвище", "Інше"},
	} {
		want, got := readOne(t, reader(), example(t, tc[0])), readOne(t, reader(), example(t, tc[0], tc[1:]...))
		if !proto.Equal(got.Event, want.Event) {
			t.Errorf("%q: got %v, want %v", tc, got.Event, want.Event)
		}
	}
}

func TestConventionsSetWhatASOUPCodesMean(t *testing.T) {
	fromTail := example(t, "asoup-904.txt", "4500 1 01 03", "4500 2 01 03")
	if first := carsOf(readOne(t, reader(), fromTail))[0]; first.GetNumber() != "95302105" {
		t.Errorf("listed from the tail, the first car is %v", first)
	}
	r := reader()
	r.Yard.Conventions = &pb.Conventions{AsoupTailDirection: 1, AsoupLengthUnitM: 10, AsoupDangerousCovers: []int32{0}, AsoupNoHumpMarks: []int32{7, 9}, AsoupUsualTareT: 20}
	m := readOne(t, r, fromTail)
	if got := Totals(carsOf(m)); carsOf(m)[0].GetNumber() != "61045019" || got.GetLengthM() != 99.9 || got.GetDangerousCars() != 0 || got.GetNoHumpCars() != 2 {
		t.Errorf("got %v", got)
	}
	m = readOne(t, r, example(t, "asoup-02.txt", "00000 021", "00000 000", "4500 1 01", "4500 2 01"))
	if carsOf(m)[6].GetGrossMassT() != 20 || reasons(m) != "TARE_ASSUMED" {
		t.Errorf("with no tare: %v, warnings %s", carsOf(m)[6], reasons(m))
	}
}

func TestAnArrivalTakesTheNearestYear(t *testing.T) {
	for _, tc := range []struct{ written, now, want string }{
		{"02 03 01 15", "2026-03-02T12:00:00Z", "2026-03-02T01:15:00+02:00"},
		{"31 12 23 50", "2026-12-31T22:10:00Z", "2026-12-31T23:50:00+02:00"},
		{"31 12 23 50", "2027-01-01T03:00:00Z", "2026-12-31T23:50:00+02:00"},
		{"01 01 00 05", "2026-12-31T22:06:00Z", "2027-01-01T00:05:00+02:00"},
		{"29 02 12 00", "2025-01-10T00:00:00Z", "2024-02-29T12:00:00+02:00"},
		{"26 10 03 30", "2025-10-26T00:35:00Z", "2025-10-26T03:30:00+03:00"},
		{"26 10 03 30", "2025-10-26T01:35:00Z", "2025-10-26T03:30:00+02:00"},
	} {
		r := reader()
		r.Now = at(tc.now)
		e := readOne(t, r, example(t, "asoup-201.txt", "02 03 01 15", tc.written)).Event
		if !e.GetTime().AsTime().Equal(at(tc.want)) || e.GetArrived().GetTrack() != "1/4" {
			t.Errorf("%s at %s: %v, track %q", tc.written, tc.now, e.GetTime().AsTime(), e.GetArrived().GetTrack())
		}
	}
}

func TestACorrectedSheetFollowsTheFirst(t *testing.T) {
	later := reader()
	later.Now = later.Now.Add(time.Second)
	first := readOne(t, reader(), example(t, "asoup-02.txt")).Event
	repeat := readOne(t, later, example(t, "asoup-02.txt")).Event
	corrected := readOne(t, later, example(t, "asoup-02.txt", " 0 4 9 ", " 0 4 0 ")).Event
	if repeat.GetEventId() != first.GetEventId() || corrected.GetEventId() == first.GetEventId() {
		t.Errorf("ids: first %s, repeat %s, corrected %s", first.GetEventId(), repeat.GetEventId(), corrected.GetEventId())
	}
	if issued := corrected.GetReportTime().AsTime(); !issued.After(first.GetReportTime().AsTime()) || issued.Sub(corrected.GetTime().AsTime()) >= time.Minute {
		t.Errorf("the correction is issued at %v", issued)
	}
}

func TestMessagesThatAreNotTheYardsAreIgnored(t *testing.T) {
	text := example(t, "asoup-201.txt", "450003", "450107") + "(:200 4600 2417:)" + example(t, "asoup-201.txt", "450003", "4500", " 2417 ", " 9999 ")
	messages, err := reader().Read(t.Context(), text)
	if err != nil || len(messages) != 3 {
		t.Fatal(messages, err)
	}
	if messages[0].Event != nil || messages[1].Event != nil || messages[2].Event.GetArrived() == nil || messages[2].Event.GetTrainNumber() != "" {
		t.Errorf("got %+v, %+v, %+v", messages[0], messages[1], messages[2])
	}
}

func TestBadASOUPIsRefusedWithItsLine(t *testing.T) {
	for text, want := range map[string]string{
		example(t, "asoup-904.txt", ":)", ""):                    "line 2: the message that starts here has no closing",
		example(t, "asoup-904.txt", ":)", "") + "(:201 4500:)":   "line 2: the message that starts here has no closing",
		example(t, "asoup-904.txt", "0221 069", "0221 O69"):      "line 3: field 4, the load, has letters or signs",
		example(t, "asoup-904.txt", "61045019", "6104"):          `line 3: field 2, the car's number, is "6104"`,
		example(t, "asoup-904.txt", " 0 4 9 0 ", " 00/00 "):      "line 7: field 8",
		example(t, "asoup-904.txt", "\n10 ", "\n09 "):            "line 12: position 9 is also",
		example(t, "asoup-904.txt", "01 03 22 40", "31 04 22 4"): "no day 31 of month 04",
		example(t, "asoup-904.txt", "\n", " "):                   "lists no cars",
		"(:201 450003 2417:)":                                    "field 4, the station of origin, is missing",
		"(::)":                                                   "message 1 is empty",
	} {
		refused(t, reader(), text, want)
	}
	r := reader()
	r.Limits.TrainCars.Max = 9
	refused(t, r, example(t, "asoup-904.txt"), "the limit train_cars")
}

// Whatever is lost or moved in a 201, its driver's name is in no event, error or kept payload.
func TestTheDriversNameNeverLeaves(t *testing.T) {
	whole := strings.SplitAfter(strings.ReplaceAll(example(t, "asoup-02.txt")+example(t, "asoup-201.txt", "Прізвище", "Zhuk Жук "), "\n", " \n "), " ")
	seeded.Check(t, func(t *rapid.T) {
		from := rapid.IntRange(0, len(whole)).Draw(t, "from")
		to := rapid.IntRange(from, len(whole)).Draw(t, "to")
		text := strings.Join(whole[:from], "") + rapid.SampledFrom([]string{"", "\n", "(:", ":)", "Zhuk "}).Draw(t, "noise") + strings.Join(whole[to:], "")
		messages, err := reader().Read(t.Context(), text)
		out := fmt.Sprint(err, Redact(text))
		for _, m := range messages {
			out += fmt.Sprintf("%+v", *m)
		}
		if strings.Contains(out, "Zhuk") || strings.Contains(out, "Жук") {
			t.Fatalf("the name is in %s", out)
		}
	})
}

func TestRedactKeepsTheFiguresLineForLine(t *testing.T) {
	const text = "(:02 4600 24l7\n01 61045019 1 069 ОРЕНДА:)\n(:201 450003 2417\n530 01234 Жук:)"
	if got, want := Redact(text), "(:02 4600 ?\n01 61045019 1 069 ?:)\n(:201 450003 2417\n:)\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if got := Redact("<a><t:TrainContactDetails>555 0100</t:TrainContactDetails><b>1</b>"); strings.Contains(got, "555") || !strings.Contains(got, "<b>1</b>") {
		t.Errorf("got %q", got)
	}
}

func TestOnlyATrainForThisStationJoinsTheQueueAndADepartureEndsItsStay(t *testing.T) {
	if m := readOne(t, reader(), example(t, "asoup-201.txt", " 35 4500 ", " 35 4700 ")); m.Event != nil {
		t.Errorf("a through train gave %v", m.Event)
	}
	if m := readOne(t, reader(), example(t, "asoup-201.txt", "(:201", "(:200")); m.Event.GetCancelled() == nil {
		t.Errorf("a departure gave %+v", m)
	}
}

func TestAnOutOfGaugeIndexMayHaveItsLetter(t *testing.T) {
	m := readOne(t, reader(), "(:02 4600 2417 4600 35 4500 1 01 03 22 40 0 0 0 Н0030\n1 58315946 1 60 45000:)")
	if marks := m.Event.GetConsist().GetMarks(); len(marks) != 1 || marks[0].GetText() != "whole train: out-of-gauge index 0030" {
		t.Errorf("got %v", marks)
	}
}

func TestABreakUpEndsTheHumpingAndACorrectionIsNeverPassedOverInSilence(t *testing.T) {
	arrived := readOne(t, reader(), example(t, "asoup-201.txt"))
	humped := readOne(t, reader(), example(t, "asoup-201.txt", "(:201", "(:203"))
	if humped.Event.GetHumpingFinished() == nil || humped.Train.Name != arrived.Train.Name {
		t.Errorf("a break-up gave %+v", humped)
	}
	corrected := readOne(t, reader(), "(:09 4600 2417 4600 35 4500 1 01 03 22 40\n04 58315946:)")
	if corrected.Event.GetCarFlagged().GetText() == "" || corrected.Train.Name != "asoup/4600-035-4500" {
		t.Errorf("a correction gave %+v", corrected)
	}
	for _, text := range []string{"(:09 4600:)", "(:333 4500 201 4600 35 4500:)"} {
		m := readOne(t, reader(), text)
		if m.Event != nil || len(m.Warnings) != 1 || m.Warnings[0].GetReason() != "MESSAGE_NOT_APPLIED" {
			t.Errorf("%s gave %+v", text, m)
		}
	}
}
