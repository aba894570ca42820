package api_test

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/santhosh-tekuri/jsonschema/v6"
)

const waitTime = 2 * time.Minute

// asyncAPI is what the tests read of the document.
type asyncAPI struct {
	AsyncAPI string
	Channels map[string]struct {
		Address    string
		Parameters map[string]any
		Messages   map[string]asyncMessage
	}
	Operations map[string]struct {
		endpoint
		Action string
		Reply  *endpoint
	}
	compiler *jsonschema.Compiler
}

type asyncMessage struct {
	Name, ContentType string
	Headers           *struct{ Properties map[string]any }
	Examples          []struct{ Payload any }
}

type endpoint struct {
	Channel  reference
	Messages []reference
}

type reference struct {
	Ref string `json:"$ref"`
}

func loadAsyncAPI(t *testing.T) asyncAPI {
	t.Helper()
	text := must(os.ReadFile(filepath.Join(exported, "asyncapi.json")))
	document := decode[asyncAPI](text)
	document.compiler = jsonschema.NewCompiler()
	document.compiler.DefaultDraft(jsonschema.Draft7) // of which AsyncAPI's schemas are a superset
	document.compiler.AssertFormat()
	if err := document.compiler.AddResource("urn:api", must(jsonschema.UnmarshalJSON(bytes.NewReader(text)))); err != nil {
		t.Fatal(err)
	}
	return document
}

// schema compiles a message's payload or headers, which checks it against draft 7 and resolves its references.
func (d asyncAPI) schema(channel, message, part string) *jsonschema.Schema {
	return must(d.compiler.Compile(fmt.Sprintf("urn:api#/channels/%s/messages/%s/%s", channel, message, part)))
}

var parameter = regexp.MustCompile(`\{(\w+)\}`)

// This checks the rules of AsyncAPI 3.0 that span objects, and every schema. It is not the specification's own meta-schema.
func TestTheAsyncAPIDocumentHoldsTogether(t *testing.T) {
	d := loadAsyncAPI(t)
	if d.AsyncAPI != "3.0.0" || len(d.Operations) == 0 {
		t.Fatalf("version %q, with %d operations", d.AsyncAPI, len(d.Operations))
	}
	for id, channel := range d.Channels {
		var used []string
		for _, match := range parameter.FindAllStringSubmatch(channel.Address, -1) {
			used = append(used, match[1])
		}
		if slices.Sort(used); !slices.Equal(used, slices.Sorted(maps.Keys(channel.Parameters))) {
			t.Errorf("%s has the parameters %v", channel.Address, channel.Parameters)
		}
		for name, message := range channel.Messages {
			payload := d.schema(id, name, "payload")
			if message.Headers != nil {
				d.schema(id, name, "headers")
			}
			for _, example := range message.Examples {
				if err := payload.Validate(example.Payload); err != nil {
					t.Errorf("the example of %s: %v", name, err)
				}
			}
		}
	}
	for id, operation := range d.Operations {
		if operation.Action != "send" && operation.Action != "receive" {
			t.Errorf("%s has the action %q", id, operation.Action)
		}
		d.checkEndpoint(t, operation.endpoint)
		if operation.Reply != nil {
			d.checkEndpoint(t, *operation.Reply)
		}
	}
}

func (d asyncAPI) checkEndpoint(t *testing.T, e endpoint) {
	t.Helper()
	channel, ok := d.Channels[strings.TrimPrefix(e.Channel.Ref, "#/channels/")]
	if !ok || len(e.Messages) == 0 {
		t.Errorf("%s is no channel, or has no messages", e.Channel.Ref)
	}
	for _, message := range e.Messages {
		if _, ok := channel.Messages[strings.TrimPrefix(message.Ref, e.Channel.Ref+"/messages/")]; !ok {
			t.Errorf("%s is not a message of %s", message.Ref, e.Channel.Ref)
		}
	}
}

// channelOf returns the id of the channel that a subject belongs to, or nothing.
func (d asyncAPI) channelOf(subject string) string {
	for id, channel := range d.Channels {
		pattern := parameter.ReplaceAllString(strings.ReplaceAll(channel.Address, ".", `\.`), `[^.]+`)
		if regexp.MustCompile("^" + pattern + "$").MatchString(subject) {
			return id
		}
	}
	return ""
}

// check holds a real message to one of a channel's: its headers, each of which must be described, and its payload.
func (d asyncAPI) check(t *testing.T, channel, name string, m *nats.Msg) {
	t.Helper()
	message, ok := d.Channels[channel].Messages[name]
	if !ok {
		t.Fatalf("the document has no %s for %s", name, m.Subject)
	}
	headers := map[string]any{}
	for header := range m.Header {
		headers[header] = m.Header.Get(header)
		if message.Headers == nil || message.Headers.Properties[header] == nil {
			t.Errorf("the header %s of %s is not described", header, m.Subject)
		}
	}
	var err error
	if message.Headers != nil {
		err = d.schema(channel, name, "headers").Validate(headers)
	}
	switch {
	case err != nil:
	case message.ContentType == "application/protobuf":
		err = decodeWithProtoc(message.Name, m.Data)
	default:
		err = d.schema(channel, name, "payload").Validate(must(jsonschema.UnmarshalJSON(bytes.NewReader(m.Data))))
	}
	if err != nil {
		t.Errorf("%s on %s: %v", name, m.Subject, err)
	}
}

// decodeWithProtoc refuses what is not wholly a message of a type. protoc prints an unknown field by its number.
func decodeWithProtoc(name string, data []byte) error {
	protos := must(filepath.Glob(filepath.Join(exported, "hirka/*/*/*.proto")))
	protos = append(protos, must(filepath.Glob(filepath.Join(exported, "google/protobuf/*.proto")))...)
	cmd := exec.Command("protoc", append([]string{"-I", exported, "--decode", name}, protos...)...)
	cmd.Stdin = bytes.NewReader(data)
	text, err := cmd.CombinedOutput()
	if err != nil || regexp.MustCompile(`(?m)^ *\d+(:| \{)`).Match(text) {
		return fmt.Errorf("protoc: %v: %.500s", err, text)
	}
	return nil
}

func TestRealMessagesAreAsTheDocumentSays(t *testing.T) {
	need(t, "protobuf-compiler", "protoc", "--version")
	d := loadAsyncAPI(t)
	s := serve(t)
	peer := strings.TrimSpace(run(t, s.folder, "hirka", "token", "peer", "--scope", "peer"))
	s.kill()
	s.start(t) // with the new token
	all := must(nats.Connect(s.NATS, nats.Token(peer)))
	defer all.Close()
	heard := must(all.SubscribeSync("hirka.>"))
	if err := all.Flush(); err != nil {
		t.Fatal(err)
	}

	tms := must(nats.Connect(s.NATS, nats.Token(s.tms)))
	defer tms.Close()
	request := func(channel string, payload []byte, reply string) {
		subject := parameter.ReplaceAllString(d.Channels[channel].Address, "north")
		d.check(t, channel+".reply", reply, must(tms.Request(subject, payload, waitTime)))
	}
	s.get("/v1/yards/north/state")
	for _, event := range slices.Collect(bytes.Lines(must(os.ReadFile(example("live/day.jsonl")))))[:6] {
		d.check(t, "events", "Event", &nats.Msg{Data: event})
		request("events", event, "Acknowledgement")
	}
	request("events", []byte(`{"arived": {}}`), "Acknowledgement")
	request("messages", must(os.ReadFile(example("consist/composition.xml"))), "ReportMessagesResponse")
	request("messages", []byte("no message"), "Status")
	s.post("/v1/yards/south", run(t, "", "hirka", "convert", example("live/yard.yaml"), "-"))
	s.post("/v1/studies", fmt.Sprintf(`{"study": %s}`, run(t, "", "hirka", "convert", example("yard/quiet.yaml"), "-")))
	s.post("/v1/jobs", `{"request": {"@type": "type.googleapis.com/hirka.quarry.v1.TimeTripRequest",
		"consist": {"cars": 10}, "stretches": [{"length_m": 800}]}}`)

	// Every channel must be heard, but for those of callers, of replies, and of a store that has lost messages.
	unheard := map[string]bool{}
	for id, channel := range d.Channels {
		if channel.Address != "" && d.Operations[id].Action != "receive" && id != "store.loss" {
			unheard[id] = true
		}
	}
	channels, messages := len(unheard), 0
	for len(unheard) > 0 {
		m, err := heard.NextMsg(waitTime)
		if err != nil {
			t.Fatalf("nothing came on %v: %v", slices.Sorted(maps.Keys(unheard)), err)
		}
		channel := d.channelOf(m.Subject)
		if d.Operations[channel].Action == "receive" {
			continue
		}
		d.check(t, channel, strings.TrimPrefix(filepath.Ext(m.Header.Get("ce-type")), "."), m)
		delete(unheard, channel)
		messages++
	}
	t.Logf("checked %d messages of Hirka's on %d channels", messages, channels)
}
