package design

import (
	"context"
	"math/rand/v2"
	"slices"
)

// hand is the cars dealt to one train, with counts that tell which cuts they allow.
type hand struct {
	cars    []int
	target  int
	group   map[int]int // cars, by destination
	ofSize  []int       // groups, by their number of cars
	largest int
}

// count records that a destination gains or loses one car.
func (h *hand) count(destination, change int) {
	size := h.group[destination]
	h.ofSize[size]--
	size += change
	h.ofSize[size]++
	h.group[destination] = size
	if size == 0 {
		delete(h.group, destination)
	}
	if size > h.largest || h.ofSize[h.largest] == 0 {
		h.largest = size
	}
}

// nearestCuts returns the possible number of cuts that is nearest the target. The fewest is the
// number of destinations. The most comes from parting the largest group with every other car.
func (h *hand) nearestCuts() int {
	most := min(len(h.cars), 2*(len(h.cars)-h.largest)+1)
	return min(max(h.target, len(h.group)), most)
}

// misfits returns how many cars must leave before the target is possible: those of the smallest
// groups if there are too many destinations, or the surplus of a group that is too large.
func (h *hand) misfits() int {
	cars := max(h.largest-(len(h.cars)-h.target/2), 0)
	for size, surplus := 1, len(h.group)-h.target; surplus > 0; size++ {
		groups := min(surplus, h.ofSize[size])
		cars += groups * size
		surplus -= groups
	}
	return cars
}

// miss returns the distance from the target, in cuts.
func (h *hand) miss() int {
	nearest := h.nearestCuts()
	return max(nearest-h.target, h.target-nearest)
}

// deal is the day's cars, shared between trains. A car keeps its number as it moves.
type deal struct {
	hands       []*hand
	destination []int   // by car
	seat        []seat  // by car
	seated      [][]int // cars, by train and place
	bound       [][]int // cars, by destination
}

type seat struct{ train, place int }

func newDeal(destinations, lengths, targets []int) *deal {
	d := &deal{destination: destinations, seated: make([][]int, len(lengths))}
	for train, length := range lengths {
		h := &hand{target: targets[train], group: map[int]int{}, ofSize: make([]int, length+1)}
		for place := range length {
			car := len(d.seat)
			destination := destinations[car]
			for len(d.bound) <= destination {
				d.bound = append(d.bound, nil)
			}
			d.bound[destination] = append(d.bound[destination], car)
			d.seat = append(d.seat, seat{train, place})
			d.seated[train] = append(d.seated[train], car)
			h.cars = append(h.cars, destination)
			h.count(destination, +1)
		}
		d.hands = append(d.hands, h)
	}
	return d
}

// exchange swaps cars between trains until every train can meet its target, or no swap helps.
//
// It first lowers the misfits, which fall with each car moved and so lead the way even where a whole
// group must leave. If some remain, it lowers the miss itself, to end as near as it can.
func (d *deal) exchange(ctx context.Context, random *rand.Rand) error {
	if len(d.hands) == 1 {
		return nil
	}
	if err := d.descend(ctx, (*hand).misfits, random); err != nil {
		return err
	}
	return d.descend(ctx, (*hand).miss, random)
}

// descend tries random swaps out of trains that have a cost, and keeps those that do not raise the
// sum. Once stuck, it also climbs a little now and then. It ends on the lowest sum that it saw.
func (d *deal) descend(ctx context.Context, cost func(*hand) int, random *rand.Rand) error {
	const highest, climbChance = 8, 0.25
	var open []int // trains that had a cost when last seen
	listed := make([]bool, len(d.hands))
	list := func(train int) {
		if !listed[train] && cost(d.hands[train]) > 0 {
			open, listed[train] = append(open, train), true
		}
	}
	for train := range d.hands {
		list(train)
	}
	var (
		height   int      // of the sum, over the lowest so far
		climbed  [][2]int // the swaps since it was lowest
		patience = min(500+300*len(d.seat), 400_000)
		tries    = 3*patience + 20*len(d.seat) // bounds a long crawl toward targets that are out of reach
	)
	for idle := 0; len(open) > 0 && idle < patience && tries > 0; idle, tries = idle+1, tries-1 {
		if err := ctx.Err(); err != nil {
			return err
		}
		k := random.IntN(len(open))
		if train := open[k]; cost(d.hands[train]) == 0 {
			open[k], open, listed[train] = open[len(open)-1], open[:len(open)-1], false
			continue
		}
		out, in := d.propose(open[k], random)
		other := d.seat[in].train
		change := d.trySwap(out, in, cost)
		if change > 0 && (idle < patience/4 || height+change > highest || random.Float64() > climbChance) {
			d.swap(out, in)
			continue
		}
		list(other)
		climbed = append(climbed, [2]int{out, in})
		height += change
		if height < 0 {
			idle = 0
		}
		if height <= 0 {
			height, climbed = 0, climbed[:0]
		}
	}
	for _, cars := range slices.Backward(climbed) {
		d.swap(cars[0], cars[1])
	}
	return nil
}

// trySwap swaps two cars, and returns the change in their trains' cost.
func (d *deal) trySwap(out, in int, cost func(*hand) int) int {
	a, b := d.hands[d.seat[out].train], d.hands[d.seat[in].train]
	before := cost(a) + cost(b)
	d.swap(out, in)
	return cost(a) + cost(b) - before
}

// propose picks a car to leave a train and one to take its place. A train with too many destinations
// mostly offers a car of a small group, and asks for a destination that it already has.
func (d *deal) propose(train int, random *rand.Rand) (out, in int) {
	h, cars := d.hands[train], d.seated[train]
	anyOf := func(cars []int) int { return cars[random.IntN(len(cars))] }
	out = anyOf(cars)
	if len(h.group) <= h.target || random.IntN(4) == 0 {
		return out, random.IntN(len(d.seat))
	}
	for range random.IntN(8) {
		if rival := anyOf(cars); h.group[d.destination[rival]] < h.group[d.destination[out]] {
			out = rival
		}
	}
	if random.IntN(2) == 0 { // or looks for a train that has the leaving car's destination
		return out, anyOf(d.seated[d.seat[anyOf(d.bound[d.destination[out]])].train])
	}
	return out, anyOf(d.bound[d.destination[anyOf(cars)]])
}

func (d *deal) swap(a, b int) {
	d.seat[a], d.seat[b] = d.seat[b], d.seat[a]
	for _, car := range [...]int{a, b} {
		s := d.seat[car]
		h := d.hands[s.train]
		h.count(h.cars[s.place], -1)
		h.count(d.destination[car], +1)
		h.cars[s.place] = d.destination[car]
		d.seated[s.train][s.place] = car
	}
}
