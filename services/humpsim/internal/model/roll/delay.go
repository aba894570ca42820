package roll

import (
	"slices"

	"github.com/hirka-rail/hirka/services/humpsim/internal/model/track"
)

// Delay is how much later a run would pass a point for a small change, in seconds for each unit of it.
type Delay struct {
	// ReleaseM is for energy height lacking at the release, and ExitM for the same at each position's exit.
	ReleaseM float64
	ExitM    [track.MaxPositions]float64
	// Resistance is for more basic resistance.
	Resistance float64
}

// Delays writes the delay at each of some marks that the run reached, and which stand in order.
//
// Where the energy height is δh lower, a stretch that took dt takes dt·g′·δh/v² longer. A position that
// is braking within its power makes up what was lost before its exit. That a slower cut meets less air
// is left out, so the delays are a little too long.
func (r *Run) Delays(marks []Mark, delays []Delay) {
	c := r.Course
	var (
		sum        Delay   // so far, were nothing made up
		km         float64 // rolled so far
		p0, p1, p2 float64 // the share of each position that has been passed
		node       int
	)
	fourG := 4 * c.Cut.Gravity
	for i, m := range marks {
		// The step of the mark counts if the mark is in its second half.
		for end := m.node + int(lesser(greater(m.share, 0), 1)+0.5); node < end; node++ {
			s, states := &c.steps[node], r.States[node:node+2]
			speeds := greater(states[0].SpeedMS+states[1].SpeedMS, 2*crawlMS)
			weight := fourG * (states[1].TimeS - states[0].TimeS) / (speeds * speeds)
			sum.ReleaseM += weight
			sum.Resistance += weight * (km + 0.5*s.km)
			sum.ExitM[0] += weight * (p0 + 0.5*s.braking[0])
			sum.ExitM[1] += weight * (p1 + 0.5*s.braking[1])
			sum.ExitM[2] += weight * (p2 + 0.5*s.braking[2])
			km += s.km
			p0 += s.braking[0]
			p1 += s.braking[1]
			p2 += s.braking[2]
		}
		delays[i] = sum
	}
	for p := range slices.Backward(c.Route.Positions) {
		if r.BrakedM[p] > 0 && r.BrakedM[p] < c.zones[p].capacityM {
			c.makeUp(p, delays)
		}
	}
}

// makeUp takes out of some delays what one position makes up. The later positions must have been taken out.
func (c *Course) makeUp(position int, delays []Delay) {
	km := (c.ExitM(position) - c.Release.AtM) / 1000
	for i := range delays {
		d := &delays[i]
		madeUp := d.ExitM[position]
		d.ReleaseM -= madeUp
		d.Resistance -= madeUp * km
		for earlier := range position {
			d.ExitM[earlier] -= madeUp
		}
	}
}
