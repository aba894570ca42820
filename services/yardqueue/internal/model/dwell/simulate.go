package dwell

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/parallel"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/model/stats"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/queue"
)

// reliefReplications is how many replications measure what a limit costs. Pairing makes so few enough.
const reliefReplications = 5

// ExpectedWork returns about how many cars and cut-offs a run handles, with its alternatives and its search for the bottleneck.
func (s *Station) ExpectedWork(run queue.Run, alternatives int, bottleneck bool) float64 {
	perDay := s.Yard.Flow.TrainsPerDay() * s.Receiving().Lengths.Mean()
	for _, service := range s.Services {
		perDay += float64(len(service.Departures)) / daysAWeek
	}
	runs := run.Replications * (1 + alternatives)
	if bottleneck {
		runs += min(run.Replications, reliefReplications) * len(s.limited())
	}
	return float64(runs) * float64(run.WarmUpDays+run.Days+FollowUpDays) * perDay
}

func (s *Station) limited() (limited []Resource) {
	for r, count := range s.Counts() {
		if count > 0 {
			limited = append(limited, Resource(r))
		}
	}
	return limited
}

// Simulate runs the replications on all cores. It refuses a station that cannot keep up, unless the flow is a replay.
func (s *Station) Simulate(ctx context.Context, run queue.Run, progress parallel.Progress) (*Result, error) {
	replay := s.Yard.Flow.Replay() != nil
	gauge := s.Receiving().NewGauge()
	load := gauge.Load(s.Working.Policy)
	overload := gauge.Overload(s.Working.Policy, load)
	if overload != nil && !replay {
		return nil, overload
	}

	tallies, err := parallel.Map(ctx, run.Replications, progress, func(i int) (*tally, error) { return s.replicate(ctx, run, i) })
	cause, explained := s.Demand().overload()
	if !explained {
		cause = reason.ShortOfRoom.With()
	}
	if errors.Is(err, errPiledUp) {
		return nil, reason.StationOverloaded.Refuse(cause)
	}
	if err != nil {
		return nil, err
	}

	growing := !replay && grows(tallies, run.Days)
	if growing && explained {
		return nil, reason.StationOverloaded.Refuse(cause)
	}
	r := s.newResult(run, tallies)
	if r.Cars.Departed == 0 {
		return nil, reason.NoCarDeparts.Refuse()
	}
	r.Load = load
	if overload != nil {
		r.Notices = append(r.Notices, reason.ReplayOverloaded.With(overload))
	}
	if growing || explained {
		r.Notices = append(r.Notices, reason.StationUnsettled.With(cause))
	}
	return r, nil
}

func (s *Station) replicate(ctx context.Context, run queue.Run, replication int) (*tally, error) {
	e := s.newEngine(run, replication)
	return e.tally, e.run(ctx)
}

// grows reports whether the station holds clearly more cars in the second half of the days than in the first.
func grows(tallies []*tally, days int) bool {
	const (
		fewestDays = 14 // so that each half has every weekday
		clearRatio = 1.3
	)
	var all, second float64
	for _, t := range tallies {
		second += t.secondHalfMin
		for _, carMin := range t.parkMin {
			all += carMin
		}
	}
	return days >= fewestDays && second > clearRatio*(all-second)
}

// Change is a figure of another station less that of a result's, on the same trains.
type Change struct {
	// Overload, if set, says why the other cannot keep up. There are then no figures.
	Overload error
	// HumpDwellMin is a car's time until the end of its train's humping.
	DwellMin, HumpDwellMin stats.Estimate
	// Connections is nil if no car has a timetable.
	Connections *stats.Estimate
}

// Compare returns what another way of working changes in the station's result.
func (s *Station) Compare(ctx context.Context, run queue.Run, base *Result, w Working, progress parallel.Progress) (Change, error) {
	var err error
	r := base
	if w.UrgentFirst != s.Working.UrgentFirst || !slices.Equal(w.Policy.Shortest(), s.Working.Policy.Shortest()) {
		other := *s
		other.Working = w
		r, err = other.Simulate(ctx, run, progress)
	}
	if fault.IsImpossible(err) {
		return Change{Overload: err}, nil
	}
	if err != nil {
		return Change{}, err
	}
	change := Change{
		DwellMin:     paired(r.means, base.means, func(m means) float64 { return m.dwellMin }),
		HumpDwellMin: paired(r.means, base.means, func(m means) float64 { return m.humpDwellMin }),
	}
	if base.Connections != nil {
		change.Connections = new(paired(r.means, base.means, func(m means) float64 { return m.connections }))
	}
	return change, nil
}

// paired estimates a figure of a less that of b, over the replications in which both have it.
func paired(a, b []means, figure func(means) float64) stats.Estimate {
	differences := make([]float64, min(len(a), len(b)))
	for i := range differences {
		differences[i] = figure(a[i]) - figure(b[i])
	}
	return stats.Of(slices.DeleteFunc(differences, math.IsNaN))
}

// FindBottleneck lifts each limit in turn, and adds to the station's result what that saves.
//
// The longest wait would not do as a guide, since a queue spreads back from its cause: too few locomotives fill the
// departure tracks, then the bowl, and at last hold trains on the approach.
func (s *Station) FindBottleneck(ctx context.Context, run queue.Run, r *Result, progress parallel.Progress) error {
	limited, replications := s.limited(), min(run.Replications, reliefReplications)
	relieved, err := parallel.Map(ctx, len(limited)*replications, progress, func(i int) (means, error) {
		t, err := s.unlimited(limited[i/replications]).replicate(ctx, run, i%replications)
		if errors.Is(err, errPiledUp) {
			return means{dwellMin: math.NaN()}, nil
		}
		return s.meansOf(t), err
	})
	if err != nil {
		return err
	}
	const leastMin = 1e-6 // above rounding
	most := leastMin
	for i, resource := range limited {
		saving := paired(r.means, relieved[i*replications:][:replications], func(m means) float64 { return m.dwellMin })
		r.Resources[resource].SavingMin = &saving
		if saving.Low > 0 && saving.Mean > most {
			r.Bottleneck, most = &resource, saving.Mean
		}
	}
	return nil
}
