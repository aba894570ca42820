package dwell

import (
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/model/regime"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/queue"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/week"
)

const daysAWeek = week.Length / week.Day

// Receiving returns the receiving yard with the lengths of the trains that really come. It is for measuring loads.
func (s *Station) Receiving() *queue.Yard {
	y := s.Yard
	if !s.Traffic.recut(&y) {
		y.Lengths = queue.Lengths{Nominal: y.Lengths.Nominal, Sample: s.Traffic.lengths()}
	}
	return &y
}

// FastestLoad returns the receiving yard's load if every train takes the fastest regime.
func (s *Station) FastestLoad() queue.Load {
	y := s.Receiving()
	return y.NewGauge().Load(regime.Policy{y.Fastest()})
}

// Demand is what the mean flows ask of a station, worked out without simulating it.
type Demand struct {
	station *Station
	// blockCars is each block's cars a day, and departures the timetable's trains a day that take it.
	blockCars, departures []float64
	meanCarCm             float64
}

// Demand returns the station's demand. It reads the services' blocks, departures and limits now, and their times later.
func (s *Station) Demand() *Demand {
	d := &Demand{station: s, blockCars: make([]float64, len(s.Blocks)), departures: make([]float64, len(s.Blocks))}
	var cars, lengthCm float64
	for _, train := range s.Traffic.cycle() {
		for _, car := range train {
			d.blockCars[car.Block]++
			cars++
			lengthCm += float64(car.LengthCm)
		}
	}
	d.meanCarCm = lengthCm / cars
	carsPerDay := s.Yard.Flow.TrainsPerDay() * s.Receiving().Lengths.Mean()
	for i := range d.blockCars {
		d.blockCars[i] *= carsPerDay / cars
	}
	for _, service := range s.Services {
		for _, block := range service.Blocks {
			d.departures[block] += float64(len(service.Departures)) / daysAWeek
		}
	}
	return d
}

// places returns the cars of mean length that a service holds, or infinity.
func (d *Demand) places(s *Service) float64 {
	places := never
	if s.MaxCars > 0 {
		places = float64(s.MaxCars)
	}
	if s.MaxLengthCm > 0 {
		places = min(places, float64(s.MaxLengthCm)/d.meanCarCm)
	}
	return places
}

// Cars returns the expected length of a service's train. A block's flow is shared evenly among its departures.
func (d *Demand) Cars(s *Service) float64 {
	if !s.Timetabled() {
		return d.places(s)
	}
	cars := 0.0
	for _, block := range s.Blocks {
		cars += d.blockCars[block] / d.departures[block]
	}
	return min(cars, d.places(s))
}

// UnhinderedMin returns the time from the arrival of a mean train to the end of its humping at the slowest regime,
// if it never waits.
func (d *Demand) UnhinderedMin() float64 {
	y := d.station.Receiving()
	cars, slowest := y.Lengths.Mean(), 0.0
	for _, r := range y.Regimes {
		slowest = max(slowest, r.HumpMinFor(cars/y.Lengths.Nominal))
	}
	return y.Inspection.MeanMin(cars) + slowest
}

// PreparationMin returns the time from closing until a train of the expected length is ready, if it never waits.
func (d *Demand) PreparationMin(s *Service) float64 {
	return d.leadMin(s) + d.station.Departure.Inspection.MeanMin(d.Cars(s))
}

func (d *Demand) leadMin(s *Service) float64 {
	return s.Finishing.Minutes(d.Cars(s), len(s.Blocks)) + d.station.Leads.PullMin
}

// overload returns why the mean flows are too much for the station beyond its hump, if they seem to be.
// It only explains: the simulation decides, since the number of trains that will run is not known exactly.
func (d *Demand) overload() (cause fault.Notice, found bool) {
	if cause, found = d.tooFewPlaces(); found {
		return cause, true
	}
	s := d.station
	var leadMin, trackMin, crewMin, locomotiveMin float64
	for i, trains := range d.trainsPerDay() {
		service := &s.Services[i]
		inspectionMin := s.Departure.Inspection.MeanMin(d.Cars(service))
		leadMin += trains * d.leadMin(service)
		trackMin += trains * (s.Leads.PullMin + inspectionMin)
		crewMin += trains * inspectionMin
		locomotiveMin += trains * s.Departure.TurnMin
	}
	for _, need := range []struct {
		kind    *reason.Kind
		count   int
		workMin float64
	}{
		{reason.ShortOfLeads, s.Leads.Count, leadMin / s.Leads.Closed.OpenShare()},
		{reason.ShortOfDepartureCrews, s.Departure.Crews, crewMin / s.Departure.Closed.OpenShare()},
		{reason.ShortOfLocomotives, s.Departure.Locomotives, locomotiveMin},
		{reason.ShortOfDepartureTracks, s.Departure.Tracks, trackMin},
	} {
		if needed := need.workMin / week.Day; need.count > 0 && needed > float64(need.count) {
			return need.kind.With(needed, need.count), true
		}
	}
	return fault.Notice{}, false
}

// trainsPerDay returns how often each service is expected to run. A block with a timetable is left to it, and any other
// to its first service.
func (d *Demand) trainsPerDay() []float64 {
	services := d.station.Services
	trains := make([]float64, len(services))
	taken := make([]bool, len(d.blockCars))
	for i := range services {
		s := &services[i]
		if s.Timetabled() {
			trains[i] = float64(len(s.Departures)) / daysAWeek * min(1, d.Cars(s)/float64(max(s.MinCars, 1)))
			continue
		}
		for _, block := range s.Blocks {
			if d.departures[block] == 0 && !taken[block] {
				taken[block] = true
				trains[i] += d.blockCars[block] / d.places(s)
			}
		}
	}
	return trains
}

// tooFewPlaces looks for a block, or a train's blocks, with more cars than all the trains that take any of them can hold.
func (d *Demand) tooFewPlaces() (cause fault.Notice, found bool) {
	s := d.station
	takers := make([][]int, len(s.Blocks))
	var sets [][]int
	for i, service := range s.Services {
		sets = append(sets, service.Blocks)
		for _, block := range service.Blocks {
			if takers[block] = append(takers[block], i); len(takers[block]) == 1 {
				sets = append(sets, []int{block})
			}
		}
	}
	for _, blocks := range sets {
		var (
			cars, places float64
			names        []string
		)
		counted := make([]bool, len(s.Services))
		for _, block := range blocks {
			cars += d.blockCars[block]
			names = append(names, s.Blocks[block])
			for _, i := range takers[block] {
				if !counted[i] {
					counted[i] = true
					places += d.placesPerDay(&s.Services[i])
				}
			}
		}
		const rounding = 1e-9
		if cars > places+rounding {
			return reason.ShortOfPlaces.With(names, cars, places), true
		}
	}
	return fault.Notice{}, false
}

func (d *Demand) placesPerDay(s *Service) float64 {
	if !s.Timetabled() {
		return never
	}
	return d.places(s) * float64(len(s.Departures)) / daysAWeek
}

// SampleTrains returns some trains that a service might close with, of at most maxCars: the traffic's cars for its blocks,
// in the order in which they come. Those of a timetable range from half the expected length to one and a half times it.
// There are none if no car is for the service.
func (d *Demand) SampleTrains(s *Service, maxCars int) (trains [][]Car) {
	const samples = 12
	var cars []Car
	for _, train := range d.station.Traffic.cycle() {
		for _, car := range train {
			if len(cars) < samples*maxCars && slices.Contains(s.Blocks, car.Block) {
				cars = append(cars, car)
			}
		}
	}
	if len(cars) == 0 {
		return nil
	}
	next := 0
	for i := range samples {
		length := d.Cars(s)
		if s.Timetabled() {
			length = min(length*(0.5+float64(i)/(samples-1)), d.places(s))
		}
		train := make([]Car, min(max(int(length), 1), maxCars))
		for j := range train {
			train[j] = cars[next%len(cars)]
			next++
		}
		trains = append(trains, train)
	}
	return trains
}

// FitFinishing returns the line of least squares through the times of some trains, with neither term below 0.
func FitFinishing(cars, minutes []float64) Finishing {
	mean := stat.Mean(minutes, nil)
	if slices.Min(cars) == slices.Max(cars) {
		return Finishing{FixedMin: mean}
	}
	fixed, perCar := stat.LinearRegression(cars, minutes, nil, false)
	switch {
	case perCar < 0:
		return Finishing{FixedMin: mean}
	case fixed < 0:
		return Finishing{PerCarMin: mean / stat.Mean(cars, nil)}
	}
	return Finishing{FixedMin: fixed, PerCarMin: perCar}
}
