package hump

import (
	"slices"

	"github.com/hirka-rail/hirka/internal/present/chart"
	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
)

const distanceLabel = "Distance from the crest, m"

// ProfileFigures draws each crest's profile with the energy heights of the design runners, and
// then the runners' speeds. There must be at least one profile.
func ProfileFigures(p lang.Printer, profiles []*humpsimv1.Profile) []report.Block {
	first := profiles[0]
	untilM := first.GetDesignPointM() + 150
	marks := append(positionZones(first), chart.Zone{Label: p.T("design point"), From: first.GetDesignPointM(), To: first.GetDesignPointM()})
	heights := chart.XY{XLabel: p.T(distanceLabel), YLabel: p.T("Height above the design point, m"), Zones: marks}
	speeds := chart.XY{XLabel: p.T(distanceLabel), YLabel: p.T("Speed, m/s"), Zones: marks, FromZero: true}
	for i, profile := range profiles {
		color, bad, good := chart.Nth(i), profile.GetBadRunner(), profile.GetGoodRunner()
		name := p.F("Crest %s, %.2f m", profile.GetCrest(), profile.GetCrestHeightM())
		heights.Series = append(heights.Series,
			cutOff(chart.Series{Name: name, Color: color, X: profile.GetDistanceM(), Y: profile.GetHeightM()}, untilM),
			cutOff(chart.Series{Color: color, Style: chart.Dashed, X: bad.GetDistanceM(), Y: energyLine(profile, bad)}, untilM),
			chart.Series{Color: color, Style: chart.Thin, X: good.GetDistanceM(), Y: energyLine(profile, good)})
		speeds.Series = append(speeds.Series,
			cutOff(chart.Series{Name: name, Color: color, Style: chart.Dashed, X: bad.GetDistanceM(), Y: bad.GetSpeedMS()}, untilM),
			chart.Series{Color: color, Style: chart.Thin, X: good.GetDistanceM(), Y: good.GetSpeedMS()})
	}
	return []report.Block{
		report.Figure{
			Title: p.T("Profile and energy heights"), Chart: heights,
			Caption: p.F("The hardest route, to track %s, with the braking positions shaded. The thick line is the rail. A car's energy line lies above it by v²/2g′, and meets it where the car stops. Dashed: a bad runner, not braked. Thin: a good runner, braked to couple at the design point.", first.GetTrack()),
		},
		report.Figure{Title: p.T("Speeds of the design runners"), Caption: p.T("Dashed: a bad runner, not braked. Thin: a good runner, braked."), Chart: speeds},
	}
}

func positionZones(p *humpsimv1.Profile) []chart.Zone {
	var zones []chart.Zone
	for _, s := range p.GetPositions() {
		zones = append(zones, chart.Zone{Label: s.GetName(), From: s.GetFromM(), To: s.GetToM()})
	}
	return zones
}

// energyLine stands a curve's energy heights on the rail.
func energyLine(p *humpsimv1.Profile, c *humpsimv1.Curve) []float64 {
	xs, rail := p.GetDistanceM(), p.GetHeightM()
	line := slices.Clone(c.GetEnergyHeightM())
	for i, x := range c.GetDistanceM() {
		after, _ := slices.BinarySearch(xs, x)
		after = min(max(after, 1), len(xs)-1)
		line[i] += rail[after-1] + (rail[after]-rail[after-1])*(x-xs[after-1])/(xs[after]-xs[after-1])
	}
	return line
}

// cutOff drops the points of a series that lie beyond x.
func cutOff(s chart.Series, x float64) chart.Series {
	n, _ := slices.BinarySearch(s.X, x)
	s.X, s.Y = s.X[:n], s.Y[:n]
	return s
}
