package yard

import (
	"github.com/hirka-rail/hirka/internal/present/chart"
	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// QueueLengths shows how often each queue length is met, as a chart and, in a workbook, a table.
func QueueLengths(p lang.Printer, r *pb.SimulateYardResult) []report.Block {
	return distribution(p, p.T("Queue lengths"), p.T("Ready trains left waiting as a train's humping starts"),
		p.T("The policy picks the regime by this number."), chart.Orange, r.GetQueueLengthShares())
}

func tracksTaken(p lang.Printer, r *pb.SimulateYardResult) []report.Block {
	return distribution(p, p.T("Tracks taken"), p.T("Tracks taken as a train arrives"),
		p.T("A train that finds all tracks taken is held on the approach."), chart.Blue, r.GetTracksTakenShares())
}

// distribution shows the shares of trains that meet each number from 0. The chart leaves out a tail too thin to see.
func distribution(p lang.Printer, title, number, caption string, color chart.Color, shares []float64) []report.Block {
	const thinnest, fewestShown = 1e-4, 5
	table := report.Table{Title: title, Columns: []string{number, p.T("Trains, %")}, WorkbookOnly: true}
	shown := fewestShown
	for n, share := range shares {
		table.Add(report.Int(n), percent(share, 3))
		if share >= thinnest {
			shown = max(shown, n+1)
		}
	}
	columns := chart.Series{Style: chart.Columns, Color: color, X: make([]float64, shown), Y: make([]float64, shown)}
	for n := range shown {
		columns.X[n] = float64(n)
		if n < len(shares) {
			columns.Y[n] = 100 * shares[n]
		}
	}
	figure := chart.XY{XLabel: number, YLabel: p.T("Share of trains, %"), WholeX: true, HeightPt: 170, Series: []chart.Series{columns}}
	return []report.Block{report.Figure{Title: title, Caption: caption, Chart: figure}, table}
}
