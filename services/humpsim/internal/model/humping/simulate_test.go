package humping

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/brake"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/humptest"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/stock"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/track"
)

// agreement runs trains over the tight hump, and returns the failed separations as expected and as counted.
func agreement(tb testing.TB, trains int, speedMS float64) (expected, counted float64) {
	tb.Helper()
	o := simulate(tb, setup(trains, tight(tb)), NoDetail, speedMS)[0]
	return o.FailedSeparations * float64(trains), float64(o.Counts.FailedSeparations)
}

func TestExpectedFailedSeparationsAgreeWithCountedOnes(t *testing.T) {
	expected, counted := agreement(t, long(300), 2.6)
	t.Logf("%.1f expected, %.0f counted", expected, counted)
	if !near.Equal(expected, counted, 3*math.Sqrt(expected)) {
		t.Error("they differ by more than three standard deviations of the count")
	}
}

// BenchmarkSeparationsOnATightHump is the long form of the test above. Run it with -benchtime 1x.
func BenchmarkSeparationsOnATightHump(b *testing.B) {
	for _, speedMS := range []float64{1.7, 2.2, 2.6} {
		b.Run(fmt.Sprint(speedMS), func(b *testing.B) {
			for b.Loop() {
				expected, counted := agreement(b, 3000, speedMS)
				b.ReportMetric(expected, "expected")
				b.ReportMetric(counted, "counted")
				b.ReportMetric(counted/expected, "counted/expected")
			}
		})
	}
}

func TestRoundsOnAllCoresGiveWhatOneBowlInSequenceDoes(t *testing.T) {
	s := setup(10, humptest.Main(t))
	w, bowl := worker{Setup: s, crest: s.Yard.Crests[0]}, s.Yard.newBowl(s.Seed)
	var want Outcome
	for first := 0; first < s.Trains.Count; first += s.Yard.TrainsBetweenTrims {
		round, err := w.round(t.Context(), 1.7, first, bowl, NoDetail)
		if err != nil {
			t.Fatal(err)
		}
		want.merge(&round, 10)
		bowl.trim()
	}
	if got := simulate(t, s, NoDetail, 1.7)[0]; got.Figures != want.Figures || got.Counts != want.Counts {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestARegimeDoesNotDependOnTheOthersOrOnTheCores(t *testing.T) {
	s := setup(6, humptest.Main(t))
	together := simulate(t, s, KeepTrace, 1.2, 1.5)[1]
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	if alone := simulate(t, s, KeepTrace, 1.5)[0]; !reflect.DeepEqual(alone, together) {
		t.Error("the outcomes differ")
	}
}

func TestCostIsSmoothInTheSpeed(t *testing.T) {
	rates := Rates{FuelPerKg: 1.4, EnergyPerKWh: 0.15, LocomotivePerHour: 45, ResortingPerCar: 25, TrimmingPerGapM: 0.004, PerHardCoupling: 2, PerStall: 20}
	var costs []float64
	for _, o := range simulate(t, setup(12, humptest.Main(t)), NoDetail, 1.3, 1.4, 1.5, 1.6, 1.7) {
		costs = append(costs, rates.Cost(&o.Figures).Total())
	}
	for i := 3; i < len(costs); i++ {
		step, third := costs[i]-costs[i-1], costs[i]-3*costs[i-1]+3*costs[i-2]-costs[i-3]
		if !near.Equal(third, 0, 0.25*math.Abs(step)) {
			t.Errorf("a third difference of %.3f beside a step of %.3f in %.3f", third, step, costs)
		}
	}
}

func TestTheBowlRemembersEarlierTrains(t *testing.T) {
	s := setup(2, humptest.Main(t))
	s.Yard.StandingM = map[int]float64{3: 100}
	one := s.Yard.RandomTrains(2, 1, 1, 1).Get
	s.Trains.Get = func(i int) Train { return Train{Cars: one(i).Cars, Tracks: []int{3}} }
	w, bowl := worker{Setup: s, crest: s.Yard.Crests[0]}, s.Yard.newBowl(1)
	wantM := 750.0
	for train := range 2 {
		p := w.form(s.measured(train), 1.5)
		if err := w.prepare(t.Context(), p, bowl, driven); err != nil {
			t.Fatal(err)
		}
		counts, err := w.run(t.Context(), p, train, bowl)
		if err != nil || !near.Equal(p.Cuts[0].TargetM, wantM, 1e-9) {
			t.Errorf("train %d aims at %g m, want %g; %v", train, p.Cuts[0].TargetM, wantM, err)
		}
		wantM -= counts.GapsM + p.Cuts[0].LengthM
	}
}

func TestAFullTrackIsPulledAndABlockedOneClosedUp(t *testing.T) {
	track, cut := BowlTrack{LengthM: 200}, group{lengthM: 60, careful: true}
	var free []float64
	for _, shortM := range []float64{100, 0, 0, 0} {
		freeM, _ := track.admit(cut)
		free = append(free, freeM)
		track.place(cut, 1, shortM)
	}
	if want := []float64{200, 140, 80, 200}; !slices.Equal(free, want) {
		t.Errorf("got %v, want %v", free, want)
	}
	if _, careful := track.admit(group{lengthM: 14}); !careful {
		t.Error("a cut may run hard into a car that is to be handled with care")
	}
}

func TestCutsAreSplitByTrackRestrictionAndLength(t *testing.T) {
	y := setup(1, humptest.Main(t)).Yard
	y.MaxCutLengthM = 45
	train := Train{Cars: slices.Repeat([]stock.Car{{LengthM: 14}}, 9), Tracks: []int{0, 0, 0, 0, 1, 1, 1, 1, 0}}
	train.Cars[5].NoHump, train.Cars[6].NoHump = true, true
	var ends []int
	for _, g := range y.groups(train) {
		ends = append(ends, g.to)
	}
	if want := []int{3, 4, 5, 7, 8, 9}; !slices.Equal(ends, want) {
		t.Errorf("cuts end at %v, want %v", ends, want)
	}
}

func TestRandomTrainsHaveTheCutsAskedFor(t *testing.T) {
	s := setup(50, humptest.Main(t))
	for i := range s.Trains.Count {
		if train := s.Trains.Get(i); len(train.Cars) != 57 || len(slices.Compact(train.Tracks)) != 35 {
			t.Errorf("train %d has the tracks %v", i, train.Tracks)
		}
	}
}

func TestTheBusiestDestinationsPartAtTheFirstSwitches(t *testing.T) {
	y := setup(1, humptest.Crest(t, 10, 45, []track.Element{humptest.Switch(9), humptest.Switch(9), humptest.Plain(500, 1)})).Yard
	tracks, notices := y.assign(map[string]int{"a": 9, "b": 8, "c": 7, "d": 6, "e": 5})
	if want := map[string]int{"a": 0, "b": 2, "c": 1, "d": 3, "e": 3}; !reflect.DeepEqual(tracks, want) || len(notices) != 1 || notices[0].Reason != "TRACKS_SHARED" {
		t.Errorf("got %v with %v", tracks, notices)
	}
}

func TestACancelledSimulationStops(t *testing.T) {
	s := setup(1_000_000, humptest.Main(t))
	ctx, cancel := context.WithCancel(t.Context())
	_, err := s.Simulate(ctx, []Regime{{Crest: s.Yard.Crests[0], SpeedMS: 1.5}}, NoDetail, func(float64) { cancel() })
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// liveBytes returns the most memory in use at some moments of a simulation of short trains.
func liveBytes(tb testing.TB, trains, cars int) float64 {
	tb.Helper()
	s := setup(1, humptest.Main(tb))
	s.Trains = s.Yard.RandomTrains(trains, cars, (cars*35+28)/57, 1)
	most, next := uint64(0), 0.1
	_, err := s.Simulate(tb.Context(), []Regime{{Crest: s.Yard.Crests[0], SpeedMS: 1.5}}, NoDetail, func(done float64) {
		if done >= next {
			var m runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&m)
			most, next = max(most, m.HeapAlloc), next+0.2
		}
	})
	if err != nil {
		tb.Fatal(err)
	}
	return float64(most)
}

func TestMemoryStaysFlatAsTheTrainsGrowTenfold(t *testing.T) {
	if testing.Short() {
		t.Skip("needs several waves of trains")
	}
	if few, many := liveBytes(t, 1100, 1), liveBytes(t, 11000, 1); !(many <= 1.5*few) {
		t.Errorf("%.0f bytes, and %.0f for ten times the trains", few, many)
	}
}

func BenchmarkMemory(b *testing.B) {
	for b.Loop() {
		few, many := liveBytes(b, 1100, 10), liveBytes(b, 11000, 10)
		b.ReportMetric(few/(1<<20), "MiB-1100-trains")
		b.ReportMetric(many/few, "times-the-memory")
	}
}

// BenchmarkTwoCores times one regime over the same trains on one core and on two.
func BenchmarkTwoCores(b *testing.B) {
	const trains = 160
	s := setup(trains, humptest.Main(b))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	var spent [3]time.Duration
	for b.Loop() {
		for cores := 1; cores <= 2; cores++ {
			runtime.GOMAXPROCS(cores)
			start := time.Now()
			simulate(b, s, NoDetail, 1.5)
			spent[cores] += time.Since(start)
		}
	}
	b.ReportMetric(float64(spent[1])/float64(spent[2]), "times-faster")
	b.ReportMetric(spent[1].Seconds()*1000/float64(trains*b.N), "ms/train")
}

// BenchmarkTrain rates trains of 57 cars in 35 cuts under each method of control.
func BenchmarkTrain(b *testing.B) {
	const trains = 40
	for name, method := range map[string]brake.Method{"optimal": brake.Optimal, "each_cut": brake.EachCut, "by_weight": brake.ByWeight} {
		b.Run(name, func(b *testing.B) {
			s := setup(trains, humptest.Main(b))
			s.Yard.Control.Method = method
			for b.Loop() {
				simulate(b, s, NoDetail, 1.5)
			}
			b.ReportMetric(b.Elapsed().Seconds()*1000/float64(trains*b.N), "ms/train")
		})
	}
}
