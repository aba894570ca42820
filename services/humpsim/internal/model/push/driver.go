package push

import "math"

const (
	maxAcceleration = 0.05 // the most that the driver asks for, either way, in m/s²
	foresightS      = 3    // how far ahead the driver judges the speed
	catchUpS        = 10   // over which the driver makes up for having run slow or fast
	brakeBuildS     = 4
)

// driver holds a set speed by notch, coasting and brake, deciding once a second.
type driver struct {
	smooth bool    // see Job.Smooth
	lagM   float64 // behind a train that held the set speed exactly
}

// decide sets the train's control for the next second. A set speed of 0 asks for a stop.
// The controller goes up by one notch at a time, and down by any number.
func (d *driver) decide(t *train, setMS float64) {
	tolerance, excess := t.loco.ToleranceMS, t.speedMS-setMS
	if math.Abs(excess) < 2*tolerance {
		d.lagM = clamp(d.lagM-excess, catchUpS*tolerance/2)
	}
	f, short := t.forcesAt(t.headM, t.speedMS), d.lagM/catchUpS-excess
	wantedKN := f.resistance + f.grade + t.inertiaT*clamp(short/foresightS, maxAcceleration)
	highest := min(max(t.control, Coast)+1, t.loco.TopNotch())
	switch {
	case setMS == 0:
		t.brake(1)
	case wantedKN < 0 && (excess > tolerance || t.control == Brake && excess > tolerance/2):
		t.brake(-wantedKN / t.loco.brakeKN(t.speedMS))
	case d.smooth:
		t.control, t.share = highest, min(max(wantedKN/max(t.loco.EffortKN(highest, t.speedMS), 1e-9), 0), 1)
		if wantedKN <= 0 {
			t.control = Coast
		}
	case t.control != Brake && math.Abs(short-foresightS*t.acceleration(f)) < tolerance/2:
		// The notch will do for now.
	case short > tolerance && t.acceleration(f) < maxAcceleration/4:
		t.control, t.share = highest, 1 // too slow and hardly gaining, whatever the next notch gives
	default:
		t.control, t.share = t.nearestNotch(wantedKN, highest), 1
	}
}

// brake applies a share of the brake, or as much as can build up in a second.
func (t *train) brake(share float64) {
	if t.control != Brake {
		t.share = 0
	}
	t.control, t.share = Brake, min(share, 1, t.share+1.0/brakeBuildS)
}

func (t *train) nearestNotch(effortKN float64, highest int) int {
	best, bestMiss := Coast, math.Abs(effortKN)
	for notch := 1; notch <= highest; notch++ {
		if miss := math.Abs(t.loco.EffortKN(notch, t.speedMS) - effortKN); miss < bestMiss {
			best, bestMiss = notch, miss
		}
	}
	return best
}

// Wander returns the standard deviations by which a driver's train strays from a smooth one's, in
// speed and in place.
func (l *Locomotive) Wander() (speedMS, placeM float64) {
	return 0.22 * l.ToleranceMS, 1.2 * l.ToleranceMS
}

// Agility is how fast the driver can change the train's speed, in m/s². Both figures are above 0.
type Agility struct {
	Up, Down float64
}

func (t *train) agility() Agility {
	const least = 1e-3
	f := t.forcesAt(t.headM, t.speedMS)
	against := f.resistance + f.grade
	return Agility{
		Up:   min(max((t.loco.EffortKN(t.loco.TopNotch(), t.speedMS)-against)/t.inertiaT, least), maxAcceleration),
		Down: min(max((t.loco.brakeKN(t.speedMS)+against)/t.inertiaT, least), maxAcceleration),
	}
}

func clamp(x, limit float64) float64 { return min(max(x, -limit), limit) }
