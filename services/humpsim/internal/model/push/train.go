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
// with its mass on its bogies.
type train struct {
	loco  *Locomotive
	crest *track.Crest
	air   *stock.Air

	massT, inertiaT, lengthM float64
	axles                    int
	basic                    float64     // of the cars, in N/kN times tonnes
	drag                     stock.Table // as if no car led
	leader                   car.Type
	// loads stand from the head, which is goneM behind where that of the whole train would be.
	loads []load
	goneM float64
	span  span

	headM, speedMS float64
	control        int
	share          float64 // of the notch's effort, or of the brake
}

// load is a mass at a distance behind the head of the whole train.
type load struct{ behindM, massT float64 }

// span is the force of the grade at two places of the head, between which it is taken to change evenly.
type span struct {
	known        bool
	fromM        float64
	fromKN, toKN float64
}

// spanM is short beside the vertical curves, over which the force on a bogie does change evenly.
const spanM = 1.5

func newTrain(loco *Locomotive, crest *track.Crest, air *stock.Air, cuts []*stock.Cut) *train {
	t := &train{
		loco: loco, crest: crest, air: air, massT: loco.MassT, lengthM: loco.LengthM, axles: loco.Axles,
		inertiaT: loco.MassT + locomotiveAxle*float64(loco.Axles),
	}
	behindM := 0.0
	for _, c := range cuts {
		t.couple(c, 1)
		for _, b := range c.Bogies {
			t.loads = append(t.loads, load{behindM + c.FrontM - b.OffsetM, b.Share * c.MassT})
		}
		behindM += c.LengthM
	}
	t.loads = append(t.loads, load{behindM + loco.LengthM/2, loco.MassT})
	return t
}

// uncouple takes the leading cut away.
func (t *train) uncouple(c *stock.Cut) {
	t.couple(c, -1)
	t.loads = t.loads[len(c.Bogies):]
	t.goneM += c.LengthM
	t.headM -= c.LengthM
	t.span.known = false
}

// gradeKN returns the force with which the grades hold the train back, with its head at x.
func (t *train) gradeKN(x float64) float64 {
	s := &t.span
	switch {
	case !s.known || x < s.fromM-spanM || x > s.fromM+2*spanM:
		*s = span{known: true, fromM: x, fromKN: t.sumGradeKN(x), toKN: t.sumGradeKN(x + spanM)}
	case x > s.fromM+spanM:
		*s = span{known: true, fromM: s.fromM + spanM, fromKN: s.toKN, toKN: t.sumGradeKN(s.fromM + 2*spanM)}
	}
	return s.fromKN + (s.toKN-s.fromKN)*(x-s.fromM)/spanM
}

// sumGradeKN adds up the grade under each load. Most of them stand on the one grade of the receiving track.
func (t *train) sumGradeKN(x float64) float64 {
	profile := t.crest.Profile()
	uniformM, uniform := profile.Uniform()
	fall := t.massT * uniform
	for _, l := range t.loads {
		at := x + t.goneM - l.behindM
		if at <= uniformM {
			break
		}
		_, grade := profile.At(at)
		fall += l.massT * (grade - uniform)
	}
	return -stock.Gravity * fall / 1000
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

// forcesAt returns the forces on the train with its head at x.
func (t *train) forcesAt(x, speedMS float64) forces {
	speedMS = max(speedMS, 0)
	air := t.drag.At(speedMS) + t.air.Drag(t.leader, true).At(speedMS) - t.air.Drag(t.leader, false).At(speedMS)
	specific := t.crest.Turning(x-t.lengthM, x) * speedMS * speedMS
	if speedMS < startedMS {
		specific += 28 / (t.massT/float64(t.axles) + 7) * (1 - speedMS/startedMS)
	}
	f := forces{
		resistance: stock.Gravity / 1000 * (t.loco.MassT*t.loco.resistance(t.control > Coast, speedMS) + t.basic + air + t.massT*specific),
		grade:      t.gradeKN(x),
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
	energy := t.inertiaT * t.speedMS * t.speedMS / 2
	for _, l := range t.loads {
		energy += stock.Gravity * l.massT * t.crest.Profile().Height(t.headM+t.goneM-l.behindM)
	}
	return energy
}
