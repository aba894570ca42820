package traction

import "math"

const (
	// A step of the integration is cellM long. Towards each end of a span, where a train may stop and
	// its speed changes fastest, it is a share of the distance to that end, down to leastCellM.
	cellM      = 5
	cellShare  = 0.3
	leastCellM = 0.1
	// recoveryCells bounds how far on each side of a stop its cost is followed: up to 10 km.
	recoveryCells = 2000
	// recovered is the share of its former speed at which a train has made up for a stop.
	recovered = 0.9999

	secondsPerMin = 60
	kJPerKWh      = 3600
)

// Span is a length of track under one limit. Both are above 0.
type Span struct{ LengthM, LimitKmH float64 }

// Work is what each force has done. Between two moments at one speed, traction is the sum of the others.
type Work struct{ TractionKWh, LiftKWh, ResistanceKWh, BrakingKWh float64 }

// Timing is the run over one span.
type Timing struct {
	Min float64
	// StopMin is what stopping at its end and starting again would add.
	StopMin float64
}

// cell is a step of the head, with the mean grade under the train half way through it.
type cell struct{ lengthM, grade, limitMS float64 }

// cells divides a span that starts at a position. It makes two or more, so that none has a stop at both ends.
func (t *Train) cells(cells []cell, p *Profile, fromM float64, s Span) []cell {
	if s.LengthM/2 == 0 {
		return cells
	}
	for doneM := 0.0; doneM < s.LengthM; {
		nearestM := min(doneM, s.LengthM-doneM)
		stepM := min(max(cellShare*nearestM, leastCellM), cellM, s.LengthM/2)
		nextM := min(doneM+stepM, s.LengthM)
		grade := p.under(fromM+(doneM+nextM)/2, t.LengthM)
		cells = append(cells, cell{nextM - doneM, grade, min(s.LimitKmH/kmHPerMS, t.safeMS(grade))})
		doneM = nextM
	}
	return cells
}

// Run makes the fastest run over some spans, from rest with the head at a position to rest, and adds
// its work to w. The train must be able to start and to stop anywhere on the profile.
//
// A pass backwards finds the speeds from which the train can still keep every limit ahead. A pass
// forwards then drives at full effort, under that ceiling.
func (t *Train) Run(p *Profile, fromM float64, spans []Span, w *Work) []Timing {
	var cells []cell
	ends := make([]int, len(spans))
	for i, s := range spans {
		cells = t.cells(cells, p, fromM, s)
		ends[i] = len(cells)
		fromM += s.LengthM
	}
	speeds := make([]float64, len(cells)+1) // at the start of each cell
	for i := len(cells) - 1; i > 0; i-- {
		speeds[i] = min(cells[i-1].limitMS, cells[i].limitMS, t.slowedFrom(cells[i], speeds[i+1]))
	}
	for i, c := range cells {
		speeds[i+1] = min(speeds[i+1], t.driven(c, speeds[i]))
	}

	timings := make([]Timing, len(spans))
	next := 0
	for i, end := range ends {
		for ; next < end; next++ {
			timings[i].Min += cells[next].minutes(speeds[next], speeds[next+1])
			t.addWork(w, cells[next], speeds[next], speeds[next+1])
		}
		timings[i].StopMin = t.stoppingMin(cells[:end], speeds) + t.restartingMin(cells[end:], speeds[end:])
	}
	return timings
}

// Crawl returns the minutes of a slow move at a steady speed, and adds its work to w. Its length may be 0.
func (t *Train) Crawl(p *Profile, fromM float64, s Span, w *Work) (minutes float64) {
	for _, c := range t.cells(nil, p, fromM, s) {
		speed := min(c.limitMS, t.balancingMS(c.grade))
		minutes += c.minutes(speed, speed)
		t.addWork(w, c, speed, speed)
	}
	return minutes
}

// minutes is exact for a constant acceleration.
func (c cell) minutes(enterMS, leaveMS float64) float64 {
	return 2 * c.lengthM / (enterMS + leaveMS) / secondsPerMin
}

// slowedFrom returns the speed at the start of a cell from which the train slows to one at its end.
func (t *Train) slowedFrom(c cell, leaveMS float64) float64 {
	return math.Sqrt(leaveMS*leaveMS + 2*t.slowingMS2(c.grade)*c.lengthM)
}

// driven returns the speed after a cell at full effort, by the midpoint method on v². The speed
// nears the balancing one and never crosses it, which also keeps the method stable at a crawl.
func (t *Train) driven(c cell, enterMS float64) float64 {
	drag, balancing := t.dragKN(c.grade), t.balancingMS(c.grade)
	after := func(atMS float64) float64 {
		speed := math.Sqrt(max(0, enterMS*enterMS+2*c.lengthM*(t.effortKN(atMS)-drag)/t.MassT))
		return min(max(speed, min(enterMS, balancing)), max(enterMS, balancing))
	}
	return after((enterMS + after(enterMS)) / 2)
}

// addWork books the force that a change of speed took: the locomotive's if it is forwards, and otherwise the brakes'.
func (t *Train) addWork(w *Work, c cell, enterMS, leaveMS float64) {
	lift := t.weightKN(c.grade) * c.lengthM / kJPerKWh
	resistance := t.weightKN(t.ResistanceNKN) * c.lengthM / kJPerKWh
	applied := lift + resistance + t.MassT*(leaveMS*leaveMS-enterMS*enterMS)/2/kJPerKWh
	w.LiftKWh += lift
	w.ResistanceKWh += resistance
	w.TractionKWh += max(applied, 0)
	w.BrakingKWh += max(-applied, 0)
}

// stoppingMin returns what a run loses by coming to rest at the end of some cells.
func (t *Train) stoppingMin(cells []cell, speeds []float64) (lost float64) {
	leave := 0.0
	for i := len(cells) - 1; i >= max(0, len(cells)-recoveryCells) && leave < speeds[i+1]; i-- {
		enter := min(speeds[i], t.slowedFrom(cells[i], leave))
		lost += cells[i].minutes(enter, leave) - cells[i].minutes(speeds[i], speeds[i+1])
		leave = enter
	}
	return lost
}

// restartingMin returns what a run loses by starting some cells from rest.
func (t *Train) restartingMin(cells []cell, speeds []float64) (lost float64) {
	enter := 0.0
	for i := 0; i < min(len(cells), recoveryCells) && enter < recovered*speeds[i]; i++ {
		leave := min(speeds[i+1], t.driven(cells[i], enter))
		lost += cells[i].minutes(enter, leave) - cells[i].minutes(speeds[i], speeds[i+1])
		enter = leave
	}
	return lost
}
