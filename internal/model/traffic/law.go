// Package traffic defines how trains arrive.
package traffic

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Law is a flow of trains whose intervals are independent and gamma-distributed, on a clock that may run
// faster and slower by the hour and the weekday. Make one with [Erlang] or [Gamma].
type Law struct {
	MeanMin float64
	// Variation is the intervals' standard deviation over their mean, and Shape is 1/Variation².
	// Both are kept so that an Erlang order stays a whole number.
	Variation, Shape float64
	// Hourly and Weekday are rates over the mean rate. They are empty for an even flow.
	Hourly, Weekday []float64
}

// Erlang returns the law of Erlang intervals of order k. Order 1 is a Poisson flow.
func Erlang(meanMin float64, k int) Law {
	return Law{MeanMin: meanMin, Variation: 1 / math.Sqrt(float64(k)), Shape: float64(k)}
}

// Gamma returns the law of gamma intervals. A variation of 0 spaces the trains evenly.
func Gamma(meanMin, variation float64) Law {
	return Law{MeanMin: meanMin, Variation: variation, Shape: Shape(variation)}
}

// Shape returns the shape of the gamma law with a given standard deviation over its mean.
// A variation too small to matter gives infinity.
func Shape(variation float64) float64 {
	if variation < 1e-6 {
		return math.Inf(1)
	}
	return 1 / (variation * variation)
}

// WithProfile returns the law with relative rates: 24 by hour and 7 by weekday. Either list may be empty;
// neither may be all 0. The mean interval stays the same.
func (l Law) WithProfile(hourly, weekday []float64) Law {
	l.Hourly = Relative(hourly)
	l.Weekday = Relative(weekday)
	return l
}

// Profiled reports whether the rate varies by the hour or the weekday.
func (l Law) Profiled() bool { return len(l.Hourly)+len(l.Weekday) > 0 }

// Scaled returns the law with its rate multiplied by factor.
func (l Law) Scaled(factor float64) Law {
	l.MeanMin /= factor
	return l
}

// Relative returns rates divided by their mean.
func Relative(rates []float64) []float64 {
	out := slices.Clone(rates)
	for i := range out {
		out[i] = rates[i] / floats.Sum(rates) * float64(len(rates))
	}
	return out
}
