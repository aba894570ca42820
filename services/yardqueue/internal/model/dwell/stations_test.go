package dwell

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/hirka-rail/hirka/internal/model/regime"
	"github.com/hirka-rail/hirka/internal/model/traffic"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/arrival"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/queue"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/week"
)

const carCm = 1400

// daily returns some times of day on every day of the week.
func daily(minutes ...float64) (times []float64) {
	for day := range 7 {
		for _, m := range minutes {
			times = append(times, float64(day)*week.Day+m)
		}
	}
	return times
}

func closedDaily(from, minutes float64) week.Closures {
	var periods []week.Period
	for _, start := range daily(from) {
		periods = append(periods, week.Period{From: start, To: start + minutes})
	}
	closed, _ := week.Close(periods)
	return closed
}

// train returns so many cars of each block in turn.
func train(carsByBlock ...int) (cars []Car) {
	for block, n := range carsByBlock {
		for range n {
			cars = append(cars, Car{block, carCm})
		}
	}
	return cars
}

// bare returns a station with no limits, in which no work takes any time. Its trains come at even intervals from midnight.
func bare(tb testing.TB, intervalMin float64, cars []Car, services ...Service) *Station {
	tb.Helper()
	s := &Station{
		Yard: queue.Yard{
			Flow:    arrival.Flow{Law: traffic.Gamma(intervalMin, 0)},
			Lengths: queue.Lengths{Nominal: float64(len(cars))},
			Regimes: []regime.Regime{{}},
		},
		Working: Working{Policy: regime.Policy{0}}, Traffic: NewTraffic([][]Car{cars}, nil), Services: services,
	}
	for block := range cars[len(cars)-1].Block + 1 {
		s.Blocks = append(s.Blocks, fmt.Sprint(block))
	}
	lay(tb, s, nil, 0)
	return s
}

func lay(tb testing.TB, s *Station, listed []Track, usualCm int) {
	tb.Helper()
	if err := s.LayTracks(listed, usualCm); err != nil {
		tb.Fatal(err)
	}
}

func simulate(tb testing.TB, s *Station, run queue.Run) *Result {
	tb.Helper()
	run.Replications = max(run.Replications, 1)
	r, err := s.Simulate(tb.Context(), run, nil)
	if err != nil {
		tb.Fatal(err)
	}
	return r
}

// dice draws the figures of a random station. Times are multiples of 5 min, and often 0, so that events coincide.
type dice struct{ *rand.Rand }

func (d dice) oneIn(n int) bool { return d.IntN(n) == 0 }

func (d dice) minutes(most int) float64 { return float64(5 * d.IntN(most/5+1)) }

// limit is 0, for none, one time in three.
func (d dice) limit(least, most int) int {
	if d.oneIn(3) {
		return 0
	}
	return least + d.IntN(most-least+1)
}

func (d dice) closures() week.Closures {
	if d.oneIn(2) {
		return week.Closures{}
	}
	return closedDaily(d.minutes(1435), 5+d.minutes(90))
}

func (d dice) inspection() queue.Inspection {
	in := queue.Inspection{FixedMin: d.minutes(40)}
	if d.oneIn(3) {
		in.PerCarMin, in.Variation = 0.5, 0.4
	}
	return in
}

func (d dice) service(blocks int) Service {
	s := Service{
		Blocks: d.Perm(blocks)[:1+d.IntN(min(blocks, 3))], MaxCars: d.limit(8, 30), MaxLengthCm: d.limit(10, 30) * carCm,
		Finishing: Finishing{FixedMin: d.minutes(20), PerCarMin: float64(d.IntN(2)) / 2, PerBlockMin: d.minutes(5)},
	}
	if d.oneIn(2) && s.limited() {
		return s
	}
	s.Departures = daily(d.minutes(715), 720+d.minutes(715))[d.IntN(3):]
	s.CutOffMin, s.MinCars = d.minutes(120), d.IntN(6)
	return s
}

func (d dice) traffic(s *Station) {
	trains := make([][]Car, 1+d.IntN(6))
	for i := range trains {
		for range 1 + d.IntN(14) {
			trains[i] = append(trains[i], Car{d.IntN(len(s.Blocks)), carCm + 200*(d.IntN(3)-1)})
		}
	}
	var timetable []Slot
	switch d.IntN(4) {
	case 0:
		for i := range 3 * len(trains) {
			for _, at := range daily(12 * d.minutes(115))[d.IntN(2):] {
				timetable = append(timetable, Slot{at, i % len(trains)})
			}
		}
		s.Yard.Flow.Law = traffic.Gamma(week.Length/float64(len(timetable)), 0)
	case 1:
		s.Yard.Flow.Law = traffic.Gamma(40+d.minutes(60), 0)
	case 2:
		s.Yard.Lengths.SD = 3
		fallthrough
	default:
		s.Yard.Flow.Law = traffic.Gamma(40+d.minutes(60), 1)
	}
	s.Traffic = NewTraffic(trains, timetable)
}

// randomStation returns a small station with any of the model's features. Many are congested, and some overloaded.
func randomStation(tb testing.TB, seed int) *Station {
	tb.Helper()
	d := dice{rand.New(rand.NewPCG(uint64(seed), 16))}
	s := &Station{
		Yard: queue.Yard{
			Lengths: queue.Lengths{Nominal: 8}, Tracks: d.limit(1, 4), Crews: d.limit(1, 2), Inspection: d.inspection(),
			HumpClosed: d.closures(), InspectionClosed: d.closures(),
		},
		Working: Working{Policy: regime.Policy{0, d.IntN(2), 1}, UrgentFirst: d.oneIn(2)},
		Blocks:  make([]string, 1+d.IntN(6)),
		Bowl:    Bowl{StopsHump: d.oneIn(2), RehumpAfterMin: 10 + d.minutes(200), PullBackMin: d.minutes(10)},
		Leads:   Leads{Count: d.limit(1, 2), PullMin: d.minutes(15), Closed: d.closures()},
		Departure: Departure{
			Tracks: d.limit(1, 3), Crews: d.limit(1, 2), Inspection: d.inspection(), Closed: d.closures(),
			Locomotives: d.limit(2, 6), TurnMin: d.minutes(400),
		},
		ConnectionMin: d.minutes(120),
	}
	for range 2 {
		fixed := d.minutes(20)
		s.Yard.Regimes = append(s.Yard.Regimes, regime.Regime{FixedMin: fixed, HumpMin: fixed + 8*float64(d.IntN(3)), TrimMin: d.minutes(5)})
	}
	d.traffic(s)
	for range 1 + d.IntN(6) {
		s.Services = append(s.Services, d.service(len(s.Blocks)))
	}
	var shared []Track
	if d.oneIn(2) {
		shared = []Track{{LengthCm: d.limit(10, 40) * carCm, Blocks: d.Perm(len(s.Blocks))[:min(2, len(s.Blocks))]}}
	}
	lay(tb, s, shared, d.limit(6, 40)*carCm)
	return s
}

// busyStation sorts 3,000 cars a day, in trains of 60, to 24 destinations whose flows differ sixfold.
// Two in three leave when full, and the rest by the timetable, in pairs.
func busyStation(tb testing.TB) *Station {
	tb.Helper()
	const blocks, trains, cars = 24, 50, 60
	s := &Station{
		Yard: queue.Yard{
			Flow: arrival.Flow{Law: traffic.Erlang(week.Day/trains, 2)}, Lengths: queue.Lengths{Nominal: cars},
			Tracks: 8, Crews: 2, Inspection: queue.Inspection{FixedMin: 12, PerCarMin: 0.4, Variation: 0.2},
			Regimes:    []regime.Regime{{HumpMin: 19, FixedMin: 8, TrimMin: 2}, {HumpMin: 16, FixedMin: 8, TrimMin: 2}},
			HumpClosed: closedDaily(480, 30),
		},
		Working: Working{Policy: regime.Policy{0, 0, 1}},
		Blocks:  make([]string, blocks),
		Bowl:    Bowl{RehumpAfterMin: 180, PullBackMin: 10},
		Leads:   Leads{Count: 3, PullMin: 12},
		Departure: Departure{
			Tracks: 8, Crews: 3, Inspection: queue.Inspection{FixedMin: 20, PerCarMin: 0.4, Variation: 0.2},
			Locomotives: 26, TurnMin: 480,
		},
		ConnectionMin: 60,
	}
	var urn []int
	for block := range blocks {
		for range 6 - block/4 {
			urn = append(urn, block)
		}
	}
	random, consists := rand.New(rand.NewPCG(1, 16)), make([][]Car, trains)
	for i := range consists {
		for range cars {
			consists[i] = append(consists[i], Car{urn[random.IntN(len(urn))], 1200 + random.IntN(300)})
		}
	}
	s.Traffic = NewTraffic(consists, nil)
	finishing := Finishing{FixedMin: 12, PerCarMin: 0.15, PerBlockMin: 8}
	for block := range 16 {
		s.Services = append(s.Services, Service{Blocks: []int{block}, MaxCars: cars, Finishing: finishing})
	}
	for block := 16; block < blocks; block += 2 {
		first := float64(block * 20)
		s.Services = append(s.Services, Service{
			Blocks: []int{block, block + 1}, Departures: daily(first, first+480, first+960), CutOffMin: 90, MaxCars: cars, Finishing: finishing,
		})
	}
	lay(tb, s, nil, 100_000)
	return s
}
