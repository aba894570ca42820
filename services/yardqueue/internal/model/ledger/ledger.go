// Package ledger adds up the reports on a live yard.
//
// A train is a set of reports, and its state a function of that set and the yard's clock. The clock is
// a maximum. Neither depends on the order or the repetition of the reports, and so nor does the state.
// Trains that have left are handed out to be kept elsewhere, so a ledger stays as small as the yard.
package ledger

import (
	"cmp"
	"maps"
	"slices"
	"time"
)

// WeatherID is the train id under which the weather's reports are kept.
const WeatherID = ""

// Ledger is what is known of a yard's present.
type Ledger struct {
	// Trains has the reports by train id.
	Trains map[string]Reports
	// Clock is the time of the latest movement or, once RealTime is set, the real time.
	Clock    time.Time
	RealTime bool
	// Finished is when humping last finished.
	Finished time.Time
	// Arrivals has the latest ones, in order.
	Arrivals []Arrival
}

// nearNow is how near to the real time a movement must be to show that the yard is run in real time.
const nearNow = 12 * time.Hour

// Clone returns a ledger that can be changed without changing l.
func (l *Ledger) Clone() *Ledger {
	c := *l
	c.Trains, c.Arrivals = make(map[string]Reports, len(l.Trains)+1), slices.Clone(l.Arrivals)
	maps.Copy(c.Trains, l.Trains)
	return &c
}

// Add takes a report at the real time now, and reports whether it was news. A train that has left must
// first be put back in Trains.
func (l *Ledger) Add(id string, r Report, now time.Time) bool {
	reports, added := l.Trains[id].With(r)
	if !added {
		return false
	}
	l.Trains[id] = reports
	if r.Kind.isMovement() {
		l.RealTime = l.RealTime || r.Time.Sub(now).Abs() <= nearNow
		l.Clock = later(l.Clock, r.Time)
	}
	l.Tick(now)
	// A mistyped year must not hide every later finish.
	if r.Kind == HumpingFinished && r.Time.Sub(l.Clock) <= nearNow {
		l.Finished = later(l.Finished, r.Time)
	}
	if id != WeatherID {
		l.noteArrival(id, reports.standing().latestOf(Arrived).Time)
	}
	return true
}

// Tick sets the clock of a yard that is run in real time.
func (l *Ledger) Tick(now time.Time) {
	if l.RealTime {
		l.Clock = now
	}
}

func later(a, b time.Time) time.Time {
	if b.After(a) {
		return b
	}
	return a
}

// View is a yard as its ledger shows it.
type View struct {
	// InYard is in the order of humping, and OnTheirWay in that of arrival.
	InYard, OnTheirWay []Train
	// Left has the ids of the trains that no longer belong in the ledger.
	Left []string
	// Next is the id of the train to hump next, ready or not. Queue counts the ready ones behind it.
	Next  string
	Queue int
	// Weather is the Body of the report in force, if HasWeather.
	Weather    string
	HasWeather bool
	// ChangesAt is when the view will next change with no report. It is zero unless the yard is run in real time.
	ChangesAt time.Time
}

// View adds the ledger up.
func (l *Ledger) View(rules Rules) View {
	weather := l.Trains[WeatherID].standing().latestOf(Weather)
	v := View{Weather: weather.Body, HasWeather: weather.Kind != 0}
	for id, reports := range l.Trains {
		if id == WeatherID {
			continue
		}
		t := reports.Train(id, rules, l.Clock)
		switch {
		case !t.present(l.Clock):
			v.Left = append(v.Left, id)
			continue
		case t.Phase == OnItsWay:
			v.OnTheirWay = append(v.OnTheirWay, t)
		default:
			v.InYard = append(v.InYard, t)
		}
		if l.RealTime && knownFirst(t.changesAt(), v.ChangesAt) < 0 {
			v.ChangesAt = t.changesAt()
		}
	}
	slices.Sort(v.Left)
	slices.SortFunc(v.InYard, inTurn)
	slices.SortFunc(v.OnTheirWay, func(a, b Train) int { return cmp.Or(knownFirst(a.Arrival, b.Arrival), cmp.Compare(a.ID, b.ID)) })
	for _, t := range v.InYard {
		if v.Next == "" && t.Phase != Humping {
			v.Next = t.ID
		} else if t.Phase == Waiting {
			v.Queue++
		}
	}
	return v
}
