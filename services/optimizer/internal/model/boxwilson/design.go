package boxwilson

import "math/bits"

const (
	// MaxFactors is as many as the fractional design can hold.
	MaxFactors = 32
	// maxFullFactors is the largest number of factors for which every combination is run.
	maxFullFactors = 10
	fractionRuns   = 2 * MaxFactors
)

// design returns the runs of a two-level design, each with −1 or +1 for every factor.
//
// Beyond maxFullFactors it is a fraction of resolution IV: each factor's column is the product of
// an odd number of six base columns, so no main effect is confused with another, or with any
// interaction of two factors.
func design(factors int) [][]float64 {
	runs, columns := 1<<min(factors, maxFullFactors), make([]uint, 0, factors)
	if factors > maxFullFactors {
		runs = fractionRuns
	}
	for weight := 1; len(columns) < factors; weight += 2 {
		for column := uint(1); column < uint(runs) && len(columns) < factors; column++ {
			if bits.OnesCount(column) == weight {
				columns = append(columns, column)
			}
		}
	}
	signs := make([][]float64, runs)
	for run := range signs {
		signs[run] = make([]float64, factors)
		for f, column := range columns {
			signs[run][f] = float64(2*(bits.OnesCount(uint(run)&column)%2) - 1)
		}
	}
	return signs
}

// regress fits cost = intercept + Σ coefficient·sign by least squares. The columns are orthogonal,
// so each coefficient is a mean.
func regress(signs [][]float64, costs []float64) (intercept float64, coefficients []float64) {
	runs := float64(len(signs))
	coefficients = make([]float64, len(signs[0]))
	for run, cost := range costs {
		intercept += cost / runs
		for f, sign := range signs[run] {
			coefficients[f] += sign * (cost - costs[0]) / runs // the shift makes an idle factor exactly 0
		}
	}
	return intercept, coefficients
}
