package policy

import (
	"fmt"

	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
)

func presentChoice(p lang.Printer, _ *optimizerv1.ChooseRegimeRequest, res *optimizerv1.ChooseRegimeResponse) report.Document {
	why := p.F("With no forecast, that is the policy's regime for a queue of %d.", res.GetQueueLength())
	switch {
	case res.GetRegime() != res.GetPolicyRegime():
		why = p.F("For a queue of %d the policy names %q, but looking ahead favours the change.", res.GetQueueLength(), res.GetPolicyRegime())
	case res.GetLookedAhead():
		why = p.F("That is the policy's regime for a queue of %d, and the forecast gives no clear reason to change it.", res.GetQueueLength())
	}
	table := report.Table{Columns: p.List("Regime", "Hump time, min", "Cost to this train", "Extra cost, with later trains")}
	for _, a := range res.GetAlternatives() {
		name := report.String(a.GetRegime())
		if a.GetRegime() == res.GetRegime() {
			name = name.Strong()
		}
		table.Add(name, report.Number(a.GetHumpTimeMin(), 1), report.Number(a.GetOwnCost(), 1), report.Estimate(a.GetExtraCost(), 1))
	}
	return report.Document{
		Title:    p.T("Regime for the next train"),
		Answer:   []string{p.F("Hump this train in the regime %q.", res.GetRegime()), why},
		Warnings: report.Warnings(p, res.GetWarnings()),
		Sections: []report.Section{
			{Title: p.T("Alternatives"), Blocks: []report.Block{table}},
			{Title: p.T("Assumptions"), Detail: true, Blocks: []report.Block{report.Facts{
				{Name: p.T("Forecasts are complete for, min"), Value: report.Number(res.GetHorizonMin(), 0)},
				{Name: p.T("Error of a forecast, min"), Value: report.Number(res.GetForecastErrorMin(), 1)},
				{Name: p.T("Futures sampled"), Value: report.Int(res.GetSamples())},
				{Name: p.T("Seed"), Value: report.String(fmt.Sprint(res.GetSeed()))},
			}}},
		},
	}
}
