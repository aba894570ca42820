package policy

import (
	"slices"

	"github.com/hirka-rail/hirka/internal/present/report"
	"github.com/hirka-rail/hirka/internal/present/station"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
)

// wholeYardAnswer says what the advice is worth to a car's whole stay, in the principal season.
func (y year) wholeYardAnswer() []string {
	whole := y.principal().GetWholeYard()
	if whole == nil {
		return nil
	}
	worth := y.F("From arrival to departure a car stays %s h.", station.Hours(whole.GetDwellMin().GetMean(), 1))
	if saving := whole.GetAgainstCurrent(); saving != nil {
		worth += " " + y.F("Against today's regime the advice saves it %s min at the hump, and %s min of the whole stay.",
			report.Estimate(saving.GetHumpMin(), 1), report.Estimate(saving.GetWholeYardMin(), 1))
	}
	lines := []string{worth}
	if saving := whole.GetUrgentFirst(); saving != nil {
		lines = append(lines, y.urgentFirst(saving.GetWholeYardMin()))
	}
	if y.seasonal() {
		lines[0] = y.inSeason(y.principal(), lines[0])
	}
	return lines
}

func (y year) urgentFirst(saving *typev1.Estimate) string {
	if saving.GetLow() > 0 {
		return y.F("Humping the most urgent train first, instead of the first that is ready, would save a car a further %s min.",
			report.Estimate(saving, 1))
	}
	return y.T("Humping the most urgent train first, instead of the first that is ready, shows no clear gain.")
}

func (y year) wholeYardSections() []report.Section {
	table := report.Table{Columns: y.List(
		"What saves", "At the hump, min", "In the whole yard, min", "More connections made, % of cars",
	)}
	timetabled := false
	for _, season := range y.result.GetSeasons() {
		add := func(name string, saving *optimizerv1.DwellSaving) {
			if saving == nil {
				return
			}
			if y.seasonal() {
				name = y.inSeason(season, name)
			}
			row := []report.Cell{
				report.String(name), report.Estimate(saving.GetHumpMin(), 1), report.Estimate(saving.GetWholeYardMin(), 1).Strong(),
			}
			if timetabled = saving.GetConnectionsShare() != nil; timetabled {
				row = append(row, report.Estimate(saving.GetConnectionsShare(), 2).Percent())
			}
			table.Add(row...)
		}
		add(y.T("The advice, against today's regime"), season.GetWholeYard().GetAgainstCurrent())
		add(y.T("The advice, against the best fixed regime"), season.GetWholeYard().GetAgainstBestFixed())
		add(y.T("The most urgent train first"), season.GetWholeYard().GetUrgentFirst())
	}
	if len(table.Rows) == 0 {
		return nil
	}
	if !timetabled {
		table.Columns = table.Columns[:len(table.Columns)-1]
	}
	const note = "Savings are for one car, paired on the same trains. A minute saved at the hump counts only where it puts a car " +
		"on an earlier train, or fills a train sooner. The costs in this report count the dwell up to the hump."
	return []report.Section{{Title: y.T("Savings in the whole yard"), Blocks: []report.Block{table, report.Text(y.T(note))}}}
}

func (y year) stationSections() []report.Section {
	r := y.result.GetStation()
	if r == nil {
		return nil
	}
	return []report.Section{{
		Title: y.T("The whole station under the recommended policy"), Detail: true,
		Blocks: slices.Concat(station.Stages(y.Printer, r), station.Resources(y.Printer, r)),
	}}
}
