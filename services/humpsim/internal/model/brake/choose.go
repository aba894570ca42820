package brake

import (
	"math"
	"slices"

	"github.com/hirka-rail/hirka/services/humpsim/internal/model/roll"
)

// choose returns a mode for each cut.
//
// A pair's margin is the time to spare at its tightest gate, in standard deviations. Over the
// chain of neighbouring cuts, one dynamic programme finds the largest smallest margin, and a
// second the least total risk that keeps to it. Both are exact on the grid of modes. Cuts then
// change mode one at a time, to allow for the pairs that are not neighbours.
func (p *Plan) choose() []int {
	if len(p.Descents) == 0 {
		return nil
	}
	links := p.links()
	chosen := p.leastRisk(links, p.bestSmallestMargin(links))
	p.polish(chosen)
	return chosen
}

// chooseInTurn returns a mode for each cut, knowing only the cuts ahead of it. That is the fastest
// mode that keeps well clear of them, which leaves the most room for whatever follows. If none does,
// it is the mode of least risk.
func (p *Plan) chooseInTurn() []int {
	const wellClear = 3.5 // standard deviations: one failure in about 4,000
	behind := make([][]*Pair, len(p.Descents))
	for i := range p.spaced {
		behind[p.spaced[i].Follow] = append(behind[p.spaced[i].Follow], &p.spaced[i])
	}
	chosen := make([]int, len(p.Descents))
	for cut, pairs := range behind {
		best, least := 0, math.Inf(1)
		for m := range p.Descents[cut].modes {
			chosen[cut] = m
			risk, margin := p.judge(pairs, chosen)
			if margin >= wellClear {
				best = m
				break
			}
			if risk < least {
				best = m
				least = risk
			}
		}
		chosen[cut] = best
	}
	return chosen
}

const (
	leastVariance = 0.01 // so that, without errors, margins rank as intervals do
	// clearMargin is a margin whose risk is too small to count.
	clearMargin = 7
)

// findContested notes the gates of each pair that some of its modes bring within clearMargin. The choice
// need not look at the others. Without errors every gate counts, since the margin itself is then wanted.
func (p *Plan) findContested() {
	for i := range p.spaced {
		pair := &p.spaced[i]
		for _, g := range pair.gates {
			_, latest, leadVariance := p.Descents[pair.Lead].extremes(g.leadMark)
			earliest, _, followVariance := p.Descents[pair.Follow].extremes(g.followMark)
			if p.control.Exact || earliest-latest-g.needS < clearMargin*math.Sqrt(leadVariance+followVariance+leastVariance) {
				pair.contested = append(pair.contested, g)
			}
		}
	}
}

// extremes returns the bounds of a mark's time over all modes.
func (d *Descent) extremes(mark int) (earliest, latest, variance float64) {
	earliest, latest = math.Inf(1), math.Inf(-1)
	for i := mark; i < len(d.estimates); i += len(d.marks) {
		e := d.estimates[i]
		if e.mean < earliest {
			earliest = e.mean
		}
		if e.mean > latest {
			latest = e.mean
		}
		if e.variance > variance {
			variance = e.variance
		}
	}
	return earliest, latest, variance
}

// margin returns a pair's margin under a mode for each of its cuts.
func (p *Plan) margin(pair *Pair, lead, follow int) float64 {
	ahead, behind := p.Descents[pair.Lead].modes[lead].times, p.Descents[pair.Follow].modes[follow].times
	least := math.Inf(1)
	for _, g := range pair.contested {
		if squared := signedSquare(ahead[g.leadMark], behind[g.followMark], g.needS); squared < least {
			least = squared
		}
	}
	return signedRoot(least)
}

// signedSquare returns the square of the margin at a gate, with the margin's sign. That ranks gates without a root.
func signedSquare(leaves, comes estimate, needS float64) float64 {
	spareS := comes.mean - leaves.mean - needS
	return spareS * math.Abs(spareS) / (leaves.variance + comes.variance + leastVariance)
}

func signedRoot(squared float64) float64 {
	if squared < 0 {
		return -math.Sqrt(-squared)
	}
	return math.Sqrt(squared)
}

// links returns, for each cut, its margins with the cut before it, by its own mode and then that
// cut's. Where the two share no gate they are infinite.
func (p *Plan) links() [][]float64 {
	neighbours := make([]*Pair, len(p.Descents))
	for i := range p.spaced {
		if pair := &p.spaced[i]; pair.Lead == pair.Follow-1 {
			neighbours[pair.Follow] = pair
		}
	}
	links := make([][]float64, len(p.Descents))
	for cut := 1; cut < len(links); cut++ {
		leads, follows := len(p.Descents[cut-1].modes), len(p.Descents[cut].modes)
		d := p.Descents[cut]
		d.link = resize(d.link, leads*follows)
		for i := range d.link {
			d.link[i] = math.Inf(1)
		}
		if neighbours[cut] != nil && len(neighbours[cut].contested) > 0 {
			p.margins(neighbours[cut], d.link)
		}
		links[cut] = d.link
	}
	return links
}

// margins is [Plan.margin] for every two modes, a gate at a time. The list must start infinite.
func (p *Plan) margins(pair *Pair, list []float64) {
	ahead, behind := p.Descents[pair.Lead].modes, p.Descents[pair.Follow].modes
	var leaves [roll.MaxRuns]estimate
	for _, g := range pair.contested {
		for lead := range ahead {
			leaves[lead] = ahead[lead].times[g.leadMark]
		}
		for follow := range behind {
			comes, row := behind[follow].times[g.followMark], list[follow*len(ahead):][:len(ahead)]
			for lead := range row {
				row[lead] = min(row[lead], signedSquare(leaves[lead], comes, g.needS))
			}
		}
	}
	for i, squared := range list {
		list[i] = signedRoot(squared)
	}
}

func (p *Plan) bestSmallestMargin(links [][]float64) float64 {
	best := slices.Repeat([]float64{math.Inf(1)}, len(p.Descents[0].modes))
	for cut := 1; cut < len(links); cut++ {
		next := slices.Repeat([]float64{math.Inf(-1)}, len(p.Descents[cut].modes))
		for follow := range next {
			for lead, margin := range links[cut][follow*len(best):][:len(best)] {
				if best[lead] > next[follow] && margin > next[follow] {
					next[follow] = min(best[lead], margin)
				}
			}
		}
		best = next
	}
	return slices.Max(best)
}

func (p *Plan) leastRisk(links [][]float64, leastMargin float64) []int {
	risks := make([]float64, len(p.Descents[0].modes))
	cameFrom := make([][]int, len(links))
	for cut := 1; cut < len(links); cut++ {
		next := slices.Repeat([]float64{math.Inf(1)}, len(p.Descents[cut].modes))
		cameFrom[cut] = make([]int, len(next))
		for follow := range next {
			for lead, before := range risks {
				margin := links[cut][follow*len(risks)+lead]
				if before >= next[follow] || margin < leastMargin {
					continue
				}
				if risk := before + tail(margin); risk < next[follow] {
					next[follow], cameFrom[cut][follow] = risk, lead
				}
			}
		}
		risks = next
	}
	chosen := make([]int, len(links))
	chosen[len(links)-1] = slices.Index(risks, slices.Min(risks))
	for cut := len(links) - 1; cut > 0; cut-- {
		chosen[cut-1] = cameFrom[cut][chosen[cut]]
	}
	return chosen
}

// polish gives each cut in turn the mode of least risk over all of its pairs, among those that do
// not lower the train's smallest margin, until none changes.
func (p *Plan) polish(chosen []int) {
	const maxSweeps = 8
	pairsOf := make([][]*Pair, len(chosen))
	for i := range p.spaced {
		if pair := &p.spaced[i]; len(pair.contested) > 0 {
			pairsOf[pair.Lead] = append(pairsOf[pair.Lead], pair)
			pairsOf[pair.Follow] = append(pairsOf[pair.Follow], pair)
		}
	}
	for sweep, changed := 0, true; changed && sweep < maxSweeps; sweep++ {
		changed = false
		floor := math.Inf(1)
		for _, pairs := range pairsOf {
			_, smallest := p.judge(pairs, chosen)
			floor = min(floor, smallest)
		}
		for cut, pairs := range pairsOf {
			best := chosen[cut]
			least, _ := p.judge(pairs, chosen)
			if least == 0 {
				continue
			}
			for m := range p.Descents[cut].modes {
				chosen[cut] = m
				if risk, smallest := p.judge(pairs, chosen); risk < least && smallest >= floor {
					best, least, changed = m, risk, true
				}
			}
			chosen[cut] = best
		}
	}
}

func (p *Plan) judge(pairs []*Pair, chosen []int) (risk, smallestMargin float64) {
	smallestMargin = math.Inf(1)
	for _, pair := range pairs {
		margin := p.margin(pair, chosen[pair.Lead], chosen[pair.Follow])
		risk, smallestMargin = risk+tail(margin), min(smallestMargin, margin)
	}
	return risk, smallestMargin
}

const tailsPerSD = 16

var tails = func() (table [8*tailsPerSD + 1]float64) {
	for i := range table {
		table[i] = normalBelow(-float64(i) / tailsPerSD)
	}
	return table
}()

// tail returns the chance that a standard normal number exceeds a margin. Below a margin of 0 it
// goes on rising in a straight line, so that a hopeless pair is still worth helping.
func tail(margin float64) float64 {
	x := margin * tailsPerSD
	if x >= float64(len(tails)-1) {
		return 0
	}
	i := int(max(x, 0))
	return tails[i] + (tails[i+1]-tails[i])*(x-float64(i))
}
