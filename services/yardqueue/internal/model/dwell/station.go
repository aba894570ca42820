// Package dwell follows cars through a whole station: reception, the hump, accumulation in the bowl, finishing on the
// leads, and departure. Its receiving yard is that of package queue. Times are minutes on the clock of package week,
// and lengths are whole centimetres, so that what fits on a track does not depend on the order of a sum.
package dwell

import (
	"github.com/hirka-rail/hirka/internal/model/regime"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/queue"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/week"
)

// Station is a station, its traffic and the way in which its hump is worked. A limit of 0 is no limit.
type Station struct {
	Yard    queue.Yard
	Working Working
	Traffic *Traffic
	// Blocks names the destinations. Everything else refers to them by their place here.
	Blocks []string
	Bowl   Bowl
	// Services are the outbound trains. Where two could take the same cars at the same moment, the first does.
	Services  []Service
	Leads     Leads
	Departure Departure
	// ConnectionMin books a car on the first train whose cut-off is at least so long after its arrival.
	ConnectionMin float64

	manyHumps *manyHumps // nil in a real station
}

// Working is a way to work the hump.
type Working struct {
	Policy regime.Policy
	// UrgentFirst humps the most urgent of the ready trains, in place of the first.
	UrgentFirst bool
}

// Bowl is the classification tracks, and what becomes of a car whose track is full.
type Bowl struct {
	// Tracks has one track for each block that a service takes. [Station.LayTracks] sees to that.
	Tracks []Track
	// StopsHump keeps such a car on the hump. Otherwise it goes to an overflow track, which is humped again
	// RehumpAfterMin, above 0, after its first car came. That takes PullBackMin besides the humping.
	StopsHump                   bool
	RehumpAfterMin, PullBackMin float64
}

// Service is an outbound train that runs again and again.
type Service struct {
	Blocks []int
	// Departures are its times in the week. With none it leaves whenever it is full, and must have a limit.
	Departures []float64
	// CutOffMin is how long before a departure it closes. With fewer cars than MinCars, or none, it is cancelled.
	CutOffMin float64
	MinCars   int
	// MaxLengthCm holds the longest car.
	MaxCars, MaxLengthCm int
	Finishing            Finishing
}

// Timetabled reports whether the service leaves by the timetable.
func (s *Service) Timetabled() bool { return len(s.Departures) > 0 }

func (s *Service) limited() bool { return s.MaxCars > 0 || s.MaxLengthCm > 0 }

// fill returns the share of the service's tighter limit that some cars take up. It is 0 without limits.
func (s *Service) fill(cars, lengthCm int) (share float64) {
	if s.MaxCars > 0 {
		share = float64(cars) / float64(s.MaxCars)
	}
	if s.MaxLengthCm > 0 {
		share = max(share, float64(lengthCm)/float64(s.MaxLengthCm))
	}
	return share
}

// Finishing is the work on a lead that makes a closed train fit to be pulled.
type Finishing struct{ FixedMin, PerCarMin, PerBlockMin float64 }

// Minutes returns the time for a train of so many cars and blocks.
func (f Finishing) Minutes(cars float64, blocks int) float64 {
	return f.FixedMin + f.PerCarMin*cars + f.PerBlockMin*float64(max(blocks-1, 0))
}

// Leads finish trains, and pull them to the departure tracks.
type Leads struct {
	Count   int
	PullMin float64
	Closed  week.Closures
}

// Departure is the departure yard.
type Departure struct {
	Tracks, Crews int
	Inspection    queue.Inspection
	// Closed stops inspections.
	Closed      week.Closures
	Locomotives int
	// TurnMin is how long a locomotive is away.
	TurnMin float64
}

// Random reports whether anything in the station depends on the seed.
func (s *Station) Random() bool {
	return s.Yard.Random() || s.Traffic.shuffled(&s.Yard) || s.Departure.Inspection.Random()
}

// Stage is a part of a car's stay.
type Stage int

// The stages, in the order in which a car passes them.
const (
	Approach Stage = iota
	ArrivalCrewWait
	ArrivalInspection
	HumpWait
	Humping
	RoomWait
	Accumulation
	LeadWait
	FinishingWork
	DepartureTrackWait
	Pull
	DepartureCrewWait
	DepartureInspection
	TimetableWait
	LocomotiveWait
	Stages // their number
)

// Park is a part of the station.
type Park int

// A car is in the receiving park until its train's humping ends, and in the bowl until its pull does.
const (
	ReceivingPark Park = iota
	BowlPark
	DeparturePark
	Parks // their number
)
