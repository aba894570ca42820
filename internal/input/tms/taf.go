package tms

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"google.golang.org/protobuf/types/known/timestamppb"

	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// The elements of the messages that are read.
const (
	tafComposition = "TrainCompositionMessage"
	tafForecast    = "TrainRunningForecastMessage"
	tafRunning     = "TrainRunningInformationMessage"
)

var tafCodes = map[string]string{tafComposition: "3003", tafForecast: "4004", tafRunning: "4005"}

// The values of MessageStatus, besides 1 for a new message.
const (
	statusModified = 2
	statusDeleted  = 3
)

// tafMessage is a TAF TSI message being read.
type tafMessage struct {
	*Message
	Reader
	from   source
	root   *element
	status int
	issued time.Time
}

// readTAF finds the messages at any depth, so an envelope does no harm.
func (r Reader) readTAF(ctx context.Context, text string) ([]*Message, error) {
	document, err := parseXML(ctx, text, r.Limits.Nesting)
	if err != nil {
		return nil, err
	}
	roots := document.messages()
	if len(roots) == 0 {
		if roots, err = r.wrappedMessages(ctx, document, new(r.Limits.MessageBytes.Max)); err != nil {
			return nil, err
		}
	}
	var messages []*Message
	for _, root := range roots {
		if len(messages) == maxMessages {
			return nil, tooManyMessages(root.line)
		}
		if tafCodes[root.name] == "" {
			other := &Message{Type: fmt.Sprintf("TAF TSI %.60s", root.name)}
			other.ignore("only messages 3003, 4004 and 4005 are read")
			messages = append(messages, other)
			continue
		}
		m := &tafMessage{Message: &Message{Type: "TAF TSI " + tafCodes[root.name]}, Reader: r, root: root}
		if err := cmp.Or(ctx.Err(), m.read()); err != nil {
			return nil, err
		}
		messages = append(messages, m.Message)
	}
	if len(messages) == 0 {
		top := document
		if len(document.children) > 0 {
			top = document.children[0]
		}
		return nil, errorAt(top.line, "%.60q is not a %s, a %s or a %s", top.name, tafComposition, tafForecast, tafRunning)
	}
	return messages, nil
}

// messages returns the TAF TSI messages inside e: those of the types that are read, and any other that has a header.
func (e *element) messages() []*element {
	var found []*element
	for _, c := range e.children {
		inner := c.messages()
		if tafCodes[c.name] != "" || len(inner) == 0 && c.child("MessageHeader") != nil {
			inner = []*element{c}
		}
		found = append(found, inner...)
	}
	return found
}

func (m *tafMessage) read() error {
	if err := m.readHeader(); err != nil {
		return err
	}
	if err := m.readTrain(); err != nil {
		return err
	}
	if m.root.name == tafComposition {
		return m.readComposition()
	}
	return m.readRunning()
}

// maxNameLength bounds an identifier, so that the event's fields can hold it.
const maxNameLength = 100

// name returns the text of an identifier, which may be absent.
func name(e *element) (string, error) {
	if utf8.RuneCountInString(e.text()) > maxNameLength {
		return "", errorAt(e.line, "%s is over %d characters", e.name, maxNameLength)
	}
	return e.text(), nil
}

func (m *tafMessage) readHeader() (err error) {
	header := m.root.child("MessageHeader")
	sender, senderErr := name(header.find("Sender"))
	id, issued := header.find("MessageIdentifier").text(), header.find("MessageDateTime")
	if id == "" || issued.text() == "" {
		return errorAt(m.root.line, "%s needs a MessageHeader with a MessageIdentifier and a MessageDateTime", m.root.name)
	}
	if utf8.RuneCountInString(id) > maxNameLength {
		id = digest(id)
	}
	if m.status, err = m.root.child("MessageStatus").whole(statusDeleted); err != nil || senderErr != nil {
		return cmp.Or(err, senderErr)
	}
	if m.from, err = m.source(cmp.Or(companyCode(sender), m.Source, "taf")); err != nil {
		return err
	}
	if m.issued, err = m.time(issued, happenedBy(m.Now)); err != nil {
		return err
	}
	// Senders keep the identifier when they modify or delete a message, and that must not pass for a repeat.
	id = tafCodes[m.root.name] + "/" + id
	m.Event = &pb.Event{EventId: id, Source: m.from.name, Time: timestamppb.New(m.issued), ReportTime: timestamppb.New(m.issued)}
	if m.status >= statusModified {
		m.Event.EventId = fmt.Sprintf("%s/%d/%s", id, m.status, m.issued.UTC().Format(time.RFC3339Nano))
	}
	if m.status == statusModified {
		m.Event.Corrects = id // the first message may have made an event of another kind
	}
	return nil
}

// companyCode restores the zeros of a code that has been through a number.
func companyCode(code string) string {
	if isDigits(code) && len(code) < 4 {
		return strings.Repeat("0", 4-len(code)) + code
	}
	return code
}

// time reads an element that may be absent.
func (m *tafMessage) time(e *element, choose chooser) (time.Time, error) {
	if e.text() == "" {
		return time.Time{}, nil
	}
	t, ok := parseDateTime(e.text(), m.from.zone, choose)
	if !ok {
		return t, errorAt(e.line, "%s: %.40q is not a time such as 2026-03-01T10:00:00+01:00", e.name, e.text())
	}
	return t, nil
}

var startDate = regexp.MustCompile(`^\d{4}-\d\d-\d\d`)

// readTrain reads the train's number and its TR identifier, and not those of related trains.
func (m *tafMessage) readTrain() error {
	number, err := name(cmp.Or(m.root.child("OperationalTrainNumberIdentifier", "OperationalTrainNumber"), m.root.child("OperationalTrainNumber")))
	if err != nil {
		return err
	}
	former, err := name(m.root.child("ReferenceOTN").find("OperationalTrainNumber"))
	if err != nil {
		return err
	}
	m.Event.TrainNumber = number
	m.Train = Identity{Name: numberName(number), Within: day / 2}
	if alias := numberName(former); alias != m.Train.Name {
		m.Train.Alias = alias
		m.Train.AliasWithin = m.Train.Within
	}
	for _, id := range slices.Concat(m.root.children, cmp.Or(m.root.child("TrainOperationalIdentification"), &element{}).children) {
		// A date may come with an offset or a time, and a core with the padding that makes it twelve characters.
		date, core := startDate.FindString(id.child("StartDate").text()), strings.Trim(id.child("Core").text(), "-*")
		if id.name != "TransportOperationalIdentifiers" || id.child("ObjectType").text() != "TR" || date == "" || core == "" {
			continue
		}
		m.Train.StartDate = date
		m.Train.Run = fmt.Sprintf("TR/%.20s/%.40s/%02.10s/%.10s/%s", companyCode(id.child("Company").text()), core,
			id.child("Variant").text(), id.child("TimetableYear").text(), date)
		break
	}
	if m.Train.Run == "" && number == "" {
		return errorAt(m.root.line, "%s needs an OperationalTrainNumber, or a TR identifier with its StartDate", m.root.name)
	}
	return nil
}

// setDue says when the train should reach the yard. A train with no TR identifier is named after that day.
func (m *tafMessage) setDue(due time.Time) {
	m.Train.Due, m.Train.ID = due, cmp.Or(m.Train.Run, m.Train.Name+"/"+due.In(m.from.zone).Format(time.DateOnly))
}

// isYard reports whether a location is the yard.
func (m *tafMessage) isYard(location *element) (bool, error) {
	code, err := location.child("LocationPrimaryCode").whole(99_999)
	country, wanted := location.child("CountryCodeISO").text(), m.Yard.GetTafCountryCode()
	return code == int(m.Yard.GetTafLocationCode()) && (wanted == "" || country == "" || strings.EqualFold(country, wanted)), err
}

// withdraw makes the event take back the sender's earlier reports of a kind.
func (m *tafMessage) withdraw(kind pb.EventKind) {
	m.Event.Corrects = ""
	m.Event.Kind = &pb.Event_Deleted{Deleted: &pb.Deleted{Kind: kind}}
}
