package yardqueue_test

import (
	"strings"
	"testing"

	"github.com/hirka-rail/hirka/internal/testkit/near"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

func TestEachKindOfElementIsRatedWithItsOwnNorm(t *testing.T) {
	c := newClient(t)
	r, err := c.tryAssess(`station: {
		necks: [{name: neck, trains_per_day: 30, failure_share: 0.01, usable_share: 0.9, constant_min: 120,
			routes: [{moves_per_day: 30, time_min: 6}, {moves_per_day: 30, time_min: 3}, {moves_per_day: 20, time_min: 4}]}],
		humps: [{name: hump, trains_per_day: 24, interval_min: 12, blocking_moves: [{count_per_day: 3, time_min: 5}],
			servicing_min: 99, failure_share: 0.06, usable_share: 0.97, resorting_factor: 1.03}],
		parks: [{name: park, kind: transit_change_park, tracks: 7, usable_share: 1, occupations: [{count_per_day: 24, time_min: 60}]}],
		leads: [{name: lead, trains_per_day: 24, failure_share: 0.2, work: [{count_per_day: 24, time_min: 40}]}],
		rated_elements: [{name: rated, kind: receiving_park, capacity_trains_per_day: 100}]}`)
	c.check(r, err)
	for i, want := range []struct {
		kind                  pb.ElementKind
		capacity, permissible int32
	}{
		{pb.ElementKind_ELEMENT_KIND_NECK, 99, 99},
		{pb.ElementKind_ELEMENT_KIND_HUMP, 94, 70},
		{pb.ElementKind_ELEMENT_KIND_TRANSIT_CHANGE_PARK, 120, 97},
		{pb.ElementKind_ELEMENT_KIND_LEAD, 30, 21},
		{pb.ElementKind_ELEMENT_KIND_RECEIVING_PARK, 100, 88},
	} {
		if e := r.GetElements()[i]; e.GetKind() != want.kind || e.GetCapacityTrainsPerDay() != want.capacity || e.GetPermissibleTrainsPerDay() != want.permissible {
			t.Errorf("got %v, want %+v", e, want)
		}
	}
	whole, w := r.GetProcesses()[0], r.GetWarnings()
	near.Check(t, "the reserve", whole.GetReserveShare(), 0.2, 1e-12)
	if whole.GetLimitingElement() != "lead" || !warns(w, "OVER_PERMISSIBLE_LOAD") || !warns(w, "NO_USABLE_SHARE") || warns(w, "LOW_RESERVE") {
		t.Errorf("%v, %v", whole, w)
	}
}

func TestSimulationAtTheLimitHoldsTheAllowedShare(t *testing.T) {
	c := newClient(t)
	const run = "days: 100, replications: 4"
	r, err := c.tryAssess("yard: {%s}, allowed_held_share: 0.1, %s", busy, run)
	c.check(r, err)
	limit := r.GetTrafficLimit()
	yard := strings.Replace(busy, "variation: 0.9", "variation: 0.9, traffic_factor: %v", 1)
	held := c.simulate("yard: {"+yard+"}, "+run, limit.GetTrafficFactor().GetMean()).GetHeldShare().GetMean()
	near.Check(t, "the share held at the limit", held, 0.0995, 0.0005)
	near.Check(t, "the limit", limit.GetTrainsPerDay().GetMean(), 48*limit.GetTrafficFactor().GetMean(), 1e-9)
}

func TestBadStationsNameTheirFault(t *testing.T) {
	c := newClient(t)
	const (
		hump  = "{name: hump, trains_per_day: 24, interval_min: 12}"
		route = "moves_per_day: 3, time_min: 5"
	)
	neck := func(routes string) string {
		return "station: {necks: [{name: n, trains_per_day: 3, routes: [" + routes + "]}]}"
	}
	for given, want := range map[string]string{
		"days: 3":                 "station: is required",
		"station: {name: x}":      "station: needs at least one element",
		"yard: {" + poisson + "}": "yard.tracks: is required",
		"station: {humps: [" + hump + "," + hump + "]}":                                      "station.humps[1].name",
		"station: {humps: [" + hump + "], processes: [{name: p, elements: [hmp]}]}":          `station.processes[0].elements[0]: no element is named "hmp"; did you mean "hump"?`,
		"station: {rated_elements: [{name: r, capacity_trains_per_day: 9}]}":                 "station.rated_elements[0].kind",
		"station: {parks: [{name: p, kind: hump, tracks: 1, occupations: [{time_min: 1}]}]}": "station.parks[0].kind",

		neck("{switches: 1, " + route + "}, {" + route + "}"):              "station.necks[0].routes[1].switches",
		neck("{switches: 1, " + route + "}, {sections: A, " + route + "}"): "both switches and sections",
		neck("{constant: true, " + route + "}"):                            "station.necks[0]: \"n\" has no variable work",
		neck("{constant: true, moves_per_day: 300, time_min: 5}"):          "NO_TIME_FOR_TRAINS",
	} {
		if _, err := c.tryAssess("%s", given); !strings.Contains(complaint(err), want) {
			t.Errorf("%s\ngot %v, want %q", given, err, want)
		}
	}
}
