package main

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/hirka-rail/hirka/internal/testkit/clitest"
	"github.com/hirka-rail/hirka/internal/testkit/poll"
	"github.com/hirka-rail/hirka/internal/testkit/rpctest"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

func createYard(t *testing.T, server *clitest.Server, name string) {
	t.Helper()
	clitest.Succeed(t, "", "yard", "create", clitest.Example("live/yard.yaml"), "--yard", name, "--server", server.GRPC)
}

// arrival is that of the nth train.
func arrival(n int) *pb.Event {
	return &pb.Event{
		EventId: "arrival", TrainId: fmt.Sprint(n), Time: timestamppb.New(time.Date(2020, 3, 1, 0, n, 0, 0, time.UTC)),
		Kind: &pb.Event_Arrived{Arrived: &pb.Arrived{}},
	}
}

// awaitState waits until a yard has so many trains and, if it is not empty, a warning.
func awaitState(t *testing.T, server *clitest.Server, yard string, trains int, warning string) {
	t.Helper()
	client := pb.NewLiveYardServiceClient(rpctest.Dial(t, server.GRPC))
	poll.Until(t, fmt.Sprintf("%s had %d trains, advice and the warning %q", yard, trains, warning), func() bool {
		state, _ := client.GetYardState(t.Context(), &pb.GetYardStateRequest{Yard: yard})
		warned := slices.ContainsFunc(state.GetWarnings(), func(w *typev1.Warning) bool { return w.GetReason() == warning })
		return len(state.GetTrains()) == trains && state.GetAdvice() != nil && (warned || warning == "")
	})
}

func isReady(t *testing.T, server *clitest.Server) bool {
	t.Helper()
	req, err := http.NewRequestWithContext(t.Context(), http.MethodGet, "http://"+server.HTTP+"/readyz", nil)
	noError(t, err)
	res, err := http.DefaultClient.Do(req)
	if err != nil {
		return false
	}
	defer res.Body.Close()
	return res.StatusCode == http.StatusOK
}

func TestStoreKeepsTwoSendersEventsThatHaveOneMessageID(t *testing.T) {
	t.Parallel()
	server := clitest.Serve(t, nil, "--nats-listen", "127.0.0.1:0")
	conn, err := nats.Connect(server.NATS)
	noError(t, err)
	defer conn.Close()
	js, err := jetstream.New(conn)
	noError(t, err)
	yards := []string{"north", "south"}
	for _, yard := range yards {
		createYard(t, server, yard)
	}
	for _, yard := range yards {
		event := `{"event_id": "1", "train_id": "t", "time": "2020-03-01T10:00:00Z", "arrived": {}}`
		ack, err := js.Publish(t.Context(), "hirka.v1.events."+yard, []byte(event), jetstream.WithMsgID("1"))
		if err != nil || ack.Duplicate {
			t.Fatalf("%s: %+v, %v", yard, ack, err)
		}
		awaitState(t, server, yard, 1, "")
	}
}

func TestStoreThatIsCutShortIsMendedFromTheEventsAndAnnounced(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	flags := []string{"--data", dir, "--nats-listen", "127.0.0.1:0"}
	server := clitest.Serve(t, nil, flags...)
	createYard(t, server, "north")
	const trains = 8
	send := sender(t, server, "NATS")
	for n := range trains {
		noError(t, send(arrival(n)))
	}
	awaitState(t, server, "north", trains, "")
	server.Stop(t)

	file := filepath.Join(dir, "jetstream", "$G", "streams", "HIRKA_STATES", "msgs", "1.blk")
	info, err := os.Stat(file)
	noError(t, err)
	noError(t, os.Truncate(file, info.Size()/2))
	server = clitest.Serve(t, nil, flags...)
	awaitState(t, server, "north", trains, "STORE_LOST_REPORTS")
	noError(t, sender(t, server, "NATS")(arrival(trains)))
	awaitState(t, server, "north", trains+1, "")
}

func TestStoreThatIsPutBackUnderARunningServerIsAnnouncedAndTakesAResend(t *testing.T) {
	t.Parallel()
	dir, earlier := t.TempDir(), t.TempDir()
	// A humpsim stands for an outside NATS server: it keeps the streams, and uses none.
	store := clitest.Serve(t, nil, "humpsim", "--data", dir, "--nats-listen", "127.0.0.1:0")
	address := strings.TrimPrefix(store.NATS, "nats://")
	server := clitest.Serve(t, nil, "--nats", store.NATS)
	createYard(t, server, "north")
	send := sender(t, server, "call")
	noError(t, send(arrival(0)))
	awaitState(t, server, "north", 1, "")
	noError(t, os.CopyFS(earlier, os.DirFS(dir)))
	noError(t, send(arrival(1)))
	awaitState(t, server, "north", 2, "")

	store.Kill()
	poll.Until(t, "the server was not ready", func() bool { return !isReady(t, server) })
	clitest.Serve(t, nil, "humpsim", "--data", earlier, "--nats-listen", address)
	awaitState(t, server, "north", 1, "STORE_LOST_REPORTS")
	noError(t, send(arrival(1)))
	awaitState(t, server, "north", 2, "")
	poll.Until(t, "the server was ready", func() bool { return isReady(t, server) })
}
