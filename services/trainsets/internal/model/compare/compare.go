// Package compare plans the same trains by every formation method on both devices, and sums up.
package compare

import (
	"context"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/hirka-rail/hirka/internal/model/parallel"
	"github.com/hirka-rail/hirka/internal/model/stats"
	"github.com/hirka-rail/hirka/services/trainsets/internal/model/formation"
	"github.com/hirka-rail/hirka/services/trainsets/internal/model/shunt"
)

// RandomGroups returns the groups of a random train: each group has a car, every further car is
// equally likely to be of any group, and every order of the cars is equally likely.
func RandomGroups(cars, groups int, random *rand.Rand) []int {
	train := make([]int, cars)
	for i := range train {
		train[i] = i
		if i >= groups {
			train[i] = random.IntN(groups)
		}
	}
	random.Shuffle(cars, func(i, j int) { train[i], train[j] = train[j], train[i] })
	return train
}

// Yards are the devices to compare.
type Yards struct {
	OneSided, TwoSided shunt.Yard
	// LightRunsM are other light runs to plan the two-sided device for.
	LightRunsM []float64
}

// all returns the one-sided yard, the two-sided, and that again with each other light run.
func (y Yards) all() []shunt.Yard {
	yards := []shunt.Yard{y.OneSided, y.TwoSided}
	for _, distanceM := range y.LightRunsM {
		yard := y.TwoSided
		yard.Geometry.LightRunM = &distanceM
		yards = append(yards, yard)
	}
	return yards
}

// Case is how some trains fare.
type Case struct {
	MeanCars, MeanGroups float64
	OneSided, TwoSided   Device
	// ByPaper sets the devices against each other by the paper's methods, and ByOptimal by all.
	ByPaper, ByOptimal Contest
}

// Device is how the trains fare in one yard.
type Device struct {
	// Methods runs from Combinatorial to Optimal.
	Methods []Method
	// Compared counts the trains that some method of the paper can form. The rest is about them.
	Compared int
	// PaperBest is the method of the paper that is quickest for the most trains, and PaperMinutes the
	// time of each train's own quickest, which is how the paper makes its table 2.
	PaperBest    formation.Method
	PaperMinutes stats.Estimate
	// Saving is the share of that time that Optimal saves, train by train.
	Saving      stats.Estimate
	LeastSaving float64
	// Proven counts the optimal plans, of all trains, than which no rotation is quicker, and ProvenAmongAll no plan.
	Proven, ProvenAmongAll int
}

// Method is how one method fares on the trains that it can form.
type Method struct {
	Method  formation.Method
	Planned int
	// Refusal is that of the first train that it cannot form.
	Refusal                error
	Minutes                stats.Estimate
	MeanStages, MeanHumped float64
	// Quickest counts the trains for which it is the paper's quickest method. Ties go to the earlier method.
	Quickest int
}

// figures is what is kept of one plan.
type figures struct {
	minutes, stages, humped float64
	work                    Work
	// pushes counts the tracks pushed on a two-sided device, and lightM and lightMin the light runs to them.
	pushes, lightM, lightMin float64
	proof                    formation.Proof
	refusal                  error
}

func figuresOf(o formation.Outcome) figures {
	f := figures{
		minutes: o.Record.Minutes, stages: float64(len(o.Plan.Stages)), humped: float64(o.Plan.CarsHumped()),
		proof: o.Proof, refusal: o.Refusal,
	}
	for i, stage := range o.Record.Stages {
		f.work.addMoves(stage.Moves)
		if len(o.Plan.Stages[i].From) > 0 {
			f.pushes++
		}
		for _, move := range stage.Moves {
			if move.Kind == shunt.LightRun {
				f.lightM += move.DistanceM
				f.lightMin += move.Minutes
			}
		}
	}
	f.work.addMoves(o.Record.JoinMoves)
	return f
}

// planned is one train, with the figures of each method in each of [Yards.all].
type planned struct {
	cars, groups int
	byYard       [][]figures
}

// Run plans train(0) … train(trains − 1) in every yard, on all cores.
func Run(ctx context.Context, yards Yards, trains int, train func(i int) shunt.Train, progress parallel.Progress) (Case, error) {
	all, err := parallel.Map(ctx, trains, progress, func(i int) (planned, error) {
		t := train(i)
		p := planned{cars: len(t.Groups), groups: t.GroupCount()}
		for _, yard := range yards.all() {
			outcomes, err := formation.PlanAll(ctx, yard, t)
			if err != nil {
				return p, err
			}
			plans := make([]figures, len(outcomes))
			for method, o := range outcomes {
				plans[method] = figuresOf(o)
			}
			p.byYard = append(p.byYard, plans)
		}
		return p, nil
	})
	if err != nil {
		return Case{}, err
	}
	var c Case
	var oneSided, twoSided [][]figures
	for _, p := range all {
		c.MeanCars += float64(p.cars)
		c.MeanGroups += float64(p.groups)
		oneSided = append(oneSided, p.byYard[0])
		twoSided = append(twoSided, p.byYard[1])
	}
	c.MeanCars /= float64(trains)
	c.MeanGroups /= float64(trains)
	c.OneSided = sumUpDevice(oneSided)
	c.TwoSided = sumUpDevice(twoSided)
	c.ByPaper = contest(yards, all, formation.DoubleStepped)
	c.ByOptimal = contest(yards, all, formation.Optimal)
	return c, nil
}

// quickest returns the index of the first of the quickest plans, or −1 if all are refused.
func quickest(plans []figures) int {
	best := -1
	for i, f := range plans {
		if f.refusal == nil && (best < 0 || f.minutes < plans[best].minutes-1e-9) {
			best = i
		}
	}
	return best
}

func sumUpDevice(byTrain [][]figures) Device {
	var d Device
	for i := range byTrain[0] {
		d.Methods = append(d.Methods, sumUpMethod(byTrain, i))
	}
	var minutes, savings []float64
	for _, plans := range byTrain {
		paper, optimal := plans[:len(plans)-1], plans[len(plans)-1]
		if optimal.proof >= formation.AmongRotations {
			d.Proven++
		}
		if optimal.proof == formation.AmongAll {
			d.ProvenAmongAll++
		}
		if best := quickest(paper); best >= 0 {
			d.Methods[best].Quickest++
			minutes = append(minutes, paper[best].minutes)
			savings = append(savings, 1-optimal.minutes/paper[best].minutes)
		}
	}
	d.Compared = len(minutes)
	if d.Compared > 0 {
		d.PaperBest = slices.MaxFunc(d.Methods, func(a, b Method) int { return a.Quickest - b.Quickest }).Method
		d.PaperMinutes = stats.Of(minutes)
		d.Saving = stats.Of(savings)
		d.LeastSaving = slices.Min(savings)
	}
	return d
}

func sumUpMethod(byTrain [][]figures, index int) Method {
	m := Method{Method: formation.Combinatorial + formation.Method(index)}
	var minutes, stages, humped []float64
	for _, plans := range byTrain {
		if f := plans[index]; f.refusal == nil {
			minutes = append(minutes, f.minutes)
			stages = append(stages, f.stages)
			humped = append(humped, f.humped)
		} else if m.Refusal == nil {
			m.Refusal = f.refusal
		}
	}
	m.Planned = len(minutes)
	if m.Planned > 0 {
		m.Minutes = stats.Of(minutes)
		m.MeanStages = stat.Mean(stages, nil)
		m.MeanHumped = stat.Mean(humped, nil)
	}
	return m
}

// Gain returns what the two-sided device gains over the one-sided by the paper's methods: the
// difference of their times over the larger. It reports false unless both can form the same number of trains.
func Gain(oneSided, twoSided Device) (share float64, known bool) {
	if oneSided.Compared == 0 || oneSided.Compared != twoSided.Compared {
		return 0, false
	}
	return gain(oneSided.PaperMinutes.Mean, twoSided.PaperMinutes.Mean), true
}

// Crossover returns the fewest groups from which the gain stays above zero, interpolated between
// cases in rising order of groups. It returns 0 if the last case shows no gain.
func Crossover(groups []int, gains []float64) int {
	first := len(gains)
	for first > 0 && gains[first-1] > 0 {
		first--
	}
	switch first {
	case len(gains):
		return 0
	case 0:
		return groups[0]
	}
	share := -gains[first-1] / (gains[first] - gains[first-1])
	return groups[first-1] + int(share*float64(groups[first]-groups[first-1])) + 1
}
