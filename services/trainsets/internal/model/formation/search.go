package formation

import (
	"context"
	"math"
	"slices"

	"github.com/hirka-rail/hirka/services/trainsets/internal/model/shunt"
)

// A search may do workPerCar steps of the sharer for each car, and at least leastWork.
// It gets a quarter more to refine what it found, and four times as much where it must heed lengths.
const (
	workPerCar = 10_000
	leastWork  = 1_000_000
)

// search looks for the quickest rotation plan: any [schedule], with any choice of tracks for the cars.
type search struct {
	solver
	ctx    context.Context
	train  shunt.Train
	trainM float64
	// lineups has one for each end that may lead, for chains that keep their order and for reversed ones.
	lineups [2][]*lineup
	floors  floors
	// limited makes the search heed the lengths of the tracks and the lead.
	limited bool
	budget  int
	// cut is set once anything has been left untried.
	cut  bool
	best candidate
	// unsettled has schedules whose best sharing is not known yet, each with a bound under its minutes.
	unsettled []candidate
}

// candidate is a sharing of the cars on a schedule. minutes leaves out the first pass.
type candidate struct {
	schedule
	lineup          *lineup
	ends            []int
	minutes, shortM float64
}

// bySearch first ignores the yard's lengths. Only if that plan does not fit does it search with them.
func bySearch(ctx context.Context, yard shunt.Yard, train shunt.Train) (Outcome, error) {
	var tried []Outcome
	for _, limited := range []bool{false, true} {
		s := newSearch(ctx, yard, train, limited)
		s.run()
		if err := ctx.Err(); err != nil {
			return Outcome{}, err
		}
		o, err := settle(yard, train, Optimal, s.plan())
		if err != nil || o.Refusal == nil {
			// The search times cars of equal length, on tracks that hold them.
			exact := slices.Min(train.CarM) == slices.Max(train.CarM) &&
				(yard.Device == shunt.OneSided || shunt.Holds(yard.Timing(s.trainM).ParkM, s.trainM))
			o.Proven = exact && !limited && !s.cut
			return o, err
		}
		tried = append(tried, o)
	}
	return quickest(tried), nil
}

func newSearch(ctx context.Context, yard shunt.Yard, train shunt.Train, limited bool) *search {
	n := len(train.Groups)
	s := &search{ctx: ctx, train: train, trainM: train.LengthM(), limited: limited, budget: max(workPerCar*n, leastWork)}
	if limited {
		s.budget *= 4
	}
	s.yard = yard
	s.best = candidate{minutes: math.Inf(1), shortM: math.Inf(1)}
	for _, end := range endsOf(train) {
		for reversed := range yard.Device.Parks() {
			s.lineups[reversed] = append(s.lineups[reversed], newLineup(train.Groups, end, reversed == 1).cover())
		}
	}
	timing := yard.Timing(s.trainM)
	for step := range shunt.Steps {
		s.tariffs[step] = newTariff(timing, step, n, s.trainM/float64(n))
	}
	s.floors = newFloors(&s.tariffs, yard.Device, n)
	return s
}

// run tries the plain schedules, improves on the best, goes through all that could beat it, and
// last settles those that come close.
func (s *search) run() {
	for tracks := s.yard.Tracks; tracks >= 2; tracks = min(tracks-1, tracks*7/8) {
		for width := 1; width <= tracks; width += 1 + width/4 {
			s.tryPlain(tracks, width)
		}
		s.tryPlain(tracks, tracks)
		if !s.limited {
			break // only a short track is better left unused
		}
	}
	s.climb()
	s.exhaust()
	s.budget += s.budget / 4
	s.refine()
}

// spent reports whether the search must stop. It goes on until it has some plan.
func (s *search) spent() bool {
	if s.ctx.Err() != nil || (s.work > s.budget && s.best.lineup != nil) {
		s.cut = true
		return true
	}
	return false
}

func (s *search) laidLineups() []*lineup {
	if s.reverses() {
		return s.lineups[1]
	}
	return s.lineups[0]
}

// lays works out a schedule, and reports whether it has enough routes for the train.
func (s *search) lays(sc schedule) bool {
	possible := s.lay(sc)
	s.work += 4*len(s.fills) + len(s.free)/8 + 1
	return possible && slices.ContainsFunc(s.laidLineups(), func(u *lineup) bool { return u.chains() <= s.routeCount })
}

// try offers a sharing on a schedule, unless the floors show that none can beat the best.
func (s *search) try(sc schedule) {
	if !s.lays(sc) || s.spent() {
		return
	}
	floor, prepared := 0.0, false
	for i := range s.fills {
		if step, works := s.stepOf(i); works {
			floor += s.floors.step[step]
		}
	}
	for _, u := range s.laidLineups() {
		if u.chains() > s.routeCount || s.beaten(floor+s.floors.rehump*float64(u.leastRehumps(&s.stages[len(s.stages)-1].routes))) {
			continue
		}
		if s.best.lineup != nil && s.routeCount*len(u.cars) > s.budget {
			s.cut = true
			return
		}
		if !prepared {
			s.prepare()
			prepared = true
		}
		if s.limited {
			s.squeeze(u)
		} else {
			s.estimate(u)
		}
	}
}

// beaten reports whether a plan is known that fits and takes no longer than this.
func (s *search) beaten(minutes float64) bool {
	return s.best.shortM == 0 && minutes >= s.best.minutes-tie
}

// estimate offers the sharing that the widest chords give, and notes if a quicker one may hide behind it.
func (s *search) estimate(u *lineup) {
	if bound := s.relax(u); !s.beaten(bound) {
		minutes, _ := s.minutes()
		s.offer(u, minutes, 0)
		s.unsettled = append(s.unsettled, candidate{schedule: s.clone(), lineup: u, minutes: bound})
	}
}

// refine finds the quickest sharing on each unsettled schedule that could still beat the best.
func (s *search) refine() {
	for _, c := range slices.Backward(s.unsettled) {
		if !s.beaten(c.minutes) && !s.spent() {
			s.lay(c.schedule)
			s.prepare()
			s.branch(c.lineup)
		}
	}
}

// offer keeps the last sharing if it lacks less room than the best, or as little and is quicker.
func (s *search) offer(u *lineup, minutes, shortM float64) {
	if shortM < s.best.shortM || (shortM == s.best.shortM && minutes < s.best.minutes-tie) {
		s.best = candidate{s.clone(), u, slices.Clone(s.ends), minutes, shortM}
	}
}

// plan writes out the best candidate.
func (s *search) plan() shunt.Plan {
	s.lay(s.best.schedule)
	s.listRoutes()
	routes := make([]int, len(s.train.Groups))
	route := 0
	for i, car := range s.best.lineup.cars {
		for i >= s.best.ends[route] {
			route++
		}
		routes[car] = route
	}
	return s.recipe(routes).follow(s.yard, len(routes), func(car int) int { return car })
}
