package quarry_test

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"strings"
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
	"pgregory.net/rapid"

	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/internal/testkit/seeded"
	pb "github.com/hirka-rail/hirka/proto/hirka/quarry/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
)

// tripTonnes is the year's volume of one trip a day.
const tripTonnes = 365 * 1000.0

// pit has two faces and a dump, joined by one single-track trunk.
func pit(t *testing.T) *pb.PlanQuarryRequest {
	t.Helper()
	return parse(t, &pb.PlanQuarryRequest{}, `{
		"consist": {"cars": 10, "payload_t": 1000}, "simulation": {"days": 40}, "upkeep": {"maintenance_min": 60},
		"loading": [{"name": "East", "tonnes_per_year": %[1]g, "handling_min": 38}, {"name": "West", "tonnes_per_year": %[1]g, "handling_min": 38}],
		"unloading": [{"name": "Dump", "handling_min": 12}],
		"places": [{"name": "Bottom", "tracks": 3}, {"name": "Top", "tracks": 3}],
		"sections": [{"from": "East", "to": "Bottom", "length_m": 800, "movable": true}, {"from": "West", "to": "Bottom", "length_m": 900, "movable": true},
			{"from": "Bottom", "to": "Top", "length_m": 6000}, {"from": "Top", "to": "Dump", "length_m": 700}]}`, 18*tripTonnes)
}

func planned(t *testing.T, client pb.QuarryServiceClient, req *pb.PlanQuarryRequest) *pb.PlanQuarryResult {
	t.Helper()
	res, err := rpc.Await(t.Context(), client.PlanQuarry, req, nil)
	if err != nil {
		t.Fatal(err)
	}
	return res
}

func TestWithNoChanceAndNoConflictTheSimulationGivesTheFormula(t *testing.T) {
	client := serve(t)
	seeded.Check(t, func(r *rapid.T) {
		// Each pair of fronts has its own line, and a channel for every consist.
		req := parse(t, &pb.PlanQuarryRequest{}, `{"consist": {"cars": 10, "payload_t": 1000}, "simulation": {"days": 20, "handling_variation": 0, "target_share": 1},
			"shifts": {"count": %d, "break_min": %d},
			"loading": [{"name": "Face", "tonnes_per_year": %g, "handling_min": %g, "exchange_min": 9, "extra_min": 2, "channels": 50}],
			"unloading": [{"name": "Dump", "handling_min": 15, "exchange_min": 6, "extra_min": 2, "channels": 50}],
			"routes": [{"loading": "Face", "unloading": "Dump", "length_m": %d, "loading_movable_m": 900, "reversals": %d}]}`,
			rapid.IntRange(1, 3).Draw(r, "shifts"), rapid.IntRange(0, 60).Draw(r, "break"), float64(rapid.IntRange(1, 120).Draw(r, "trips"))*tripTonnes,
			rapid.Float64Range(20, 60).Draw(r, "handling"), rapid.IntRange(2000, 15000).Draw(r, "length"), rapid.IntRange(0, 3).Draw(r, "reversals"))
		res := planned(t, client, req)
		s, h := res.GetSimulated(), res.GetHaulage()
		// One consist fewer may fall behind so slowly that it loses no trip in a run of 11 days.
		behind := float64(res.GetTripsPerDay()) * (1 - float64(h.GetFleet().GetConsists()-1)/h.GetFleet().GetExactConsists())
		if !s.GetMeetsTarget() || s.GetConsists() != h.GetFleet().GetConsists() && 11*behind >= 1 {
			r.Fatalf("simulated %d, by the formula %v", s.GetConsists(), h.GetFleet())
		}
		if got, want := cycleOf(s.GetSchedule(), res.GetResolved().GetShifts()), h.GetTrips()[0].GetCycleMin(); !near.Equal(got, want, 1e-6) {
			r.Fatalf("cycle %g, by the formula %g", got, want)
		}
	})
}

// cycleOf returns the working time between the first two moments at which consist 1 sets off loaded.
func cycleOf(day *pb.Schedule, shifts *pb.Shifts) float64 {
	var starts []float64
	steps := day.GetSteps()
	for i := 1; steps[i].GetConsist() == 1 && len(starts) < 2; i++ {
		if from := steps[i].GetFromMin(); steps[i].GetActivity() == pb.Activity_ACTIVITY_RUNNING_LOADED && steps[i-1].GetActivity() == pb.Activity_ACTIVITY_LOADING {
			starts = append(starts, from-shifts.GetBreakMin()*math.Floor(from*float64(shifts.GetCount())/1440))
		}
	}
	return starts[1] - starts[0]
}

func TestALoneConsistRunsTheNetworkInTheAnalyticCycle(t *testing.T) {
	req := pit(t)
	req.Loading, req.Upkeep, req.Shifts = req.Loading[:1], nil, &pb.Shifts{BreakMin: new(0.0)}
	req.Loading[0].TonnesPerYear, req.Simulation.HandlingVariation, req.Places[1].Reversal = new(10*tripTonnes), new(0.0), true
	res := planned(t, serve(t), req)
	flow := res.GetHaulage().GetTrips()[0]
	if res.GetSimulated().GetConsists() != 1 || flow.GetPairConsists() != 1 || flow.GetWaitMin() != 0 || flow.GetLoaded().GetReversals() != 1 ||
		strings.Join(flow.GetVia(), " ") != "Bottom Top" {
		t.Errorf("a fleet of %d for %v", res.GetSimulated().GetConsists(), flow)
	}
	near.Check(t, "the cycle", cycleOf(res.GetSimulated().GetSchedule(), res.GetResolved().GetShifts()), flow.GetCycleMin(), 1e-6)
}

func TestASingleTrackRaisesTheFleetAndIsNamed(t *testing.T) {
	client, req := serve(t), pit(t)
	single := planned(t, client, req)
	s, formula := single.GetSimulated(), single.GetHaulage().GetFleet()
	if !s.GetMeetsTarget() || !s.GetSchedule().GetMet() || s.GetConsists() <= formula.GetConsists() || s.GetBottleneck().GetName() != "Bottom – Top" {
		t.Errorf("a fleet of %d against %v, with the bottleneck %v", s.GetConsists(), formula, s.GetBottleneck())
	}
	for _, trial := range s.GetFleets() {
		if trial.GetConsists() < s.GetConsists() && !(trial.GetMetShare().GetMean() < 0.95) {
			t.Errorf("%v would do", trial)
		}
	}
	// The reserve is what the parts leave. Found directly, it is the consists that move the surplus.
	surplus := (s.GetTonnesPerDay().GetMean() - single.GetTonnesPerDay()) / 1000
	near.Check(t, "the reserve", s.GetReserveConsists(), surplus*s.GetCycleMin()/formula.GetAvailableMin(), 0.01)

	req.Sections[2].Tracks = new(int32(2))
	if double := planned(t, client, req).GetSimulated(); double.GetConsists() >= s.GetConsists() {
		t.Errorf("double track needs %d consists, and single %d", double.GetConsists(), s.GetConsists())
	}
}

func TestALineTooSlowForThePlanIsNotPassedOff(t *testing.T) {
	req := pit(t)
	req.Sections[2].LengthM = 12000
	res := planned(t, serve(t), req)
	if s := res.GetSimulated(); s.GetMeetsTarget() || s.GetSchedule().GetMet() || s.GetBottleneck().GetName() != "Bottom – Top" || len(s.GetShortfalls()) == 0 {
		t.Errorf("meets the target: %t, with the bottleneck %v", s.GetMeetsTarget(), s.GetBottleneck())
	}
	warned(t, res.GetWarnings(), "TARGET_MISSED")
}

func TestAClearedFrontThatTheLineKeepsFullIsReported(t *testing.T) {
	req := pit(t)
	req.Loading[0].Cleared, req.Places[0].Tracks, req.Sections[2].LengthM, req.Simulation.Consists = true, new(int32(2)), 12000, new(int32(8))
	warned(t, planned(t, serve(t), req).GetWarnings(), "FRONT_NOT_CLEARED")
}

func TestADumpThatAMisspellingCutsOffIsReported(t *testing.T) {
	req := pit(t)
	req.Simulation.Skip = true
	req.Unloading = append(req.Unloading, &pb.Front{Name: "New dump", HandlingMin: 12})
	req.Sections = append(req.Sections, &pb.Section{From: "Top", To: "New Dump", LengthM: 500})
	warned(t, planned(t, serve(t), req).GetWarnings(), "TRACK_UNCONNECTED")
}

func TestSeparateRailwaysEachGetWholeConsists(t *testing.T) {
	res := planned(t, serve(t), parse(t, &pb.PlanQuarryRequest{}, `{"consist": {"cars": 10, "payload_t": 1000}, "simulation": {"days": 20},
		"loading": [{"name": "A", "tonnes_per_year": 1e6, "handling_min": 30}, {"name": "B", "tonnes_per_year": 1e6, "handling_min": 30}],
		"unloading": [{"name": "A", "handling_min": 15}, {"name": "B", "handling_min": 15}],
		"routes": [{"loading": "A", "unloading": "A", "length_m": 3000}, {"loading": "B", "unloading": "B", "length_m": 3000}]}`))
	if formula, simulated := res.GetHaulage().GetFleet().GetConsists(), res.GetSimulated().GetConsists(); formula != 1 || simulated != 2 {
		t.Errorf("fleets of %d and %d, want 1 and 2", formula, simulated)
	}
}

func TestVolumesThatBalanceInTonnesAreNotRefusedForRounding(t *testing.T) {
	req := pit(t)
	req.Simulation.Skip = true
	req.Loading[0].TonnesPerYear, req.Loading[1].TonnesPerYear, req.Unloading[0].TonnesPerYear = new(10.5*tripTonnes), new(10.5*tripTonnes), new(21*tripTonnes)
	client := serve(t)
	res := planned(t, client, req)
	if res.GetTripsPerDay() != 22 || res.GetSimulated() != nil {
		t.Errorf("%d trips, simulated %v", res.GetTripsPerDay(), res.GetSimulated())
	}
	warned(t, res.GetWarnings(), "VOLUME_ROUNDED")
	*req.Unloading[0].TonnesPerYear -= 1000
	_, err := rpc.Await(t.Context(), client.PlanQuarry, req, nil)
	refused(t, err, "UNLOADING_SHORT", `"Dump"`)
}

func TestThePlanIsTheSameOnAnyNumberOfCores(t *testing.T) {
	client := serve(t)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := planned(t, client, pit(t))
	runtime.GOMAXPROCS(4)
	if !proto.Equal(one, planned(t, client, pit(t))) {
		t.Error("the results differ")
	}
	other := pit(t)
	other.Simulation.Seed = new(uint32(2))
	if proto.Equal(one.GetSimulated(), planned(t, client, other).GetSimulated()) {
		t.Error("the seed changes nothing")
	}
}

func TestACancelledPlanStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	req := pit(t)
	req.Simulation.Days = new(int32(10000))
	_, err := rpc.Await(ctx, serve(t).PlanQuarry, req, func(p *typev1.Progress) {
		if p.GetDoneShare() > 0 {
			cancel()
		}
	})
	if status.Code(err) != codes.Canceled {
		t.Errorf("error %v", err)
	}
}

func TestPlansThatCannotWorkAreRefused(t *testing.T) {
	type request = *pb.PlanQuarryRequest
	lines := func(r request, lengthM float64) {
		r.Sections, r.Places = nil, nil
		r.Routes = []*pb.Route{{Loading: "East", Unloading: "Dump", LengthM: &lengthM}, {Loading: "West", Unloading: "Dump", LengthM: &lengthM}}
	}
	client := serve(t)
	for i, c := range []struct {
		change func(request)
		reason string
		says   []string
	}{
		{func(r request) { *r.Loading[1].TonnesPerYear *= 2 }, "FRONT_OVERLOADED", []string{`"West"`, "needs 36", "to 38.3 min", "2 channels", "t a year"}},
		{func(r request) { r.Unloading[0].HandlingMin = 60 }, "UNLOADING_SHORT", []string{`"Dump"`, "make room for"}},
		{func(r request) { r.Sections = r.Sections[1:] }, "NO_ROUTE", []string{`"East"`, "add a route"}},
		{func(r request) {
			r.Sections, r.Routes = r.Sections[1:], []*pb.Route{{Loading: "East", Unloading: "Dump"}}
		}, "NO_ROUTE", []string{`"East"`, "missing section"}},
		{func(r request) { r.Loading[0].Cargo, r.Unloading[0].Cargo = "ore", "waste" }, "NO_ROUTE", []string{`"East"`, `takes "ore"`}},
		{func(r request) { r.Loading[0].Cleared, r.Loading[0].CrewExchangeMin = true, 660 }, "SHIFT_TOO_SHORT", []string{`"East"`, "by 8 min"}},
		{func(r request) { r.Unloading[0].HandlingMin = 1400 }, "SHIFT_TOO_SHORT", []string{`"Dump"`, "shorten"}},
		{func(r request) { r.Sections[0].From = "EAST" }, "NO_ROUTE", []string{`No section ends at "East"`, `nowhere at "EAST"`}},
		{func(r request) { r.Places = nil }, "NO_PASSING_PLACE", []string{`"East" and "Dump"`, "places"}},
		{func(r request) { lines(r, 7.4) }, "ROUTE_TOO_SHORT", []string{`"East" and "Dump"`, "metres"}},
		{func(r request) { lines(r, 1000); r.Loading[0].ExchangeMin = new(40.0) }, "ROUTE_TOO_SHORT", []string{"exchange_min"}},
		{func(r request) { lines(r, 1e6); r.Running = &pb.Running{PermanentSpeedKmH: new(5.0)} }, "TOO_LARGE_TO_SIMULATE", []string{"simulation.skip"}},
		{func(r request) { lines(r, 5000); r.Routes[1].LengthM = nil }, "", []string{"routes[1].length_m"}},
		{func(r request) { lines(r, 5000); r.Routes[0].LoadingMovableM = 6000 }, "", []string{"routes[0].length_m"}},
		{func(r request) { r.Routes = []*pb.Route{{Loading: "East", Unloading: "Dump", Reversals: 1}} }, "", []string{"routes[0]", "only its two fronts"}},
		{func(r request) { r.Places[0].Name = "Botom" }, "", []string{"places[0].name", `"Bottom"?`}},
		{func(r request) { r.Places[0].Name = "East" }, "", []string{"places[0].name", "is a front"}},
		{func(r request) { r.Sections = append(r.Sections, r.Sections[2]) }, "", []string{"sections[4]", "tracks: 2"}},
		{func(r request) { r.Sections[2].To = "Bottom" }, "", []string{"sections[2].to"}},
		{func(r request) { r.Unloading[0].Name = "East" }, "", []string{"unloading[0].name"}},
		{func(r request) { r.Loading[0].TonnesPerYear = nil }, "", []string{"loading[0].tonnes_per_year"}},
		{func(r request) { *r.Loading[0].TonnesPerYear, *r.Loading[1].TonnesPerYear = 0, 0 }, "", []string{"anything to load"}},
		{func(r request) { *r.Loading[0].TonnesPerYear = 1e12 }, "", []string{"front_trips"}},
		{func(r request) { r.Consist.PayloadT = nil }, "", []string{"consist.payload_t"}},
		{func(r request) { r.Consist.Cars = 1001 }, "", []string{"train_cars"}},
		{func(r request) { r.Shifts = &pb.Shifts{BreakMin: new(720.0)} }, "", []string{"shifts.break_min"}},
	} {
		t.Run(fmt.Sprint(i, c.reason), func(t *testing.T) {
			req := pit(t)
			c.change(req)
			_, err := rpc.Await(t.Context(), client.PlanQuarry, req, nil)
			refused(t, err, c.reason, c.says...)
		})
	}
}
