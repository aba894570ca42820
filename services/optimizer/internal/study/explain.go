package study

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/model/regime"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/markov"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/planner"
)

// explain says what decided a season's advice, and whether other trains could change it.
func (st *study) explain() {
	advised := wire.Each(slices.Compact(slices.Sorted(slices.Values(st.solved.Recommended.Policy))), func(i int) *humpsimv1.RegimeRating {
		return st.rated[i]
	})
	barred := st.barred()
	st.season.DecidedBy = rpc.Warnings(slices.Concat(byLimits(barred), st.byRange(advised), byUncoupling(advised), st.byCost()))

	if asGood := st.solved.AsGood; len(asGood) > 0 {
		st.season.Uncertain = true
		st.warn(rpc.Warning(reason.AdviceUncertainCost.With(wire.Each(asGood, func(m *planner.Measured) string {
			return strings.Join(st.solved.names(m.Policy...), " → ")
		}))))
	}
	var borderline []string
	for _, r := range slices.Concat(advised, wire.Each(barred, func(b barredRegime) *humpsimv1.RegimeRating { return b.RegimeRating })) {
		if st.nearLimit(r) {
			borderline = append(borderline, r.GetName())
		}
	}
	if len(borderline) > 0 {
		st.season.Uncertain = true
		st.warn(rpc.Warning(reason.AdviceUncertainLimit.With(borderline)))
	}
}

// barredRegime is a regime that is left out, with what it would save a train.
type barredRegime struct {
	*humpsimv1.RegimeRating
	saving float64
}

// barred returns the regimes that are left out and would beat the best fixed one, the best first.
// They are compared by the exact model of the nearest yard.
func (st *study) barred() (barred []barredRegime) {
	p := st.solved.problem
	cost := func(r *humpsimv1.RegimeRating) float64 {
		yard := p.Nearest
		yard.Regimes = []regime.Regime{wire.Regime(queueRegime(r)).For(meanSize(p.resolved))}
		return markov.New(yard).Cost(regime.Policy{0})
	}
	best := cost(st.rated[st.solved.BestFixed.Policy[0]])
	for _, r := range st.result.GetLeftOutRegimes() {
		if r.GetHumpTimeMin() == 0 { // it cannot be pushed
			continue
		}
		if saving := best - cost(r); saving > 0 && !math.IsInf(saving, 1) {
			barred = append(barred, barredRegime{r, saving})
		}
	}
	slices.SortStableFunc(barred, func(a, b barredRegime) int { return cmp.Compare(b.saving, a.saving) })
	return barred
}

// byLimits names, for each limit, the best regime that it keeps out with the fewest other limits.
func byLimits(barred []barredRegime) (notices []fault.Notice) {
	named := map[string]bool{}
	byCount := func(a, b barredRegime) int { return len(a.GetLeftOutReasons()) - len(b.GetLeftOutReasons()) }
	for _, b := range slices.SortedStableFunc(slices.Values(barred), byCount) {
		before := len(named)
		for _, limit := range b.GetLeftOutReasons() {
			named[cmp.Or(limit.GetField(), limit.GetReason())] = true
		}
		if len(named) > before {
			notices = append(notices, reason.DecidedByLimit.With(b.GetName(), b.saving, wire.Each(b.GetLeftOutReasons(), rpc.Notice)))
		}
	}
	return notices
}

// byRange names the advised regimes that are the fastest that was tried on their crest, unless that is the crest's own limit.
func (st *study) byRange(advised []*humpsimv1.RegimeRating) (notices []fault.Notice) {
	for _, r := range advised {
		faster := func(other *humpsimv1.RegimeRating) bool {
			return other.GetCrest() == r.GetCrest() && other.GetSpeedMS() > r.GetSpeedMS()
		}
		capped := func(c *humpsimv1.Crest) bool {
			return c.GetName() == r.GetCrest() && c.GetMaxSpeedMS() == r.GetSpeedMS()
		}
		switch {
		case slices.ContainsFunc(st.season.GetRegimes(), faster):
		case slices.ContainsFunc(st.req.GetHump().GetCrests(), capped):
			notices = append(notices, reason.DecidedByCap.With(r.GetCrest(), r.GetSpeedMS()))
		default:
			notices = append(notices, reason.DecidedByRange.With(r.GetSpeedMS(), r.GetCrest()))
		}
	}
	return notices
}

func byUncoupling(advised []*humpsimv1.RegimeRating) []fault.Notice {
	r := slices.MaxFunc(advised, func(a, b *humpsimv1.RegimeRating) int { return cmp.Compare(a.GetSlowedCuts(), b.GetSlowedCuts()) })
	if r.GetSlowedCuts() < 1 {
		return nil
	}
	return []fault.Notice{reason.DecidedByUncoupling.With(r.GetName(), r.GetSlowedCuts(), r.GetCutsPerTrain())}
}

// byCost names the open regime that comes second.
func (st *study) byCost() []fault.Notice {
	best := st.solved.BestFixed
	others := slices.DeleteFunc(slices.Clone(st.solved.Fixed[:st.solved.problem.Open]), func(m *planner.Measured) bool {
		return m == best || !m.KeepsUp()
	})
	if len(others) == 0 {
		return nil
	}
	extra := func(m *planner.Measured) float64 { return st.solved.Saving(best, m).PerTrain.Mean }
	next := slices.MinFunc(others, func(a, b *planner.Measured) int { return cmp.Compare(extra(a), extra(b)) })
	names := st.solved.names(best.Policy[0], next.Policy[0])
	return []fault.Notice{reason.DecidedByCost.With(names[0], names[1], extra(next))}
}

// nearLimit reports whether as many other trains could change the verdict on a regime. The tops of the intervals of two
// samples differ by up to √2 times the half of one.
func (st *study) nearLimit(r *humpsimv1.RegimeRating) bool {
	limits, risks := st.result.GetHumpAssumptions().GetSafety(), r.GetRisks()
	near, broken := false, 0
	for _, c := range []struct {
		risk  *typev1.Estimate
		limit float64
	}{
		{risks.GetSeparation(), limits.GetMaxSeparationRisk()},
		{risks.GetStall(), limits.GetMaxStallShare()},
		{risks.GetHardCoupling(), limits.GetMaxHardCouplingShare()},
	} {
		if math.Abs(c.risk.GetHigh()-c.limit) < math.Sqrt2*(c.risk.GetHigh()-c.risk.GetMean()) {
			near = true
			if c.risk.GetHigh() > c.limit {
				broken++
			}
		}
	}
	return near && broken == len(r.GetLeftOutReasons())
}
