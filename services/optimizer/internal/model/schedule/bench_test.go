package schedule_test

import (
	"context"
	"errors"
	"runtime"
	"runtime/metrics"
	"testing"
	"time"

	"github.com/hirka-rail/hirka/services/optimizer/internal/model/schedule"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/station/stationtest"
)

// used returns the CPU seconds that Go code has taken so far, and the bytes that it has allocated.
func used() (seconds, bytes float64) {
	runtime.GC() // brings the figures up to date
	samples := []metrics.Sample{{Name: "/cpu/classes/user:cpu-seconds"}, {Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(samples)
	return samples[0].Value.Float64(), float64(samples[1].Value.Uint64())
}

// BenchmarkTenWeeks reports the time and the memory of ten weeks as ratios to those of one.
func BenchmarkTenWeeks(b *testing.B) {
	for name, objective := range map[string]schedule.Objective{"tracks": schedule.BowlTracks, "shifts": schedule.Shifts} {
		b.Run(name, func(b *testing.B) {
			var seconds, bytes [2]float64
			for b.Loop() {
				for i, days := range []int{7, 70} {
					s := stationtest.Busy(days)
					secondsBefore, bytesBefore := used()
					plan(b, s, schedule.Options{Objective: objective, Effort: 10})
					secondsAfter, bytesAfter := used()
					seconds[i] += secondsAfter - secondsBefore
					bytes[i] += bytesAfter - bytesBefore
				}
			}
			b.ReportMetric(seconds[1]/seconds[0], "time-ratio")
			b.ReportMetric(bytes[1]/bytes[0], "memory-ratio")
		})
	}
}

// BenchmarkCancel reports the longest that a plan of ten weeks goes on past a deadline, over a range of them.
func BenchmarkCancel(b *testing.B) {
	s := stationtest.Busy(70)
	var longest time.Duration
	for b.Loop() {
		for allowed := time.Millisecond; allowed < 2*time.Second; allowed = allowed * 3 / 2 {
			ctx, cancel := context.WithTimeout(b.Context(), allowed)
			deadline, _ := ctx.Deadline()
			if _, err := schedule.Plan(ctx, s, schedule.Options{Effort: schedule.DefaultEffort}); !errors.Is(err, context.DeadlineExceeded) {
				b.Fatal(err)
			}
			longest = max(longest, time.Since(deadline))
			cancel()
		}
	}
	b.ReportMetric(float64(longest.Microseconds())/1000, "ms-late")
}
