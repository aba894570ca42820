package quarry

import (
	"slices"
	"strconv"

	"github.com/hirka-rail/hirka/internal/present/chart"
	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	pb "github.com/hirka-rail/hirka/proto/hirka/quarry/v1"
)

// sheetHours is the time on one sheet of a train graph. A whole day is too dense to read.
const sheetHours = 4

func graphBlocks(p lang.Printer, g *pb.TrainGraph, day *pb.Schedule) []report.Block {
	points := g.GetPoints()
	first, last := points[0], points[len(points)-1]
	blocks := []report.Block{report.Text(p.F(
		"The simulated day on the line from %s to %s, %s km. A level stroke is a consist that stands, and a number is the consist's. "+
			"A dot is a meet, where one has stood for another to come off a single track. Meets in the day: %d.",
		first.GetName(), last.GetName(), report.Number(last.GetDistanceM()/1000, 1), len(g.GetMeets())))}
	for from := 0; from < 24; from += sheetHours {
		blocks = append(blocks, report.Figure{
			Title: p.F("Hours %d to %d", from, from+sheetHours),
			Chart: graphSheet(p, g, day, float64(from)),
		})
	}
	meets := report.Table{
		Title:        p.T("Meets"),
		WorkbookOnly: true,
		Columns:      p.List("Time, min", "Passing place", "Standing consist", "Arriving consist"),
	}
	for _, m := range g.GetMeets() {
		meets.Add(report.Number(m.GetTimeMin(), 1), report.String(m.GetPlace()), report.Int(m.GetStandingConsist()), report.Int(m.GetArrivingConsist()))
	}
	return append(blocks, meets)
}

func graphSheet(p lang.Printer, g *pb.TrainGraph, day *pb.Schedule, fromHour float64) chart.Paths {
	const loaded, empty, meet = 0, 1, 2
	c := chart.Paths{
		XLabel: p.T("Hours"), XMin: fromHour, XMax: fromHour + sheetHours, Zones: dayZones(p, day),
		Keys: []chart.Key{
			loaded: {Name: p.T("Loaded // a consist"), Color: chart.Blue},
			empty:  {Name: p.T("Empty // a consist"), Color: chart.Orange},
			meet:   {Name: p.T("Meet"), Color: chart.Black},
		},
	}
	for _, point := range g.GetPoints() {
		c.Levels = append(c.Levels, chart.Level{Name: point.GetName(), Y: point.GetDistanceM()})
	}
	for _, t := range g.GetTrains() {
		path := chart.Path{Key: empty, Label: strconv.Itoa(int(t.GetConsist())), Y: t.GetDistancesM()}
		if t.GetLoaded() {
			path.Key = loaded
		}
		for _, minutes := range t.GetTimesMin() {
			path.X = append(path.X, minutes/60)
		}
		c.Paths = append(c.Paths, path)
	}
	for _, m := range g.GetMeets() {
		c.Paths = append(c.Paths, chart.Path{Key: meet, X: []float64{m.GetTimeMin() / 60}, Y: []float64{m.GetDistanceM()}})
	}
	return c
}

func networkBlocks(p lang.Printer, r *pb.PlanQuarryResult) []report.Block {
	t := report.Table{
		Title:   p.T("Loads of the sections"),
		Columns: p.List("From // a section's end", "To // a section's end", "Tracks", "Rise, ‰", "Loaded trips a day", "Tonnes a day", "Held, % of the working day"),
	}
	for _, s := range r.GetSections() {
		var held report.Cell
		if s.UseShare != nil {
			held = report.Number(s.GetUseShare(), 0).Percent()
		}
		t.Add(report.String(s.GetFrom()), report.String(s.GetTo()), report.Int(s.GetTracks()), report.Number(s.GetRisePermille(), 1),
			report.Int(s.GetTripsPerDay()), report.Number(s.GetTonnesPerDay(), 0), held)
	}
	if len(r.GetSections()) > maxRows {
		return []report.Block{t}
	}
	return []report.Block{report.Figure{
		Title:   p.T("Sketch of the network"),
		Chart:   networkSketch(p, r),
		Caption: p.T("Not to scale. A section's width follows its tonnes. Under it are its loaded trips a day and, if it was simulated, the share of the working day for which it is held."),
	}, t}
}

func networkSketch(p lang.Printer, r *pb.PlanQuarryResult) chart.Network {
	const single, double, loading, unloading, other = 0, 1, 2, 3, 4
	c := chart.Network{Keys: []chart.Key{
		single:    {Name: p.T("Single track"), Color: chart.Blue},
		double:    {Name: p.T("Double track"), Color: chart.Sky},
		loading:   {Name: p.T("Loading front"), Color: chart.Green},
		unloading: {Name: p.T("Unloading front"), Color: chart.Yellow},
		other:     {Name: p.T("Place or junction"), Color: chart.Black},
	}}
	keys := map[string]int{}
	for key, fronts := range map[int][]*pb.FrontLoad{loading: r.GetHaulage().GetLoading(), unloading: r.GetHaulage().GetUnloading()} {
		for _, f := range fronts {
			keys[f.GetName()] = key
		}
	}
	node := func(name string) int {
		n := chart.Node{Name: name, Key: other}
		if key, isFront := keys[name]; isFront {
			n.Key = key
		}
		if !slices.Contains(c.Nodes, n) {
			c.Nodes = append(c.Nodes, n)
		}
		return slices.Index(c.Nodes, n)
	}
	// The sketch grows from the start of the longest haul.
	root, longestM := "", 0.0
	for _, f := range r.GetHaulage().GetTrips() {
		if routeM := f.GetLoaded().GetRouteM(); routeM > longestM {
			root, longestM = f.GetLoading(), routeM
		}
	}
	node(root)
	for _, s := range r.GetSections() {
		link := chart.Link{
			From: node(s.GetFrom()), To: node(s.GetTo()), Key: single,
			Weight: s.GetTonnesPerDay() / r.GetTonnesPerDay(), Label: report.Int(s.GetTripsPerDay()).In(p),
		}
		if s.GetTracks() == 2 {
			link.Key = double
		}
		if s.UseShare != nil {
			link.Label += " · " + report.Number(s.GetUseShare(), 0).Percent().In(p) + "%"
		}
		c.Links = append(c.Links, link)
	}
	return c
}
