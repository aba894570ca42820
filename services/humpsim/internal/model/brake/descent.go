// Package brake is the retarders' controller. The last position on a route aims each cut at the
// standing cars, and the positions before it space the cuts for the switches where they part.
// The controller knows a cut's resistance, and sets its exit speeds, only with errors.
package brake

import (
	"math"

	"github.com/hirka-rail/hirka/services/humpsim/internal/model/roll"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/track"
)

const (
	// SlowestAimMS is the lowest exit speed that the controller asks of the last position.
	SlowestAimMS = 0.7
	// SlowestSpacingMS is the lowest speed at which it lets a cut run from one position to the next.
	SlowestSpacingMS = 2.5

	slowestExitMS = 0.4 // the retarders open at this speed, whatever their error
	// leastReserveM is the least energy height by which the aim keeps below the limit. It covers the
	// controller's own arithmetic, where the other errors are too small to.
	leastReserveM = 0.015
)

// Method is how the exit speeds of the spacing positions are chosen.
type Method int

// The methods.
const (
	// Optimal plans the whole train ahead.
	Optimal Method = iota
	// EachCut knows each cut and those ahead of it, and nothing of those to come.
	EachCut
	// ByWeight reads the speeds from a [Table].
	ByWeight
)

// Control is the controller's settings.
type Control struct {
	Method Method
	// Table is for ByWeight.
	Table Table
	// OperatorErrorMS is an error of the exit speeds besides the retarders' own.
	OperatorErrorMS float64
	// SwitchTimeS is how long a switch must be clear to be thrown, and RetarderTimeS how long a
	// retarder must be clear to be set for the next cut.
	SwitchTimeS, RetarderTimeS float64
	// Caution is how many standard deviations below the coupling speed the controller aims.
	Caution float64
	// Exact plans as if there were no errors, as design checks do.
	Exact bool
}

// Target is where a cut's centre will be when it meets the standing cars, and how fast it may meet them.
type Target struct {
	AtM, CouplingMS float64
}

// Descent is one cut, its course and its braking.
type Descent struct {
	Course roll.Course
	Target Target
	Wander Wander
	// Exits is the speed asked of each position.
	Exits roll.Exits

	exitErrorMS [track.MaxPositions]float64
	markedM     []float64   // the place of each mark
	furthestM   float64     // of the marks
	marks       []roll.Mark // where it comes to or leaves a gate
	spreads     []spread    // of the figures, and then of the time at each mark
	modes       []mode
	link        []float64  // the memory of its margins with the cut before it
	estimates   []estimate // the memory of the modes' times
	bench       *bench
}

// bench is the memory for trial runs, which the descents of a plan use in turn.
type bench struct {
	runs   [roll.MaxRuns]roll.Run
	order  []int
	marks  []roll.Mark
	delays []roll.Delay
	values []float64
	sums   []moments
}

// Aim sets the last position's exit speed: the highest at which the cut, with the controller's
// caution against both kinds of error, couples no faster than the target allows.
func (d *Descent) Aim(target Target, c Control) {
	d.Target = target
	course, cut := &d.Course, d.Course.Cut
	last := len(course.Route.Positions) - 1
	if last < 0 {
		return
	}
	from, to := course.Mark(course.ExitM(last)), course.Mark(target.AtM)
	limitM := func(basic float64) float64 { return course.Need(from, to, cut.Height(target.CouplingMS), basic) }
	highestM := limitM(cut.Resistance)
	speed := cut.Speed(highestM)
	if !c.Exact {
		forGoodRunner := cut.Speed(limitM(max(cut.Resistance-cut.ResistanceSD, 0)))
		speed -= c.Caution * math.Hypot(speed-forGoodRunner, d.exitErrorMS[last])
		speed = min(speed, cut.Speed(highestM-leastReserveM))
	}
	d.Exits[last] = max(speed, SlowestAimMS)
}
