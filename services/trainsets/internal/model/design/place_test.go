package design

import (
	"slices"
	"testing"

	"github.com/hirka-rail/hirka/internal/model/chance"
)

// orders calls visit with every different order of the cars, which are counted by destination.
func orders(cars, prefix []int, visit func([]int)) {
	if sum(cars) == 0 {
		visit(prefix)
	}
	for destination := range cars {
		if cars[destination] > 0 {
			cars[destination]--
			orders(cars, append(prefix, destination), visit)
			cars[destination]++
		}
	}
}

func TestPlacingComesAsNearAsExhaustiveSearch(t *testing.T) {
	random := chance.Stream(1, "test")
	for range 300 {
		spec := specOf(2+random.IntN(5), 0, 0, 0, 0)
		spec.Cars = make([]int, 4)
		cars := make([]int, 2+random.IntN(9))
		for range cars {
			spec.Cars[random.IntN(4)]++
		}
		for train := range slices.Chunk(cars, spec.MaxCars) {
			spec.Cuts = append(spec.Cuts, 1+random.IntN(len(train)))
		}
		miss := func(order []int) (cuts int) {
			for i, target := range spec.Cuts {
				got := CountCuts(order[i*spec.MaxCars : min((i+1)*spec.MaxCars, len(order))])
				cuts += max(got-target, target-got)
			}
			return cuts
		}
		least := len(cars)
		orders(slices.Clone(spec.Cars), nil, func(order []int) { least = min(least, miss(order)) })
		day := build(t, spec)
		if got := miss(slices.Concat(day.Trains...)); got != least {
			t.Fatalf("%v misses %v by %d cuts, but %d is possible", day.Trains, spec.Cuts, got, least)
		}
	}
}

// The targets are read off real trains, so they can be met; a random deal is far from them.
// With very long cuts this is bin packing, and the search may end one cut short.
func TestExchangeFindsTargetsThatAreKnownToBePossible(t *testing.T) {
	for seed := range uint32(100) {
		random := chance.Stream(seed, "test")
		destinations, cutCars := 5+random.IntN(40), 1+random.IntN(12)
		spec := specOf(50, make([]float64, destinations)...)
		spec.Seed, spec.Cars = seed, make([]int, destinations)
		for range 12 {
			train := make([]int, 50)
			for i := range train {
				if train[i] = random.IntN(1 + random.IntN(destinations)); i > 0 && random.IntN(cutCars) > 0 {
					train[i] = train[i-1]
				}
				spec.Cars[train[i]]++
			}
			spec.Cuts = append(spec.Cuts, CountCuts(train))
		}
		missed := 0
		for i, train := range build(t, spec).Trains {
			missed += max(CountCuts(train)-spec.Cuts[i], spec.Cuts[i]-CountCuts(train))
		}
		if missed > 1 || (missed > 0 && cutCars <= 8) {
			t.Errorf("seed %d, %d destinations, cuts of %d cars: missed by %d cuts", seed, destinations, cutCars, missed)
		}
	}
}

func TestArrangeReachesEveryOrderWithTheTargetCuts(t *testing.T) {
	want := map[[6]int]bool{}
	orders([]int{3, 2, 1}, nil, func(order []int) {
		if CountCuts(order) == 5 {
			want[[6]int(order)] = true
		}
	})
	got, random := map[[6]int]bool{}, chance.Stream(1, "test")
	for range 2000 {
		order := [6]int(arrange([]int{0, 0, 0, 1, 1, 2}, 5, random))
		if got[order] = true; !want[order] {
			t.Fatalf("%v has not 5 cuts of these cars", order)
		}
	}
	if len(got) != len(want) {
		t.Errorf("reached %d orders of %d", len(got), len(want))
	}
}

func TestTargetsFarOutOfReachEndInAWarning(t *testing.T) {
	spec := specOf(200, slices.Repeat([]float64{100}, 150)...) // 150 destinations cannot share 9 cuts
	spec.MeanCuts = 3
	if day := build(t, spec); !warned(day, "CUTS_NOT_MET") || !(MeanCutsOf(day.Trains) <= 55) {
		t.Errorf("mean cuts %v, where 50 is the least; warnings %v", MeanCutsOf(day.Trains), day.Warnings)
	}
}
