package yardqueue_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/internal/testkit/rpctest"
	trainsetsv1 "github.com/hirka-rail/hirka/proto/hirka/trainsets/v1"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
	"github.com/hirka-rail/hirka/services/trainsets"
	"github.com/hirka-rail/hirka/services/yardqueue"
)

const (
	// Ten cars come at 06:00 each day.
	oneTrain = `inbound: [{arrival: "06:00", block: A, cars: 6}, {arrival: "06:00", block: B, cars: 4}]`
	design   = `trainsets: {unevenness: 1, flows: [{destination: A, cars_per_month: 3420}, {destination: B, cars_per_month: 1710}]}`
)

type stationClient struct {
	client
	dwell     pb.DwellServiceClient
	formation trainsetsv1.FormationServiceClient
}

func newStationClient(t *testing.T) stationClient {
	t.Helper()
	l := limits.Default()
	peers := rpctest.Serve(t, trainsets.New(l)...)
	conn := rpctest.Serve(t, append(yardqueue.New(l), yardqueue.NewDwell(l, peers))...)
	return stationClient{client{t, pb.NewYardQueueServiceClient(conn)}, pb.NewDwellServiceClient(conn), trainsetsv1.NewFormationServiceClient(peers)}
}

func (c stationClient) tryStation(format string, args ...any) (*pb.SimulateStationResult, error) {
	return rpc.Await(c.t.Context(), c.dwell.SimulateStation, read(c.client, &pb.SimulateStationRequest{}, format, args...), nil)
}

func (c stationClient) station(format string, args ...any) *pb.SimulateStationResult {
	c.t.Helper()
	result, err := c.tryStation(format, args...)
	c.check(result, err)
	return result
}

func TestACarTakesTheFirstTrainThatItCanReach(t *testing.T) {
	c := newStationClient(t)
	for inspectionMin, wantH := range map[int]float64{0: 0, 240: 4, 241: 24} {
		r := c.station(`%s, days: 7, yard: {inspection: {time_min: %d}}, outbound: {trains: [
			{blocks: "A, C", departure: "6:00"}, {blocks: A, departure: "10:00:00"}, {blocks: B, departure: TBD}]}`, oneTrain, inspectionMin)
		near.Check(t, "the dwell", r.GetDwellMin().GetMean(), 60*wantH, 1e-9)
		near.Check(t, "the cars with no train", r.GetCars().GetNoTrainPerDay(), 4, 1e-9)
		for _, reason := range []string{"CARS_WITHOUT_TRAIN", "BLOCKS_WITHOUT_CARS", "TRAINS_UNDECIDED", "HUMP_TAKES_NO_TIME"} {
			if !warns(r.GetWarnings(), reason) {
				t.Errorf("there is no warning %s", reason)
			}
		}
	}
}

func TestATimetableMayRepeatEachWeek(t *testing.T) {
	r := newStationClient(t).station(`days: 28, warm_up_days: 3,
		inbound: [{arrival: "06:00", weekday: tuesday, block: "Port, east", cars: 14}],
		outbound: {trains: [{blocks: "Port, east;", departure: "07:00", weekday: monday}]}`)
	near.Check(t, "the dwell", r.GetDwellMin().GetMean(), 6*1440+60, 1e-9)
	near.Check(t, "the cars a day", r.GetCars().GetArrivedPerDay(), 2, 1e-9)
}

func TestTheStationsReceivingYardIsThatOfYardSimulate(t *testing.T) {
	c := newStationClient(t)
	const run = `policy: [slow, fast], days: 30, replications: 3, seed: 7`
	const log = `arrivals: {log_use: replay, log: [{time: "2026-03-03T10:00:00Z", cars: 40}, {time: "2026-03-03T10:05:00Z", cars: 70},
		{time: "2026-03-04T01:00:00Z", cars: 50}]}, ` + regimes
	for _, yard := range []string{busy, poisson, log} {
		want := c.simulate(`yard: {%s}, %s`, yard, run)
		got := c.station(`yard: {%s}, %s, %s, outbound: {full_train_cars: 50}, skip_bottleneck: true`, yard, run, design)
		near.Check(t, "a train's dwell", got.GetReceivingDwellMin().GetMean(), want.GetDwellMin().GetMean(), 1e-9)
		near.Check(t, "its interval", got.GetReceivingDwellMin().GetLow(), want.GetDwellMin().GetLow(), 1e-9)
		if yard != log && !warns(got.GetWarnings(), "IMPLAUSIBLE") {
			t.Errorf("flows of 3 trains a day, and 48 arriving, give only %v", got.GetWarnings())
		}
		if remain := warns(got.GetWarnings(), "CARS_REMAIN"); remain != (yard == log) {
			t.Errorf("a warning of cars that never fill a train: %t", remain)
		}
	}
}

func TestAMultiGroupTrainTakesTheTimeOfItsPlan(t *testing.T) {
	c := newStationClient(t)
	const order = "C B A C B A C B A"
	plan, err := c.formation.PlanFormation(t.Context(), &trainsetsv1.PlanFormationRequest{
		Destinations: strings.Fields(order), Order: []string{"A", "B", "C"}, Tracks: new(int32(2)),
	})
	c.check(plan, err)
	const request = `days: 7, yard: {arrivals: {mean_interval_min: 240, variation: 0}}, consists: [{cars: [{destination: %s}]}],
		outbound: {trains: [{train_number: local, blocks: "A, B, C", max_cars: 9, multi_group: true}], leads: {finishing_min: 500}, formation: {%s}}`
	cars := strings.ReplaceAll(order, " ", "}, {destination: ")
	near.Check(t, "the finishing", c.station(request, cars, "tracks: 2").GetTrains()[0].GetFinishingMin(), plan.GetDurationMin(), 1e-9)

	_, err = c.tryStation(request, cars, "track_lengths_m: [15, 15]")
	if got := complaint(err); !strings.HasPrefix(got, "TRACK_TOO_SHORT") || !strings.Contains(got, `"local"`) {
		t.Errorf("with short tracks: %v", err)
	}
}

func TestTracksWithTheSameBlocksActAsOne(t *testing.T) {
	r := newStationClient(t).station(`%s, days: 7, outbound: {trains: [{blocks: "A, B", departure: "12:00"}],
		bowl: {track_length_m: 120, tracks: [{name: "1", blocks: "A, B"}, {name: "2", blocks: "B, A", length_m: 130}]}}`, oneTrain)
	want := &pb.BowlTrackUse{Name: "1 + 2", LengthM: 250, MeanM: 35, PeakM: 140}
	if len(r.GetBowlTracks()) != 1 || !proto.Equal(r.GetBowlTracks()[0], want) {
		t.Errorf("the tracks are %v, want %v", r.GetBowlTracks(), want)
	}
}

func TestTheCapacityMethodGetsTheSimulatedWorkOrTheGivenStation(t *testing.T) {
	c := newStationClient(t)
	const request = oneTrain + `, days: 7, yard: {regimes: [{name: r, hump_time_min: 20, trim_time_min: 4}], closures: [{start: "12:00", duration_min: 240}]},
		outbound: {trains: [{blocks: "A, B", departure: "10:00"}], leads: {count: 2, finishing_min: 30, pull_min: 10}}`
	capacity := c.station(request).GetCapacity()
	if e := capacity.GetElements(); len(e) != 2 || e[0].GetCapacityTrainsPerDay() != 1200/24 || e[1].GetCapacityTrainsPerDay() != 2880/40 {
		t.Errorf("the elements are %v", e)
	}
	again, err := rpc.Await(t.Context(), c.AssessCapacity, &pb.AssessCapacityRequest{Station: capacity.GetStation()}, nil)
	if err != nil {
		t.Fatal(err)
	}
	again.Resolved = nil
	if !proto.Equal(again, capacity) {
		t.Errorf("AssessCapacity says %v of the same station", again)
	}
	given := c.station(request + `, station: {rated_elements: [{name: west, kind: neck, capacity_trains_per_day: 31}]}`).GetCapacity()
	if e := given.GetElements(); len(e) != 1 || e[0].GetName() != "west" {
		t.Errorf("the given station's elements are %v", e)
	}
}

func TestAlternativesArePairedAndTheSameOnAnyNumberOfCores(t *testing.T) {
	c := newStationClient(t)
	const request = `yard: {arrivals: {mean_interval_min: 30}, regimes: [{name: fast, hump_time_min: 15}, {name: slow, hump_time_min: 20},
		{name: hopeless, hump_time_min: 31}]}, ` + design + `, outbound: {full_train_cars: 50}, days: 20, replications: 4`
	const alternatives = request + `, alternatives: [{policy: [slow]}, {policy: [hopeless]}, {}]`
	r := c.station(alternatives)
	slow, hopeless, same := r.GetAlternatives()[0], r.GetAlternatives()[1], r.GetAlternatives()[2]
	alone := c.station(request + `, policy: [slow]`)
	near.Check(t, "the change", slow.GetDwellChangeMin().GetMean(), alone.GetDwellMin().GetMean()-r.GetDwellMin().GetMean(), 1e-9)
	if !(slow.GetHumpDwellChangeMin().GetLow() > 5) || hopeless.GetOverload().GetReason() != "POLICY_OVERLOADED" ||
		same.GetDwellChangeMin().GetHigh() != 0 {
		t.Errorf("the alternatives are %v", r.GetAlternatives())
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	if !proto.Equal(r, c.station(alternatives)) {
		t.Error("one core gives another result")
	}
}

func TestABadStationIsRefusedWithItsPlace(t *testing.T) {
	c := newStationClient(t)
	const full = `outbound: {full_train_cars: 10}`
	outbound := func(fields string) string { return oneTrain + `, outbound: {full_train_cars: 10, ` + fields + `}` }
	var manyBlocks []string
	for i := range 1001 {
		manyBlocks = append(manyBlocks, fmt.Sprintf(`{train_number: %d, arrival: "06:00", block: %d}`, i, i))
	}
	for _, bad := range []struct{ request, want string }{
		{full, "exactly one of trainsets, consists and inbound"},
		{oneTrain + ", " + design + ", " + full, "exactly one of"},
		{design + ", " + full, "yard.arrivals: is required"},
		{oneTrain + `, yard: {crews: -1}, ` + full, "yard.crews:"},
		{oneTrain + `, yard: {arrivals: {mean_interval_min: 30}}, ` + full, "yard.arrivals: sets when trains arrive"},
		{`trainsets: {max_cars_per_train: 5000, flows: [{destination: A, cars_per_month: 30}]}, ` + full, "trainsets.max_cars_per_train:"},
		{`consists: [{train_number: "1"}], ` + full, "consists[0].cars: needs at least one car"},
		{`inbound: [{arrival: noon, block: A}], ` + full, `inbound[0].arrival: "noon" is not a time of day`},
		{`inbound: [{arrival: "06:00", block: A, cars: 2000000000}], ` + full, "inbound[0].cars: 2000000000 is over the limit train_cars"},
		{`inbound: [{arrival: "06:00", block: A, cars: 0}], ` + full, "inbound: has 0 trains"},
		{`inbound: [` + strings.Join(manyBlocks, ",") + `], ` + full, "inbound: has 1001 destinations"},
		{oneTrain + `, outbound: {}`, "outbound.trains: is required"},
		{oneTrain + `, outbound: {trains: [{blocks: A}]}`, "outbound.trains[0].departure: is required, unless"},
		{oneTrain + `, outbound: {trains: [{blocks: Z, max_cars: 5}]}`, "NO_CAR_DEPARTS"},
		{oneTrain + `, outbound: {trains: [{blocks: A, departure: "12:00", max_cars: 4}]}`, `STATION_OVERLOADED`},
		{outbound(`trains: [{blocks: ", ,"}]`), "outbound.trains[0].blocks: names 0 blocks"},
		{outbound(`trains: [{blocks: A, departure: "25:00"}]`), "outbound.trains[0].departure:"},
		{outbound(`trains: [{blocks: A, weekday: monday}]`), "is required with weekday"},
		{outbound(`trains: [{blocks: A, departure: "12:00", min_cars: 9, max_cars: 8}]`), "outbound.trains[0].min_cars:"},
		{outbound(`bowl: {tracks: [{blocks: "A, B"}, {blocks: A}]}`), `outbound.bowl.tracks[1].blocks: "A" also gathers on "A, B"`},
		{outbound(`leads: {closures: [{start: "00:00", duration_min: 1440}]}`), "outbound.leads.closures:"},
		{outbound(`leads: {closures: [{start: "00:00", duration_min: 5, stops: both}]}`), "outbound.leads.closures[0].stops:"},
		{outbound(`departure_yard: {locomotives: 3}`), "outbound.departure_yard.locomotive_turn_min: is required"},
		{outbound(`formation: {groups: [1]}`), "outbound.formation: takes no cars"},
		{outbound(``) + `, alternatives: [{policy: [fast]}]`, "alternatives[0].policy[0]:"},
		{outbound(``) + `, days: 1000000, replications: 1000`, "over the limit simulated_trains"},
	} {
		if _, err := c.tryStation("%s", bad.request); !strings.Contains(complaint(err), bad.want) {
			t.Errorf("%.200s: got %v, want %q", bad.request, err, bad.want)
		}
	}
}
