package shunt

import (
	"slices"
	"strings"
	"testing"

	"github.com/hirka-rail/hirka/internal/model/halftrip"
	"github.com/hirka-rail/hirka/internal/testkit/near"
)

type job struct {
	yard  Yard
	train Train
	plan  Plan
}

// oneSided forms 1 3 0 2 by a radix sort on two tracks. Its cars are 10, 20, 30 and 40 m long.
func oneSided() job {
	return job{
		Yard{Device: OneSided, Tracks: 2, Geometry: DefaultGeometry()},
		Train{Groups: []int{1, 3, 0, 2}, CarM: []float64{10, 20, 30, 40}},
		Plan{Stages: []Stage{{To: []int{1, 1, 0, 0}}, {From: []int{0, 1}, To: []int{0, 1, 0, 1}}}, Join: []int{0, 1}},
	}
}

func twoSided() job {
	j := oneSided()
	j.yard.Device = TwoSided
	j.plan = Plan{Stages: []Stage{{To: []int{1, 1, 0, 0}}, {From: []int{0}, To: []int{3, 2}}, {From: []int{1}, To: []int{3, 2}}}, Join: []int{2, 3}}
	return j
}

func TestAPlanTakesTheSumOfItsMoves(t *testing.T) {
	trip := halftrip.Customary().Minutes
	const couple, reverse = 0.5, 0.15
	firstPass := trip(4, 100, 5)
	gather := func(cars int, lengthM float64) float64 {
		return couple + reverse + trip(cars, 60+lengthM, 15) + reverse + trip(cars, 60, 15)
	}
	push := func(lengthM float64) float64 { // the park is as long as the train, 100 m
		return trip(0, 150+100+60, 25) + reverse + trip(0, 60+100-lengthM, 25) + couple + trip(2, 150, 15) + trip(2, lengthM, 5)
	}
	join := trip(0, 150, 25) + gather(2, 60) + couple + trip(4, 60, 15)
	for name, c := range map[string]struct {
		job
		want float64
	}{
		"one-sided": {oneSided(), firstPass + trip(0, 150, 25) + gather(2, 30) + couple + reverse + trip(4, 150+70, 15) + reverse + trip(4, 100, 5) + join},
		"two-sided": {twoSided(), firstPass + push(70) + reverse + push(30) + join},
	} {
		record, err := Replay(c.yard, c.train, c.plan)
		if err != nil || !near.Equal(record.Minutes, c.want, 1e-9) || !slices.Equal(record.Order, []int{2, 0, 3, 1}) || record.Leading != FirstGroup {
			t.Errorf("%s: %v min, want %v; order %v; error %v", name, record.Minutes, c.want, record.Order, err)
		}
	}
}

func TestEveryKindOfWrongPlanIsCaught(t *testing.T) {
	for _, c := range []struct {
		job
		spoil func(*job)
		want  string
	}{
		{oneSided(), func(j *job) { j.plan.Stages = nil }, "no stages"},
		{oneSided(), func(j *job) { j.plan.Stages[0].From = []int{0} }, "first stage empties no track"},
		{oneSided(), func(j *job) { j.plan.Stages[1].From = nil }, "no track is emptied"},
		{oneSided(), func(j *job) { j.plan.Stages[1].From = []int{0, 0} }, "no cars stand on track 0"},
		{oneSided(), func(j *job) { j.plan.Stages[1].From = []int{0, 7} }, "no cars stand on track 7"},
		{oneSided(), func(j *job) { j.plan.Stages[1].From = []int{1, 0} }, "out of order"},
		{oneSided(), func(j *job) { j.plan.Stages[1].To = []int{0, 1, 0} }, "4 cars reach the crest, but 3"},
		{oneSided(), func(j *job) { j.plan.Stages[1].To[3] = 2 }, "cannot roll to track 2"},
		{oneSided(), func(j *job) { j.plan.Join = nil }, "has 2 cars of 4"},
		{oneSided(), func(j *job) { j.plan.Join = []int{0} }, "no join"},
		{oneSided(), func(j *job) { j.plan.Join = []int{1, 0} }, "out of order"},
		{oneSided(), func(j *job) { j.train.Leading = LastGroup }, "out of order"},
		{oneSided(), func(j *job) { j.yard.TrackM = []float64{100, 59} }, "stage 2: track 1 is overfilled"},
		{oneSided(), func(j *job) { j.yard.TrackM = []float64{99, 60} }, "at the end: track 0 is overfilled"},
		{oneSided(), func(j *job) { j.yard.LeadM = 99 }, "stage 2: the lead is overfilled"},
		{twoSided(), func(j *job) { j.plan.Stages[0].To[0] = 2 }, "cannot roll to track 2"},
		{twoSided(), func(j *job) { j.plan.Stages[1].To[0] = 1 }, "cannot roll to track 1"},
		{twoSided(), func(j *job) { j.plan.Stages[1].To = []int{2, 3} }, "out of order"},
		{twoSided(), func(j *job) { j.plan.Stages[1].From = []int{0, 1} }, "one track at a time"},
		{twoSided(), func(j *job) { j.plan.Stages, j.plan.Join = j.plan.Stages[:2], []int{2, 1, 3} }, "different parks"},
	} {
		c.spoil(&c.job)
		if _, err := Replay(c.yard, c.train, c.plan); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("want %q, got %v", c.want, err)
		}
	}
}

func TestCarsMayFillATrackExactly(t *testing.T) {
	j := oneSided()
	j.yard.TrackM, j.yard.LeadM, j.yard.JoinOnLead = []float64{70, 60}, 100, true
	record, err := Replay(j.yard, j.train, j.plan)
	if err != nil || !slices.Equal(record.PeakM, j.yard.TrackM) || record.LeadPeakM != 100 {
		t.Errorf("peaks %v and %v, error %v", record.PeakM, record.LeadPeakM, err)
	}
}

func TestAGivenParkOrLightRunTimesEachPush(t *testing.T) {
	trip := halftrip.Customary().Minutes
	lightRuns := func(change func(*Geometry)) (minutes float64) {
		j := twoSided()
		change(&j.yard.Geometry)
		record, err := Replay(j.yard, j.train, j.plan)
		if err != nil {
			t.Fatal(err)
		}
		for _, move := range slices.Concat(record.Stages[1].Moves, record.Stages[2].Moves) {
			if move.Kind == LightRun {
				minutes += move.Minutes
			}
		}
		return minutes
	}
	want := 2*trip(0, 150+400+60, 25) + trip(0, 60+400-70, 25) + trip(0, 60+400-30, 25)
	if got := lightRuns(func(g *Geometry) { g.ParkM = 400 }); !near.Equal(got, want, 1e-9) {
		t.Errorf("in parks of 400 m: %v min, want %v", got, want)
	}
	for _, distanceM := range []float64{0, 90, 900} {
		want := 4 * trip(0, distanceM/2, 25)
		if got := lightRuns(func(g *Geometry) { g.LightRunM = &distanceM }); !near.Equal(got, want, 1e-9) {
			t.Errorf("with a light run of %v m: %v min, want %v", distanceM, got, want)
		}
	}
}

func TestSettingDownTakesItsTimeAtEveryStage(t *testing.T) {
	j := oneSided()
	rolling, _ := Replay(j.yard, j.train, j.plan)
	j.train.NoHump = []bool{true, true, false, false}
	record, err := Replay(j.yard, j.train, j.plan)

	// The two go to one track at the first pass, and are the last two cuts of the second.
	trip := halftrip.Customary().Minutes
	const uncoupleAndReverse = 0.5 + 2*0.15
	restart := func(cars float64) float64 { return (2.44 + 0.1*cars) * 5 / 120 }
	want := trip(4, 150, 15) + uncoupleAndReverse + trip(2, 150, 15) + restart(2) +
		trip(2, 150, 15) + uncoupleAndReverse + trip(1, 150, 15) + restart(1) +
		trip(1, 150, 15) + uncoupleAndReverse + trip(0, 150, 25)
	if got := record.Minutes - rolling.Minutes; err != nil || !near.Equal(got, want, 1e-9) {
		t.Errorf("%v min more, want %v; error %v", got, want, err)
	}
}

func TestStandingCarsAreDeepestAndTakeTheirRoom(t *testing.T) {
	j := oneSided()
	j.train.Standing = [][]int{{2}, {3}}
	j.plan = Plan{Stages: []Stage{{To: []int{0, 1}}}, Join: []int{0, 1}}
	record, err := Replay(j.yard, j.train, j.plan)
	if err != nil || !slices.Equal(record.Order, []int{2, 0, 3, 1}) {
		t.Fatalf("order %v, error %v", record.Order, err)
	}
	if got, want := Minutes(record.Stages[0].Moves), halftrip.Customary().Minutes(2, 30, 5); !near.Equal(got, want, 1e-9) {
		t.Errorf("the first pass takes %v min, want %v for the two cars that arrive", got, want)
	}
	j.yard.TrackM = []float64{100, 59}
	if _, err := Replay(j.yard, j.train, j.plan); err == nil || !strings.Contains(err.Error(), "track 1 is overfilled") {
		t.Errorf("got %v", err)
	}
}
