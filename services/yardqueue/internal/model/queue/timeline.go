package queue

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/week"
)

// maxListed bounds the trains and the closures of a timeline.
const maxListed = 100_000

// Timeline is some days of one replication, train by train.
type Timeline struct {
	Days week.Period
	// Trains are those in the yard or on the approach during the days, in order of humping.
	Trains []Passage
	// Tracks has each train's track, from 0.
	Tracks     []int
	HumpClosed []week.Period
	// Cut is set if there were more trains than are listed.
	Cut bool
}

func (t *Timeline) add(humped []Passage) {
	if t.Days.From == t.Days.To {
		return
	}
	for i := range humped {
		if p := &humped[i]; p.Arrived < t.Days.To && p.Finished > t.Days.From {
			if t.Cut = len(t.Trains) == maxListed; t.Cut {
				return
			}
			t.Trains = append(t.Trains, *p)
		}
	}
}

// finish lists the closures, and gives each train the lowest track that is free as it enters.
func (t *Timeline) finish(closed *week.Closures) {
	t.HumpClosed = closed.List(t.Days.From, t.Days.To, maxListed)
	byEntry := make([]int, len(t.Trains))
	for i := range byEntry {
		byEntry[i] = i
	}
	slices.SortFunc(byEntry, func(a, b int) int { return cmp.Compare(t.Trains[a].Order, t.Trains[b].Order) })

	t.Tracks = make([]int, len(t.Trains))
	taken := make([]byte, len(t.Trains)) // 1 for a track with a train on it
	left := 0
	for _, i := range byEntry {
		for ; left < i && t.Trains[left].Finished <= t.Trains[i].Entered; left++ {
			taken[t.Tracks[left]] = 0
		}
		t.Tracks[i] = bytes.IndexByte(taken, 0)
		taken[t.Tracks[i]] = 1
	}
}
