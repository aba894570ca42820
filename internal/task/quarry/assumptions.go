package quarry

import (
	"github.com/hirka-rail/hirka/internal/report"
	pb "github.com/hirka-rail/hirka/proto/hirka/quarry/v1"
)

func assumptions(q *pb.PlanQuarryRequest) []report.Block {
	c, running, delays := q.GetConsist(), q.GetRunning(), q.GetRunning().GetDelays()
	facts := report.Facts{
		{Name: "Cars in a consist", Value: report.Int(c.GetCars())},
		{Name: "Payload, t", Value: report.Number(c.GetPayloadT(), 0)},
		{Name: "Length of a car, m", Value: report.Number(c.GetCarLengthM(), 1)},
		{Name: "Length of the locomotive, m", Value: report.Number(c.GetLocomotiveLengthM(), 1)},
		{Name: "α, s per km/h", Value: report.Number(c.GetAlphaSPerKmH(), 2)},
		{Name: "β, s per km/h", Value: report.Number(c.GetBetaSPerKmH(), 2)},
		{Name: "Limit on permanent track, km/h", Value: report.Number(running.GetPermanentSpeedKmH(), 0)},
		{Name: "Limit on movable track, km/h", Value: report.Number(running.GetMovableSpeedKmH(), 0)},
		{Name: "Speed at a front, km/h", Value: report.Number(running.GetFrontSpeedKmH(), 0)},
		{Name: "Stand at a reversal, min", Value: report.Number(running.GetReversalMin(), 1)},
		{Name: "Delays on a trip: base, min", Value: report.Number(delays.GetBaseMin(), 2)},
		{Name: "Delays on a trip: for each km, min", Value: report.Number(delays.GetMinPerKm(), 3)},
		{Name: "Delays on a trip: at least, min", Value: report.Number(delays.GetLeastMin(), 2)},
	}
	if delays.MostMin != nil {
		facts = append(facts, report.Fact{Name: "Delays on a trip: at most, min", Value: report.Number(delays.GetMostMin(), 2)})
	}
	facts = append(facts,
		report.Fact{Name: "Shifts", Value: report.Int(q.GetShifts().GetCount())},
		report.Fact{Name: "Break, min", Value: report.Number(q.GetShifts().GetBreakMin(), 0)},
		report.Fact{Name: "Variation of intervals, for the formula's waits", Value: report.Number(q.GetIntervalVariation(), 2)})
	facts = append(facts, upkeepFacts(q.GetUpkeep())...)
	blocks := []report.Block{facts, givenFronts("Loading fronts as used", q.GetLoading()), givenFronts("Unloading fronts as used", q.GetUnloading())}
	if s := q.GetSimulation(); !s.GetSkip() {
		blocks = append(blocks, simulationFacts(s),
			report.Text("Figures in brackets are 95% confidence intervals. They cover the chance in the simulation, and no doubt about its inputs. "+
				"Breakdowns and blasting are not simulated: the year's reliability and idle days raise the day's plan to allow for them."))
	}
	return blocks
}

func upkeepFacts(u *pb.Upkeep) report.Facts {
	maintenance := report.Fact{Name: "Maintenance, min", Value: report.Number(u.GetMaintenanceMin(), 0)}
	if u.GetTraction() == pb.Traction_TRACTION_DIESEL {
		return report.Facts{
			{Name: "Traction", Value: report.String("Diesel")}, maintenance,
			{Name: "Fuelling, min", Value: report.Number(u.GetFuellingMin(), 0)},
			{Name: "Servicing, min", Value: report.Number(u.GetServicingMin(), 0)},
		}
	}
	return report.Facts{
		{Name: "Traction", Value: report.String("Electric")}, maintenance,
		{Name: "Roof inspection, min", Value: report.Number(u.GetRoofInspectionMin(), 0)},
	}
}

func simulationFacts(s *pb.Simulation) report.Facts {
	bays := report.String("Not limited")
	if s.MaintenanceBays != nil {
		bays = report.Int(s.GetMaintenanceBays())
	}
	return report.Facts{
		{Name: "Days simulated with each fleet", Value: report.Int(s.GetDays())},
		{Name: "Variation of handling times", Value: report.Number(s.GetHandlingVariation(), 2)},
		{Name: "Maintenance bays", Value: bays},
		{Name: "Seed", Value: report.Int(s.GetSeed())},
	}
}

func givenFronts(title string, fronts []*pb.Front) report.Table {
	t := report.Table{Title: title, Columns: []string{
		"Front", "Cargo", "Tonnes a year", "Unevenness", "Reliability", "Idle days", "Handling, min", "Exchange, min", "Extra, min", "Channels", "Cleared",
	}}
	for _, f := range fronts {
		volume := make([]report.Cell, 4)
		if f.TonnesPerYear != nil {
			volume = []report.Cell{
				report.Number(f.GetTonnesPerYear(), 0), report.Number(f.GetUnevenness(), 2), report.Number(f.GetReliability(), 2), report.Number(f.GetIdleDays(), 0),
			}
		}
		cleared := report.String("No")
		if f.GetCleared() {
			cleared = report.String("Yes")
		}
		t.Add(report.String(f.GetName()), report.String(f.GetCargo()), volume[0], volume[1], volume[2], volume[3],
			report.Number(f.GetHandlingMin(), 1), report.Number(f.GetExchangeMin(), 1), report.Number(f.GetExtraMin(), 1), report.Int(f.GetChannels()), cleared)
	}
	return t
}
