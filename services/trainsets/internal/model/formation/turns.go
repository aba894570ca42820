package formation

import (
	"cmp"
	"slices"

	"github.com/hirka-rail/hirka/services/trainsets/internal/model/shunt"
)

// shape is the widths and the join of a rotation, whichever tracks they take.
//
// Every plan has a shape, and no schedule of a shape has more routes than its rotation: a stage leads to
// at least as many routes as any later one that feeds the same park, so the track that has waited longest
// is best taken first. The shapes whose rotations have enough routes therefore cover all plans.
type shape struct {
	schedule
	// floor is under the minutes of any schedule of the shape, and promise under those of its rotation.
	floor, promise float64
}

// leaveRotation tries the shapes with their tracks taken out of turn, the most promising first.
// Such schedules have fewer routes, or the same in another order, which may suit the train's chains better.
//
// On a two-sided device it gets enough work to finish on a usual train. On a one-sided one, the tracks
// of each pull can be taken in too many orders for that, so it gets little. So does a search that heeds lengths.
func (s *search) leaveRotation() {
	if s.yard.Device == shunt.OneSided || s.limited {
		s.budget /= 32
	}
	s.budget += s.work
	s.shapes = slices.DeleteFunc(s.shapes, func(sh shape) bool { return s.beaten(sh.floor) })
	slices.SortFunc(s.shapes, func(a, b shape) int { return cmp.Compare(a.promise, b.promise) })
	for _, sh := range s.shapes {
		if s.beaten(sh.floor) || s.spent() {
			continue
		}
		s.nameTracks(sh.schedule, sh.turns(), slices.Repeat([]int{-1}, len(s.free)))
		s.refine()
	}
}

// turns returns, for each track that is emptied or joined, the index of its width. The join comes last.
func (s schedule) turns() (turns []int) {
	for turn, width := range s.widths {
		turns = append(turns, slices.Repeat([]int{turn}, width)...)
	}
	return append(turns, slices.Repeat([]int{len(s.widths)}, s.join)...)
}

// nameTracks tries every way to name the rest of a schedule's tracks, given their turns.
// emptied has the turn that last emptied each track, or −1.
func (s *search) nameTracks(sc schedule, turns, emptied []int) {
	if len(turns) == 0 {
		s.try(sc)
		return
	}
	turn := turns[0]
	park := turn % s.yard.Device.Parks()
	tracks := count(park*s.yard.Tracks, sc.tracks)
	s.work += len(tracks)
	// Tracks that were emptied in one turn are alike, so one stands for them all.
	slices.SortStableFunc(tracks, func(a, b int) int { return emptied[a] - emptied[b] })
	tracks = slices.CompactFunc(tracks, func(a, b int) bool { return emptied[a] == emptied[b] })
	named := len(sc.named)
	for _, track := range tracks {
		before := emptied[track]
		if before == turn || s.spent() {
			return
		}
		emptied[track] = turn
		sc.named = append(sc.named[:named], track)
		s.nameTracks(sc, turns[1:], emptied)
		emptied[track] = before
	}
}
