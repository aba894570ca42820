package plan

import (
	"cmp"
	"context"
	"slices"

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
	// RisePermille is that of the permanent track, the loaded way. The movable track is level.
	RisePermille float64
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
	p.keepRoutesOfKinds()
	if err := p.checkGrades(ctx); err != nil {
		return nil, err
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
	p.paths = make([]network.Paths, len(p.Loading))
	given := p.Routes
	joined := func(i, j int) bool {
		return p.Loading[i].Point >= 0 && p.Unloading[j].Point >= 0 && p.paths[i].Reach(p.Unloading[j].Point)
	}
	for i, from := range p.Loading {
		if from.Point >= 0 {
			rules := p.Kinds[from.Kind].Rules
			reversalMin := rules.ReversalMin + rules.Consist.Norms.Inertia(rules.Consist.Cars)*p.PermanentKmH/120
			p.paths[i] = p.Network.PathsFrom(from.Point, reversalMin, p.stepMin(rules))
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

func (p *Plan) path(r Route) []network.Step {
	return p.paths[r.Loading].To(p.Unloading[r.Unloading].Point)
}

// carries reports whether loads may go on a route. Others serve only empty consists.
func (p *Plan) carries(r Route) bool {
	return p.Unloading[r.Unloading].Cargo.Takes(p.Loading[r.Loading].Cargo)
}

// stretches returns a route's track, the loaded way and back.
func (p *Plan) stretches(r Route) (out, back []trip.Stretch) {
	if p.hasNetwork() {
		path := p.path(r)
		return p.pathStretches(path), p.pathStretches(network.Reversed(path))
	}
	l := r.Line
	name := p.Loading[r.Loading].Name + " – " + p.Unloading[r.Unloading].Name
	permanent := trip.Stretch{LimitKmH: p.PermanentKmH, RisePermille: l.RisePermille, Name: name}
	out = p.lineStretches(permanent, l.LoadedM, l.LoadingMovableM, l.UnloadingMovableM, l.Reversals)
	permanent.RisePermille = -l.RisePermille
	return out, p.lineStretches(permanent, l.EmptyM, l.UnloadingMovableM, l.LoadingMovableM, l.Reversals)
}

func (p *Plan) pathStretches(path []network.Step) []trip.Stretch {
	route := make([]trip.Stretch, len(path))
	for i, step := range path {
		s := p.Network.Sections[step.Section]
		route[i] = trip.Stretch{
			LengthM: s.LengthM, LimitKmH: s.LimitKmH, Reversal: p.Network.Points[step.To].Reversal,
			RisePermille: p.Network.RisePermille(step), Name: s.Name,
		}
	}
	return route
}

func (p *Plan) lineStretches(permanent trip.Stretch, lengthM, firstMovableM, lastMovableM float64, reversals int) []trip.Stretch {
	route := []trip.Stretch{{LengthM: firstMovableM, LimitKmH: p.MovableKmH, Name: permanent.Name}}
	permanent.LengthM = (lengthM - firstMovableM - lastMovableM) / float64(reversals+1)
	for i := range reversals + 1 {
		permanent.Reversal = i < reversals
		route = append(route, permanent)
	}
	route = append(route, trip.Stretch{LengthM: lastMovableM, LimitKmH: p.MovableKmH, Name: permanent.Name})
	return slices.DeleteFunc(route, func(s trip.Stretch) bool { return s.LengthM <= 0 })
}

// ends returns what a consist covers at a route's fronts. The moves made in handling go the loaded
// way, so the empty trip has to cover them.
func ends(from, to *Front, c trip.Consist) (out, back trip.Ends) {
	paper := c.PaperEnds()
	out = trip.Ends{
		WorkedBeforeM: *cmp.Or(from.WorkedM, &paper.WorkedBeforeM),
		WorkedAfterM:  *cmp.Or(to.WorkedM, &paper.WorkedAfterM),
		LeavingM:      *cmp.Or(from.LeavingM, &paper.LeavingM),
		PlacingM:      *cmp.Or(to.PlacingM, &paper.PlacingM),
	}
	back = trip.Ends{LeavingM: *cmp.Or(to.LeavingM, &paper.LeavingM), PlacingM: *cmp.Or(from.PlacingM, &paper.PlacingM)}
	return out, back
}

// runs times a route both ways, with the kind of consist that works its loading front.
func (p *Plan) runs(r Route) (loaded, empty run, err error) {
	from, to := &p.Loading[r.Loading], &p.Unloading[r.Unloading]
	if p.hasNetwork() && !p.passes(p.path(r)) {
		return run{}, run{}, p.between(r, reason.NoPassingPlace.Refuse())
	}
	rules := p.Kinds[from.Kind].Rules
	out, back := p.stretches(r)
	outEnds, backEnds := ends(from, to, rules.Consist)
	var outErr, backErr error
	loaded.Trip, outErr = rules.Time(out, outEnds)
	empty.Trip, backErr = rules.Empty().Time(back, backEnds)
	if err := cmp.Or(outErr, backErr); err != nil {
		return run{}, run{}, p.between(r, err)
	}
	if p.hasNetwork() {
		path := p.path(r)
		loaded.legs = p.networkLegs(loaded.Trip, path)
		empty.legs = p.networkLegs(empty.Trip, network.Reversed(path))
	} else {
		loaded.legs, outErr = lineLegs(loaded.Trip, from, to)
		empty.legs, backErr = lineLegs(empty.Trip, to, from)
	}
	if err := cmp.Or(outErr, backErr); err != nil {
		return run{}, run{}, p.between(r, err)
	}
	loaded.legs[len(loaded.legs)-1].To = p.unloadingResource(r.Unloading)
	empty.legs[len(empty.legs)-1].To = r.Loading
	empty.legs[0].To = day.Open
	return loaded, empty, nil
}

// between names a route's fronts in a refusal.
func (p *Plan) between(r Route, refusal error) error {
	return reason.ContextBetweenFronts.Refuse(p.Loading[r.Loading].Name, p.Unloading[r.Unloading].Name, refusal)
}

// lineLegs gives a trip three legs: half of each front's exchange, and open line between them.
func lineLegs(t trip.Trip, from, to *Front) (day.Path, error) {
	outMin, inMin := from.ExchangeMin/2, to.ExchangeMin/2
	if outMin+inMin > t.Min() {
		return nil, reason.RouteTooShortExchange.Refuse(t.Min(), outMin+inMin)
	}
	return day.Path{{Min: outMin, To: day.Open}, {Min: t.Min() - outMin - inMin, To: day.Open}, {Min: inMin}}, nil
}

// networkLegs ends a leg at each passing place.
func (p *Plan) networkLegs(t trip.Trip, path []network.Step) (legs day.Path) {
	sections := make([]int, len(path))
	shares := make([]float64, len(path))
	points := append(make([]int, 0, len(path)+1), path[0].From)
	first := 0
	var before trip.Passing
	for i, step := range path {
		sections[i] = p.sectionResource(step)
		points = append(points, step.To)
		if !p.Network.Points[step.To].Passing() && i < len(path)-1 {
			continue
		}
		minutes := t.Passings[i].Min - before.Min
		shares[i] = 1
		for k := first; k < i && minutes > 0; k++ {
			shares[k] = (t.Passings[k].Min - before.Min) / minutes
		}
		legs = append(legs, day.Leg{
			Min: minutes, StopMin: before.StopMin, Sections: sections[first : i+1], To: p.pointResource(step.To),
			Points: points[first : i+2], Shares: shares[first : i+1],
		})
		first, before = i+1, t.Passings[i]
	}
	return legs
}
