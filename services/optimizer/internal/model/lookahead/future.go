package lookahead

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

type coming struct{ readyMin, size float64 }

// future is one sample of the trains to come, in the order in which they are ready. It draws the
// trains that nobody has forecast as they are needed.
type future struct {
	situation Situation
	random    *rand.Rand
	interval  func() float64
	meanMin   float64

	waiting  int      // the first trains, which are the same in every sample
	trains   []coming // those handed out so far
	forecast []coming // sampled, and not yet handed out
	buffer   []coming
	clockMin float64 // when the next unforecast train is ready
}

func newFuture(y Yard, s Situation, random *rand.Rand) *future {
	f := &future{situation: s, random: random, meanMin: y.MeanIntervalMin, interval: func() float64 { return y.MeanIntervalMin }}
	if y.Variation > 1e-3 {
		shape := 1 / (y.Variation * y.Variation)
		f.interval = distuv.Gamma{Alpha: shape, Beta: shape / y.MeanIntervalMin, Src: random}.Rand
	}
	for _, t := range s.Behind {
		if t.waiting() {
			f.trains = append(f.trains, coming{0, t.Size})
		}
	}
	f.waiting = len(f.trains)
	return f
}

// draw starts a new sample.
func (f *future) draw() {
	f.trains, f.buffer = f.trains[:f.waiting], f.buffer[:0]
	for _, t := range f.situation.Behind {
		if !t.waiting() {
			f.buffer = append(f.buffer, coming{f.notYet(t), t.Size})
		}
	}
	slices.SortStableFunc(f.buffer, func(a, b coming) int { return cmp.Compare(a.readyMin, b.readyMin) })
	f.forecast = f.buffer
	// The flow starts early, so that it has forgotten its start by the time that it counts.
	f.clockMin = max(0, f.situation.HorizonMin-4*f.situation.ErrorMin) - (2+f.random.Float64())*f.meanMin
	f.advance()
}

// notYet draws a forecast train's ready time, given that it is not ready now.
func (f *future) notYet(t Train) float64 {
	if x := t.ReadyInMin + t.ErrorMin*f.random.NormFloat64(); x > 0 {
		return x
	}
	later := distuv.UnitNormal.CDF(t.ReadyInMin / t.ErrorMin)
	if later < 1e-9 { // so overdue that the forecast says nothing more
		return t.ErrorMin * math.Abs(f.random.NormFloat64())
	}
	return t.ReadyInMin - t.ErrorMin*distuv.UnitNormal.Quantile(later*(1-f.random.Float64()))
}

// advance moves the clock to the next train of the flow whose forecast would lie beyond the
// horizon. The others are the trains that have been forecast. For a Poisson flow that is exact.
func (f *future) advance() {
	for {
		f.clockMin += f.interval()
		if f.clockMin > 0 && f.clockMin+f.situation.ErrorMin*f.random.NormFloat64() > f.situation.HorizonMin {
			return
		}
	}
}

// train returns the i-th train behind this one.
func (f *future) train(i int) coming {
	for len(f.trains) <= i {
		if len(f.forecast) > 0 && f.forecast[0].readyMin <= f.clockMin {
			f.trains, f.forecast = append(f.trains, f.forecast[0]), f.forecast[1:]
		} else {
			f.trains = append(f.trains, coming{f.clockMin, 1})
			f.advance()
		}
	}
	return f.trains[i]
}
