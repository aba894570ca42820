package quarry

import (
	"fmt"

	"github.com/hirka-rail/hirka/internal/report"
	pb "github.com/hirka-rail/hirka/proto/hirka/quarry/v1"
)

func presentWait(_ *pb.EstimateWaitRequest, r *pb.EstimateWaitResponse) report.Document {
	used := r.GetResolved()
	title := "Waiting at a front"
	if used.GetName() != "" {
		title = fmt.Sprintf("Waiting at %s", used.GetName())
	}
	return report.Document{
		Title: title,
		Answer: []string{fmt.Sprintf("A consist waits %s min on average, and the front is held %s%% of the day. The paper's formula gives %s min.",
			report.Number(r.GetWaitMin(), 1), report.Number(r.GetLoadShare(), 0).Percent(), report.Number(r.GetPaperWaitMin(), 1))},
		Warnings: report.Warnings(r.GetWarnings()),
		Sections: []report.Section{
			{Title: "Queue", Blocks: []report.Block{report.Facts{
				{Name: "Exact wait, min", Value: report.Number(r.GetWaitMin(), 2).Strong()},
				{Name: "Wait by the paper's formula, min", Value: report.Number(r.GetPaperWaitMin(), 2)},
				{Name: "Consists waiting, on average", Value: report.Number(r.GetQueueLength(), 2)},
				{Name: "Load, %", Value: report.Number(r.GetLoadShare(), 1).Percent()},
			}}},
			{Title: "Assumptions", Blocks: []report.Block{
				report.Facts{
					{Name: "Trains a day", Value: report.Number(used.GetTrainsPerDay(), 1)},
					{Name: "Mean interval, min", Value: report.Number(r.GetMeanIntervalMin(), 2)},
					{Name: "Standard deviation of the interval, min", Value: report.Number(used.GetIntervalSdMin(), 2)},
					{Name: "Service, min", Value: report.Number(used.GetServiceMin(), 1)},
					{Name: "Channels", Value: report.Int(used.GetChannels())},
				},
				report.Text("Intervals are independent and follow a gamma law. Service always takes the same time, and goes on round the clock."),
			}},
		},
	}
}
