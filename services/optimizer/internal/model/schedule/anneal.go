package schedule

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
)

// aim is what a search lowers, once nothing is overloaded and every task has its person.
type aim int

const (
	anyPlan aim = iota
	fewShifts
	shortDwell
)

// goal is what a search is for, and what it must keep.
type goal struct {
	aim        aim
	bowlTracks int
	// keepShifts forbids more shifts, and keepDwell a later end of any train that has cars.
	keepShifts, keepDwell bool
	// timesOnly leaves every task to nobody, and does not count that as a fault.
	timesOnly bool
}

// All costs are whole numbers, so that a search takes the same path on any processor.
const (
	// fullShiftCost is that of a person who works all through the longest shift.
	fullShiftCost = 1 << 20
	// firstMinuteCost is that of calling a person in at all.
	firstMinuteCost = fullShiftCost / 10
	// coolingSteps is how many temperatures one annealing has.
	coolingSteps = 64
)

// newFillCosts returns the cost of a shift by its minutes of work. It is concave, so that work drains from the emptier
// shifts to the fuller, and a shift that is nearly empty goes.
func newFillCosts(longestMin int) []int {
	costs := make([]int, longestMin+1)
	for busy := 1; busy <= longestMin; busy++ {
		idle := longestMin - busy
		costs[busy] = fullShiftCost - (fullShiftCost-firstMinuteCost)*idle*idle/(longestMin*longestMin)
	}
	return costs
}

// exponentials are evenly spaced quantiles of the exponential distribution, in parts of 256.
var exponentials = func() (table [1024]int) {
	for i := range table {
		table[i] = int(math.Round(-256 * math.Log((float64(i)+0.5)/float64(len(table)))))
	}
	return table
}()

// annealer improves a state by simulated annealing.
type annealer struct {
	*state
	goal   goal
	random *rand.PCG
	mix    mix
	// weights are the cost of a unit of each total, but the staff's cost is divided by its weight.
	weights totals
	// suspects are the tasks near the faults, which a repair moves more often than the others.
	suspects []int
	// turn and run are scratch space.
	turn []slack
	run  []int
}

// intN returns a random number from 0 to n−1, or 0 if n is.
func (a *annealer) intN(n int) int {
	high, _ := bits.Mul64(a.random.Uint64(), uint64(n))
	return int(high)
}

func (a *annealer) cost() int {
	w := &a.weights
	faults := w.overloadMin*a.overloadMin + w.unstaffedMin*a.unstaffedMin
	return faults + w.dwell*a.dwell + w.lateness*a.lateness + a.staffCost/w.staffCost
}

// rank orders states: the lower the better, and the first figure that differs decides.
type rank [4]int

func (r rank) compare(other rank) int { return slices.Compare(r[:], other[:]) }

func (a *annealer) rank() rank {
	switch a.goal.aim {
	case fewShifts:
		return rank{a.overloadMin, a.unstaffedMin, len(a.onDuty), a.staffCost}
	case shortDwell:
		return rank{a.overloadMin, a.unstaffedMin, a.dwell, a.lateness}
	}
	if a.overloadMin+a.unstaffedMin == 0 {
		return rank{}
	}
	return rank{a.overloadMin, a.unstaffedMin, a.staffCost}
}

// snapshot is the best that an annealing has met.
type snapshot struct {
	rank          rank
	start, worker []int
}

// The temperatures, and the weights that follow from them, were found by trial on a week of a large yard.
const (
	hot  = fullShiftCost / 20
	cold = fullShiftCost / 300
	// hotDelayMin is how long a mean train is readily delayed when it is hot, when the aim is dwell.
	hotDelayMin = 30
)

// firstTemperatures are those of a segment's annealings in one round. The second keeps much of what it is given.
// Only a small station has time for the rest, which get out of corners that scarce tracks and people make.
var firstTemperatures = [minJobs]int{hot, hot / 3, 4 * hot, 16 * hot, hot, 8 * hot, 32 * hot, 64 * hot}

// weigh sets the weights and the moves for the goal, and returns the last temperature.
func (a *annealer) weigh() (last int) {
	a.weights = totals{overloadMin: hot / 5, unstaffedMin: hot / 10, staffCost: 1}
	a.mix = forShifts
	last = cold
	switch {
	case a.goal.aim == shortDwell:
		trains, cars := 1, 1
		for _, t := range a.tasks {
			trains += min(t.cars, 1)
			cars += t.cars
		}
		a.weights.dwell = max(hot/hotDelayMin*trains/cars, 1)
		// A pull on every task clears the way for those that count. Each annealing tries another strength.
		a.weights.lateness = hot / hotDelayMin / (8 << a.intN(6))
		a.weights.staffCost = 64
		a.mix = forTimes
		last = hot / hotDelayMin / 8
	case a.goal.aim == anyPlan && a.overloadMin > 0:
		a.weights.overloadMin = hot / 15
		a.weights.staffCost = 16
		a.mix = forTimes
	}
	if !a.staffed {
		a.mix = withNoStaff
	}
	return last
}

// anneal makes about a number of moves as it cools from a temperature.
// It returns the best state on the way, which may be the first.
func (a *annealer) anneal(ctx context.Context, moves, temperature int) snapshot {
	a.staffAll(ctx)
	best := snapshot{a.rank(), slices.Clone(a.start), slices.Clone(a.worker)}
	cooling := int(math.Round(1024 * math.Pow(float64(a.weigh())/float64(temperature), 1.0/coolingSteps)))
	movesPerStep := (moves + coolingSteps - 1) / coolingSteps
	leastWeight := a.weights.overloadMin
	for range coolingSteps {
		temperature = temperature * cooling / 1024
		overloaded := a.walk(ctx, movesPerStep, temperature, &best)
		// An overload may be passed through, but grows dearer for as long as the search stays in one.
		if 2*overloaded > movesPerStep && best.rank[0] == 0 {
			a.weights.overloadMin = min(a.weights.overloadMin*3/2, fullShiftCost)
		} else {
			a.weights.overloadMin = max(a.weights.overloadMin*3/4, leastWeight)
		}
	}
	return best
}

// walk makes moves at one temperature, and returns after how many of them something was overloaded.
func (a *annealer) walk(ctx context.Context, moves, temperature int, best *snapshot) (overloaded int) {
	const movesBetweenChecks, movesBetweenLooks = 64, 512
	repairing := a.goal.aim == anyPlan
	for move := range moves {
		if move%movesBetweenChecks == 0 && ctx.Err() != nil || repairing && best.rank == (rank{}) {
			break
		}
		if repairing && move%movesBetweenLooks == 0 {
			a.findSuspects()
		}
		allowance := temperature * exponentials[a.intN(len(exponentials))] >> 8
		if a.try(allowance, repairing || temperature > hot) && a.rank().compare(best.rank) < 0 {
			best.rank = a.rank()
			copy(best.start, a.start)
			copy(best.worker, a.worker)
		}
		overloaded += min(a.overloadMin, 1)
	}
	return overloaded
}

// findSuspects lists the tasks that have nobody, and those that lie within some hours of a fault.
func (a *annealer) findSuspects() {
	const nearMin = 8 * 60
	a.suspects = a.suspects[:0]
	var faults []int
	for t := range a.tasks {
		if a.staffed && a.worker[t] == none {
			a.suspects = append(a.suspects, t)
			faults = append(faults, a.start[t])
		}
	}
	for _, p := range a.profiles {
		for cell, load := range p.load {
			if int(load) > p.capacity {
				faults = append(faults, (p.first+cell)*p.cellMin)
			}
		}
	}
	slices.Sort(faults)
	for t, start := range a.start {
		if i, _ := slices.BinarySearch(faults, start-nearMin); i < len(faults) && faults[i] < a.end(t)+nearMin {
			a.suspects = append(a.suspects, t)
		}
	}
}

// staffAll gives each task that has nobody to anyone who can take it with no more overload.
func (a *annealer) staffAll(ctx context.Context) {
	// Each try at those on duty begins with another of them.
	ways := []func(int) bool{a.giveToOneOnDuty, a.giveToOneOnDuty, a.giveToOneOnDuty, a.giveToRecruit}
	for t := range a.tasks {
		for _, give := range ways {
			if !a.staffed || a.worker[t] != none || ctx.Err() != nil {
				break
			}
			a.journal = a.journal[:0]
			if was := a.overloadMin; give(t) {
				a.keepIf(func() bool { return a.overloadMin <= was })
			}
		}
	}
}

// try makes a random move, and keeps it if the cost rises by no more than an allowance.
func (a *annealer) try(allowance int, mayLeaveUnstaffed bool) bool {
	a.journal, a.loose = a.journal[:0], a.loose[:0]
	most := a.cost() + allowance
	// Settling only adds to the staff's cost. Where that is all that counts, a hopeless move can be dropped early.
	mostStaffCost := math.MaxInt
	if a.goal.aim == fewShifts {
		mostStaffCost = most
	}
	hopeful := a.propose()
	for i := 0; hopeful && i < len(a.loose); i++ {
		if t := a.loose[i]; a.worker[t] == none && !a.settle(t, mostStaffCost) {
			hopeful = mayLeaveUnstaffed
		}
	}
	if !hopeful || a.staffCost > mostStaffCost {
		a.rollBack(0)
		return false
	}
	return a.keepIf(func() bool { return a.cost() <= most })
}

// keepIf counts the loads after the changes in the journal, and undoes the changes unless they are good.
func (a *annealer) keepIf(good func() bool) bool {
	changes := a.journal
	a.updateLoads(changes)
	if good() {
		return true
	}
	a.rollBack(0)
	a.updateLoads(changes)
	return false
}
