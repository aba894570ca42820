package reference

import (
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"google.golang.org/genproto/googleapis/rpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/access"
	"github.com/hirka-rail/hirka/internal/input/schema"
	"github.com/hirka-rail/hirka/internal/live"
)

const (
	mediaJSON     = "application/json"
	mediaProtobuf = "application/protobuf"
)

// asyncAPI returns the AsyncAPI 3.0 document of every NATS subject. Its operations are Hirka's, as the
// specification asks: Hirka receives what a caller sends.
func asyncAPI(version string) ([]byte, error) {
	examples, err := readExamples()
	if err != nil {
		return nil, err
	}
	d := asyncDocument{channels: object{}, operations: object{}, schemas: schema.Components{}, examples: examples}
	for _, s := range live.Subjects() {
		d.add(s)
	}
	return json.MarshalIndent(object{
		"asyncapi": "3.0.0",
		"info": object{
			"title": "Hirka over NATS", "version": version, "license": object{"name": "Apache-2.0"},
			"description": "Events go in, and a yard's state and advice come out. A channel with no operation is Hirka's own " +
				"storage. The schema of a protobuf payload gives its fields; `ce-type` names its type in the protos.",
		},
		"servers": object{"nats": object{
			"host": "{address}", "protocol": "nats",
			"variables": object{"address": object{
				"default": "127.0.0.1:4222", "description": "What `hirka serve` was given as `--nats-listen`, or its outside server.",
			}},
			"description": "If the server has a callers file, give the token as the NATS token or password.",
		}},
		"defaultContentType": mediaJSON,
		"channels":           d.channels,
		"operations":         d.operations,
		"components":         object{"schemas": d.schemas},
	}, "", " ")
}

type asyncDocument struct {
	channels, operations object
	schemas              schema.Components
	examples             examples
}

var parameter = regexp.MustCompile(`\.\{(\w+)\}`)

func (d asyncDocument) add(s live.Subject) {
	id := strings.TrimPrefix(parameter.ReplaceAllString(s.Address, ""), "hirka.v1.")
	parameters := object{}
	for _, match := range parameter.FindAllStringSubmatch(s.Address, -1) {
		parameters[match[1]] = object{"description": fmt.Sprintf("The %s that the message is about.", match[1])}
	}
	messages := d.messages(s)
	d.channels[id] = object{
		"address": s.Address, "summary": s.Summary, "description": use(s), "parameters": parameters, "messages": messages,
	}
	if !s.Open {
		return
	}
	operation := endpoint(id, messages)
	operation["summary"] = s.Summary
	operation["action"] = "send"
	if s.Origin == live.Sent {
		replies := d.replies(s)
		d.channels[id+".reply"] = object{"address": nil, "description": "The reply subject of the request.", "messages": replies}
		operation["action"] = "receive"
		operation["reply"] = endpoint(id+".reply", replies)
	}
	d.operations[id] = operation
}

// use says who may use a subject, and whether its messages are kept.
func use(s live.Subject) string {
	text := "For Hirka alone."
	switch {
	case s.Origin == live.Sent:
		text = fmt.Sprintf("A caller with the scope `%s` sends requests here.", access.Events)
	case s.Open && s.Origin == live.Stored:
		text = fmt.Sprintf("A caller with the scope `%s` may read it with a pull consumer.", access.Read)
	case s.Open:
		text = fmt.Sprintf("A caller with the scope `%s` may subscribe, and misses what comes while it is away.", access.Read)
	}
	if s.Stream != "" {
		text += fmt.Sprintf(" The stream `%s` stores it.", s.Stream)
	}
	return text
}

// endpoint refers to a channel and all its messages, as an operation and its reply both do.
func endpoint(channel string, messages object) object {
	var references []object
	for _, name := range slices.Sorted(maps.Keys(messages)) {
		references = append(references, object{"$ref": "#/channels/" + channel + "/messages/" + name})
	}
	return object{"channel": object{"$ref": "#/channels/" + channel}, "messages": references}
}

// messages returns what a subject carries, by name.
func (d asyncDocument) messages(s live.Subject) object {
	if len(s.Payloads) == 0 {
		return object{
			"Taf":   textMessage("application/xml", "A TAF TSI message."),
			"Asoup": textMessage("text/plain", "One or more ASOUP messages."),
		}
	}
	messages := object{}
	for _, payload := range s.Payloads {
		name := string(proto.MessageName(payload).Name())
		switch {
		case s.Origin == live.Sent:
			messages[name] = d.sent(payload, mediaJSON)
			messages[name+"Protobuf"] = d.sent(payload, mediaProtobuf)
		case s.JSON:
			messages[name] = d.written(payload, mediaJSON, s.Origin)
		default:
			messages[name] = d.written(payload, mediaProtobuf, s.Origin)
		}
	}
	return messages
}

func textMessage(mediaType, summary string) object {
	return object{"summary": summary, "contentType": mediaType, "headers": headers(textHeaders), "payload": object{"type": "string"}}
}

// sent describes a caller's message. Its headers can stand in for fields, so none of those is required.
func (d asyncDocument) sent(payload proto.Message, mediaType string) object {
	shape := payload.ProtoReflect().Descriptor()
	message := object{
		"name": shape.FullName(), "contentType": mediaType, "headers": headers(eventHeaders), "payload": d.schemas.Partial(shape),
	}
	if example, ok := d.examples[shape.FullName()]; ok && mediaType == mediaJSON {
		message["examples"] = []object{{"payload": example}}
	}
	return message
}

// written describes a message of Hirka's.
func (d asyncDocument) written(payload proto.Message, mediaType string, origin live.Origin) object {
	shape := payload.ProtoReflect().Descriptor()
	return object{
		"name": shape.FullName(), "contentType": mediaType, "payload": d.schemas.Message(shape),
		"headers": headers(cloudEventHeaders(string(shape.FullName()), mediaType), headersByOrigin[origin]),
	}
}

// replies returns what a request on a subject can be answered with.
func (d asyncDocument) replies(s live.Subject) object {
	if s.Reply == nil {
		return object{"Acknowledgement": acknowledgement}
	}
	result := s.Reply.ProtoReflect().Descriptor()
	return object{
		string(result.Name()): object{"name": result.FullName(), "headers": headers(replyHeaders), "payload": d.schemas.Message(result)},
		"Status": object{
			"summary": "A refusal or a failure.", "headers": headers(replyHeaders, errorHeaders),
			"payload": d.schemas.Message((*status.Status)(nil).ProtoReflect().Descriptor()),
		},
	}
}

var acknowledgement = object{
	"summary": "JetStream's word that the message is stored, unless it has an `error`. Hirka reads the message afterwards.",
	"payload": object{
		"type": "object",
		"properties": object{
			"stream": object{"type": "string", "description": "The stream's name."},
			"seq":    object{"type": "integer", "description": "The message's place in it."},
			"error":  object{"type": "object", "description": "Why it was not stored. Send it again."},
		},
	},
}
