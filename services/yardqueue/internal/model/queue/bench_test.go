package queue

import (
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

// lindley is the least that a simulation of the queue can do: draw the arrivals, and carry one wait to the next.
func lindley(flow arrival.Flow, serviceMin float64, trains int) (meanWait float64) {
	times := flow.Times(1, 0, 0)
	var buffer [blockSize]float64
	var last, wait, sum float64
	for range trains / blockSize {
		for _, t := range times.Next(buffer[:]) {
			wait = max(0, wait+serviceMin-(t-last))
			sum += wait
			last = t
		}
	}
	return sum / float64(trains)
}

func timed(work func()) float64 {
	start := time.Now()
	work()
	return float64(time.Since(start).Nanoseconds())
}

// BenchmarkSimulateBesideLindley times all of Simulate on E2/D/1 and one core, in turns with the bare recursion.
func BenchmarkSimulateBesideLindley(b *testing.B) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	y := simpleYard(arrival.Flow{Law: traffic.Erlang(45.61, 2)})
	var ours, bare, trains float64
	for b.Loop() {
		var n int
		ours += timed(func() { n = simulate(b, y, benchRun, regime.Policy{0}).Trains })
		bare += timed(func() { sink = lindley(y.Flow, 19.5, n) })
		trains += float64(n)
	}
	b.ReportMetric(ours/trains, "ns/train")
	b.ReportMetric(bare/trains, "lindley-ns/train")
	b.ReportMetric(ours/bare, "x-lindley")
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
