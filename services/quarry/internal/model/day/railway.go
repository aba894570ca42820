// Package day simulates a quarry railway, move by move, and finds the least fleet that moves its plan.
//
// A consist moves in legs, from one place where it can wait to the next. It starts a leg only with
// all of the leg's sections and a track at its end, so only a breakdown stops it on the line. The
// clock counts working time: a break stops everything, and takes no time on it.
package day

import "github.com/hirka-rail/hirka/services/quarry/internal/model/norms"

// Kind is what a resource is.
type Kind int

// The kinds of resource.
const (
	LoadingFront Kind = iota
	UnloadingFront
	Section
	PassingPlace
	Bays
)

// Resource is something that only so many consists can hold at once.
type Resource struct {
	Name     string
	Kind     Kind
	Capacity int
	// Front is set at a front. ExitMin is the part of its exchange that follows the handling.
	Front   norms.Front
	ExitMin float64
}

// Open stands for a resource where any number of consists can wait, clear of the others.
const Open = -1

// Leg is a move between two places where a consist can wait.
type Leg struct {
	Min float64
	// StopMin is added if the consist had to stop before the leg.
	StopMin float64
	// Sections and To are indexes of resources. To may be [Open].
	Sections []int
	To       int
	// Points are the network's points from its start to its end, and Shares the part of its time that
	// has passed at the end of each section. Only a train graph needs them.
	Points []int
	Shares []float64
}

// Path is the legs from one front to another: two or more.
type Path []Leg

// Min returns the time of the path with no stop.
func (p Path) Min() float64 {
	sum := 0.0
	for _, leg := range p {
		sum += leg.Min
	}
	return sum
}

// Flow is the trips that a day must make between two fronts, given as indexes of resources.
type Flow struct {
	Loading, Unloading int
	Trips              int
	Loaded             Path
	// Stock is the index of the kind of consist that works it, and every other flow of its loading front.
	Stock int
}

// Stock is a kind of consist.
type Stock struct {
	PayloadT float64
	Upkeep   norms.Upkeep
}

// Ends names an empty trip by the resources of its fronts.
type Ends struct{ Unloading, Loading int }

// Railway is a quarry and its plan.
type Railway struct {
	Resources []Resource
	// Flows is one or more, each with a trip or more.
	Flows []Flow
	// Empty has the way back of every flow, and any other that an empty consist may take. The first
	// leg of each ends in the open: on the sidings where empty consists wait and have their upkeep.
	Empty map[Ends]Path
	// Bays is the resource that upkeep takes, or [Open].
	Bays   int
	Shifts norms.Shifts
	Stocks []Stock
	// HandlingVariation is the standard deviation of handling times over their mean.
	HandlingVariation float64
	// Excavators fail while they load, and Consists while they run.
	Excavators, Consists Breakdowns
	Blasts               []Blast

	// reckless switches off the avoidance of deadlocks, so that tests can see one reported.
	reckless bool
}

// Activity is what a consist is doing.
type Activity int

// The activities. All before Upkeep are part of a cycle.
const (
	RunningEmpty Activity = iota
	Loading
	RunningLoaded
	Unloading
	WaitingToLoad
	WaitingToUnload
	WaitingForLine
	WaitingForCrew
	WaitingForBay
	WaitingForBlast
	WaitingForExcavator
	BrokenDown
	Upkeep
	// parked is before a consist first enters service, in the day that is not counted.
	parked
	activities
)

func (a Activity) waiting() bool { return a >= WaitingToLoad && a <= BrokenDown }

// Running reports whether a consist is on the move.
func (a Activity) Running() bool { return a == RunningEmpty || a == RunningLoaded }

// waitingFor is what a consist does when a resource of some kind holds it up.
var waitingFor = [...]Activity{
	LoadingFront:   WaitingToLoad,
	UnloadingFront: WaitingToUnload,
	Section:        WaitingForLine,
	PassingPlace:   WaitingForLine,
	Bays:           WaitingForBay,
}

func (r *Railway) isFront(resource int) bool {
	return resource != Open && r.Resources[resource].Kind <= UnloadingFront
}

// wayBack returns the empty trip that the plan pairs with a flow.
func (r *Railway) wayBack(f Flow) Path { return r.Empty[Ends{f.Unloading, f.Loading}] }

// freeCycleMin returns a flow's cycle with no waiting.
func (r *Railway) freeCycleMin(f Flow) float64 {
	from := r.Resources[f.Loading].Front
	to := r.Resources[f.Unloading].Front
	return f.Loaded.Min() + r.wayBack(f).Min() + from.HandlingMin + from.ExtraMin + to.HandlingMin + to.ExtraMin
}
