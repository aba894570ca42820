package ledger

import (
	"cmp"
	"slices"
	"time"
)

// Phase is how far a train has come.
type Phase int

// The phases.
const (
	OnItsWay Phase = iota + 1
	Inspecting
	Waiting
	Humping
	Humped
	// Gone is a train that is cancelled, or whose reports are all withdrawn.
	Gone
)

// Rules are the yard's settings that its state depends on.
type Rules struct {
	// A train's inspection takes InspectionMin, and PerCarMin for each car. UsualCars stands for an unknown length.
	InspectionMin, PerCarMin, UsualCars float64
}

func (r Rules) inspection(cars int) time.Duration {
	return time.Duration((r.InspectionMin + r.PerCarMin*cmp.Or(float64(cars), r.UsualCars)) * float64(time.Minute)).Round(time.Microsecond)
}

// Train is what a train's reports add up to. A time that is not known is zero.
type Train struct {
	ID, Number string
	// MergedIDs are its other ids.
	MergedIDs []string
	// Track is where it stands, and SecondTrack where the rest does if it is split.
	Track, SecondTrack string
	Phase              Phase
	Cars               int
	// Arrival and Ready lie ahead for a train that has not come so far.
	Arrival, Ready, Started, Finished time.Time
	// ArrivalReported and ReadyReported say that those times are not implied. ReadyFollows says that Ready may not be.
	ArrivalReported, ReadyReported, ReadyFollows bool
	// Regime and Reason are the dispatcher's, if there is an override. UsedRegime is the one that its humping had.
	Regime, Reason, UsedRegime string
	Priority                   int
	// Called is when the dispatcher asked for it to be humped next.
	Called time.Time
	// Bodies has the Body of its consist and then those of its destinations, or nothing. Flags has those of its flagged cars.
	Bodies, Flags []string
	// Doubt says why it is passed over, if it is. Twin is the id of a train that is likely the same.
	Doubt Doubt
	Twin  string

	// entered is when it was first in the yard, and seen when a report last showed it there.
	entered, seen time.Time
	// forgetAt is when a train that is on its way, or passed over, is given up.
	forgetAt time.Time
}

// A train is given up so long after its forecast arrival or, if it has no forecast or is passed over,
// after its last report. Any further report brings it back with all that was known.
const (
	maxOverdue = 24 * time.Hour
	maxSilent  = 48 * time.Hour
)

// train adds up reports that stand, at a time on the yard's clock.
func (rs Reports) train(id string, rules Rules, clock time.Time) Train {
	forecast := rs.latestOf(Forecast)
	arrived := rs.latestOf(Arrived)
	ready := rs.latestOf(Ready)
	started := rs.latestOf(HumpingStarted)
	finished := rs.latestOf(HumpingFinished)
	override := rs.latestOf(Override, OverrideCleared)
	priority := rs.latestOf(Priority)
	t := Train{
		ID:              id,
		Number:          rs.latest(func(r Report) bool { return r.Number != "" && r.Kind != Merged }).Number,
		Cars:            cmp.Or(rs.latestOf(Consist).Cars, arrived.Cars, forecast.Cars),
		Arrival:         arrived.Time,
		Ready:           ready.Time,
		Started:         started.Time,
		Finished:        finished.Time,
		ArrivalReported: arrived.Kind != 0,
		ReadyReported:   ready.Kind != 0,
		ReadyFollows:    arrived.ReadyFollows,
		Regime:          override.Regime,
		Reason:          override.Reason,
		UsedRegime:      cmp.Or(finished.Regime, started.Regime),
		Priority:        priority.Priority,
		Called:          rs.calledAt(),
		Bodies:          rs.bodies(),
		Flags:           rs.bodiesOf(CarFlagged),
		entered:         cmp.Or(arrived.Time, ready.Time, started.Time, finished.Time),
		seen:            later(rs.lastMovement().Time, later(priority.Time, rs.latestOf(HumpNext).Time)),
	}
	// One source may know the track, and a later one not.
	placed := rs.latest(func(r Report) bool { return r.Track != "" })
	t.Track = placed.Track
	t.SecondTrack = placed.SecondTrack
	if !t.ArrivalReported && !t.ReadyReported {
		t.Arrival = forecast.Expected
	}
	if !t.ReadyReported && !t.Arrival.IsZero() {
		t.Ready = t.Arrival.Add(rules.inspection(t.Cars))
	}
	t.Phase = rs.phase(t, clock)
	switch {
	case t.Phase != OnItsWay:
	case forecast.Kind != 0:
		t.forgetAt = t.Arrival.Add(maxOverdue)
	default:
		t.forgetAt = rs.latest(func(Report) bool { return true }).issuedBy().Add(maxSilent)
	}
	return t
}

// issuedBy returns when the report was issued, as far as that can be believed.
func (r Report) issuedBy() time.Time {
	if r.misdated {
		return r.Time
	}
	return r.Issued
}

func (rs Reports) calledAt() time.Time { return rs.latestOf(HumpNext).issuedBy() }

// Tracks returns the tracks that it is known to take.
func (t Train) Tracks() []string {
	return slices.DeleteFunc([]string{t.Track, t.SecondTrack}, func(track string) bool { return track == "" })
}

// phase goes by the furthest step reported, since those before it may be late or lost.
func (rs Reports) phase(t Train, clock time.Time) Phase {
	switch {
	case rs.latestOf(HumpingFinished).Kind != 0:
		return Humped
	case rs.cancelled():
		return Gone
	case !t.Started.IsZero():
		return Humping
	case t.ReadyReported || t.ArrivalReported && !t.ReadyFollows && !t.Ready.After(clock):
		return Waiting
	case t.ArrivalReported:
		return Inspecting
	case rs.latestOf(Forecast, Consist).Kind != 0:
		return OnItsWay
	}
	return Gone
}

func (rs Reports) cancelled() bool {
	cancel := rs.latestOf(Cancelled)
	moved := rs.lastMovement()
	return cancel.Kind != 0 && (moved.Kind == 0 || byTime(moved, cancel) <= 0)
}

func (rs Reports) bodies() []string {
	consist := rs.latestOf(Consist)
	if consist.Kind == 0 {
		return nil
	}
	return append([]string{consist.Body}, rs.bodiesOf(Destinations)...)
}

func (t Train) inYard() bool { return Inspecting <= t.Phase && t.Phase <= Humping }

// present reports whether the train is in the yard, or still awaited.
func (t Train) present(clock time.Time) bool {
	return t.Phase < Humped && (t.forgetAt.IsZero() || clock.Before(t.forgetAt))
}

// changesAt returns when the train will next change with no report, or zero.
func (t Train) changesAt() time.Time {
	if t.Phase == Inspecting && !t.ReadyFollows {
		return t.Ready
	}
	return t.forgetAt
}

// inTurn orders trains as the hump will take them. Unless the dispatcher says otherwise, that is first ready, first served.
func inTurn(a, b Train) int {
	return cmp.Or(
		trueLast(a.Doubt != 0, b.Doubt != 0),
		trueLast(a.Phase != Humping, b.Phase != Humping),
		b.Called.Compare(a.Called),
		cmp.Compare(b.Phase, a.Phase),
		cmp.Compare(b.readyPriority(), a.readyPriority()),
		knownFirst(a.Ready, b.Ready),
		byArrival(a, b),
	)
}

// readyPriority counts only once the train is ready, so that the hump does not stand idle for it.
func (t Train) readyPriority() int {
	if t.Phase != Waiting {
		return 0
	}
	return t.Priority
}

func byArrival(a, b Train) int {
	return cmp.Or(knownFirst(a.Arrival, b.Arrival), cmp.Compare(a.ID, b.ID))
}

func knownFirst(a, b time.Time) int {
	if a.IsZero() || b.IsZero() {
		return b.Compare(a)
	}
	return a.Compare(b)
}
