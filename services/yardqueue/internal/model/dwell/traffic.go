package dwell

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/queue"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/week"
)

// Car is one car. Its length is above 0.
type Car struct{ Block, LengthCm int }

// Slot is an arrival that recurs each week. Train is a place among the traffic's trains.
type Slot struct {
	At    float64
	Train int
}

// Traffic is the cars that arrive.
type Traffic struct {
	trains    [][]Car
	consists  []consist // of those
	timetable []Slot    // in order of time
}

// NewTraffic returns the traffic of some trains, each of at least one car. They arrive by a timetable or,
// if that is empty, at the times of the yard's flow.
func NewTraffic(trains [][]Car, timetable []Slot) *Traffic {
	t := &Traffic{trains: trains, timetable: slices.Clone(timetable)}
	slices.SortStableFunc(t.timetable, func(a, b Slot) int { return cmp.Compare(a.At, b.At) })
	for _, cars := range trains {
		t.consists = append(t.consists, newConsist(cars))
	}
	return t
}

// MeanCars returns the mean length of a train.
func (t *Traffic) MeanCars() float64 { return stat.Mean(t.lengths(), nil) }

// MeanIntervalMin returns the mean time between the trains of a timetable. The yard's flow must have it too.
func (t *Traffic) MeanIntervalMin() float64 { return week.Length / float64(len(t.timetable)) }

func (t *Traffic) lengths() (lengths []float64) {
	for _, cars := range t.cycle() {
		lengths = append(lengths, float64(len(cars)))
	}
	return lengths
}

// cycle returns the trains, each as often as it comes before the traffic repeats.
func (t *Traffic) cycle() (trains [][]Car) {
	if len(t.timetable) == 0 {
		return t.trains
	}
	for _, slot := range t.timetable {
		trains = append(trains, t.trains[slot.Train])
	}
	return trains
}

// shuffled reports whether the trains come in a random order.
func (t *Traffic) shuffled(y *queue.Yard) bool {
	return len(t.timetable) == 0 && len(t.trains) > 1 && y.Flow.Replay() == nil
}

// recut reports whether the yard has its own lengths of trains, to which the traffic's cars are cut.
func (t *Traffic) recut(y *queue.Yard) bool {
	return len(t.timetable) == 0 && (len(y.Lengths.Sample) > 0 || y.Lengths.SD > 0)
}

// cut is cars of one block that came on one train. The engine moves cuts, and splits one only where a limit falls in it.
type cut struct {
	block int
	// edges has the distance from the head of the train to the front of each car, and then to the rear of the last.
	edges []int
}

func (c *cut) cars() int { return len(c.edges) - 1 }

func (c *cut) lengthCm() int { return c.edges[len(c.edges)-1] - c.edges[0] }

// fitting returns how many cars from the front fit in a length.
func (c *cut) fitting(roomCm int) int {
	cars := c.cars()
	for cars > 0 && c.edges[cars]-c.edges[0] > roomCm {
		cars--
	}
	return cars
}

// consist is a train's cars, gathered into one cut for each block, in the order of the blocks.
type consist struct {
	cuts []cut
	cars int
}

func newConsist(cars []Car) consist {
	sorted := slices.Clone(cars)
	slices.SortStableFunc(sorted, func(a, b Car) int { return cmp.Compare(a.Block, b.Block) })
	c := consist{cars: len(cars)}
	edges, first := make([]int, len(cars)+1), 0
	for i, car := range sorted {
		edges[i+1] = edges[i] + car.LengthCm
		if i+1 == len(sorted) || sorted[i+1].Block != car.Block {
			c.cuts = append(c.cuts, cut{block: car.Block, edges: edges[first : i+2]})
			first = i + 1
		}
	}
	return c
}

// arrivals draws the trains of one replication. No way of working has a say in them.
type arrivals struct {
	traffic *Traffic
	yard    *queue.Yard
	source  *queue.Source
	drawn   []queue.Train

	// The next slot of a timetable is in the week that starts at monday.
	slot   int
	monday float64

	deck    []int // the order of the traffic's trains in this round
	dealt   int
	shuffle *rand.Rand // nil if the order is kept
	spare   []Car      // what is left of the last train that was recut
	cars    []Car      // a buffer
}

func (s *Station) newArrivals(run queue.Run, replication int) *arrivals {
	t, from := s.Traffic, run.Start()
	a := &arrivals{traffic: t, yard: &s.Yard, source: s.Yard.NewSource(run.Seed, replication, from), monday: week.Start(from)}
	for a.slot < len(t.timetable) && a.monday+t.timetable[a.slot].At < from {
		a.slot++
	}
	for i := range t.trains {
		a.deck = append(a.deck, i)
	}
	if t.shuffled(&s.Yard) {
		a.shuffle = chance.Stream(run.Seed, "station consists", replication)
	}
	return a
}

// next returns the next train and its cars. Once a replay has ended, it returns one that never arrives.
func (a *arrivals) next() (queue.Train, consist) {
	if len(a.drawn) == 0 {
		a.drawn = a.source.Next()
	}
	if len(a.drawn) == 0 {
		return queue.Train{Arrived: never}, consist{}
	}
	train := a.drawn[0]
	a.drawn = a.drawn[1:]

	var c consist
	switch {
	case len(a.traffic.timetable) > 0:
		slot := a.nextSlot()
		train.Arrived = slot.At
		c = a.traffic.consists[slot.Train]
	case a.traffic.recut(a.yard):
		c = a.cutTo(int(math.Round(train.Cars)))
	default:
		c = a.traffic.consists[a.deal()]
	}
	return a.yard.Resized(train, float64(c.cars)), c
}

func (a *arrivals) nextSlot() Slot {
	if a.slot == len(a.traffic.timetable) {
		a.slot = 0
		a.monday += week.Length
	}
	slot := a.traffic.timetable[a.slot]
	slot.At += a.monday
	a.slot++
	return slot
}

// deal returns the next of the traffic's trains. Each comes once in a round, which keeps the flows exact.
func (a *arrivals) deal() int {
	if a.dealt == 0 && a.shuffle != nil {
		a.shuffle.Shuffle(len(a.deck), func(i, j int) { a.deck[i], a.deck[j] = a.deck[j], a.deck[i] })
	}
	train := a.deck[a.dealt]
	a.dealt = (a.dealt + 1) % len(a.deck)
	return train
}

// cutTo makes a train of the next so many cars.
func (a *arrivals) cutTo(cars int) consist {
	a.cars = a.cars[:0]
	for len(a.cars) < cars {
		if len(a.spare) == 0 {
			a.spare = a.traffic.trains[a.deal()]
		}
		n := min(cars-len(a.cars), len(a.spare))
		a.cars = append(a.cars, a.spare[:n]...)
		a.spare = a.spare[n:]
	}
	return newConsist(a.cars)
}
