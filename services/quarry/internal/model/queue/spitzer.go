package queue

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mathext"
)

// spitzer returns the mean wait in a queue with gamma intervals of scale 1 and constant service,
// at a load between 0 and 1, by Spitzer's series:
//
//	W = Σ E[(n·t − Sₙ)⁺]/n
//
// where t = load·shape, and Sₙ, the sum of n intervals, is gamma with n times the shape.
//
// Near a load of 1 the series needs billions of terms. All after the first few are therefore summed
// as an integral, by the Euler–Maclaurin midpoint rule, which leaves about eight correct figures.
func spitzer(shape, load float64) float64 {
	const (
		summed     = 64
		negligible = 40 // terms fall as exp(−n·shape·rate)
	)
	rate := decayRate(load)
	term := func(n float64) float64 { return excess(n*shape, load, rate) / n }
	last := 1 + negligible/(shape*rate)
	sum := 0.0
	for n := 1.0; n <= min(summed, last); n++ {
		sum += term(n)
	}
	if last <= summed {
		return sum
	}
	sum += (term(summed+1) - term(summed)) / 24
	byLog := func(u float64) float64 { return excess(math.Exp(u)*shape, load, rate) }
	for u := math.Log(summed + 0.5); u < math.Log(last); u++ {
		sum += quad.Fixed(byLog, u, u+1, 10, quad.Legendre{}, 0)
	}
	return sum
}

// decayRate returns ρ − 1 − ln ρ, without the cancellation near ρ = 1.
func decayRate(load float64) float64 {
	if idle := 1 - load; idle < 1e-3 {
		return idle * idle * (1.0/2 + idle*(1.0/3+idle*(1.0/4+idle/5)))
	}
	return load - 1 - math.Log(load)
}

// excess returns E[(x − G)⁺] for x = load·a and a gamma variable G of shape a:
//
//	(x − a)·P(a, x) + xᵃ·e⁻ˣ/Γ(a)
//
// For a large shape both parts lose their figures, and the first term of Temme's uniform expansion
// of P takes over. Its relative error is of the order 1/a.
func excess(a, load, rate float64) float64 {
	const large = 1e5
	x, idle := load*a, 1-load
	if a > large {
		z := math.Sqrt(a * rate)
		return max(0, idle*a/2*(math.Exp(-z*z)/(z*math.SqrtPi)-math.Erfc(z)))
	}
	logGamma, _ := math.Lgamma(a)
	return max(0, math.Exp(a*math.Log(x)-x-logGamma)-idle*a*mathext.GammaIncReg(a, x))
}
