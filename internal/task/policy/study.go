package policy

import (
	"fmt"
	"slices"

	"github.com/hirka-rail/hirka/internal/report"
	"github.com/hirka-rail/hirka/internal/task/hump"
	"github.com/hirka-rail/hirka/internal/task/yard"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
)

func presentPolicy(req *optimizerv1.OptimizePolicyRequest, res *optimizerv1.OptimizePolicyResult) report.Document {
	a := appraisal{Appraisal: res.GetAppraisal(), regimes: res.GetResolved().GetYard().GetRegimes(), currentGiven: req.GetCurrentRegime()}
	return report.Document{
		Title: "Humping policy", Answer: a.answer(), Warnings: report.Warnings(res.GetWarnings()),
		Sections: []report.Section{
			a.policySection(),
			a.savingsSection(),
			{Title: "Regimes", Detail: true, Blocks: a.fixedRegimes()},
			{Title: "Arrivals", Detail: true, Blocks: yard.Arrivals(res.GetResolved())},
			a.boxWilsonSection(),
			{Title: "Assumptions", Detail: true, Blocks: []report.Block{slices.Concat(yard.Assumptions(res.GetResolved()), a.searchFacts(res.GetSeed()))}},
		},
	}
}

func presentStudy(req *optimizerv1.RunStudyRequest, res *optimizerv1.StudyResult) report.Document {
	simulation, resolved := res.GetSimulation(), res.GetSimulation().GetResolved()
	a := appraisal{
		Appraisal: res.GetAppraisal(), regimes: resolved.GetYard().GetRegimes(),
		currentGiven: req.GetCurrentRegime(), currency: req.GetRates().GetCurrency(),
	}
	title := "Yard study"
	if res.GetName() != "" {
		title = fmt.Sprintf("Yard study: %s", res.GetName())
	}
	sections := slices.Concat(
		[]report.Section{
			a.policySection(),
			a.savingsSection(),
			{Title: "Regimes", Blocks: regimeBlocks(res, a.currency)},
			{Title: "Regimes with dwell counted", Detail: true, Blocks: a.fixedRegimes()},
			{Title: "Arrivals", Detail: true, Blocks: yard.Arrivals(resolved)},
			{Title: "The receiving yard under the recommended policy", Detail: true,
				Blocks: slices.Concat(yard.QueueLengths(simulation), yard.Dwell(simulation), yard.Day(simulation))},
			{Title: "The hump", Detail: true, Blocks: hump.ProfileFigures(res.GetProfiles())},
		},
		a.sensitivitySections(res.GetSensitivity()),
		[]report.Section{
			a.boxWilsonSection(),
			{Title: "Assumptions: the trains and the hump", Detail: true, Blocks: []report.Block{slices.Concat(designDayFacts(res), hump.Assumptions(res.GetHumpAssumptions()))}},
			{Title: "Assumptions: the yard and the search", Detail: true, Blocks: []report.Block{slices.Concat(yard.Assumptions(resolved), a.searchFacts(res.GetSeed()))}},
		},
	)
	answer := slices.Concat(a.answer(), a.robustness(res.GetSensitivity()), speedHint(a, res))
	return report.Document{Title: title, Answer: answer, Warnings: report.Warnings(res.GetWarnings()), Sections: sections}
}

// speedHint points out an answer that lies at the edge of what was asked.
func speedHint(a appraisal, res *optimizerv1.StudyResult) []string {
	speed := a.regime(res.GetBestFixed().GetRegime()).GetSpeedMS()
	if slices.ContainsFunc(slices.Concat(res.GetRegimes(), res.GetLeftOutRegimes()), func(r *humpsimv1.RegimeRating) bool { return r.GetSpeedMS() > speed }) {
		return nil
	}
	return []string{fmt.Sprintf("No speed above %v m/s was tried. If your rules allow one, add it to the regimes: it may be cheaper still.", speed)}
}

func regimeBlocks(res *optimizerv1.StudyResult, currency string) []report.Block {
	blocks := []report.Block{hump.CostFigure(res.GetRegimes(), currency), hump.RegimeTable(res.GetRegimes(), res.GetBestFixed().GetRegime())}
	if len(res.GetLeftOutRegimes()) > 0 {
		blocks = append(blocks, hump.LeftOutTable(res.GetLeftOutRegimes()))
	}
	return blocks
}

func designDayFacts(res *optimizerv1.StudyResult) report.Facts {
	day := res.GetDesignDay()
	return report.Facts{
		{Name: "Design trains humped in each regime", Value: report.Int(len(day.GetTrainSummaries()))},
		{Name: "Cars in them", Value: report.Int(day.GetDailyCars())},
		{Name: "Destinations", Value: report.Int(len(day.GetDestinations()))},
		{Name: "Cuts in a train", Value: report.Number(day.GetMeanCuts(), 1)},
	}
}
