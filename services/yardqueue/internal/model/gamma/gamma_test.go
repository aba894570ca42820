package gamma

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

func TestDrawsFollowTheLaw(t *testing.T) {
	const n = 20_000
	for _, shape := range []float64{0.1, 0.7, 1, 1.35, 2, 8, 9, 400} {
		draws := make([]float64, n)
		New(shape, rand.NewPCG(1, 2)).Fill(draws)
		slices.Sort(draws)
		gap := 0.0
		for i, x := range draws {
			gap = max(gap, math.Abs(distuv.Gamma{Alpha: shape, Beta: shape}.CDF(x)-float64(i)/n))
		}
		if !(gap <= 1.95/math.Sqrt(n)) { // Kolmogorov's test at 0.1%
			t.Errorf("shape %v: the distribution functions differ by %.4f", shape, gap)
		}
	}
}

func TestDrawsDoNotDependOnHowTheyAreSplit(t *testing.T) {
	for _, shape := range []float64{2, 1.35} {
		whole, split := make([]float64, 100), make([]float64, 100)
		New(shape, rand.NewPCG(1, 2)).Fill(whole)
		s := New(shape, rand.NewPCG(1, 2))
		for part := range slices.Chunk(split, 7) {
			s.Fill(part)
		}
		if !slices.Equal(whole, split) {
			t.Errorf("shape %v: the draws differ", shape)
		}
	}
}
