package humping

import (
	"cmp"
	"context"
	"maps"
	"math/bits"
	"slices"
	"strconv"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/stock"
)

// Train is a consist whose cars are complete and have their tracks.
type Train struct {
	Number string
	Cars   []stock.Car
	Tracks []int
}

// Trains makes each train when it is needed, so that they never all take memory at once.
type Trains struct {
	Count int
	// Get may be called from any goroutine. It gives the same train each time, in new memory.
	Get func(i int) Train
}

// RandomTrains returns trains of a number of cars in a number of cuts, which is no larger.
// Each cut goes to any track but that of the one before it.
func (y *Yard) RandomTrains(count, cars, cuts int, seed uint32) Trains {
	return Trains{count, func(i int) Train {
		random := chance.Stream(seed, "random train", i)
		t := Train{Number: strconv.Itoa(i + 1), Cars: make([]stock.Car, cars), Tracks: make([]int, cars)}
		track, left := random.IntN(len(y.Tracks)), cuts-1
		for c := range t.Cars {
			if c > 0 && random.IntN(cars-c) < left {
				track, left = (track+1+random.IntN(max(len(y.Tracks)-1, 1)))%len(y.Tracks), left-1
			}
			t.Cars[c], t.Tracks[c] = y.Fleet.Complete(stock.Car{Destination: y.Tracks[track]}, random), track
		}
		return t
	}}
}

// GivenTrains completes the user's consists and sends their cars to tracks. consist returns a
// train's number, and its cars in new memory.
func (y *Yard) GivenTrains(ctx context.Context, count int, consist func(i int) (string, []stock.Car), seed uint32) (Trains, []fault.Notice, error) {
	unassigned, guessed := map[string]int{}, 0
	for i := range count {
		if err := ctx.Err(); err != nil {
			return Trains{}, nil, err
		}
		_, cars := consist(i)
		for _, car := range cars {
			if _, assigned := y.Assigned[car.Destination]; !assigned && (!car.Faulty || y.FaultyTrack < 0) {
				unassigned[car.Destination]++
			}
			if car.MassT == 0 {
				guessed++
			}
		}
	}
	tracks, notices := y.assign(unassigned)
	if guessed > 0 {
		notices = append(notices, reason.MassesDrawn.With(guessed))
	}
	return Trains{count, func(i int) Train {
		random := chance.Stream(seed, "unknown cars", i)
		number, cars := consist(i)
		t := Train{number, cars, make([]int, len(cars))}
		for c, car := range cars {
			t.Cars[c], t.Tracks[c] = y.Fleet.Complete(car, random), tracks[car.Destination]
			if car.Faulty && y.FaultyTrack >= 0 {
				t.Tracks[c] = y.FaultyTrack
			}
		}
		return t
	}}, notices, nil
}

// assign adds destinations, with their counts of cars, to those that have tracks. The busiest come
// first, and take the unused tracks in an order that parts them at the earliest switches.
func (y *Yard) assign(cars map[string]int) (map[string]int, []fault.Notice) {
	tracks, used := map[string]int{}, map[int]bool{y.FaultyTrack: true}
	for destination, track := range y.Assigned {
		tracks[destination], used[track] = track, true
	}
	order := make([]int, len(y.Tracks))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(bits.Reverse(uint(a)), bits.Reverse(uint(b))) })
	free := slices.DeleteFunc(slices.Clone(order), func(track int) bool { return used[track] })
	names := slices.SortedFunc(maps.Keys(cars), func(a, b string) int { return cmp.Or(cars[b]-cars[a], cmp.Compare(a, b)) })

	var notices []fault.Notice
	if len(names) > len(free) {
		notices = append(notices, reason.TracksShared.With(len(names), len(free)))
	}
	if len(y.Assigned) > 0 && len(names) > 0 {
		notices = append(notices, reason.DestinationsNotMapped.With(len(names), names[0]))
	}
	if cars[""] > 0 {
		notices = append(notices, reason.NoDestination.With(cars[""]))
	}
	if len(free) == 0 {
		free = order
	}
	for i, name := range names {
		// The later rounds start from the far end, so that the quietest destinations share.
		if tracks[name] = free[len(free)-1-i%len(free)]; i < len(free) {
			tracks[name] = free[i]
		}
	}
	return tracks, notices
}

// group is the cars from … to−1 of a train, which leave it together.
type group struct {
	from, to, track int
	lengthM         float64
	careful         bool // one of the cars must couple gently
}

// groups divides a train. Neighbouring cars stay together if they go to one track, may or may not
// be humped alike, and are within the length limit and the length of the track.
func (y *Yard) groups(t Train) []group {
	var groups []group
	for i, car := range t.Cars {
		n := len(groups) - 1
		if n < 0 || groups[n].track != t.Tracks[i] || t.Cars[i-1].NoHump != car.NoHump ||
			groups[n].lengthM+car.LengthM > min(y.MaxCutLengthM, y.TrackLengthM(t.Tracks[i])) {
			groups, n = append(groups, group{from: i, track: t.Tracks[i]}), n+1
		}
		g := &groups[n]
		g.to, g.lengthM, g.careful = i+1, g.lengthM+car.LengthM, g.careful || car.Careful
	}
	return groups
}
