package yardqueue_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

func same(a, b *pb.Replication) bool { return proto.Equal(a, b) }

func TestFiguresDoNotDependOnHowTheWorkIsSplit(t *testing.T) {
	c := newClient(t)
	const last = "{regimes: [slow, medium, fast]}"
	call := func(policies string, first, n int) ([]*pb.Replication, []float64) {
		res := c.compare("yard: {%s}, policies: [%s], days: 20, seed: 7, first_replication: %d, replications: %d, hindsight_bound: true", busy, policies, first, n)
		return res.GetOutcomes()[len(res.GetOutcomes())-1].GetReplications(), res.GetHindsightCostPerTrain()
	}
	whole, wholeBounds := call(strings.Repeat("{regimes: [fast]}, ", 20)+last, 0, 5)
	head, headBounds := call(last, 0, 2)
	tail, tailBounds := call(last, 2, 3)
	if !slices.EqualFunc(whole, slices.Concat(head, tail), same) || !slices.Equal(wholeBounds, slices.Concat(headBounds, tailBounds)) {
		t.Errorf("one call gives %v, and two give %v and %v", whole, head, tail)
	}
	if len(wholeBounds) != 5 || same(whole[0], whole[1]) {
		t.Errorf("the bounds are %v, and the replications %v", wholeBounds, whole)
	}
}

func TestComparisonAndSimulationSeeTheSameTrains(t *testing.T) {
	c := newClient(t)
	for _, yard := range []string{busy, replay} {
		run := fmt.Sprintf("yard: {%s}, days: 30, seed: 3, replications: 4", yard)
		simulated, compared := c.simulate("%s, policy: [slow, fast]", run), c.compare("%s, policies: [{regimes: [slow, fast]}]", run)
		var cost, trains float64
		for _, r := range compared.GetOutcomes()[0].GetReplications() {
			cost, trains = cost+r.GetCostPerTrain()/4, trains+float64(r.GetTrainsByRegime()[0]+r.GetTrainsByRegime()[len(r.GetTrainsByRegime())-1])
		}
		near.Check(t, "the cost", cost, simulated.GetCostPerTrain().GetMean(), 1e-9)
		near.Check(t, "the trains", trains, simulated.GetTrains(), 0)
		if compared.GetDeterministic() != (yard == replay) {
			t.Errorf("deterministic is %v", compared.GetDeterministic())
		}
	}
}

func TestPolicyThatCannotKeepUpIsMarked(t *testing.T) {
	const call = "yard: {arrivals: {mean_interval_min: %d}, %s}, policies: [{regimes: [slow]}, {regimes: [fast]}], days: 5, hindsight_bound: true"
	c := newClient(t)
	res := c.compare(call, 19, regimes)
	if slow, fast := res.GetOutcomes()[0], res.GetOutcomes()[1]; slow.GetOverload().GetReason() != "POLICY_OVERLOADED" ||
		len(slow.GetReplications()) > 0 || fast.GetOverload() != nil || len(fast.GetReplications()) != 20 {
		t.Errorf("slow: %v; fast: %v", slow, fast.GetOverload())
	}
	if res = c.compare(call, 15, regimes); res.GetOutcomes()[1].GetOverload().GetReason() != "HUMP_OVERLOADED" || len(res.GetHindsightCostPerTrain()) > 0 {
		t.Errorf("got %v", res.GetOutcomes())
	}
}

func TestComparisonTooLargeToSendIsRefused(t *testing.T) {
	c := newClient(t)
	req := read(c, &pb.ComparePoliciesRequest{}, "yard: {%s}, days: 1, replications: 10000, policies: [%s]", poisson, strings.Repeat("{regimes: [fast]},", 40))
	if _, err := c.ComparePolicies(t.Context(), req); !strings.Contains(complaint(rpc.AsFault(err)), "split the replications") {
		t.Errorf("got %v", err)
	}
}
