package design

import (
	"context"
	"math"
	"slices"

	"github.com/hirka-rail/hirka/services/humpsim/internal/model/brake"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/roll"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/stock"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/track"
)

// fork is a switch, with the hardest and the easiest route of each of its branches.
type fork struct {
	track.Part
	branches []branch
}

type branch struct {
	id               int
	hardest, easiest Reach
}

// forks returns the switches that the routes pass, from the top of each route.
func forks(reaches []Reach) []*fork {
	var list []*fork
	byID := map[int]*fork{}
	for _, reach := range reaches {
		parts := reach.Route.Parts
		for i, part := range parts {
			if part.Switches == 0 {
				continue
			}
			if byID[part.ID] == nil {
				byID[part.ID] = &fork{Part: part}
				list = append(list, byID[part.ID])
			}
			byID[part.ID].add(parts[i+1].ID, reach)
		}
	}
	return list
}

func (f *fork) add(id int, reach Reach) {
	i := slices.IndexFunc(f.branches, func(b branch) bool { return b.id == id })
	switch {
	case i < 0:
		f.branches = append(f.branches, branch{id, reach, reach})
	case reach.SpareM < f.branches[i].hardest.SpareM:
		f.branches[i].hardest = reach
	case reach.SpareM > f.branches[i].easiest.SpareM:
		f.branches[i].easiest = reach
	}
}

// checkSwitches humps a bad, a good and a bad runner so that they part at each switch in turn. The
// bad ones take the hardest route of a branch, and the good one the easiest of the next.
func (r Rules) checkSwitches(ctx context.Context, c *track.Crest, air *stock.Air, reaches []Reach) ([]Check, error) {
	bad, good := air.NewRunner(r.Runners.Bad), air.NewRunner(r.Runners.Good)
	var checks []Check
	for _, f := range forks(reaches) {
		if len(f.branches) < 2 {
			continue
		}
		var least worst
		for i, b := range f.branches {
			hard, easy := b.hardest.Route, f.branches[(i+1)%len(f.branches)].easiest.Route
			interval, err := r.shortestInterval(ctx, c, []*stock.Cut{bad, good, bad}, []*track.Route{hard, easy, hard})
			if err != nil {
				return nil, err
			}
			least.add(atLeast(Separation, interval, r.SwitchTimeS).at(hard, f.Name, f.FromM))
		}
		checks = append(checks, least...)
	}
	return checks, nil
}

// shortestInterval humps runners one after another, with the best braking and no errors.
func (r Rules) shortestInterval(ctx context.Context, c *track.Crest, runners []*stock.Cut, routes []*track.Route) (float64, error) {
	descents, runs := make([]*brake.Descent, len(runners)), make([]roll.Run, len(runners))
	behindM := 0.0
	for i, runner := range runners {
		descents[i] = descent(c, routes[i], runner, c.Allowed(r.SpeedMS), r.CouplingMS)
		descents[i].Course.Release.TimeS += (behindM + runner.FrontM) / c.Allowed(r.SpeedMS)
		behindM += runner.LengthM
	}
	plan, err := brake.NewPlan(ctx, descents, brake.Control{SwitchTimeS: r.SwitchTimeS, Exact: true})
	if err != nil {
		return 0, err
	}
	for i, d := range descents {
		d.Roll(&runs[i], brake.Errors{}, d.Until(), nil)
	}
	shortest := math.Inf(1)
	for _, pair := range plan.Pairs {
		shortest = min(shortest, plan.ClearS(pair, &runs[pair.Lead], &runs[pair.Follow]))
	}
	return shortest, nil
}
