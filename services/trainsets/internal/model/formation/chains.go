package formation

import (
	"cmp"
	"slices"

	"github.com/hirka-rail/hirka/services/trainsets/internal/model/shunt"
)

// lineup is the cars in the order of the formed train, and which of them can share a route: a chain,
// in the sense of Jacob, Márton, Maue and Nunkesser, is a stretch that already arrives in order.
//
// Within a group the latest car comes first. A chain that ends inside a group then gets the cars
// most likely to arrive after it, and the next chain gets those most likely to arrive before it.
// Cars of a group are interchangeable, so no other split does better.
type lineup struct {
	cars []int
	// start[j] is the least i for which cars[i:j] is a chain.
	start []int
	// ahead[k] is the most cars that k chains cover from the front, and behind[k] the most that they
	// leave uncovered from the back. Both end at the fewest chains that cover the train.
	ahead, behind []int
	// covered[k] is the most cars that any k chains hold. Only a search fills it in.
	covered []int
}

// newLineup orders the groups for a leading end. With reversed, a chain must arrive backward.
func newLineup(groups []int, leading shunt.End, reversed bool) *lineup {
	n := len(groups)
	u := &lineup{cars: count(0, n), start: make([]int, n+1)}
	arrival := func(car int) int {
		if reversed {
			return -car
		}
		return car
	}
	slices.SortFunc(u.cars, func(a, b int) int {
		order := groups[a] - groups[b]
		if leading == shunt.LastGroup {
			order = -order
		}
		return cmp.Or(order, arrival(b)-arrival(a))
	})
	groupStart, i := 0, 0
	for j, car := range u.cars {
		if groups[car] != groups[u.cars[groupStart]] {
			groupStart = j
		}
		// The car must follow every car of an earlier group in its chain. The latest of those is
		// the first that the chain has of the group just before.
		for k := groupStart - 1; k >= i && groups[u.cars[k]] == groups[u.cars[groupStart-1]]; k-- {
			if arrival(u.cars[k]) > arrival(car) {
				i = k + 1
			}
		}
		u.start[j+1] = i
	}
	u.ahead, u.behind = []int{0}, []int{n}
	for j := 1; j <= n; j++ {
		if j == n || u.start[j+1] > u.ahead[len(u.ahead)-1] {
			u.ahead = append(u.ahead, j)
			u.behind = append(u.behind, u.start[u.behind[len(u.behind)-1]])
		}
	}
	return u
}

// chains returns the fewest chains that cover the train.
func (u *lineup) chains() int { return len(u.ahead) - 1 }

// band returns the fewest and the most cars that the first few of so many routes can take, if all are to be taken.
func (u *lineup) band(first, routes int) (low, high int) {
	return u.behind[min(routes-first, u.chains())], u.ahead[min(first, u.chains())]
}

// Chains returns the fewest chains of a train, for the better of the ends that may lead it.
func Chains(train shunt.Train) int {
	chains := len(train.Groups)
	for _, end := range endsOf(train) {
		chains = min(chains, newLineup(train.Groups, end, false).chains())
	}
	return chains
}

func endsOf(train shunt.Train) []shunt.End {
	if train.Leading == shunt.EitherEnd {
		return []shunt.End{shunt.FirstGroup, shunt.LastGroup}
	}
	return []shunt.End{train.Leading}
}

// cover fills in covered.
func (u *lineup) cover() *lineup {
	n := len(u.cars)
	most := []int{0}
	before := make([]int, n+1)
	now := make([]int, n+1)
	for range u.chains() {
		for j := 1; j <= n; j++ {
			now[j] = max(now[j-1], before[u.start[j]]+j-u.start[j])
		}
		most, before, now = append(most, now[n]), now, before
	}
	u.covered = most
	return u
}

// leastRehumps bounds from below the cars humped after the first pass, on routes with this tally.
func (u *lineup) leastRehumps(routes *tally) (cars int) {
	cheaper := 0.0
	for _, n := range routes[:len(routes)-1] {
		cheaper += n
		if cheaper < float64(u.chains()) {
			cars += len(u.cars) - u.covered[int(cheaper)]
		}
	}
	return cars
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

// share returns the least sum of each car's price, given the price of each route, and the work that
// it took. There must be at least as many routes as chains.
//
// The least price of j cars on r routes is the least, over the starts i of a chain that ends at j,
// of that of i cars on r − 1 routes plus (j − i)·price. A sliding minimum finds it in constant time.
func (s *sharer) share(u *lineup, prices []float64) (total float64, work int) {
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
	for r, price := range prices {
		nextLow, nextHigh := u.band(r+1, len(prices))
		s.offsets = append(s.offsets, len(s.from)-nextLow)
		before, window, head, tail, i := s.before, s.window, 0, 0, low
		for j := nextLow; j <= nextHigh; j++ {
			for ; i <= min(j, high); i++ {
				before[i] -= price * float64(i)
				for tail > head && before[window[tail-1]] >= before[i] {
					tail--
				}
				window[tail] = int32(i)
				tail++
			}
			for int(window[head]) < u.start[j] {
				head++
			}
			s.now[j] = before[window[head]] + price*float64(j)
			s.from = append(s.from, window[head])
		}
		s.least = append(s.least, s.now[nextLow:nextHigh+1]...)
		s.before, s.now, low, high = s.now, s.before, nextLow, nextHigh
	}
	s.ends = slices.Grow(s.ends[:0], len(prices))[:len(prices)]
	for r, end := len(prices)-1, n; r >= 0; r-- {
		s.ends[r], end = end, int(s.from[s.offsets[r]+end])
	}
	return s.before[n], len(s.from)
}
