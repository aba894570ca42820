package formation

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/internal/testkit/seeded"
	"github.com/hirka-rail/hirka/services/trainsets/internal/model/shunt"
)

// The paper's trains.
var (
	trainA       = []int{8, 1, 14, 12, 5, 2, 10, 7, 15, 6, 3, 13, 0, 11, 9, 4}
	sixGroups    = []int{3, 0, 5, 1, 4, 2}
	elevenGroups = []int{3, 7, 10, 0, 1, 9, 6, 5, 8, 4, 2}
)

var devices = []shunt.Device{shunt.OneSided, shunt.TwoSided}

func yardOf(device shunt.Device, tracks int) shunt.Yard {
	return shunt.Yard{Device: device, Tracks: tracks, Geometry: shunt.DefaultGeometry()}
}

// trainOf closes the gaps between groups, and gives every car 14 m.
func trainOf(groups []int) shunt.Train {
	present := slices.Compact(slices.Sorted(slices.Values(groups)))
	train := shunt.Train{CarM: slices.Repeat([]float64{14}, len(groups))}
	for _, group := range groups {
		train.Groups = append(train.Groups, slices.Index(present, group))
	}
	return train
}

func randomTrain(cars, groups int, random *rand.Rand) shunt.Train {
	train := random.Perm(cars)
	for i := range train {
		train[i] %= groups
	}
	return trainOf(train)
}

func plan(tb testing.TB, yard shunt.Yard, train shunt.Train, method Method) Outcome {
	tb.Helper()
	o, err := Plan(tb.Context(), yard, train, method)
	if err != nil {
		tb.Fatal(err)
	}
	return o
}

func reasonOf(err error) string {
	if impossible, ok := errors.AsType[*fault.ImpossibleError](err); ok {
		return impossible.Reason
	}
	return ""
}

func TestCountsOnThePapersTrains(t *testing.T) {
	for _, c := range []struct {
		device         shunt.Device
		method         Method
		groups         []int
		stages, humped int
	}{
		// The paper's table 1.
		{shunt.OneSided, Combinatorial, trainA, 6, 69},
		{shunt.OneSided, Distributive, trainA, 4, 55},
		{shunt.OneSided, UniformGrowth, trainA, 8, 72},
		{shunt.OneSided, Stepped, sixGroups, 3, 14},
		{shunt.OneSided, DoubleStepped, elevenGroups, 4, 33},
		{shunt.TwoSided, Distributive, trainA, 7, 48},
		// Our adaptations, as docs/validation.md gives them.
		{shunt.TwoSided, Combinatorial, trainA, 8, 78},
		{shunt.TwoSided, UniformGrowth, trainA, 10, 80},
		{shunt.TwoSided, Stepped, sixGroups, 4, 12},
		{shunt.TwoSided, DoubleStepped, elevenGroups, 6, 33},
		{shunt.OneSided, Optimal, trainA, 4, 41},
		{shunt.TwoSided, Optimal, trainA, 4, 32},
	} {
		p := plan(t, yardOf(c.device, 3), trainOf(c.groups), c.method).Plan
		if len(p.Stages) != c.stages || p.CarsHumped() != c.humped {
			t.Errorf("%s with %d parks: %d / %d, want %d / %d", c.method, c.device.Parks(), len(p.Stages), p.CarsHumped(), c.stages, c.humped)
		}
	}
}

// fibonacciWeights returns the weights of order m, up to the first that is at least n.
func fibonacciWeights(m, n int) []int {
	weights := []int{1}
	for weights[len(weights)-1] < n {
		next := 0
		if len(weights) < m {
			next = 1
		}
		for _, w := range weights[max(len(weights)-m, 0):] {
			next += w
		}
		weights = append(weights, next)
	}
	return weights
}

// A car is humped at the first pass, and again for each zero digit of its group's Fibonacci code.
func TestCombinatorialHumpsACarAtEachZeroOfItsCode(t *testing.T) {
	for m := 2; m <= 6; m++ {
		for groups := 1; groups <= 70; groups++ {
			weights := fibonacciWeights(m, groups)
			record := plan(t, yardOf(shunt.OneSided, m), trainOf(count(0, groups)), Combinatorial).Record
			rest := count(0, groups)
			for digit := len(weights) - 2; digit >= 0; digit-- {
				for group := range groups {
					zero := rest[group] < weights[digit]
					if !zero {
						rest[group] -= weights[digit]
					}
					if slices.Contains(record.Stages[digit+1].Cars, group) != zero {
						t.Fatalf("%d tracks, %d groups: group %d at stage %d", m, groups, group, digit+2)
					}
				}
			}
		}
	}
}

func TestEveryMethodSortsEveryTrainOrSaysWhyNot(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		train := trainOf(rapid.SliceOfN(rapid.IntRange(0, rapid.IntRange(0, 80).Draw(t, "highest")), 1, 60).Draw(t, "groups"))
		train.Leading = shunt.End(rapid.IntRange(0, 2).Draw(t, "leading"))
		yard := yardOf(rapid.SampledFrom(devices).Draw(t, "device"), rapid.IntRange(2, 8).Draw(t, "tracks"))
		if rapid.Bool().Draw(t, "cars stand") {
			train = drawStanding(t, train, yard.Tracks)
		}
		if rapid.Bool().Draw(t, "some must not roll") {
			train.NoHump = rapid.SliceOfN(rapid.Bool(), len(train.Groups), len(train.Groups)).Draw(t, "no hump")
		}
		all, err := PlanAll(t.Context(), yard, train)
		if err != nil {
			t.Fatal(err)
		}
		m := yard.Tracks
		for _, o := range all {
			most, bounded := map[Method]int{Stepped: m * (m + 1) / 2, DoubleStepped: m*(m+1) - 1}[o.Method]
			if bounded && train.GroupCount() > most {
				if reasonOf(o.Refusal) != "TOO_FEW_TRACKS" {
					t.Fatalf("%s: %v", o.Method, o.Refusal)
				}
				continue
			}
			record, err := shunt.Replay(yard, train, o.Plan)
			if err != nil || o.Refusal != nil {
				t.Fatalf("%s: %v, %v", o.Method, err, o.Refusal)
			}
			if optimal := all[len(all)-1].Record.Minutes; !(optimal <= record.Minutes+tie) {
				t.Fatalf("optimal takes %v min, and %s %v", optimal, o.Method, record.Minutes)
			}
		}
	})
}

func TestNoPlanOverfillsTheYard(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		train := trainOf(rapid.SliceOfN(rapid.IntRange(0, 12), 1, 30).Draw(t, "groups"))
		train.CarM = rapid.SliceOfN(rapid.Float64Range(10, 25), len(train.CarM), len(train.CarM)).Draw(t, "car lengths")
		yard := yardOf(rapid.SampledFrom(devices).Draw(t, "device"), rapid.IntRange(2, 5).Draw(t, "tracks"))
		length := func(name string) float64 {
			return train.LengthM() * float64(rapid.IntRange(2, 12).Draw(t, name)) / 10
		}
		for range yard.Tracks * yard.Device.Parks() {
			yard.TrackM = append(yard.TrackM, length("track"))
		}
		if len(train.Groups) <= 6 && rapid.Bool().Draw(t, "cars stand") { // longer trains take seconds
			train = drawStanding(t, train, yard.Tracks)
		}
		yard.LeadM, yard.JoinOnLead = length("lead"), rapid.Bool().Draw(t, "join on lead")
		all, err := PlanAll(t.Context(), yard, train)
		if err != nil {
			t.Fatal(err)
		}
		for _, o := range all {
			if o.Refusal == nil {
				if _, err := shunt.Replay(yard, train, o.Plan); err != nil || all[len(all)-1].Refusal != nil {
					t.Fatalf("%s: %v; optimal: %v", o.Method, err, all[len(all)-1].Refusal)
				}
			} else if reasonOf(o.Refusal) == "" || !strings.Contains(o.Refusal.Error(), "needs") {
				t.Fatalf("%s: %v", o.Method, o.Refusal)
			}
		}
	})
}

func TestARefusalNamesALengthThatIsEnough(t *testing.T) {
	yard, train := yardOf(shunt.OneSided, 3), trainOf(trainA)
	yard.TrackM, yard.LeadM = []float64{100, 300, 50}, 200
	_, err := Plan(t.Context(), yard, train, Distributive)
	if want := "the distributive plan does not fit: track 2 has 50 m and needs 70 m; the lead has 200 m and needs 224 m"; reasonOf(err) != "TRACK_TOO_SHORT" || err.Error() != want {
		t.Fatalf("got %v", err)
	}
	yard.TrackM[2] = 70
	if _, err := Plan(t.Context(), yard, train, Distributive); reasonOf(err) != "LEAD_TOO_SHORT" {
		t.Fatalf("got %v", err)
	}
	yard.LeadM = 224
	if o := plan(t, yard, train, Distributive); o.Record.Track != 1 {
		t.Errorf("the train ends on track %d, which cannot hold it", o.Record.Track)
	}
}

func TestOptimalFitsWhereNoMethodOfThePaperDoes(t *testing.T) {
	yard, train := yardOf(shunt.OneSided, 3), trainOf(trainA)
	yard.TrackM, yard.LeadM = []float64{224, 112, 112}, 112
	all, err := PlanAll(t.Context(), yard, train)
	if err != nil {
		t.Fatal(err)
	}
	for _, o := range all {
		if (o.Refusal == nil) != (o.Method == Optimal) {
			t.Errorf("%s: %v", o.Method, o.Refusal)
		}
	}
}

func TestATrainLongerThanEveryTrackCanBeJoinedOnTheLead(t *testing.T) {
	yard, train := yardOf(shunt.OneSided, 3), trainOf(trainA)
	yard.TrackM = []float64{100, 100, 100}
	if _, err := Plan(t.Context(), yard, train, Fastest); reasonOf(err) != "TRACK_TOO_SHORT" || !strings.Contains(err.Error(), "join_on_lead") {
		t.Fatalf("got %v", err)
	}
	yard.JoinOnLead = true
	if o := plan(t, yard, train, Fastest); len(o.Plan.Join) != 3 {
		t.Errorf("join %v", o.Plan.Join)
	}
}

func TestATrainInOrderIsHumpedOnce(t *testing.T) {
	for _, device := range devices {
		o := plan(t, yardOf(device, 3), trainOf([]int{5, 4, 4, 2, 1, 1, 0}), Fastest)
		if want := (shunt.Plan{Stages: []shunt.Stage{{To: make([]int, 7)}}}); !reflect.DeepEqual(o.Plan, want) || o.Proof != AmongAll {
			t.Errorf("got %+v", o.Plan)
		}
	}
}

// eachSchedule visits every schedule that goes on from some sizes, with up to so many fills more.
func eachSchedule(s *search, sizes []int, fills int) {
	for size := 1; size <= min(fills, s.yard.Tracks); size++ {
		sc := schedule{tracks: s.yard.Tracks, widths: sizes, join: size}
		s.nameTracks(sc, sc.turns(), slices.Repeat([]int{-1}, 2*s.yard.Tracks))
		s.refine()
		eachSchedule(s, append(slices.Clone(sizes), size), fills-size)
	}
}

// These trains are too long for the oracle, which is also too small to need tracks out of turn.
func TestTheProofAmongAllPlansHoldsWithoutTheFloors(t *testing.T) {
	random := chance.Stream(1, "test")
	yard, outOfTurn := yardOf(shunt.TwoSided, 3), 0
	for range 6 {
		train := randomTrain(50, 20, random)
		s := newSearch(t.Context(), yard, train, false)
		s.run()
		plain := newSearch(t.Context(), yard, train, false)
		plain.floors, plain.budget = floors{}, math.MaxInt
		eachSchedule(plain, nil, 8)
		if s.tried != AmongAll || !near.Equal(s.best.minutes, plain.best.minutes, 1e-7) {
			t.Errorf("%v min with proof %v, and %v without the floors", s.best.minutes, s.tried, plain.best.minutes)
		}
		if s.best.named != nil { // it displaced the best rotation, so it is quicker
			outOfTurn++
		}
	}
	if outOfTurn == 0 {
		t.Error("every plan is a rotation")
	}
}

// The proof among all plans rests on this.
func TestNoScheduleHasMoreRoutesThanItsRotation(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		m := rapid.IntRange(2, 4).Draw(t, "tracks")
		l := layout{yard: yardOf(rapid.SampledFrom(devices).Draw(t, "device"), m)}
		sizes := rapid.SliceOfN(rapid.IntRange(1, m), 1, 8).Draw(t, "sizes")
		sc := schedule{tracks: m, widths: sizes[:len(sizes)-1], join: sizes[len(sizes)-1]}
		l.lay(sc)
		most := l.routeCount
		for turn, size := range sizes {
			park := count(turn%l.yard.Device.Parks()*m, m)
			sc.named = append(sc.named, rapid.Permutation(park).Draw(t, "order")[:size]...)
		}
		if l.lay(sc); l.routeCount > most {
			t.Fatalf("%d routes, and the rotation %d", l.routeCount, most)
		}
	})
}

func TestACarThatMustNotRollIsSparedTheHump(t *testing.T) {
	for _, device := range devices {
		yard, saved := yardOf(device, 3), 0.0
		heedless := plan(t, yard, trainOf(trainA), Optimal).Plan
		for car := range trainA {
			train := trainOf(trainA)
			train.NoHump = make([]bool, len(trainA))
			train.NoHump[car] = true
			record, err := shunt.Replay(yard, train, heedless)
			o := plan(t, yard, train, Optimal)
			if err != nil || o.Proof != Unproven {
				t.Fatalf("proof %v, error %v", o.Proof, err)
			}
			saved += (record.Minutes - o.Record.Minutes) / float64(len(trainA))
		}
		if !(saved > 0.1) {
			t.Errorf("%d parks: heeding the car saves %v min on average", device.Parks(), saved)
		}
	}
}

func TestTheSearchStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := bySearch(ctx, yardOf(shunt.OneSided, 3), trainOf(trainA)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestTheLargestTrainsArePlannedOnFewTracksAndOnMany(t *testing.T) {
	if testing.Short() {
		t.Skip("plans trains of 1,000 cars")
	}
	train := randomTrain(1000, 1000, chance.Stream(1, "test"))
	for _, device := range devices {
		for _, tracks := range []int{2, 256} {
			yard := yardOf(device, tracks)
			if o, paper := plan(t, yard, train, Optimal), plan(t, yard, train, Distributive); !(o.Record.Minutes <= 0.95*paper.Record.Minutes) {
				t.Errorf("%d parks of %d tracks: %v min against %v", device.Parks(), tracks, o.Record.Minutes, paper.Record.Minutes)
			}
		}
	}
}

// BenchmarkPlanAll plans a train by all six methods on 4 tracks, replays included.
// It reports the cost of 1,000 cars over that of 100.
func BenchmarkPlanAll(b *testing.B) {
	for _, device := range devices {
		seconds := map[int]float64{}
		for _, cars := range []int{100, 1000} {
			b.Run(fmt.Sprintf("%d_sided/%d_cars", device.Parks(), cars), func(b *testing.B) {
				random := chance.Stream(1, "benchmark")
				for b.Loop() {
					if _, err := PlanAll(b.Context(), yardOf(device, 4), randomTrain(cars, cars/5, random)); err != nil {
						b.Fatal(err)
					}
				}
				if seconds[cars] = b.Elapsed().Seconds() / float64(b.N); seconds[100] > 0 {
					b.ReportMetric(seconds[cars]/seconds[100], "x-100-cars")
				}
			})
		}
	}
}
