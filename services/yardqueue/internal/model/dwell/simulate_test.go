package dwell

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/hirka-rail/hirka/internal/model/regime"
	"github.com/hirka-rail/hirka/internal/model/traffic"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/queue"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/week"
)

var first = []int{0}

// Cars that come one at a time at a rate λ, and leave in trains of m, wait (m − 1)/(2λ). So c is 12·(m − 1)/m, whatever the flow.
func TestAccumulationHasItsClosedForm(t *testing.T) {
	for _, c := range []struct {
		intervalMin float64
		m           int
	}{{10, 48}, {30, 48}, {2, 60}, {60, 1}} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			s := bare(t, c.intervalMin, train(1), Service{Blocks: first, MaxCars: c.m})
			r, m := simulate(t, s, queue.Run{Days: 10}), float64(c.m)
			near.Check(t, "the dwell", r.DwellMin.Mean, (m-1)*c.intervalMin/2, 1e-9)
			near.Check(t, "m", r.Blocks[0].CarsPerTrain, m, 1e-9)
			near.Check(t, "c", r.Blocks[0].AccumulationH, 12*(m-1)/m, 1e-9)
		})
	}
}

// A car that comes at random waits half the interval between departures, and (m − 1)/(2λ) for a full train.
func TestAPoissonFlowHasItsClosedForms(t *testing.T) {
	for wantMin, service := range map[float64]Service{
		240: {Blocks: first, Departures: daily(0, 480, 960)},
		195: {Blocks: first, MaxCars: 40},
	} {
		s := bare(t, 10, train(1), service)
		s.Yard.Flow.Law = traffic.Erlang(10, 1)
		dwell := simulate(t, s, queue.Run{Days: 100, WarmUpDays: 2, Seed: 1, Replications: 10}).DwellMin
		near.Check(t, "the dwell", dwell.Mean, wantMin, 2) // over 3 standard errors of 144,000 cars
	}
}

// Ten cars come at midnight, and two trains of six leave at 06:00 and 18:00.
func TestADayWorkedByHand(t *testing.T) {
	s := bare(t, week.Day, train(10, 3), Service{
		Blocks: first, Departures: daily(360, 1080), CutOffMin: 60, MaxCars: 6, Finishing: Finishing{FixedMin: 20, PerCarMin: 5},
	})
	s.Yard.Inspection.FixedMin = 30
	s.Yard.Regimes = []regime.Regime{{HumpMin: 15, TrimMin: 3}}
	s.Leads = Leads{Count: 1, PullMin: 12}
	s.Departure = Departure{Inspection: queue.Inspection{FixedMin: 4}, Locomotives: 2, TurnMin: 720}
	r := simulate(t, s, queue.Run{Days: 7, WarmUpDays: 1})

	// The first train takes 50 + 12 + 4 min from its cut-off and is 6 min late. The second takes 56, and waits 4.
	service := r.Services[0]
	for name, figure := range map[string][2]float64{
		"the dwell":              {r.DwellMin.Mean, 0.6*366 + 0.4*1080},
		"accumulation":           {r.StageMin[Accumulation].Mean, 0.6*255 + 0.4*975},
		"the timetable's wait":   {r.StageMin[TimetableWait].Mean, 0.4 * 4},
		"the median":             {r.Dwell.Percentile(50), 366},
		"the 90th percentile":    {r.Dwell.Percentile(90), 1080},
		"connections":            {r.Connections.Mean, 0.6},
		"cars with no train":     {r.Cars.NoTrain, 3},
		"the delay":              {service.DelayMin, 3},
		"cars left behind":       {service.LeftBehind, 2},
		"the hump's use":         {r.Resources[Hump].InUse.Mean, 18 / week.Day},
		"the receiving tracks":   {r.Resources[ReceivingTracks].InUse.Mean, 45 / week.Day},
		"the receiving crews":    {r.Resources[ReceivingCrews].InUse.Mean, 30 / week.Day},
		"the lead's use":         {r.Resources[FinishingLeads].InUse.Mean, (62 + 52) / week.Day},
		"the departure tracks":   {r.Resources[DepartureTracks].InUse.Mean, (16 + 20) / week.Day},
		"the departure crews":    {r.Resources[DepartureCrews].InUse.Mean, 8 / week.Day},
		"the locomotives":        {r.Resources[Locomotives].InUse.Mean, 1},
		"the trains' fill":       {r.Resources[TrainLength].InUse.Mean, 10.0 / 12},
		"the track's peak":       {r.Tracks[0].PeakCm, 10 * carCm},
		"the track's mean":       {r.Tracks[0].MeanCm, carCm * (6*317 + 4*1027) / week.Day},
		"the bowl's cars at one": {float64(r.Hourly[1][BowlPark]), 10},
	} {
		near.Check(t, name, figure[0], figure[1], 1e-6)
	}
}

// Ten cars come at midnight to a track that holds six, and trains leave at 02:00 and 12:00.
func TestAFullTrackHumpsCarsAgainOrStopsTheHump(t *testing.T) {
	s := bare(t, week.Day, train(10), Service{Blocks: first, Departures: daily(120, 720)})
	s.Yard.Regimes = []regime.Regime{{HumpMin: 10}}
	s.Bowl.RehumpAfterMin, s.Bowl.PullBackMin = 60, 5
	lay(t, s, nil, 6*carCm)
	run := queue.Run{Days: 7}

	again := simulate(t, s, run) // the four are humped again from 01:10 to 01:19 in vain, and from 02:19 to 02:28
	near.Check(t, "the cars humped again", again.Rehumped.Mean, 8, 1e-9)
	near.Check(t, "the wait for room", again.StageMin[RoomWait].Mean, 0.4*138, 1e-9)
	near.Check(t, "the hump's use", again.Resources[Hump].InUse.Mean, 28/week.Day, 1e-9)

	s.Bowl.StopsHump = true
	stopped := simulate(t, s, run)
	near.Check(t, "the cars humped again", stopped.Rehumped.Mean, 0, 0)
	near.Check(t, "the train's dwell", stopped.TrainDwellMin.Mean, 120, 1e-9)
	near.Check(t, "the hump's stop", stopped.Resources[Hump].Held, 110/week.Day, 1e-9)
}

func TestATrainLongerThanItsTrackLeavesShort(t *testing.T) {
	s := bare(t, 60, train(4), Service{Blocks: first, MaxCars: 50})
	s.Bowl.StopsHump = true
	lay(t, s, nil, 10*carCm)
	near.Check(t, "its cars", simulate(t, s, queue.Run{Days: 5}).Services[0].Cars, 10, 1e-9)
}

// Two trains of ten come at midnight and take 20 min each. Only the second has cars for the train that closes at 00:30.
func TestTheMostUrgentTrainCatchesItsCutOff(t *testing.T) {
	s := bare(t, week.Day/2, train(10, 10),
		Service{Blocks: []int{0}, Departures: daily(600)}, Service{Blocks: []int{1}, Departures: daily(30)})
	var timetable []Slot
	for _, at := range daily(0) {
		timetable = append(timetable, Slot{at, 0}, Slot{at, 1})
	}
	s.Traffic = NewTraffic([][]Car{train(10), train(0, 10)}, timetable)
	s.Yard.Regimes = []regime.Regime{{FixedMin: 20, HumpMin: 20}}
	s.ConnectionMin = 20
	run := queue.Run{Days: 7, Replications: 1}

	change, err := s.Compare(t.Context(), run, simulate(t, s, run), Working{Policy: regime.Policy{0}, UrgentFirst: true}, nil)
	if err != nil {
		t.Fatal(err)
	}
	near.Check(t, "the change of dwell", change.DwellMin.Mean, -week.Day/2, 1e-9)
	near.Check(t, "the change at the hump", change.HumpDwellMin.Mean, 0, 1e-9)
	near.Check(t, "the change of connections", change.Connections.Mean, 0.5, 1e-9)
}

// Too few locomotives back the queue up to the approach, and it is still they that are named.
func TestTheBottleneckIsTheCauseOfTheQueue(t *testing.T) {
	s := bare(t, 60, train(10), Service{Blocks: first, MaxCars: 10})
	s.Yard.Flow.Law = traffic.Erlang(60, 1)
	s.Yard.Tracks, s.Yard.Regimes = 1, []regime.Regime{{HumpMin: 5}}
	s.Bowl.StopsHump = true
	s.Departure = Departure{Tracks: 1, Locomotives: 2, TurnMin: 110}
	lay(t, s, nil, 10*carCm)
	run := queue.Run{Days: 200, WarmUpDays: 14, Seed: 1, Replications: 5}
	r := simulate(t, s, run)
	if err := s.FindBottleneck(t.Context(), run, r, nil); err != nil {
		t.Fatal(err)
	}
	if !(r.StageMin[Approach].Mean > r.StageMin[LocomotiveWait].Mean) {
		t.Errorf("the queue does not back up: the stages are %v", r.StageMin)
	}
	if r.Bottleneck == nil || *r.Bottleneck != Locomotives {
		t.Errorf("the bottleneck is %v; the resources are %+v", r.Bottleneck, r.Resources)
	}
}

// The wait in M/D/1 is ρ·t/(2·(1 − ρ)), by Pollaczek and Khinchine. The time of humping is no part of what the limit costs.
func TestLiftingTheHumpsLimitSavesOnlyTheWaitForIt(t *testing.T) {
	for variation, wantMin := range map[float64]float64{0: 0, 1: 15} {
		s := bare(t, 60, train(1), Service{Blocks: first, MaxCars: 1})
		s.Yard.Flow.Law = traffic.Gamma(60, variation)
		s.Yard.Regimes = []regime.Regime{{HumpMin: 30}}
		run := queue.Run{Days: 365, Seed: 1, Replications: 5}
		r := simulate(t, s, run)
		if err := s.FindBottleneck(t.Context(), run, r, nil); err != nil {
			t.Fatal(err)
		}
		near.Check(t, "the saving", r.Resources[Hump].SavingMin.Mean, wantMin, 0.1*wantMin+1e-9)
		if found := r.Bottleneck != nil; found != (wantMin > 0) {
			t.Errorf("at a variation of %g, a bottleneck is found: %t", variation, found)
		}
	}
}

func TestAnOverloadIsRefusedWithItsCause(t *testing.T) {
	for want, overload := range map[string]func(*Station){
		"have 240.0 cars a day, and their trains hold 200.0": func(s *Station) { s.Services[0].Departures, s.Services[0].MaxCars = daily(0, 720), 100 },
		"keep 1.25 leads busy":                               func(s *Station) { s.Leads = Leads{Count: 1, PullMin: 75} },
		"keep 2.50 crews busy":                               func(s *Station) { s.Departure = Departure{Crews: 2, Inspection: queue.Inspection{FixedMin: 150}} },
		"keep 1.50 departure tracks busy":                    func(s *Station) { s.Departure = Departure{Tracks: 1, Inspection: queue.Inspection{FixedMin: 90}} },
		"keep 4.00 locomotives away":                         func(s *Station) { s.Departure = Departure{Locomotives: 3, TurnMin: 240} },
		"the hump is overloaded":                             func(s *Station) { s.Yard.Regimes[0].HumpMin = 61 },
		"no one resource is short": func(s *Station) {
			s.Services[0] = Service{Blocks: first, Departures: daily(0)}
			s.Bowl.Tracks[0].LengthCm, s.Bowl.StopsHump = carCm, true
			s.Yard.Flow.Law = traffic.Gamma(1, 0)
		},
	} {
		s := bare(t, 60, train(10), Service{Blocks: first, MaxCars: 10})
		overload(s)
		_, err := s.Simulate(t.Context(), queue.Run{Days: 30, WarmUpDays: 2, Replications: 1}, nil)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestARunStopsWhenItIsCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	e := busyStation(t).newEngine(queue.Run{Days: 1_000_000}, 0)
	e.onDeparture = func(*outbound) { cancel() }
	if err := e.run(ctx); !errors.Is(err, context.Canceled) || e.now > 2*week.Day {
		t.Errorf("it ended at minute %.0f with %v", e.now, err)
	}
}

func TestFinishingIsFittedWithNoTermBelowZero(t *testing.T) {
	for _, c := range []struct {
		cars, minutes []float64
		want          Finishing
	}{
		{[]float64{10, 20, 30}, []float64{15, 20, 25}, Finishing{FixedMin: 10, PerCarMin: 0.5}},
		{[]float64{10, 10}, []float64{14, 16}, Finishing{FixedMin: 15}},
		{[]float64{10, 20}, []float64{16, 14}, Finishing{FixedMin: 15}},
		{[]float64{10, 20}, []float64{5, 25}, Finishing{PerCarMin: 1}},
	} {
		got := FitFinishing(c.cars, c.minutes)
		near.Check(t, "the fixed time", got.FixedMin, c.want.FixedMin, 1e-9)
		near.Check(t, "the time a car", got.PerCarMin, c.want.PerCarMin, 1e-9)
	}
}
