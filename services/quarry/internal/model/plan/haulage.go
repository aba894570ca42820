package plan

import (
	"context"

	"github.com/hirka-rail/hirka/services/quarry/internal/model/assign"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/norms"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/queue"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/trip"
)

// maxVia bounds the points that a flow names.
const maxVia = 50

// Haulage is an assignment with its waits, and its fleet by the paper's formula.
type Haulage struct {
	Objective          Objective
	Flows              []Flow
	Loading, Unloading []Load
	// Fleets is by kind of consist.
	Fleets     norms.Fleets
	WaitingMin float64
	// Mixed names the unloading fronts that name no cargo and get several.
	Mixed []string
}

// Flow is the trips on one route.
type Flow struct {
	Route
	Kind          int
	Trips         int
	Cycle         norms.Cycle
	Loaded, Empty trip.Trip
	// Via names the first points between the fronts, in a network.
	Via []string
	// PairConsists is the consists of a fixed pair, or 0 if either front has other flows.
	PairConsists int
}

// Load is a front's part in a haulage.
type Load struct {
	Trips, Capacity       int
	WaitMin, PaperWaitMin float64
	flows                 int
}

func (p *Plan) haulage(ctx context.Context, problem assign.Problem, a assign.Assignment) (Haulage, error) {
	h := Haulage{
		Loading:   p.loads(p.Loading),
		Unloading: p.loads(p.Unloading),
		Mixed:     problem.Mixed(a),
	}
	for _, minutes := range p.availableMin {
		h.Fleets = append(h.Fleets, norms.Fleet{AvailableMin: minutes})
	}
	for _, f := range a.Flows {
		for _, load := range []*Load{&h.Loading[f.Loading], &h.Unloading[f.Unloading]} {
			load.Trips += f.Trips
			load.flows++
		}
	}
	for _, assigned := range a.Flows {
		if err := ctx.Err(); err != nil {
			return Haulage{}, err
		}
		f, err := p.flow(assigned)
		if err != nil {
			return Haulage{}, err
		}
		from, to := &h.Loading[f.Loading], &h.Unloading[f.Unloading]
		if from.flows == 1 && to.flows == 1 {
			p.chartPair(&f, from, to)
		} else if err := p.queueBoth(f, from, to); err != nil {
			return Haulage{}, err
		}
		f.Cycle.LoadingWaitMin = from.WaitMin
		f.Cycle.UnloadingWaitMin = to.WaitMin
		h.Fleets[f.Kind].Add(f.Trips, f.Cycle)
		h.WaitingMin += float64(f.Trips) * f.Cycle.WaitMin()
		h.Flows = append(h.Flows, f)
	}
	return h, h.Fleets.Check()
}

func (p *Plan) loads(fronts []Front) []Load {
	loads := make([]Load, len(fronts))
	for i, f := range fronts {
		loads[i].Capacity = f.Capacity(p.Shifts)
	}
	return loads
}

func (p *Plan) flow(assigned assign.Flow) (Flow, error) {
	r := p.routeOf[[2]int{assigned.Loading, assigned.Unloading}]
	loaded, empty, err := p.runs(r)
	if err != nil {
		return Flow{}, err
	}
	f := Flow{
		Route: r, Kind: p.Loading[r.Loading].Kind, Trips: assigned.Trips,
		Cycle: p.freeCycle(r, loaded.Trip, empty.Trip), Loaded: loaded.Trip, Empty: empty.Trip,
	}
	f.Loaded.Passings, f.Empty.Passings = nil, nil
	if p.hasNetwork() {
		between := p.path(r)[1:]
		for _, step := range between[:min(len(between), maxVia)] {
			f.Via = append(f.Via, p.Network.Points[step.From].Name)
		}
	}
	return f, nil
}

// queueBoth finds the waits of a flow that shares a front. Its arrivals at the other are then irregular too.
func (p *Plan) queueBoth(f Flow, from, to *Load) error {
	if err := from.queue(p.queueAt(p.Loading[f.Loading])); err != nil {
		return err
	}
	return to.queue(p.queueAt(p.Unloading[f.Unloading]))
}

func (l *Load) queue(q *queue.Front) error {
	trains := float64(l.Trips)
	if err := q.Check(trains); err != nil {
		return err
	}
	l.WaitMin = q.WaitMin(trains)
	l.PaperWaitMin = q.PaperWaitMin(trains)
	return nil
}

// chartPair gives a fixed pair the whole consists that its trips take, and reads its waits off their chart.
func (p *Plan) chartPair(f *Flow, from, to *Load) {
	loading := p.Loading[f.Loading]
	unloading := p.Unloading[f.Unloading]
	pair := queue.Pair{
		LoadingMin:        loading.CycleMin(),
		LoadingChannels:   loading.Channels,
		UnloadingMin:      unloading.CycleMin(),
		UnloadingChannels: unloading.Channels,
		LoadedRunMin:      f.Cycle.LoadedTripMin - loading.exitMin - (unloading.ExchangeMin - unloading.exitMin),
		EmptyRunMin:       f.Cycle.EmptyTripMin - unloading.exitMin - (loading.ExchangeMin - loading.exitMin),
	}
	alone := norms.Fleet{AvailableMin: p.availableMin[f.Kind]}
	alone.Add(f.Trips, f.Cycle)
	f.PairConsists = alone.Consists()
	from.WaitMin, to.WaitMin = pair.WaitsMin(f.PairConsists)
	from.PaperWaitMin, to.PaperWaitMin = from.WaitMin, to.WaitMin
}
