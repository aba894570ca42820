package ledger

import (
	"slices"
	"strings"
	"time"
)

// Doubt is why a train that is reported in the yard is probably not there. Zero is none.
type Doubt int

// The doubts.
const (
	// Overtaken is a train that later ones have passed.
	Overtaken Doubt = iota + 1
	// TrackReused is one on whose track another has arrived.
	TrackReused
	// NotListed is one that a roster leaves out.
	NotListed
)

const (
	// maxOvertakes is how many later trains make a ghost of one. One or two may only be more urgent.
	maxOvertakes = 3
	// twinsWithin tells a twin from the next day's train of the same number.
	twinsWithin = 12 * time.Hour
)

// doubtAll marks the trains that have probably left unreported. It is judged by what has happened since each
// was last seen, so any report that shows the train in the yard ends the doubt.
func (l *Ledger) doubtAll(trains []Train, roster Report) {
	lastEntry := map[string]time.Time{} // by track
	for _, m := range l.Humpings {
		for _, track := range m.Tracks {
			lastEntry[track] = later(lastEntry[track], m.Entered)
		}
	}
	for _, t := range trains {
		if t.inYard() {
			for _, track := range t.Tracks() {
				lastEntry[track] = later(lastEntry[track], t.entered)
			}
		}
	}
	for i := range trains {
		t := &trains[i]
		if !t.inYard() {
			continue
		}
		if slices.ContainsFunc(roster.Trains, t.hasID) {
			t.seen = later(t.seen, roster.Time)
		}
		reused := func(track string) bool { return lastEntry[track].After(later(t.seen, t.entered)) }
		switch {
		case roster.Time.After(t.seen):
			t.Doubt = NotListed
		case l.overtakes(*t) >= maxOvertakes:
			t.Doubt = Overtaken
		case t.Phase != Humping && slices.ContainsFunc(t.Tracks(), reused): // a train on the hump has cleared its track
			t.Doubt = TrackReused
		default:
			continue
		}
		t.forgetAt = t.seen.Add(maxSilent)
	}
}

func (t Train) hasID(id string) bool { return id == t.ID || slices.Contains(t.MergedIDs, id) }

// overtakes counts the trains that came after t, and have gone to the hump since it was last seen.
func (l *Ledger) overtakes(t Train) int {
	n := 0
	for _, m := range l.Humpings {
		if m.Entered.After(t.entered) && m.Time.After(t.seen) {
			n++
		}
	}
	return n
}

// pairTwins marks the trains that have one number at about the same time.
func pairTwins(lists ...[]Train) {
	first := map[string]*Train{}
	for _, trains := range lists {
		for i := range trains {
			t := &trains[i]
			number := strings.TrimLeft(t.Number, "0")
			other := first[number]
			switch {
			case number == "":
			case other == nil:
				first[number] = t
			case t.Arrival.IsZero() || other.Arrival.IsZero() || t.Arrival.Sub(other.Arrival).Abs() < twinsWithin:
				t.Twin = other.ID
				other.Twin = t.ID
			}
		}
	}
}
