package tms_test

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"golang.org/x/text/encoding/charmap"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/hirka-rail/hirka/examples"
	"github.com/hirka-rail/hirka/internal/app"
	"github.com/hirka-rail/hirka/internal/bus"
	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/retry"
	"github.com/hirka-rail/hirka/internal/testkit/bustest"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// world is the services on a real NATS server.
type world struct {
	*testing.T
	bus   *bus.Bus
	stop  func()
	yards pb.LiveYardServiceClient
	tms   pb.TmsServiceClient
	made  int
}

func start(t *testing.T, b *bus.Bus, log *slog.Logger) *world {
	t.Helper()
	s, err := app.Start(app.Config{Services: []string{"yardqueue"}, Limits: limits.Default(), Log: log, Bus: b})
	w := &world{T: t, bus: b}
	w.check(err)
	w.stop, w.yards, w.tms = sync.OnceFunc(func() { s.Stop(t.Context()) }), pb.NewLiveYardServiceClient(s.Conn), pb.NewTmsServiceClient(s.Conn)
	t.Cleanup(w.stop)
	return w
}

func newWorld(t *testing.T) *world {
	t.Helper()
	return start(t, bustest.Start(t), bustest.Log(t))
}

func (w *world) check(err error) {
	w.Helper()
	if err != nil {
		w.Fatal(err)
	}
}

const codes = `"taf_location_code": 90002, "asoup_station_code": "45000",`

// yard makes a yard, and returns its id.
func (w *world) yard(codes string) string {
	w.made++
	req := &pb.CreateYardRequest{Yard: fmt.Sprint("y", w.made), Settings: &pb.LiveYard{}}
	w.check(protojson.Unmarshal([]byte(`{`+codes+`"policy": ["usual"], "time_zone": "Europe/Kyiv",
		"model": {"arrivals": {"mean_interval_min": 45}, "cars_per_train": 50, "regimes": [{"name": "usual", "hump_time_min": 15}]}}`), req.GetSettings()))
	_, err := w.yards.CreateYard(w.Context(), req)
	w.check(err)
	return req.GetYard()
}

func (w *world) example(name string, edits ...string) string {
	data, err := examples.Files.ReadFile("consist/" + name)
	w.check(err)
	return strings.NewReplacer(edits...).Replace(string(data))
}

func (w *world) report(yard, text string) *pb.MessageOutcome {
	w.Helper()
	res, err := w.tms.ReportMessages(w.Context(), &pb.ReportMessagesRequest{Yard: yard, Text: text})
	w.check(err)
	return res.GetOutcomes()[0]
}

// trains returns the trains in a yard, and then those on their way.
func (w *world) trains(yard string) []*pb.TrainState {
	state, err := w.yards.GetYardState(w.Context(), &pb.GetYardStateRequest{Yard: yard})
	w.check(err)
	return slices.Concat(state.GetTrains(), state.GetExpectedTrains())
}

func TestMessagesUnderDifferentIDsMakeOneTrainInAnyOrder(t *testing.T) {
	w := newWorld(t)
	for standard, texts := range map[string][]string{
		// The arrival has only a number, and comes after midnight. The forecast has another company's identifier.
		"TAF": {
			w.example("composition.xml", "T06:05", "T19:05"),
			w.example("forecast.xml", "T09:10", "T22:10", "T10:00", "T23:50", "<Company>9901", "<Company>9902"),
			w.example("arrival.xml", "03-01T10", "03-02T00"),
		},
		// The consist bears the day before, a longer serial number and an earlier train number.
		"ASOUP": {w.example("asoup-02.txt", " 2417 ", " 3001 "), w.example("asoup-904.txt"), w.example("asoup-201.txt")},
	} {
		for _, order := range [][]int{{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}} {
			yard := w.yard(codes)
			for n, i := range slices.Concat(order, order) {
				if outcome := w.report(yard, texts[i]); outcome.GetRepeated() != (n >= len(order)) {
					t.Errorf("%s %v, step %d: %v", standard, order, n, outcome)
				}
			}
			trains := w.trains(yard)
			if len(trains) != 1 || trains[0].GetPhase() != pb.TrainPhase_TRAIN_PHASE_READY || len(trains[0].GetRestrictedCars()) != 3 || !trains[0].GetRestrictedCars()[1].GetNoHump() {
				t.Errorf("%s %v: %v", standard, order, trains)
			}
		}
	}
}

func TestANumberThatRecursIsAnotherTrain(t *testing.T) {
	w := newWorld(t)
	yard := w.yard(codes)
	for i, when := range []string{"03-01T00", "03-01T23", "03-03T00"} { // the second is the next day's, running early
		w.report(yard, w.example("arrival.xml", "03-01T10", when, "arrival-47210", fmt.Sprint(i)))
	}
	if trains := w.trains(yard); len(trains) != 3 {
		t.Errorf("got %v", trains)
	}
}

func TestATrainKeepsItsIDWhenRenumberedOrVeryLate(t *testing.T) {
	w := newWorld(t)
	yard := w.yard(codes)
	want := w.report(yard, w.example("composition.xml")).GetTrainId()
	for _, text := range []string{
		w.example("forecast.xml", "Number>47210", "Number>47299", "03-01T10:00", "03-02T09:00"),
		w.example("arrival.xml", "Number>47210", "Number>47299", "03-01T10", "03-02T09"),
	} {
		if got := w.report(yard, text).GetTrainId(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestARepeatAfterHumpingBringsNoTrainBack(t *testing.T) {
	w := newWorld(t)
	yard := w.yard(codes)
	w.report(yard, w.example("asoup-904.txt"))
	id := w.report(yard, w.example("asoup-201.txt")).GetTrainId()
	_, err := w.yards.ReportEvent(t.Context(), &pb.ReportEventRequest{Yard: yard, Event: &pb.Event{
		EventId: "done", TrainId: id, Time: timestamppb.Now(), Kind: &pb.Event_HumpingFinished{HumpingFinished: &pb.HumpingFinished{}},
	}})
	w.check(err)
	if outcome := w.report(yard, w.example("asoup-201.txt")); !outcome.GetRepeated() || len(w.trains(yard)) > 0 {
		t.Errorf("%v leaves %v", outcome, w.trains(yard))
	}
}

func TestReplicasAgreeOnATrain(t *testing.T) {
	w := newWorld(t)
	other := start(t, bustest.Join(t, w.bus), bustest.Log(t))
	for range 10 {
		yard := w.yard(codes)
		var both sync.WaitGroup
		for replica, name := range map[*world]string{w: "composition.xml", other: "arrival.xml"} {
			req := &pb.ReportMessagesRequest{Yard: yard, Text: w.example(name)}
			both.Go(func() {
				if _, err := replica.tms.ReportMessages(t.Context(), req); err != nil {
					t.Error(err)
				}
			})
		}
		if both.Wait(); len(w.trains(yard)) != 1 {
			t.Fatalf("got %v", w.trains(yard))
		}
	}
}

func TestTheSourcesTimeOrdersForecasts(t *testing.T) {
	w := newWorld(t)
	yard := w.yard(codes)
	w.report(yard, w.example("forecast.xml", "forecast-47210", "newer", "T09:10", "T09:30", "T10:00", "T10:45"))
	w.report(yard, w.example("forecast.xml"))
	if due := w.trains(yard)[0].GetArrivalTime().AsTime(); due.Format(time.TimeOnly) != "09:45:00" {
		t.Errorf("an old forecast after a newer one leaves %v", due)
	}
	w.report(yard, w.example("forecast.xml", "<MessageStatus>1", "<MessageStatus>3", "T09:10", "T09:40"))
	if trains := w.trains(yard); len(trains) > 0 {
		t.Errorf("a deletion leaves %v", trains)
	}
}

func TestNothingIsTakenFromATextThatCannotAllBe(t *testing.T) {
	w := newWorld(t)
	yard := w.yard("")
	_, err := w.tms.ReportMessages(t.Context(), &pb.ReportMessagesRequest{Yard: yard, Text: w.example("asoup-02.txt") + w.example("asoup-201.txt")})
	if impossible, ok := errors.AsType[*fault.ImpossibleError](rpc.AsFault(err)); !ok || impossible.Reason != "NO_LOCATION_CODE" {
		t.Errorf("with no station code: %v", err)
	}
	_, err = w.tms.ReportMessages(t.Context(), &pb.ReportMessagesRequest{Yard: yard, Text: w.example("asoup-02.txt") + "(:02 4600"})
	if !fault.IsInput(rpc.AsFault(err)) || len(w.trains(yard)) > 0 {
		t.Errorf("%v leaves %v", err, w.trains(yard))
	}
}

// request asks by NATS, again until the service has subscribed.
func (w *world) request(yard, text string) *nats.Msg {
	data, err := charmap.Windows1251.NewEncoder().String(text)
	w.check(err)
	for {
		reply, err := w.bus.JetStream().Conn().RequestMsgWithContext(w.Context(),
			&nats.Msg{Subject: "hirka.v1.messages." + yard, Data: []byte(data), Header: nats.Header{"ce-source": {"station"}}})
		if !errors.Is(err, nats.ErrNoResponders) || !retry.Pause(w.Context(), time.Millisecond) {
			w.check(err)
			return reply
		}
	}
}

func TestByNATSTheDriversNameIsNeverKept(t *testing.T) {
	var log bytes.Buffer
	dir := t.TempDir()
	w := start(t, bustest.Open(t, bus.Config{Dir: dir}), slog.New(slog.NewTextHandler(&log, &slog.HandlerOptions{Level: slog.LevelDebug})))
	yard := w.yard(codes)
	good := w.example("asoup-201.txt", "Прізвище", "Жук Zhuk")

	reply, res := w.request(yard, good), &pb.ReportMessagesResponse{}
	w.check(protojson.Unmarshal(reply.Data, res))
	if res.GetOutcomes()[0].GetSource() != "station" || w.trains(yard)[0].GetTrack() != "1/4" {
		t.Errorf("%v leaves %v", res, w.trains(yard))
	}
	seen := reply.Data
	for to, bad := range map[[2]string]string{
		{yard, "UNREADABLE"}: strings.Replace(good, "02 03 01 15 01/04\n530 01234 1 21 50 4600 00000", "", 1), {"absent", "UNKNOWN_YARD"}: good,
	} {
		reply := w.request(to[0], bad)
		rejected, err := w.yards.ListRejectedEvents(t.Context(), &pb.ListRejectedEventsRequest{Yard: to[0]})
		w.check(err)
		if list := rejected.GetRejectedEvents(); reply.Header.Get("Nats-Service-Error") == "" || len(list) != 1 || list[0].GetReason() != to[1] ||
			!bytes.Contains(list[0].GetPayload(), []byte("(:201 450003 2417")) {
			t.Errorf("the reply is %s, and what is set aside %v", reply.Data, list)
		}
		kept, _ := proto.Marshal(rejected)
		seen = slices.Concat(seen, reply.Data, kept)
	}
	w.stop()
	w.check(filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			stored, _ := os.ReadFile(path) // the server may have just replaced it
			seen = append(seen, stored...)
		}
		return err
	}))
	if !bytes.Contains(seen, []byte("hirka.v1.store.rejected.absent")) {
		t.Error("the search did not reach the server's files")
	}
	if seen = append(seen, log.Bytes()...); bytes.Contains(seen, []byte("Zhuk")) || bytes.Contains(seen, []byte("Жук")) {
		t.Error("the driver's name was stored, logged or echoed")
	}
}
