package brake

import (
	"math/rand/v2"

	"github.com/hirka-rail/hirka/services/humpsim/internal/model/roll"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/stock"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/track"
)

// Wander is the standard deviations of a train's speed and place about those that were foreseen.
// It is zero for a push that has happened.
type Wander struct {
	SpeedMS, PlaceM float64
}

// The sources of error.
const (
	misjudged  = iota // the true resistance, about the measured one
	unmeasured        // the resistance that will be measured, about that of the class
	crestSpeed
	firstExit // and one more for each further position
)

// Errors is one draw of what the controller does not know, in standard deviations. In each, a
// positive number slows the cut.
type Errors [firstExit + track.MaxPositions]float64

// DrawErrors draws one cut's errors.
func DrawErrors(random *rand.Rand) (e Errors) {
	for i := range e {
		e[i] = random.NormFloat64()
	}
	return e
}

// errs reports whether a source of error bears on the descent.
func (d *Descent) errs(source int) bool {
	switch source {
	case misjudged:
		return d.Course.Cut.ResistanceSD > 0
	case unmeasured:
		return d.Course.Cut.UnmeasuredSD > 0
	case crestSpeed:
		return d.Wander.SpeedMS > 0
	}
	position := source - firstExit
	return position < len(d.Course.Route.Positions) && d.Exits[position] != roll.Open
}

// Roll runs the cut with some errors as far as a mark. See [roll.Orders] for ahead.
func (d *Descent) Roll(r *roll.Run, e Errors, until roll.Mark, ahead []roll.Ahead) {
	o := d.orders(e)
	o.Ahead = ahead
	d.Course.Roll(r, o, until)
}

func (d *Descent) orders(e Errors) roll.Orders {
	o := roll.Orders{Resistance: d.resistance(e), Exits: d.Exits, FasterMS: -e[crestSpeed] * d.Wander.SpeedMS}
	for i := range d.Course.Route.Positions {
		o.Exits[i] = max(o.Exits[i]-e[firstExit+i]*d.exitErrorMS[i], slowestExitMS)
	}
	return o
}

func (d *Descent) resistance(e Errors) float64 {
	cut := d.Course.Cut
	basic := cut.Resistance
	if e[unmeasured] != 0 {
		basic = stock.Gamma(basic, cut.UnmeasuredSD, e[unmeasured])
	}
	if e[misjudged] != 0 {
		basic = stock.Gamma(basic, cut.ResistanceSD, e[misjudged])
	}
	return basic
}

// releaseVariance is that of the moment when the cut leaves its train.
func (d *Descent) releaseVariance() float64 {
	sd := d.Wander.PlaceM / max(d.Course.Release.SpeedMS, slowestExitMS)
	return sd * sd
}
