package yardqueue_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/timestamppb"
	"pgregory.net/rapid"

	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/internal/testkit/seeded"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// The exact costs are those of the Markov chain of (queue, arrival phase) at each start of humping.
func TestSimulationMatchesExactCosts(t *testing.T) {
	c := newClient(t)
	for _, want := range []struct {
		arrivals, policy string
		cost             float64
	}{
		{"mean_interval_min: 45.61, erlang_k: 2", "slow", 649.0848},
		{"mean_interval_min: 52, traffic_factor: 2", "slow", 955.75},
		{"mean_interval_min: 30, variation: 1", "slow, medium, fast", 793.8624},
	} {
		r := c.simulate("yard: {arrivals: {%s}, %s}, policy: [%s], days: 2000", want.arrivals, regimes, want.policy)
		near.Check(t, want.arrivals, r.GetCostPerTrain().GetMean(), want.cost, 0.005*want.cost)
		if !r.GetResolved().GetArrivals().GetErlang() || r.GetReplications() != 20 || r.GetSeed() != 1 || len(r.GetWarnings()) > 0 {
			t.Errorf("%s: %d replications, seed %d, %v", want.arrivals, r.GetReplications(), r.GetSeed(), r.GetWarnings())
		}
	}
}

// It is Tuesday 3 March in Kyiv, two hours ahead of UTC.
const replay = `arrivals: {log_use: replay, time_zone: Europe/Kyiv, log: [
	{time: "2026-03-03T06:10:00Z", train_number: c}, {time: "2026-03-03T05:30:00Z", train_number: a, cars: 100},
	{time: "2026-03-03T05:30:00Z", train_number: b, cars: 25}, {time: "2026-03-04T06:00:00Z", train_number: a}]},
	cars_per_train: 50, car_hour_cost: 6, tracks: 2, inspection: {time_min: 10},
	closures: [{weekday: tuesday, start: "08:00", duration_min: 30}],
	regimes: [{name: slow, hump_time_min: 24, fixed_time_min: 4, trim_time_min: 2, cost_per_train: 100}, {name: fast, hump_time_min: 16, cost_per_train: 200}]`

func TestReplayWorkedOutTrainByTrain(t *testing.T) {
	r := newClient(t).simulate("yard: {%s}, policy: [slow, fast]", replay)
	var got []string
	for _, p := range r.GetTimeline().GetTrains() {
		got = append(got, fmt.Sprint(p.GetTrainNumber(), " ", p.GetRegime(), " ", p.GetTrack(),
			[]float64{p.GetArrivedMin(), p.GetEnteredMin(), p.GetReadyMin(), p.GetHumpingStartedMin(), p.GetHumpingFinishedMin()}))
	}
	want := "a fast 1 [450 450 460 460 492]; b fast 2 [450 450 460 510 518]; c slow 1 [490 492 502 518 542]; a slow 1 [1920 1920 1930 1930 1954]"
	if strings.Join(got, "; ") != want {
		t.Errorf("got  %s\nwant %s", strings.Join(got, "; "), want)
	}
	near.Check(t, "the cost", r.GetCostPerTrain().GetMean(), (0.1*(100*42+25*68+50*52+50*34)+400+100+100+100)/4, 1e-9)
	near.Check(t, "the wait within closures", r.GetClosureWaitMin().GetMean(), (30+8)/4.0, 1e-9)
	start := r.GetTimeline().GetStartTime().AsTime()
	if r.GetReplications() != 1 || r.GetDays() != 2 || r.GetHeldShare().GetMean() != 0.25 || !start.Equal(time.Date(2026, 3, 2, 22, 0, 0, 0, time.UTC)) {
		t.Errorf("%d replications of %d days from %v, with %v held", r.GetReplications(), r.GetDays(), start, r.GetHeldShare())
	}
}

func TestOverloadedReplayRunsWithAWarning(t *testing.T) {
	r := newClient(t).simulate("yard: {%s}", strings.Replace(replay, "log_use:", "traffic_factor: 100, log_use:", 1))
	if !warns(r.GetWarnings(), "REPLAY_OVERLOADED") || r.GetTrains() != 4 {
		t.Errorf("%v trains, %v", r.GetTrains(), r.GetWarnings())
	}
}

// logOf returns a log of n trains, each at a number of minutes from a Monday.
func logOf(n int, minute func(i int) int) (log []*pb.Arrival) {
	for i := range n {
		log = append(log, &pb.Arrival{Time: timestamppb.New(time.Date(2026, 3, 2, 0, minute(i), 0, 0, time.UTC)), Cars: int32(40 + i%2*10)})
	}
	return log
}

func TestLogOverridesTheLawAndPicksItsOwnUse(t *testing.T) {
	c := newClient(t)
	for want, log := range map[pb.LogUse][]*pb.Arrival{
		pb.LogUse_LOG_USE_GAMMA:    logOf(10, func(i int) int { return i * i * 7 }),
		pb.LogUse_LOG_USE_PROFILE:  logOf(400, func(i int) int { return i/20*1440 + i%20*25 }),
		pb.LogUse_LOG_USE_RESAMPLE: logOf(400, func(i int) int { return i/2*97 + i%2*7 }),
	} {
		req := read(c, &pb.SimulateYardRequest{}, "yard: {%s}, days: 700, replications: 4", poisson)
		req.Yard.Arrivals.Log = log
		r, err := rpc.Await(t.Context(), c.SimulateYard, req, nil)
		c.check(r, err)
		resolved := r.GetResolved()
		if got := resolved.GetArrivals().GetLogUse(); got != want || resolved.GetMeanCars() != 45 || len(resolved.GetYard().GetArrivals().GetLog()) > 0 {
			t.Errorf("the use is %v, want %v; the mean train has %v cars", got, want, resolved.GetMeanCars())
		}
		near.Check(t, "the trains a day", r.GetTrains()/2800, resolved.GetLogFit().GetTrainsPerDay(), 0.5)
		near.Check(t, "the humping", r.GetHumpingMin().GetMean(), 19.5*45/57, 0.05)
	}
}

func TestFitWarnsOfFlawsInTheLog(t *testing.T) {
	c := newClient(t)
	log := logOf(50, func(i int) int { return i*40 + i/49*100_000 })
	log[3].TrainNumber = "2001"
	fit, err := c.FitArrivals(t.Context(), &pb.FitArrivalsRequest{Log: append(log, proto.CloneOf(log[3]))})
	c.check(fit, err)
	if w := fit.GetWarnings(); !warns(w, "GAP_IN_LOG") || !warns(w, "REPEATED_ROWS") || !warns(w, "SHORT_LOG") || fit.GetTrains() != 51 {
		t.Errorf("%d trains, %v", fit.GetTrains(), w)
	}
}

func TestZoneMustMeanTheSameOnEveryServer(t *testing.T) {
	c := newClient(t)
	for _, zone := range []string{"Local", "Europe/Atlantis"} {
		_, err := c.FitArrivals(t.Context(), &pb.FitArrivalsRequest{TimeZone: zone, Log: logOf(3, func(i int) int { return i })})
		if !strings.HasPrefix(complaint(rpc.AsFault(err)), "time_zone: ") {
			t.Errorf("%s: got %v", zone, err)
		}
	}
}

// The thesis finds that going from 1.2 to 1.7 m/s saves 1.6 to 2 times as much dwell at 2 trains an hour and K = 1
// as at 1.5 and K = 2. It gives no cycle times, so only the order can be checked. 826 m of train take 11.5 or 8.1 min.
func TestFasterHumpingSavesMoreInTheBusierYard(t *testing.T) {
	c := newClient(t)
	for _, other := range []float64{0, 4, 8} {
		saving := func(arrivals string) float64 {
			run := func(pushMin float64) *pb.SimulateYardResult {
				return c.simulate("yard: {arrivals: {%s}, cars_per_train: 57, regimes: [{name: a, hump_time_min: %v}]}, days: 1000", arrivals, pushMin+other)
			}
			return run(11.5).GetDwellMin().GetMean() - run(8.1).GetDwellMin().GetMean()
		}
		quiet, busier := saving("mean_interval_min: 40, erlang_k: 2"), saving("mean_interval_min: 30, erlang_k: 1")
		t.Logf("with %v min of other work, a train saves %.1f and %.1f min", other, quiet, busier)
		if !(quiet >= 3.4) || !(busier >= 1.3*quiet) {
			t.Error("that is not the thesis's order")
		}
	}
}

func TestBadSimulationsNameTheirFault(t *testing.T) {
	c := newClient(t)
	const one = `{time: "2026-03-03T06:10:00Z"}`
	arrivals := func(text string) string { return "yard: {arrivals: {" + text + "}, " + regimes + "}" }
	for given, want := range map[string]string{
		arrivals("erlang_k: 2"): "yard.arrivals.mean_interval_min: is required",
		arrivals("mean_interval_min: 30, erlang_k: 2, variation: 1"):        "yard.arrivals.variation",
		arrivals("mean_interval_min: 30, hourly_profile: [1, 2]"):           "yard.arrivals.hourly_profile: needs 24",
		arrivals("mean_interval_min: 30, weekday_profile: [0,0,0,0,0,0,0]"): "needs a rate above 0",
		arrivals("mean_interval_min: 30, log_use: replay"):                  "yard.arrivals.log_use: needs a log",
		arrivals("log: [" + one + "]"):                                      "yard.arrivals.log: needs at least 3",
		arrivals("log: [" + one + "," + one + "," + one + "]"):              "at the same moment",
		arrivals("mean_interval_min: 0.1") + ", days: 1000000":              "HUMP_OVERLOADED",
		arrivals("mean_interval_min: 18"):                                   "POLICY_OVERLOADED",
		arrivals("mean_interval_min: 100000, erlang_k: 900") + ", days: 1":  "NO_TRAINS",

		"yard: {" + poisson + "}, policy: [slow, fats]":                                 `policy[1]: no regime is named "fats"; did you mean "fast"?`,
		"yard: {" + poisson + "}, days: 1000000, replications: 1000":                    "simulated_trains",
		"yard: {" + poisson + ", tracks: 257}":                                          "yard.tracks",
		"yard: {" + poisson + `, closures: [{start: "25:00", duration_min: 5}]}`:        "yard.closures[0].start",
		"yard: {" + poisson + `, closures: [{start: "01:00", duration_min: 1440}]}`:     "ALWAYS_CLOSED",
		"yard: {" + poisson + `, closures: [{start: "01:00", duration_min: 720}]}`:      "HUMP_OVERLOADED",
		"yard: {" + strings.Replace(poisson, "medium", "slow", 1) + "}":                 "yard.regimes[1].name",
		"yard: {" + strings.Replace(poisson, "17.2", "17, fixed_time_min: 18", 1) + "}": "yard.regimes[1].fixed_time_min",
		"yard: {arrivals: {mean_interval_min: 30}}":                                     "yard.cars_per_train",
		"yard: {arrivals: {mean_interval_min: 30}, cars_per_train: 5}":                  "yard.regimes",
	} {
		if _, err := c.trySimulate("%s", given); !strings.Contains(complaint(err), want) {
			t.Errorf("%s\ngot %v, want %q", given, err, want)
		}
	}
}

// Every field takes the ends of its range. The answer must be finite figures or a refusal.
func TestExtremeYardsGiveFiguresOrARefusal(t *testing.T) {
	c := newClient(t)
	seeded.Check(t, func(t *rapid.T) {
		pick := func(values ...float64) float64 { return rapid.SampledFrom(values).Draw(t, "value") }
		yard := &pb.Yard{
			Arrivals:     &pb.Arrivals{MeanIntervalMin: pick(0.1, 40, 1e5), Variation: new(pick(0, 1e-5, 1, 5)), TrafficFactor: new(pick(0.01, 1))},
			CarsPerTrain: pick(1, 57.5, 1000), CarsPerTrainSd: pick(0, 500), CarHourCost: pick(0, 1e12),
			Tracks: int32(pick(0, 1, 256)), Crews: int32(pick(0, 1, 256)),
			Inspection: &pb.Inspection{TimeMin: pick(0, 1e-300, 20, 1440), PerCarMin: pick(0, 0, 60), Variation: pick(0, 3)},
			Regimes:    []*pb.Regime{{Name: "a", HumpTimeMin: pick(0.01, 15, 1440), TrimTimeMin: pick(0, 0, 1440), CostPerTrain: pick(0, 1e15)}},
		}
		if minutes := pick(0, 1e-300, 30, 10_079); minutes > 0 {
			yard.Closures = []*pb.Closure{{Weekday: pb.Weekday_WEEKDAY_SUNDAY, Start: "23:59", DurationMin: minutes, Stops: pb.ClosedWork(pick(1, 2, 3))}}
		}
		if rate := pick(0, 5e-324, 1e9); rate > 0 {
			yard.Arrivals.WeekdayProfile = []float64{rate, 0, 0, pick(0, 1e-300, 1), 0, 0, 0}
		}
		if step := int(pick(0, 0, 1, 50, 100_000_000)); step > 0 {
			yard.Arrivals.Log = logOf(int(pick(2, 3, 40)), func(i int) int { return i / 2 * step })
			yard.Arrivals.LogUse = pb.LogUse(pick(0, 1, 2, 3, 4))
		}
		result, err := rpc.Await(t.Context(), c.SimulateYard, &pb.SimulateYardRequest{Yard: yard, Days: 1, WarmUpDays: new(int32(1)), Replications: 2}, nil)
		if err == nil {
			if err := rpc.Validate(result); err != nil {
				t.Fatal(err)
			}
		} else if text := complaint(err); text == "" || strings.Contains(text, "NaN") || strings.Contains(text, "Inf") {
			t.Fatal(err)
		}
	})
}
