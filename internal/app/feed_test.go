package app_test

import (
	"slices"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/live"
	"github.com/hirka-rail/hirka/internal/testkit/bustest"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

func (r rig) listen(conn *nats.Conn, subject string) func(into proto.Message) {
	r.Helper()
	heard := must(conn.SubscribeSync(subject))(r)
	if err := conn.Flush(); err != nil {
		r.Fatal(err)
	}
	return func(into proto.Message) {
		r.Helper()
		m := must(heard.NextMsg(time.Minute))(r)
		if err := protojson.Unmarshal(m.Data, into); err != nil || m.Header.Get("ce-type") != string(proto.MessageName(into)) {
			r.Fatalf("%s has %v: %v", subject, m.Header, err)
		}
	}
}

func TestTheFeedsTellOfStateAdviceAndRefusalsAsTheCallsDo(t *testing.T) {
	r := startNorth(t)
	conn := bustest.Join(t, r.Bus).JetStream().Conn()
	nextState := r.listen(conn, live.States.Feed+"north")
	nextAdvice := r.listen(conn, live.Advice.Feed+"north")
	nextRefusal := r.listen(conn, live.Rejected.Feed+"north")

	state, first, second := &pb.YardState{}, &pb.Advice{}, &pb.Advice{}
	r.report(event("t1", 0, `"ready": {}`))
	nextState(state)
	nextAdvice(first)
	r.report(event("t1", 1, `"car_flagged": {"position": 3, "no_hump": true}`))
	nextState(state)
	nextAdvice(second)
	want := r.state("north")
	if !proto.Equal(second, want.GetAdvice()) {
		t.Errorf("heard %v, want %v", second, want.GetAdvice())
	}
	want.Advice = nil
	if !proto.Equal(state, want) || len(state.GetTrains()[0].GetRestrictedCars()) != 1 {
		t.Errorf("heard %v, want %v", state, want)
	}

	must(conn.Request(live.Events.Subject("north"), []byte(`{"event_id": "e9", "train_id": "t9"}`), time.Minute))(t)
	var refusal pb.RejectedEvent
	nextRefusal(&refusal)
	if got := []string{refusal.GetReason(), refusal.GetEventId(), refusal.GetTrainId()}; !slices.Equal(got, []string{"INVALID", "e9", "t9"}) {
		t.Errorf("heard %v", &refusal)
	}
}

func TestATrainsWaitGoesOnThroughChangesOfItsRegime(t *testing.T) {
	r := startNorth(t)
	r.report(event("t1", 0, `"ready": {}`))
	first := r.awaitRegime("t1", "slow")
	r.report(event("t2", 1, `"ready": {}`))
	if later := r.awaitRegime("t1", "medium"); !proto.Equal(later.GetFirstCreateTime(), first.GetCreateTime()) {
		t.Errorf("it was first advised at %v, and its later advice says %v", first.GetCreateTime(), later.GetFirstCreateTime())
	}
	r.report(event("t1", 2, `"humping_started": {}`))
	if next := r.awaitRegime("t2", "slow"); !proto.Equal(next.GetFirstCreateTime(), next.GetCreateTime()) {
		t.Errorf("the next train's wait does not start anew: %v", next)
	}
}
