package assign

import (
	"slices"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
)

// noRoute refuses the loading fronts that have trips and are not served.
func (p Problem) noRoute(served []bool) error {
	var names []string
	first := -1
	for i, f := range p.Loading {
		if !served[i] && f.Trips > 0 {
			names = append(names, f.Name)
			if first < 0 {
				first = i
			}
		}
	}
	f := p.Loading[first]
	refusal := reason.NoRouteTrips.With(f.Name, f.Trips)
	if slices.ContainsFunc(p.Routes, func(r Route) bool { return r.Loading == first }) {
		refusal = reason.NoRouteCargo.With(f.Name, f.Cargo)
	}
	if len(names) > 1 {
		return reason.ContextAlsoNoRoute.Refuse(refusal, names[1:])
	}
	return &fault.ImpossibleError{Notice: refusal}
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
	var groups []fault.Notice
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
	return reason.ContextLines.Refuse(groups)
}

// competitors returns the unloading fronts that a loading front reaches, the loading fronts that
// also want them, and so on. If the first has trips stranded, all those unloading fronts are full.
func competitors(first int, reaches, senders [][]int) (loading, unloading []int) {
	seenLoading := make([]bool, len(reaches))
	seenUnloading := make([]bool, len(senders))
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

func (p Problem) describeShortage(loading, unloading, room []int) fault.Notice {
	var from, to []string
	need, have := 0, 0
	for _, i := range loading {
		from = append(from, p.Loading[i].Name)
		need += p.Loading[i].Trips
	}
	for _, j := range unloading {
		to, have = append(to, p.Unloading[j].Name), have+room[j]
	}
	return reason.UnloadingShort.With(need, from, to, have, need-have)
}
