package replay_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hirka-rail/hirka/services/optimizer/internal/model/replay"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/station"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/station/stationtest"
)

var at = stationtest.At

// The tasks of soundPlan.
const (
	inspectA = iota
	humpA
	inspectB
	humpB
	coupleX
	pullX
	testX
	coupleY
	pullY
	testY
)

// soundPlan is for stationtest.Small. Many of its tasks touch, so it also shows that a period's end is not in it.
func soundPlan() station.Plan {
	in := func(train, step int) station.TaskID { return station.TaskID{Train: train, Step: step} }
	out := func(train, step int) station.TaskID { return station.TaskID{Outbound: true, Train: train, Step: step} }
	return station.Plan{
		Shifts: []station.Shift{{Number: 0, Start: at(6, 0)}, {Number: 1, Start: at(6, 0)}},
		Tasks: []station.Task{
			inspectA: {TaskID: in(0, 0), Start: at(6, 0), Shift: 0, Track: 1},
			humpA:    {TaskID: in(0, 1), Start: at(6, 50), Shift: 0, Track: 1},
			inspectB: {TaskID: in(1, 0), Start: at(6, 30), Shift: 1, Track: 2},
			humpB:    {TaskID: in(1, 1), Start: at(7, 10), Shift: 1, Track: 2},
			coupleX:  {TaskID: out(0, 0), Start: at(7, 10), Shift: 0, Track: 1},
			pullX:    {TaskID: out(0, 1), Start: at(8, 10), Shift: 0, Track: 1},
			testX:    {TaskID: out(0, 2), Start: at(10, 40), Shift: 0, Track: 1},
			coupleY:  {TaskID: out(1, 0), Start: at(7, 30), Shift: 1, Track: 2},
			pullY:    {TaskID: out(1, 1), Start: at(8, 30), Shift: 1, Track: 2},
			testY:    {TaskID: out(1, 2), Start: at(9, 0), Shift: 1, Track: 2},
		},
	}
}

func check(t *testing.T, s *station.Station, plan station.Plan) replay.Report {
	t.Helper()
	report, err := replay.Check(t.Context(), s, plan)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

func TestASoundPlanIsMeasured(t *testing.T) {
	report := check(t, stationtest.Small(), soundPlan())
	if len(report.Conflicts) > 0 || !slices.Equal(report.Peaks, []int{2, 2, 2}) {
		t.Errorf("conflicts %v, peaks %v", report.Conflicts, report.Peaks)
	}
	// 10 cars are ready after 300 min and leave then. 30 are ready after 170 min, and leave after 390.
	if report.Cars != 40 || report.MeanDwellMin != 202.5 || report.MeanBookedMin != 367.5 {
		t.Errorf("%d cars, ready after %v min and gone after %v", report.Cars, report.MeanDwellMin, report.MeanBookedMin)
	}
	var stays []string
	for _, s := range report.Stays {
		stays = append(stays, s.Train+s.From.Format(" 15:04")+s.To.Format("-15:04"))
	}
	want := []string{"A 06:00-07:10", "B 06:30-07:30", "X 06:50-08:30", "Y 07:10-08:50", "X 08:10-11:00", "Y 08:30-13:00"}
	if !slices.Equal(stays, want) {
		t.Errorf("stays %q, want %q", stays, want)
	}
}

func TestEachRuleBrokenInTurnIsTheOneConflict(t *testing.T) {
	type (
		yard = *station.Station
		plan = *station.Plan
	)
	closed := func(hour, minute, durationMin int) []station.Weekly {
		w := stationtest.Daily(hour, durationMin)
		w.StartMin += minute
		return []station.Weekly{w}
	}
	for want, spoil := range map[string]func(s yard, p plan){
		"TASK_MISSING departure 13:00 Y":    func(_ yard, p plan) { p.Tasks = p.Tasks[:testY] },
		"TASK_TWICE departure 09:00 Y":      func(_ yard, p plan) { p.Tasks = append(p.Tasks, p.Tasks[testY]) },
		"BEFORE_ARRIVAL receiving 06:29 B":  func(_ yard, p plan) { p.Tasks[inspectB].Start = at(6, 29) },
		"OUT_OF_ORDER departure 06:30 X":    func(_ yard, p plan) { p.Tasks[testX].Start = at(6, 30) },
		"AFTER_DEPARTURE departure 10:41 X": func(_ yard, p plan) { p.Tasks[testX].Start = at(10, 41) },
		"OFF_SLOT shunter 08:35 Y":          func(_ yard, p plan) { p.Tasks[pullY].Start = at(8, 35) },
		"MACHINE_OVERLOADED hump 07:00 A B": func(_ yard, p plan) { p.Tasks[humpB].Start = at(7, 0) },
		"TRACK_SHARED departure 08:30 X Y":  func(_ yard, p plan) { p.Tasks[testY].Track = 1 },
		"NO_SUCH_TRACK departure 09:00 Y":   func(_ yard, p plan) { p.Tasks[testY].Track = 3 },
		"TRACK_CHANGED bowl 08:30 Y":        func(_ yard, p plan) { p.Tasks[pullY].Track = 1 },
		"NOBODY_ASSIGNED departure 09:00 Y": func(_ yard, p plan) { p.Tasks[testY].Shift = station.None },
		"PERSON_BUSY crew 06:50 A B":        func(_ yard, p plan) { p.Tasks[humpA].Shift = 1 },
		"NO_SUCH_SHIFT crew 06:10":          func(_ yard, p plan) { p.Shifts[1].Start = at(6, 10) },
		"ROSTER_EXCEEDED crew 06:00":        func(s yard, _ plan) { s.Rosters[0].PeoplePerDay = 1 },
		"OUTSIDE_SHIFT crew 10:40 X":        func(s yard, _ plan) { s.Rosters[0].Shifts[0].DurationMin = 299 },
		"IN_CLOSURE hump 07:10 B":           func(s yard, _ plan) { s.Machines[0].Closures = closed(7, 29, 5) },
		"IN_CLOSURE receiving 06:00 A":      func(s yard, _ plan) { s.Parks[0].Closures = closed(22, 1, 480) },
		"CONNECTION_BROKEN bowl 07:10 X":    func(s yard, _ plan) { s.Connections[0].Arrival = 1 },
		"NOT_AS_FIXED receiving 06:00 A":    func(s yard, _ plan) { s.Fixed = []station.Fixed{{Start: at(6, 5)}} },
		"PARK_FULL receiving 06:30 A B":     func(s yard, p plan) { narrow(s, p, stationtest.Receiving) },
		"PARK_FULL bowl 07:10 X Y":          func(s yard, p plan) { narrow(s, p, stationtest.Bowl) },
		"PARK_FULL departure 08:30 X Y":     func(s yard, p plan) { narrow(s, p, stationtest.Departure) },
		"PARK_NOT_KNOWN departure 09:00 Y":  func(s yard, p plan) { hire(s, p).Parks = []int{stationtest.Bowl} },
		"NO_SUCH_SHIFT other 06:00":         func(s yard, p plan) { hire(s, p).Shifts[0].Days[time.Monday] = false },
		"OUTSIDE_SHIFT other 09:00 Y": func(s yard, p plan) {
			hire(s, p).Shifts[0].StartMin = 9*60 + 1
			p.Shifts[2].Start = at(9, 1)
		},
	} {
		t.Run(want, func(t *testing.T) {
			s, p := stationtest.Small(), soundPlan()
			spoil(s, &p)
			var got []string
			for _, c := range check(t, s, p).Conflicts {
				got = append(got, strings.TrimSpace(fmt.Sprint(c.Why.Reason, " ", c.Place, c.Time.Format(" 15:04 "), strings.Join(c.Trains, " "))))
			}
			if !slices.Equal(got, []string{want}) {
				t.Errorf("got %q", got)
			}
		})
	}
}

// narrow leaves a park one track, and the plan's choice of tracks open.
func narrow(s *station.Station, p *station.Plan, park int) {
	s.Parks[park].Tracks = 1
	for i := range p.Tasks {
		p.Tasks[i].Track = 0
	}
}

// hire gives the last task to a person of another roster.
func hire(s *station.Station, p *station.Plan) *station.Roster {
	s.Rosters = append(s.Rosters, stationtest.Small().Rosters[0])
	s.Rosters[1].Name = "other"
	p.Shifts = append(p.Shifts, station.Shift{Number: 2, Roster: 1, Start: at(6, 0)})
	p.Tasks[testY].Shift = 2
	return &s.Rosters[1]
}

func TestAMissedConnectionBindsNothing(t *testing.T) {
	s, plan := stationtest.Small(), soundPlan()
	s.Connections = append(s.Connections, station.Connection{Arrival: 1, Departure: 0, Cars: 5})
	plan.Missed = []int{2}
	if report := check(t, s, plan); len(report.Conflicts) > 0 || report.Cars != 40 {
		t.Errorf("conflicts %v, with %d cars", report.Conflicts, report.Cars)
	}
}
