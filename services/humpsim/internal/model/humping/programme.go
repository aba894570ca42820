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
	// SpeedMS is the speed that was asked of the whole train. A cut's own may differ.
	SpeedMS float64
	// Figures are those of the train, once the programme is complete.
	Figures

	closedUp int // the tracks that had to be closed up for its cuts
	plan     *brake.Plan
	rolled   []int // the cut of each of the plan's descents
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
	maxMS   float64        // for uncoupling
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
	controls map[*track.Crest]brake.Control
}

// control returns the control of the worker's crest.
func (w *worker) control() brake.Control {
	if w.controls == nil {
		w.controls = map[*track.Crest]brake.Control{}
	}
	if _, known := w.controls[w.crest]; !known {
		w.controls[w.crest] = w.Yard.ControlOn(w.crest, w.Air)
	}
	return w.controls[w.crest]
}

// form couples a train's cuts, all to be humped at one speed.
func (w *worker) form(t Train, speedMS float64) *Programme {
	groups := w.Yard.groups(t)
	p := &Programme{Number: t.Number, Cuts: make([]Cut, len(groups))}
	for i, g := range groups {
		p.Cuts[i] = Cut{Cut: w.Air.NewCut(t.Cars[g.from:g.to]), FirstCar: g.from, Route: w.crest.Routes[g.track], group: g}
	}
	w.Yard.Uncoupling.limit(p.Cuts)
	p.setSpeed(speedMS)
	return p
}

// setSpeed asks one speed of the whole train, as far as its cuts can be uncoupled at it.
func (p *Programme) setSpeed(speedMS float64) {
	p.SpeedMS = speedMS
	for i := range p.Cuts {
		p.Cuts[i].SetMS = min(speedMS, p.Cuts[i].maxMS)
	}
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
	p.closedUp = 0
	bowl, p.rolled = bowl.clone(), make([]int, 0, len(p.Cuts))
	for i := range p.Cuts {
		c := &p.Cuts[i]
		c.Release = p.Push.Releases[i]
		target := w.admit(p, c, bowl)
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
	p.plan, err = brake.NewPlan(ctx, slices.Clip(w.descents[:len(p.rolled)]), w.control())
	return err
}

// admit makes room for a cut on its track, and returns its target there.
func (w *worker) admit(p *Programme, c *Cut, bowl Bowl) brake.Target {
	t := &bowl[c.group.track]
	before := t.closedUp
	c.TargetM, c.Careful = t.admit(c.group)
	p.closedUp += t.closedUp - before
	target := brake.Target{AtM: c.Route.BowlM + c.TargetM - c.FrontM, CouplingMS: w.Yard.CouplingMS}
	if c.Careful {
		target.CouplingMS = min(target.CouplingMS, w.Yard.CarefulCouplingMS)
	}
	return target
}

// complete fills in the separations and the figures, once every descent has been assessed.
func (w *worker) complete(p *Programme) {
	p.Separations = make([]Separation, len(p.plan.Pairs))
	for i, pair := range p.plan.Pairs {
		p.Separations[i] = Separation{p.rolled[pair.Lead], p.rolled[pair.Follow], pair.Switch.Name, p.plan.Interval(pair)}
	}
	p.Figures = w.figures(p)
}
