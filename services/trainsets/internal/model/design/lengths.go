package design

import (
	"math/rand/v2"
	"slices"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/internal/model/reason"
)

// splitIntoTrains is stage 2: ceil(N/m) trains, all full but the last, or of random lengths.
func (d *Day) splitIntoTrains(spec Spec) error {
	cars := sum(d.Cars)
	if spec.Lengths != nil {
		if given := sum(spec.Lengths); given != cars {
			return fault.Invalid("train_lengths", "add up to %d cars, but the design day has %d", given, cars)
		}
		d.Lengths = spec.Lengths
		return nil
	}
	trains := (cars + spec.MaxCars - 1) / spec.MaxCars
	missing := trains*spec.MaxCars - cars
	d.Lengths = slices.Repeat([]int{spec.MaxCars}, trains)
	if !spec.RandomLengths {
		d.Lengths[trains-1] -= missing
		return nil
	}
	if needed := (missing + trains - 1) / trains; spec.LengthSpread < needed {
		return reason.LengthSpreadTooSmall.Refuse(cars, trains, spec.MaxCars-spec.LengthSpread, spec.MaxCars, needed)
	}
	room := slices.Repeat([]int{spec.LengthSpread}, trains)
	for i, fewer := range scatter(missing, room, chance.Stream(spec.Seed, "train lengths")) {
		d.Lengths[i] -= fewer
	}
	return nil
}

// scatter drops units one by one into random bins that still have room, until either runs out.
func scatter(units int, room []int, random *rand.Rand) []int {
	filled := make([]int, len(room))
	var open []int
	for i, r := range room {
		if r > 0 {
			open = append(open, i)
		}
	}
	for ; units > 0 && len(open) > 0; units-- {
		k := random.IntN(len(open))
		bin := open[k]
		filled[bin]++
		if filled[bin] == room[bin] {
			open[k], open = open[len(open)-1], open[:len(open)-1]
		}
	}
	return filled
}
