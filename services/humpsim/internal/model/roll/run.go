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
	Orders
	Course *Course
	// States has the state at each node that was reached.
	States []State
	// BrakedM is the energy height that each position was set to take out.
	BrakedM [track.MaxPositions]float64
	// CaughtAtM is where the cut first ran into the one ahead, or +Inf.
	CaughtAtM float64
	// ImpactM is the energy height that it lost by that, and by keeping pace afterwards.
	ImpactM float64

	motion
	coupledTo int
}

// motion is what one step of a run hands on to the next.
type motion struct {
	drag   float64 // the basic and air resistance on the last step
	trend  float64
	pressM [track.MaxPositions]float64 // Run.BrakedM, but 0 for a position that has let go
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

// HeightAt returns the energy height at a mark that the run reached.
func (r *Run) HeightAt(m Mark) float64 {
	from, to := r.States[m.node].HeightM, r.States[m.node+1].HeightM
	switch {
	case m.pastM < 0:
		return from
	case from <= 0 || to <= 0:
		return from + (to-from)*m.share
	}
	return from + (to-from)*m.share + m.sagM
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
	share := m.share * greater(from.SpeedMS+to.SpeedMS, 2*crawlMS) / greater(from.SpeedMS+r.SpeedAt(m), 2*crawlMS)
	return from.TimeS + share*(to.TimeS-from.TimeS)
}

// Entry returns the state in which the cut entered a position that the run reached.
func (r *Run) Entry(position int) State { return r.States[r.Course.zones[position].from] }

// Exit returns the state in which the cut left a position that the run passed.
func (r *Run) Exit(position int) State { return r.States[r.Course.zones[position].to] }

// StopM returns where the cut stopped, or +Inf if it was still rolling at the end of the run.
func (r *Run) StopM() float64 {
	if r.States[len(r.States)-1].HeightM > 0 && math.IsInf(r.CaughtAtM, 1) {
		return math.Inf(1) // only a cut that was pushed on by coupling could have stopped and started again
	}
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
