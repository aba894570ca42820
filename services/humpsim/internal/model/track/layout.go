// Package track holds the geometry of a hump: the tree of elements below the crests, and each
// route's smooth profile, switches and braking positions.
package track

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/hirka-rail/hirka/internal/fault"
)

// Bounds on one route.
const (
	MaxPositions    = 3
	maxElements     = 200
	maxRouteM       = 4000
	minTrackLengthM = 120 // the longest car
)

// Retarder is a make of retarder.
type Retarder struct {
	EnergyHeightM, MaxEntryMS, ExitErrorMS, EnergyPerUseKWh float64
}

// Element is a stretch of one grade below the crests.
type Element struct {
	Slope
	Name string
	// After names the element that this one follows. Empty means the one listed before it.
	After string
	// OuterCurveDeg is the further curve of the outermost tracks of a symmetric yard.
	OuterCurveDeg float64
	// Retarders above 0 make the element a braking position.
	Retarders int
	Retarder  Retarder
}

// Layout is a tree of elements whose leaves are the bowl tracks.
type Layout struct {
	nodes  []node // a parent stands before its children
	tracks []int
}

type node struct {
	Element
	parent, children int
	field            string // its place in the request
}

// Tracks returns the names of the bowl tracks.
func (l *Layout) Tracks() []string {
	names := make([]string, len(l.tracks))
	for i, n := range l.tracks {
		names[i] = l.nodes[n].Name
	}
	return names
}

func (l *Layout) add(e Element, parent int, field string) int {
	if parent >= 0 {
		l.nodes[parent].children++
	}
	l.nodes = append(l.nodes, node{Element: e, parent: parent, field: field})
	return len(l.nodes) - 1
}

// Explicit returns the layout in which each element follows the one that it names.
func Explicit(elements []Element) (*Layout, error) {
	l := &Layout{}
	index := map[string]int{}
	var names []string
	for i, e := range elements {
		field, parent := fmt.Sprintf("layout[%d]", i), i-1
		if e.After != "" {
			var found bool
			if parent, found = index[e.After]; !found {
				return nil, fault.Invalid(field+".after", "no element named %q is listed before this one; %s", e.After, fault.Suggest(e.After, names))
			}
		}
		if earlier, taken := index[e.Name]; taken {
			return nil, fault.Invalid(field+".name", "%q is already the name of layout[%d]", e.Name, earlier)
		}
		if e.OuterCurveDeg != 0 {
			return nil, fault.Invalid(field+".outer_curve_deg", "is only for route; give the whole angle as curve_deg")
		}
		if e.Name != "" {
			index[e.Name], names = i, append(names, e.Name)
		}
		l.add(e, parent, field)
	}
	return l, l.finish()
}

// Symmetric returns the layout in which every route passes the same elements. Each switch halves
// the tracks ahead, and is plain track where only one is left. The last element is the bowl track.
func Symmetric(route []Element, tracks int) (*Layout, error) {
	for i, e := range route {
		if e.After != "" {
			return nil, fault.Invalid(fmt.Sprintf("route[%d].after", i), "is only for layout; in route each element follows the one before it")
		}
	}
	if most := MaxTracks(route); float64(tracks) > most {
		return nil, fault.Invalid("tracks", "the switches of the route reach at most %.0f tracks; add a switch, or ask for fewer", most)
	}
	l := &Layout{}
	l.branch(route, 0, -1, span{1, tracks, tracks})
	return l, l.finish()
}

// MaxTracks returns how many tracks the switches of a symmetric route can reach.
func MaxTracks(route []Element) float64 {
	switches := 0
	for _, e := range route {
		switches += e.Switches
	}
	return math.Exp2(float64(switches))
}

// span is the tracks first … last of a yard with some number in all.
type span struct{ first, last, all int }

// outwardness is 0 for a span in the middle of the yard, and 1 for one at its edge.
func (s span) outwardness() float64 {
	others := s.all - (s.last - s.first + 1)
	if others == 0 {
		return 0
	}
	return math.Abs(float64(s.first-1-(s.all-s.last))) / float64(others)
}

func (s span) String() string {
	if s.first == s.last {
		return strconv.Itoa(s.first)
	}
	return fmt.Sprintf("%d–%d", s.first, s.last)
}

// branch lays route[from:] for a span of tracks.
func (l *Layout) branch(route []Element, from, parent int, s span) {
	for i := from; i < len(route); i++ {
		e := route[i]
		e.CurveDeg += e.OuterCurveDeg * s.outwardness()
		last := i == len(route)-1
		switch {
		case last:
			e.Name = s.String()
		case s.first == s.last:
			e.Switches = 0
		case e.Switches > 0:
			e.Name = fmt.Sprintf("%s (%s)", cmp.Or(e.Name, "switch"), s)
		}
		parent = l.add(e, parent, fmt.Sprintf("route[%d]", i))
		if e.Switches > 0 && !last {
			middle := (s.first + s.last) / 2
			l.branch(route, i+1, parent, span{s.first, middle, s.all})
			l.branch(route, i+1, parent, span{middle + 1, s.last, s.all})
			return
		}
	}
}

// finish checks the tree, finds its tracks, and names the switches and positions that have no name.
func (l *Layout) finish() error {
	totals := make([]routeTotals, len(l.nodes))
	switches := 0
	for i := range l.nodes {
		n, total := &l.nodes[i], &totals[i]
		if n.parent >= 0 {
			*total = totals[n.parent]
		}
		total.elements, total.lengthM = total.elements+1, total.lengthM+n.LengthM
		total.positions += min(n.Retarders, 1)
		if err := n.check(*total); err != nil {
			return err
		}
		switch {
		case n.children == 0:
			l.tracks = append(l.tracks, i)
		case n.Switches > 0:
			switches++
			n.Name = cmp.Or(n.Name, fmt.Sprintf("switch %d", switches))
		case n.Retarders > 0:
			n.Name = cmp.Or(n.Name, "III"[:total.positions])
		}
	}
	return nil
}

type routeTotals struct {
	elements, positions int
	lengthM             float64
}

func (n *node) check(total routeTotals) error {
	switch leaf := n.children == 0; {
	case total.positions > MaxPositions:
		return fault.Invalid(n.field+".retarder", "a route can have at most %d braking positions", MaxPositions)
	case total.elements > maxElements || total.lengthM > maxRouteM:
		return fault.Invalid(n.field, "a route can have at most %d elements and %d m", maxElements, maxRouteM)
	case n.Switches > 0 && n.Retarders > 0:
		return fault.Invalid(n.field, "an element cannot be both a switch and a braking position")
	case n.children > 1 && n.Switches == 0:
		return fault.Invalid(n.field+".switch", "%d elements follow this one, so it must be a switch", n.children)
	case leaf && (n.Switches > 0 || n.Retarders > 0):
		return fault.Invalid(n.field, "nothing follows this element, so it is a bowl track, and cannot be a switch or a braking position; add the track after it")
	case leaf && n.Name == "":
		return fault.Invalid(n.field+".name", "nothing follows this element, so it is a bowl track, and needs a name")
	case leaf && n.LengthM < minTrackLengthM:
		return fault.Invalid(n.field+".length_m", "nothing follows this element, so it is a bowl track, and must be at least %d m long", minTrackLengthM)
	}
	return nil
}

// path returns the nodes from the root to a track.
func (l *Layout) path(track int) []int {
	var path []int
	for n := l.tracks[track]; n >= 0; n = l.nodes[n].parent {
		path = append(path, n)
	}
	slices.Reverse(path)
	return path
}
