package formation

import (
	"math"
	"slices"
)

// fare is what a route asks of the cars that take it.
type fare struct {
	perCar float64
	// passes is how often the route passes the crest after the first pass, and track is where it starts.
	passes float64
	track  int
}

// upTo returns the price of a lineup's first cars, given the time to set down those that must not roll.
// The price of a chain is the difference between its ends.
func (f fare) upTo(cars int, setDownMin float64) float64 {
	return f.perCar*float64(cars) + f.passes*setDownMin
}

// sharer cuts a lineup into chains, one for each route in order and perhaps empty, at the least price.
// It keeps its memory from one use to the next.
type sharer struct {
	before, now []float64
	window      []int32
	from        []int32   // by route and end, where the best chain starts
	least       []float64 // by route and end, the least price up to there
	offsets     []int     // by route, the index in from and least of the end 0
	// ends has, for each route, the end of its chain in the lineup.
	ends []int
}

// share returns the least price of all the cars, given the fare of each route, and the work that it took.
// There must be at least as many routes as chains. The price is infinite if too few start where the cars stand.
//
// The least price of j cars on r routes is the least, over the starts i of a chain that ends at j,
// of that of i cars on r − 1 routes plus that of the chain. A sliding minimum finds it in constant time.
func (s *sharer) share(u *lineup, fares []fare) (total float64, work int) {
	n := len(u.cars)
	if len(s.before) <= n {
		s.before = make([]float64, n+1)
		s.now = make([]float64, n+1)
		s.window = make([]int32, n+1)
	}
	s.from = s.from[:0]
	s.least = s.least[:0]
	s.offsets = s.offsets[:0]
	s.before[0] = 0
	low, high := 0, 0 // the ends that the routes so far can reach, and that the rest can go on from
	for r, f := range fares {
		nextLow, nextHigh := u.band(r+1, len(fares))
		s.offsets = append(s.offsets, len(s.from)-nextLow)
		s.addRoute(u, f, low, high, nextLow, nextHigh)
		s.before, s.now, low, high = s.now, s.before, nextLow, nextHigh
	}
	total = s.before[n]
	if math.IsInf(total, 1) {
		return total, len(s.from)
	}
	s.ends = slices.Grow(s.ends[:0], len(fares))[:len(fares)]
	for r, end := len(fares)-1, n; r >= 0; r-- {
		s.ends[r], end = end, int(s.from[s.offsets[r]+end])
	}
	return total, len(s.from)
}

// addRoute works out now, for the ends from nextLow to nextHigh, out of before, for those from low to high.
func (s *sharer) addRoute(u *lineup, f fare, low, high, nextLow, nextHigh int) {
	before, now, window, from := s.before, s.now, s.window, s.from
	setDownMin := u.setDownMin
	head, tail, i := 0, 0, low
	for j := nextLow; j <= nextHigh; j++ {
		for ; i <= min(j, high); i++ {
			price := before[i] - f.upTo(i, setDownMin[i])
			before[i] = price
			for tail > head && before[window[tail-1]] >= price {
				tail--
			}
			window[tail] = int32(i)
			tail++
		}
		earliest := u.earliest(j, f.track)
		for head < tail && int(window[head]) < earliest {
			head++
		}
		price, start := math.Inf(1), int32(0)
		if head < tail {
			start = window[head]
			price = before[start] + f.upTo(j, setDownMin[j])
		}
		now[j] = price
		from = append(from, start)
	}
	s.from = from
	s.least = append(s.least, now[nextLow:nextHigh+1]...)
}
