package queue

import (
	"math"
	"slices"

	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/week"
)

// plainYard is a yard for the reference simulator, which shares no code with the engine, not even the calendar.
type plainYard struct {
	Yard
	humpClosed, inspectionClosed []week.Period
}

func closedAt(periods []week.Period, t float64) bool {
	return slices.ContainsFunc(periods, func(p week.Period) bool {
		weeks := math.Floor((t-p.From)/week.Length) * week.Length
		return t < weeks+p.To
	})
}

// reference is a plain simulator: it looks at every event in turn, and keeps each place in the yard as a list.
type reference struct {
	yard   *plainYard
	choose func(humped, queue int) int
	now    float64

	coming, outside, uninspected, inspected, ready []*Passage
	onHump                                         *Passage
	humpFree                                       float64
	taken                                          int
	done                                           []Passage
}

// simulatePlainly returns the trains in order of humping. choose picks the regime of each.
func simulatePlainly(y *plainYard, trains []Train, choose func(humped, queue int) int) []Passage {
	r := &reference{yard: y, choose: choose, humpFree: math.Inf(-1)}
	for _, t := range trains {
		r.coming = append(r.coming, &Passage{Train: t})
	}
	for r.now = trains[0].Arrived; len(r.done) < len(trains); r.now = r.nextEvent() {
		r.finishHumping()
		r.enter()
		r.inspect()
		r.startHumping()
	}
	return r.done
}

func (r *reference) finishHumping() {
	if r.onHump != nil && r.onHump.Finished <= r.now {
		r.done, r.onHump = append(r.done, *r.onHump), nil
		r.taken--
	}
}

func (r *reference) enter() {
	for {
		for len(r.outside) > 0 && (r.yard.Tracks == 0 || r.taken < r.yard.Tracks) {
			r.outside[0].Entered = r.now
			r.uninspected, r.outside = append(r.uninspected, r.outside[0]), r.outside[1:]
			r.taken++
		}
		if len(r.coming) == 0 || r.coming[0].Arrived > r.now {
			return
		}
		r.coming[0].TracksTaken = int32(r.taken)
		r.outside, r.coming = append(r.outside, r.coming[0]), r.coming[1:]
	}
}

func (r *reference) inspect() {
	for {
		if i := slices.IndexFunc(r.inspected, func(p *Passage) bool { return p.Ready <= r.now }); i >= 0 {
			r.ready = append(r.ready, r.inspected[i])
			r.inspected = slices.Delete(r.inspected, i, i+1)
			continue
		}
		if len(r.uninspected) == 0 || r.yard.Crews > 0 && len(r.inspected) == r.yard.Crews || closedAt(r.yard.inspectionClosed, r.now) {
			return
		}
		p := r.uninspected[0]
		p.Inspected, p.Ready = r.now, r.now+p.InspectionMin
		r.inspected, r.uninspected = append(r.inspected, p), r.uninspected[1:]
	}
}

func (r *reference) startHumping() {
	if len(r.ready) == 0 || r.humpFree > r.now || closedAt(r.yard.humpClosed, r.now) {
		return
	}
	p := r.ready[0]
	r.ready = r.ready[1:]
	index := r.choose(len(r.done), len(r.ready))
	regime := r.yard.Regimes[index]
	p.Queue, p.Regime = int32(len(r.ready)), int32(index)
	p.Started, p.Finished = r.now, r.now+(regime.FixedMin+p.Cars/r.yard.Lengths.Nominal*(regime.HumpMin-regime.FixedMin))
	r.onHump, r.humpFree = p, p.Finished+regime.TrimMin
}

func (r *reference) nextEvent() float64 {
	next := math.Inf(1)
	consider := func(t float64) {
		if t > r.now {
			next = min(next, t)
		}
	}
	if len(r.coming) > 0 {
		consider(r.coming[0].Arrived)
	}
	for _, p := range r.inspected {
		consider(p.Ready)
	}
	if r.onHump != nil {
		consider(r.onHump.Finished)
	}
	consider(r.humpFree)
	for _, p := range slices.Concat(r.yard.humpClosed, r.yard.inspectionClosed) {
		consider(p.To + (math.Floor((r.now-p.To)/week.Length)+1)*week.Length)
	}
	return next
}

func (y *plainYard) cost(humped []Passage) (sum float64) {
	for _, p := range humped {
		sum += p.Cars*(p.Finished-p.Arrived)*y.CarHourCost/60 + y.Regimes[p.Regime].Cost*p.Cars/y.Lengths.Nominal
	}
	return sum
}
