package capacity

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hirka-rail/hirka/internal/fault"
)

// Bounds on one neck. Routes laid out to defeat the search could otherwise make billions of sections.
const (
	maxPlaces   = 256
	maxSections = 256
	maxSteps    = 5000
)

// GivenSections returns one section for each name that the routes list, in order of first mention.
func GivenSections(namesByRoute [][]string) ([]Section, error) {
	var sections []Section
	places := map[string]int{}
	for route, names := range namesByRoute {
		for _, name := range names {
			i, known := places[name]
			if !known {
				i, places[name] = len(sections), len(sections)
				sections = append(sections, Section{Name: name})
			}
			if len(sections) > maxPlaces {
				return nil, fault.Invalid("routes", "name more than %d switches or sections; divide the neck", maxPlaces)
			}
			if !slices.Contains(sections[i].Routes, route) {
				sections[i].Routes = append(sections[i].Routes, route)
			}
		}
	}
	return sections, nil
}

// DeriveSections returns every largest group of switches that cannot serve two moves at once.
//
// Two routes are hostile if they share a switch. Two switches belong together if every route over one is hostile to
// every route over the other, and a section is a maximal clique of that relation (Bron and Kerbosch 1973). A switch may
// so lie in several sections: a division into separate groups could part the switches of the busiest.
func DeriveSections(switchesByRoute [][]string) ([]Section, error) {
	switches, err := GivenSections(switchesByRoute)
	if err != nil {
		return nil, err
	}
	search := cliques{together: belongTogether(switches, len(switchesByRoute))}
	all := make([]int, len(switches))
	for i := range all {
		all[i] = i
	}
	if !search.grow(nil, all, nil) {
		return nil, fault.Invalid("routes", "cross in too many ways to derive the sections from their switches; list each route's sections instead")
	}
	slices.SortFunc(search.found, slices.Compare)
	sections := make([]Section, len(search.found))
	for i, group := range search.found {
		var names []string
		var routes []int
		for _, s := range group {
			names, routes = append(names, switches[s].Name), append(routes, switches[s].Routes...)
		}
		slices.SortFunc(names, func(a, b string) int { return cmp.Or(len(a)-len(b), cmp.Compare(a, b)) }) // 9 before 11
		slices.Sort(routes)
		sections[i] = Section{Name: strings.Join(names, " "), Routes: slices.Clone(slices.Compact(routes))}
	}
	return sections, nil
}

func grid(rows, columns int) [][]bool {
	return slices.Collect(slices.Chunk(make([]bool, rows*columns), columns))
}

func belongTogether(switches []Section, routes int) [][]bool {
	hostile := grid(routes, routes)
	for _, s := range switches {
		for _, a := range s.Routes {
			for _, b := range s.Routes {
				hostile[a][b] = true
			}
		}
	}
	together := grid(len(switches), len(switches))
	blocks := make([]bool, routes)
	for i, s := range switches {
		for route := range blocks { // is it hostile to every route over s?
			blocks[route] = !slices.ContainsFunc(s.Routes, func(other int) bool { return !hostile[route][other] })
		}
		for j, other := range switches {
			together[i][j] = i != j && !slices.ContainsFunc(other.Routes, func(route int) bool { return !blocks[route] })
		}
	}
	return together
}

// cliques is a search with a bound on its work, which gonum's lacks.
type cliques struct {
	together [][]bool
	found    [][]int
	steps    int
}

// grow finds the maximal cliques that hold group, some of candidates and none of passed. It reports false if it gave up.
func (c *cliques) grow(group, candidates, passed []int) bool {
	if c.steps++; c.steps > maxSteps {
		return false
	}
	if len(candidates)+len(passed) == 0 {
		c.found = append(c.found, slices.Sorted(slices.Values(group)))
		return len(c.found) <= maxSections
	}
	pivot := slices.Concat(passed, candidates)[0]
	for _, s := range slices.Clone(candidates) {
		if c.together[pivot][s] {
			continue // any clique with it and no stranger to the pivot would take the pivot too
		}
		if !c.grow(append(group, s), c.beside(s, candidates), c.beside(s, passed)) {
			return false
		}
		candidates = slices.DeleteFunc(candidates, func(other int) bool { return other == s })
		passed = append(passed, s)
	}
	return true
}

func (c *cliques) beside(s int, others []int) []int {
	return slices.DeleteFunc(slices.Clone(others), func(other int) bool { return !c.together[s][other] })
}
