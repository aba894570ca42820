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
)

// Control is the controller's settings.
type Control struct {
	// SwitchTimeS is how long a switch must be clear to be thrown.
	SwitchTimeS float64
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

	markedM   []float64   // the place of each mark
	furthestM float64     // of the marks
	marks     []roll.Mark // where it comes to or leaves a gate
	times     []spread    // at each mark
	modes     []mode
	run       roll.Run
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
	position := &course.Route.Positions[last]
	from, to := course.Mark(position.ToM), course.Mark(target.AtM)
	limit := func(basic float64) float64 {
		return cut.Speed(course.Need(from, to, cut.Height(target.CouplingMS), basic))
	}
	speed := limit(cut.Resistance)
	if !c.Exact {
		speed -= c.Caution * math.Hypot(speed-limit(max(cut.Resistance-cut.ResistanceSD, 0)), position.Retarder.ExitErrorMS)
	}
	d.Exits[last] = max(speed, SlowestAimMS)
}

// Outlook is what to expect of a descent, over all errors.
type Outlook struct {
	HardRisk, StallRisk, GapM float64
	// ExitMS and BrakedM are each position's exit speed and work, without errors.
	ExitMS, BrakedM [track.MaxPositions]float64
	// EnergyKWh counts one use of a retarder for each full energy height that it takes out.
	EnergyKWh float64
}

// The figures of a run whose spread Assess works out, before those of the marks.
const (
	arrival   = iota // the energy height at the target
	overshoot        // the same as a distance
	reserve          // the energy height at the start of the bowl
	figures
)

// hermite is the Gauss–Hermite rule of five points for a standard normal number, less its middle.
var hermite = [...]struct{ z, weight float64 }{
	{-2.8569700138728056, 0.011257411327720691}, {-1.3556261799742659, 0.22207592200561266},
	{1.3556261799742659, 0.22207592200561266}, {2.8569700138728056, 0.011257411327720691},
}

// Assess returns the outlook of a descent that has been aimed, and readies it for [Plan.Interval].
// It varies one error at a time over a quadrature rule and adds up the moments, so that it needs no
// random numbers and varies smoothly.
func (d *Descent) Assess() Outlook {
	route := d.Course.Route
	target, bowl := d.Course.Mark(d.Target.AtM), d.Course.Mark(route.BowlM)
	until := d.Until()
	n := figures + len(d.marks)
	nominal, values := make([]float64, n), make([]float64, n)
	d.observe(nominal, Errors{}, target, bowl, until)

	var o Outlook
	for i, p := range route.Positions {
		o.ExitMS[i], o.BrakedM[i] = d.run.Exit(i).SpeedMS, d.run.BrakedM[i]
		o.EnergyKWh += o.BrakedM[i] / p.Retarder.EnergyHeightM * p.Retarder.EnergyPerUseKWh
	}
	spreads, sums := make([]spread, n), make([]moments, n)
	for i := range spreads {
		spreads[i].mean = nominal[i]
	}
	for source := range (Errors{}) {
		if !d.errs(source) {
			continue
		}
		clear(sums)
		for _, point := range hermite {
			var e Errors
			e[source] = point.z
			d.observe(values, e, target, bowl, until)
			for i := range sums {
				sums[i].add(values[i]-nominal[i], point.weight)
			}
		}
		if source == unmeasured || source == crestSpeed {
			sums[arrival], sums[overshoot] = moments{}, moments{} // the controller will know these when it aims
		}
		for i := range spreads {
			spreads[i].add(sums[i])
		}
	}
	d.times = spreads[figures:]
	for i := range d.times {
		d.times[i].variance += d.releaseVariance()
	}
	o.HardRisk = 1 - spreads[arrival].below(d.Course.Cut.Height(d.Target.CouplingMS))
	o.StallRisk = spreads[reserve].below(0)
	roomM := d.Target.AtM - d.Course.Cut.RearM - route.BowlM
	o.GapM = max(0, spreads[overshoot].shortfall(0)-spreads[overshoot].shortfall(-roomM))
	return o
}

// observe rolls the cut with some errors, and writes the figures of the run.
func (d *Descent) observe(values []float64, e Errors, target, bowl, until roll.Mark) {
	const leastSlowing = 0.3e-3
	r, route := &d.run, d.Course.Route
	d.Roll(r, e, until, nil)
	values[arrival] = r.HeightAt(target)
	values[overshoot] = values[arrival] / max(d.Course.Slowing(target, d.resistance(e)), leastSlowing)
	values[reserve] = r.HeightAt(bowl)
	// A position at the mouth of the bowl lets a cut out slowly, but never stops it.
	if last := len(route.Positions) - 1; last >= 0 && route.Positions[last].ToM > route.BowlM-10 {
		values[reserve] += r.BrakedM[last]
	}
	for i, m := range d.marks {
		values[figures+i] = r.TimeAt(m)
	}
}
