package yard

import (
	"fmt"
	"slices"

	"github.com/hirka-rail/hirka/internal/chart"
	"github.com/hirka-rail/hirka/internal/report"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

func presentCapacity(_ *pb.AssessCapacityRequest, r *pb.AssessCapacityResult) report.Document {
	d := report.Document{Title: "Station capacity", Warnings: report.Warnings(r.GetWarnings())}
	if name := r.GetStation().GetName(); name != "" {
		d.Title = fmt.Sprintf("Capacity of %s", name)
	}
	if len(r.GetProcesses()) > 0 {
		for _, p := range r.GetProcesses() {
			d.Answer = append(d.Answer, processAnswer(p))
		}
		d.Sections = []report.Section{
			{Title: "Processes", Blocks: []report.Block{processTable(r)}},
			{Title: "Elements", Blocks: []report.Block{capacityFigure(r), elementTable(r)}},
		}
	}
	limit := r.GetTrafficLimit()
	if limit != nil {
		d.Answer = append(d.Answer, limitAnswer(limit))
		d.Sections = append(d.Sections, report.Section{Title: "The receiving yard, simulated", Blocks: limitBlocks(limit)})
	}
	if working := workingBlocks(r); len(working) > 0 {
		d.Sections = append(d.Sections, report.Section{Title: "The calculation", Detail: true, Blocks: working})
	}
	if limit != nil {
		d.Sections = append(d.Sections, report.Section{Title: "Assumptions of the simulation", Detail: true, Blocks: limitAssumptions(limit)})
	}
	return d
}

func processAnswer(p *pb.ProcessCapacity) string {
	answer := fmt.Sprintf("%s can pass %d trains a day, limited by %q. Within the permissible loads it can pass %d, limited by %q.",
		p.GetName(), p.GetCapacityTrainsPerDay(), p.GetLimitingElement(), p.GetPermissibleTrainsPerDay(), p.GetPermissibleLimitingElement())
	switch {
	case p.ReserveShare == nil:
		return answer
	case p.GetReserveShare() < 0:
		return answer + " " + fmt.Sprintf("Its %g trains a day overload it by %s%%.", p.GetTrainsPerDay(), percent(-p.GetReserveShare(), 0))
	}
	return answer + " " + fmt.Sprintf("Its %g trains a day leave a reserve of %s%%.", p.GetTrainsPerDay(), percent(p.GetReserveShare(), 0))
}

// known returns a cell of x, which is blank at 0.
func known(x float64, decimals int) report.Cell {
	if x == 0 {
		return report.Cell{}
	}
	return report.Number(x, decimals)
}

func processTable(r *pb.AssessCapacityResult) report.Table {
	table := report.Table{Title: "Trains a day", Columns: []string{"Process", "Now", "Permissible", "Capacity", "Reserve, %", "Limiting element"}}
	for _, p := range r.GetProcesses() {
		var reserve report.Cell
		if p.ReserveShare != nil {
			reserve = percent(p.GetReserveShare(), 0)
		}
		table.Add(report.String(p.GetName()), known(p.GetTrainsPerDay(), 1), report.Int(p.GetPermissibleTrainsPerDay()),
			report.Int(p.GetCapacityTrainsPerDay()).Strong(), reserve, report.String(p.GetLimitingElement()))
	}
	return table
}

func limits(r *pb.AssessCapacityResult, e *pb.ElementCapacity) bool {
	return slices.ContainsFunc(r.GetProcesses(), func(p *pb.ProcessCapacity) bool { return p.GetLimitingElement() == e.GetName() })
}

func elementTable(r *pb.AssessCapacityResult) report.Table {
	table := report.Table{Title: "Trains a day, and loads", Columns: []string{"Element", "Now", "Permissible", "Capacity", "Load", "Permissible load"}}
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

func capacityFigure(r *pb.AssessCapacityResult) report.Figure {
	bars := chart.Bars{XLabel: "Trains a day", Parts: []chart.Part{
		{Name: "Traffic now", Color: chart.Blue},
		{Name: "Traffic over the permissible", Color: chart.Red},
		{Name: "Room within the permissible load", Color: chart.Sky},
		{Name: "The rest of the capacity", Color: chart.Grey},
	}}
	for _, e := range r.GetElements() {
		now, permissible, capacity := e.GetTrainsPerDay(), float64(e.GetPermissibleTrainsPerDay()), float64(e.GetCapacityTrainsPerDay())
		for i, trains := range []float64{min(now, permissible), now - permissible, permissible - now, capacity - max(now, permissible)} {
			bars.Parts[i].Values = append(bars.Parts[i].Values, max(trains, 0))
		}
		note := fmt.Sprint(e.GetCapacityTrainsPerDay())
		if limits(r, e) {
			note = fmt.Sprintf("%d, limiting", e.GetCapacityTrainsPerDay())
		}
		bars.Rows, bars.Notes = append(bars.Rows, e.GetName()), append(bars.Notes, note)
	}
	bars.Parts = slices.DeleteFunc(bars.Parts, func(p chart.Part) bool { return slices.Max(p.Values) == 0 })
	return report.Figure{Title: "Capacity by element", Caption: "A process can pass only what its weakest element can.", Chart: bars}
}
