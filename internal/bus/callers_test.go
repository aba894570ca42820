package bus_test

import (
	"errors"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/hirka-rail/hirka/internal/access"
	"github.com/hirka-rail/hirka/internal/bus"
	"github.com/hirka-rail/hirka/internal/live"
	"github.com/hirka-rail/hirka/internal/testkit/accesstest"
	"github.com/hirka-rail/hirka/internal/testkit/bustest"
)

// guardedBus is an embedded server, with TLS, that knows a few callers.
type guardedBus struct {
	*bus.Bus
	t           *testing.T
	ca, callers string
	tokens      map[string]string
}

func startGuarded(t *testing.T) guardedBus {
	t.Helper()
	authority := accesstest.NewAuthority(t)
	certificate, key := authority.Issue(t, "hirka")
	path, tokens := accesstest.Callers(t, accesstest.Caller("tms", "north", access.Events, access.Read),
		accesstest.Caller("viewer", access.EveryYard, access.Read), accesstest.Caller("engineer", "north", access.Models),
		accesstest.Caller("peer", access.EveryYard, access.Peer))
	guard, err := access.NewGuard(access.Config{CallersFile: path, CertificateFile: certificate, KeyFile: key}, bustest.Log(t))
	if err != nil {
		t.Fatal(err)
	}
	return guardedBus{bustest.Open(t, bus.Config{Listen: "127.0.0.1:0", Guard: guard}), t, authority.File, path, tokens}
}

// connect returns a caller's connection, and the refusals that the server sends it.
func (g guardedBus) connect(caller string, options ...nats.Option) (*nats.Conn, <-chan error) {
	g.t.Helper()
	refusals := make(chan error, 16)
	conn, err := bus.Dial(bus.Config{URL: g.URL(), CA: g.ca, SecretFile: accesstest.File(g.t, []byte("anyone:"+g.tokens[caller]+"\n"))},
		append(options, nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) { refusals <- err }))...)
	if err != nil {
		g.t.Fatal(err)
	}
	g.t.Cleanup(conn.Close)
	return conn, refusals
}

func TestNATSRefusesThoseWithNoBusinessThere(t *testing.T) {
	g := startGuarded(t)
	long := strings.Repeat("x", 8000) // as an identity provider's may be: it must be judged, and not cut off
	for _, token := range []string{"", "hirka_UNKNOWN", g.tokens["engineer"], long} {
		if _, err := bus.Dial(bus.Config{URL: g.URL(), CA: g.ca}, nats.Token(token)); !errors.Is(err, nats.ErrAuthorization) {
			t.Errorf("connecting: %v", err)
		}
	}
	bustest.Open(t, bus.Config{URL: g.URL(), CA: g.ca, SecretFile: accesstest.File(t, []byte(g.tokens["peer"]))})
}

func TestATMSPublishesAndListensOnlyInItsYards(t *testing.T) {
	g := startGuarded(t)
	tms, refusals := g.connect("tms")
	js, _ := jetstream.New(tms)
	advice, _ := tms.SubscribeSync(live.Advice.Announce + "north")
	// Its acknowledgement is asked for in another yard's records. The next event's shows that it has been sent.
	_ = tms.PublishRequest(live.Events.Subject("north"), live.States.Subject("south"), []byte("{}"))
	_ = tms.PublishRequest(live.Events.Subject("north"), live.Events.Subject("south"), []byte("{}"))
	if ack, err := js.Publish(t.Context(), live.Events.Subject("north"), []byte("{}")); err != nil || ack.Sequence != 3 {
		t.Fatalf("its own yard: %v, %v", ack, err)
	}
	for _, subject := range []string{live.Events.Subject("south"), live.States.Subject("north"), live.Advice.Announce + "north", "$JS.API.INFO"} {
		_ = tms.Publish(subject, nil)
		if err := <-refusals; !strings.Contains(err.Error(), subject) {
			t.Errorf("publishing to %s: %v", subject, err)
		}
	}
	for _, subject := range []string{live.Advice.Announce + "south", live.Events.Subject("north")} {
		_, _ = tms.SubscribeSync(subject)
		if err := <-refusals; !strings.Contains(err.Error(), subject) {
			t.Errorf("listening to %s: %v", subject, err)
		}
	}
	for _, yard := range []string{"south", "north"} {
		if _, err := g.JetStream().Publish(t.Context(), live.Advice.Subject(yard), []byte(yard)); err != nil {
			t.Fatal(err)
		}
	}
	if heard, err := advice.NextMsg(time.Minute); err != nil || string(heard.Data) != "north" {
		t.Errorf("heard %v, %v", heard, err)
	}
	for name, want := range map[string]uint64{live.States.Stream: 0, live.Events.Stream: 3} {
		if stream, err := g.JetStream().Stream(t.Context(), name); err != nil || stream.CachedInfo().State.Msgs != want {
			t.Errorf("%s holds %+v, %v", name, stream.CachedInfo().State, err)
		}
	}
}

func TestAReaderCannotPublishAndIsCutOffWithItsToken(t *testing.T) {
	g := startGuarded(t)
	closed := make(chan struct{})
	viewer, refusals := g.connect("viewer", nats.NoReconnect(), nats.ClosedHandler(func(*nats.Conn) { close(closed) }))
	_ = viewer.Publish(live.Events.Subject("north"), nil)
	if err := <-refusals; !errors.Is(err, nats.ErrPermissionViolation) {
		t.Errorf("publishing: %v", err)
	}
	if err := os.WriteFile(g.callers, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	<-closed
}
