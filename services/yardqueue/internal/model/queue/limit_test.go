package queue

import (
	"testing"

	"github.com/hirka-rail/hirka/internal/model/regime"
	"github.com/hirka-rail/hirka/internal/model/traffic"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/arrival"
)

// With one track and Poisson arrivals the share held is the load itself, so the limit is known.
func TestLimitOfOneTrackIsWhereTheLoadEqualsTheAllowedShare(t *testing.T) {
	y := simpleYard(arrival.Flow{Law: traffic.Erlang(100, 1)})
	y.Tracks, y.Inspection.FixedMin = 1, 20.5 // 40 min a train
	search := y.NewLimitSearch(Run{Days: 400, WarmUpDays: 5, Seed: 1, Replications: 10}, regime.Policy{0})
	limit, err := search.Find(t.Context(), 0.3, nil)
	if err != nil || !limit.Reached || len(search.tried) > maxTrials {
		t.Fatalf("%+v, %v, after %d trials", limit, err, len(search.tried))
	}
	covers(t, "the factor", limit.Factor, 0.3/0.4)
	covers(t, "the share held now", limit.Present.HeldShare, 0.4)
	if !(limit.Factor.Low < limit.Factor.Mean) {
		t.Errorf("the interval is %+v", limit.Factor)
	}
}

func TestEvenTrafficIsNeverHeldBelowALoadOfOne(t *testing.T) {
	y := simpleYard(arrival.Flow{Law: traffic.Gamma(13, 0)})
	y.Tracks = 2
	limit, err := y.NewLimitSearch(Run{Days: 10, Replications: 1}, regime.Policy{0}).Find(t.Context(), 0.01, nil)
	if err != nil || limit.Reached || limit.Present != nil || limit.Overload == nil {
		t.Fatalf("%+v, %v", limit, err)
	}
	near.Check(t, "the factor", limit.Factor.Mean, highestLoad*13/19.5, 1e-3)
}
