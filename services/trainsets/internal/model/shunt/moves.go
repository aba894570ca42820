package shunt

import (
	"cmp"
	"slices"

	"github.com/hirka-rail/hirka/internal/model/halftrip"
)

// Geometry is the distances, speeds and norms that moves are timed by. Cars stand at the hump end of
// their track, and every track is equally far from the crest.
type Geometry struct {
	// ThroatM is the way from the crest to the cars on a track.
	ThroatM float64
	// LadderM is the way from a track to the switch that leads to the others.
	LadderM                        float64
	ShuntKmH, LightKmH, HumpingKmH float64
	ReversalMin, CouplingMin       float64
	Norms                          halftrip.Norms
	// ParkM is the length of a two-sided device's parks, or 0 for that of its longest track.
	ParkM float64
	// LightRunM is what the locomotive of a two-sided device runs light, out and back, to get behind
	// a track's cars. If it is nil, the locomotive runs to the far end of the park, and back in to the cars.
	LightRunM *float64
}

// LightRunMinutes returns the time to run light over a distance in two equal half-trips, without the reversal.
func (g Geometry) LightRunMinutes(distanceM float64) float64 {
	return 2 * g.Norms.Minutes(0, distanceM/2, g.LightKmH)
}

// SetDown returns the move that takes some cars which must not roll freely to their track, while
// others wait behind them. Humping stops; the locomotive pushes them all through the throat,
// uncouples, reverses, pulls the others back over the crest, reverses, and starts to hump again.
func (g Geometry) SetDown(track, cars, behind int) Move {
	minutes := g.Norms.Minutes(cars+behind, g.ThroatM, g.ShuntKmH) + g.CouplingMin + 2*g.ReversalMin
	if behind == 0 {
		minutes += g.Norms.Minutes(0, g.ThroatM, g.LightKmH)
	} else {
		minutes += g.Norms.Minutes(behind, g.ThroatM, g.ShuntKmH)
		minutes += g.Norms.Inertia(behind) * g.HumpingKmH / 120 // the half-trip formula's time to start and stop
	}
	return Move{Kind: SetDown, Track: track, Cars: cars, DistanceM: 2 * g.ThroatM, Minutes: minutes}
}

// DefaultGeometry returns round figures for a small hump. They describe no particular yard.
func DefaultGeometry() Geometry {
	return Geometry{
		ThroatM: 150, LadderM: 60, ShuntKmH: 15, LightKmH: 25, HumpingKmH: 5,
		ReversalMin: 0.15, CouplingMin: 0.5, Norms: halftrip.Customary(),
	}
}

// Kind is what the locomotive does in a move. The values are those of hirka.trainsets.v1.MoveKind.
type Kind int

// The kinds of move.
const (
	LightRun Kind = iota + 1
	Couple
	Reverse
	Pull
	Push
	Hump
	SetDown
)

// Step is the locomotive's work on one track.
type Step int

const (
	// FirstPass humps the train as it arrives.
	FirstPass Step = iota
	// Gather couples a track's cars to those in hand, and takes them all to the next track.
	Gather
	// DrawAndHump takes the last track of a pull back over the crest, and humps all that is in hand.
	// It also carries the light run with which the pull began.
	DrawAndHump
	// PushOver runs round to the far end of a track in the park that was just filled, and humps it.
	PushOver
	// PushAgain is PushOver for another track of the park that was just pushed from.
	PushAgain
	// Close couples the deepest track of a join, and also carries the light run with which it began.
	Close
	// Steps is the number of steps.
	Steps
)

// Leg is one move of a step. It takes Minutes, or else it is a half-trip at KmH over
//
//	FixedM + Own·(the length of the track's cars) + All·(the length of those and the cars in hand).
type Leg struct {
	Kind             Kind
	Minutes, KmH     float64
	FixedM, Own, All float64
	// Opens marks a leg that comes before every other step of its stage.
	Opens bool
}

// Load is some cars.
type Load struct {
	Cars    int
	LengthM float64
}

// Move is a leg made with particular cars.
type Move struct {
	Kind Kind
	// Track is the track being worked, or −1 at the first pass.
	Track              int
	Cars               int
	DistanceM, Minutes float64
}

// Timing times the work on one train in one yard.
type Timing struct {
	Norms halftrip.Norms
	Legs  [Steps][]Leg
	// ParkM is the length of a two-sided device's parks: as given, or else the longest track, or else the train.
	ParkM float64
}

// Timing returns the moves of each step for a train of some length.
func (y Yard) Timing(trainM float64) Timing {
	g := y.Geometry
	t := Timing{Norms: g.Norms, ParkM: trainM}
	if y.TrackM != nil {
		t.ParkM = slices.Max(y.TrackM)
	}
	t.ParkM = cmp.Or(g.ParkM, t.ParkM)
	var (
		couple  = Leg{Kind: Couple, Minutes: g.CouplingMin}
		reverse = Leg{Kind: Reverse, Minutes: g.ReversalMin}
		enter   = Leg{Kind: LightRun, KmH: g.LightKmH, FixedM: g.ThroatM, Opens: true}
		drawOut = Leg{Kind: Pull, KmH: g.ShuntKmH, FixedM: g.ThroatM, Own: 1}
		hump    = Leg{Kind: Hump, KmH: g.HumpingKmH, All: 1}
	)
	t.Legs[FirstPass] = []Leg{hump}
	t.Legs[Gather] = []Leg{
		couple, reverse, {Kind: Pull, KmH: g.ShuntKmH, FixedM: g.LadderM, Own: 1},
		reverse, {Kind: Push, KmH: g.ShuntKmH, FixedM: g.LadderM},
	}
	t.Legs[DrawAndHump] = []Leg{enter, couple, reverse, drawOut, reverse, hump}
	runOut := Leg{Kind: LightRun, KmH: g.LightKmH, FixedM: g.ThroatM + t.ParkM + g.LadderM}
	runIn := Leg{Kind: LightRun, KmH: g.LightKmH, FixedM: g.LadderM + t.ParkM, Own: -1}
	if g.LightRunM != nil {
		runOut.FixedM = *g.LightRunM / 2
		runIn = runOut
	}
	t.Legs[PushOver] = []Leg{runOut, reverse, runIn, couple, {Kind: Push, KmH: g.ShuntKmH, FixedM: g.ThroatM}, hump}
	t.Legs[PushAgain] = append([]Leg{reverse}, t.Legs[PushOver]...)
	t.Legs[Close] = []Leg{enter, couple, {Kind: Push, KmH: g.ShuntKmH, Own: -1, All: 1}}
	if y.JoinOnLead {
		t.Legs[Close] = []Leg{enter, couple, reverse, drawOut}
	}
	return t
}

// Laden reports whether the leg is a half-trip with the cars in hand.
func (l Leg) Laden() bool { return l.KmH > 0 && l.Kind != LightRun }

// Move times a leg. own is the cars of the track being worked, and all is those with the cars in hand.
func (t *Timing) Move(l Leg, own, all Load) Move {
	m := Move{Kind: l.Kind, Minutes: l.Minutes}
	switch {
	case l.Laden():
		m.Cars = all.Cars
	case l.Kind == Couple:
		m.Cars = own.Cars
	}
	if l.KmH > 0 {
		m.DistanceM = max(l.FixedM+l.Own*own.LengthM+l.All*all.LengthM, 0)
		m.Minutes = t.Norms.Minutes(m.Cars, m.DistanceM, l.KmH)
	}
	return m
}

// Work returns the moves that collect some tracks, with the loads that stand on them. The locomotive
// takes them from the last to the first, where it ends with the step given.
func (t *Timing) Work(end Step, tracks []int, loads []Load) []Move {
	moves := make([]Move, 0, 5*len(tracks)+2)
	add := func(l Leg, i int, all Load) {
		m := t.Move(l, loads[i], all)
		m.Track = tracks[i]
		moves = append(moves, m)
	}
	if first := t.Legs[end][0]; first.Opens {
		add(first, len(tracks)-1, Load{})
	}
	var all Load
	for i, own := range slices.Backward(loads) {
		all = Load{all.Cars + own.Cars, all.LengthM + own.LengthM}
		step := Gather
		if i == 0 {
			step = end
		}
		for _, l := range t.Legs[step] {
			if !l.Opens {
				add(l, i, all)
			}
		}
	}
	return moves
}

// Minutes returns the time of some moves.
func Minutes(moves []Move) (total float64) {
	for _, m := range moves {
		total += m.Minutes
	}
	return total
}
