package schedule

import (
	"context"
	"slices"
)

// trade looks for the fewest shifts at several numbers of tracks. It returns d, or a plan that it found to be better.
func (s *solver) trade(ctx context.Context, d draft) (draft, []TradePoint, error) {
	plans, err := s.sweep(ctx, d)
	if err != nil {
		return d, nil, err
	}
	slices.SortStableFunc(plans, func(a, b draft) int {
		return slices.Compare([]int{s.bowlPeak(a), len(a.shiftOf)}, []int{s.bowlPeak(b), len(b.shiftOf)})
	})
	var points []TradePoint
	for _, plan := range plans {
		point := TradePoint{BowlTracks: s.bowlPeak(plan), Shifts: len(plan.shiftOf)}
		if len(points) > 0 && point.Shifts >= points[len(points)-1].Shifts {
			continue
		}
		if point.LeastShifts, err = s.shiftBound(ctx, point.BowlTracks, point.Shifts); err != nil {
			return d, nil, err
		}
		if s.Objective == Shifts || s.Objective == BowlTracks && len(points) == 0 {
			d = plan
		}
		points = append(points, point)
	}
	return d, points, nil
}

// sweep returns d, and plans with few shifts for bowls from the smallest to the whole. Each starts from the last.
func (s *solver) sweep(ctx context.Context, d draft) ([]draft, error) {
	plans := []draft{d}
	d, err := s.fewestTracks(ctx, d, goal{})
	least := s.bowlPeak(d)
	for _, tracks := range []int{least, least + 1, least + 2, least + 4, s.tracks} {
		if err != nil {
			break
		}
		d, err = s.saveShifts(ctx, d, goal{bowlTracks: min(tracks, s.tracks)}, moderate)
		plans = append(plans, d)
		if tracks >= s.tracks {
			break
		}
	}
	if err == nil {
		d, err = s.saveTracks(ctx, d, goal{keepShifts: true}, finish)
	}
	return append(plans, d), err
}
