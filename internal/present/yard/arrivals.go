package yard

import (
	"github.com/hirka-rail/hirka/internal/present/chart"
	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// Arrivals shows a yard's arrivals: the log beside its fitted laws, or else the law that was given, and any hourly profile.
func Arrivals(p lang.Printer, yard *pb.ResolvedYard) []report.Block {
	flow := yard.GetArrivals()
	figure := lawFigure(p, flow)
	if fit := yard.GetLogFit(); fit != nil {
		figure = fittedFigure(p, fit)
		figure.Caption += " " + p.F("Simulated arrivals: %s.", lawName(p, flow))
	}
	if rates := flow.GetHourlyProfile(); len(rates) > 0 {
		return []report.Block{figure, hourlyFigure(p, rates, flow.GetTrainsPerDay(), yard.GetYard().GetArrivals().GetTimeZone())}
	}
	return []report.Block{figure}
}

func fittedFigure(p lang.Printer, fit *pb.FitArrivalsResponse) report.Figure {
	bins := fit.GetHistogram()
	return intervalFigure(p,
		p.F("The log's %s trains have a mean interval of %s min and a variation of %s. %s",
			report.Int(fit.GetTrains()), report.Number(fit.GetMeanIntervalMin(), 1), report.Number(fit.GetVariation(), 2), lawVerdict(p, fit)),
		binSeries(p.T("The log"), chart.Columns, chart.Sky, bins, (*pb.IntervalBin).GetObservedShare),
		binSeries(p.F("Gamma, shape %.2f", fit.GetGamma().GetShape()), chart.Line, chart.Red, bins, (*pb.IntervalBin).GetGammaShare),
		binSeries(p.F("Erlang, K = %d", fit.GetErlangK()), chart.Dashed, chart.Black, bins, (*pb.IntervalBin).GetErlangShare))
}

func lawFigure(p lang.Printer, flow *pb.ArrivalFlow) report.Figure {
	return intervalFigure(p,
		p.F("The law that was simulated has a mean interval of %s min and a variation of %s. Short intervals make the queue.",
			report.Number(flow.GetMeanIntervalMin(), 1), report.Number(flow.GetVariation(), 2)),
		binSeries(lawName(p, flow), chart.Columns, chart.Sky, flow.GetHistogram(), (*pb.IntervalBin).GetGammaShare))
}

func lawName(p lang.Printer, flow *pb.ArrivalFlow) string {
	switch {
	case flow.GetLogUse() == pb.LogUse_LOG_USE_REPLAY:
		return p.T("The log, replayed")
	case flow.GetLogUse() == pb.LogUse_LOG_USE_RESAMPLE:
		return p.T("Drawn from the log's intervals")
	case flow.GetLogUse() == pb.LogUse_LOG_USE_PROFILE:
		return p.T("Gamma with a profile, fitted to the log")
	case flow.GetLogUse() == pb.LogUse_LOG_USE_GAMMA:
		return p.T("Gamma, fitted to the log")
	case len(flow.GetHourlyProfile())+len(flow.GetWeekdayProfile()) > 0:
		return p.T("Gamma with a profile")
	case flow.GetErlang():
		return p.F("Erlang, K = %d", flow.GetErlangK())
	case flow.GetVariation() == 0:
		return p.T("Evenly spaced")
	}
	return p.T("Gamma")
}

func intervalFigure(p lang.Printer, caption string, series ...chart.Series) report.Figure {
	return report.Figure{
		Title: p.T("Time between trains"), Caption: caption,
		Chart: chart.XY{XLabel: p.T("Interval, min"), YLabel: p.T("Share of intervals, %"), Series: series},
	}
}

func binSeries(name string, style chart.Style, color chart.Color, bins []*pb.IntervalBin, share func(*pb.IntervalBin) float64) chart.Series {
	return chart.Series{
		Name: name, Style: style, Color: color,
		X: wire.Each(bins, func(b *pb.IntervalBin) float64 { return (b.GetFromMin() + b.GetToMin()) / 2 }),
		Y: wire.Each(bins, func(b *pb.IntervalBin) float64 { return 100 * share(b) }),
	}
}

func hourlyFigure(p lang.Printer, rates []float64, trainsPerDay float64, zone string) report.Figure {
	mean := trainsPerDay / 24
	hours := chart.Series{Name: p.T("In that hour"), Style: chart.Columns, Color: chart.Sky}
	for hour, rate := range rates {
		hours.X, hours.Y = append(hours.X, float64(hour)+0.5), append(hours.Y, rate*mean)
	}
	even := chart.Series{Name: p.T("Mean"), Style: chart.Dashed, Color: chart.Black, X: []float64{0, 24}, Y: []float64{mean, mean}}
	return report.Figure{
		Title: p.T("Arrivals through the day"),
		Chart: chart.XY{XLabel: p.F("Hour (%s)", zone), YLabel: p.T("Trains an hour"), WholeX: true, HeightPt: 180, Series: []chart.Series{hours, even}},
	}
}
