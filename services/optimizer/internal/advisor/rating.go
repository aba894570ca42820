package advisor

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"strconv"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/retry"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	"github.com/hirka-rail/hirka/services/optimizer/internal/convert"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/advice"
)

// rating is what humpsim says of the regimes for one train, in today's weather. If it was not asked or
// gave no answer, there are no regimes. It does not change once it is made.
type rating struct {
	// key and weather are what it was asked about.
	key     string
	weather *humpsimv1.Weather

	regimes []*humpsimv1.RegimeRating
	// failed says that the question had no answer. Any regimes are then those of stand-in trains.
	failed                   bool
	usedConsist, usedWeather bool
	warnings                 []fault.Notice
	// If humpsim did not answer, the question is not put again before retryAt, which lies pause after the failure.
	retryAt time.Time
	pause   time.Duration
}

const (
	// humpsimTimeout bounds the wait for humpsim.
	humpsimTimeout = 5 * time.Second
	// The pause after a question in vain doubles each time that it takes too long, so that it does not keep humpsim busy.
	leastPause = time.Second
	maxPause   = 2 * time.Minute
	// standInTrains is the number of random trains that stand in for one whose consist is not known.
	standInTrains = 8
)

// rate asks humpsim about a train, if its consist or the weather can tell more than the stored policy knows.
// known is an earlier rating, or nil. Nothing here is shared between yards, so one's failure touches no other.
func (a *advisor) rate(ctx context.Context, q *question, known *rating) (*rating, error) {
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
	if known != nil && known.key == r.key && proto.Equal(known.weather, r.weather) {
		if known.retryAt.IsZero() || time.Now().Before(known.retryAt) {
			return known, nil
		}
		r.pause = known.pause
	}
	var err error
	r.regimes, err = a.simulate(ctx, q, useConsist)
	r.usedConsist = useConsist && err == nil
	if err != nil {
		r.fail(err)
	}
	// What the weather rules out for any train, it rules out for this one.
	if err != nil && useConsist && r.weather != nil {
		r.regimes, err = a.simulate(ctx, q, false)
		if err != nil && !fault.IsInput(err) && r.pause == 0 {
			r.fail(err)
		}
	}
	if r.pause > 0 && r.failed {
		r.retryAt = time.Now().Add(r.pause)
	}
	r.usedWeather = r.weather != nil && len(r.regimes) > 0
	return r, ctx.Err()
}

func (r *rating) fail(err error) {
	r.failed = true
	if fault.IsInput(err) {
		r.pause = 0
		r.warnings = append(r.warnings, reason.TrainNotRated.With(err))
		return
	}
	r.warnings = append(r.warnings, reason.HumpsimUnavailable.With())
	r.pause = min(max(2*r.pause, leastPause), maxPause)
	if retry.Unavailable(err) { // which costs humpsim nothing
		r.pause = leastPause
	}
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

func (a *advisor) simulate(ctx context.Context, q *question, useConsist bool) ([]*humpsimv1.RegimeRating, error) {
	limited, cancel := context.WithTimeout(ctx, humpsimTimeout)
	defer cancel()
	regimes := q.settings.GetModel().GetRegimes()
	result, err := rpc.Await(rpc.Urgent(limited), a.humpsim.SimulateHump, q.humpRequest(useConsist), nil)
	if err == nil && len(result.GetRegimes()) != len(regimes) {
		err = fmt.Errorf("humpsim rated %d of %d regimes", len(result.GetRegimes()), len(regimes))
	}
	if err != nil {
		if !fault.IsInput(err) && ctx.Err() == nil {
			a.log.WarnContext(ctx, "humpsim did not answer", "yard", q.settings.GetYard(), "error", err)
		}
		return nil, err
	}
	for i, rated := range result.GetRegimes() {
		rated.Name = regimes[i].GetName()
	}
	return result.GetRegimes(), nil
}

func ratingOf(r *humpsimv1.RegimeRating) advice.Rating {
	return advice.Rating{
		Regime:         wire.Regime(convert.QueueRegime(r)),
		Breaches:       wire.Each(r.GetLeftOutReasons(), rpc.Notice),
		SeparationRisk: r.GetSeparationRisk(),
	}
}
