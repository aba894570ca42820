package yard

import (
	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	"github.com/hirka-rail/hirka/internal/present/task"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// WorkedFlag is --worked, for a request that has the field "worked_trains".
var WorkedFlag = task.TableFlag{
	Flag: "worked", Label: "Trains as they were worked", Field: "worked_trains",
	Usage: "hold the model to the real arrival, ready, start and end times in the table `FILE`",
}

// BackTestSections sets the model's times beside the real ones. There is none without a back-test.
func BackTestSections(p lang.Printer, b *pb.BackTest) []report.Section {
	if b == nil {
		return nil
	}
	table := report.Table{Title: p.T("Minutes a train"), Columns: p.List("Time", "As worked", "The model", "Difference")}
	add := func(name string, t *pb.TestedTime) {
		table.Add(report.String(name), report.Number(t.GetActualMin(), 1), report.Estimate(t.GetModelMin(), 1),
			report.Number(t.GetModelMin().GetMean()-t.GetActualMin(), 1))
	}
	add(p.T("Arrival to ready"), b.GetPreparation())
	add(p.T("Waiting for the hump"), b.GetHumpWait())
	add(p.T("Humping"), b.GetHumping())
	add(p.T("Dwell"), b.GetDwell())
	about := report.Text(p.F("The model was given only the arrivals and lengths of the worked trains (%d).", b.GetTrains()))
	return []report.Section{{Title: p.T("The model beside the worked trains"), Blocks: []report.Block{about, table}}}
}
