package design

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/internal/model/reason"
)

// placeCars is stage 5: deal the cars at random, exchange some until every train can have its
// target of cuts, and then order each train at random to exactly that many.
func (d *Day) placeCars(ctx context.Context, seed uint32) error {
	var cars []int
	for destination, n := range d.Cars {
		cars = append(cars, slices.Repeat([]int{destination}, n)...)
	}
	random := chance.Stream(seed, "dealing")
	shuffle(cars, random)
	deal := newDeal(cars, d.Lengths, d.TargetCuts)
	if err := deal.exchange(ctx, random); err != nil {
		return err
	}
	d.Trains = make([][]int, len(d.Lengths))
	missed, total := 0, 0
	for i, hand := range deal.hands {
		if err := ctx.Err(); err != nil {
			return err
		}
		cuts := hand.nearestCuts()
		d.Trains[i] = arrange(hand.cars, cuts, chance.Stream(seed, "order of cuts", i))
		total += cuts
		if cuts != hand.target {
			missed++
		}
	}
	if missed > 0 {
		trains := float64(len(d.Trains))
		d.warn(reason.CutsNotMet.With(missed, len(d.Trains), float64(total)/trains, float64(sum(d.TargetCuts))/trains))
	}
	return nil
}

func shuffle[T any](items []T, random *rand.Rand) {
	random.Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
}

// arrange returns the cars in a random order with exactly so many cuts, which must be possible.
func arrange(cars []int, cuts int, random *rand.Rand) []int {
	blocks := splitIntoCuts(slices.Sorted(slices.Values(cars)), cuts, random)
	train := make([]int, 0, len(cars))
	previous := -1
	for left := cuts; left > 0; left-- {
		next := nextBlock(blocks, previous, left, random)
		train = append(train, blocks[next][0]...)
		blocks[next], previous = blocks[next][1:], next
	}
	if random.IntN(2) == 0 { // forced choices gather at the end; let that be either end
		slices.Reverse(train)
	}
	return train
}

// splitIntoCuts parts sorted cars at random couplers, and returns each destination's cuts.
// No destination gets more than every other cut, since two of its cuts would then be neighbours.
func splitIntoCuts(sorted []int, cuts int, random *rand.Rand) [][][]int {
	parted := make([]bool, len(sorted)) // before this car
	more := cuts - CountCuts(sorted)
	extra := map[int]int{}
	for _, i := range random.Perm(len(sorted)) {
		if more > 0 && i > 0 && sorted[i] == sorted[i-1] && 1+extra[sorted[i]] < (cuts+1)/2 {
			parted[i] = true
			extra[sorted[i]]++
			more--
		}
	}
	blocks := [][][]int{nil}
	start := 0
	for i := 1; i <= len(sorted); i++ {
		last := i == len(sorted)
		if last || parted[i] || sorted[i] != sorted[start] {
			blocks[len(blocks)-1] = append(blocks[len(blocks)-1], sorted[start:i])
			if !last && !parted[i] {
				blocks = append(blocks, nil)
			}
			start = i
		}
	}
	for _, block := range blocks {
		shuffle(block, random)
	}
	return blocks
}

// nextBlock picks the destination of the next cut: one that has over half of the cuts left must go
// now, and otherwise every cut that differs from the previous one is equally likely.
func nextBlock(blocks [][][]int, previous, left int, random *rand.Rand) int {
	if forced := slices.IndexFunc(blocks, func(b [][]int) bool { return 2*len(b) > left }); forced >= 0 {
		return forced
	}
	if previous >= 0 {
		left -= len(blocks[previous])
	}
	next := -1
	for pick := random.IntN(left); pick >= 0; {
		next++
		if next != previous {
			pick -= len(blocks[next])
		}
	}
	return next
}
