package design

import "math"

// slack is the relative error forgiven at a floor or a ceiling, where floating point would
// otherwise make 0.1 × 30 cars into 4. It covers the error of summing 10,000 flows.
const slack = 1e-11

func floor(x float64) int { return int(math.Floor(x * (1 + slack))) }

func ceil(x float64) int { return int(math.Ceil(x * (1 - slack))) }

// round takes a half upward.
func round(x float64) int { return floor(x + 0.5) }
