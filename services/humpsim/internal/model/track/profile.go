package track

import (
	"math"
	"slices"
)

// Slope is a stretch of one grade. A positive grade falls in the direction of humping.
type Slope struct {
	LengthM, GradePermille, CurveDeg float64
	Switches                         int
}

// TurningPerM is the resistance of the slope's switches and curves, in N/kN for each (m/s)².
// Over the whole slope they take (0.56·switches + 0.23·degrees)·v²·10⁻³ m of energy height.
func (s Slope) TurningPerM() float64 {
	return (0.56*float64(s.Switches) + 0.23*s.CurveDeg) / s.LengthM
}

// Profile is the height of the rail along one route: straight grades joined by parabolic vertical
// curves, so that the grade has no jumps. The first and last grades run on without end.
// Distances are from the point where the crest's two grades meet, which is at height 0.
type Profile struct {
	starts []float64
	pieces []piece
}

// piece gives the height h + slope·d + bend·d² at a distance d past from.
type piece struct {
	from, h, slope, bend float64
}

func (p *piece) at(x float64) (heightM, gradePermille float64) {
	d := x - p.from
	return p.h + d*(p.slope+d*p.bend), -1000 * (p.slope + 2*d*p.bend)
}

// NewProfile joins slopes that lead up to the crest and slopes that lead down from it. A vertical
// curve is shortened where it would take more than half of a slope.
func NewProfile(approach, descent []Slope, radiusM float64) Profile {
	var x, h float64
	for _, s := range approach {
		x, h = x-s.LengthM, h+s.LengthM*s.GradePermille/1000
	}
	slopes := slices.Concat(approach, descent)
	var p Profile
	p.add(piece{from: x, h: h, slope: -slopes[0].GradePermille / 1000})
	for i, s := range slopes[:len(slopes)-1] {
		next := slopes[i+1]
		before, after := -s.GradePermille/1000, -next.GradePermille/1000
		x, h = x+s.LengthM, h+s.LengthM*before
		half := min(radiusM*max(after-before, before-after), s.LengthM, next.LengthM) / 2
		if half > 1e-6 {
			p.add(piece{from: x - half, h: h - half*before, slope: before, bend: (after - before) / (4 * half)})
		}
		if after != before {
			p.add(piece{from: x + half, h: h + half*after, slope: after})
		}
	}
	return p
}

func (p *Profile) add(next piece) {
	p.starts, p.pieces = append(p.starts, next.from), append(p.pieces, next)
}

func (p *Profile) index(x float64) int {
	low, high := 0, len(p.starts)
	for high-low > 1 {
		if middle := (low + high) / 2; p.starts[middle] <= x {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// At returns the height and the grade at x.
func (p *Profile) At(x float64) (heightM, gradePermille float64) { return p.pieces[p.index(x)].at(x) }

// Height returns the height at x.
func (p *Profile) Height(x float64) float64 {
	h, _ := p.At(x)
	return h
}

// Uniform returns the point up to which the profile has its first grade, and that grade.
func (p *Profile) Uniform() (untilM, gradePermille float64) {
	untilM = math.Inf(1)
	if len(p.starts) > 1 {
		untilM = p.starts[1]
	}
	return untilM, -1000 * p.pieces[0].slope
}

// Accumulate adds weight times the height and the grade at xs[i]+offset to heights[i] and
// grades[i]. The xs must rise, which saves a search for each.
func (p *Profile) Accumulate(xs []float64, offset, weight float64, heights, grades []float64) {
	k := p.index(xs[0] + offset)
	for i, x := range xs {
		x += offset
		for k+1 < len(p.starts) && p.starts[k+1] <= x {
			k++
		}
		h, grade := p.pieces[k].at(x)
		heights[i] += weight * h
		grades[i] += weight * grade
	}
}

// RetarderType is a kind of retarder, under the name by which a request knows it.
type RetarderType struct {
	Name string
	Retarder
}

// BuiltInRetarders returns common retarders of the 1520 mm network. docs/hump-inputs.md says where each figure comes from.
func BuiltInRetarders() []RetarderType {
	return []RetarderType{
		{"KZ-5", Retarder{EnergyHeightM: 1.4, MaxEntryMS: 8.5, ExitErrorMS: 0.3, EnergyPerUseKWh: 0.13}},
		{"KZ-3", Retarder{EnergyHeightM: 1, MaxEntryMS: 8.5, ExitErrorMS: 0.3, EnergyPerUseKWh: 0.08}},
		{"RNZ-2M", Retarder{EnergyHeightM: 0.45, MaxEntryMS: 6, ExitErrorMS: 0.2, EnergyPerUseKWh: 0.02}},
	}
}
