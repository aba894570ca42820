package formation

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/internal/testkit/seeded"
	"github.com/hirka-rail/hirka/services/trainsets/internal/model/shunt"
)

func TestChainsOfKnownTrains(t *testing.T) {
	for _, c := range []struct {
		groups  []int
		leading shunt.End
		want    int
	}{
		{trainA, shunt.EitherEnd, 8},
		{[]int{2, 1, 0}, shunt.FirstGroup, 3},
		{[]int{2, 1, 0}, shunt.EitherEnd, 1},
		{[]int{1, 2, 0, 1}, shunt.FirstGroup, 2}, // group 1 straddles both
	} {
		train := trainOf(c.groups)
		if train.Leading = c.leading; Chains(train) != c.want {
			t.Errorf("%v: %d chains, want %d", c.groups, Chains(train), c.want)
		}
	}
}

func TestSharingEqualsTheBestOfEveryChoiceOfRoutes(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		groups := rapid.SliceOfN(rapid.IntRange(0, 3), 1, 7).Draw(t, "groups")
		reversed := rapid.Bool().Draw(t, "reversed")
		u := newLineup(groups, shunt.FirstGroup, reversed)
		prices := rapid.SliceOfN(rapid.Float64Range(0, 5), u.chains(), max(u.chains(), 4)).Draw(t, "prices")
		if reversed {
			groups = slices.Clone(groups)
			slices.Reverse(groups)
		}
		least := math.Inf(1)
		for code := range int(math.Pow(float64(len(prices)), float64(len(groups)))) {
			routes, total := make([][]int, len(prices)), 0.0
			for _, group := range groups {
				r := code % len(prices)
				routes[r], total, code = append(routes[r], group), total+prices[r], code/len(prices)
			}
			if slices.IsSorted(slices.Concat(routes...)) {
				least = min(least, total)
			}
		}
		fares := make([]fare, len(prices))
		for r, price := range prices {
			fares[r].perCar = price
		}
		if got, _ := new(sharer).share(u, fares); !near.Equal(got, least, 1e-9) {
			t.Fatalf("got %v, want %v", got, least)
		}
	})
}
