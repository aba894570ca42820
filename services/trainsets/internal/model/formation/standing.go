package formation

import (
	"cmp"
	"math"
	"slices"

	"github.com/hirka-rail/hirka/services/trainsets/internal/model/shunt"
)

// placement says which track of a draft stands for each of the yard's that starts with cars.
// That settles when the track is first emptied, if ever.
type placement []place

type place struct{ track, draft int }

// inPlace returns the placement of a plan whose tracks are the yard's own.
func inPlace(train shunt.Train) (placed placement) {
	for track, cars := range train.Standing {
		if len(cars) > 0 {
			placed = append(placed, place{track, track})
		}
	}
	return placed
}

// placements returns every placement on so many tracks if they are few. Otherwise it returns those that keep
// the tracks together, in order of their mean group or the reverse, near the start of the rotation or at its end.
func placements(train shunt.Train, tracks int) []placement {
	const maxPlacements, maxOffset = 24, 3
	occupied := inPlace(train)
	all := []placement{nil}
	for _, p := range occupied {
		var longer []placement
		for _, placed := range all {
			for draft := range tracks {
				if !slices.ContainsFunc(placed, func(q place) bool { return q.draft == draft }) {
					longer = append(longer, append(slices.Clone(placed), place{p.track, draft}))
				}
			}
		}
		all = longer
		if len(all) > maxPlacements {
			break
		}
	}
	if len(all) <= maxPlacements {
		return all
	}

	meanGroup := func(p place) (mean float64) {
		for _, car := range train.Standing[p.track] {
			mean += float64(train.Groups[car]) / float64(len(train.Standing[p.track]))
		}
		return mean
	}
	slices.SortStableFunc(occupied, func(a, b place) int { return cmp.Compare(meanGroup(a), meanGroup(b)) })
	free := tracks - len(occupied)
	all = nil
	for _, offset := range append(count(0, min(free, maxOffset+1)), free) {
		rising, falling := slices.Clone(occupied), slices.Clone(occupied)
		for i := range occupied {
			rising[i].draft = offset + i
			falling[i].draft = offset + len(occupied) - 1 - i
		}
		all = append(all, rising, falling)
	}
	return all
}

// apply returns a train with its standing cars on the draft's tracks.
func (placed placement) apply(train shunt.Train) shunt.Train {
	var standing [][]int
	for _, p := range placed {
		for len(standing) <= p.draft {
			standing = append(standing, nil)
		}
		standing[p.draft] = train.Standing[p.track]
	}
	train.Standing = standing
	return train
}

// lineups treats the standing cars as the first to arrive, and pins each to the routes that start on its track.
//
// No one order of a group's cars is then best. So there is a lineup with the standing ones in the order of
// the draft's tracks and one in reverse, each with the arriving ones before them and after them.
func (placed placement) lineups(train shunt.Train, leading shunt.End, reversed bool) (all []*lineup) {
	if placed == nil {
		return []*lineup{newLineup(train.Groups, leading, reversed)}
	}
	var arrivals, trackOf []int
	standing := placed.apply(train).Standing
	for track, cars := range standing {
		arrivals = append(arrivals, cars...)
		trackOf = append(trackOf, slices.Repeat([]int{track}, len(cars))...)
	}
	arrivals = append(arrivals, count(0, train.Arriving())...)
	groups, beyond := pick(train.Groups, arrivals), len(standing)
	for _, direction := range []int{1, -1} {
		for _, arrivingRank := range []int{-beyond, beyond} {
			u := arrange(groups, leading, reversed, func(arrival int) int {
				if arrival < len(trackOf) {
					return direction * trackOf[arrival]
				}
				return arrivingRank
			})
			u.placed = placed
			u.pins = pinsOf(u.cars, trackOf)
			u.cars = pick(arrivals, u.cars)
			if !slices.ContainsFunc(all, func(other *lineup) bool { return slices.Equal(other.cars, u.cars) }) {
				all = append(all, u)
			}
		}
	}
	return all
}

// pinsOf returns the pins of a lineup, given the track of each standing car. Those have the lowest numbers.
func pinsOf(cars, trackOf []int) []pin {
	pins := make([]pin, len(cars)+1)
	for j, car := range cars {
		p := pins[j]
		if car < len(trackOf) {
			if trackOf[car] != p.track {
				p.track, p.sameFrom = trackOf[car], p.otherFrom
			}
			p.otherFrom = j + 1
		}
		pins[j+1] = p
	}
	return pins
}

// pick returns the values at some indexes, or nil if there are no values.
func pick[T any](values []T, indexes []int) (picked []T) {
	if values == nil {
		return nil
	}
	for _, i := range indexes {
		picked = append(picked, values[i])
	}
	return picked
}

// afterGathering lets a planner that needs empty tracks form a train of which some cars stand on them.
// The arriving cars are humped to the others, and all are then brought to the crest as the planner's first pass:
// by one pull, or on a two-sided device track by track, after which the parks have changed roles.
func afterGathering(
	yard shunt.Yard,
	train shunt.Train,
	planner func(shunt.Yard, shunt.Train) (Outcome, error),
) (Outcome, error) {
	standing, firstPass := stow(yard, train)
	var gathering []shunt.Stage
	var cars []int
	for track, onTrack := range standing {
		if len(onTrack) == 0 {
			continue
		}
		if yard.Device == shunt.TwoSided {
			slices.Reverse(onTrack)
		}
		if yard.Device == shunt.TwoSided || gathering == nil {
			gathering = append(gathering, shunt.Stage{})
		}
		stage := &gathering[len(gathering)-1]
		stage.From = append(stage.From, track)
		stage.To = append(stage.To, make([]int, len(onTrack))...)
		cars = append(cars, onTrack...)
	}

	tracks := yard.Tracks * yard.Device.Parks()
	otherPark := slices.Concat(count(yard.Tracks, tracks-yard.Tracks), count(0, yard.Tracks))
	turned := yard
	turned.TrackM = pick(yard.TrackM, otherPark)
	gathered := shunt.Train{
		Groups: pick(train.Groups, cars), CarM: pick(train.CarM, cars), NoHump: pick(train.NoHump, cars),
		Leading: train.Leading,
	}
	o, err := planner(turned, gathered)
	if err != nil {
		return o, err
	}

	plan := renumber(o.Plan, otherPark)
	to := plan.Stages[0].To
	for _, stage := range gathering {
		to = to[copy(stage.To, to):]
	}
	plan.Stages = append(gathering, plan.Stages[1:]...)
	if len(firstPass) > 0 {
		plan.Stages = slices.Insert(plan.Stages, 0, shunt.Stage{To: firstPass})
	}
	return settle(yard, train, o.Method, plan)
}

// stow humps the arriving cars onto a track that has cars already, and onto the one with most room
// whenever that is full. It returns the cars then on each track, and the track of each car humped.
func stow(yard shunt.Yard, train shunt.Train) (standing [][]int, to []int) {
	roomM := slices.Repeat([]float64{math.Inf(1)}, yard.Tracks)
	copy(roomM, yard.TrackM)
	standing = make([][]int, yard.Tracks)
	for track, cars := range train.Standing {
		standing[track] = slices.Clone(cars)
		roomM[track] -= train.Load(cars).LengthM
	}
	track := inPlace(train)[0].track
	for car := range train.Arriving() {
		if !shunt.Holds(roomM[track], train.CarM[car]) {
			track = slices.Index(roomM, slices.Max(roomM))
		}
		roomM[track] -= train.CarM[car]
		standing[track] = append(standing[track], car)
		to = append(to, track)
	}
	return standing, to
}
