// Package design checks a hump against design runners: single cars of known resistance.
package design

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hirka-rail/hirka/services/humpsim/internal/model/brake"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/roll"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/stock"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/track"
)

// Runners are the cars that a hump is designed for.
type Runners struct {
	Bad, Good, VeryGood stock.Runner
}

// Reach is how a runner fares on one route with no braking.
type Reach struct {
	Route *track.Route
	// SpareM is its energy height at the design point. If it stops short, this is negative by
	// what it lacks.
	SpareM float64
	// ReachM is from the crest to where it stops, or to the end of the track.
	ReachM float64
}

// Reaches rolls a runner from a crest to every track, after a push at a steady speed.
func Reaches(crest *track.Crest, runner *stock.Cut, speedMS float64) []Reach {
	var (
		course roll.Course
		run    roll.Run
	)
	release := roll.SteadyRelease(crest, runner, speedMS)
	reaches := make([]Reach, len(crest.Routes))
	for i, route := range crest.Routes {
		course.Lay(route, runner, release)
		course.Roll(&run, course.Free(), course.Mark(route.EndM))
		reaches[i] = Reach{Route: route, SpareM: run.HeightAt(course.Mark(route.DesignM)), ReachM: min(run.StopM(), route.EndM)}
	}
	return reaches
}

// NeededHeightM returns the height of crest from which a runner just gets to the design point of one track.
//
// A steeper descent rounds more off the summit and meets more air, so a crest must rise by more than the runner
// lacks. The crest is therefore rebuilt, as by [track.Crest.Raised], until nothing is lacking or to spare.
func NeededHeightM(crest *track.Crest, trackIndex int, runner *stock.Cut, speedMS float64) float64 {
	const (
		maxRounds   = 12
		toleranceM  = 1e-4
		allowanceM  = 1e-3 // so that a crest which is built to the answer passes
		leastGain   = 0.1  // of a metre at the design point, for one at the crest
		leastGrade  = 5    // ‰, below which a descent is not flattened
		steepestTry = 150  // ‰ more
	)
	gentlest := slices.MinFunc(crest.Descent, func(a, b track.Slope) int { return cmp.Compare(a.GradePermille, b.GradePermille) })
	lowestM := min(0, leastGrade-gentlest.GradePermille) * crest.DescentM() / 1000
	highestM := steepestTry * crest.DescentM() / 1000
	spareM := func(byM float64) float64 { return Reaches(crest.Raised(trackIndex, byM), runner, speedMS)[0].SpareM }
	triedM, triedSpareM := 0.0, spareM(0)
	byM := -triedSpareM
	for range maxRounds { // the secant method
		nextM := min(max(byM, lowestM), highestM)
		if math.Abs(nextM-triedM) < toleranceM {
			break
		}
		nextSpareM := spareM(nextM)
		gain := max((nextSpareM-triedSpareM)/(nextM-triedM), leastGain)
		triedM, triedSpareM = nextM, nextSpareM
		byM = triedM - triedSpareM/gain
	}
	if byM > 0 {
		byM += allowanceM
	}
	return crest.Routes[trackIndex].HeightM() + byM
}

// Hardest returns the first of the reaches with the least height to spare.
func Hardest(reaches []Reach) Reach {
	hardest := Reach{SpareM: math.Inf(1)}
	for _, r := range reaches {
		if r.SpareM < hardest.SpareM-1e-9 { // mirrored routes differ only by rounding
			hardest = r
		}
	}
	return hardest
}

// Survey is a crest's hardest route, with the runs of a bad and a good runner on it.
type Survey struct {
	Crest *track.Crest
	Reach
	// DistanceM and HeightM are the rail, from the foot of the approach, above the design point.
	DistanceM, HeightM []float64
	// Bad rolls freely, and Good is braked as late as it can be to couple at the design point.
	Bad, Good roll.Curve
}

// NewSurvey surveys a crest for a humping speed and a coupling speed.
func NewSurvey(ctx context.Context, crest *track.Crest, air *stock.Air, runners Runners, speedMS, couplingMS float64) (Survey, error) {
	bad := air.NewRunner(runners.Bad)
	s := Survey{Crest: crest, Reach: Hardest(Reaches(crest, bad, speedMS))}
	route := s.Route
	for x := -crest.ApproachM(); x < track.EarliestReleaseM; x += 10 {
		s.DistanceM = append(s.DistanceM, x)
	}
	s.DistanceM = route.AppendNodes(append(s.DistanceM, track.EarliestReleaseM), route.EndM)
	for _, x := range s.DistanceM {
		s.HeightM = append(s.HeightM, route.Profile.Height(x)+route.HeightM())
	}

	var run roll.Run
	d := descent(crest, route, bad, speedMS, couplingMS)
	d.Course.Roll(&run, d.Course.Free(), d.Course.Mark(route.EndM))
	s.Bad = run.Curve(route.EndM)

	d = descent(crest, route, air.NewRunner(runners.Good), speedMS, couplingMS)
	if _, err := brake.NewPlan(ctx, []*brake.Descent{d}, brake.Control{Exact: true}); err != nil {
		return Survey{}, err
	}
	d.Roll(&run, brake.Errors{}, d.Until(), nil)
	s.Good = run.Curve(route.DesignM)
	return s, nil
}

// descent returns a runner's way to the design point.
func descent(crest *track.Crest, route *track.Route, runner *stock.Cut, speedMS, couplingMS float64) *brake.Descent {
	d := &brake.Descent{Target: brake.Target{AtM: route.DesignM, CouplingMS: couplingMS}}
	d.Course.Lay(route, runner, roll.SteadyRelease(crest, runner, speedMS))
	return d
}
