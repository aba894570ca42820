package assign

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/internal/testkit/seeded"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/queue"
)

// degenerate draws a problem full of ties: few distinct cycles, and volumes whose partial sums coincide.
func degenerate(t *rapid.T, maxFronts int) Problem {
	random := chance.Stream(rapid.Uint32().Draw(t, "seed"), "problem")
	unit, gaps := 1+random.IntN(3), random.Float64()*0.4
	cargo := func() Cargo { return []Cargo{nil, nil, nil, nil, {"ore"}, {"waste"}}[random.IntN(6)] }
	var p Problem
	for i := range 1 + random.IntN(maxFronts) {
		p.Loading = append(p.Loading, Front{Name: fmt.Sprint("L", i), Cargo: cargo(), Trips: unit * random.IntN(4)})
	}
	for j := range 1 + random.IntN(maxFronts) {
		p.Unloading = append(p.Unloading, Front{Name: fmt.Sprint("U", j), Cargo: cargo()})
	}
	for _, f := range p.Loading {
		p.Unloading[random.IntN(len(p.Unloading))].Trips += f.Trips
	}
	for range random.IntN(4) {
		p.Unloading[random.IntN(len(p.Unloading))].Trips += unit
	}
	for i := range p.Loading {
		for j := range p.Unloading {
			if random.Float64() >= gaps {
				p.Routes = append(p.Routes, Route{i, j, 12.5 * float64(random.IntN(4))})
			}
		}
	}
	return p
}

func checkVolumes(t *rapid.T, p Problem, a Assignment) {
	sent, received := make([]int, len(p.Loading)), make([]int, len(p.Unloading))
	for _, f := range a.Flows {
		if !slices.Contains(p.Routes, f.Route) || !p.Unloading[f.Unloading].Cargo.Takes(p.Loading[f.Loading].Cargo) {
			t.Fatalf("%+v has no route", f)
		}
		sent[f.Loading] += f.Trips
		received[f.Unloading] += f.Trips
	}
	for i, f := range p.Loading {
		if sent[i] != f.Trips {
			t.Fatalf("%s sends %d of %d", f.Name, sent[i], f.Trips)
		}
	}
	for j, f := range p.Unloading {
		if received[j] > f.Trips || received[j] != a.Received[j] {
			t.Fatalf("%s gets %d, reports %d, and takes %d", f.Name, received[j], a.Received[j], f.Trips)
		}
	}
}

var shortage = regexp.MustCompile(`(\d+) trips a day must leave .* can take only (\d+);`)

func TestTheAssignmentEqualsThePapersExpansion(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		p := degenerate(t, 14)
		want, feasible := byExpansion(p)
		got, err := p.Shortest(t.Context())
		if feasible != (err == nil) || feasible && got.TotalMin != want {
			t.Fatalf("total %g, error %v; the expansion has %g, feasible %t", got.TotalMin, err, want, feasible)
		}
		if feasible {
			checkVolumes(t, p, got)
			return
		}
		if refusal, _ := errors.AsType[*fault.ImpossibleError](err); refusal.Reason == "NO_ROUTE" {
			return
		}
		figures := shortage.FindStringSubmatch(err.Error())
		need, _ := strconv.Atoi(figures[1])
		if room, _ := strconv.Atoi(figures[2]); need <= room {
			t.Fatalf("the fronts named are not short: %v", err)
		}
	})
}

func TestTiesBreakTheSameWayInAnyOrderOfRoutes(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		p := degenerate(t, 10)
		first, firstErr := p.Shortest(t.Context())
		p.Routes = rapid.Permutation(p.Routes).Draw(t, "order")
		if again, err := p.Shortest(t.Context()); !reflect.DeepEqual(first, again) || !reflect.DeepEqual(firstErr, err) {
			t.Fatalf("%v (%v), then %v (%v)", first, firstErr, again, err)
		}
	})
}

// leastWithWaiting tries every way to send the trips that are left over the routes that are left.
func leastWithWaiting(p Problem, routes []Route, left, received []int) float64 {
	if len(routes) == 0 {
		waiting, overloaded := p.WaitingMin(Assignment{Received: received})
		if slices.Max(left) > 0 || len(overloaded) > 0 {
			return math.Inf(1)
		}
		return waiting
	}
	r, best := routes[0], math.Inf(1)
	fewest := left[r.Loading]
	if len(routes) > 1 && routes[1].Loading == r.Loading {
		fewest = 0
	}
	for n := fewest; n <= min(left[r.Loading], p.Unloading[r.Unloading].Trips-received[r.Unloading]); n++ {
		left[r.Loading] -= n
		received[r.Unloading] += n
		best = min(best, float64(n)*r.CycleMin+leastWithWaiting(p, routes[1:], left, received))
		left[r.Loading] += n
		received[r.Unloading] -= n
	}
	return best
}

func TestCountingWaitingFindsTheBestOfAllAssignments(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		var p Problem
		var left []int
		for j := range 3 {
			q := &queue.Front{ServiceMin: float64(rapid.IntRange(60, 400).Draw(t, "service")), Channels: rapid.IntRange(1, 2).Draw(t, "channels"), Variation: 0.7}
			p.Unloading = append(p.Unloading, Front{Trips: rapid.IntRange(2, 12).Draw(t, "room"), Queue: q})
			if j < 2 {
				left = append(left, rapid.IntRange(1, 6).Draw(t, "trips"))
				p.Loading = append(p.Loading, Front{Trips: left[j]})
			}
		}
		for pair := range 6 {
			p.Routes = append(p.Routes, Route{pair / 3, pair % 3, float64(rapid.IntRange(60, 160).Draw(t, "cycle"))})
		}
		want := leastWithWaiting(p, p.Routes, left, make([]int, 3))
		got, err := p.WithWaiting(t.Context())
		if math.IsInf(want, 1) != (err != nil) {
			t.Fatalf("error %v, and the best is %g", err, want)
		}
		if err == nil {
			checkVolumes(t, p, got)
			if waiting, _ := p.WaitingMin(got); !near.Equal(got.TotalMin+waiting, want, 1e-6) {
				t.Fatalf("%g + %g, want %g", got.TotalMin, waiting, want)
			}
		}
	})
}

func TestCountingWaitingSharesAMillionTripsEvenlyBetweenEqualFronts(t *testing.T) {
	front := Front{Trips: 1_000_000, Queue: &queue.Front{ServiceMin: 0.002, Channels: 1, Variation: 1}}
	p := Problem{Loading: []Front{{Trips: 1_000_000}}, Unloading: []Front{front, front}, Routes: []Route{{0, 0, 50}, {0, 1, 50}}}
	got, err := p.WithWaiting(t.Context())
	if err != nil || !near.Equal(float64(got.Received[0]-500_000), 0, 1000) {
		t.Errorf("%v, %v", got.Received, err)
	}
}

func TestACancelledAssignmentStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := balanced(20, 200, 1).Shortest(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v", err)
	}
}
