// Package markov models the order of destinations in a train as a Markov chain: the chance of each
// destination for the first car, and after each destination. Destinations are numbers from 0.
package markov

import (
	"cmp"
	"context"
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/hirka-rail/hirka/internal/model/chance"
)

// Start stands before a train's first car.
const Start = -1

// Step is one transition of a chain.
type Step struct {
	From, To     int
	Probability  float64
	Observations int
}

// Fit returns the maximum-likelihood chain of recorded trains: every step that occurs, in order of
// From and then To.
func Fit(trains [][]int) []Step {
	counts, leaving := map[[2]int]int{}, map[int]int{}
	for _, train := range trains {
		from := Start
		for _, to := range train {
			counts[[2]int{from, to}]++
			leaving[from]++
			from = to
		}
	}
	steps := make([]Step, 0, len(counts))
	for _, pair := range slices.SortedFunc(maps.Keys(counts), func(a, b [2]int) int { return slices.Compare(a[:], b[:]) }) {
		n := counts[pair]
		steps = append(steps, Step{From: pair[0], To: pair[1], Probability: float64(n) / float64(leaving[pair[0]]), Observations: n})
	}
	return steps
}

// Chain generates trains.
type Chain struct {
	rows map[int][]outcome
}

type outcome struct {
	to   int
	upTo float64 // the sum of the row's probabilities so far
}

// New returns the chain of some steps. Probabilities are scaled to add up to 1 after each destination.
// It reports false if no step can start a train.
func New(steps []Step) (Chain, bool) {
	c := Chain{rows: map[int][]outcome{}}
	for _, s := range steps {
		if row := c.rows[s.From]; s.Probability > 0 {
			c.rows[s.From] = append(row, outcome{s.To, total(row) + s.Probability})
		}
	}
	return c, c.Continues(Start)
}

func total(row []outcome) float64 {
	if len(row) == 0 {
		return 0
	}
	return row[len(row)-1].upTo
}

// Continues reports whether the chain knows what follows a destination.
func (c Chain) Continues(destination int) bool { return len(c.rows[destination]) > 0 }

// Train returns the destinations of a random train. After a destination that the chain does not
// continue, the next car is drawn like a first car.
func (c Chain) Train(cars int, random *rand.Rand) []int {
	train := make([]int, cars)
	from := Start
	for i := range train {
		if !c.Continues(from) {
			from = Start
		}
		row := c.rows[from]
		k, _ := slices.BinarySearchFunc(row, random.Float64()*total(row), func(o outcome, x float64) int { return cmp.Compare(o.upTo, x) })
		train[i], from = row[k].to, row[k].to
	}
	return train
}

// Trains returns a random train of each length. Each has a random stream of its own.
func (c Chain) Trains(ctx context.Context, lengths []int, seed uint32) ([][]int, error) {
	trains := make([][]int, len(lengths))
	for t, cars := range lengths {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		trains[t] = c.Train(cars, chance.Stream(seed, "chain", t))
	}
	return trains, nil
}

// DrawLengths returns count lengths, each that of a recorded train picked at random.
func DrawLengths(recorded [][]int, count int, seed uint32) []int {
	random := chance.Stream(seed, "train lengths")
	lengths := make([]int, count)
	for t := range lengths {
		lengths[t] = len(recorded[random.IntN(len(recorded))])
	}
	return lengths
}
