package markov

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hirka-rail/hirka/internal/model/regime"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/policy"
)

const (
	// tolerance is the relative saving below which a policy is not counted as better.
	tolerance = 1e-7
	// searchWork bounds the search, in multiplications spent on factoring: about a second.
	searchWork = 1e9
	// free marks a queue length at which the search has not fixed the regime.
	free = -1
)

// Optimum is the best queue-length policy.
type Optimum struct {
	Policy regime.Policy
	Cost   float64
	// Gap is how much less any queue-length policy could cost. It is 0 unless the search was cut short.
	Gap float64
}

// Optimize returns the cheapest policy among the fixed regimes and all policies that use the
// fastest regime from [MaxQueue] on. The fastest regime must keep up.
//
// Policy iteration gives the best policy that may also see the arrival phase, whose cost is a lower
// bound. For Poisson arrivals there is one phase, and that is the answer. Otherwise, wherever that
// policy's regime depends on the phase, the search tries each regime there in turn, and drops every
// branch whose bound is no better than a policy already found.
func (m *Model) Optimize(ctx context.Context) (Optimum, error) { return m.optimize(ctx, searchWork) }

func (m *Model) optimize(ctx context.Context, work float64) (Optimum, error) {
	ladder := policy.NewLadder(m.Regimes, m.MinuteCost)
	fastest := ladder[ladder.Top()]
	s := &search{Model: m, workLeft: work, best: Optimum{Cost: math.Inf(1)}, unexplored: math.Inf(1)}
	for _, p := range policy.Fixed(len(m.Regimes)) {
		if err := ctx.Err(); err != nil {
			return Optimum{}, err
		}
		s.consider(p)
	}
	fixed := append(slices.Repeat([]int{free}, MaxQueue), fastest)
	root, err := s.relax(ctx, fixed, slices.Repeat([]int{fastest}, m.states(MaxQueue, fastest)))
	if err == nil {
		err = s.branch(ctx, root)
	}
	if err == nil {
		err = s.shorten(ctx)
	}
	s.best.Gap = max(0, s.best.Cost-s.unexplored)
	return s.best, err
}

type search struct {
	*Model
	best       Optimum
	workLeft   float64
	unexplored float64 // the lowest bound of a branch that was left for lack of time
}

// node is a part of the search: the regimes fixed so far, and the best phase-seeing policy with them.
type node struct {
	fixed  regime.Policy
	choice []int
	bound  float64
}

func (s *search) beats(cost float64) bool { return cost < s.best.Cost*(1-tolerance) }

func (s *search) consider(p regime.Policy) {
	if cost := s.Cost(p); s.beats(cost) {
		s.best = Optimum{Policy: p, Cost: cost}
	}
}

func (s *search) branch(ctx context.Context, parent node) error {
	if !s.beats(parent.bound) {
		return nil
	}
	blind, split := s.blind(parent.choice)
	s.consider(blind)
	if split == free || !s.beats(parent.bound) {
		return nil
	}
	if s.workLeft < 0 {
		s.unexplored = min(s.unexplored, parent.bound)
		return nil
	}
	var children []node
	for r := range s.Regimes {
		if !s.usable(r) {
			continue
		}
		fixed := slices.Clone(parent.fixed)
		fixed[split] = r
		child, err := s.relax(ctx, fixed, slices.Clone(parent.choice))
		if err != nil {
			return err
		}
		children = append(children, child)
	}
	slices.SortStableFunc(children, func(a, b node) int { return cmp.Compare(a.bound, b.bound) })
	for _, child := range children {
		if err := s.branch(ctx, child); err != nil {
			return err
		}
	}
	return nil
}

// blind returns the policy that takes each queue length's regime from its middle phase, and the
// shortest queue at which the phases disagree, or free if they never do.
func (s *search) blind(choice []int) (p regime.Policy, split int) {
	p, split = make(regime.Policy, MaxQueue+1), free
	for queue := MaxQueue; queue >= 0; queue-- {
		phases := choice[queue*s.ErlangK:][:s.ErlangK]
		p[queue] = phases[(s.ErlangK-1)/2]
		if slices.Min(phases) != slices.Max(phases) {
			split = queue
		}
	}
	return p.Shortest(), split
}

// relax runs Howard's policy iteration from choice, which it changes, over the states left free.
func (s *search) relax(ctx context.Context, fixed regime.Policy, choice []int) (node, error) {
	const maxRounds = 100 // it needs a handful; rounding could make it cycle between equals
	for n := range choice {
		if r := fixed.At(n / s.ErlangK); r != free {
			choice[n] = r
		}
	}
	for round := 1; ; round++ {
		if err := ctx.Err(); err != nil {
			return node{}, err
		}
		solved := s.solve(choice)
		s.workLeft -= float64(len(solved.band) * (solved.below + len(s.Regimes)))
		cost, relative := solved.cost()
		if round == maxRounds || !s.improve(fixed, choice, relative, cost*1e-10) {
			return node{fixed: fixed, choice: choice, bound: cost}, nil
		}
	}
}

// improve gives each free state the regime that looks best by the relative values.
func (s *search) improve(fixed regime.Policy, choice []int, relative []float64, margin float64) (changed bool) {
	for n := range MaxQueue * s.ErlangK {
		if fixed[n/s.ErlangK] != free {
			continue
		}
		lowest := s.cost(n, choice[n]) + s.expect(n, choice[n], relative)
		for r := range s.Regimes {
			if !s.usable(r) {
				continue
			}
			if value := s.cost(n, r) + s.expect(n, r, relative); value < lowest-margin {
				choice[n], lowest, changed = r, value, true
			}
		}
	}
	return changed
}

// shorten drops the entries for queues so rare that they do not change the cost.
func (s *search) shorten(ctx context.Context) error {
	for n := 1; n < len(s.best.Policy); n++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		if p := s.best.Policy[:n]; n == 1 || p[n-1] != p[n-2] {
			if cost := s.Cost(p); cost <= s.best.Cost*(1+tolerance) {
				s.best.Policy, s.best.Cost = p, cost
			}
		}
	}
	return nil
}
