package queue

import (
	"math"
	"math/rand/v2"

	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/internal/model/traffic"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/arrival"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/gamma"
)

// blockSize is how many trains are drawn at a time: few enough to stay in the first-level cache.
const blockSize = 256

// Train is all that chance decides about one train. No policy has a say in it.
type Train struct {
	// Order counts from 0 in order of arrival.
	Order                        int
	Arrived, Cars, InspectionMin float64
}

// Source draws the trains of one replication, each figure from its own stream.
type Source struct {
	yard        *Yard
	times       *arrival.Times
	lengths     *rand.Rand
	inspections *gamma.Sampler // nil if there is no chance in them
	replayed    bool
	drawn       int

	numbers [blockSize]float64
	block   [blockSize]Train
}

// Resized returns a train with another number of cars, and the same luck in its inspection.
func (y *Yard) Resized(t Train, cars float64) Train {
	if cars != t.Cars && t.InspectionMin > 0 {
		t.InspectionMin = t.InspectionMin / y.Inspection.MeanMin(t.Cars) * y.Inspection.MeanMin(cars)
	}
	t.Cars = cars
	return t
}

// NewSource starts a replication's trains at a moment.
func (y *Yard) NewSource(seed uint32, replication int, from float64) *Source {
	s := &Source{
		yard: y, replayed: y.Flow.Replay() != nil,
		times:   y.Flow.Times(seed, replication, from),
		lengths: chance.Stream(seed, "yard train lengths", replication),
	}
	if y.Inspection.Random() {
		s.inspections = gamma.New(traffic.Shape(y.Inspection.Variation), chance.Source(seed, "yard inspections", replication))
	}
	return s
}

// Next returns the next trains, which last until the next call. There are none once a replay has ended.
func (s *Source) Next() []Train {
	times := s.times.Next(s.numbers[:])
	trains := s.block[:len(times)]
	lengths, inspection := &s.yard.Lengths, s.yard.Inspection
	alike := len(lengths.Sample) == 0 && lengths.SD == 0
	for i, arrived := range times {
		cars := lengths.Nominal
		if !alike {
			cars = s.length(s.drawn + i)
		}
		trains[i] = Train{s.drawn + i, arrived, cars, inspection.MeanMin(cars)}
	}
	s.drawn += len(trains)
	if s.inspections != nil {
		factors := s.numbers[:len(trains)]
		s.inspections.Fill(factors)
		for i, factor := range factors {
			trains[i].InspectionMin *= factor
		}
	}
	return trains
}

func (s *Source) length(order int) float64 {
	l := &s.yard.Lengths
	switch {
	case len(l.Sample) == 0:
		reach := math.Floor(l.Nominal - 1) // the same on both sides, which keeps the mean
		return l.Nominal + min(max(math.Round(l.SD*s.lengths.NormFloat64()), -reach), reach)
	case s.replayed:
		return l.Sample[order]
	}
	return l.Sample[s.lengths.IntN(len(l.Sample))]
}
