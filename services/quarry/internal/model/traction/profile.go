package traction

import "slices"

// Profile is the heights along a route, which is made of slopes. The track before its start is level.
// The zero value has no slopes yet.
type Profile struct {
	// These are by slope. Heights are in mm, which makes a rise over a length in m a grade.
	endsM, endHeightsMM, grades []float64
}

// Add puts a slope at the end of the route.
func (p *Profile) Add(lengthM, grade float64) {
	endM, heightMM := lengthM, lengthM*grade
	if last := len(p.grades) - 1; last >= 0 {
		endM += p.endsM[last]
		heightMM += p.endHeightsMM[last]
	}
	p.endsM = append(p.endsM, endM)
	p.endHeightsMM = append(p.endHeightsMM, heightMM)
	p.grades = append(p.grades, grade)
}

// slopeAt returns the first slope that reaches a position, or the last of all.
func (p *Profile) slopeAt(atM float64) int {
	slope, _ := slices.BinarySearch(p.endsM, atM)
	return min(slope, len(p.endsM)-1)
}

func (p *Profile) heightMM(atM float64) float64 {
	if atM <= 0 {
		return 0
	}
	slope := p.slopeAt(atM)
	return p.endHeightsMM[slope] - p.grades[slope]*(p.endsM[slope]-atM)
}

// under returns the mean grade under a train.
func (p *Profile) under(headM, lengthM float64) float64 {
	return (p.heightMM(headM) - p.heightMM(headM-lengthM)) / lengthM
}

// Steepest is an extreme of the mean grade under a train. Slope is the steepest of those under it there.
type Steepest struct {
	Grade float64
	Slope int
}

// Rise returns the steepest rise that a train of some length has under it on the route, or the level.
func (p *Profile) Rise(lengthM float64) Steepest { return p.steepest(lengthM, 1) }

// Fall returns the steepest fall, as a negative grade, or the level.
func (p *Profile) Fall(lengthM float64) Steepest { return p.steepest(lengthM, -1) }

// steepest looks where the head or the tail is at the end of a slope. The mean grade is linear in between.
func (p *Profile) steepest(lengthM, sign float64) Steepest {
	var (
		found  Steepest
		foundM float64
		startM float64
		routeM = p.endsM[len(p.endsM)-1]
	)
	for _, endM := range p.endsM {
		for _, headM := range [...]float64{endM, min(startM+lengthM, routeM)} {
			if grade := p.under(headM, lengthM); sign*grade > sign*found.Grade {
				found.Grade, foundM = grade, headM
			}
		}
		startM = endM
	}
	// A slope that the train only touches is not under it.
	const touchM = 1e-6
	found.Slope = p.slopeAt(foundM - lengthM + touchM)
	for slope := found.Slope; slope <= p.slopeAt(foundM-touchM); slope++ {
		if sign*p.grades[slope] > sign*p.grades[found.Slope] {
			found.Slope = slope
		}
	}
	return found
}
