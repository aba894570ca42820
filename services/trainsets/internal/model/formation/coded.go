package formation

import (
	"slices"

	"github.com/hirka-rail/hirka/services/trainsets/internal/model/shunt"
)

// combinatorial empties one track a stage, in rotation, for as few stages as give each group a route.
//
// One-sided, a route is a number in the Fibonacci system of order m, whose zero digits are the stages
// that hump it; group g has the number g, and the highest ends deepest. Two-sided, the parks take
// turns, so a car can wait only an odd number of stages and the routes multiply more slowly.
func combinatorial(yard shunt.Yard, groups int) recipe {
	l := layout{yard: yard}
	l.lay(schedule{tracks: yard.Tracks, join: 1})
	for l.routeCount < groups {
		l.lay(schedule{tracks: yard.Tracks, widths: append(l.widths, 1), join: 1})
	}
	l.listRoutes()
	routes := count(l.routeCount-groups, groups)
	slices.Reverse(routes)
	r := l.recipe(routes)
	r.lastLeads = true
	return r
}

// distributive is a radix sort in base m: each pass empties every track. One-sided, the last stage
// humps the other tracks onto the first. Two-sided, each track is a stage, and a join ends the work.
func distributive(yard shunt.Yard, groups int) recipe {
	s := schedule{tracks: yard.Tracks, join: yard.Tracks}
	for routes := yard.Tracks; routes < groups; routes *= yard.Tracks {
		s.widths = append(s.widths, yard.Tracks)
	}
	l := layout{yard: yard}
	l.lay(s)
	l.listRoutes()
	r := l.recipe(count(0, groups))
	r.humpJoin = yard.Device == shunt.OneSided
	return r
}
