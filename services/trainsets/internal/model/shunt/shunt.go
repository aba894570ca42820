// Package shunt says what a shunting plan means: how cars move on a sorting device, what fits, and
// how long it takes. It knows nothing of how plans are made, so [Replay] can judge any planner.
package shunt

import (
	"slices"
	"strconv"
)

// Device is a kind of sorting device.
type Device int

const (
	// OneSided has one park. The locomotive pulls tracks back over the hump and humps them again, so
	// a track's cars reach the crest in the order in which they entered it.
	OneSided Device = iota + 1
	// TwoSided has a park on each side of a small hump. The locomotive pushes one track at a time
	// into the other park, so its cars reach the crest in reverse order. With m tracks a park, the
	// first pass fills tracks 0 to m − 1, and the other park has m to 2m − 1.
	TwoSided
)

// Parks returns the number of parks.
func (d Device) Parks() int { return int(d) }

// Yard is a device with its measures.
type Yard struct {
	Device Device
	// Tracks is the number of tracks in a park.
	Tracks int
	// TrackM is the usable length of each track of every park, or nil for no limit.
	TrackM []float64
	// Names has the name of each track of every park, or is nil.
	Names []string
	// LeadM is the most that can be pulled back at once on a one-sided device, or 0 for no limit.
	// The first pass comes from a receiving track, and is not bound by it.
	LeadM float64
	// JoinOnLead ends a closing join by drawing the train out, so that no track need hold all of it.
	JoinOnLead bool
	Geometry   Geometry
}

// Park returns the park of a track, 0 or 1.
func (y Yard) Park(track int) int { return track / y.Tracks }

// Name returns a track's name, or else its number.
func (y Yard) Name(track int) string {
	if y.Names == nil {
		return strconv.Itoa(track)
	}
	return y.Names[track]
}

// WithinParks returns the yard with no track of a two-sided device longer than its parks.
func (y Yard) WithinParks() Yard {
	if y.Device != TwoSided || y.Geometry.ParkM == 0 {
		return y
	}
	lengths := slices.Repeat([]float64{y.Geometry.ParkM}, y.Tracks*y.Device.Parks())
	for track, lengthM := range y.TrackM {
		lengths[track] = min(lengths[track], lengthM)
	}
	y.TrackM = lengths
	return y
}

// Holds reports whether cars of some length fit in a space, forgiving the error of summing them.
func Holds(spaceM, carsM float64) bool { return carsM <= spaceM+1e-6 }

// End says which group must lead the formed train, standing deepest on its track.
type End int

// The choices of a leading end.
const (
	EitherEnd End = iota
	FirstGroup
	LastGroup
)

// Train is the cars to put in order: those that arrive, as they reach the crest at the first pass,
// and then those that already stand on the tracks.
type Train struct {
	// Groups has each car's group. Groups count from 0 with no gaps.
	Groups  []int
	CarM    []float64
	Leading End
	// NoHump marks the cars that must not roll freely. It is nil if there are none.
	NoHump []bool
	// Standing has the cars that start on each track of the first park, deepest first.
	// It may leave out the last tracks, and is nil if there are no such cars.
	Standing [][]int
}

// Arriving returns the number of cars that the first pass humps.
func (t Train) Arriving() int {
	cars := len(t.Groups)
	for _, standing := range t.Standing {
		cars -= len(standing)
	}
	return cars
}

// Rolls reports whether a car may roll freely.
func (t Train) Rolls(car int) bool { return t.NoHump == nil || !t.NoHump[car] }

// Load returns the count and the length of some cars.
func (t Train) Load(cars []int) Load {
	load := Load{Cars: len(cars)}
	for _, car := range cars {
		load.LengthM += t.CarM[car]
	}
	return load
}

// GroupCount returns the number of groups.
func (t Train) GroupCount() int { return slices.Max(t.Groups) + 1 }

// LengthM returns the length of all the cars.
func (t Train) LengthM() (total float64) {
	for _, m := range t.CarM {
		total += m
	}
	return total
}

// Plan is the humping that forms a train.
type Plan struct {
	Stages []Stage
	// Join lists the tracks that are coupled into one train at the end, deepest first.
	// It is empty if the last stage leaves every car on one track.
	Join []int
}

// Stage is one pass over the hump.
type Stage struct {
	// From lists the tracks emptied, in the order in which their cars reach the crest.
	// It is empty at the first pass, which a train with no arriving cars does without.
	From []int
	// To has the track of each car humped.
	To []int
}

// CarsHumped counts every passing of the crest.
func (p Plan) CarsHumped() (cars int) {
	for _, stage := range p.Stages {
		cars += len(stage.To)
	}
	return cars
}
