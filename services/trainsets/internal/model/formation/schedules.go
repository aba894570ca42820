package formation

import (
	"fmt"
	"math"
	"slices"

	"github.com/hirka-rail/hirka/services/trainsets/internal/model/shunt"
)

// tryPlain tries the shortest schedule whose pulls all have one width.
func (s *search) tryPlain(tracks, width int) {
	sc := schedule{tracks: tracks}
	for !s.spent() {
		for sc.join = 1; sc.join <= width; sc.join++ {
			if s.lays(sc) {
				s.try(sc)
				return
			}
		}
		sc.widths = append(sc.widths, width)
	}
}

// climb moves to a better neighbour of the best schedule for as long as there is one.
func (s *search) climb() {
	seen := map[string]bool{}
	for before := (candidate{}); (before.minutes != s.best.minutes || before.shortM != s.best.shortM || before.lineup == nil) && !s.spent(); {
		before = s.best
		for _, sc := range neighbours(before.schedule) {
			if key := fmt.Sprint(sc); !seen[key] {
				seen[key] = true
				s.try(sc)
			}
		}
	}
}

// neighbours returns the schedules that differ by one track more, less, kept or moved to another pull.
func neighbours(sc schedule) []schedule {
	var near []schedule
	add := func(sizes []int, kept int) {
		sizes = slices.DeleteFunc(sizes, func(size int) bool { return size == 0 })
		if last := len(sizes) - 1; last >= 0 && kept >= 0 {
			near = append(near, schedule{tracks: sc.tracks, widths: sizes[:last], join: sizes[last], kept: kept})
		}
	}
	sizes := append(slices.Clone(sc.widths), sc.join)
	add(slices.Clone(sizes), sc.kept+1)
	add(slices.Clone(sizes), sc.kept-1)
	// A pull of no tracks stands between any two, so that it can grow into a new one.
	spaced := make([]int, 2*len(sizes)+1)
	for i, size := range sizes {
		spaced[2*i+1] = size
	}
	for less := -1; less < len(spaced); less += 2 {
		for more := -1; more < len(spaced); more++ {
			changed := slices.Clone(spaced)
			if less >= 0 {
				changed[less]--
			}
			if more >= 0 {
				changed[more]++
			}
			add(changed, sc.kept)
		}
	}
	return near
}

// exhaust tries every schedule that the floors do not rule out, those with fewer fills first.
// A plan that leaves a fill empty is also a plan on a smaller schedule, so the floors may count every fill.
func (s *search) exhaust() {
	least := s.floors.rehump * float64(s.leastRehumps())
	for fills, open := 1, true; open; fills++ {
		open = s.extend(nil, fills, least)
	}
}

// extend tries the schedules that start with some widths, whose floor is given, and have so many
// fills more. It reports whether the floors left any to try.
func (s *search) extend(widths []int, fills int, floor float64) (open bool) {
	first := s.floors.step[shunt.DrawAndHump]
	further := s.floors.step[shunt.Gather]
	if s.yard.Device == shunt.TwoSided {
		first = s.floors.step[shunt.PushOver]
		further = s.floors.step[shunt.PushAgain]
	}
	s.work++
	if s.beaten(floor+float64(fills-1)*min(first, further, s.floors.step[shunt.Gather])) || s.spent() {
		return false
	}
	m := s.yard.Tracks
	if fills <= m && (fills == 1 || !s.beaten(floor+s.floors.step[shunt.Close]+float64(fills-1)*s.floors.step[shunt.Gather])) {
		open = true
		for kept := range min(fills, m-1) + 1 {
			s.try(schedule{tracks: m, widths: widths, join: fills, kept: kept})
		}
	}
	for width := min(fills-1, m); width >= 1; width-- {
		open = s.extend(append(widths, width), fills-width, floor+first+float64(width-1)*further) || open
	}
	return open
}

// leastRehumps bounds from below the passings of the crest after the first pass. With m tracks, at
// most m routes pass it no more, at most m² pass it once more, and so on.
func (s *search) leastRehumps() int {
	most := tally{float64(s.yard.Tracks)}
	for passes := 1; passes < len(most); passes++ {
		most[passes] = most[passes-1] * most[0]
	}
	least := math.MaxInt
	for _, u := range slices.Concat(s.lineups[:]...) {
		least = min(least, u.leastRehumps(&most))
	}
	return least
}
