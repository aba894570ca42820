package study

import (
	"context"
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/model/regime"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	yardqueuev1 "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
	"github.com/hirka-rail/hirka/services/optimizer/internal/convert"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/markov"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/planner"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/policy"
)

// problem is a yard that yardqueue has accepted, ready for the planner.
type problem struct {
	planner.Yard
	simulator simulator
	resolved  *yardqueuev1.ResolvedYard
	warnings  []*typev1.Warning
	// inexact lists what keeps the exact model from holding.
	inexact []fault.Notice
}

// newProblem has yardqueue check and resolve a yard, of whose regimes a policy may use the first open.
func (r *Runner) newProblem(ctx context.Context, yard *yardqueuev1.Yard, open int, days int32, seed uint32) (*problem, error) {
	sim := simulator{client: r.yardqueue, yard: yard, days: days, seed: seed}
	probe, err := sim.compare(ctx, nil, 0, 1, false)
	if err != nil {
		return nil, err
	}
	resolved := probe.GetResolved()
	sim.yard = withoutFittedLog(yard, resolved)
	sim.deterministic = probe.GetDeterministic()
	p := &problem{simulator: sim, resolved: resolved, warnings: probe.GetWarnings(), inexact: whyInexact(resolved)}
	p.Yard = planner.Yard{
		Nearest: nearestExact(resolved), IsExact: len(p.inexact) == 0, Open: open,
		Tracks: int(yard.GetTracks()), TrainsPerDay: resolved.GetArrivals().GetTrainsPerDay(), Simulate: sim.run,
	}
	if p.IsExact && !slices.ContainsFunc(policy.Fixed(open), func(f regime.Policy) bool { return p.Nearest.Load(f[0]) <= markov.MaxLoad }) {
		p.IsExact = false
		p.inexact = []fault.Notice{reason.InexactLoad.With(markov.MaxLoad)}
	}
	if resolved.GetArrivals().GetLogUse() == yardqueuev1.LogUse_LOG_USE_REPLAY {
		p.warnings = append(p.warnings, rpc.Warning(reason.MeasuredOnSearchedTrains.With()))
	}
	if yard.GetCarHourCost() == 0 {
		p.warnings = append(p.warnings, rpc.Warning(reason.DwellIsFree.With()))
	}
	return p, nil
}

// withoutFittedLog replaces a log by the flow fitted to it, so that a long one is not sent and
// fitted again with each call. A log whose own intervals or lengths are used stays.
func withoutFittedLog(yard *yardqueuev1.Yard, resolved *yardqueuev1.ResolvedYard) *yardqueuev1.Yard {
	flow := resolved.GetArrivals()
	fitted := flow.GetLogUse() == yardqueuev1.LogUse_LOG_USE_GAMMA || flow.GetLogUse() == yardqueuev1.LogUse_LOG_USE_PROFILE
	if !fitted || resolved.GetLogFit().GetMeanCars() > 0 {
		return yard
	}
	light := proto.CloneOf(resolved.GetYard())
	light.Arrivals = &yardqueuev1.Arrivals{
		MeanIntervalMin: flow.GetMeanIntervalMin(), Variation: new(flow.GetVariation()),
		HourlyProfile: flow.GetHourlyProfile(), WeekdayProfile: flow.GetWeekdayProfile(),
	}
	if rpc.Validate(light) != nil { // a fit can lie outside the ranges that a request may give
		return yard
	}
	return light
}

func whyInexact(resolved *yardqueuev1.ResolvedYard) (obstacles []fault.Notice) {
	yard := resolved.GetYard()
	flow := resolved.GetArrivals()
	inspected := inspectionMin(resolved) > 0
	for _, c := range []struct {
		present  bool
		obstacle fault.Notice
	}{
		{!flow.GetErlang(), reason.InexactArrivals.With()},
		{flow.GetErlang() && flow.GetErlangK() > markov.MaxPhases, reason.InexactOrder.With(markov.MaxPhases)},
		{resolved.GetLengthsVary(), reason.InexactLengths.With()},
		{yard.GetTracks() > 0, reason.InexactTracks.With()},
		{inspected && yard.GetCrews() > 0, reason.InexactCrews.With()},
		{inspected && yard.GetInspection().GetVariation() > 0, reason.InexactInspection.With()},
		{len(yard.GetClosures()) > 0, reason.InexactClosures.With()},
	} {
		if c.present {
			obstacles = append(obstacles, c.obstacle)
		}
	}
	return obstacles
}

func inspectionMin(resolved *yardqueuev1.ResolvedYard) float64 {
	inspection := resolved.GetYard().GetInspection()
	return inspection.GetTimeMin() + inspection.GetPerCarMin()*resolved.GetMeanCars()
}

// meanSize is the length of the mean train over that which the regimes describe.
func meanSize(resolved *yardqueuev1.ResolvedYard) float64 {
	return resolved.GetMeanCars() / resolved.GetYard().GetCarsPerTrain()
}

// nearestExact is the yard with every train of the mean length, and the nearest Erlang flow.
func nearestExact(resolved *yardqueuev1.ResolvedYard) markov.Yard {
	yard, flow := resolved.GetYard(), resolved.GetArrivals()
	size := meanSize(resolved)
	return markov.Yard{
		MeanIntervalMin: flow.GetMeanIntervalMin(),
		ErlangK:         min(int(flow.GetErlangK()), markov.MaxPhases),
		InspectionMin:   inspectionMin(resolved),
		MinuteCost:      size * convert.MinuteCost(yard),
		Regimes:         wire.Each(yard.GetRegimes(), func(r *yardqueuev1.Regime) regime.Regime { return wire.Regime(r).For(size) }),
	}
}

// method returns the planner's method for the one that was asked for.
func (p *problem) method(asked optimizerv1.Method) (planner.Method, error) {
	switch {
	case methods.Model(asked) != planner.Exact:
		return methods.Model(asked), nil
	case p.IsExact:
		return planner.Exact, nil
	case asked == optimizerv1.Method_METHOD_UNSPECIFIED || p.resolved.GetLoad().GetHighest() >= 1:
		return planner.Refined, nil // which reports an overload as what it is
	}
	return 0, reason.ExactModelDoesNotHold.Refuse(p.inexact)
}
