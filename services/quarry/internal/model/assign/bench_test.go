package assign

import (
	"fmt"
	"math"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/hirka-rail/hirka/internal/model/chance"
)

// balanced returns a problem with every route, random cycles of whole minutes, and no spare capacity.
func balanced(fronts, trips int, seed uint32) Problem {
	random := chance.Stream(seed, "benchmark")
	p := Problem{Loading: make([]Front, fronts), Unloading: make([]Front, fronts)}
	for i := range fronts {
		for j := range fronts {
			p.Routes = append(p.Routes, Route{i, j, float64(40 + random.IntN(200))})
		}
	}
	for range trips {
		p.Loading[random.IntN(fronts)].Trips++
		p.Unloading[random.IntN(fronts)].Trips++
	}
	return p
}

func timeShortest(b *testing.B, p Problem) (seconds, totalMin float64) {
	b.Helper()
	start := time.Now()
	a, err := p.Shortest(b.Context())
	if err != nil {
		b.Fatal(err)
	}
	return time.Since(start).Seconds(), a.TotalMin
}

func median(x []float64) float64 { return slices.Sorted(slices.Values(x))[len(x)/2] }

func BenchmarkAgainstExpansion(b *testing.B) {
	p := balanced(20, 2000, 1)
	var ours, theirs []float64
	for b.Loop() {
		start := time.Now()
		want, _ := byExpansion(p)
		theirs = append(theirs, time.Since(start).Seconds())
		for range 9 {
			seconds, got := timeShortest(b, p)
			if ours = append(ours, seconds); got != want {
				b.Fatalf("total %g, by the expansion %g", got, want)
			}
		}
	}
	b.ReportMetric(1e6*median(ours), "direct-µs")
	b.ReportMetric(median(theirs)/median(ours), "times-faster")
}

// Each pair of problems has the same cycles. Volumes are drawn afresh, so the larger is no multiple of the smaller.
func BenchmarkTenfoldTrips(b *testing.B) {
	var few, many []Problem
	for seed := range uint32(64) {
		few, many = append(few, balanced(20, 2000, seed)), append(many, balanced(20, 20_000, seed))
	}
	var ratios []float64
	for b.Loop() {
		for i := range few {
			before, _ := timeShortest(b, few[i])
			after, _ := timeShortest(b, many[i])
			ratios = append(ratios, after/before)
		}
	}
	b.ReportMetric(median(ratios), "time-at-20000/time-at-2000")
}

var (
	lemonRun  = regexp.MustCompile(`Run NetworkSimplex:.* real: ([0-9.e-]+)s`)
	lemonCost = regexp.MustCompile(`Min flow cost: (\d+)`)
)

func dimacs(p Problem) string {
	var text strings.Builder
	fmt.Fprintf(&text, "p min %d %d\n", len(p.Loading)+len(p.Unloading), len(p.Routes))
	for i, f := range p.Loading {
		fmt.Fprintf(&text, "n %d %d\n", i+1, f.Trips)
	}
	for j, f := range p.Unloading {
		fmt.Fprintf(&text, "n %d %d\n", len(p.Loading)+j+1, -f.Trips)
	}
	for _, r := range p.Routes {
		fmt.Fprintf(&text, "a %d %d 0 1000000 %.0f\n", r.Loading+1, len(p.Loading)+r.Unloading+1, r.CycleMin)
	}
	return text.String()
}

// timeLEMON returns what the solver prints for its run alone, without its start, reading or set-up.
func timeLEMON(b *testing.B, solver, problem string) (seconds float64, total string) {
	b.Helper()
	command := exec.CommandContext(b.Context(), solver)
	command.Stdin = strings.NewReader(problem)
	out, err := command.CombinedOutput()
	run, cost := lemonRun.FindSubmatch(out), lemonCost.FindSubmatch(out)
	if err != nil || run == nil || cost == nil {
		b.Fatalf("%v: %s", err, out)
	}
	if seconds, err = strconv.ParseFloat(string(run[1]), 64); err != nil {
		b.Fatal(err)
	}
	return seconds, string(cost[1])
}

// Our time is all of [Problem.Shortest], with the building of its network. Each solver has its best
// of five on each problem, which leaves out the time that other processes take.
func BenchmarkAgainstLEMON(b *testing.B) {
	solver, err := exec.LookPath("dimacs-solver")
	if err != nil {
		b.Skip("needs dimacs-solver, from Debian's liblemon-utils")
	}
	var ours, theirs []float64
	for b.Loop() {
		for seed := range uint32(8) {
			p := balanced(150, 15_000, seed)
			text, direct, lemon := dimacs(p), math.Inf(1), math.Inf(1)
			for range 5 {
				lemonSeconds, want := timeLEMON(b, solver, text)
				seconds, total := timeShortest(b, p)
				if fmt.Sprintf("%.0f", total) != want {
					b.Fatalf("total %g, by LEMON %s", total, want)
				}
				direct, lemon = min(direct, seconds), min(lemon, lemonSeconds)
			}
			ours, theirs = append(ours, direct), append(theirs, lemon)
		}
	}
	b.ReportMetric(1e3*median(ours), "direct-ms")
	b.ReportMetric(1e3*median(theirs), "lemon-ms")
	b.ReportMetric(median(ours)/median(theirs), "time/lemon-time")
}
