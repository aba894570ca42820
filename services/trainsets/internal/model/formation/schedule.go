package formation

import (
	"slices"

	"github.com/hirka-rail/hirka/services/trainsets/internal/model/shunt"
)

// schedule says which tracks a plan empties, and leaves open where each car goes.
//
// Unless it names them, it is a rotation: the tracks of a park are emptied in turn, the one that has
// waited longest first.
type schedule struct {
	// tracks is how many tracks of a park are used.
	tracks int
	// widths has the tracks that each pull takes. Two-sided, it has the tracks that are pushed one
	// after another before the other park has its turn.
	widths []int
	// join is how many tracks end with cars.
	join int
	// kept is how many of those, the deepest, stay out of the rotation and are never emptied.
	kept int
	// named has every track that is emptied and then every one that is joined, or is nil for a rotation.
	named []int
}

func (s schedule) clone() schedule {
	s.widths = slices.Clone(s.widths)
	s.named = slices.Clone(s.named)
	return s
}

// fill is the cars that gather on one track until it is emptied or joined.
type fill struct {
	track, park int
	// It can take cars from stage opens on, until it is emptied at stage closes.
	opens, closes int
}

// stop is one fill on a route, with the index of the stop after it, or −1.
type stop struct{ fill, next int32 }

// layout is a schedule worked out. It keeps its memory from one schedule to the next.
//
// A route is the fills that a car passes through. Cars that share a route keep their order, or have
// it reversed by each two-sided push. Cars on different routes end in an order that the routes alone decide.
type layout struct {
	schedule
	yard  shunt.Yard
	fills []fill
	// stages has the first pass, the stages that follow, and the join.
	stages     []layoutStage
	routeCount int

	stops  []stop  // each after its next
	routes []int32 // first stops, deepest in the formed train first
	free   []int   // by track, the stage that last emptied it
}

type layoutStage struct {
	first, end int // its fills
	feeds      int // the park that its cars roll into
	routes     tally
	// step is the work on its first fill. The others are gathered.
	step shunt.Step
}

// tally counts routes by how often they pass the crest after the first pass.
// Its last place takes all that pass more often. Floats do not overflow.
type tally [6]float64

func (t *tally) total() (routes int) {
	for _, n := range t {
		routes += int(min(n, 1<<24))
	}
	return routes
}

// lay works out a schedule. It reports false if the schedule is impossible or has a fill that no car can reach.
func (l *layout) lay(s schedule) bool {
	l.schedule = s
	l.fills = l.fills[:0]
	l.stages = append(l.stages[:0], layoutStage{routes: tally{1}, step: shunt.FirstPass})
	parks := l.yard.Device.Parks()
	l.free = append(l.free[:0], make([]int, parks*l.yard.Tracks)...)
	if s.kept > s.join || s.kept >= s.tracks || s.join > s.tracks {
		return false
	}
	last, reached := len(s.widths)%parks, true
	rotating, turn := [2]int{s.tracks, s.tracks}, [2]int{}
	rotating[last] -= s.kept
	next := func(park int) int {
		if s.named != nil {
			return s.named[len(l.fills)]
		}
		turn[park]++
		return park*l.yard.Tracks + (turn[park]-1)%rotating[park]
	}
	for i, width := range s.widths {
		park := i % parks
		if width > rotating[park] {
			return false
		}
		for k := range width {
			switch {
			case parks == 2 && k == 0:
				l.addStage(shunt.PushOver, 1-park)
			case parks == 2:
				l.addStage(shunt.PushAgain, 1-park)
			case k == 0:
				l.addStage(shunt.DrawAndHump, park)
			}
			reached = l.addFill(next(park), park) && reached
		}
	}
	l.addStage(shunt.Close, last)
	for k := range s.join {
		track := last*l.yard.Tracks + rotating[last] + k
		if k >= s.kept {
			track = next(last)
		}
		reached = l.addFill(track, last) && reached
	}
	l.routeCount = l.stages[len(l.stages)-1].routes.total()
	return reached
}

func (l *layout) addStage(step shunt.Step, feeds int) {
	l.stages = append(l.stages, layoutStage{first: len(l.fills), end: len(l.fills), feeds: feeds, step: step})
}

// addFill has the last stage empty a track, and reports whether any car can have reached it.
func (l *layout) addFill(track, park int) (reached bool) {
	f := fill{track: track, park: park, opens: l.free[track], closes: len(l.stages) - 1}
	l.fills, l.free[track] = append(l.fills, f), f.closes
	stage, passes := &l.stages[f.closes], 1
	stage.end = len(l.fills)
	if stage.step == shunt.Close {
		passes = 0
	}
	for i := f.opens; i < f.closes; i++ {
		if source := &l.stages[i]; source.feeds == park {
			for before := range source.routes {
				stage.routes[min(before+passes, len(stage.routes)-1)] += source.routes[before]
			}
			reached = true
		}
	}
	return reached
}

// stepOf returns the work on a fill. There is none on the fill that is the whole formed train.
func (l *layout) stepOf(fill int) (step shunt.Step, works bool) {
	if stage := &l.stages[l.fills[fill].closes]; fill == stage.first {
		return stage.step, stage.step != shunt.Close || l.join > 1
	}
	return shunt.Gather, true
}

// reverses reports whether cars that share a route end in the reverse of their first order.
func (l *layout) reverses() bool { return len(l.widths)%l.yard.Device.Parks() == 1 }

// listRoutes fills in stops and routes.
func (l *layout) listRoutes() {
	l.stops, l.routes = l.stops[:0], l.routes[:0]
	l.listStage(len(l.stages)-1, -1, false)
}

// listStage lists the routes that pass through a stage, in the order in which their cars do.
func (l *layout) listStage(stage int, next int32, backward bool) {
	if stage == 0 {
		l.routes = append(l.routes, next)
		return
	}
	if l.yard.Device == shunt.TwoSided && next >= 0 {
		backward = !backward
	}
	for i := l.stages[stage].first; i < l.stages[stage].end; i++ {
		f, here := l.fills[i], int32(len(l.stops))
		l.stops = append(l.stops, stop{int32(i), next})
		for k := range f.closes - f.opens {
			source := f.opens + k
			if backward {
				source = f.closes - 1 - k
			}
			if l.stages[source].feeds == f.park {
				l.listStage(source, here, backward)
			}
		}
	}
}

// recipe sends each code along the route with the index given for it.
func (l *layout) recipe(routes []int) recipe {
	var r recipe
	for _, stage := range l.stages {
		var tracks []int
		for _, f := range l.fills[stage.first:stage.end] {
			tracks = append(tracks, f.track)
		}
		r.pulls = append(r.pulls, tracks)
	}
	r.pulls, r.join = r.pulls[:len(r.pulls)-1], r.pulls[len(r.pulls)-1]
	r.to = func(stage, code int) int {
		at := l.stops[l.routes[routes[code]]]
		for l.fills[at.fill].closes <= stage {
			at = l.stops[at.next]
		}
		return l.fills[at.fill].track
	}
	return r
}
