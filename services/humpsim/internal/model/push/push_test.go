package push

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/car"
	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/humptest"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/roll"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/stock"
)

// job returns a train of 35 random cuts and about 57 cars, on the example's main crest.
func job(t *testing.T, train int, speedMS float64) Job {
	t.Helper()
	j := Job{Locomotive: &BuiltIn()[0], Crest: humptest.Main(t), Air: humptest.Air(stock.Weather{WindMS: 3}), DistanceM: 150, SetOutS: 360, Record: true}
	random := chance.Stream(1, "test", train)
	for range 35 {
		j.Cuts, j.SpeedsMS = append(j.Cuts, humptest.Cut(j.Air, random, []int{1, 1, 1, 2, 3}[random.IntN(5)])), append(j.SpeedsMS, speedMS)
	}
	return j
}

func run(t *testing.T, j Job) Result {
	t.Helper()
	r, err := Run(t.Context(), j)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestWorkAtTheRimsEqualsHeightSpeedAndLosses(t *testing.T) {
	for train, speed := range []float64{0.5, 1.2, 1.7, 3} {
		r := run(t, job(t, train, speed))
		if spent := r.GainedKJ + r.ResistanceKJ + r.BrakeKJ; !near.Equal(spent/r.TractionKJ, 1, 5e-4) {
			t.Errorf("at %g m/s: %.1f kJ in, %.1f kJ out", speed, r.TractionKJ, spent)
		}
	}
}

func TestFuelIsTheWorkTimesTheThesisFactor(t *testing.T) {
	const v = 1.5 * 3.6
	for i, factor := range []float64{0.00002*v*v - 0.0030*v + 0.920, -0.00002*v*v - 0.0021*v + 0.969} {
		j := job(t, 0, 1.5)
		j.Locomotive = &BuiltIn()[i]
		r := run(t, j)
		if want := factor * r.TractionKJ / 9.81 / 1000; !near.Equal(r.FuelKg/want, 1, 1e-3) {
			t.Errorf("%s: %.4f kg, want %.4f", j.Locomotive.Name, r.FuelKg, want)
		}
	}
}

func TestALowerCrestSavesTheWorkOfItsLift(t *testing.T) {
	high := job(t, 0, 1.5)
	low := high
	low.Crest = humptest.Crest(t, 7, 37.5, humptest.Route(14))
	massT := 0.0
	for _, c := range high.Cuts {
		massT += c.MassT
	}
	// The vertical curve takes R·i·j/2 off a crest between grades i and j.
	liftM := 0.3 - 350*(0.010*0.045-0.007*0.0375)/2
	saved, want := run(t, high).TractionKJ-run(t, low).TractionKJ, massT*stock.Gravity*liftM
	if !near.Equal(saved/want, 1, 0.15) {
		t.Errorf("saved %.0f kJ, want about %.0f", saved, want)
	}
}

func TestTheDriverHoldsTheSpeedInLowNotches(t *testing.T) {
	seconds := map[int]float64{}
	for train := range 10 {
		r := run(t, job(t, train, 1.5))
		for i, release := range r.Releases {
			if !near.Equal(release.SpeedMS, 1.5, 0.15) {
				t.Errorf("train %d, cut %d leaves at %.3f m/s", train, i, release.SpeedMS)
			}
		}
		for i, m := range r.Log[1:] {
			seconds[m.Control]++
			if m.Control > max(r.Log[i].Control, Coast)+1 {
				t.Fatalf("the notch jumps from %d to %d", r.Log[i].Control, m.Control)
			}
		}
	}
	low, high := seconds[1]+seconds[2]+seconds[3]+seconds[4], seconds[5]+seconds[6]+seconds[7]+seconds[8]
	t.Logf("%.1f%% of the time under power is in notches 1 to 4: %v", 100*low/(low+high), seconds)
	if !(low >= 10*high) {
		t.Errorf("%g s in notches 1 to 4, and %g s above", low, high)
	}
}

func TestACutLeavesWhereItWouldOutrunTheTrain(t *testing.T) {
	j := job(t, 0, 1.5)
	j.Smooth = true
	for i, release := range run(t, j).Releases {
		if want := roll.SteadyRelease(j.Crest, j.Cuts[i], release.SpeedMS).AtM; !(release.AtM >= want-0.3) || !(release.AtM <= want+2.5) {
			t.Errorf("cut %d leaves at %.2f m; at a steady speed it would at %.2f m", i, release.AtM, want)
		}
	}
}

func TestWanderIsTheSpreadOfADriverAboutASmoothOne(t *testing.T) {
	for _, c := range []struct{ speedMS, toleranceMS float64 }{{1.5, 0.1}, {2.5, 0.1}, {2, 0.2}} {
		var speeds, places []float64
		loco := BuiltIn()[0]
		loco.ToleranceMS = c.toleranceMS
		for train := range 10 {
			j := job(t, train, c.speedMS)
			j.Locomotive = &loco
			driven := run(t, j).Releases
			j.Smooth = true
			smooth := run(t, j).Releases
			aheadM := func(i int) float64 {
				return driven[i].AtM - smooth[i].AtM - c.speedMS*(driven[i].TimeS-smooth[i].TimeS)
			}
			for i := 1; i < len(driven); i++ {
				speeds, places = append(speeds, driven[i].SpeedMS-smooth[i].SpeedMS), append(places, (aheadM(i)-aheadM(i-1))/math.Sqrt2)
			}
		}
		speed, place := loco.Wander()
		for _, ratio := range []float64{stat.StdDev(speeds, nil) / speed, stat.StdDev(places, nil) / place} {
			if !(ratio >= 0.7) || !(ratio <= 1.3) {
				t.Errorf("%+v: the measured spread is %.2f of the stated one", c, ratio)
			}
		}
	}
}

func TestSettingOutStopsTheTrainAndCountsItsTime(t *testing.T) {
	j := job(t, 0, 1.5)
	plain := run(t, j)
	j.Cuts[10].Cars[0].NoHump = true
	r := run(t, j)
	if extra := r.TimeS - plain.TimeS; r.Releases[10].SpeedMS != 0 || !(extra >= 360) || !(extra <= 420) {
		t.Errorf("the cut was set out at %g m/s, and took %.0f s more", r.Releases[10].SpeedMS, extra)
	}
}

func TestATrainThatIsTooMuchIsRefused(t *testing.T) {
	heavy := job(t, 0, 1.5)
	heavy.Cuts, heavy.SpeedsMS = slices.Repeat(heavy.Cuts, 6), slices.Repeat(heavy.SpeedsMS, 6)
	blown := job(t, 0, 1.5)
	blown.Air = humptest.Air(stock.Weather{WindMS: 40, WindAngleDeg: 160})
	blown.Locomotive.ShoeForceKN = 10
	for want, j := range map[string]Job{"stalls": heavy, "cannot hold": blown} {
		_, err := Run(t.Context(), j)
		if impossible, ok := errors.AsType[*fault.ImpossibleError](err); !ok || impossible.Reason != "CANNOT_PUSH" || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestEffortKeepsToPowerAdhesionAndTheUsersTable(t *testing.T) {
	chme3, own := BuiltIn()[0], BuiltIn()[0]
	own.Notches = []Notch{{SpeedKmH: []float64{0, 7.2}, EffortKN: []float64{100, 60}}}
	for name, c := range map[string]struct{ got, want float64 }{
		"power":    {chme3.EffortKN(8, 5), 715.0 / 5},
		"adhesion": {chme3.EffortKN(8, 1), 123 * 9.81 * (0.118 + 5/31.1)},
		"table":    {own.EffortKN(1, 1), 80},
	} {
		if !near.Equal(c.got, c.want, 1e-9) {
			t.Errorf("%s: %g kN, want %g", name, c.got, c.want)
		}
	}
}

func TestACancelledPushStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Run(ctx, job(t, 0, 1.5)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestStepsAllocateNothing(t *testing.T) {
	allocations := func(distanceM float64) float64 {
		j := job(t, 0, 1.5)
		j.DistanceM, j.Record = distanceM, false
		return testing.AllocsPerRun(3, func() { run(t, j) })
	}
	if short, long := allocations(150), allocations(3000); !(long <= short) {
		t.Errorf("%g allocations, and %g with 1,900 more steps", short, long)
	}
}

// A train that waits on the rising receiving track has its head highest, so loads at the head have less to climb.
func TestTheWorkOfLiftingFollowsWhereTheLoadsAre(t *testing.T) {
	j := job(t, 0, 1.5)
	cut := func(massT float64) *stock.Cut {
		return j.Air.NewRunner(stock.Runner{MassT: massT, Resistance: 1.5, Type: car.Gondola})
	}
	const half = 25
	j.Cuts = slices.Concat(slices.Repeat([]*stock.Cut{cut(90)}, half), slices.Repeat([]*stock.Cut{cut(22)}, half))
	j.SpeedsMS = slices.Repeat([]float64{1.5}, 2*half)
	loadsFirst := run(t, j).GainedKJ
	slices.Reverse(j.Cuts)
	want := half * (90 - 22) * stock.Gravity * half * j.Cuts[0].LengthM * 0.002
	near.Check(t, "the further work, as a share of the closed form", (run(t, j).GainedKJ-loadsFirst)/want, 1, 0.05)
}
