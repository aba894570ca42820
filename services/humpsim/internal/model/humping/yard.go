// Package humping breaks up whole trains: it forms the cuts, pushes them, plans their braking and
// rolls them into a bowl that remembers, then rates the regimes by time, risk and cost.
package humping

import (
	"math"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/brake"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/design"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/push"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/stock"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/track"
)

// Yard is a hump and the way it is worked.
type Yard struct {
	Crests  []*track.Crest
	Tracks  []string
	Fleet   stock.Fleet
	Runners design.Runners
	Control brake.Control
	// ResistanceErrorSD is the error with which a rolling car's resistance is measured.
	ResistanceErrorSD             float64
	CouplingMS, CarefulCouplingMS float64

	PushDistanceM                 float64
	ReturnMin, SetOutMin          float64
	TrimPerCarMin, TrimPerGapMMin float64
	TrainsBetweenTrims            int
	Uncoupling                    Uncoupling
	// FailedSeparationMin, StallMin and CloseUpMin are the time that the hump loses to one such event.
	FailedSeparationMin, StallMin, CloseUpMin float64
	// TwoLocomotives take the trains in turn, and the hump waits at least ChangeoverMin between them.
	TwoLocomotives bool
	ChangeoverMin  float64
	// StandingM has the length of cars on some tracks before the first train. The rest are drawn.
	StandingM map[int]float64

	// Assigned has the tracks of some destinations. FaultyTrack is −1 if there is none.
	Assigned      map[string]int
	FaultyTrack   int
	MaxCutLengthM float64
}

// TrackLengthM returns the length of a bowl track.
func (y *Yard) TrackLengthM(track int) float64 {
	route := y.Crests[0].Routes[track]
	return route.EndM - route.BowlM
}

// ControlOn returns the control of a crest in a weather, with an operator's table if it needs one and has none.
func (y *Yard) ControlOn(crest *track.Crest, air *stock.Air) brake.Control {
	c := y.Control
	if c.Method == brake.ByWeight && len(c.Table) == 0 {
		c.Table = brake.NewTable(crest, air, y.CouplingMS, c)
	}
	return c
}

// Notices returns what is doubtful about the hump itself.
func (y *Yard) Notices() (notices []fault.Notice) {
	const toleranceM = 0.02 // under 1% of a train's fuel
	for _, c := range y.Crests[1:] {
		if aboveM := c.ReceivingAboveM(y.Crests[0]); math.Abs(aboveM) > toleranceM {
			notices = append(notices, reason.CrestLevelsDiffer.With(c.Name, aboveM, y.Crests[0].Name))
		}
	}
	return notices
}

// Setup is what every train of a request is humped with.
type Setup struct {
	Yard       *Yard
	Locomotive *push.Locomotive
	Air        *stock.Air
	Trains     Trains
	Seed       uint32
}
