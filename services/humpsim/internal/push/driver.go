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
	lagM float64 // behind a train that held the set speed exactly
}

// decide sets the train's control for the next second. A set speed of 0 asks for a stop.
// The controller goes up by one notch at a time, and down by any number.
func (d *driver) decide(t *train, setMS float64) {
	tolerance, excess := t.loco.ToleranceMS, t.speedMS-setMS
	if math.Abs(excess) < 2*tolerance {
		d.lagM = clamp(d.lagM-excess, catchUpS*tolerance/2)
	}
	if setMS == 0 || t.control <= Coast && excess > tolerance || t.control == Brake && excess > tolerance/2 {
		t.control, t.brakeShare = Brake, min(1, t.brakeShare+1.0/brakeBuildS)
		return
	}
	t.control, t.brakeShare = max(t.control, Coast), 0

	f := t.forcesAt(t.headM, t.speedMS)
	short := d.lagM/catchUpS - excess
	if math.Abs(short-foresightS*t.acceleration(f)) < tolerance/2 {
		return
	}
	wantedKN := f.resistance + f.grade + t.inertiaT*clamp(short/foresightS, maxAcceleration)
	best, bestMiss := Coast, math.Abs(wantedKN)
	for notch := 1; notch <= min(t.control+1, t.loco.TopNotch()); notch++ {
		if miss := math.Abs(t.loco.EffortKN(notch, t.speedMS) - wantedKN); miss < bestMiss {
			best, bestMiss = notch, miss
		}
	}
	if short > tolerance && t.acceleration(f) < maxAcceleration/4 {
		best = min(t.control+1, t.loco.TopNotch()) // too slow and hardly gaining, whatever the next notch gives
	}
	t.control = best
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
