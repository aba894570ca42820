package study

import (
	"context"
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/parallel"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
	yardqueuev1 "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

var (
	trafficFactors = []float64{0.5, 0.75, 1.25, 1.5}
	rateFactors    = []float64{0.5, 2}

	// rateParts gives the part of a regime's cost that is in proportion to each rate.
	rateParts = []struct {
		input optimizerv1.StudyInput
		of    func(*humpsimv1.CostParts) float64
	}{
		{optimizerv1.StudyInput_STUDY_INPUT_FUEL_RATE, (*humpsimv1.CostParts).GetFuel},
		{optimizerv1.StudyInput_STUDY_INPUT_ENERGY_RATE, (*humpsimv1.CostParts).GetRetarderEnergy},
		{optimizerv1.StudyInput_STUDY_INPUT_LOCOMOTIVE_RATE, (*humpsimv1.CostParts).GetLocomotive},
		{optimizerv1.StudyInput_STUDY_INPUT_RESORTING_RATE, (*humpsimv1.CostParts).GetResorting},
		{optimizerv1.StudyInput_STUDY_INPUT_TRIMMING_RATE, (*humpsimv1.CostParts).GetTrimming},
		{optimizerv1.StudyInput_STUDY_INPUT_HARD_COUPLING_RATE, (*humpsimv1.CostParts).GetHardCouplings},
		{optimizerv1.StudyInput_STUDY_INPUT_STALL_RATE, (*humpsimv1.CostParts).GetStalls},
	}
)

// leastPartShare is the share of some regime's cost that a rate must make up to be worth varying.
const leastPartShare = 0.01

// change is one input multiplied by a factor.
type change struct {
	input  optimizerv1.StudyInput
	factor float64
	apply  func(yard *yardqueuev1.Yard, factor float64)
	// part gives the part of a regime's cost that changes. It is nil if none does.
	part func(*humpsimv1.CostParts) float64
}

// extra returns what the change adds to a regime's cost.
func (c change) extra(cost *humpsimv1.CostParts) float64 {
	if c.part == nil {
		return 0
	}
	return (c.factor - 1) * c.part(cost)
}

// varyInputs searches again with each input changed in turn. The hump need not be simulated again,
// since each part of a regime's cost is in proportion to its rate.
func (st *study) varyInputs(ctx context.Context) error {
	if st.req.GetSkipSensitivity() {
		return nil
	}
	changes := st.changes()
	progress := st.report.Stage("Trying other traffic and rates")
	variants, err := parallel.MapOn(ctx, 2, len(changes), progress, func(i int) (*optimizerv1.Variant, error) {
		return st.variant(ctx, changes[i])
	})
	st.result.Sensitivity = slices.DeleteFunc(variants, func(v *optimizerv1.Variant) bool { return v == nil })
	return err
}

func (st *study) changes() (changes []change) {
	add := func(input optimizerv1.StudyInput, factors []float64, apply func(*yardqueuev1.Yard, float64)) {
		for _, factor := range factors {
			changes = append(changes, change{input: input, factor: factor, apply: apply})
		}
	}
	add(optimizerv1.StudyInput_STUDY_INPUT_TRAFFIC, trafficFactors, func(yard *yardqueuev1.Yard, factor float64) {
		yard.Arrivals.TrafficFactor = new(factor * wire.TrafficFactor(yard.GetArrivals()))
	})
	add(optimizerv1.StudyInput_STUDY_INPUT_CAR_HOUR_COST, rateFactors, func(yard *yardqueuev1.Yard, factor float64) {
		yard.CarHourCost *= factor
	})
	for _, part := range rateParts {
		matters := func(r *humpsimv1.RegimeRating) bool { return part.of(r.GetCost()) > leastPartShare*r.GetCostPerTrain() }
		if !slices.ContainsFunc(st.rated, matters) {
			continue
		}
		for _, factor := range rateFactors {
			changes = append(changes, change{input: part.input, factor: factor, part: part.of})
		}
	}
	return changes
}

// variant returns nil if the change takes an input out of its range.
func (st *study) variant(ctx context.Context, c change) (*optimizerv1.Variant, error) {
	base := st.solved.problem
	yard := proto.CloneOf(base.simulator.yard)
	if c.apply != nil {
		c.apply(yard, c.factor)
	}
	for i, r := range yard.GetRegimes() {
		r.CostPerTrain += c.extra(st.rated[i].GetCost())
	}
	p, err := st.newProblem(ctx, yard, base.Open, st.search.GetDays(), st.result.GetSeed())
	if fault.IsInput(err) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	p.Batches = st.batches(p, c)
	options, err := p.options(optimizerv1.Method_METHOD_UNSPECIFIED, st.req.GetCurrentRegime(), st.search, nil)
	if err != nil {
		return nil, err
	}
	options.Hindsight = false
	options.Rival = st.solved.Recommended.Policy
	options.Replications = max(2, options.SearchReplications)

	v := &optimizerv1.Variant{Input: c.input, Factor: c.factor}
	solved, err := p.solve(ctx, options)
	v.Overload = rpc.Refusal(err)
	if v.Overload != nil {
		return v, nil
	}
	if err != nil {
		return nil, err
	}
	v.Recommended = solved.measured(solved.Recommended)
	v.BestFixedRegime = solved.fixed(solved.BestFixed).GetRegime()
	v.SavingAgainstUnchanged = solved.saving(solved.Recommended, solved.Rival)
	return v, nil
}
