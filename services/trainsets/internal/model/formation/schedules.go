package formation

import (
	"fmt"
	"math"
	"slices"

	"github.com/hirka-rail/hirka/services/trainsets/internal/model/shunt"
)

// tryPlain tries the shortest schedule whose pulls all have one width, and longer ones until there is a plan.
func (s *search) tryPlain(tracks, width int) {
	sc := schedule{tracks: tracks}
	for !s.spent() {
		for sc.join = 1; sc.join <= width; sc.join++ {
			if !s.lays(sc) {
				continue
			}
			s.tryLaid()
			if s.best.lineup != nil || s.tooLarge() {
				return
			}
		}
		sc.widths = append(sc.widths, width)
	}
}

// climb moves to a better neighbour of the best schedule for as long as there is one.
func (s *search) climb() {
	if s.best.lineup == nil {
		return
	}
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

// exhaust tries every rotation that the floors do not rule out, those with fewer fills first.
// A plan that leaves a fill empty is also a plan on a smaller schedule, so the floors may count every fill.
func (s *search) exhaust() {
	for fills, open := 1, true; open; fills++ {
		open = s.extend(nil, fills, 0)
	}
}

// extend tries the schedules that start with some widths, the floor of whose steps is given, and have
// so many fills more. It reports whether the floors left any to try.
func (s *search) extend(widths []int, fills int, floor float64) (open bool) {
	first := s.floors.step[shunt.DrawAndHump]
	further := s.floors.step[shunt.Gather]
	if s.yard.Device == shunt.TwoSided {
		first = s.floors.step[shunt.PushOver]
		further = s.floors.step[shunt.PushAgain]
	}
	s.work++
	m := s.yard.Tracks
	rehumps := min(s.rehumpFloor[0][m], s.rehumpFloor[1][m])
	if s.beaten(floor+rehumps+float64(fills-1)*min(first, further, s.floors.step[shunt.Gather])) || s.spent() {
		return false
	}
	joined := floor
	if fills > 1 {
		joined += s.floors.step[shunt.Close] + float64(fills-1)*s.floors.step[shunt.Gather]
	}
	if fills <= m && !s.beaten(joined+rehumps) {
		open = true
		s.tryShape(schedule{tracks: m, widths: widths, join: fills}, joined)
	}
	for width := min(fills-1, m); width >= 1; width-- {
		open = s.extend(append(widths, width), fills-width, floor+first+float64(width-1)*further) || open
	}
	return open
}

// tryShape tries a rotation with each number of tracks kept, given the floor of its steps, and notes its shape.
func (s *search) tryShape(sc schedule, steps float64) {
	floor := steps + s.rehumpFloor[len(sc.widths)%2][sc.join]
	if s.beaten(floor) || !s.lays(sc) {
		return // the more tracks are kept, the fewer the routes
	}
	rehumps := s.laidLineups()[0].leastRehumps(&s.stages[len(s.stages)-1].routes)
	s.shapes = append(s.shapes, shape{sc.clone(), floor, steps + s.floors.rehump*float64(rehumps)})
	s.tryLaid()
	for sc.kept = 1; sc.kept <= min(sc.join, sc.tracks-1) && s.lays(sc); sc.kept++ {
		s.tryLaid()
	}
}

// floorRehumps fills in rehumpFloor. With m tracks and a join of j, at most j routes pass the crest no more
// after the first pass, at most j·m pass it once more, and so on. On a two-sided device, the park where
// the work ends also settles whether every car passes it an odd or an even number of times.
func (s *search) floorRehumps() {
	parks := s.yard.Device.Parks()
	for parity := range s.rehumpFloor {
		s.rehumpFloor[parity] = make([]float64, s.yard.Tracks+1)
		for join := 1; join <= s.yard.Tracks; join++ {
			var most tally
			routes := float64(join)
			for passes := range most {
				if passes%parks == parity%parks {
					most[passes] = routes
				}
				routes *= float64(s.yard.Tracks)
			}
			least := math.MaxInt
			for _, u := range s.lineups[parity%parks] {
				least = min(least, u.leastRehumps(&most))
			}
			s.rehumpFloor[parity][join] = s.floors.rehump * float64(least)
		}
	}
}
