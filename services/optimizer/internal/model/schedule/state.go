package schedule

import "slices"

// state is a part of a plan while it is being changed. It always keeps the windows, the order of the tasks, and each
// person's shift. It may overload a resource or leave a task with nobody, and counts how much.
//
// Its tasks, holds, shifts and pools are numbered by themselves, apart from the problem's.
type state struct {
	tasks   []task
	windows []window
	start   []int
	// worker does each task, after its previous task and before its next. Any of them may be none.
	worker, previous, next []int

	holds    []hold
	held     []span // the cells of each hold
	profiles []profile

	staffed bool
	shifts  []openShift
	workers []worker
	// onDuty lists the workers who have a task.
	onDuty []int
	// spare is how many more people each pool has.
	spare     []int
	maxOnDuty int
	// fillCost is the cost of a shift by its minutes of work.
	fillCost []int

	totals
	journal []change
	// loose lists the tasks that the move in hand has taken from their workers.
	loose []int
}

// totals are what a state's cost is made of.
type totals struct {
	overloadMin, unstaffedMin int
	staffCost                 int
	// dwell and lateness are the sums of the tasks' starts, with and without the weight of their cars.
	dwell, lateness int
}

// profile is the load of a resource, from one cell on.
type profile struct {
	resource
	first int
	load  []int32
}

// openShift is the part of a shift that the state may use, with those who have worked it.
type openShift struct {
	shift
	index   int // among the problem's shifts
	workers []int
}

// worker is one person in one shift, which is cut down to the time that the state may use.
type worker struct {
	shift
	open   int // the index of the openShift
	person int // in the plan that the state came from, or none
	first  int // task, or none
	// busyMin is all the person's work in the shift, and ownMin that of the state's tasks.
	busyMin, ownMin int
}

// change is a task as it was before.
type change struct{ task, start, worker, previous int }

func (s *state) record(t int) {
	s.journal = append(s.journal, change{t, s.start[t], s.worker[t], s.previous[t]})
}

// rollBack undoes the changes since the journal had some length. It leaves the loads alone.
func (s *state) rollBack(mark int) {
	for _, c := range slices.Backward(s.journal[mark:]) {
		if s.worker[c.task] != c.worker {
			s.unlink(c.task)
			s.link(c.task, c.worker, c.previous)
		}
		s.setStart(c.task, c.start)
	}
	s.journal = s.journal[:mark]
}

func (s *state) end(t int) int { return s.start[t] + s.tasks[t].DurationMin }

func (s *state) setStart(t, start int) {
	later := start - s.start[t]
	s.lateness += later
	s.dwell += later * s.tasks[t].cars
	s.start[t] = start
}

// release takes a task from its worker.
func (s *state) release(t int) {
	s.record(t)
	s.unlink(t)
}

// assign gives a task that has no worker to one, after another of the worker's tasks or none.
func (s *state) assign(t, w, after int) {
	s.record(t)
	s.link(t, w, after)
}

func (s *state) link(t, w, after int) {
	if w == none {
		return
	}
	before := s.workers[w].first
	if after == none {
		s.workers[w].first = t
	} else {
		before, s.next[after] = s.next[after], t
	}
	if before != none {
		s.previous[before] = t
	}
	s.worker[t], s.previous[t], s.next[t] = w, after, before
	s.addWork(w, s.tasks[t].DurationMin)
}

func (s *state) unlink(t int) {
	w, after, before := s.worker[t], s.previous[t], s.next[t]
	if w == none {
		return
	}
	if after == none {
		s.workers[w].first = before
	} else {
		s.next[after] = before
	}
	if before != none {
		s.previous[before] = after
	}
	s.worker[t], s.previous[t], s.next[t] = none, none, none
	s.addWork(w, -s.tasks[t].DurationMin)
}

func (s *state) addWork(index, minutes int) {
	w := &s.workers[index]
	if w.busyMin == 0 {
		s.onDuty = append(s.onDuty, index)
		s.spare[w.pool]--
	}
	s.staffCost += s.fillCost[w.busyMin+minutes] - s.fillCost[w.busyMin]
	s.unstaffedMin -= minutes
	w.busyMin += minutes
	w.ownMin += minutes
	if w.busyMin == 0 {
		s.onDuty[slices.Index(s.onDuty, index)] = s.onDuty[len(s.onDuty)-1]
		pop(&s.onDuty)
		s.spare[w.pool]++
	}
}

// recruit returns a worker with no task in a shift, or none if nobody is left.
func (s *state) recruit(index int) int {
	open := &s.shifts[index]
	if s.spare[open.pool] == 0 || len(s.onDuty) >= s.maxOnDuty {
		return none
	}
	for _, w := range open.workers {
		if s.workers[w].busyMin == 0 {
			return w
		}
	}
	open.workers = append(open.workers, len(s.workers))
	s.workers = append(s.workers, worker{shift: open.shift, open: index, person: none, first: none})
	return len(s.workers) - 1
}

// updateLoads brings the loads up to date with the starts of the tasks in some changes.
func (s *state) updateLoads(changes []change) {
	for _, c := range changes {
		for _, i := range s.tasks[c.task].holds {
			h := &s.holds[i]
			p := &s.profiles[h.resource]
			was, now := s.held[i], p.cells(h.during(s.tasks, s.start, s.start))
			if was == now {
				continue
			}
			s.held[i] = now
			s.overloadMin += p.add(now.from, min(now.to, was.from)) + p.add(max(now.from, was.to), now.to)
			s.overloadMin -= p.remove(was.from, min(was.to, now.from)) + p.remove(max(was.from, now.to), was.to)
		}
	}
}

// add puts one more hold on some cells, and returns the minutes of overload that it adds.
func (p *profile) add(from, to int) int {
	cells := 0
	for cell := from - p.first; cell < to-p.first; cell++ {
		if p.load[cell]++; int(p.load[cell]) > p.capacity {
			cells++
		}
	}
	return cells * p.cellMin
}

// remove takes one hold off some cells, and returns the minutes of overload that it takes away.
func (p *profile) remove(from, to int) int {
	cells := 0
	for cell := from - p.first; cell < to-p.first; cell++ {
		if p.load[cell]--; int(p.load[cell]) >= p.capacity {
			cells++
		}
	}
	return cells * p.cellMin
}
