package schedule

import (
	"context"
	"slices"
)

// narrower rules out starts that no plan can have, by constraint propagation. A hold has a compulsory part, from its
// latest opening to its earliest closing. Where such parts fill a resource, other holds must keep out. This is the
// timetable rule of Baptiste, Le Pape and Nuijten, Constraint-Based Scheduling (2001), for holds of no set length.
type narrower struct {
	*problem
	capacity         []int
	earliest, latest []int
	// loads counts the compulsory parts, whose cells are in parts.
	loads [][]int32
	parts []span
	// nearby lists the holds of each resource that can touch each day.
	nearby [][][]int

	trail   []narrowing
	changed []int // tasks whose neighbours and holds are yet to hear of it
	stale   []int // holds to look at again
	isStale []bool
	// work counts the cells and tasks looked at.
	work int
	// conflict is the last cell that was found full, or overfull.
	conflict shortage
}

// narrowing is a task's window before a change.
type narrowing struct {
	task int
	was  window
}

// shortage is a minute at which a resource is short.
type shortage struct{ resource, minute int }

func (p *problem) newNarrower(capacity []int) *narrower {
	n := &narrower{problem: p, capacity: capacity, isStale: make([]bool, len(p.holds))}
	for _, w := range p.windows {
		n.earliest = append(n.earliest, w.earliest)
		n.latest = append(n.latest, w.latest)
	}
	n.loads = p.loads(n.latest, n.earliest)
	n.nearby = make([][][]int, len(p.resources))
	for r := range n.nearby {
		n.nearby[r] = make([][]int, p.days+1)
	}
	for i := range p.holds {
		h := &p.holds[i]
		n.parts = append(n.parts, n.compulsory(h))
		widest := h.during(p.tasks, n.earliest, n.latest)
		for day := widest.from / minutesPerDay; day <= widest.to/minutesPerDay; day++ {
			n.nearby[h.resource][day] = append(n.nearby[h.resource][day], i)
		}
		n.markStale(i)
	}
	return n
}

func (n *narrower) compulsory(h *hold) span {
	return n.resources[h.resource].cells(h.during(n.tasks, n.latest, n.earliest))
}

// possible reports false if it proves that no plan keeps within the capacities. It then tries each task at each end
// of its window, and cuts off an end that leads to a contradiction ("shaving"), for a bounded amount of work.
func (n *narrower) possible(ctx context.Context) bool {
	const workPerTask = 100_000
	if n.overloaded() || !n.propagate(ctx) {
		return false
	}
	going := func() bool { return n.work < workPerTask*len(n.tasks) && ctx.Err() == nil }
	for progress := true; progress && going(); {
		progress = false
		for t := range n.tasks {
			for going() && n.shave(ctx, t) {
				progress = true
				if !n.propagate(ctx) {
					return false
				}
			}
		}
	}
	return true
}

// overloaded reports whether the compulsory parts alone are too many, and finds the worst cell.
func (n *narrower) overloaded() bool {
	for r, load := range n.loads {
		if peak := slices.Max(load); int(peak) > n.capacity[r] {
			n.conflict = shortage{r, slices.Index(load, peak) * n.resources[r].cellMin}
			return true
		}
	}
	return false
}

// shave reports whether it cut an end off a task's window. The cut is yet to be propagated.
func (n *narrower) shave(ctx context.Context, t int) bool {
	n.trail = n.trail[:0]
	earliest, latest := n.earliest[t], n.latest[t]
	if earliest == latest || len(n.tasks[t].holds) == 0 {
		return false
	}
	for _, start := range []int{earliest, latest} {
		allowed := n.narrow(t, start, start) && n.propagate(ctx)
		n.undo()
		switch {
		case allowed:
		case start == earliest:
			return n.narrow(t, start+1, latest)
		default:
			return n.narrow(t, earliest, start-1)
		}
	}
	return false
}

// narrow keeps a task's start between two minutes. It reports false if that leaves it none.
func (n *narrower) narrow(t, earliest, latest int) bool {
	was := window{n.earliest[t], n.latest[t]}
	if earliest <= was.earliest && latest >= was.latest {
		return true
	}
	earliest = n.tasks[t].atOrAfter(max(earliest, was.earliest))
	latest = n.tasks[t].atOrBefore(min(latest, was.latest))
	if earliest > latest {
		return false
	}
	n.trail = append(n.trail, narrowing{t, was})
	n.earliest[t], n.latest[t] = earliest, latest
	n.changed = append(n.changed, t)
	return true
}

func (n *narrower) undo() {
	for _, change := range slices.Backward(n.trail) {
		n.earliest[change.task], n.latest[change.task] = change.was.earliest, change.was.latest
	}
	for _, change := range n.trail {
		for _, h := range n.tasks[change.task].holds {
			n.recount(h)
		}
	}
	for _, h := range n.stale {
		n.isStale[h] = false
	}
	n.trail, n.changed, n.stale = n.trail[:0], n.changed[:0], n.stale[:0]
}

// propagate draws the consequences of the changes. It reports false at a contradiction.
func (n *narrower) propagate(ctx context.Context) bool {
	for consistent := true; consistent; {
		switch {
		case len(n.changed) > 0:
			consistent = n.tellNeighbours(pop(&n.changed))
		case len(n.stale) > 0 && ctx.Err() == nil:
			h := pop(&n.stale)
			n.isStale[h] = false
			consistent = n.recount(h) && n.keepOutOfFullCells(h)
		default:
			return true
		}
	}
	return false
}

func pop(stack *[]int) int {
	last := len(*stack) - 1
	top := (*stack)[last]
	*stack = (*stack)[:last]
	return top
}

func (n *narrower) tellNeighbours(i int) bool {
	t := &n.tasks[i]
	n.work += len(t.before) + len(t.after)
	for _, h := range t.holds {
		n.markStale(h)
	}
	for _, next := range t.after {
		if !n.narrow(next, n.earliest[i]+t.DurationMin, n.length) {
			return false
		}
	}
	for _, previous := range t.before {
		if !n.narrow(previous, 0, n.latest[i]-n.tasks[previous].DurationMin) {
			return false
		}
	}
	return true
}

func (n *narrower) markStale(h int) {
	if !n.isStale[h] {
		n.isStale[h] = true
		n.stale = append(n.stale, h)
	}
}

// recount brings a hold's compulsory part up to date. It reports false if that overloads the resource.
func (n *narrower) recount(i int) bool {
	h := &n.holds[i]
	was, now := n.parts[i], n.compulsory(h)
	if was == now {
		return true
	}
	n.parts[i] = now
	load, capacity := n.loads[h.resource], int32(n.capacity[h.resource])
	for cell := was.from; cell < was.to; cell++ {
		load[cell]--
	}
	fits, toldDay := true, none
	for cell := now.from; cell < now.to; cell++ {
		n.work++
		if load[cell]++; load[cell] < capacity || was.has(cell) {
			continue
		}
		minute := cell * n.resources[h.resource].cellMin
		if load[cell] > capacity {
			fits, n.conflict = false, shortage{h.resource, minute}
		}
		if day := minute / minutesPerDay; day != toldDay {
			toldDay = day
			for _, other := range n.nearby[h.resource][day] {
				n.markStale(other)
			}
		}
	}
	return fits
}

func (s span) has(x int) bool { return s.from <= x && x < s.to }

// keepOutOfFullCells opens a hold after each full cell before its earliest closing, and closes it before each one
// after its latest opening.
func (n *narrower) keepOutOfFullCells(i int) bool {
	h := &n.holds[i]
	r := &n.resources[h.resource]
	part, widest := n.parts[i], r.cells(h.during(n.tasks, n.earliest, n.latest))
	isFull := func(cell int) bool {
		n.work++
		full := int(n.loads[h.resource][cell]) >= n.capacity[h.resource]
		if full {
			n.conflict = shortage{h.resource, cell * r.cellMin}
		}
		return full
	}
	for cell := min(part.from, part.to) - 1; cell >= widest.from; cell-- {
		if isFull(cell) {
			tooLate := func(t int) bool { return !n.narrow(t, (cell+1)*r.cellMin, n.length) }
			if slices.ContainsFunc(h.openers, tooLate) {
				return false
			}
			break
		}
	}
	for cell := max(part.from, part.to); cell < widest.to; cell++ {
		if isFull(cell) {
			return n.narrow(h.closer, 0, cell*r.cellMin-n.tasks[h.closer].DurationMin)
		}
	}
	return true
}

// leastCapacity returns a bound on how much of one resource a plan needs, up to most, if the others have capacity.
func (p *problem) leastCapacity(ctx context.Context, capacity []int, resource, most int) int {
	capacity = slices.Clone(capacity)
	least := int(slices.Max(p.newNarrower(capacity).loads[resource]))
	for least < most && ctx.Err() == nil {
		capacity[resource] = (least + most) / 2
		if p.newNarrower(capacity).possible(ctx) {
			most = capacity[resource]
		} else {
			least = capacity[resource] + 1
		}
	}
	return least
}
