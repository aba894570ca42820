package schedule

import "context"

// solver runs the searches that answer one request.
type solver struct {
	searcher
	Options
	// tracks are the bowl's, and leastTracks a bound on how many a plan needs.
	tracks, leastTracks int
	// root has the windows that every plan keeps.
	root *narrower
	// leastShifts has the bounds found so far, by the bowl's tracks.
	leastShifts map[int]int
}

// A search's size: its rounds, and its moves for each task at each unit of effort.
type size struct{ rounds, moves int }

var (
	repair   = size{rounds: 16, moves: 4}
	thorough = size{rounds: 8, moves: 20}
	moderate = size{rounds: 6, moves: 8}
	brief    = size{rounds: 3, moves: 4}
	finish   = size{rounds: 2, moves: 2}
)

func (s *solver) budget(of size, stage Stage) budget {
	b := budget{rounds: of.rounds, movesPerTask: of.moves * s.Effort}
	if s.Progress != nil {
		b.progress = s.Progress(stage)
	}
	return b
}

func (s *solver) findPlan(ctx context.Context) (draft, error) {
	b := s.budget(repair, FindingPlan)
	b.progress.Report(0)
	s.root = s.newNarrower(s.capacities(s.tracks))
	if !s.root.possible(ctx) {
		return draft{}, s.refuseAsProven(ctx)
	}
	// Times move far more freely with no people attached, so they are settled first.
	d, works, err := s.mend(ctx, s.firstDraft(), goal{bowlTracks: s.tracks, timesOnly: true}, b)
	if works {
		d, works, err = s.mend(ctx, d, goal{bowlTracks: s.tracks}, b)
	}
	if err == nil && !works {
		err = s.refuseAsFound(ctx, d)
	}
	return d, err
}

// optimize lowers the objective, and then briefly the tracks and the shifts.
func (s *solver) optimize(ctx context.Context, d draft) (draft, error) {
	var err error
	keep := goal{bowlTracks: s.tracks}
	switch s.Objective {
	case Shifts:
		if d, err = s.saveShifts(ctx, d, keep, thorough); err != nil {
			return d, err
		}
		return s.saveTracks(ctx, d, goal{keepShifts: true}, finish)
	case Dwell:
		keep.aim = shortDwell
		isBest := func(d draft) bool { return s.dwell(d.start) == s.dwell(s.root.earliest) }
		if d, err = s.improve(ctx, d, keep, s.budget(moderate, ShorteningDwell), isBest); err != nil {
			return d, err
		}
		keep.keepDwell = true
		d, err = s.saveTracks(ctx, d, keep, finish)
	default:
		d, err = s.fewestTracks(ctx, d, keep)
	}
	if err != nil || !s.staffed() {
		return d, err
	}
	keep.bowlTracks = s.bowlPeak(d)
	return s.saveShifts(ctx, d, keep, brief)
}

// fewestTracks lowers the bowl's tracks at any cost in shifts. It finds times with no people attached, and then people
// for them. Only if there are too few does it move the people with the times.
func (s *solver) fewestTracks(ctx context.Context, d draft, keep goal) (draft, error) {
	times := s.firstDraft()
	times.start = d.start
	keep.timesOnly = true
	times, err := s.saveTracks(ctx, times, keep, repair)
	if err != nil || s.bowlPeak(times) == s.bowlPeak(d) {
		return d, err
	}
	keep.timesOnly = false
	keep.bowlTracks = s.bowlPeak(times)
	staffed, works, err := s.mend(ctx, times, keep, s.budget(repair, SavingTracks))
	if err != nil || works {
		return staffed, err
	}
	return s.saveTracks(ctx, d, keep, repair)
}

// saveTracks takes the bowl's tracks away one by one, for as long as the draft can be mended.
func (s *solver) saveTracks(ctx context.Context, d draft, keep goal, of size) (draft, error) {
	b := s.budget(of, SavingTracks)
	progress, first := b.progress, s.bowlPeak(d)
	for peak := first; peak > s.leastTracks; peak = s.bowlPeak(d) {
		keep.bowlTracks = peak - 1
		b.progress = func(share float64) { progress.Report((float64(first-peak) + share) / float64(first-s.leastTracks)) }
		mended, works, err := s.mend(ctx, d, keep, b)
		if !works {
			return d, err
		}
		d = mended
	}
	return d, nil
}

func (s *solver) saveShifts(ctx context.Context, d draft, keep goal, of size) (draft, error) {
	b := s.budget(of, SavingShifts)
	least, err := s.shiftBound(ctx, keep.bowlTracks, len(d.shiftOf))
	if err != nil {
		return d, err
	}
	keep.aim = fewShifts
	return s.improve(ctx, d, keep, b, func(d draft) bool { return len(d.shiftOf) <= least })
}

// shiftBound returns a bound on the shifts of plans for a bowl of some tracks. Such a plan with known shifts exists.
func (s *solver) shiftBound(ctx context.Context, tracks, known int) (int, error) {
	if least, ok := s.leastShifts[tracks]; ok {
		return least, nil
	}
	n := s.newNarrower(s.capacities(tracks))
	n.possible(ctx)
	least, err := n.leastShifts(ctx, known)
	if s.leastShifts == nil {
		s.leastShifts = map[int]int{}
	}
	s.leastShifts[tracks] = least
	return least, err
}

// tidy does each task as early as it can be done with no more tracks and no more shifts.
func (s *solver) tidy(ctx context.Context, d draft) (draft, error) {
	g := goal{aim: shortDwell, bowlTracks: s.bowlPeak(d), keepShifts: true}
	return s.improve(ctx, d, g, s.budget(finish, ShorteningDwell), func(draft) bool { return false })
}

func (s *solver) bound(ctx context.Context, d draft) (least float64, reached bool, err error) {
	switch s.Objective {
	case Shifts:
		shifts, err := s.shiftBound(ctx, s.tracks, len(d.shiftOf))
		return float64(shifts), len(d.shiftOf) == shifts, err
	case Dwell:
		return s.dwell(s.root.earliest), s.dwell(d.start) == s.dwell(s.root.earliest), nil
	}
	return float64(s.leastTracks), s.bowlPeak(d) == s.leastTracks, nil
}

// dwell returns the mean minutes from a car's arrival until its departure is ready, if the tasks have these starts.
func (p *problem) dwell(start []int) float64 {
	var seconds, cars int64
	for _, c := range p.made {
		_, last := p.outboundTasks(c.Departure)
		ready := p.time(start[last] + p.tasks[last].DurationMin)
		seconds += int64(c.Cars) * (ready.Unix() - p.station.Arrivals[c.Arrival].Time.Unix())
		cars += int64(c.Cars)
	}
	return float64(seconds) / float64(60*max(cars, 1))
}
