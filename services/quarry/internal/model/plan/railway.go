package plan

import (
	"context"
	"fmt"
	"slices"

	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/day"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/network"
)

// maxSteps bounds the memory of a simulation: the sections on all its empty paths together.
const maxSteps = 1_000_000

// The resources of a simulation are the loading fronts, the unloading fronts, the points, two
// tracks for each section, and the bays, in that order.

func (p *Plan) unloadingResource(front int) int { return len(p.Loading) + front }

func (p *Plan) pointResource(point int) int { return p.unloadingResource(len(p.Unloading)) + point }

func (p *Plan) trackResource(section, track int) int {
	return p.pointResource(len(p.Network.Points)) + 2*section + track
}

func (p *Plan) sectionResource(step network.Step) int {
	if s := p.Network.Sections[step.Section]; s.Double && step.From != s.From {
		return p.trackResource(step.Section, 1)
	}
	return p.trackResource(step.Section, 0)
}

func (p *Plan) resources() []day.Resource {
	var all []day.Resource
	for _, f := range p.Loading {
		all = append(all, day.Resource{Name: f.Name, Kind: day.LoadingFront, Capacity: f.Channels, Front: f.Front, ExitMin: f.exitMin})
	}
	for _, f := range p.Unloading {
		all = append(all, day.Resource{Name: f.Name, Kind: day.UnloadingFront, Capacity: f.Channels, Front: f.Front, ExitMin: f.exitMin})
	}
	for _, point := range p.Network.Points {
		all = append(all, day.Resource{Name: point.Name, Kind: day.PassingPlace, Capacity: point.Tracks})
	}
	for _, s := range p.Network.Sections {
		from := p.Network.Points[s.From].Name
		to := p.Network.Points[s.To].Name
		between := "–"
		if s.Double {
			between = "→"
		}
		all = append(all,
			day.Resource{Name: fmt.Sprintf("%s %s %s", from, between, to), Kind: day.Section, Capacity: 1},
			day.Resource{Name: fmt.Sprintf("%s %s %s", to, between, from), Kind: day.Section, Capacity: 1})
	}
	return all
}

// Conditions is what a simulation knows of a quarry and the formula does not.
type Conditions struct {
	HandlingVariation float64
	// With no Bays, any number of consists can be in upkeep at once.
	Bays                 int
	Excavators, Consists day.Breakdowns
	Blasts               []Blast
}

// Blast is a window that closes some fronts and points, given by their indexes, and the sections that end at those points.
type Blast struct {
	day.Span
	FirstDay, EveryDays        int
	Loading, Unloading, Points []int
}

func (p *Plan) blast(b Blast) day.Blast {
	closes := slices.Clone(b.Loading)
	for _, front := range b.Unloading {
		closes = append(closes, p.unloadingResource(front))
	}
	closed := make([]bool, len(p.Network.Points))
	for _, point := range b.Points {
		closed[point] = true
	}
	for i, s := range p.Network.Sections {
		if closed[s.From] || closed[s.To] {
			closes = append(closes, p.trackResource(i, 0), p.trackResource(i, 1))
		}
	}
	slices.Sort(closes)
	return day.Blast{Span: b.Span, FirstDay: b.FirstDay, EveryDays: b.EveryDays, Closes: slices.Compact(closes)}
}

// Railway lays a haulage out for simulation. A quarry that is too large is refused as TOO_LARGE_TO_SIMULATE.
func (p *Plan) Railway(ctx context.Context, h Haulage, c Conditions) (*day.Railway, error) {
	r := &day.Railway{
		Resources: p.resources(), Empty: map[day.Ends]day.Path{}, Bays: day.Open,
		Shifts: p.Shifts, HandlingVariation: c.HandlingVariation, Excavators: c.Excavators, Consists: c.Consists,
	}
	for _, k := range p.Kinds {
		r.Stocks = append(r.Stocks, day.Stock{PayloadT: k.PayloadT(), Upkeep: k.Upkeep})
	}
	for _, b := range c.Blasts {
		r.Blasts = append(r.Blasts, p.blast(b))
	}
	if c.Bays > 0 {
		r.Bays, r.Resources = len(r.Resources), append(r.Resources, day.Resource{Name: "Maintenance bays", Kind: day.Bays, Capacity: c.Bays})
	}
	for _, f := range h.Flows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		loaded, _, err := p.runs(f.Route)
		if err != nil {
			return nil, err
		}
		r.Flows = append(
			r.Flows,
			day.Flow{Loading: f.Loading, Unloading: p.unloadingResource(f.Unloading), Trips: f.Trips, Loaded: loaded.legs, Stock: f.Kind},
		)
	}
	steps := 0
	for _, route := range p.Routes {
		if h.Loading[route.Loading].Trips == 0 || h.Unloading[route.Unloading].Trips == 0 {
			continue
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		_, empty, err := p.runs(route)
		if err != nil {
			return nil, err
		}
		steps += len(empty.Passings)
		if steps > maxSteps {
			return nil, reason.TooLargeToSimulateSections.Refuse(maxSteps)
		}
		r.Empty[day.Ends{Unloading: p.unloadingResource(route.Unloading), Loading: route.Loading}] = empty.legs
	}
	if bound := r.FreeFleet(); bound > day.MaxConsists {
		return nil, reason.TooLargeToSimulateFleet.Refuse(bound, day.MaxConsists)
	}
	return r, nil
}

// Part is one activity's part of the mean cycle.
type Part struct {
	Activity                 day.Activity
	FormulaMin, SimulatedMin float64
	// Consists is what the difference takes, over the plan's trips.
	Consists float64
}

// Explain divides the difference between a simulated fleet and the formula's unrounded one. What the
// parts of the cycle leave is the reserve: the consists that a mean day does not need for the plan.
func (p *Plan) Explain(h Haulage, t day.Trial) (parts []Part, reserve float64) {
	var formula [day.Upkeep]float64
	for _, f := range h.Flows {
		share := float64(f.Trips) / float64(p.Trips)
		formula[day.RunningEmpty] += share * f.Cycle.EmptyTripMin
		formula[day.Loading] += share * (f.Cycle.LoadingMin + p.Loading[f.Loading].ExtraMin)
		formula[day.RunningLoaded] += share * f.Cycle.LoadedTripMin
		formula[day.Unloading] += share * (f.Cycle.UnloadingMin + p.Unloading[f.Unloading].ExtraMin)
		formula[day.WaitingToLoad] += share * f.Cycle.LoadingWaitMin
		formula[day.WaitingToUnload] += share * f.Cycle.UnloadingWaitMin
	}
	reserve = float64(t.Consists) - h.Fleets.Exact()
	for a, simulated := range t.CycleMin {
		if day.Activity(a) >= day.WaitingForBlast && simulated == 0 {
			continue // the quarry has no such trouble
		}
		part := Part{day.Activity(a), formula[a], simulated, (simulated - formula[a]) * float64(p.Trips) / h.Fleets.AvailableMin()}
		parts, reserve = append(parts, part), reserve-part.Consists
	}
	return parts, reserve
}
