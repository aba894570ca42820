package arrival

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"
	_ "time/tzdata"

	"gonum.org/v1/gonum/floats"

	"github.com/hirka-rail/hirka/internal/model/traffic"
	"github.com/hirka-rail/hirka/internal/testkit/near"
)

var monday = time.Date(2026, 3, 2, 0, 0, 0, 0, time.UTC)

func logAt(t *testing.T, zone *time.Location, minutes ...float64) *Log {
	t.Helper()
	rows := make([]Row, len(minutes))
	for i, m := range minutes {
		rows[i].Time = monday.Add(time.Duration(m * float64(time.Minute)))
	}
	l, err := NewLog(t.Context(), rows, zone)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func fitOf(t *testing.T, l *Log) *Fit {
	t.Helper()
	fit, err := l.Fit(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return fit
}

func draw(f Flow, replication, n int) []float64 {
	return f.Times(1, replication, 0).Next(make([]float64, n))
}

// logOf draws a log that is kept to the minute, as real ones are.
func logOf(t *testing.T, f Flow, replication, n int) *Log {
	t.Helper()
	times := draw(f, replication, n)
	for i := range times {
		times[i] = math.Round(times[i])
	}
	return logAt(t, time.UTC, times...)
}

func TestFitOfAnUnsortedLogWithATie(t *testing.T) {
	fit := fitOf(t, logAt(t, time.UTC, 60, 0, 120, 20, 60)) // intervals of 20, 40, 0 and 60
	near.Check(t, "the mean", fit.MeanMin, 30, 1e-12)
	near.Check(t, "the variance", fit.Variance, 2000.0/3, 1e-9)
	near.Check(t, "the gamma shape", fit.Gamma.Shape, 1.35, 1e-12)
	near.Check(t, "the Erlang order", fit.Erlang.Shape, 1, 0)
	near.Check(t, "the distance from the exponential law", fit.Erlang.Distance, 0.25, 1e-12)
	near.Check(t, "the serial correlation", fit.SerialCorrelation, -0.65, 1e-12)
	if fit.Gamma.Test != nil || fit.Pattern.Hourly.Test != nil {
		t.Error("five trains were tested")
	}
}

func TestFitFindsTheLawThatMadeTheLog(t *testing.T) {
	fit := fitOf(t, logOf(t, Flow{Law: traffic.Gamma(45.61, 0.86)}, 0, 11_553))
	near.Check(t, "the mean", fit.MeanMin, 45.61, 1)
	near.Check(t, "the variation", fit.Variation, 0.86, 0.02)
	if fit.Gamma.Test.Rejects() || !fit.Erlang.Test.Rejects() || fit.Pattern.Uneven() || fit.Correlated {
		t.Errorf("gamma %+v, Erlang %+v, by hour %+v", fit.Gamma.Test, fit.Erlang.Test, fit.Pattern.Hourly.Test)
	}
	for _, b := range fit.Histogram {
		near.Check(t, "a class's share", b.Observed, b.Gamma, 0.015)
	}
}

func TestTrueHypothesesAreSeldomRejected(t *testing.T) {
	logs := 400
	if testing.Short() {
		logs = 30
	}
	for _, trains := range []int{110, 1000} {
		for _, variation := range []float64{0.5, 0.86, 1, 1.3} {
			var law, pattern, gap int
			for i := range logs {
				l := logOf(t, Flow{Law: traffic.Gamma(45, variation)}, i, trains)
				fit := fitOf(t, l)
				_, _, suspect := l.LongestGap()
				law, pattern, gap = law+count(fit.Gamma.Test.Rejects()), pattern+count(fit.Pattern.Uneven()), gap+count(suspect)
			}
			t.Logf("%d trains, variation %v: of %d logs, %d reject gamma, %d show a pattern, %d a gap", trains, variation, logs, law, pattern, gap)
			if max(law, pattern, gap) > 3+logs/30 {
				t.Error("that is too many")
			}
		}
	}
}

func count(happened bool) int {
	if happened {
		return 1
	}
	return 0
}

func TestPatternIsFoundAndNotCountedTwice(t *testing.T) {
	hourly := slices.Concat(slices.Repeat([]float64{3}, 8), slices.Repeat([]float64{1}, 12), make([]float64, 4))
	flow := Flow{Law: traffic.Gamma(30, 0.5).WithProfile(hourly, []float64{2, 2, 2, 2, 2, 1, 1})}
	fit := fitOf(t, logOf(t, flow, 0, 20_000))
	if !fit.Pattern.Hourly.Test.Rejects() || !fit.Pattern.Weekday.Test.Rejects() || !(fit.Variation >= 1) {
		t.Fatalf("by hour %+v, by weekday %+v, variation %v", fit.Pattern.Hourly.Test, fit.Pattern.Weekday.Test, fit.Variation)
	}
	found := fit.Profiled()
	near.Check(t, "the mean", found.MeanMin, 30, 0.3)
	near.Check(t, "the variation that is left", found.Variation, 0.5, 0.02)
	if !floats.EqualApprox(found.Hourly, flow.Hourly, 0.06) || !floats.EqualApprox(found.Weekday, flow.Weekday, 0.03) {
		t.Errorf("found %.2f and %.2f", found.Hourly, found.Weekday)
	}
}

func TestRatesAllowForPartDays(t *testing.T) {
	var minutes []float64
	for m := 5.0; m < 60*60; m += 10 { // two and a half days
		minutes = append(minutes, m)
	}
	hourly := fitOf(t, logAt(t, time.UTC, minutes...)).Pattern.Hourly
	if hourly.Trains[5] != 18 || hourly.Trains[20] != 12 || !near.Equal(hourly.Rates[5], hourly.Rates[20], 1e-9) {
		t.Errorf("%v trains give the rates %.2f", hourly.Trains, hourly.Rates)
	}
}

func TestHoursAreLocalAndIntervalsElapsedWhenTheClocksChange(t *testing.T) {
	kyiv, err := time.LoadLocation("Europe/Kyiv")
	if err != nil {
		t.Fatal(err)
	}
	const saturdayNoon = 26*1440 + 720 // 28 March, UTC
	l := logAt(t, kyiv, saturdayNoon, saturdayNoon+1440, saturdayNoon+2880)
	fit := fitOf(t, l)
	if fit.MeanMin != 1440 || fit.Pattern.Hourly.Trains[14] != 1 || fit.Pattern.Hourly.Trains[15] != 2 || !l.ClocksChange() {
		t.Errorf("a mean of %v, and by hour %v", fit.MeanMin, fit.Pattern.Hourly.Trains)
	}
	if want := []int{1, 0, 0, 0, 0, 1, 1}; !slices.Equal(fit.Pattern.Weekday.Trains, want) {
		t.Errorf("by weekday %v, want %v", fit.Pattern.Weekday.Trains, want)
	}
}

func TestResamplingDrawsOnlyTheLogsIntervals(t *testing.T) {
	times := draw(logAt(t, time.UTC, 0, 10, 60).Resampled(0).Scaled(2), 0, 4000)
	for i := 1; i < len(times); i++ {
		if interval := times[i] - times[i-1]; interval != 5 && interval != 25 {
			t.Fatalf("drew %v", interval)
		}
	}
	near.Check(t, "the mean", times[len(times)-1]/4000, 15, 0.5)
}

func TestReplayRunsFasterFromItsFirstTrain(t *testing.T) {
	if got := draw(logAt(t, time.UTC, 100, 160, 120).Replayed(0).Scaled(2), 0, 10); !slices.Equal(got, []float64{100, 110, 130}) {
		t.Errorf("got %v", got)
	}
}

func TestProfiledArrivalsStayInOrderAndOutOfEmptyHours(t *testing.T) {
	hourly := make([]float64, 24)
	hourly[6], hourly[7] = 1, 3
	times := Flow{Law: traffic.Gamma(20, 3).WithProfile(hourly, nil)}.Times(1, 0, -20_000).Next(make([]float64, 20_000))
	outside := func(m float64) bool { hour := (m - 1440*math.Floor(m/1440)) / 60; return hour < 6 || hour > 8 }
	if !slices.IsSorted(times) || slices.ContainsFunc(times, outside) {
		t.Errorf("in order: %v; the first outside is number %d", slices.IsSorted(times), slices.IndexFunc(times, outside))
	}
}

func TestCancelCutsASortShort(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	compared := 0
	err := sortWhile(ctx, rand.New(rand.NewPCG(1, 2)).Perm(100_000), func(a, b int) int {
		compared++
		cancel()
		return cmp.Compare(a, b)
	})
	if err == nil || compared > 5000 {
		t.Errorf("got %v after %d comparisons", err, compared)
	}
}
