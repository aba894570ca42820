// Package arrival describes how trains reach a yard: a real log, the laws that fit it, and the flows that a simulation draws.
// Times are minutes on the clock of package week.
package arrival

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/week"
)

// Row is one train of a log.
type Row struct {
	Time   time.Time
	Number string
	Cars   int // 0 if unknown
}

// Log is real arrivals in order of time. Trains that arrive together keep the order in which they were given.
type Log struct {
	Rows []Row
	// minutes has each train's time. The first is its local time of the week, and the rest follow by elapsed time.
	minutes []float64
	// clock has each train's local time from the same Monday. It parts from minutes when the clocks change.
	clock     []float64
	intervals []float64
}

// NewLog puts rows in order, and reads their hours and weekdays in zone. They must span some time.
func NewLog(ctx context.Context, rows []Row, zone *time.Location) (*Log, error) {
	if len(rows) < 2 {
		return nil, fault.Invalid("log", "needs at least 2 trains, and has %d", len(rows))
	}
	rows, err := inOrder(ctx, rows)
	if err != nil {
		return nil, err
	}
	first := rows[0].Time.In(zone)
	if first.Equal(rows[len(rows)-1].Time) {
		return nil, fault.Invalid("log", "all %d trains arrive at the same moment, %s; each needs its date and time of day",
			len(rows), first.Format(time.RFC3339))
	}
	daysFromMonday := (int(first.Weekday()) + 6) % 7
	start := float64(daysFromMonday)*week.Day + float64(first.Hour())*week.Hour + float64(first.Minute()) +
		(float64(first.Second())+float64(first.Nanosecond())/1e9)/60
	_, firstOffset := first.Zone()

	n := len(rows)
	l := &Log{Rows: rows, minutes: make([]float64, n), clock: make([]float64, n), intervals: make([]float64, n-1)}
	for i, row := range rows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		_, offset := row.Time.In(zone).Zone()
		l.minutes[i] = start + minutesBetween(first, row.Time)
		l.clock[i] = l.minutes[i] + float64(offset-firstOffset)/60
		if i > 0 {
			l.intervals[i-1] = minutesBetween(rows[i-1].Time, row.Time)
		}
	}
	return l, nil
}

// inOrder returns rows by time, with ties as they were. It sorts small keys, since a stable sort of long logs is slow.
func inOrder(ctx context.Context, rows []Row) ([]Row, error) {
	type key struct{ second, rest int64 } // rest is the nanosecond above the row's place
	keys := make([]key, len(rows))
	for i, row := range rows {
		keys[i] = key{row.Time.Unix(), int64(row.Time.Nanosecond())<<32 | int64(i)}
	}
	err := sortWhile(ctx, keys, func(a, b key) int { return cmp.Or(cmp.Compare(a.second, b.second), cmp.Compare(a.rest, b.rest)) })
	if err != nil {
		return nil, err
	}
	sorted := make([]Row, len(rows))
	for i, k := range keys {
		sorted[i] = rows[uint32(k.rest)]
	}
	return sorted, nil
}

// sortWhile sorts unless ctx ends. From then on all items compare equal, which ends the sort in about one pass.
func sortWhile[T any](ctx context.Context, items []T, compare func(a, b T) int) (err error) {
	calls := 0
	slices.SortFunc(items, func(a, b T) int {
		if calls++; calls%4096 == 0 {
			err = ctx.Err()
		}
		if err != nil {
			return 0
		}
		return compare(a, b)
	})
	return ctx.Err()
}

// minutesBetween is b − a, without the 292-year limit of a [time.Duration].
func minutesBetween(a, b time.Time) float64 {
	return (float64(b.Unix()-a.Unix()) + float64(b.Nanosecond()-a.Nanosecond())/1e9) / 60
}

// SpanMin returns the time from the first train to the last.
func (l *Log) SpanMin() float64 { return minutesBetween(l.Rows[0].Time, l.Rows[len(l.Rows)-1].Time) }

// MeanIntervalMin returns the mean time between trains.
func (l *Log) MeanIntervalMin() float64 { return l.SpanMin() / float64(len(l.intervals)) }

// TimeAt returns the moment that lies at a minute of a replay's clock, within the log's first days.
func (l *Log) TimeAt(minute float64) time.Time {
	return l.Rows[0].Time.Add(time.Duration((minute - l.minutes[0]) * float64(time.Minute))).Round(time.Microsecond)
}

// ClocksChange reports whether the local clocks were put forward or back during the log.
func (l *Log) ClocksChange() bool { return !slices.Equal(l.minutes, l.clock) }

// Lengths returns the cars of those trains whose length is known.
func (l *Log) Lengths() []float64 {
	var lengths []float64
	for _, row := range l.Rows {
		if row.Cars > 0 {
			lengths = append(lengths, float64(row.Cars))
		}
	}
	return lengths
}

// Repeats counts the rows that have the time and the train number of an earlier one.
func (l *Log) Repeats() int {
	repeats := 0
	for from, to := 0, 1; from < len(l.Rows); from, to = to, to+1 {
		for to < len(l.Rows) && l.Rows[to].Time.Equal(l.Rows[from].Time) {
			to++
		}
		if to-from == 1 {
			continue
		}
		together := slices.SortedFunc(slices.Values(l.Rows[from:to]), func(a, b Row) int { return cmp.Compare(a.Number, b.Number) })
		for i, row := range together[1:] {
			if row.Number != "" && row.Number == together[i].Number {
				repeats++
			}
		}
	}
	return repeats
}

// LongestGap returns the longest interval and the arrival that opens it. The gap is suspect if it is over three times
// the next longest, and even a Poisson flow with the mean of the rest would leave one so long in under 1 log in 1,000.
func (l *Log) LongestGap() (minutes float64, after time.Time, suspect bool) {
	at := slices.Index(l.intervals, slices.Max(l.intervals))
	minutes = l.intervals[at]
	rest := slices.Delete(slices.Clone(l.intervals), at, at+1)
	if n := float64(len(rest)); n > 1 {
		suspect = minutes > 3*slices.Max(rest) && minutes > math.Log(1000*n)*(l.SpanMin()-minutes)/n
	}
	return minutes, l.Rows[at].Time, suspect
}
