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
	Cuts, FailedSeparations, CatchUps, HardCouplings, Stalls int
	GapsM                                                    float64
}

func (c *Counts) add(other Counts) {
	c.Cuts += other.Cuts
	c.FailedSeparations += other.FailedSeparations
	c.CatchUps += other.CatchUps
	c.HardCouplings += other.HardCouplings
	c.Stalls += other.Stalls
	c.GapsM += other.GapsM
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
	for i := range p.Cuts {
		if err := ctx.Err(); err != nil {
			return Counts{}, err
		}
		c := &p.Cuts[i]
		target, shortM := w.admit(c, bowl), 0.0
		if !c.SetOut() {
			c.descent.Aim(target, w.Yard.Control)
			c.Outlook = c.descent.Assess()
			r := &w.runs[counts.Cuts]
			c.descent.Roll(r, brake.DrawErrors(random), c.descent.Until(), w.traffic(p.plan.Descents[:counts.Cuts+1]))
			shortM = counts.tally(r, target)
		}
		counts.GapsM += bowl[c.group.track].place(c.group, i+1, shortM)
	}
	p.separate()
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
	if r.SpeedAt(r.Course.Mark(target.AtM)) > target.CouplingMS {
		c.HardCouplings++
	}
	return max(0, target.AtM-stopM)
}

// traffic returns, what lies ahead of the last descent at each of its nodes.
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
		for node, x := range course.Nodes {
			if x+course.Cut.FrontM > untilM {
				break
			}
			m := lead.Mark(x + course.Cut.FrontM + lead.Cut.RearM)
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
