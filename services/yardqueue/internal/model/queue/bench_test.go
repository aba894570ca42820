package queue

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"testing"
	"time"

	"github.com/hirka-rail/hirka/internal/model/regime"
	"github.com/hirka-rail/hirka/internal/model/traffic"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/arrival"
)

var (
	benchRun = Run{Days: 3650, Seed: 1, Replications: 8}
	sink     float64
)

// lindley is the least that a simulation of Ek/D/1 can do: draw each interval's phases by the standard library,
// and carry one wait to the next.
func lindley(phases int, meanMin, serviceMin float64, trains int) (meanWait float64) {
	random, phaseMin := rand.New(rand.NewPCG(1, 2)), meanMin/float64(phases)
	var wait, sum float64
	for range trains {
		interval := random.ExpFloat64()
		for range phases - 1 {
			interval += random.ExpFloat64()
		}
		wait = max(0, wait+serviceMin-phaseMin*interval)
		sum += wait
	}
	return sum / float64(trains)
}

func timed(work func()) float64 {
	start := time.Now()
	work()
	return float64(time.Since(start).Nanoseconds())
}

// BenchmarkSimulateBesideLindley times all of Simulate on Ek/D/1 and one core, in turns with the bare recursion.
// It takes the quickest turn of each, which other work on the machine disturbs least.
func BenchmarkSimulateBesideLindley(b *testing.B) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	for phases := 1; phases <= 2; phases++ {
		b.Run(fmt.Sprintf("E%d", phases), func(b *testing.B) {
			y := simpleYard(arrival.Flow{Law: traffic.Erlang(45.61, phases)})
			run := Run{Days: 3650, Seed: 1, Replications: 1}
			ours, bare, trains := math.Inf(1), math.Inf(1), 0
			for b.Loop() {
				ours = min(ours, timed(func() { trains = simulate(b, y, run, regime.Policy{0}).Trains }))
				bare = min(bare, timed(func() { sink = lindley(phases, y.Flow.MeanMin, 19.5, trains) }))
			}
			b.ReportMetric(ours/float64(trains), "ns/train")
			b.ReportMetric(bare/float64(trains), "lindley-ns/train")
			b.ReportMetric(ours/bare, "x-lindley")
		})
	}
}

func BenchmarkSimulateOnTwoCores(b *testing.B) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	y, run := simpleYard(arrival.Flow{Law: traffic.Erlang(45.61, 2)}), benchRun
	run.Replications = 40
	var elapsed [2]float64
	for b.Loop() {
		for i := range elapsed {
			runtime.GOMAXPROCS(i + 1)
			elapsed[i] += timed(func() { simulate(b, y, run, regime.Policy{0}) })
		}
	}
	b.ReportMetric(elapsed[0]/elapsed[1], "x-one-core")
}

// BenchmarkCompareBesideSimulate times a yard with every feature: 32 policies in one call, and one after another.
func BenchmarkCompareBesideSimulate(b *testing.B) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	y, run := fullYard(), Run{Days: 365, Seed: 1, Replications: 4}
	var policies []regime.Policy
	for i := range 32 {
		policies = append(policies, regime.Policy{i & 1, i >> 1 & 1, i >> 2 & 1, 1 + i>>3&1, 1 + i>>4})
	}
	var together, apart, trains float64
	for b.Loop() {
		together += timed(func() {
			if _, err := y.Compare(b.Context(), run, policies); err != nil {
				b.Fatal(err)
			}
		})
		for _, policy := range policies {
			apart += timed(func() { trains += float64(simulate(b, y, run, policy).Trains) })
		}
	}
	b.ReportMetric(together/trains, "ns/train")
	b.ReportMetric(apart/together, "x-faster")
}

// BenchmarkHindsight times the bound at a load of about 0.7, beside a simulation of the same trains.
func BenchmarkHindsight(b *testing.B) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	inOrder := fullYard()
	inOrder.Tracks = 0
	for _, y := range []*Yard{inOrder, fullYard()} {
		b.Run(map[bool]string{false: "in-order", true: "any-order"}[y.tracksReorder()], func(b *testing.B) {
			run := Run{Days: 365, Seed: 1, Replications: 1}
			var bound, plain, trains float64
			for b.Loop() {
				bound += timed(func() {
					if _, err := y.Hindsight(b.Context(), run); err != nil {
						b.Fatal(err)
					}
				})
				plain += timed(func() { trains += float64(simulate(b, y, run, regime.Policy{0, 2}).Trains) })
			}
			b.ReportMetric(bound/trains, "ns/train")
			b.ReportMetric(bound/plain, "x-simulate")
		})
	}
}
