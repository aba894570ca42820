package app_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/fieldmaskpb"
	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/hirka-rail/hirka/internal/app"
	"github.com/hirka-rail/hirka/internal/live"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	"github.com/hirka-rail/hirka/internal/testkit/bustest"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// aDay has every kind of event, and ids that would be wildcards in a subject or markup on a page.
func aDay() []*pb.Event {
	var events []*pb.Event
	for i, train := range []string{"a.b *>", "<script>", "поїзд 3", "4", "5", "6", "7"} {
		events = append(events, event(train, 100*i, `"forecast": {"arrival_time": "2020-03-01T12:00:00Z"}`), event(train, 100*i+50, `"arrived": {}`))
		if i < 3 {
			events = append(events, event(train, 100*i+90, `"humping_started": {}`), event(train, 100*i+115, `"event_id": "end", "humping_finished": {}`))
		}
	}
	return append(events,
		event("поїзд 3", 400, `"corrects": "end", "deleted": {}`),
		event("4", 360, `"consist": {"train": {"cars": [{"number": "1", "no_hump": true}, {"number": "2"}]}, "marks": [{"car_number": "2", "text": "glass"}]}`),
		event("4", 300, `"destinations": {"cars": [{"car_number": "1", "destination": "Port"}]}`),
		event("5", 455, `"ready": {}`), event("6", 560, `"cancelled": {}`),
		event("5", 460, `"override": {"regime": "fast"}`), event("5", 470, `"override_cleared": {}`),
		event("8", 600, `"event_id": "f", "forecast": {}`), event("8", 500, `"corrects": "f", "forecast": {"cars": 40}`),
		event("", 100, `"weather": {"temperature_c": -3}`), event("", 200, `"weather": {"temperature_c": -8}`))
}

func TestAnyShuffleAndRepetitionOfADayGivesTheSameState(t *testing.T) {
	first := startNorth(t)
	replicas := []rig{first, start(t, app.Config{Bus: bustest.Join(t, first.Bus)})}
	day, settings := aDay(), exampleYard(t)
	first.report(day...)
	want := first.state("north")
	if !slices.Equal(ids(want.GetTrains()), []string{"поїзд 3", "4", "5", "7"}) || want.GetQueueLength() != 1 || want.GetExpectedTrains()[0].GetCars() != 40 ||
		want.GetWeather().GetTemperatureC() != -8 || len(want.GetTrains()[1].GetRestrictedCars()) != 2 || want.GetTrains()[1].GetCarsWithoutDestination() != 1 {
		t.Fatalf("in order, the state is %v", want)
	}
	// What was advised before a train started is history, and does depend on the order.
	withoutHistory := func(s *pb.YardState) *pb.YardState {
		s.Yard, s.Advice, s.Trains[0].FrozenRegime = "", nil, ""
		return s
	}
	withoutHistory(want)
	for seed := range uint64(20) {
		yard, random := fmt.Sprint("seed", seed), rand.New(rand.NewPCG(seed, 0))
		first.create(yard, settings)
		events := slices.Clone(day)
		for range random.IntN(len(day)) {
			events = append(events, day[random.IntN(len(day))])
		}
		random.Shuffle(len(events), func(i, j int) { events[i], events[j] = events[j], events[i] })
		var senders sync.WaitGroup
		for i, r := range replicas {
			senders.Go(func() {
				for _, e := range events[i*len(events)/2 : (i+1)*len(events)/2] {
					if _, err := r.yards.ReportEvent(t.Context(), &pb.ReportEventRequest{Yard: yard, Event: e}); err != nil {
						t.Error(err)
					}
				}
			})
		}
		senders.Wait()
		if got := withoutHistory(first.state(yard)); !proto.Equal(got, want) {
			t.Fatalf("%s: got %v\nwant %v", yard, got, want)
		}
	}
}

func TestARepeatLongAfterATrainHasLeftStoresNothing(t *testing.T) {
	r := startNorth(t)
	arrival := event("early", 0, `"arrived": {}`)
	r.report(arrival, event("early", 60, `"humping_finished": {}`))
	for day := 1; day <= 20; day++ {
		r.report(event(fmt.Sprint(day), day*1440, `"humping_finished": {}`))
	}
	record := &pb.YardRecord{}
	before := must(r.Bus.Last(t.Context(), live.States, "north", record))(t)
	restarted := start(t, app.Config{Bus: bustest.Join(t, r.Bus), Services: []string{"yardqueue"}})
	res := must(restarted.yards.ReportEvent(t.Context(), &pb.ReportEventRequest{Yard: "north", Event: arrival}))(t)
	if after := must(r.Bus.Last(t.Context(), live.States, "north", nil))(t); !res.GetRepeated() || after.Sequence != before.Sequence || len(record.GetTrains()) != 1 {
		t.Errorf("repeated: %t; records %d then %d; trains in the record: %d", res.GetRepeated(), before.Sequence, after.Sequence, len(record.GetTrains()))
	}
}

func TestAnEventThatCanNeverBeHandledIsSetAsideAndBlocksNothing(t *testing.T) {
	r := startNorth(t)
	set, stop, err := r.Bus.Notify("unknown", live.Rejected)
	if err != nil {
		t.Fatal(err)
	}
	defer stop()
	const head = `{"event_id": "e", "train_id": "t", "time": "2020-03-01T10:00:00Z", `
	for _, m := range []*nats.Msg{
		{Data: []byte("\xff\x00")},
		{Data: []byte(head + `"arived": {}}`)},
		{Data: []byte(`{"event_id": "e", "train_id": "t", "arrived": {}}`)},
		{Data: []byte(head + `"override": {"regime": "fastest"}}`)},
		{Data: []byte(head + `"weather": {"temperature_c": "NaN"}}`)},
		{Data: []byte(head + `"arrived": {}}`), Subject: live.Events.Subject("No.Such")},
		{Data: []byte("\n" + `{"train_id": "good", "arrived": {}}`), Header: nats.Header{"Ce-Id": {"1"}, "ce-source": {"tms%201"}, "CE-TIME": {"2020-03-01T10:00:00+02:00"}}},
	} {
		m.Subject = cmp.Or(m.Subject, live.Events.Subject("north"))
		must(r.Bus.JetStream().PublishMsg(t.Context(), m))(t)
	}
	r.awaitRegime("good", "slow")
	sameByCall := event("good", 480, `"event_id": "1", "source": "tms 1", "arrived": {}`)
	if !must(r.yards.ReportEvent(t.Context(), &pb.ReportEventRequest{Yard: "north", Event: sameByCall}))(t).GetRepeated() {
		t.Error("the CloudEvents attributes did not give the event its identity")
	}
	<-set
	var got []string
	for _, yard := range []string{"north", "unknown"} {
		list := must(r.yards.ListRejectedEvents(t.Context(), &pb.ListRejectedEventsRequest{Yard: yard}))(t).GetRejectedEvents()
		got = append(got, wire.Each(list, func(e *pb.RejectedEvent) string { return e.GetReason() + " " + e.GetMessage() })...)
	}
	want := []string{"INVALID weather.temperature_c", `INVALID override.regime: the yard has no regime named "fastest"`, "INVALID time", "UNREADABLE", "UNREADABLE", "UNKNOWN_YARD"}
	if !slices.EqualFunc(got, want, strings.HasPrefix) {
		t.Errorf("set aside: %q", got)
	}
}

func TestACallIsToldWhatIsWrongWithItsEvent(t *testing.T) {
	r := startNorth(t)
	for want, e := range map[string]*pb.Event{
		"event.train_id":         event("", 0, `"arrived": {}`),
		"event.corrects":         event("t", 0, `"event_id": "e", "corrects": "e", "arrived": {}`),
		"event.deleted":          event("t", 0, `"deleted": {}`),
		"event.report_time":      event("t", 0, `"report_time": "0001-01-01T00:00:00Z", "ready": {}`),
		"event.arrived.cars":     event("t", 0, `"arrived": {"cars": 1001}`),
		"event.consist.marks[0]": event("t", 0, `"consist": {"marks": [{"position": 1, "text": "glass"}]}`),
	} {
		_, err := r.yards.ReportEvent(t.Context(), &pb.ReportEventRequest{Yard: "north", Event: e})
		if st := status.Convert(err); st.Code() != codes.InvalidArgument || !strings.HasPrefix(st.Message(), want+":") {
			t.Errorf("got %v, want a refusal of %s", err, want)
		}
	}
	if _, err := r.yards.ReportEvent(t.Context(), &pb.ReportEventRequest{Yard: "south", Event: event("t", 0, `"ready": {}`)}); status.Code(err) != codes.NotFound {
		t.Errorf("an absent yard gave %v", err)
	}
}

func TestMoreTrainsThanTracksIsAWarningUntilTheYardIsFull(t *testing.T) {
	r := start(t, app.Config{Bus: bustest.Start(t), Services: []string{"yardqueue"}})
	r.create("north", exampleYard(t))
	for i := range 500 {
		r.report(event(fmt.Sprint(i), i, `"arrived": {}`))
	}
	if s := r.state("north"); len(s.GetTrains()) != 500 || !warns(s.GetWarnings(), "MORE_TRAINS_THAN_TRACKS") || !warns(s.GetWarnings(), "ARRIVALS_DRIFTED") {
		t.Errorf("%d trains, with %v", len(s.GetTrains()), s.GetWarnings())
	}
	extra := &pb.ReportEventRequest{Yard: "north", Event: event("extra", 500, `"arrived": {}`)}
	if _, err := r.yards.ReportEvent(t.Context(), extra); status.Code(err) != codes.FailedPrecondition {
		t.Errorf("a full yard gave %v", err)
	}
	r.report(event("0", 500, `"cancelled": {}`), extra.GetEvent())
}

func TestInRealTimeAnInspectionEndsWithNoEvent(t *testing.T) {
	r := startNorth(t)
	arrival := event("t", 0, `"arrived": {}`)
	arrival.Time = timestamppb.New(time.Now().Add(time.Second - 30*time.Minute))
	r.report(arrival)
	s := r.await("north", func(s *pb.YardState) bool { return s.GetTrains()[0].GetPhase() == pb.TrainPhase_TRAIN_PHASE_READY })
	if !s.GetRealTime() || s.GetClockTime().AsTime().Before(arrival.GetTime().AsTime().Add(30*time.Minute)) {
		t.Errorf("got %v", s)
	}
}

func TestAWatchBeatsAndEndsWithItsServer(t *testing.T) {
	r := startNorth(t)
	stream := must(r.yards.WatchYardState(t.Context(), &pb.WatchYardStateRequest{Yard: "north", HeartbeatS: 1}))(t)
	if first, second := must(stream.Recv())(t), must(stream.Recv())(t); first.GetState().GetYard() != "north" || second.GetState() != nil || second.GetReadTime() == nil {
		t.Errorf("got %v, then %v", first, second)
	}
	r.StopWork()
	var err error
	for err == nil {
		_, err = stream.Recv()
	}
	if status.Code(err) != codes.Unavailable {
		t.Errorf("the watch ended with %v", err)
	}
}

func TestYardsAreUpdatedByEtagAndListedByPage(t *testing.T) {
	r := startNorth(t)
	r.report(event("t", 0, `"arrived": {}`))
	r.awaitRegime("t", "slow")
	before := must(r.yards.GetYard(t.Context(), &pb.GetYardRequest{Yard: "north"}))(t)
	update := func(settings *pb.LiveYard, paths ...string) (*pb.LiveYard, error) {
		return r.yards.UpdateYard(t.Context(), &pb.UpdateYardRequest{Yard: "north", Settings: settings, UpdateMask: &fieldmaskpb.FieldMask{Paths: paths}})
	}
	after := must(update(&pb.LiveYard{Policy: []string{"fast"}, Etag: before.GetEtag()}))(t)
	if advice := r.awaitRegime("t", "fast"); advice.GetYardEtag() != after.GetEtag() || after.GetTimeZone() != "Europe/Kyiv" {
		t.Errorf("advice %v on %v", advice, after)
	}
	for _, c := range []struct {
		settings *pb.LiveYard
		paths    []string
		want     string
	}{
		{&pb.LiveYard{DisplayName: "x", Etag: before.GetEtag()}, nil, "Aborted"},
		{&pb.LiveYard{Policy: []string{"quick"}}, nil, "settings.policy[0]"},
		{&pb.LiveYard{}, []string{"policy"}, "settings.policy"},
		{&pb.LiveYard{}, []string{"model.tracks"}, "update_mask"},
		{&pb.LiveYard{Model: &pb.Yard{Arrivals: &pb.Arrivals{}}}, nil, "settings.model.cars_per_train"},
		{&pb.LiveYard{Sources: []*pb.Source{{Name: "a", TimeZone: "Mars"}}}, nil, "settings.sources[0].time_zone"},
	} {
		if _, err := update(c.settings, c.paths...); !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
	if _, err := r.yards.CreateYard(t.Context(), &pb.CreateYardRequest{Yard: "north", Settings: before}); status.Code(err) != codes.AlreadyExists {
		t.Errorf("a second north gave %v", err)
	}
	r.create("east", before)
	page := must(r.yards.ListYards(t.Context(), &pb.ListYardsRequest{PageSize: 1}))(t)
	last := must(r.yards.ListYards(t.Context(), &pb.ListYardsRequest{PageSize: 1, PageToken: page.GetNextPageToken()}))(t)
	if page.GetYards()[0].GetYard() != "east" || !proto.Equal(last.GetYards()[0], after) || last.GetNextPageToken() != "" {
		t.Errorf("pages %v and %v", page, last)
	}
	if released := must(r.yards.ListYards(t.Context(), &pb.ListYardsRequest{PageToken: "1"}))(t); !proto.Equal(released, last) {
		t.Errorf("a token of the first release gave %v", released)
	}
	r.create("a", before)
	if next := must(r.yards.ListYards(t.Context(), &pb.ListYardsRequest{PageToken: page.GetNextPageToken()}))(t); !proto.Equal(next, last) {
		t.Errorf("after a new yard, the second page is %v", next)
	}
	only := must(r.yards.ListYards(t.Context(), &pb.ListYardsRequest{PageSize: 1, Yards: []string{"west", "north"}}))(t)
	if !proto.Equal(only, last) {
		t.Errorf("a filter gave %v", only)
	}
}

func TestWithNoNATSLiveCallsSayWhatIsMissing(t *testing.T) {
	r := start(t, app.Config{})
	_, listed := r.yards.ListYards(t.Context(), &pb.ListYardsRequest{})
	_, reported := r.yards.ReportEvent(t.Context(), &pb.ReportEventRequest{Yard: "north", Event: event("t", 0, `"ready": {}`)})
	_, watched := must(r.yards.WatchYardState(t.Context(), &pb.WatchYardStateRequest{Yard: "north"}))(t).Recv()
	for _, err := range []error{listed, reported, watched} {
		if status.Code(err) != codes.FailedPrecondition || !strings.Contains(err.Error(), "--data") {
			t.Errorf("got %v", err)
		}
	}
}
