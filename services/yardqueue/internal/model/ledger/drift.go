package ledger

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/hirka-rail/hirka/internal/model/traffic"
)

// Arrival is one of the latest arrivals.
type Arrival struct {
	// Second counts from 1970.
	Second int64
	// Train is a hash of the train's id, by which a correction finds the entry.
	Train uint32
}

const (
	maxArrivals   = 128
	leastArrivals = 48
)

// noteArrival makes at the train's entry among the latest arrivals. If it is zero, the train has none.
func (l *Ledger) noteArrival(id string, at time.Time) {
	arrival := Arrival{at.Unix(), hashOf(id)}
	l.Arrivals = slices.DeleteFunc(l.Arrivals, func(a Arrival) bool { return a.Train == arrival.Train })
	if at.IsZero() {
		return
	}
	i, _ := slices.BinarySearchFunc(l.Arrivals, arrival, func(a, b Arrival) int {
		return cmp.Or(cmp.Compare(a.Second, b.Second), cmp.Compare(a.Train, b.Train))
	})
	l.Arrivals = slices.Insert(l.Arrivals, i, arrival)
	l.Arrivals = l.Arrivals[max(0, len(l.Arrivals)-maxArrivals):]
}

// Drift returns the mean interval of the latest arrivals, and whether it is clearly not the assumed one.
//
// The mean of n intervals has a relative standard error of variation/√n. The flow has drifted if the
// logarithm of the ratio of the means is over three of those, and over 0.15 so that it matters.
func (l *Ledger) Drift(assumed traffic.Law) (meanMin float64, drifted bool) {
	assumedMin := assumed.MeanMin
	variation := assumed.Variation
	if assumed.Profiled() {
		variation = max(variation, 1) // its swings are not drift, so it counts as at least as uneven as a Poisson flow
	}
	if len(l.Arrivals) < leastArrivals {
		return 0, false
	}
	n := float64(len(l.Arrivals) - 1)
	meanMin = float64(l.Arrivals[len(l.Arrivals)-1].Second-l.Arrivals[0].Second) / 60 / n
	return meanMin, math.Abs(math.Log(meanMin/assumedMin)) > max(3*variation/math.Sqrt(n), 0.15)
}
