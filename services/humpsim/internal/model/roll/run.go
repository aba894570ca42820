package roll

import (
	"math"

	"github.com/hirka-rail/hirka/services/humpsim/internal/model/track"
)

// Open is the exit speed that leaves a position's retarders open.
const Open = 1000.0

// crawlMS is the pace at which the clock runs on for a cut that has stopped, which keeps times finite.
const crawlMS = 0.2

// Exits is the speed at which a cut is to leave each braking position.
type Exits [track.MaxPositions]float64

// AllOpen leaves every position open.
var AllOpen = Exits{Open, Open, Open}

// State is a cut at one node.
type State struct {
	// HeightM is the energy height. Past the point where the cut stopped it is negative, by what
	// the cut lacked to come this far.
	HeightM        float64
	SpeedMS, TimeS float64
}

// Run is one descent of a course. The zero Run is ready for [Course.Roll].
type Run struct {
	Course *Course
	// States has the state at each node that was reached.
	States []State
	// BrakedM is the energy height that each position took out.
	BrakedM [track.MaxPositions]float64
	// CaughtAtM is where the cut first ran into the one ahead, or +Inf.
	CaughtAtM float64
	// ImpactM is the energy height that it lost by that, and by keeping pace afterwards.
	ImpactM float64

	basic     float64
	drag      float64 // the basic and air resistance on the last step
	trend     float64
	ahead     []Ahead
	coupledTo int
}

// Orders are the conditions of one run.
type Orders struct {
	// Resistance is the cut's basic resistance.
	Resistance float64
	Exits      Exits
	// FasterMS is added to the speed of release.
	FasterMS float64
	// Ahead is nil for a cut that is alone, and otherwise has an entry for each node.
	Ahead []Ahead
}

// Ahead is the moving cut in front that was the last to pass one node.
type Ahead struct {
	// Cut tells one such cut from another. It is 0 if there is none.
	Cut int
	// TimeS and SpeedMS are those with which its rear passed the place that the front takes at the node.
	TimeS, SpeedMS float64
}

// Free returns the orders for a cut that is not braked.
func (c *Course) Free() Orders { return Orders{Resistance: c.Cut.Resistance, Exits: AllOpen} }

// Roll runs the cut as far as a mark, using r's memory again. Each position brakes evenly along
// its length, as near to its exit speed as its retarders can.
func (c *Course) Roll(r *Run, o Orders, until Mark) {
	end := until.node + 1
	states := resize(r.States, len(c.Nodes))[:end+1]
	speed := max(c.Release.SpeedMS+o.FasterMS, 0.01)
	states[0] = State{c.Cut.Height(speed), speed, c.Release.TimeS}
	*r = Run{Course: c, States: states, CaughtAtM: math.Inf(1), basic: o.Resistance, drag: o.Resistance + c.Cut.Air.At(speed), ahead: o.Ahead}
	at := 0
	for i := range c.Route.Positions {
		z := &c.zones[i]
		if z.from >= end {
			break
		}
		r.advance(at, z.from, 0)
		r.BrakedM[i] = min(c.braking(i, states[z.from].HeightM, o.Exits[i], o.Resistance), c.Route.Positions[i].CapacityM)
		at = min(z.to, end)
		r.advance(z.from, at, r.BrakedM[i]/z.sum.km)
	}
	r.advance(at, end, 0)
}

// braking returns the energy height that a position must take out for an exit speed.
func (c *Course) braking(position int, entryM, exitMS, basic float64) float64 {
	if exitMS >= Open/2 || entryM <= 0 {
		return 0
	}
	exitM := c.Cut.Height(max(exitMS, 0))
	return max(0, entryM-exitM-c.Loss(position, entryM, exitM, basic))
}

// Loss returns the energy height that a cut loses on a position other than to the retarders, as it
// goes from one energy height to another. It is negative where the fall outweighs the resistance.
func (c *Course) Loss(position int, entryM, exitM, basic float64) float64 {
	sum := &c.zones[position].sum
	return sum.km*c.resistance(sum, basic, c.Cut.Speed((entryM+exitM)/2)) - sum.gain
}

// advance takes the steps from … to−1, with a braking force in N/kN. A cut that runs into the one
// ahead couples to it, and keeps its pace until their ways part.
func (r *Run) advance(from, to int, braking float64) {
	if r.ahead == nil {
		r.step(from, to, braking)
		return
	}
	for i := from; i < to; i++ {
		r.step(i, i+1, braking)
		s, ahead := &r.States[i+1], r.ahead[i+1]
		if ahead.Cut == 0 || ahead.Cut != r.coupledTo && (s.TimeS >= ahead.TimeS || s.HeightM <= 0) {
			continue
		}
		height := r.Course.Cut.Height(ahead.SpeedMS)
		r.ImpactM += s.HeightM - height
		r.CaughtAtM, r.coupledTo = min(r.CaughtAtM, r.Course.Nodes[i+1]), ahead.Cut
		braking = 0 // the position's order was for a cut on its own
		*s = State{height, ahead.SpeedMS, max(ahead.TimeS, r.States[i].TimeS)}
	}
}

// step is the inner loop. The resistance is taken at the middle of each step, at a speed foreseen
// from the resistance of the two steps before. The time is that of even acceleration, with Hermite's
// correction for the change of grade.
func (r *Run) step(from, to int, braking float64) {
	c := r.Course
	air, twoG, basic, drag, trend := &c.Cut.Air, 2*c.Cut.Gravity, r.basic, r.drag, r.trend
	steps, states := c.steps[from:to], r.States[from+1:to+1]
	height, speed, time := r.States[from].HeightM, r.States[from].SpeedMS, r.States[from].TimeS
	for i := range steps {
		s := &steps[i]
		gain := s.gain - s.km*braking
		squared := twoG * (height + (gain-s.km*(drag+trend+s.turning*speed*speed))/2)
		if squared < 0 {
			squared = 0
		}
		next := basic + air.At(math.Sqrt(squared))
		drag, trend = next, 0.75*(next-drag) // on to a quarter of the way along the next step
		if gain -= s.km * (drag + s.turning*squared); height > 0 || gain < 0 {
			height += gain // a cut that has stopped stays stopped
		}
		sum := speed
		if speed = 0; height > 0 {
			speed = math.Sqrt(twoG * height)
		}
		if sum += speed; sum < 2*crawlMS {
			sum = 2 * crawlMS
		}
		dt := 2000 * s.km / sum
		if correction := dt * dt * s.bend; correction < 0.5 && correction > -0.5 {
			dt -= dt * correction
		}
		time += dt
		states[i] = State{height, speed, time}
	}
	r.drag, r.trend = drag, trend
}

// HeightAt returns the energy height at a mark that the run reached.
func (r *Run) HeightAt(m Mark) float64 {
	from, to := r.States[m.node].HeightM, r.States[m.node+1].HeightM
	if m.pastM < 0 {
		return from
	}
	c := r.Course
	// The fall is not even along a step where the grade changes.
	sag := (c.grades[m.node] - c.grades[m.node+1]) * c.steps[m.node].km / 2 * m.share * (1 - m.share)
	if from <= 0 || to <= 0 {
		sag = 0
	}
	return from + (to-from)*m.share + sag
}

// SpeedAt returns the speed at a mark that the run reached.
func (r *Run) SpeedAt(m Mark) float64 { return r.Course.Cut.Speed(r.HeightAt(m)) }

// TimeAt returns the time at a mark that the run reached.
func (r *Run) TimeAt(m Mark) float64 {
	from, to := &r.States[m.node], &r.States[m.node+1]
	if m.pastM < 0 {
		return from.TimeS + m.pastM/max(from.SpeedMS, crawlMS)
	}
	// The share of the step's time, were the acceleration even.
	share := m.share * max(from.SpeedMS+to.SpeedMS, 2*crawlMS) / max(from.SpeedMS+r.SpeedAt(m), 2*crawlMS)
	return from.TimeS + share*(to.TimeS-from.TimeS)
}

// Entry returns the state in which the cut entered a position that the run reached.
func (r *Run) Entry(position int) State { return r.States[r.Course.zones[position].from] }

// Exit returns the state in which the cut left a position that the run passed.
func (r *Run) Exit(position int) State { return r.States[r.Course.zones[position].to] }

// StopM returns where the cut stopped, or +Inf if it was still rolling at the end of the run.
func (r *Run) StopM() float64 {
	for i, s := range r.States[1:] {
		if s.HeightM <= 0 {
			before, nodes := r.States[i].HeightM, r.Course.Nodes
			if before <= 0 {
				return nodes[i]
			}
			return nodes[i] + (nodes[i+1]-nodes[i])*before/(before-s.HeightM)
		}
	}
	return math.Inf(1)
}

// Curve is a run as points, for a chart.
type Curve struct {
	DistanceM, SpeedMS, TimeS, HeightM []float64
}

// Curve returns the run up to a point that it reached, or to where the cut stopped if that is sooner.
func (r *Run) Curve(toM float64) Curve {
	var c Curve
	add := func(x float64, s State) {
		c.DistanceM, c.SpeedMS = append(c.DistanceM, x), append(c.SpeedMS, s.SpeedMS)
		c.TimeS, c.HeightM = append(c.TimeS, s.TimeS), append(c.HeightM, s.HeightM)
	}
	toM = min(toM, r.StopM())
	for i, s := range r.States {
		if x := r.Course.Nodes[i]; x < toM {
			add(x, s)
		}
	}
	end := r.Course.Mark(toM)
	add(toM, State{max(r.HeightAt(end), 0), r.SpeedAt(end), r.TimeAt(end)})
	return c
}
