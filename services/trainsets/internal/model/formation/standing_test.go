package formation

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/services/trainsets/internal/model/shunt"
)

// standOn has a train's last cars start on the tracks given for them.
func standOn(train shunt.Train, tracks int, trackOf []int) shunt.Train {
	train.Standing = make([][]int, tracks)
	for i, track := range trackOf {
		train.Standing[track] = append(train.Standing[track], len(train.Groups)-len(trackOf)+i)
	}
	return train
}

func drawStanding(t *rapid.T, train shunt.Train, tracks int) shunt.Train {
	return standOn(train, tracks, rapid.SliceOfN(rapid.IntRange(0, tracks-1), 1, len(train.Groups)).Draw(t, "standing on"))
}

func TestCarsThatStandInOrderAreLeftAlone(t *testing.T) {
	for _, device := range devices {
		yard := yardOf(device, 3)
		o := plan(t, yard, standOn(trainOf([]int{2, 3, 0, 1}), 3, []int{2, 2}), Fastest)
		if len(o.Plan.Stages) != 1 || !slices.Equal(o.Plan.Stages[0].To, []int{2, 2}) {
			t.Errorf("%d parks: the arriving cars should follow on track 2: %+v", device.Parks(), o.Plan)
		}
		o = plan(t, yard, standOn(trainOf(count(0, 40)), 3, slices.Concat(slices.Repeat([]int{2}, 20), make([]int, 20))), Fastest)
		if len(o.Plan.Stages) != 0 || !slices.Equal(o.Plan.Join, []int{2, 0}) {
			t.Errorf("%d parks: a join should be enough: %+v", device.Parks(), o.Plan)
		}
	}
}

// The search fixes the order of a group's cars on different tracks, so it may miss the best plan.
func TestPlansForStandingCarsComeNearExhaustiveSearch(t *testing.T) {
	random := chance.Stream(1, "test")
	for _, size := range []smallSize{{shunt.OneSided, 2, 6}, {shunt.OneSided, 3, 5}, {shunt.TwoSided, 2, 5}, {shunt.TwoSided, 3, 4}} {
		yard, cars := yardOf(size.device, size.tracks), slices.Max(size.cars())
		trains := make([]shunt.Train, 100)
		for i := range trains {
			trackOf := make([]int, 1+random.IntN(cars))
			for car := range trackOf {
				trackOf[car] = random.IntN(size.tracks)
			}
			trains[i] = standOn(randomTrain(cars, cars-random.IntN(3), random), size.tracks, trackOf)
		}
		missed, found, best := 0, 0.0, 0.0
		for i, least := range (oracle{yard: yard, carM: 14}).solve(trains) {
			minutes := plan(t, yard, trains[i], Optimal).Record.Minutes
			if !(minutes >= least-1e-7) {
				t.Fatalf("%+v: %v min, and the oracle %v", trains[i], minutes, least)
			}
			if minutes > least+1e-7 {
				missed++
			}
			found += minutes
			best += least
		}
		t.Logf("%+v: missed %d of %d; %.2f%% slower in all", size, missed, len(trains), 100*(found/best-1))
		if !(found <= 1.01*best) {
			t.Errorf("%+v: %v min in all, and the oracle %v", size, found, best)
		}
	}
}

func TestCarsMayStandOnEveryTrackOfTheLargestYard(t *testing.T) {
	if testing.Short() {
		t.Skip("plans trains of 1,000 cars")
	}
	trackOf := slices.Repeat(count(0, 256), 3)
	train := standOn(randomTrain(1000, 1000, chance.Stream(1, "test")), 256, trackOf)
	for _, device := range devices {
		if o := plan(t, yardOf(device, 256), train, Optimal); len(o.Record.Order) != 1000 {
			t.Errorf("%d parks: %d cars", device.Parks(), len(o.Record.Order))
		}
	}
}
