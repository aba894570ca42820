package roll

import "github.com/hirka-rail/hirka/services/humpsim/internal/model/track"

// zone is the steps from … to−1, on which some bogie of the cut is on a braking position. The zones
// of a long cut overlap.
type zone struct {
	from, to int
	// capacityM is the most that the position takes. It is less for a cut that is partly past it when released.
	capacityM float64
	gain      float64
	// pending is the share of each earlier position's work that falls within this zone.
	pending [track.MaxPositions]float64
	// length weighs the steps for the air, and turning for the switches and curves.
	length, turning average
}

// average gives the weighted mean of the energy height over a zone, from the heights at its two ends.
type average struct {
	weight float64
	// passed is the mean share of the position's work that has been done.
	passed float64
	// bulgeM is the mean gain beyond that share of the zone's whole gain, and earlier is the same
	// for each metre of the earlier positions' work.
	bulgeM  float64
	earlier [track.MaxPositions]float64
}

func (a *average) heightM(entryM, exitM float64, brakedM *[track.MaxPositions]float64) float64 {
	return entryM + a.passed*(exitM-entryM) + a.bulgeM - a.earlier[0]*brakedM[0] - a.earlier[1]*brakedM[1]
}

// layZone lays the zone of one position, after those above it.
func (c *Course) layZone(position int) {
	p, bogies := &c.Route.Positions[position], c.Cut.Bogies
	z := &c.zones[position]
	*z = zone{from: c.Mark(p.FromM - bogies[0].OffsetM + 1e-6).node}
	z.to = max(c.Mark(p.ToM-bogies[len(bogies)-1].OffsetM-leastStepM).node, z.from) + 1
	travelledM := 0.0
	for i := z.from; i < z.to; i++ {
		c.steps[i].braking[position] = c.travelled(i, p.FromM, p.ToM)
		travelledM += c.steps[i].braking[position]
	}
	z.capacityM = p.CapacityM
	if p.FromM-bogies[0].OffsetM < c.Release.AtM {
		z.capacityM *= travelledM / p.LengthM
	}
	for i := z.from; i < z.to; i++ {
		s := &c.steps[i]
		s.braking[position] /= max(travelledM, 1e-9)
		z.gain += s.gain
		z.length.weight += s.km
		z.turning.weight += s.km * s.turning
		for earlier := range position {
			z.pending[earlier] += s.braking[earlier]
		}
	}
	c.weigh(position)
}

// weigh works out a zone's averages by the trapezoid rule.
func (c *Course) weigh(position int) {
	const usualSpeedMS = 4 // at which the resistance is taken, for the shape of the run alone
	z := &c.zones[position]
	resistance := c.Cut.Resistance + c.Cut.Air.At(usualSpeedMS)
	netM := z.gain - resistance*z.length.weight
	var before, after average
	for i := z.from; i < z.to; i++ {
		s := &c.steps[i]
		share := s.braking[position]
		after.passed += share
		after.bulgeM += s.gain - resistance*s.km - share*netM
		for earlier := range position {
			after.earlier[earlier] += s.braking[earlier] - share*z.pending[earlier]
		}
		z.length.add(&before, &after, s.km)
		z.turning.add(&before, &after, s.km*s.turning)
		before = after
	}
}

// add counts one step, which has a part of the average's whole weight.
func (a *average) add(start, end *average, weight float64) {
	if weight <= 0 {
		return
	}
	half := weight / (2 * a.weight)
	a.passed += half * (start.passed + end.passed)
	a.bulgeM += half * (start.bulgeM + end.bulgeM)
	for i := range a.earlier {
		a.earlier[i] += half * (start.earlier[i] + end.earlier[i])
	}
}

// EntryM returns where the cut is as its first bogie enters a position.
func (c *Course) EntryM(position int) float64 { return c.Nodes[c.zones[position].from] }

// ExitM returns where the cut is as its last bogie leaves a position.
func (c *Course) ExitM(position int) float64 { return c.Nodes[c.zones[position].to] }

// CapacityM returns the most energy height that a position can take from the cut.
func (c *Course) CapacityM(position int) float64 { return c.zones[position].capacityM }

// Loss returns the energy height that a cut loses on a position other than to retarders, as it goes
// from one energy height to another. It is negative where the fall outweighs the resistance.
func (c *Course) Loss(position int, entryM, exitM, basic float64) float64 {
	return c.loss(&c.zones[position], entryM, exitM, basic, &[track.MaxPositions]float64{})
}

// loss is [Course.Loss] together with what the earlier positions still take within the zone.
func (c *Course) loss(z *zone, entryM, exitM, basic float64, brakedM *[track.MaxPositions]float64) float64 {
	air := c.Cut.Air.At(c.Cut.Speed(z.length.heightM(entryM, exitM, brakedM)))
	turningM := z.turning.weight * 2 * c.Cut.Gravity * greater(z.turning.heightM(entryM, exitM, brakedM), 0)
	return z.length.weight*(basic+air) + turningM - z.gain + z.pending[0]*brakedM[0] + z.pending[1]*brakedM[1]
}
