package day

import (
	"context"

	"github.com/hirka-rail/hirka/services/quarry/internal/model/assign"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/whole"
)

func (r *Railway) availableMin(stock int) float64 {
	return r.Shifts.DayWorkMin() - r.Stocks[stock].Upkeep.MeanMin()
}

// FreeFleet returns the fleet that the plan would take if no consist ever waited, and each went back
// to the front that it came from.
func (r *Railway) FreeFleet() int {
	workMin := make([]float64, len(r.Stocks))
	for _, f := range r.Flows {
		workMin[f.Stock] += float64(f.Trips) * r.freeCycleMin(f)
	}
	consists := 0
	for stock, minutes := range workMin {
		consists += whole.Ceil(minutes / r.availableMin(stock))
	}
	return consists
}

// lowerBound returns the fleet below which no dispatcher can make the plan's trips on a mean day.
//
// Each trip takes its handling and its loaded run, with their mean repairs. The empty runs take at
// least the optimum of a transportation problem, from where consists are unloaded to where they are
// loaded. Waiting is left out, and each stock is rounded up by itself.
func (r *Railway) lowerBound(ctx context.Context) (int, error) {
	consists := 0
	for stock := range r.Stocks {
		var handlingMin, runningMin float64
		for _, f := range r.Flows {
			if f.Stock != stock {
				continue
			}
			loadingMin := r.stayMin(f.Loading) * (1 + r.Excavators.downShare())
			handlingMin += float64(f.Trips) * (loadingMin + r.stayMin(f.Unloading))
			runningMin += float64(f.Trips) * f.Loaded.Min()
		}
		empties, err := r.emptyProblem(stock).Shortest(ctx)
		if err != nil {
			return 0, err
		}
		workMin := handlingMin + (runningMin+empties.TotalMin)*(1+r.Consists.downShare())
		consists += whole.Ceil(workMin / r.availableMin(stock))
	}
	return consists, nil
}

// emptyProblem is the assignment of a stock's empty consists, which start at the unloading fronts.
// Both of its sides are indexed by resource.
func (r *Railway) emptyProblem(stock int) assign.Problem {
	fronts := 0
	for _, f := range r.Flows {
		fronts = max(fronts, f.Loading+1, f.Unloading+1)
	}
	origins, ends := make([]assign.Front, fronts), make([]assign.Front, fronts)
	for _, f := range r.Flows {
		if f.Stock == stock {
			origins[f.Unloading].Trips += f.Trips
			ends[f.Loading].Trips += f.Trips
		}
	}
	p := assign.Problem{Loading: origins, Unloading: ends}
	for way, path := range r.Empty { // the problem sorts its routes
		if max(way.Unloading, way.Loading) < fronts && origins[way.Unloading].Trips > 0 && ends[way.Loading].Trips > 0 {
			p.Routes = append(p.Routes, assign.Route{Loading: way.Unloading, Unloading: way.Loading, CycleMin: path.Min()})
		}
	}
	return p
}
