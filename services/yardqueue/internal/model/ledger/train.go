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
	ID, Number, Track string
	Phase             Phase
	Cars              int
	// Arrival and Ready lie ahead for a train that has not come so far.
	Arrival, Ready, Started time.Time
	// ReadyReported says that Ready is not implied. ReadyFollows says that it may not be.
	ReadyReported, ReadyFollows bool
	// Regime and Reason are the dispatcher's, if there is an override.
	Regime, Reason string
	// Bodies has the Body of its consist and then those of its destinations, or nothing.
	Bodies []string

	arrivalReported bool
	// forgetAt is when a train that is on its way is given up.
	forgetAt time.Time
}

// A train that has not come is given up so long after its forecast arrival or, with no forecast,
// after its last report. Any further report brings it back with all that was known.
const (
	maxOverdue = 24 * time.Hour
	maxSilent  = 48 * time.Hour
)

// Train adds up the reports at a time on the yard's clock.
func (rs Reports) Train(id string, rules Rules, clock time.Time) Train {
	rs = rs.standing()
	forecast, arrived, ready := rs.latestOf(Forecast), rs.latestOf(Arrived), rs.latestOf(Ready)
	t := Train{
		ID: id, Track: arrived.Track, Number: rs.latest(func(r Report) bool { return r.Number != "" }).Number,
		Cars:    cmp.Or(rs.latestOf(Consist).Cars, arrived.Cars, forecast.Cars),
		Started: rs.latestOf(HumpingStarted).Time, Bodies: rs.bodies(),
		ReadyReported: ready.Kind != 0, ReadyFollows: arrived.ReadyFollows, arrivalReported: arrived.Kind != 0,
	}
	override := rs.latestOf(Override, OverrideCleared)
	t.Regime, t.Reason = override.Regime, override.Reason

	if t.Arrival = arrived.Time; !t.arrivalReported && !t.ReadyReported {
		t.Arrival = forecast.Expected
	}
	if t.Ready = ready.Time; !t.ReadyReported && !t.Arrival.IsZero() {
		t.Ready = t.Arrival.Add(rules.inspection(t.Cars))
	}
	if t.Phase = rs.phase(t, clock); t.Phase == OnItsWay {
		if t.forgetAt = t.Arrival.Add(maxOverdue); forecast.Kind == 0 {
			t.forgetAt = rs.latest(func(Report) bool { return true }).Issued.Add(maxSilent)
		}
	}
	return t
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
	case t.ReadyReported || t.arrivalReported && !t.ReadyFollows && !t.Ready.After(clock):
		return Waiting
	case t.arrivalReported:
		return Inspecting
	case rs.latestOf(Forecast, Consist).Kind != 0:
		return OnItsWay
	}
	return Gone
}

func (rs Reports) cancelled() bool {
	cancel := rs.latestOf(Cancelled)
	return cancel.Kind != 0 && !slices.ContainsFunc(rs, func(r Report) bool { return r.Kind.isMovement() && r.Time.After(cancel.Time) })
}

func (rs Reports) bodies() []string {
	consist := rs.latestOf(Consist)
	if consist.Kind == 0 {
		return nil
	}
	bodies := []string{consist.Body}
	for _, r := range rs {
		if r.Kind == Destinations {
			bodies = append(bodies, r.Body)
		}
	}
	return bodies
}

// present reports whether the train is in the yard, or still awaited.
func (t Train) present(clock time.Time) bool {
	return t.Phase < Humped && (t.Phase != OnItsWay || clock.Before(t.forgetAt))
}

// changesAt returns when the train will next change with no report, or zero.
func (t Train) changesAt() time.Time {
	if t.Phase == Inspecting && !t.ReadyFollows {
		return t.Ready
	}
	return t.forgetAt
}

// inTurn orders trains as the hump will take them: first ready, first served.
func inTurn(a, b Train) int {
	return cmp.Or(cmp.Compare(b.Phase, a.Phase), knownFirst(a.Ready, b.Ready), knownFirst(a.Arrival, b.Arrival), cmp.Compare(a.ID, b.ID))
}

func knownFirst(a, b time.Time) int {
	if a.IsZero() || b.IsZero() {
		return b.Compare(a)
	}
	return a.Compare(b)
}
