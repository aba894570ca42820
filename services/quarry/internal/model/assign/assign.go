// Package assign sends the trips of loading fronts to unloading fronts, in whole trips and at the
// least total time. It solves the transportation problem directly, where the paper expands it into
// an assignment of single trips.
package assign

import (
	"cmp"
	"context"
	"slices"

	"github.com/hirka-rail/hirka/services/quarry/internal/model/mincost"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/queue"
)

// Front is a loading front with the trips that must leave it in a day, or an unloading front with
// the most that it takes.
type Front struct {
	Name  string
	Cargo Cargo
	Trips int
	// Queue is how consists wait at an unloading front. It is nil where that is not counted.
	Queue *queue.Front
}

// Route joins two fronts, given by their indexes.
type Route struct {
	Loading, Unloading int
	CycleMin           float64
}

// Problem is the fronts and the routes between them, at most one for a pair.
// A route between fronts whose cargoes differ is never used.
type Problem struct {
	Loading, Unloading []Front
	Routes             []Route
}

// Flow is the trips on a route in a day.
type Flow struct {
	Route
	Trips int
}

// Assignment meets every loading front's trips.
type Assignment struct {
	// Flows are the routes in use, by loading front and then by unloading front.
	Flows []Flow
	// Received has the trips to each unloading front.
	Received []int
	// TotalMin is Σ trips·cycle.
	TotalMin float64
}

// Shortest returns the assignment with the least total cycle time, which is the paper's optimum.
// The order of the routes does not matter, even between equal answers.
// If there is none, the refusal has the reason NO_ROUTE or UNLOADING_SHORT.
func (p Problem) Shortest(ctx context.Context) (Assignment, error) {
	routes, err := p.usableRoutes()
	if err != nil {
		return Assignment{}, err
	}
	steps := make([][]step, len(p.Unloading))
	for j, f := range p.Unloading {
		steps[j] = []step{{trips: f.Trips}}
	}
	return p.solve(ctx, routes, steps)
}

// step is a number of trips that an unloading front takes at one further cost each.
type step struct {
	trips   int
	costMin float64
}

// usableRoutes returns the routes whose cargoes agree, in order. It refuses a front that has none.
func (p Problem) usableRoutes() ([]Route, error) {
	routes := make([]Route, 0, len(p.Routes))
	served := make([]bool, len(p.Loading))
	for _, r := range p.Routes {
		if p.Unloading[r.Unloading].Cargo.Takes(p.Loading[r.Loading].Cargo) {
			routes = append(routes, r)
			served[r.Loading] = true
		}
	}
	for i := range p.Loading {
		if !served[i] && p.Loading[i].Trips > 0 {
			return nil, p.noRoute(served)
		}
	}
	slices.SortFunc(routes, func(a, b Route) int {
		if a.Loading != b.Loading {
			return a.Loading - b.Loading
		}
		return cmp.Compare(a.Unloading, b.Unloading)
	})
	return routes, nil
}

// solve takes the steps of each unloading front, in order of rising cost.
func (p Problem) solve(ctx context.Context, routes []Route, steps [][]step) (Assignment, error) {
	first := len(p.Loading) // the node of the first unloading front
	supply := make([]int64, first+len(p.Unloading))
	for i, f := range p.Loading {
		supply[i] = int64(f.Trips)
	}
	arcs := make([]mincost.Arc, 0, len(routes)+len(steps))
	for _, r := range routes {
		arcs = append(
			arcs,
			mincost.Arc{From: int32(r.Loading), To: int32(first + r.Unloading), Capacity: mincost.Unlimited, Cost: r.CycleMin},
		)
	}
	room := make([]int, len(steps))
	for j := range steps {
		for _, s := range steps[j] {
			arcs = append(arcs, mincost.Arc{From: int32(first + j), To: int32(len(supply)), Capacity: int64(s.trips), Cost: s.costMin})
			room[j] += s.trips
		}
	}
	trips, stranded, err := mincost.Solve(ctx, supply, arcs)
	if err != nil {
		return Assignment{}, err
	}
	a := Assignment{Received: make([]int, len(p.Unloading))}
	for i, r := range routes {
		if n := int(trips[i]); n > 0 {
			a.Flows = append(a.Flows, Flow{r, n})
			a.Received[r.Unloading] += n
			a.TotalMin += float64(n) * r.CycleMin
		}
	}
	if slices.Max(stranded) > 0 {
		return Assignment{}, p.shortage(routes, a.Flows, stranded[:first], room)
	}
	return a, nil
}
