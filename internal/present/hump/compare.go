package hump

import (
	"fmt"

	"github.com/hirka-rail/hirka/internal/present/chart"
	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
)

func presentComparison(p lang.Printer, _ *humpsimv1.CompareCrestsRequest, r *humpsimv1.CompareCrestsResult) report.Document {
	cases := r.GetCases()
	first := cases[0].GetCrest()
	d := report.Document{Title: p.T("Crests compared"), Warnings: report.Warnings(p, r.GetWarnings())}
	for _, c := range r.GetChanges() {
		d.Answer = append(d.Answer, p.F(
			"Over all the speeds and weathers, crest %s differs from crest %s by %+.1f%% in fuel, %+.1f%% in the "+
				"retarders' energy, %+.1f%% in a bad runner's reach, %+.2f s in the mean interval at the switches, and "+
				"%+.1f%% in the number of gaps.",
			c.GetCrest(), first, 100*c.GetFuelShare(), 100*c.GetRetarderEnergyShare(), 100*c.GetReachShare(), c.GetIntervalS(),
			100*c.GetGapCountShare()))
	}
	d.Answer = append(d.Answer, ControlSentence(p, r.GetAssumptions()))
	assumptions := assumptionsSection(p, r.GetAssumptions())
	assumptions.Blocks = append([]report.Block{weatherFacts(p, r.GetWeathers())}, assumptions.Blocks...)
	d.Sections = []report.Section{
		{Title: p.F("Against crest %s", first), Blocks: []report.Block{changeTable(p, cases)}},
		{Title: p.T("Means for one train"), Blocks: []report.Block{caseTable(p, cases)}},
		{Title: p.T("By speed"), Detail: true, Blocks: []report.Block{
			caseFigure(p, cases, p.T("Fuel for the push"), p.T("Fuel, kg"), (*humpsimv1.CrestCase).GetFuelKg),
			caseFigure(p, cases, p.T("Mean interval at the dividing switches"), p.T("Interval, s"), (*humpsimv1.CrestCase).GetMeanIntervalS),
			caseFigure(p, cases, p.T("Gaps left in the bowl"), p.T("Gaps, m"), (*humpsimv1.CrestCase).GetGapsM),
		}},
		assumptions,
	}
	return d
}

func caseCells(c *humpsimv1.CrestCase, figures ...report.Cell) []report.Cell {
	return append([]report.Cell{report.String(c.GetWeather()), report.Number(c.GetSpeedMS(), 2), report.String(c.GetCrest())}, figures...)
}

func changeTable(p lang.Printer, cases []*humpsimv1.CrestCase) report.Table {
	t := report.Table{Columns: p.List("Weather", "Speed, m/s", "Crest", "Fuel, %", "Retarders, %", "Reach, %", "Interval, s",
		"Number of gaps, %", "Gaps, %")}
	for _, c := range cases {
		if change := c.GetChange(); change != nil {
			t.Add(caseCells(c, report.Number(change.GetFuelShare(), 1).Percent(), report.Number(change.GetRetarderEnergyShare(), 1).Percent(),
				report.Number(change.GetReachShare(), 1).Percent(), report.Number(change.GetIntervalS(), 2),
				report.Number(change.GetGapCountShare(), 1).Percent(), report.Number(change.GetGapsShare(), 1).Percent())...)
		}
	}
	return t
}

func caseTable(p lang.Printer, cases []*humpsimv1.CrestCase) report.Table {
	t := report.Table{Columns: p.List("Weather", "Speed, m/s", "Crest", "Hump time, min", "Fuel, kg", "Reach, m", "Interval, s", "Separation risk, %", "Gaps, m")}
	for _, c := range cases {
		t.Add(caseCells(c, report.Number(c.GetHumpTimeMin(), 1), report.Number(c.GetFuelKg(), 2), report.Number(c.GetBadRunnerReachM(), 0),
			report.Number(c.GetMeanIntervalS(), 2), report.Number(c.GetSeparationRisk(), 3).Percent(), report.Number(c.GetGapsM(), 0))...)
	}
	return t
}

func caseFigure(p lang.Printer, cases []*humpsimv1.CrestCase, title, label string, of func(*humpsimv1.CrestCase) float64) report.Figure {
	var series seriesSet
	for _, c := range cases {
		series.add(fmt.Sprintf("%s, %s", c.GetCrest(), c.GetWeather()), chart.LinePoints, c.GetSpeedMS(), of(c))
	}
	return report.Figure{Title: title, Chart: chart.XY{XLabel: p.T("Humping speed, m/s"), YLabel: label, Series: series, HeightPt: 190}}
}
