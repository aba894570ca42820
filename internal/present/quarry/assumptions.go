package quarry

import (
	"cmp"
	"strings"

	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	pb "github.com/hirka-rail/hirka/proto/hirka/quarry/v1"
)

func assumptions(p lang.Printer, q *pb.PlanQuarryRequest) []report.Block {
	running := q.GetRunning()
	delays := q.GetRunning().GetDelays()
	var blocks []report.Block
	if c := q.GetConsist(); c != nil {
		blocks = append(blocks, consistFacts(p, c, q.GetUpkeep()))
	}
	for _, k := range q.GetKinds() {
		name := report.Facts{{Name: p.T("Kind"), Value: report.String(k.GetName()).Strong()}}
		blocks = append(blocks, append(name, consistFacts(p, k.GetConsist(), cmp.Or(k.GetUpkeep(), q.GetUpkeep()))...))
	}
	facts := report.Facts{
		{Name: p.T("Limit on permanent track, km/h"), Value: report.Number(running.GetPermanentSpeedKmH(), 0)},
		{Name: p.T("Limit on movable track, km/h"), Value: report.Number(running.GetMovableSpeedKmH(), 0)},
		{Name: p.T("Speed at a front, km/h"), Value: report.Number(running.GetFrontSpeedKmH(), 0)},
		{Name: p.T("Stand at a reversal, min"), Value: report.Number(running.GetReversalMin(), 1)},
		{Name: p.T("Delays on a trip: base, min"), Value: report.Number(delays.GetBaseMin(), 2)},
		{Name: p.T("Delays on a trip: for each km, min"), Value: report.Number(delays.GetMinPerKm(), 3)},
		{Name: p.T("Delays on a trip: at least, min"), Value: report.Number(delays.GetLeastMin(), 2)},
	}
	if delays.MostMin != nil {
		facts = append(facts, report.Fact{Name: p.T("Delays on a trip: at most, min"), Value: report.Number(delays.GetMostMin(), 2)})
	}
	facts = append(facts,
		report.Fact{Name: p.T("Shifts"), Value: report.Int(q.GetShifts().GetCount())},
		report.Fact{Name: p.T("Break, min"), Value: report.Number(q.GetShifts().GetBreakMin(), 0)},
		report.Fact{Name: p.T("Variation of intervals, for the formula's waits"), Value: report.Number(q.GetIntervalVariation(), 2)})
	if running.StoppingDistanceM != nil {
		facts = append(facts, report.Fact{Name: p.T("Stopping distance, m"), Value: report.Number(running.GetStoppingDistanceM(), 0)})
	}
	blocks = append(blocks,
		facts,
		givenFronts(p, p.T("Loading fronts as used"), q.GetLoading()),
		givenFronts(p, p.T("Unloading fronts as used"), q.GetUnloading()))
	s := q.GetSimulation()
	if s.GetSkip() {
		return blocks
	}
	blocks = append(blocks, simulationFacts(p, s))
	if len(s.GetBlasts()) > 0 {
		blocks = append(blocks, blastTable(p, s.GetBlasts()))
	}
	return append(blocks, report.Text(
		p.T("Figures in brackets are 95% confidence intervals. They cover the chance in the simulation, and no doubt about its inputs.")))
}

func consistFacts(p lang.Printer, c *pb.Consist, u *pb.Upkeep) report.Facts {
	facts := report.Facts{{Name: p.T("Cars in a consist"), Value: report.Int(c.GetCars())}}
	add := func(name string, figure *float64, decimals int) {
		if figure != nil {
			facts = append(facts, report.Fact{Name: name, Value: report.Number(*figure, decimals)})
		}
	}
	add(p.T("Payload, t"), c.PayloadT, 0)
	add(p.T("Length of a car, m"), c.CarLengthM, 1)
	add(p.T("Length of the locomotive, m"), c.LocomotiveLengthM, 1)
	add(p.T("α, s per km/h"), c.AlphaSPerKmH, 2)
	add(p.T("β, s per km/h"), c.BetaSPerKmH, 2)
	add(p.T("Mass of the locomotive, t"), c.LocomotiveMassT, 0)
	add(p.T("Tare of a car, t"), c.CarTareT, 1)
	add(p.T("Power at the rims, kW"), c.RimPowerKw, 0)
	add(p.T("Adhesion"), c.Adhesion, 2)
	add(p.T("Resistance, N/kN"), c.ResistanceNKn, 1)
	add(p.T("Brakes when loaded, N/kN"), c.LoadedBrakesNKn, 0)
	add(p.T("Brakes when empty, N/kN"), c.EmptyBrakesNKn, 0)
	add(p.T("Delay of the brakes, s"), c.BrakeDelayS, 0)
	add(p.T("Efficiency"), c.Efficiency, 2)
	add(p.T("Fuel, kg per kWh"), c.FuelKgPerKwh, 3)
	return append(facts, upkeepFacts(p, u)...)
}

func blastTable(p lang.Printer, blasts []*pb.Blast) report.Table {
	t := report.Table{Title: p.T("Blasting"), Columns: p.List("From, min", "To, min", "First day", "Every, days", "Closes")}
	for _, b := range blasts {
		closes := cmp.Or(strings.Join(b.GetCloses(), ", "), p.T("Loading fronts"))
		t.Add(report.Number(b.GetStartMin(), 0), report.Number(b.GetStartMin()+b.GetDurationMin(), 0),
			report.Int(b.GetFirstDay()), report.Int(b.GetEveryDays()), report.String(closes))
	}
	return t
}

func breakdownsCell(p lang.Printer, b *pb.Breakdowns) report.Cell {
	if b == nil {
		return report.String(p.T("Not simulated"))
	}
	return report.String(p.F("One in %s h of work, repaired in %s min", report.Number(b.GetBetweenH(), 1), report.Number(b.GetRepairMin(), 0)))
}

func upkeepFacts(p lang.Printer, u *pb.Upkeep) report.Facts {
	maintenance := report.Fact{Name: p.T("Maintenance, min"), Value: report.Number(u.GetMaintenanceMin(), 0)}
	if u.GetTraction() == pb.Traction_TRACTION_DIESEL {
		return report.Facts{
			{Name: p.T("Traction"), Value: report.String(p.T("Diesel"))}, maintenance,
			{Name: p.T("Fuelling, min"), Value: report.Number(u.GetFuellingMin(), 0)},
			{Name: p.T("Servicing, min"), Value: report.Number(u.GetServicingMin(), 0)},
		}
	}
	return report.Facts{
		{Name: p.T("Traction"), Value: report.String(p.T("Electric"))}, maintenance,
		{Name: p.T("Roof inspection, min"), Value: report.Number(u.GetRoofInspectionMin(), 0)},
	}
}

func simulationFacts(p lang.Printer, s *pb.Simulation) report.Facts {
	bays := report.String(p.T("Not limited"))
	if s.MaintenanceBays != nil {
		bays = report.Int(s.GetMaintenanceBays())
	}
	return report.Facts{
		{Name: p.T("Days simulated with each fleet"), Value: report.Int(s.GetDays())},
		{Name: p.T("Variation of handling times"), Value: report.Number(s.GetHandlingVariation(), 2)},
		{Name: p.T("Maintenance bays"), Value: bays},
		{Name: p.T("Breakdowns of an excavator"), Value: breakdownsCell(p, s.GetExcavatorBreakdowns())},
		{Name: p.T("Breakdowns of a consist"), Value: breakdownsCell(p, s.GetConsistBreakdowns())},
		{Name: p.T("Seed"), Value: report.Int(s.GetSeed())},
	}
}

func givenFronts(p lang.Printer, title string, fronts []*pb.Front) report.Table {
	t := report.Table{Title: title, Columns: p.List(
		"Front",
		"Cargo",
		"Tonnes a year",
		"Unevenness",
		"Reliability",
		"Idle days",
		"Handling, min",
		"Exchange, min",
		"Extra, min",
		"Channels",
		"Cleared",
	)}
	for _, f := range fronts {
		volume := make([]report.Cell, 4)
		if f.TonnesPerYear != nil {
			volume = []report.Cell{
				report.Number(
					f.GetTonnesPerYear(),
					0,
				),
				report.Number(f.GetUnevenness(), 2),
				report.Number(f.GetReliability(), 2),
				report.Number(f.GetIdleDays(), 0),
			}
		}
		t.Add(
			report.String(f.GetName()),
			report.String(f.GetCargo()),
			volume[0],
			volume[1],
			volume[2],
			volume[3],
			report.Number(
				f.GetHandlingMin(),
				1,
			),
			report.Number(f.GetExchangeMin(), 1),
			report.Number(f.GetExtraMin(), 1),
			report.Int(f.GetChannels()),
			yesOrNo(p, f.GetCleared()),
		)
	}
	return t
}
