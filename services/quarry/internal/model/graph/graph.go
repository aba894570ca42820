// Package graph draws a simulated day as a train graph: distance along one line against time.
package graph

import (
	"cmp"
	"slices"

	"github.com/hirka-rail/hirka/services/quarry/internal/model/day"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/network"
)

// whole is how near to an end of its leg a consist counts as being at that end.
const whole = 1e-6

// Graph is the trains on a line.
type Graph struct {
	Points []Point
	// Trains are by consist and then by time, and Meets by time.
	Trains []Train
	Meets  []Meet
}

// Point is a point of the network, by its index, and how far it is along the line.
type Point struct {
	Point     int
	DistanceM float64
}

// Train is a consist's way along the line, until it leaves the line or is loaded or unloaded.
type Train struct {
	Consist              int
	Loaded               bool
	TimesMin, DistancesM []float64
}

// Meet is a consist coming off a single track, which another has stood for and then takes the other way.
type Meet struct {
	Point
	TimeMin            float64
	Standing, Arriving int
}

// line is a path, with the place of each of its points.
type line struct {
	network network.Network
	path    []network.Step
	points  []Point
	place   map[int]int
}

// New draws a schedule along a path of one step or more.
func New(n network.Network, path []network.Step, s *day.Schedule) Graph {
	l := line{network: n, path: path, points: []Point{{Point: path[0].From}}, place: map[int]int{path[0].From: 0}}
	for i, step := range path {
		l.points = append(l.points, Point{step.To, l.points[i].DistanceM + n.Sections[step.Section].LengthM})
		l.place[step.To] = i + 1
	}
	runs := slices.DeleteFunc(slices.Clone(s.Steps), func(step day.Step) bool { return step.Leg == nil })
	return Graph{Points: l.points, Trains: l.trains(runs), Meets: l.meets(runs)}
}

// section returns the line's section between two points, if they are neighbours on it.
func (l line) section(from, to int) (network.Section, bool) {
	a, fromOn := l.place[from]
	b, toOn := l.place[to]
	if !fromOn || !toOn || max(a, b)-min(a, b) != 1 {
		return network.Section{}, false
	}
	return l.network.Sections[l.path[min(a, b)].Section], true
}

// move is a run within one section. Off the line it has no distances.
type move struct {
	day.Span
	onLine     bool
	fromM, toM float64
}

// moves divides a running step between the sections of its leg. Within one, the speed is taken as even.
func (l line) moves(s day.Step) (moves []move) {
	timeAt := func(share float64) float64 {
		return s.FromMin + (s.ToMin-s.FromMin)*(share-s.FromShare)/(s.ToShare-s.FromShare)
	}
	enters := 0.0
	for i, leaves := range s.Leg.Shares {
		if from, to := max(enters, s.FromShare), min(leaves, s.ToShare); to > from {
			m := move{Span: day.Span{FromMin: timeAt(from), ToMin: timeAt(to)}}
			_, m.onLine = l.section(s.Leg.Points[i], s.Leg.Points[i+1])
			if m.onLine {
				startM := l.points[l.place[s.Leg.Points[i]]].DistanceM
				lengthM := l.points[l.place[s.Leg.Points[i+1]]].DistanceM - startM
				m.fromM = startM + lengthM*(from-enters)/(leaves-enters)
				m.toM = startM + lengthM*(to-enters)/(leaves-enters)
			}
			moves = append(moves, m)
		}
		enters = leaves
	}
	return moves
}

// trains joins each consist's moves on the line, with its stands before, between and after them.
func (l line) trains(runs []day.Step) (trains []Train) {
	var (
		last    *Train // nil while the consist is off the line
		consist = -1
		stopped float64 // when its last move ended
	)
	for _, s := range runs {
		loaded := s.Activity == day.RunningLoaded
		if s.Consist != consist {
			last, consist, stopped = nil, s.Consist, s.FromMin
		}
		for _, m := range l.moves(s) {
			if last != nil {
				last.add(m.FromMin, last.DistancesM[len(last.DistancesM)-1])
				stopped = m.FromMin
			}
			switch {
			case !m.onLine:
				last = nil
			case last == nil || last.Loaded != loaded:
				trains = append(trains, Train{Consist: consist, Loaded: loaded})
				last = &trains[len(trains)-1]
				last.add(stopped, m.fromM)
				last.add(m.FromMin, m.fromM)
				fallthrough
			default:
				last.add(m.ToMin, m.toM)
			}
			stopped = m.ToMin
		}
	}
	return trains
}

// add passes over a moment that the train already has.
func (t *Train) add(timeMin, distanceM float64) {
	const instantMin = 1e-7
	if n := len(t.TimesMin); n == 0 || timeMin > t.TimesMin[n-1]+instantMin {
		t.TimesMin = append(t.TimesMin, timeMin)
		t.DistancesM = append(t.DistancesM, distanceM)
	}
}

// stay is a consist's time at a point between two legs, with the points before and after it.
type stay struct {
	day.Span
	consist, before, after int
}

func (l line) meets(runs []day.Step) (meets []Meet) {
	stays := make([][]stay, len(l.points))
	for i := 1; i < len(runs); i++ {
		in, out := runs[i-1], runs[i]
		place, onLine := l.place[out.Leg.Points[0]]
		if onLine && in.Consist == out.Consist && in.ToShare > 1-whole && out.FromShare < whole {
			before := in.Leg.Points[len(in.Leg.Points)-2]
			stays[place] = append(stays[place], stay{day.Span{FromMin: in.ToMin, ToMin: out.FromMin}, in.Consist, before, out.Leg.Points[1]})
		}
	}
	for place, here := range stays {
		point := l.points[place]
		slices.SortStableFunc(here, func(a, b stay) int { return cmp.Compare(a.FromMin, b.FromMin) })
		for i, standing := range here {
			ahead, onLine := l.section(point.Point, standing.after)
			if !onLine || ahead.Double || l.network.Points[point.Point].Front {
				continue
			}
			for _, arriving := range here[i+1:] {
				if arriving.FromMin > standing.ToMin {
					break
				}
				if arriving.before == standing.after {
					meets = append(meets, Meet{point, arriving.FromMin, standing.consist, arriving.consist})
				}
			}
		}
	}
	slices.SortStableFunc(meets, func(a, b Meet) int { return cmp.Compare(a.TimeMin, b.TimeMin) })
	return meets
}
