package dwell

import (
	"slices"

	"github.com/hirka-rail/hirka/internal/model/regime"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/week"
)

// Resource is something that a station has only so much of.
type Resource int

// The resources, in the order in which a car meets them.
const (
	ReceivingTracks Resource = iota
	ReceivingCrews
	Hump
	BowlTracks
	TrainLength // of the timetable's trains
	FinishingLeads
	DepartureTracks
	DepartureCrews
	Locomotives
	Resources // their number
)

// Counts returns how many the station has of each resource, or 0 where it sets no limit.
func (s *Station) Counts() [Resources]int {
	counts := [Resources]int{
		ReceivingTracks: s.Yard.Tracks,
		ReceivingCrews:  s.Yard.Crews,
		FinishingLeads:  s.Leads.Count,
		DepartureTracks: s.Departure.Tracks,
		DepartureCrews:  s.Departure.Crews,
		Locomotives:     s.Departure.Locomotives,
	}
	if slices.ContainsFunc(s.Yard.Regimes, func(r regime.Regime) bool { return r.BusyMin() > 0 }) {
		counts[Hump] = 1
	}
	for _, track := range s.Bowl.Tracks {
		if track.LengthCm > 0 {
			counts[BowlTracks]++
		}
	}
	for i := range s.Services {
		if service := &s.Services[i]; service.Timetabled() && service.limited() {
			counts[TrainLength]++
		}
	}
	return counts
}

// manyHumps stands for a hump for every train, so that humping takes its time and no train waits for it.
// That time is added to each train's preparation, and the one hump then passes the train at once.
type manyHumps struct {
	regime regime.Regime
	closed week.Closures
}

// humped returns when the humping of a ready train ends, for a train so many times the usual length.
func (h *manyHumps) humped(ready, size float64) float64 {
	gate := h.closed.Gate()
	return gate.Open(ready) + h.regime.HumpMinFor(size)
}

// unlimited returns a copy of the station with no limit on one resource.
func (s *Station) unlimited(r Resource) *Station {
	c := *s
	switch r {
	case ReceivingTracks:
		c.Yard.Tracks = 0
	case ReceivingCrews:
		c.Yard.Crews = 0
	case Hump:
		c.manyHumps = &manyHumps{regime: s.Yard.Regimes[s.Working.Policy.At(0)], closed: s.Yard.HumpClosed}
		c.Yard.Regimes = make([]regime.Regime, len(s.Yard.Regimes))
		c.Yard.HumpClosed = week.Closures{}
		c.Bowl.PullBackMin = 0
	case BowlTracks:
		c.Bowl.Tracks = slices.Clone(s.Bowl.Tracks)
		for i := range c.Bowl.Tracks {
			c.Bowl.Tracks[i].LengthCm = 0
		}
	case TrainLength:
		c.Services = slices.Clone(s.Services)
		for i := range c.Services {
			if service := &c.Services[i]; service.Timetabled() {
				service.MaxCars, service.MaxLengthCm = 0, 0
			}
		}
	case FinishingLeads:
		c.Leads.Count = 0
	case DepartureTracks:
		c.Departure.Tracks = 0
	case DepartureCrews:
		c.Departure.Crews = 0
	case Locomotives:
		c.Departure.Locomotives = 0
	}
	return &c
}
