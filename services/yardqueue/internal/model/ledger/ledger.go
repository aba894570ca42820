// Package ledger adds up the reports on a live yard.
//
// A train is a set of reports, and the yard's state is a function of those that stand. It does not depend on their
// order or repetition, and a report that is corrected leaves no trace. Trains that have left are handed out to be
// kept elsewhere, so a ledger stays as small as the yard. Only short lists of the latest remember them.
package ledger

import (
	"maps"
	"slices"
	"time"
)

// YardID is the train id under which the reports on the yard itself are kept, such as the weather's.
const YardID = ""

// Ledger is what is known of a yard's present.
type Ledger struct {
	// Trains has the reports by train id.
	Trains map[string]Reports
	// Clock is the time of the latest movement or, once RealTime is set, the real time.
	Clock    time.Time
	RealTime bool
	// Arrivals, Movements and Humpings have the latest of each, in order, and one for a train.
	Arrivals            []Arrival
	Movements, Humpings []Mark
}

const (
	// nearNow is how near to the real time a movement must be to show that the yard is run in real time.
	nearNow = 12 * time.Hour
	// maxJump is how far one train alone can move a replay's clock. It is under the error of a mistyped year.
	maxJump = 30 * 24 * time.Hour
)

// Clone returns a ledger that can be changed without changing l.
func (l *Ledger) Clone() *Ledger {
	c := *l
	c.Trains = make(map[string]Reports, len(l.Trains)+1)
	maps.Copy(c.Trains, l.Trains)
	c.Arrivals = slices.Clone(l.Arrivals)
	c.Movements = slices.Clone(l.Movements)
	c.Humpings = slices.Clone(l.Humpings)
	return &c
}

// Add takes a report at the real time now, and reports whether it was news. The trains that it bears on
// must first be put back in Trains if they have left: see [Ledger.Recall].
func (l *Ledger) Add(id string, r Report, now time.Time) bool {
	r = l.received(r, now)
	reports, added := l.Trains[id].With(r)
	if !added {
		return false
	}
	l.Trains[id] = reports
	if r.Kind == Merged { // the other train keeps a copy, by which its late reports find this one
		l.Trains[r.Trains[1]], _ = l.Trains[r.Trains[1]].With(r)
	}
	if r.Kind.isMovement() && r.Time.Sub(now).Abs() <= nearNow {
		l.RealTime = true
	}
	l.Tick(now)
	if id != YardID {
		l.note(l.linked(id))
	}
	return true
}

// received returns a report as it is kept. In a replay, one that leaps ahead of the clock counts as having come early
// too, so that it pushes out no true one. That leaves out a movement, which others may yet bear out, and a report of today.
func (l *Ledger) received(r Report, now time.Time) Report {
	r = r.ReceivedAt(now)
	if !r.cameEarly() && !r.Kind.isMovement() && l.Misdated(r) && now.Sub(r.Time) > nearNow {
		r.Received = r.Time.Add(-maxJump)
	}
	return r
}

// Tick sets the clock of a yard that is run in real time.
func (l *Ledger) Tick(now time.Time) {
	if l.RealTime {
		l.Clock = now
	}
}

// Misdated reports whether a report is dated too far ahead to be believed.
func (l *Ledger) Misdated(r Report) bool {
	if l.RealTime || l.Clock.IsZero() {
		return r.cameEarly()
	}
	replaysTheFuture := l.Clock.After(r.Received)
	return r.cameEarly() && !replaysTheFuture || r.Time.Sub(l.Clock) > maxJump
}

// judged returns the reports under an id, with the misdated ones marked and brought back to a time that has come.
func (l *Ledger) judged(id string) Reports {
	reports := l.Trains[id]
	if !slices.ContainsFunc(reports, l.Misdated) {
		return reports
	}
	reports = slices.Clone(reports)
	for i, r := range reports {
		if !l.Misdated(r) {
			continue
		}
		reports[i].misdated = true
		latest := l.Clock
		if l.RealTime || l.Clock.IsZero() {
			latest = r.Received
		}
		if r.Time.After(latest) {
			reports[i].Time = latest
		}
	}
	return reports
}

// Entry is a report as it was given, with what became of it.
type Entry struct {
	Report
	Train               string
	Withdrawn, Misdated bool
}

// Entries returns the reports on a train, under all its ids, in the order of their times.
func (l *Ledger) Entries(id string) []Entry {
	var entries []Entry
	for _, member := range l.members(l.root(id)) {
		entries = append(entries, l.entriesUnder(member)...)
	}
	slices.SortStableFunc(entries, func(a, b Entry) int { return a.Time.Compare(b.Time) })
	return entries
}

func (l *Ledger) entriesUnder(id string) []Entry {
	var entries []Entry
	judged := l.judged(id)
	for i, r := range judged {
		if r.Kind != Merged || r.Trains[0] == id {
			entries = append(entries, Entry{Report: l.Trains[id][i], Train: id, Withdrawn: judged.void(r), Misdated: r.misdated})
		}
	}
	return entries
}

func later(a, b time.Time) time.Time {
	if b.After(a) {
		return b
	}
	return a
}
