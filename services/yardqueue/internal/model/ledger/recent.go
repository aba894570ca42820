package ledger

import (
	"cmp"
	"hash/crc32"
	"maps"
	"slices"
	"time"
)

// Mark is one moment in a train's stay, which is remembered after the train has left. It is worked out
// again at each of the train's reports, so a correction moves or removes it.
type Mark struct {
	// Train is a hash of the train's id.
	Train uint32
	Time  time.Time
	// Ahead says that Time was ahead of the real clock.
	Ahead bool
	// Entered, Finished and Tracks are known of a humping.
	Entered, Finished time.Time
	Tracks            []string
}

// maxMarks bounds each list of marks. So many trains must have their reports withdrawn before the clock is lost.
const maxMarks = 8

func hashOf(id string) uint32 { return crc32.ChecksumIEEE([]byte(id)) }

// put makes m its train's entry among the latest marks. If m has no time, the train has none.
func put(marks []Mark, m Mark) []Mark {
	marks = slices.DeleteFunc(marks, func(old Mark) bool { return old.Train == m.Train })
	if m.Time.IsZero() {
		return marks
	}
	i, _ := slices.BinarySearchFunc(marks, m, func(a, b Mark) int {
		return cmp.Or(trueLast(!a.Ahead, !b.Ahead), a.Time.Compare(b.Time), cmp.Compare(a.Train, b.Train))
	})
	marks = slices.Insert(marks, i, m)
	return marks[max(0, len(marks)-maxMarks):]
}

// note works out again what is remembered of some trains. The clock comes first, since it tells what is misdated.
func (l *Ledger) note(ids []string) {
	for _, id := range ids {
		l.Movements = put(l.Movements, l.movement(id))
	}
	if !l.RealTime {
		l.Clock = replayClock(l.Movements)
	}
	for _, id := range ids {
		var reports Reports
		if l.root(id) == id {
			reports = l.standing(l.members(id))
		}
		var arrival time.Time
		if arrived := reports.latestOf(Arrived); !arrived.misdated || l.RealTime {
			arrival = arrived.Time
		}
		l.noteArrival(id, arrival)
		l.Humpings = put(l.Humpings, humping(reports.train(id, Rules{}, l.Clock)))
	}
}

// movement returns the mark of the last movement under an id. It cannot go by the yard's clock, which goes by it.
func (l *Ledger) movement(id string) Mark {
	reports := slices.Clone(l.Trains[id])
	for i, r := range reports {
		reports[i].misdated = r.cameEarly()
	}
	last := reports.standing().lastMovement()
	return Mark{Train: hashOf(id), Time: last.Time, Ahead: last.misdated && last.Time.After(last.Received)}
}

func humping(t Train) Mark {
	m := Mark{Train: hashOf(t.ID)}
	if t.Phase == Humping || t.Phase == Humped {
		m.Time = cmp.Or(t.Started, t.Finished)
		m.Entered = t.entered
		m.Finished = t.Finished
		m.Tracks = t.Tracks()
	}
	return m
}

// replayClock returns the time of the latest movement, unless that is one train's leap beyond all the others.
func replayClock(movements []Mark) time.Time {
	n := len(movements)
	if n == 0 {
		return time.Time{}
	}
	last := movements[n-1]
	if n > 1 && last.Time.Sub(movements[n-2].Time) > maxJump {
		return movements[n-2].Time
	}
	return last.Time
}

// settled returns a time that the clock will not go back beyond, whichever of the latest reports are corrected.
func (l *Ledger) settled() time.Time {
	switch {
	case l.RealTime:
		return l.Clock
	case len(l.Movements) < maxMarks:
		return time.Time{}
	}
	return slices.MinFunc(l.Movements, func(a, b Mark) int { return a.Time.Compare(b.Time) }).Time
}

// Finished returns when humping last finished, or zero.
func (l *Ledger) Finished() time.Time {
	var last time.Time
	for _, m := range l.Humpings {
		last = later(last, m.Finished)
	}
	return last
}

// Rebuild makes the marks of a ledger that was stored without them, at the real time stored. Of the trains that
// have left, only the clock and the last finish are then known. Either is dropped if it lay ahead.
func (l *Ledger) Rebuild(finished, stored time.Time) {
	clock := l.Clock
	l.NoteAll()
	if !l.RealTime && clock.After(l.Clock) {
		l.Movements = put(l.Movements, Mark{Time: clock, Ahead: clock.Sub(stored) > maxSkew})
		l.Clock = replayClock(l.Movements)
	}
	if finished.After(l.Finished()) && finished.Sub(l.Clock) <= maxSkew {
		l.Humpings = put(l.Humpings, Mark{Time: finished, Finished: finished})
	}
}

// NoteAll brings the marks up to date with reports that were put in Trains without [Ledger.Add].
func (l *Ledger) NoteAll() {
	l.note(slices.DeleteFunc(slices.Sorted(maps.Keys(l.Trains)), func(id string) bool { return id == YardID }))
}
