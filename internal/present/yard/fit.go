package yard

import (
	"time"

	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

func presentFit(p lang.Printer, _ *pb.FitArrivalsRequest, fit *pb.FitArrivalsResponse) report.Document {
	return report.Document{
		Title: p.T("Arrivals"),
		Answer: []string{
			p.F("%s trains arrive %s min apart on average, or %s a day. The intervals have a variation of %s, where a purely random flow has 1. The nearest Erlang law has K = %d.",
				report.Int(fit.GetTrains()), report.Number(fit.GetMeanIntervalMin(), 3), report.Number(fit.GetTrainsPerDay(), 1),
				report.Number(fit.GetVariation(), 3), fit.GetErlangK()),
			lawVerdict(p, fit) + " " + patternVerdict(p, fit),
			p.T(defaultUses[fit.GetDefaultLogUse()]),
		},
		Warnings: report.Warnings(p, fit.GetWarnings()),
		Sections: []report.Section{
			{Title: p.T("Intervals"), Blocks: []report.Block{lawTable(p, fit), fittedFigure(p, fit), histogramTable(p, fit)}},
			{Title: p.T("By hour and weekday"), Detail: true, Blocks: profileBlocks(p, fit)},
			{Title: p.T("The log"), Blocks: []report.Block{logFacts(p, fit)}},
		},
	}
}

var defaultUses = map[pb.LogUse]lang.Phrase{
	pb.LogUse_LOG_USE_GAMMA:    "By default a simulation of this log draws gamma intervals.",
	pb.LogUse_LOG_USE_PROFILE:  "By default a simulation of this log follows its profile.",
	pb.LogUse_LOG_USE_RESAMPLE: "By default a simulation of this log draws from its own intervals.",
}

func rejected(law *pb.IntervalLaw) bool {
	return law.GetTest() != nil && law.GetTest().GetPValue() < 0.01
}

func lawVerdict(p lang.Printer, fit *pb.FitArrivalsResponse) string {
	switch gamma, erlang := fit.GetGamma(), fit.GetErlang(); {
	case gamma.GetTest() == nil || erlang.GetTest() == nil:
		return p.T("The log has too few different intervals to test either law.")
	case rejected(gamma) && rejected(erlang):
		return p.T("Neither the gamma law nor the Erlang law fits the intervals.")
	case rejected(erlang):
		return p.T("The gamma law fits the intervals, and the Erlang law does not.")
	case rejected(gamma):
		return p.T("The Erlang law fits the intervals, and the gamma law does not.")
	}
	return p.T("Both the gamma law and the Erlang law fit the intervals.")
}

func patternVerdict(p lang.Printer, fit *pb.FitArrivalsResponse) string {
	switch hourly, weekday := fit.GetHourly(), fit.GetWeekday(); {
	case hourly.GetUneven() && weekday.GetUneven():
		return p.T("The rate varies by hour and by weekday.")
	case hourly.GetUneven():
		return p.T("The rate varies by hour.")
	case weekday.GetUneven():
		return p.T("The rate varies by weekday.")
	case hourly.GetTest() == nil:
		return p.T("The log is too short to show a pattern by hour.")
	}
	return p.T("The log shows no pattern by hour or weekday beyond chance.")
}

func lawTable(p lang.Printer, fit *pb.FitArrivalsResponse) report.Table {
	table := report.Table{
		Title:   p.T("Goodness of fit (a p-value under 0.01 rejects the law)"),
		Columns: p.List("Law", "Shape", "Scale, min", "Kolmogorov distance", "Chi-square", "Degrees of freedom", "p-value"),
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
	add(p.T("Gamma"), fit.GetGamma())
	add(p.T("Erlang"), fit.GetErlang())
	return table
}

func histogramTable(p lang.Printer, fit *pb.FitArrivalsResponse) report.Table {
	table := report.Table{Title: p.T("Histogram"), Columns: p.List("From, min", "To, min", "Log, %", "Gamma, %", "Erlang, %"), WorkbookOnly: true}
	for _, b := range fit.GetHistogram() {
		table.Add(report.Number(b.GetFromMin(), 1), report.Number(b.GetToMin(), 1),
			percent(b.GetObservedShare(), 2), percent(b.GetGammaShare(), 2), percent(b.GetErlangShare(), 2))
	}
	return table
}

func profileBlocks(p lang.Printer, fit *pb.FitArrivalsResponse) []report.Block {
	hours := report.Table{Title: p.T("Trains by hour"), Columns: p.List("Hour", "Trains", "Rate over the mean"), WorkbookOnly: true}
	for hour, trains := range fit.GetHourly().GetTrains() {
		hours.Add(report.Int(hour), report.Int(trains), report.Number(fit.GetHourly().GetRelativeRates()[hour], 2))
	}
	days := report.Table{Title: p.T("Trains by weekday"), Columns: p.List("Day", "Trains", "Rate over the mean")}
	for day, trains := range fit.GetWeekday().GetTrains() {
		days.Add(report.String(p.T(weekdays[day])), report.Int(trains), report.Number(fit.GetWeekday().GetRelativeRates()[day], 2))
	}
	return []report.Block{hourlyFigure(p, fit.GetHourly().GetRelativeRates(), fit.GetTrainsPerDay(), fit.GetTimeZone()), hours, days}
}

func logFacts(p lang.Printer, fit *pb.FitArrivalsResponse) report.Facts {
	facts := report.Facts{
		{Name: p.T("First train"), Value: report.String(inZone(fit.GetFirstTime().AsTime(), fit.GetTimeZone()).Format(p.T("2006-01-02 15:04")))},
		{Name: p.T("Last train"), Value: report.String(inZone(fit.GetLastTime().AsTime(), fit.GetTimeZone()).Format(p.T("2006-01-02 15:04")))},
		{Name: p.T("Time zone"), Value: report.String(fit.GetTimeZone())},
		{Name: p.T("Variance of the intervals, min²"), Value: report.Number(fit.GetVarianceMin2(), 2)},
		{Name: p.T("Correlation of each interval with the next"), Value: report.Number(fit.GetSerialCorrelation(), 2)},
	}
	if fit.GetMeanCars() > 0 {
		facts = append(facts, report.Fact{Name: p.T("Mean train, cars"), Value: report.Number(fit.GetMeanCars(), 1)})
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

var weekdays = []lang.Phrase{"Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"}
