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
)

// isMovement reports whether the kind says that a train has really done something in the yard.
func (k Kind) isMovement() bool { return Arrived <= k && k <= HumpingFinished }

// Report is one event about a train or the weather. Source and ID tell it from the train's others.
type Report struct {
	Kind       Kind
	Source, ID string
	// Time is when it happened, and Issued when the source said so.
	Time, Issued time.Time
	// Corrects is the ID of a report of the same source that no longer stands.
	Corrects string
	// Withdraws is a kind whose reports, from this source and issued up to now, no longer stand.
	Withdraws Kind

	Number         string
	Cars           int
	Expected       time.Time // a forecast's arrival
	Track          string
	ReadyFollows   bool
	Regime, Reason string
	// Body stands for a consist, destinations or the weather, and is not looked into.
	Body string
}

func byIssue(a, b Report) int {
	return cmp.Or(a.Issued.Compare(b.Issued), cmp.Compare(a.Source, b.Source), cmp.Compare(a.ID, b.ID))
}

func (r Report) voids(other Report) bool {
	if r.Source != other.Source || r.ID == other.ID {
		return false
	}
	return r.Corrects == other.ID || r.Withdraws == other.Kind && !other.Issued.After(r.Issued)
}

// Reports is a set of reports on one train, sorted by kind and then by issue.
type Reports []Report

// maxOfKind bounds a train's reports of one kind. Keeping the latest so many of a set does not
// depend on the order in which they came.
func maxOfKind(k Kind) int {
	if k == Destinations || k == Deleted {
		return 64
	}
	return 8
}

// With returns the set with r in it, and whether that is a different set. It leaves rs as it was.
func (rs Reports) With(r Report) (Reports, bool) {
	if rs.has(r) {
		return rs, false
	}
	at, _ := slices.BinarySearchFunc(rs, r, func(a, b Report) int { return cmp.Or(cmp.Compare(a.Kind, b.Kind), byIssue(a, b)) })
	joined := slices.Concat(rs[:at], Reports{r}, rs[at:])
	first := slices.IndexFunc(joined, func(other Report) bool { return other.Kind == r.Kind })
	if over := first + maxOfKind(r.Kind); over < len(joined) && joined[over].Kind == r.Kind {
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
	return slices.DeleteFunc(slices.Clone(rs), func(r Report) bool {
		return slices.ContainsFunc(rs, func(other Report) bool { return other.voids(r) })
	})
}

// latest returns the last issued of the reports that match, or the zero Report.
func (rs Reports) latest(matches func(Report) bool) (last Report) {
	for _, r := range rs {
		if matches(r) && (last.Kind == 0 || byIssue(r, last) > 0) {
			last = r
		}
	}
	return last
}

func (rs Reports) latestOf(kinds ...Kind) Report {
	return rs.latest(func(r Report) bool { return slices.Contains(kinds, r.Kind) })
}
