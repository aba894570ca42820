package schedule

// mix gives the shares of the moves, as running totals in per cent. The rest are swaps of runs.
type mix struct{ swapTimes, retime, reassign int }

var (
	withNoStaff = mix{swapTimes: 15, retime: 100}
	forTimes    = mix{swapTimes: 3, retime: 60, reassign: 85}
	forShifts   = mix{swapTimes: 3, retime: 10, reassign: 85}
)

// propose makes one random change, which may leave tasks loose. It reports false if the change came to nothing.
func (a *annealer) propose() bool {
	t := a.intN(len(a.tasks))
	if len(a.suspects) > 0 && a.intN(5) > 0 {
		t = a.suspects[a.intN(len(a.suspects))]
	}
	draw := a.intN(100)
	switch {
	case draw < a.mix.swapTimes:
		return a.swapTimes(t)
	case draw < a.mix.retime:
		return a.retime(t)
	case draw < a.mix.reassign || a.worker[t] == none:
		return a.reassign(t)
	}
	return a.swapRuns(t)
}

// pickStart returns a start in a window that is not empty: as often anywhere in it as near the task's present start.
func (a *annealer) pickStart(t int, w window) int {
	const nearMin = 45
	minute := a.start[t] - nearMin + a.intN(2*nearMin+1)
	if minute < w.earliest-nearMin || minute > w.latest+nearMin || a.intN(2) == 0 {
		minute = w.earliest - nearMin/3 + a.intN(w.latest-w.earliest+2*nearMin/3+1)
	}
	minute = clamp(minute, w.earliest, w.latest)
	if minute < a.start[t] {
		return a.tasks[t].atOrBefore(minute)
	}
	return a.tasks[t].atOrAfter(minute)
}

// retime moves a task, mostly within its shift, and pushes its neighbours along.
func (a *annealer) retime(t int) bool {
	w := a.windows[t]
	if a.worker[t] != none && a.intN(5) > 0 {
		w = a.within(t, w, a.workers[a.worker[t]].span)
	}
	start := a.pickStart(t, w)
	return start != a.start[t] && a.place(t, start, true)
}

// swapTimes lets two trains change places at the same step.
func (a *annealer) swapTimes(t int) bool {
	const tries = 32
	allows := func(t, start int) bool { return a.windows[t].earliest <= start && start <= a.windows[t].latest }
	for range tries {
		u := a.intN(len(a.tasks))
		first, second := a.start[t], a.start[u]
		if a.tasks[u].step != a.tasks[t].step || first == second || !allows(t, second) || !allows(u, first) {
			continue
		}
		for _, v := range []int{t, u} {
			if a.worker[v] != none {
				a.loosen(v)
			}
		}
		return a.place(t, second, true) && a.place(u, first, true)
	}
	return false
}

// pickWorker returns a worker who could do a task within a window, and who is now and then a new one. It may find none.
func (a *annealer) pickWorker(t int, w window) int {
	const tries, newOneIn = 16, 16
	if a.intN(newOneIn) == 0 || len(a.onDuty) == 0 {
		for range min(tries, 4*len(a.shifts)) {
			if open := a.intN(len(a.shifts)); a.shifts[open].admits(&a.tasks[t], w) {
				return a.recruit(open)
			}
		}
		return none
	}
	for range tries {
		if worker := a.onDuty[a.intN(len(a.onDuty))]; a.workers[worker].admits(&a.tasks[t], w) {
			return worker
		}
	}
	return none
}

// reassign gives a task to a worker. If there is no room for it, it takes the place of those in its way.
func (a *annealer) reassign(t int) bool {
	allowed := a.windows[t]
	if a.intN(2) == 0 {
		allowed = a.reach(t)
	}
	a.release(t)
	w := a.pickWorker(t, allowed)
	if w == none {
		return false
	}
	allowed = a.within(t, allowed, a.workers[w].span)
	if allowed.empty() {
		return false
	}
	wish := a.pickStart(t, allowed)
	if a.insert(t, w, allowed, wish, true) {
		return true
	}
	// Clear the wished time, a task at a time.
	for u := a.workers[w].first; u != none && a.start[u] < wish+a.tasks[t].DurationMin; {
		next := a.next[u]
		if a.end(u) > wish {
			if !a.loosen(u) {
				return false
			}
			if a.insert(t, w, allowed, wish, true) {
				return true
			}
		}
		u = next
	}
	return false
}

// swapRuns lets two workers exchange their tasks from a task on, for a random time. Near its ends they may be pushed.
func (a *annealer) swapRuns(t int) bool {
	first, second := a.worker[t], a.pickWorker(t, window{a.start[t], a.start[t]})
	if second == none || second == first {
		return false
	}
	period := span{a.start[t], a.workers[first].to}
	if a.intN(2) == 0 {
		period.to = a.end(t) + a.intN(period.to-a.end(t)+1)
	}
	a.run = a.run[:0]
	afterFirst, ok := a.takeRun(first, second, period)
	given := len(a.run)
	if !ok {
		return false
	}
	afterSecond, ok := a.takeRun(second, first, period)
	return ok && a.putRun(a.run[:given], second, afterSecond) && a.putRun(a.run[given:], first, afterFirst)
}

// takeRun releases a worker's tasks whose middles lie in a period, if another worker could do them all, and adds them
// to the run. It returns the task before them, or none.
func (a *annealer) takeRun(from, to int, period span) (after int, ok bool) {
	after = none
	for u := a.workers[from].first; u != none; {
		next := a.next[u]
		switch middle := a.start[u] + a.tasks[u].DurationMin/2; {
		case middle < period.from:
			after = u
		case middle >= period.to:
			return after, true
		case !a.workers[to].admits(&a.tasks[u], a.windows[u]):
			return after, false
		default:
			a.release(u)
			a.run = append(a.run, u)
		}
		u = next
	}
	return after, true
}

func (a *annealer) putRun(run []int, index, after int) bool {
	for _, t := range run {
		w := &a.workers[index]
		room := a.within(t, a.windows[t], w.span)
		if room.empty() || w.ownMin+a.tasks[t].DurationMin > w.to-w.from {
			return false
		}
		mark := len(a.journal)
		a.assign(t, index, after)
		if !a.place(t, clamp(a.start[t], room.earliest, room.latest), false) {
			a.rollBack(mark)
			if after == none {
				return false
			}
			start := a.tasks[t].atOrAfter(a.end(after))
			a.assign(t, index, after)
			if start <= a.start[t] || start < room.earliest || start > room.latest || !a.place(t, start, false) {
				return false
			}
		}
		after = t
	}
	return true
}
