package bus

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/hirka-rail/hirka/internal/access"
)

const (
	// What a caller sends under jetStreamPrefix, Hirka hears under relayPrefix and the name of the caller's account.
	jetStreamPrefix = "$JS."
	relayPrefix     = "hirka.v1.relay."
	consumerAPI     = "$JS.API.CONSUMER."
	// The server gives a request from another account a reply subject under crossingPrefix, which no client may
	// name as its own reply. So a request is passed on with one under returnPrefix, which leads there.
	crossingPrefix = "_R_."
	returnPrefix   = "hirka.v1.return."
	// ownerKey is the metadata in which a consumer has its caller's name.
	ownerKey = "hirka.caller"
	// maxConsumers bounds one caller's consumers of one stream.
	maxConsumers = 100
	// maxIdle is how long a caller's consumer is kept while nobody uses it.
	maxIdle = 30 * 24 * time.Hour
)

// consumerSubjects are those by which a client makes and uses the pull consumers of a stream.
func consumerSubjects(stream string) []string {
	return []string{
		consumerAPI + "CREATE." + stream,
		consumerAPI + "CREATE." + stream + ".>",
		consumerAPI + "DURABLE.CREATE." + stream + ".*",
		consumerAPI + "INFO." + stream + ".*",
		consumerAPI + "DELETE." + stream + ".*",
		consumerAPI + "MSG.NEXT." + stream + ".*",
		"$JS.ACK." + stream + ".>",
	}
}

// relay lets a caller with the scope read use JetStream's own API, for pull consumers of its own in its own yards.
//
// That API cannot simply be opened to the caller. A consumer's name says nothing of its yard, and a push
// consumer would write to any subject that the caller named, such as that of another yard's records.
type relay struct {
	bus    *Bus
	caller access.Caller
}

// openRelays prepares Hirka's own account for the callers' relays.
func openRelays(hirka *server.Account) error {
	return errors.Join(
		hirka.AddServiceExportWithResponse(relayPrefix+">", server.Streamed, nil), // a pull has many replies
		hirka.AddServiceExport(crossingPrefix+">", []*server.Account{hirka}),
		hirka.AddServiceImport(hirka, returnPrefix+">", crossingPrefix+">"),
	)
}

// listen serves the requests of the caller's account, one at a time, for as long as the bus is open.
func (r relay) listen(account string) error {
	prefix := relayPrefix + account + "."
	_, err := r.bus.conn.Subscribe(prefix+">", func(m *nats.Msg) {
		ctx, cancel := context.WithTimeout(context.Background(), requestTime)
		defer cancel()
		m.Subject = jetStreamPrefix + strings.TrimPrefix(m.Subject, prefix)
		// After a timeout the caller hears nothing, and tries again. A refusal would end its pulls for good.
		if err := r.pass(ctx, m); err != nil && ctx.Err() == nil {
			refuse(m, err)
		}
	})
	if err != nil {
		return err
	}
	return r.bus.conn.FlushTimeout(requestTime)
}

// pass hands a request on to JetStream, if it is about a consumer that the caller may use.
func (r relay) pass(ctx context.Context, m *nats.Msg) error {
	t, name, isOpen := r.consumerOf(m.Subject)
	if !isOpen {
		return fmt.Errorf("%.100q is not open to callers", m.Subject)
	}
	if strings.HasPrefix(m.Subject, consumerAPI+"CREATE.") || strings.HasPrefix(m.Subject, consumerAPI+"DURABLE.") {
		return r.create(ctx, t, m)
	}
	if err := r.checkOwn(ctx, t, name); err != nil {
		return err
	}
	if isPull(m) || !strings.HasPrefix(m.Subject, consumerAPI) { // these may have many replies, or none
		return r.bus.conn.PublishRequest(m.Subject, strings.Replace(m.Reply, crossingPrefix, returnPrefix, 1), m.Data)
	}
	return r.ask(ctx, m, m.Subject, m.Data)
}

func isPull(m *nats.Msg) bool { return strings.HasPrefix(m.Subject, consumerAPI+"MSG.NEXT.") }

// ask answers m with what JetStream answers to a request.
func (r relay) ask(ctx context.Context, m *nats.Msg, subject string, request []byte) error {
	reply, err := r.bus.conn.RequestWithContext(ctx, subject, request)
	if err != nil {
		return err
	}
	return m.Respond(reply.Data)
}

// consumerOf reads one of the [consumerSubjects], in which the consumer's name, if it is there, follows the stream's.
// Permissions do not keep other subjects away, since a caller can have a reply sent to any.
func (r relay) consumerOf(subject string) (t Topic, name string, isOpen bool) {
	matches := func(pattern string) bool { return server.SubjectMatchesFilter(subject, pattern) }
	for _, t := range r.bus.topics {
		if t.CallersConsume && slices.ContainsFunc(consumerSubjects(t.Stream), matches) {
			_, rest, _ := strings.Cut(subject, "."+t.Stream+".")
			name, _, _ = strings.Cut(rest, ".")
			return t, name, true
		}
	}
	return Topic{}, "", false
}

// checkOwn refuses a consumer that is another's, or that reads a yard which the caller has since lost.
func (r relay) checkOwn(ctx context.Context, t Topic, name string) error {
	consumer, err := r.bus.js.Consumer(ctx, t.Stream, name)
	if err != nil {
		return err
	}
	config := consumer.CachedInfo().Config
	if config.Metadata[ownerKey] != r.caller.Name {
		return fmt.Errorf("the consumer %q is another caller's; choose another name", name)
	}
	return r.checkFilters(t, config)
}

func (r relay) checkFilters(t Topic, c jetstream.ConsumerConfig) error {
	if r.caller.HasEveryYard() {
		return nil
	}
	filters := c.FilterSubjects
	if c.FilterSubject != "" || len(filters) == 0 {
		filters = append(slices.Clip(filters), c.FilterSubject)
	}
	for _, filter := range filters {
		yard, isTopics := strings.CutPrefix(filter, t.Prefix)
		if !isTopics || r.caller.PermitYard(yard) != nil {
			return fmt.Errorf("the filter %.100q is not %s for a yard of the caller %q", filter, t.Subject("YARD"), r.caller.Name)
		}
	}
	return nil
}

// creation is JetStream's request to create or update a consumer. What it has no field for is not passed on.
type creation struct {
	Stream string                   `json:"stream_name"`
	Config jetstream.ConsumerConfig `json:"config"`
	Action string                   `json:"action,omitempty"`
}

func (r relay) create(ctx context.Context, t Topic, m *nats.Msg) error {
	var request creation
	if err := json.Unmarshal(m.Data, &request); err != nil {
		return fmt.Errorf("the request is not a consumer's settings: %w", err)
	}
	request.Stream = t.Stream
	c := &request.Config
	c.Name = cmp.Or(c.Name, c.Durable, rand.Text())
	if c.DeliverSubject != "" {
		return errors.New("a caller may have only pull consumers")
	}
	if err := r.checkFilters(t, *c); err != nil {
		return err
	}
	err := r.checkOwn(ctx, t, c.Name)
	if errors.Is(err, jetstream.ErrConsumerNotFound) {
		err = r.checkRoom(ctx, t)
	}
	if err != nil {
		return err
	}
	c.Metadata = map[string]string{ownerKey: r.caller.Name}
	if c.Durable != "" { // NATS soon removes any other by itself
		c.InactiveThreshold = cmp.Or(c.InactiveThreshold, maxIdle)
	}
	c.InactiveThreshold = min(c.InactiveThreshold, maxIdle)
	data, err := json.Marshal(request)
	if err != nil {
		return err
	}
	return r.ask(ctx, m, consumerAPI+"CREATE."+t.Stream+"."+c.Name, data)
}

func (r relay) checkRoom(ctx context.Context, t Topic) error {
	consumers := r.bus.stream(t).ListConsumers(ctx)
	owned := 0
	for info := range consumers.Info() {
		if info.Config.Metadata[ownerKey] == r.caller.Name {
			owned++
		}
	}
	if owned >= maxConsumers {
		return fmt.Errorf("the caller %q has %d consumers of %s, which is the limit; delete one", r.caller.Name, owned, t.Stream)
	}
	return consumers.Err()
}

// refuse answers as JetStream would: a pull with a status, and any other request with an error in JSON.
func refuse(m *nats.Msg, err error) {
	refusal, fromServer := errors.AsType[*jetstream.APIError](err)
	if !fromServer {
		refusal = &jetstream.APIError{Code: 403, ErrorCode: jetstream.ErrorCode(server.JSBadRequestErr), Description: err.Error()}
	}
	reply := &nats.Msg{}
	if isPull(m) {
		reply.Header = nats.Header{"Status": {"409"}, "Description": {"Consumer Deleted"}}
	} else {
		reply.Data, _ = json.Marshal(map[string]*jetstream.APIError{"error": refusal}) // it has only numbers and text
	}
	_ = m.RespondMsg(reply) // a request may ask for no reply
}
