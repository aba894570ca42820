package trainsets_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/internal/testkit/rpctest"
	trainsetsv1 "github.com/hirka-rail/hirka/proto/hirka/trainsets/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	"github.com/hirka-rail/hirka/services/trainsets"
)

func serve(t *testing.T) *grpc.ClientConn {
	t.Helper()
	return rpctest.Serve(t, trainsets.New(limits.Default())...)
}

// parse fills a request from the inside of a JSON object.
func parse[M proto.Message](t *testing.T, m M, fields string) M {
	t.Helper()
	if err := protojson.Unmarshal([]byte("{"+fields+"}"), m); err != nil {
		t.Fatal(err)
	}
	return m
}

// refusal returns the field of an invalid request, or the reason of an impossible one.
func refusal(err error) string {
	if invalid, ok := errors.AsType[*fault.InvalidError](rpc.AsFault(err)); ok {
		return invalid.Violations[0].Field
	}
	if impossible, ok := errors.AsType[*fault.ImpossibleError](rpc.AsFault(err)); ok {
		return impossible.Reason
	}
	return fmt.Sprint("no refusal: ", err)
}

func reasons(warnings []*typev1.Warning) []string {
	return wire.Each(warnings, (*typev1.Warning).GetReason)
}

func generate(t *testing.T, fields string) *trainsetsv1.GenerateTrainSetResponse {
	t.Helper()
	res, err := trainsetsv1.NewTrainSetServiceClient(serve(t)).GenerateTrainSet(t.Context(), parse(t, &trainsetsv1.GenerateTrainSetRequest{}, fields))
	if err != nil {
		t.Fatal(err)
	}
	return res
}

func flows(monthly ...int) string {
	var rows []string
	for i, cars := range monthly {
		rows = append(rows, fmt.Sprintf(`{"destination": "D%d", "cars_per_month": %d}`, i, cars))
	}
	return `"flows": [` + strings.Join(rows, ",") + `]`
}

func allCars(trains []*typev1.Train) []*typev1.Car {
	return slices.Concat(wire.Each(trains, (*typev1.Train).GetCars)...)
}

const twoConsists = `"consists": [
	{"cars": [{"number": "1", "destination": "A", "gross_mass_t": 71, "dangerous": true}, {"destination": "B", "gross_mass_t": 23}]},
	{"cars": [{"destination": "B", "gross_mass_t": 23}, {"destination": "B", "gross_mass_t": 23}, {"destination": "A", "gross_mass_t": 71, "dangerous": true}]}]`

func TestTenEqualFlows(t *testing.T) {
	res := generate(t, flows(slices.Repeat([]int{1250}, 10)...)+`, "unevenness": 1.2, "max_cars_per_train": 50`)
	if res.GetDailyCars() != 500 || len(res.GetTrains()) != 10 || !near.Equal(res.GetMeanCuts(), 17.5504, 1e-4) || res.GetFaultyCars() != 6 || len(res.GetWarnings()) > 0 {
		t.Errorf("%d cars, %d trains, %v cuts, %d faulty, warnings %v", res.GetDailyCars(), len(res.GetTrains()), res.GetMeanCuts(), res.GetFaultyCars(), res.GetWarnings())
	}
	for _, train := range res.GetTrainSummaries() {
		if train.GetCuts() != train.GetTargetCuts() || train.GetCuts() < 17 || train.GetCuts() > 18 || train.GetLengthM() != 696 {
			t.Errorf("train %v", train)
		}
	}
	if res.GetSeed() != 1 || res.GetMainShare() != 0.9 || res.GetLeastCuts() != 17 || res.GetCutsSpread() != 1 {
		t.Errorf("the defaults are not echoed: %v", res)
	}
}

func TestTheSeedDecidesTheTrains(t *testing.T) {
	request := flows(900, 600, 300, 40, 20)
	if first := generate(t, request); !proto.Equal(first, generate(t, request+`, "seed": 1`)) || proto.Equal(first.GetTrains()[0], generate(t, request+`, "seed": 0`).GetTrains()[0]) {
		t.Error("one seed must give one set of trains, and another seed another")
	}
}

func TestCarsFollowTheirCargoOrTheirMix(t *testing.T) {
	res := generate(t, `"flows": [
		{"destination": "grain", "cars_per_day": 20, "cargo": "CARGO_GRAIN"},
		{"destination": "empty", "cars_per_day": 20, "cargo": "CARGO_EMPTY", "car_type": "CAR_TYPE_TANK"},
		{"destination": "mixed", "cars_per_day": 20, "fault_probability": 0}],
		"car_mix": [{"destination": "mixed", "share": 1, "car_type": "CAR_TYPE_FLAT", "gross_mass_t": 120, "axles": 6}]`)
	for _, car := range allCars(res.GetTrains()) {
		if !map[string]bool{
			"grain": car.GetType() == typev1.CarType_CAR_TYPE_HOPPER && car.GetGrossMassT() > 70,
			"empty": car.GetType() == typev1.CarType_CAR_TYPE_TANK && car.GetGrossMassT() == 23,
			"mixed": car.GetType() == typev1.CarType_CAR_TYPE_FLAT && car.GetGrossMassT() == 120 && car.GetAxles() == 6 && !car.GetFaulty(),
		}[car.GetDestination()] {
			t.Errorf("car %v", car)
		}
	}
	if res.GetFaultyCars() != 4 { // 20 × (0.066 + 0.1), rounded up
		t.Errorf("%d faulty cars", res.GetFaultyCars())
	}
}

func TestStoppingEarlyLeavesLaterStagesOut(t *testing.T) {
	res := generate(t, flows(1500, 1500)+`, "mean_cut_cars": 5, "last_stage": "DESIGN_STAGE_MEAN_CUTS"`)
	if res.GetDailyCars() != 115 || len(res.GetTrainSummaries()) != 3 || !near.Equal(res.GetMeanCuts(), 115.0/15, 1e-12) || res.GetLeastCuts() != 0 || len(res.GetTrains()) > 0 {
		t.Errorf("got %v", res)
	}
}

func TestTrainsFromRecordsCopyRecordedCarsAndSteps(t *testing.T) {
	res := generate(t, twoConsists+`, "train_count": 40`)
	for _, train := range res.GetTrains() {
		order := strings.Join(wire.Each(train.GetCars(), (*typev1.Car).GetDestination), "")
		if len(order) < 2 || len(order) > 3 || strings.Contains(order, "AA") {
			t.Errorf("train %s was never recorded in length or steps", order)
		}
	}
	for _, car := range allCars(res.GetTrains()) {
		if a := car.GetDestination() == "A"; car.GetDangerous() != a || (car.GetGrossMassT() == 71) != a || car.GetNumber() != "" {
			t.Errorf("car %v", car)
		}
	}
	if len(res.GetTrains()) != 40 || !slices.Equal(reasons(res.GetWarnings()), []string{"FEW_RECORDS"}) {
		t.Errorf("%d trains, warnings %v", len(res.GetTrains()), res.GetWarnings())
	}
}

func TestAFittedChainGivesTheSameOrderAsItsRecords(t *testing.T) {
	client := trainsetsv1.NewTrainSetServiceClient(serve(t))
	fit, err := client.FitChain(t.Context(), parse(t, &trainsetsv1.FitChainRequest{}, twoConsists))
	if err != nil || len(fit.GetTransitions()) != 5 || fit.GetMeanCuts() != 2 || fit.GetMeanCutCars() != 1.25 {
		t.Fatalf("got %v, %v", fit, err)
	}
	given, err := client.GenerateTrainSet(t.Context(), &trainsetsv1.GenerateTrainSetRequest{Transitions: fit.GetTransitions(), TrainLengths: []int32{30, 9}})
	if err != nil {
		t.Fatal(err)
	}
	fitted := generate(t, twoConsists+`, "train_lengths": [30, 9]`)
	same := func(a, b *typev1.Car) bool { return a.GetDestination() == b.GetDestination() }
	if given.GetDailyCars() != 39 || !slices.EqualFunc(allCars(given.GetTrains()), allCars(fitted.GetTrains()), same) {
		t.Errorf("got %v, want the order of %v", given.GetTrains(), fitted.GetTrains())
	}
}

func TestGenerateRefusesWithThePlaceOrTheReason(t *testing.T) {
	client := trainsetsv1.NewTrainSetServiceClient(serve(t))
	for _, c := range []struct{ fields, want string }{
		{``, "flows"},
		{flows(0, 3), "NO_CARS"},
		{flows(9_000_000), "flows"},
		{flows(-1), "flows[0].cars_per_month"},
		{`"flows": [{"destination": "A"}, {"destination": "A"}]`, "flows[1].destination"},
		{`"flows": [{"destination": "A", "cars_per_day": 3}, {"destination": "B"}]`, "flows[1].cars_per_day"},
		{flows(3000) + `, "max_cars_per_train": 1001`, "max_cars_per_train"},
		{flows(3000) + `, "length_spread_cars": 2`, "LENGTH_SPREAD_TOO_SMALL"},
		{flows(3000) + `, "train_lengths": [50, 50]`, "train_lengths"},
		{flows(3000) + `, "train_lengths": [115], "max_cars_per_train": 60`, "train_lengths[0]"},
		{flows(3000) + `, "train_cuts": [5]`, "train_cuts"},
		{flows(3000) + `, "train_cuts": [5, 5, 5]`, "train_cuts[2]"},
		{flows(3000) + `, "car_mix": [{"destination": "D7", "share": 1}]`, "car_mix[0].destination"},
		{flows(3000) + `, ` + twoConsists, "consists"},
		{twoConsists + `, "unevenness": 1.2`, "unevenness"},
		{twoConsists + `, "train_count": 100000, "max_cars_per_train": 50`, "train_count"},
		{`"consists": [{"cars": [{}]}]`, "consists[0].cars[0].destination"},
		{`"consists": [{}]`, "consists[0].cars"},
		{`"transitions": [{"previous": "A", "destination": "A", "probability": 1}]`, "transitions"},
		{`"transitions": [{"previous": "B", "destination": "A", "probability": 1}]`, "transitions[0].previous"},
	} {
		if _, err := client.GenerateTrainSet(t.Context(), parse(t, &trainsetsv1.GenerateTrainSetRequest{}, c.fields)); refusal(err) != c.want {
			t.Errorf("%s: got %v, want %s", c.fields, err, c.want)
		}
	}
}
