package optimizer

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
	yardqueuev1 "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
	"github.com/hirka-rail/hirka/services/optimizer/internal/convert"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/lookahead"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/policy"
)

const defaultForecastErrorMin = 5

func (s *server) ChooseRegime(ctx context.Context, req *optimizerv1.ChooseRegimeRequest) (*optimizerv1.ChooseRegimeResponse, error) {
	if err := s.checkDecision(req); err != nil {
		return nil, err
	}
	yard, err := lookaheadYard(req)
	if err != nil {
		return nil, err
	}
	situation, open := situationOf(req, yard)
	res := &optimizerv1.ChooseRegimeResponse{
		QueueLength: int32(situation.Queue()), HorizonMin: situation.HorizonMin, ForecastErrorMin: situation.ErrorMin,
		Samples: cmp.Or(req.GetSamples(), lookahead.DefaultSamples), Seed: chance.Seed(req.Seed),
	}
	res.PolicyRegime = req.GetYard().GetRegimes()[yard.Policy.At(situation.Queue())].GetName()
	usual := slices.Index(open, res.GetPolicyRegime())
	if usual < 0 {
		res.Warnings = append(res.Warnings, rpc.Warning(reason.PolicyRegimeNotOpen.With(res.GetPolicyRegime())))
	}
	decision, err := yard.Decide(ctx, situation, usual, int(res.GetSamples()), chance.Stream(res.GetSeed(), "futures"))
	if err != nil {
		return nil, err
	}
	res.Regime, res.LookedAhead = open[decision.Choice], situation.HasForecast() || usual < 0
	for o, name := range open {
		res.Alternatives = append(res.Alternatives, &optimizerv1.Alternative{
			Regime: name, HumpTimeMin: situation.Options[o].HumpMin, OwnCost: decision.Own[o], ExtraCost: wire.Estimate(decision.Extra[o]),
		})
	}
	return res, nil
}

// checkDecision does what yardqueue would, since a decision must not wait for another service.
func (s *server) checkDecision(req *optimizerv1.ChooseRegimeRequest) error {
	yard, arrivals := req.GetYard(), req.GetYard().GetArrivals()
	switch {
	case len(arrivals.GetLog()) > 0:
		return fault.Invalid("yard.arrivals.log", "a decision takes no log; give the mean_interval_min and variation that `yard fit` finds")
	case arrivals.GetMeanIntervalMin() == 0:
		return fault.Invalid("yard.arrivals.mean_interval_min", "is required")
	case arrivals.GetErlangK() > 0 && arrivals.Variation != nil:
		return fault.Invalid("yard.arrivals.variation", "cannot be given together with erlang_k")
	case yard.GetCarsPerTrain() < 1:
		return fault.Invalid("yard.cars_per_train", "must be at least 1")
	case req.GetQueueLength() > 0 && len(req.GetQueueCars()) > int(req.GetQueueLength()):
		return fault.Invalid("queue_cars", "has %d trains, and queue_length only %d", len(req.GetQueueCars()), req.GetQueueLength())
	}
	cars := s.limits.TrainCars
	errs := []error{
		checkRegimes("yard.regimes", yard.GetRegimes()), checkRegimes("train_regimes", req.GetTrainRegimes()),
		cars.Check("yard.cars_per_train", yard.GetCarsPerTrain()), cars.Check("cars", float64(req.GetCars())),
	}
	for i, n := range req.GetQueueCars() {
		errs = append(errs, cars.Check(fmt.Sprintf("queue_cars[%d]", i), float64(n)))
	}
	for i, f := range req.GetForecasts() {
		errs = append(errs, cars.Check(fmt.Sprintf("forecasts[%d].cars", i), float64(f.GetCars())))
	}
	return cmp.Or(errs...)
}

func checkRegimes(field string, regimes []*yardqueuev1.Regime) error {
	names := wire.Each(regimes, (*yardqueuev1.Regime).GetName)
	for i, r := range regimes {
		if slices.Index(names, r.GetName()) < i {
			return fault.Invalid(fmt.Sprintf("%s[%d].name", field, i), "another regime is named %q too", r.GetName())
		}
		if r.GetFixedTimeMin() > r.GetHumpTimeMin() {
			return fault.Invalid(fmt.Sprintf("%s[%d].fixed_time_min", field, i), "must not be more than hump_time_min")
		}
	}
	return nil
}

func lookaheadYard(req *optimizerv1.ChooseRegimeRequest) (lookahead.Yard, error) {
	yard, arrivals := req.GetYard(), req.GetYard().GetArrivals()
	y := lookahead.Yard{
		MeanIntervalMin: arrivals.GetMeanIntervalMin() / cmp.Or(arrivals.GetTrafficFactor(), 1),
		Variation:       1 / math.Sqrt(float64(max(1, arrivals.GetErlangK()))),
		MinuteCost:      convert.MinuteCost(yard),
		Regimes:         wire.Each(yard.GetRegimes(), convert.Regime),
	}
	if arrivals.Variation != nil {
		y.Variation = arrivals.GetVariation()
	}
	for queue, name := range req.GetPolicy() {
		regime, err := convert.IndexOf(yard.GetRegimes(), fmt.Sprintf("policy[%d]", queue), name)
		if err != nil {
			return y, err
		}
		y.Policy = append(y.Policy, regime)
	}
	return y, y.CheckLoad()
}

// situationOf also returns the names of the situation's options.
func situationOf(req *optimizerv1.ChooseRegimeRequest, yard lookahead.Yard) (s lookahead.Situation, open []string) {
	size := func(cars int32) float64 { return cmp.Or(float64(cars)/req.GetYard().GetCarsPerTrain(), 1) }
	s = lookahead.Situation{Size: size(req.GetCars()), HorizonMin: req.GetHorizonMin(), ErrorMin: defaultForecastErrorMin}
	if req.ForecastErrorMin != nil {
		s.ErrorMin = req.GetForecastErrorMin()
	}
	queue := make([]int32, max(int(req.GetQueueLength()), len(req.GetQueueCars())))
	copy(queue, req.GetQueueCars())
	s.Behind = wire.Each(queue, func(cars int32) lookahead.Train { return lookahead.Train{Size: size(cars)} })
	for _, f := range req.GetForecasts() {
		train := lookahead.Train{ReadyInMin: f.GetReadyInMin(), ErrorMin: s.ErrorMin, Size: size(f.GetCars())}
		if f.ErrorMin != nil {
			train.ErrorMin = f.GetErrorMin()
		}
		if req.HorizonMin == nil {
			s.HorizonMin = max(s.HorizonMin, train.ReadyInMin)
		}
		s.Behind = append(s.Behind, train)
	}
	regimes := req.GetTrainRegimes()
	s.Options = wire.Each(regimes, convert.Regime)
	if len(regimes) == 0 {
		regimes = req.GetYard().GetRegimes()
		s.Options = wire.Each(yard.Regimes, func(r policy.Regime) policy.Regime { return r.For(s.Size) })
	}
	return s, wire.Each(regimes, (*yardqueuev1.Regime).GetName)
}
