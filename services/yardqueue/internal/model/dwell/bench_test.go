package dwell

import (
	"fmt"
	"testing"
	"time"

	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/queue"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/week"
)

// BenchmarkYear runs a year of 3,000 cars a day on one core, in the engine and in the plain simulator by turns.
// The engine works out all its figures, and the plain simulator only the mean dwell.
func BenchmarkYear(b *testing.B) {
	s, run := busyStation(b), queue.Run{Days: 365, Seed: 1}
	end := float64(run.Days) * week.Day
	var engineTime, plainTime time.Duration
	for b.Loop() {
		start := time.Now()
		t, err := s.replicate(b.Context(), run, 0)
		if err != nil {
			b.Fatal(err)
		}
		engineTime += time.Since(start)

		start = time.Now()
		var cars, dwellMin float64
		newPlain(s, run, func(car *plainCar) {
			if car.began[Approach] < end {
				cars++
				dwellMin += car.began[Stages] - car.began[Approach]
			}
		}).runUntil(end + 3*week.Day)
		plainTime += time.Since(start)
		near.Check(b, "the dwell", s.meansOf(t).dwellMin, dwellMin/cars, 1e-6)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(engineTime.Seconds()*1000/float64(b.N), "engine-ms/year")
	b.ReportMetric(plainTime.Seconds()*1000/float64(b.N), "plain-ms/year")
	b.ReportMetric(float64(plainTime)/float64(engineTime), "times-as-fast")
}

// BenchmarkMemory shows all that a replication allocates, which bounds what it holds.
func BenchmarkMemory(b *testing.B) {
	s := busyStation(b)
	for _, days := range []int{36, 365, 3650} {
		b.Run(fmt.Sprintf("days=%d", days), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := s.replicate(b.Context(), queue.Run{Days: days, Seed: 1}, 0); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
