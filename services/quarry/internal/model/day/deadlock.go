package day

import (
	"slices"

	"github.com/hirka-rail/hirka/internal/model/reason"
)

// banker is the working space of [engine.isSafe].
type banker struct {
	standing []int
	pending  []*consist
}

// isSafe reports whether every consist could still reach the open if this one took its next leg.
//
// It is Dijkstra's banker's test. A state is safe if the consists can be put in an order in which
// each finds a free track at every stop on its way while the later ones stand still. The first state
// is safe and only safe moves are made, so there is always a consist that can move. Sections need no
// test, since nobody waits on one.
func (e *engine) isSafe(c *consist) bool {
	to := c.path[c.leg].To
	if to == Open || e.standing[to]+1 < e.Resources[to].Capacity {
		return true // a track is left, so no one's way is barred
	}
	from := c.at
	e.stand(c, to)
	c.leg++
	safe := e.canClear(c, e.standing) || e.clearsAfterOthers(c)
	c.leg--
	e.stand(c, from)
	return safe
}

// clearsAfterOthers lets consists run to the open until c can. The rest could before c moved.
func (e *engine) clearsAfterOthers(c *consist) bool {
	b := &e.banker
	b.standing = append(b.standing[:0], e.standing...)
	b.pending = b.pending[:0]
	for i := range e.consists {
		if other := &e.consists[i]; other.at != Open && other != c {
			b.pending = append(b.pending, other)
		}
	}
	for {
		left := b.pending[:0]
		for _, other := range b.pending {
			if e.canClear(other, b.standing) {
				b.standing[other.at]--
			} else {
				left = append(left, other)
			}
		}
		if len(left) == len(b.pending) {
			return false
		}
		b.pending = left
		if e.canClear(c, b.standing) {
			return true
		}
	}
}

// canClear reports whether a consist finds room at every stop until it is in the open.
// From an unloading front it always can be: the next leg leads to the sidings.
func (e *engine) canClear(c *consist, standing []int) bool {
	ahead := [2]Path{c.path[c.leg:]}
	if !c.loaded {
		ahead[1] = e.Flows[c.flow].Loaded
	}
	for _, path := range ahead {
		for i := range path {
			switch to := path[i].To; {
			case to == Open:
				return true
			case to != c.at && standing[to] >= e.Resources[to].Capacity:
				return false
			}
		}
	}
	return true
}

// checkDeadlock refuses a state in which some consists wait only for each other's tracks.
// It shares nothing with the avoidance, so a fault there cannot pass as a slow day.
func (e *engine) checkDeadlock() error {
	stuck := slices.DeleteFunc(slices.Clone(e.waiting), func(c *consist) bool { return c.at == Open })
	for before := -1; len(stuck) != before; {
		before = len(stuck)
		taken := map[int]int{}
		for _, c := range stuck {
			taken[c.at]++
		}
		stuck = slices.DeleteFunc(stuck, func(c *consist) bool {
			to := c.path[c.leg].To
			return to == Open || taken[to] < e.Resources[to].Capacity
		})
	}
	if len(stuck) == 0 {
		return nil
	}
	var names []string
	for _, c := range stuck {
		names = append(names, e.Resources[c.at].Name)
	}
	slices.Sort(names)
	return reason.Deadlock.Refuse(len(e.consists), slices.Compact(names))
}
