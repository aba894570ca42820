package reference

import (
	"slices"

	"github.com/hirka-rail/hirka/internal/live"
)

// header is one header of a NATS message.
type header struct {
	name, description string
	required          bool
	// value, if set, is the only one that it has.
	value string
}

// headers returns the schema of a message's headers.
func headers(lists ...[]header) object {
	properties := object{}
	var required []string
	for _, h := range slices.Concat(lists...) {
		property := object{"type": "string", "description": h.description}
		if h.value != "" {
			property["const"] = h.value
		}
		properties[h.name] = property
		if h.required {
			required = append(required, h.name)
		}
	}
	described := object{"type": "object", "properties": properties}
	if len(required) > 0 {
		described["required"] = required
	}
	return described
}

var traceHeaders = []header{
	{name: "traceparent", description: "The trace that the message belongs to, by W3C Trace Context."},
	{name: "tracestate", description: "What tracing systems add to that."},
}

// cloudEventHeaders returns those of every message that Hirka writes: CloudEvents in binary mode.
func cloudEventHeaders(payload, mediaType string) []header {
	return append([]header{
		{name: "ce-specversion", required: true, value: "1.0", description: "The version of CloudEvents."},
		{name: "ce-type", required: true, value: payload, description: "The payload's full name in the protos."},
		{name: "ce-datacontenttype", required: true, value: mediaType, description: "How the payload is encoded."},
		{name: "ce-id", required: true, description: "A random name for the message."},
		{name: "ce-source", required: true, description: "What it is about, such as `/hirka/yards/north`."},
		{name: "ce-time", required: true, description: "When it was written, by RFC 3339."},
	}, traceHeaders...)
}

var storedHeaders = []header{
	{name: "hirka-previous", description: "The stream sequence of the subject's message before this one, or 0."},
	{name: "hirka-cause", description: "The stream sequence that its writer had reached in its own input, or 0."},
	{name: "Nats-Expected-Last-Subject-Sequence", description: "The compare-and-set by which it was stored."},
	{name: "Nats-Msg-Id", description: "What kept it from being stored twice."},
}

var headersByOrigin = map[live.Origin][]header{
	live.Stored: storedHeaders,
	live.Announced: append([]header{
		{name: "Nats-Stream", required: true, description: "The stream that stores it."},
		{name: "Nats-Subject", required: true, description: "Its subject there."},
		{name: "Nats-Sequence", required: true, description: "Its sequence there."},
		{name: "Nats-Last-Sequence", description: "The sequence of that subject's message before it, by which a listener can see a gap."},
		{name: "Nats-Time-Stamp", description: "When it was stored."},
	}, storedHeaders...),
	live.Fed: {
		{name: "ce-sequence", required: true, description: "The stream sequence of the stored message, in 20 digits."},
	},
}

// The headers that Hirka reads from callers, in any case of letters.
var (
	eventHeaders = append([]header{
		{name: "ce-id", description: "Stands in for `event_id`, which is otherwise required."},
		{name: "ce-time", description: "Stands in for `time`, which is otherwise required."},
	}, textHeaders...)
	textHeaders = append([]header{
		{name: "ce-source", description: "Who sends it, unless the payload says."},
		{name: "ce-datacontenttype", description: "The payload's media type. Default: `content-type`."},
		{name: "content-type", description: "The payload's media type. Default: what it looks like."},
	}, traceHeaders...)
)

var (
	replyHeaders = []header{{name: "content-type", required: true, value: mediaJSON, description: "How the payload is encoded."}}
	errorHeaders = []header{
		{name: "Nats-Service-Error", required: true, description: "The name of the gRPC code, such as `InvalidArgument`."},
		{name: "Nats-Service-Error-Code", required: true, description: "Its number."},
	}
)
