package design

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/internal/testkit/seeded"
)

func specOf(maxCars int, monthly ...float64) Spec {
	spec := Spec{Unevenness: 1.2, MainShare: 0.9, MaxCars: maxCars, CutsSpread: 1, LastStage: Faults, Seed: 1, CarLimit: limits.Default().DesignCars}
	for _, cars := range monthly {
		spec.Flows = append(spec.Flows, Flow{CarsPerMonth: cars, FaultProbability: 0.011})
	}
	return spec
}

func build(tb testing.TB, spec Spec) Day {
	tb.Helper()
	day, err := Build(tb.Context(), spec)
	if err != nil {
		tb.Fatal(err)
	}
	return day
}

func warned(day Day, reason string) bool {
	return slices.ContainsFunc(day.Warnings, func(w fault.Notice) bool { return w.Reason == reason })
}

func faultyCars(faulty [][]bool) (n int) {
	for _, f := range slices.Concat(faulty...) {
		if f {
			n++
		}
	}
	return n
}

func TestMainDestinationsGetTheirRoundedFlows(t *testing.T) {
	day := build(t, specOf(57, 3000, 2400, 1500, 1200, 600, 200, 60, 40))
	// The first four hold exactly 0.9 of the cars.
	if !slices.Equal(day.Cars[:4], []int{120, 96, 60, 48}) || slices.Index(day.Main, false) != 4 || sum(day.Cars) != 360 {
		t.Errorf("cars %v, main %v", day.Cars, day.Main)
	}
	if want := []int{57, 57, 57, 57, 57, 57, 18}; !slices.Equal(day.Lengths, want) {
		t.Errorf("lengths %v, want %v", day.Lengths, want)
	}
}

func TestRoundingNeverChangesTheTotal(t *testing.T) {
	for monthly, want := range map[float64]int{37.5: 15, 35: 14, 12.5: 5, 10: 4} { // 1.5, 1.4, 0.5 and 0.4 cars a day each
		spec := specOf(50, slices.Repeat([]float64{monthly}, 10)...)
		spec.MainShare = 1
		if cars := build(t, spec).Cars; sum(cars) != want || slices.Max(cars)-slices.Min(cars) != 1 {
			t.Errorf("%v a month: %v, want %d shared evenly", monthly, cars, want)
		}
	}
}

func TestMinorCarsAreDrawnWithoutReplacement(t *testing.T) {
	const draws = 4000
	first := 0
	for seed := range uint32(draws) {
		cars := make([]int, 2)
		if drawCars(cars, []float64{1, 3}, 2, chance.Source(seed, "test")) != 2 || cars[0] > 1 {
			t.Fatalf("drew %v from 1 and 3 cars", cars)
		}
		first += cars[0]
	}
	if share := float64(first) / draws; !near.Equal(share, 0.5, 0.03) {
		t.Errorf("one car of four was among two drawn %.3f of the time, want 0.5", share)
	}
}

func TestRegressionOfCuts(t *testing.T) {
	for _, c := range []struct {
		cars, destinations, want float64
		inTable                  bool
	}{
		{50, 10, 17.550, true},
		{57, 20, 21.749, true},
		{5, 100, 4.9, true}, // the cap
		{3, 1, (1 + 2.9284) / 2, false},
		{120, 1, 2 * 13.4183, false},
	} {
		if got, inTable := regressCuts(c.cars, c.destinations); !near.Equal(got, c.want, 5e-4) || inTable != c.inTable {
			t.Errorf("%v cars, D = %v: got %v, %v", c.cars, c.destinations, got, inTable)
		}
	}
}

func TestThePapersExampleOfTwoTrains(t *testing.T) {
	spec := specOf(9, 0, 0, 0, 0, 0, 0)
	spec.Cars, spec.Cuts = []int{4, 4, 3, 3, 3, 1}, []int{7, 6}
	day := build(t, spec)
	if got := []int{CountCuts(day.Trains[0]), CountCuts(day.Trains[1])}; !slices.Equal(got, spec.Cuts) {
		t.Errorf("cuts %v in %v", got, day.Trains)
	}
}

func TestOneDestinationWarnsThatItAllowsOneCut(t *testing.T) {
	day := build(t, specOf(50, 2500))
	if !warned(day, "CUTS_NOT_MET") || MeanCutsOf(day.Trains) != 1 {
		t.Errorf("warnings %v, mean cuts %v", day.Warnings, MeanCutsOf(day.Trains))
	}
}

func TestFaultyCarsAreCountedExactlyAndDrawnByWeight(t *testing.T) {
	if got := faultyCars(PickFaulty([][]int{make([]int, 30)}, []float64{0.1}, chance.Stream(1, "test"))); got != 3 {
		t.Errorf("0.1 of 30 cars gave %d", got)
	}
	const draws = 4000
	random, heavy := chance.Stream(1, "test"), 0
	for range draws {
		faulty := PickFaulty([][]int{{0, 1, 2}}, []float64{0.3, 0.1, 0}, random)[0]
		if faulty[2] || faulty[0] == faulty[1] {
			t.Fatalf("faulty %v", faulty)
		}
		if faulty[0] {
			heavy++
		}
	}
	if share := float64(heavy) / draws; !near.Equal(share, 0.75, 0.025) {
		t.Errorf("weight 0.3 of 0.4 was drawn %.3f of the time", share)
	}
}

func TestEveryDayKeepsItsCarsAndItsPromises(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		monthly := rapid.SliceOfN(rapid.IntRange(15, 900), 1, 20).Draw(t, "monthly")
		spec := specOf(rapid.IntRange(1, 70).Draw(t, "max cars"))
		for _, cars := range monthly {
			spec.Flows = append(spec.Flows, Flow{CarsPerMonth: float64(cars), FaultProbability: 0.1})
		}
		spec.Seed = rapid.Uint32().Draw(t, "seed")
		spec.CutsSpread = rapid.IntRange(1, 4).Draw(t, "spread of cuts")
		spec.RandomLengths, spec.LengthSpread = rapid.Bool().Draw(t, "random lengths"), spec.MaxCars-1
		day, err := Build(t.Context(), spec)
		if err != nil {
			t.Fatal(err)
		}
		total := (sum(monthly)*2 + 25) / 50 // 1.2/30 = 1/25, in whole numbers
		placed := make([]int, len(monthly))
		met := true
		for i, train := range day.Trains {
			for _, destination := range train {
				placed[destination]++
			}
			target := day.TargetCuts[i]
			if len(train) != day.Lengths[i] || len(train) > spec.MaxCars || target < min(day.LeastCuts, len(train)) || target > day.LeastCuts+spec.CutsSpread {
				t.Fatalf("train %d has %d cars and a target of %d", i, len(train), target)
			}
			met = met && CountCuts(train) == target
		}
		trains := float64(len(day.Trains))
		switch {
		case sum(placed) != total || !slices.Equal(placed, day.Cars):
			t.Fatalf("placed %v of %v, want %d in all", placed, day.Cars, total)
		case len(day.Trains) != (total+spec.MaxCars-1)/spec.MaxCars:
			t.Fatalf("%d trains", len(day.Trains))
		case met == warned(day, "CUTS_NOT_MET"):
			t.Fatalf("targets met: %v, warnings %v", met, day.Warnings)
		case !near.Equal(float64(sum(day.TargetCuts)), day.MeanCuts*trains, 0.500001) && !warned(day, "MEAN_CUTS_OUT_OF_REACH"):
			t.Fatalf("targets %v for a mean of %v", day.TargetCuts, day.MeanCuts)
		case faultyCars(day.Faulty) != (total+9)/10:
			t.Fatalf("%d faulty of %d", faultyCars(day.Faulty), total)
		}
	})
}

func TestSupplyingEarlyStagesChangesNothing(t *testing.T) {
	spec := specOf(40, 900, 700, 300, 80, 30)
	whole := build(t, spec)
	spec.Cars, spec.Lengths, spec.Cuts = whole.Cars, whole.Lengths, whole.TargetCuts
	if supplied := build(t, spec); !reflect.DeepEqual(supplied.Trains, whole.Trains) || !reflect.DeepEqual(supplied.Faulty, whole.Faulty) {
		t.Errorf("got %v, want %v", supplied.Trains, whole.Trains)
	}
}

func TestBuildStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Build(ctx, specOf(50, 1000, 1000)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// BenchmarkBuild reports the cost of a car in a day of 100,000 over that in a day of 1,000.
func BenchmarkBuild(b *testing.B) {
	perCar := map[int]float64{}
	for _, c := range []struct {
		name string
		cars int
	}{{"1000_cars", 1000}, {"100000_cars", 100_000}} {
		b.Run(c.name, func(b *testing.B) {
			spec := specOf(57, slices.Repeat([]float64{float64(c.cars) * 25 / 40}, 40)...)
			for b.Loop() {
				build(b, spec)
			}
			perCar[c.cars] = b.Elapsed().Seconds() / float64(b.N*c.cars)
			if perCar[1000] > 0 {
				b.ReportMetric(perCar[c.cars]/perCar[1000], "x-per-car")
			}
		})
	}
}
