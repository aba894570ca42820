package humping

import "math"

// Uncoupling is how the cuts are parted at the crest.
type Uncoupling struct {
	// People take the pins in turn. There are none if a machine does it.
	People          int
	PinS, WalkingMS float64
	FailedShare     float64
	FailedMin       float64
}

// fastestMS returns the highest speed at which a person is back in time for a pin that comes a length
// after the last one. The person walks with a pin for t seconds, and then back at a pace u, so
//
//	v·t·(1 + v/u) ≤ length.
func (u Uncoupling) fastestMS(lengthM float64) float64 {
	return u.WalkingMS / 2 * (math.Sqrt(1+4*lengthM/(u.PinS*u.WalkingMS)) - 1)
}

// slowingMS2 is the rate at which a driver is expected to slow down for a short cut: the share of the
// driver's 0.05 m/s² that a plan may use.
const slowingMS2 = agilityShare * 0.05

// limit gives each cut the highest speed to which it may be pushed.
//
// A cut's pin is at its rear, so it comes a cut's length after that of the cut before. Nobody has to hurry for
// the first pins after a stop. The train must be down to a speed as the length that needs it begins, and so
// starts to slow some cuts before.
func (u Uncoupling) limit(cuts []Cut) {
	started := 0 // the first cut since the train stood
	for i := range cuts {
		cuts[i].maxMS = math.Inf(1)
		if cuts[i].SetOut() {
			started = i + 1
		}
		if u.People == 0 || i-u.People < started {
			continue
		}
		lengthM := 0.0
		for k := i - u.People + 1; k <= i; k++ {
			lengthM += cuts[k].LengthM
		}
		for k := i - u.People; k <= i; k++ {
			cuts[k].maxMS = min(cuts[k].maxMS, u.fastestMS(lengthM))
		}
	}
	for i := len(cuts) - 2; i >= 0; i-- {
		next := &cuts[i+1]
		cuts[i].maxMS = min(cuts[i].maxMS, math.Sqrt(next.maxMS*next.maxMS+2*slowingMS2*next.LengthM))
	}
}
