package trainsets

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hirka-rail/hirka/internal/present/chart"
	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	trainsetsv1 "github.com/hirka-rail/hirka/proto/hirka/trainsets/v1"
)

// maxRows keeps a table readable on a page. The workbook has every row.
const maxRows = 60

func presentTrains(p lang.Printer, req *trainsetsv1.GenerateTrainSetRequest, res *trainsetsv1.GenerateTrainSetResponse) report.Document {
	fromFlows := len(req.GetFlows()) > 0
	doc := report.Document{
		Title:    p.T("Design trains"),
		Answer:   trainsAnswer(p, res, fromFlows),
		Warnings: report.Warnings(p, res.GetWarnings()),
	}
	if len(res.GetTrainSummaries()) > 0 {
		doc.Sections = append(doc.Sections, report.Section{Title: p.T("Trains // consists"), Blocks: trainBlocks(p, res, fromFlows)})
	}
	doc.Sections = append(doc.Sections,
		report.Section{Title: p.T("Destinations"), Blocks: destinationBlocks(p, res.GetDestinations(), fromFlows)},
		report.Section{Title: p.T("Assumptions"), Detail: true, Blocks: []report.Block{assumptions(p, res, fromFlows)}},
	)
	return doc
}

func trainsAnswer(p lang.Printer, res *trainsetsv1.GenerateTrainSetResponse, fromFlows bool) []string {
	cars := report.Int(res.GetDailyCars())
	trains := report.Int(len(res.GetTrainSummaries()))
	var answer []string
	switch {
	case !fromFlows:
		answer = append(answer, p.F("The chain gave %s cars in %s trains.", cars, trains))
	case len(res.GetTrainSummaries()) == 0:
		answer = append(answer, p.F("The design day has %s cars.", cars))
	case len(res.GetTrainSummaries()) == 1:
		answer = append(answer, p.F("The design day has %s cars in one train.", cars))
	default:
		answer = append(answer, p.F("The design day has %s cars in %s trains.", cars, trains))
	}
	cuts := 0.0
	for _, train := range res.GetTrainSummaries() {
		cuts += float64(train.GetCuts())
	}
	if cuts > 0 {
		answer = append(answer, p.F("On average a train has %.1f cuts, and a cut has %.1f cars. Faulty cars: %s.",
			cuts/float64(len(res.GetTrains())), float64(res.GetDailyCars())/cuts, report.Int(res.GetFaultyCars())))
	} else if res.GetMeanCuts() > 0 {
		answer = append(answer, p.F("On average a train should have %.1f cuts.", res.GetMeanCuts()))
	}
	return answer
}

func trainBlocks(p lang.Printer, res *trainsetsv1.GenerateTrainSetResponse, fromFlows bool) []report.Block {
	table := report.Table{Columns: p.List("Train", "Cars")}
	aimed := fromFlows && res.GetTrainSummaries()[0].GetTargetCuts() > 0
	placed := len(res.GetTrains()) > 0
	if aimed {
		table.Columns = append(table.Columns, p.T("Target cuts"))
	}
	if placed {
		table.Columns = append(table.Columns, p.T("Cuts"), p.T("Gross mass, t"), p.T("Length, m"), p.T("Faulty cars"))
	}
	for _, t := range res.GetTrainSummaries() {
		row := []report.Cell{report.String(t.GetTrainNumber()), report.Int(t.GetCars())}
		if aimed {
			row = append(row, report.Int(t.GetTargetCuts()))
		}
		if placed {
			row = append(
				row,
				report.Int(t.GetCuts()),
				report.Number(t.GetGrossMassT(), 0),
				report.Number(t.GetLengthM(), 0),
				report.Int(t.GetFaultyCars()),
			)
		}
		table.Add(row...)
	}
	if !placed {
		return shortened(p, table)
	}
	return append(shortened(p, table), cutsFigure(p, res), report.Cars(res.GetTrains()))
}

// shortened leaves a long table to the workbook, and says so.
func shortened(p lang.Printer, table report.Table) []report.Block {
	table.WorkbookOnly = len(table.Rows) > maxRows
	if table.WorkbookOnly {
		return []report.Block{
			report.Text(p.F("This table has %s rows. The workbook (--xlsx) holds them all.", report.Int(len(table.Rows)))),
			table,
		}
	}
	return []report.Block{table}
}

func cutsFigure(p lang.Printer, res *trainsetsv1.GenerateTrainSetResponse) report.Figure {
	const maxTrains, maxColors = 30, 7
	spans := chart.Spans{XLabel: p.T("Cars, from the first to reach the crest"), Kinds: []chart.Key{{Color: chart.Grey}}}
	kind := map[string]int{}
	largest := slices.SortedStableFunc(slices.Values(res.GetDestinations()), func(a, b *trainsetsv1.DestinationCars) int {
		return cmp.Compare(b.GetCars(), a.GetCars())
	})
	for i, d := range largest {
		if i < maxColors {
			kind[d.GetDestination()] = len(spans.Kinds)
			spans.Kinds = append(spans.Kinds, chart.Key{Name: d.GetDestination(), Color: chart.Nth(i)})
		} else if d.GetCars() > 0 {
			spans.Kinds[0].Name = p.T("Smaller destinations")
		}
	}
	for row, train := range res.GetTrains()[:min(len(res.GetTrains()), maxTrains)] {
		spans.Rows = append(spans.Rows, p.F("Train %s", train.GetTrainNumber()))
		for i, car := range train.GetCars() {
			if i == 0 || car.GetDestination() != train.GetCars()[i-1].GetDestination() {
				spans.Spans = append(spans.Spans, chart.Span{Row: row, Kind: kind[car.GetDestination()], From: float64(i)})
			}
			spans.Spans[len(spans.Spans)-1].To = float64(i + 1)
		}
	}
	caption := p.T("Each block is a cut: neighbouring cars with one destination.")
	if len(res.GetTrains()) > maxTrains {
		caption = p.F("Each block is a cut: neighbouring cars with one destination. The first %d trains are shown.", maxTrains)
	}
	return report.Figure{Title: p.T("The cuts of each train"), Caption: caption, Chart: spans}
}

func destinationBlocks(p lang.Printer, destinations []*trainsetsv1.DestinationCars, fromFlows bool) []report.Block {
	table := report.Table{Columns: p.List("Destination", "Cars", "Chance of a fault, %", "Faulty cars")}
	if fromFlows {
		table.Columns = append(table.Columns, p.T("Main"))
	}
	for _, d := range destinations {
		row := []report.Cell{
			report.String(d.GetDestination()), report.Int(d.GetCars()), report.Number(d.GetFaultProbability(), 1).Percent(),
			report.Int(d.GetFaultyCars()), report.YesNo(p, d.GetMain()),
		}
		table.Add(row[:len(table.Columns)]...)
	}
	return shortened(p, table)
}

func assumptions(p lang.Printer, res *trainsetsv1.GenerateTrainSetResponse, fromFlows bool) report.Facts {
	facts := report.Facts{{Name: p.T("Method"), Value: report.String(p.T("A Markov chain of destinations"))}}
	if fromFlows {
		facts[0].Value = report.String(p.T("The six stages of Kozachenko, Klyha and Kharchenko (2025)"))
	}
	add := func(name string, value float64, decimals int) {
		if value > 0 {
			facts = append(facts, report.Fact{Name: name, Value: report.Number(value, decimals)})
		}
	}
	add(p.T("Unevenness"), res.GetUnevenness(), 2)
	add(p.T("Least share of the main destinations"), res.GetMainShare(), 2)
	add(p.T("Longest train, cars"), float64(res.GetMaxCarsPerTrain()), 0)
	add(p.T("Effective destinations"), res.GetEffectiveDestinations(), 2)
	add(p.T("Mean cuts a train"), res.GetMeanCuts(), 2)
	add(p.T("Fewest cuts a train"), float64(res.GetLeastCuts()), 0)
	add(p.T("Most cuts a train"), float64(res.GetLeastCuts()+res.GetCutsSpread()), 0)
	return append(facts, report.Fact{Name: p.T("Seed"), Value: report.String(fmt.Sprint(res.GetSeed()))})
}
