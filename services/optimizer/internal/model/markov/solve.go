package markov

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// solution is the chain under one choice of regime for each state, factored for long-run averages.
//
// The chain renews each time that it is in the home state, so the average of a reward is its
// expected sum until the next visit over the expected number of steps. Those sums x solve
// (I − P)x = reward with x(home) = 0: a banded M-matrix, which needs no pivoting.
type solution struct {
	model        *Model
	choice       []int
	home         int
	below, above int       // the band's reach on each side of the diagonal
	band         []float64 // L and U, a row after a row
	stepsHome    []float64
}

func (m *Model) solve(choice []int) *solution {
	s := &solution{model: m, choice: choice, home: m.likeliest(choice), below: m.ErlangK}
	for _, regime := range choice {
		s.above = max(s.above, len(m.steps[regime].phases)-1-m.ErlangK)
	}
	s.band = make([]float64, len(choice)*(s.below+1+s.above))
	for n, regime := range choice {
		row := s.row(n)
		row[s.below] = 1
		if n == s.home {
			continue
		}
		for a, chance := range m.steps[regime].phases {
			row[s.below+m.next(n, a, len(choice))-n] -= chance
		}
	}
	s.factor()
	s.stepsHome = s.untilHome(func(int) float64 { return 1 })
	return s
}

// likeliest returns a state near the peak of the stationary distribution. With that as home, sums
// stay small even where slow regimes overload the hump at short queues.
func (m *Model) likeliest(choice []int) int {
	best, climb, highest := 0, 0.0, 0.0
	for n, regime := range choice {
		if climb > highest {
			best, highest = n, climb
		}
		climb += math.Log(m.Load(regime))
	}
	return best
}

// row returns row n of the band, with the diagonal at index below.
func (s *solution) row(n int) []float64 {
	width := s.below + 1 + s.above
	return s.band[n*width : (n+1)*width]
}

func (s *solution) factor() {
	for n := range s.choice {
		pivot := s.row(n)[s.below:]
		for down := 1; down <= s.below && n+down < len(s.choice); down++ {
			row := s.row(n + down)[s.below-down:]
			row[0] /= pivot[0]
			floats.AddScaled(row[1:len(pivot)], -row[0], pivot[1:])
		}
	}
}

// untilHome returns the expected sum of reward from each state until the chain is at home.
func (s *solution) untilHome(reward func(n int) float64) []float64 {
	x := make([]float64, len(s.choice))
	for n := range x {
		if n != s.home {
			reach := min(s.below, n)
			x[n] = reward(n) - floats.Dot(s.row(n)[s.below-reach:s.below], x[n-reach:n])
		}
	}
	for n := len(x) - 1; n >= 0; n-- {
		row, reach := s.row(n)[s.below:], min(s.above, len(x)-1-n)
		x[n] = (x[n] - floats.Dot(row[1:1+reach], x[n+1:n+1+reach])) / row[0]
	}
	return x
}

// average returns the long-run mean of reward a step, and each state's relative value: how much
// more than that mean is earned by starting there instead of at home.
func (s *solution) average(reward func(n int) float64) (mean float64, relative []float64) {
	sums := s.untilHome(reward)
	regime := s.choice[s.home]
	mean = (reward(s.home) + s.model.expect(s.home, regime, sums)) / (1 + s.model.expect(s.home, regime, s.stepsHome))
	floats.AddScaled(sums, -mean, s.stepsHome)
	return mean, sums
}

func (s *solution) cost() (perTrain float64, relative []float64) {
	return s.average(func(n int) float64 { return s.model.cost(n, s.choice[n]) })
}
