package brake

import (
	"context"
	"math"

	"github.com/hirka-rail/hirka/services/humpsim/internal/roll"
	"github.com/hirka-rail/hirka/services/humpsim/internal/track"
)

// horizonS is the longest time between two releases for which the cuts are taken to affect each other.
const horizonS = 150

// Pair is two cuts that follow one another over a switch and part there. They need not be
// neighbours in the train: those between them may have turned off earlier.
type Pair struct {
	// Lead and Follow index the plan's descents.
	Lead, Follow int
	Switch       *track.Part

	together             bool // they go to one track, and are only kept apart as far as its last switch
	leadMark, followMark int
}

// Plan is the braking of one train.
type Plan struct {
	Descents []*Descent
	// Pairs stand in the order of their following cuts.
	Pairs []Pair

	control Control
	spaced  []Pair // Pairs, and those that stay together
}

// NewPlan sets the exits of a train's descents, each of which has its course and its expected target.
// See [Plan.choose] for what it optimises.
func NewPlan(ctx context.Context, descents []*Descent, c Control) (*Plan, error) {
	p := &Plan{Descents: descents, control: c}
	p.findPairs()
	for _, d := range descents {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		d.Exits = roll.Free
		d.Aim(d.Target, c)
		d.listModes(c)
	}
	for i, m := range p.choose() {
		descents[i].Exits = descents[i].modes[m].exits
	}
	return p, nil
}

func (p *Plan) findPairs() {
	lastOver := map[int]int{}
	for follow, d := range p.Descents {
		d.marks, d.furthestM = d.marks[:0], 0
		route := d.Course.Route
		for i := range route.Switches {
			s := &route.Switches[i]
			lead, passed := lastOver[s.ID]
			lastOver[s.ID] = follow
			if !passed {
				continue
			}
			ahead := p.Descents[lead]
			together := ahead.Course.Route == route && i == len(route.Switches)-1
			if d.Course.Release.TimeS > ahead.Course.Release.TimeS+horizonS && lead < follow-1 ||
				!together && route.SharedM(ahead.Course.Route) != s.ToM {
				continue
			}
			pair := Pair{
				Lead: lead, Follow: follow, Switch: s, together: together,
				leadMark: ahead.mark(s.ToM + ahead.Course.Cut.RearAxleM), followMark: d.mark(s.FromM - d.Course.Cut.FrontAxleM),
			}
			if p.spaced = append(p.spaced, pair); !together {
				p.Pairs = append(p.Pairs, pair)
			}
		}
	}
}

func (d *Descent) mark(x float64) int {
	d.marks, d.furthestM = append(d.marks, d.Course.Mark(x)), max(d.furthestM, x)
	return len(d.marks) - 1
}

// Until returns the mark to which the cut must be rolled to pass its target and its switches.
func (d *Descent) Until() roll.Mark { return d.Course.Mark(max(d.Target.AtM, d.furthestM)) }

// Interval is the time for which a switch is clear between the cuts of a pair.
type Interval struct {
	MeanS, SDS float64
	// Risk is the chance that it is too short to throw the switch.
	Risk float64
}

// Interval returns a pair's interval. Both of its descents must have been assessed.
func (p *Plan) Interval(pair Pair) Interval {
	clears, enters := p.Descents[pair.Lead].times[pair.leadMark], p.Descents[pair.Follow].times[pair.followMark]
	return Interval{
		MeanS: enters.mean - clears.mean,
		SDS:   math.Sqrt(max(clears.variance+enters.variance, 0)),
		Risk:  chanceWithin(clears, enters, p.control.SwitchTimeS),
	}
}

// ClearS returns a pair's interval in two runs of its cuts.
func (p *Plan) ClearS(pair Pair, lead, follow *roll.Run) float64 {
	return follow.TimeAt(p.Descents[pair.Follow].marks[pair.followMark]) - lead.TimeAt(p.Descents[pair.Lead].marks[pair.leadMark])
}

// Gains returns, for each of [Plan.Pairs], how its interval grows with the speed at the crest of its
// leading and of its following cut, in s for each m/s.
func (p *Plan) Gains() [][2]float64 {
	const nudgeMS = 0.05
	later := make([][]float64, len(p.Descents))
	for i, d := range p.Descents {
		later[i] = make([]float64, len(d.marks))
		speedMS := d.Course.Release.SpeedMS
		for _, side := range []float64{1, 0} {
			d.Course.Release.SpeedMS = speedMS + side*nudgeMS
			d.Roll(&d.run, Errors{}, d.Course.Mark(d.furthestM), nil)
			for m, mark := range d.marks {
				later[i][m] += (2*side - 1) * d.run.TimeAt(mark) / nudgeMS
			}
		}
	}
	gains := make([][2]float64, len(p.Pairs))
	for i, pair := range p.Pairs {
		gains[i] = [2]float64{-later[pair.Lead][pair.leadMark], later[pair.Follow][pair.followMark]}
	}
	return gains
}
