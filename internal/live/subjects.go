package live

import (
	"cmp"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/wrapperspb"

	"github.com/hirka-rail/hirka/internal/bus"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
	storev1 "github.com/hirka-rail/hirka/proto/hirka/store/v1"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// Subject describes the NATS subjects that differ only in their key. The AsyncAPI document is made of these.
type Subject struct {
	// Address is a template, such as "hirka.v1.advice.{yard}".
	Address string
	Summary string
	Origin  Origin
	// Open says that callers may use it. The others are for Hirka alone.
	Open bool
	// Stream is the stream that stores its messages, if one does.
	Stream string
	// Payloads are the types that it carries. With none, it carries a TMS's own text.
	Payloads []proto.Message
	JSON     bool
	// Reply is what Hirka answers with, where no stream does.
	Reply proto.Message
}

// Origin is who puts messages on a subject. It decides their headers.
type Origin int

// The origins of messages.
const (
	// Sent messages come from callers.
	Sent Origin = iota
	// Stored messages are written by Hirka to a stream.
	Stored
	// Announced messages are repeated by the NATS server once they are stored.
	Announced
	// Fed messages are published by Hirka once they are stored.
	Fed
)

// contents is what a topic carries.
type contents struct {
	summary  string
	payloads []proto.Message
	reply    proto.Message
	// fed is what its feed carries, if that is not its payload, and fedSummary describes that.
	fed        proto.Message
	fedSummary string
	// part is the template of what follows the first token of a key.
	part string
}

// topicContents has an entry for every topic.
var topicContents = map[bus.Topic]contents{
	Events: {
		summary:  "An event in a yard. Any order, and any repeats, give the same state.",
		payloads: []proto.Message{&pb.Event{}},
	},
	Messages: {
		summary: "TAF TSI or ASOUP messages, as their sender writes them. Nothing stores them, so try again until a reply comes.",
		reply:   &pb.ReportMessagesResponse{},
	},
	States: {
		summary:    "A yard's storage record after each change.",
		payloads:   []proto.Message{&pb.YardRecord{}},
		fed:        &pb.YardState{},
		fedSummary: "A yard's state after each change.",
	},
	Advice: {
		summary:  "A yard's advice, whenever it changes. `number` counts without gaps.",
		payloads: []proto.Message{&pb.Advice{}},
	},
	Rejected: {
		summary:  "An event or a message that was set aside, and why.",
		payloads: []proto.Message{&pb.RejectedEvent{}},
	},
	Settings: {
		summary:  "One version of a yard's settings.",
		payloads: []proto.Message{&pb.LiveYard{}},
		part:     ".{etag}",
	},
	Trains: {
		summary:  "A consist, the reports on a train that has left, or the runs that a TMS's name for a train stands for.",
		payloads: []proto.Message{&pb.Event{}, &pb.TrainRecord{}, &pb.TrainRuns{}},
		part:     ".{kind}.{key}",
	},
	Jobs: {
		summary:  "The record of a study's job that is not private, after each change.",
		payloads: []proto.Message{&optimizerv1.StudyJob{}},
	},
	JobQueue: {
		summary:  "A study's job that is not private, and has not ended.",
		payloads: []proto.Message{&optimizerv1.StudyJob{}},
	},
	CallJobs: {
		summary:  "The record of any other job, after each change.",
		payloads: []proto.Message{&optimizerv1.Job{}},
	},
	CallQueue: {
		summary:  "Any other job that has not ended.",
		payloads: []proto.Message{&optimizerv1.Job{}},
	},
	Blobs: {
		summary:  "A piece of a job's request or result.",
		payloads: []proto.Message{&wrapperspb.BytesValue{}},
		part:     ".{piece}",
	},
	bus.Losses: {
		summary:  "A time when the store was found to have lost messages.",
		payloads: []proto.Message{&storev1.Loss{}},
	},
}

// Subjects lists every subject that Hirka uses.
func Subjects() []Subject {
	var all []Subject
	for _, t := range append(Streams(), Messages, bus.Losses) {
		all = append(all, subjectsOf(t)...)
	}
	return all
}

func subjectsOf(t bus.Topic) []Subject {
	c := topicContents[t]
	key := "{" + cmp.Or(t.Noun, "yard") + "}" + c.part
	own := Subject{
		Address: t.Subject(key), Summary: c.summary, Origin: Stored, Open: t.CallersConsume,
		Stream: t.Stream, Payloads: c.payloads, JSON: t.JSON, Reply: c.reply,
	}
	if t.CallersPublish {
		own.Origin = Sent
		own.Open = true
	}
	subjects := []Subject{own}
	if t.Announce != "" {
		subjects = append(subjects, Subject{
			Address: t.Announce + key, Summary: c.summary, Origin: Announced, Open: t.CallersListen,
			Payloads: c.payloads, JSON: t.JSON,
		})
	}
	if t.Feed != "" {
		feed := Subject{
			Address: t.Feed + key, Summary: cmp.Or(c.fedSummary, c.summary), Origin: Fed, Open: t.CallersListen,
			Payloads: c.payloads, JSON: true,
		}
		if c.fed != nil {
			feed.Payloads = []proto.Message{c.fed}
		}
		subjects = append(subjects, feed)
	}
	return subjects
}
