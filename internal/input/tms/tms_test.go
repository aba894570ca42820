package tms

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/examples"
	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/input/textfile"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// example returns a file of examples/consist, with each of the pairs of edits made in it.
func example(tb testing.TB, name string, edits ...string) string {
	tb.Helper()
	data, err := examples.Files.ReadFile("consist/" + name)
	if err != nil {
		tb.Fatal(err)
	}
	text := string(data)
	for i := 0; i < len(edits); i += 2 {
		if !strings.Contains(text, edits[i]) {
			tb.Fatalf("%s has no %q", name, edits[i])
		}
		text = strings.ReplaceAll(text, edits[i], edits[i+1])
	}
	return text
}

func at(text string) time.Time {
	t, err := time.Parse(time.RFC3339, text)
	if err != nil {
		panic(err)
	}
	return t
}

// reader is that of the examples' yard, on the day after them.
func reader() Reader {
	yard := &pb.LiveYard{TafLocationCode: 90002, TafCountryCode: "PL", AsoupStationCode: "45000", TimeZone: "Europe/Kyiv"}
	return Reader{Yard: yard, Now: at("2026-03-02T12:00:00Z"), Limits: limits.Default()}
}

func readOne(tb testing.TB, r Reader, text string) *Message {
	tb.Helper()
	messages, err := r.Read(tb.Context(), text)
	if err != nil || len(messages) != 1 {
		tb.Fatalf("%d messages, error %v", len(messages), err)
	}
	return messages[0]
}

func carsOf(m *Message) []*typev1.Car { return m.Event.GetConsist().GetTrain().GetCars() }

func reasons(m *Message) string {
	return strings.Join(wire.Each(m.Warnings, (*typev1.Warning).GetReason), " ")
}

func refused(tb testing.TB, r Reader, text, want string) {
	tb.Helper()
	if _, err := r.Read(tb.Context(), text); !fault.IsInput(err) || !strings.Contains(err.Error(), want) {
		tb.Errorf("got %v, want a refusal with %q", err, want)
	}
}

func TestExamplesAddUpInEveryEncoding(t *testing.T) {
	encodings := map[string]encoding.Encoding{
		"utf-8": unicode.UTF8BOM, "cp866": charmap.CodePage866, "windows-1251": charmap.Windows1251,
		"utf-16": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "utf-16be": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	}
	for label, e := range encodings {
		for _, tc := range []struct {
			text string
			want *pb.ConsistTotals
		}{
			{
				example(t, "composition.xml", "UTF-8", label, "Border", "Граница"),
				&pb.ConsistTotals{Cars: 8, GrossMassT: 477.5, LengthM: 130.36, Axles: 32, CarsWithoutDestination: 8, DangerousCars: 2, NoHumpCars: 1, CareCars: 1},
			},
			{
				example(t, "asoup-904.txt", "ОРЕНДА", "OPEHДA", "ГАЗ", "ГA3", "СКЛО", "CKЛO", "\n", "\r\n"), // Latin letters among Cyrillic ones
				&pb.ConsistTotals{Cars: 10, GrossMassT: 727, LengthM: 139.86, Destinations: 6, DangerousCars: 2, NoHumpCars: 1, CareCars: 1},
			},
			{example(t, "asoup-02.txt"), &pb.ConsistTotals{Cars: 10, GrossMassT: 728, Destinations: 6, DangerousCars: 2, NoHumpCars: 1, CareCars: 1}},
		} {
			data, err := e.NewEncoder().Bytes([]byte(tc.text))
			if err != nil {
				t.Fatal(err)
			}
			text, err := Decode(data, textfile.Encoding{})
			if err != nil || !Recognize(data) {
				t.Fatalf("%s: recognized %v, error %v", label, Recognize(data), err)
			}
			m := readOne(t, reader(), text)
			if got := Totals(carsOf(m)); !proto.Equal(got, tc.want) || len(m.Warnings) > 0 {
				t.Errorf("%s in %s: %v with warnings %v, want %v", m.Type, label, got, m.Warnings, tc.want)
			}
		}
	}
}

func TestACharsetComesBeforeADeclaration(t *testing.T) {
	data, _ := charmap.KOI8R.NewEncoder().Bytes([]byte(`<?xml version="1.0" encoding="koi8-r"?><a>поезд</a>`))
	for mediaType, want := range map[string]string{"application/xml": "поезд", "application/xml; charset=windows-1251": "РПЕЪД"} {
		if text, err := DecodeMedia(data, mediaType); err != nil || !strings.Contains(text, want) {
			t.Errorf("%s: %q, %v", mediaType, text, err)
		}
	}
	if _, err := DecodeMedia(data, "text/plain; charset=morse"); !fault.IsInput(err) {
		t.Errorf("an unknown charset gave %v", err)
	}
}

func TestTablesAndRequestsAreNotTakenForMessages(t *testing.T) {
	for _, text := range []string{example(t, "table.csv"), example(t, "conventions.yaml"), "text: |\n  (:02 4600 2417\n", `{"text": "(:02 4600"}`, ""} {
		if Recognize([]byte(text)) {
			t.Errorf("%.40q was recognized", text)
		}
	}
}

func TestCheckDigits(t *testing.T) {
	for number, want := range map[string]int{"58315946": 0, "218124712173": 0, "21 81 2471 217-3": 0, "21661490": 1, "218124712174": 1, "A-17": 0} {
		if got := CheckNumbers([]*typev1.Car{{Number: number}}); len(got) != want {
			t.Errorf("%s: %v", number, got)
		}
	}
}

func TestReadingStopsOnACancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, name := range []string{"composition.xml", "asoup-904.txt"} {
		if _, err := reader().Read(ctx, example(t, name)); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: %v", name, err)
		}
	}
}
