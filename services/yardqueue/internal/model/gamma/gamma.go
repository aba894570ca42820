// Package gamma draws the gamma variates of intervals and inspection times.
package gamma

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"
)

// The highest whole shapes that are quickest to draw as a sum of exponential numbers, and as a product of uniform ones.
const (
	longestSum     = 2
	longestProduct = 8
)

// Sampler draws from a gamma law with a mean of 1.
type Sampler struct {
	source *rand.PCG
	shape  float64
	phases int // the shape, where it is small and whole
}

// New returns a sampler for a shape above 0. An infinite shape always gives 1.
func New(shape float64, source *rand.PCG) *Sampler {
	s := &Sampler{source: source, shape: shape}
	if shape <= longestProduct && shape == math.Trunc(shape) {
		s.phases = int(shape)
	}
	return s
}

// Fill draws a number for each place in out. What is drawn does not depend on how it is split between calls.
func (s *Sampler) Fill(out []float64) {
	switch {
	case s.phases > 0 && s.phases <= longestSum:
		s.fillSum(out)
	case s.phases > 0:
		s.fillErlang(out)
	case math.IsInf(s.shape, 1):
		for i := range out {
			out[i] = 1
		}
	default:
		law := distuv.Gamma{Alpha: s.shape, Beta: s.shape, Src: s.source}
		for i := range out {
			out[i] = law.Rand()
		}
	}
}

// fillSum draws one or two phases by the standard library's ziggurat, which seldom needs a logarithm.
func (s *Sampler) fillSum(out []float64) {
	random := rand.New(s.source)
	scale, twice := 1/s.shape, s.phases == 2
	for i := range out {
		sum := random.ExpFloat64()
		if twice {
			sum += random.ExpFloat64()
		}
		out[i] = scale * sum
	}
}

// fillErlang sums exponential phases with one logarithm: −ln(u₁·…·uₖ)/k.
func (s *Sampler) fillErlang(out []float64) {
	scale := -1 / s.shape
	for i := range out {
		product := 1.0
		for range s.phases {
			product *= float64(int64(s.source.Uint64()>>11)+1) * 0x1p-53 // above 0, up to 1
		}
		out[i] = scale * math.Log(product)
	}
}
