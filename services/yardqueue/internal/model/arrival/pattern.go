package arrival

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/hirka-rail/hirka/internal/model/traffic"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/week"
)

// A profile is used and tested only if the log holds each of its periods about twice.
const (
	ShortestForHours    = 1.5 * week.Day
	shortestForWeekdays = 13 * week.Day
)

// Pattern is how a log's rate moves through the day and the week.
type Pattern struct {
	Hourly, Weekday Profile
	// Variation is that of the intervals on a clock that runs faster as the rate is higher: the unevenness that the profiles leave.
	Variation float64
}

// Profile is a log's trains by hour from midnight, or by day from Monday.
type Profile struct {
	Trains []int
	// Rates are relative to the mean rate, and allow for how much of each period the log covers.
	Rates []float64
	// Test is of an even flow. It is nil if the log is too short for one.
	Test *Test

	expected []float64 // the trains of an even flow
	usable   bool
}

// Uneven reports whether the log's rate varies by more than chance explains.
func (p *Pattern) Uneven() bool { return p.Hourly.Test.Rejects() || p.Weekday.Test.Rejects() }

func (l *Log) pattern() Pattern {
	p := Pattern{Hourly: l.profile(24, week.Hour, ShortestForHours), Weekday: l.profile(7, week.Day, shortestForWeekdays)}
	pace := newPace(p.Hourly.usableRates(), p.Weekday.usableRates())
	intervals := make([]float64, len(l.intervals))
	for i := range intervals {
		intervals[i] = max(0, pace.even(l.clock[i+1])-pace.even(l.clock[i])) // the clocks may have gone back
	}
	if mean, variance := stat.MeanVariance(intervals, nil); mean > 0 && variance > 0 {
		p.Variation = math.Sqrt(variance) / mean
	}
	p.Hourly.test(p.Variation)
	p.Weekday.test(p.Variation)
	return p
}

func (l *Log) profile(periods int, periodMin, shortest float64) Profile {
	p := Profile{Trains: make([]int, periods), Rates: make([]float64, periods), expected: make([]float64, periods)}
	cycle := float64(periods) * periodMin
	for _, t := range l.clock {
		p.Trains[(int(math.Floor(t/periodMin))%periods+periods)%periods]++
	}
	first, last := slices.Min(l.clock), slices.Max(l.clock)
	for i := range periods {
		spent := func(t float64) float64 { // in period i, up to t
			cycles := math.Floor(t / cycle)
			return cycles*periodMin + min(max(t-cycles*cycle-float64(i)*periodMin, 0), periodMin)
		}
		p.Rates[i] = 1
		if covered := spent(last) - spent(first); covered > 0 {
			p.expected[i] = float64(len(l.clock)) * covered / (last - first)
			p.Rates[i] = float64(p.Trains[i]) / p.expected[i]
		}
	}
	p.usable = l.SpanMin() >= shortest
	return p
}

func (p *Profile) usableRates() []float64 {
	if !p.usable {
		return nil
	}
	return p.Rates
}

// test runs Pearson's test. Trains that bunch scatter the counts more than a Poisson flow does, by the square of the
// variation, and the statistic is divided by that.
func (p *Profile) test(variation float64) {
	if !p.usable || slices.Min(p.expected) < fewestExpected {
		return
	}
	observed := make([]float64, len(p.Trains))
	for i, n := range p.Trains {
		observed[i] = float64(n)
	}
	p.Test = newTest(stat.ChiSquare(observed, p.expected)/max(1, variation*variation), len(observed)-1)
}

const hoursInWeek = 7 * 24

// pace maps real time to even time, in which trains come at a constant rate, and back. The two agree at the start of each week.
// Element h is the even time at hour h.
type pace [hoursInWeek + 1]float64

// newPace takes relative rates by hour and by weekday. Either may be empty.
func newPace(hourly, weekday []float64) *pace {
	hourly, weekday = traffic.Relative(hourly), traffic.Relative(weekday)
	var p pace
	for h := range hoursInWeek {
		rate := 1.0
		if len(hourly) > 0 {
			rate *= hourly[h%24]
		}
		if len(weekday) > 0 {
			rate *= weekday[h/24]
		}
		p[h+1] = p[h] + rate*week.Hour
	}
	return &p
}

func (p *pace) even(t float64) float64 {
	monday := week.Start(t)
	hours := max(0, t-monday) / week.Hour
	h := min(int(hours), hoursInWeek-1)
	return monday + p[h] + (hours-float64(h))*(p[h+1]-p[h])
}

func (p *pace) real(even float64) float64 {
	monday := week.Start(even)
	into := min(max(even-monday, math.SmallestNonzeroFloat64), p[hoursInWeek])
	h := below(p[:], into) - 1 // p[h] < into ≤ p[h+1], so an hour with no trains is never chosen
	return monday + (float64(h)+(into-p[h])/(p[h+1]-p[h]))*week.Hour
}
