package stats

import (
	"math"
	"testing"

	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/internal/testkit/near"
)

func TestIntervalUsesStudentsTable(t *testing.T) {
	got := Of([]float64{1, 2, 3, 4, 5})
	if half := 2.776445 * math.Sqrt(2.5/5); got.Mean != 3 || !near.Equal(got.High-3, half, 1e-6) || !near.Equal(3-got.Low, half, 1e-6) {
		t.Errorf("estimate %+v, want 3 ± %v", got, half)
	}
}

func TestIntervalCoversTheMeanNineteenTimesInTwenty(t *testing.T) {
	const trials = 4000
	covered := 0
	for trial := range trials { // a stream each, which also checks that neighbouring streams are unrelated
		samples := make([]float64, 4)
		for i := range samples {
			samples[i] = chance.Stream(1, "test", trial, i).NormFloat64()
		}
		if e := Of(samples); e.Low < 0 && 0 < e.High {
			covered++
		}
	}
	if share := float64(covered) / trials; !near.Equal(share, 0.95, 0.012) {
		t.Errorf("covered %v of the time", share)
	}
}

func TestPairingRemovesWhatBothShare(t *testing.T) {
	if got := Paired([]float64{12, 102, 1002}, []float64{10, 100, 1000}); got != Exact(2) {
		t.Errorf("estimate %+v, want exactly 2", got)
	}
}
