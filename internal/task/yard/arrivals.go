package yard

import (
	"fmt"

	"github.com/hirka-rail/hirka/internal/chart"
	"github.com/hirka-rail/hirka/internal/report"
	"github.com/hirka-rail/hirka/internal/wire"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// Arrivals shows a yard's arrivals: the log beside its fitted laws, or else the law that was given, and any hourly profile.
func Arrivals(yard *pb.ResolvedYard) []report.Block {
	flow := yard.GetArrivals()
	figure := lawFigure(flow)
	if fit := yard.GetLogFit(); fit != nil {
		figure = fittedFigure(fit)
		figure.Caption += " " + fmt.Sprintf("Simulated arrivals: %s.", lawName(flow))
	}
	if rates := flow.GetHourlyProfile(); len(rates) > 0 {
		return []report.Block{figure, hourlyFigure(rates, flow.GetTrainsPerDay(), yard.GetYard().GetArrivals().GetTimeZone())}
	}
	return []report.Block{figure}
}

func fittedFigure(fit *pb.FitArrivalsResponse) report.Figure {
	bins := fit.GetHistogram()
	return intervalFigure(
		fmt.Sprintf("The log's %s trains have a mean interval of %s min and a variation of %s. %s",
			report.Int(fit.GetTrains()), report.Number(fit.GetMeanIntervalMin(), 1), report.Number(fit.GetVariation(), 2), lawVerdict(fit)),
		binSeries("The log", chart.Columns, chart.Sky, bins, (*pb.IntervalBin).GetObservedShare),
		binSeries(fmt.Sprintf("Gamma, shape %.2f", fit.GetGamma().GetShape()), chart.Line, chart.Red, bins, (*pb.IntervalBin).GetGammaShare),
		binSeries(fmt.Sprintf("Erlang, K = %d", fit.GetErlangK()), chart.Dashed, chart.Black, bins, (*pb.IntervalBin).GetErlangShare))
}

func lawFigure(flow *pb.ArrivalFlow) report.Figure {
	return intervalFigure(
		fmt.Sprintf("The law that was simulated has a mean interval of %s min and a variation of %s. Short intervals make the queue.",
			report.Number(flow.GetMeanIntervalMin(), 1), report.Number(flow.GetVariation(), 2)),
		binSeries(lawName(flow), chart.Columns, chart.Sky, flow.GetHistogram(), (*pb.IntervalBin).GetGammaShare))
}

func lawName(flow *pb.ArrivalFlow) string {
	switch {
	case flow.GetLogUse() == pb.LogUse_LOG_USE_REPLAY:
		return "The log, replayed"
	case flow.GetLogUse() == pb.LogUse_LOG_USE_RESAMPLE:
		return "Drawn from the log's intervals"
	case flow.GetLogUse() == pb.LogUse_LOG_USE_PROFILE:
		return "Gamma with a profile, fitted to the log"
	case flow.GetLogUse() == pb.LogUse_LOG_USE_GAMMA:
		return "Gamma, fitted to the log"
	case len(flow.GetHourlyProfile())+len(flow.GetWeekdayProfile()) > 0:
		return "Gamma with a profile"
	case flow.GetErlang():
		return fmt.Sprintf("Erlang, K = %d", flow.GetErlangK())
	case flow.GetVariation() == 0:
		return "Evenly spaced"
	}
	return "Gamma"
}

func intervalFigure(caption string, series ...chart.Series) report.Figure {
	return report.Figure{
		Title: "Time between trains", Caption: caption,
		Chart: chart.XY{XLabel: "Interval, min", YLabel: "Share of intervals, %", Series: series},
	}
}

func binSeries(name string, style chart.Style, color chart.Color, bins []*pb.IntervalBin, share func(*pb.IntervalBin) float64) chart.Series {
	return chart.Series{
		Name: name, Style: style, Color: color,
		X: wire.Each(bins, func(b *pb.IntervalBin) float64 { return (b.GetFromMin() + b.GetToMin()) / 2 }),
		Y: wire.Each(bins, func(b *pb.IntervalBin) float64 { return 100 * share(b) }),
	}
}

func hourlyFigure(rates []float64, trainsPerDay float64, zone string) report.Figure {
	mean := trainsPerDay / 24
	hours := chart.Series{Name: "In that hour", Style: chart.Columns, Color: chart.Sky}
	for hour, rate := range rates {
		hours.X, hours.Y = append(hours.X, float64(hour)+0.5), append(hours.Y, rate*mean)
	}
	even := chart.Series{Name: "Mean", Style: chart.Dashed, Color: chart.Black, X: []float64{0, 24}, Y: []float64{mean, mean}}
	return report.Figure{
		Title: "Arrivals through the day",
		Chart: chart.XY{XLabel: fmt.Sprintf("Hour (%s)", zone), YLabel: "Trains an hour", WholeX: true, HeightPt: 180, Series: []chart.Series{hours, even}},
	}
}
