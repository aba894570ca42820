package stationplan

import (
	"strings"

	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	pb "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
)

func presentCheck(p lang.Printer, req *pb.CheckStationPlanRequest, r *pb.CheckStationPlanResponse) report.Document {
	v := newView(p, req.GetTimeZone(), r.GetSummary(), r.GetStays())
	answer := p.T("The plan keeps every rule.")
	var conflicts []report.Block
	if !r.GetValid() {
		answer = p.F("The plan does not work. Conflicts found: %s.", report.Int(len(r.GetConflicts())))
		t := report.Table{Columns: p.List("Place", "Time", "Trains", "Conflict")}
		for _, c := range r.GetConflicts() {
			trains := report.String(strings.Join(c.GetTrainIds(), ", "))
			t.Add(report.String(c.GetPlace()), v.stamp(c.GetTime()), trains, report.String(report.Warning(p, c.GetDetail())))
		}
		conflicts = append(conflicts, t)
	}
	return report.Document{
		Title:    p.T("Check of a station's plan"),
		Answer:   []string{answer},
		Warnings: report.Warnings(p, r.GetWarnings()),
		Sections: withoutEmpty(
			report.Section{Title: p.T("Conflicts"), Blocks: conflicts},
			report.Section{Title: p.T("Impossible connections"), Blocks: v.missed(r.GetMissedConnections())},
			report.Section{Title: p.T("The plan in figures"), Blocks: v.figures()},
			report.Section{Title: p.T("Track occupation"), Detail: true, Blocks: v.occupation()},
		),
	}
}
