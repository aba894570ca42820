package queue

import "github.com/hirka-rail/hirka/services/yardqueue/internal/model/week"

// state is one way to have humped some trains: when it leaves the hump free, and what it cost.
type state struct{ free, cost float64 }

// front is the states that no other beats on both counts, by rising free and so by falling cost.
// A hump that is free sooner can do all that one free later can, so no other state can lead to the least cost.
type front []state

// widestFront is the most states that are kept apart.
const widestFront = 512

func (f front) leastCost() float64 { return f[len(f)-1].cost }

// merge appends to out the front of the states of a and b.
func merge(out, a, b front) front {
	for len(a)+len(b) > 0 {
		var s state
		if len(b) == 0 || len(a) > 0 && (a[0].free < b[0].free || a[0].free == b[0].free && a[0].cost < b[0].cost) {
			s, a = a[0], a[1:]
		} else {
			s, b = b[0], b[1:]
		}
		if len(out) == 0 || s.cost < out.leastCost() {
			out = append(out, s)
		}
	}
	return out
}

// thin bounds the work in a long busy spell. It replaces close neighbours by one state with the earlier time and the
// lower cost, which can only lower the result: a bound stays a bound.
func (f front) thin() front {
	if len(f) <= widestFront {
		return f
	}
	near := (f[len(f)-1].free - f[0].free) / widestFront
	out := f[:1]
	for _, s := range f[1:] {
		if last := &out[len(out)-1]; s.free-last.free <= near {
			last.cost = s.cost
		} else {
			out = append(out, s)
		}
	}
	return out
}

// planner extends fronts by one train. It keeps its buffers from call to call.
type planner struct {
	yard                  *Yard
	gate                  week.Gate
	starts, option, spare front
}

// extend returns the front of into and of every way to hump p after a state of from. It may reuse the memory of into.
func (pl *planner) extend(into, from front, p *Passage) front {
	pl.starts = pl.starts[:0]
	for _, s := range from {
		s.free = pl.gate.Open(later(s.free, p.Ready))
		if n := len(pl.starts); n > 0 && pl.starts[n-1].free == s.free {
			pl.starts = pl.starts[:n-1] // the same start, and dearer
		}
		pl.starts = append(pl.starts, s)
	}
	scale, minuteCost := p.Cars/pl.yard.Lengths.Nominal, p.Cars*pl.yard.CarHourCost/week.Hour
	for i := range pl.yard.Regimes {
		regime := &pl.yard.Regimes[i]
		pl.option = pl.option[:0]
		for _, s := range pl.starts {
			finished := s.free + regime.HumpMinFor(scale)
			pl.option = append(pl.option, state{finished + regime.TrimMin, s.cost + minuteCost*(finished-p.Arrived) + scale*regime.Cost})
		}
		into, pl.spare = merge(pl.spare[:0], into, pl.option), into
	}
	return into.thin()
}
