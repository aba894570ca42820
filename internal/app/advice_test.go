package app_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/hirka-rail/hirka/internal/app"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/live/replay"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/testkit/bustest"
	"github.com/hirka-rail/hirka/internal/testkit/rpctest"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
	"github.com/hirka-rail/hirka/services/humpsim"
)

func TestAWeekThroughNATSGetsTheRegimesOfTheSimulation(t *testing.T) {
	r := start(t, app.Config{Bus: bustest.Start(t)})
	start(t, app.Config{Bus: bustest.Join(t, r.Bus)})
	week := example(t, "yard/arrivals.csv", "log", &pb.FitArrivalsRequest{}).GetLog()[:230]

	// Crews, closures and chance make the first yard's trains ready when only a report can tell.
	reported, implied := exampleYard(t), exampleYard(t)
	reported.Model.Crews, reported.Model.Inspection.Variation = 2, 0.3
	reported.Model.Closures = []*pb.Closure{{Start: "08:00", DurationMin: 45}}
	implied.Model.Tracks = 0
	for yard, settings := range map[string]*pb.LiveYard{"reported": reported, "implied": implied} {
		script := must(replay.Plan(t.Context(), r.Conn, r.create(yard, settings), week))(t)
		if yard == "implied" {
			script.Events = slices.DeleteFunc(script.Events, func(e *pb.Event) bool {
				if e.GetArrived() != nil {
					e.GetArrived().ReadyFollows = false
				}
				return e.GetReady() != nil
			})
		}
		if err := script.Play(t.Context(), 0, func(ctx context.Context, e *pb.Event) error { return r.publish(ctx, yard, e) }); err != nil {
			t.Fatal(err)
		}
		if err := script.Compare(t.Context(), r.Conn, time.Minute); err != nil {
			t.Fatal(err)
		}
		used := map[string]int{}
		for _, train := range script.Trains {
			if used[train.Simulated]++; train.Advised != train.Simulated {
				t.Errorf("%s: %+v", yard, train)
			}
		}
		if t.Logf("%s: %v", yard, used); min(used["slow"], used["medium"], used["fast"]) < 10 {
			t.Errorf("%s: the week does not try every regime: %v", yard, used)
		}
	}
}

func TestAdviceIsGivenOnlyWhenItChangesAndFreezesAtTheStart(t *testing.T) {
	r := startNorth(t)
	for i := range 5 {
		r.report(event(fmt.Sprint("t", i), 0, `"arrived": {}`))
	}
	advice := r.awaitRegime("t0", "fast")
	if alt := advice.GetAlternatives(); len(alt) != 3 || alt[2].GetExtraCost().GetMean() != 0 || alt[0].GetOwnCost() != 400+12*57*29.0/60 ||
		advice.GetReason() != "With 2 or more ready trains left waiting, the policy names fast." || advice.GetCrest() != "main" {
		t.Errorf("got %v", advice)
	}
	r.report(event("t0", 30, `"humping_started": {}`), event("t0", 31, `"override": {"regime": "slow"}`),
		event("t2", 32, `"cancelled": {}`), event("t3", 32, `"cancelled": {}`), event("t4", 32, `"cancelled": {}`))
	r.awaitRegime("t1", "slow")
	if frozen := r.state("north").GetTrains()[0].GetFrozenRegime(); frozen != "fast" {
		t.Errorf("the train on the hump has %q", frozen)
	}
	want := []string{"t0 slow", "t0 medium", "t0 fast", "t1 fast", "t1 medium", "t1 slow"}
	if got := r.history(); !slices.Equal(got, want) {
		t.Errorf("history %q, want %q", got, want)
	}
}

func TestTheDispatcherOverridesAndGivesBack(t *testing.T) {
	r := startNorth(t)
	r.report(event("t", 0, `"arrived": {}`), event("t", 1, `"override": {"regime": "fast", "reason": "shift ends"}`))
	advice := r.awaitRegime("t", "fast")
	if alt := advice.GetAlternatives(); advice.GetBasis() != pb.AdviceBasis_ADVICE_BASIS_OVERRIDE || advice.GetPolicyRegime() != "slow" ||
		alt[2].GetExtraCost().GetMean() != 0 || !(alt[0].GetExtraCost().GetMean() < 0) {
		t.Errorf("got %v", advice)
	}
	r.report(event("t", 2, `"override_cleared": {}`))
	r.awaitRegime("t", "slow")
}

func TestAForecastBunchSpeedsUpATrainWithNoQueue(t *testing.T) {
	r := startNorth(t)
	r.report(event("t", 0, `"arrived": {}`))
	r.awaitRegime("t", "slow")
	for i := range 5 {
		r.report(event(fmt.Sprint("f", i), 0, `"forecast": {"arrival_time": "2020-03-01T00:05:00Z"}`))
	}
	if advice := r.awaitRegime("t", "fast"); advice.GetBasis() != pb.AdviceBasis_ADVICE_BASIS_LOOK_AHEAD || advice.GetQueueLength() != 0 {
		t.Errorf("got %v", advice)
	}
}

// yardWithHump has the example study's hump, and a policy that wants its low crest.
func yardWithHump(t *testing.T) *pb.LiveYard {
	t.Helper()
	study, yard := example(t, "yard/quiet.yaml", "", &optimizerv1.RunStudyRequest{}), exampleYard(t)
	yard.Model.Regimes = yard.GetModel().GetRegimes()[:2]
	yard.Policy = []string{"slow"}
	yard.HumpAssumptions = &humpsimv1.Assumptions{Hump: study.GetHump(), Rates: study.GetRates(), Weather: study.GetWeather()}
	return yard
}

// consist has 20 cars in 10 cuts. The first car must not be humped, and the last is dangerous.
func consist(train string, withDestinations bool) (consist, destinations *pb.Event) {
	consist, destinations = event(train, 0, `"consist": {"train": {}}`), event(train, 0, `"destinations": {}`)
	for i := range 20 {
		car := &typev1.Car{Number: fmt.Sprint(i), GrossMassT: 70, NoHump: i == 0, Dangerous: i == 19}
		where := &pb.CarDestination{CarNumber: car.GetNumber(), Destination: fmt.Sprint("to ", i/2)}
		if withDestinations {
			car.Destination = where.GetDestination()
		}
		consist.GetConsist().Train.Cars = append(consist.GetConsist().Train.Cars, car)
		destinations.GetDestinations().Cars = append(destinations.GetDestinations().Cars, where)
	}
	return consist, destinations
}

func TestTheConsistAndTheWeatherReachTheAdvice(t *testing.T) {
	r := start(t, app.Config{Bus: bustest.Start(t)})
	r.create("north", yardWithHump(t))
	cars, destinations := consist("t", false)
	r.report(cars, event("t", 0, `"arrived": {}`))
	advice := r.awaitRegime("t", "slow")
	if w := advice.GetWarnings(); advice.GetUsedConsist() || len(advice.GetRestrictedCars()) != 2 || !warns(w, "DESTINATIONS_UNKNOWN") || !warns(w, "NO_HUMP_CARS") || !warns(w, "DANGEROUS_GOODS") {
		t.Errorf("with no destinations: %v", advice)
	}
	r.report(destinations)
	advice = r.awaitAdvice((*pb.Advice).GetUsedConsist)
	if cuts := advice.GetCuts(); len(cuts) < 10 || !cuts[0].GetSetOut() || !cuts[len(cuts)-1].GetCareful() {
		t.Errorf("with destinations: %v", advice)
	}
	if alt := advice.GetAlternatives(); advice.GetRegime() != "medium" || !(alt[0].GetExtraCost().GetLow() > 0) || !strings.HasPrefix(advice.GetReason(), "For this train") {
		t.Errorf("by its own figures this train is cheaper at medium: %v", advice)
	}
	r.report(event("", 1, `"weather": {"temperature_c": -25, "wind_speed_m_s": 8}`))
	advice = r.awaitAdvice((*pb.Advice).GetUsedWeather)
	if advice.GetRegime() != "medium" || advice.GetBasis() != pb.AdviceBasis_ADVICE_BASIS_SAFETY || len(advice.GetAlternatives()) != 1 {
		t.Errorf("a frost and a head wind must close the low crest: %v", advice)
	}
	r.report(event("t", 2, `"override": {"regime": "slow"}`))
	if advice = r.awaitRegime("t", "slow"); !warns(advice.GetWarnings(), "OVERRIDE_UNSAFE") {
		t.Errorf("overridden: %v", advice)
	}
}

// flakyHump is humpsim, until it is down.
type flakyHump struct {
	humpsimv1.HumpServiceServer
	down atomic.Bool
}

func (h *flakyHump) SimulateHump(req *humpsimv1.SimulateHumpRequest, stream grpc.ServerStreamingServer[humpsimv1.SimulateHumpResponse]) error {
	if h.down.Load() {
		return status.Error(codes.Unavailable, "down")
	}
	return h.HumpServiceServer.SimulateHump(req, stream)
}

func TestWithHumpsimDownThePolicyStandsInUntilItIsBack(t *testing.T) {
	hump := &flakyHump{HumpServiceServer: humpsim.New(limits.Default()).Impl.(humpsimv1.HumpServiceServer)}
	hump.down.Store(true)
	address := rpctest.Listen(t, rpc.Service{Desc: &humpsimv1.HumpService_ServiceDesc, Impl: hump})
	r := start(t, app.Config{Bus: bustest.Start(t), Peers: map[string]string{"humpsim": address}})
	r.create("north", yardWithHump(t))
	cars, _ := consist("t", true)
	r.report(cars, event("t", 0, `"arrived": {}`))
	advice := r.awaitRegime("t", "slow")
	if w := advice.GetWarnings(); advice.GetBasis() != pb.AdviceBasis_ADVICE_BASIS_FALLBACK || !warns(w, "HUMPSIM_UNAVAILABLE") || !warns(w, "NO_HUMP_CARS") {
		t.Errorf("got %v", advice)
	}
	hump.down.Store(false)
	if advice = r.awaitAdvice((*pb.Advice).GetUsedConsist); advice.GetNumber() != 2 || warns(advice.GetWarnings(), "HUMPSIM_UNAVAILABLE") {
		t.Errorf("got %v", advice)
	}
}

func TestAnAdvisorThatStartsLateMissesNoChange(t *testing.T) {
	r := start(t, app.Config{Bus: bustest.Start(t), Services: []string{"yardqueue"}})
	r.create("north", exampleYard(t))
	r.report(event("a", 0, `"ready": {}`), event("b", 1, `"ready": {}`), event("a", 30, `"humping_finished": {}`))
	if s := r.state("north"); s.GetAdvice() != nil || s.GetNextTrainId() != "b" {
		t.Errorf("with no advisor: %v", s)
	}
	late := start(t, app.Config{Bus: bustest.Join(t, r.Bus), Services: []string{"optimizer"}})
	if frozen := r.awaitRegime("b", "slow").GetFrozen(); frozen.GetTrainId() != "a" || frozen.GetRegime() != "medium" {
		t.Errorf("frozen: %v", frozen)
	}
	if got := late.history(); !slices.Equal(got, []string{"a slow", "a medium", "b slow"}) {
		t.Errorf("history %q", got)
	}
}
