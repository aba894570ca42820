package brake

import (
	"cmp"
	"slices"

	"github.com/hirka-rail/hirka/services/humpsim/internal/model/roll"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/track"
)

const (
	entryMargin    = 2   // standard deviations of the exit speed, kept below a limit
	probe          = 1.5 // standard deviations to the slow side, at which an exit's error is weighed
	leastSpacingMS = 0.03
)

// mode is one choice of exit speeds, with the time that it gives at each mark.
type mode struct {
	exits roll.Exits
	times []estimate
}

type estimate struct{ mean, variance float64 }

// speedRange is the exit speeds that the rest of the route can accept from a position.
type speedRange struct{ low, high float64 }

// accepted works back from the aim. A position must deliver the cut no faster than the next one
// may be entered or can brake away, and no slower than lets it reach the target. Where the two
// conflict, the upper bound holds.
func (d *Descent) accepted(c Control) (ranges [track.MaxPositions]speedRange) {
	course, cut, positions := &d.Course, d.Course.Cut, d.Course.Route.Positions
	last := len(positions) - 1
	errorOf := func(i int) float64 {
		if c.Exact {
			return 0
		}
		return d.exitErrorMS[i]
	}
	// through returns the height at which a cut enters a position, to leave it at a speed after some braking.
	through := func(i int, exitMS, brakedM float64) float64 {
		exitM := cut.Height(exitMS)
		return exitM + brakedM + course.Loss(i, exitM+brakedM, exitM, cut.Resistance)
	}
	need := func(fromM, toM, heightM float64) float64 {
		return course.Need(course.Mark(fromM), course.Mark(toM), heightM, cut.Resistance)
	}
	ranges[last] = speedRange{d.Exits[last] + errorOf(last), d.Exits[last]}
	for i := last - 1; i >= 0; i-- {
		exitM, nextM := course.ExitM(i), course.EntryM(i+1)
		slowest := max(through(i+1, ranges[i+1].low, 0), cut.Height(SlowestSpacingMS))
		fastest := min(through(i+1, ranges[i+1].high, course.CapacityM(i+1)), cut.Height(positions[i+1].Retarder.MaxEntryMS))
		high := max(cut.Speed(need(exitM, nextM, fastest))-entryMargin*errorOf(i), SlowestSpacingMS)
		low := max(cut.Speed(need(exitM, nextM, slowest)), SlowestSpacingMS)
		ranges[i] = speedRange{min(low, high), high}
	}
	return ranges
}

// listModes covers the feasible region of a descent that has been aimed with a grid of modes, the
// fastest first.
func (d *Descent) listModes(c Control) {
	d.modes = append(d.modes[:0], mode{exits: d.Exits})
	if spacing := len(d.Course.Route.Positions) - 1; spacing > 0 {
		ranges := d.accepted(c)
		for position := range spacing {
			d.branch(position, ranges[position])
		}
	}
	d.estimates = resize(d.estimates, len(d.modes)*len(d.marks))
	for i := range d.modes {
		d.modes[i].times = d.estimates[i*len(d.marks):][:len(d.marks)]
	}
	if len(d.marks) > 0 {
		d.timeModes(c)
	}
}

// branch replaces each mode by one for each level of the next spacing position.
func (d *Descent) branch(position int, accepted speedRange) {
	runs := d.bench.runs[:len(d.modes)]
	for i := range runs {
		runs[i].Orders = d.Course.Free()
		copy(runs[i].Exits[:position], d.modes[i].exits[:])
	}
	d.Course.RollAll(runs, d.Course.Mark(d.Course.ExitM(position)))
	for i := range runs {
		free := runs[i].Exit(position)
		fullyBraked := d.Course.Cut.Speed(free.HeightM - d.Course.CapacityM(position))
		high := min(free.SpeedMS, max(accepted.high, fullyBraked))
		low := min(high, max(accepted.low, fullyBraked))

		steps := 2
		if position == len(d.Course.Route.Positions)-2 {
			steps = 4 // the longest stretch follows the last spacing position
		}
		if high-low < leastSpacingMS {
			steps = 0
		}
		for level := range steps + 1 {
			m := d.modes[i]
			if level > 0 || high < free.SpeedMS {
				m.exits[position] = high - (high-low)*float64(level)/float64(max(steps, 1))
			}
			d.modes = append(d.modes, m)
		}
	}
	d.modes = slices.Delete(d.modes, 0, len(runs))
}

// timeModes fills in the times of every mode, from one run of each.
func (d *Descent) timeModes(c Control) {
	b := d.bench
	runs := b.runs[:len(d.modes)]
	for i := range runs {
		runs[i].Orders = roll.Orders{Resistance: d.Course.Cut.Resistance, Exits: d.modes[i].exits}
	}
	d.Course.RollAll(runs, d.Course.Mark(d.furthestM))

	b.order = resize(b.order, len(d.marks))
	for i := range b.order {
		b.order[i] = i
	}
	slices.SortFunc(b.order, func(i, j int) int { return cmp.Compare(d.markedM[i], d.markedM[j]) })
	b.marks = b.marks[:0]
	for _, i := range b.order {
		b.marks = append(b.marks, d.marks[i])
	}
	b.delays = resize(b.delays, len(d.marks))
	for m := range runs {
		var variances roll.Delay
		if !c.Exact {
			variances = d.variances(&runs[m].Exits)
		}
		runs[m].Delays(b.marks, b.delays)
		for k, i := range b.order {
			d.modes[m].times[i] = estimate{runs[m].TimeAt(b.marks[k]), d.releaseVariance() + weigh(&b.delays[k], &variances)}
		}
	}
}

// variances returns the variance of each of the changes that delay a run.
func (d *Descent) variances(exits *roll.Exits) roll.Delay {
	cut := d.Course.Cut
	releaseM := d.Wander.SpeedMS * d.Course.Release.SpeedMS / cut.Gravity
	v := roll.Delay{
		ReleaseM:   releaseM * releaseM,
		Resistance: cut.ResistanceSD*cut.ResistanceSD + cut.UnmeasuredSD*cut.UnmeasuredSD,
	}
	for i := range d.Course.Route.Positions {
		if speed := exits[i]; speed != roll.Open {
			// Time goes as 1/v, so a slow exit loses more than a fast one gains.
			slowSide := speed / max(speed-probe*d.exitErrorMS[i], slowestExitMS)
			exitM := slowSide * d.exitErrorMS[i] * speed / cut.Gravity
			v.ExitM[i] = exitM * exitM
		}
	}
	return v
}

// weigh returns the variance of a time.
func weigh(delay, variances *roll.Delay) float64 {
	sum := delay.ReleaseM*delay.ReleaseM*variances.ReleaseM + delay.Resistance*delay.Resistance*variances.Resistance
	for i := range delay.ExitM {
		sum += delay.ExitM[i] * delay.ExitM[i] * variances.ExitM[i]
	}
	return sum
}
