package formation

import (
	"math"
	"slices"
	"strconv"
	"testing"

	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/services/trainsets/internal/model/shunt"
)

// position is the cars on every track, as the digits of their groups. It shares nothing with the search.
type position struct {
	tracks [2][3]string
	// pushedFrom is the park that a two-sided device last took cars from.
	pushedFrom int
}

// oracle finds the least time from any position by trying every move in it, with no limit on the stages.
// It knows a lead, or else tracks of one length with the join on the lead.
type oracle struct {
	yard    shunt.Yard
	timing  shunt.Timing
	carM    float64
	leading shunt.End

	ids   map[position]int
	moves [][]oracleMove
	least []float64
}

type oracleMove struct {
	minutes float64
	to      []int
}

func (o *oracle) minutes(step shunt.Step, tracks []string) float64 {
	loads := make([]shunt.Load, len(tracks))
	for i, cars := range tracks {
		loads[i] = shunt.Load{Cars: len(cars), LengthM: float64(len(cars)) * o.carM}
	}
	return shunt.Minutes(o.timing.Work(step, make([]int, len(loads)), loads))
}

func (o *oracle) holds(spaceM float64, cars int) bool {
	return spaceM == 0 || float64(cars)*o.carM <= spaceM
}

// choices returns the lists of tracks with cars that may be taken together, after those taken.
func (o *oracle) choices(tracks [3]string, taken []int) (lists [][]int) {
	for track := range o.yard.Tracks {
		if tracks[track] != "" && !slices.Contains(taken, track) {
			list := append(slices.Clone(taken), track)
			lists = append(append(lists, list), o.choices(tracks, list)...)
		}
	}
	return lists
}

// take empties some tracks of a park.
func (o *oracle) take(p position, park int, list []int) (rest position, taken []string, cars []byte) {
	for _, track := range list {
		taken, cars = append(taken, p.tracks[park][track]), append(cars, p.tracks[park][track]...)
		p.tracks[park][track] = ""
	}
	return p, taken, cars
}

// hump returns every position that some cars can roll into.
func (o *oracle) hump(p position, park int, cars []byte) (ids []int) {
	if len(cars) == 0 {
		return []int{o.id(p)}
	}
	for track := range o.yard.Tracks {
		next := p
		if next.tracks[park][track] += string(cars[:1]); o.yard.TrackM == nil || o.holds(o.yard.TrackM[0], len(next.tracks[park][track])) {
			ids = append(ids, o.hump(next, park, cars[1:])...)
		}
	}
	return ids
}

// id numbers a position, and on first sight works out its join and its moves.
func (o *oracle) id(p position) int {
	slices.Sort(p.tracks[0][:o.yard.Tracks]) // tracks are all alike
	slices.Sort(p.tracks[1][:o.yard.Tracks])
	id, known := o.ids[p]
	if known {
		return id
	}
	id = len(o.least)
	o.ids[p], o.least, o.moves = id, append(o.least, o.join(p)), append(o.moves, nil)
	for park := range o.yard.Device.Parks() {
		for _, list := range o.choices(p.tracks[park], nil) {
			rest, taken, cars := o.take(p, park, list)
			if !o.holds(o.yard.LeadM, len(cars)) {
				continue
			}
			step, into := shunt.DrawAndHump, park
			if o.yard.Device == shunt.TwoSided {
				if len(list) > 1 {
					continue
				}
				if step = shunt.PushOver; park == p.pushedFrom {
					step = shunt.PushAgain
				}
				into, rest.pushedFrom = 1-park, park
				slices.Reverse(cars)
			}
			move := oracleMove{o.minutes(step, taken), o.hump(rest, into, cars)}
			o.moves[id] = append(o.moves[id], move)
		}
	}
	return id
}

// join returns the time to end the work at once, or infinity if that gives no train in order.
func (o *oracle) join(p position) float64 {
	least := math.Inf(1)
	for park := range o.yard.Device.Parks() {
		for _, list := range o.choices(p.tracks[park], nil) {
			rest, taken, cars := o.take(p, park, list)
			backward := slices.Clone(cars)
			slices.Reverse(backward)
			sorted := (o.leading != shunt.LastGroup && slices.IsSorted(cars)) || (o.leading != shunt.FirstGroup && slices.IsSorted(backward))
			switch {
			case rest.tracks != position{}.tracks || !sorted:
			case len(list) == 1:
				return 0
			case o.holds(o.yard.LeadM, len(cars)-len(taken[0])):
				least = min(least, o.minutes(shunt.Close, taken))
			}
		}
	}
	return least
}

// solve returns the time of the quickest plan for each of some trains.
func (o oracle) solve(trains []shunt.Train) (least []float64) {
	o.ids = map[position]int{}
	o.timing = o.yard.Timing(float64(len(trains[0].Groups)) * o.carM)
	starts := make([]oracleMove, len(trains))
	for i, train := range trains {
		digits := func(cars []int) (text string) {
			for _, car := range cars {
				text += strconv.Itoa(train.Groups[car])
			}
			return text
		}
		start := position{pushedFrom: 1}
		for track, cars := range train.Standing {
			start.tracks[0][track] = digits(cars)
		}
		arriving := digits(count(0, train.Arriving()))
		starts[i] = oracleMove{o.minutes(shunt.FirstPass, []string{arriving}), o.hump(start, 0, []byte(arriving))}
	}
	after := func(m oracleMove) float64 {
		rest := math.Inf(1)
		for _, id := range m.to {
			rest = min(rest, o.least[id])
		}
		return m.minutes + rest
	}
	for changed := true; changed; { // Bellman and Ford
		changed = false
		for id, moves := range o.moves {
			for _, m := range moves {
				if minutes := after(m); minutes < o.least[id] {
					o.least[id], changed = minutes, true
				}
			}
		}
	}
	for _, start := range starts {
		least = append(least, after(start))
	}
	return least
}

// allTrains returns every train of so many cars whose groups count from 0 with no gaps.
func allTrains(cars int) (trains []shunt.Train) {
	for code := range int(math.Pow(float64(cars), float64(cars))) {
		groups := make([]int, cars)
		for i := range groups {
			groups[i], code = code%cars, code/cars
		}
		if len(slices.Compact(slices.Sorted(slices.Values(groups)))) == slices.Max(groups)+1 {
			trains = append(trains, trainOf(groups))
		}
	}
	return trains
}

// equalsOracle checks the search on every train of so many cars.
func equalsOracle(t *testing.T, o oracle, cars int) {
	t.Helper()
	trains := allTrains(cars)
	least := o.solve(trains)
	for i, train := range trains {
		train.CarM, train.Leading = slices.Repeat([]float64{o.carM}, cars), o.leading
		found, err := bySearch(t.Context(), o.yard, train)
		if err != nil || found.Proof == Unproven || !near.Equal(found.Record.Minutes, least[i], 1e-7) {
			t.Fatalf("%d parks of %d tracks, train %v: the search takes %v min (proof: %v, error: %v), and the oracle %v",
				o.yard.Device.Parks(), o.yard.Tracks, train.Groups, found.Record.Minutes, found.Proof, err, least[i])
		}
	}
}

type smallSize struct {
	device          shunt.Device
	tracks, maxCars int
}

func (s smallSize) cars() []int {
	if testing.Short() {
		return count(1, s.maxCars-1)
	}
	return count(1, s.maxCars)
}

func TestTheSearchEqualsExhaustiveSearchOverAllPlans(t *testing.T) {
	for _, size := range []smallSize{{shunt.OneSided, 2, 6}, {shunt.OneSided, 3, 5}, {shunt.TwoSided, 2, 5}, {shunt.TwoSided, 3, 4}} {
		for _, cars := range size.cars() {
			equalsOracle(t, oracle{yard: yardOf(size.device, size.tracks), carM: 14}, cars)
		}
	}
}

// Long, sluggish cars on moves too short to reach the speed limit make the time far from linear in
// the cars, and free couplings make further stages cheap. That is the search's hardest ground.
func TestTheSearchEqualsExhaustiveSearchWhereTimeIsFarFromLinear(t *testing.T) {
	for _, size := range []smallSize{{shunt.OneSided, 2, 5}, {shunt.OneSided, 3, 4}, {shunt.TwoSided, 2, 5}, {shunt.TwoSided, 3, 4}} {
		yard := yardOf(size.device, size.tracks)
		g := &yard.Geometry
		g.ThroatM, g.LadderM, g.ShuntKmH, g.LightKmH, g.CouplingMin, g.ReversalMin, g.Norms.BetaS = 10, 10, 40, 40, 0, 0, 1.5
		for _, cars := range size.cars() {
			equalsOracle(t, oracle{yard: yard, carM: 100, leading: shunt.FirstGroup}, cars)
		}
	}
}

func TestATightYardGetsAPlanWheneverThereIsOne(t *testing.T) {
	const cars, carM = 5, 14
	trains := allTrains(cars)
	every := 11
	if testing.Short() {
		every = 101
	}
	for _, yard := range []shunt.Yard{
		{Device: shunt.OneSided, Tracks: 2, LeadM: 2 * carM},
		{Device: shunt.OneSided, Tracks: 3, LeadM: 2 * carM},
		{Device: shunt.OneSided, Tracks: 3, TrackM: slices.Repeat([]float64{2 * carM}, 3), JoinOnLead: true},
		{Device: shunt.TwoSided, Tracks: 2, TrackM: slices.Repeat([]float64{3 * carM}, 4), JoinOnLead: true},
	} {
		yard.Geometry = shunt.DefaultGeometry()
		least := oracle{yard: yard, carM: carM}.solve(trains)
		for i := 0; i < len(trains); i += every {
			if _, err := Plan(t.Context(), yard, trains[i], Optimal); (err != nil) != math.IsInf(least[i], 1) {
				t.Errorf("%+v, train %v: the oracle takes %v min, and the planner says %v", yard, trains[i].Groups, least[i], err)
			}
		}
	}
}
