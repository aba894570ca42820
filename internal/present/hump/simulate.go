package hump

import (
	"slices"
	"strings"

	"github.com/hirka-rail/hirka/internal/present/chart"
	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
)

func presentSimulation(p lang.Printer, _ *humpsimv1.SimulateHumpRequest, r *humpsimv1.SimulateHumpResult) report.Document {
	regimes := r.GetRegimes()
	d := report.Document{Title: p.T("Hump regimes"), Warnings: report.Warnings(p, r.GetWarnings())}
	d.Answer = append(simulationAnswer(p, r), ControlSentence(p, r.GetAssumptions()))
	d.Sections = []report.Section{
		{Title: p.T("Regimes"), Blocks: []report.Block{RegimeTable(p, regimes, r.GetCheapest())}},
		{Title: p.T("Speed, time and risk"), Detail: true, Blocks: SpeedBlocks(p, regimes, r.GetAssumptions().GetSafety())},
		{Title: p.T("Costs"), Detail: true, Blocks: []report.Block{
			CostFigure(p, regimes, r.GetAssumptions().GetRates().GetCurrency()), CostTable(p, regimes), countTable(p, regimes),
		}},
		{Title: p.T("Profile"), Detail: true, Blocks: slices.Concat(ProfileFigures(p, r.GetProfiles()),
			ExitSpeedTables(p, r.GetProfiles()))},
	}
	if reasons := LeftOutTable(p, regimes); len(reasons.Rows) > 0 {
		d.Sections[0].Blocks = append(d.Sections[0].Blocks, reasons)
	}
	d.Sections = append(append(d.Sections, firstTrainSections(p, r)...), assumptionsSection(p, r.GetAssumptions()))
	return d
}

// firstTrainSections shows the first train under the cheapest regime, as far as the request asked for it.
func firstTrainSections(p lang.Printer, r *humpsimv1.SimulateHumpResult) []report.Section {
	regimes := rated(r.GetRegimes())
	shown := regimes[max(0, slices.IndexFunc(regimes, func(regime *humpsimv1.RegimeRating) bool { return regime.GetName() == r.GetCheapest() }))]
	programme := shown.GetProgramme()
	if programme == nil {
		return nil
	}
	blocks := []report.Block{cutTable(p, p.T("Programme"), programme), intervalFigure(p, programme, r.GetAssumptions()), separationTable(p, p.T("Intervals"), programme)}
	if shown.GetTrace() != nil {
		crest := slices.IndexFunc(r.GetProfiles(), func(profile *humpsimv1.Profile) bool { return profile.GetCrest() == shown.GetCrest() })
		blocks = append(blocks, traceFigures(p, programme, shown.GetTrace(), r.GetProfiles()[crest])...)
	}
	return []report.Section{{Title: p.F("The first train under %s", shown.GetName()), Detail: true, Blocks: blocks}}
}

func simulationAnswer(p lang.Printer, r *humpsimv1.SimulateHumpResult) []string {
	var cheapest, fastest *humpsimv1.RegimeRating
	for _, regime := range r.GetRegimes() {
		if regime.GetName() == r.GetCheapest() {
			cheapest = regime
		}
		if !regime.GetLeftOut() && (fastest == nil || regime.GetHumpTimeMin() < fastest.GetHumpTimeMin()) {
			fastest = regime
		}
	}
	if cheapest == nil {
		return []string{p.T("No regime keeps to the safety limits. The reasons are listed below.")}
	}
	if fastest.GetCostPerTrain() == 0 {
		return []string{p.F("The fastest safe regime is %s, which humps a train in %.1f min.", fastest.GetName(), fastest.GetHumpTimeMin())}
	}
	currency := r.GetAssumptions().GetRates().GetCurrency()
	answer := []string{p.F("The cheapest safe regime is %s: %s and %.1f min a train, with %.1f kg of fuel for the push.",
		cheapest.GetName(), money(p, cheapest.GetCostPerTrain(), currency), cheapest.GetHumpTimeMin(), cheapest.GetFuelKg())}
	if fastest != cheapest {
		answer = append(answer, p.F("The fastest safe regime is %s. It saves %.1f min a train and costs %s more. These costs leave out the waiting of cars, which a study adds.",
			fastest.GetName(), cheapest.GetHumpTimeMin()-fastest.GetHumpTimeMin(), money(p, fastest.GetCostPerTrain()-cheapest.GetCostPerTrain(), currency)))
	}
	return answer
}

func money(p lang.Printer, amount float64, currency string) string {
	return strings.TrimSpace(report.Number(amount, 2).In(p) + " " + currency)
}

// rated returns the regimes that have figures: all but those whose trains cannot be pushed.
func rated(regimes []*humpsimv1.RegimeRating) []*humpsimv1.RegimeRating {
	return slices.DeleteFunc(slices.Clone(regimes), func(r *humpsimv1.RegimeRating) bool { return r.GetCutsPerTrain() == 0 })
}

// RegimeTable lists each regime's time, risk and cost for a train, with one of them marked.
func RegimeTable(p lang.Printer, regimes []*humpsimv1.RegimeRating, marked string) report.Table {
	t := report.Table{Title: p.F("Means for one train, with %s", p.T(controlNames[regimes[0].GetControl()])), Columns: p.List(
		"Regime", "Hump time, min", "Fuel, kg", "Separation risk, %", "Gaps", "Gaps, m", "Hard couplings", "Stalls", "Cost", "Use",
	)}
	for _, r := range rated(regimes) {
		name, cost, use := report.String(r.GetName()), report.Number(r.GetCostPerTrain(), 2), p.T("safe")
		if r.GetName() == marked {
			name, cost = name.Strong(), cost.Strong()
		}
		if r.GetLeftOut() {
			use = p.T("left out")
		}
		t.Add(name, report.Number(r.GetHumpTimeMin(), 1), report.Number(r.GetFuelKg(), 2),
			separationRisk(r), report.Number(r.GetGaps(), 1), report.Number(r.GetGapsM(), 0), report.Number(r.GetHardCouplings(), 2),
			report.Number(r.GetStalls(), 3), cost, report.String(use))
	}
	return t
}

// separationRisk has no interval in a result that an earlier release stored.
func separationRisk(r *humpsimv1.RegimeRating) report.Cell {
	if r.GetRisks() == nil {
		return report.Number(r.GetSeparationRisk(), 3).Percent()
	}
	return report.Estimate(r.GetRisks().GetSeparation(), 3).Percent()
}

// LeftOutTable says why regimes are left out. It has no rows if none is.
func LeftOutTable(p lang.Printer, regimes []*humpsimv1.RegimeRating) report.Table {
	t := report.Table{Title: p.T("Left out"), Columns: p.List("Regime", "Why")}
	for _, r := range regimes {
		if r.GetLeftOut() {
			t.Add(report.String(r.GetName()), report.String(strings.Join(report.Warnings(p, r.GetLeftOutReasons()), " ")))
		}
	}
	return t
}

var costParts = []struct {
	name lang.Phrase
	of   func(*humpsimv1.CostParts) float64
}{
	{"Locomotive", (*humpsimv1.CostParts).GetLocomotive},
	{"Fuel", (*humpsimv1.CostParts).GetFuel},
	{"Retarders", (*humpsimv1.CostParts).GetRetarderEnergy},
	{"Hard couplings", (*humpsimv1.CostParts).GetHardCouplings},
	{"Trimming", (*humpsimv1.CostParts).GetTrimming},
	{"Stalls", (*humpsimv1.CostParts).GetStalls},
	{"Re-sorting", (*humpsimv1.CostParts).GetResorting},
}

// CostFigure stacks the parts of each regime's cost.
func CostFigure(p lang.Printer, regimes []*humpsimv1.RegimeRating, currency string) report.Figure {
	regimes = rated(regimes)
	bars := chart.Bars{XLabel: p.T("Cost of a train"), Rows: wire.Each(regimes, (*humpsimv1.RegimeRating).GetName)}
	if currency != "" {
		bars.XLabel = p.F("Cost of a train, %s", currency)
	}
	for _, part := range costParts {
		bars.Parts = append(bars.Parts, chart.Part{Name: p.T(part.name), Values: wire.Each(regimes, func(r *humpsimv1.RegimeRating) float64 { return part.of(r.GetCost()) })})
	}
	bars.Notes = wire.Each(regimes, func(r *humpsimv1.RegimeRating) string {
		if r.GetLeftOut() {
			return p.F("%s, left out", money(p, r.GetCostPerTrain(), ""))
		}
		return money(p, r.GetCostPerTrain(), "")
	})
	return report.Figure{Title: p.T("What a train costs under each regime"), Caption: p.T("The cost of humping alone, without the waiting of cars."), Chart: bars}
}

// CostTable lists the parts of each regime's cost, and their total.
func CostTable(p lang.Printer, regimes []*humpsimv1.RegimeRating) report.Table {
	t := report.Table{Title: p.T("Cost of a train by cause"), Columns: []string{p.T("Regime")}}
	for _, part := range costParts {
		t.Columns = append(t.Columns, p.T(part.name))
	}
	t.Columns = append(t.Columns, p.T("Total"))
	for _, r := range rated(regimes) {
		var parts []float64
		for _, part := range costParts {
			parts = append(parts, part.of(r.GetCost()))
		}
		t.Add(append([]report.Cell{report.String(r.GetName())}, report.Sum(2, parts...)...)...)
	}
	return t
}

func countTable(p lang.Printer, regimes []*humpsimv1.RegimeRating) report.Table {
	t := report.Table{Title: p.T("Counted over all trains, in one run with random errors"), Columns: p.List(
		"Regime", "Cuts", "Failed separations", "Catch-ups", "Hard couplings", "Stalls", "Gaps", "Gaps, m",
		"Mean coupling, km/h", "Fastest coupling, km/h",
	)}
	for _, r := range rated(regimes) {
		c := r.GetCounted()
		t.Add(report.String(r.GetName()), report.Int(c.GetCuts()), report.Int(c.GetFailedSeparations()), report.Int(c.GetCatchUps()),
			report.Int(c.GetHardCouplings()), report.Int(c.GetStalls()), report.Int(c.GetGaps()), report.Number(c.GetGapsM(), 0),
			report.Number(c.GetMeanCouplingSpeedKmH(), 1), report.Number(c.GetHighestCouplingSpeedKmH(), 1))
	}
	return t
}
