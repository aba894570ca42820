package advice_test

import (
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/testkit/seeded"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/advice"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/outlook"
)

func drawSituation(t *rapid.T) advice.Situation {
	s := advice.Situation{Yard: yard(), Override: rapid.SampledFrom([]string{"", "", "slow", "gone"}).Draw(t, "override")}
	s.Yard.MeanIntervalMin = rapid.Float64Range(20, 90).Draw(t, "interval")
	s.Outlook.QueueCars = rapid.SliceOfN(rapid.IntRange(0, 80), 0, 4).Draw(t, "queue")
	for _, inMin := range rapid.SliceOfN(rapid.Float64Range(0, 200), 0, 3).Draw(t, "forecasts") {
		s.Outlook.Coming = append(s.Outlook.Coming, outlook.Coming{ReadyInMin: inMin, ErrorMin: 5})
	}
	for _, r := range s.Yard.Regimes {
		rating := advice.Rating{Regime: r}
		rating.Cost = rapid.Float64Range(100, 900).Draw(t, "cost")
		if rapid.Bool().Draw(t, "unsafe") {
			rating.Breaches = []fault.Notice{reason.StallRisk.With(5.0, 1.0)}
		}
		s.Ratings = append(s.Ratings, rating)
	}
	return s
}

func TestAnUnsafeRegimeIsNeverAdvisedInSilenceOrWithoutNeed(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		s := drawSituation(t)
		d := advice.Decide(s)
		if again := advice.Decide(s); !reflect.DeepEqual(again, d) {
			t.Fatalf("one situation gave %+v and %+v", d, again)
		}
		safe := func(r advice.Rating) bool { return len(r.Breaches) == 0 }
		advised := s.Ratings[slices.IndexFunc(s.Ratings, func(r advice.Rating) bool { return r.Name == d.Regime })]
		if safe(advised) {
			return
		}
		if d.Basis != advice.Override && slices.ContainsFunc(s.Ratings, safe) {
			t.Errorf("%s is unsafe, and another regime is safe", d.Regime)
		}
		if !slices.ContainsFunc(d.Warnings, func(w fault.Notice) bool { return w.Severity == fault.Danger }) {
			t.Errorf("%s is unsafe, and the warnings are %v", d.Regime, d.Warnings)
		}
	})
}
