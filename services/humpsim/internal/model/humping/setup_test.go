package humping

import (
	"testing"

	"github.com/hirka-rail/hirka/internal/model/car"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/brake"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/design"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/humptest"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/push"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/stock"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/track"
)

// setup returns the defaults of a request on some crests, with random trains of 57 cars in 35 cuts.
func setup(trains int, crests ...*track.Crest) *Setup {
	y := &Yard{
		Crests: crests, Fleet: stock.BuiltIn(), Runners: design.Runners{Bad: stock.Runner{MassT: 25, Resistance: 4, Type: car.Gondola}},
		Control: brake.Control{SwitchTimeS: 1, Caution: 1.2816}, ResistanceErrorSD: 0.2, CouplingMS: 5 / 3.6, CarefulCouplingMS: 3 / 3.6,
		PushDistanceM: 150, ReturnMin: 4, SetOutMin: 6, TrimPerCarMin: 0.06, TrainsBetweenTrims: 4, FaultyTrack: -1, MaxCutLengthM: 150,
	}
	for _, r := range crests[0].Routes {
		y.Tracks = append(y.Tracks, r.Track)
	}
	return &Setup{
		Yard: y, Locomotive: &push.BuiltIn()[0], Air: stock.NewAir(&y.Fleet, stock.Weather{TemperatureC: 5, WindMS: 2, WindAngleDeg: 20}),
		Trains: y.RandomTrains(trains, 57, 35, 1), Seed: 1,
	}
}

// tight returns a hump whose last switches lie far down a flat fan, behind retarders that miss
// their exit speeds by 0.4 m/s.
func tight(tb testing.TB) *track.Crest {
	tb.Helper()
	route := humptest.Route(55)
	route[2].Retarder.ExitErrorMS, route[6].Retarder.ExitErrorMS = 0.4, 0.4
	return humptest.Crest(tb, 10, 45, route)
}

func simulate(tb testing.TB, s *Setup, detail Detail, speedsMS ...float64) []Outcome {
	tb.Helper()
	var regimes []Regime
	for _, c := range s.Yard.Crests {
		for _, speed := range speedsMS {
			regimes = append(regimes, Regime{Crest: c, SpeedMS: speed})
		}
	}
	outcomes, err := s.Simulate(tb.Context(), regimes, detail, nil)
	if err != nil {
		tb.Fatal(err)
	}
	return outcomes
}

// long is a number of trains for a statistical test, and a tenth of it under -short.
func long(trains int) int {
	if testing.Short() {
		return trains / 10
	}
	return trains
}
