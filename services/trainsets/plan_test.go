package trainsets_test

import (
	"context"
	"runtime"
	"slices"
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
	"pgregory.net/rapid"

	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/internal/testkit/seeded"
	trainsetsv1 "github.com/hirka-rail/hirka/proto/hirka/trainsets/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
)

func planOf(t *testing.T, fields string) *trainsetsv1.PlanFormationResponse {
	t.Helper()
	res, err := trainsetsv1.NewFormationServiceClient(serve(t)).PlanFormation(t.Context(), parse(t, &trainsetsv1.PlanFormationRequest{}, fields))
	if err != nil {
		t.Fatal(err)
	}
	return res
}

// formedGroups follows a plan as a caller would, from its tracks alone.
func formedGroups(t *rapid.T, groups []int32, res *trainsetsv1.PlanFormationResponse) (formed []int32) {
	tracks := map[int32][]int32{}
	for i, stage := range res.GetStages() {
		var cars []int32
		if i == 0 {
			cars = groups
		}
		for _, from := range stage.GetFromTracks() {
			if res.GetDevice() == trainsetsv1.Device_DEVICE_TWO_SIDED {
				slices.Reverse(tracks[from])
			}
			cars = append(cars, tracks[from]...)
			delete(tracks, from)
		}
		if len(cars) != len(stage.GetToTracks()) {
			t.Fatalf("stage %d sends %d cars of %d", i, len(stage.GetToTracks()), len(cars))
		}
		for k, to := range stage.GetToTracks() {
			tracks[to] = append(tracks[to], cars[k])
		}
	}
	for _, track := range res.GetJoinTracks() {
		formed = append(formed, tracks[track]...)
	}
	if formed == nil {
		return tracks[res.GetFinalTrack()]
	}
	return formed
}

func TestThePublishedTracksOfEveryPlanSortTheTrain(t *testing.T) {
	client := trainsetsv1.NewFormationServiceClient(serve(t))
	seeded.Check(t, func(t *rapid.T) {
		req := &trainsetsv1.PlanFormationRequest{
			Groups: rapid.SliceOfN(rapid.Int32Range(0, 120), 1, 25).Draw(t, "groups"),
			Tracks: new(rapid.Int32Range(2, 8).Draw(t, "tracks")),
			Device: trainsetsv1.Device(rapid.IntRange(0, 2).Draw(t, "device")),
			Method: trainsetsv1.FormationMethod(rapid.IntRange(0, 6).Draw(t, "method")),

			LeadingEnd: trainsetsv1.LeadingEnd(rapid.IntRange(0, 2).Draw(t, "leading end")),
		}
		res, err := client.PlanFormation(t.Context(), req)
		if refusal(err) == "TOO_FEW_TRACKS" && (req.GetMethod() == trainsetsv1.FormationMethod_FORMATION_METHOD_STEPPED || req.GetMethod() == trainsetsv1.FormationMethod_FORMATION_METHOD_DOUBLE_STEPPED) {
			return
		}
		if err != nil {
			t.Fatal(err)
		}
		want := slices.Sorted(slices.Values(req.GetGroups()))
		if res.GetLeadingEnd() == trainsetsv1.LeadingEnd_LEADING_END_LAST_GROUP {
			slices.Reverse(want)
		}
		if got := formedGroups(t, req.GetGroups(), res); !slices.Equal(got, want) || (req.GetLeadingEnd() != 0 && req.GetLeadingEnd() != res.GetLeadingEnd()) {
			t.Fatalf("formed %v with %v", got, res.GetLeadingEnd())
		}
		moves := res.GetJoinMoves()
		for _, stage := range res.GetStages() {
			moves = append(moves, stage.GetMoves()...)
		}
		minutes := 0.0
		for _, move := range moves {
			minutes += move.GetDurationMin()
		}
		if !near.Equal(minutes, res.GetDurationMin(), 1e-9) {
			t.Fatalf("the moves take %v min, and the plan %v", minutes, res.GetDurationMin())
		}
	})
}

func TestDestinationsEndInTheOrderThatIsAsked(t *testing.T) {
	const first = `"leading_end": "LEADING_END_FIRST_GROUP", `
	for _, c := range []struct {
		fields, formed string
		warnings       []string
	}{
		{`"destinations": ["b", "c", "a", "b"], "order": ["c", "x", "a", "b"]`, "cabb", nil},
		{`"destinations": ["b", "c", "a", "b"]`, "bbca", []string{"ORDER_ASSUMED"}},
		{`"destinations": ["10", "9", "08"]`, "08910", nil},
		{`"trains": [{"cars": [{"destination": "2", "no_hump": true}, {"destination": "1", "faulty": true}]}, {}]`, "12", []string{"NO_HUMP_CARS", "FAULTY_CARS", "FIRST_TRAIN_ONLY"}},
		{`"trains": [{}, {"train_number": "7", "cars": [{"destination": "5"}]}], "train_number": "7"`, "5", nil},
	} {
		res, formed := planOf(t, first+c.fields), ""
		for _, car := range res.GetFormedCars() {
			formed += res.GetTrain().GetCars()[car].GetDestination()
		}
		if formed != c.formed || !slices.Equal(reasons(res.GetWarnings()), c.warnings) {
			t.Errorf("%s: formed %s, with %v", c.fields, formed, res.GetWarnings())
		}
	}
}

func TestLengthsAndGeometryReachThePlan(t *testing.T) {
	res := planOf(t, `"groups": [0, 1], "car_lengths_m": [20, 30], "track_lengths_m": [10, 50], "device": "DEVICE_TWO_SIDED",
		"geometry": {"humping_speed_km_h": 3, "locomotive_s_per_km_h": 4, "car_s_per_km_h": 0}`)
	// One pass of 50 m at 3 km/h: 4·3/120 + 0.06·50/3.
	if !near.Equal(res.GetDurationMin(), 1.1, 1e-12) || res.GetFinalTrack() != 1 || len(res.GetTrackUses()) != 4 || res.GetTrackUses()[1].GetPeakM() != 50 || res.GetGeometry().GetThroatLengthM() != 150 {
		t.Errorf("got %v", res)
	}
}

func TestStandingCarsJoinTheTrainFromTheirNamedTracks(t *testing.T) {
	res := planOf(t, `"destinations": ["c", "b"], "order": ["a", "b", "c"], "leading_end": "LEADING_END_FIRST_GROUP",
		"train_number": "3401", "date": "2026-03-14", "track_names": ["East", "West"], "lead_length_m": 90,
		"standing_cars": [{"track": "West", "destination": "a", "car_number": "77", "length_m": 20, "dangerous": true}]`)
	before := &trainsetsv1.TrackCars{Track: 1, Cars: []int32{2}}
	if len(res.GetTracksBefore()) != 1 || !proto.Equal(res.GetTracksBefore()[0], before) || !slices.Equal(res.GetFormedCars(), []int32{2, 1, 0}) {
		t.Errorf("before: %v; formed: %v", res.GetTracksBefore(), res.GetFormedCars())
	}
	if want := (&typev1.Car{Number: "77", Destination: "a", LengthM: 20, Dangerous: true}); !proto.Equal(res.GetTrain().GetCars()[2], want) {
		t.Errorf("the standing car is %v", res.GetTrain().GetCars()[2])
	}
	if final := res.GetTrackUses()[res.GetFinalTrack()]; final.GetName() != "West" || final.GetPeakM() != 48 {
		t.Errorf("the train ends on %v", final)
	}
	if res.GetTrain().GetTrainNumber() != "3401" || res.GetDate() != "2026-03-14" || res.GetLeadLengthM() != 90 {
		t.Errorf("got %v", res)
	}
}

func TestTheTwoSidedDeviceHasItsOwnGeometryInAComparison(t *testing.T) {
	res, err := compareOf(t.Context(), t, `"groups": [3, 6, 0, 5, 1, 7, 4, 2], "join_on_lead": true, "light_runs_m": [500, 0],
		"geometry": {"ladder_length_m": 40}, "two_sided_geometry": {"throat_length_m": 50, "park_length_m": 70}`, nil)
	if err != nil {
		t.Fatal(err)
	}
	one, two := res.GetGeometry(), res.GetTwoSidedGeometry()
	if one.GetThroatLengthM() != 150 || one.ParkLengthM != nil || two.GetThroatLengthM() != 50 || two.GetLadderLengthM() != 40 {
		t.Errorf("one-sided %v, two-sided %v", one, two)
	}
	// Out over the throat, the park and the ladder, and back in to between one and five cars.
	contest := res.GetCases()[0].GetByOptimal()
	if run := contest.GetLightRunM() - (50 + 70 + 40); !(run >= 40 && run <= 40+70-14) {
		t.Errorf("the light run is %v m", contest.GetLightRunM())
	}
	if gains := contest.GetLightRunGains(); gains[0].GetLightRunM() != 0 || !(gains[0].GetTwoSidedGainShare() > gains[1].GetTwoSidedGainShare()) {
		t.Errorf("got %v", gains)
	}
}

func TestPlanRefusesWithThePlaceOrTheReason(t *testing.T) {
	client := trainsetsv1.NewFormationServiceClient(serve(t))
	const train = `"groups": [2, 0, 3, 1], `
	for _, c := range []struct{ fields, want string }{
		{``, "groups"},
		{`"groups": [1, -1]`, "groups[1]"},
		{train + `"tracks": 1`, "tracks"},
		{train + `"tracks": 257`, "tracks"},
		{train + `"order": ["a"]`, "order"},
		{train + `"car_lengths_m": [14]`, "car_lengths_m"},
		{train + `"track_lengths_m": [90]`, "track_lengths_m"},
		{train + `"tracks": 2, "track_lengths_m": [90, 90, 90, 90]`, "track_lengths_m"},
		{train + `"device": "DEVICE_TWO_SIDED", "lead_length_m": 90`, "lead_length_m"},
		{train + `"geometry": {"humping_speed_km_h": 0}`, "geometry.humping_speed_km_h"},
		{train + `"track_lengths_m": [20, 20]`, "TRACK_TOO_SHORT"},
		{train + `"lead_length_m": 10`, "LEAD_TOO_SHORT"},
		{train + `"tracks": 2, "method": "FORMATION_METHOD_STEPPED"`, "TOO_FEW_TRACKS"},
		{train + `"date": "14.03.2026"`, "date"},
		{train + `"date": "2026-02-30"`, "date"},
		{train + `"tracks": 3, "track_names": ["a", "b"]`, "track_names"},
		{train + `"track_names": ["a", "a"]`, "track_names"},
		{train + `"device": "DEVICE_TWO_SIDED", "track_names": ["a", "b", "c"]`, "track_names"},
		{train + `"geometry": {"park_length_m": 300}`, "geometry.park_length_m"},
		{train + `"geometry": {"light_run_m": 0}`, "geometry.light_run_m"},
		{train + `"device": "DEVICE_TWO_SIDED", "geometry": {"park_length_m": 50}`, "TRACK_TOO_SHORT"},
		{train + `"standing_cars": [{"track": "3", "destination": "1"}]`, "standing_cars[0].track"},
		{train + `"device": "DEVICE_TWO_SIDED", "standing_cars": [{"track": "3", "destination": "1"}]`, "standing_cars[0].track"},
		{train + `"track_lengths_m": [90, 10], "standing_cars": [{"track": "1", "destination": "1"}]`, "TRACK_TOO_SHORT"},
		{`"destinations": ["a"], "order": ["a"], "standing_cars": [{"track": "0", "destination": "b"}]`, "standing_cars[0].destination"},
		{`"destinations": ["a", "b"], "order": ["a"]`, "destinations[1]"},
		{`"trains": [{"cars": [{}]}]`, "trains[0].cars[0].destination"},
		{`"trains": [{"train_number": "1"}], "train_number": "2"`, "train_number"},
	} {
		if _, err := client.PlanFormation(t.Context(), parse(t, &trainsetsv1.PlanFormationRequest{}, c.fields)); refusal(err) != c.want {
			t.Errorf("%s: got %v, want %s", c.fields, err, c.want)
		}
	}
	if _, err := client.PlanFormation(t.Context(), &trainsetsv1.PlanFormationRequest{Groups: make([]int32, 1001)}); refusal(err) != "groups" {
		t.Errorf("1,001 cars: got %v", err)
	}
}

func compareOf(ctx context.Context, t *testing.T, fields string, report rpc.Reporter) (*trainsetsv1.CompareFormationResult, error) {
	t.Helper()
	return rpc.Await(ctx, trainsetsv1.NewFormationServiceClient(serve(t)).CompareFormation, parse(t, &trainsetsv1.CompareFormationRequest{}, fields), report)
}

func TestAFlowGivesTheSameResultOnOneCoreAndOptimalIsNeverSlower(t *testing.T) {
	const flow = `"flow": {"trains": 12, "group_counts": [20, 10], "cars_per_group": 1}`
	res, err := compareOf(t.Context(), t, flow, nil)
	if err != nil || len(res.GetCases()) != 2 || res.GetCases()[0].GetMeanCars() != 10 {
		t.Fatalf("got %v, %v", res, err)
	}
	for _, c := range res.GetCases() {
		for _, d := range c.GetDevices() {
			if d.GetComparedTrains() != 12 || !(d.GetLeastSavingShare() >= 0) || !(d.GetOptimalSavingShare().GetMean() >= 0.25) {
				t.Errorf("%v groups: %v", c.GetMeanGroups(), d)
			}
		}
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	if again, err := compareOf(t.Context(), t, flow, nil); err != nil || !proto.Equal(again, res) {
		t.Errorf("on one core: %v, %v", again, err)
	}
}

func TestAComparisonStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if _, err := compareOf(ctx, t, `"flow": {"trains": 100000}`, func(*typev1.Progress) { cancel() }); status.Code(err) != codes.Canceled {
		t.Errorf("got %v", err)
	}
}

func TestCompareRefusesWithThePlace(t *testing.T) {
	for fields, want := range map[string]string{
		`"flow": {}, "groups": [1]`:                       "groups",
		`"groups": [1], "train_number": "1"`:              "train_number",
		`"flow": {"trains": 100000}, "light_runs_m": [0]`: "flow.trains",
		`"flow": {"cars": 20}`:                            "flow.cars",
		`"flow": {"cars_per_group": 99}`:                  "flow",
		`"flow": {"trains": 100000, "group_counts": [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]}`: "flow.trains",
	} {
		if _, err := compareOf(t.Context(), t, fields, nil); refusal(err) != want {
			t.Errorf("%s: got %v, want %s", fields, err, want)
		}
	}
}
