package plan

import (
	"context"
	"errors"
	"slices"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/assign"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/day"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/network"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/norms"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/trip"
)

// Line is a route known only by its lengths. Its movable track lies at the two ends, and is shorter
// than the whole. Its reversals divide the permanent track evenly.
type Line struct {
	LoadedM, EmptyM                    float64
	LoadingMovableM, UnloadingMovableM float64
	Reversals                          int
}

// run is a trip, timed and divided into the legs that the simulation moves by.
type run struct {
	trip.Trip
	legs day.Path
}

func (p *Plan) hasNetwork() bool { return len(p.Network.Sections) > 0 }

// survey finds the routes, the exchanges of a network's fronts, and each route's cycle without waiting.
func (p *Plan) survey(ctx context.Context) ([]assign.Route, error) {
	if p.hasNetwork() {
		if err := p.findPaths(ctx); err != nil {
			return nil, err
		}
	}
	// A front's exchange is its longest run in, from rest, and its longest run out.
	entries := make([]float64, len(p.Loading)+len(p.Unloading))
	note := func(f *Front, resource int, in, out run) {
		last := in.legs[len(in.legs)-1]
		entries[resource] = max(entries[resource], last.Min+last.StopMin)
		f.exitMin = max(f.exitMin, out.legs[0].Min)
		if p.hasNetwork() {
			f.ExchangeMin = entries[resource] + f.exitMin
		}
	}
	routes := make([]assign.Route, len(p.Routes))
	p.routeOf = make(map[[2]int]Route, len(p.Routes))
	for i, r := range p.Routes {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		loaded, empty, err := p.runs(r)
		if err != nil {
			return nil, err
		}
		note(&p.Loading[r.Loading], r.Loading, empty, loaded)
		note(&p.Unloading[r.Unloading], p.unloadingResource(r.Unloading), loaded, empty)
		routes[i] = assign.Route{Loading: r.Loading, Unloading: r.Unloading, CycleMin: p.freeCycle(r, loaded.Trip, empty.Trip).Min()}
		p.routeOf[[2]int{r.Loading, r.Unloading}] = r
	}
	return routes, nil
}

func (p *Plan) freeCycle(r Route, loaded, empty trip.Trip) norms.Cycle {
	from, to := p.Loading[r.Loading], p.Unloading[r.Unloading]
	return norms.Cycle{
		LoadedTripMin: loaded.Min(), EmptyTripMin: empty.Min(),
		LoadingMin: from.HandlingMin, UnloadingMin: to.HandlingMin, ExtraMin: from.ExtraMin + to.ExtraMin,
	}
}

// findPaths refuses a given route that the network does not have. With none given, it takes every
// pair that the network joins through a passing place, and every other whose cargoes agree.
func (p *Plan) findPaths(ctx context.Context) error {
	reversalMin := p.Rules.ReversalMin + p.Rules.Consist.Norms.Inertia(p.Rules.Consist.Cars)*p.PermanentKmH/120
	p.paths = make([]network.Paths, len(p.Loading))
	given := p.Routes
	joined := func(i, j int) bool {
		return p.Loading[i].Point >= 0 && p.Unloading[j].Point >= 0 && p.paths[i].Reach(p.Unloading[j].Point)
	}
	for i, from := range p.Loading {
		if from.Point >= 0 {
			p.paths[i] = p.Network.PathsFrom(from.Point, reversalMin)
		}
		for j, to := range p.Unloading {
			if err := ctx.Err(); err != nil {
				return err
			}
			if len(given) == 0 && joined(i, j) && (to.Cargo.Takes(from.Cargo) || p.passes(p.paths[i].To(to.Point))) {
				p.Routes = append(p.Routes, Route{Loading: i, Unloading: j})
			}
		}
	}
	for _, r := range given {
		if !joined(r.Loading, r.Unloading) {
			return reason.NoRouteSections.Refuse(p.Loading[r.Loading].Name, p.Unloading[r.Unloading].Name)
		}
	}
	return nil
}

func (p *Plan) passes(path []network.Step) bool {
	return slices.ContainsFunc(path, func(s network.Step) bool { return p.Network.Points[s.To].Passing() })
}

// runs times a route both ways. The moves made in handling go the loaded way, so the empty trip has to cover them.
func (p *Plan) runs(r Route) (loaded, empty run, err error) {
	from, to := &p.Loading[r.Loading], &p.Unloading[r.Unloading]
	out := trip.Ends{WorkedBeforeM: from.WorkedM, LeavingM: from.LeavingM, PlacingM: to.PlacingM, WorkedAfterM: to.WorkedM}
	back := trip.Ends{LeavingM: to.LeavingM, PlacingM: from.PlacingM}
	var backErr error
	if p.hasNetwork() {
		path := p.paths[r.Loading].To(to.Point)
		loaded, err = p.overNetwork(path, out)
		empty, backErr = p.overNetwork(network.Reversed(path), back)
	} else {
		l := r.Line
		loaded, err = p.overLine(p.stretches(l.LoadedM, l.LoadingMovableM, l.UnloadingMovableM, l.Reversals), out, from, to)
		empty, backErr = p.overLine(p.stretches(l.EmptyM, l.UnloadingMovableM, l.LoadingMovableM, l.Reversals), back, to, from)
	}
	if refusal, ok := errors.AsType[*fault.ImpossibleError](errors.Join(err, backErr)); ok {
		return run{}, run{}, reason.ContextBetweenFronts.Refuse(from.Name, to.Name, refusal.Notice)
	}
	loaded.legs[len(loaded.legs)-1].To = p.unloadingResource(r.Unloading)
	empty.legs[len(empty.legs)-1].To = r.Loading
	empty.legs[0].To = day.Open
	return loaded, empty, nil
}

func (p *Plan) stretches(lengthM, firstMovableM, lastMovableM float64, reversals int) []trip.Stretch {
	route := []trip.Stretch{{LengthM: firstMovableM, LimitKmH: p.MovableKmH}}
	for i := range reversals + 1 {
		eachM := (lengthM - firstMovableM - lastMovableM) / float64(reversals+1)
		route = append(route, trip.Stretch{LengthM: eachM, LimitKmH: p.PermanentKmH, Reversal: i < reversals})
	}
	route = append(route, trip.Stretch{LengthM: lastMovableM, LimitKmH: p.MovableKmH})
	return slices.DeleteFunc(route, func(s trip.Stretch) bool { return s.LengthM <= 0 })
}

// overLine gives a trip three legs: half of each front's exchange, and open line between them.
func (p *Plan) overLine(route []trip.Stretch, ends trip.Ends, from, to *Front) (run, error) {
	t, err := p.Rules.Time(route, ends)
	if err != nil {
		return run{}, err
	}
	outMin, inMin := from.ExchangeMin/2, to.ExchangeMin/2
	if outMin+inMin > t.Min() {
		return run{}, reason.RouteTooShortExchange.Refuse(t.Min(), outMin+inMin)
	}
	return run{t, day.Path{{Min: outMin, To: day.Open}, {Min: t.Min() - outMin - inMin, To: day.Open}, {Min: inMin}}}, nil
}

// overNetwork ends a leg at each passing place.
func (p *Plan) overNetwork(path []network.Step, ends trip.Ends) (run, error) {
	if !p.passes(path) {
		return run{}, reason.NoPassingPlace.Refuse()
	}
	route := make([]trip.Stretch, len(path))
	sections := make([]int, len(path))
	for i, step := range path {
		s := p.Network.Sections[step.Section]
		route[i] = trip.Stretch{LengthM: s.LengthM, LimitKmH: s.LimitKmH, Reversal: p.Network.Points[step.To].Reversal}
		sections[i] = p.sectionResource(step)
	}
	t, err := p.Rules.Time(route, ends)
	if err != nil {
		return run{}, err
	}
	r, first := run{Trip: t}, 0
	var before trip.Passing
	for i, step := range path {
		if p.Network.Points[step.To].Passing() || i == len(path)-1 {
			r.legs = append(
				r.legs,
				day.Leg{
					Min:      t.Passings[i].Min - before.Min,
					StopMin:  before.StopMin,
					Sections: sections[first : i+1],
					To:       p.pointResource(step.To),
				},
			)
			first, before = i+1, t.Passings[i]
		}
	}
	return r, nil
}
