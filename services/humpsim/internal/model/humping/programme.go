package humping

import (
	"context"
	"slices"

	"github.com/hirka-rail/hirka/services/humpsim/internal/model/brake"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/push"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/roll"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/stock"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/track"
)

// Programme is how one train is humped.
type Programme struct {
	Number      string
	Cuts        []Cut
	Separations []Separation
	Push        push.Result
	// HumpMin is from the start of the cycle until the last car is over the crest, and BreakupMin
	// the part of it after the first cut has left.
	HumpMin, BreakupMin float64

	plan   *brake.Plan
	rolled []int // the cut of each of the plan's descents
}

// Cut is one line of a programme.
type Cut struct {
	*stock.Cut
	// FirstCar counts from 0.
	FirstCar int
	Route    *track.Route
	SetMS    float64
	Release  roll.Release
	// Careful says that it must couple gently, for its own sake or that of the cars ahead.
	Careful bool
	// TargetM is from the start of its track to the standing cars.
	TargetM float64
	brake.Outlook

	group   group
	descent *brake.Descent // nil if it is set out
}

// SetOut reports whether the locomotive takes the cut to its track.
func (c *Cut) SetOut() bool { return c.Cars[0].NoHump }

// Separation is a pair of cuts, counted from 0, at the switch where they part.
type Separation struct {
	Lead, Follow int
	Switch       string
	brake.Interval
}

// Failures returns the expected number of failed separations.
func (p *Programme) Failures() float64 {
	sum := 0.0
	for _, s := range p.Separations {
		sum += s.Risk
	}
	return sum
}

// Risk returns the failed separations for each cut that rolls.
func (p *Programme) Risk() float64 { return min(1, p.Failures()/float64(max(len(p.rolled), 1))) }

// settled returns a copy of a complete programme that holds on to none of its worker's memory.
func (p *Programme) settled() *Programme {
	settled := *p
	settled.plan, settled.Cuts = nil, slices.Clone(p.Cuts)
	for i := range settled.Cuts {
		settled.Cuts[i].descent = nil
	}
	return &settled
}

// worker humps trains one after another, and uses its memory again for each.
type worker struct {
	*Setup
	crest    *track.Crest
	descents []*brake.Descent
	runs     []roll.Run
	ahead    []roll.Ahead
}

// form couples a train's cuts, all to be humped at one speed.
func (w *worker) form(t Train, speedMS float64) *Programme {
	groups := w.Yard.groups(t)
	p := &Programme{Number: t.Number, Cuts: make([]Cut, len(groups))}
	for i, g := range groups {
		p.Cuts[i] = Cut{Cut: w.Air.NewCut(t.Cars[g.from:g.to]), FirstCar: g.from, Route: w.crest.Routes[g.track], SetMS: speedMS, group: g}
	}
	return p
}

// driving is who pushes a train.
type driving int

const (
	driven   driving = iota // a driver, notch by notch
	recorded                // the same, with a log
	foreseen                // the mean of all drivers, whose spread counts as an error
)

// prepare pushes the cuts at their set speeds and plans their braking, for a bowl in which each of
// them will reach the cars ahead. It leaves the bowl as it is.
func (w *worker) prepare(ctx context.Context, p *Programme, bowl Bowl, how driving) (err error) {
	job := push.Job{
		Locomotive: w.Locomotive, Crest: w.crest, Air: w.Air, DistanceM: w.Yard.PushDistanceM, SetOutS: 60 * w.Yard.SetOutMin,
		Record: how == recorded, Smooth: how == foreseen,
		Cuts: make([]*stock.Cut, len(p.Cuts)), SpeedsMS: make([]float64, len(p.Cuts)),
	}
	for i := range p.Cuts {
		job.Cuts[i], job.SpeedsMS[i] = p.Cuts[i].Cut, p.Cuts[i].SetMS
	}
	if p.Push, err = push.Run(ctx, job); err != nil {
		return err
	}
	p.HumpMin, p.BreakupMin = w.Yard.ReturnMin+p.Push.TimeS/60, (p.Push.TimeS-p.Push.Releases[0].TimeS)/60

	bowl, p.rolled = bowl.clone(), make([]int, 0, len(p.Cuts))
	for i := range p.Cuts {
		c := &p.Cuts[i]
		c.Release = p.Push.Releases[i]
		target := w.admit(c, bowl)
		bowl[c.group.track].place(c.group, i+1, 0)
		if c.SetOut() {
			continue
		}
		if len(p.rolled) == len(w.descents) {
			w.descents = append(w.descents, &brake.Descent{})
		}
		c.descent, p.rolled = w.descents[len(p.rolled)], append(p.rolled, i)
		c.descent.Course.Lay(c.Route, c.Cut, c.Release)
		c.descent.Target, c.descent.Wander = target, brake.Wander{}
		if how == foreseen {
			c.descent.Wander.SpeedMS, c.descent.Wander.PlaceM = w.Locomotive.Wander()
		}
	}
	p.plan, err = brake.NewPlan(ctx, slices.Clip(w.descents[:len(p.rolled)]), w.Yard.Control)
	return err
}

// admit makes room for a cut on its track, and returns its target there.
func (w *worker) admit(c *Cut, bowl Bowl) brake.Target {
	c.TargetM, c.Careful = bowl[c.group.track].admit(c.group)
	target := brake.Target{AtM: c.Route.BowlM + c.TargetM - c.FrontM, CouplingMS: w.Yard.CouplingMS}
	if c.Careful {
		target.CouplingMS = min(target.CouplingMS, w.Yard.CarefulCouplingMS)
	}
	return target
}

// separate fills in the separations, once every descent has been assessed.
func (p *Programme) separate() {
	p.Separations = make([]Separation, len(p.plan.Pairs))
	for i, pair := range p.plan.Pairs {
		p.Separations[i] = Separation{p.rolled[pair.Lead], p.rolled[pair.Follow], pair.Switch.Name, p.plan.Interval(pair)}
	}
}
