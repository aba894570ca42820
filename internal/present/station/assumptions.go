package station

import (
	"slices"

	"github.com/hirka-rail/hirka/internal/present/chart"
	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	"github.com/hirka-rail/hirka/internal/present/yard"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

var parks = []struct {
	name  lang.Phrase
	color chart.Color
	cars  func(*pb.ParkCars) float64
}{
	{"Receiving yard", chart.Sky, (*pb.ParkCars).GetReceiving},
	{"The bowl", chart.Blue, (*pb.ParkCars).GetBowl},
	{"Departure yard", chart.Purple, (*pb.ParkCars).GetDeparture},
}

// cars shows where the cars stand, and what becomes of them.
func cars(p lang.Printer, r *pb.SimulateStationResult) []report.Block {
	balance := r.GetCars()
	facts := report.Facts{
		{Name: p.T("Trains that arrive a day"), Value: report.Number(r.GetInboundTrainsPerDay(), 1)},
		{Name: p.T("Cars that arrive a day"), Value: report.Number(balance.GetArrivedPerDay(), 1)},
		{Name: p.T("Of those, left on a train"), Value: report.Number(balance.GetDepartedPerDay(), 1)},
		{Name: p.T("Of those, have no train"), Value: report.Number(balance.GetNoTrainPerDay(), 1)},
		{Name: p.T("Of those, remained at the end"), Value: report.Number(balance.GetRemainingPerDay(), 1)},
	}
	const hoursADay = 24
	days := chart.XY{XLabel: p.T("Days"), YLabel: p.T("Cars"), FromZero: true, WholeX: true}
	for _, park := range parks {
		series := chart.Series{Name: p.T(park.name), Color: park.color}
		for hour, sample := range r.GetHourlyCars() {
			series.X = append(series.X, float64(hour)/hoursADay)
			series.Y = append(series.Y, park.cars(sample))
		}
		days.Series = append(days.Series, series)
		mean := report.Number(park.cars(r.GetMeanCars()), 0)
		facts = append(facts, report.Fact{Name: p.F("%s, mean cars", series.Name), Value: mean})
	}
	caption := p.T("The first days of the first replication, hour by hour.")
	return []report.Block{report.Figure{Title: p.T("Cars by park"), Caption: caption, Chart: days}, facts}
}

func assumptions(p lang.Printer, r *pb.SimulateStationResult) []report.Block {
	hump := report.Facts{
		{Name: p.T("Regime by queue length"), Value: report.String(policyText(p, r.GetWorking()))},
		{Name: p.T("Humped first"), Value: report.String(orderText(p, r.GetWorking()))},
	}
	run := yard.RunFacts(p, r.GetDays(), r.GetWarmUpDays(), r.GetReplications(), r.GetSeed())
	return []report.Block{
		slices.Concat(yard.Assumptions(p, r.GetResolved()), hump, outboundFacts(p, r.GetOutbound()), run),
		report.Text(p.T(yard.IntervalsNote)),
	}
}

func outboundFacts(p lang.Printer, out *pb.Outbound) (facts report.Facts) {
	add := func(name string, value report.Cell) { facts = append(facts, report.Fact{Name: name, Value: value}) }
	bowl, leads, departure := out.GetBowl(), out.GetLeads(), out.GetDepartureYard()
	add(p.T("A car with no length of its own, m"), report.Number(bowl.GetCarLengthM(), 1))
	if bowl.GetWhenFull() == pb.WhenFull_WHEN_FULL_STOP_HUMP {
		add(p.T("A full bowl track"), report.String(p.T("stops the hump")))
	} else {
		add(p.T("A full bowl track"), report.String(p.F("sends cars to be humped again after %g min, with %g min to pull them back",
			bowl.GetRehumpAfterMin(), bowl.GetPullBackMin())))
	}
	add(p.T("Finishing"), report.String(p.F("%g min, with %g for each car and %g for each further block",
		leads.GetFinishingMin(), leads.GetPerCarMin(), leads.GetPerBlockMin())))
	add(p.T("The pull, min"), report.Number(leads.GetPullMin(), 1))
	for _, c := range leads.GetClosures() {
		add(p.T("Leads closed"), report.String(yard.ClosureText(p, c)))
	}
	inspection := departure.GetInspection()
	add(p.T("Inspection before departure"), report.String(p.F("%g min, with %g for each car and a variation of %g",
		inspection.GetTimeMin(), inspection.GetPerCarMin(), inspection.GetVariation())))
	for _, c := range departure.GetClosures() {
		add(p.T("Inspection before departure stopped"), report.String(yard.ClosureText(p, c)))
	}
	if departure.GetLocomotiveTurnMin() > 0 {
		add(p.T("A locomotive is away, min"), report.Number(departure.GetLocomotiveTurnMin(), 0))
	}
	add(p.T("From arrival to the cut-off of the booked train, at least, min"), report.Number(out.GetConnectionMin(), 1))
	return facts
}
