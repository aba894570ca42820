package quarry

import (
	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	pb "github.com/hirka-rail/hirka/proto/hirka/quarry/v1"
)

func assumptions(p lang.Printer, q *pb.PlanQuarryRequest) []report.Block {
	c := q.GetConsist()
	running := q.GetRunning()
	delays := q.GetRunning().GetDelays()
	facts := report.Facts{
		{Name: p.T("Cars in a consist"), Value: report.Int(c.GetCars())},
		{Name: p.T("Payload, t"), Value: report.Number(c.GetPayloadT(), 0)},
		{Name: p.T("Length of a car, m"), Value: report.Number(c.GetCarLengthM(), 1)},
		{Name: p.T("Length of the locomotive, m"), Value: report.Number(c.GetLocomotiveLengthM(), 1)},
		{Name: p.T("α, s per km/h"), Value: report.Number(c.GetAlphaSPerKmH(), 2)},
		{Name: p.T("β, s per km/h"), Value: report.Number(c.GetBetaSPerKmH(), 2)},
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
	facts = append(facts, upkeepFacts(p, q.GetUpkeep())...)
	blocks := []report.Block{
		facts,
		givenFronts(p, p.T("Loading fronts as used"), q.GetLoading()),
		givenFronts(p, p.T("Unloading fronts as used"), q.GetUnloading()),
	}
	if s := q.GetSimulation(); !s.GetSkip() {
		blocks = append(
			blocks,
			simulationFacts(p, s),
			report.Text(
				p.T(
					"Figures in brackets are 95% confidence intervals. They cover the chance in the simulation, and no doubt about its inputs. "+
						"Breakdowns and blasting are not simulated: the year's reliability and idle days raise the day's plan to allow for them.",
				),
			),
		)
	}
	return blocks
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
		cleared := report.String(p.T("No"))
		if f.GetCleared() {
			cleared = report.String(p.T("Yes"))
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
			cleared,
		)
	}
	return t
}
