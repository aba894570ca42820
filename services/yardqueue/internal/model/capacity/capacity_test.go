package capacity

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/internal/testkit/seeded"
)

func TestWorkedHump(t *testing.T) {
	e, useful, err := Hump{
		Trains: 24, IntervalMin: 12, BlockingMoves: []Work{{3, 5, false}, {2, 4, true}},
		Groups: []Work{{Count: 3, TimeMin: 7}}, ServicingMin: 50, Bundles: 4, BundleUpkeepMin: 5, // 99 min constant in all
		Failure: 0.06, Usable: 0.97, Resorting: 1.03, PermissibleLoad: 0.75,
	}.Rate()
	if err != nil || e.Capacity() != 94 || e.Permissible() != 70 {
		t.Errorf("%d trains, %d permissible, %v", e.Capacity(), e.Permissible(), err)
	}
	near.Check(t, "T", e.VariableMin, 321.18, 1e-9)
	near.Check(t, "K", e.Load, 0.25490, 5e-6)
	near.Check(t, "the useful share", useful, 0.875, 1e-9)
	near.Check(t, "ψ", BowlRatio(1710, 20, 57), 1.5, 1e-12)
}

func TestWorkedNeck(t *testing.T) {
	neck := Neck{
		Trains: 30, Failure: 0.01, Usable: 0.9,
		Routes:   []Work{{30, 6, false}, {30, 3, false}, {20, 4, false}, {24, 5, true}, {90, 4, false}},
		Sections: []Section{{"more work, but none constant", []int{4}}, {"busiest", []int{0, 1, 2, 3}}},
	}
	e, sections, err := neck.Rate()
	if err != nil || e.Capacity() != 99 || sections[0].Name != "busiest" {
		t.Fatalf("%d trains, %+v, %v", e.Capacity(), sections, err)
	}
	near.Check(t, "the section's K", sections[0].Load, 0.26780, 5e-6)
	near.Check(t, "K", e.Load, 0.30060, 5e-6)
	near.Check(t, "ω", neck.Complexity(sections[0].Section, 3), 0.5, 0)
}

func TestParkTakesTheCustomaryForm(t *testing.T) {
	e, err := Tracks{
		Norm: ReceivingPark.Norm(), Count: 5, Usable: 0.75, ConstantMin: 100,
		Work: []Work{{30, 60, false}, {10, 20, false}, {2, 50, true}},
	}.Rate()
	near.Check(t, "K", e.Load, 2000*1.3/5200, 1e-12)
	if err != nil || e.Trains != 40 || e.Capacity() != 80 || e.EvenCapacity() != 104 {
		t.Errorf("%+v, %v", e, err)
	}
}

func TestPermissibleLoads(t *testing.T) {
	for kind, want := range map[Kind]float64{
		HumpKind: 0.75, ReceivingPark: 0.884, DeparturePark: 0.812, TransitChangePark: 0.812, LeadKind: 0.7, NeckKind: 1, TransitPark: 1,
	} {
		near.Check(t, fmt.Sprint("the load of kind ", kind), kind.Norm().PermissibleLoad(), want, 1e-12)
	}
}

func TestCapacityThatIsWholeOnPaperLosesNoTrain(t *testing.T) {
	for trains := 1.0; trains < 200; trains++ {
		if e, _, _ := (Hump{Trains: trains, IntervalMin: 14.4, Usable: 1, Resorting: 1}).Rate(); e.Capacity() != 100 {
			t.Fatalf("at %v trains the capacity is %d", trains, e.Capacity())
		}
	}
}

func TestConstantWorkThatFillsTheDayIsImpossible(t *testing.T) {
	_, _, err := Hump{Trains: 1, IntervalMin: 10, ServicingMin: 720, Usable: 0.5, Resorting: 1}.Rate()
	if got, ok := errors.AsType[*fault.ImpossibleError](err); !ok || got.Reason != "NO_TIME_FOR_TRAINS" {
		t.Errorf("got %v", err)
	}
}

func TestProcessIsItsWeakestElement(t *testing.T) {
	park, neck, hump := Rated("park", ReceivingPark, 0.884, 119, 60), Rated("neck", NeckKind, 1, 80, 60), Rated("hump", HumpKind, 0.75, 90, 85)
	p := NewProcess([]*Element{&park, &neck, &hump}, 0)
	reserve, _ := p.Reserve()
	ratio, _ := p.ReceivingToHump()
	if p.Limiting != &neck || p.PermissibleLimiting != &hump || p.Busiest != &hump || reserve != 0.25 || p.ShortOfReserve() {
		t.Errorf("%+v, with a reserve of %v", p, reserve)
	}
	near.Check(t, "receiving over the hump", ratio, 119*1.3/90, 1e-12)
}

// largestGroups tries every set of switches, which are named from "0", against the definition of a section.
func largestGroups(routes [][]string, switches int) (names []string) {
	takes := func(route []string, group int) bool {
		return slices.ContainsFunc(route, func(s string) bool { return group>>(s[0]-'0')&1 == 1 })
	}
	oneAtATime := func(group int) bool {
		for _, a := range routes {
			for _, b := range routes {
				if takes(a, group) && takes(b, group) && !slices.ContainsFunc(a, func(s string) bool { return slices.Contains(b, s) }) {
					return false
				}
			}
		}
		return true
	}
	for group := range 1 << switches {
		largest, members := oneAtATime(group), []string{}
		for s := range switches {
			used, inside := takes(slices.Concat(routes...), 1<<s), group>>s&1 == 1
			if inside {
				members = append(members, fmt.Sprint(s))
			}
			largest = largest && inside == (used && oneAtATime(group|1<<s))
		}
		if largest {
			names = append(names, strings.Join(members, " "))
		}
	}
	return names
}

func TestDerivedSectionsMatchAnExhaustiveSearch(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		routes := rapid.SliceOfN(rapid.SliceOfN(rapid.SampledFrom(strings.Fields("0 1 2 3 4 5 6 7")), 1, 4), 1, 8).Draw(t, "routes")
		sections, err := DeriveSections(routes)
		var got []string
		for _, s := range sections {
			got = append(got, s.Name)
			for i, route := range routes {
				if slices.Contains(s.Routes, i) != strings.ContainsAny(s.Name, strings.Join(route, "")) {
					t.Fatalf("section %q has the routes %v", s.Name, s.Routes)
				}
			}
		}
		if want := largestGroups(routes, 8); err != nil || !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want))) {
			t.Fatalf("got %q, %v; want %q", got, err, want)
		}
	})
}

func TestNeckWithTooManySectionsIsRefused(t *testing.T) {
	// Ten pairs of parallel routes, each hostile to all but its twin, make 1,024 sections or more.
	routes := make([][]string, 20)
	for a := range routes {
		routes[a] = append(routes[a], fmt.Sprint("own", a))
		for b := range a &^ 1 {
			shared := fmt.Sprint(a, "x", b)
			routes[a], routes[b] = append(routes[a], shared), append(routes[b], shared)
		}
	}
	if _, err := DeriveSections(routes); err == nil || !strings.Contains(err.Error(), "list each route's sections") {
		t.Errorf("got %v", err)
	}
}
