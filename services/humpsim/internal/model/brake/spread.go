package brake

import "math"

// moments are weighted sums of the first three powers of a deviation.
type moments [3]float64

func (m *moments) add(deviation, weight float64) {
	m[0] += weight * deviation
	m[1] += weight * deviation * deviation
	m[2] += weight * deviation * deviation * deviation
}

// spread is a distribution known by its first three cumulants. It is taken to be a shifted gamma
// distribution (Pearson's type III), because a slow cut is much later than a fast one is early.
type spread struct {
	mean, variance, third float64
}

// add adds an independent deviation.
func (s *spread) add(m moments) {
	s.mean += m[0]
	s.variance += m[1] - m[0]*m[0]
	s.third += m[2] - 3*m[0]*m[1] + 2*m[0]*m[0]*m[0]
}

// shape returns the standard deviation and the skewness, neither of them 0.
func (s spread) shape() (sd, skew float64) {
	const leastSD, leastSkew, maxSkew = 1e-6, 1e-4, 2.5
	sd = math.Sqrt(max(s.variance, leastSD*leastSD))
	skew = s.third / (sd * sd * sd)
	return sd, math.Copysign(min(max(math.Abs(skew), leastSkew), maxSkew), skew)
}

// below returns the chance of a value below x, by Wilson and Hilferty's cube root.
func (s spread) below(x float64) float64 {
	sd, skew := s.shape()
	return normalBelow(6/skew*(math.Cbrt(1+skew*(x-s.mean)/(2*sd))-1) + skew/6)
}

// quantile returns the value that lies as high as z does among standard normal numbers.
func (s spread) quantile(z float64) float64 {
	sd, skew := s.shape()
	root := 1 + skew*(z-skew/6)/6
	return s.mean + 2*sd/skew*(root*root*root-1)
}

// shortfall returns the mean of max(0, x − value), taking the distribution as normal.
func (s spread) shortfall(x float64) float64 {
	sd, _ := s.shape()
	z := (x - s.mean) / sd
	return sd * (z*normalBelow(z) + normalDensity(z))
}

// chanceWithin returns the chance that later comes less than a gap after earlier. It sums over the
// narrower of the two, in steps of one standard deviation.
func chanceWithin(earlier, later spread, gap float64) float64 {
	if earlier.variance > later.variance {
		earlier, later = later.mirrored(), earlier.mirrored()
	}
	chance := 0.0
	for z := -5.0; z <= 5; z++ {
		chance += normalDensity(z) * later.below(earlier.quantile(z)+gap)
	}
	return min(chance, 1)
}

func (s spread) mirrored() spread { return spread{-s.mean, s.variance, -s.third} }

func normalBelow(z float64) float64 { return math.Erfc(-z/math.Sqrt2) / 2 }

func normalDensity(z float64) float64 { return math.Exp(-z*z/2) / math.Sqrt(2*math.Pi) }
