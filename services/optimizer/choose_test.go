package optimizer_test

import (
	"testing"

	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
	yardqueuev1 "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

type chooseRequest = optimizerv1.ChooseRegimeRequest

func choose(t *testing.T, change func(*chooseRequest)) (*optimizerv1.ChooseRegimeResponse, error) {
	t.Helper()
	req := &chooseRequest{Yard: threeRegimes(24, 2), Policy: []string{"slow", "medium", "medium", "medium", "fast"}}
	change(req)
	res, err := clientWith(t, rpc.Router{}).ChooseRegime(t.Context(), req) // no peer is needed
	return res, rpc.AsFault(err)
}

func TestChoiceFollowsWhatIsKnown(t *testing.T) {
	for name, c := range map[string]struct {
		change      func(*chooseRequest)
		want        string
		lookedAhead bool
	}{
		"no forecast":  {func(r *chooseRequest) { r.QueueLength = 1 }, "medium", false},
		"a long queue": {func(r *chooseRequest) { r.QueueCars = make([]int32, 9) }, "fast", false},
		"a quiet hour": {func(r *chooseRequest) { r.QueueLength, r.HorizonMin = 1, new(120.0) }, "slow", true},
		"trains close behind": {func(r *chooseRequest) {
			r.Forecasts = []*optimizerv1.ForecastTrain{{ReadyInMin: 1}, {ReadyInMin: 5}, {ReadyInMin: 10}, {ReadyInMin: 15}, {ReadyInMin: 30}}
		}, "fast", true},
		"the policy's regime is barred": {func(r *chooseRequest) { r.TrainRegimes = r.GetYard().GetRegimes()[1:] }, "medium", true},
		"this train is cheap to hurry": {func(r *chooseRequest) {
			r.HorizonMin = new(60.0)
			r.TrainRegimes = []*yardqueuev1.Regime{{Name: "slow", HumpTimeMin: 19, CostPerTrain: 400}, {Name: "fast", HumpTimeMin: 16, CostPerTrain: 405}}
		}, "fast", true},
	} {
		if res, err := choose(t, c.change); res.GetRegime() != c.want || res.GetLookedAhead() != c.lookedAhead {
			t.Errorf("%s: %v, %v; want %s", name, res, err, c.want)
		}
	}
}

func TestTrainsLengthScalesItsTimeAndCost(t *testing.T) {
	res, err := choose(t, func(r *chooseRequest) { r.Cars, r.Yard.Regimes[0].FixedTimeMin = 114, 7.5 })
	if err != nil {
		t.Fatal(err)
	}
	if slow := res.GetAlternatives()[0]; slow.GetHumpTimeMin() != 31.5 || !near.Equal(slow.GetOwnCost(), 800+114*12*31.5/60, 1e-9) {
		t.Errorf("alternative %v", slow)
	}
}

func TestBadDecisionsAreRefused(t *testing.T) {
	for cause, change := range map[string]func(*chooseRequest){
		"policy[1]":                       func(r *chooseRequest) { r.Policy[1] = "quick" },
		"yard.cars_per_train":             func(r *chooseRequest) { r.Yard.CarsPerTrain = 0 },
		"yard.arrivals.mean_interval_min": func(r *chooseRequest) { r.Yard.Arrivals.MeanIntervalMin = 0 },
		"yard.arrivals.log":               func(r *chooseRequest) { r.Yard = loggedYard(0) },
		"yard.regimes[2].name":            func(r *chooseRequest) { r.Yard.Regimes[2].Name = "slow" },
		"queue_cars":                      func(r *chooseRequest) { r.QueueLength, r.QueueCars = 1, []int32{5, 5} },
		"forecasts[0].cars":               func(r *chooseRequest) { r.Forecasts = []*optimizerv1.ForecastTrain{{Cars: 1001}} },
		"POLICY_OVERLOADED":               func(r *chooseRequest) { r.Yard.Arrivals.TrafficFactor = new(2.0) },
	} {
		if _, err := choose(t, change); causeOf(err) != cause {
			t.Errorf("error %v, want %s", err, cause)
		}
	}
}
