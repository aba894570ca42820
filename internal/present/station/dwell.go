package station

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hirka-rail/hirka/internal/present/chart"
	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// phase is some stages that follow one another, in the colour that every chart gives them.
type phase struct {
	name    lang.Phrase
	color   chart.Color
	last    pb.DwellStage
	ofBlock func(*pb.BlockDwell) float64
}

var phases = []phase{
	{"Reception", chart.Sky, pb.DwellStage_DWELL_STAGE_HUMP_WAIT, (*pb.BlockDwell).GetReceptionMin},
	{"Humping", chart.Green, pb.DwellStage_DWELL_STAGE_ROOM_WAIT, (*pb.BlockDwell).GetHumpingMin},
	{"Accumulation", chart.Blue, pb.DwellStage_DWELL_STAGE_ACCUMULATION, (*pb.BlockDwell).GetAccumulationMin},
	{"Finishing", chart.Orange, pb.DwellStage_DWELL_STAGE_PULL, (*pb.BlockDwell).GetFinishingMin},
	{"Before departure", chart.Purple, pb.DwellStage_DWELL_STAGE_LOCOMOTIVE_WAIT, (*pb.BlockDwell).GetDepartureMin},
}

func phaseOf(stage pb.DwellStage) int {
	return max(slices.IndexFunc(phases, func(ph phase) bool { return stage <= ph.last }), 0)
}

var stageNames = map[pb.DwellStage]lang.Phrase{
	pb.DwellStage_DWELL_STAGE_APPROACH:             "Held on the approach",
	pb.DwellStage_DWELL_STAGE_ARRIVAL_CREW_WAIT:    "Waiting for a crew on arrival",
	pb.DwellStage_DWELL_STAGE_ARRIVAL_INSPECTION:   "Inspection on arrival",
	pb.DwellStage_DWELL_STAGE_HUMP_WAIT:            "Waiting for the hump",
	pb.DwellStage_DWELL_STAGE_HUMPING:              "Humping",
	pb.DwellStage_DWELL_STAGE_ROOM_WAIT:            "Waiting for room in the bowl",
	pb.DwellStage_DWELL_STAGE_ACCUMULATION:         "Accumulation",
	pb.DwellStage_DWELL_STAGE_LEAD_WAIT:            "Waiting for a lead",
	pb.DwellStage_DWELL_STAGE_FINISHING:            "Finishing",
	pb.DwellStage_DWELL_STAGE_DEPARTURE_TRACK_WAIT: "Waiting for a departure track",
	pb.DwellStage_DWELL_STAGE_PULL:                 "The pull to a departure track",
	pb.DwellStage_DWELL_STAGE_DEPARTURE_CREW_WAIT:  "Waiting for a crew before departure",
	pb.DwellStage_DWELL_STAGE_DEPARTURE_INSPECTION: "Inspection before departure",
	pb.DwellStage_DWELL_STAGE_TIMETABLE_WAIT:       "Waiting for the timetable",
	pb.DwellStage_DWELL_STAGE_LOCOMOTIVE_WAIT:      "Waiting for a locomotive",
}

func hoursEstimate(minutes *typev1.Estimate) report.Cell {
	return report.Estimate(&typev1.Estimate{
		Mean: minutes.GetMean() / minutesAnHour, Low: minutes.GetLow() / minutesAnHour, High: minutes.GetHigh() / minutesAnHour,
	}, 2)
}

func dwellAnswer(p lang.Printer, r *pb.SimulateStationResult) string {
	var toCrest, accumulation float64
	for _, s := range r.GetStages() {
		if s.GetStage() <= pb.DwellStage_DWELL_STAGE_HUMPING {
			toCrest += s.GetDwellMin().GetMean()
		}
		if s.GetStage() == pb.DwellStage_DWELL_STAGE_ACCUMULATION {
			accumulation = s.GetDwellMin().GetMean()
		}
	}
	const text = "On average a car stays %s h from its arrival to its departure. Of that, %s h is up to the end of humping, " +
		"and %s h is accumulation. One car in 20 stays %s h or more."
	return p.F(text, Hours(r.GetDwellMin().GetMean(), 2), Hours(toCrest, 2), Hours(accumulation, 2),
		Hours(r.GetDwellPercentiles().GetP95Min(), 1))
}

func carsAnswer(p lang.Printer, r *pb.SimulateStationResult) string {
	var sentences []string
	if made := r.GetConnectionsMadeShare(); made != nil {
		sentences = append(sentences, p.F("%s%% of the cars with a timetable make their connection.", percent(made.GetMean(), 1)))
	}
	if again := r.GetRehumpedCarsPerDay().GetMean(); again > 0 {
		sentences = append(sentences, p.F("Full bowl tracks send %s cars a day to be humped again, of the %s that arrive.",
			report.Number(again, 1), report.Number(r.GetCars().GetArrivedPerDay(), 0)))
	}
	return strings.Join(sentences, " ")
}

// Stages shows a car's dwell by stage, as a chart and a table.
func Stages(p lang.Printer, r *pb.SimulateStationResult) []report.Block {
	stages := slices.DeleteFunc(slices.Clone(r.GetStages()), func(s *pb.StageDwell) bool {
		const rounding = 1e-6
		return s.GetDwellMin().GetMean() < rounding
	})
	bars := chart.Bars{XLabel: p.T("Hours a car")}
	for _, ph := range phases {
		bars.Parts = append(bars.Parts, chart.Part{Name: p.T(ph.name), Color: ph.color, Values: make([]float64, len(stages))})
	}
	table := report.Table{Columns: p.List("Stage // of a stay", "Minutes a car", "Hours", "Share, %")}
	dwell := r.GetDwellMin()
	for row, s := range stages {
		name, minutes := p.T(stageNames[s.GetStage()]), s.GetDwellMin().GetMean()
		bars.Rows = append(bars.Rows, name)
		bars.Notes = append(bars.Notes, Hours(minutes, 2).In(p))
		bars.Parts[phaseOf(s.GetStage())].Values[row] = minutes / minutesAnHour
		table.Add(report.String(name), report.Estimate(s.GetDwellMin(), 1), Hours(minutes, 2), percent(minutes/dwell.GetMean(), 1))
	}
	table.Add(report.String(p.T("Dwell")).Strong(), report.Estimate(dwell, 1).Strong(),
		Hours(dwell.GetMean(), 2).Strong(), percent(1, 1))
	if len(stages) == 0 {
		return []report.Block{table}
	}
	return []report.Block{report.Figure{Title: p.T("Where a car's time goes"), Chart: bars}, table}
}

func destinations(p lang.Printer, r *pb.SimulateStationResult) []report.Block {
	blocks := slices.Clone(r.GetBlocks())
	slices.SortStableFunc(blocks, func(a, b *pb.BlockDwell) int {
		return cmp.Compare(b.GetCars().GetArrivedPerDay(), a.GetCars().GetArrivedPerDay())
	})
	table := report.Table{Columns: p.List(
		"Destination", "Cars a day", "Dwell, h", "Accumulation, h", "Cars a train, m", "Parameter c, h",
		"Connections, %", "Humped again a day",
	)}
	byPhase := report.Table{Title: p.T("Hours by destination and phase"), Columns: p.List("Destination"), WorkbookOnly: true}
	bars := chart.Bars{XLabel: p.T("Hours a car")}
	for _, ph := range phases {
		bars.Parts = append(bars.Parts, chart.Part{Name: p.T(ph.name), Color: ph.color})
		byPhase.Columns = append(byPhase.Columns, p.T(ph.name))
	}
	for _, b := range blocks {
		name := cmp.Or(b.GetBlock(), p.T("no destination"))
		flow := report.Number(b.GetCars().GetArrivedPerDay(), 1)
		table.Add(append([]report.Cell{report.String(name), flow}, blockFigures(p, b)...)...)
		if b.GetDwellMin() == nil {
			continue
		}
		row := []report.Cell{report.String(name)}
		for _, ph := range phases {
			row = append(row, Hours(ph.ofBlock(b), 2))
		}
		byPhase.Add(row...)
		if len(bars.Rows) < maxCharted {
			bars.Rows = append(bars.Rows, name)
			bars.Notes = append(bars.Notes, Hours(b.GetDwellMin().GetMean(), 1).In(p))
			for i, ph := range phases {
				bars.Parts[i].Values = append(bars.Parts[i].Values, ph.ofBlock(b)/minutesAnHour)
			}
		}
	}
	const note = "A destination costs c·m car-hours of accumulation a day. " +
		"Cars that come one by one at an even rate have a c of nearly 12."
	return []report.Block{
		report.Figure{Title: p.T("Dwell by destination"), Caption: p.T("The largest flows come first."), Chart: bars},
		table, report.Text(p.T(note)), byPhase,
	}
}

func blockFigures(p lang.Printer, b *pb.BlockDwell) []report.Cell {
	cells := make([]report.Cell, 6)
	if b.GetCars().GetNoTrainPerDay() > 0 {
		cells[0] = report.String(p.T("no train"))
	}
	if b.GetDwellMin() == nil {
		return cells
	}
	var connections report.Cell
	if b.ConnectionsMadeShare != nil {
		connections = percent(b.GetConnectionsMadeShare(), 1)
	}
	return []report.Cell{
		hoursEstimate(b.GetDwellMin()), Hours(b.GetAccumulationMin(), 2), report.Number(b.GetCarsPerTrain(), 1),
		report.Number(b.GetAccumulationParameterH(), 1), connections, report.Number(b.GetRehumpedCarsPerDay(), 1),
	}
}

func alternatives(p lang.Printer, r *pb.SimulateStationResult) []report.Block {
	if len(r.GetAlternatives()) == 0 {
		return nil
	}
	table := report.Table{Columns: p.List(
		"Policy", "Humped first", "At the hump, min", "In the whole yard, min", "More connections made, % of cars",
	)}
	note := p.T("Each figure is the change for one car, on the same trains. A change of time below 0 is a saving.")
	notes := []report.Block{report.Text(note)}
	for _, a := range r.GetAlternatives() {
		policy := policyText(p, a.GetWorking())
		figures := make([]report.Cell, 3)
		if overload := a.GetOverload(); overload != nil {
			notes = append(notes, report.Text(policy+": "+report.Warning(p, overload)))
		} else {
			figures[0], figures[1] = report.Estimate(a.GetHumpDwellChangeMin(), 1), report.Estimate(a.GetDwellChangeMin(), 1).Strong()
		}
		if change := a.GetConnectionsChangeShare(); change != nil {
			figures[2] = report.Estimate(change, 2).Percent()
		}
		table.Add(append([]report.Cell{report.String(policy), report.String(orderText(p, a.GetWorking()))}, figures...)...)
	}
	return append([]report.Block{table}, notes...)
}

func policyText(p lang.Printer, w *pb.HumpWorking) string {
	return cmp.Or(strings.Join(w.GetPolicy(), ", "), p.T("none"))
}

func orderText(p lang.Printer, w *pb.HumpWorking) string {
	if w.GetHumpOrder() == pb.HumpOrder_HUMP_ORDER_MOST_URGENT {
		return p.T("the most urgent")
	}
	return p.T("the first ready")
}
