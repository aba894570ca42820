package replay

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"time"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/station"
)

func (r *replay) checkClosures(ctx context.Context) {
	for _, t := range r.plan.Tasks {
		if ctx.Err() != nil {
			return
		}
		step := r.Step(t.TaskID)
		if r.meets(t, r.Parks[step.Park].Closures) {
			r.blame(t, reason.ConflictClosed.With(step.Name))
		}
		if step.Machine != station.None && r.meets(t, r.Machines[step.Machine].Closures) {
			r.blameAt(r.Machines[step.Machine].Name, t, reason.ConflictClosed.With(step.Name))
		}
	}
}

// meets reports whether a task overlaps any closure.
func (r *replay) meets(t station.Task, closures []station.Weekly) bool {
	const minutesPerDay = 24 * 60
	year, month, day := t.Start.In(r.Zone).Date()
	for _, closure := range closures {
		first := day - (closure.StartMin+closure.DurationMin)/minutesPerDay
		last := day + 1 + r.Step(t.TaskID).DurationMin/minutesPerDay
		for d := first; d <= last; d++ {
			if from, to, ok := r.occurrence(closure, year, month, d); ok && from.Before(r.end(t)) && t.Start.Before(to) {
				return true
			}
		}
	}
	return false
}

// occurrence returns the time of a weekly period that starts on a date, if one does.
func (r *replay) occurrence(w station.Weekly, year int, month time.Month, day int) (from, to time.Time, ok bool) {
	if !w.Days[time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Weekday()] {
		return from, to, false
	}
	from = time.Date(year, month, day, 0, w.StartMin, 0, 0, r.Zone)
	to = time.Date(year, month, day, 0, w.StartMin+w.DurationMin, 0, 0, r.Zone)
	return from, to, from.Before(to)
}

func (r *replay) checkMachines() {
	uses := make([][]Use, len(r.Machines))
	for _, t := range r.plan.Tasks {
		index := r.Step(t.TaskID).Machine
		if index == station.None {
			continue
		}
		uses[index] = append(uses[index], r.use(t))
		machine, clock := r.Machines[index], t.Start.In(r.Zone)
		if (60*clock.Hour()+clock.Minute())%machine.SlotMin != 0 || !t.Start.Equal(t.Start.Truncate(time.Minute)) {
			r.blameAt(machine.Name, t, reason.ConflictSlot.With(r.name(t), machine.SlotMin))
		}
	}
	for i, m := range r.Machines {
		r.checkCapacity(m.Name, uses[i], m.Count, func(n int) fault.Notice { return reason.ConflictMachine.With(n, m.Count) })
	}
}

// checkCapacity records a conflict wherever more uses come to overlap than a place can take, and returns their peak.
func (r *replay) checkCapacity(place string, uses []Use, capacity int, why func(atOnce int) fault.Notice) (peak int) {
	type event struct {
		time   time.Time
		change int
		use    int
	}
	var events []event
	for i, u := range uses {
		if u.From.Before(u.To) {
			events = append(events, event{u.From, +1, i}, event{u.To, -1, i})
		}
	}
	slices.SortFunc(events, func(a, b event) int { return a.time.Compare(b.time) })
	present := map[int]bool{}
	wasOver := false
	for i, e := range events {
		if e.change > 0 {
			present[e.use] = true
		} else {
			delete(present, e.use)
		}
		if i+1 < len(events) && events[i+1].time.Equal(e.time) {
			continue
		}
		peak = max(peak, len(present))
		if len(present) > capacity && !wasOver {
			var trains []string
			for _, use := range slices.Sorted(maps.Keys(present)) {
				trains = append(trains, uses[use].Train)
			}
			r.Conflicts = append(r.Conflicts, Conflict{place, e.time, trains, why(len(present))})
		}
		wasOver = len(present) > capacity
	}
	return peak
}

func (r *replay) checkTracks() {
	for i, train := range r.Arrivals {
		if humping, ok := r.humping(i); ok {
			r.addStay(station.Receiving, station.TaskID{Train: i}, r.Inbound, train.Time, r.end(humping))
		}
	}
	for i := range r.Departures {
		r.addDepartureStays(i)
	}
	slices.SortStableFunc(r.Stays, func(a, b Stay) int { return cmp.Or(a.Park-b.Park, a.From.Compare(b.From)) })
	for i, park := range r.Parks {
		var all []Use
		byTrack := make([][]Use, park.Tracks+1)
		for _, stay := range r.Stays {
			if stay.Park == i {
				all = append(all, stay.Use)
				byTrack[stay.Track] = append(byTrack[stay.Track], stay.Use)
			}
		}
		full := func(trains int) fault.Notice { return reason.ConflictParkFull.With(trains, park.Tracks) }
		r.Peaks = append(r.Peaks, r.checkCapacity(park.Name, all, park.Tracks, full))
		for track := 1; track <= park.Tracks; track++ {
			r.checkCapacity(park.Name, byTrack[track], 1, func(int) fault.Notice { return reason.ConflictTrack.With(track) })
		}
	}
}

func (r *replay) addDepartureStays(departure int) {
	id := station.TaskID{Outbound: true, Train: departure}
	first, hasFirst := r.tasks[id]
	for i, step := range r.Outbound {
		if r.Parks[step.Park].Role == station.Bowl {
			id.Step = i
		}
	}
	lastInBowl, hasLast := r.tasks[id]
	if !hasFirst || !hasLast {
		return
	}
	from, leaves := first.Start, r.Departures[departure].Time
	for _, c := range r.feeders[departure] {
		if humping, ok := r.humping(c.Arrival); ok && humping.Start.Before(from) {
			from = humping.Start
		}
	}
	if r.Park(station.Departure) == station.None {
		r.addStay(station.Bowl, id, r.Outbound, from, leaves)
		return
	}
	r.addStay(station.Bowl, id, r.Outbound, from, r.end(lastInBowl))
	r.addStay(station.Departure, id, r.Outbound, lastInBowl.Start, leaves)
}

// addStay puts a train in a park, on the track that its tasks there name.
func (r *replay) addStay(role station.Role, id station.TaskID, steps []station.Step, from, to time.Time) {
	stay := Stay{Use: Use{r.Train(id).ID, from, to}, Park: r.Park(role)}
	tracks := r.Parks[stay.Park].Tracks
	for id.Step = range steps {
		switch t := r.tasks[id]; {
		case steps[id.Step].Park != stay.Park || t.Track == 0:
		case t.Track > tracks:
			r.blame(t, reason.ConflictNoTrack.With(r.name(t), t.Track, tracks))
		case stay.Track == 0:
			stay.Track = t.Track
		case t.Track != stay.Track:
			r.blame(t, reason.ConflictMoved.With(r.name(t), t.Track, stay.Track))
		}
	}
	r.Stays = append(r.Stays, stay)
}
