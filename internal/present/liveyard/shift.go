package liveyard

import (
	"cmp"
	"time"

	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// Shift presents a shift report.
func Shift(p lang.Printer, shift *pb.ShiftReport) report.Document {
	start := shift.GetStartTime().AsTime().Format(time.DateTime)
	end := shift.GetEndTime().AsTime().Format(time.DateTime)
	d := report.Document{
		Title:    p.F("Shift at the yard %s", shift.GetYard()),
		Warnings: report.Warnings(p, shift.GetWarnings()),
		Answer: []string{
			p.F("Trains humped from %s to %s UTC: %d.", start, end, len(shift.GetTrains())),
			p.F("Advice followed: %d. Departed from: %d.", shift.GetFollowedTrains(), shift.GetDepartedTrains()),
		},
	}
	if shift.MeanDwellMin != nil {
		d.Answer = append(d.Answer, p.F("Mean dwell, from arrival to the end of humping: %.0f min.", shift.GetMeanDwellMin()))
	}
	if shift.EstimatedSaving != nil {
		d.Answer = append(d.Answer, p.F("Estimated saving against %s: %.2f.", shift.GetBaselineRegime(), shift.GetEstimatedSaving()))
	}
	table := report.Table{Columns: p.List("Train", "Humped, UTC", "Dwell, min", "Advised", "Regime used")}
	for _, t := range shift.GetTrains() {
		var dwell report.Cell
		if t.DwellMin != nil {
			dwell = report.Number(t.GetDwellMin(), 0)
		}
		advised := t.GetAdvisedRegime()
		if t.GetOverridden() {
			advised = p.T("set by the dispatcher")
		}
		table.Add(report.String(cmp.Or(t.GetTrainNumber(), t.GetTrainId())), moment(t.GetHumpingFinishTime()), dwell,
			report.String(advised), report.String(t.GetUsedRegime()))
	}
	d.Sections = section(p.T("Trains"), table)
	return d
}
