package study

import (
	"slices"

	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/model/stats"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/enum"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	yardqueuev1 "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
	"github.com/hirka-rail/hirka/services/optimizer/internal/convert"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/boxwilson"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/planner"
)

var methods = enum.NewTable(map[optimizerv1.Method]planner.Method{
	optimizerv1.Method_METHOD_EXACT:      planner.Exact,
	optimizerv1.Method_METHOD_REFINED:    planner.Refined,
	optimizerv1.Method_METHOD_BOX_WILSON: planner.BoxWilson,
})

// solution turns the planner's answer into messages.
type solution struct {
	*planner.Appraisal
	problem *problem
	method  planner.Method
}

func (s solution) names(regimes ...int) []string {
	return convert.Names(s.problem.resolved.GetYard().GetRegimes(), regimes)
}

func (s solution) appraisal(search *optimizerv1.Search) *optimizerv1.Appraisal {
	a := &optimizerv1.Appraisal{
		Recommended: s.measured(s.Recommended), Cheapest: s.measured(s.Cheapest), BestFixed: s.measured(s.BestFixed),
		Current: s.measured(s.Current), BoxWilson: s.measured(s.ByBoxWilson), Hindsight: s.measured(s.Hindsight),
		FixedRegimes: wire.Each(s.Fixed, s.fixed), Method: methods.Proto(s.method), Search: search,
	}
	if s.method == planner.Exact {
		a.OptimalityGapPerTrain = new(s.Gap)
	}
	if s.BoxWilson != nil {
		a.BoxWilsonCycles = wire.Each(s.BoxWilson.Cycles, s.cycle)
	}
	return a
}

func (s solution) measured(m *planner.Measured) *optimizerv1.MeasuredPolicy {
	if !m.KeepsUp() {
		return nil
	}
	out := &optimizerv1.MeasuredPolicy{
		Policy: s.names(m.Policy...), CostPerTrain: cost(m), DwellMin: estimate(m.DwellMin), HumpWaitMin: estimate(m.WaitMin),
		SavingAgainstCurrent: s.saving(m, s.Current), SavingAgainstBestFixed: s.saving(m, s.BestFixed),
	}
	for queue, regime := range m.Policy {
		if slices.Index(m.Policy, regime) == queue {
			out.RegimeShares = append(out.RegimeShares, &yardqueuev1.RegimeShare{Regime: out.GetPolicy()[queue], Share: m.RegimeShares[regime]})
		}
	}
	return out
}

func (s solution) saving(m, against *planner.Measured) *optimizerv1.Saving {
	if !against.KeepsUp() {
		return nil
	}
	saving := s.Saving(m, against)
	return &optimizerv1.Saving{PerTrain: wire.Estimate(saving.PerTrain), Share: wire.Estimate(saving.Share), PerYear: wire.Estimate(saving.PerYear)}
}

func (s solution) fixed(m *planner.Measured) *optimizerv1.FixedRegime {
	return &optimizerv1.FixedRegime{
		Regime: s.names(m.Policy...)[0], CostPerTrain: cost(m), DwellMin: estimate(m.DwellMin), Overload: rpc.Refusal(m.Overload),
	}
}

func (s solution) cycle(c boxwilson.Cycle) *optimizerv1.BoxWilsonCycle {
	name := func(rung int) string { return s.names(s.Ladder[rung])[0] }
	trial := func(p boxwilson.Point) *optimizerv1.Trial {
		return &optimizerv1.Trial{Policy: wire.Each(p.Rungs, name), CostPerTrain: p.Cost}
	}
	out := &optimizerv1.BoxWilsonCycle{Intercept: c.Intercept, Runs: wire.Each(c.Runs, trial), Path: wire.Each(c.Path, trial)}
	for f, coefficient := range c.Coefficients {
		out.Factors = append(out.Factors, &optimizerv1.Factor{Lower: name(c.Lower[f]), Upper: name(c.Upper[f]), Coefficient: coefficient})
	}
	return out
}

func (s solution) warnings() []*typev1.Warning {
	warnings := slices.Clone(s.problem.warnings)
	if s.Current != nil && !s.Current.KeepsUp() {
		warnings = append(warnings, rpc.Warning(reason.CurrentRegimeOverloaded.With(s.Current.Overload)))
	}
	if s.Gap > 0 {
		warnings = append(warnings, rpc.Warning(reason.SearchCutShort.With(s.Gap)))
	}
	return warnings
}

// cost is nil for a policy that cannot keep up.
func cost(m *planner.Measured) *typev1.Estimate {
	if !m.KeepsUp() {
		return nil
	}
	return wire.Estimate(m.CostEstimate())
}

// estimate is nil where there are no values.
func estimate(values []float64) *typev1.Estimate {
	if len(values) == 0 {
		return nil
	}
	return wire.Estimate(stats.Of(values))
}
