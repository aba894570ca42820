// Package lookahead chooses one train's regime from what is known of the trains behind it.
//
// It is a rollout: each regime is tried for this train against the same sampled futures, in which
// later trains follow the queue-length policy. A future ends when the hump falls idle under every
// alternative, since from there on they cost the same.
package lookahead

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/model/regime"
	"github.com/hirka-rail/hirka/internal/model/stats"
)

// Yard is what holds from one decision to the next.
type Yard struct {
	// MeanIntervalMin and Variation describe the gamma intervals of trains that are not forecast.
	MeanIntervalMin, Variation float64
	// UsualCars is the length of the train that the regimes describe.
	UsualCars float64
	// MinuteCost is the cost of a minute's dwell for a train of the usual length.
	MinuteCost float64
	Regimes    []regime.Regime
	Policy     regime.Policy
}

// Size returns a train's length over the usual one. A train of unknown length, 0, counts as usual.
func (y Yard) Size(cars int) float64 { return cmp.Or(float64(cars)/y.UsualCars, 1) }

// RegimesFor returns the yard's regimes for a train of a size.
func (y Yard) RegimesFor(size float64) []regime.Regime {
	scaled := make([]regime.Regime, len(y.Regimes))
	for i, r := range y.Regimes {
		scaled[i] = r.For(size)
	}
	return scaled
}

// CheckLoad refuses a yard in which the policy's last regime cannot keep up. A delay is then never
// made up, and has no finite cost.
func (y Yard) CheckLoad() error {
	busyMin := y.Regimes[y.Policy[len(y.Policy)-1]].BusyMin()
	if busyMin < y.MeanIntervalMin {
		return nil
	}
	return reason.PolicyOverloadedLastRegime.Refuse(busyMin, y.MeanIntervalMin)
}

// Train is one that will be humped after this one.
type Train struct {
	// ReadyInMin is counted from now. A train with 0 or less, and no error, is waiting already.
	ReadyInMin float64
	// ErrorMin is the standard deviation of ReadyInMin. A train with an error is not ready yet.
	ErrorMin float64
	// Size is its length over the usual.
	Size float64
}

func (t Train) waiting() bool { return t.ReadyInMin <= 0 && t.ErrorMin == 0 }

// Situation is the yard as a train's humping is about to start.
type Situation struct {
	// Options are the regimes open to this train, with its own times and costs.
	Options []regime.Regime
	// Size is this train's length over the usual.
	Size float64
	// Behind has the waiting trains in their order, and those forecast.
	Behind []Train
	// HorizonMin promises that Behind has every train forecast to be ready within that time.
	HorizonMin float64
	// ErrorMin is the standard deviation of a forecast at the horizon.
	ErrorMin float64
}

// Queue is the number of trains that are waiting.
func (s Situation) Queue() int {
	n := 0
	for _, t := range s.Behind {
		if t.waiting() {
			n++
		}
	}
	return n
}

// HasForecast reports whether anything is known beyond the queue.
func (s Situation) HasForecast() bool { return s.HorizonMin > 0 || s.Queue() < len(s.Behind) }

// Decision is the option to take, and what each would cost.
type Decision struct {
	Choice int
	// Own is each option's cost to this train: the regime, and its dwell while it is humped.
	Own []float64
	// Extra is how much more each option is expected to cost than the choice, later trains included.
	Extra []stats.Estimate
}

// DefaultErrorMin is the standard deviation of a forecast that states none. It is an assumption.
const DefaultErrorMin = 5

// DefaultSamples is enough futures that more change few decisions.
const DefaultSamples = 128

// leastAdvantage is the number of standard errors by which an option must beat the usual one.
const leastAdvantage = 0.5

// Decide weighs the options over a number of sampled futures. usual is the option that the
// queue-length policy names, or −1 if that is not open to this train. It stands where there is no
// forecast, or where no other is clearly better.
func (y Yard) Decide(ctx context.Context, s Situation, usual, samples int, random *rand.Rand) (Decision, error) {
	d := Decision{Own: make([]float64, len(s.Options)), Extra: make([]stats.Estimate, len(s.Options))}
	costs := make([][]float64, len(s.Options))
	for o, option := range s.Options {
		d.Own[o] = option.Cost + y.MinuteCost*s.Size*option.HumpMin
		costs[o] = make([]float64, samples)
	}
	f := newFuture(y, s, random)
	humps := make([]hump, len(s.Options))
	for sample := range samples {
		if err := ctx.Err(); err != nil {
			return Decision{}, err
		}
		f.draw()
		for o, option := range s.Options {
			humps[o] = hump{freeMin: option.BusyMin(), cost: d.Own[o]}
		}
		y.rollOut(f, humps)
		for o, h := range humps {
			costs[o][sample] = h.cost
		}
	}
	d.Choice = choose(costs, usual, s.HasForecast())
	for o := range costs {
		d.Extra[o] = stats.Paired(costs[o], costs[d.Choice])
	}
	return d, nil
}

func choose(costs [][]float64, usual int, hasForecast bool) int {
	if usual >= 0 && !hasForecast {
		return usual
	}
	against := make([]stats.Estimate, len(costs))
	for o := range costs {
		against[o] = stats.Paired(costs[o], costs[max(usual, 0)])
	}
	best := slices.MinFunc(against, func(a, b stats.Estimate) int { return cmp.Compare(a.Mean, b.Mean) })
	standardError := (best.High - best.Mean) / 1.96
	if usual >= 0 && best.Mean+leastAdvantage*standardError >= 0 {
		return usual
	}
	return slices.Index(against, best)
}

// hump is the state of one alternative within a future.
type hump struct {
	freeMin, cost float64
	readyEnd      int // the trains before this index are ready by the latest start
}

// maxTrains ends a future whose busy period does not. What is cut off counts against slow options,
// but by then the policy has long been making up their delay.
const maxTrains = 400

func (y Yard) rollOut(f *future, humps []hump) {
	for i := range maxTrains + f.waiting {
		train := f.train(i)
		earliest, latest := math.Inf(1), math.Inf(-1)
		for _, h := range humps {
			start := max(h.freeMin, train.readyMin)
			earliest, latest = min(earliest, start), max(latest, start)
		}
		if earliest == latest {
			return
		}
		for o := range humps {
			h := &humps[o]
			start := max(h.freeMin, train.readyMin)
			for h.readyEnd = max(h.readyEnd, i+1); h.readyEnd-i < len(y.Policy) && f.train(h.readyEnd).readyMin <= start; {
				h.readyEnd++
			}
			regime := y.Regimes[y.Policy.At(h.readyEnd-i-1)].For(train.size)
			h.cost += regime.Cost + y.MinuteCost*train.size*(start+regime.HumpMin-train.readyMin)
			h.freeMin = start + regime.BusyMin()
		}
	}
}
