package stationplan

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"time"

	"github.com/hirka-rail/hirka/internal/present/chart"
	"github.com/hirka-rail/hirka/internal/present/report"
	pb "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
)

// A page draws so many days, and so many rows of each. The workbook has everything.
const (
	maxDays = 10
	maxRows = 120
)

// bar is a stretch of time in a row of a chart.
type bar struct {
	row      row
	kind     int
	from, to time.Time
	label    string
}

// row is a line of a chart. Rows are drawn by their groups, and within a group by their places.
type row struct {
	group int
	place int64
	name  string
}

// daily returns a chart for each day that has any bars, with the rows that have any on that day.
func (v view) daily(bars []bar, kinds []chart.Key) []report.Block {
	var blocks []report.Block
	bars = slices.DeleteFunc(bars, func(b bar) bool { return !b.from.Before(b.to) })
	var day time.Time
	for len(bars) > 0 && len(blocks) < maxDays {
		earliest := slices.MinFunc(bars, func(a, b bar) int { return a.from.Compare(b.from) })
		if first := v.midnight(earliest.from); first.After(day) {
			day = first
		}
		next := day.AddDate(0, 0, 1)
		blocks = append(blocks, report.Figure{Title: day.Format(time.DateOnly), Chart: v.oneDay(bars, kinds, day, next)})
		bars = slices.DeleteFunc(bars, func(b bar) bool { return !b.to.After(next) })
		day = next
	}
	if len(bars) > 0 {
		blocks = append(blocks, report.Text(v.F("Only the first %s days are drawn. The workbook has them all.", report.Int(maxDays))))
	}
	return blocks
}

func (v view) oneDay(bars []bar, kinds []chart.Key, day, next time.Time) chart.Spans {
	hours := func(t time.Time) float64 { return min(max(t.Sub(day), 0), next.Sub(day)).Hours() }
	bars = slices.DeleteFunc(slices.Clone(bars), func(b bar) bool { return !b.from.Before(next) })
	slices.SortStableFunc(bars, func(a, b bar) int {
		return cmp.Or(a.row.group-b.row.group, cmp.Compare(a.row.place, b.row.place), cmp.Compare(a.row.name, b.row.name))
	})
	c := chart.Spans{XLabel: v.T("Hours from midnight"), Kinds: kinds, XMax: hours(next), XStep: 3}
	for i, b := range bars {
		if i == 0 || b.row != bars[i-1].row {
			if len(c.Rows) == maxRows {
				c.XLabel = v.F("Hours from midnight. Only the first %s rows are drawn.", report.Int(maxRows))
				break
			}
			c.Rows = append(c.Rows, b.row.name)
		}
		label := dateSuffix.ReplaceAllString(b.label, "")
		c.Spans = append(c.Spans, chart.Span{Row: len(c.Rows) - 1, Kind: b.kind, From: hours(b.from), To: hours(b.to), Label: label})
	}
	return c
}

// occupation returns the tracks held in each park over the whole plan, and each day's trains on each track.
func (v view) occupation() []report.Block {
	var kinds []chart.Key
	parks := map[string]int{}
	for i, park := range v.summary.GetParks() {
		parks[park.GetName()] = i
		kinds = append(kinds, chart.Key{Name: park.GetName()})
	}
	var bars []bar
	for _, s := range v.stays {
		if park := parks[s.GetPark()]; s.GetTrack() > 0 {
			track := row{park, int64(s.GetTrack()), v.F("%s, track %d", s.GetPark(), s.GetTrack())}
			bars = append(bars, bar{track, park, s.GetStartTime().AsTime(), s.GetEndTime().AsTime(), s.GetTrainId()})
		}
	}
	return slices.Concat(v.heldCharts(), v.daily(bars, kinds), []report.Block{v.stayTable()})
}

// heldCharts returns a chart for each park, of the tracks held over the whole plan.
func (v view) heldCharts() []report.Block {
	if len(v.stays) == 0 {
		return nil
	}
	first, last := v.stays[0].GetStartTime().AsTime(), v.stays[0].GetEndTime().AsTime()
	for _, s := range v.stays {
		first = slices.MinFunc([]time.Time{first, s.GetStartTime().AsTime()}, time.Time.Compare)
		last = slices.MaxFunc([]time.Time{last, s.GetEndTime().AsTime()}, time.Time.Compare)
	}
	origin := v.midnight(first)
	days := func(t time.Time) float64 { return t.Sub(origin).Hours() / 24 }
	var blocks []report.Block
	for i, park := range v.summary.GetParks() {
		changes := map[float64]float64{0: 0, days(last): 0}
		for _, s := range v.stays {
			if from, to := days(s.GetStartTime().AsTime()), days(s.GetEndTime().AsTime()); s.GetPark() == park.GetName() && from < to {
				changes[from]++
				changes[to]--
			}
		}
		series := chart.Series{Style: chart.Steps, Color: chart.Nth(i), X: slices.Sorted(maps.Keys(changes))}
		held := 0.0
		for _, x := range series.X {
			held += changes[x]
			series.Y = append(series.Y, held)
		}
		c := chart.XY{XLabel: v.F("Days from %s", v.clock(origin)), YLabel: v.T("Tracks held"), Series: []chart.Series{series}}
		c.FromZero, c.WholeX, c.WholeY, c.HeightPt = true, true, true, 130
		blocks = append(blocks, report.Figure{Title: park.GetName(), Chart: c})
	}
	return blocks
}

func (v view) midnight(t time.Time) time.Time {
	year, month, day := t.In(v.zone).Date()
	return time.Date(year, month, day, 0, 0, 0, 0, v.zone)
}

// dateSuffix is what the service adds to the number of a train that runs on several days. A bar has no room for it.
var dateSuffix = regexp.MustCompile(` \d{4}-\d\d-\d\d$`)

// taskKinds gives each task a colour, and grey to what lies behind them, which is the last kind.
func (v planView) taskKinds(background string) []chart.Key {
	colors := []chart.Color{chart.Sky, chart.Blue, chart.Black, chart.Yellow, chart.Orange, chart.Red, chart.Green, chart.Purple}
	var kinds []chart.Key
	for i, step := range v.steps {
		kinds = append(kinds, chart.Key{Name: step.GetName(), Color: colors[i%len(colors)]})
	}
	return append(kinds, chart.Key{Name: background, Color: chart.Pale})
}

// trainCharts returns the Gantt charts: a row for each train, with the arrivals first.
func (v planView) trainCharts() []report.Block {
	type train struct {
		group int
		id    string
	}
	rows := map[train]row{}
	var tasks, bars []bar
	for _, t := range v.result.GetTasks() {
		step, start := v.stepOf[t.GetTask()], t.GetStartTime().AsTime()
		key := train{group: min(step/v.inbound, 1), id: t.GetTrainId()}
		if _, seen := rows[key]; !seen {
			rows[key] = row{key.group, start.Unix(), key.id}
		}
		tasks = append(tasks, bar{row: rows[key], kind: step, from: start, to: v.end(t)})
	}
	groups := map[string]int{}
	for _, park := range v.summary.GetParks() {
		if park.GetRole() != pb.ParkRole_PARK_ROLE_RECEIVING {
			groups[park.GetName()] = 1
		}
	}
	for _, s := range v.stays {
		in := rows[train{groups[s.GetPark()], s.GetTrainId()}]
		bars = append(bars, bar{row: in, kind: len(v.steps), from: s.GetStartTime().AsTime(), to: s.GetEndTime().AsTime()})
	}
	return v.daily(append(bars, tasks...), v.taskKinds(v.T("On a track")))
}

// shiftCharts returns a Gantt chart of the people.
func (v planView) shiftCharts() []report.Block {
	var bars []bar
	for i, s := range v.result.GetShifts() {
		person := row{place: int64(i), name: v.shiftName(i) + ", " + s.GetRoster()}
		bars = append(bars, bar{row: person, kind: len(v.steps), from: s.GetStartTime().AsTime(), to: s.GetEndTime().AsTime()})
	}
	for _, t := range v.result.GetTasks() {
		bars = append(bars, bar{bars[t.GetShift()].row, v.stepOf[t.GetTask()], t.GetStartTime().AsTime(), v.end(t), t.GetTrainId()})
	}
	return v.daily(bars, v.taskKinds(v.T("On duty")))
}
