// Package daytest audits simulated days from their schedules alone. It shares no logic with the simulation.
package daytest

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/hirka-rail/hirka/services/quarry/internal/model/day"
)

const (
	instantMin = 1e-6
	// slack is for sums of minutes and of tonnes.
	slack = 1e-3
)

// Audit checks consecutive days of a railway whose every leg has sections.
func Audit(r *day.Railway, consists int, days []*day.Schedule) error {
	for i, s := range days {
		err := errors.Join(auditHolds(r, s), auditSteps(r, s, consists))
		if !(math.Abs(s.OnWheelsAtStartT+s.LoadedT-s.UnloadedT-s.OnWheelsAtEndT) <= slack) {
			err = errors.Join(err, errors.New("the loads do not balance"))
		}
		if i > 0 && s.OnWheelsAtStartT != days[i-1].OnWheelsAtEndT {
			err = errors.Join(err, errors.New("it does not start with the loads that the day before left"))
		}
		if err != nil {
			return fmt.Errorf("day %d: %w", i+1, err)
		}
	}
	return nil
}

func overlap(a, b day.Span) bool {
	return a.FromMin < b.ToMin-2*instantMin && b.FromMin < a.ToMin-2*instantMin
}

// auditHolds checks that nothing is held by more consists than it has room for.
func auditHolds(r *day.Railway, s *day.Schedule) error {
	for i, h := range s.Holds {
		together := 1
		for k := i - 1; k >= 0 && s.Holds[k].Resource == h.Resource; k-- {
			if s.Holds[k].ToMin > h.FromMin+instantMin {
				together++
			}
		}
		if together > r.Resources[h.Resource].Capacity {
			return fmt.Errorf("%d consists hold %+v at %+v", together, r.Resources[h.Resource], h)
		}
	}
	return nil
}

// auditSteps checks that each consist's steps fill its day, and that it works only one stock's flows.
func auditSteps(r *day.Railway, s *day.Schedule, consists int) error {
	holds := make([][]day.Hold, consists)
	for _, h := range s.Holds {
		holds[h.Consist] = append(holds[h.Consist], h)
	}
	busyMin := make([]float64, consists)
	for i, step := range s.Steps {
		busyMin[step.Consist] += step.ToMin - step.FromMin
		var held []int
		for _, h := range holds[step.Consist] {
			if h.FromMin <= step.FromMin+instantMin && h.ToMin >= step.ToMin-instantMin {
				held = append(held, h.Resource)
			}
		}
		if fault := stepFault(r, s, step, held); fault != "" {
			return fmt.Errorf("%+v %s", step, fault)
		}
		if before := s.Steps[max(i-1, 0)]; before.Consist == step.Consist && r.Flows[before.Flow].Stock != r.Flows[step.Flow].Stock {
			return fmt.Errorf("%+v works the flow of another stock", step)
		}
	}
	for consist, minutes := range busyMin {
		if !(math.Abs(minutes-r.Shifts.DayWorkMin()) <= slack) {
			return fmt.Errorf("consist %d accounts for %g min", consist, minutes)
		}
	}
	return nil
}

// stepFault says what is wrong with a step, given all that its consist holds throughout.
func stepFault(r *day.Railway, s *day.Schedule, step day.Step, held []int) string {
	holds := func(resource int) bool { return slices.Contains(held, resource) }
	onSection := slices.ContainsFunc(held, func(i int) bool { return r.Resources[i].Kind == day.Section })
	running := step.Activity.Running()
	working := running || step.Activity == day.Loading || step.Activity == day.Unloading
	usesResource := working || step.Activity == day.Upkeep || step.Activity == day.WaitingForExcavator
	mayStandOnSection := step.Activity == day.BrokenDown || step.Activity == day.WaitingForBlast
	switch {
	case running && slices.ContainsFunc(step.Leg.Sections, func(i int) bool { return !holds(i) }):
		return "runs over a section that it does not hold"
	case step.Activity == day.BrokenDown && !onSection:
		return "has broken down on the line, and does not block it"
	case onSection && !running && !mayStandOnSection:
		return "stands on a section"
	case usesResource && step.Resource != day.Open && !holds(step.Resource):
		return "does not hold what it uses"
	case slices.ContainsFunc(s.Breaks, func(b day.Span) bool { return overlap(b, step.Span) }):
		return "runs through a break"
	}
	for _, b := range s.Blasts {
		if working && overlap(b.Span, step.Span) && slices.ContainsFunc(b.Closes, holds) {
			return "works where a blast has closed"
		}
	}
	return ""
}
