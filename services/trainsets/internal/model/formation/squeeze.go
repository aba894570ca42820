package formation

import (
	"cmp"
	"slices"

	"github.com/hirka-rail/hirka/services/trainsets/internal/model/shunt"
)

// squeeze looks for a quick sharing that fits the yard.
func (s *search) squeeze(u *lineup) {
	clear(s.tolls)
	p := newPacker(s, u)
	bound := s.relax(u)
	if s.beaten(bound) {
		return
	}
	if _, fits := p.offer(); fits {
		return
	}
	p.pack(len(s.routes)-1, len(u.cars), bound-s.least[len(s.least)-1])

	// The packing search above is exhaustive if it finishes, but on a long train it runs out of tries.
	// Then penalties steer better: each track that overflows is made dearer, and the cars are routed again.
	const rounds = 16
	for round := 0; round < rounds && p.tries < 0 && !s.spent(); round++ {
		s.relax(u)
		over, fits := p.offer()
		if fits || !slices.Contains(over, true) {
			return
		}
		for i := range over {
			if over[i] {
				s.tolls[i] += max(s.floors.rehump, 0.01) * float64(1+round) / 8
			}
		}
	}
}

// packer shares the cars route by route, from the last, and backs out of whatever overflows.
type packer struct {
	*search
	lineup *lineup
	untilM []float64 // the length of the lineup's first cars
	loadM  []float64 // by fill
	tries  int       // left
}

func newPacker(s *search, u *lineup) *packer {
	p := &packer{search: s, lineup: u, untilM: make([]float64, len(u.cars)+1), loadM: make([]float64, len(s.fills))}
	p.tries = 8 * (len(u.cars) + len(s.routes))
	for i, car := range u.cars {
		p.untilM[i+1] = p.untilM[i] + s.train.CarM[car]
	}
	return p
}

// offer gives the search the last sharing, and says which of its fills overflow.
func (p *packer) offer() (over []bool, fits bool) {
	loadM := make([]float64, len(p.fills))
	p.eachStop(func(fill, from, to int) { loadM[fill] += p.untilM[to] - p.untilM[from] })
	over, shortM := p.overflow(loadM, p.lineup.placed)
	if loadM[p.stages[len(p.stages)-1].first] == 0 {
		shortM += p.trainM // the train would end on another track than the one that has room for it
	}
	minutes, _ := p.minutes(p.lineup)
	p.search.offer(p.lineup, minutes, shortM)
	return over, shortM == 0
}

// pack tries each chain for a route that ends at a car, cheapest first. price is that of the later
// routes, and the sharer's table bounds that of the earlier ones.
func (p *packer) pack(route, end int, price float64) {
	if route < 0 {
		p.offer()
		return
	}
	f, setDownMin := p.routeFare[route], p.lineup.setDownMin
	with := func(start int) float64 { return price + f.upTo(end-start, setDownMin[end]-setDownMin[start]) }
	bound := func(start int) float64 {
		if route == 0 {
			return with(start)
		}
		return with(start) + p.least[p.offsets[route-1]+start]
	}
	low, high := p.lineup.band(route, len(p.routes))
	low = max(low, p.lineup.earliest(end, f.track))
	starts := count(low, min(high, end)-low+1)
	slices.SortStableFunc(starts, func(a, b int) int { return cmp.Compare(bound(a), bound(b)) })
	p.work += len(starts)
	for _, start := range starts {
		p.tries--
		if p.tries < 0 || p.beaten(bound(start)) || p.spent() {
			return
		}
		p.ends[route] = end
		p.load(route, p.untilM[end]-p.untilM[start])
		if start == end || p.hasRoom() {
			p.pack(route-1, start, with(start))
		}
		p.load(route, p.untilM[start]-p.untilM[end])
	}
}

func (p *packer) load(route int, lengthM float64) {
	for at := p.routes[route]; at >= 0; at = p.stops[at].next {
		p.loadM[p.stops[at].fill] += lengthM
	}
}

func (p *packer) hasRoom() bool {
	_, shortM := p.overflow(p.loadM, p.lineup.placed)
	return shortM == 0
}

// overflow says which fills are too long for their track or the lead, and how much length the yard lacks.
func (s *search) overflow(loadM []float64, placed placement) (over []bool, shortM float64) {
	n := needs{yard: s.yard, peakM: make([]float64, len(s.free))}
	s.work += 4 * (len(s.free) + len(s.fills))
	over = make([]bool, len(s.fills))
	for i, f := range s.fills {
		n.peakM[f.track] = max(n.peakM[f.track], loadM[i])
	}
	for _, stage := range s.stages[1:] {
		if stage.step == shunt.Close && (s.join == 1 || !s.yard.JoinOnLead) {
			n.peakM[s.fills[stage.first].track] = s.trainM
			stage.first++
		}
		pulledM := 0.0
		for i := stage.first; i < stage.end && s.yard.Device == shunt.OneSided; i++ {
			pulledM += loadM[i]
		}
		n.leadM = max(n.leadM, pulledM)
		for i := stage.first; i < stage.end; i++ {
			over[i] = lack(s.yard.LeadM, pulledM) > 0
		}
	}
	n.tracks = matchTracks(s.yard, n.peakM, placed)
	for i, f := range s.fills {
		over[i] = over[i] || lack(n.trackM(f.track), loadM[i]) > 0
	}
	return over, n.shortM()
}
