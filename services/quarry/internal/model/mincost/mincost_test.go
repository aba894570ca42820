package mincost

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/internal/testkit/seeded"
)

// unitByUnit sends one unit at a time along the cheapest path that is left, which Bellman and Ford's method finds.
// That gives the most units at the least cost (Ahuja, Magnanti and Orlin, section 9.7).
func unitByUnit(supply []int64, arcs []Arc) (sent int64, cost float64) {
	sink := int32(len(supply))
	source := sink + 1
	var residual []Arc // each arc is followed by its reverse
	add := func(a Arc) { residual = append(residual, a, Arc{From: a.To, To: a.From, Cost: -a.Cost}) }
	for _, a := range arcs {
		add(a)
	}
	for node, units := range supply {
		add(Arc{From: source, To: int32(node), Capacity: units})
	}
	for {
		distance := slices.Repeat([]float64{math.Inf(1)}, int(source)+1)
		distance[source] = 0
		via := make([]int, source+1)
		for range source {
			for i, a := range residual {
				if a.Capacity > 0 && distance[a.From]+a.Cost < distance[a.To] {
					distance[a.To] = distance[a.From] + a.Cost
					via[a.To] = i
				}
			}
		}
		if math.IsInf(distance[sink], 1) {
			return sent, cost
		}
		for node := sink; node != source; node = residual[via[node]].From {
			residual[via[node]].Capacity--
			residual[via[node]^1].Capacity++
		}
		sent++
		cost += distance[sink]
	}
}

// drawNetwork gives costs in quarters, which add up exactly and often tie.
func drawNetwork(t *rapid.T) ([]int64, []Arc) {
	supply := rapid.SliceOfN(rapid.Int64Range(0, 6), 1, 7).Draw(t, "supply")
	nodes := int32(len(supply))
	arcs := make([]Arc, rapid.IntRange(0, 20).Draw(t, "arcs"))
	for i := range arcs {
		from := rapid.Int32Range(0, nodes-1).Draw(t, "from")
		arcs[i] = Arc{
			From:     from,
			To:       (from + rapid.Int32Range(1, nodes).Draw(t, "step")) % (nodes + 1),
			Capacity: rapid.SampledFrom([]int64{0, 1, 2, 5, Unlimited}).Draw(t, "capacity"),
			Cost:     float64(rapid.IntRange(0, 20).Draw(t, "cost")) / 4,
		}
	}
	return supply, arcs
}

func TestTheFlowIsFeasibleAndAsGoodAsSendingUnitByUnit(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		supply, arcs := drawNetwork(t)
		flow, stranded, err := Solve(t.Context(), supply, arcs)
		if err != nil {
			t.Fatal(err)
		}
		left := append(slices.Clone(supply), 0)
		cost := 0.0
		for i, a := range arcs {
			if flow[i] < 0 || flow[i] > a.Capacity {
				t.Fatalf("arc %+v carries %d", a, flow[i])
			}
			left[a.From] -= flow[i]
			left[a.To] += flow[i]
			cost += float64(flow[i]) * a.Cost
		}
		if !slices.Equal(left[:len(supply)], stranded) || slices.Min(stranded) < 0 {
			t.Errorf("the flow leaves %v, and stranded is %v", left, stranded)
		}
		wantSent, wantCost := unitByUnit(supply, arcs)
		if sent := left[len(supply)]; sent != wantSent || !near.Equal(cost, wantCost, 1e-9) {
			t.Errorf("%d units cost %v, want %d at %v", sent, cost, wantSent, wantCost)
		}
	})
}

func TestHugeAmountsAreExactAndStrandedAtTheirSource(t *testing.T) {
	const units = 1_000_000_000_001
	arcs := []Arc{{0, 1, Unlimited, 0}, {1, 2, units / 2, 1}, {0, 2, 7, 100}}
	flow, stranded, err := Solve(t.Context(), []int64{units, 0}, arcs)
	if err != nil || !slices.Equal(flow, []int64{units / 2, units / 2, 7}) || !slices.Equal(stranded, []int64{units - units/2 - 7, 0}) {
		t.Errorf("flow %v, stranded %v, error %v", flow, stranded, err)
	}
}

func TestACancelledSolveStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := Solve(ctx, []int64{1}, []Arc{{0, 1, 1, 1}}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
