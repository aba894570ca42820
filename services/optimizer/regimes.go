package optimizer

import (
	"slices"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	yardqueuev1 "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/policy"
)

func regimeOf(r *yardqueuev1.Regime) policy.Regime {
	return policy.Regime{HumpMin: r.GetHumpTimeMin(), FixedMin: r.GetFixedTimeMin(), TrimMin: r.GetTrimTimeMin(), Cost: r.GetCostPerTrain()}
}

// minuteCost is the cost of a minute's dwell for a train of the yard's usual length.
func minuteCost(yard *yardqueuev1.Yard) float64 {
	return yard.GetCarHourCost() * yard.GetCarsPerTrain() / 60
}

func namesOf(regimes []*yardqueuev1.Regime, indexes []int) []string {
	return wire.Each(indexes, func(i int) string { return regimes[i].GetName() })
}

// indexOf finds the regime that a field of the request names.
func indexOf[R interface{ GetName() string }](regimes []R, field, name string) (int, error) {
	names := wire.Each(regimes, R.GetName)
	if i := slices.Index(names, name); i >= 0 {
		return i, nil
	}
	return 0, fault.Invalid(field, "no regime is named %.200q; %s", name, fault.Suggest(name, names))
}
