package norms

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/hirka-rail/hirka/internal/testkit/seeded"
)

func TestCapacityIsTheCyclesThatFitOneAfterAnother(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		// In tenths of a minute, so that the count is exact where the formula's floats are not.
		count, pause := rapid.IntRange(1, 4).Draw(t, "shifts"), rapid.IntRange(0, 900).Draw(t, "break")
		handling, exchange := rapid.IntRange(5, 4000).Draw(t, "handling"), rapid.IntRange(0, 300).Draw(t, "exchange")
		crew := exchange + rapid.IntRange(0, 600).Draw(t, "further")
		shift, cycle := 14400/count-pause, handling+exchange+20
		s := Shifts{count, float64(pause) / 10}
		f := Front{HandlingMin: float64(handling) / 10, ExchangeMin: float64(exchange) / 10, ExtraMin: 2, Channels: 1, CrewExchangeMin: float64(crew) / 10}
		if got, want := f.Capacity(s), count*shift/cycle; got != want {
			t.Fatalf("capacity %d, want %d", got, want)
		}
		want := 0
		for end := handling + crew + 20; end <= shift; end += cycle {
			want += count
		}
		f.Cleared = true
		if got := f.Capacity(s); got != want {
			t.Fatalf("cleared: capacity %d, want %d", got, want)
		}
	})
}

func TestEachRemedyForAnOverloadedFrontWorks(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		s := Shifts{2, 30}
		f := Front{HandlingMin: rapid.Float64Range(5, 300).Draw(t, "handling"), Channels: rapid.IntRange(1, 3).Draw(t, "channels"),
			Cleared: rapid.Bool().Draw(t, "cleared"), CrewExchangeMin: 20}
		capacity := f.Capacity(s)
		need := capacity + rapid.IntRange(1, 100).Draw(t, "excess")
		quicker, wider := f, f
		quicker.HandlingMin, wider.Channels = f.longestCycleMin(s, need), divideUp(need, capacity/f.Channels)
		v := Volume{Unevenness: 1.15, Reliability: 0.95, IdleDays: 35}
		v.Tonnes = float64(capacity) * v.tonnesPerTrip(1050)
		if quicker.Capacity(s) < need || wider.Capacity(s) < need || v.Trips(1050) != capacity {
			t.Fatalf("for %d trips: quicker %d, wider %d; smaller volume %d of %d", need, quicker.Capacity(s), wider.Capacity(s), v.Trips(1050), capacity)
		}
	})
}
