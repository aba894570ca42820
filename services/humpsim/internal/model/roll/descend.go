package roll

import (
	"math"
	"slices"

	"github.com/hirka-rail/hirka/services/humpsim/internal/model/track"
)

// MaxRuns is the most runs that [Course.RollAll] takes at once.
const MaxRuns = 32

// Roll runs the cut as far as a mark, using r's memory again. Each position presses evenly on every
// bogie that passes, so that the last one leaves as near to the exit speed as its retarders can give.
// It does not allow for a later position that a long cut has already entered.
func (c *Course) Roll(r *Run, o Orders, until Mark) {
	r.Orders = o
	runs := [1]Run{*r}
	c.RollAll(runs[:], until)
	*r = runs[0]
}

// RollAll is [Course.Roll] for several runs, each under its own orders, and gives each the same result.
//
// It is several times faster. A run is a copy of an earlier one for as long as their orders agree.
// And each step waits on two square roots, so the runs take it side by side.
func (c *Course) RollAll(runs []Run, until Mark) {
	var (
		forks   [MaxRuns]fork
		rolling [MaxRuns]*Run
	)
	for i := range runs {
		forks[i] = forkOf(runs, i)
	}
	end, positions := until.node+1, len(c.Route.Positions)
	at, count := 0, 0
	for stage := range positions + 1 {
		for i := range runs {
			if min(forks[i].stage, positions) == stage {
				c.start(runs, &forks, i, at, end)
				rolling[count] = &runs[i]
				count++
			}
		}
		if stage > 0 && at < end {
			for _, r := range rolling[:count] {
				r.brake(stage - 1)
			}
		}
		next := end
		if stage < positions {
			next = min(c.zones[stage].from, end)
		}
		c.advance(rolling[:count], at, next)
		at = next
	}
}

// fork is where a run parts from an earlier one. Stage 0 is the release, and stage n the nth position.
type fork struct{ parent, stage int }

// forkOf compares a run with the first and with the one before it.
func forkOf(runs []Run, i int) fork {
	if i == 0 {
		return fork{}
	}
	withFirst, withLast := runs[i].parts(&runs[0].Orders), runs[i].parts(&runs[i-1].Orders)
	if withLast > withFirst {
		return fork{parent: i - 1, stage: withLast}
	}
	return fork{stage: withFirst}
}

// parts returns the first stage at which two orders may give different runs.
func (o *Orders) parts(other *Orders) int {
	if o.Resistance != other.Resistance || o.FasterMS != other.FasterMS || o.Ahead != nil || other.Ahead != nil {
		return 0
	}
	for i := range o.Exits {
		if o.Exits[i] != other.Exits[i] {
			return i + 1
		}
	}
	return track.MaxPositions
}

// start readies a run that is about to roll on its own from a node.
func (c *Course) start(runs []Run, forks *[MaxRuns]fork, i, at, end int) {
	r, f := &runs[i], forks[i]
	r.Course = c
	r.States = resize(r.States, len(c.Nodes))[:end+1]
	r.CaughtAtM = math.Inf(1)
	r.ImpactM = 0
	r.coupledTo = 0
	if f.stage == 0 || len(c.Route.Positions) == 0 {
		speed := max(c.Release.SpeedMS+r.FasterMS, 0.01)
		r.States[0] = State{c.Cut.Height(speed), speed, c.Release.TimeS}
		r.motion = motion{drag: r.Resistance + c.Cut.Air.At(speed)}
		r.BrakedM = [track.MaxPositions]float64{}
		return
	}
	parent := f.parent
	for forks[parent].stage > f.stage { // that one is itself still a copy
		parent = forks[parent].parent
	}
	copy(r.States[:at+1], runs[parent].States)
	r.motion = runs[parent].motion
	r.BrakedM = runs[parent].BrakedM
}

// brake sets the work of a position that the cut is entering.
func (r *Run) brake(position int) {
	c, z := r.Course, &r.Course.zones[position]
	entryM := r.States[z.from].HeightM
	if r.Exits[position] >= Open/2 || entryM <= 0 {
		return
	}
	exitM := c.Cut.Height(greater(r.Exits[position], 0))
	neededM := entryM - exitM - c.loss(z, entryM, exitM, r.Resistance, &r.pressM)
	r.BrakedM[position] = lesser(greater(neededM, 0), z.capacityM)
	r.pressM[position] = r.BrakedM[position]
}

// advance is the inner loop, which takes the steps from … to−1. The resistance is taken at the middle of
// each step, at a speed foreseen from the resistance of the two steps before. The time is that of even
// acceleration, with Hermite's correction for the change of grade.
func (c *Course) advance(runs []*Run, from, to int) {
	air, twoG := &c.Cut.Air, 2*c.Cut.Gravity
	inTraffic := slices.ContainsFunc(runs, func(r *Run) bool { return r.Ahead != nil })
	for i := from; i < to; i++ {
		s := &c.steps[i]
		for _, r := range runs {
			states := r.States[i : i+2]
			height, speed := states[0].HeightM, states[0].SpeedMS
			gain := s.gain - s.braking[0]*r.pressM[0] - s.braking[1]*r.pressM[1] - s.braking[2]*r.pressM[2]
			squared := greater(twoG*(height+0.5*(gain-s.km*(r.drag+r.trend+s.turning*twoG*greater(height, 0)))), 0)
			drag := r.Resistance + air.At(math.Sqrt(squared))
			r.trend = 0.75 * (drag - r.drag) // on to a quarter of the way along the next step
			r.drag = drag
			gain -= s.km * (drag + s.turning*squared)
			if height > 0 || gain < 0 {
				height += gain // a cut that has stopped stays stopped
			}
			next := math.Sqrt(twoG * greater(height, 0))
			dt := 2000 * s.km / greater(speed+next, 2*crawlMS)
			if correction := dt * dt * s.bend; correction*correction < 0.25 {
				dt -= dt * correction
			}
			states[1] = State{height, next, states[0].TimeS + dt}
		}
		if !inTraffic {
			continue
		}
		for _, r := range runs {
			if r.Ahead != nil {
				r.keepBehind(i + 1)
			}
		}
	}
}

// keepBehind couples a cut to the one ahead if it has run into it. It then keeps that one's pace until their ways part.
func (r *Run) keepBehind(node int) {
	s, ahead := &r.States[node], r.Ahead[node]
	if ahead.Cut == 0 || ahead.Cut != r.coupledTo && (s.TimeS >= ahead.TimeS || s.HeightM <= 0) {
		return
	}
	height := r.Course.Cut.Height(ahead.SpeedMS)
	r.ImpactM += s.HeightM - height
	r.CaughtAtM = min(r.CaughtAtM, r.Course.Nodes[node])
	r.coupledTo = ahead.Cut
	r.pressM = [track.MaxPositions]float64{} // the orders were for a cut on its own
	*s = State{height, ahead.SpeedMS, max(ahead.TimeS, r.States[node-1].TimeS)}
}
