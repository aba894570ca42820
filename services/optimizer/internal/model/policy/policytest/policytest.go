// Package policytest has the yards and the plain simulator that tests of the searches share.
package policytest

import (
	"math/rand/v2"
	"sort"

	"pgregory.net/rapid"

	"github.com/hirka-rail/hirka/internal/model/regime"
)

// MinuteCost is that of 57 cars at 12 a car-hour.
const MinuteCost = 57 * 12.0 / 60

// Regimes are slow, medium and fast, at illustrative costs.
var Regimes = []regime.Regime{{HumpMin: 19.5, Cost: 400}, {HumpMin: 17.2, Cost: 480}, {HumpMin: 16.1, Cost: 560}}

// DrawYard returns regimes in no order, and a mean interval that loads the fastest by 30% to 92%.
func DrawYard(t *rapid.T, maxRegimes int) (regimes []regime.Regime, meanIntervalMin float64) {
	fastest := 100.0
	for range rapid.IntRange(1, maxRegimes).Draw(t, "regimes") {
		r := regime.Regime{
			HumpMin: rapid.Float64Range(12, 22).Draw(t, "hump time"),
			TrimMin: rapid.Float64Range(0, 3).Draw(t, "trim time"),
		}
		r.Cost = (23-r.HumpMin)*50 + rapid.Float64Range(100, 250).Draw(t, "cost")
		regimes, fastest = append(regimes, r), min(fastest, r.BusyMin())
	}
	return regimes, fastest / rapid.Float64Range(0.3, 0.92).Draw(t, "load")
}

// ErlangTimes returns the times of n arrivals.
func ErlangTimes(random *rand.Rand, n int, meanIntervalMin float64, k int) []float64 {
	times, now := make([]float64, n), 0.0
	for i := range times {
		for range k {
			now += random.ExpFloat64() * meanIntervalMin / float64(k)
		}
		times[i] = now
	}
	return times
}

// Run humps trains that are ready at the given times, in the regimes that choose picks, and returns
// the cost per train.
func Run(ready []float64, regimes []regime.Regime, minuteCost float64, choose func(train int, now float64, queue int) int) float64 {
	free, total := 0.0, 0.0
	for i, at := range ready {
		now := max(free, at)
		queue := sort.Search(len(ready), func(j int) bool { return ready[j] > now }) - i - 1
		r := regimes[choose(i, now, queue)]
		total += r.Cost + minuteCost*(now+r.HumpMin-at)
		free = now + r.BusyMin()
	}
	return total / float64(len(ready))
}
