// Package outlook carries a live yard forward to the moment when its next train's humping starts.
//
// A policy goes by the queue at that moment, so advice that is given earlier must go by it too. The
// advice then stays the same while trains become ready as expected.
package outlook

import (
	"slices"
	"time"
)

// Train is one that waits for the hump, or will.
type Train struct {
	// Ready is when it was or should be ready, and zero if nobody can say.
	Ready time.Time
	Cars  int
	Stage Stage
}

// Stage says how sure a train's Ready is.
type Stage int

// The stages.
const (
	// Waiting is ready now.
	Waiting Stage = iota
	// Timed is in the yard, and will count as ready at Ready.
	Timed
	// Awaited is in the yard, and is ready only when a source says so.
	Awaited
	// Forecast is on its way.
	Forecast
)

// Yard is a live yard at a time on its clock.
type Yard struct {
	Clock time.Time
	// HumpFree is when the last train's humping and trimming end, or should.
	HumpFree time.Time
	Next     Train
	// Behind has the other trains, the ready ones in their order.
	Behind []Train
	// MeanIntervalMin is the usual time between trains.
	MeanIntervalMin float64
}

// Coming is a train that will not be ready at the start.
type Coming struct {
	// ReadyInMin counts from the start, and ErrorMin is its standard deviation.
	ReadyInMin, ErrorMin float64
	Cars                 int
}

// Outlook is the yard as the next train's humping starts.
type Outlook struct {
	// QueueCars has the length of each ready train that is left waiting, in order.
	QueueCars []int
	// Coming is empty unless some train is forecast. The trains in inspection alone say little, as any
	// number may yet arrive.
	Coming []Coming
}

const (
	// A ready time is taken to be out by leastErrorMin, and by errorPerLead of the time until it.
	leastErrorMin = 5
	errorPerLead  = 0.1
	// maxLeadMin is how far ahead a forecast can bear on this train.
	maxLeadMin = 12 * 60
	// maxOverdue is how long after it should have been ready a train that has not even arrived is still counted on.
	maxOverdue = 30 * time.Minute
)

// AtStart returns the outlook at the earliest time when both the hump and the next train are ready.
func (y Yard) AtStart() Outlook {
	start := slices.MaxFunc([]time.Time{y.Clock, y.HumpFree}, time.Time.Compare)
	if y.Next.Stage != Waiting && y.Next.Ready.After(start) {
		start = y.Next.Ready
	}
	var o Outlook
	var later []Train
	for _, t := range y.Behind {
		switch {
		case t.Stage == Waiting || t.Stage == Timed && !t.Ready.After(start):
			o.QueueCars = append(o.QueueCars, t.Cars)
		case t.Stage == Forecast && y.Clock.Sub(t.Ready) > maxOverdue:
		case !t.Ready.IsZero():
			later = append(later, t)
		}
	}
	// Look-ahead assumes that no train comes unannounced before the last one forecast. After a silence of
	// several mean intervals it is likelier that the forecasts are incomplete.
	slices.SortStableFunc(later, func(a, b Train) int { return a.Ready.Compare(b.Ready) })
	anyForecast, lastMin := false, 0.0
	for _, t := range later {
		inMin := max(t.Ready.Sub(start).Minutes(), -maxLeadMin)
		if inMin > min(lastMin+5*y.MeanIntervalMin, maxLeadMin) {
			break
		}
		lead := min(max(t.Ready.Sub(y.Clock).Minutes(), 0), maxLeadMin)
		o.Coming = append(o.Coming, Coming{ReadyInMin: inMin, ErrorMin: leastErrorMin + errorPerLead*lead, Cars: t.Cars})
		anyForecast, lastMin = anyForecast || t.Stage == Forecast, max(inMin, 0)
	}
	if !anyForecast {
		o.Coming = nil
	}
	return o
}
