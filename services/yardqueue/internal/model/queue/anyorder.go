package queue

import (
	"cmp"
	"context"
	"maps"
	"math"
	"math/bits"
	"slices"
)

// The most trains in a spell, which is a set in 64 bits, and the most sets of one size that are followed.
const (
	longestSpell = 64
	maxSets      = 48
)

// anyOrder is the bound where holding trains outside could change the order of humping. It tries every order that could
// come about, one busy spell at a time.
//
// Any split of the trains gives a bound, as the sum of the parts' own: it only ignores that they delay each other.
// Spells end where the hump would be idle at the slowest regime, so that little is lost. One that is too long or has
// too many orders is split further, and the bound is the looser for it.
type anyOrder struct {
	planner
	spell    []Passage
	busyTill float64 // at the slowest regime
	sum      float64
	// soonest is the least time between two trains' leaving their tracks.
	soonest float64
}

func newAnyOrder(y *Yard) *anyOrder {
	b := &anyOrder{planner: planner{yard: y, gate: y.HumpClosed.Gate()}, busyTill: math.Inf(-1), soonest: math.Inf(1)}
	shortest := 1.0
	if len(y.Lengths.Sample) > 0 {
		shortest = slices.Min(y.Lengths.Sample)
	}
	for i := range y.Regimes {
		b.soonest = min(b.soonest, y.Regimes[i].HumpMinFor(shortest/y.Lengths.Nominal))
	}
	return b
}

func (b *anyOrder) add(ctx context.Context, p *Passage) {
	if p.Ready >= b.busyTill {
		b.settle(ctx, len(b.spell))
	} else if len(b.spell) == longestSpell {
		b.settle(ctx, bestCut(b.spell))
	}
	b.spell = append(b.spell, *p)
	slowest := 0.0
	for i := range b.yard.Regimes {
		slowest = max(slowest, b.yard.Regimes[i].For(p.Cars/b.yard.Lengths.Nominal).BusyMin())
	}
	b.busyTill = b.gate.Open(max(b.busyTill, p.Ready)) + slowest
}

func (b *anyOrder) cost(ctx context.Context) float64 {
	b.settle(ctx, len(b.spell))
	return b.sum
}

// settle moves the first n trains of the spell into the sum.
func (b *anyOrder) settle(ctx context.Context, n int) {
	b.sum += b.least(ctx, b.spell[:n])
	b.spell = slices.Delete(b.spell, 0, n)
}

// bestCut returns where to split trains, away from both ends: before the one that waits least at the fastest regime.
func bestCut(trains []Passage) int {
	slack := func(i int) float64 { return trains[i].Ready - trains[i-1].Finished }
	margin := max(1, len(trains)/4)
	best := margin
	for i := margin; i <= len(trains)-margin; i++ {
		if slack(i) > slack(best) {
			best = i
		}
	}
	return best
}

// least returns a bound for trains given in order of readiness, by a dynamic programme over the sets that are humped.
func (b *anyOrder) least(ctx context.Context, trains []Passage) float64 {
	byArrival := slices.SortedFunc(slices.Values(trains), func(p, q Passage) int { return cmp.Compare(p.Order, q.Order) })
	after := b.precedence(byArrival)
	// A train overtakes only those that hold a track and a crew while it does.
	maxOvertaken := min(b.yard.Tracks, cmp.Or(b.yard.Crews, math.MaxInt)) - 1

	sets := map[uint64]front{0: idle()}
	for range trains {
		larger := map[uint64]front{}
		for _, humped := range slices.Sorted(maps.Keys(sets)) {
			for i := range byArrival {
				train := uint64(1) << i
				if humped&train == 0 && after[i]&^humped == 0 && bits.OnesCount64((train-1)&^humped) <= maxOvertaken {
					larger[humped|train] = b.extend(larger[humped|train], sets[humped], &byArrival[i])
				}
			}
			if ctx.Err() != nil {
				return 0
			}
		}
		if sets = larger; len(sets) > maxSets {
			cut := bestCut(trains)
			return b.least(ctx, trains[:cut]) + b.least(ctx, trains[cut:])
		}
	}
	return sets[1<<len(trains)-1].leastCost()
}

// precedence returns, for each train in order of arrival, the set of those that it cannot overtake under any policy.
func (b *anyOrder) precedence(trains []Passage) []uint64 {
	y := b.yard
	neverWaits := (y.Crews == 0 || y.Crews >= y.Tracks) && !y.InspectionClosed.Any()
	after := make([]uint64, len(trains))
	for j, second := range trains {
		between := 0.0 // the inspections after the first train's, up to and with the second's
		for i := j - 1; i >= 0; i-- {
			first := trains[i]
			between += trains[i+1].InspectionMin
			lead := 0.0 // the least time from the start of the first one's inspection to the second's
			switch {
			case neverWaits: // the first enters as it arrives, or else each train from it on needs another to leave
				lead = min(second.Arrived-first.Arrived, float64(second.Order-first.Order)*b.soonest)
			case y.Crews == 2: // while one crew is on the first, the other takes all the rest in turn
				lead = between - second.InspectionMin
			}
			if lead+second.InspectionMin >= first.InspectionMin {
				after[j] |= 1 << i
			}
		}
	}
	return after
}
