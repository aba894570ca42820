package yard

import (
	"math"
	"strings"

	"github.com/hirka-rail/hirka/internal/present/chart"
	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

func limitAnswer(p lang.Printer, l *pb.TrafficLimit) string {
	allowed := math.Round(l.GetAllowedHeldShare()*1e6) / 1e4
	trains, now := report.Number(l.GetTrainsPerDay().GetMean(), 1), report.Number(l.GetResolved().GetArrivals().GetTrainsPerDay(), 1)
	switch {
	case !l.GetReached():
		return p.F("In simulation the receiving yard holds no more than %g%% of trains on the approach even at %s trains a day, which is nearly all that it can pass. It now has %s.",
			allowed, trains, now)
	case l.GetTrafficFactor().GetMean() < 1:
		return p.F("In simulation the receiving yard already holds more than %g%% of trains on the approach at its %s trains a day. It keeps within that share only up to %s.",
			allowed, now, trains)
	}
	return p.F("In simulation the receiving yard starts to hold more than %g%% of trains on the approach at %s trains a day, %s%% above its present %s.",
		allowed, trains, percent(l.GetTrafficFactor().GetMean()-1, 0), now)
}

func limitBlocks(p lang.Printer, l *pb.TrafficLimit) []report.Block {
	facts := report.Facts{{Name: p.T("Trains a day now"), Value: report.Number(l.GetResolved().GetArrivals().GetTrainsPerDay(), 1)}}
	if present := l.GetPresent(); present != nil {
		facts = append(facts,
			report.Fact{Name: p.T("Held on the approach now, %"), Value: report.Estimate(present.GetHeldShare(), 2).Percent()},
			report.Fact{Name: p.T("Dwell now, min"), Value: report.Estimate(present.GetDwellMin(), 1)})
	}
	facts = append(facts,
		report.Fact{Name: p.T("Allowed to be held, %"), Value: percent(l.GetAllowedHeldShare(), 2)},
		report.Fact{Name: p.T("Trains a day within that share"), Value: report.Estimate(l.GetTrainsPerDay(), 1).Strong()},
		report.Fact{Name: p.T("Trains a day at a load of 1"), Value: report.Number(l.GetSaturationTrainsPerDay(), 1)})

	table := report.Table{Title: p.T("Traffic"), Columns: p.List("Trains a day", "Held on the approach, %", "Dwell, min"), WorkbookOnly: true}
	for _, point := range l.GetCurve() {
		table.Add(report.Number(point.GetTrainsPerDay(), 1), report.Estimate(point.GetHeldShare(), 2).Percent(), report.Estimate(point.GetDwellMin(), 1))
	}
	return []report.Block{limitFigure(p, l), facts, table}
}

// limitFigure stops soon after the curve passes the allowed share, which its steep end would dwarf.
func limitFigure(p lang.Printer, l *pb.TrafficLimit) report.Figure {
	now, limit, allowed := l.GetResolved().GetArrivals().GetTrainsPerDay(), l.GetTrainsPerDay().GetMean(), 100*l.GetAllowedHeldShare()
	held := chart.Series{Name: p.T("Held on the approach"), Style: chart.LinePoints, Color: chart.Red}
	for _, point := range l.GetCurve() {
		share := 100 * point.GetHeldShare().GetMean()
		held.X, held.Y = append(held.X, point.GetTrainsPerDay()), append(held.Y, share)
		if share > 4*allowed && point.GetTrainsPerDay() > now {
			break
		}
	}
	end := max(now, held.X[len(held.X)-1])
	return report.Figure{
		Title:   p.T("Trains held as the traffic grows"),
		Caption: p.T("Trains bunch by chance, so the tracks are sometimes full long before the mean traffic fills them."),
		Chart: chart.XY{
			XLabel: p.T("Trains a day"), YLabel: p.T("Share of trains, %"), FromZero: true,
			Series: []chart.Series{held, {Name: p.T("Allowed"), Style: chart.Dashed, Color: chart.Black, X: []float64{0, end}, Y: []float64{allowed, allowed}}},
			Zones:  []chart.Zone{{Label: p.T("now"), From: now, To: now}, {Label: p.T("limit"), From: limit, To: limit}},
		},
	}
}

func limitAssumptions(p lang.Printer, l *pb.TrafficLimit) []report.Block {
	facts := append(Assumptions(p, l.GetResolved()), report.Fact{Name: p.T("Regime by queue length"), Value: report.String(strings.Join(l.GetPolicy(), ", "))})
	return []report.Block{append(facts, RunFacts(p, l.GetDays(), l.GetWarmUpDays(), l.GetReplications(), l.GetSeed())...), report.Text(p.T(IntervalsNote))}
}
