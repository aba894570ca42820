package schedule_test

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/schedule"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/station"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/station/stationtest"
)

var (
	stations    = flag.Int("stations", 24, "how many random stations to compare with exhaustive search")
	smallEffort = flag.Int("effort", 5, "the effort with which to plan them")
)

// Everything in a random station happens on the hour, within so many hours. Rounding every start of a plan down to
// the hour then keeps it a plan and makes it no worse, so only whole hours need be tried.
const hours = 12

func randomStation(seed int) *station.Station {
	random := chance.Stream(uint32(seed), "station")
	s := stationtest.Small()
	s.Inbound, s.Outbound = s.Inbound[1:], s.Outbound[1:]
	s.Inbound[0].DurationMin = 60
	s.Outbound[0].DurationMin = 60 * (1 + random.IntN(2))
	s.Outbound[1].DurationMin = 60
	for i := range s.Parks {
		s.Parks[i].Tracks = 1 + min(random.IntN(8), 2)
	}
	s.Parks[stationtest.Bowl].Closures = []station.Weekly{stationtest.Daily(random.IntN(2*hours), 60)}
	s.Machines[stationtest.Hump].SlotMin = 60 * (1 + random.IntN(2))
	s.Machines[stationtest.Hump].Closures = []station.Weekly{stationtest.Daily(random.IntN(2*hours), 60)}
	s.Machines[stationtest.Shunter].Count = 1 + random.IntN(2)
	s.Arrivals, s.Departures, s.Connections = nil, nil, nil
	for i := range 3 {
		s.Arrivals = append(s.Arrivals, station.Train{ID: fmt.Sprint("in", i), Time: at(random.IntN(4), 0)})
		s.Departures = append(s.Departures, station.Train{ID: fmt.Sprint("out", i), Time: at(hours-random.IntN(5), 0)})
		for _, arrival := range slices.Compact([]int{i, random.IntN(3)}) {
			s.Connections = append(s.Connections, station.Connection{Arrival: arrival, Departure: i, Cars: 1 + random.IntN(9)})
		}
	}
	s.Rosters[0].PeoplePerDay = 2 + random.IntN(3)
	s.Rosters[0].Shifts = []station.Weekly{stationtest.Daily(0, 240), stationtest.Daily(4, 240), stationtest.Daily(8, 240)}
	s.Rosters = append(s.Rosters, station.Roster{
		Name: "other", PeoplePerDay: random.IntN(3), Parks: random.Perm(3)[:2],
		Shifts: []station.Weekly{stationtest.Daily(random.IntN(7), 300)},
	})
	if random.IntN(4) == 0 {
		s.Fixed = []station.Fixed{{Start: at(4, 0)}}
	}
	return s
}

// exhaustive tries every hour and every person for every task of a random station, by rules of its own.
type exhaustive struct {
	*station.Station
	ids   []station.TaskID
	start map[station.TaskID]int
	// least has the best of each objective, or infinities if there is no plan.
	least [3]float64
}

// person is a shift, with a bit for each hour that is taken.
type person struct{ roster, from, to, busy int }

func leastByExhaustion(s *station.Station) [3]float64 {
	e := &exhaustive{Station: s, start: map[station.TaskID]int{}, least: [3]float64{math.Inf(1), math.Inf(1), math.Inf(1)}}
	for train := range s.Arrivals {
		e.ids = append(e.ids, station.TaskID{Train: train})
	}
	for train := range s.Departures {
		e.ids = append(e.ids, station.TaskID{Outbound: true, Train: train}, station.TaskID{Outbound: true, Train: train, Step: 1})
	}
	e.tryTimes(0)
	return e.least
}

func (e *exhaustive) end(id station.TaskID) int { return e.start[id] + e.Step(id).DurationMin/60 }

func (e *exhaustive) tryTimes(n int) {
	if n == len(e.ids) {
		e.judge()
		return
	}
	id := e.ids[n]
	for hour := range hours {
		if e.start[id] = hour; e.fits(id) && e.machineIsFree(n) {
			e.tryTimes(n + 1)
		}
	}
}

func (e *exhaustive) fits(id station.TaskID) bool {
	step, from, to := e.Step(id), e.start[id], e.end(id)
	closes := func(w station.Weekly) bool { return from <= w.StartMin/60 && w.StartMin/60 < to }
	if slices.ContainsFunc(e.Parks[step.Park].Closures, closes) {
		return false
	}
	if m := step.Machine; m != station.None && (60*from%e.Machines[m].SlotMin != 0 || slices.ContainsFunc(e.Machines[m].Closures, closes)) {
		return false
	}
	if len(e.Fixed) > 0 && e.Fixed[0].TaskID == id && e.Fixed[0].Start.Hour() != from {
		return false
	}
	switch {
	case !id.Outbound:
		return from >= e.Train(id).Time.Hour()
	case id.Step == 1:
		return from >= e.end(station.TaskID{Outbound: true, Train: id.Train}) && to <= e.Train(id).Time.Hour()
	}
	return !slices.ContainsFunc(e.Connections, func(c station.Connection) bool {
		return c.Departure == id.Train && from < e.end(station.TaskID{Train: c.Arrival})
	})
}

func (e *exhaustive) machineIsFree(n int) bool {
	var load profile
	machine := e.Step(e.ids[n]).Machine
	for _, id := range e.ids[:n+1] {
		if e.Step(id).Machine == machine {
			load.add(e.start[id], e.end(id))
		}
	}
	return machine == station.None || slices.Max(load[:]) <= e.Machines[machine].Count
}

type profile [2 * hours]int

func (p *profile) add(from, to int) {
	for hour := from; hour < to; hour++ {
		p[hour]++
	}
}

func (e *exhaustive) judge() {
	var parks [3]profile
	carHours, cars := 0, 0
	for train, arrival := range e.Arrivals {
		parks[stationtest.Receiving].add(arrival.Time.Hour(), e.end(station.TaskID{Train: train}))
	}
	for train, departure := range e.Departures {
		pullOut, from := station.TaskID{Outbound: true, Train: train}, hours
		for _, c := range e.Connections {
			if c.Departure == train {
				from = min(from, e.start[station.TaskID{Train: c.Arrival}])
				carHours += c.Cars * (e.end(station.TaskID{Outbound: true, Train: train, Step: 1}) - e.Arrivals[c.Arrival].Time.Hour())
				cars += c.Cars
			}
		}
		parks[stationtest.Bowl].add(from, e.end(pullOut))
		parks[stationtest.Departure].add(e.start[pullOut], departure.Time.Hour())
	}
	for i, park := range e.Parks {
		if slices.Max(parks[i][:]) > park.Tracks {
			return
		}
	}
	values := [3]float64{
		schedule.BowlTracks: float64(slices.Max(parks[stationtest.Bowl][:])),
		schedule.Dwell:      float64(60*carHours) / float64(cars),
	}
	// Unless these times are better in another way, only fewer shifts are of interest.
	most := len(e.ids)
	if values[schedule.BowlTracks] >= e.least[schedule.BowlTracks] && values[schedule.Dwell] >= e.least[schedule.Dwell] {
		most = int(e.least[schedule.Shifts]) - 1
	}
	for ; e.canStaff(0, make([]person, 0, len(e.ids)), most); most-- {
		values[schedule.Shifts] = float64(most)
		for i, value := range values {
			e.least[i] = min(e.least[i], value)
		}
	}
}

// canStaff reports whether the tasks from the nth on can be given to these people and others, with most in all.
func (e *exhaustive) canStaff(n int, people []person, most int) bool {
	if n == len(e.ids) {
		return true
	}
	from, to, park := e.start[e.ids[n]], e.end(e.ids[n]), e.Step(e.ids[n]).Park
	bits := 1<<to - 1<<from
	suits := func(p person) bool {
		return p.from <= from && to <= p.to && p.busy&bits == 0 && slices.Contains(e.Rosters[p.roster].Parks, park)
	}
	called := make([]int, len(e.Rosters))
	for i, p := range people {
		called[p.roster]++
		if suits(p) {
			people[i].busy |= bits
			done := e.canStaff(n+1, people, most)
			if people[i] = p; done {
				return true
			}
		}
	}
	for r, roster := range e.Rosters {
		for _, w := range roster.Shifts {
			p := person{roster: r, from: w.StartMin / 60, to: (w.StartMin + w.DurationMin) / 60}
			if len(people) < most && called[r] < roster.PeoplePerDay && suits(p) {
				if p.busy = bits; e.canStaff(n+1, append(people, p), most) {
					return true
				}
			}
		}
	}
	return false
}

func TestRandomSmallStationsMatchExhaustiveSearch(t *testing.T) {
	if testing.Short() {
		t.Skip("this makes many plans")
	}
	planned, refused, proven := 0, 0, 0
	for seed := range *stations {
		s := randomStation(seed)
		if missed, _ := schedule.Impossible(t.Context(), s); len(missed) > 0 {
			continue
		}
		for objective, least := range leastByExhaustion(s) {
			result, err := schedule.Plan(t.Context(), s, schedule.Options{Objective: schedule.Objective(objective), Effort: *smallEffort})
			if err != nil || math.IsInf(least, 1) {
				if !fault.IsImpossible(err) || !math.IsInf(least, 1) {
					t.Errorf("station %d: exhaustive search gives %v, and the plan's error is %v", seed, least, err)
				}
				refused++
				break
			}
			report := replayed(t, s, result)
			got := [3]float64{float64(report.Peaks[stationtest.Bowl]), float64(len(result.Plan.Shifts)), report.MeanDwellMin}[objective]
			if got != least || !(result.Bound <= least) || result.Optimal != (result.Bound == got) {
				t.Errorf("station %d, objective %d: %v with the bound %v (%v), want %v", seed, objective, got, result.Bound, result.Optimal, least)
			}
			planned++
			if result.Optimal {
				proven++
			}
		}
	}
	t.Logf("%d plans, of which %d are proven by their bounds, and %d refusals", planned, proven, refused)
	if planned < *stations || refused == 0 {
		t.Error("the random stations should give many plans, and some refusals")
	}
}
