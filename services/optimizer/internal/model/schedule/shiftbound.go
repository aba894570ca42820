package schedule

import (
	"cmp"
	"context"
	"slices"
)

// shiftPrice is the cost of one person's shift. Prices are whole numbers, so that the bound has no rounding error.
const shiftPrice = 1 << 20

// leastShifts returns a bound on the shifts of any plan whose tasks start within the narrower's windows.
//
// It is a Lagrangian bound. Give each task a price π ≥ 0, and let v be the most that one person can earn in a shift.
// Every task is done in some shift, so Σπ ≤ Σv over the shifts worked, and so
//
//	shifts ≥ Σπ − Σ people·max(0, v − 1)    over each roster's days, with v the best of that day's shifts.
//
// That holds for any prices. Good ones are found by the volume algorithm of Barahona and Anbil (2000), which steps
// along a running mean of subgradients. It stops early if the bound reaches known, the shifts of some plan.
func (n *narrower) leastShifts(ctx context.Context, known int) (int, error) {
	m := n.newMarket(ctx)
	// The first prices are the tasks' shares of a shift, which give the bound of the work alone.
	best := make([]int64, len(n.tasks))
	for i, t := range n.tasks {
		best[i] = int64(t.DurationMin * shiftPrice / m.longest)
	}
	prices := slices.Clone(best)
	// direction is a running mean of how far short of once each task is done, in parts of unit.
	direction := make([]int64, len(best))
	const steps, unit, memory, patience = 600, 1 << 12, 32, 12
	var bound int64
	stride, failures := int64(shiftPrice/16), 0
	for step := 0; step < steps && wholeShifts(bound) < known; step++ {
		value, err := m.bound(ctx, prices)
		if err != nil {
			return 0, err
		}
		if failures++; value > bound {
			bound, failures = value, 0
			stride = min(stride+stride/8, shiftPrice)
			copy(best, prices)
		} else if failures%patience == 0 {
			stride -= stride / 4
		}
		if len(m.pools) == 0 {
			break
		}
		for i, t := range n.tasks {
			direction[i] += (unit*(1-m.done[i]) - direction[i]) / int64(min(step+2, memory))
			// A long task's price is larger, and so are its steps.
			change := stride * direction[i] / unit * int64(t.DurationMin) / int64(m.longest)
			prices[i] = min(max(best[i]+change, 0), shiftPrice)
		}
	}
	return wholeShifts(bound), ctx.Err()
}

func wholeShifts(price int64) int { return int((price + shiftPrice - 1) / shiftPrice) }

// market is what the people of each pool could do.
type market struct {
	pools   []pool
	longest int // shift
	// done counts how often each task was taken at the last prices.
	done []int64
}

type pool struct {
	people int
	// offers has two for each shift: as time runs, and mirrored. Each overrates what a person can earn.
	offers [][2]offer
}

// offer is the tasks that fit in one shift, in the order of their deadlines, and in units of their common divisor.
type offer []job

type job struct{ task, duration, deadline int }

// newMarket returns one with no pools if the tasks fit into too many shifts. That is right only at the first prices.
func (n *narrower) newMarket(ctx context.Context) *market {
	const maxFits = 1 << 19
	m := &market{done: make([]int64, len(n.tasks)), longest: n.longestShift()}
	// fits has the earliest start and the latest end of each task that fits in each shift.
	type fit struct {
		task int
		span
	}
	fits := make([][]fit, len(n.shifts))
	unit, count := 0, 0
	for i, t := range n.tasks {
		unit = gcd(unit, t.DurationMin)
		for s := n.firstShiftFrom(n.earliest[i] - m.longest); s < len(n.shifts) && n.shifts[s].from <= n.latest[i]; s++ {
			turn := n.shifts[s]
			earliest := t.atOrAfter(max(turn.from, n.earliest[i]))
			latest := t.atOrBefore(min(turn.to-t.DurationMin, n.latest[i]))
			if turn.knows(t.Park) && earliest <= latest {
				fits[s] = append(fits[s], fit{i, span{earliest, latest + t.DurationMin}})
				count++
			}
		}
		if count > maxFits || ctx.Err() != nil {
			return m
		}
	}
	pools := make([]pool, len(n.people))
	for s, all := range fits {
		whole := span{n.length, 0}
		for _, f := range all {
			whole = span{min(whole.from, f.from), max(whole.to, f.to)}
		}
		var offers [2]offer
		for _, f := range all {
			duration := n.tasks[f.task].DurationMin / unit
			offers[0] = append(offers[0], job{f.task, duration, (f.to - whole.from) / unit})
			offers[1] = append(offers[1], job{f.task, duration, (whole.to - f.from) / unit})
		}
		for _, o := range offers {
			slices.SortStableFunc(o, func(a, b job) int { return cmp.Compare(a.deadline, b.deadline) })
		}
		if p := n.shifts[s].pool; len(all) > 0 {
			pools[p] = pool{people: n.people[p], offers: append(pools[p].offers, offers)}
		}
	}
	m.pools = slices.DeleteFunc(pools, func(p pool) bool { return len(p.offers) == 0 })
	return m
}

// bound returns the bound that some prices give.
func (m *market) bound(ctx context.Context, prices []int64) (int64, error) {
	var value int64
	for _, price := range prices {
		value += price
	}
	clear(m.done)
	var k knapsack
	for _, p := range m.pools {
		var best offer
		most := int64(shiftPrice)
		for _, offers := range p.offers {
			if err := ctx.Err(); err != nil {
				return 0, err
			}
			if earned, tighter := k.lesser(offers, prices, most); earned > most {
				best, most = tighter, earned
			}
		}
		if best != nil {
			value -= int64(p.people) * (most - shiftPrice)
			k.take(best, prices, func(task int) { m.done[task] += int64(p.people) })
		}
	}
	return value, nil
}
