// Package stationtest makes stations for tests and benchmarks.
package stationtest

import (
	"fmt"
	"slices"
	"time"

	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/station"
)

// The indexes of the parks.
const (
	Receiving = iota
	Bowl
	Departure
)

// The indexes of the machines.
const (
	Hump = iota
	Shunter
)

// At returns a time on the first day, which is a Monday. The hour may run on into later days.
func At(hour, minute int) time.Time {
	return time.Date(2026, time.March, 2, hour, minute, 0, 0, time.UTC)
}

// Daily returns a period of every day.
func Daily(hour, durationMin int) station.Weekly {
	return station.Weekly{Days: [7]bool{true, true, true, true, true, true, true}, StartMin: 60 * hour, DurationMin: durationMin}
}

// Small returns a station with two trains each way. A car needs 150 min to pass through it.
func Small() *station.Station {
	return &station.Station{
		Zone: time.UTC,
		Parks: []station.Park{
			{Name: "receiving", Role: station.Receiving, Tracks: 2},
			{Name: "bowl", Role: station.Bowl, Tracks: 2},
			{Name: "departure", Role: station.Departure, Tracks: 2},
		},
		Machines: []station.Machine{{Name: "hump", Count: 1, SlotMin: 10}, {Name: "shunter", Count: 1, SlotMin: 10}},
		Inbound: []station.Step{
			{Name: "inspect", DurationMin: 30, Park: Receiving, Machine: station.None},
			{Name: "hump", DurationMin: 20, Park: Receiving, Machine: Hump},
		},
		Outbound: []station.Step{
			{Name: "couple", DurationMin: 60, Park: Bowl, Machine: station.None},
			{Name: "pull out", DurationMin: 20, Park: Bowl, Machine: Shunter},
			{Name: "test", DurationMin: 20, Park: Departure, Machine: station.None},
		},
		Arrivals:    []station.Train{{ID: "A", Time: At(6, 0)}, {ID: "B", Time: At(6, 30)}},
		Departures:  []station.Train{{ID: "X", Time: At(11, 0)}, {ID: "Y", Time: At(13, 0)}},
		Connections: []station.Connection{{Arrival: 0, Departure: 0, Cars: 10}, {Arrival: 1, Departure: 1, Cars: 30}},
		Rosters: []station.Roster{{
			Name: "crew", PeoplePerDay: 2, Parks: []int{Receiving, Bowl, Departure},
			Shifts: []station.Weekly{Daily(6, 480), Daily(14, 480), Daily(22, 480)},
		}},
	}
}

// Busy returns [Small] with more tracks and people, and a random timetable of 20 trains each way a day.
func Busy(days int) *station.Station {
	const trainsPerDay, headwayMin = 20, 72
	s := Small()
	s.Parks[Receiving].Tracks, s.Parks[Bowl].Tracks, s.Parks[Departure].Tracks = 8, 30, 8
	s.Machines[Hump].Closures = []station.Weekly{Daily(3, 60)}
	s.Rosters[0].PeoplePerDay = 14
	s.Arrivals, s.Departures, s.Connections = nil, nil, nil
	random := chance.Stream(1, "timetable")
	for i := range days * trainsPerDay {
		minute := i*headwayMin + random.IntN(headwayMin)
		s.Arrivals = append(s.Arrivals, station.Train{ID: fmt.Sprint("in ", i), Time: At(0, minute)})
		s.Departures = append(s.Departures, station.Train{ID: fmt.Sprint("out ", i), Time: At(6, minute+random.IntN(480))})
		for _, arrival := range slices.Compact([]int{i, max(i-random.IntN(8), 0)}) {
			s.Connections = append(s.Connections, station.Connection{Arrival: arrival, Departure: i, Cars: 1 + random.IntN(30)})
		}
	}
	return s
}
