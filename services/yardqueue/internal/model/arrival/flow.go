package arrival

import (
	"math"
	"math/rand/v2"

	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/internal/model/traffic"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/gamma"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/week"
)

// Flow is a source of arrivals for a simulation. Its exported fields describe it, and are only to be read.
type Flow struct {
	// Law is what the intervals are drawn from. Of a log that is resampled or replayed, it has the mean and the variation.
	traffic.Law

	log    *Log // set if it is resampled or replayed
	replay bool
	speed  float64 // of the log's clock
}

// Fitted returns the flow with the log's mean and variation.
func (f *Fit) Fitted() Flow { return Flow{Law: traffic.Gamma(f.MeanMin, f.Variation)} }

// Profiled returns the flow that follows the log's pattern.
func (f *Fit) Profiled() Flow {
	law := traffic.Gamma(f.MeanMin, f.Pattern.Variation)
	return Flow{Law: law.WithProfile(f.Pattern.Hourly.usableRates(), f.Pattern.Weekday.usableRates())}
}

// Resampled returns the flow that draws from the log's own intervals, whose variation is given.
func (l *Log) Resampled(variation float64) Flow {
	return Flow{Law: traffic.Law{MeanMin: l.MeanIntervalMin(), Variation: variation}, log: l, speed: 1}
}

// Replayed returns the flow that is the log itself, whose variation is given.
func (l *Log) Replayed(variation float64) Flow {
	f := l.Resampled(variation)
	f.replay = true
	return f
}

// Scaled returns the flow with its rate multiplied by factor. It draws the same random numbers.
func (f Flow) Scaled(factor float64) Flow {
	f.Law = f.Law.Scaled(factor)
	f.speed *= factor
	return f
}

// TrainsPerDay returns the mean rate.
func (f Flow) TrainsPerDay() float64 { return week.Day / f.MeanMin }

// IsErlang reports whether the intervals are independent and follow an Erlang law of order 1,000 or less.
func (f Flow) IsErlang() bool {
	return f.log == nil && !f.Profiled() && f.Shape <= highestShape && f.Shape == math.Trunc(f.Shape)
}

// Random reports whether the arrivals depend on the seed.
func (f Flow) Random() bool { return !f.replay && !math.IsInf(f.Shape, 1) }

// Replay returns the log that the flow replays, or nil.
func (f Flow) Replay() *Log {
	if !f.replay {
		return nil
	}
	return f.log
}

// ReplayedAt returns when a replay's train i arrives.
func (f Flow) ReplayedAt(i int) float64 {
	first := f.log.minutes[0]
	return first + (f.log.minutes[i]-first)/f.speed
}

// Times is the arrivals of one replication.
type Times struct {
	flow      Flow
	intervals *gamma.Sampler
	picks     *rand.Rand
	pace      *pace
	now       float64 // in even time
	replayed  int
}

// Times starts a replication's arrivals at a moment. A replay starts with its first train instead.
func (f Flow) Times(seed uint32, replication int, from float64) *Times {
	source := chance.Source(seed, "yard arrivals", replication)
	t := &Times{flow: f, intervals: gamma.New(f.Shape, source), picks: rand.New(source), now: from}
	if f.Profiled() {
		t.pace = newPace(f.Hourly, f.Weekday)
		t.now = t.pace.even(from)
	}
	if f.log == nil && !f.Random() {
		t.now -= f.MeanMin // evenly spaced trains begin with one, or the first day would be a train short
	}
	return t
}

// Next fills buffer with the next arrivals in order, and returns them. They are fewer only as a replay ends.
func (t *Times) Next(buffer []float64) []float64 {
	switch f := &t.flow; {
	case f.replay:
		buffer = buffer[:min(len(buffer), len(f.log.minutes)-t.replayed)]
		for i := range buffer {
			buffer[i] = f.ReplayedAt(t.replayed + i)
		}
		t.replayed += len(buffer)
	case f.log != nil:
		for i := range buffer {
			buffer[i] = f.log.intervals[t.picks.IntN(len(f.log.intervals))]
		}
		t.accumulate(buffer, 1/f.speed)
	default:
		t.intervals.Fill(buffer)
		t.accumulate(buffer, f.MeanMin)
	}
	return buffer
}

// accumulate turns intervals, in units of unitMin, into times.
func (t *Times) accumulate(intervals []float64, unitMin float64) {
	now := t.now
	for i, interval := range intervals {
		now += interval * unitMin
		intervals[i] = now
	}
	t.now = now
	if t.pace != nil {
		for i, even := range intervals {
			intervals[i] = t.pace.real(even)
		}
	}
}
