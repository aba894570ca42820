package schedule

import "math"

// maxLoose bounds the tasks that one move may take from their workers.
const maxLoose = 6

// place starts a task at a minute of its window, and pushes the tasks before and after it out of the way: those of
// its trains, and those of its worker. If mayLoosen, a task that is pushed out of its shift leaves its worker.
// It reports false if something cannot give way, and the caller must then roll back.
func (s *state) place(t, start int, mayLoosen bool) bool {
	p := push{state: s, source: t, mayLoosen: mayLoosen}
	return p.move(t, start) && p.later(t) && p.earlier(t)
}

type push struct {
	*state
	source    int
	mayLoosen bool
}

func (p *push) move(t, start int) bool {
	if w := p.worker[t]; w != none && (start < p.workers[w].from || start+p.tasks[t].DurationMin > p.workers[w].to) {
		if !p.mayLoosen || !p.loosen(t) {
			return false
		}
	}
	p.record(t)
	p.setStart(t, start)
	return true
}

// loosen takes a task from its worker, to be settled later in the move.
func (s *state) loosen(t int) bool {
	s.release(t)
	s.loose = append(s.loose, t)
	return len(s.loose) <= maxLoose
}

// later pushes on whatever follows a task.
func (p *push) later(t int) bool {
	for _, next := range p.tasks[t].after {
		if !p.notBefore(next, p.end(t)) {
			return false
		}
	}
	// If the worker's next task is pushed out of the shift, the one after it is next.
	for p.next[t] != none && p.start[p.next[t]] < p.end(t) {
		if !p.notBefore(p.next[t], p.end(t)) {
			return false
		}
	}
	return true
}

func (p *push) notBefore(t, minute int) bool {
	if p.start[t] >= minute {
		return true
	}
	start := p.tasks[t].atOrAfter(minute)
	return t != p.source && start <= p.windows[t].latest && p.move(t, start) && p.later(t)
}

// earlier pushes back whatever precedes a task.
func (p *push) earlier(t int) bool {
	for _, previous := range p.tasks[t].before {
		if !p.endBy(previous, p.start[t]) {
			return false
		}
	}
	for p.previous[t] != none && p.end(p.previous[t]) > p.start[t] {
		if !p.endBy(p.previous[t], p.start[t]) {
			return false
		}
	}
	return true
}

func (p *push) endBy(t, minute int) bool {
	if p.end(t) <= minute {
		return true
	}
	start := p.tasks[t].atOrBefore(minute - p.tasks[t].DurationMin)
	return t != p.source && start >= p.windows[t].earliest && p.move(t, start) && p.earlier(t)
}

// within returns the part of a task's window that lets it lie in a span. It may be empty.
func (s *state) within(t int, w window, in span) window {
	task := &s.tasks[t]
	return window{
		earliest: task.atOrAfter(max(w.earliest, in.from)),
		latest:   task.atOrBefore(min(w.latest, in.to-task.DurationMin)),
	}
}

func (w window) empty() bool { return w.earliest > w.latest }

// admits is a quick test of whether a task with some window could be done in a shift.
func (s *shift) admits(t *task, w window) bool {
	return s.knows(t.Park) && w.earliest+t.DurationMin <= s.to && w.latest >= s.from
}

// reach returns the part of a task's window that lets the tasks before and after it stay in their shifts.
func (s *state) reach(t int) window {
	w := s.windows[t]
	for _, previous := range s.tasks[t].before {
		if worker := s.worker[previous]; worker != none {
			w.earliest = max(w.earliest, s.workers[worker].from+s.tasks[previous].DurationMin)
		}
	}
	for _, next := range s.tasks[t].after {
		if worker := s.worker[next]; worker != none {
			w.latest = min(w.latest, s.workers[worker].to-s.tasks[next].DurationMin-s.tasks[t].DurationMin)
		}
	}
	return w
}

// opening is a place in a worker's shift: after a task or none, at a start.
type opening struct{ after, start int }

// findOpening returns the place for a task in a worker's shift that is near a wished start, and needs little pushing.
// It lets the worker's other tasks slide in their windows, so the place may yet fail for the sake of their trains.
func (a *annealer) findOpening(t, index int, reach window, wish int) (best opening, found bool) {
	w := &a.workers[index]
	duration := a.tasks[t].DurationMin
	if w.ownMin+duration > w.to-w.from {
		return best, false
	}
	a.turn = a.turn[:0]
	for u := w.first; u != none; u = a.next[u] {
		a.turn = append(a.turn, slack{task: u})
	}
	a.turn = append(a.turn, slack{task: none, latest: w.to})
	for i := len(a.turn) - 2; i >= 0; i-- {
		u := a.turn[i].task
		a.turn[i].latest = a.tasks[u].atOrBefore(min(a.windows[u].latest, a.turn[i+1].latest-a.tasks[u].DurationMin))
	}

	least := math.MaxInt
	after, free, gap := none, w.from, span{from: w.from}
	for _, before := range a.turn {
		gap.to = w.to
		if before.task != none {
			gap.to = a.start[before.task]
		}
		if free+duration <= before.latest {
			if room := a.within(t, reach, span{free, before.latest}); !room.empty() {
				low, high := min(gap.from, gap.to-duration), max(gap.from, gap.to-duration)
				start := a.tasks[t].atOrBefore(clamp(clamp(wish, low, high), room.earliest, room.latest))
				pushed := max(gap.from-start, 0) + max(start+duration-gap.to, 0)
				if upset := 2*pushed + max(start-wish, wish-start); upset < least {
					best, least = opening{after, start}, upset
				}
			}
		}
		if after = before.task; after != none {
			free = a.tasks[after].atOrAfter(max(free, a.windows[after].earliest)) + a.tasks[after].DurationMin
			gap.from = a.end(after)
		}
	}
	return best, least < math.MaxInt
}

// slack is a task of a worker, and the latest that it can start if all the later ones give way.
type slack struct{ task, latest int }

// insert gives a task that has no worker to one, if the others can be pushed out of the way.
func (a *annealer) insert(t, w int, reach window, wish int, mayLoosen bool) bool {
	at, found := a.findOpening(t, w, reach, wish)
	if !found {
		return false
	}
	mark, loose := len(a.journal), len(a.loose)
	a.assign(t, w, at.after)
	if a.place(t, at.start, mayLoosen) {
		return true
	}
	a.rollBack(mark)
	a.loose = a.loose[:loose]
	return false
}

// settle finds a worker for a task that has none, and takes no other task from its worker. It tries those on duty,
// and then a new one if the staff's cost would stay within most.
func (a *annealer) settle(t, most int) bool {
	return a.giveToOneOnDuty(t) || a.staffCost+a.fillCost[a.tasks[t].DurationMin] <= most && a.giveToRecruit(t)
}

func (a *annealer) giveToOneOnDuty(t int) bool {
	task, reach := &a.tasks[t], a.reach(t)
	for i, from := 0, a.intN(len(a.onDuty)); i < len(a.onDuty); i++ {
		w := a.onDuty[wrap(from+i, len(a.onDuty))]
		if a.workers[w].admits(task, reach) && a.insert(t, w, reach, a.start[t], false) {
			return true
		}
	}
	return false
}

// giveToRecruit prefers a shift that takes the task where it is.
func (a *annealer) giveToRecruit(t int) bool {
	for _, allowed := range []window{{a.start[t], a.start[t]}, a.reach(t)} {
		for i, from := 0, a.intN(len(a.shifts)); i < len(a.shifts); i++ {
			open := wrap(from+i, len(a.shifts))
			if !a.shifts[open].admits(&a.tasks[t], allowed) {
				continue
			}
			if w := a.recruit(open); w != none && a.insert(t, w, allowed, a.start[t], false) {
				return true
			}
		}
	}
	return false
}

// wrap returns i modulo n, for an i below 2n.
func wrap(i, n int) int {
	if i >= n {
		return i - n
	}
	return i
}
