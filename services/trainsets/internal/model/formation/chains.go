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

	// placed says which tracks of a schedule the standing cars start on, and pins[j] what that leaves of start[j].
	// Both are nil if no cars stand.
	placed placement
	pins   []pin
	// setDownMin[j] is about the time to set down those of the first j cars that must not roll, at one stage.
	setDownMin []float64
}

// pin says that a route which begins on one track may take a chain from sameFrom, and any other from otherFrom.
type pin struct{ track, sameFrom, otherFrom int }

// earliest returns the least i for which cars[i:j] can share a route that begins on a track.
func (u *lineup) earliest(j, track int) int {
	switch {
	case u.pins == nil:
		return u.start[j]
	case u.pins[j].track == track:
		return max(u.start[j], u.pins[j].sameFrom)
	}
	return max(u.start[j], u.pins[j].otherFrom)
}

// newLineup orders the groups for a leading end. With reversed, a chain must arrive backward.
func newLineup(groups []int, leading shunt.End, reversed bool) *lineup {
	return arrange(groups, leading, reversed, func(int) int { return 0 })
}

// arrange is [newLineup] where a group's cars are ordered by some rank before their arrival counts.
func arrange(groups []int, leading shunt.End, reversed bool, rank func(car int) int) *lineup {
	n := len(groups)
	u := &lineup{cars: count(0, n), start: make([]int, n+1), setDownMin: make([]float64, n+1)}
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
		return cmp.Or(order, rank(a)-rank(b), arrival(b)-arrival(a))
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
		chains = min(chains, inPlace(train).lineups(train, end, false)[0].chains())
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
func (u *lineup) cover() {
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
