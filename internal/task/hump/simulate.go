package hump

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hirka-rail/hirka/internal/chart"
	"github.com/hirka-rail/hirka/internal/report"
	"github.com/hirka-rail/hirka/internal/wire"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
)

func presentSimulation(_ *humpsimv1.SimulateHumpRequest, r *humpsimv1.SimulateHumpResult) report.Document {
	regimes := r.GetRegimes()
	d := report.Document{Title: "Hump regimes", Answer: simulationAnswer(r), Warnings: report.Warnings(r.GetWarnings())}
	d.Sections = []report.Section{
		{Title: "Regimes", Blocks: []report.Block{RegimeTable(regimes, r.GetCheapest())}},
		{Title: "Costs", Detail: true, Blocks: []report.Block{CostFigure(regimes, r.GetAssumptions().GetRates().GetCurrency()), costTable(regimes), countTable(regimes)}},
		{Title: "Profile", Detail: true, Blocks: ProfileFigures(r.GetProfiles())},
	}
	if reasons := LeftOutTable(regimes); len(reasons.Rows) > 0 {
		d.Sections[0].Blocks = append(d.Sections[0].Blocks, reasons)
	}
	d.Sections = append(append(d.Sections, firstTrainSections(r)...), assumptionsSection(r.GetAssumptions()))
	return d
}

// firstTrainSections shows the first train under the cheapest regime, as far as the request asked for it.
func firstTrainSections(r *humpsimv1.SimulateHumpResult) []report.Section {
	regimes := rated(r.GetRegimes())
	shown := regimes[max(0, slices.IndexFunc(regimes, func(regime *humpsimv1.RegimeRating) bool { return regime.GetName() == r.GetCheapest() }))]
	p := shown.GetProgramme()
	if p == nil {
		return nil
	}
	blocks := []report.Block{cutTable("Programme", p), intervalFigure(p, r.GetAssumptions()), separationTable("Intervals", p)}
	if shown.GetTrace() != nil {
		crest := slices.IndexFunc(r.GetProfiles(), func(p *humpsimv1.Profile) bool { return p.GetCrest() == shown.GetCrest() })
		blocks = append(blocks, traceFigures(p, shown.GetTrace(), r.GetProfiles()[crest])...)
	}
	return []report.Section{{Title: fmt.Sprintf("The first train under %s", shown.GetName()), Detail: true, Blocks: blocks}}
}

func simulationAnswer(r *humpsimv1.SimulateHumpResult) []string {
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
		return []string{"No regime keeps to the safety limits. The reasons are listed below."}
	}
	if fastest.GetCostPerTrain() == 0 {
		return []string{fmt.Sprintf("The fastest safe regime is %s, which humps a train in %.1f min.", fastest.GetName(), fastest.GetHumpTimeMin())}
	}
	currency := r.GetAssumptions().GetRates().GetCurrency()
	answer := []string{fmt.Sprintf("The cheapest safe regime is %s: %s and %.1f min a train, with %.1f kg of fuel for the push.",
		cheapest.GetName(), money(cheapest.GetCostPerTrain(), currency), cheapest.GetHumpTimeMin(), cheapest.GetFuelKg())}
	if fastest != cheapest {
		answer = append(answer, fmt.Sprintf("The fastest safe regime is %s. It saves %.1f min a train and costs %s more. These costs leave out the waiting of cars, which a study adds.",
			fastest.GetName(), cheapest.GetHumpTimeMin()-fastest.GetHumpTimeMin(), money(fastest.GetCostPerTrain()-cheapest.GetCostPerTrain(), currency)))
	}
	return answer
}

func money(amount float64, currency string) string {
	return strings.TrimSpace(report.Number(amount, 2).String() + " " + currency)
}

// rated returns the regimes that have figures: all but those whose trains cannot be pushed.
func rated(regimes []*humpsimv1.RegimeRating) []*humpsimv1.RegimeRating {
	return slices.DeleteFunc(slices.Clone(regimes), func(r *humpsimv1.RegimeRating) bool { return r.GetCutsPerTrain() == 0 })
}

// RegimeTable lists each regime's time, risk and cost for a train, with one of them marked.
func RegimeTable(regimes []*humpsimv1.RegimeRating, marked string) report.Table {
	t := report.Table{Title: "Means for one train", Columns: []string{
		"Regime", "Hump time, min", "Fuel, kg", "Retarders, kWh", "Separation risk, %", "Gaps, m", "Hard couplings", "Stalls", "Cost", "Use",
	}}
	for _, r := range rated(regimes) {
		name, cost, use := report.String(r.GetName()), report.Number(r.GetCostPerTrain(), 2), "safe"
		if r.GetName() == marked {
			name, cost = name.Strong(), cost.Strong()
		}
		if r.GetLeftOut() {
			use = "left out"
		}
		t.Add(name, report.Number(r.GetHumpTimeMin(), 1), report.Number(r.GetFuelKg(), 2), report.Number(r.GetRetarderEnergyKwh(), 1),
			report.Number(r.GetSeparationRisk(), 3).Percent(), report.Number(r.GetGapsM(), 0), report.Number(r.GetHardCouplings(), 2),
			report.Number(r.GetStalls(), 3), cost, report.String(use))
	}
	return t
}

// LeftOutTable says why regimes are left out. It has no rows if none is.
func LeftOutTable(regimes []*humpsimv1.RegimeRating) report.Table {
	t := report.Table{Title: "Left out", Columns: []string{"Regime", "Why"}}
	for _, r := range regimes {
		if r.GetLeftOut() {
			t.Add(report.String(r.GetName()), report.String(strings.Join(report.Warnings(r.GetLeftOutReasons()), " ")))
		}
	}
	return t
}

var costParts = []struct {
	name string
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
func CostFigure(regimes []*humpsimv1.RegimeRating, currency string) report.Figure {
	regimes = rated(regimes)
	bars := chart.Bars{XLabel: "Cost of a train", Rows: wire.Each(regimes, (*humpsimv1.RegimeRating).GetName)}
	if currency != "" {
		bars.XLabel = fmt.Sprintf("Cost of a train, %s", currency)
	}
	for _, part := range costParts {
		bars.Parts = append(bars.Parts, chart.Part{Name: part.name, Values: wire.Each(regimes, func(r *humpsimv1.RegimeRating) float64 { return part.of(r.GetCost()) })})
	}
	bars.Notes = wire.Each(regimes, func(r *humpsimv1.RegimeRating) string {
		if r.GetLeftOut() {
			return fmt.Sprintf("%s, left out", money(r.GetCostPerTrain(), ""))
		}
		return money(r.GetCostPerTrain(), "")
	})
	return report.Figure{Title: "What a train costs under each regime", Caption: "The cost of humping alone, without the waiting of cars.", Chart: bars}
}

func costTable(regimes []*humpsimv1.RegimeRating) report.Table {
	t := report.Table{Title: "Cost of a train by cause", Columns: []string{"Regime"}}
	for _, part := range costParts {
		t.Columns = append(t.Columns, part.name)
	}
	for _, r := range rated(regimes) {
		row := []report.Cell{report.String(r.GetName())}
		for _, part := range costParts {
			row = append(row, report.Number(part.of(r.GetCost()), 2))
		}
		t.Add(row...)
	}
	return t
}

func countTable(regimes []*humpsimv1.RegimeRating) report.Table {
	t := report.Table{Title: "Counted over all trains, in one run with random errors", Columns: []string{
		"Regime", "Cuts", "Failed separations", "Catch-ups", "Hard couplings", "Stalls", "Gaps, m",
	}}
	for _, r := range rated(regimes) {
		c := r.GetCounted()
		t.Add(report.String(r.GetName()), report.Int(c.GetCuts()), report.Int(c.GetFailedSeparations()), report.Int(c.GetCatchUps()),
			report.Int(c.GetHardCouplings()), report.Int(c.GetStalls()), report.Number(c.GetGapsM(), 0))
	}
	return t
}
