package humping

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/hirka-rail/hirka/internal/model/stats"
)

// maxBatches is how many batches the trains are divided into, if there are as many.
const maxBatches = 10

// Sample is what the trains of a regime show of the error of having humped only them.
type Sample struct {
	// Batches are the means over runs of consecutive trains. There are none for a single train.
	Batches []Figures

	separations, stalls, hardCouplings share
}

// add counts one of a number of trains.
func (s *Sample) add(f *Figures, train, trains int) {
	s.separations.add(f.FailedSeparations, f.RolledCuts)
	s.stalls.add(f.Stalls, f.RolledCuts)
	s.hardCouplings.add(f.HardCouplings, f.RolledCuts)
	if trains == 1 {
		return
	}
	n := min(trains, maxBatches)
	if s.Batches == nil {
		s.Batches = make([]Figures, n)
	}
	firstOf := func(batch int) int { return (batch*trains + n - 1) / n }
	batch := train * n / trains
	s.Batches[batch].add(*f, 1/float64(firstOf(batch+1)-firstOf(batch)))
}

// Risks are shares of the cuts that roll.
type Risks struct {
	Separation, Stall, HardCoupling stats.Estimate
}

// Risks returns the shares with their intervals.
func (s *Sample) Risks() Risks {
	return Risks{s.separations.estimate(), s.stalls.estimate(), s.hardCouplings.estimate()}
}

// share gathers the sums for a ratio of events x to cuts y, train by train.
type share struct{ n, x, y, xx, xy, yy float64 }

func (s *share) add(x, y float64) {
	s.n++
	s.x += x
	s.y += y
	s.xx += x * x
	s.xy += x * y
	s.yy += y * y
}

// estimate returns the ratio r of the sums, with Student's interval on the residuals x − r·y
// (Cochran, Sampling Techniques, chapter 6).
func (s *share) estimate() stats.Estimate {
	r := ratio(s.x, s.y)
	if s.n < 2 || s.y == 0 {
		return stats.Exact(r).Clamp(0, 1)
	}
	variance := max(s.xx-2*r*s.xy+r*r*s.yy, 0) / (s.n - 1)
	half := distuv.StudentsT{Sigma: 1, Nu: s.n - 1}.Quantile(0.975) * math.Sqrt(variance*s.n) / s.y
	return stats.Estimate{Mean: r, Low: r - half, High: r + half}.Clamp(0, 1)
}
