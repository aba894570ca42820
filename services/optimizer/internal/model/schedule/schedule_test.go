package schedule_test

import (
	"context"
	"errors"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hirka-rail/hirka/internal/model/parallel"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/replay"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/schedule"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/station"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/station/stationtest"
)

var (
	at    = stationtest.At
	humpA = station.TaskID{Step: 1}
	humpB = station.TaskID{Train: 1, Step: 1}
	pullX = station.TaskID{Outbound: true, Step: 1}
	quick = schedule.Options{Effort: 3}
)

func replayed(tb testing.TB, s *station.Station, result schedule.Result) replay.Report {
	tb.Helper()
	report, err := replay.Check(tb.Context(), s, result.Plan)
	if err != nil || len(report.Conflicts) > 0 {
		tb.Fatalf("the plan does not replay: %v %v", err, report.Conflicts)
	}
	return report
}

func plan(tb testing.TB, s *station.Station, o schedule.Options) (schedule.Result, replay.Report) {
	tb.Helper()
	result, err := schedule.Plan(tb.Context(), s, o)
	if err != nil {
		tb.Fatal(err)
	}
	return result, replayed(tb, s, result)
}

func TestAnImpossibleConnectionIsExplainedAndTheRestIsPlanned(t *testing.T) {
	for want, change := range map[string]func(*station.Station){
		"lacks 210 min: the departure leaves before the arrival comes": func(s *station.Station) { s.Departures[0].Time = at(5, 0) },
		"lacks 1 min: the tasks take 150 min, and the timetable leaves 149 min": func(s *station.Station) {
			s.Departures[0].Time = at(8, 29)
		},
		`lacks 9 min: "hump" must wait until 2026-03-02 09:10, since "hump" starts work only every 10 min`: func(s *station.Station) {
			s.Arrivals[0].Time = at(8, 31)
			s.Departures[0].Time = at(11, 1)
		},
		`lacks 60 min: "hump" must wait until 2026-03-02 10:00, since "hump" is closed`: func(s *station.Station) {
			s.Machines[stationtest.Hump].Closures = []station.Weekly{stationtest.Daily(6, 240)}
		},
		`lacks 30 min: "inspect" must wait until 2026-03-02 09:00, since no shift that works in "receiving"`: func(s *station.Station) {
			s.Rosters[0].Shifts[0] = stationtest.Daily(9, 480)
			s.Rosters[0].PeoplePerDay = 3
		},
		`lacks 20 min: "hump" is fixed at 2026-03-02 09:20`: func(s *station.Station) {
			s.Fixed = []station.Fixed{{TaskID: humpA, Start: at(9, 20)}}
		},
		`lacks 10 min: "pull out" is fixed at 2026-03-02 07:40`: func(s *station.Station) {
			s.Fixed = []station.Fixed{{TaskID: pullX, Start: at(7, 40)}}
		},
	} {
		t.Run(want, func(t *testing.T) {
			s := stationtest.Small()
			change(s)
			result, report := plan(t, s, quick)
			if len(result.Missed) != 1 || !strings.Contains(result.Missed[0].Why.Message, want) || report.Cars != 30 {
				t.Errorf("missed %+v, and %d cars leave", result.Missed, report.Cars)
			}
		})
	}
}

func TestARefusalNamesTheTimeAndWhatIsShort(t *testing.T) {
	for want, change := range map[string]func(*station.Station){
		`no plan exists: at 2026-03-02 06:30, "receiving" is short of tracks for "A", "B"; it has 1, so give it 2`: func(s *station.Station) {
			s.Parks[stationtest.Receiving].Tracks = 1
		},
		`no plan exists: at 2026-03-02 07:00, "bowl" is short of tracks for "X", "Y"; it has 1, so give it 2`: func(s *station.Station) {
			s.Parks[stationtest.Bowl].Tracks = 1
			s.Departures[0].Time, s.Departures[1].Time = at(8, 30), at(9, 0)
		},
		`no plan exists: at 2026-03-02 08:00, "hump" cannot serve all of "A", "B" in time; raise its count from 1 to 2`: func(s *station.Station) {
			s.Fixed = []station.Fixed{{TaskID: humpA, Start: at(8, 0)}, {TaskID: humpB, Start: at(8, 0)}}
		},
		`at 2026-03-02 06:30, nobody is free for "inspect" of "B" in "receiving"`: func(s *station.Station) {
			s.Rosters[0].PeoplePerDay = 1
			s.Fixed = []station.Fixed{{Start: at(6, 0)}, {TaskID: station.TaskID{Train: 1}, Start: at(6, 30)}}
			s.Inbound[0].DurationMin = 31
		},
		`nobody can do "test", which needs a shift of 20 min or more in "departure"`: func(s *station.Station) {
			s.Rosters[0].Parks = s.Rosters[0].Parks[:2]
		},
		`never leave "couple" its 60 min`: func(s *station.Station) {
			s.Parks[stationtest.Bowl].Closures = []station.Weekly{stationtest.Daily(7, 1381)}
		},
		`"hump" of "A" cannot be fixed at 2026-03-02 06:20, since the train is not ready for it before 2026-03-02 06:30`: func(s *station.Station) {
			s.Fixed = []station.Fixed{{TaskID: humpA, Start: at(6, 20)}}
		},
		`cannot be fixed at 2026-03-02 10:30, since it must end by 2026-03-02 10:40`: func(s *station.Station) {
			s.Fixed = []station.Fixed{{TaskID: pullX, Start: at(10, 30)}}
		},
		`since "hump" starts work only every 10 min`: func(s *station.Station) {
			s.Fixed = []station.Fixed{{TaskID: humpA, Start: at(7, 5)}}
		},
	} {
		t.Run(want, func(t *testing.T) {
			s := stationtest.Small()
			change(s)
			if _, err := schedule.Plan(t.Context(), s, quick); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v", err)
			}
		})
	}
}

func TestTheTradeBuysAShiftWithATrack(t *testing.T) {
	// With one bowl track, B is humped only once X is out, and Y then needs the next shift.
	s := stationtest.Small()
	s.Machines[stationtest.Shunter].Closures = []station.Weekly{stationtest.Daily(6, 360)}
	s.Departures[0].Time, s.Departures[1].Time = at(13, 0), at(18, 0)
	for objective, want := range map[schedule.Objective]int{schedule.BowlTracks: 2, schedule.Shifts: 1} {
		result, _ := plan(t, s, schedule.Options{Objective: objective, Effort: 3, Trade: true})
		points := []schedule.TradePoint{{BowlTracks: 1, Shifts: 2, LeastShifts: 2}, {BowlTracks: 2, Shifts: 1, LeastShifts: 1}}
		if !slices.Equal(result.Trade, points) || len(result.Plan.Shifts) != want {
			t.Errorf("objective %d: %d shifts, and the trade %v", objective, len(result.Plan.Shifts), result.Trade)
		}
	}
}

func TestUnusualStationsArePlanned(t *testing.T) {
	kyiv, err := time.LoadLocation("Europe/Kyiv")
	if err != nil {
		t.Fatal(err)
	}
	overnight := func(month time.Month, day int) func(*station.Station) {
		return func(s *station.Station) {
			s.Zone = kyiv
			s.Machines[stationtest.Hump].SlotMin = 7
			s.Machines[stationtest.Hump].Closures = []station.Weekly{stationtest.Daily(0, 270)}
			for _, train := range []*station.Train{&s.Arrivals[0], &s.Arrivals[1], &s.Departures[0], &s.Departures[1]} {
				train.Time = time.Date(2026, month, day, train.Time.Hour()-4, train.Time.Minute(), 0, 0, kyiv)
			}
		}
	}
	for name, change := range map[string]func(*station.Station){
		"clocks go forward": overnight(time.March, 29),
		"clocks go back":    overnight(time.October, 25),
		"no rosters":        func(s *station.Station) { s.Rosters = nil },
		"no connections":    func(s *station.Station) { s.Connections = nil },
		"no departures":     func(s *station.Station) { s.Connections, s.Departures = nil, nil },
		"half minutes":      func(s *station.Station) { s.Arrivals[0].Time = at(6, 0).Add(30 * time.Second) },
		"no departure park": func(s *station.Station) {
			s.Parks, s.Rosters[0].Parks = s.Parks[:2], s.Rosters[0].Parks[:2]
			s.Outbound[2].Park = stationtest.Bowl
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := stationtest.Small()
			change(s)
			if result, _ := plan(t, s, quick); len(result.Missed) > 0 {
				t.Errorf("missed %v", result.Missed)
			}
		})
	}
}

// Six days are cut into segments, so this also shows that they fit together again.
func TestThePlanIsTheSameOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	s := stationtest.Busy(6)
	var results []schedule.Result
	for _, cores := range []int{1, 5} {
		runtime.GOMAXPROCS(cores)
		result, _ := plan(t, s, schedule.Options{Objective: schedule.Shifts, Effort: 1})
		results = append(results, result)
	}
	if !reflect.DeepEqual(results[0], results[1]) {
		t.Error("the plans differ")
	}
}

func TestEachStageCanBeCancelled(t *testing.T) {
	for _, stage := range []schedule.Stage{schedule.FindingPlan, schedule.SavingTracks, schedule.SavingShifts, schedule.ShorteningDwell} {
		ctx, cancel := context.WithCancel(t.Context())
		progress := func(now schedule.Stage) parallel.Progress {
			if now == stage {
				cancel()
			}
			return nil
		}
		if _, err := schedule.Plan(ctx, stationtest.Small(), schedule.Options{Effort: 3, Progress: progress}); !errors.Is(err, context.Canceled) {
			t.Errorf("stage %d: %v", stage, err)
		}
		cancel()
	}
}
