package markov

import (
	"math"
	"slices"
	"testing"

	"github.com/hirka-rail/hirka/internal/model/chance"
)

func TestFitCountsFirstCarsAndNeighbours(t *testing.T) {
	got := Fit([][]int{{0, 0, 1}, {1, 0, 0, 0}})
	want := []Step{{Start, 0, 0.5, 1}, {Start, 1, 0.5, 1}, {0, 0, 0.75, 3}, {0, 1, 0.25, 1}, {1, 0, 1, 1}}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestFittingGeneratedTrainsGivesTheChainBack(t *testing.T) {
	want := []Step{
		{From: Start, To: 0, Probability: 0.2}, {From: Start, To: 2, Probability: 0.8},
		{From: 0, To: 0, Probability: 0.7}, {From: 0, To: 1, Probability: 0.3},
		{From: 1, To: 1, Probability: 0.5}, {From: 1, To: 2, Probability: 0.5},
		{From: 2, To: 0, Probability: 0.9}, {From: 2, To: 1, Probability: 0.1},
	}
	chain, _ := New(want)
	random, trains := chance.Stream(1, "test"), make([][]int, 5000)
	for i := range trains {
		trains[i] = chain.Train(20, random)
	}
	near := func(a, b Step) bool { // within four standard errors
		return a.From == b.From && a.To == b.To && math.Abs(a.Probability-b.Probability) < 4*b.Probability*math.Sqrt((1-b.Probability)/float64(a.Observations))
	}
	if got := Fit(trains); !slices.EqualFunc(got, want, near) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestATrainStartsAfreshWhereNothingFollows(t *testing.T) {
	chain, _ := New(Fit([][]int{{0, 1, 2}}))
	if got := chain.Train(7, chance.Stream(1, "test")); !slices.Equal(got, []int{0, 1, 2, 0, 1, 2, 0}) {
		t.Errorf("got %v", got)
	}
}

func TestAChainNeedsAStart(t *testing.T) {
	if _, starts := New([]Step{{From: Start, To: 0}, {From: 0, To: 0, Probability: 1}}); starts {
		t.Error("a step of no probability starts the chain")
	}
}
