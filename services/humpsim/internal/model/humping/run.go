package humping

import (
	"context"
	"slices"

	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/brake"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/push"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/roll"
)

// Counts is what happened in a run with errors drawn at random.
type Counts struct {
	Cuts, FailedSeparations, CatchUps, HardCouplings, Stalls, Gaps int
	GapsM                                                          float64
	// HighestCouplingMS is the speed of the fastest cut that reached the standing cars.
	HighestCouplingMS float64

	couplingsMS float64 // the sum over those cuts
}

// MeanCouplingMS returns the mean speed of the cuts that reached the standing cars.
func (c *Counts) MeanCouplingMS() float64 { return ratio(c.couplingsMS, float64(c.Cuts-c.Gaps)) }

func (c *Counts) add(other Counts) {
	c.Cuts += other.Cuts
	c.FailedSeparations += other.FailedSeparations
	c.CatchUps += other.CatchUps
	c.HardCouplings += other.HardCouplings
	c.Stalls += other.Stalls
	c.Gaps += other.Gaps
	c.GapsM += other.GapsM
	c.couplingsMS += other.couplingsMS
	c.HighestCouplingMS = max(c.HighestCouplingMS, other.HighestCouplingMS)
}

// Trace is one run of a train.
type Trace struct {
	// Curves has an entry for each cut. That of a cut that was set out is empty.
	Curves []roll.Curve
	Push   []push.Moment
	Bowl   Bowl
}

// unmeasured returns a train before it rolls.
func (s *Setup) unmeasured(train int) Train {
	t := s.Trains.Get(train)
	if s.Yard.Control.Method == brake.ByWeight {
		return t // no car will be measured, so its class's whole spread is an error
	}
	for i, car := range t.Cars {
		t.Cars[i] = car.Unmeasured(s.Yard.ResistanceErrorSD)
	}
	return t
}

// measured returns a train, with each car's resistance as the controller measures it.
func (s *Setup) measured(train int) Train {
	t, random := s.unmeasured(train), chance.Stream(s.Seed, "resistance", train)
	for i, car := range t.Cars {
		t.Cars[i] = car.Measured(random.NormFloat64())
	}
	return t
}

// run rolls a prepared train into the bowl with errors drawn at random, and completes its
// programme. Each cut is aimed at where the cars before it really stopped.
func (w *worker) run(ctx context.Context, p *Programme, train int, bowl Bowl) (Counts, error) {
	random := chance.Stream(w.Seed, "errors", train)
	w.runs = slices.Grow(w.runs[:0], len(p.rolled))[:len(p.rolled)]
	var counts Counts
	p.closedUp = 0
	for i := range p.Cuts {
		if err := ctx.Err(); err != nil {
			return Counts{}, err
		}
		c := &p.Cuts[i]
		target, shortM := w.admit(p, c, bowl), 0.0
		if !c.SetOut() {
			c.descent.Aim(target, w.Yard.Control)
			c.Outlook = c.descent.Assess()
			r := &w.runs[counts.Cuts]
			c.descent.Roll(r, brake.DrawErrors(random), c.descent.Until(), w.traffic(p.plan.Descents[:counts.Cuts+1]))
			shortM = counts.tally(r, target)
		}
		counts.GapsM += bowl[c.group.track].place(c.group, i+1, shortM)
	}
	w.complete(p)
	for _, pair := range p.plan.Pairs {
		if p.plan.ClearS(pair, &w.runs[pair.Lead], &w.runs[pair.Follow]) < w.Yard.Control.SwitchTimeS {
			counts.FailedSeparations++
		}
	}
	return counts, nil
}

// tally counts one cut's run, and returns how far short of its target it stopped.
func (c *Counts) tally(r *roll.Run, target brake.Target) (shortM float64) {
	c.Cuts++
	stopM, bowlM := r.StopM(), r.Course.Route.BowlM
	if r.CaughtAtM < bowlM {
		c.CatchUps++
	}
	if stopM < bowlM {
		c.Stalls++
	}
	if stopM < target.AtM {
		c.Gaps++
		return target.AtM - stopM
	}
	speed := r.SpeedAt(r.Course.Mark(target.AtM))
	if speed > target.CouplingMS {
		c.HardCouplings++
	}
	c.couplingsMS += speed
	c.HighestCouplingMS = max(c.HighestCouplingMS, speed)
	return 0
}

// traffic returns what lies ahead of the last descent at each of its nodes.
func (w *worker) traffic(descents []*brake.Descent) []roll.Ahead {
	course := &descents[len(descents)-1].Course
	w.ahead = slices.Grow(w.ahead[:0], len(course.Nodes))[:len(course.Nodes)]
	clear(w.ahead)
	for i := len(descents) - 2; i >= 0 && descents[i].Course.Release.TimeS > course.Release.TimeS-longestRunS; i-- {
		lead, run := &descents[i].Course, &w.runs[i]
		if run.States[len(run.States)-1].TimeS < course.Release.TimeS {
			continue
		}
		untilM := min(course.Route.SharedM(lead.Route), min(run.StopM(), descents[i].Target.AtM)-lead.Cut.RearM)
		after := 0 // the leading cut's first node from the point in question on
		for node, x := range course.Nodes {
			if x+course.Cut.FrontM > untilM {
				break
			}
			leadM := x + course.Cut.FrontM + lead.Cut.RearM
			for after+1 < len(run.States) && lead.Nodes[after] < leadM {
				after++
			}
			if run.States[after].TimeS < max(w.ahead[node].TimeS, course.Release.TimeS) {
				continue // it was gone before a later cut passed, or before this one left the train
			}
			m := lead.Mark(leadM)
			if passedS := run.TimeAt(m); passedS > w.ahead[node].TimeS {
				w.ahead[node] = roll.Ahead{Cut: i + 1, TimeS: passedS, SpeedMS: run.SpeedAt(m)}
			}
		}
	}
	return w.ahead
}

// longestRunS is longer than any cut keeps rolling.
const longestRunS = 3600

// trace returns the run that the worker has just made.
func (w *worker) trace(p *Programme, bowl Bowl) *Trace {
	t := &Trace{Curves: make([]roll.Curve, len(p.Cuts)), Push: p.Push.Log, Bowl: bowl.clone()}
	for i, cut := range p.rolled {
		t.Curves[cut] = w.runs[i].Curve(p.plan.Descents[i].Target.AtM)
	}
	return t
}
