package tms

import (
	"fmt"
	"strings"
	"testing"
	"unicode/utf8"

	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/input/textfile"
	"github.com/hirka-rail/hirka/internal/rpc"
)

// readAnything requires that any bytes give a refusal, or events that a yard would take. It returns all that came out.
func readAnything(t *testing.T, data []byte) (text, output string) {
	t.Helper()
	text, err := Decode(data, textfile.Encoding{})
	var messages []*Message
	if err == nil {
		messages, err = reader().Read(t.Context(), text)
	}
	if err != nil && (!fault.IsInput(err) || !utf8.ValidString(err.Error())) {
		t.Fatalf("not a proper refusal: %q", err)
	}
	output = fmt.Sprint(err, Redact(text))
	for _, m := range messages {
		if output += fmt.Sprintf("%+v", *m); (m.Event == nil) == (m.Ignored == "") {
			t.Fatalf("the message is both or neither an event and ignored: %+v", m)
		}
		if m.Event == nil {
			continue
		}
		m.Event.TrainId = m.Train.ID
		_, encodeErr := proto.Marshal(m.Event)
		if err := rpc.Validate(m.Event); err != nil || encodeErr != nil || m.Train.ID == "" || m.Event.GetTime().GetSeconds() <= 0 {
			t.Fatalf("%v, %v: %v", err, encodeErr, m.Event)
		}
	}
	return text, output
}

func FuzzTAF(f *testing.F) {
	for _, name := range []string{"arrival.xml", "forecast.xml", "composition.xml"} {
		f.Add([]byte(strings.Join(strings.Fields(example(f, name)), " ")))
	}
	f.Fuzz(func(t *testing.T, data []byte) { readAnything(t, data) })
}

func FuzzASOUP(f *testing.F) {
	for _, name := range []string{"asoup-02.txt", "asoup-904.txt", "asoup-201.txt"} {
		f.Add([]byte(example(f, name)))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if text, output := readAnything(t, data); !isXML(text) && strings.Contains(output, "Прізв") {
			t.Fatalf("the driver's name is in %s", output)
		}
	})
}
