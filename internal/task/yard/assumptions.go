package yard

import (
	"fmt"

	"github.com/hirka-rail/hirka/internal/report"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// Assumptions lists what a simulation took the yard to be, its regimes aside.
func Assumptions(resolved *pb.ResolvedYard) report.Facts {
	yard, flow := resolved.GetYard(), resolved.GetArrivals()
	facts := report.Facts{
		{Name: "Arrivals", Value: report.String(lawName(flow))},
		{Name: "Mean interval, min", Value: report.Number(flow.GetMeanIntervalMin(), 2)},
		{Name: "Variation of the intervals", Value: report.Number(flow.GetVariation(), 2)},
		{Name: "Trains a day", Value: report.Number(flow.GetTrainsPerDay(), 1)},
	}
	add := func(name string, value report.Cell) { facts = append(facts, report.Fact{Name: name, Value: value}) }
	if factor := yard.GetArrivals().GetTrafficFactor(); factor != 1 {
		add("Traffic over that given, %", percent(factor, 0))
	}
	add("Mean train, cars", report.Number(resolved.GetMeanCars(), 1))
	if resolved.GetLogFit().GetMeanCars() > 0 {
		add("Train lengths", report.String("from the log"))
	} else if sd := yard.GetCarsPerTrainSd(); sd > 0 {
		add("Standard deviation of length, cars", report.Number(sd, 1))
	}
	add("Cost of a car-hour", report.Number(yard.GetCarHourCost(), 2))
	add("Receiving tracks", limited(yard.GetTracks()))
	if in := yard.GetInspection(); in.GetTimeMin() > 0 || in.GetPerCarMin() > 0 {
		add("Inspection crews", limited(yard.GetCrews()))
		add("Inspection, min a train", report.Number(in.GetTimeMin(), 1))
		if in.GetPerCarMin() > 0 {
			add("Inspection, further min a car", report.Number(in.GetPerCarMin(), 2))
		}
		add("Variation of inspection time", report.Number(in.GetVariation(), 2))
	} else {
		add("Inspection", report.String("none"))
	}
	if len(yard.GetClosures()) == 0 {
		add("Closures", report.String("none"))
	}
	for _, c := range yard.GetClosures() {
		add(closedWork[c.GetStops()], report.String(closureText(c)))
	}
	return facts
}

var closedWork = map[pb.ClosedWork]string{
	pb.ClosedWork_CLOSED_WORK_HUMP:       "Hump closed",
	pb.ClosedWork_CLOSED_WORK_INSPECTION: "Inspection stopped",
	pb.ClosedWork_CLOSED_WORK_BOTH:       "Hump and inspection stopped",
}

func closureText(c *pb.Closure) string {
	text := fmt.Sprintf("each day from %s for %g min", c.GetStart(), c.GetDurationMin())
	if c.GetWeekday() != pb.Weekday_WEEKDAY_UNSPECIFIED {
		text = fmt.Sprintf("each %s from %s for %g min", weekdays[c.GetWeekday()-pb.Weekday_WEEKDAY_MONDAY], c.GetStart(), c.GetDurationMin())
	}
	if c.GetName() != "" {
		return fmt.Sprintf("%s (%s)", text, c.GetName())
	}
	return text
}

func limited(n int32) report.Cell {
	if n == 0 {
		return report.String("no limit")
	}
	return report.Int(n)
}

func runFacts(days, warmUpDays, replications int32, seed uint32) report.Facts {
	return report.Facts{
		{Name: "Days counted", Value: report.Int(days)},
		{Name: "Days of warm-up", Value: report.Int(warmUpDays)},
		{Name: "Replications", Value: report.Int(replications)},
		{Name: "Seed", Value: report.String(fmt.Sprint(seed))},
	}
}
