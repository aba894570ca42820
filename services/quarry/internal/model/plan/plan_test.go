package plan

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/halftrip"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/network"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/norms"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/trip"
)

const payloadT = 1000

// volume returns the tonnes a year that come to so many trips a day.
func volume(trips float64) *norms.Volume {
	return &norms.Volume{Tonnes: trips * 365 * payloadT, Unevenness: 1, Reliability: 1}
}

func front(name string, handlingMin float64, v *norms.Volume) Front {
	return Front{Front: norms.Front{Name: name, HandlingMin: handlingMin, ExchangeMin: 4, Channels: 1}, Volume: v, Point: -1,
		WorkedM: new(0.0), LeavingM: new(0.0), PlacingM: new(0.0)}
}

func line(loading, unloading int, lengthM float64) Route {
	return Route{Loading: loading, Unloading: unloading, Line: Line{LoadedM: lengthM, EmptyM: lengthM}}
}

// quarry works round the clock, with no upkeep and no delays. Its figures are illustrative.
func quarry(loading, unloading []Front, routes ...Route) Quarry {
	return Quarry{
		Loading: loading, Unloading: unloading, Routes: routes,
		PermanentKmH: 30, MovableKmH: 15, Shifts: norms.Shifts{Count: 2}, IntervalVariation: 1,
		Kinds: []Kind{{Rules: trip.Rules{
			Consist: trip.Consist{Cars: 10, CarM: 15, LocomotiveM: 20, Norms: halftrip.Customary(), PayloadT: payloadT}, FrontKmH: 5,
		}}},
	}
}

func planned(t *testing.T, q Quarry) *Plan {
	t.Helper()
	p, err := New(t.Context(), q)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func refused(t *testing.T, q Quarry, reason string, fragments ...string) {
	t.Helper()
	_, err := New(t.Context(), q)
	refusal, ok := errors.AsType[*fault.ImpossibleError](err)
	if !ok || refusal.Reason != reason {
		t.Fatalf("got %v, want %s", err, reason)
	}
	for _, fragment := range fragments {
		if !strings.Contains(refusal.Message, fragment) {
			t.Errorf("the message lacks %q: %s", fragment, refusal.Message)
		}
	}
}

func TestAFixedPairsFleetIsItsWorkOverTheDay(t *testing.T) {
	p := planned(t, quarry([]Front{front("shovel", 40, volume(20))}, []Front{front("dump", 20, nil)}, line(0, 0, 15_000)))
	// The consist's 150 m of cars stand inside the route at both ends of the run.
	tripMin := halftrip.Customary().Minutes(10, 15_000-150, 30)
	flow := p.Shortest.Flows[0]
	near.Check(t, "the loaded trip", flow.Loaded.Min(), tripMin, 1e-9)
	near.Check(t, "the work", p.Shortest.Fleets.WorkMin(), 20*(2*tripMin+40+20), 1e-6)
	// Two consists with a cycle of about two hours never meet at a front that is held for 44 min.
	if p.Trips != 20 || flow.PairConsists != 2 || p.Shortest.Fleets.Consists() != 2 || p.Shortest.WaitingMin != 0 {
		t.Errorf("%d trips: %+v", p.Trips, p.Shortest)
	}
}

func TestASharedFrontWaitsAsPollaczekAndKhinchineSay(t *testing.T) {
	shovels := []Front{front("a", 20, volume(10)), front("b", 20, volume(20))}
	p := planned(t, quarry(shovels, []Front{front("dump", 20, nil)}, line(0, 0, 5000), line(1, 0, 8000)))
	// Poisson arrivals, 30 a day, and 24 min each: the load is a half, and the wait ρ·t/(2·(1 − ρ)).
	near.Check(t, "the wait at the dump", p.Shortest.Unloading[0].WaitMin, 12, 1e-5)
	if p.Shortest.Flows[0].PairConsists != 0 {
		t.Error("a flow that shares a front is taken for a fixed pair")
	}
}

func TestTheLongerRouteIsChosenWhereItSparesAQueue(t *testing.T) {
	shovels := []Front{front("a", 20, volume(28)), front("b", 20, volume(28))}
	dumps := []Front{front("near", 20, nil), front("far", 20, nil)}
	p := planned(t, quarry(shovels, dumps, line(0, 0, 5000), line(1, 0, 5000), line(0, 1, 6000), line(1, 1, 6500)))
	if p.Shortest.Unloading[1].Trips != 0 || p.WithWaiting.Unloading[1].Trips < 20 {
		t.Errorf("the far dump gets %d trips by distance, and %d with waiting", p.Shortest.Unloading[1].Trips, p.WithWaiting.Unloading[1].Trips)
	}
	for asked, want := range map[Objective]Objective{LeastWork: WithWaiting, Shortest: Shortest, WithWaiting: WithWaiting} {
		if chosen, other := p.Choose(asked); chosen.Objective != want || other.Objective == want {
			t.Errorf("objective %d chose %d before %d", asked, chosen.Objective, other.Objective)
		}
	}
}

func TestVolumesThatBalanceInTonnesAreRoundedAndOthersRefused(t *testing.T) {
	withDump := func(trips float64) Quarry {
		shovels := []Front{front("a", 20, volume(4.5)), front("b", 20, volume(4.5))}
		return quarry(shovels, []Front{front("dump", 20, volume(trips))}, line(0, 0, 5000), line(1, 0, 5000))
	}
	if p := planned(t, withDump(9)); !p.Rounded || p.Shortest.Unloading[0].Trips != 10 {
		t.Errorf("rounded %v, with %d trips", p.Rounded, p.Shortest.Unloading[0].Trips)
	}
	if planned(t, withDump(10)).Rounded {
		t.Error("a volume with room for every trip was stretched")
	}
	refused(t, withDump(8.9), "UNLOADING_SHORT", "10 trips", "only 9")
}

// withNetwork joins the shovel to the dump through a loop. If misspelt, the second section ends elsewhere.
func withNetwork(misspelt bool) Quarry {
	q := quarry([]Front{front("shovel", 40, volume(10))}, []Front{front("dump", 20, nil)})
	q.Network = network.Network{
		Points:   []network.Point{{Name: "shovel", Front: true}, {Name: "loop", Tracks: 2}, {Name: "dump", Front: true}},
		Sections: []network.Section{{From: 0, To: 1, LengthM: 2000, LimitKmH: 30}, {From: 1, To: 2, LengthM: 3000, LimitKmH: 30}},
	}
	q.Loading[0].Point = 0
	if misspelt {
		q.Network.Points[2] = network.Point{Name: "dmup"}
	} else {
		q.Unloading[0].Point = 2
	}
	return q
}

func TestANetworkGivesTheRoutesAndTheExchanges(t *testing.T) {
	p := planned(t, withNetwork(false))
	if via := p.Shortest.Flows[0].Via; !slices.Equal(via, []string{"loop"}) {
		t.Errorf("the route goes by %v", via)
	}
	// An exchange is a run out to the loop and a run back: 2 min a km at the limit, and up to 2 more for starts and stops.
	near.Check(t, "the shovel's exchange", p.Loading[0].ExchangeMin, 2*2*2+1, 1)
	near.Check(t, "the dump's exchange", p.Unloading[0].ExchangeMin, 2*3*2+1, 1)
	if _, found := p.TrackDoubts(); found {
		t.Error("a whole network is doubted")
	}
}

func TestAMissingRoutePointsAtTheMisspeltName(t *testing.T) {
	refused(t, withNetwork(true), "NO_ROUTE", `No section ends at "dump"`, `leads nowhere at "dmup"`)
}

func TestARefusalNamesTheFronts(t *testing.T) {
	dump := []Front{front("dump", 20, nil)}
	refused(t, quarry([]Front{front("shovel", 40, volume(10))}, dump, line(0, 0, 100)), "ROUTE_TOO_SHORT", `"shovel" and "dump"`)
	refused(t, quarry([]Front{front("shovel", 40, volume(40))}, dump, line(0, 0, 5000)), "FRONT_OVERLOADED", "needs 40", "serve 32")
}
