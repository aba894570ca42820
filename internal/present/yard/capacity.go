package yard

import (
	"fmt"
	"slices"

	"github.com/hirka-rail/hirka/internal/present/chart"
	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

func presentCapacity(p lang.Printer, _ *pb.AssessCapacityRequest, r *pb.AssessCapacityResult) report.Document {
	d := report.Document{Title: p.T("Station capacity"), Warnings: report.Warnings(p, r.GetWarnings())}
	if name := r.GetStation().GetName(); name != "" {
		d.Title = p.F("Capacity of %s", name)
	}
	if len(r.GetProcesses()) > 0 {
		for _, process := range r.GetProcesses() {
			d.Answer = append(d.Answer, processAnswer(p, process))
		}
		d.Sections = []report.Section{
			{Title: p.T("Processes"), Blocks: []report.Block{processTable(p, r)}},
			{Title: p.T("Elements"), Blocks: []report.Block{capacityFigure(p, r), elementTable(p, r)}},
		}
	}
	limit := r.GetTrafficLimit()
	if limit != nil {
		d.Answer = append(d.Answer, limitAnswer(p, limit))
		d.Sections = append(d.Sections, report.Section{Title: p.T("The receiving yard, simulated"), Blocks: limitBlocks(p, limit)})
	}
	if working := workingBlocks(p, r); len(working) > 0 {
		d.Sections = append(d.Sections, report.Section{Title: p.T("The calculation"), Detail: true, Blocks: working})
	}
	if limit != nil {
		d.Sections = append(d.Sections, report.Section{Title: p.T("Assumptions of the simulation"), Detail: true, Blocks: limitAssumptions(p, limit)})
	}
	return d
}

func processAnswer(p lang.Printer, process *pb.ProcessCapacity) string {
	answer := p.F("%s can pass %d trains a day, limited by %q. Within the permissible loads it can pass %d, limited by %q.",
		process.GetName(), process.GetCapacityTrainsPerDay(), process.GetLimitingElement(), process.GetPermissibleTrainsPerDay(), process.GetPermissibleLimitingElement())
	switch {
	case process.ReserveShare == nil:
		return answer
	case process.GetReserveShare() < 0:
		return answer + " " + p.F("Its %g trains a day overload it by %s%%.", process.GetTrainsPerDay(), percent(-process.GetReserveShare(), 0))
	}
	return answer + " " + p.F("Its %g trains a day leave a reserve of %s%%.", process.GetTrainsPerDay(), percent(process.GetReserveShare(), 0))
}

// known returns a cell of x, which is blank at 0.
func known(x float64, decimals int) report.Cell {
	if x == 0 {
		return report.Cell{}
	}
	return report.Number(x, decimals)
}

func processTable(p lang.Printer, r *pb.AssessCapacityResult) report.Table {
	table := report.Table{Title: p.T("Trains a day"), Columns: p.List("Process", "Now", "Permissible", "Capacity", "Reserve, %", "Limiting element")}
	for _, process := range r.GetProcesses() {
		var reserve report.Cell
		if process.ReserveShare != nil {
			reserve = percent(process.GetReserveShare(), 0)
		}
		table.Add(report.String(process.GetName()), known(process.GetTrainsPerDay(), 1), report.Int(process.GetPermissibleTrainsPerDay()),
			report.Int(process.GetCapacityTrainsPerDay()).Strong(), reserve, report.String(process.GetLimitingElement()))
	}
	return table
}

func limits(r *pb.AssessCapacityResult, e *pb.ElementCapacity) bool {
	return slices.ContainsFunc(r.GetProcesses(), func(p *pb.ProcessCapacity) bool { return p.GetLimitingElement() == e.GetName() })
}

func elementTable(p lang.Printer, r *pb.AssessCapacityResult) report.Table {
	table := report.Table{Title: p.T("Trains a day, and loads"), Columns: p.List("Element", "Now", "Permissible", "Capacity", "Load", "Permissible load")}
	for _, e := range r.GetElements() {
		name, capacity := report.String(e.GetName()), report.Int(e.GetCapacityTrainsPerDay())
		if limits(r, e) {
			name, capacity = name.Strong(), capacity.Strong()
		}
		table.Add(name, known(e.GetTrainsPerDay(), 1), report.Int(e.GetPermissibleTrainsPerDay()), capacity,
			known(e.GetLoad(), 3), report.Number(e.GetPermissibleLoad(), 3))
	}
	return table
}

func capacityFigure(p lang.Printer, r *pb.AssessCapacityResult) report.Figure {
	bars := chart.Bars{XLabel: p.T("Trains a day"), Parts: []chart.Part{
		{Name: p.T("Traffic now"), Color: chart.Blue},
		{Name: p.T("Traffic over the permissible"), Color: chart.Red},
		{Name: p.T("Room within the permissible load"), Color: chart.Sky},
		{Name: p.T("The rest of the capacity"), Color: chart.Grey},
	}}
	for _, e := range r.GetElements() {
		now, permissible, capacity := e.GetTrainsPerDay(), float64(e.GetPermissibleTrainsPerDay()), float64(e.GetCapacityTrainsPerDay())
		for i, trains := range []float64{min(now, permissible), now - permissible, permissible - now, capacity - max(now, permissible)} {
			bars.Parts[i].Values = append(bars.Parts[i].Values, max(trains, 0))
		}
		note := fmt.Sprint(e.GetCapacityTrainsPerDay())
		if limits(r, e) {
			note = p.F("%d, limiting", e.GetCapacityTrainsPerDay())
		}
		bars.Rows, bars.Notes = append(bars.Rows, e.GetName()), append(bars.Notes, note)
	}
	bars.Parts = slices.DeleteFunc(bars.Parts, func(part chart.Part) bool { return slices.Max(part.Values) == 0 })
	return report.Figure{Title: p.T("Capacity by element"), Caption: p.T("A process can pass only what its weakest element can."), Chart: bars}
}
