package wire

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/regime"
	"github.com/hirka-rail/hirka/internal/model/traffic"
	yardqueuev1 "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// Regime returns a regime as the models take it.
func Regime(r *yardqueuev1.Regime) regime.Regime {
	return regime.Regime{
		Name:     r.GetName(),
		HumpMin:  r.GetHumpTimeMin(),
		FixedMin: r.GetFixedTimeMin(),
		TrimMin:  r.GetTrimTimeMin(),
		Cost:     r.GetCostPerTrain(),
	}
}

// Regimes is [Regime] for a request's list in a field. It checks what no declared rule can.
func Regimes(field string, given []*yardqueuev1.Regime) ([]regime.Regime, error) {
	regimes := Each(given, Regime)
	for i, r := range regimes {
		if first := regime.Index(regimes, r.Name); first < i {
			return nil, fault.Invalid(fmt.Sprintf("%s[%d].name", field, i),
				"%q is also the name of %s[%d]; each needs its own", r.Name, field, first)
		}
		if r.FixedMin > r.HumpMin {
			return nil, fault.Invalid(fmt.Sprintf("%s[%d].fixed_time_min", field, i),
				"is a part of hump_time_min, so must be at most %g", r.HumpMin)
		}
	}
	return regimes, nil
}

// Named is a message with a name, such as a regime.
type Named interface{ GetName() string }

// RegimeIndex finds the regime that a request's field names.
func RegimeIndex[R Named](regimes []R, field, name string) (int, error) {
	names := Each(regimes, R.GetName)
	if i := slices.Index(names, name); i >= 0 {
		return i, nil
	}
	return 0, fault.Invalid(field, "no regime is named %.200q; %s", name, fault.Suggest(name, names))
}

// Policy turns the names in a request's field into a policy over the regimes.
func Policy(regimes []*yardqueuev1.Regime, field string, names []string) (regime.Policy, error) {
	policy := make(regime.Policy, len(names))
	for queue, name := range names {
		i, err := RegimeIndex(regimes, fmt.Sprintf("%s[%d]", field, queue), name)
		if err != nil {
			return nil, err
		}
		policy[queue] = i
	}
	return policy, nil
}

// Law returns the law of arrivals that are not given as a log. Its faults name fields inside them.
func Law(a *yardqueuev1.Arrivals) (traffic.Law, error) {
	switch {
	case a.GetMeanIntervalMin() == 0:
		return traffic.Law{}, fault.Invalid("mean_interval_min", "is required, unless there is a log")
	case a.GetErlangK() != 0 && a.Variation != nil:
		return traffic.Law{}, fault.Invalid("variation", "sets the shape of the intervals, and so does erlang_k; give only one of them")
	}
	law := traffic.Erlang(a.GetMeanIntervalMin(), max(int(a.GetErlangK()), 1))
	if a.Variation != nil {
		law = traffic.Gamma(a.GetMeanIntervalMin(), a.GetVariation())
	}
	return law.WithProfile(a.GetHourlyProfile(), a.GetWeekdayProfile()).Scaled(TrafficFactor(a)), nil
}

// TrafficFactor returns what the rate of arrivals is multiplied by.
func TrafficFactor(a *yardqueuev1.Arrivals) float64 { return cmp.Or(a.GetTrafficFactor(), 1) }
