package optimizer_test

import (
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/testkit/near"
	trainsetsv1 "github.com/hirka-rail/hirka/proto/hirka/trainsets/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	yardqueuev1 "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

func withOutbound(outbound *yardqueuev1.Outbound) func(*studyRequest) {
	return func(req *studyRequest) { req.Outbound = outbound }
}

// In trains of one car, each leaves as it is humped, so the whole yard saves just what the hump does.
func TestAStudyWithTheRestOfTheStationOnlyAddsToItsAnswer(t *testing.T) {
	without := mustStudy(t, func(*studyRequest) {})
	got := mustStudy(t, withOutbound(&yardqueuev1.Outbound{FullTrainCars: 1}))

	saving := got.GetSeasons()[0].GetWholeYard().GetAgainstCurrent()
	if !(saving.GetHumpMin().GetLow() > 0) {
		t.Errorf("the saving at the hump is %v", saving.GetHumpMin())
	}
	near.Check(t, "the saving in the whole yard", saving.GetWholeYardMin().GetMean(), saving.GetHumpMin().GetMean(), 1e-9)
	near.Check(t, "a car's stay", got.GetStation().GetDwellMin().GetMean(), got.GetSimulation().GetDwellMin().GetMean(), 1e-9)

	got.Station, got.Seasons[0].WholeYard = nil, nil
	got.Resolved.Outbound = nil
	if !proto.Equal(got, without) {
		t.Error("the rest of the result has changed")
	}
}

func TestTheMostUrgentTrainFirstGainsUnderATimetable(t *testing.T) {
	got := mustStudy(t, func(req *studyRequest) {
		req.Trainsets.Cuts = &trainsetsv1.GenerateTrainSetRequest_MeanCuts{MeanCuts: 2} // so that the trains differ
		req.Outbound = &yardqueuev1.Outbound{Trains: []*yardqueuev1.OutboundTrain{
			{Blocks: "A", Departure: "02:00"}, {Blocks: "B", Departure: "10:00"}, {Blocks: "C", Departure: "18:00"},
		}}
	})
	urgent := got.GetSeasons()[0].GetWholeYard().GetUrgentFirst()
	if !(urgent.GetWholeYardMin().GetMean() > 0 && urgent.GetConnectionsShare().GetMean() > 0) {
		t.Errorf("it gains %v", urgent)
	}
}

func TestAStudyOutlivesAnOverloadedStationButNotAMistakeInIt(t *testing.T) {
	got := mustStudy(t, withOutbound(&yardqueuev1.Outbound{FullTrainCars: 40, Leads: &yardqueuev1.FinishingLeads{Count: 1, PullMin: 60}}))
	overloaded := func(w *typev1.Warning) bool {
		return w.GetReason() == "STATION_OVERLOADED" && w.GetSeverity() == typev1.Severity_SEVERITY_CAUTION
	}
	if got.GetStation() != nil || !slices.ContainsFunc(got.GetWarnings(), overloaded) {
		t.Errorf("the warnings are %v", got.GetWarnings())
	}
	_, err := runStudy(t, withOutbound(&yardqueuev1.Outbound{Trains: []*yardqueuev1.OutboundTrain{{Blocks: "A", Departure: "noon"}}}))
	if err == nil || !strings.Contains(err.Error(), "outbound.trains[0].departure") {
		t.Errorf("got %v", err)
	}
}
