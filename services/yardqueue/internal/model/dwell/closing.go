package dwell

import (
	"cmp"
	"slices"

	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/week"
)

// closing is the cut-off of one departure of the week. Both times count from the Monday of the cut-off.
type closing struct {
	at, departure float64
	service       int
}

// cutOffs steps through the timetable's cut-offs, week after week.
type cutOffs struct {
	weekly []closing
	next   int
	monday float64
	// at is the time of the next one.
	at float64
	// ofBlock has each block's times in the week, in order. Only the most urgent order needs it.
	ofBlock [][]float64
}

func (s *Station) newCutOffs(from float64) cutOffs {
	c := cutOffs{monday: week.Start(from), at: never}
	for i, service := range s.Services {
		for _, departure := range service.Departures {
			at := departure - service.CutOffMin
			monday := week.Start(at)
			c.weekly = append(c.weekly, closing{at - monday, departure - monday, i})
		}
	}
	slices.SortStableFunc(c.weekly, func(a, b closing) int { return cmp.Compare(a.at, b.at) })
	if len(c.weekly) > 0 {
		c.at = c.monday + c.weekly[0].at
	}
	for c.at < from {
		c.step()
	}
	if s.Working.UrgentFirst {
		c.ofBlock = make([][]float64, len(s.Blocks))
		for _, one := range c.weekly {
			for _, block := range s.Services[one.service].Blocks {
				c.ofBlock[block] = append(c.ofBlock[block], one.at)
			}
		}
	}
	return c
}

func (c *cutOffs) step() {
	if c.next++; c.next == len(c.weekly) {
		c.next = 0
		c.monday += week.Length
	}
	c.at = c.monday + c.weekly[c.next].at
}

// cutOff closes the timetable's next train, or cancels it.
func (e *engine) cutOff() {
	one := e.cutOffs.weekly[e.cutOffs.next]
	departure := e.cutOffs.monday + one.departure
	e.cutOffs.step()
	service := &e.Services[one.service]
	for _, block := range service.Blocks {
		if g := &e.blocks[block]; g.lastCutOff < e.now {
			g.cutOffBefore, g.lastCutOff = g.lastCutOff, e.now
		}
	}

	gathered, _ := e.gathered(service)
	var t *outbound
	if gathered >= max(service.MinCars, 1) {
		t = e.closeTrain(one.service, departure)
	}
	if !e.counts(e.now) {
		return
	}
	if tally := &e.tally.services[one.service]; t == nil {
		tally.cancelled++
	} else {
		tally.leftBehind += gathered - t.cars
		tally.fill += service.fill(t.cars, t.lengthCm)
	}
}

// closeTrain makes up a train of the service's oldest cars, up to the first that does not fit.
// At least one must have gathered. The train may not leave before due.
func (e *engine) closeTrain(index int, due float64) *outbound {
	service := &e.Services[index]
	t := e.newOutbound(index, due)
	maxCars, maxLengthCm := orUnlimited(service.MaxCars), orUnlimited(service.MaxLengthCm)
	for g := e.oldest(service); g != nil; g = e.oldest(service) {
		b := g.batches.front()
		cars := min(b.fitting(maxLengthCm-t.lengthCm), maxCars-t.cars)
		if cars == 0 {
			break
		}
		e.take(t, g, cars)
	}
	t.finishingMin = service.Finishing.Minutes(float64(t.cars), t.blocks)
	e.closed.push(t)
	if e.counts(e.now) {
		tally := &e.tally.services[index]
		tally.trains++
		tally.cars += t.cars
		tally.finishingMin += t.finishingMin
	}
	return t
}

// oldest returns the block of a service whose first car has been longest in the bowl, or nil if it has no cars.
func (e *engine) oldest(s *Service) (oldest *gathering) {
	for _, block := range s.Blocks {
		g := &e.blocks[block]
		if g.cars > 0 && (oldest == nil || g.batches.front().serial < oldest.batches.front().serial) {
			oldest = g
		}
	}
	return oldest
}

// take moves cars from the first batch of a block to a train.
func (e *engine) take(t *outbound, g *gathering, cars int) {
	b := g.batches.front()
	t.loads = append(t.loads, load{batch: *b, missed: b.began[Approach]+e.ConnectionMin <= g.cutOffPassed(e.now)})
	taken := &t.loads[len(t.loads)-1]
	taken.edges = b.edges[:cars+1]
	if b.edges = b.edges[cars:]; b.cars() == 0 {
		g.batches.drop()
	}
	lengthCm := taken.lengthCm()
	g.cars -= cars
	g.lengthCm -= lengthCm
	g.track.closedCars += cars
	t.cars += cars
	t.lengthCm += lengthCm

	first := g.lastTrain != t.order
	if first {
		g.lastTrain = t.order
		t.blocks++
	}
	if e.counts(e.now) {
		tally := &e.tally.blocks[taken.block]
		tally.closedCars += cars
		if first {
			tally.closedTrains++
		}
	}
}

// cutOffPassed returns the block's last cut-off before this moment.
func (g *gathering) cutOffPassed(now float64) float64 {
	if g.lastCutOff < now {
		return g.lastCutOff
	}
	return g.cutOffBefore
}
