package replay

import (
	"slices"
	"time"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/station"
)

func (r *replay) checkStaff() {
	if len(r.Rosters) == 0 {
		return
	}
	r.checkShifts()
	r.checkPeople()
	work := make([][]Use, len(r.plan.Shifts))
	for _, t := range r.plan.Tasks {
		if t.Shift == station.None {
			r.blame(t, reason.ConflictNobody.With(r.name(t)))
			continue
		}
		work[t.Shift] = append(work[t.Shift], r.use(t))
		shift, end := r.plan.Shifts[t.Shift], r.ShiftEnds[t.Shift]
		roster := r.Rosters[shift.Roster]
		if end.After(shift.Start) && (t.Start.Before(shift.Start) || r.end(t).After(end)) {
			r.blameAt(roster.Name, t, reason.ConflictOffDuty.With(r.name(t), shift.Number))
		}
		if !slices.Contains(roster.Parks, r.Step(t.TaskID).Park) {
			r.blame(t, reason.ConflictUnknown.With(r.name(t), roster.Name))
		}
	}
	for i, shift := range r.plan.Shifts {
		busy := func(int) fault.Notice { return reason.ConflictBusy.With(shift.Number) }
		r.checkCapacity(r.Rosters[shift.Roster].Name, work[i], 1, busy)
	}
}

// checkShifts finds the end of each shift: the latest, if its roster has several that start together.
func (r *replay) checkShifts() {
	for _, shift := range r.plan.Shifts {
		roster, end := r.Rosters[shift.Roster], shift.Start
		year, month, day := shift.Start.In(r.Zone).Date()
		for _, hours := range roster.Shifts {
			if from, to, ok := r.occurrence(hours, year, month, day); ok && from.Equal(shift.Start) && to.After(end) {
				end = to
			}
		}
		if end.Equal(shift.Start) {
			why := reason.ConflictNoShift.With(shift.Number)
			r.Conflicts = append(r.Conflicts, Conflict{Place: roster.Name, Time: shift.Start, Why: why})
		}
		r.ShiftEnds = append(r.ShiftEnds, end)
	}
}

func (r *replay) checkPeople() {
	type rosterDay struct {
		roster int
		date   string
	}
	dayOf := func(s station.Shift) rosterDay { return rosterDay{s.Roster, s.Start.In(r.Zone).Format(time.DateOnly)} }
	people := map[rosterDay]int{}
	for _, shift := range r.plan.Shifts {
		people[dayOf(shift)]++
	}
	for _, shift := range r.plan.Shifts {
		if roster, called := r.Rosters[shift.Roster], people[dayOf(shift)]; called > roster.PeoplePerDay {
			why := reason.ConflictPeople.With(called, roster.PeoplePerDay)
			r.Conflicts = append(r.Conflicts, Conflict{Place: roster.Name, Time: shift.Start, Why: why})
			delete(people, dayOf(shift))
		}
	}
}
