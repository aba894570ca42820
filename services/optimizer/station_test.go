package optimizer_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/prototext"
	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/rpc"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
)

type planRequest = optimizerv1.PlanStationRequest

// twoMornings has train 1 at 06:00 and train 2 at 10:00, on 2 and 3 March 2026. Its names are spelled loosely.
const twoMornings = `
	parks {name: "In" tracks: 1} parks {name: "Bowl" tracks: 2}
	machines {name: "Hump" slot_min: 15 closures {weekday: WEEKDAY_TUESDAY start: "6:00" duration_min: 59.5}}
	inbound_tasks {name: "hump" duration_min: 30 park: "In" machine: "HUMP="}
	outbound_tasks {name: "couple" duration_min: 60 park: "bowl"}
	arrivals {train_id: "1" time {seconds: 1772431200}} arrivals {train_id: "1" time {seconds: 1772517600}}
	departures {train_id: "2" time {seconds: 1772445600}} departures {train_id: "2" time {seconds: 1772532000}}
	connections {arrival: "1 2026-03-02" departure: "2 2026-03-02" cars: 2}
	connections {arrival: "1" arrival_date: "2026-03-02" departure: "2 2026-03-02"}
	connections {arrival: "1 2026-03-03" departure: "2 2026-03-03"}
	connections {arrival: "1 2026-03-03" departure: "2 2026-03-02" cars: 7}
	rosters {name: "crew" people_per_day: 1 shifts {start: "06:00" duration_min: 480}}
	objective: PLAN_OBJECTIVE_DWELL effort: 2`

func stationRequest[M proto.Message](t *testing.T, m M) M {
	t.Helper()
	if err := prototext.Unmarshal([]byte(twoMornings), m); err != nil {
		t.Fatal(err)
	}
	return m
}

func TestAStationIsPlannedAndItsPlanChecked(t *testing.T) {
	client := newClient(t)
	var stages []string
	progress := func(p *typev1.Progress) { stages = append(stages, p.GetStage()) }
	result, err := rpc.Await(t.Context(), client.PlanStation, stationRequest(t, &planRequest{}), progress)
	if err != nil {
		t.Fatal(err)
	}
	// Three cars take 90 min. One waits an hour more for the hump.
	if result.GetValue() != 105 || result.GetBound() != 105 || !result.GetOptimal() || len(result.GetShifts()) != 2 {
		t.Errorf("got %v", result)
	}
	if missed := result.GetMissedConnections(); len(missed) != 1 || missed[0].GetCars() != 7 || missed[0].GetLackingMin() != 22*60+30 {
		t.Errorf("missed %v", missed)
	}
	if ids := messageIDs(result.GetWarnings()); !slices.Equal(ids, []string{"CONNECTIONS_MISSED", "PARK_ROLE_INFERRED"}) {
		t.Errorf("warnings %q", ids)
	}
	if !slices.Contains(stages, "Shortening the dwell") {
		t.Errorf("stages %q", stages)
	}

	again, err := rpc.Await(t.Context(), client.PlanStation, result.GetResolved(), nil)
	if err != nil || !proto.Equal(again, result) || result.GetResolved().GetSeed() != 1 {
		t.Errorf("the resolved request gives %v, %v", again, err)
	}

	req := stationRequest(t, &optimizerv1.CheckStationPlanRequest{})
	req.Tasks = result.GetTasks()
	checked, err := client.CheckStationPlan(t.Context(), req)
	if err != nil || !checked.GetValid() || !proto.Equal(checked.GetSummary(), result.GetSummary()) {
		t.Errorf("the plan as it came: %v, %v", checked, err)
	}
	req.Tasks[0].StartTime.Seconds += 15 * 60
	checked, err = client.CheckStationPlan(t.Context(), req)
	if conflicts := checked.GetConflicts(); err != nil || checked.GetValid() || len(conflicts) != 2 ||
		conflicts[0].GetDetail().GetReason() != "CONNECTION_BROKEN" || conflicts[1].GetPlace() != "crew" {
		t.Errorf("a later humping: %v, %v", conflicts, err)
	}
	req.Tasks[1].ShiftStartTime = req.GetTasks()[2].GetShiftStartTime()
	if _, err = client.CheckStationPlan(t.Context(), req); err == nil || !strings.Contains(err.Error(), "tasks[1].shift_start_time: differs") {
		t.Errorf("a shift with two starts: %v", err)
	}
}

func TestWithNoRostersTracksArePlannedInPlaceOfShifts(t *testing.T) {
	req := stationRequest(t, &planRequest{})
	req.Rosters, req.Objective, req.ShowTrade = nil, optimizerv1.PlanObjective_PLAN_OBJECTIVE_SHIFTS, true
	result, err := rpc.Await(t.Context(), newClient(t).PlanStation, req, nil)
	if err != nil || result.GetObjective() != optimizerv1.PlanObjective_PLAN_OBJECTIVE_BOWL_TRACKS || result.GetValue() != 1 ||
		result.GetTasks()[0].Shift != nil || !slices.Contains(messageIDs(result.GetWarnings()), "NO_ROSTERS") {
		t.Errorf("got %v, %v", result, err)
	}
}

func TestABadStationIsRefusedAtItsField(t *testing.T) {
	client := newClient(t)
	for want, spoil := range map[string]func(*planRequest){
		`parks[1].name: another park`:                   func(r *planRequest) { r.Parks[1].Name = "In" },
		`parks[1].role: "In" has the same`:              func(r *planRequest) { r.Parks[1].Role = optimizerv1.ParkRole_PARK_ROLE_RECEIVING },
		`inbound_tasks[0].machine: no machine is named`: func(r *planRequest) { r.InboundTasks[0].Machine = "Hemp" },
		`outbound_tasks[0].name: another task`:          func(r *planRequest) { r.OutboundTasks[0].Name = "hump" },
		`machines[0].closures[0].start`:                 func(r *planRequest) { r.Machines[0].Closures[0].Start = "25:00" },
		`rosters[0].parks[0]: no park`:                  func(r *planRequest) { r.Rosters[0].Parks = []string{"Out"} },
		`arrivals[1].train_id: another arrival`:         func(r *planRequest) { r.Arrivals[1].Time.Seconds -= 86000 },
		`arrivals[0].time: must be in the years`:        func(r *planRequest) { r.Arrivals[0].Time.Seconds = 0 },
		`over the limit plan_days`:                      func(r *planRequest) { r.Arrivals[0].Time.Seconds = 1e9 },
		`over the limit plan_tasks`:                     func(r *planRequest) { r.Arrivals = slices.Repeat(r.GetArrivals(), 10_000) },
		`connections[0].cars`:                           func(r *planRequest) { r.Connections[0].Cars = new(int32(1001)) },
		`connections[0].arrival: the arrival "1" runs`:  func(r *planRequest) { r.Connections[0].Arrival = "1" },
		`has no arrival "1" on 2026-03-09`:              func(r *planRequest) { r.Connections[1].ArrivalDate = "2026-03-09" },
		`fixed_tasks[0].start_time: is more than a week`: func(r *planRequest) {
			r.FixedTasks = []*optimizerv1.FixedTask{{TrainId: "1 2026-03-02", Task: "hump", StartTime: proto.CloneOf(r.GetArrivals()[0].GetTime())}}
			r.FixedTasks[0].StartTime.Seconds += 3600 * 24 * 3650
		},
	} {
		req := stationRequest(t, &planRequest{})
		spoil(req)
		_, err := rpc.Await(t.Context(), client.PlanStation, req, nil)
		if _, invalid := errors.AsType[*fault.InvalidError](err); !invalid || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
