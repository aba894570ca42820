package arrival

import (
	"math"

	"gonum.org/v1/gonum/floats"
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
	if freedom < 1 {
		return nil
	}
	return &Test{chiSquare, freedom, distuv.ChiSquared{K: float64(freedom)}.Survival(chiSquare)}
}

// classes is a sample sorted into classes: observed[i] lie under edges[i], and the last lie beyond every edge.
type classes struct{ edges, observed []float64 }

// classify makes up to 30 classes of about equal chance under a law.
//
// A log kept to the minute has only whole intervals, and edges among them would fail the true law of any long log.
// So each edge moves to halfway between two multiples of step.
func classify(law Law, sorted []float64, step float64) (c classes) {
	n, d := float64(len(sorted)), law.distribution()
	wanted := math.Floor(min(30, 2*math.Pow(n, 0.4), n/(fewestExpected+1)))
	counted, covered := 0, 0.0
	for i := 1.0; i < wanted; i++ {
		edge := quantile(d, i/wanted)
		if step > 0 {
			edge = (math.Floor(edge/step) + 0.5) * step
		}
		if count, chance := below(sorted, edge), d.CDF(edge); n*min(chance-covered, 1-chance) >= fewestExpected {
			c.edges, c.observed = append(c.edges, edge), append(c.observed, float64(count-counted))
			counted, covered = count, chance
		}
	}
	c.observed = append(c.observed, n-float64(counted))
	return c
}

func (c classes) chiSquare(law Law) float64 {
	n, covered := floats.Sum(c.observed), 0.0
	expected := make([]float64, len(c.observed))
	for i := range expected {
		chance := 1.0
		if i < len(c.edges) {
			chance = law.distribution().CDF(c.edges[i])
		}
		expected[i], covered = n*max(chance-covered, 1e-12), chance
	}
	return stat.ChiSquare(c.observed, expected)
}

// testErlang tests a law whose shape is taken as given, and whose mean is the sample's.
func testErlang(law Law, sorted []float64, step float64) *Test {
	c := classify(law, sorted, step)
	return newTest(c.chiSquare(law), len(c.observed)-2)
}

// testGamma tests whether any gamma law with the sample's mean fits it, by the shape within a factor of 3 of the law's
// that fits the classes best. The variance gives the shape too roughly: tested as it is, a true law fails up to 5 times too often.
func testGamma(law Law, sorted []float64, step float64) *Test {
	c := classify(law, sorted, step)
	at := func(factor float64) float64 { return c.chiSquare(Law{law.Shape * factor, law.ScaleMin / factor}) }
	low, high := 1.0/3, 3.0
	for high-low > 0.002 {
		if third := (high - low) / 3; at(low+third) < at(high-third) {
			high -= third
		} else {
			low += third
		}
	}
	return newTest(min(at(1), at(low)), len(c.observed)-3)
}

// quantile inverts the distribution function by bisection, which holds for the tiny shapes of a log with one vast gap.
func quantile(d distuv.Gamma, p float64) float64 {
	low, high := 0.0, d.Mean()/(1-p) // Markov's inequality
	for range 30 {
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
