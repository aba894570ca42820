package trainsets

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hirka-rail/hirka/internal/chart"
	"github.com/hirka-rail/hirka/internal/report"
	trainsetsv1 "github.com/hirka-rail/hirka/proto/hirka/trainsets/v1"
)

// mostRows keeps a table readable on a page. The workbook has every row.
const mostRows = 60

func presentTrains(req *trainsetsv1.GenerateTrainSetRequest, res *trainsetsv1.GenerateTrainSetResponse) report.Document {
	fromFlows := len(req.GetFlows()) > 0
	doc := report.Document{Title: "Design trains", Answer: trainsAnswer(res, fromFlows), Warnings: report.Warnings(res.GetWarnings())}
	if len(res.GetTrainSummaries()) > 0 {
		doc.Sections = append(doc.Sections, report.Section{Title: "Trains", Blocks: trainBlocks(res, fromFlows)})
	}
	doc.Sections = append(doc.Sections,
		report.Section{Title: "Destinations", Blocks: destinationBlocks(res.GetDestinations(), fromFlows)},
		report.Section{Title: "Assumptions", Detail: true, Blocks: []report.Block{assumptions(res, fromFlows)}},
	)
	return doc
}

func trainsAnswer(res *trainsetsv1.GenerateTrainSetResponse, fromFlows bool) []string {
	cars, trains := report.Int(res.GetDailyCars()), report.Int(len(res.GetTrainSummaries()))
	var answer []string
	switch {
	case !fromFlows:
		answer = append(answer, fmt.Sprintf("The chain gave %s cars in %s trains.", cars, trains))
	case len(res.GetTrainSummaries()) == 0:
		answer = append(answer, fmt.Sprintf("The design day has %s cars.", cars))
	case len(res.GetTrainSummaries()) == 1:
		answer = append(answer, fmt.Sprintf("The design day has %s cars in one train.", cars))
	default:
		answer = append(answer, fmt.Sprintf("The design day has %s cars in %s trains.", cars, trains))
	}
	cuts := 0.0
	for _, train := range res.GetTrainSummaries() {
		cuts += float64(train.GetCuts())
	}
	if cuts > 0 {
		answer = append(answer, fmt.Sprintf("On average a train has %.1f cuts, and a cut has %.1f cars. Faulty cars: %s.",
			cuts/float64(len(res.GetTrains())), float64(res.GetDailyCars())/cuts, report.Int(res.GetFaultyCars())))
	} else if res.GetMeanCuts() > 0 {
		answer = append(answer, fmt.Sprintf("On average a train should have %.1f cuts.", res.GetMeanCuts()))
	}
	return answer
}

func trainBlocks(res *trainsetsv1.GenerateTrainSetResponse, fromFlows bool) []report.Block {
	table := report.Table{Columns: []string{"Train", "Cars"}}
	aimed, placed := fromFlows && res.GetTrainSummaries()[0].GetTargetCuts() > 0, len(res.GetTrains()) > 0
	if aimed {
		table.Columns = append(table.Columns, "Target cuts")
	}
	if placed {
		table.Columns = append(table.Columns, "Cuts", "Gross mass, t", "Length, m", "Faulty cars")
	}
	for _, t := range res.GetTrainSummaries() {
		row := []report.Cell{report.String(t.GetTrainNumber()), report.Int(t.GetCars())}
		if aimed {
			row = append(row, report.Int(t.GetTargetCuts()))
		}
		if placed {
			row = append(row, report.Int(t.GetCuts()), report.Number(t.GetGrossMassT(), 0), report.Number(t.GetLengthM(), 0), report.Int(t.GetFaultyCars()))
		}
		table.Add(row...)
	}
	if !placed {
		return shortened(table)
	}
	return append(shortened(table), cutsFigure(res), report.Cars(res.GetTrains()))
}

// shortened leaves a long table to the workbook, and says so.
func shortened(table report.Table) []report.Block {
	if table.WorkbookOnly = len(table.Rows) > mostRows; table.WorkbookOnly {
		return []report.Block{report.Text(fmt.Sprintf("This table has %s rows. The workbook (--xlsx) holds them all.", report.Int(len(table.Rows)))), table}
	}
	return []report.Block{table}
}

func cutsFigure(res *trainsetsv1.GenerateTrainSetResponse) report.Figure {
	const mostTrains, mostColors = 30, 7
	spans := chart.Spans{XLabel: "Cars, from the first to reach the crest", Kinds: []chart.Key{{Color: chart.Grey}}}
	kind := map[string]int{}
	largest := slices.SortedStableFunc(slices.Values(res.GetDestinations()), func(a, b *trainsetsv1.DestinationCars) int {
		return cmp.Compare(b.GetCars(), a.GetCars())
	})
	for i, d := range largest {
		if i < mostColors {
			kind[d.GetDestination()] = len(spans.Kinds)
			spans.Kinds = append(spans.Kinds, chart.Key{Name: d.GetDestination(), Color: chart.Nth(i)})
		} else if d.GetCars() > 0 {
			spans.Kinds[0].Name = "Smaller destinations"
		}
	}
	for row, train := range res.GetTrains()[:min(len(res.GetTrains()), mostTrains)] {
		spans.Rows = append(spans.Rows, fmt.Sprintf("Train %s", train.GetTrainNumber()))
		for i, car := range train.GetCars() {
			if i == 0 || car.GetDestination() != train.GetCars()[i-1].GetDestination() {
				spans.Spans = append(spans.Spans, chart.Span{Row: row, Kind: kind[car.GetDestination()], From: float64(i)})
			}
			spans.Spans[len(spans.Spans)-1].To = float64(i + 1)
		}
	}
	caption := "Each block is a cut: neighbouring cars with one destination."
	if len(res.GetTrains()) > mostTrains {
		caption = fmt.Sprintf("Each block is a cut: neighbouring cars with one destination. The first %d trains are shown.", mostTrains)
	}
	return report.Figure{Title: "The cuts of each train", Caption: caption, Chart: spans}
}

func destinationBlocks(destinations []*trainsetsv1.DestinationCars, fromFlows bool) []report.Block {
	table := report.Table{Columns: []string{"Destination", "Cars", "Chance of a fault, %", "Faulty cars"}}
	if fromFlows {
		table.Columns = append(table.Columns, "Main")
	}
	for _, d := range destinations {
		row := []report.Cell{
			report.String(d.GetDestination()), report.Int(d.GetCars()), report.Number(d.GetFaultProbability(), 1).Percent(),
			report.Int(d.GetFaultyCars()), report.YesNo(d.GetMain()),
		}
		table.Add(row[:len(table.Columns)]...)
	}
	return shortened(table)
}

func assumptions(res *trainsetsv1.GenerateTrainSetResponse, fromFlows bool) report.Facts {
	facts := report.Facts{{Name: "Method", Value: report.String("A Markov chain of destinations")}}
	if fromFlows {
		facts[0].Value = report.String("The six stages of Kozachenko, Klyha and Kharchenko (2025)")
	}
	add := func(name string, value float64, decimals int) {
		if value > 0 {
			facts = append(facts, report.Fact{Name: name, Value: report.Number(value, decimals)})
		}
	}
	add("Unevenness", res.GetUnevenness(), 2)
	add("Least share of the main destinations", res.GetMainShare(), 2)
	add("Longest train, cars", float64(res.GetMaxCarsPerTrain()), 0)
	add("Effective destinations", res.GetEffectiveDestinations(), 2)
	add("Mean cuts a train", res.GetMeanCuts(), 2)
	add("Fewest cuts a train", float64(res.GetLeastCuts()), 0)
	add("Most cuts a train", float64(res.GetLeastCuts()+res.GetCutsSpread()), 0)
	return append(facts, report.Fact{Name: "Seed", Value: report.String(fmt.Sprint(res.GetSeed()))})
}
