package bus_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go/jetstream"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/types/known/wrapperspb"

	"github.com/hirka-rail/hirka/internal/bus"
	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/live"
	"github.com/hirka-rail/hirka/internal/rpc/retry"
	"github.com/hirka-rail/hirka/internal/testkit/bustest"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

func must[T any](value T, err error) func(testing.TB) T {
	return func(tb testing.TB) T {
		tb.Helper()
		if err != nil {
			tb.Fatal(err)
		}
		return value
	}
}

func write(key string, n int32, after uint64) bus.Write {
	return bus.Write{Topic: live.Advice, Key: key, Payload: wrapperspb.Int32(n), After: after}
}

func TestOnlyTheWriteThatWinsIsStoredAndAnnounced(t *testing.T) {
	b := bustest.Start(t)
	heard := must(b.JetStream().Conn().SubscribeSync("hirka.v1.advice.*"))(t)
	first := must(b.Append(t.Context(), write("north", 1, 0)))(t)
	if _, err := b.Append(t.Context(), write("north", 2, 0)); !errors.Is(err, bus.ErrConflict) {
		t.Fatalf("a stale write gave %v", err)
	}
	must(b.Append(t.Context(), write("north", 3, first)))(t)
	for _, want := range []string{"1", "3"} {
		m := must(heard.NextMsgWithContext(t.Context()))(t)
		if string(m.Data) != want || m.Header.Get("ce-type") != "google.protobuf.Int32Value" || m.Header.Get("ce-source") != "/hirka/yards/north" {
			t.Errorf("heard %s with %v, want %s", m.Data, m.Header, want)
		}
	}
}

func TestHistoryGoesBackByPagesAndStaysWithItsKey(t *testing.T) {
	b := bustest.Start(t)
	var north, south uint64
	for n := range int32(7) {
		north = must(b.Append(t.Context(), write("north", n, north)))(t)
		south = must(b.Append(t.Context(), write("south", 100, south)))(t)
	}
	var got []int32
	for page := (&pb.ListYardsRequest{PageSize: 3}); page.PageToken != "" || got == nil; {
		items, next, err := bus.History[wrapperspb.Int32Value](t.Context(), b, live.Advice, "north", page)
		if err != nil || len(items) == 0 || len(items) > 3 {
			t.Fatal(items, err)
		}
		for _, item := range items {
			got = append(got, item.GetValue())
		}
		page.PageToken = next
	}
	if !slices.Equal(got, []int32{6, 5, 4, 3, 2, 1, 0}) {
		t.Errorf("got %v", got)
	}
	items, _, err := bus.History[wrapperspb.Int32Value](t.Context(), b, live.Advice, "north", &pb.ListYardsRequest{PageToken: fmt.Sprint(south)})
	if len(items) > 0 || err != nil {
		t.Errorf("another key's token gave %v, %v", items, err)
	}
}

func TestAStrayMessageIsNotTakenForARecord(t *testing.T) {
	b := bustest.Start(t)
	must(b.JetStream().Publish(t.Context(), live.States.Subject("north"), []byte(`{"stream": "X", "seq": 1}`)))(t)
	if _, err := b.Last(t.Context(), live.States, "north", &pb.YardRecord{}); err == nil {
		t.Error("it was read as an empty yard")
	}
}

// follow runs a follower until the test ends.
func follow(t *testing.T, b *bus.Bus, f bus.Follower) {
	t.Helper()
	var running sync.WaitGroup
	running.Go(func() { b.Follow(t.Context(), f) })
	t.Cleanup(running.Wait)
}

func TestReplicasHandleEachKeyInOrder(t *testing.T) {
	const keys, each = 3, 400
	b := bustest.Start(t)
	var mu sync.Mutex
	reached, handled, failed := map[string]uint64{}, map[string]int32{}, map[uint64]bool{}
	done := make(chan struct{}, keys)
	f := bus.Follower{
		Topic: live.Events, Name: "test",
		Reached: func(_ context.Context, key string) (uint64, error) {
			mu.Lock()
			defer mu.Unlock()
			return reached[key], nil
		},
		Handle: func(_ context.Context, m bus.Message) error {
			mu.Lock()
			defer mu.Unlock()
			n := &wrapperspb.Int32Value{}
			if err := m.Decode(n); err != nil || n.GetValue() <= handled[m.Key] {
				return err
			}
			if n.GetValue() == 100 && !failed[m.Sequence] {
				failed[m.Sequence] = true
				return status.Error(codes.Unavailable, "not now")
			}
			if n.GetValue() != handled[m.Key]+1 {
				t.Errorf("%s: %d came after %d", m.Key, n.GetValue(), handled[m.Key])
			}
			if handled[m.Key], reached[m.Key] = n.GetValue(), m.Sequence; n.GetValue() == each {
				done <- struct{}{}
			}
			return nil
		},
	}
	follow(t, b, f)
	follow(t, bustest.Join(t, b), f)
	for i := range int32(keys * each) {
		if err := bus.Send(t.Context(), b.JetStream(), live.Events, fmt.Sprint("yard", i%keys), wrapperspb.Int32(1+i/keys)); err != nil {
			t.Fatal(err)
		}
	}
	for range keys {
		<-done
	}
}

func TestAMessageThatPanicsBlocksNothing(t *testing.T) {
	b := bustest.Start(t)
	got := make(chan string, 1)
	follow(t, b, bus.Follower{
		Topic: live.Events, Name: "test", Reached: func(context.Context, string) (uint64, error) { return 0, nil },
		Handle: func(_ context.Context, m bus.Message) error {
			got <- string(m.Data[:4])
			return nil
		},
	})
	for _, data := range []string{"", "good"} {
		must(b.JetStream().Publish(t.Context(), live.Events.Subject("north"), []byte(data)))(t)
	}
	if data := <-got; data != "good" {
		t.Errorf("got %q", data)
	}
}

func TestTheEmbeddedServerGuardsItsFilesAndItsPort(t *testing.T) {
	dir := t.TempDir()
	b := must(bus.Open(t.Context(), bus.Config{Dir: dir, Streams: live.Streams()}, bustest.Log(t)))(t)
	must(b.Append(t.Context(), write("north", 7, 0)))(t)
	if _, err := bus.Open(t.Context(), bus.Config{Dir: dir}, bustest.Log(t)); err == nil || !strings.Contains(err.Error(), "another hirka") {
		t.Errorf("a second server on the same folder gave %v", err)
	}
	b.Close()
	got := &wrapperspb.Int32Value{}
	if must(bustest.Open(t, bus.Config{Dir: dir}).Last(t.Context(), live.Advice, "north", got))(t); got.GetValue() != 7 {
		t.Errorf("after a restart: %v", got)
	}
	for _, address := range []string{"4222", "127.0.0.1:port"} {
		if _, err := bus.Open(t.Context(), bus.Config{Listen: address}, bustest.Log(t)); !fault.IsInput(err) {
			t.Errorf("listening at %s gave %v", address, err)
		}
	}
}

// outside starts a server as an operator would, with a user for Hirka and one for the TMS of the yard north.
func outside(t *testing.T, dir string, port int) *server.Server {
	t.Helper()
	s := must(server.NewServer(&server.Options{Host: "127.0.0.1", Port: port, JetStream: true, StoreDir: dir, JetStreamMaxStore: 1 << 40, NoSigs: true, Users: []*server.User{
		{Username: "hirka", Password: "secret"},
		{Username: "tms", Password: "secret", Permissions: &server.Permissions{
			Publish:   &server.SubjectPermission{Allow: []string{"hirka.v1.events.north"}},
			Subscribe: &server.SubjectPermission{Allow: []string{"hirka.v1.advice.north", "_INBOX.>"}},
		}},
	}}))(t)
	s.Start()
	t.Cleanup(s.Shutdown)
	if !s.ReadyForConnections(time.Minute) {
		t.Fatal("the server did not start")
	}
	return s
}

func as(user string, s *server.Server) bus.Config {
	return bus.Config{URL: strings.Replace(s.ClientURL(), "//", "//"+user+":secret@", 1)}
}

func TestPermissionsCanHoldATMSToItsYard(t *testing.T) {
	s := outside(t, t.TempDir(), server.RANDOM_PORT)
	b := bustest.Open(t, as("hirka", s))
	conn := must(bus.Dial(as("tms", s)))(t)
	defer conn.Close()
	for _, subject := range []string{live.Events.Subject("south"), live.States.Subject("north")} {
		if err := conn.Publish(subject, nil); err != nil {
			t.Fatal(err)
		}
	}
	if err := bus.Send(t.Context(), must(jetstream.New(conn))(t), live.Events, "north", &pb.Event{}); err != nil {
		t.Fatal(err)
	}
	if keys := slices.Concat(must(b.Keys(t.Context(), live.Events))(t), must(b.Keys(t.Context(), live.States))(t)); !slices.Equal(keys, []string{"north"}) {
		t.Errorf("stored: %q", keys)
	}
}

func TestABusOutlivesItsServer(t *testing.T) {
	dir := t.TempDir()
	s := outside(t, dir, server.RANDOM_PORT)
	var port int
	must(fmt.Sscanf(s.Addr().String(), "127.0.0.1:%d", &port))(t)
	b := bustest.Open(t, as("hirka", s))
	got := make(chan uint64, 10)
	follow(t, b, bus.Follower{
		Topic: live.Events, Name: "test", Reached: func(context.Context, string) (uint64, error) { return 0, nil },
		Handle: func(_ context.Context, m bus.Message) error { got <- m.Sequence; return nil },
	})
	s.Shutdown()
	s.WaitForShutdown()
	for b.Ready(t.Context()) == nil {
		retry.Pause(t.Context(), 10*time.Millisecond)
	}
	if _, err := b.Append(t.Context(), write("north", 1, 0)); status.Code(err) != codes.Unavailable {
		t.Errorf("with the server away, a write gave %v", err)
	}
	outside(t, dir, port)
	for b.Ready(t.Context()) != nil {
		retry.Pause(t.Context(), 10*time.Millisecond)
	}
	if err := bus.Send(t.Context(), b.JetStream(), live.Events, "north", &pb.Event{}); err != nil {
		t.Fatal(err)
	}
	if sequence := <-got; sequence != 1 {
		t.Errorf("handled message %d", sequence)
	}
}

func TestABusLeavesANodeThatCannotServeIt(t *testing.T) {
	t.Parallel()
	first, second := outside(t, t.TempDir(), server.RANDOM_PORT), outside(t, t.TempDir(), server.RANDOM_PORT)
	b := bustest.Open(t, bus.Config{URL: as("hirka", first).URL + "," + as("hirka", second).URL})
	if second.NumClients() > 0 {
		first, second = second, first
	}
	if err := first.ShutdownJetStream(); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	for second.NumClients() == 0 || b.Ready(ctx) != nil {
		if !retry.Pause(ctx, 10*time.Millisecond) {
			t.Fatal("the bus stayed with the node that has no JetStream")
		}
	}
}

func TestAnErrorNeverRepeatsThePassword(t *testing.T) {
	if _, err := bus.Dial(bus.Config{URL: "nats://user:secret@127.0.0.1:port"}); !fault.IsInput(err) || strings.Contains(err.Error(), "secret") {
		t.Errorf("got %v", err)
	}
}

func TestAMessageInHandIsKeptFromOtherReplicas(t *testing.T) {
	b := bustest.Start(t)
	acks := must(b.JetStream().Conn().SubscribeSync("$JS.ACK.>"))(t)
	follow(t, b, bus.Follower{
		Topic: live.Events, Name: "test", Reached: func(context.Context, string) (uint64, error) { return 0, nil },
		Handle: func(ctx context.Context, _ bus.Message) error {
			<-ctx.Done()
			return ctx.Err()
		},
	})
	must(b.JetStream().Publish(t.Context(), live.Events.Subject("north"), []byte("slow")))(t)
	if said := must(acks.NextMsg(time.Minute))(t); string(said.Data) != "+WPI" {
		t.Errorf("the server was told %q, and not that work is in progress", said.Data)
	}
}
