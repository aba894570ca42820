// Package halftrip times a half-trip: one shunting move from rest to rest, with no reversal.
// A route with reversals is the sum of its half-trips.
package halftrip

import "math"

// Norms say how quickly a consist gathers and loses speed. Reaching a speed and stopping from it
// take α + β·cars seconds together, for each km/h of that speed.
type Norms struct {
	// AlphaS is α, the locomotive's own part, in seconds per km/h.
	AlphaS float64
	// BetaS is β, the part of each car, in seconds per km/h.
	BetaS float64
}

// Customary returns the values in common use on 1520 mm railways: α = 2.44 and β = 0.1.
// They have not been checked against a standard.
func Customary() Norms { return Norms{AlphaS: 2.44, BetaS: 0.1} }

// Inertia returns k = α + β·cars, in seconds per km/h.
func (n Norms) Inertia(cars int) float64 { return n.AlphaS + n.BetaS*float64(cars) }

// ReachM returns the shortest half-trip on which a consist reaches the limit: k·v²/7.2 metres.
func (n Norms) ReachM(cars int, limitKmH float64) float64 {
	return n.Inertia(cars) * limitKmH * limitKmH / 7.2
}

// Minutes returns the time of a half-trip of l metres under a limit of v km/h, which must be above 0:
//
//	t = k·v/120 + 0.06·l/v
//
// On a distance under [Norms.ReachM] the consist brakes as soon as it stops accelerating:
//
//	t = √(20·l·k)/100
func (n Norms) Minutes(cars int, lengthM, limitKmH float64) float64 {
	return n.MinutesAtMean(cars, lengthM, limitKmH, limitKmH)
}

// MinutesAtMean is [Norms.Minutes] for a route whose limits differ, in the approximation of
// Kozachenko, Berezovyi, Malashkin and Khylkevych: the consist gathers and loses limitKmH once, and
// covers the distance at meanKmH, the mean of the limits weighted by length. It errs on the quick side.
func (n Norms) MinutesAtMean(cars int, lengthM, limitKmH, meanKmH float64) float64 {
	k := n.Inertia(cars)
	if lengthM < n.ReachM(cars, limitKmH) {
		return math.Sqrt(20*lengthM*k) / 100
	}
	return k*limitKmH/120 + SteadyMinutes(lengthM, meanKmH)
}

// SteadyMinutes returns the time to cover a distance at a constant speed above 0: 0.06·l/v.
func SteadyMinutes(lengthM, speedKmH float64) float64 { return 0.06 * lengthM / speedKmH }
