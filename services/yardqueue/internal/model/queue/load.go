package queue

import (
	"math"
	"sort"

	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/model/regime"
	"github.com/hirka-rail/hirka/internal/model/traffic"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/arrival"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/week"
)

// Load is the traffic over the most that each part of the yard can pass. An unlimited part has 0.
type Load struct{ Hump, Crews, Tracks float64 }

// Highest returns the load that decides whether the yard keeps up.
func (l Load) Highest() float64 { return max(l.Hump, l.Crews, l.Tracks) }

// full is a load of 1, with room for rounding.
const full = 1 - 1e-9

// Gauge measures the loads of one yard. It is safe for concurrent use.
//
// No formula gives what closures or a shortage of tracks cost: work that has started runs on into a closure, and
// the tracks set the queue that picks the regime. So the gauge counts the trains that pass with a backlog that never
// ends. Its trains are its own, and the same for every seed.
type Gauge struct {
	yard     Yard
	meanCars float64
	sample   []Train
	crews    float64 // their load
	fastest  int
}

// NewGauge returns the yard's gauge.
func (y *Yard) NewGauge() *Gauge {
	g := &Gauge{yard: *y, meanCars: y.Lengths.Mean(), fastest: y.Fastest()}
	g.drawSample()
	if y.Crews > 0 {
		g.crews = g.crewLoad(y.Crews)
	}
	return g
}

// drawSample draws trains that are all there from the start, and corrects their means to the true ones.
func (g *Gauge) drawSample() {
	endless := g.yard
	endless.Flow = arrival.Flow{Law: traffic.Gamma(0, 0)}
	source := endless.NewSource(0, -1, 0)
	for len(g.sample) < fewestMetered {
		g.sample = append(g.sample, source.Next()...)
	}
	var cars, inspection float64
	for _, t := range g.sample {
		cars += t.Cars / fewestMetered
		inspection += t.InspectionMin / fewestMetered
	}
	for i := range g.sample {
		g.sample[i].Cars *= g.meanCars / cars
		if inspection > 0 {
			g.sample[i].InspectionMin *= g.yard.Inspection.MeanMin(g.meanCars) / inspection
		}
	}
}

// Load returns the load under a policy.
func (g *Gauge) Load(policy regime.Policy) Load {
	if g.yard.Tracks == 0 {
		return Load{Hump: g.humpLoad(g.yard.Regimes[policy[len(policy)-1]]), Crews: g.crews}
	}
	tracks, regime := g.trackLoad(policy, g.yard.Tracks)
	return Load{Hump: g.humpLoad(regime), Crews: g.crews, Tracks: tracks}
}

func (g *Gauge) humpLoad(r regime.Regime) float64 {
	nominal := g.yard.Lengths.Nominal
	return g.poolLoad(1, &g.yard.HumpClosed, r.For(g.meanCars/nominal).BusyMin(), func(t Train) float64 { return r.For(t.Cars / nominal).BusyMin() })
}

func (g *Gauge) crewLoad(crews int) float64 {
	return g.poolLoad(crews, &g.yard.InspectionClosed, g.yard.Inspection.MeanMin(g.meanCars), func(t Train) float64 { return t.InspectionMin })
}

func (g *Gauge) poolLoad(servers int, closed *week.Closures, meanMin float64, minutes func(Train) float64) float64 {
	eachMin := meanMin / float64(servers)
	if !closed.Any() || eachMin < 4*week.Length/maxMetered { // such short jobs gain nothing by running into a closure
		return eachMin / closed.OpenShare() / g.yard.Flow.MeanMin
	}
	pool, m := NewPool(servers, closed), newMeter()
	for i := 0; m.intervalMin == 0; i++ {
		m.see(pool.Take(0, minutes(g.sample[i%len(g.sample)])))
	}
	return max(m.intervalMin, eachMin) / g.yard.Flow.MeanMin
}

// trackLoad also returns the mean of the regimes that the policy picks with the tracks full.
func (g *Gauge) trackLoad(policy regime.Policy, tracks int) (load float64, mean regime.Regime) {
	y := g.yard
	y.Tracks = tracks
	e, m := y.newEngine(policy), newMeter()
	used := make([]float64, len(y.Regimes))
	for i := 0; m.intervalMin == 0; i = (i + blockSize) % len(g.sample) {
		for _, p := range e.feed(g.sample[i : i+blockSize]) {
			if m.see(p.Finished) {
				used[p.Regime]++
			}
		}
	}
	for i, r := range y.Regimes {
		share := used[i] / float64(m.counted)
		mean.FixedMin += share * r.FixedMin
		mean.HumpMin += share * r.HumpMin
		mean.TrimMin += share * r.TrimMin
	}
	return m.intervalMin / y.Flow.MeanMin, mean
}

// Overload returns nil if the yard keeps up at a policy's load, and otherwise what is overloaded and what would mend it.
func (g *Gauge) Overload(policy regime.Policy, load Load) error {
	if load.Highest() < full {
		return nil
	}
	y := &g.yard
	traffic, fastest := y.Flow.TrainsPerDay(), y.Regimes[g.fastest]
	least := g.humpLoad(fastest)
	switch {
	case least >= full:
		return reason.HumpOverloaded.Refuse(fastest.Name, least, traffic/least, traffic)
	case load.Crews >= full:
		if n, ok := fewest(y.Crews, g.crewLoad); ok {
			return reason.CrewsOverloadedAddCrews.Refuse(load.Crews, y.Crews, traffic/load.Crews, traffic, n)
		}
		return reason.CrewsOverloaded.Refuse(load.Crews, y.Crews, traffic/load.Crews, traffic)
	case load.Hump >= full:
		return reason.PolicyOverloadedSimulated.Refuse(load.Hump, fastest.Name, least)
	}
	if n, ok := fewest(y.Tracks, func(n int) float64 { load, _ := g.trackLoad(policy, n); return load }); ok {
		return reason.TooFewTracksAddTracks.Refuse(load.Tracks, y.Tracks, traffic/load.Tracks, traffic, n)
	}
	return reason.TooFewTracksYard.Refuse(load.Tracks, y.Tracks, traffic/load.Tracks, traffic)
}

// fewest returns the least number of crews or tracks, up to 256 more than now, at which the load is under 1.
func fewest(now int, load func(n int) float64) (n int, ok bool) {
	const maxAdded = 256
	added := sort.Search(maxAdded, func(i int) bool { return load(now+1+i) < full })
	return now + 1 + added, added < maxAdded
}

// A meter skips some trains, then counts at least fewestMetered. It gives up on whole weeks at maxMetered.
const (
	unmetered     = 1024
	fewestMetered = 8192
	maxMetered    = 200_000
)

// meter finds the mean interval of a stream of moments over whole weeks, so that each closure has its due weight.
type meter struct {
	// intervalMin is above 0 once it is known.
	intervalMin   float64
	seen, counted int
	weeks         week.Period
}

func newMeter() *meter { return &meter{weeks: week.Period{From: math.Inf(1), To: math.Inf(1)}} }

// see takes the next moment, and reports whether it counts.
func (m *meter) see(t float64) bool {
	m.seen++
	switch {
	case m.intervalMin > 0:
		return false
	case t >= m.weeks.To:
		m.intervalMin = (m.weeks.To - m.weeks.From) / float64(m.counted)
		return false
	case m.seen == maxMetered:
		m.intervalMin = max(t/maxMetered, math.SmallestNonzeroFloat64)
	case m.seen == unmetered:
		m.weeks.From = week.Start(t) + week.Length
		return false
	case t < m.weeks.From:
		return false
	}
	if m.counted++; m.counted == fewestMetered {
		m.weeks.To = week.Start(t) + week.Length
	}
	return true
}
