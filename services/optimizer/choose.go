package optimizer

import (
	"cmp"
	"context"
	"fmt"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/model/regime"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
	"github.com/hirka-rail/hirka/services/optimizer/internal/convert"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/lookahead"
)

func (s *server) ChooseRegime(ctx context.Context, req *optimizerv1.ChooseRegimeRequest) (*optimizerv1.ChooseRegimeResponse, error) {
	if err := s.checkDecision(req); err != nil {
		return nil, err
	}
	yard, err := convert.Yard(req.GetYard(), req.GetPolicy())
	if err != nil {
		return nil, err
	}
	situation, err := situationOf(req, yard)
	if err := cmp.Or(err, yard.CheckLoad()); err != nil {
		return nil, err
	}
	res := &optimizerv1.ChooseRegimeResponse{
		PolicyRegime:     yard.Regimes[yard.Policy.At(situation.Queue())].Name,
		QueueLength:      int32(situation.Queue()),
		HorizonMin:       situation.HorizonMin,
		ForecastErrorMin: situation.ErrorMin,
		Samples:          cmp.Or(req.GetSamples(), lookahead.DefaultSamples),
		Seed:             chance.Seed(req.Seed),
	}
	usual := regime.Index(situation.Options, res.GetPolicyRegime())
	if usual < 0 {
		res.Warnings = append(res.Warnings, rpc.Warning(reason.PolicyRegimeNotOpen.With(res.GetPolicyRegime())))
	}
	decision, err := yard.Decide(ctx, situation, usual, int(res.GetSamples()), chance.Stream(res.GetSeed(), "futures"))
	if err != nil {
		return nil, err
	}
	res.Regime = situation.Options[decision.Choice].Name
	res.LookedAhead = situation.HasForecast() || usual < 0
	for i, option := range situation.Options {
		res.Alternatives = append(res.Alternatives, &optimizerv1.Alternative{
			Regime: option.Name, HumpTimeMin: option.HumpMin, OwnCost: decision.Own[i], ExtraCost: wire.Estimate(decision.Extra[i]),
		})
	}
	req.HorizonMin = new(res.GetHorizonMin())
	req.Samples = new(res.GetSamples())
	req.Seed = new(res.GetSeed())
	res.Resolved = wire.Resolved(req)
	return res, nil
}

// checkDecision does what yardqueue would, since a decision must not wait for another service.
func (s *server) checkDecision(req *optimizerv1.ChooseRegimeRequest) error {
	yard, arrivals := req.GetYard(), req.GetYard().GetArrivals()
	switch {
	case len(arrivals.GetLog()) > 0:
		return fault.Invalid("yard.arrivals.log", "a decision takes no log; give the mean_interval_min and variation that `yard fit` finds")
	case yard.GetCarsPerTrain() < 1:
		return fault.Invalid("yard.cars_per_train", "must be at least 1")
	case req.GetQueueLength() > 0 && len(req.GetQueueCars()) > int(req.GetQueueLength()):
		return fault.Invalid("queue_cars", "has %d trains, and queue_length only %d", len(req.GetQueueCars()), req.GetQueueLength())
	}
	cars := s.limits.TrainCars
	errs := []error{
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

func situationOf(req *optimizerv1.ChooseRegimeRequest, yard lookahead.Yard) (s lookahead.Situation, err error) {
	s.Size = yard.Size(int(req.GetCars()))
	s.HorizonMin = req.GetHorizonMin()
	s.ErrorMin = wire.Default(&req.ForecastErrorMin, lookahead.DefaultErrorMin)
	queue := make([]int32, max(int(req.GetQueueLength()), len(req.GetQueueCars())))
	copy(queue, req.GetQueueCars())
	for _, cars := range queue {
		s.Behind = append(s.Behind, lookahead.Train{Size: yard.Size(int(cars))})
	}
	for _, f := range req.GetForecasts() {
		s.Behind = append(s.Behind, lookahead.Train{
			ReadyInMin: f.GetReadyInMin(), ErrorMin: wire.Default(&f.ErrorMin, s.ErrorMin), Size: yard.Size(int(f.GetCars())),
		})
		if req.HorizonMin == nil {
			s.HorizonMin = max(s.HorizonMin, f.GetReadyInMin())
		}
	}
	s.Options, err = wire.Regimes("train_regimes", req.GetTrainRegimes())
	if len(req.GetTrainRegimes()) == 0 {
		s.Options = yard.RegimesFor(s.Size)
	}
	return s, err
}
