package app_test

import (
	"slices"
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/app"
	"github.com/hirka-rail/hirka/internal/bus"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/live"
	"github.com/hirka-rail/hirka/internal/testkit/bustest"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/internal/testkit/poll"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

func TestAShiftReportCountsTheAdviceFollowedAndPricesIt(t *testing.T) {
	r := startNorth(t)
	r.report(event("before", 1, `"humping_finished": {}`),
		event("a", 100, `"arrived": {}`), event("a", 130, `"humping_started": {"regime": "slow"}`),
		event("a", 160, `"humping_finished": {}`),
		event("b", 200, `"arrived": {}`), event("b", 230, `"humping_started": {}`),
		event("b", 256, `"humping_finished": {"regime": "medium"}`),
		event("c", 300, `"arrived": {}`), event("c", 364, `"humping_finished": {}`),
		event("waits", 400, `"arrived": {}`))
	r.awaitRegime("waits", "slow")
	req := &pb.GetShiftReportRequest{Yard: "north", StartTime: at(60), BaselineRegime: "fast"}
	report := must(r.yards.GetShiftReport(t.Context(), req))(t)
	if len(report.GetTrains()) != 3 || report.GetFollowedTrains() != 1 || report.GetDepartedTrains() != 1 ||
		!warns(report.GetWarnings(), "SAVING_ESTIMATED") {
		t.Errorf("got %v", report)
	}
	near.Check(t, "dwell", report.GetMeanDwellMin(), (60+56+64)/3.0, 1e-9)
	const minuteCost = 57 * 12 / 60.0
	near.Check(t, "saving", report.GetEstimatedSaving(), 2*(240-6*minuteCost)+(140-3*minuteCost), 1e-9)

	if plain := must(r.yards.GetShiftReport(t.Context(), &pb.GetShiftReportRequest{Yard: "north"}))(t); plain.EstimatedSaving != nil ||
		len(plain.GetTrains()) != 4 || !warns(plain.GetWarnings(), "NO_BASELINE") {
		t.Errorf("with no baseline: %v", plain)
	}
	req.StartTime = at(500)
	if _, err := r.yards.GetShiftReport(t.Context(), req); status.Code(err) != codes.InvalidArgument {
		t.Errorf("a start after the end gave %v", err)
	}
}

func TestATrainOutOfTurnIsCheckedOnItsOwnCarsAndFlags(t *testing.T) {
	r := start(t, app.Config{Bus: bustest.Start(t)})
	r.create("north", yardWithHump(t))
	cars, _ := consist("second", true)
	r.report(event("", 0, storm), event("first", 400, `"ready": {}`), event("second", 401, `"ready": {}`),
		event("second", 402, `"car_flagged": {"car_number": "7", "no_hump": true}`), cars)
	next := r.awaitWarning("WEATHER_OLD")
	if next.GetSafetyCheck() != pb.SafetyCheck_SAFETY_CHECK_STAND_INS || !proto.Equal(next.GetWeatherTime(), at(0)) {
		t.Errorf("the next train has %v", next)
	}
	checked := must(r.advisor.CheckTrain(t.Context(), &optimizerv1.CheckTrainRequest{Yard: "north", TrainId: "second"}))(t).GetAdvice()
	setOut := func(c *pb.AdvisedCut) bool { return c.GetSetOut() && c.GetFirstCar() > 1 }
	if checked.GetSafetyCheck() != pb.SafetyCheck_SAFETY_CHECK_CONSIST || checked.GetUnsafeRegimes()[0].GetRegime() != "slow" ||
		len(checked.GetRestrictedCars()) != 3 || !slices.ContainsFunc(checked.GetCuts(), setOut) {
		t.Errorf("the other has %v", checked)
	}
	_, err := r.advisor.CheckTrain(t.Context(), &optimizerv1.CheckTrainRequest{Yard: "north", TrainId: "third"})
	if status.Code(err) != codes.NotFound {
		t.Errorf("an absent train gave %v", err)
	}
}

func TestAdviceDuringAClosureGoesByTheQueueAtItsEnd(t *testing.T) {
	r := startNorth(t)
	r.report(event("a", 0, `"ready": {}`), event("b", 0, `"arrived": {}`), event("c", 0, `"arrived": {}`),
		event("", 1, `"hump_closed": {"end_time": "2020-03-01T02:00:00Z"}`))
	r.awaitRegime("a", "fast")
	r.report(event("", 2, `"hump_opened": {}`))
	r.awaitRegime("a", "slow")
}

func TestADispatcherFindsAndWithdrawsAnotherSourcesReport(t *testing.T) {
	r := startNorth(t)
	r.report(event("t", 0, `"source": "tms", "arrived": {}`), event("t", 1, `"source": "tms", "event_id": "e", "humping_finished": {}`),
		event("t", 2, `"source": "desk", "event_id": "e", "corrects": "e", "corrects_source": "tms", "deleted": {}`))
	r.awaitRegime("t", "slow")
	reports := must(r.yards.ListReports(t.Context(), &pb.ListReportsRequest{Yard: "north", TrainId: "t"}))(t).GetReports()
	if len(reports) != 3 || reports[0].GetWithdrawn() || !reports[1].GetWithdrawn() {
		t.Errorf("got %v", reports)
	}
}

func TestADeletedYardLeavesNothingAndCanBeMadeAnew(t *testing.T) {
	r := startNorth(t)
	other := start(t, app.Config{Bus: bustest.Join(t, r.Bus), Services: []string{"yardqueue"}})
	cars, _ := consist("t", true)
	day := []*pb.Event{event("gone", 0, `"humping_finished": {}`), cars, event("t", 1, `"arrived": {}`)}
	r.report(day...)
	r.awaitRegime("t", "slow")
	must(other.yards.DeleteYard(t.Context(), &pb.DeleteYardRequest{Yard: "north"}))(t)
	for _, topic := range live.Streams() {
		// A write that was under way is taken back a moment later.
		poll.Until(t, topic.Stream+" is empty", func() bool { return len(must(r.Bus.Keys(t.Context(), topic))(t)) == 0 })
	}
	if _, err := r.yards.ReportEvent(t.Context(), &pb.ReportEventRequest{Yard: "north", Event: day[2]}); status.Code(err) != codes.NotFound {
		t.Errorf("a repeat for the deleted yard gave %v", err)
	}
	r.create("north", exampleYard(t))
	r.report(day...)
	if advice := r.awaitRegime("t", "slow"); advice.GetNumber() != 1 {
		t.Errorf("got %v", advice)
	}
}

func TestAWriteThatOutlivesItsYardIsTakenBack(t *testing.T) {
	r := startNorth(t)
	store := live.NewStore(r.Bus)
	for _, yard := range []string{"north", "deleted"} {
		write := bus.Write{Topic: live.Trains, Key: yard + ".left.t", Payload: &pb.TrainRecord{TrainId: "t"}}
		must(store.AppendFor(t.Context(), yard, write))(t)
	}
	if keys := must(r.Bus.Keys(t.Context(), live.Trains))(t); !slices.Equal(keys, []string{"north.left.t"}) {
		t.Errorf("the archive has %q", keys)
	}
}

func TestAWatchOverTheLimitIsRefusedAndEventsStillPass(t *testing.T) {
	few := limits.Default()
	few.Watches.Max = 1
	r := start(t, app.Config{Bus: bustest.Start(t), Limits: few})
	r.create("north", exampleYard(t))
	watch := func() error {
		_, err := must(r.yards.WatchYardState(t.Context(), &pb.WatchYardStateRequest{Yard: "north"}))(t).Recv()
		return err
	}
	if first, second := watch(), watch(); first != nil || status.Code(second) != codes.ResourceExhausted {
		t.Errorf("the first watch gave %v, and the second %v", first, second)
	}
	r.report(event("t", 0, `"arrived": {}`))
}

func TestAYardNamedUnknownIsNotShownStrayEvents(t *testing.T) {
	r := start(t, app.Config{Bus: bustest.Start(t)})
	r.create("unknown", exampleYard(t))
	if err := r.publish(t.Context(), "No.Yard", event("t", 0, `"arrived": {}`)); err != nil {
		t.Fatal(err)
	}
	poll.Until(t, "the event is set aside", func() bool { return len(must(r.Bus.Keys(t.Context(), live.Rejected))(t)) > 0 })
	listed := must(r.yards.ListRejectedEvents(t.Context(), &pb.ListRejectedEventsRequest{Yard: "unknown"}))(t)
	if len(listed.GetRejectedEvents()) > 0 {
		t.Errorf("got %v", listed)
	}
}
