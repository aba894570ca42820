package formation

import (
	"context"
	"math"
	"slices"

	"github.com/hirka-rail/hirka/services/trainsets/internal/model/shunt"
)

// A search may do workPerCar steps of the sharer for each car, and at least leastWork. It gets twice
// as much if cars stand on the tracks, four times as much where it must heed lengths, and a quarter
// more to refine what it found.
const (
	workPerCar = 10_000
	leastWork  = 1_000_000
)

// search looks for the quickest plan: any [schedule], with any choice of tracks for the cars.
type search struct {
	solver
	ctx    context.Context
	train  shunt.Train
	trainM float64
	// lineups has one for each end that may lead and each placement, for chains that keep their order and for reversed ones.
	lineups [2][]*lineup
	floors  floors
	// rehumpFloor is the least time that humping cars again adds, by the parity of the widths' count and by the join.
	rehumpFloor [2][]float64
	// limited makes the search heed the lengths of the tracks and the lead.
	limited bool
	budget  int
	// cut is set once anything has been left untried.
	cut bool
	// tried says which plans the search has been through.
	tried Proof
	best  candidate
	// unsettled has schedules whose best sharing is not known yet, each with a bound under its minutes.
	unsettled []candidate
	// shapes has the rotations that have enough routes for the train, whose tracks may be tried out of turn.
	shapes []shape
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
	if train.Standing != nil {
		// With cars on many tracks the search below may find nothing, but this always has a plan.
		o, err := afterGathering(yard, train, func(yard shunt.Yard, train shunt.Train) (Outcome, error) {
			return bySearch(ctx, yard, train)
		})
		if err != nil {
			return o, err
		}
		tried = append(tried, o)
	}
	for _, limited := range []bool{false, true} {
		s := newSearch(ctx, yard, train, limited)
		s.run()
		if err := ctx.Err(); err != nil {
			return Outcome{}, err
		}
		if s.best.lineup == nil {
			break
		}
		o, err := settle(yard, train, Optimal, s.plan())
		if err != nil {
			return o, err
		}
		if o.Refusal == nil && s.exact() {
			o.Proof = s.tried
		}
		tried = append(tried, o)
		if o.Refusal == nil {
			break
		}
	}
	return quickest(tried), nil
}

// exact reports whether the search sees the train as it is. It takes cars of a group to be alike and
// of the mean length, on tracks that hold them.
func (s *search) exact() bool {
	alike := slices.Min(s.train.CarM) == slices.Max(s.train.CarM) && s.train.NoHump == nil && s.train.Standing == nil
	parkHolds := shunt.Holds(s.yard.Timing(s.trainM).ParkM, s.trainM)
	return alike && !s.limited && (s.yard.Device == shunt.OneSided || parkHolds || s.yard.Geometry.LightRunM != nil)
}

func newSearch(ctx context.Context, yard shunt.Yard, train shunt.Train, limited bool) *search {
	n := len(train.Groups)
	s := &search{ctx: ctx, train: train, trainM: train.LengthM(), limited: limited, budget: max(workPerCar*n, leastWork)}
	if limited {
		s.budget *= 4
	}
	if train.Standing != nil {
		s.budget *= 2
	}
	s.yard = yard
	s.best = candidate{minutes: math.Inf(1), shortM: math.Inf(1)}
	for _, placed := range placements(train, yard.Tracks) {
		for _, end := range endsOf(train) {
			for reversed := range yard.Device.Parks() {
				s.lineups[reversed] = append(s.lineups[reversed], placed.lineups(train, end, reversed == 1)...)
			}
		}
	}
	for _, u := range slices.Concat(s.lineups[:]...) {
		u.cover()
		u.priceSetDowns(yard.Geometry, train)
	}
	timing := yard.Timing(s.trainM)
	for step := range shunt.Steps {
		s.tariffs[step] = newTariff(timing, step, n, s.trainM/float64(n))
	}
	s.floors = newFloors(&s.tariffs, yard.Device, n)
	s.floorRehumps()
	return s
}

// run tries the plain schedules, improves on the best, goes through all rotations that could beat it,
// and settles those that come close. Last it takes the tracks out of turn.
func (s *search) run() {
	if s.train.Standing != nil {
		s.tryPlain(s.yard.Tracks, s.yard.Tracks) // only wide pulls give every track many routes
	}
	for tracks := s.yard.Tracks; tracks >= 2; tracks = min(tracks-1, tracks*7/8) {
		for width := 1; width <= tracks; width += 1 + width/4 {
			s.tryPlain(tracks, width)
		}
		s.tryPlain(tracks, tracks)
		if !s.limited || s.train.Standing != nil {
			break // only a short, empty track is better left unused
		}
	}
	s.climb()
	s.exhaust()
	s.budget += s.budget / 4
	s.refine()
	if !s.cut {
		s.tried = AmongRotations
	}
	s.leaveRotation()
	if !s.cut {
		s.tried = AmongAll
	}
}

// mayStop reports whether the search may give up. One from empty tracks goes on until it has some plan.
func (s *search) mayStop() bool { return s.best.lineup != nil || s.train.Standing != nil }

// spent reports whether the search must stop.
func (s *search) spent() bool {
	if s.ctx.Err() != nil || (s.work > s.budget && s.mayStop()) {
		s.cut = true
		return true
	}
	return false
}

// tooLarge reports whether one sharing on the schedule that is laid could use up the whole budget.
func (s *search) tooLarge() bool { return s.mayStop() && s.routeCount*len(s.train.Groups) > s.budget }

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
	if s.lays(sc) {
		s.tryLaid()
	}
}

// tryLaid is [search.try] for the schedule that is laid.
func (s *search) tryLaid() {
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
		if s.tooLarge() || s.spent() {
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

// beaten reports whether a plan is known that fits and takes no longer than this, or this is no plan at all.
func (s *search) beaten(minutes float64) bool {
	return math.IsInf(minutes, 1) || (s.best.shortM == 0 && minutes >= s.best.minutes-tie)
}

// estimate offers the sharing that the widest chords give, and notes if a quicker one may hide behind it.
func (s *search) estimate(u *lineup) {
	if bound := s.relax(u); !s.beaten(bound) {
		minutes, _ := s.minutes(u)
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
	s.unsettled = s.unsettled[:0]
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
	placed := s.best.lineup.placed
	draft := s.recipe(routes).follow(s.yard, placed.apply(s.train), func(car int) int { return car })
	open := shunt.Yard{Tracks: s.yard.Tracks}
	return renumber(draft, matchTracks(open, make([]float64, len(s.free)), placed))
}
