package arrival

import (
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// significance is the level at which a hypothesis about a log is rejected.
const significance = 0.01

// fewestExpected is the customary least count that each class of Pearson's test must expect.
const fewestExpected = 5

// Test is the outcome of Pearson's test.
type Test struct {
	ChiSquare float64
	Freedom   int
	P         float64
}

// Rejects reports whether there is a test, and it rejects its hypothesis.
func (t *Test) Rejects() bool { return t != nil && t.P < significance }

func newTest(chiSquare float64, freedom int) *Test {
	return &Test{chiSquare, freedom, distuv.ChiSquared{K: float64(freedom)}.Survival(chiSquare)}
}

// testLaw runs Pearson's test on up to 30 classes of about equal chance.
//
// A log kept to the minute has only whole intervals, and edges among them would fail the true law of any long log.
// So each edge moves to halfway between two multiples of step.
func testLaw(law Law, sorted []float64, step float64) *Test {
	n, d := float64(len(sorted)), law.distribution()
	classes := math.Floor(min(30, 2*math.Pow(n, 0.4), n/(fewestExpected+1)))
	var observed, expected []float64
	counted, covered := 0, 0.0
	for i := 1.0; i < classes; i++ {
		edge := quantile(d, i/classes)
		if step > 0 {
			edge = (math.Floor(edge/step) + 0.5) * step
		}
		count, chance := below(sorted, edge), d.CDF(edge)
		if n*min(chance-covered, 1-chance) >= fewestExpected {
			observed, expected = append(observed, float64(count-counted)), append(expected, n*(chance-covered))
			counted, covered = count, chance
		}
	}
	observed, expected = append(observed, n-float64(counted)), append(expected, n*(1-covered))
	const fittedParameters = 2
	freedom := len(observed) - 1 - fittedParameters
	if freedom < 1 {
		return nil
	}
	return newTest(stat.ChiSquare(observed, expected), freedom)
}

// quantile inverts the distribution function by bisection, which holds for the tiny shapes of a log with one vast gap.
func quantile(d distuv.Gamma, p float64) float64 {
	low, high := 0.0, d.Mean()/(1-p) // Markov's inequality
	for range 50 {
		if middle := (low + high) / 2; d.CDF(middle) < p {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}

// resolution returns the greatest step in whole seconds that divides every interval, or 0 if there is none.
func resolution(intervals []float64) float64 {
	var step int64
	for _, x := range intervals {
		seconds := math.Round(x * 60)
		if math.Abs(x*60-seconds) > 1e-4 {
			return 0
		}
		for rest := int64(seconds); rest != 0; {
			step, rest = rest, step%rest
		}
	}
	return float64(step) / 60
}

// distance returns the greatest gap between the law's distribution function and the sample's.
// A sample of over 20,000 is read at that many ranks, which is exact to 0.00005.
func distance(law Law, sorted []float64) float64 {
	n, d := len(sorted), law.distribution()
	gap := 0.0
	for i := 0; i < n; i += 1 + n/20_000 {
		chance := d.CDF(sorted[i])
		under := below(sorted, sorted[i])
		upTo := below(sorted, math.Nextafter(sorted[i], math.Inf(1)))
		gap = max(gap, chance-float64(under)/float64(n), float64(upTo)/float64(n)-chance)
	}
	return gap
}
