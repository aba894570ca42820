package yard

import (
	"math"
	"time"

	"github.com/hirka-rail/hirka/internal/present/chart"
	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

const (
	dayMin = 1440
	// A day's chart stays readable up to so many tracks and spans.
	maxTracksDrawn = 40
	maxSpansDrawn  = 5000
)

// Day shows one simulated day by track: the busiest of the result's timeline. It is empty if that has no trains.
func Day(p lang.Printer, r *pb.SimulateYardResult) []report.Block {
	timeline := r.GetTimeline()
	if len(timeline.GetTrains()) == 0 {
		return nil
	}
	day := busiestDay(timeline)
	c := dayChart{from: float64(day) * dayMin, Spans: chart.Spans{XLabel: p.T("Hour"), XMax: 24, Rows: p.List("Hump", "Approach")}}
	for _, phase := range phases {
		c.Kinds = append(c.Kinds, chart.Key{Name: p.T(phase.name), Color: phase.color})
	}
	for _, closed := range timeline.GetHumpClosed() {
		c.Kinds = append(c.Kinds[:len(phases)], chart.Key{Name: p.T("Hump closed"), Color: chart.Grey})
		c.add(p, humpRow, len(phases), closed.GetFromMin(), closed.GetToMin(), "")
	}
	for _, train := range timeline.GetTrains() {
		c.addTrain(p, train)
	}
	c.addTracks(p, int(r.GetResolved().GetYard().GetTracks()))

	caption := p.T("One day of the first replication. Other days differ by chance.")
	if start := timeline.GetStartTime(); start != nil {
		noon := inZone(start.AsTime(), r.GetResolved().GetYard().GetArrivals().GetTimeZone()).Add(12 * time.Hour)
		caption = p.F("The day of the replay with the most arrivals, %s.", noon.AddDate(0, 0, day).Format(p.T("2006-01-02")))
	}
	return []report.Block{report.Figure{Title: p.T("A day by track"), Caption: caption, Chart: c.Spans}}
}

func busiestDay(timeline *pb.Timeline) (busiest int) {
	arrivals := map[int]int{}
	for _, train := range timeline.GetTrains() {
		if day := int(math.Floor(train.GetArrivedMin() / dayMin)); day >= 0 {
			if arrivals[day]++; arrivals[day] > arrivals[busiest] {
				busiest = day
			}
		}
	}
	return busiest
}

// The rows of a day's chart. Track n follows in row approachRow + n.
const (
	humpRow = iota
	approachRow
)

type dayChart struct {
	chart.Spans
	from float64
}

func (c *dayChart) addTrain(p lang.Printer, train *pb.SimulatedTrain) {
	const held, inspection, humping = 0, 2, 4 // in phases
	from := train.GetArrivedMin()
	for kind, phase := range phases {
		row, label := approachRow+int(train.GetTrack()), ""
		switch kind {
		case held:
			row = approachRow
		case inspection:
			label = train.GetTrainNumber()
		case humping:
			c.add(p, humpRow, kind, from, phase.end(train), "")
		}
		c.add(p, row, kind, from, phase.end(train), label)
		from = phase.end(train)
	}
}

// add draws the part of a span that lies within the day.
func (c *dayChart) add(p lang.Printer, row, kind int, fromMin, toMin float64, label string) {
	from, to := max(fromMin-c.from, 0), min(toMin-c.from, dayMin)
	if from < to && row <= approachRow+maxTracksDrawn && len(c.Spans.Spans) < maxSpansDrawn {
		c.addTracks(p, row-approachRow)
		c.Spans.Spans = append(c.Spans.Spans, chart.Span{Row: row, Kind: kind, From: from / 60, To: to / 60, Label: label})
	}
}

// addTracks makes sure of a row for each of the first n tracks.
func (c *dayChart) addTracks(p lang.Printer, n int) {
	for track := len(c.Rows) - approachRow; track <= min(n, maxTracksDrawn); track++ {
		c.Rows = append(c.Rows, p.F("Track %d", track))
	}
}

func trainTable(p lang.Printer, r *pb.SimulateYardResult) []report.Block {
	if r.GetTimeline() == nil {
		return nil
	}
	table := report.Table{Title: p.T("Trains"), WorkbookOnly: true, Columns: p.List(
		"Train", "Cars", "Track", "Arrived, min", "Entered, min", "Inspection started, min", "Ready, min",
		"Humping started, min", "Humping finished, min", "Queue length", "Regime",
	)}
	for _, t := range r.GetTimeline().GetTrains() {
		row := []report.Cell{report.String(t.GetTrainNumber()), report.Number(t.GetCars(), 0), report.Int(t.GetTrack()), report.Number(t.GetArrivedMin(), 1)}
		for _, phase := range phases {
			row = append(row, report.Number(phase.end(t), 1))
		}
		table.Add(append(row, report.Int(t.GetQueueLength()), report.String(t.GetRegime()))...)
	}
	return []report.Block{table}
}
