package trip

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"
	"pgregory.net/rapid"

	"github.com/hirka-rail/hirka/internal/model/halftrip"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/internal/testkit/seeded"
)

var rules = Rules{Consist: Consist{Cars: 10, CarM: 15, LocomotiveM: 20, Norms: halftrip.Customary()}, FrontKmH: 5}

const carsM = 150

func timed(t rapid.TB, r Rules, route []Stretch, e Ends) Trip {
	t.Helper()
	trip, err := r.Time(route, e)
	if err != nil {
		t.Fatal(err)
	}
	return trip
}

func TestUnderOneLimitATripIsTheSumOfItsHalfTrips(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		limit := rapid.Float64Range(5, 80).Draw(t, "limit")
		route, want, half := []Stretch{{LengthM: carsM, LimitKmH: limit}}, 0.0, 0.0
		for _, length := range rapid.SliceOfN(rapid.Float64Range(1, 2000), 1, 8).Draw(t, "lengths") {
			s := Stretch{LengthM: length, LimitKmH: limit, Reversal: rapid.Bool().Draw(t, "reversal")}
			route, half = append(route, s), half+length
			if s.Reversal {
				want, half = want+halftrip.Customary().Minutes(10, half, limit), 0
			}
		}
		want += halftrip.Customary().Minutes(10, half, limit)
		if got := timed(t, rules, route, Ends{}); !scalar.EqualWithinRel(got.RunningMin, want, 1e-7) || !scalar.EqualWithinRel(got.PaperRunningMin, want, 1e-7) {
			t.Fatalf("running %g, by the paper %g, want %g", got.RunningMin, got.PaperRunningMin, want)
		}
	})
}

// byMetres finds the fastest run over a route of whole metres, one metre at a time.
func byMetres(route []Stretch) float64 {
	var limits []float64
	for _, s := range route {
		for range int(s.LengthM) {
			limits = append(limits, s.LimitKmH/3.6)
		}
	}
	rate := 2 / (3.6 * rules.Consist.Norms.Inertia(10)) // m/s²
	speeds := make([]float64, len(limits)+1)
	for x := carsM + 1; x < len(limits); x++ {
		speeds[x] = math.Sqrt(speeds[x-1]*speeds[x-1] + 2*rate)
		for _, limit := range limits[max(0, x-1-int(rules.Consist.LengthM())) : x+1] {
			speeds[x] = min(speeds[x], limit)
		}
	}
	seconds := 0.0
	for x := len(limits) - 1; x >= carsM; x-- {
		speeds[x] = min(speeds[x], math.Sqrt(speeds[x+1]*speeds[x+1]+2*rate))
		seconds += 2 / (speeds[x] + speeds[x+1])
	}
	return seconds / 60
}

func TestSectionsAgreeWithARunMetreByMetre(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		route := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) Stretch {
			return Stretch{LengthM: float64(rapid.IntRange(60, 700).Draw(t, "length")), LimitKmH: float64(rapid.IntRange(8, 50).Draw(t, "limit"))}
		}), 3, 7).Draw(t, "route")
		if got, want := timed(t, rules, route, Ends{}).RunningMin, byMetres(route); !scalar.EqualWithinRel(got, want, 1e-3) {
			t.Fatalf("running %g, want %g", got, want)
		}
	})
}

func TestATripAddsUpItsParts(t *testing.T) {
	r := rules
	r.ReversalMin, r.Delays = 2, Delays{BaseMin: 4, MinPerKm: 0.5, MostMin: 60}
	got := timed(t, r, []Stretch{{LengthM: 2300, LimitKmH: 30, Reversal: true}, {LengthM: 1000, LimitKmH: 30}, {LengthM: 2185, LimitKmH: 30}}, r.Consist.PaperEnds())
	// 5,485 m less 150 of cars, 135 in loading, 15 in leaving and 185 in placing leave 2,000 and 3,000 m.
	const want = 0.18 + (0.86 + 4) + 2 + (0.86 + 6) + 2.22 + 6.5
	if got.RunningM != 5000 || got.Reversals != 1 || !near.Equal(got.Min(), want, 1e-9) || !near.Equal(got.Passings[2].Min, want, 1e-9) {
		t.Errorf("got %+v, want %g min", got, want)
	}
	if atReversal, atSpeed := got.Passings[0].StopMin, got.Passings[1].StopMin; atReversal != 0 || !near.Equal(atSpeed, 0.86, 1e-9) {
		t.Errorf("a stop adds %g min at the reversal and %g at speed, want 0 and 0.86", atReversal, atSpeed)
	}
}
