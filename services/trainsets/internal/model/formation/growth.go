package formation

import "github.com/hirka-rail/hirka/services/trainsets/internal/model/shunt"

// uniformGrowth lets m − 1 tracks each collect a range of groups, one group a stage, while the other
// cars go round on the last track. The ranges are joined at the end.
//
// Two-sided, that track's cars go back and forth. A range grows from its low end in the first park
// and from its high end in the second, which is then pushed over and so comes to follow in order.
func uniformGrowth(yard shunt.Yard, groups int) recipe {
	m := yard.Tracks
	type place struct{ track, stage int }
	places := make([]place, 0, groups)
	for track := range m - 1 {
		size := (groups + m - 2 - track) / (m - 1) // as equal as they can be
		for i := range size {
			switch {
			case yard.Device == shunt.OneSided:
				places = append(places, place{track, i})
			case 2*i < size:
				places = append(places, place{track, 2 * i})
			default:
				places = append(places, place{m + track, 2*(size-1-i) + 1})
			}
		}
	}
	sifting := func(stage int) int { return stage%yard.Device.Parks()*m + m - 1 }
	r := recipe{pulls: [][]int{nil}, join: count(0, m-1)}
	for stage := range (groups+m-2)/(m-1) - 1 {
		r.pulls = append(r.pulls, []int{sifting(stage)})
	}
	if yard.Device == shunt.TwoSided {
		r.pulls = append(r.pulls, oneByOne(count(m, m-1))...)
	}
	r.to = func(stage, group int) int {
		if p := places[group]; stage == p.stage {
			return p.track
		} else if stage > p.stage {
			return p.track - m
		}
		return sifting(stage)
	}
	return r
}
