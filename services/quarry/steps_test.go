package quarry_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/internal/testkit/rpctest"
	pb "github.com/hirka-rail/hirka/proto/hirka/quarry/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	"github.com/hirka-rail/hirka/services/quarry"
)

func serve(t *testing.T) pb.QuarryServiceClient {
	t.Helper()
	return pb.NewQuarryServiceClient(rpctest.Serve(t, quarry.New(limits.Default())))
}

func parse[M proto.Message](t *testing.T, m M, format string, args ...any) M {
	t.Helper()
	if err := protojson.Unmarshal(fmt.Appendf(nil, format, args...), m); err != nil {
		t.Fatal(err)
	}
	return m
}

// refused checks the reason of an impossible request, or with no reason an invalid one, and its message.
func refused(t *testing.T, err error, reason string, fragments ...string) {
	t.Helper()
	err = rpc.AsFault(err)
	got := ""
	if impossible, ok := errors.AsType[*fault.ImpossibleError](err); ok {
		got = impossible.Reason
	}
	if !fault.IsInput(err) || got != reason {
		t.Fatalf("error %v with reason %q, want a refusal with reason %q", err, got, reason)
	}
	for _, fragment := range fragments {
		if !strings.Contains(err.Error(), fragment) {
			t.Errorf("the refusal lacks %q: %v", fragment, err)
		}
	}
}

func warned(t *testing.T, warnings []*typev1.Warning, reason string) {
	t.Helper()
	if !slices.ContainsFunc(warnings, func(w *typev1.Warning) bool { return w.GetReason() == reason }) {
		t.Errorf("no warning %s in %v", reason, warnings)
	}
}

func TestFrontsMatchTheWorkedValues(t *testing.T) {
	const face = `"handling_min": 38, "exchange_min": 9, "extra_min": 2, "crew_exchange_min": 24`
	res, err := serve(t).CheckFronts(t.Context(), parse(t, &pb.CheckFrontsRequest{}, `{
		"payload_t": 1050, "year": {"unevenness": 1.15, "reliability": 0.95, "idle_days": 35}, "fronts": [
		{"name": "stays", "tonnes_per_year": 6e6, %[1]s}, {"name": "cleared", "tonnes_per_year": 7.7e6, "cleared": true, %[1]s},
		{"name": "slow", "tonnes_per_year": 1e5, "handling_min": 700, "cleared": true}]}`, face))
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range [][2]int32{{28, 21}, {26, 27}, {0, 1}} {
		if f := res.GetFronts()[i]; [2]int32{f.GetCapacityTripsPerDay(), f.GetNeededTripsPerDay()} != want || f.GetEnough() != (i == 0) {
			t.Errorf("%v, want capacity and need %v", f, want)
		}
	}
	warned(t, res.GetWarnings(), "FRONT_OVERLOADED")
	warned(t, res.GetWarnings(), "SHIFT_TOO_SHORT")
}

func TestTripsMatchTheWorkedValues(t *testing.T) {
	client := serve(t)
	time := func(stretches, running string) *pb.Trip {
		// The first stretch is the cars' own length, so the rest is all running.
		res, err := client.TimeTrip(t.Context(), parse(t, &pb.TimeTripRequest{},
			`{"consist": {"cars": 10}, "loading_m": 0, "leaving_m": 0, "placing_m": 0, "stretches": [{"length_m": 150}, %s], "running": {%s}}`, stretches, running))
		if err != nil {
			t.Fatal(err)
		}
		return res.GetTrip()
	}
	near.Check(t, "300 m", time(`{"length_m": 300}`, "").GetRunningMin(), 1.43666, 1e-5)
	near.Check(t, "430 m, which just reach the limit", time(`{"length_m": 430}`, "").GetRunningMin(), 1.72, 1e-9)
	near.Check(t, "5,000 m", time(`{"length_m": 5000}`, "").GetRunningMin(), 10.86, 1e-9)
	mixed := time(`{"length_m": 4000}, {"length_m": 1000, "movable": true}`, "")
	near.Check(t, "the approximation", mixed.GetPaperRunningMin(), 11.9711, 1e-4)
	// 8 and 4 min at the limits; 0.43 lost in reaching 30 km/h, 0.1075 in slowing to 15, and 0.215 in stopping.
	near.Check(t, "section by section", mixed.GetRunningMin(), 12.7525, 1e-9)
	near.Check(t, "the default delays", mixed.GetDelaysMin(), 5.84, 1e-9)
	near.Check(t, "delays bounded above", time(`{"length_m": 5000}`, `"delays": {"min_per_km": 0.67, "most_min": 5.84}`).GetDelaysMin(), 5.84, 1e-9)
	near.Check(t, "delays under that bound", time(`{"length_m": 1000}`, `"delays": {"min_per_km": 0.67, "most_min": 5.84}`).GetDelaysMin(), 4.8, 1e-9)
}

func TestFleetsMatchTheWorkedValues(t *testing.T) {
	client := serve(t)
	size := func(upkeep string) (*pb.SizeFleetResponse, error) {
		return client.SizeFleet(t.Context(), parse(t, &pb.SizeFleetRequest{}, `{"upkeep": {%s}, "cycles": [{"trips_per_day": 64, "loaded_trip_min": 24,
			"empty_trip_min": 21, "loading_min": 38, "unloading_min": 15, "extra_min": 4, "loading_wait_min": 9, "unloading_wait_min": 14}]}`, upkeep))
	}
	for upkeep, want := range map[string]float64{
		`"maintenance_min": 60, "roof_inspection_min": 20`:                                              6.04,
		`"traction": "TRACTION_DIESEL", "maintenance_min": 60, "fuelling_min": 20, "servicing_min": 40`: 6.35,
	} {
		res, err := size(upkeep)
		if err != nil || res.GetCyclesMin()[0] != 125 || res.GetFleet().GetWorkMin() != 8000 || res.GetFleet().GetConsists() != 7 {
			t.Fatalf("%v, %v", res, err)
		}
		near.Check(t, upkeep, res.GetFleet().GetExactConsists(), want, 0.005)
	}
	res, _ := size(`"fuelling_min": 20`)
	warned(t, res.GetWarnings(), "UPKEEP_IGNORED")
	_, err := size(`"maintenance_min": 1400, "roof_inspection_min": 1400`)
	refused(t, err, "NO_WORKING_TIME")
}

func TestWaitsAtSharedFronts(t *testing.T) {
	client := serve(t)
	for request, want := range map[string]float64{
		`"trains_per_day": 36, "service_min": 30`:                        45,
		`"trains_per_day": 36, "service_min": 30, "interval_sd_min": 0`:  0,
		`"trains_per_day": 36, "service_min": 30, "interval_sd_min": 20`: 8.0088,
		`"trains_per_day": 72, "service_min": 30, "channels": 2`:         19.7008,
		`"trains_per_day": 144, "service_min": 27, "channels": 3`:        37.2036,
	} {
		res, err := client.EstimateWait(t.Context(), parse(t, &pb.EstimateWaitRequest{}, "{%s}", request))
		if err != nil {
			t.Fatal(err)
		}
		near.Check(t, request, res.GetWaitMin(), want, 1e-4)
	}
	_, err := client.EstimateWait(t.Context(), &pb.EstimateWaitRequest{Name: "Dump", TrainsPerDay: 48, ServiceMin: 30})
	refused(t, err, "FRONT_OVERLOADED", `"Dump"`, "at most 47 trains", "under 30 min", "2 channels")
	_, err = client.EstimateWait(t.Context(), &pb.EstimateWaitRequest{TrainsPerDay: 36, ServiceMin: 30, IntervalSdMin: new(1e300)})
	refused(t, err, "", "interval_sd_min")
}

func TestAPairWaitsOnlyOnceItsSlowerFrontIsFull(t *testing.T) {
	client := serve(t)
	for consists, want := range map[int32]float64{1: 0, 2: 0, 3: 40, 4: 90} {
		res, err := client.ChartPair(t.Context(), &pb.ChartPairRequest{Consists: consists, LoadingMin: 50, UnloadingMin: 20, LoadedRunMin: 22, EmptyRunMin: 18})
		if err != nil || res.GetLoadingWaitMin() != want || res.GetCycleMin() != 110+want || len(res.GetTurns()) != int(consists) ||
			(len(res.GetWarnings()) > 0) != (consists == 4) {
			t.Errorf("%d consists: %v, %v; want a wait of %g", consists, res, err, want)
		}
	}
}

func TestAssignments(t *testing.T) {
	client := serve(t)
	assign := func(change func(*pb.AssignTripsRequest)) (*pb.AssignTripsResponse, error) {
		req := parse(t, &pb.AssignTripsRequest{}, `{
			"loading": [{"name": "Ore", "cargo": "Ore", "trips_per_day": 10}, {"name": "Rock", "cargo": "waste", "trips_per_day": 48}],
			"unloading": [{"name": "Mill", "cargo": "ore, flux", "trips_per_day": 30}, {"name": "Near", "cargo": "waste", "trips_per_day": 50, "service_min": 30},
				{"name": "Far", "cargo": "waste", "trips_per_day": 50, "service_min": 30}],
			"routes": [{"loading": "Ore", "unloading": "Mill", "cycle_min": 100}, {"loading": "Ore", "unloading": "Near", "cycle_min": 10},
				{"loading": "Rock", "unloading": "Near", "cycle_min": 80}, {"loading": "Rock", "unloading": "Far", "cycle_min": 80.1}]}`)
		change(req)
		return client.AssignTrips(t.Context(), req)
	}
	res, err := assign(func(*pb.AssignTripsRequest) {})
	if err != nil || res.GetTotalMin() != 4840 || res.WaitingMin != nil || res.GetWithWaiting().GetUnloading()[2].GetTripsPerDay() != 24 {
		t.Fatalf("%v, %v", res, err)
	}
	warned(t, res.GetWarnings(), "FRONT_CROWDED")
	res, _ = assign(func(r *pb.AssignTripsRequest) { r.Unloading[1].Cargo = "" })
	warned(t, res.GetWarnings(), "CARGO_MIXED")

	for _, c := range []struct {
		change          func(*pb.AssignTripsRequest)
		reason, message string
	}{
		{func(r *pb.AssignTripsRequest) { r.Routes = r.Routes[:2] }, "NO_ROUTE", `"Rock" has no route for its 48 trips`},
		{func(r *pb.AssignTripsRequest) { r.Routes = r.Routes[1:] }, "NO_ROUTE", `"Ore" has no route to a front that takes "ore"`},
		{func(r *pb.AssignTripsRequest) { *r.Loading[0].TripsPerDay = 33 }, "UNLOADING_SHORT", `leave "Ore", but the unloading fronts within reach, "Mill", can take only 30; make room for 3`},
		{func(r *pb.AssignTripsRequest) { r.Routes[2].Unloading = "Naer" }, "", `routes[2].unloading: no unloading front is named "Naer"; did you mean "Near"?`},
		{func(r *pb.AssignTripsRequest) { r.Routes[3].Unloading = "Near" }, "", "given twice"},
		{func(r *pb.AssignTripsRequest) { r.Loading[1].Name = "Ore" }, "", "loading[1].name"},
		{func(r *pb.AssignTripsRequest) { r.Routes[0].CycleMin = nil }, "", "routes[0].cycle_min"},
		{func(r *pb.AssignTripsRequest) { *r.Loading[0].TripsPerDay = 2e6 }, "", "front_trips"},
		{func(r *pb.AssignTripsRequest) { r.Loading = slices.Repeat(r.Loading, 251) }, "", "quarry_fronts"},
	} {
		_, err := assign(c.change)
		refused(t, err, c.reason, c.message)
	}
}
