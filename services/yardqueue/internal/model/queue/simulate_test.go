package queue

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"github.com/hirka-rail/hirka/internal/model/regime"
	"github.com/hirka-rail/hirka/internal/model/traffic"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/arrival"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/week"
)

var longRun = Run{Days: 1000, WarmUpDays: 14, Seed: 1, Replications: 16}

// erlang2Wait is the mean wait in E2/D/1, from Spitzer's identity: the sum over n of E[(n·service − Tₙ)⁺]/n,
// where Tₙ is the time of n arrivals. With a Poisson count N of phases in n·service, that mean is E[(N − 2n)⁺]/rate.
func erlang2Wait(intervalMin, serviceMin float64) (wait float64) {
	rate := 2 / intervalMin
	for n := 1.0; n <= 400; n++ {
		phases := rate * n * serviceMin
		for j := 2*n + 1; j < 4*n+60; j++ {
			logFactorial, _ := math.Lgamma(j + 1)
			wait += (j - 2*n) * math.Exp(j*math.Log(phases)-phases-logFactorial) / rate / n
		}
	}
	return wait
}

func TestErlangArrivalsMatchSpitzersIdentity(t *testing.T) {
	for _, interval := range []float64{45.61, 26} {
		r := simulate(t, simpleYard(arrival.Flow{Law: traffic.Erlang(interval, 2)}), longRun, regime.Policy{0})
		wait := erlang2Wait(interval, 19.5)
		covers(t, "the wait", r.HumpWaitMin, wait)
		covers(t, "the cost", r.Cost, 400+57*12*(wait+19.5)/60)
	}
}

func TestPoissonArrivalsMatchPollaczekKhinchine(t *testing.T) {
	y := simpleYard(arrival.Flow{Law: traffic.Erlang(35, 1)})
	y.Lengths.Sample = []float64{30, 57, 84}
	y.Regimes = []regime.Regime{{FixedMin: 3, HumpMin: 18, TrimMin: 4, Cost: 400}}
	r := simulate(t, y, longRun, regime.Policy{0})

	var cycle, square, carMin float64
	for _, cars := range y.Lengths.Sample {
		humping := 3 + 15*cars/57
		cycle, square, carMin = cycle+(humping+4)/3, square+(humping+4)*(humping+4)/3, carMin+cars*humping/3
	}
	load := cycle / 35
	wait := square / 35 / (2 * (1 - load))
	covers(t, "the wait", r.HumpWaitMin, wait)
	covers(t, "the share that waits", r.WaitedShare, load)
	covers(t, "the hump's use", r.HumpUse, load)
	covers(t, "the cost", r.Cost, 400+12*(57*wait+carMin)/60)
	near.Check(t, "the load", r.Load.Hump, load, 1e-12)
}

func TestCrewsMatchErlangsDelayFormula(t *testing.T) {
	y := simpleYard(arrival.Flow{Law: traffic.Erlang(30, 1)})
	y.Crews, y.Inspection = 2, Inspection{FixedMin: 36, Variation: 1}
	r := simulate(t, y, longRun, regime.Policy{2})
	const load = 0.6
	covers(t, "the wait in M/M/2", r.CrewWaitMin, 36*load*load/(1-load*load))
	covers(t, "the crews at work", r.CrewsInUse, 2*load)
	// By Burke's theorem the trains come out of inspection as a Poisson flow.
	covers(t, "the wait for the hump", r.HumpWaitMin, 16.1*16.1/30/(2*(1-16.1/30)))
}

func TestLittlesLawGivesWhatPoissonArrivalsFind(t *testing.T) {
	y := fullYard()
	y.Flow = arrival.Flow{Law: traffic.Erlang(30, 1)}
	r := simulate(t, y, longRun, regime.Policy{0, 1, 2})
	found, shares := 0.0, r.TracksTaken.Shares()
	for taken, share := range shares {
		found += float64(taken) * share
	}
	covers(t, "the tracks in use", r.TracksInUse, found)
	near.Check(t, "the share that finds every track taken", shares[y.Tracks], r.HeldShare.Mean, 1e-4)
	causes := r.ApproachMin.Mean + r.CrewWaitMin.Mean + r.InspectionMin.Mean + r.HumpWaitMin.Mean + r.HumpingMin.Mean
	near.Check(t, "the sum of the causes", causes, r.DwellMin.Mean, 1e-6)
}

func TestClosureHoldsTrainsButLetsOneFinish(t *testing.T) {
	y := simpleYard(arrival.Flow{Law: traffic.Gamma(60, 0)}) // a train on every hour
	y.Regimes = []regime.Regime{{HumpMin: 20}}
	y.HumpClosed, _ = week.Close(daily(490, 100)) // 08:10 to 09:50
	r := simulate(t, y, Run{Days: 7, WarmUpDays: 1, Replications: 1}, regime.Policy{0})
	// The 08:00 train finishes. The 09:00 train waits 50 min, all closed, and makes the next wait 10.
	near.Check(t, "the wait", r.HumpWaitMin.Mean, 60.0/24, 1e-9)
	near.Check(t, "the wait within closures", r.ClosureWaitMin.Mean, 50.0/24, 1e-9)
	if r.Trains != 7*24 || r.HumpWait.Longest != 50 || r.HumpWait.Percentile(95) != 10 || r.Dwell.Percentile(50) != 20 {
		t.Errorf("%d trains, waits of %v at most and %v at 95%%", r.Trains, r.HumpWait.Longest, r.HumpWait.Percentile(95))
	}
}

func TestPercentilesAreWithinTheirStatedError(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var halves [2]Spread
	times := make([]float64, 10_000)
	for i := range times {
		times[i] = math.Exp(3 * random.NormFloat64())
		halves[i%2].add(times[i])
	}
	halves[0].Merge(&halves[1])
	slices.Sort(times)
	for _, percent := range []int{1, 50, 90, 95, 99, 100} {
		got, exact := halves[0].Percentile(percent), times[percent*100-1]
		if !(got <= exact) || !(got >= exact*0.996-0.004) {
			t.Errorf("percentile %d is %v, want %v", percent, got, exact)
		}
	}
}

func TestResultIsTheSameOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	run := Run{Days: 60, WarmUpDays: 3, Seed: 9, Replications: 12}
	one := simulate(t, fullYard(), run, regime.Policy{0, 2})
	runtime.GOMAXPROCS(5)
	if many := simulate(t, fullYard(), run, regime.Policy{0, 2}); !reflect.DeepEqual(one, many) {
		t.Errorf("one core gives %v, five give %v", one.Cost, many.Cost)
	}
}

func TestMemoryIsFlatInDays(t *testing.T) {
	allocated := func(days int) uint64 {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		simulate(t, fullYard(), Run{Days: days, Seed: 1, Replications: 1}, regime.Policy{0, 2})
		runtime.ReadMemStats(&after)
		return after.TotalAlloc - before.TotalAlloc
	}
	if short, long := allocated(200), allocated(20_000); long > short+short/4 {
		t.Errorf("200 days allocate %d bytes, and 20,000 days %d", short, long)
	}
}

func TestCancelStopsAReplicationInTheMiddle(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	y, blocks := fullYard(), 0
	err := y.play(ctx, Run{Days: 1_000_000}, 0, &player{engine: y.newEngine(regime.Policy{0}), hear: func([]Passage) { blocks++; cancel() }})
	if !errors.Is(err, context.Canceled) || blocks != 1 {
		t.Errorf("got %v after %d blocks", err, blocks)
	}
}

func TestTimelineNeverPutsTwoTrainsOnATrack(t *testing.T) {
	y := fullYard()
	r, err := y.Simulate(t.Context(), Run{Days: 30, WarmUpDays: 2, Seed: 1, Replications: 2}, regime.Policy{0}, 20, nil)
	if err != nil {
		t.Fatal(err)
	}
	freeAt := slices.Repeat([]float64{math.Inf(-1)}, y.Tracks)
	for i, p := range r.Timeline.Trains {
		track := r.Timeline.Tracks[i]
		if track >= y.Tracks || !(p.Entered >= freeAt[track]) {
			t.Fatalf("train %+v takes track %d", p, track)
		}
		freeAt[track] = p.Finished
	}
	if len(r.Timeline.Trains) < 800 || len(r.Timeline.HumpClosed) != 20 || !(freeAt[y.Tracks-1] >= 0) {
		t.Errorf("%d trains, %d closures, tracks last used at %v", len(r.Timeline.Trains), len(r.Timeline.HumpClosed), freeAt)
	}
}
