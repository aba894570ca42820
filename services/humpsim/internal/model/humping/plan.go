package humping

import (
	"context"
	"slices"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/parallel"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/model/stats"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/design"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/track"
)

// Goal is what the trains are planned for.
type Goal struct {
	Crest *track.Crest
	// MinMS and MaxMS bound the set speeds.
	MinMS, MaxMS float64
	// SignalMS, unless it is empty, has the only speeds that may be set. They rise, and lie within the bounds.
	SignalMS []float64
	Safety   Safety
}

// Trials is about how many times each train is humped to plan it.
const Trials = 22

// keptProgrammes is how many trains keep their programmes.
const keptProgrammes = 20

// Option is one way to hump a train. Only the first trains keep their programmes.
type Option struct {
	Figures
	Programme *Programme
}

// TrainPlan is a train at its highest safe constant speed, and at a speed for each cut.
type TrainPlan struct {
	Number string
	// Safe is false if even the lowest speed fails too many separations. Both options are then for it.
	Safe               bool
	ConstantMS         float64
	Constant, Variable Option

	trace *Trace
	worst Separation // the pair of most risk in either programme
}

// Plans is the plans of all the trains.
type Plans struct {
	Trains []TrainPlan
	// Constant and Variable are the means for a train.
	Constant, Variable Figures
	// BreakupSaving and HumpSaving are the shares of time that variable speed saves a train.
	BreakupSaving, HumpSaving stats.Estimate
	// Trace is one run of the first train at variable speed.
	Trace   *Trace
	Notices []fault.Notice
}

// Plan finds each train's programmes. They are made before the cars roll, so the cars' resistances
// and the driver's ways count as errors, and the cars of earlier trains are taken to stand closed up.
func (s *Setup) Plan(ctx context.Context, goal Goal, progress parallel.Progress) (Plans, error) {
	var plans Plans
	err := rounds[TrainPlan]{
		Setup: s, size: 1, variants: 1,
		work: func(w *worker, _, train int, bowl Bowl) (TrainPlan, error) {
			w.crest = goal.Crest
			search := search{worker: w, Goal: goal, bowl: bowl, p: w.form(s.unmeasured(train), goal.MinMS)}
			plan, err := search.plan(ctx, train)
			if impossible, ok := about(search.p, train, err); ok {
				return TrainPlan{}, impossible
			}
			return plan, err
		},
		merge: func(_ int, plan *TrainPlan) { plans.Trains = append(plans.Trains, *plan) },
	}.run(ctx, progress)
	if err != nil {
		return Plans{}, err
	}
	var breakup, hump []float64
	for i := range plans.Trains {
		constant, variable := plans.Trains[i].Constant.Figures, plans.Trains[i].Variable.Figures
		plans.Constant.add(constant, 1/float64(len(plans.Trains)))
		plans.Variable.add(variable, 1/float64(len(plans.Trains)))
		breakup = append(breakup, ratio(constant.BreakupMin-variable.BreakupMin, constant.BreakupMin))
		hump = append(hump, ratio(constant.HumpMin-variable.HumpMin, constant.HumpMin))
	}
	plans.BreakupSaving, plans.HumpSaving, plans.Trace = stats.Of(breakup), stats.Of(hump), plans.Trains[0].trace
	plans.Notices = s.planNotices(&plans, goal)
	return plans, nil
}

func (s *search) plan(ctx context.Context, train int) (TrainPlan, error) {
	constant, safe, err := s.constant(ctx)
	variable := constant
	if err == nil && safe {
		variable, err = s.variable(ctx, constant)
	}
	if err != nil {
		return TrainPlan{}, err
	}
	plan := TrainPlan{
		Number: constant.Number, Safe: safe, ConstantMS: constant.SpeedMS,
		Constant: Option{Figures: constant.Figures}, Variable: Option{Figures: variable.Figures},
	}
	for _, pair := range slices.Concat(constant.Separations, variable.Separations) {
		if pair.Risk > plan.worst.Risk {
			plan.worst = pair
		}
	}
	if train < keptProgrammes {
		plan.Constant.Programme, plan.Variable.Programme = constant, variable
	}
	if train == 0 {
		run, err := s.follow(ctx, variable, train, s.bowl)
		if err != nil {
			return TrainPlan{}, err
		}
		plan.trace = s.trace(run, s.bowl)
	}
	return plan, nil
}

// follow humps a train at a programme's speeds as it would go on the day: with a real driver, with
// the cars measured and braked for what they are, and with errors drawn at random.
func (w *worker) follow(ctx context.Context, programme *Programme, train int, bowl Bowl) (*Programme, error) {
	p := w.form(w.measured(train), programme.SpeedMS)
	for i := range p.Cuts {
		p.Cuts[i].SetMS = programme.Cuts[i].SetMS
	}
	if err := w.prepare(ctx, p, bowl, recorded); err != nil {
		return nil, err
	}
	_, err := w.run(ctx, p, train, bowl)
	return p, err
}

func (s *Setup) planNotices(plans *Plans, goal Goal) []fault.Notice {
	var notices []fault.Notice
	unsafe, worst := 0, 0
	for i := range plans.Trains {
		if !plans.Trains[i].Safe {
			unsafe++
		}
		if plans.Trains[i].worst.Risk > plans.Trains[worst].worst.Risk {
			worst = i
		}
	}
	if unsafe > 0 {
		notices = append(notices, reason.NoSafeSpeed.With(unsafe, goal.MinMS))
	}
	if reach := design.Hardest(design.Reaches(goal.Crest, s.Air.NewRunner(s.Yard.Runners.Bad), plans.Trains[0].ConstantMS)); reach.SpareM < 0 {
		notices = append(notices, shortReach(goal.Crest, reach))
	}
	if pair, limit := plans.Trains[worst].worst, goal.Safety.MaxSeparationRisk; pair.Risk > limit {
		notices = append(notices, reason.RiskyPair.With(100*limit, pair.Lead+1, pair.Follow+1, worst+1, 100*pair.Risk))
	}
	var these Sample // the plans are for these very trains, so their mean has no error of sampling
	these.add(&plans.Variable, 0, 1)
	return append(notices, goal.Safety.beyond(these.Risks())...)
}
