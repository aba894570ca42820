// Package convert has the conversions that the optimizer's handlers, its study and its advisor share.
package convert

import (
	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
	yardqueuev1 "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/lookahead"
)

// MinuteCost is the cost of a minute's dwell for a train of the yard's usual length.
func MinuteCost(yard *yardqueuev1.Yard) float64 {
	return yard.GetCarHourCost() * yard.GetCarsPerTrain() / 60
}

// Names returns the names of the regimes at some indexes.
func Names(regimes []*yardqueuev1.Regime, indexes []int) []string {
	return wire.Each(indexes, func(i int) string { return regimes[i].GetName() })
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

// Yard returns a yard and its policy as look-ahead takes them. Its faults name a request's fields yard and policy.
func Yard(given *yardqueuev1.Yard, policy []string) (lookahead.Yard, error) {
	law, err := wire.Law(given.GetArrivals())
	if err != nil {
		return lookahead.Yard{}, fault.Within("yard.arrivals", err)
	}
	y := lookahead.Yard{
		MeanIntervalMin: law.MeanMin,
		Variation:       law.Variation,
		UsualCars:       given.GetCarsPerTrain(),
		MinuteCost:      MinuteCost(given),
	}
	if y.Regimes, err = wire.Regimes("regimes", given.GetRegimes()); err != nil {
		return y, fault.Within("yard", err)
	}
	y.Policy, err = wire.Policy(given.GetRegimes(), "policy", policy)
	return y, err
}
