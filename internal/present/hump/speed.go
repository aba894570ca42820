package hump

import (
	"cmp"
	"slices"

	"github.com/hirka-rail/hirka/internal/present/chart"
	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
)

var controlNames = map[humpsimv1.ControlMethod]lang.Phrase{
	humpsimv1.ControlMethod_CONTROL_METHOD_UNSPECIFIED: "ideal control of the retarders (optimal)",
	humpsimv1.ControlMethod_CONTROL_METHOD_OPTIMAL:     "ideal control of the retarders (optimal)",
	humpsimv1.ControlMethod_CONTROL_METHOD_EACH_CUT:    "automatic control of each cut (each_cut)",
	humpsimv1.ControlMethod_CONTROL_METHOD_BY_WEIGHT:   "an operator who brakes by weight (by_weight)",
}

// ControlSentence says which control a result's risks assume.
func ControlSentence(p lang.Printer, a *humpsimv1.Assumptions) string {
	method := a.GetHump().GetControl().GetMethod()
	sentence := p.F("The risks are for a hump with %s.", p.T(controlNames[method]))
	if method <= humpsimv1.ControlMethod_CONTROL_METHOD_OPTIMAL {
		return sentence + " " + p.T("A real hump fails more often: give yours in hump.control.method.")
	}
	return sentence
}

// SpeedBlocks shows what speed gains and loses: the hump time with and without failures, the risk, and the time lost by cause.
func SpeedBlocks(p lang.Printer, regimes []*humpsimv1.RegimeRating, limits *humpsimv1.Safety) []report.Block {
	regimes = rated(regimes)
	slices.SortStableFunc(regimes, func(a, b *humpsimv1.RegimeRating) int { return cmp.Compare(a.GetSpeedMS(), b.GetSpeedMS()) })
	var times, risks seriesSet
	table := report.Table{Title: p.T("Minutes of a train's hump time"), Columns: p.List(
		"Regime", "Cuts slowed for uncoupling", "Running", "Failed pins", "Failed separations", "Stalls", "Closing up", "Total",
	)}
	for _, r := range regimes {
		lost := r.GetLost()
		parts := []float64{r.GetHumpTimeMin(), lost.GetFailedPinsMin(), lost.GetFailedSeparationsMin(), lost.GetStallsMin(),
			lost.GetClosingUpMin()}
		for _, minutes := range parts[1:] {
			parts[0] -= minutes
		}
		table.Add(append([]report.Cell{report.String(r.GetName()), report.Number(r.GetSlowedCuts(), 1)}, report.Sum(2, parts...)...)...)
		times.add(r.GetCrest(), chart.LinePoints, r.GetSpeedMS(), r.GetHumpTimeMin())
		times.add(p.F("%s, were no separation to fail", r.GetCrest()), chart.Dashed, r.GetSpeedMS(),
			r.GetHumpTimeMin()-lost.GetFailedSeparationsMin())
		risks.add(r.GetCrest(), chart.LinePoints, r.GetSpeedMS(), 100*r.GetSeparationRisk())
	}
	for i := range times { // a crest has one colour in both charts
		times[i].Color = crestColors[i/2%len(crestColors)]
		risks[i/2].Color = times[i].Color
	}
	limit := 100 * limits.GetMaxSeparationRisk()
	risks = append(risks, chart.Series{
		Name: p.T("Limit"), Style: chart.Dashed, Color: chart.Red,
		X: []float64{regimes[0].GetSpeedMS(), regimes[len(regimes)-1].GetSpeedMS()}, Y: []float64{limit, limit},
	})
	speed := p.T("Humping speed, m/s")
	return []report.Block{
		report.Figure{
			Title: p.T("Hump time against speed"),
			Caption: p.T("The dashed line levels off where the push has to slow for uncoupling. The gap above it is " +
				"time lost to failed separations."),
			Chart: chart.XY{XLabel: speed, YLabel: p.T("Hump time, min"), Series: times},
		},
		report.Figure{
			Title:   p.T("Risk against speed"),
			Caption: p.F("The risks are for a hump with %s.", p.T(controlNames[regimes[0].GetControl()])),
			Chart:   chart.XY{XLabel: speed, YLabel: p.T("Separation risk, %"), Series: risks, FromZero: true, HeightPt: 190},
		},
		table,
	}
}

var crestColors = []chart.Color{chart.Blue, chart.Orange, chart.Green, chart.Purple}

// ExitSpeedTables shows each crest's table for an operator, if the control has one.
func ExitSpeedTables(p lang.Printer, profiles []*humpsimv1.Profile) (blocks []report.Block) {
	speed := func(exitMS *float64) report.Cell {
		if exitMS == nil {
			return report.String(p.T("open"))
		}
		return report.Number(*exitMS, 1)
	}
	for _, profile := range profiles {
		t := report.Table{Title: p.F("The operator's table for crest %s", profile.GetCrest()),
			Columns: p.List("Up to, t", "Exit I, m/s", "Exit II, m/s")}
		for _, row := range profile.GetExitSpeeds() {
			t.Add(report.Number(row.GetMaxMassT(), 0), speed(row.FirstMS), speed(row.SecondMS))
		}
		if len(t.Rows) > 0 {
			blocks = append(blocks, t)
		}
	}
	return blocks
}
