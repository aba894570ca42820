package day

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hirka-rail/hirka/services/quarry/internal/model/norms"
)

// maxSpans bounds the steps and holds of a schedule together.
const maxSpans = 40_000

// Span is a stretch of a day, in minutes from the start of its first shift.
type Span struct{ FromMin, ToMin float64 }

// Step is a span of one consist's day.
type Step struct {
	Span
	Consist  int
	Activity Activity
	// Resource is what it runs to, works at or waits for, or [Open].
	Resource int
	Flow     int
	// Leg is set while it runs. The shares are how much of the leg it has done at each end of the span.
	Leg                *Leg
	FromShare, ToShare float64
}

// Hold is a span for which a consist holds one channel of a resource.
type Hold struct {
	Span
	Resource, Channel, Consist int
}

// Schedule is one day in full. No span in it runs through a break.
type Schedule struct {
	Met                                                  bool
	OnWheelsAtStartT, LoadedT, UnloadedT, OnWheelsAtEndT float64
	// Steps are by consist, Holds are by resource, and both are then by time.
	Steps  []Step
	Holds  []Hold
	Breaks []Span
	Blasts []Blast
	// Cut says that the day had too many spans, and its last ones are missing.
	Cut bool

	shifts norms.Shifts
	// startMin is the start of the day on the engine's clock.
	startMin float64
}

// recordDay is [engine.runDay] with everything written down. It starts a new tally.
func (e *engine) recordDay(ctx context.Context, day int) (*Schedule, error) {
	s := &Schedule{OnWheelsAtStartT: e.onWheelsT(), shifts: e.Shifts, startMin: float64(day) * e.Shifts.DayWorkMin()}
	e.tally = newTally(e.Railway)
	e.log = s
	met, err := e.runDay(ctx, day)
	e.log = nil
	if err != nil {
		return nil, err
	}
	s.Met = met
	s.LoadedT = e.tally.loadedT
	s.UnloadedT = e.tally.unloadedT
	s.OnWheelsAtEndT = e.onWheelsT()
	slices.SortStableFunc(s.Steps, func(a, b Step) int { return a.Consist - b.Consist })
	slices.SortStableFunc(s.Holds, func(a, b Hold) int { return cmp.Or(a.Resource-b.Resource, cmp.Compare(a.FromMin, b.FromMin)) })
	for shift := range e.Shifts.Count {
		if end := float64(shift+1) * e.Shifts.LengthMin(); e.Shifts.BreakMin > 0 {
			s.Breaks = append(s.Breaks, Span{end - e.Shifts.BreakMin, end})
		}
	}
	for _, b := range e.Blasts {
		if b.daysUntil(e.daysBefore+day) == 0 {
			s.Blasts = append(s.Blasts, b)
		}
	}
	return s, nil
}

func (e *engine) onWheelsT() (tonnes float64) {
	for i := range e.consists {
		if c := &e.consists[i]; c.loaded {
			tonnes += e.Stocks[c.stock].PayloadT
		}
	}
	return tonnes
}

func (s *Schedule) addStep(step Step) {
	if step.Activity == parked {
		return
	}
	sharePerMin := (step.ToShare - step.FromShare) / (step.ToMin - step.FromMin)
	for _, step.Span = range s.onClock(step.Span) {
		step.ToShare = step.FromShare + sharePerMin*(step.ToMin-step.FromMin)
		s.Steps = append(s.Steps, step)
		step.FromShare = step.ToShare
	}
}

func (s *Schedule) addHold(hold Hold) {
	for _, hold.Span = range s.onClock(hold.Span) {
		s.Holds = append(s.Holds, hold)
	}
}

// onClock turns a span of working time into its part in each shift, by the day's clock.
func (s *Schedule) onClock(working Span) []Span {
	s.Cut = len(s.Steps)+len(s.Holds) >= maxSpans
	if s.Cut {
		return nil
	}
	var spans []Span
	workMin := s.shifts.ShiftWorkMin()
	for shift := range s.shifts.Count {
		begins := s.startMin + float64(shift)*workMin
		from := max(working.FromMin-begins, 0)
		to := min(working.ToMin-begins, workMin)
		if offset := float64(shift) * s.shifts.LengthMin(); to-from > instant {
			spans = append(spans, Span{offset + from, math.Min(offset+to, norms.DayMin)})
		}
	}
	return spans
}
