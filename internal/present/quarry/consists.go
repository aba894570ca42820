package quarry

import (
	"slices"

	"github.com/hirka-rail/hirka/internal/present/chart"
	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	pb "github.com/hirka-rail/hirka/proto/hirka/quarry/v1"
)

// ofKind says which kind of consist a sentence is about, if it has a name.
func ofKind(name, sentence string) string {
	if name == "" {
		return sentence
	}
	return name + ". " + sentence
}

// tractionAnswer gives each kind's ruling grade and energy.
func tractionAnswer(p lang.Printer, r *pb.PlanQuarryResult) (answer []string) {
	for _, k := range r.GetKinds() {
		ruling, energy := k.GetRulingGrade(), k.GetEnergy()
		if ruling == nil {
			continue
		}
		sentence := p.T("The routes never rise.")
		if ruling.GetRisePermille() > 0 {
			sentence = p.F("The ruling grade is %s‰, on %s. A consist of %s t climbs it, and the heaviest that could start there is %s t, or %d cars.",
				report.Number(ruling.GetRisePermille(), 1), ruling.GetSection(), report.Number(ruling.GetMassT(), 0),
				report.Number(ruling.GetHeaviestT(), 0), ruling.GetMaxCars())
		}
		if energy.GetFuelKg() > 0 {
			sentence += " " + p.F("Traction takes %s kg of fuel a tonne, or %s kg a day.",
				report.Number(energy.GetFuelKgPerT(), 3), report.Number(energy.GetFuelKg(), 0))
		} else {
			sentence += " " + p.F("Traction takes %s kWh a tonne, or %s kWh a day.",
				report.Number(energy.GetElectricityKwhPerT(), 2), report.Number(energy.GetElectricityKwh(), 0))
		}
		answer = append(answer, ofKind(k.GetName(), sentence))
	}
	return answer
}

func costAnswer(p lang.Printer, r *pb.PlanQuarryResult) (answer []string) {
	if c := r.GetCost(); c != nil {
		answer = append(answer, p.F("A tonne costs %s: the fleet costs %s a day, and its energy %s.",
			report.Number(c.GetPerT(), 2), report.Number(c.GetFleetPerDay(), 0), report.Number(c.GetEnergyPerDay(), 0)))
	}
	if i := slices.IndexFunc(r.GetCarOptions(), (*pb.CarOption).GetCheapest); i >= 0 {
		best := r.GetCarOptions()[i]
		answer = append(answer, p.F("Of the consists compared, that of %d cars is the cheapest, at %s a tonne.",
			best.GetCars(), report.Number(best.GetCost().GetPerT(), 2)))
	}
	return answer
}

func kindTable(p lang.Printer, kinds []*pb.KindPlan) report.Table {
	t := report.Table{
		Title:   p.T("Kinds of consist"),
		Columns: p.List("Kind", "Trips a day", "Tonnes a day", "Consists by the formula", "Simulated fleet"),
	}
	for _, k := range kinds {
		var simulated report.Cell
		if k.SimulatedConsists != nil {
			simulated = report.Int(k.GetSimulatedConsists())
		}
		t.Add(report.String(k.GetName()), report.Int(k.GetTripsPerDay()), report.Number(k.GetTonnesPerDay(), 0),
			report.Number(k.GetFleet().GetExactConsists(), 2), simulated)
	}
	return t
}

// tractionBlocks has the flows whose consists have traction.
func tractionBlocks(p lang.Printer, h *pb.Haulage) []report.Block {
	grades := report.Table{Title: p.T("Ruling grades of the loaded trips"), Columns: p.List(
		"Loading front", "Unloading front", "Rise, ‰", "Section // of a line", "Heaviest consist, t", "Most cars",
	)}
	work := report.Table{Title: p.T("Work of a loaded trip and an empty one, kWh"), Columns: p.List(
		"Loading front", "Unloading front", "At the rims", "Lifting", "Resistance", "Braking",
	)}
	electricity := report.Table{Title: p.T("Electricity"), Columns: p.List("Loading front", "Unloading front", "There and back, kWh", "A tonne, kWh")}
	fuel := report.Table{Title: p.T("Fuel"), Columns: p.List("Loading front", "Unloading front", "There and back, kg", "A tonne, kg")}
	for _, f := range h.GetTrips() {
		energy := f.GetEnergy()
		if energy == nil {
			continue
		}
		from, to := report.String(f.GetLoading()), report.String(f.GetUnloading())
		ruling := f.GetLoaded().GetRulingGrade()
		grades.Add(from, to, report.Number(ruling.GetRisePermille(), 1), report.String(ruling.GetSection()),
			report.Number(ruling.GetHeaviestT(), 0), report.Int(ruling.GetMaxCars()))
		both := func(part func(*pb.Work) float64) report.Cell {
			return report.Number(part(f.GetLoaded().GetWork())+part(f.GetEmpty().GetWork()), 0)
		}
		work.Add(from, to, both((*pb.Work).GetTractionKwh), both((*pb.Work).GetLiftKwh), both((*pb.Work).GetResistanceKwh), both((*pb.Work).GetBrakingKwh))
		if energy.GetFuelKg() > 0 {
			fuel.Add(from, to, report.Number(energy.GetFuelKg(), 1), report.Number(energy.GetFuelKgPerT(), 3))
		} else {
			electricity.Add(from, to, report.Number(energy.GetElectricityKwh(), 0), report.Number(energy.GetElectricityKwhPerT(), 2))
		}
	}
	var blocks []report.Block
	for _, t := range []report.Table{grades, electricity, fuel, work} {
		if len(t.Rows) > 0 {
			blocks = append(blocks, t)
		}
	}
	return blocks
}

func carBlocks(p lang.Printer, r *pb.PlanQuarryResult) []report.Block {
	t := report.Table{Columns: p.List(
		"Cars", "Payload, t", "Trips a day", "Consists by the formula", "Simulated fleet", "Meets the target", "Cost of a tonne",
	)}
	formula := chart.Series{Name: p.T("By the formula"), Style: chart.Dashed, Color: chart.Grey}
	simulated := chart.Series{Name: p.T("Simulated fleet"), Style: chart.LinePoints, Color: chart.Blue}
	cost := chart.Series{Style: chart.LinePoints, Color: chart.Green}
	var refusals []report.Block
	for _, o := range r.GetCarOptions() {
		if o.GetRefusal() != nil {
			refusals = append(refusals, report.Text(p.F("With %d cars: %s.", o.GetCars(), report.Warning(p, o.GetRefusal()))))
			continue
		}
		plot := func(s *chart.Series, y float64) { s.X, s.Y = append(s.X, float64(o.GetCars())), append(s.Y, y) }
		plot(&formula, o.GetFleet().GetExactConsists())
		var fleet, meets, perT report.Cell
		if o.SimulatedConsists != nil {
			fleet, meets = report.Int(o.GetSimulatedConsists()), yesOrNo(p, o.GetMeetsTarget())
		}
		if o.GetMeetsTarget() {
			plot(&simulated, float64(o.GetSimulatedConsists()))
		}
		if o.GetCost() != nil {
			perT = report.Number(o.GetCost().GetPerT(), 2)
			plot(&cost, o.GetCost().GetPerT())
		}
		if o.GetCheapest() {
			perT = perT.Strong()
		}
		t.Add(report.Int(o.GetCars()), report.Number(o.GetPayloadT(), 0), report.Int(o.GetTripsPerDay()),
			report.Number(o.GetFleet().GetExactConsists(), 2), fleet, meets, perT)
	}
	blocks := []report.Block{report.Text(ofKind(r.GetResolved().GetCompareCars().GetKind(),
		p.T("Payload and handling times go in proportion to the cars. Check that the passing places are long enough: their lengths are not known.")))}
	figure := func(title, yLabel string, series ...chart.Series) {
		series = slices.DeleteFunc(series, func(s chart.Series) bool { return len(s.X) == 0 })
		if len(series) > 0 && len(series[0].X) > 1 {
			blocks = append(blocks, report.Figure{Title: title, Chart: chart.XY{XLabel: p.T("Cars"), YLabel: yLabel, WholeX: true, Series: series, HeightPt: 180}})
		}
	}
	figure(p.T("Fleet against the number of cars"), p.T("Consists"), formula, simulated)
	figure(p.T("Cost against the number of cars"), p.T("Cost of a tonne"), cost)
	if len(t.Rows) > 0 {
		blocks = append(blocks, t)
	}
	return append(blocks, refusals...)
}

func yesOrNo(p lang.Printer, yes bool) report.Cell {
	if yes {
		return report.String(p.T("Yes"))
	}
	return report.String(p.T("No"))
}
