package advice_test

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/model/regime"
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

// The advisor carries what each advice ruled out to the next, as this test does. 2,000 trains are two months of the yard.
func TestOverMonthsNoAdviceNamesARegimeKnownToBeUnsafe(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	regimes := yard().Regimes
	var closed int                  // the weather rules out so many of the regimes, the slowest first
	var found int                   // and the hump model last found so many
	var carried []advice.Rating     // the last advice's
	var savedByMemory, noneSafe int // how often those cases came up
	for train := range 2000 {
		if random.IntN(10) == 0 {
			closed = random.IntN(len(regimes) + 1)
		}
		s := advice.Situation{Yard: yard(), KnownUnsafe: map[string][]fault.Notice{}}
		s.Outlook.QueueCars = make([]int, random.IntN(3))
		basis := []advice.Basis{advice.Safety, advice.Fallback, advice.LookAhead, advice.Policy}[random.IntN(4)]
		s.Standing = advice.Standing{Regime: "slow", PolicyRegime: "slow", Basis: basis, Revisions: random.IntN(4)}
		for _, r := range carried {
			s.KnownUnsafe[r.Name] = r.Breaches
		}
		outcome := random.IntN(6)
		down := outcome == 0
		s.RatingFailed = down || outcome == 1 // it refuses the train, and rates stand-ins
		if !down {
			found = closed
			s.Ratings = ratings(regimes, closed)
		}
		d := advice.Decide(s)
		carried = d.Unsafe
		switch {
		case found == len(regimes):
			noneSafe++
			if !slices.ContainsFunc(d.Warnings, func(w fault.Notice) bool { return w.Reason == "NO_SAFE_REGIME" }) {
				t.Fatalf("train %d: no regime is safe, and the warnings are %v", train, d.Warnings)
			}
		case regime.Index(regimes, d.Regime) < found:
			t.Fatalf("train %d: %s is known to be unsafe in %+v", train, d.Regime, s)
		case down && d.Regime != d.PolicyRegime:
			savedByMemory++
		}
	}
	if savedByMemory < 30 || noneSafe < 30 {
		t.Errorf("memory decided for %d trains, and no regime was safe for %d", savedByMemory, noneSafe)
	}
}

// ratings returns the regimes' own figures, with a breach for the first so many.
func ratings(regimes []regime.Regime, unsafe int) []advice.Rating {
	rated := make([]advice.Rating, len(regimes))
	for i, r := range regimes {
		rated[i].Regime = r
		if i < unsafe {
			rated[i].Breaches = []fault.Notice{reason.StallRisk.With(5.0, 1.0)}
		}
	}
	return rated
}
