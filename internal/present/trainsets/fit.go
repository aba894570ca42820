package trainsets

import (
	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	trainsetsv1 "github.com/hirka-rail/hirka/proto/hirka/trainsets/v1"
)

func presentChain(p lang.Printer, _ *trainsetsv1.FitChainRequest, res *trainsetsv1.FitChainResponse) report.Document {
	return report.Document{
		Title: p.T("Chain of destinations"),
		Answer: []string{
			p.F("On average a recorded train has %.1f cuts, and a cut has %.2f cars.", res.GetMeanCuts(), res.GetMeanCutCars()),
			p.F(
				"Trains: %s. Cars: %s. Destinations: %s.",
				report.Int(res.GetTrains()),
				report.Int(res.GetCars()),
				report.Int(len(res.GetDestinations())),
			),
		},
		Warnings: report.Warnings(p, res.GetWarnings()),
		Sections: []report.Section{
			{Title: p.T("What follows what"), Blocks: append(shortened(p, followersTable(p, res)), transitionsTable(res.GetTransitions()))},
			{Title: p.T("Destinations"), Blocks: destinationBlocks(p, res.GetDestinations(), false)},
		},
	}
}

// followersTable is the chain in brief: how often a cut goes on, and what most often comes next.
func followersTable(p lang.Printer, res *trainsetsv1.FitChainResponse) report.Table {
	stays := map[string]float64{}
	likeliest := map[string]*trainsetsv1.Transition{}
	for _, t := range res.GetTransitions() {
		if from := t.GetPrevious(); from == t.GetDestination() {
			stays[from] = t.GetProbability()
		} else if t.GetProbability() > likeliest[from].GetProbability() {
			likeliest[from] = t
		}
	}
	table := report.Table{Columns: p.List("After a car for", "The same again, %", "Likeliest other", "Its chance, %")}
	for _, d := range res.GetDestinations() {
		name := d.GetDestination()
		table.Add(report.String(name), report.Number(stays[name], 0).Percent(),
			report.String(likeliest[name].GetDestination()), report.Number(likeliest[name].GetProbability(), 0).Percent())
	}
	return table
}
