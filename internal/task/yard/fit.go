package yard

import (
	"fmt"
	"time"

	"github.com/hirka-rail/hirka/internal/report"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

func presentFit(_ *pb.FitArrivalsRequest, fit *pb.FitArrivalsResponse) report.Document {
	return report.Document{
		Title: "Arrivals",
		Answer: []string{
			fmt.Sprintf("%s trains arrive %s min apart on average, or %s a day. The intervals have a variation of %s, where a purely random flow has 1. The nearest Erlang law has K = %d.",
				report.Int(fit.GetTrains()), report.Number(fit.GetMeanIntervalMin(), 3), report.Number(fit.GetTrainsPerDay(), 1),
				report.Number(fit.GetVariation(), 3), fit.GetErlangK()),
			lawVerdict(fit) + " " + patternVerdict(fit),
			defaultUses[fit.GetDefaultLogUse()],
		},
		Warnings: report.Warnings(fit.GetWarnings()),
		Sections: []report.Section{
			{Title: "Intervals", Blocks: []report.Block{lawTable(fit), fittedFigure(fit), histogramTable(fit)}},
			{Title: "By hour and weekday", Detail: true, Blocks: profileBlocks(fit)},
			{Title: "The log", Blocks: []report.Block{logFacts(fit)}},
		},
	}
}

var defaultUses = map[pb.LogUse]string{
	pb.LogUse_LOG_USE_GAMMA:    "By default a simulation of this log draws gamma intervals.",
	pb.LogUse_LOG_USE_PROFILE:  "By default a simulation of this log follows its profile.",
	pb.LogUse_LOG_USE_RESAMPLE: "By default a simulation of this log draws from its own intervals.",
}

func rejected(law *pb.IntervalLaw) bool {
	return law.GetTest() != nil && law.GetTest().GetPValue() < 0.01
}

func lawVerdict(fit *pb.FitArrivalsResponse) string {
	switch gamma, erlang := fit.GetGamma(), fit.GetErlang(); {
	case gamma.GetTest() == nil || erlang.GetTest() == nil:
		return "The log has too few different intervals to test either law."
	case rejected(gamma) && rejected(erlang):
		return "Neither the gamma law nor the Erlang law fits the intervals."
	case rejected(erlang):
		return "The gamma law fits the intervals, and the Erlang law does not."
	case rejected(gamma):
		return "The Erlang law fits the intervals, and the gamma law does not."
	}
	return "Both the gamma law and the Erlang law fit the intervals."
}

func patternVerdict(fit *pb.FitArrivalsResponse) string {
	switch hourly, weekday := fit.GetHourly(), fit.GetWeekday(); {
	case hourly.GetUneven() && weekday.GetUneven():
		return "The rate varies by hour and by weekday."
	case hourly.GetUneven():
		return "The rate varies by hour."
	case weekday.GetUneven():
		return "The rate varies by weekday."
	case hourly.GetTest() == nil:
		return "The log is too short to show a pattern by hour."
	}
	return "The log shows no pattern by hour or weekday beyond chance."
}

func lawTable(fit *pb.FitArrivalsResponse) report.Table {
	table := report.Table{
		Title:   "Goodness of fit (a p-value under 0.01 rejects the law)",
		Columns: []string{"Law", "Shape", "Scale, min", "Kolmogorov distance", "Chi-square", "Degrees of freedom", "p-value"},
	}
	add := func(name string, law *pb.IntervalLaw) {
		cells := []report.Cell{report.String(name), report.Number(law.GetShape(), 3), report.Number(law.GetScaleMin(), 2), report.Number(law.GetDistance(), 3)}
		if test := law.GetTest(); test != nil {
			cells = append(cells, report.Number(test.GetChiSquare(), 1), report.Int(test.GetDegreesOfFreedom()), report.Number(test.GetPValue(), 3))
		} else {
			cells = append(cells, make([]report.Cell, 3)...)
		}
		table.Add(cells...)
	}
	add("Gamma", fit.GetGamma())
	add("Erlang", fit.GetErlang())
	return table
}

func histogramTable(fit *pb.FitArrivalsResponse) report.Table {
	table := report.Table{Title: "Histogram", Columns: []string{"From, min", "To, min", "Log, %", "Gamma, %", "Erlang, %"}, WorkbookOnly: true}
	for _, b := range fit.GetHistogram() {
		table.Add(report.Number(b.GetFromMin(), 1), report.Number(b.GetToMin(), 1),
			percent(b.GetObservedShare(), 2), percent(b.GetGammaShare(), 2), percent(b.GetErlangShare(), 2))
	}
	return table
}

func profileBlocks(fit *pb.FitArrivalsResponse) []report.Block {
	hours := report.Table{Title: "Trains by hour", Columns: []string{"Hour", "Trains", "Rate over the mean"}, WorkbookOnly: true}
	for hour, trains := range fit.GetHourly().GetTrains() {
		hours.Add(report.Int(hour), report.Int(trains), report.Number(fit.GetHourly().GetRelativeRates()[hour], 2))
	}
	days := report.Table{Title: "Trains by weekday", Columns: []string{"Day", "Trains", "Rate over the mean"}}
	for day, trains := range fit.GetWeekday().GetTrains() {
		days.Add(report.String(weekdays[day]), report.Int(trains), report.Number(fit.GetWeekday().GetRelativeRates()[day], 2))
	}
	return []report.Block{hourlyFigure(fit.GetHourly().GetRelativeRates(), fit.GetTrainsPerDay(), fit.GetTimeZone()), hours, days}
}

func logFacts(fit *pb.FitArrivalsResponse) report.Facts {
	facts := report.Facts{
		{Name: "First train", Value: report.String(inZone(fit.GetFirstTime().AsTime(), fit.GetTimeZone()).Format("2006-01-02 15:04"))},
		{Name: "Last train", Value: report.String(inZone(fit.GetLastTime().AsTime(), fit.GetTimeZone()).Format("2006-01-02 15:04"))},
		{Name: "Time zone", Value: report.String(fit.GetTimeZone())},
		{Name: "Variance of the intervals, min²", Value: report.Number(fit.GetVarianceMin2(), 2)},
		{Name: "Correlation of each interval with the next", Value: report.Number(fit.GetSerialCorrelation(), 2)},
	}
	if fit.GetMeanCars() > 0 {
		facts = append(facts, report.Fact{Name: "Mean train, cars", Value: report.Number(fit.GetMeanCars(), 1)})
	}
	return facts
}

// inZone leaves t in UTC if only the server knows the zone.
func inZone(t time.Time, name string) time.Time {
	if zone, err := time.LoadLocation(name); err == nil {
		return t.In(zone)
	}
	return t
}

func percent(share float64, decimals int) report.Cell {
	return report.Number(share, decimals).Percent()
}

var weekdays = []string{"Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"}
