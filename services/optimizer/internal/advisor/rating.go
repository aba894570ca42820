package advisor

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	"github.com/hirka-rail/hirka/services/optimizer/internal/convert"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/advice"
)

// rating is what humpsim says of the regimes for one train, in today's weather. If it was not asked or
// gave no answer, there are no regimes, and the yard's own stand.
type rating struct {
	// key and weather are what it was asked about.
	key     string
	weather *humpsimv1.Weather

	regimes                  []*humpsimv1.RegimeRating
	failed                   bool
	usedConsist, usedWeather bool
	warnings                 []fault.Notice
}

const (
	// humpsimTimeout bounds the wait for humpsim, and humpsimPause is the pause after it was in vain.
	humpsimTimeout = 5 * time.Second
	humpsimPause   = 2 * time.Second
	// standInTrains is the number of random trains that stand in for one whose consist is not known.
	standInTrains = 8
)

// rate asks humpsim about the next train, if its consist or the weather can tell more than the stored policy knows.
func (a *advisor) rate(ctx context.Context, y *advisedYard, q *question) (*rating, error) {
	r := &rating{weather: q.record.GetState().GetWeather()}
	if q.settings.GetHumpAssumptions() == nil {
		return r, nil
	}
	cars := len(q.consist.Cars)
	// With no destinations a train would be one long cut, and seem safe at any speed.
	useConsist := cars > 0 && q.consist.Undirected*2 <= cars
	if q.consist.Undirected > 0 {
		r.warnings = append(r.warnings, undirectedWarning(q.consist.Undirected, cars, useConsist))
	}
	if !useConsist && r.weather == nil {
		return r, nil
	}
	r.key = fmt.Sprint(q.settings.GetEtag(), " ", q.consist.Key, " ", q.train.GetCars())
	if known := y.rating; known != nil && known.key == r.key && proto.Equal(known.weather, r.weather) {
		return known, nil
	}
	result, err := a.simulate(ctx, q.humpRequest(useConsist))
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case fault.IsInput(err):
		r.failed = true
		r.warnings = append(r.warnings, reason.TrainNotRated.With(err))
	case err != nil:
		r.failed = true
		r.warnings = append(r.warnings, reason.HumpsimUnavailable.With())
		return r, nil //nolint:nilerr // the warning reports it, and the rating is not remembered
	default:
		r.usedConsist = useConsist
		r.usedWeather = r.weather != nil
		r.regimes = result.GetRegimes()
		for i, rated := range r.regimes {
			rated.Name = q.settings.GetModel().GetRegimes()[i].GetName()
		}
	}
	y.rating = r
	return r, nil
}

func undirectedWarning(undirected, cars int, useConsist bool) fault.Notice {
	if useConsist {
		return reason.DestinationsMissing.With(undirected, cars)
	}
	return reason.DestinationsUnknownAdvice.With(undirected, cars)
}

// humpRequest names the regimes by their places, since the yard's names may be longer than humpsim takes.
func (q *question) humpRequest(useConsist bool) *humpsimv1.SimulateHumpRequest {
	hump, model := q.settings.GetHumpAssumptions(), q.settings.GetModel()
	req := &humpsimv1.SimulateHumpRequest{
		Hump: hump.GetHump(), Locomotive: hump.GetLocomotive(), Rates: hump.GetRates(), Safety: hump.GetSafety(),
		Weather: cmp.Or(q.record.GetState().GetWeather(), hump.GetWeather()), Seed: new(hump.GetSeed()),
	}
	for i, r := range model.GetRegimes() {
		req.Regimes = append(req.Regimes, &humpsimv1.Regime{Name: strconv.Itoa(i), Crest: r.GetCrest(), SpeedMS: r.GetSpeedMS()})
	}
	if useConsist {
		req.Trains = []*typev1.Train{{Cars: q.consist.Cars}}
		req.Detail = humpsimv1.Detail_DETAIL_PROGRAMME
	} else {
		cars := cmp.Or(q.train.GetCars(), int32(math.Round(model.GetCarsPerTrain())))
		req.RandomTrains = &humpsimv1.RandomTrains{Count: standInTrains, Cars: &cars}
	}
	return req
}

var errHumpsimDown = errors.New("humpsim did not answer a moment ago")

func (a *advisor) simulate(ctx context.Context, req *humpsimv1.SimulateHumpRequest) (*humpsimv1.SimulateHumpResult, error) {
	if until := a.humpsimDownUntil.Load(); until != nil && time.Now().Before(*until) {
		return nil, errHumpsimDown
	}
	limited, cancel := context.WithTimeout(ctx, humpsimTimeout)
	defer cancel()
	result, err := rpc.Await(rpc.Urgent(limited), a.humpsim.SimulateHump, req, nil)
	if err == nil && len(result.GetRegimes()) != len(req.GetRegimes()) {
		err = fmt.Errorf("humpsim rated %d of %d regimes", len(result.GetRegimes()), len(req.GetRegimes()))
	}
	if err != nil && !fault.IsInput(err) && ctx.Err() == nil {
		a.log.WarnContext(ctx, "humpsim did not answer; the stored policy stands in", "error", err)
		a.humpsimDownUntil.Store(new(time.Now().Add(humpsimPause)))
	}
	return result, err
}

func ratingOf(r *humpsimv1.RegimeRating) advice.Rating {
	return advice.Rating{
		Regime:         wire.Regime(convert.QueueRegime(r)),
		Breaches:       wire.Each(r.GetLeftOutReasons(), rpc.Notice),
		SeparationRisk: r.GetSeparationRisk(),
	}
}
