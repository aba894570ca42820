package day_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/internal/testkit/seeded"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/day"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/day/daytest"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/norms"
)

// trouble gives a railway frequent breakdowns, blasts at random fronts and sections, and a second stock.
func trouble(r *day.Railway, random *rand.Rand) {
	r.Excavators = day.Breakdowns{BetweenMin: 300, RepairMin: 40}
	r.Consists = day.Breakdowns{BetweenMin: 400, RepairMin: 30}
	for range 1 + random.IntN(3) {
		start := 1300 * random.Float64()
		b := day.Blast{Span: day.Span{FromMin: start, ToMin: start + 20 + 100*random.Float64()}, FirstDay: 1, EveryDays: 1 + random.IntN(2)}
		for i, resource := range r.Resources {
			if resource.Kind <= day.Section && random.IntN(2) == 0 {
				b.Closes = append(b.Closes, i)
			}
		}
		r.Blasts = append(r.Blasts, b)
	}
	r.Stocks = append(r.Stocks, day.Stock{PayloadT: 612.3, Upkeep: norms.Upkeep{Diesel: true, FuellingMin: 45}})
	for i, f := range r.Flows {
		if f.Loading == r.Flows[0].Loading {
			r.Flows[i].Stock = 1
		}
	}
}

func TestEveryDayPassesTheAudit(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		seed := rapid.Uint32().Draw(t, "seed")
		random := chance.Stream(seed, "pit")
		r := day.RandomPit(random)
		if random.IntN(3) > 0 {
			trouble(r, random)
		}
		fleet := day.Fleet{Consists: 1 + random.IntN(24), Rule: day.Rule(random.IntN(2))}
		days, err := r.Days(t.Context(), fleet, seed, random.IntN(3))
		if err == nil {
			err = daytest.Audit(r, fleet.Consists, days)
		}
		if err != nil {
			t.Fatal(err)
		}
		if days[len(days)-1].UnloadedT == 0 {
			t.Fatal("the railway has come to a stand")
		}
	})
}

func TestTheAuditSeesASpoiltDay(t *testing.T) {
	random := chance.Stream(1, "pit")
	r := day.RandomPit(random)
	trouble(r, random)
	for want, spoil := range map[string]func(*day.Schedule){
		"do not balance": func(s *day.Schedule) { s.LoadedT++ },
		"consists hold":  func(s *day.Schedule) { s.Holds = slices.Concat(slices.Repeat(s.Holds[:1], 5), s.Holds) },
		"does not hold":  func(s *day.Schedule) { s.Holds = nil },
		"accounts for":   func(s *day.Schedule) { s.Steps = s.Steps[1:] },
		"blast has closed": func(s *day.Schedule) {
			s.Blasts = []day.Blast{{Span: day.Span{ToMin: 1440}, Closes: []int{r.Flows[0].Loading}}}
		},
	} {
		days, err := r.Days(t.Context(), day.Fleet{Consists: 6}, 1, 0)
		if err != nil {
			t.Fatal(err)
		}
		spoil(days[0])
		if err := daytest.Audit(r, 6, days[:1]); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func tried(t *testing.T, r *day.Railway, consists, runs int) day.Result {
	t.Helper()
	found, err := r.LeastFleet(t.Context(), day.Search{Rules: []day.Rule{day.ByShare}, Runs: runs, Consists: consists})
	if err != nil {
		t.Fatal(err)
	}
	return found
}

// A lone consist's cycle is a renewal process: each minute of work brings repair/between minutes of repair.
func TestRepairsTakeTheirShareOfALoneConsistsCycle(t *testing.T) {
	r := day.Shuttle(norms.Front{HandlingMin: 40, Channels: 1}, norms.Front{HandlingMin: 20, Channels: 1}, 30, 10)
	r.Excavators = day.Breakdowns{BetweenMin: 100, RepairMin: 25}
	r.Consists = day.Breakdowns{BetweenMin: 120, RepairMin: 40}
	found := tried(t, r, 1, 300)
	near.Check(t, "waiting for the excavator", found.CycleMin[day.WaitingForExcavator], 40*25.0/100, 0.4)
	near.Check(t, "broken down", found.CycleMin[day.BrokenDown], 60*40.0/120, 0.7)
	near.Check(t, "loading", found.CycleMin[day.Loading], 40, 0.1)
	near.Check(t, "trips a day", found.TripsPerDay.Mean, 1380/(120+10+20.0), 0.07)
	// 10 trips of 150 min are more than a day, and those of 120 min are not.
	if found.LowerBound != 2 {
		t.Errorf("the bound is %d", found.LowerBound)
	}
}

func TestABlastTakesItsWindowFromASaturatedFront(t *testing.T) {
	r := day.Shuttle(norms.Front{HandlingMin: 30, Channels: 1}, norms.Front{HandlingMin: 5, Channels: 4}, 20, 10)
	// The window has the break of 30 min in it, so it takes 120 min of work, on the days 2, 7, 12 and so on.
	r.Blasts = []day.Blast{{Span: day.Span{FromMin: 600, ToMin: 750}, FirstDay: 2, EveryDays: 5, Closes: []int{r.Flows[0].Loading}}}
	found := tried(t, r, 6, 2)
	near.Check(t, "trips a day", found.TripsPerDay.Mean, (1380-120.0/5)/30, 0.11)
	if caught := found.Uses[0].CaughtShare; caught != 0 {
		t.Errorf("%g of the blasts caught a consist that had time to leave", caught)
	}
	days, err := r.Days(t.Context(), day.Fleet{Consists: 6}, 1, 1)
	if err != nil {
		t.Fatal(err)
	}
	for i, s := range days {
		if want := i == 1 || i == 6; (len(s.Blasts) == 1) != want {
			t.Errorf("day %d has the blasts %v", 11+i, s.Blasts)
		}
	}

	r.Excavators = day.Breakdowns{BetweenMin: 60, RepairMin: 120}
	if caught := tried(t, r, 6, 10).Uses[0].CaughtShare; !(caught > 0.3) || !(caught <= 1) {
		t.Errorf("%g of the blasts caught a consist at an excavator that is mostly under repair", caught)
	}
}

// Two flows run opposite ways between two places. A consist that takes them in turn hardly runs empty.
func TestTheLowerBoundCountsTheShortestEmptyRuns(t *testing.T) {
	front := norms.Front{HandlingMin: 10, Channels: 9}
	r := day.Shuttle(front, front, 100, 30)
	r.Resources = append(r.Resources, r.Resources...)
	way := func(minutes float64, to int) day.Path { return day.Path{{To: day.Open}, {Min: minutes, To: to}} }
	r.Flows = append(r.Flows, day.Flow{Loading: 2, Unloading: 3, Trips: 30, Loaded: way(100, 3)})
	r.Empty[day.Ends{Unloading: 3, Loading: 2}] = way(100, 2)
	r.Empty[day.Ends{Unloading: 1, Loading: 2}] = way(5, 2)
	r.Empty[day.Ends{Unloading: 3, Loading: 0}] = way(5, 0)
	// 60 trips of 220 min take 9.6 consists, and those of 125 min take 5.4.
	if free, bound := r.FreeFleet(), tried(t, r, 1, 1).LowerBound; free != 10 || bound != 6 {
		t.Errorf("%d consists with each going back, and a bound of %d", free, bound)
	}
}
