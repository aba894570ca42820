package quarry

import (
	"github.com/hirka-rail/hirka/internal/present/chart"
	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	pb "github.com/hirka-rail/hirka/proto/hirka/quarry/v1"
)

// maxRows is the most rows that a chart shows. Tables have the rest.
const maxRows = 60

func presentAssignment(p lang.Printer, _ *pb.AssignTripsRequest, r *pb.AssignTripsResponse) report.Document {
	trips := 0
	for _, f := range r.GetTrips() {
		trips += int(f.GetTripsPerDay())
	}
	doc := report.Document{
		Title: p.T("Assignment of trips"),
		Answer: []string{p.F("The least total cycle time is %s min a day. Trips a day: %s. Routes in use: %d.",
			report.Number(r.GetTotalMin(), 1), report.Int(trips), len(r.GetTrips()))},
		Warnings: report.Warnings(p, r.GetWarnings()),
		Sections: []report.Section{{Title: p.T("Shortest routes"), Blocks: assignmentBlocks(p, r.GetTrips(), r.GetUnloading())}},
	}
	if w := r.GetWithWaiting(); w != nil {
		doc.Answer = append(doc.Answer, waitingAnswer(p, r))
		doc.Sections = append(
			doc.Sections,
			report.Section{Title: p.T("With waiting counted"), Blocks: append(
				assignmentBlocks(p, w.GetTrips(), w.GetUnloading()),
				report.Text(
					p.F(
						"Waits assume that the intervals at a front have a standard deviation of %s times their mean.",
						report.Number(r.GetIntervalVariation(), 2),
					),
				),
			)},
		)
	}
	return doc
}

func waitingAnswer(p lang.Printer, r *pb.AssignTripsResponse) string {
	w := r.GetWithWaiting()
	saved := r.GetTotalMin() + r.GetWaitingMin() - w.GetTotalMin() - w.GetWaitingMin()
	switch {
	case r.WaitingMin == nil:
		return p.F("That assignment overloads a front. The best one that does not takes %s min of cycles and %s min of waiting.",
			report.Number(w.GetTotalMin(), 1), report.Number(w.GetWaitingMin(), 1))
	case saved < 0.05:
		return p.F(
			"Queues at the unloading fronts add %s min a day, and no other assignment does better with them counted.",
			report.Number(r.GetWaitingMin(), 1),
		)
	}
	return p.F(
		"Queues at the unloading fronts add %s min a day. Spreading the trips takes %s min of cycles and %s min of waiting, which saves %s min a day.",
		report.Number(
			r.GetWaitingMin(),
			1,
		),
		report.Number(w.GetTotalMin(), 1),
		report.Number(w.GetWaitingMin(), 1),
		report.Number(saved, 1),
	)
}

func assignmentBlocks(p lang.Printer, flows []*pb.Flow, uses []*pb.IntakeUse) []report.Block {
	routes := report.Table{Title: p.T("Flows"), Columns: p.List("Loading front", "Unloading front", "Trips a day", "Cycle, min")}
	for _, f := range flows {
		routes.Add(
			report.String(f.GetLoading()),
			report.String(f.GetUnloading()),
			report.Int(f.GetTripsPerDay()),
			report.Number(f.GetCycleMin(), 1),
		)
	}
	fronts := report.Table{Title: p.T("Unloading fronts"), Columns: p.List("Front", "Trips a day", "Spare trips")}
	for _, u := range uses {
		row := []report.Cell{report.String(u.GetName()), report.Int(u.GetTripsPerDay()), report.Int(u.GetSpareTripsPerDay())}
		if u.WaitMin != nil {
			fronts.Columns = append(fronts.Columns[:len(row)], p.T("Wait, min"))
			row = append(row, report.Number(u.GetWaitMin(), 1))
		}
		fronts.Add(row...)
	}
	for i, row := range fronts.Rows {
		fronts.Rows[i] = append(row, make([]report.Cell, len(fronts.Columns)-len(row))...)
	}
	return append(flowFigure(p, flows), routes, fronts)
}

type flow interface {
	GetLoading() string
	GetUnloading() string
	GetTripsPerDay() int32
}

// flowFigure has a bar for each loading front, coloured by where its trips go.
// It is left out where there are too many fronts to tell apart.
func flowFigure[F flow](p lang.Printer, flows []F) []report.Block {
	bars := chart.Bars{XLabel: p.T("Trips a day")}
	rows, parts := map[string]int{}, map[string]int{}
	for _, f := range flows {
		if _, ok := rows[f.GetLoading()]; !ok {
			rows[f.GetLoading()] = len(bars.Rows)
			bars.Rows = append(bars.Rows, f.GetLoading())
		}
		if _, ok := parts[f.GetUnloading()]; !ok {
			parts[f.GetUnloading()] = len(bars.Parts)
			bars.Parts = append(bars.Parts, chart.Part{Name: f.GetUnloading()})
		}
	}
	if len(flows) == 0 || len(rows) > maxRows || len(parts) > int(chart.Black) {
		return nil
	}
	for i := range bars.Parts {
		bars.Parts[i].Values = make([]float64, len(rows))
	}
	for _, f := range flows {
		bars.Parts[parts[f.GetUnloading()]].Values[rows[f.GetLoading()]] = float64(f.GetTripsPerDay())
	}
	return []report.Block{report.Figure{Title: p.T("Where each front's trips go"), Chart: bars}}
}
