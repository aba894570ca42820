// Package pace chooses a humping speed for each cut, for the least time within a budget of risk.
//
// It works on a model that is linear about a programme that has been simulated, so it takes only
// a short step from that programme. The caller simulates the new speeds, and asks again.
package pace

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// stepMS is the spacing of the speeds that are tried.
const stepMS = 0.02

// Leg is the push from the release of one cut to that of the next.
type Leg struct {
	DistanceM float64
	// SpeedMS is the set speed in the simulated programme.
	SpeedMS float64
	// MaxMS bounds this leg's speed, even below the problem's lowest. It is 0 if there is no such bound.
	MaxMS float64
	// Up and Down are how fast the train can gain and lose speed here, in m/s². Both are above 0.
	Up, Down float64
	// FromRest says that the train starts the leg standing.
	FromRest bool
}

// timeS returns the time of the leg if the train changes speed at once and then holds it.
func (l *Leg) timeS(fromMS, toMS float64) float64 {
	if l.FromRest {
		fromMS = 0
	}
	change, rate := toMS-fromMS, l.Up
	if change < 0 {
		rate = -l.Down
	}
	return (l.DistanceM + change*change/(2*rate)) / toMS
}

// strain returns the share of the leg that a change of speed takes. Above 1 it cannot be made.
func (l *Leg) strain(fromMS, toMS float64) float64 {
	if l.FromRest {
		return 0
	}
	change := (toMS*toMS - fromMS*fromMS) / (2 * l.DistanceM)
	return max(change/l.Up, -change/l.Down)
}

// Pair is two cuts at the switch where they part, in the simulated programme.
type Pair struct {
	// Lead and Follow index the legs that end with their releases.
	Lead, Follow int
	// Margin is the standard normal number whose tail is the pair's risk. It gains 1 for each SDS of interval.
	Margin, SDS float64
	// LeadGain and FollowGain are how the interval grows with each cut's speed at the crest, in s for each m/s.
	LeadGain, FollowGain float64
}

// Problem is a simulated programme, and the bounds on the next one.
type Problem struct {
	Legs  []Leg
	Pairs []Pair
	// MinMS and MaxMS bound every speed. The legs' own speeds must lie within them.
	MinMS, MaxMS float64
	// Steps is how many steps of 0.02 m/s a speed may move.
	Steps int
	// SignalMS, unless it is empty, has the only speeds that may be set, lowest first. A speed may then move to any of them.
	SignalMS []float64
}

// edge is one leg between two speeds. Its time is infinite if the train cannot make the change.
type edge struct{ timeS, risk float64 }

// Solve returns the speeds that take the least time with at most a number of expected failed
// separations, or those with the fewest if none does. There must be at least one leg.
//
// For a price on risk, the best speeds are a shortest path. The price is found by bisection.
func (p *Problem) Solve(ctx context.Context, failures float64) ([]float64, error) {
	speeds := p.speeds()
	edges, err := p.edges(ctx, speeds)
	if err != nil {
		return nil, err
	}
	cheap, dear := math.Log(1e-3), math.Log(1e9) // seconds for one failure
	best, _ := shortest(edges, speeds, math.Exp(dear))
	for range 16 {
		middle := (cheap + dear) / 2
		if path, risk := shortest(edges, speeds, math.Exp(middle)); risk <= failures {
			best, dear = path, middle
		} else {
			cheap = middle
		}
	}
	return best, nil
}

// speeds returns the speeds to try for each leg.
func (p *Problem) speeds() [][]float64 {
	speeds := make([][]float64, len(p.Legs))
	for i, leg := range p.Legs {
		highest := cmp.Or(leg.MaxMS, p.MaxMS)
		if len(p.SignalMS) > 0 {
			speeds[i] = slices.DeleteFunc(slices.Clone(p.SignalMS), func(speed float64) bool { return speed > highest })
			if len(speeds[i]) == 0 {
				speeds[i] = []float64{highest}
			}
			continue
		}
		for step := -p.Steps; step <= p.Steps; step++ {
			speeds[i] = append(speeds[i], min(max(leg.SpeedMS+float64(step)*stepMS, p.MinMS), p.MaxMS, highest))
		}
		speeds[i] = slices.Compact(speeds[i])
	}
	return speeds
}

// edges returns, for each leg, an edge for each of its speeds and each of the speeds before it.
func (p *Problem) edges(ctx context.Context, speeds [][]float64) ([][]edge, error) {
	spanning := make([][]*Pair, len(p.Legs))
	for i := range p.Pairs {
		for leg := p.Pairs[i].Lead + 1; leg <= p.Pairs[i].Follow; leg++ {
			spanning[leg] = append(spanning[leg], &p.Pairs[i])
		}
	}
	edges := make([][]edge, len(p.Legs))
	before, simulatedFrom := []float64{0}, 0.0
	for i := range p.Legs {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		leg := &p.Legs[i]
		simulatedS, maxStrain := leg.timeS(simulatedFrom, leg.SpeedMS), max(1, leg.strain(simulatedFrom, leg.SpeedMS))
		edges[i] = make([]edge, 0, len(before)*len(speeds[i]))
		for _, to := range speeds[i] {
			for _, from := range before {
				e := edge{timeS: math.Inf(1)}
				if leg.strain(from, to) <= maxStrain {
					e.timeS = leg.timeS(from, to)
					for _, pair := range spanning[i] {
						e.risk += pair.share(i, e.timeS-simulatedS, from-simulatedFrom, to-leg.SpeedMS)
					}
				}
				edges[i] = append(edges[i], e)
			}
		}
		before, simulatedFrom = speeds[i], leg.SpeedMS
	}
	return edges, nil
}

// share returns the part of a pair's risk that one of the legs between its cuts answers for. Each of
// n legs bears an nth of the risk of n times its own shift. Where risk is convex, the shares add up
// to no less than the true risk, and to exactly that for neighbours.
func (p *Pair) share(leg int, longerS, fromChangeMS, toChangeMS float64) float64 {
	if leg == p.Lead+1 {
		longerS += p.LeadGain * fromChangeMS
	}
	if leg == p.Follow {
		longerS += p.FollowGain * toChangeMS
	}
	n := float64(p.Follow - p.Lead)
	margin := p.Margin + n*longerS/p.SDS
	if margin > 7 {
		return 0
	}
	return math.Erfc(margin/math.Sqrt2) / (2 * n)
}

// shortest returns the speeds with the least time plus price times risk, and their risk.
func shortest(edges [][]edge, speeds [][]float64, price float64) (path []float64, risk float64) {
	costs := []float64{0}
	cameFrom := make([][]int, len(edges))
	for i := range edges {
		next := slices.Repeat([]float64{math.Inf(1)}, len(speeds[i]))
		cameFrom[i] = make([]int, len(next))
		for to := range next {
			for from, e := range edges[i][to*len(costs):][:len(costs)] {
				if cost := costs[from] + e.timeS + price*e.risk; cost < next[to] {
					next[to], cameFrom[i][to] = cost, from
				}
			}
		}
		costs = next
	}
	path = make([]float64, len(edges))
	to := slices.Index(costs, slices.Min(costs))
	for i := len(edges) - 1; i >= 0; i-- {
		from := cameFrom[i][to]
		path[i], risk = speeds[i][to], risk+edges[i][to*len(edges[i])/len(speeds[i])+from].risk
		to = from
	}
	return path, risk
}
