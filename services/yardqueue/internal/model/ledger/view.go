package ledger

import (
	"cmp"
	"slices"
	"time"
)

// View is a yard as its ledger shows it.
type View struct {
	// InYard is in the order of humping, and OnTheirWay in that of arrival.
	InYard, OnTheirWay []Train
	// Left has the ids of the trains that no longer belong in the ledger.
	Left []string
	// Next is the id of the train to hump next, ready or not. Queue counts the ready ones behind it.
	Next  string
	Queue int
	// Weather and Closure are the reports in force. Each is the zero Report if there is none.
	Weather, Closure Report
	// Misdated has the reports that stand, and whose dates their sources should look into.
	Misdated []Entry
	// Unreported has the ids in a recent roster of which no movement is known.
	Unreported []string
	// ChangesAt is when the view will next change with no report. It is zero unless the yard is run in real time.
	ChangesAt time.Time
}

const (
	// misdatedNotice is how long a report that came early is pointed out. Those on the yard itself never leave.
	misdatedNotice = 24 * time.Hour
	// rosterNotice is how long a roster's unknown trains are. After that, those that have left are no longer remembered.
	rosterNotice = 30 * time.Minute
)

// View adds the ledger up.
func (l *Ledger) View(rules Rules) View {
	own := l.judged(YardID).standing()
	roster := own.latestOf(Roster)
	v := View{Weather: own.latestOf(Weather), Closure: l.closure(own), Misdated: l.misdatedEntries()}
	v.willChangeAt(v.Closure.Expected)
	trains := l.All(rules)
	l.doubtAll(trains, roster)
	settled := l.settled()
	for _, t := range trains {
		switch {
		case !t.present(settled) && !t.present(l.Clock):
			v.Left = append(append(v.Left, t.ID), t.MergedIDs...)
		case !t.present(l.Clock):
		case t.Phase == OnItsWay:
			v.OnTheirWay = append(v.OnTheirWay, t)
			v.willChangeAt(t.changesAt())
		default:
			v.InYard = append(v.InYard, t)
			v.willChangeAt(t.changesAt())
		}
	}
	if !l.RealTime {
		v.ChangesAt = time.Time{}
	}
	slices.Sort(v.Left)
	slices.SortFunc(v.InYard, inTurn)
	slices.SortFunc(v.OnTheirWay, byArrival)
	pairTwins(v.InYard, v.OnTheirWay)
	v.countQueue()
	v.Unreported = l.unreported(roster, v.InYard)
	return v
}

func (v *View) willChangeAt(t time.Time) {
	if knownFirst(t, v.ChangesAt) < 0 {
		v.ChangesAt = t
	}
}

func (v *View) countQueue() {
	for _, t := range v.InYard {
		switch {
		case t.Doubt != 0 || t.Phase == Humping:
		case v.Next == "":
			v.Next = t.ID
		case t.Phase == Waiting:
			v.Queue++
		}
	}
}

// closure returns the report that keeps the hump closed, or the zero Report.
func (l *Ledger) closure(own Reports) Report {
	last := own.latestOf(HumpClosed, HumpOpened)
	over := !last.Expected.IsZero() && !last.Expected.After(l.Clock)
	if last.Kind != HumpClosed || over {
		return Report{}
	}
	return last
}

func (l *Ledger) misdatedEntries() []Entry {
	var found []Entry
	for id, reports := range l.Trains {
		if !slices.ContainsFunc(reports, l.Misdated) {
			continue
		}
		for _, e := range l.entriesUnder(id) {
			old := l.RealTime && l.Clock.Sub(e.Received) > misdatedNotice
			if e.Misdated && !e.Withdrawn && !old {
				found = append(found, e)
			}
		}
	}
	slices.SortFunc(found, func(a, b Entry) int { return cmp.Or(cmp.Compare(a.Train, b.Train), byRank(a.Report, b.Report)) })
	return found
}

func (l *Ledger) unreported(roster Report, inYard []Train) []string {
	if l.Clock.Sub(roster.Time) > rosterNotice {
		return nil
	}
	var ids []string
	for _, id := range roster.Trains {
		here := slices.ContainsFunc(inYard, func(t Train) bool { return t.hasID(id) })
		moved := slices.ContainsFunc(l.Movements, func(m Mark) bool { return m.Train == hashOf(id) })
		if !here && !moved {
			ids = append(ids, id)
		}
	}
	return ids
}
