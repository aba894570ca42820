package assign

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hirka-rail/hirka/internal/fault"
)

// maxNamed keeps a refusal readable, and small enough for a gRPC trailer.
const maxNamed = 8

// List quotes the first few names, and counts the rest.
func List(names []string) string {
	quoted := make([]string, min(len(names), maxNamed))
	for i := range quoted {
		quoted[i] = fmt.Sprintf("%.60q", names[i])
	}
	if more := len(names) - maxNamed; more > 0 {
		return fmt.Sprintf("%s and %d more", strings.Join(quoted, ", "), more)
	}
	return strings.Join(quoted, ", ")
}

// noRoute refuses the loading fronts that have trips and are not served.
func (p Problem) noRoute(served []bool) error {
	var names []string
	first := -1
	for i, f := range p.Loading {
		if !served[i] && f.Trips > 0 {
			if names = append(names, f.Name); first < 0 {
				first = i
			}
		}
	}
	others := ""
	if len(names) > 1 {
		others = fmt.Sprintf(" (also with no route: %s)", List(names[1:]))
	}
	f := p.Loading[first]
	if slices.ContainsFunc(p.Routes, func(r Route) bool { return r.Loading == first }) {
		return fault.Impossible("NO_ROUTE", "the loading front %q has no route to a front that takes %q; "+
			"add such a route, or add that cargo to an unloading front that it reaches%s", f.Name, f.Cargo, others)
	}
	return fault.Impossible("NO_ROUTE", "the loading front %q has no route for its %d trips a day; add a route from it to an unloading front%s",
		f.Name, f.Trips, others)
}

// shortage names each group of loading fronts that needs more than all the fronts it reaches can take.
func (p Problem) shortage(routes []Route, flows []Flow, stranded []int64, room []int) error {
	const maxGroups = 3
	reaches := make([][]int, len(p.Loading))
	for _, r := range routes {
		reaches[r.Loading] = append(reaches[r.Loading], r.Unloading)
	}
	senders := make([][]int, len(p.Unloading))
	for _, f := range flows {
		senders[f.Unloading] = append(senders[f.Unloading], f.Loading)
	}
	for i, n := range stranded {
		if n > 0 {
			for _, j := range reaches[i] {
				senders[j] = append(senders[j], i)
			}
		}
	}
	var groups []string
	named := make([]bool, len(p.Loading))
	for i, n := range stranded {
		if n > 0 && !named[i] && len(groups) < maxGroups {
			loading, unloading := competitors(i, reaches, senders)
			for _, k := range loading {
				named[k] = true
			}
			groups = append(groups, p.describeShortage(loading, unloading, room))
		}
	}
	return fault.Impossible("UNLOADING_SHORT", "%s", strings.Join(groups, "\n"))
}

// competitors returns the unloading fronts that a loading front reaches, the loading fronts that
// also want them, and so on. If the first has trips stranded, all those unloading fronts are full.
func competitors(first int, reaches, senders [][]int) (loading, unloading []int) {
	seenLoading, seenUnloading := make([]bool, len(reaches)), make([]bool, len(senders))
	loading, seenLoading[first] = []int{first}, true
	for next := 0; next < len(loading); next++ {
		for _, j := range reaches[loading[next]] {
			if seenUnloading[j] {
				continue
			}
			unloading, seenUnloading[j] = append(unloading, j), true
			for _, i := range senders[j] {
				if !seenLoading[i] {
					loading, seenLoading[i] = append(loading, i), true
				}
			}
		}
	}
	slices.Sort(loading)
	slices.Sort(unloading)
	return loading, unloading
}

func (p Problem) describeShortage(loading, unloading, room []int) string {
	var from, to []string
	need, have := 0, 0
	for _, i := range loading {
		from, need = append(from, p.Loading[i].Name), need+p.Loading[i].Trips
	}
	for _, j := range unloading {
		to, have = append(to, p.Unloading[j].Name), have+room[j]
	}
	return fmt.Sprintf("%d trips a day must leave %s, but the unloading fronts within reach, %s, can take only %d; "+
		"make room for %d more there, add a route to another unloading front, or load that many fewer",
		need, List(from), List(to), have, need-have)
}
