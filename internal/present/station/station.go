// Package station holds the simulation of a whole station, and the parts of its report that a study shows too.
package station

import (
	"context"
	"slices"

	"google.golang.org/grpc"

	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	"github.com/hirka-rail/hirka/internal/present/task"
	"github.com/hirka-rail/hirka/internal/present/yard"
	"github.com/hirka-rail/hirka/internal/rpc"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// Tasks returns `hirka station simulate`.
func Tasks() []task.Task {
	return []task.Task{task.New(task.Spec[*pb.SimulateStationRequest, *pb.SimulateStationResult]{
		Info: task.Info{
			Name:       "station simulate",
			Summary:    "Follow cars from arrival to departure: dwell, connections and the bottleneck",
			Example:    "hirka station simulate station/simulate.yaml",
			TableFlags: []task.TableFlag{yard.ArrivalsFlag},
		},
		Call: func(ctx context.Context, conn grpc.ClientConnInterface, req *pb.SimulateStationRequest, progress rpc.Reporter) (*pb.SimulateStationResult, error) {
			return rpc.Await(ctx, pb.NewDwellServiceClient(conn).SimulateStation, req, progress)
		},
		Present: present,
	})}
}

func present(p lang.Printer, _ *pb.SimulateStationRequest, r *pb.SimulateStationResult) report.Document {
	title := p.T("Dwell in the station")
	if r.GetName() != "" {
		title = p.F("Dwell in the station: %s", r.GetName())
	}
	answer := []string{dwellAnswer(p, r), carsAnswer(p, r), bottleneckAnswer(p, r), capacityAnswer(p, r)}
	sections := []report.Section{
		{Title: p.T("Dwell by stage"), Blocks: Stages(p, r)},
		{Title: p.T("Resources"), Blocks: Resources(p, r)},
		{Title: p.T("Other ways to work the hump"), Blocks: alternatives(p, r)},
		{Title: p.T("Destinations"), Blocks: destinations(p, r)},
		{Title: p.T("Outbound trains"), Detail: true, Blocks: []report.Block{trainTable(p, r)}},
		{Title: p.T("The bowl"), Detail: true, Blocks: bowl(p, r)},
		{Title: p.T("Cars in the station"), Detail: true, Blocks: cars(p, r)},
		{Title: p.T("Assumptions"), Detail: true, Blocks: assumptions(p, r)},
	}
	return report.Document{
		Title:    title,
		Answer:   slices.DeleteFunc(answer, func(line string) bool { return line == "" }),
		Warnings: report.Warnings(p, r.GetWarnings()),
		Sections: slices.DeleteFunc(sections, func(s report.Section) bool { return len(s.Blocks) == 0 }),
	}
}

const minutesAnHour = 60

// Hours returns a cell of some minutes in hours.
func Hours(minutes float64, decimals int) report.Cell {
	return report.Number(minutes/minutesAnHour, decimals)
}

func percent(share float64, decimals int) report.Cell {
	return report.Number(share, decimals).Percent()
}

// maxCharted is the most rows of a chart. The table beside it has them all.
const maxCharted = 60
