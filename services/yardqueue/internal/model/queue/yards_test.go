package queue

import (
	"fmt"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/hirka-rail/hirka/internal/model/regime"
	"github.com/hirka-rail/hirka/internal/model/stats"
	"github.com/hirka-rail/hirka/internal/model/traffic"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/arrival"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/week"
)

// simpleYard has three regimes, unlimited tracks and no inspection.
func simpleYard(flow arrival.Flow) *Yard {
	return &Yard{Flow: flow, Lengths: Lengths{Nominal: 57}, CarHourCost: 12, Regimes: []regime.Regime{
		{Name: "slow", HumpMin: 19.5, Cost: 400}, {Name: "medium", HumpMin: 17.2, Cost: 480}, {Name: "fast", HumpMin: 16.1, Cost: 560},
	}}
}

// fullYard has every feature at once.
func fullYard() *Yard {
	y := simpleYard(arrival.Flow{Law: traffic.Gamma(30, 0.9)})
	y.Lengths.SD, y.Tracks, y.Crews = 6, 6, 2
	y.Inspection = Inspection{FixedMin: 12, PerCarMin: 0.4, Variation: 0.2}
	y.HumpClosed, _ = week.Close(daily(480, 30))
	y.InspectionClosed = y.HumpClosed
	for i := range y.Regimes {
		y.Regimes[i].TrimMin = 2
	}
	return y
}

func daily(from, minutes float64) (periods []week.Period) {
	for day := 0.0; day < week.Length; day += week.Day {
		periods = append(periods, week.Period{From: day + from, To: day + from + minutes})
	}
	return periods
}

// onGrid draws a multiple of 5 minutes, so that events often fall together.
func onGrid(t *rapid.T, name string, least, most int) float64 {
	return 5 * float64(rapid.IntRange(least/5, most/5).Draw(t, name))
}

// drawClosures keeps to the hours around the turn of the week, where drawTrains starts.
func drawClosures(t *rapid.T, name string) ([]week.Period, week.Closures) {
	periods := make([]week.Period, rapid.IntRange(0, 4).Draw(t, name))
	for i := range periods {
		from := math.Mod(onGrid(t, "closed from", -120, 600)+week.Length, week.Length)
		periods[i] = week.Period{From: from, To: from + onGrid(t, "closed for", 5, 120)}
	}
	closures, _ := week.Close(periods)
	return periods, closures
}

func drawYard(t *rapid.T) *plainYard {
	y := &plainYard{Yard: Yard{
		Lengths: Lengths{Nominal: 40}, CarHourCost: float64(rapid.IntRange(0, 30).Draw(t, "car-hour")),
		Tracks: rapid.IntRange(0, 4).Draw(t, "tracks"), Crews: rapid.IntRange(0, 3).Draw(t, "crews"),
	}}
	for i := range rapid.IntRange(1, 3).Draw(t, "regimes") {
		fixedMin := onGrid(t, "fixed", 0, 5)
		y.Regimes = append(y.Regimes, regime.Regime{
			Name: fmt.Sprint(i), FixedMin: fixedMin, HumpMin: fixedMin + onGrid(t, "variable", 5, 25),
			TrimMin: onGrid(t, "trim", 0, 10), Cost: onGrid(t, "cost", 0, 500),
		})
	}
	y.humpClosed, y.HumpClosed = drawClosures(t, "hump closures")
	y.inspectionClosed, y.InspectionClosed = drawClosures(t, "inspection closures")
	return y
}

// drawTrains also makes the yard's lengths and inspection describe the trains.
func drawTrains(t *rapid.T, y *plainYard, least, most int) []Train {
	vary, random := rapid.Bool().Draw(t, "lengths vary"), rapid.Bool().Draw(t, "inspections vary")
	now, inspection := onGrid(t, "start", -120, 0), onGrid(t, "inspection", 0, 60)
	y.Inspection = Inspection{FixedMin: inspection}
	if random {
		y.Inspection = Inspection{FixedMin: 30, Variation: 1}
	}
	trains := make([]Train, rapid.IntRange(least, most).Draw(t, "trains"))
	for i := range trains {
		now += onGrid(t, "interval", 0, 50)
		trains[i] = Train{Order: i, Arrived: now, Cars: 40, InspectionMin: inspection}
		if vary {
			trains[i].Cars = 20 * float64(rapid.IntRange(1, 4).Draw(t, "cars"))
		}
		if random {
			trains[i].InspectionMin = onGrid(t, "inspection", 0, 60)
		}
		y.Lengths.Sample = append(y.Lengths.Sample, trains[i].Cars)
	}
	return trains
}

func drawPolicy(t *rapid.T, y *Yard) regime.Policy {
	return rapid.SliceOfN(rapid.IntRange(0, len(y.Regimes)-1), 1, 5).Draw(t, "policy")
}

func simulate(tb testing.TB, y *Yard, run Run, policy regime.Policy) *Result {
	tb.Helper()
	result, err := y.Simulate(tb.Context(), run, policy, 0, nil)
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

// covers fails the test unless the exact value lies within twice the estimate's 95% margin, and that margin is under 3%.
func covers(t *testing.T, name string, got stats.Estimate, exact float64) {
	t.Helper()
	if margin := got.High - got.Mean; !near.Equal(got.Mean, exact, 2*margin+1e-9) || !(margin <= 0.03*exact) {
		t.Errorf("%s is %.4f ± %.4f, want %.4f", name, got.Mean, margin, exact)
	}
}
