package formation

import (
	"math"

	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/services/trainsets/internal/model/shunt"
)

// stairs cuts the numbers from 0 into blocks of m, m − 1, … 1, and returns the block of n and the
// track that it waits on: the block's own for its first number, and the next for each after it.
func stairs(n, m int) (track, block int) {
	for ; n >= m-block; block++ {
		n -= m - block
	}
	return block + n, block
}

// stepped spreads each block of groups over the tracks, and gathers it on a track of its own.
// One-sided, the first track is never pulled, and a third stage humps the other blocks onto it.
// Two-sided, every track is pushed, and the blocks are joined in the second park.
func stepped(yard shunt.Yard, _ int) recipe {
	m := yard.Tracks
	r := recipe{pulls: [][]int{nil, count(1, m-1)}, join: count(0, m), humpJoin: true}
	if yard.Device == shunt.TwoSided {
		r = recipe{pulls: append([][]int{nil}, oneByOne(count(0, m))...), join: count(m, m)}
	}
	r.to = func(stage, group int) int {
		track, block := stairs(group, m)
		if stage == 0 {
			return track
		}
		return r.join[block]
	}
	return r
}

// doubleStepped treats an odd group and the even one after it as one group of [stepped].
// One-sided, the odd ones are placed at once, and the even ones follow from the first track.
// Two-sided, the first pass only parts them; the even ones are pushed first, to come back last.
func doubleStepped(yard shunt.Yard, _ int) recipe {
	m := yard.Tracks
	if yard.Device == shunt.TwoSided {
		pulls := append([][]int{nil, {0}, {1}}, oneByOne(count(m, m))...)
		return recipe{pulls: pulls, join: count(0, m), to: func(stage, group int) int {
			track, block := stairs((group+1)/2, m)
			switch stage {
			case 0:
				return group % 2
			case 1, 2:
				return m + track
			}
			return block
		}}
	}
	return recipe{pulls: [][]int{nil, {0}, count(1, m-1)}, join: count(0, m), humpJoin: true, to: func(stage, group int) int {
		track, block := stairs((group+1)/2, m)
		switch {
		case stage == 0 && group%2 == 0:
			return 0
		case stage < 2:
			return track
		}
		return block
	}}
}

// capacity returns the most groups that a method can order on m tracks.
func capacity(method Method, m int) int {
	switch method {
	case Stepped:
		return m * (m + 1) / 2
	case DoubleStepped:
		return m*(m+1) - 1
	}
	return math.MaxInt
}

func tooFewTracks(method Method, tracks, groups int) error {
	needed := tracks
	for capacity(method, needed) < groups {
		needed++
	}
	return reason.TooFewTracksFormation.Refuse(method.String(), capacity(method, tracks), tracks, groups, needed)
}
