package queue

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/internal/testkit/seeded"
)

func TestPoissonArrivalsWaitAsPollaczekAndKhinchineSay(t *testing.T) {
	f := Front{ServiceMin: 30, Channels: 1, Variation: 1}
	for _, load := range []float64{1e-4, 0.1, 0.5, 0.75, 0.9, 0.99, 0.9999, 0.999999} {
		trains, want := 48*load, 30*load/(2*(1-load))
		if got := f.WaitMin(trains); !scalar.EqualWithinRel(got, want, 1e-7) {
			t.Errorf("load %g: wait %.10g, want %.10g", load, got, want)
		}
		if got := f.PaperWaitMin(trains); !scalar.EqualWithinRel(got, want, 1e-7) {
			t.Errorf("load %g: the paper's wait %.10g, want %.10g", load, got, want)
		}
	}
}

func TestThePapersFormulaIsHighForErlangArrivals(t *testing.T) {
	for order, want := range map[float64]float64{2: 1.14, 4: 1.40} {
		f := Front{ServiceMin: 30, Channels: 1, Variation: 1 / math.Sqrt(order)}
		if got := f.PaperWaitMin(36) / f.WaitMin(36); !near.Equal(got, want, 0.005) {
			t.Errorf("order %g: ratio %.3f, want %.2f", order, got, want)
		}
	}
}

func TestTheIntegratedTailEqualsThePlainSeries(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		shape, load := rapid.Float64Range(0.1, 30).Draw(t, "shape"), rapid.Float64Range(0.2, 0.9).Draw(t, "load")
		want := 0.0
		for n, term := 1.0, 1.0; term > 1e-13*want; n++ {
			a := n * shape
			term = (load*a*mathext.GammaIncReg(a, load*a) - a*mathext.GammaIncReg(a+1, load*a)) / n
			want += term
		}
		if got := spitzer(shape, load); !scalar.EqualWithinRel(got, want, 1e-7) {
			t.Fatalf("wait %.12g, want %.12g", got, want)
		}
	})
}

func TestSeveralChannelsWaitAsASimulationDoes(t *testing.T) {
	const trains, arrivals = 120, 1_000_000
	f := Front{ServiceMin: 27, Channels: 3, Variation: 0.8}
	shape := 1 / (f.Variation * f.Variation)
	intervals := distuv.Gamma{Alpha: shape, Beta: shape / IntervalMin(trains), Src: chance.Source(1, "intervals")}
	free, now, waited := make([]float64, f.Channels), 0.0, 0.0
	for range arrivals {
		now += intervals.Rand()
		first := slices.Index(free, slices.Min(free))
		start := max(now, free[first])
		waited, free[first] = waited+start-now, start+f.ServiceMin
	}
	if got, want := f.WaitMin(trains), waited/arrivals; !scalar.EqualWithinRel(got, want, 0.02) {
		t.Errorf("wait %.4f, simulated %.4f", got, want)
	}
}

func TestWaitsAreFiniteAndUnderKingmansBound(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		f := Front{
			ServiceMin: math.Pow(10, rapid.Float64Range(-3, 3).Draw(t, "service")), Channels: rapid.IntRange(1, 1000).Draw(t, "channels"),
			Variation: math.Pow(10, rapid.Float64Range(-12, 2).Draw(t, "variation")),
		}
		load := 1 - math.Pow(10, rapid.Float64Range(-11, -1e-9).Draw(t, "idle"))
		trains := load / f.Load(1)
		bound := f.Variation * f.Variation * IntervalMin(trains) / (2 * (1 - f.Load(trains)))
		if wait := f.WaitMin(trains); !(wait >= 0 && wait <= bound*(1+1e-6)) {
			t.Fatalf("wait %g, bound %g", wait, bound)
		}
	})
}

// The consists all start at the loading front and take each front in turn, until the waits settle.
func TestAPairsChartIsWhereItsConsistsSettle(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		minutes := func(name string) float64 { return float64(rapid.IntRange(1, 60).Draw(t, name)) }
		p := Pair{
			LoadingMin: minutes("loading"), UnloadingMin: minutes("unloading"), LoadedRunMin: minutes("out"), EmptyRunMin: minutes("back"),
			LoadingChannels: rapid.IntRange(1, 3).Draw(t, "excavators"), UnloadingChannels: rapid.IntRange(1, 3).Draw(t, "tipplers"),
		}
		consists := rapid.IntRange(1, 12).Draw(t, "consists")
		const settling, counted = 600, 600
		ready, loadingFree, unloadingFree := make([]float64, consists), make([]float64, p.LoadingChannels), make([]float64, p.UnloadingChannels)
		var atLoading, atUnloading float64
		for turn := range (settling + counted) * consists {
			c, l, u := turn%consists, turn%p.LoadingChannels, turn%p.UnloadingChannels
			loading := max(ready[c], loadingFree[l])
			arrival := loading + p.LoadingMin + p.LoadedRunMin
			unloading := max(arrival, unloadingFree[u])
			if turn >= settling*consists {
				atLoading += (loading - ready[c]) / float64(counted*consists)
				atUnloading += (unloading - arrival) / float64(counted*consists)
			}
			loadingFree[l], unloadingFree[u], ready[c] = loading+p.LoadingMin, unloading+p.UnloadingMin, unloading+p.UnloadingMin+p.EmptyRunMin
		}
		chart := p.Chart(consists)
		// Several channels can keep the bunches of this start, which moves waiting between the fronts.
		split := p.LoadingChannels == 1 && p.UnloadingChannels == 1
		if !near.Equal(chart.LoadingWaitMin+chart.UnloadingWaitMin-atLoading, atUnloading, 0.1) || split && !near.Equal(chart.LoadingWaitMin, atLoading, 0.1) {
			t.Fatalf("waits %g and %g, want %g and %g", chart.LoadingWaitMin, chart.UnloadingWaitMin, atLoading, atUnloading)
		}
		if first := chart.Turns[0]; !near.Equal(first.LoadingArrival+chart.LoadingWaitMin, chart.CycleMin, 1e-9) {
			t.Fatalf("the chart does not close: %+v", chart)
		}
	})
}
