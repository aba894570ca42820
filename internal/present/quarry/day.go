package quarry

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/hirka-rail/hirka/internal/present/chart"
	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	pb "github.com/hirka-rail/hirka/proto/hirka/quarry/v1"
)

var kindNames = map[pb.ResourceKind]lang.Phrase{
	pb.ResourceKind_RESOURCE_KIND_LOADING_FRONT:    "Loading front",
	pb.ResourceKind_RESOURCE_KIND_UNLOADING_FRONT:  "Unloading front",
	pb.ResourceKind_RESOURCE_KIND_SECTION:          "Section // of a line",
	pb.ResourceKind_RESOURCE_KIND_PASSING_PLACE:    "Passing place",
	pb.ResourceKind_RESOURCE_KIND_MAINTENANCE_BAYS: "Bays",
}

// activityKeys colours the Gantt chart. Activities that share a name share a key.
var activityKeys = map[pb.Activity]struct {
	name  lang.Phrase
	color chart.Color
}{
	pb.Activity_ACTIVITY_RUNNING_EMPTY:         {"Running empty", chart.Sky},
	pb.Activity_ACTIVITY_LOADING:               {"Loading", chart.Green},
	pb.Activity_ACTIVITY_RUNNING_LOADED:        {"Running loaded", chart.Blue},
	pb.Activity_ACTIVITY_UNLOADING:             {"Unloading", chart.Yellow},
	pb.Activity_ACTIVITY_WAITING_TO_LOAD:       {"Waiting for a front", chart.Orange},
	pb.Activity_ACTIVITY_WAITING_TO_UNLOAD:     {"Waiting for a front", chart.Orange},
	pb.Activity_ACTIVITY_WAITING_FOR_LINE:      {"Waiting for the line", chart.Red},
	pb.Activity_ACTIVITY_WAITING_FOR_CREW:      {"Held for the crew change or blasting", chart.Purple},
	pb.Activity_ACTIVITY_WAITING_FOR_BAY:       {"Repair, or waiting for a bay", chart.Grey},
	pb.Activity_ACTIVITY_UPKEEP:                {"Upkeep", chart.Black},
	pb.Activity_ACTIVITY_WAITING_FOR_BLAST:     {"Held for the crew change or blasting", chart.Purple},
	pb.Activity_ACTIVITY_WAITING_FOR_EXCAVATOR: {"Repair, or waiting for a bay", chart.Grey},
	pb.Activity_ACTIVITY_BROKEN_DOWN:           {"Repair, or waiting for a bay", chart.Grey},
}

func dayBlocks(p lang.Printer, s *pb.SimulatedFleet) []report.Block {
	day := s.GetSchedule()
	lead := report.Text(p.T("This is the first simulated day that moves the plan. Times run from the start of the first shift."))
	if !day.GetMet() {
		lead = report.Text(p.T("No simulated day moves the plan. This is the first of them. Times run from the start of the first shift."))
	}
	steps := report.Table{
		Title:        p.T("Schedule"),
		WorkbookOnly: true,
		Columns:      p.List("Consist", "From, min", "To, min", "Activity", "At, to or for", "Loading front", "Unloading front"),
	}
	for _, step := range day.GetSteps() {
		steps.Add(
			report.Int(step.GetConsist()),
			report.Number(step.GetFromMin(), 1),
			report.Number(step.GetToMin(), 1),
			report.String(p.T(activityNames[step.GetActivity()])),
			report.String(step.GetResource()),
			report.String(step.GetLoading()),
			report.String(step.GetUnloading()),
		)
	}
	holds := report.Table{
		Title:        p.T("Occupation"),
		WorkbookOnly: true,
		Columns:      p.List("Name", "Kind", "Channel or track", "Consist", "From, min", "To, min"),
	}
	for _, h := range day.GetHolds() {
		holds.Add(
			report.String(h.GetResource()),
			report.String(p.T(kindNames[h.GetKind()])),
			report.Int(h.GetChannel()),
			report.Int(h.GetConsist()),
			report.Number(h.GetFromMin(), 1),
			report.Number(h.GetToMin(), 1),
		)
	}
	return []report.Block{
		lead,
		report.Figure{Title: p.T("Gantt chart of the consists"), Chart: consistChart(p, day), Caption: cutCaption(p, int(s.GetConsists()))},
		holdFigure(p, day),
		report.Facts{
			{Name: p.T("On wheels at the start, t"), Value: report.Number(day.GetOnWheelsAtStartT(), 0)},
			{Name: p.T("Loaded, t"), Value: report.Number(day.GetLoadedT(), 0)},
			{Name: p.T("Unloaded, t"), Value: report.Number(day.GetUnloadedT(), 0)},
			{Name: p.T("On wheels at the end, t"), Value: report.Number(day.GetOnWheelsAtEndT(), 0)},
		},
		steps, holds,
	}
}

func cutCaption(p lang.Printer, rows int) string {
	if rows <= maxRows {
		return ""
	}
	return p.F("The first %d rows of %d are shown. The workbook has them all.", maxRows, rows)
}

// dayChart returns an empty Gantt chart, in hours, with the breaks and blasts marked.
func dayChart(p lang.Printer, day *pb.Schedule) chart.Spans {
	return chart.Spans{XLabel: p.T("Hours"), XMax: 24, Zones: dayZones(p, day)}
}

func dayZones(p lang.Printer, day *pb.Schedule) (zones []chart.Zone) {
	for _, b := range day.GetBreaks() {
		zones = append(zones, chart.Zone{From: b.GetFromMin() / 60, To: b.GetToMin() / 60})
	}
	for _, b := range day.GetBlasts() {
		zones = append(zones, chart.Zone{Label: p.T("Blasting"), From: b.GetFromMin() / 60, To: b.GetToMin() / 60})
	}
	return zones
}

func kindIndex(c *chart.Spans, key chart.Key) int {
	if !slices.Contains(c.Kinds, key) {
		c.Kinds = append(c.Kinds, key)
	}
	return slices.Index(c.Kinds, key)
}

func consistChart(p lang.Printer, day *pb.Schedule) chart.Spans {
	c := dayChart(p, day)
	kindOf := func(a pb.Activity) int {
		return kindIndex(&c, chart.Key{Name: p.T(activityKeys[a].name), Color: activityKeys[a].color})
	}
	for a := pb.Activity_ACTIVITY_RUNNING_EMPTY; a <= pb.Activity_ACTIVITY_UPKEEP; a++ {
		kindOf(a)
	}
	for _, step := range day.GetSteps() {
		row := int(step.GetConsist()) - 1
		if row >= maxRows {
			break
		}
		for len(c.Rows) <= row {
			c.Rows = append(c.Rows, p.F("Consist %d", len(c.Rows)+1))
		}
		if step.GetKind() != "" {
			c.Rows[row] = fmt.Sprintf("%d, %s", step.GetConsist(), step.GetKind())
		}
		span := chart.Span{Row: row, Kind: kindOf(step.GetActivity()), From: step.GetFromMin() / 60, To: step.GetToMin() / 60}
		if n := len(c.Spans); n > 0 && c.Spans[n-1].Row == row && c.Spans[n-1].Kind == span.Kind && span.From-c.Spans[n-1].To < 1e-6 {
			c.Spans[n-1].To = span.To // the next leg of the same run
		} else {
			c.Spans = append(c.Spans, span)
		}
	}
	return c
}

func holdFigure(p lang.Printer, day *pb.Schedule) report.Figure {
	type lane struct {
		name    string
		kind    pb.ResourceKind
		channel int32
	}
	colors := map[pb.ResourceKind]chart.Color{
		pb.ResourceKind_RESOURCE_KIND_LOADING_FRONT:   chart.Green,
		pb.ResourceKind_RESOURCE_KIND_UNLOADING_FRONT: chart.Yellow,
		pb.ResourceKind_RESOURCE_KIND_SECTION:         chart.Blue,
	}
	c, rows := dayChart(p, day), map[lane]int{}
	for _, h := range day.GetHolds() {
		color, shown := colors[h.GetKind()]
		if !shown {
			continue
		}
		// A resource's channels get their rows in order, whichever is taken first.
		for channel := int32(1); channel <= h.GetChannel(); channel++ {
			l := lane{h.GetResource(), h.GetKind(), channel}
			if _, known := rows[l]; known {
				continue
			}
			rows[l] = len(c.Rows)
			if channel > 1 {
				l.name = fmt.Sprintf("%s (%d)", l.name, channel)
			}
			c.Rows = append(c.Rows, l.name)
		}
		if row := rows[lane{h.GetResource(), h.GetKind(), h.GetChannel()}]; row < maxRows {
			c.Spans = append(c.Spans, chart.Span{
				Row: row, Kind: kindIndex(&c, chart.Key{Name: p.T(kindNames[h.GetKind()]), Color: color}),
				From: h.GetFromMin() / 60, To: h.GetToMin() / 60, Label: strconv.Itoa(int(h.GetConsist())),
			})
		}
	}
	c.Rows = c.Rows[:min(len(c.Rows), maxRows)]
	return report.Figure{
		Title:   p.T("Gantt chart of the fronts and sections, by the consist that holds them"),
		Chart:   c,
		Caption: cutCaption(p, len(rows)),
	}
}

func useBlocks(p lang.Printer, s *pb.SimulatedFleet) []report.Block {
	uses := report.Table{
		Title:   p.T("Use, the busiest first"),
		Columns: p.List("Name", "Kind", "Channels or tracks", "Held, % of the working day", "Waited for, min a day"),
	}
	for _, u := range s.GetResources() {
		uses.Add(report.String(u.GetName()), report.String(p.T(kindNames[u.GetKind()])), report.Int(u.GetCapacity()),
			report.Number(u.GetUseShare(), 0).Percent(), report.Number(u.GetWaitingMinPerDay(), 0))
	}
	if len(s.GetShortfalls()) == 0 {
		return []report.Block{uses}
	}
	short := report.Table{Title: p.T("Fronts that fall short"), Columns: p.List("Loading front", "Days short, %")}
	for _, f := range s.GetShortfalls() {
		short.Add(report.String(f.GetName()), report.Number(f.GetMissedShare(), 1).Percent())
	}
	return []report.Block{uses, short}
}
