package push

import (
	"github.com/hirka-rail/hirka/internal/model/car"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/stock"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/track"
)

// Brake and Coast are the driver's controls below notch 1.
const (
	Brake = -1
	Coast = 0
)

const (
	startedMS      = 0.5 // the starting resistance has faded by this speed
	locomotiveAxle = 1.2 // the equivalent mass of a driven axle and its motor, in tonnes
)

// train is the locomotive and the cuts still coupled to it: a flexible rod that does not stretch,
// with its mass spread evenly.
type train struct {
	loco  *Locomotive
	crest *track.Crest
	air   *stock.Air

	massT, inertiaT, lengthM float64
	axles                    int
	basic                    float64     // of the cars, in N/kN times tonnes
	drag                     stock.Table // as if no car led
	leader                   car.Type

	headM, speedMS float64
	control        int
	share          float64 // of the notch's effort, or of the brake
}

func newTrain(loco *Locomotive, crest *track.Crest, air *stock.Air) *train {
	return &train{
		loco: loco, crest: crest, air: air, massT: loco.MassT, lengthM: loco.LengthM, axles: loco.Axles,
		inertiaT: loco.MassT + locomotiveAxle*float64(loco.Axles),
	}
}

// couple adds a cut if sign is 1, and takes it away if sign is −1.
func (t *train) couple(c *stock.Cut, sign float64) {
	t.massT += sign * c.MassT
	t.inertiaT += sign * c.InertiaT()
	t.lengthM += sign * c.LengthM
	t.axles += int(sign) * c.Axles
	t.basic += sign * c.Resistance * c.MassT
	for i := range c.Cars {
		t.drag.Add(t.air.Drag(c.Cars[i].Type, false), sign)
	}
}

// forces are in kN. Each but traction holds the train back.
type forces struct {
	traction, brake, resistance, grade float64
}

// forcesAt returns the forces on the train with its head at x. The grade under it is
// (h(head) − h(tail))/length.
func (t *train) forcesAt(x, speedMS float64) forces {
	speedMS = max(speedMS, 0)
	tail, profile := x-t.lengthM, t.crest.Profile()
	air := t.drag.At(speedMS) + t.air.Drag(t.leader, true).At(speedMS) - t.air.Drag(t.leader, false).At(speedMS)
	specific := t.crest.Turning(tail, x) * speedMS * speedMS
	if speedMS < startedMS {
		specific += 28 / (t.massT/float64(t.axles) + 7) * (1 - speedMS/startedMS)
	}
	f := forces{
		resistance: stock.Gravity / 1000 * (t.loco.MassT*t.loco.resistance(t.control > Coast, speedMS) + t.basic + air + t.massT*specific),
		grade:      stock.Gravity * t.massT * (profile.Height(x) - profile.Height(tail)) / t.lengthM,
	}
	switch {
	case t.control > Coast:
		f.traction = t.share * t.loco.EffortKN(t.control, speedMS)
	case t.control == Brake:
		f.brake = t.share * t.loco.brakeKN(speedMS)
	}
	return f
}

func (t *train) acceleration(f forces) float64 {
	return (f.traction - f.brake - f.resistance - f.grade) / t.inertiaT
}

// move is the outcome of one step.
type move struct {
	headM, speedMS, acceleration      float64
	tractionKJ, brakeKJ, resistanceKJ float64
}

// try returns one Runge–Kutta step of the fourth order from the forces f of the moment, and leaves
// the train where it is. A train that comes to rest stays there: it never rolls back.
func (t *train) try(f forces, dt float64) move {
	a := t.acceleration(f)
	stops := t.speedMS+a*dt <= 0
	if stops {
		if t.speedMS == 0 {
			return move{headM: t.headM}
		}
		dt = -t.speedMS / a
	}
	m, v := move{headM: t.headM, speedMS: t.speedMS}, t.speedMS
	for stage, weight := range [4]float64{dt / 6, dt / 3, dt / 3, dt / 6} {
		if stage > 0 {
			ahead := dt / 2
			if stage == 3 {
				ahead = dt
			}
			x := t.headM + ahead*v
			v = t.speedMS + ahead*a
			f = t.forcesAt(x, v)
			a = t.acceleration(f)
		}
		m.headM += weight * v
		m.speedMS += weight * a
		m.tractionKJ += weight * v * f.traction
		m.brakeKJ += weight * v * f.brake
		m.resistanceKJ += weight * v * f.resistance
	}
	m.acceleration = a
	if stops || m.speedMS < 0 {
		m.speedMS = 0
	}
	return m
}

// energyKJ returns the train's potential and kinetic energy.
func (t *train) energyKJ() float64 {
	return stock.Gravity*t.massT*t.crest.Profile().MeanHeight(t.headM-t.lengthM, t.headM) + t.inertiaT*t.speedMS*t.speedMS/2
}
