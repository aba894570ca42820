package week

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/hirka-rail/hirka/internal/testkit/seeded"
)

func TestClosuresAgreeWithAWalkHourByHour(t *testing.T) {
	hours := func(t *rapid.T, least, most int) float64 {
		return Hour * float64(rapid.IntRange(least, most).Draw(t, "hours"))
	}
	seeded.Check(t, func(t *rapid.T) {
		var closedHours [168]bool
		periods := make([]Period, rapid.IntRange(0, 6).Draw(t, "periods"))
		for i := range periods {
			from := hours(t, 0, 167)
			periods[i] = Period{from, from + hours(t, 1, 168)}
			for m := from; m < periods[i].To; m += Hour {
				closedHours[int(m/Hour)%168] = true
			}
		}
		closed := func(m float64) bool { return closedHours[(int(m/Hour)%168+168)%168] }
		c, ok := Close(periods)
		if ok != slices.Contains(closedHours[:], false) {
			t.Fatalf("Close reports %v", ok)
		}
		gate := c.Gate()
		for i := 0; ok && i < 20; i++ {
			from := hours(t, -500, 500)
			open, to, within, listed := from, from+hours(t, 0, 400), 0.0, 0.0
			for closed(open) {
				open += Hour
			}
			for m := from; m < to; m += Hour {
				if closed(m) {
					within += Hour
				}
			}
			for _, p := range c.List(from, to, math.MaxInt) {
				listed += p.To - p.From
			}
			if gate.Open(from) != open || c.Within(from, to) != within || listed != within {
				t.Fatalf("%v to %v: opens at %v, want %v; closed for %v and listed for %v, want %v", from, to, gate.Open(from), open, c.Within(from, to), listed, within)
			}
		}
	})
}
