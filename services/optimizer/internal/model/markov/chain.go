// Package markov evaluates policies exactly, and finds the best one, for Erlang arrivals at one hump.
//
// An Erlang-k interval is k exponential phases. As a train's humping starts, the state is
// n = k·q + j, with q ready trains behind it and j phases of the next interval gone. While the hump
// is busy a Poisson number A of phases pass, and the next train starts in state max(n + A − k, 0).
// Each step is one train, so the long-run cost of a step is the cost per train.
package markov

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/hirka-rail/hirka/internal/model/regime"
)

// The range in which the chain is small enough to search.
const (
	// MaxPhases is the highest Erlang order.
	MaxPhases = 30
	// MaxLoad is the highest share of time for which a policy's last regime may keep the hump busy.
	// Nearer to 1 the mean queue is hundreds of trains.
	MaxLoad = 0.998
	// MaxQueue is the queue length from which a searched policy uses one regime.
	MaxQueue = 64
	// maxOverload is the load above which a regime is not considered even for an empty yard.
	maxOverload = 8
)

// negligible is the probability below which a tail is cut off.
const negligible = 1e-15

// Yard is the model's input.
type Yard struct {
	MeanIntervalMin float64
	// ErlangK is 1 to [MaxPhases].
	ErlangK int
	// InspectionMin delays every train alike.
	InspectionMin float64
	// MinuteCost is the cost of one train's dwell for a minute.
	MinuteCost float64
	Regimes    []regime.Regime
}

// Load is the share of time for which a regime would keep the hump busy.
func (y Yard) Load(regime int) float64 { return y.Regimes[regime].BusyMin() / y.MeanIntervalMin }

// step is what one train humped in one regime does to the state.
type step struct {
	// phases[a] is the chance that a phases pass while the hump is busy.
	phases []float64
	// newWaitMin[j] is the expected wait, during this step, of the trains that become ready in it.
	newWaitMin []float64
}

// Model is a yard with its steps worked out.
type Model struct {
	Yard
	steps []step // zero for a regime beyond maxOverload
}

// New returns the model of a yard.
func New(y Yard) *Model {
	m := &Model{Yard: y, steps: make([]step, len(y.Regimes))}
	for r := range y.Regimes {
		if y.Load(r) <= maxOverload {
			m.steps[r] = newStep(y.ErlangK, float64(y.ErlangK)/y.MeanIntervalMin, y.Regimes[r].BusyMin())
		}
	}
	return m
}

// newStep uses ∫₀ˢ P(N(t) ≥ m) dt = E[(N(s) − m)⁺]/rate, for the wait of the train that needs m more phases.
func newStep(k int, ratePerMin, busyMin float64) step {
	passing := distuv.Poisson{Lambda: ratePerMin * busyMin}
	s := step{newWaitMin: make([]float64, k)}
	for a := 0; ; a++ {
		chance := passing.Prob(float64(a))
		if float64(a) > passing.Lambda && chance < negligible {
			return s
		}
		s.phases = append(s.phases, chance)
		for j := range k {
			for m := k - j; m < a; m += k {
				s.newWaitMin[j] += chance * float64(a-m) / ratePerMin
			}
		}
	}
}

func (m *Model) usable(regime int) bool { return m.steps[regime].phases != nil }

// waitMin is the expected wait of all other trains while one is humped from state n.
func (m *Model) waitMin(n, regime int) float64 {
	return float64(n/m.ErlangK)*m.Regimes[regime].BusyMin() + m.steps[regime].newWaitMin[n%m.ErlangK]
}

func (m *Model) cost(n, regime int) float64 {
	r := m.Regimes[regime]
	return r.Cost + m.MinuteCost*(m.InspectionMin+r.HumpMin+m.waitMin(n, regime))
}

// states returns how many states hold all but a negligible share of the time, if the last regime
// serves every queue from the given length on. The tail falls at least as fast as e^(−(1−load)·n).
func (m *Model) states(queue, last int) int {
	longest := 0
	for _, s := range m.steps {
		longest = max(longest, len(s.phases))
	}
	load := m.Load(last)
	decay := max(1-load, -1.9*math.Log(load)*load) // the true rate solves load·(e^x − 1) = x
	return m.ErlangK*(queue+1) + longest + int(-math.Log(negligible)/decay)
}

// next returns the state after a phases, in a chain cut off at size states.
func (m *Model) next(n, a, size int) int { return min(max(n+a-m.ErlangK, 0), size-1) }

// expect returns the mean of values over the states that follow n.
func (m *Model) expect(n, regime int, values []float64) float64 {
	sum := 0.0
	for a, chance := range m.steps[regime].phases {
		sum += chance * values[m.next(n, a, len(values))]
	}
	return sum
}
