package yard

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// workingBlocks shows the steps from a station's work to its loads, for a reader who checks them by hand.
func workingBlocks(p lang.Printer, r *pb.AssessCapacityResult) (blocks []report.Block) {
	for _, table := range []report.Table{workTable(p, r), sectionTable(p, r), ratioTable(p, r)} {
		if len(table.Rows) > 0 {
			blocks = append(blocks, table)
		}
	}
	if len(workTable(p, r).Rows) > 0 {
		blocks = append(blocks, report.Text(p.T("The load is μ·(1 + u)·variable work/(α·1440·tracks − constant work), where the variable work includes "+
			"failures, ρ. Capacity is the trains over the load, rounded down. Necks and humps follow Muzykina, Muzykin and Nesterenko (2016); "+
			"parks and leads take the customary form.")))
	}
	return blocks
}

func workTable(p lang.Printer, r *pb.AssessCapacityResult) report.Table {
	table := report.Table{Title: p.T("Work a day"), Columns: p.List("Element", "Variable, min", "Constant, min", "Tracks", "ρ", "α", "μ", "u", "Load")}
	// The elements are in the order of the station's lists.
	add := func(tracks int32, failure, usable, resorting, unevenness float64) {
		e := r.GetElements()[len(table.Rows)]
		table.Add(report.String(e.GetName()), report.Number(e.GetVariableMin(), 2), report.Number(e.GetConstantMin(), 1), known(float64(tracks), 0),
			known(failure, 2), known(usable, 2), known(resorting, 2), known(unevenness, 2), report.Number(e.GetLoad(), 5))
	}
	station := r.GetStation()
	for _, n := range station.GetNecks() {
		add(0, n.GetFailureShare(), n.GetUsableShare(), 0, 0)
	}
	for _, h := range station.GetHumps() {
		add(0, h.GetFailureShare(), h.GetUsableShare(), h.GetResortingFactor(), 0)
	}
	for _, park := range station.GetParks() {
		add(park.GetTracks(), 0, park.GetUsableShare(), 0, park.GetUnevenness())
	}
	for _, l := range station.GetLeads() {
		add(l.GetTracks(), l.GetFailureShare(), l.GetUsableShare(), 0, 0)
	}
	return table
}

func sectionTable(p lang.Printer, r *pb.AssessCapacityResult) report.Table {
	table := report.Table{Title: p.T("Sections of the necks, the busiest first"), Columns: p.List("Neck", "Section", "Routes", "Variable, min", "Constant, min", "Load")}
	for i, neck := range r.GetStation().GetNecks() {
		for _, s := range r.GetElements()[i].GetSections() {
			var routes []string
			for _, route := range s.GetRoutes() {
				routes = append(routes, cmp.Or(neck.GetRoutes()[route].GetName(), fmt.Sprint(route+1)))
			}
			if most := 8; len(routes) > most {
				routes = append(slices.Clip(routes[:most]), "…")
			}
			table.Add(report.String(neck.GetName()), report.String(cmp.Or(s.GetName(), p.T("whole neck"))), report.String(strings.Join(routes, ", ")),
				report.Number(s.GetVariableMin(), 2), report.Number(s.GetConstantMin(), 1), report.Number(s.GetLoad(), 5))
		}
	}
	return table
}

func ratioTable(p lang.Printer, r *pb.AssessCapacityResult) report.Table {
	table := report.Table{Title: p.T("Other measures"), Columns: p.List("Of", "Measure", "Value")}
	add := func(of, measure string, value *float64, decimals int) {
		if value != nil {
			table.Add(report.String(of), report.String(measure), report.Number(*value, decimals))
		}
	}
	for _, e := range r.GetElements() {
		add(e.GetName(), p.T("Complexity, ω"), e.Complexity, 2)
		add(e.GetName(), p.T("Share of the day for useful work"), e.UsefulShare, 3)
		add(e.GetName(), p.T("Bowl ratio, ψ"), e.BowlRatio, 2)
		add(e.GetName(), p.T("Capacity without unevenness, trains a day"), e.EvenCapacityTrainsPerDay, 1)
	}
	for _, process := range r.GetProcesses() {
		add(process.GetName(), p.T("Receiving capacity without unevenness, over the hump's"), process.ReceivingToHumpRatio, 2)
	}
	return table
}
