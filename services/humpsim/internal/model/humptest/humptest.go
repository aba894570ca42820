// Package humptest builds humps and cars for the tests of the models.
package humptest

import (
	"math/rand/v2"

	"github.com/hirka-rail/hirka/services/humpsim/internal/model/stock"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/track"
)

// TB is what this package needs of a test, from package testing or rapid.
type TB interface {
	Helper()
	Fatal(args ...any)
}

// Retarders for the spacing positions and for the bowl.
var (
	Heavy = track.Retarder{EnergyHeightM: 1.4, MaxEntryMS: 8.5, ExitErrorMS: 0.3, EnergyPerUseKWh: 0.13}
	Light = track.Retarder{EnergyHeightM: 0.45, MaxEntryMS: 6, ExitErrorMS: 0.2, EnergyPerUseKWh: 0.02}
)

// Geometry is that of a request that leaves it to the defaults.
var Geometry = track.Geometry{VerticalRadiusM: 350, DesignPointM: 50, ReceivingRisePermille: 2}

// Plain returns an element of plain track.
func Plain(lengthM, gradePermille float64) track.Element {
	return track.Element{Slope: track.Slope{LengthM: lengthM, GradePermille: gradePermille}}
}

// Switch returns a switch.
func Switch(gradePermille float64) track.Element {
	return track.Element{Slope: track.Slope{LengthM: 12, GradePermille: gradePermille, CurveDeg: 4.7, Switches: 1}}
}

// Position returns a braking position.
func Position(lengthM, gradePermille float64, count int, r track.Retarder) track.Element {
	e := Plain(lengthM, gradePermille)
	e.Retarders, e.Retarder = count, r
	return e
}

// Route returns the route of the example hump, with a given distance between its last three
// switches. The example has 14 m. With more, cuts run further before they part.
func Route(spacingM float64) []track.Element {
	fan, last := Plain(25, 8), Plain(126-2*spacingM, 1.8)
	fan.OuterCurveDeg, last.CurveDeg, last.OuterCurveDeg = 8, 5, 25
	return []track.Element{
		Switch(25), Plain(14, 25), Position(30, 12, 2, Heavy), Plain(8, 8), Switch(8), fan, Position(30, 8, 2, Heavy),
		Plain(8, 1.8), Switch(1.8), Plain(spacingM, 1.8), Switch(1.8), Plain(spacingM, 1.8), Switch(1.8), last,
		Position(50, 1.5, 3, Light), Plain(850, 0.6),
	}
}

// Crest returns a crest of one grade each side, 100 m up and 40 m down, with every track of a route.
func Crest(tb TB, risePermille, fallPermille float64, route []track.Element) *track.Crest {
	tb.Helper()
	layout, err := track.Symmetric(route, int(track.MaxTracks(route)))
	if err != nil {
		tb.Fatal(err)
	}
	c := &track.Crest{
		Name:     "test",
		Approach: []track.Slope{{LengthM: 100, GradePermille: -risePermille}},
		Descent:  []track.Slope{{LengthM: 40, GradePermille: fallPermille}},
	}
	if err := c.Connect(layout, Geometry); err != nil {
		tb.Fatal(err)
	}
	return c
}

// Main returns the example's main crest.
func Main(tb TB) *track.Crest {
	tb.Helper()
	return Crest(tb, 10, 45, Route(14))
}

// Air returns the built-in fleet in a weather.
func Air(w stock.Weather) *stock.Air { return stock.NewAir(new(stock.BuiltIn()), w) }

// Vacuum returns the built-in fleet with no air to resist it.
func Vacuum() *stock.Air {
	fleet := stock.BuiltIn()
	for i := range fleet.Bodies {
		fleet.Bodies[i].AreaM2 = 0
	}
	return stock.NewAir(&fleet, stock.Weather{})
}

// Cut returns a cut of random cars whose resistance has been measured.
func Cut(air *stock.Air, random *rand.Rand, cars int) *stock.Cut {
	list := make([]stock.Car, cars)
	for i := range list {
		list[i] = air.Fleet.Complete(stock.Car{}, random).Unmeasured(0.2).Measured(random.NormFloat64())
	}
	return air.NewCut(list)
}
