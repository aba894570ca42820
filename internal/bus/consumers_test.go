package bus_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/bus"
	"github.com/hirka-rail/hirka/internal/live"
	"github.com/hirka-rail/hirka/internal/testkit/bustest"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

func (g guardedBus) jetStream(caller string) jetstream.JetStream {
	conn, _ := g.connect(caller)
	js, _ := jetstream.New(conn) // it fails only for a bad option
	return js
}

// advise stores a yard's next advice and feeds it, as the advisor does.
func (g guardedBus) advise(yard string) {
	g.t.Helper()
	advice := &pb.Advice{}
	last, err := g.Last(g.t.Context(), live.Advice, yard, advice)
	noError(g.t, err)
	advice.Yard = yard
	advice.Number++
	sequence, err := g.Append(g.t.Context(), bus.Write{Topic: live.Advice, Key: yard, Payload: advice, After: last.Sequence})
	noError(g.t, err)
	g.Feed(g.t.Context(), live.Advice, yard, sequence, func() (proto.Message, error) { return advice, nil })
}

// take returns the subjects and the stream's sequences of a consumer's next messages, and acknowledges them.
func take(t *testing.T, consumer jetstream.Consumer, n int) (taken []string) {
	t.Helper()
	batch, err := consumer.Fetch(n)
	noError(t, err)
	for m := range batch.Messages() {
		meta, err := m.Metadata()
		noError(t, err)
		noError(t, m.DoubleAck(t.Context()))
		taken = append(taken, fmt.Sprint(strings.TrimPrefix(m.Subject(), live.Advice.Prefix), meta.Sequence.Stream))
	}
	noError(t, batch.Error())
	return taken
}

var northsAdvice = jetstream.ConsumerConfig{Durable: "north-tms", FilterSubject: live.Advice.Subject("north")}

func TestAReaderCatchesUpOnWhatCameWhileItWasAway(t *testing.T) {
	g := startGuarded(t)
	g.advise("north")
	js := g.jetStream("tms")
	consumer, err := js.CreateOrUpdateConsumer(t.Context(), live.Advice.Stream, northsAdvice)
	noError(t, err)
	taken := take(t, consumer, 1)
	js.Conn().Close()

	for _, yard := range []string{"south", "north", "north"} {
		g.advise(yard)
	}
	js = g.jetStream("tms")
	consumer, err = js.CreateOrUpdateConsumer(t.Context(), live.Advice.Stream, northsAdvice)
	noError(t, err)
	if got := fmt.Sprint(append(taken, take(t, consumer, 2)...)); got != "[north1 north3 north4]" {
		t.Errorf("it got %s", got)
	}
	if info, err := consumer.Info(t.Context()); err != nil || info.AckFloor.Stream != 4 {
		t.Errorf("its consumer is %+v, %v", info, err)
	}
	noError(t, js.DeleteConsumer(t.Context(), live.Advice.Stream, northsAdvice.Durable))
	if _, err := js.Consumer(t.Context(), live.Advice.Stream, northsAdvice.Durable); !errors.Is(err, jetstream.ErrConsumerNotFound) {
		t.Errorf("a deleted consumer: %v", err)
	}

	ordered, err := g.jetStream("viewer").OrderedConsumer(t.Context(), live.Advice.Stream, jetstream.OrderedConsumerConfig{})
	noError(t, err)
	if m, err := ordered.Next(); err != nil || m.Subject() != live.Advice.Subject("north") {
		t.Errorf("a reader of every yard got %v, %v", m, err)
	}
}

func TestAReadersConsumersAreHeldToItsOwnYardsAndNames(t *testing.T) {
	g := startGuarded(t)
	g.advise("south")
	north, south := live.Advice.Subject("north"), live.Advice.Subject("south")
	theirs, err := g.jetStream("viewer").CreateConsumer(t.Context(), live.Advice.Stream, jetstream.ConsumerConfig{Durable: "theirs"})
	noError(t, err)
	js := g.jetStream("tms")
	for what, c := range map[string]struct {
		config  jetstream.ConsumerConfig
		refusal string
	}{
		"another yard":       {jetstream.ConsumerConfig{FilterSubject: south}, "for a yard of the caller"},
		"another among many": {jetstream.ConsumerConfig{FilterSubjects: []string{north, south}}, "for a yard of the caller"},
		"a wildcard":         {jetstream.ConsumerConfig{FilterSubject: live.Advice.Subject("*")}, "for a yard of the caller"},
		"no filter":          {jetstream.ConsumerConfig{}, "for a yard of the caller"},
		"another's name":     {jetstream.ConsumerConfig{Durable: "theirs", FilterSubject: north}, "another caller's"},
		"a push":             {jetstream.ConsumerConfig{FilterSubject: north, DeliverSubject: live.States.Subject("south")}, "only pull"},
	} {
		if _, err := js.CreateOrUpdateConsumer(t.Context(), live.Advice.Stream, c.config); !strings.Contains(fmt.Sprint(err), c.refusal) {
			t.Errorf("%s: %v", what, err)
		}
	}
	for _, subject := range []string{
		"$JS.API.CONSUMER.INFO.HIRKA_ADVICE.theirs", "$JS.API.CONSUMER.DELETE.HIRKA_ADVICE.theirs", "$JS.ACK.HIRKA_ADVICE.theirs.1.1.1.1.0",
	} {
		if reply, err := js.Conn().Request(subject, nil, time.Minute); err != nil || !strings.Contains(string(reply.Data), "another caller's") {
			t.Errorf("%s: %v, %v", subject, reply, err)
		}
	}
	if reply, err := js.Conn().Request("$JS.API.CONSUMER.MSG.NEXT.HIRKA_ADVICE.theirs", nil, time.Minute); err != nil || len(reply.Data) > 0 {
		t.Errorf("pulling from another's consumer: %v, %v", reply, err)
	}
	if got := fmt.Sprint(take(t, theirs, 1)); got != "[south1]" {
		t.Errorf("its owner got %s", got)
	}

	// The same caller once had the yard, and has lost it.
	_, err = g.JetStream().CreateConsumer(t.Context(), live.Advice.Stream, jetstream.ConsumerConfig{
		Durable: "former", FilterSubject: south, Metadata: map[string]string{"hirka.caller": "tms"},
	})
	noError(t, err)
	if _, err := js.Consumer(t.Context(), live.Advice.Stream, "former"); !strings.Contains(fmt.Sprint(err), "for a yard of the caller") {
		t.Errorf("a consumer of a yard that is lost: %v", err)
	}
}

func TestAReadersConsumersAreBounded(t *testing.T) {
	js := startGuarded(t).jetStream("tms")
	config := jetstream.ConsumerConfig{FilterSubject: live.Rejected.Subject("north"), InactiveThreshold: time.Hour, MemoryStorage: true}
	for made := range 101 {
		if _, err := js.CreateConsumer(t.Context(), live.Rejected.Stream, config); (err != nil) != (made == 100) {
			t.Fatalf("after %d consumers: %v", made, err)
		}
	}
}

func TestAStreamOfATMSsOwnKeepsEveryMessageOfAFeed(t *testing.T) {
	g := startGuarded(t)
	own := bustest.Start(t).JetStream()
	_, err := own.CreateStream(t.Context(), jetstream.StreamConfig{Name: "OWN", Subjects: []string{live.Advice.Feed + "*"}})
	noError(t, err)
	tms, refusals := g.connect("tms")
	feed, err := tms.SubscribeSync(live.Advice.Feed + "north")
	noError(t, err)
	_, _ = tms.SubscribeSync(live.Advice.Feed + "south")
	if err := <-refusals; !errors.Is(err, nats.ErrPermissionViolation) {
		t.Errorf("listening to another yard's feed: %v", err)
	}
	for n := range uint64(6) {
		g.advise("south")
		g.advise("north")
		m, err := feed.NextMsg(time.Minute)
		noError(t, err)
		ack, err := own.PublishMsg(t.Context(), m)
		if err != nil || ack.Sequence != n+1 || m.Header.Get("ce-sequence") != fmt.Sprintf("%020d", 2*n+2) {
			t.Fatalf("advice %d, with %v: %v, %v", n+1, m.Header, ack, err)
		}
	}
}
