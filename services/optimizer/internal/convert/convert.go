// Package convert has the conversions that the optimizer's handlers, its study and its advisor share.
package convert

import (
	"slices"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
	yardqueuev1 "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/policy"
)

// Regime returns a regime as the models take it.
func Regime(r *yardqueuev1.Regime) policy.Regime {
	return policy.Regime{HumpMin: r.GetHumpTimeMin(), FixedMin: r.GetFixedTimeMin(), TrimMin: r.GetTrimTimeMin(), Cost: r.GetCostPerTrain()}
}

// MinuteCost is the cost of a minute's dwell for a train of the yard's usual length.
func MinuteCost(yard *yardqueuev1.Yard) float64 {
	return yard.GetCarHourCost() * yard.GetCarsPerTrain() / 60
}

// Names returns the names of the regimes at some indexes.
func Names(regimes []*yardqueuev1.Regime, indexes []int) []string {
	return wire.Each(indexes, func(i int) string { return regimes[i].GetName() })
}

// IndexOf finds the regime that a field of the request names.
func IndexOf[R interface{ GetName() string }](regimes []R, field, name string) (int, error) {
	names := wire.Each(regimes, R.GetName)
	if i := slices.Index(names, name); i >= 0 {
		return i, nil
	}
	return 0, fault.Invalid(field, "no regime is named %.200q; %s", name, fault.Suggest(name, names))
}

// QueueRegime is a rated regime as the queue sees it.
func QueueRegime(r *humpsimv1.RegimeRating) *yardqueuev1.Regime {
	return &yardqueuev1.Regime{
		Name: r.GetName(), Crest: r.GetCrest(), SpeedMS: r.GetSpeedMS(), FuelKg: r.GetFuelKg(),
		HumpTimeMin: r.GetHumpTimeMin(), TrimTimeMin: r.GetTrimTimeMin(), CostPerTrain: r.GetCostPerTrain(),
	}
}

// WhyLeftOut names a regime, and the limits that it breaks.
func WhyLeftOut(r *humpsimv1.RegimeRating) fault.Notice {
	return reason.ContextRegime.With(r.GetName(), wire.Each(r.GetLeftOutReasons(), rpc.Notice))
}
