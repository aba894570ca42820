package design

import (
	"slices"
	"testing"

	"github.com/hirka-rail/hirka/internal/model/car"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/humptest"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/stock"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/track"
)

var rules = Rules{
	Runners: Runners{
		Bad:      stock.Runner{MassT: 25, Resistance: 4, Type: car.Gondola},
		Good:     stock.Runner{MassT: 70, Resistance: 0.8, Type: car.Gondola},
		VeryGood: stock.Runner{MassT: 85, Resistance: 0.5, Type: car.Gondola},
	},
	SpeedMS: 1.7, CouplingMS: 5 / 3.6, SwitchTimeS: 1, MaxCrestGradesPermille: 55, MinSecondPositionGradePermille: 7,
}

var winter = stock.Weather{TemperatureC: -10, WindMS: 4, WindAngleDeg: 20}

func checks(t *testing.T, r Rules, c *track.Crest, air *stock.Air) []Check {
	t.Helper()
	trial, err := r.Try(t.Context(), c, air)
	if err != nil {
		t.Fatal(err)
	}
	return slices.Concat(trial.Checks, r.CheckProfile(c))
}

func TestEachFaultFailsItsOwnCheckAtItsPlace(t *testing.T) {
	type hump struct {
		rise, fall float64
		route      []track.Element
		rules      Rules
	}
	for name, c := range map[string]struct {
		spoil func(*hump)
		kinds []Kind
		atM   float64
	}{
		"sound":           {func(*hump) {}, nil, 0},
		"too low":         {func(h *hump) { h.fall = 25 }, []Kind{Height}, 441},
		"weak retarders":  {func(h *hump) { h.route[2].Retarders, h.route[6].Retarders = 1, 1 }, []Kind{RetarderPower}, 141},
		"delicate ones":   {func(h *hump) { h.route[2].Retarder.MaxEntryMS = 6 }, []Kind{EntrySpeed}, 66},
		"steep bowl":      {func(h *hump) { h.route[15].GradePermille = 4 }, []Kind{CouplingSpeed}, 441},
		"too fast":        {func(h *hump) { h.rules.SpeedMS = 3 }, []Kind{Separation}, -1},
		"sharp crest":     {func(h *hump) { h.rise = 12 }, []Kind{CrestGrades}, 0},
		"flat position":   {func(h *hump) { h.route[6].GradePermille = 6 }, []Kind{SecondPositionGrade}, 141},
		"climbing in fan": {func(h *hump) { h.route[9].GradePermille = -0.5 }, []Kind{LeastGrade}, 191},
	} {
		h := hump{10, 45, humptest.Route(14), rules}
		c.spoil(&h)
		var failed []Kind
		for _, check := range checks(t, h.rules, humptest.Crest(t, h.rise, h.fall, h.route), humptest.Air(winter)) {
			if !check.Passed() {
				if failed = append(failed, check.Kind); c.atM >= 0 && check.DistanceM != c.atM {
					t.Errorf("%s: fails at %g m, want %g", name, check.DistanceM, c.atM)
				}
			}
		}
		if !slices.Equal(failed, c.kinds) {
			t.Errorf("%s: fails %v, want %v", name, failed, c.kinds)
		}
	}
}

func TestWithNoAirOrCurvesTheNeedsAreThoseOfTheClosedForm(t *testing.T) {
	crest := humptest.Crest(t, 10, 45, []track.Element{humptest.Position(30, 3, 1, humptest.Heavy), humptest.Plain(200, 1), humptest.Plain(500, 0)})
	air := humptest.Vacuum()
	// A runner leaves about 5 m before the meeting of the grades, where the vertical curve puts its
	// bogies 0.105 m below that point.
	loss := func(r stock.Runner, toM float64) float64 {
		return r.Resistance*(toM+5)/1000 + 0.105 - air.NewRunner(r).Height(1.7)
	}
	want := map[Kind]float64{
		// The crest that is needed falls only 28‰, and its vertical curve rounds 0.05 m less off.
		Height:        loss(rules.Runners.Bad, 320) - 0.05,
		RetarderPower: 1.89 - loss(rules.Runners.VeryGood, 70),
	}
	for _, c := range checks(t, rules, crest, air) {
		if limit, known := want[c.Kind]; known && !near.Equal(c.Limit, limit, 0.015) {
			t.Errorf("check %d needs %.3f m, want %.3f", c.Kind, c.Limit, limit)
		}
	}
}

func TestACrestBuiltToItsNeededHeightPassesAndOneACentimetreLowerFails(t *testing.T) {
	air := humptest.Air(winter)
	height := func(fall float64) Check {
		return checks(t, rules, humptest.Crest(t, 10, fall, humptest.Route(14)), air)[0]
	}
	for _, fall := range []float64{10, 25, 45} {
		needed := fall - 1000*height(fall).Margin/40
		if built := height(needed + 0.01); built.Kind != Height || !built.Passed() || !(built.Margin <= 0.005) {
			t.Errorf("rebuilt from %g‰ to %.2f‰, it has %+v", fall, needed, built)
		}
		bad := air.NewRunner(rules.Runners.Bad)
		for lowerM, want := range map[float64]bool{-0.002: true, 0.01: false} {
			crest := humptest.Crest(t, 10, needed-1000*lowerM/40, humptest.Route(14))
			if reach := Hardest(Reaches(crest, bad, 1.7)); (reach.ReachM >= reach.Route.DesignM) != want {
				t.Errorf("%g m below the height needed at %g‰, the runner reaches %.1f m", lowerM, fall, reach.ReachM)
			}
		}
	}
}

func TestTheWindLimitIsWhereTheRunnerStartsToFallShort(t *testing.T) {
	low, fleet := humptest.Crest(t, 7, 37.5, humptest.Route(14)), stock.BuiltIn()
	limit, err := rules.WindLimit(t.Context(), low, &fleet, -10)
	if err != nil || !limit.ReachesInCalm || !(limit.AnyWindMS < limit.HeadwindMS) {
		t.Fatalf("got %+v, %v", limit, err)
	}
	for moreMS, want := range map[float64]bool{0: true, 0.1: false} {
		bad := humptest.Air(stock.Weather{TemperatureC: -10, WindMS: limit.HeadwindMS + moreMS}).NewRunner(rules.Runners.Bad)
		if reach := Hardest(Reaches(low, bad, 1.7)); (reach.ReachM >= reach.Route.DesignM) != want {
			t.Errorf("at %g m/s it reaches %.1f m", limit.HeadwindMS+moreMS, reach.ReachM)
		}
	}
	worse := rules
	worse.Runners.Bad.Resistance = 8
	if limit, _ := worse.WindLimit(t.Context(), low, &fleet, -10); limit != (WindLimit{}) {
		t.Errorf("a crest that is too low in calm air has %+v", limit)
	}
}
