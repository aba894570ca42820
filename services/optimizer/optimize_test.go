package optimizer_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/internal/testkit/rpctest"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	yardqueuev1 "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
	"github.com/hirka-rail/hirka/services/optimizer"
	"github.com/hirka-rail/hirka/services/yardqueue"
)

func clientWith(t *testing.T, peers grpc.ClientConnInterface) optimizerv1.OptimizerServiceClient {
	t.Helper()
	return optimizerv1.NewOptimizerServiceClient(rpctest.Serve(t, optimizer.New(limits.Default(), peers)))
}

func newClient(t *testing.T) optimizerv1.OptimizerServiceClient {
	t.Helper()
	return clientWith(t, rpctest.Serve(t, yardqueue.New(limits.Default())...))
}

func threeRegimes(meanIntervalMin float64, k int32) *yardqueuev1.Yard {
	return &yardqueuev1.Yard{
		Arrivals: &yardqueuev1.Arrivals{MeanIntervalMin: meanIntervalMin, ErlangK: k}, CarsPerTrain: 57, CarHourCost: 12,
		Regimes: []*yardqueuev1.Regime{
			{Name: "slow", HumpTimeMin: 19.5, CostPerTrain: 400},
			{Name: "medium", HumpTimeMin: 17.2, CostPerTrain: 480},
			{Name: "fast", HumpTimeMin: 16.1, CostPerTrain: 560},
		},
	}
}

// brief is a search small enough for the race detector.
func brief() *optimizerv1.Search {
	return &optimizerv1.Search{Days: new(int32(60)), Replications: new(int32(10))}
}

func optimize(t *testing.T, client optimizerv1.OptimizerServiceClient, req *optimizerv1.OptimizePolicyRequest) *optimizerv1.OptimizePolicyResult {
	t.Helper()
	result, err := rpc.Await(t.Context(), client.OptimizePolicy, req, nil)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func isExactly(e *typev1.Estimate, want float64) bool {
	return math.Abs(e.GetMean()-want) < 2e-4 && e.GetLow() == e.GetMean() && e.GetHigh() == e.GetMean()
}

func TestExactAnswersAndBoxWilsonWithinOnePercent(t *testing.T) {
	client := newClient(t)
	for _, c := range []struct {
		meanIntervalMin float64
		k               int32
		best, fixedCost float64
		fixed           string
		worthAPolicy    bool
	}{
		{45.61, 2, 649.0383, 649.0848, "slow", false},
		{30, 1, 793.8624, 807.8212, "medium", true},
		{24, 2, 776.3771, 782.2407, "medium", true},
	} {
		req := &optimizerv1.OptimizePolicyRequest{Yard: threeRegimes(c.meanIntervalMin, c.k), CurrentRegime: "fast", Search: brief()}
		got := optimize(t, client, req)
		a := got.GetAppraisal()
		if !isExactly(got.GetCostPerTrain(), c.best) || !isExactly(got.GetBestFixed().GetCostPerTrain(), c.fixedCost) ||
			got.GetBestFixed().GetRegime() != c.fixed || a.GetMethod() != optimizerv1.Method_METHOD_EXACT {
			t.Errorf("%+v: cost %v, best fixed %v by %v", c, got.GetCostPerTrain(), got.GetBestFixed(), a.GetMethod())
		}
		if recommended := a.GetRecommended().GetPolicy(); (len(recommended) > 1) != c.worthAPolicy {
			t.Errorf("%+v: recommended %v", c, recommended)
		}
		saving := a.GetCheapest().GetSavingAgainstBestFixed()
		if perYear := saving.GetPerTrain().GetMean() * 365 * 1440 / c.meanIntervalMin; !isExactly(saving.GetPerTrain(), c.fixedCost-c.best) || !isExactly(saving.GetPerYear(), perYear) {
			t.Errorf("%+v: saving %v", c, saving)
		}
		if bound := a.GetHindsight().GetCostPerTrain(); !(bound.GetHigh() < c.best) || !(bound.GetLow() >= 0.94*c.best) {
			t.Errorf("%+v: bound %v", c, bound)
		}

		req.Method = optimizerv1.Method_METHOD_BOX_WILSON
		got = optimize(t, client, req)
		if cost := got.GetCostPerTrain().GetMean(); !(cost >= c.best-2e-4) || !(cost <= 1.01*c.best) || len(got.GetAppraisal().GetBoxWilsonCycles()[0].GetRuns()) != 64 {
			t.Errorf("%+v: Box–Wilson's %v costs %v", c, got.GetPolicy(), cost)
		}
	}
}

func limitedYard() *yardqueuev1.Yard {
	yard := threeRegimes(27, 1)
	yard.Tracks, yard.Crews, yard.Inspection = 12, 2, &yardqueuev1.Inspection{TimeMin: 25, Variation: 0.3}
	yard.Closures = []*yardqueuev1.Closure{{Start: "07:45", DurationMin: 30}}
	return yard
}

func TestRefinedPolicyIsMeasuredOnTheTrainsThatSimulateYardRuns(t *testing.T) {
	peers := rpctest.Serve(t, yardqueue.New(limits.Default())...)
	got := optimize(t, clientWith(t, peers), &optimizerv1.OptimizePolicyRequest{Yard: limitedYard(), Search: brief(), Seed: new(uint32(5))})
	a := got.GetAppraisal()
	saving, bound := a.GetRecommended().GetSavingAgainstBestFixed().GetPerTrain(), a.GetHindsight().GetSavingAgainstBestFixed().GetPerTrain()
	if a.GetMethod() != optimizerv1.Method_METHOD_REFINED || !(saving.GetLow() > 0) || !(bound.GetMean() > saving.GetMean()) {
		t.Errorf("%v found %v, saving %v under a bound of %v", a.GetMethod(), got.GetPolicy(), saving, bound)
	}
	if cost := got.GetCostPerTrain(); !(saving.GetHigh()-saving.GetLow() <= (cost.GetHigh()-cost.GetLow())/2) {
		t.Errorf("the saving %v is no tighter than the cost %v: it is not paired", saving, cost)
	}
	again, err := rpc.Await(t.Context(), yardqueuev1.NewYardQueueServiceClient(peers).SimulateYard,
		&yardqueuev1.SimulateYardRequest{Yard: limitedYard(), Policy: got.GetPolicy(), Days: 60, Replications: 10, Seed: new(uint32(5))}, nil)
	if err != nil || !near.Equal(again.GetCostPerTrain().GetMean(), got.GetCostPerTrain().GetMean(), 1e-6) {
		t.Errorf("simulated again: %v, %v; want %v", again.GetCostPerTrain(), err, got.GetCostPerTrain())
	}
}

// countingReplica counts the comparisons that reach one yardqueue.
type countingReplica struct {
	yardqueuev1.YardQueueServiceServer
	calls atomic.Int32
}

func (r *countingReplica) ComparePolicies(ctx context.Context, req *yardqueuev1.ComparePoliciesRequest) (*yardqueuev1.ComparePoliciesResponse, error) {
	r.calls.Add(1)
	return r.YardQueueServiceServer.ComparePolicies(ctx, req)
}

func TestReplicasShareTheWorkAndChangeNothing(t *testing.T) {
	replicas := make([]countingReplica, 3)
	var addresses []string
	for i := range replicas {
		service := yardqueue.New(limits.Default())[0]
		replicas[i].YardQueueServiceServer = service.Impl.(yardqueuev1.YardQueueServiceServer)
		service.Impl = &replicas[i]
		addresses = append(addresses, rpctest.Listen(t, service))
	}
	req := &optimizerv1.OptimizePolicyRequest{Yard: limitedYard(), Search: brief()}
	spread := optimize(t, clientWith(t, rpctest.Dial(t, strings.Join(addresses, ","))), req)
	if alone := optimize(t, newClient(t), req); !proto.Equal(spread, alone) {
		t.Errorf("three replicas gave\n%v\nand one\n%v", spread, alone)
	}
	for i := range replicas {
		if replicas[i].calls.Load() == 0 {
			t.Errorf("replica %d got no work", i)
		}
	}
}

func loggedYard(use yardqueuev1.LogUse) *yardqueuev1.Yard {
	yard := threeRegimes(0, 0)
	yard.Arrivals.LogUse = use
	at, random := time.Date(2026, 3, 2, 0, 0, 0, 0, time.UTC), chance.Stream(1, "log")
	for range 400 {
		at = at.Add(time.Duration(random.ExpFloat64() * 28 * float64(time.Minute)))
		yard.Arrivals.Log = append(yard.Arrivals.Log, &yardqueuev1.Arrival{Time: timestamppb.New(at)})
	}
	return yard
}

func TestFittedLogGivesTheTrainsOfTheLogItself(t *testing.T) {
	peers := rpctest.Serve(t, yardqueue.New(limits.Default())...)
	for _, use := range []yardqueuev1.LogUse{yardqueuev1.LogUse_LOG_USE_GAMMA, yardqueuev1.LogUse_LOG_USE_PROFILE, yardqueuev1.LogUse_LOG_USE_RESAMPLE} {
		got := optimize(t, clientWith(t, peers), &optimizerv1.OptimizePolicyRequest{Yard: loggedYard(use), Search: brief()})
		again, err := rpc.Await(t.Context(), yardqueuev1.NewYardQueueServiceClient(peers).SimulateYard,
			&yardqueuev1.SimulateYardRequest{Yard: loggedYard(use), Policy: got.GetPolicy(), Days: 60, Replications: 10}, nil)
		if err != nil || !near.Equal(again.GetCostPerTrain().GetMean()/got.GetCostPerTrain().GetMean(), 1, 1e-6) {
			t.Errorf("%v: simulated again %v, %v; want %v", use, again.GetCostPerTrain(), err, got.GetCostPerTrain())
		}
	}
}

func TestWarningsSayWhatASavingDoesNotMean(t *testing.T) {
	client := newClient(t)
	free := threeRegimes(30, 1)
	free.CarHourCost = 0
	for reason, req := range map[string]*optimizerv1.OptimizePolicyRequest{
		"MEASURED_ON_SEARCHED_TRAINS": {Yard: loggedYard(yardqueuev1.LogUse_LOG_USE_REPLAY)},
		"CURRENT_REGIME_OVERLOADED":   {Yard: threeRegimes(19, 2), CurrentRegime: "slow", Search: brief()},
		"DWELL_IS_FREE":               {Yard: free, Search: brief()},
	} {
		got := optimize(t, client, req)
		if !slices.ContainsFunc(got.GetWarnings(), func(w *typev1.Warning) bool { return w.GetReason() == reason }) {
			t.Errorf("warnings %v lack %s", got.GetWarnings(), reason)
		}
	}
}

// causeOf returns the reason of an impossible request, or the field of an invalid one.
func causeOf(err error) string {
	if impossible, ok := errors.AsType[*fault.ImpossibleError](err); ok {
		return impossible.Reason
	}
	if invalid, ok := errors.AsType[*fault.InvalidError](err); ok {
		return invalid.Violations[0].Field
	}
	return ""
}

func TestRefusalsNameTheirCause(t *testing.T) {
	client := newClient(t)
	bare := threeRegimes(30, 1)
	bare.Regimes = nil
	for _, c := range []struct {
		cause string
		req   *optimizerv1.OptimizePolicyRequest
	}{
		{"HUMP_OVERLOADED", &optimizerv1.OptimizePolicyRequest{Yard: threeRegimes(16, 2)}},
		{"HUMP_OVERLOADED", &optimizerv1.OptimizePolicyRequest{Yard: threeRegimes(16.1, 2), Method: optimizerv1.Method_METHOD_EXACT}},
		{"HUMP_OVERLOADED", &optimizerv1.OptimizePolicyRequest{Yard: threeRegimes(0.1, 1), Method: optimizerv1.Method_METHOD_BOX_WILSON}},
		{"EXACT_MODEL_DOES_NOT_HOLD", &optimizerv1.OptimizePolicyRequest{Yard: limitedYard(), Method: optimizerv1.Method_METHOD_EXACT}},
		{"current_regime", &optimizerv1.OptimizePolicyRequest{Yard: threeRegimes(30, 1), CurrentRegime: "quick"}},
		{"yard.regimes", &optimizerv1.OptimizePolicyRequest{Yard: bare}},
		{"search.days", &optimizerv1.OptimizePolicyRequest{Yard: threeRegimes(1e5, 1000), Search: &optimizerv1.Search{Days: new(int32(1))}}},
	} {
		if _, err := rpc.Await(t.Context(), client.OptimizePolicy, c.req, nil); causeOf(err) != c.cause {
			t.Errorf("error %v, want %s", err, c.cause)
		}
	}
}

func TestCancelEndsALongSearch(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	req := &optimizerv1.OptimizePolicyRequest{
		Yard: threeRegimes(24, 2), Method: optimizerv1.Method_METHOD_BOX_WILSON,
		Search: &optimizerv1.Search{Days: new(int32(20_000)), Factors: new(int32(10))},
	}
	if _, err := rpc.Await(ctx, newClient(t).OptimizePolicy, req, func(*typev1.Progress) { cancel() }); status.Code(err) != codes.Canceled {
		t.Errorf("error %v", err)
	}
}
