package formation

import (
	"slices"

	"github.com/hirka-rail/hirka/services/trainsets/internal/model/shunt"
)

// solver finds the quickest way to send the cars through one layout. It keeps its memory from one
// layout to the next.
type solver struct {
	layout
	sharer
	tariffs [shunt.Steps]tariff
	// work counts what has been done, in steps of the sharer, so that a search ends at the same point on any machine.
	work int

	linear []line // by fill
	bends  []bend
	// tolls are added to each fill's price, to keep cars off it.
	tolls []float64

	fillPrice           []float64
	stopFare, routeFare []fare
	own, all            []int // cars, by fill
}

// bend is a curve of the step that empties a fill.
type bend struct {
	curve
	fill int
}

// prepare lists the layout's routes, and the time of the work on each fill.
func (s *solver) prepare() {
	s.listRoutes()
	s.work += len(s.stops)
	s.linear = resized(s.linear, len(s.fills))
	s.bends = s.bends[:0]
	s.tolls = resized(s.tolls, len(s.fills))
	for i := range s.fills {
		step, works := s.stepOf(i)
		if !works {
			continue
		}
		s.linear[i] = s.tariffs[step].linear
		for _, c := range s.tariffs[step].curves {
			s.bends = append(s.bends, bend{c, i})
		}
	}
}

// resized returns n zeros, in the memory of buffer if it has room.
func resized[T any](buffer []T, n int) []T {
	buffer = slices.Grow(buffer[:0], n)[:n]
	clear(buffer)
	return buffer
}

// relax shares the cars between the routes with each bend replaced by its chord, which makes the time
// a sum over cars. It returns that time after the first pass, with the tolls.
func (s *solver) relax(u *lineup) float64 {
	fixed, bends := 0.0, s.bends
	s.fillPrice = resized(s.fillPrice, len(s.fills))
	for _, stage := range s.stages {
		carried := 0.0 // a fill's cars are in hand at each fill before it
		for i := stage.first; i < stage.end; i++ {
			time := s.linear[i]
			for ; len(bends) > 0 && bends[0].fill == i; bends = bends[1:] {
				time = time.plus(bends[0].chord, 1)
			}
			fixed, carried = fixed+time.fixed, carried+time.all
			s.fillPrice[i] = time.own + carried + s.tolls[i]
		}
	}
	s.stopFare = resized(s.stopFare, len(s.stops))
	s.routeFare = resized(s.routeFare, len(s.routes))
	for i, at := range s.stops {
		f := fare{perCar: s.fillPrice[at.fill], track: s.fills[at.fill].track}
		if at.next >= 0 {
			f.perCar += s.stopFare[at.next].perCar
			f.passes = s.stopFare[at.next].passes + 1
		}
		s.stopFare[i] = f
	}
	for r, first := range s.routes {
		s.routeFare[r] = s.stopFare[first]
	}
	total, work := s.share(u, s.routeFare)
	s.work += work + len(s.stops)
	return fixed + total
}

// eachStop visits every fill of every route that the last sharing used, with the stretch of the lineup on it.
func (s *solver) eachStop(visit func(fill, from, to int)) {
	from := 0
	for r, to := range s.ends {
		for at := s.routes[r]; to > from && at >= 0; at = s.stops[at].next {
			visit(int(s.stops[at].fill), from, to)
		}
		from = to
	}
}

// minutes returns the true time of the last sharing after the first pass, and the bend whose chord
// falls furthest short of it, or −1 if none does.
func (s *solver) minutes(u *lineup) (total float64, worst int) {
	s.own = resized(s.own, len(s.fills))
	s.all = resized(s.all, len(s.fills))
	join := s.stages[len(s.stages)-1].first
	s.eachStop(func(fill, from, to int) {
		s.own[fill] += to - from
		if fill < join {
			total += u.setDownMin[to] - u.setDownMin[from]
		}
	})
	for i, f := range slices.Backward(s.fills) {
		s.all[i] = s.own[i]
		if i+1 < s.stages[f.closes].end {
			s.all[i] += s.all[i+1]
		}
		total += s.linear[i].at(s.own[i], s.all[i])
	}
	worst, widest := -1, tie/100
	for i := range s.bends {
		b := &s.bends[i]
		own, all := s.own[b.fill], s.all[b.fill]
		minutes, ratio := b.minutes(own, all), b.ratio(own, all)
		total += minutes
		if gap := minutes - b.chord.at(own, all); gap > widest && b.low < ratio && ratio < b.high {
			worst, widest = i, gap
		}
	}
	return total, worst
}

// branch offers the search the quickest sharing, if that beats its best. Where a chord falls short
// of its bend, it splits the bend's range there and tries both halves (Falk and Soland 1969).
func (s *search) branch(u *lineup) {
	bound := s.relax(u)
	if s.beaten(bound) {
		return
	}
	minutes, worst := s.minutes(u)
	s.offer(u, minutes, 0)
	if worst < 0 {
		return
	}
	b := &s.bends[worst]
	low := b.low
	split := b.split(s.own[b.fill], s.all[b.fill])
	high := b.high
	for _, half := range [][2]float64{{low, split}, {split, high}} {
		if !s.beaten(bound) && !s.spent() {
			b.narrow(half[0], half[1])
			s.branch(u)
		}
	}
	b.narrow(low, high)
}
