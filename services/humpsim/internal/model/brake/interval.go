package brake

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/hirka-rail/hirka/services/humpsim/internal/model/pace"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/roll"
)

// Interval is the time for which a switch is clear between the cuts of a pair.
type Interval struct {
	MeanS, SDS float64
	// Risk is the chance that it is too short to throw the switch, or that the cuts meet or share a
	// retarder before it, whichever is the greatest.
	Risk float64
}

// Interval returns a pair's interval. Both of its descents must have been assessed.
func (p *Plan) Interval(pair Pair) Interval {
	interval := p.atGate(pair, pair.gates[0])
	for _, g := range pair.gates[1:] {
		interval.Risk = max(interval.Risk, p.atGate(pair, g).Risk)
	}
	return interval
}

func (p *Plan) atGate(pair Pair, g gate) Interval {
	const beyondDoubt = 12 // standard deviations
	leaves, comes := p.Descents[pair.Lead].spreads[figures+g.leadMark], p.Descents[pair.Follow].spreads[figures+g.followMark]
	interval := Interval{MeanS: comes.mean - leaves.mean, SDS: math.Sqrt(max(leaves.variance+comes.variance, 0))}
	if interval.MeanS-g.needS < beyondDoubt*interval.SDS {
		interval.Risk = chanceWithin(leaves, comes, g.needS)
	}
	return interval
}

// ClearS returns a pair's interval in two runs of its cuts. If they are too close at a gate before
// the switch, it is negative by the time that they lack there.
func (p *Plan) ClearS(pair Pair, lead, follow *roll.Run) float64 {
	var interval float64
	for i, g := range pair.gates {
		gap := follow.TimeAt(p.Descents[pair.Follow].marks[g.followMark]) - lead.TimeAt(p.Descents[pair.Lead].marks[g.leadMark])
		if i == 0 {
			interval = gap
		} else if spare := gap - g.needS; spare < min(interval, 0) {
			interval = spare
		}
	}
	return interval
}

// Linearise tells how the risk at every gate of every pair would change with the speeds of the
// push, were the braking to stay as it is. Every descent must have been assessed.
func (p *Plan) Linearise() []pace.Pair {
	const leastSDS = 0.05
	later := make([][]float64, len(p.Descents))
	for i, d := range p.Descents {
		later[i] = d.delays()
	}
	var pairs []pace.Pair
	for _, pair := range p.Pairs {
		for _, g := range pair.gates {
			interval := p.atGate(pair, g)
			sd := max(interval.SDS, leastSDS)
			margin := (interval.MeanS - g.needS) / sd
			if interval.Risk > 1e-6 && interval.Risk < 0.5 {
				margin = -distuv.UnitNormal.Quantile(interval.Risk)
			}
			pairs = append(pairs, pace.Pair{
				Lead: pair.Lead, Follow: pair.Follow, Margin: margin, SDS: sd,
				LeadGain: -later[pair.Lead][g.leadMark], FollowGain: later[pair.Follow][g.followMark],
			})
		}
	}
	return pairs
}

// delays returns how much later the cut comes to each mark for each m/s more at the crest.
func (d *Descent) delays() []float64 {
	const nudgeMS = 0.05
	delays := make([]float64, len(d.marks))
	for _, side := range []float64{1, -1} {
		run := &d.bench.runs[0]
		orders := roll.Orders{Resistance: d.Course.Cut.Resistance, Exits: d.Exits, FasterMS: side * nudgeMS}
		d.Course.Roll(run, orders, d.Course.Mark(d.furthestM))
		for i, mark := range d.marks {
			delays[i] += side * run.TimeAt(mark) / (2 * nudgeMS)
		}
	}
	return delays
}
