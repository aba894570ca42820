package ledger

import (
	"cmp"
	"slices"
	"time"
)

// Kind is what a report says.
type Kind int

// The kinds of report.
const (
	Forecast Kind = iota + 1
	Consist
	Destinations
	Arrived
	Ready
	HumpingStarted
	HumpingFinished
	Cancelled
	Override
	OverrideCleared
	Weather
	Deleted
	HumpNext
	Priority
	Merged
	CarFlagged
	Roster
	HumpClosed
	HumpOpened
)

// isMovement reports whether the kind says that a train has really done something in the yard.
func (k Kind) isMovement() bool { return Arrived <= k && k <= HumpingFinished }

// IsAboutYard reports whether reports of the kind belong under [YardID].
func (k Kind) IsAboutYard() bool {
	return k == Weather || k == Roster || k == HumpClosed || k == HumpOpened
}

// Report is one event about a train or the yard. Source and ID tell it from the train's others.
type Report struct {
	Kind       Kind
	Source, ID string
	// Time is when it happened, and Issued when the source said so.
	Time, Issued time.Time
	// Received is when it came, by the real clock, if it was dated ahead of that. In a replay it may be
	// when the yard's clock will have come near enough to believe it. Otherwise it is zero.
	Received time.Time
	// Target is the source that Corrects and Withdraws are about.
	Target string
	// Corrects is the ID of a report that no longer stands.
	Corrects string
	// Withdraws is a kind whose reports, issued up to now, no longer stand.
	Withdraws Kind

	Number             string
	Cars               int
	Expected           time.Time // a forecast's arrival, or a closure's end
	Track, SecondTrack string
	ReadyFollows       bool
	Regime, Reason     string
	Priority           int
	// Trains has a roster's ids or, for a merge, the id that goes and the one that stays.
	Trains []string
	// Body stands for a consist, destinations, a flag or the weather, and is not looked into.
	Body string

	// misdated is set by [Ledger.judged]. Time is then no later than the yard's clock was.
	misdated bool
}

// maxSkew is how far a source's clock may run ahead of the real one.
const maxSkew = 10 * time.Minute

// ReceivedAt returns the report as it is kept if it comes at a time on the real clock. What is dated ahead
// then stays so, or a report that is three hours early would come into force after three hours.
func (r Report) ReceivedAt(now time.Time) Report {
	if !r.cameEarly() && later(r.Time, r.Issued).Sub(now) > maxSkew {
		r.Received = now
	}
	return r
}

func (r Report) cameEarly() bool { return !r.Received.IsZero() }

// trueLast orders false before true.
func trueLast(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return 1
	}
	return -1
}

// byRank puts last the report that stands: the latest issued of those that are not misdated.
func byRank(a, b Report) int {
	return cmp.Or(
		trueLast(!a.misdated, !b.misdated),
		a.Issued.Compare(b.Issued),
		cmp.Compare(a.Source, b.Source),
		cmp.Compare(a.ID, b.ID),
	)
}

// byTime is [byRank] for when things happened.
func byTime(a, b Report) int {
	return cmp.Or(trueLast(!a.misdated, !b.misdated), a.Time.Compare(b.Time))
}

// byGroup orders the groups whose sizes are bounded. Reports that came early cannot push out the others.
func byGroup(a, b Report) int {
	return cmp.Or(cmp.Compare(a.Kind, b.Kind), trueLast(a.cameEarly(), b.cameEarly()))
}

func (r Report) voids(other Report) bool {
	if r.Target != other.Source || r.Source == other.Source && r.ID == other.ID {
		return false
	}
	if r.Corrects == other.ID {
		return true
	}
	return r.Withdraws == other.Kind && cmp.Or(trueLast(!r.misdated, !other.misdated), r.Issued.Compare(other.Issued)) >= 0
}

// Reports is a set of reports on one train, sorted by kind and then by issue.
type Reports []Report

// Sort puts reports that were stored in the order of a set.
func (rs Reports) Sort() { slices.SortFunc(rs, inSet) }

func inSet(a, b Report) int { return cmp.Or(byGroup(a, b), byRank(a, b)) }

// maxOfKind bounds a train's reports of one kind. Keeping the latest so many of a set does not
// depend on the order in which they came.
func maxOfKind(k Kind) int {
	if k == Destinations || k == Deleted || k == CarFlagged {
		return 64
	}
	return 8
}

// With returns the set with r in it, and whether that is a different set. It leaves rs as it was.
func (rs Reports) With(r Report) (Reports, bool) {
	if rs.has(r) {
		return rs, false
	}
	at, _ := slices.BinarySearchFunc(rs, r, inSet)
	joined := slices.Concat(rs[:at], Reports{r}, rs[at:])
	first := slices.IndexFunc(joined, func(other Report) bool { return byGroup(other, r) == 0 })
	if over := first + maxOfKind(r.Kind); over < len(joined) && byGroup(joined[over], r) == 0 {
		return slices.Delete(joined, first, first+1), at != first
	}
	return joined, true
}

func (rs Reports) has(r Report) bool {
	return slices.ContainsFunc(rs, func(known Report) bool { return known.ID == r.ID && known.Source == r.Source })
}

// Union returns the reports of both sets, and whether other added any.
func (rs Reports) Union(other Reports) (union Reports, grew bool) {
	for _, r := range other {
		var added bool
		rs, added = rs.With(r)
		grew = grew || added
	}
	return rs, grew
}

// standing returns the reports that none has corrected or withdrawn. A correction keeps that effect
// when it is corrected in its turn.
func (rs Reports) standing() Reports {
	if !slices.ContainsFunc(rs, func(r Report) bool { return r.Corrects != "" || r.Withdraws != 0 }) {
		return rs
	}
	return slices.DeleteFunc(slices.Clone(rs), rs.void)
}

func (rs Reports) void(r Report) bool {
	return slices.ContainsFunc(rs, func(other Report) bool { return other.voids(r) })
}

// latest returns the highest in rank of the reports that match, or the zero Report.
func (rs Reports) latest(matches func(Report) bool) (last Report) {
	for _, r := range rs {
		if matches(r) && (last.Kind == 0 || byRank(r, last) > 0) {
			last = r
		}
	}
	return last
}

func (rs Reports) latestOf(kinds ...Kind) Report {
	return rs.latest(func(r Report) bool { return slices.Contains(kinds, r.Kind) })
}

// lastMovement returns the movement that happened last, or the zero Report.
func (rs Reports) lastMovement() (last Report) {
	for _, r := range rs {
		if r.Kind.isMovement() && (last.Kind == 0 || byTime(r, last) > 0) {
			last = r
		}
	}
	return last
}

// bodiesOf returns the bodies of a kind's reports, the highest in rank last.
func (rs Reports) bodiesOf(kind Kind) []string {
	var found Reports
	for _, r := range rs {
		if r.Kind == kind {
			found = append(found, r)
		}
	}
	slices.SortFunc(found, byRank)
	var bodies []string
	for _, r := range found {
		bodies = append(bodies, r.Body)
	}
	return bodies
}
