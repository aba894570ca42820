package plan

import (
	"context"
	"fmt"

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

func (p *Plan) sectionResource(step network.Step) int {
	resource := p.pointResource(len(p.Network.Points)) + 2*step.Section
	if s := p.Network.Sections[step.Section]; s.Double && step.From != s.From {
		resource++
	}
	return resource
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

// Railway lays a haulage out for simulation. With no bays, any number of consists can be in upkeep at
// once. A quarry that is too large is refused as TOO_LARGE_TO_SIMULATE.
func (p *Plan) Railway(ctx context.Context, h Haulage, handlingVariation float64, bays int) (*day.Railway, error) {
	r := &day.Railway{
		Resources: p.resources(), Empty: map[day.Ends]day.Path{}, Bays: day.Open,
		Shifts: p.Shifts, Upkeep: p.Upkeep, HandlingVariation: handlingVariation,
	}
	if bays > 0 {
		r.Bays, r.Resources = len(r.Resources), append(r.Resources, day.Resource{Name: "Maintenance bays", Kind: day.Bays, Capacity: bays})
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
			day.Flow{Loading: f.Loading, Unloading: p.unloadingResource(f.Unloading), Trips: f.Trips, Loaded: loaded.legs},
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
	if bound := r.Bound(); bound > day.MaxConsists {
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
	reserve = float64(t.Consists) - h.Fleet.Exact()
	for a, simulated := range t.CycleMin {
		part := Part{day.Activity(a), formula[a], simulated, (simulated - formula[a]) * float64(p.Trips) / p.availableMin}
		parts, reserve = append(parts, part), reserve-part.Consists
	}
	return parts, reserve
}
