package dwell

import (
	"cmp"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/queue"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/week"
)

// trace runs the engine, and returns it with every car that departed, as the plain simulator would describe it.
func trace(t *testing.T, s *Station, run queue.Run) (*engine, []*plainCar) {
	t.Helper()
	var cars []*plainCar
	e := s.newEngine(run, 0)
	e.onDeparture = func(train *outbound) {
		for _, l := range train.loads {
			for _, front := range l.edges[:l.cars()] {
				car := &plainCar{train: l.train, offsetCm: front, block: l.block, service: train.service, missed: l.missed, began: train.began}
				copy(car.began[:], l.began[:])
				cars = append(cars, car)
			}
		}
	}
	if err := e.run(t.Context()); err != nil {
		t.Fatal(err)
	}
	return e, cars
}

func departedBefore(end float64, cars []*plainCar) []*plainCar {
	cars = slices.DeleteFunc(slices.Clone(cars), func(car *plainCar) bool { return car.noTrain || car.began[Stages] >= end })
	slices.SortFunc(cars, func(a, b *plainCar) int { return cmp.Or(a.train-b.train, a.offsetCm-b.offsetCm) })
	return cars
}

func randomStations() int {
	if testing.Short() {
		return 60
	}
	return 300
}

func TestEveryCarAgreesWithThePlainSimulator(t *testing.T) {
	var (
		compared, rehumped, missed int
		stationsWith               [Stages]int
	)
	for seed := range randomStations() {
		s, run := randomStation(t, seed), queue.Run{Days: 8, WarmUpDays: seed % 3, Seed: uint32(seed)}
		end := float64(run.Days) * week.Day
		var all []*plainCar
		newPlain(s, run, func(car *plainCar) { all = append(all, car) }).runUntil(end)
		_, traced := trace(t, s, run)

		got, want := departedBefore(end, traced), departedBefore(end, all)
		if len(got) != len(want) {
			t.Fatalf("station %d: %d cars departed, and %d in the plain simulator", seed, len(got), len(want))
		}
		var stageMin [Stages]float64
		for i, w := range want {
			g := got[i]
			same := g.train == w.train && g.offsetCm == w.offsetCm && g.service == w.service && g.missed == w.missed
			if !same || !floats.EqualApprox(g.began[:], w.began[:], 1e-9) {
				t.Fatalf("station %d: a car is\n%+v, and in the plain simulator\n%+v", seed, *g, *w)
			}
			for stage := range Stages {
				stageMin[stage] += w.began[stage+1] - w.began[stage]
			}
			rehumped += w.rehumps
			if w.missed {
				missed++
			}
		}
		compared += len(want)
		for stage, minutes := range stageMin {
			if minutes > 0 {
				stationsWith[stage]++
			}
		}
	}
	t.Logf("%d cars, %d humpings again, %d missed connections; stations with each stage: %v", compared, rehumped, missed, stationsWith)
	if rehumped == 0 || missed == 0 || slices.Min(stationsWith[:]) < randomStations()/20 {
		t.Error("the stations leave a part of the model untried")
	}
}

// The cars that remain are counted where they stand, so nothing makes this sum come out but that no car is lost or doubled.
func TestCarsInAreCarsOutAndCarsInside(t *testing.T) {
	var noTrain, remaining int
	for seed := range 150 { // fewer would leave no car remaining
		e, _ := trace(t, randomStation(t, seed), queue.Run{Days: 3, WarmUpDays: 1, Seed: 1})
		found := 0
		for _, b := range e.tally.blocks {
			found += b.departed + b.noTrain + b.remaining
			noTrain += b.noTrain
			remaining += b.remaining
		}
		standing := 0
		e.eachInside(func(c cut, _ float64) { standing += c.cars() })
		parks := e.tally.parks
		if found != e.tally.arrivedCars || standing != e.inside || standing != parks[0]+parks[1]+parks[2] {
			t.Errorf("station %d: %d cars arrived, and %d are found; %d stand in it, %d are counted inside, and the parks have %v",
				seed, e.tally.arrivedCars, found, standing, e.inside, parks)
		}
	}
	if noTrain == 0 || remaining == 0 {
		t.Errorf("%d cars had no train and %d remained, which leaves a term untried", noTrain, remaining)
	}
}

// The mean cars in a park come from its level over time, and the times from each car's history.
func TestLittlesLawHoldsInEachPark(t *testing.T) {
	s := busyStation(t)
	r := simulate(t, s, queue.Run{Days: 200, WarmUpDays: 7, Seed: 1})
	perMinute := r.Cars.Arrived / week.Day
	minutes := func(from, to Stage) (sum float64) {
		for _, e := range r.StageMin[from:to] {
			sum += e.Mean
		}
		return sum
	}
	const edges = 0.003 // the cars that are inside as the days start and end
	near.Check(t, "the receiving park", r.MeanCars[ReceivingPark]/(perMinute*minutes(Approach, RoomWait)), 1, edges)
	near.Check(t, "the bowl", r.MeanCars[BowlPark]/(perMinute*minutes(RoomWait, DepartureCrewWait)), 1, edges)
	near.Check(t, "the departure park", r.MeanCars[DeparturePark]/(perMinute*minutes(DepartureCrewWait, Stages)), 1, edges)
}

func TestTheReceivingSideIsTheQueuesWhenTheBowlNeverBinds(t *testing.T) {
	compared := 0
	for seed := range randomStations() / 8 {
		s := randomStation(t, seed).unlimited(BowlTracks)
		s.Working.UrgentFirst = false
		s.Traffic = NewTraffic([][]Car{train(8)}, nil)
		s.Services = []Service{{Blocks: []int{0}, MaxCars: 1000}}
		lay(t, s, nil, 0)
		run := queue.Run{Days: 20, WarmUpDays: 2, Seed: uint32(seed), Replications: 2}
		want, err := s.Yard.Simulate(t.Context(), run, s.Working.Policy, 0, nil)
		if err != nil {
			continue // it is overloaded
		}
		compared++
		got := simulate(t, s, run)
		near.Check(t, "a train's dwell", got.TrainDwellMin.Mean, want.DwellMin.Mean, 1e-9)
		near.Check(t, "its interval", got.TrainDwellMin.High, want.DwellMin.High, 1e-9)
		if s.Yard.Lengths.SD == 0 { // so that a car's mean is a train's
			near.Check(t, "the approach", got.StageMin[Approach].Mean, want.ApproachMin.Mean, 1e-9)
			near.Check(t, "the wait for a crew", got.StageMin[ArrivalCrewWait].Mean, want.CrewWaitMin.Mean, 1e-9)
			near.Check(t, "the wait for the hump", got.StageMin[HumpWait].Mean, want.HumpWaitMin.Mean, 1e-9)
		}
	}
	if compared < randomStations()/16 {
		t.Errorf("only %d stations were compared", compared)
	}
}

func TestEachTrainOfTheTrafficComesOnceInARound(t *testing.T) {
	s := bare(t, 60, train(1), Service{Blocks: []int{0}, MaxCars: 1})
	s.Traffic = NewTraffic([][]Car{train(1), train(2), train(3), train(4)}, nil)
	arrivals, orders := s.newArrivals(queue.Run{Seed: 1}, 0), map[[4]int]bool{}
	for range 20 {
		var round [4]int
		for i := range round {
			_, c := arrivals.next()
			round[i] = c.cars
		}
		orders[round] = true
		if slices.Sort(round[:]); round != [4]int{1, 2, 3, 4} {
			t.Fatalf("a round has the trains %v", round)
		}
	}
	if len(orders) < 5 {
		t.Errorf("20 rounds have only %d orders", len(orders))
	}
}

func TestAConsistGathersItsCarsByBlockAndKeepsTheirOrder(t *testing.T) {
	c := newConsist([]Car{{2, 10}, {0, 20}, {2, 30}, {0, 40}, {1, 50}})
	want := []cut{{0, []int{0, 20, 60}}, {1, []int{60, 110}}, {2, []int{110, 120, 150}}}
	if !slices.EqualFunc(c.cuts, want, func(a, b cut) bool { return a.block == b.block && slices.Equal(a.edges, b.edges) }) {
		t.Errorf("the cuts are %v, want %v", c.cuts, want)
	}
}
