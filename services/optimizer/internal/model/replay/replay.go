// Package replay checks a station's plan against every rule, whoever made it.
//
// It shares no code with the search in package schedule, and works in another way: by instants and the local clock,
// one rule at a time. So a slip in the search cannot hide behind the same slip here.
package replay

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/station"
)

// Report is what a replay found.
type Report struct {
	// Conflicts are in the order of their places, times and trains. The plan works if there are none.
	Conflicts []Conflict
	// Stays are in the order of their parks and starts.
	Stays []Stay
	// Peaks has the most tracks held at once in each park.
	Peaks []int
	// ShiftEnds has the end of each of the plan's shifts, or its start if the roster has no such shift.
	ShiftEnds []time.Time
	// Cars are those of the connections that the plan makes. They wait MeanDwellMin from their arrival until their
	// departure is ready, and MeanBookedMin until it leaves.
	Cars                        int
	MeanDwellMin, MeanBookedMin float64
}

// Conflict is a rule that a plan breaks.
type Conflict struct {
	// Place is the name of a park, a machine or a roster.
	Place  string
	Time   time.Time
	Trains []string
	Why    fault.Notice
}

// Stay is the time for which a train holds a track of a park.
type Stay struct {
	Use
	Park int
	// Track is 0 if the plan leaves it open.
	Track int
}

// Use is the time for which a train takes up a track, a machine or a person.
type Use struct {
	Train    string
	From, To time.Time
}

// replay is the state of one check.
type replay struct {
	*station.Station
	Report
	plan  station.Plan
	tasks map[station.TaskID]station.Task
	// feeders lists the connections that the plan must make, by departure.
	feeders [][]station.Connection
}

// Check replays a plan, whose indexes must all refer to something in the station or in the plan.
func Check(ctx context.Context, s *station.Station, plan station.Plan) (Report, error) {
	r := &replay{Station: s, plan: plan, tasks: map[station.TaskID]station.Task{}}
	r.findFeeders()
	r.findTasks()
	for i := range s.Arrivals {
		r.checkArrival(i)
	}
	for i := range s.Departures {
		r.checkDeparture(i)
	}
	r.checkFixed()
	r.checkClosures(ctx)
	r.checkMachines()
	r.checkTracks()
	r.checkStaff()
	r.measureDwell()
	slices.SortStableFunc(r.Conflicts, func(a, b Conflict) int {
		return cmp.Or(cmp.Compare(a.Place, b.Place), a.Time.Compare(b.Time), slices.Compare(a.Trains, b.Trains))
	})
	return r.Report, ctx.Err()
}

func (r *replay) findFeeders() {
	missed := make([]bool, len(r.Connections))
	for _, i := range r.plan.Missed {
		missed[i] = true
	}
	r.feeders = make([][]station.Connection, len(r.Departures))
	for i, c := range r.Connections {
		if !missed[i] {
			r.feeders[c.Departure] = append(r.feeders[c.Departure], c)
		}
	}
}

// findTasks keeps the first entry for each task. The other rules see only that one.
func (r *replay) findTasks() {
	all := r.plan.Tasks
	r.plan.Tasks = nil
	for _, t := range all {
		if _, seen := r.tasks[t.TaskID]; seen {
			r.blame(t, reason.ConflictTwice.With(r.name(t)))
			continue
		}
		r.tasks[t.TaskID] = t
		r.plan.Tasks = append(r.plan.Tasks, t)
	}
}

func (r *replay) name(t station.Task) string { return r.Step(t.TaskID).Name }

func (r *replay) end(t station.Task) time.Time {
	return t.Start.Add(time.Duration(r.Step(t.TaskID).DurationMin) * time.Minute)
}

func (r *replay) use(t station.Task) Use { return Use{r.Train(t.TaskID).ID, t.Start, r.end(t)} }

// blame records a conflict of one task, in its park.
func (r *replay) blame(t station.Task, why fault.Notice) {
	r.blameAt(r.Parks[r.Step(t.TaskID).Park].Name, t, why)
}

func (r *replay) blameAt(place string, t station.Task, why fault.Notice) {
	r.Conflicts = append(r.Conflicts, Conflict{place, t.Start, []string{r.Train(t.TaskID).ID}, why})
}

// checkTrain checks that a train has all its tasks, in order. It returns those that it has.
func (r *replay) checkTrain(id station.TaskID, steps []station.Step) []station.Task {
	var found []station.Task
	for id.Step = range steps {
		t, ok := r.tasks[id]
		if !ok {
			r.blame(station.Task{TaskID: id, Start: r.Train(id).Time}, reason.ConflictMissing.With(steps[id.Step].Name))
			continue
		}
		if len(found) > 0 {
			previous := found[len(found)-1]
			if early := r.end(previous).Sub(t.Start); early > 0 {
				r.blame(t, reason.ConflictOrder.With(r.name(t), early.Minutes(), r.name(previous)))
			}
		}
		found = append(found, t)
	}
	return found
}

func (r *replay) checkArrival(arrival int) {
	tasks := r.checkTrain(station.TaskID{Train: arrival}, r.Inbound)
	if len(tasks) == 0 {
		return
	}
	if early := r.Arrivals[arrival].Time.Sub(tasks[0].Start); early > 0 {
		r.blame(tasks[0], reason.ConflictArrival.With(r.name(tasks[0]), early.Minutes()))
	}
}

func (r *replay) checkDeparture(departure int) {
	tasks := r.checkTrain(station.TaskID{Outbound: true, Train: departure}, r.Outbound)
	if len(tasks) == 0 {
		return
	}
	first, last := tasks[0], tasks[len(tasks)-1]
	for _, c := range r.feeders[departure] {
		humping, ok := r.humping(c.Arrival)
		if early := r.end(humping).Sub(first.Start); ok && early > 0 {
			r.blame(first, reason.ConflictFeeder.With(r.name(first), early.Minutes(), r.Arrivals[c.Arrival].ID))
		}
	}
	if late := r.end(last).Sub(r.Departures[departure].Time); late > 0 {
		r.blame(last, reason.ConflictLate.With(r.name(last), late.Minutes()))
	}
}

func (r *replay) humping(arrival int) (station.Task, bool) {
	t, ok := r.tasks[station.TaskID{Train: arrival, Step: len(r.Inbound) - 1}]
	return t, ok
}

func (r *replay) checkFixed() {
	for _, fixed := range r.Fixed {
		if t, ok := r.tasks[fixed.TaskID]; ok && !t.Start.Equal(fixed.Start) {
			r.blame(t, reason.ConflictFixed.With(r.name(t), fixed.Start.In(r.Zone).Format("2006-01-02 15:04")))
		}
	}
}

func (r *replay) measureDwell() {
	var ready, booked float64 // in car-seconds
	for departure, connections := range r.feeders {
		last, ok := r.tasks[station.TaskID{Outbound: true, Train: departure, Step: len(r.Outbound) - 1}]
		if !ok {
			continue
		}
		for _, c := range connections {
			arrived := r.Arrivals[c.Arrival].Time.Unix()
			r.Cars += c.Cars
			ready += float64(int64(c.Cars) * (r.end(last).Unix() - arrived))
			booked += float64(int64(c.Cars) * (r.Departures[departure].Time.Unix() - arrived))
		}
	}
	if r.Cars > 0 {
		r.MeanDwellMin = ready / float64(60*r.Cars)
		r.MeanBookedMin = booked / float64(60*r.Cars)
	}
}
