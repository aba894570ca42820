// Package plan takes a quarry from its annual tonnes to an assignment and a fleet, and lays it out
// for the simulation that checks them.
package plan

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/assign"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/network"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/norms"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/queue"
)

// Front is a front of a quarry.
type Front struct {
	norms.Front
	Cargo assign.Cargo
	// Volume is what a loading front must give, or the most that an unloading front may get.
	// It is nil at an unloading front with no such limit.
	Volume *norms.Volume
	// WorkedM is covered the loaded way in handling. LeavingM and PlacingM are covered at the front's speed.
	// Each is nil where it follows from the consist, as in the paper's drawing.
	WorkedM, LeavingM, PlacingM *float64
	// Kind is the index of the kind of consist that works a loading front.
	Kind int
	// Point is where it is in the network, or −1.
	Point int

	// exitMin is the part of the exchange that follows the handling.
	exitMin float64
}

// Route is a pair of fronts that consists may run between, given by their indexes.
type Route struct {
	Loading, Unloading int
	// Line is its own track, in a quarry with no network.
	Line Line
}

// Quarry is everything that a plan starts from.
type Quarry struct {
	Loading, Unloading []Front
	// Network, if it has sections, is the track that all routes share. It sets the fronts' exchanges.
	Network network.Network
	// Routes may be empty where there is a network: every pair that it joins is then a route.
	Routes                   []Route
	PermanentKmH, MovableKmH float64
	// Kinds is one or more.
	Kinds  []Kind
	Prices Prices
	Shifts norms.Shifts
	// IntervalVariation is the standard deviation of the intervals at a shared front over their mean.
	IntervalVariation float64
}

// Plan is a quarry with its two assignments. Its fronts have their exchanges, and its routes are
// those that can be run.
type Plan struct {
	Quarry
	// Trips is the day's need, and TonnesT what they carry.
	Trips                 int
	TonnesT               float64
	Shortest, WithWaiting Haulage
	// Rounded says that unloading fronts were allowed past their volumes, to take the part-loads
	// that loading fronts round up to whole trips.
	Rounded bool

	given        Quarry
	availableMin []float64       // by kind
	paths        []network.Paths // from each loading front
	routeOf      map[[2]int]Route
}

// New checks the fronts, times the routes, assigns the trips and sizes the fleet. It refuses a quarry
// that cannot work, and says what would mend it.
func New(ctx context.Context, q Quarry) (*Plan, error) {
	p, err := newPlan(ctx, q)
	// A misspelt name in the sections is the usual cause of a missing route.
	refusal, ok := errors.AsType[*fault.ImpossibleError](err)
	unreached := ok && (refusal.Reason == "NO_ROUTE" || refusal.Reason == "UNLOADING_SHORT")
	if doubts, found := q.TrackDoubts(); found && unreached {
		return nil, reason.ContextLines.Refuse([]fault.Notice{refusal.Notice, doubts})
	}
	return p, err
}

func newPlan(ctx context.Context, q Quarry) (p *Plan, err error) {
	p = &Plan{Quarry: q, given: q}
	p.Loading = slices.Clone(q.Loading)
	p.Unloading = slices.Clone(q.Unloading)
	p.availableMin = make([]float64, len(q.Kinds))
	for i, k := range q.Kinds {
		if p.availableMin[i], err = k.Upkeep.AvailableMin(q.Shifts); err != nil {
			return nil, err
		}
	}
	routes, err := p.survey(ctx)
	if err != nil {
		return nil, err
	}
	if err := p.checkFronts(); err != nil {
		return nil, err
	}
	problem := p.problem(routes, false)
	shortest, err := problem.Shortest(ctx)
	if refusal, ok := errors.AsType[*fault.ImpossibleError](err); ok && refusal.Reason == "UNLOADING_SHORT" && p.fitsInTonnes(ctx, routes) {
		problem, p.Rounded = p.problem(routes, true), true
		shortest, err = problem.Shortest(ctx)
	}
	if err != nil {
		return nil, err
	}
	withWaiting, err := problem.WithWaiting(ctx)
	if err != nil {
		return nil, err
	}
	if p.Shortest, err = p.haulage(ctx, problem, shortest); err != nil {
		return nil, err
	}
	p.WithWaiting, err = p.haulage(ctx, problem, withWaiting)
	p.Shortest.Objective = Shortest
	p.WithWaiting.Objective = WithWaiting
	return p, err
}

// Objective is what an assignment of the trips minimises.
type Objective int

// The objectives.
const (
	// LeastWork takes whichever of the other two needs less of the consists' time.
	LeastWork Objective = iota
	Shortest
	WithWaiting
)

// Choose returns the haulage that meets an objective, and the other one.
func (p *Plan) Choose(o Objective) (chosen, other Haulage) {
	if o == WithWaiting || o == LeastWork && p.WaitingPays() {
		return p.WithWaiting, p.Shortest
	}
	return p.Shortest, p.WithWaiting
}

// WaitingPays reports whether the assignment that counts waiting takes less work than the shortest.
func (p *Plan) WaitingPays() bool {
	const noticeableMin = 1e-6
	return p.WithWaiting.Fleets.WorkMin() < p.Shortest.Fleets.WorkMin()-noticeableMin
}

// checkFronts counts the day's trips, and refuses the first front that cannot work.
func (p *Plan) checkFronts() error {
	for _, f := range p.Loading {
		if err := f.Check(p.Shifts, *f.Volume, p.Kinds[f.Kind].PayloadT()); err != nil {
			return err
		}
		p.Trips += p.TripsOf(f)
		p.TonnesT += float64(p.TripsOf(f)) * p.Kinds[f.Kind].PayloadT()
	}
	if p.Trips == 0 {
		return fault.Invalid("loading", "no front has anything to load; give one its tonnes_per_year")
	}
	for _, f := range p.Unloading {
		if err := f.CheckShift(p.Shifts); err != nil {
			return err
		}
	}
	return nil
}

// TripsOf returns the trips that a loading front needs in a day.
func (q *Quarry) TripsOf(f Front) int { return f.Volume.Trips(q.Kinds[f.Kind].PayloadT()) }

func (p *Plan) queueAt(f Front) *queue.Front {
	return &queue.Front{Name: f.Name, ServiceMin: f.CycleMin(), Channels: f.Channels, Variation: p.IntervalVariation}
}

// problem gives an unloading front the trips that its time and its volume allow. Where consists of
// several kinds can come, the volume is counted in the heaviest of their loads.
//
// Each loading front rounds its need up, so volumes that balance in tonnes can miss by a few trips.
// With rounding, a volume is stretched by one trip for each further front that can send to it.
func (p *Plan) problem(routes []assign.Route, rounding bool) assign.Problem {
	problem := assign.Problem{Routes: routes}
	for _, f := range p.Loading {
		problem.Loading = append(problem.Loading, assign.Front{Name: f.Name, Cargo: f.Cargo, Trips: p.TripsOf(f)})
	}
	senders := make([]int, len(p.Unloading))
	heaviestT := make([]float64, len(p.Unloading))
	for _, r := range routes {
		if from := problem.Loading[r.Loading]; from.Trips > 0 && p.Unloading[r.Unloading].Cargo.Takes(from.Cargo) {
			senders[r.Unloading]++
			heaviestT[r.Unloading] = max(heaviestT[r.Unloading], p.Kinds[p.Loading[r.Loading].Kind].PayloadT())
		}
	}
	for j, f := range p.Unloading {
		q := p.queueAt(f)
		most := min(f.Capacity(p.Shifts), q.MaxTrains())
		if f.Volume != nil {
			allowed := f.Volume.Trips(cmp.Or(heaviestT[j], p.Kinds[0].PayloadT()))
			if rounding && allowed > 0 {
				allowed += max(0, senders[j]-1)
			}
			most = min(most, allowed)
		}
		problem.Unloading = append(problem.Unloading, assign.Front{Name: f.Name, Cargo: f.Cargo, Trips: most, Queue: q})
	}
	return problem
}

// fitsInTonnes reports whether the unloading fronts' volumes can take the loading fronts' tonnes.
func (p *Plan) fitsInTonnes(ctx context.Context, routes []assign.Route) bool {
	problem := assign.Problem{Routes: routes}
	all := 0
	for _, f := range p.Loading {
		all += int(f.Volume.Tonnes)
		problem.Loading = append(problem.Loading, assign.Front{Cargo: f.Cargo, Trips: int(f.Volume.Tonnes)})
	}
	for _, f := range p.Unloading {
		most := all
		if f.Volume != nil {
			most = int(f.Volume.Tonnes)
		}
		problem.Unloading = append(problem.Unloading, assign.Front{Cargo: f.Cargo, Trips: most})
	}
	_, err := problem.Shortest(ctx)
	return err == nil
}

// TrackDoubts returns a warning if the sections do not seem to join up as they were meant to.
func (q *Quarry) TrackDoubts() (warning fault.Notice, found bool) {
	var offTrack []string
	for _, f := range slices.Concat(q.Loading, q.Unloading) {
		if f.Point < 0 && len(q.Network.Sections) > 0 {
			offTrack = append(offTrack, f.Name)
		}
	}
	var doubts []fault.Notice
	if len(offTrack) > 0 {
		doubts = append(doubts, reason.TrackNoSection.With(offTrack))
	}
	if loose := q.Network.LooseEnds(); len(loose) > 0 {
		doubts = append(doubts, reason.TrackLooseEnd.With(loose))
	}
	return reason.TrackUnconnected.With(doubts), len(doubts) > 0
}
