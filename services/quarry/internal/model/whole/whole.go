// Package whole rounds quotients to whole consists and trips, where an error in the last binary
// digit must not add or lose one.
package whole

import "math"

// slack is far above the error of a few operations, and far below any difference that inputs mean.
const slack = 1e-12

// most keeps a result within an int32, which is over every limit that it is checked against.
const most = math.MaxInt32

// Floor returns the largest whole number that x reaches, from 0 to 2³¹ − 1.
func Floor(x float64) int { return int(min(max(math.Floor(x*(1+slack)), 0), most)) }

// Ceil returns the least whole number that covers x, from 0 to 2³¹ − 1.
func Ceil(x float64) int { return int(min(max(math.Ceil(x*(1-slack)), 0), most)) }
