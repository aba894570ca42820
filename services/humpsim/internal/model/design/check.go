package design

import (
	"context"
	"math"
	"sort"

	"github.com/hirka-rail/hirka/services/humpsim/internal/model/brake"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/roll"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/stock"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/track"
)

// Kind is what a check is about.
type Kind int

// The checks. The contract describes each.
const (
	Height Kind = iota
	RetarderPower
	EntrySpeed
	CouplingSpeed
	Separation
	CrestGrades
	SecondPositionGrade
	LeastGrade
)

// Check is one check at one place.
type Check struct {
	Kind         Kind
	Value, Limit float64
	// Margin is how far the value is on the right side of the limit.
	Margin         float64
	Track, Element string
	DistanceM      float64
}

// Passed reports whether the margin is not negative.
func (c Check) Passed() bool { return c.Margin >= 0 }

func atLeast(kind Kind, value, limit float64) Check {
	return Check{Kind: kind, Value: value, Limit: limit, Margin: value - limit}
}

func atMost(kind Kind, value, limit float64) Check {
	return Check{Kind: kind, Value: value, Limit: limit, Margin: limit - value}
}

func (c Check) at(route *track.Route, element string, distanceM float64) Check {
	c.Track, c.Element, c.DistanceM = route.Track, element, distanceM
	return c
}

// worst keeps the check of each kind with the least margin, in the order in which the kinds came.
type worst []Check

func (w *worst) add(c Check) {
	for i, kept := range *w {
		if kept.Kind == c.Kind {
			if c.Margin < kept.Margin-1e-9 { // mirrored routes differ only by rounding
				(*w)[i] = c
			}
			return
		}
	}
	*w = append(*w, c)
}

// Rules are what a hump is checked against.
type Rules struct {
	Runners                                                Runners
	SpeedMS, CouplingMS, SwitchTimeS                       float64
	MaxCrestGradesPermille, MinSecondPositionGradePermille float64
}

// CheckProfile makes the checks of a crest that do not depend on the weather.
func (r Rules) CheckProfile(c *track.Crest) []Check {
	grades := c.Descent[0].GradePermille - c.Approach[len(c.Approach)-1].GradePermille
	checks := worst{atMost(CrestGrades, grades, r.MaxCrestGradesPermille)}
	for _, route := range c.Routes {
		if len(route.Positions) == track.MaxPositions {
			p := route.Positions[1]
			checks.add(atLeast(SecondPositionGrade, p.GradePermille, r.MinSecondPositionGradePermille).at(route, p.Name, p.FromM))
		}
		for _, p := range route.Parts[:len(route.Parts)-1] {
			checks.add(atLeast(LeastGrade, p.GradePermille, 0).at(route, p.Name, p.FromM))
		}
	}
	return checks
}

// Trial is how the runners fare from one crest in one weather.
type Trial struct {
	Checks  []Check
	Reaches []Reach
	// NeededM has the [NeededHeightM] of each route.
	NeededM []float64
	// Switches has the check of separation at every dividing switch.
	Switches []Check
}

// Try rolls the runners down every route of a crest.
func (r Rules) Try(ctx context.Context, c *track.Crest, air *stock.Air) (Trial, error) {
	bad := air.NewRunner(r.Runners.Bad)
	t := Trial{Reaches: Reaches(c, bad, c.Allowed(r.SpeedMS))}
	var checks worst
	for i, reach := range t.Reaches {
		if err := ctx.Err(); err != nil {
			return Trial{}, err
		}
		t.NeededM = append(t.NeededM, NeededHeightM(c, i, bad, c.Allowed(r.SpeedMS)))
		checks.add(atLeast(Height, reach.Route.HeightM(), t.NeededM[i]).at(reach.Route, "", reach.Route.DesignM))
	}
	runner := air.NewRunner(r.Runners.VeryGood)
	for _, route := range c.Routes {
		r.checkRetarders(&checks, &descent(c, route, runner, c.Allowed(r.SpeedMS), r.CouplingMS).Course)
	}
	var err error
	if t.Switches, err = r.checkSwitches(ctx, c, air, t.Reaches); err != nil {
		return Trial{}, err
	}
	for _, check := range t.Switches {
		checks.add(check)
	}
	t.Checks = checks
	return t, nil
}

// checkRetarders brakes a runner as hard as the controller ever does.
func (r Rules) checkRetarders(checks *worst, course *roll.Course) {
	route, cut := course.Route, course.Cut
	last := len(route.Positions) - 1
	exits := roll.Exits{brake.SlowestSpacingMS, brake.SlowestSpacingMS, brake.SlowestSpacingMS}
	exits[max(last, 0)] = brake.SlowestAimMS
	var run roll.Run
	point := course.Mark(route.DesignM)
	course.Roll(&run, roll.Orders{Resistance: cut.Resistance, Exits: exits}, course.Mark(route.EndM))
	for i, p := range route.Positions {
		if i == max(last-1, 0) {
			stopping := run.Entry(i).HeightM - course.Loss(i, run.Entry(i).HeightM, 0, cut.Resistance)
			checks.add(atLeast(RetarderPower, p.CapacityM, max(stopping, 0)).at(route, p.Name, p.FromM))
		}
	}
	for i, p := range route.Positions {
		checks.add(atMost(EntrySpeed, run.Entry(i).SpeedMS, p.Retarder.MaxEntryMS).at(route, p.Name, p.FromM))
	}
	checks.add(atMost(CouplingSpeed, run.SpeedAt(point), r.CouplingMS).at(route, "", route.DesignM))
}

// MaxWindMS is the strongest wind that a limit is looked for in.
const MaxWindMS = 40

// WindLimit is the strongest wind in which the bad runner reaches the design point on every route.
type WindLimit struct {
	// ReachesInCalm is false if it does not even without wind. The limits are then 0.
	ReachesInCalm bool
	// HeadwindMS is for a wind from straight ahead, and AnyWindMS for one from the worst direction.
	HeadwindMS, AnyWindMS float64
}

// WindLimit finds a crest's limits at a temperature, to 0.1 m/s below, trying a direction every 10°.
func (r Rules) WindLimit(ctx context.Context, c *track.Crest, fleet *stock.Fleet, temperatureC float64) (WindLimit, error) {
	reaches := func(tenths int, angleDeg float64) bool {
		air := stock.NewAir(fleet, stock.Weather{TemperatureC: temperatureC, WindMS: float64(tenths) / 10, WindAngleDeg: angleDeg})
		return ctx.Err() == nil && Hardest(Reaches(c, air.NewRunner(r.Runners.Bad), c.Allowed(r.SpeedMS))).SpareM >= 0
	}
	if !reaches(0, 0) {
		return WindLimit{}, ctx.Err()
	}
	limit := WindLimit{ReachesInCalm: true, AnyWindMS: math.Inf(1)}
	for angle := 0.0; angle <= 90; angle += 10 {
		strongest := float64(sort.Search(10*MaxWindMS, func(tenths int) bool { return !reaches(tenths+1, angle) })) / 10
		if limit.AnyWindMS = min(limit.AnyWindMS, strongest); angle == 0 {
			limit.HeadwindMS = strongest
		}
	}
	return limit, ctx.Err()
}
