package arrival

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/hirka-rail/hirka/internal/model/traffic"
)

// FewestToFit is the least number of trains whose intervals have a variance.
const FewestToFit = 3

// highestShape stands for trains that are evenly spaced, or nearly so.
const highestShape = 1000

// Fit is what a log shows.
type Fit struct {
	MeanMin, Variance, Variation float64
	// MeanMargin is half the width of the mean's 95% interval, over the mean.
	MeanMargin float64
	// Gamma has the log's mean and variance. Erlang has its mean, and the whole shape nearest to Gamma's.
	Gamma, Erlang Fitted
	Histogram     []Bin
	// SerialCorrelation is that of each interval with the next.
	SerialCorrelation float64
	// Correlated is set if that is over 0.1 in size, and more than chance explains.
	Correlated bool
	Pattern    Pattern
}

// Fitted is a law, and how well it fits.
type Fitted struct {
	Law
	// Distance is Kolmogorov's statistic.
	Distance float64
	// Test is nil if the log is too short for one.
	Test *Test
}

// Law is a gamma law of intervals.
type Law struct{ Shape, ScaleMin float64 }

// Laws returns the gamma law with a mean and a variation, and the Erlang law nearest to it.
func Laws(meanMin, variation float64) (exact, erlang Law) {
	shape := min(traffic.Shape(variation), highestShape)
	order := max(1, math.Round(shape))
	return Law{shape, meanMin / shape}, Law{order, meanMin / order}
}

func (l Law) distribution() distuv.Gamma { return distuv.Gamma{Alpha: l.Shape, Beta: 1 / l.ScaleMin} }

// Fit fits both laws by the method of moments, since a queue's waits depend most on the mean and the variance.
// The log must have [FewestToFit] trains.
func (l *Log) Fit(ctx context.Context) (*Fit, error) {
	f := &Fit{MeanMin: l.MeanIntervalMin(), Variance: max(0, stat.Variance(l.intervals, nil)), Pattern: l.pattern()}
	f.Variation = math.Sqrt(f.Variance) / f.MeanMin
	f.SerialCorrelation = serialCorrelation(l.intervals, f.MeanMin, f.Variance)
	rootN := math.Sqrt(float64(len(l.intervals)))
	f.MeanMargin = distuv.UnitNormal.Quantile(0.975) * f.Variation / rootN
	f.Correlated = math.Abs(f.SerialCorrelation) > max(0.1, distuv.UnitNormal.Quantile(1-significance/2)/rootN)

	sorted := slices.Clone(l.intervals)
	if err := sortWhile(ctx, sorted, cmp.Compare); err != nil {
		return nil, err
	}
	step := resolution(sorted)
	exact, erlang := Laws(f.MeanMin, f.Variation)
	f.Gamma = Fitted{exact, distance(exact, sorted), testGamma(exact, sorted, step)}
	f.Erlang = Fitted{erlang, distance(erlang, sorted), testErlang(erlang, sorted, step)}
	f.Histogram = histogram(exact, erlang, sorted)
	return f, nil
}

func serialCorrelation(x []float64, mean, variance float64) float64 {
	if math.IsInf(traffic.Shape(math.Sqrt(variance)/mean), 1) {
		return 0
	}
	sum := 0.0
	for i := 1; i < len(x); i++ {
		sum += (x[i-1] - mean) * (x[i] - mean)
	}
	return sum / (variance * float64(len(x)-1))
}

// Bin is one class of a histogram of intervals, with its share of them.
type Bin struct {
	FromMin, ToMin          float64
	Observed, Gamma, Erlang float64
}

// Histogram returns the shares of the two [Laws] with a mean and a variation.
func Histogram(meanMin, variation float64) []Bin {
	exact, erlang := Laws(meanMin, variation)
	return histogram(exact, erlang, nil)
}

// histogram has classes of a round width, fewer for a short log, that reach four standard deviations past the mean.
func histogram(exact, erlang Law, sorted []float64) []Bin {
	classes := 30.0
	if len(sorted) > 0 {
		classes = min(classes, max(6, 2*math.Sqrt(float64(len(sorted)))))
	}
	a, b := exact.distribution(), erlang.distribution()
	reach := a.Mean() + 4*a.StdDev()
	width := roundUp(reach / classes)
	bins := make([]Bin, int(math.Ceil(reach/width)))
	for i := range bins {
		from, to := float64(i)*width, float64(i+1)*width
		bins[i] = Bin{FromMin: from, ToMin: to, Gamma: a.CDF(to) - a.CDF(from), Erlang: b.CDF(to) - b.CDF(from)}
		if len(sorted) > 0 {
			bins[i].Observed = float64(below(sorted, to)-below(sorted, from)) / float64(len(sorted))
		}
	}
	return bins
}

// roundUp returns the next number that is 1, 2 or 5 times a power of ten.
func roundUp(x float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(x)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= x {
			return factor * power
		}
	}
	return 10 * power
}

// below counts the values under x.
func below(sorted []float64, x float64) int {
	n, _ := slices.BinarySearch(sorted, x)
	return n
}

// Use is a way to make a simulation's arrivals from a log.
type Use int

// The uses of a log.
const (
	// UseGamma draws the intervals from the fitted law.
	UseGamma Use = iota + 1
	// UseProfile draws them at a rate that follows the log's hours and weekdays.
	UseProfile
	// UseResample draws them from the log's own intervals.
	UseResample
	// UseReplay takes the log itself.
	UseReplay
)

// BestUse returns the simplest use that the log's tests do not reject.
func (f *Fit) BestUse() Use {
	switch {
	case f.Pattern.Uneven():
		return UseProfile
	case f.Gamma.Test.Rejects():
		return UseResample
	}
	return UseGamma
}
