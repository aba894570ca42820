package optimizer_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/hirka-rail/hirka/internal/model/stats"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
)

func messageIDs(warnings []*typev1.Warning) []string {
	return wire.Each(warnings, (*typev1.Warning).GetMessageId)
}

func TestAYearIsItsSeasonsByTheirShares(t *testing.T) {
	seasons := []*optimizerv1.Season{
		{Name: "gale", Share: 1, Weather: &humpsimv1.Weather{TemperatureC: new(-20.0), WindSpeedMS: 9, WindAngleDeg: 20}},
		{Name: "calm", Share: 3},
	}
	byShift := func(r *studyRequest) {
		r.Rates.LocomotivePerShift = 600
		r.Hump.DesignPointM = new(300.0) // out of a bad runner's reach in the gale
	}
	got := mustStudy(t, func(r *studyRequest) {
		byShift(r)
		r.Seasons = seasons
	})
	var cost, saving float64
	for i, season := range seasons {
		alone := mustStudy(t, func(r *studyRequest) {
			byShift(r)
			r.Weather = season.GetWeather()
		}).GetAppraisal().GetRecommended()
		if policy := got.GetSeasons()[i].GetRecommendedPolicy(); !slices.Equal(policy, alone.GetPolicy()) {
			t.Errorf("%s: %v, and %v on its own", season.GetName(), policy, alone.GetPolicy())
		}
		cost += season.GetShare() / 4 * alone.GetCostPerTrain().GetMean()
		saving += season.GetShare() / 4 * alone.GetSavingAgainstCurrent().GetPerYear().GetMean()
	}
	for i, want := range []bool{true, false} {
		if low := got.GetSeasons()[i].GetRegimes()[2]; slices.Contains(messageIDs(low.GetLeftOutReasons()), "SHORT_REACH") != want {
			t.Errorf("%s: the low crest is left out for %v", seasons[i].GetName(), low.GetLeftOutReasons())
		}
	}
	if wind := got.GetHumpAssumptions().GetWeather().GetWindSpeedMS(); wind != 0 {
		t.Errorf("the result describes a wind of %g m/s, and not the longest season", wind)
	}
	year := got.GetYear()
	train, whole := year.GetRecommended().GetPerTrain(), year.GetRecommended().GetPerYear()
	near.Check(t, "the cost of a train", train.GetHumpingCash()+train.GetCarHoursCost(), cost, 1e-9)
	near.Check(t, "the cost of its car-hours", train.GetCarHoursCost(), 0.5*train.GetCarHours(), 1e-9)
	near.Check(t, "the standing cash", whole.GetStandingCash(), 365*(2*600+24*9*4), 1e-6)
	near.Check(t, "the total", whole.GetTotal(), whole.GetHumpingCash()+whole.GetStandingCash()+whole.GetCarHoursCost(), 1e-6)
	near.Check(t, "the saving", year.GetSavingAgainstCurrent().GetPerYear().GetMean(), saving, 1e-6)
	near.Check(t, "the saving by the accounts", year.GetCurrent().GetPerYear().GetTotal()-whole.GetTotal(), saving, 1e-6)
}

// The queue is M/D/1 and exact, so the whole interval is the hump's, and follows from the slope of Pollaczek and Khinchine's formula.
func TestTheHumpsSamplingErrorIsInTheIntervals(t *testing.T) {
	got := mustStudy(t, func(r *studyRequest) { r.Trainsets.Flows[0].CarsPerMonth = 6000 })
	r := got.GetRegimes()[0]
	busy := r.GetHumpTimeMin() + r.GetTrimTimeMin()
	slope := busy * (2*21 - busy) / (2 * (21 - busy) * (21 - busy))
	want := stats.Of(wire.Each(r.GetBatches(), func(b *humpsimv1.Batch) float64 {
		return b.GetCostPerTrain() + r.GetCarsPerTrain()*0.5/60*(b.GetHumpTimeMin()+slope*(b.GetHumpTimeMin()+b.GetTrimTimeMin()))
	}))
	cost := got.GetAppraisal().GetFixedRegimes()[0].GetCostPerTrain()
	if half := cost.GetHigh() - cost.GetMean(); !(half > 0) || !near.Equal(half/(want.High-want.Mean), 1, 0.02) {
		t.Errorf("the interval is %v, want ±%g", cost, want.High-want.Mean)
	}
}

func TestTheAnswerNamesWhatDecidedIt(t *testing.T) {
	season := mustStudy(t, func(*studyRequest) {}).GetSeasons()[0]
	want := []string{"DECIDED_BY.limit", "DECIDED_BY.range", "DECIDED_BY.cost"}
	if got := season.GetDecidedBy(); !slices.Equal(messageIDs(got), want) ||
		!strings.Contains(got[0].GetMessage(), `"low" allows at most 1.3`) {
		t.Errorf("got %v", got)
	}
}

func TestAdviceIsUncertainOnlyBetweenRegimesThatTheTrainsCannotTellApart(t *testing.T) {
	for speed, want := range map[float64]bool{1.2: false, 1.5999: true} {
		got := mustStudy(t, func(r *studyRequest) {
			r.Trainsets.Flows[0].CarsPerMonth = 6000
			r.Regimes = []*humpsimv1.Regime{{Name: "a", Crest: "main", SpeedMS: 1.6}, {Name: "b", Crest: "main", SpeedMS: speed}}
			r.CurrentRegime = ""
		})
		if got.GetSeasons()[0].GetUncertain() != want || slices.Contains(messageIDs(got.GetWarnings()), "ADVICE_UNCERTAIN.cost") != want {
			t.Errorf("1.6 against %g m/s: %v", speed, got.GetWarnings())
		}
	}
}

func TestAStudyThatCanShowNoRegimeSafeStillAnswersAndSaysSo(t *testing.T) {
	one := func(r *studyRequest) {
		r.Regimes = []*humpsimv1.Regime{{Crest: "main", SpeedMS: 1.6}}
		r.CurrentRegime = "main 1.6"
	}
	risk := mustStudy(t, one).GetRegimes()[0].GetRisks().GetHardCoupling()
	got := mustStudy(t, func(r *studyRequest) {
		one(r)
		r.Safety.MaxHardCouplingShare = new((risk.GetMean() + risk.GetHigh()) / 2)
	})
	if !slices.Contains(messageIDs(got.GetWarnings()), "NONE_SHOWN_SAFE") || !got.GetRegimes()[0].GetLeftOut() {
		t.Errorf("got %v with %v", got.GetRecommendedPolicy(), got.GetWarnings())
	}
}
