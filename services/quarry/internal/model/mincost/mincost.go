// Package mincost sends whole units from many sources to one sink at the least cost, by the network
// simplex method (Ahuja, Magnanti and Orlin, Network Flows, chapter 11).
//
// Its work depends on the size of the network and not on the amounts. Costs are scaled to integers
// and arcs are searched in a fixed order, so ties break the same way on every run and machine.
package mincost

import (
	"context"
	"math"
)

// Unlimited is a capacity that no flow reaches.
const Unlimited = math.MaxInt64 / 2

// Arc is a way between two nodes. Its cost is for one unit, and is finite and not negative.
type Arc struct {
	From, To int32
	Capacity int64
	Cost     float64
}

// Solve returns the flow on each arc. Node i has supply[i] units, and the sink is node len(supply).
// As many units as the capacities allow reach the sink; stranded has the rest, by node.
func Solve(ctx context.Context, supply []int64, arcs []Arc) (flow, stranded []int64, err error) {
	s := newSimplex(supply, arcs)
	// The arcs into the sink lie together, so the search would find only one of them on each round.
	for i := range arcs {
		if int(arcs[i].To) == len(supply) && s.saves(i) {
			s.pivot(i)
		}
	}
	for pivots := 0; ; pivots++ {
		if pivots%64 == 0 && ctx.Err() != nil {
			return nil, nil, ctx.Err()
		}
		entering := s.price()
		if entering < 0 {
			return s.flow[:len(arcs)], s.flow[len(arcs):], nil
		}
		s.pivot(entering)
	}
}

// The state of an arc is the sign by which a change of its flow is possible.
const (
	full   = -1
	inTree = 0
	empty  = 1
)

// pricedArc is what the search for an entering arc reads, kept together for the cache.
type pricedArc struct {
	from, to int32
	cost     int64
}

type simplex struct {
	tree
	arcs           []pricedArc
	state          []int8
	capacity, flow []int64
	// Arcs from priced on are artificial: each leads from a node to the sink, at a cost above any path's.
	priced, block, cursor int
}

func newSimplex(supply []int64, arcs []Arc) *simplex {
	nodes, all := len(supply), len(arcs)+len(supply)
	s := &simplex{
		tree: newTree(nodes + 1), arcs: make([]pricedArc, all), state: make([]int8, all),
		capacity: make([]int64, all), flow: make([]int64, all),
		priced: len(arcs), block: max(10, int(2*math.Sqrt(float64(len(arcs))))),
	}
	const prohibitive = 1 << 60
	scale := costScale(arcs, prohibitive/float64(nodes+2))
	for i, a := range arcs {
		s.arcs[i] = pricedArc{a.From, a.To, int64(a.Cost*scale + 0.5)}
		s.capacity[i] = a.Capacity
		if a.Capacity > 0 {
			s.state[i] = empty
		}
	}
	sink := int32(nodes)
	for node := range sink {
		arc := len(arcs) + int(node)
		s.arcs[arc] = pricedArc{node, sink, prohibitive}
		if supply[node] == 0 {
			s.arcs[arc].cost *= 2 // so that units are stranded at their own source, even beside a free arc
		}
		s.capacity[arc], s.flow[arc] = Unlimited, supply[node]
		s.attach(node, sink, int32(arc), true)
		s.depth[node], s.potential[node] = 1, s.arcs[arc].cost
	}
	return s
}

// costScale returns a power of two that brings the highest cost close under a ceiling.
func costScale(arcs []Arc, ceiling float64) float64 {
	highest := 1.0
	for i := range arcs {
		if arcs[i].Cost > highest {
			highest = arcs[i].Cost
		}
	}
	_, exponent := math.Frexp(ceiling / highest)
	return math.Ldexp(1, exponent-1)
}

func (s *simplex) saves(arc int) bool {
	a := s.arcs[arc]
	return int64(s.state[arc])*(a.cost-s.potential[a.from]+s.potential[a.to]) < 0
}

// price returns the arc that saves most in the next block that has a saving one, or −1 at the optimum.
func (s *simplex) price() int {
	best, saving := -1, int64(0)
	potential := s.potential
	for seen := 0; seen < s.priced && best < 0; {
		start, end := s.cursor, min(s.cursor+s.block, s.priced)
		arcs := s.arcs[start:end]
		state := s.state[start:end][:len(arcs)]
		for i, a := range arcs {
			if change := int64(state[i]) * (a.cost - potential[a.from] + potential[a.to]); change < saving {
				best, saving = start+i, change
			}
		}
		seen += end - start
		s.cursor = end % s.priced
	}
	return best
}

// pivot sends flow round the cycle that the entering arc closes, and drops an arc that blocks it.
func (s *simplex) pivot(entering int) {
	a, sign := s.arcs[entering], int64(s.state[entering])
	tail, head := a.from, a.to
	if sign == full {
		tail, head = head, tail
	}
	apex := s.apex(tail, head)

	// The cycle runs from the apex down to the tail, and from the head back up. Dropping the last arc
	// that blocks it keeps the tree strongly feasible, so that degenerate pivots cannot go round for ever.
	amount := s.capacity[entering]
	blocked := int32(none)
	inner := tail
	outer := head
	for node := tail; node != apex; node = s.parent[node] {
		if room := s.room(node, false); room < amount {
			amount, blocked = room, node
		}
	}
	for node := head; node != apex; node = s.parent[node] {
		if room := s.room(node, true); room <= amount {
			amount, blocked, inner, outer = room, node, head, tail
		}
	}
	if amount > 0 {
		s.flow[entering] += sign * amount
		s.sendUp(tail, apex, -amount)
		s.sendUp(head, apex, amount)
	}
	if blocked == none {
		s.state[entering] = -s.state[entering]
		return
	}
	leaving := s.arc[blocked]
	s.state[entering], s.state[leaving] = inTree, full
	if s.flow[leaving] == 0 {
		s.state[leaving] = empty
	}
	shift := a.cost - s.potential[a.from] + s.potential[a.to]
	if inner != a.from {
		shift = -shift
	}
	s.rehang(blocked, inner, outer, int32(entering), inner == a.from)
	s.refresh(inner, shift)
}

// room returns how much more can go between a node and its parent, up or down the tree.
func (s *simplex) room(node int32, up bool) int64 {
	arc := s.arc[node]
	if s.upward[node] == up {
		return s.capacity[arc] - s.flow[arc]
	}
	return s.flow[arc]
}

func (s *simplex) sendUp(node, apex int32, amount int64) {
	for ; node != apex; node = s.parent[node] {
		if s.upward[node] {
			s.flow[s.arc[node]] += amount
		} else {
			s.flow[s.arc[node]] -= amount
		}
	}
}
