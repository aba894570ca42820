package brake

import (
	"math"
	"slices"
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

// margin returns a pair's margin under a mode for each of its cuts.
func (p *Plan) margin(pair *Pair, lead, follow int) float64 {
	const leastVariance = 0.01 // so that, without errors, margins rank as intervals do
	ahead, behind := p.Descents[pair.Lead].modes[lead].times, p.Descents[pair.Follow].modes[follow].times
	least := math.Inf(1)
	for _, g := range pair.gates {
		leaves, comes := ahead[g.leadMark], behind[g.followMark]
		if margin := (comes.mean - leaves.mean - g.needS) / math.Sqrt(leaves.variance+comes.variance+leastVariance); margin < least {
			least = margin
		}
	}
	return least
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
		links[cut] = slices.Repeat([]float64{math.Inf(1)}, leads*follows)
		if neighbours[cut] == nil {
			continue
		}
		for follow := range follows {
			for lead := range leads {
				links[cut][follow*leads+lead] = p.margin(neighbours[cut], lead, follow)
			}
		}
	}
	return links
}

func (p *Plan) bestSmallestMargin(links [][]float64) float64 {
	best := slices.Repeat([]float64{math.Inf(1)}, len(p.Descents[0].modes))
	for cut := 1; cut < len(links); cut++ {
		next := slices.Repeat([]float64{math.Inf(-1)}, len(p.Descents[cut].modes))
		for follow := range next {
			for lead, before := range best {
				next[follow] = max(next[follow], min(before, links[cut][follow*len(best)+lead]))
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
				if risk := before + tail(margin); margin >= leastMargin && risk < next[follow] {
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
		pair := &p.spaced[i]
		pairsOf[pair.Lead], pairsOf[pair.Follow] = append(pairsOf[pair.Lead], pair), append(pairsOf[pair.Follow], pair)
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
