package brake

import (
	"context"
	"math"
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
	// contested are those that the choice of modes bears on.
	contested []gate
}

// usualGates is the gates of a pair that parts after both spacing positions.
const usualGates = 4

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
// See [Plan.choose], [Plan.chooseInTurn] and [Table] for the three methods.
func NewPlan(ctx context.Context, descents []*Descent, c Control) (*Plan, error) {
	p := &Plan{Descents: descents, control: c}
	p.findPairs()
	for _, d := range descents {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		d.bench = descents[0].bench
		d.prepare(c)
		if c.Method == ByWeight {
			c.Table.set(d)
		} else {
			d.listModes(c)
		}
	}
	if c.Method == ByWeight {
		return p, nil
	}
	p.findContested()
	choose := p.choose
	if c.Method == EachCut {
		choose = p.chooseInTurn
	}
	for i, m := range choose() {
		descents[i].Exits = descents[i].modes[m].exits
	}
	return p, nil
}

// prepare opens the spacing positions, and aims the last one.
func (d *Descent) prepare(c Control) {
	if d.bench == nil {
		d.bench = &bench{}
	}
	for i := range d.Course.Route.Positions {
		d.exitErrorMS[i] = math.Hypot(d.Course.Route.Positions[i].Retarder.ExitErrorMS, c.OperatorErrorMS)
	}
	d.Exits = roll.AllOpen
	d.Aim(d.Target, c)
}

func (p *Plan) findPairs() {
	const usualPairs = 3 // for each cut, so that the lists seldom have to grow
	p.spaced = make([]Pair, 0, usualPairs*len(p.Descents))
	p.Pairs = make([]Pair, 0, usualPairs*len(p.Descents))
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
// must not touch as they come to a position. And the last retarder of a spacing position, where they
// are slowest, needs time between the axles of one and those of the other.
func (p *Plan) newPair(lead, follow int, last *track.Part, parting bool) Pair {
	ahead, behind := p.Descents[lead], p.Descents[follow]
	pair := Pair{Lead: lead, Follow: follow, Switch: last, gates: make([]gate, 0, usualGates)}
	keepClear := func(fromM, toM, needS float64) {
		leaves := ahead.mark(toM + ahead.Course.Cut.RearAxleM)
		comes := behind.mark(fromM - behind.Course.Cut.FrontAxleM)
		pair.gates = append(pair.gates, gate{leaves, comes, needS})
	}
	if parting {
		keepClear(last.FromM, last.ToM, p.control.SwitchTimeS)
	}
	positions := behind.Course.Route.Positions
	for i := range positions {
		at, aims := &positions[i], i == len(positions)-1
		if at.FromM > last.FromM {
			break
		}
		if i > 0 || aims {
			leaves := ahead.mark(at.FromM + ahead.Course.Cut.RearM)
			comes := behind.mark(at.FromM - behind.Course.Cut.FrontM)
			pair.gates = append(pair.gates, gate{leaves, comes, 0})
		}
		if !aims { // cuts that meet at a walk on their own track do no harm
			keepClear(at.ToM-at.LengthM/float64(at.Retarders), at.ToM, p.control.RetarderTimeS)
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
