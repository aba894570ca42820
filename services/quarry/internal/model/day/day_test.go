package day

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/internal/testkit/seeded"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/norms"
)

var byShare = []Rule{ByShare}

// These are for the tests that use package daytest, which imports this one.
var RandomPit, Shuttle = pit, shuttle

func (r *Railway) add(kind Kind, capacity int) int {
	r.Resources = append(r.Resources, Resource{Name: fmt.Sprint("R", len(r.Resources)), Kind: kind, Capacity: capacity})
	return len(r.Resources) - 1
}

func (r *Railway) addFront(kind Kind, f norms.Front) int {
	i := r.add(kind, f.Channels)
	r.Resources[i].Front, r.Resources[i].ExitMin = f, f.ExchangeMin/2
	return i
}

// shuttle is one pair of fronts on open line, with trips of tripMin each way.
func shuttle(loading, unloading norms.Front, tripMin float64, trips int) *Railway {
	r := &Railway{Bays: Open, Stocks: []Stock{{PayloadT: 1000}}, Shifts: norms.Shifts{Count: 2, BreakMin: 30}}
	from, to := r.addFront(LoadingFront, loading), r.addFront(UnloadingFront, unloading)
	path := func(a, b norms.Front, end int) Path {
		return Path{{Min: a.ExchangeMin / 2, To: Open}, {Min: tripMin - a.ExchangeMin/2 - b.ExchangeMin/2, To: Open}, {Min: b.ExchangeMin / 2, To: end}}
	}
	r.Flows = []Flow{{from, to, trips, path(loading, unloading, to), 0}}
	r.Empty = map[Ends]Path{{to, from}: path(unloading, loading, from)}
	return r
}

// pit is a random single line of passing places, with fronts on spurs anywhere along it. Loaded
// consists therefore meet each other head on, as well as empty ones.
func pit(random *rand.Rand) *Railway {
	r := &Railway{
		Empty: map[Ends]Path{}, HandlingVariation: 0.5 * float64(random.IntN(3)),
		Shifts: norms.Shifts{Count: 1 + random.IntN(3), BreakMin: 20 * float64(random.IntN(3))},
		Stocks: []Stock{{1000, norms.Upkeep{Diesel: random.IntN(2) == 0, MaintenanceMin: 30 * float64(random.IntN(3)), RoofInspectionMin: 20}}},
	}
	r.Bays = r.add(Bays, 1+random.IntN(3))
	var places, line []int
	for range 1 + random.IntN(5) {
		places, line = append(places, r.add(PassingPlace, 2+random.IntN(2))), append(line, r.add(Section, 1))
	}
	type spur struct{ front, section, place int }
	spurs := func(kind Kind) (all []spur) {
		for range 1 + random.IntN(3) {
			f := norms.Front{HandlingMin: 10 + 30*random.Float64(), ExchangeMin: 6, Channels: 1 + random.IntN(2), Cleared: random.IntN(3) == 0, CrewExchangeMin: 20}
			all = append(all, spur{r.addFront(kind, f), r.add(Section, 1), random.IntN(len(places))})
		}
		return all
	}
	path := func(a, b spur) Path {
		p := Path{{Min: 3, Sections: []int{a.section}, To: places[a.place]}}
		for at := a.place; at != b.place; {
			next := at + 1
			if b.place < at {
				next = at - 1
			}
			p, at = append(p, Leg{Min: 4 + float64(min(at, next)), StopMin: 0.9, Sections: []int{line[min(at, next)]}, To: places[next]}), next
		}
		return append(p, Leg{Min: 3, StopMin: 0.4, Sections: []int{b.section}, To: b.front})
	}
	dumps := spurs(UnloadingFront)
	for _, face := range spurs(LoadingFront) {
		own := random.IntN(len(dumps))
		for j, dump := range dumps {
			planned := j == own || random.IntN(3) == 0
			if planned {
				r.Flows = append(r.Flows, Flow{face.front, dump.front, 1 + random.IntN(12), path(face, dump), 0})
			}
			if planned || random.IntN(2) == 0 {
				back := path(dump, face)
				back[0].To = Open
				r.Empty[Ends{dump.front, face.front}] = back
			}
		}
	}
	return r
}

func TestWithoutTheAvoidanceDeadlocksAreReported(t *testing.T) {
	deadlocks := 0
	for seed := range uint32(30) {
		r := pit(chance.Stream(seed, "pit"))
		search := Search{Rules: byShare, TargetShare: 0.95, Runs: 1, Consists: 16}
		if _, err := r.LeastFleet(t.Context(), search); err != nil {
			t.Fatalf("pit %d: %v", seed, err)
		}
		r.reckless = true
		_, err := r.LeastFleet(t.Context(), search)
		if refusal, ok := errors.AsType[*fault.ImpossibleError](err); ok && refusal.Reason == "DEADLOCK" {
			deadlocks++
		}
	}
	if deadlocks < 15 {
		t.Errorf("%d of 30 crowded pits locked; the avoidance is hardly being tested", deadlocks)
	}
}

func TestASaturatedFrontServesItsCapacity(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		face := norms.Front{
			HandlingMin: float64(rapid.IntRange(25, 90).Draw(t, "handling")), ExchangeMin: 9, ExtraMin: 2, Channels: rapid.IntRange(1, 2).Draw(t, "channels"),
			Cleared: rapid.Bool().Draw(t, "cleared"), CrewExchangeMin: float64(rapid.IntRange(9, 60).Draw(t, "crew")),
		}
		r := shuttle(face, norms.Front{HandlingMin: 5, Channels: 4}, 20, 10)
		found, err := r.LeastFleet(t.Context(), Search{Rules: byShare, Runs: 1, Consists: 10})
		if err != nil {
			t.Fatal(err)
		}
		// Where a consist may stay, the cycle that the formula rounds away is finished the next day.
		over := found.TripsPerDay.Mean - float64(face.Capacity(r.Shifts))
		if face.Cleared && over != 0 || !(over >= 0) || !(over <= float64(face.Channels)) || found.Uses[0].Resource != 0 || !(found.Uses[0].OverstayedShare <= 0) {
			t.Fatalf("%g trips a day at a capacity of %d; uses %+v", found.TripsPerDay.Mean, face.Capacity(r.Shifts), found.Uses)
		}
	})
}

func TestUpkeepTakesWhatTheFormulaAllows(t *testing.T) {
	for _, upkeep := range []norms.Upkeep{{MaintenanceMin: 60, RoofInspectionMin: 20}, {Diesel: true, MaintenanceMin: 60, FuellingMin: 20, ServicingMin: 40}} {
		r := shuttle(norms.Front{HandlingMin: 40, Channels: 20}, norms.Front{HandlingMin: 20, Channels: 20}, 32.5, 200)
		r.Stocks[0].Upkeep = upkeep
		found, err := r.LeastFleet(t.Context(), Search{Rules: byShare, Runs: 1, Consists: 20})
		if want := 20 * (1380 - upkeep.MeanMin()) / 125; err != nil || !near.Equal(found.TripsPerDay.Mean, want, 0.5) {
			t.Errorf("%+v: %g trips a day, want %g; %v", upkeep, found.TripsPerDay.Mean, want, err)
		}
	}
}

func TestACancelledSimulationStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	e := newEngine(newOrders(pit(chance.Stream(1, "pit"))), Fleet{Consists: 8}, 1, 0)
	if _, err := e.runDay(ctx, 0); !errors.Is(err, context.Canceled) || !(e.now <= 0) {
		t.Errorf("error %v at minute %g", err, e.now)
	}
}
