// Package calibrate fits the cars' resistances and the retarders' errors to speed-trap records.
package calibrate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/hirka-rail/hirka/internal/model/stats"
)

// FewestRecords gives a standard deviation to about an eighth of itself, since its error is 1/√(2n) of it.
const FewestRecords = 30

const (
	folds = 5
	// outlierSDs is further than the tail of any class's gamma law reaches once in 10,000 cars.
	outlierSDs = 7
)

// Reading is one measured value, with the variance that the traps add to it.
type Reading struct {
	// Record counts from 0.
	Record          int
	Value, Variance float64
}

// Law is a mean and a standard deviation.
type Law struct{ Mean, SD float64 }

// logDensity scores a reading. The normal density does that fairly for a law of any shape, since
// it is highest on average at the true mean and variance (Dawid and Sebastiani, 1999).
func (l Law) logDensity(r Reading) float64 {
	const leastVariance = 1e-6
	return distuv.Normal{Mu: l.Mean, Sigma: math.Sqrt(l.SD*l.SD + r.Variance + leastVariance)}.LogProb(r.Value)
}

// Fit is what the readings of one kind show. If they are too few, it has only Former, Records and SetAside.
type Fit struct {
	Law
	Former  Law
	Records int
	// SetAside has the records that lay too far from the rest to be used.
	SetAside []int
	// Centre is the mean of the readings.
	Centre stats.Estimate
	// Gain is how much better the fit predicts a reading that it has not seen than Former does, as a log of likelihoods.
	Gain    stats.Estimate
	Adopted bool
}

// Enough reports whether there were enough records to fit.
func (f *Fit) Enough() bool { return f.Records >= FewestRecords }

// Kept returns the law to use from now on.
func (f *Fit) Kept() Law {
	if f.Adopted {
		return f.Law
	}
	return f.Former
}

// fit estimates a law, and adopts it if it predicts each fold of the readings from the others better than the former law does.
func fit(readings []Reading, former Law, estimate func([]Reading) Law) Fit {
	f := Fit{Former: former}
	readings, f.SetAside = withoutOutliers(readings, former)
	f.Records = len(readings)
	if !f.Enough() {
		return f
	}
	f.Law = estimate(readings)
	f.Centre = stats.Of(values(readings))
	var gains []float64
	for fold := range folds {
		from, to := fold*len(readings)/folds, (fold+1)*len(readings)/folds
		fitted := estimate(slices.Concat(readings[:from], readings[to:]))
		for _, r := range readings[from:to] {
			gains = append(gains, fitted.logDensity(r)-former.logDensity(r))
		}
	}
	f.Gain = stats.Of(gains)
	f.Adopted = f.Gain.Mean > 0
	return f
}

// withoutOutliers measures from the median. Its scale is the interquartile range, which a few wild readings do not move,
// or the former law's if that is wider.
func withoutOutliers(readings []Reading, former Law) (kept []Reading, setAside []int) {
	const quartilesApart = 1.349 // in standard deviations of a normal law
	if len(readings) == 0 {
		return nil, nil
	}
	sorted := values(readings)
	slices.Sort(sorted)
	quantile := func(p float64) float64 { return stat.Quantile(p, stat.Empirical, sorted, nil) }
	median, sd := quantile(0.5), max((quantile(0.75)-quantile(0.25))/quartilesApart, former.SD)
	for _, r := range readings {
		if math.Abs(r.Value-median) <= outlierSDs*math.Sqrt(sd*sd+r.Variance) {
			kept = append(kept, r)
		} else {
			setAside = append(setAside, r.Record)
		}
	}
	return kept, setAside
}

func values(readings []Reading) []float64 {
	list := make([]float64, len(readings))
	for i, r := range readings {
		list[i] = r.Value
	}
	return list
}

// spreadAbout returns the standard deviation about a mean that is left once the traps' variance is taken out.
func spreadAbout(mean float64, readings []Reading) float64 {
	sum := 0.0
	for _, r := range readings {
		sum += (r.Value-mean)*(r.Value-mean) - r.Variance
	}
	return math.Sqrt(max(sum, 0) / float64(len(readings)))
}
