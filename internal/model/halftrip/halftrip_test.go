package halftrip_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/hirka-rail/hirka/internal/model/halftrip"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/internal/testkit/seeded"
)

func TestWorkedValuesForTenCarsAt30KmH(t *testing.T) {
	n := halftrip.Customary()
	for _, c := range []struct {
		name                 string
		got, want, tolerance float64
	}{
		{"distance to reach the limit and stop", n.ReachM(10, 30), 430, 1e-9},
		{"300 m, short of the limit", n.Minutes(10, 300, 30), 1.43666, 5e-6},
		{"5,000 m", n.Minutes(10, 5000, 30), 10.86, 1e-9},
		{"5,000 m, 1,000 of them at 15 km/h", n.MinutesAtMean(10, 5000, 30, (4000*30+1000*15)/5000), 11.9711, 5e-5},
		{"no distance", n.Minutes(10, 0, 30), 0, 0},
		{"100 m at a steady 5 km/h", halftrip.SteadyMinutes(100, 5), 1.2, 1e-12},
	} {
		if !near.Equal(c.got, c.want, c.tolerance) {
			t.Errorf("%s: got %v, want %v", c.name, c.got, c.want)
		}
	}
}

// The same move in SI units, as equal acceleration and braking around a steady run.
func TestMinutesAgreeWithKinematics(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		n := halftrip.Norms{AlphaS: rapid.Float64Range(0.5, 5).Draw(t, "alpha"), BetaS: rapid.Float64Range(0, 0.5).Draw(t, "beta")}
		cars := rapid.IntRange(0, 100).Draw(t, "cars")
		lengthM, limitKmH := rapid.Float64Range(1, 10000).Draw(t, "length"), rapid.Float64Range(3, 60).Draw(t, "limit")

		acceleration := 2 / (3.6 * (n.AlphaS + n.BetaS*float64(cars)))
		top := min(limitKmH/3.6, math.Sqrt(acceleration*lengthM))
		seconds := 2*top/acceleration + (lengthM-top*top/acceleration)/top
		if got := n.Minutes(cars, lengthM, limitKmH); !near.Equal(got*60/seconds, 1, 1e-9) {
			t.Fatalf("got %v s, want %v s", got*60, seconds)
		}
	})
}
