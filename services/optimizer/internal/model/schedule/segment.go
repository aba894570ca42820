package schedule

import (
	"math"
	"slices"
	"sort"

	"github.com/hirka-rail/hirka/internal/model/chance"
)

// draft is a plan in the making. It may overload resources, and leave tasks with nobody.
type draft struct {
	start []int
	// person does each task, or is none.
	person []int
	// shiftOf gives each person's shift. Each person has a task.
	shiftOf []int
}

// firstDraft starts each task as early as it can, and gives it to nobody.
func (p *problem) firstDraft() draft {
	var d draft
	for _, w := range p.windows {
		d.start = append(d.start, w.earliest)
		d.person = append(d.person, none)
	}
	return d
}

// A segment is long enough for its tasks to move between shifts, and large enough to be worth a search of its own.
const (
	minSegmentMin   = 36 * 60
	minSegmentTasks = 300
)

// split is a draft cut into segments of time. A segment's tasks move only inside it, and those that lie across a cut
// stay. So the segments can be changed at once, each on its own core, and still fit together.
type split struct {
	*problem
	draft
	goal     goal
	segments []segment
	// segmentOf and place give each task's segment or none, and its index there.
	segmentOf, place []int
	load             [][]int32
	// tasksOf lists each person's tasks in order, and peopleIn each shift's people.
	tasksOf, peopleIn [][]int
	// spare is how many people each pool has left, and lender the one segment that may call on them.
	spare, lender []int
	fillCosts     []int
}

type segment struct {
	span
	tasks []int
}

// newSplit cuts a draft at places that differ from round to round.
func (p *problem) newSplit(d draft, g goal, seed uint32, round int) *split {
	s := &split{problem: p, draft: d, goal: g, load: p.loads(d.start, d.start), fillCosts: newFillCosts(p.longestShift())}
	order := sortedBy(d.start)
	random := chance.Stream(seed, "cuts", round)
	s.cut(order, random.IntN(minSegmentTasks))

	s.segmentOf, s.place = make([]int, len(order)), make([]int, len(order))
	s.tasksOf = make([][]int, len(d.shiftOf))
	for _, t := range order {
		s.segmentOf[t] = none
		i := s.segmentAt(d.start[t])
		if in := &s.segments[i]; d.start[t]+p.tasks[t].DurationMin <= in.to {
			s.segmentOf[t], s.place[t] = i, len(in.tasks)
			in.tasks = append(in.tasks, t)
		}
		if person := d.person[t]; person != none {
			s.tasksOf[person] = append(s.tasksOf[person], t)
		}
	}
	s.spare, s.lender = slices.Clone(p.people), make([]int, len(p.people))
	s.peopleIn = make([][]int, len(p.shifts))
	for person, turn := range d.shiftOf {
		s.peopleIn[turn] = append(s.peopleIn[turn], person)
		s.spare[p.shifts[turn].pool]--
	}
	for _, turn := range random.Perm(len(p.shifts)) {
		s.lender[p.shifts[turn].pool] = s.segmentAt(p.shifts[turn].from)
	}
	return s
}

// cut makes the segments, from the tasks in the order of their starts. The first has fewer tasks by offset.
func (s *split) cut(order []int, offset int) {
	from, tasks := 0, offset
	for i, t := range order {
		tasks++
		if len(order) > 3*minSegmentTasks/2 && tasks > minSegmentTasks && s.start[t]-from >= minSegmentMin && i > 0 {
			s.segments = append(s.segments, segment{span: span{from, s.start[t]}})
			from, tasks = s.start[t], 0
		}
	}
	s.segments = append(s.segments, segment{span: span{from, s.length}})
}

func (s *split) segmentAt(minute int) int {
	return sort.Search(len(s.segments), func(i int) bool { return s.segments[i].to > minute })
}

// newState returns a segment as a state of its own.
func (s *split) newState(index int) *state {
	in := s.segments[index]
	st := &state{staffed: s.staffed() && !s.goal.timesOnly, fillCost: s.fillCosts, maxOnDuty: math.MaxInt}
	used := span{in.to, in.from}
	holds := map[int]int{}
	for _, t := range in.tasks {
		own, w := s.ownTask(index, t)
		for _, h := range s.tasks[t].holds {
			if _, added := holds[h]; !added {
				holds[h] = len(st.holds)
				st.holds = append(st.holds, s.ownHold(index, h))
			}
			own.holds = append(own.holds, holds[h])
		}
		st.tasks = append(st.tasks, own)
		st.windows = append(st.windows, w)
		st.start = append(st.start, s.start[t])
		used = span{min(used.from, w.earliest), max(used.to, w.latest+own.DurationMin)}
	}
	st.worker = slices.Repeat([]int{none}, len(in.tasks))
	st.previous, st.next = slices.Clone(st.worker), slices.Clone(st.worker)
	s.addProfiles(st, used)
	if st.staffed {
		s.addStaff(st, index, used)
	}
	return st
}

// ownTask returns a task as its segment sees it, with a window that the tasks outside have narrowed.
func (s *split) ownTask(index, t int) (task, window) {
	whole, in := &s.tasks[t], s.segments[index]
	own := task{id: whole.id, step: whole.step, cars: whole.cars}
	earliest := max(s.windows[t].earliest, in.from)
	latest := min(s.windows[t].latest, in.to-own.DurationMin)
	if s.goal.keepDwell && own.cars > 0 {
		latest = s.start[t]
	}
	for _, u := range whole.before {
		if s.segmentOf[u] == index {
			own.before = append(own.before, s.place[u])
		} else {
			earliest = max(earliest, s.start[u]+s.tasks[u].DurationMin)
		}
	}
	for _, u := range whole.after {
		if s.segmentOf[u] == index {
			own.after = append(own.after, s.place[u])
		} else {
			latest = min(latest, s.start[u]-own.DurationMin)
		}
	}
	return own, window{own.atOrAfter(earliest), own.atOrBefore(latest)}
}

// ownHold returns a hold as a segment sees it: the tasks outside have become fixed times.
func (s *split) ownHold(index, h int) hold {
	whole := &s.holds[h]
	own := hold{span: whole.span, resource: whole.resource, closer: none}
	for _, t := range whole.openers {
		if s.segmentOf[t] == index {
			own.openers = append(own.openers, s.place[t])
		} else {
			own.from = min(own.from, s.start[t])
		}
	}
	switch t := whole.closer; {
	case t == none:
	case s.segmentOf[t] == index:
		own.closer = s.place[t]
	default:
		own.to = s.start[t] + s.tasks[t].DurationMin
	}
	return own
}

func (s *split) addProfiles(st *state, used span) {
	for i, capacity := range s.capacities(s.goal.bowlTracks) {
		p := profile{resource: s.resources[i]}
		p.capacity = capacity
		cells := p.cells(used)
		p.first, p.load = cells.from, slices.Clone(s.load[i][cells.from:cells.to])
		for _, load := range p.load {
			st.overloadMin += max(int(load)-capacity, 0) * p.cellMin
		}
		st.profiles = append(st.profiles, p)
	}
	for _, h := range st.holds {
		st.held = append(st.held, st.profiles[h.resource].cells(h.during(st.tasks, st.start, st.start)))
	}
}

func (s *split) addStaff(st *state, index int, used span) {
	in := s.segments[index]
	for _, t := range st.tasks {
		st.unstaffedMin += t.DurationMin
	}
	pools := map[int]int{}
	for i := s.firstShiftFrom(used.from - len(s.fillCosts)); i < len(s.shifts) && s.shifts[i].from < used.to; i++ {
		turn := s.shifts[i]
		if turn.to <= used.from {
			continue
		}
		if _, added := pools[turn.pool]; !added {
			pools[turn.pool] = len(st.spare)
			st.spare = append(st.spare, 0)
			if s.lender[turn.pool] == index {
				st.spare[pools[turn.pool]] = s.spare[turn.pool]
			}
		}
		turn.pool = pools[turn.pool]
		turn.span = span{max(turn.from, in.from), min(turn.to, in.to)}
		st.shifts = append(st.shifts, openShift{shift: turn, index: i})
		for _, person := range s.peopleIn[i] {
			s.addWorker(st, index, person)
		}
	}
	if s.goal.keepShifts {
		st.maxOnDuty = len(st.onDuty)
	}
}

// addWorker adds a person of the state's last shift. One who also works outside the segment stays on duty.
func (s *split) addWorker(st *state, index, person int) {
	open := &st.shifts[len(st.shifts)-1]
	w := worker{shift: open.shift, open: len(st.shifts) - 1, person: person, first: none}
	var own []int
	for _, t := range s.tasksOf[person] {
		switch {
		case s.segmentOf[t] == index:
			own = append(own, s.place[t])
			continue
		case s.start[t] < s.segments[index].from:
			w.from = max(w.from, s.start[t]+s.tasks[t].DurationMin)
		default:
			w.to = min(w.to, s.start[t])
		}
		w.busyMin += s.tasks[t].DurationMin
	}
	added := len(st.workers)
	st.workers = append(st.workers, w)
	open.workers = append(open.workers, added)
	if w.busyMin > 0 {
		st.onDuty = append(st.onDuty, added)
	} else {
		st.spare[w.pool]++ // for the first task to take again
	}
	st.staffCost += st.fillCost[w.busyMin]
	for _, t := range slices.Backward(own) {
		st.link(t, added, none)
	}
}

// revision is a segment after a search.
type revision struct {
	*state
	best snapshot
}

// join returns the draft with a revision of each segment, where there is one.
func (s *split) join(revisions []revision) draft {
	d := draft{start: slices.Clone(s.start), person: slices.Clone(s.person)}
	shiftOf := slices.Clone(s.shiftOf)
	for i, r := range revisions {
		for own, start := range r.best.start {
			t := s.segments[i].tasks[own]
			d.start[t], d.person[t] = start, none
			if r.best.worker[own] == none {
				continue
			}
			w := &r.workers[r.best.worker[own]]
			if w.person == none {
				w.person = len(shiftOf)
				shiftOf = append(shiftOf, r.shifts[w.open].index)
			}
			d.person[t] = w.person
		}
	}
	// Those who are left with no task go home.
	numbers := slices.Repeat([]int{none}, len(shiftOf))
	for t, person := range d.person {
		if person == none {
			continue
		}
		if numbers[person] == none {
			numbers[person] = len(d.shiftOf)
			d.shiftOf = append(d.shiftOf, shiftOf[person])
		}
		d.person[t] = numbers[person]
	}
	return d
}
