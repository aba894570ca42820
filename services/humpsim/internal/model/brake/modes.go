package brake

import (
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/roll"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/track"
)

const (
	entryMargin    = 2   // standard deviations of the exit speed, kept below a limit
	probe          = 1.5 // standard deviations by which each error is tried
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
		return positions[i].Retarder.ExitErrorMS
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
		next, exitM := &positions[i+1], positions[i].ToM
		slowest := max(through(i+1, ranges[i+1].low, 0), cut.Height(SlowestSpacingMS))
		fastest := min(through(i+1, ranges[i+1].high, next.CapacityM), cut.Height(next.Retarder.MaxEntryMS))
		high := max(cut.Speed(need(exitM, next.FromM, fastest))-entryMargin*errorOf(i), SlowestSpacingMS)
		low := max(cut.Speed(need(exitM, next.FromM, slowest)), SlowestSpacingMS)
		ranges[i] = speedRange{min(low, high), high}
	}
	return ranges
}

// listModes covers the feasible region of a descent that has been aimed with a grid of modes, the
// fastest first.
func (d *Descent) listModes(c Control) {
	d.modes = d.modes[:0]
	if len(d.Course.Route.Positions) < 2 {
		d.modes = append(d.modes, mode{exits: d.Exits})
	} else {
		d.branch(0, d.accepted(c))
	}
	times := make([]estimate, len(d.modes)*len(d.marks))
	for i := range d.modes {
		d.modes[i].times, times = times[:len(d.marks)], times[len(d.marks):]
		d.time(&d.modes[i], c)
	}
}

// branch tries each level of one spacing position, after the exits already set above it.
func (d *Descent) branch(position int, ranges [track.MaxPositions]speedRange) {
	positions, cut := d.Course.Route.Positions, d.Course.Cut
	if position == len(positions)-1 {
		d.modes = append(d.modes, mode{exits: d.Exits})
		return
	}
	d.Exits[position] = roll.Open
	d.Roll(&d.run, Errors{}, d.Course.Mark(positions[position].ToM), nil)
	free := d.run.Exit(position)
	fullyBraked := cut.Speed(free.HeightM - positions[position].CapacityM)
	high := min(free.SpeedMS, max(ranges[position].high, fullyBraked))
	low := min(high, max(ranges[position].low, fullyBraked))

	steps := 2
	if position == len(positions)-2 {
		steps = 4 // the longest stretch follows the last spacing position
	}
	if high-low < leastSpacingMS {
		steps = 0
	}
	for level := range steps + 1 {
		d.Exits[position] = high - (high-low)*float64(level)/float64(max(steps, 1))
		if level == 0 && high == free.SpeedMS {
			d.Exits[position] = roll.Open
		}
		d.branch(position+1, ranges)
	}
}

// time fills in a mode's times. Their variance comes from one run for each error, on its slow side.
func (d *Descent) time(m *mode, c Control) {
	if len(d.marks) == 0 {
		return
	}
	d.Exits = m.exits
	until := d.Course.Mark(d.furthestM)
	d.Roll(&d.run, Errors{}, until, nil)
	for i, mark := range d.marks {
		m.times[i] = estimate{d.run.TimeAt(mark), d.releaseVariance()}
	}
	if c.Exact {
		return
	}
	positions := d.Course.Route.Positions
	for source := range (Errors{}) {
		if !d.errs(source) || source >= firstExit && positions[source-firstExit].FromM >= d.furthestM {
			continue
		}
		var e Errors
		e[source] = probe
		d.Roll(&d.run, e, until, nil)
		for i, mark := range d.marks {
			deviation := (d.run.TimeAt(mark) - m.times[i].mean) / probe
			m.times[i].variance += deviation * deviation
		}
	}
}
