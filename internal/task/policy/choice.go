package policy

import (
	"fmt"

	"github.com/hirka-rail/hirka/internal/report"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
)

func presentChoice(_ *optimizerv1.ChooseRegimeRequest, res *optimizerv1.ChooseRegimeResponse) report.Document {
	why := fmt.Sprintf("With no forecast, that is the policy's regime for a queue of %d.", res.GetQueueLength())
	switch {
	case res.GetRegime() != res.GetPolicyRegime():
		why = fmt.Sprintf("For a queue of %d the policy names %q, but looking ahead favours the change.", res.GetQueueLength(), res.GetPolicyRegime())
	case res.GetLookedAhead():
		why = fmt.Sprintf("That is the policy's regime for a queue of %d, and the forecast gives no clear reason to change it.", res.GetQueueLength())
	}
	table := report.Table{Columns: []string{"Regime", "Hump time, min", "Cost to this train", "Extra cost, with later trains"}}
	for _, a := range res.GetAlternatives() {
		name := report.String(a.GetRegime())
		if a.GetRegime() == res.GetRegime() {
			name = name.Strong()
		}
		table.Add(name, report.Number(a.GetHumpTimeMin(), 1), report.Number(a.GetOwnCost(), 1), report.Estimate(a.GetExtraCost(), 1))
	}
	return report.Document{
		Title:    "Regime for the next train",
		Answer:   []string{fmt.Sprintf("Hump this train in the regime %q.", res.GetRegime()), why},
		Warnings: report.Warnings(res.GetWarnings()),
		Sections: []report.Section{
			{Title: "Alternatives", Blocks: []report.Block{table}},
			{Title: "Assumptions", Detail: true, Blocks: []report.Block{report.Facts{
				{Name: "Forecasts are complete for, min", Value: report.Number(res.GetHorizonMin(), 0)},
				{Name: "Error of a forecast, min", Value: report.Number(res.GetForecastErrorMin(), 1)},
				{Name: "Futures sampled", Value: report.Int(res.GetSamples())},
				{Name: "Seed", Value: report.String(fmt.Sprint(res.GetSeed()))},
			}}},
		},
	}
}
