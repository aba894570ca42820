package brake

import (
	"context"
	"slices"

	"github.com/hirka-rail/hirka/services/humpsim/internal/model/roll"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/track"
)

// horizonS is the longest time between two releases for which the cuts are taken to affect each other.
const horizonS = 150

// Pair is two cuts that follow one another over a switch and part there. They need not be
// neighbours in the train: those between them may have turned off earlier.
type Pair struct {
	// Lead and Follow index the plan's descents.
	Lead, Follow int
	Switch       *track.Part

	// gates are the places that the two must pass apart. The first is the switch, if they part.
	gates []gate
}

// gate is a place that the leading cut must have left for some time before the following one comes.
type gate struct {
	leadMark, followMark int
	needS                float64
}

// Plan is the braking of one train.
type Plan struct {
	Descents []*Descent
	// Pairs stand in the order of their following cuts.
	Pairs []Pair

	control Control
	spaced  []Pair // Pairs, and the cuts that follow one another to one track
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
		d.Exits = roll.AllOpen
		d.Aim(d.Target, c)
		d.listModes(c)
	}
	for i, m := range p.choose() {
		descents[i].Exits = descents[i].modes[m].exits
	}
	return p, nil
}

func (p *Plan) findPairs() {
	lastOver := map[int]int{} // by element, the last cut to pass it
	for follow, d := range p.Descents {
		d.marks, d.markedM, d.furthestM = d.marks[:0], d.markedM[:0], 0
		route := d.Course.Route
		for i := range route.Parts {
			part, isTrack := &route.Parts[i], i == len(route.Parts)-1
			if part.Switches == 0 && !isTrack {
				continue
			}
			lead, passed := lastOver[part.ID]
			lastOver[part.ID] = follow
			if !passed || !isTrack && route.Parts[i+1].ID == p.Descents[lead].Course.Route.Parts[i+1].ID ||
				lead < follow-1 && d.Course.Release.TimeS > p.Descents[lead].Course.Release.TimeS+horizonS {
				continue
			}
			pair := p.newPair(lead, follow, part, !isTrack)
			if p.spaced = append(p.spaced, pair); !isTrack {
				p.Pairs = append(p.Pairs, pair)
			}
		}
	}
}

// newPair joins two cuts that share their way as far as the end of a part. Besides the switch, they
// must not touch where a position has slowed the leading one and the next has yet to slow the other.
func (p *Plan) newPair(lead, follow int, last *track.Part, parting bool) Pair {
	ahead, behind := p.Descents[lead], p.Descents[follow]
	pair := Pair{Lead: lead, Follow: follow, Switch: last}
	if parting {
		pair.gates = append(pair.gates, gate{
			ahead.mark(last.ToM + ahead.Course.Cut.RearAxleM), behind.mark(last.FromM - behind.Course.Cut.FrontAxleM), p.control.SwitchTimeS,
		})
	}
	positions := behind.Course.Route.Positions
	for i := range positions {
		places := []float64{positions[i].FromM, positions[i].ToM}
		if i == len(positions)-1 {
			places = places[:1] // cuts that meet at a walk on their own track do no harm
		} else if i == 0 {
			places = places[1:]
		}
		for _, x := range places {
			if x <= last.FromM {
				pair.gates = append(pair.gates, gate{ahead.mark(x + ahead.Course.Cut.RearM), behind.mark(x - behind.Course.Cut.FrontM), 0})
			}
		}
	}
	return pair
}

func (d *Descent) mark(x float64) int {
	if i := slices.Index(d.markedM, x); i >= 0 {
		return i
	}
	d.marks, d.markedM, d.furthestM = append(d.marks, d.Course.Mark(x)), append(d.markedM, x), max(d.furthestM, x)
	return len(d.marks) - 1
}

// Until returns the mark to which the cut must be rolled to pass its target and its switches.
func (d *Descent) Until() roll.Mark { return d.Course.Mark(max(d.Target.AtM, d.furthestM)) }
