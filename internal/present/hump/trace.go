package hump

import (
	"slices"
	"strconv"

	"github.com/hirka-rail/hirka/internal/present/chart"
	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
)

// traceFigures draws one run of a programme: the push, the cuts on their way, and the bowl afterwards.
func traceFigures(p lang.Printer, programme *humpsimv1.Programme, t *humpsimv1.Trace, profile *humpsimv1.Profile) []report.Block {
	return slices.Concat(pushFigures(p, t.GetPush()), cutFigures(p, programme, t.GetCuts(), profile), []report.Block{bowlFigure(p, t.GetBowl())})
}

func pushFigures(p lang.Printer, push *humpsimv1.Push) []report.Block {
	if len(push.GetTimeS()) == 0 {
		return nil
	}
	const label = "Time from the start of the push, min"
	minutes := wire.Each(push.GetTimeS(), func(s float64) float64 { return s / 60 })
	return []report.Block{
		report.Figure{Title: p.T("Speed during the push"), Chart: chart.XY{XLabel: p.T(label), YLabel: p.T("Speed, m/s"), FromZero: true, HeightPt: 170, Series: []chart.Series{
			{Name: p.T("Set speed"), Style: chart.Steps, Color: chart.Orange, X: minutes, Y: push.GetSetSpeedMS()},
			{Name: p.T("The train's speed"), Style: chart.Thin, Color: chart.Black, X: minutes, Y: push.GetSpeedMS()},
		}}},
		report.Figure{Title: p.T("Notch during the push"), Caption: p.T("0 is coasting, and −1 braking."), Chart: chart.XY{XLabel: p.T(label), YLabel: p.T("Notch"), HeightPt: 150, Series: []chart.Series{
			{Style: chart.Steps, X: minutes, Y: wire.Each(push.GetNotch(), func(n int32) float64 { return float64(n) })},
		}}},
	}
}

func cutFigures(p lang.Printer, programme *humpsimv1.Programme, curves []*humpsimv1.Curve, profile *humpsimv1.Profile) []report.Block {
	if len(curves) == 0 {
		return nil
	}
	speeds := chart.XY{XLabel: p.T(distanceLabel), YLabel: p.T("Speed, m/s"), Zones: positionZones(profile), FromZero: true, HeightPt: 260}
	times := chart.XY{XLabel: p.T(distanceLabel), YLabel: p.T("Time from the start of the push, s"), Zones: positionZones(profile), HeightPt: 420}
	rolled := slices.DeleteFunc(slices.Clone(programme.GetCuts()), (*humpsimv1.Cut).GetSetOut)
	for i, c := range curves {
		s := chart.Series{Name: p.T("Cars of up to 44 t"), Style: chart.Thin, Color: chart.Orange, X: c.GetDistanceM(), Y: c.GetSpeedMS()}
		if rolled[i].GetMassT() > 44*float64(rolled[i].GetCars()) {
			s.Name, s.Color = p.T("Heavier cars"), chart.Blue
		}
		speeds.Series = append(speeds.Series, s)
		s.Y = c.GetTimeS()
		times.Series = append(times.Series, cutOff(s, profile.GetDesignPointM()))
	}
	return []report.Block{
		report.Figure{Title: p.T("Speed of each cut"), Caption: p.T("One run with random errors. A line ends where its cut couples or stops. The braking positions of the hardest route are shaded."), Chart: speeds},
		report.Figure{Title: p.T("Time of each cut"), Caption: p.T("As far as the design point. Lines cross only after their cuts have parted."), Chart: times},
	}
}

func bowlFigure(p lang.Printer, bowl []*humpsimv1.BowlTrack) report.Figure {
	c := chart.Spans{
		XLabel: p.T("Distance from the start of the track, m"),
		Kinds:  []chart.Key{{Name: p.T("Cars that were there"), Color: chart.Grey}, {Name: p.T("Cuts of this train"), Color: chart.Blue}},
	}
	for _, t := range bowl {
		if !slices.ContainsFunc(t.GetGroups(), func(g *humpsimv1.StandingCars) bool { return g.GetCut() > 0 }) {
			continue
		}
		for _, g := range t.GetGroups() {
			span := chart.Span{Row: len(c.Rows), From: g.GetFromM(), To: g.GetToM()}
			if g.GetCut() > 0 {
				span.Kind, span.Label = 1, strconv.Itoa(int(g.GetCut()))
			}
			c.Spans = append(c.Spans, span)
		}
		c.Rows, c.XMax = append(c.Rows, t.GetName()), max(c.XMax, t.GetLengthM())
	}
	return report.Figure{Title: p.T("The bowl afterwards"), Caption: p.T("The tracks that this train's cuts went to. The hump is to the left, and the spaces are gaps to be trimmed."), Chart: c}
}
