// Package network finds the quickest paths over a quarry's track.
package network

import (
	"container/heap"
	"math"
	"slices"

	"github.com/hirka-rail/hirka/internal/model/halftrip"
)

// Point is an end of sections: a front, a passing place or a junction.
type Point struct {
	Name string
	// Front says that paths may start and end here, but not pass.
	Front bool
	// Tracks is the consists that can stand here.
	Tracks   int
	Reversal bool
}

// Passing reports whether consists can wait here for each other.
func (p Point) Passing() bool { return p.Tracks > 1 }

// Section is track between two points, given by their indexes. It can be run both ways.
type Section struct {
	Name              string
	From, To          int
	LengthM, LimitKmH float64
	Double            bool
	// RisePermille is from From to To.
	RisePermille float64
}

// Network is points and the sections between them.
type Network struct {
	Points   []Point
	Sections []Section
}

// LooseEnds names the points where a single section ends at no front. No path uses one, so each is
// likely to be a misspelt name.
func (n Network) LooseEnds() []string {
	sections := make([]int, len(n.Points))
	for _, s := range n.Sections {
		sections[s.From]++
		sections[s.To]++
	}
	var names []string
	for i, p := range n.Points {
		if sections[i] == 1 && !p.Front {
			names = append(names, p.Name)
		}
	}
	return names
}

// Step is a run over a section, from one of its ends to the other.
type Step struct{ Section, From, To int }

// RisePermille returns the rise of a step, in its own direction.
func (n Network) RisePermille(step Step) float64 {
	s := n.Sections[step.Section]
	if step.From == s.From {
		return s.RisePermille
	}
	return 0 - s.RisePermille // a plain minus would make level track −0
}

// MinutesAtLimit returns the time of a step at its section's limit.
func (n Network) MinutesAtLimit(step Step) float64 {
	return halftrip.SteadyMinutes(n.Sections[step.Section].LengthM, n.Sections[step.Section].LimitKmH)
}

// Reversed returns the path run the other way.
func Reversed(path []Step) []Step {
	back := make([]Step, len(path))
	for i, s := range path {
		back[len(path)-1-i] = Step{s.Section, s.To, s.From}
	}
	return back
}

// Paths has the quickest path from one point to every other.
type Paths struct {
	// last has the last step to each point. Its section is −1 at the origin and where no path leads.
	last []Step
}

// PathsFrom finds paths by Dijkstra's method, with stepMin for each step and reversalMin
// for each reversal. Of equally quick paths it always takes the same.
func (n Network) PathsFrom(origin int, reversalMin float64, stepMin func(Step) float64) Paths {
	out := make([][]Step, len(n.Points))
	for i, s := range n.Sections {
		out[s.From] = append(out[s.From], Step{i, s.From, s.To})
		out[s.To] = append(out[s.To], Step{i, s.To, s.From})
	}
	last := slices.Repeat([]Step{{Section: -1}}, len(n.Points))
	best := slices.Repeat([]float64{math.Inf(1)}, len(n.Points))
	best[origin] = 0
	for open := (&frontier{{origin, 0}}); open.Len() > 0; {
		at := heap.Pop(open).(reached)
		if at.minutes > best[at.point] || n.Points[at.point].Front && at.point != origin {
			continue
		}
		if n.Points[at.point].Reversal {
			at.minutes += reversalMin
		}
		for _, step := range out[at.point] {
			if minutes := at.minutes + stepMin(step); minutes < best[step.To] {
				best[step.To], last[step.To] = minutes, step
				heap.Push(open, reached{step.To, minutes})
			}
		}
	}
	return Paths{last}
}

// Reach reports whether a path leads to another point.
func (p Paths) Reach(point int) bool { return p.last[point].Section >= 0 }

// To returns the path to a point, or nil if there is none.
func (p Paths) To(point int) []Step {
	var path []Step
	for ; p.Reach(point); point = p.last[point].From {
		path = append(path, p.last[point])
	}
	slices.Reverse(path)
	return path
}

type reached struct {
	point   int
	minutes float64
}

// frontier is a heap with the nearest point first.
type frontier []reached

func (f frontier) Len() int           { return len(f) }
func (f frontier) Less(i, j int) bool { return f[i].minutes < f[j].minutes }
func (f frontier) Swap(i, j int)      { f[i], f[j] = f[j], f[i] }
func (f *frontier) Push(x any)        { *f = append(*f, x.(reached)) }

func (f *frontier) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}
