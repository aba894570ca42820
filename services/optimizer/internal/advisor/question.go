package advisor

import (
	"cmp"
	"context"
	"slices"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/live"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	yardqueuev1 "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
	"github.com/hirka-rail/hirka/services/optimizer/internal/convert"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/outlook"
)

// question is what the advice for a yard's next train is made from.
type question struct {
	settings *yardqueuev1.LiveYard
	record   *yardqueuev1.YardRecord
	train    *yardqueuev1.TrainState
	consist  *live.Consist
	rating   *rating
	outlook  outlook.Outlook
}

// reconsider returns the advice on a record, or nil if last still stands.
func (a *advisor) reconsider(ctx context.Context, y *advisedYard, record *yardqueuev1.YardRecord, last *yardqueuev1.Advice) (*yardqueuev1.Advice, error) {
	state := record.GetState()
	advice := &yardqueuev1.Advice{Yard: y.id, YardEtag: record.GetEtag(), ClockTime: state.GetClockTime(), Frozen: frozen(record, last)}
	if state.GetNextTrainId() == "" {
		if last.GetTrainId() == "" {
			return nil, nil
		}
		advice.Reason = "No train waits for the hump."
		return advice, nil
	}
	q, err := a.ask(ctx, y, record, advice.GetFrozen())
	if err != nil {
		return nil, err
	}
	q.describe(advice)
	// Weighing the regimes is most of the work, and is put off if only the published figures need it.
	var weighed *optimizerv1.ChooseRegimeResponse
	needsWeighing := q.decide(advice)
	if needsWeighing {
		if weighed, err = a.weigh(ctx, q, advice); err != nil {
			return nil, err
		}
		q.choose(advice, weighed)
	}
	q.detail(advice)
	if sameAdvice(advice, last) {
		return nil, nil
	}
	if !needsWeighing {
		if weighed, err = a.weigh(ctx, q, advice); err != nil {
			return nil, err
		}
	}
	advice.Alternatives = alternatives(weighed, advice.GetRegime())
	return advice, nil
}

// frozen returns the advice of the last advised train whose humping has started.
func frozen(record *yardqueuev1.YardRecord, last *yardqueuev1.Advice) *yardqueuev1.FrozenAdvice {
	for _, t := range slices.Concat(record.GetState().GetTrains(), []*yardqueuev1.TrainState{record.GetChangedTrain()}) {
		started := t.GetPhase() == yardqueuev1.TrainPhase_TRAIN_PHASE_HUMPING || t.GetPhase() == yardqueuev1.TrainPhase_TRAIN_PHASE_HUMPED
		if started && t.GetTrainId() == last.GetTrainId() {
			return &yardqueuev1.FrozenAdvice{TrainId: last.GetTrainId(), Regime: last.GetRegime(), Number: last.GetNumber()}
		}
	}
	return last.GetFrozen()
}

// sameAdvice reports whether two advices tell the dispatcher to do the same, on the same grounds.
func sameAdvice(a, b *yardqueuev1.Advice) bool {
	essence := func(advice *yardqueuev1.Advice) *yardqueuev1.Advice {
		e := &yardqueuev1.Advice{
			TrainId: advice.GetTrainId(), TrainNumber: advice.GetTrainNumber(), Regime: advice.GetRegime(), YardEtag: advice.GetYardEtag(),
			UsedWeather: advice.GetUsedWeather(), Cuts: advice.GetCuts(), RestrictedCars: advice.GetRestrictedCars(),
		}
		// A forecast that confirms the policy's regime is no news.
		if e.Basis = advice.GetBasis(); e.GetBasis() == yardqueuev1.AdviceBasis_ADVICE_BASIS_LOOK_AHEAD {
			e.Basis = yardqueuev1.AdviceBasis_ADVICE_BASIS_POLICY
		}
		for _, w := range advice.GetWarnings() {
			if !slices.Contains([]string{reasonDrifted, reasonNotWeighed}, w.GetReason()) {
				e.Warnings = append(e.Warnings, &typev1.Warning{Reason: w.GetReason()})
			}
		}
		return e
	}
	return proto.Equal(essence(a), essence(b))
}

func hasWarning(advice *yardqueuev1.Advice, reason string) bool {
	return slices.ContainsFunc(advice.GetWarnings(), func(w *typev1.Warning) bool { return w.GetReason() == reason })
}

func (a *advisor) ask(ctx context.Context, y *advisedYard, record *yardqueuev1.YardRecord, frozen *yardqueuev1.FrozenAdvice) (q *question, err error) {
	state := record.GetState()
	q = &question{record: record}
	if q.settings, err = a.store.Settings(ctx, y.id, record.GetEtag()); err != nil {
		return nil, err
	}
	if q.consist, err = a.store.Consist(ctx, record, state.GetNextTrainId()); err != nil {
		return nil, err
	}
	arrivals := q.settings.GetModel().GetArrivals()
	yard := outlook.Yard{
		Clock: wire.Time(state.GetClockTime()), HumpFree: q.humpFree(frozen),
		MeanIntervalMin: arrivals.GetMeanIntervalMin() / cmp.Or(arrivals.GetTrafficFactor(), 1),
	}
	for _, t := range slices.Concat(state.GetTrains(), state.GetExpectedTrains()) {
		if t.GetTrainId() == state.GetNextTrainId() {
			q.train, yard.Next = t, outlookTrain(t)
		} else if t.GetPhase() != yardqueuev1.TrainPhase_TRAIN_PHASE_HUMPING {
			yard.Behind = append(yard.Behind, outlookTrain(t))
		}
	}
	q.outlook = yard.AtStart()
	q.rating, err = a.rate(ctx, y, q)
	return q, err
}

func outlookTrain(t *yardqueuev1.TrainState) outlook.Train {
	train := outlook.Train{Ready: wire.Time(t.GetReadyTime()), Cars: int(t.GetCars()), Stage: outlook.Timed}
	switch {
	case t.GetPhase() == yardqueuev1.TrainPhase_TRAIN_PHASE_READY:
		train.Stage = outlook.Waiting
	case t.GetPhase() == yardqueuev1.TrainPhase_TRAIN_PHASE_EXPECTED:
		train.Stage = outlook.Forecast
	case t.GetReadyFollows():
		train.Stage = outlook.Awaited
	}
	return train
}

// humpFree takes the last train to follow its advice or, if it had none, the policy for an empty queue.
func (q *question) humpFree(frozen *yardqueuev1.FrozenAdvice) time.Time {
	regime := convert.Regime(cmp.Or(q.regime(frozen.GetRegime()), q.regime(q.settings.GetPolicy()[0])))
	after := func(t time.Time, minutes float64) time.Time {
		return t.Add(time.Duration(minutes * float64(time.Minute)))
	}
	free := after(wire.Time(q.record.GetHumpingFinishTime()), regime.TrimMin)
	for _, t := range q.record.GetState().GetTrains() {
		size := cmp.Or(float64(t.GetCars())/q.settings.GetModel().GetCarsPerTrain(), 1)
		if end := after(wire.Time(t.GetHumpingStartTime()), regime.For(size).BusyMin()); end.After(free) {
			free = end
		}
	}
	return free
}

// regime returns the yard's regime of that name, or nil.
func (q *question) regime(name string) *yardqueuev1.Regime {
	return named(q.settings.GetModel().GetRegimes(), name)
}

func named[R interface{ GetName() string }](regimes []R, name string) (found R) {
	if i := slices.IndexFunc(regimes, func(r R) bool { return r.GetName() == name }); i >= 0 {
		return regimes[i]
	}
	return found
}

// weigh returns what each open regime would cost, or nil with a warning if that cannot be said.
func (a *advisor) weigh(ctx context.Context, q *question, advice *yardqueuev1.Advice) (*optimizerv1.ChooseRegimeResponse, error) {
	req := &optimizerv1.ChooseRegimeRequest{
		Yard: q.settings.GetModel(), Policy: q.settings.GetPolicy(), Cars: q.train.GetCars(), TrainRegimes: q.rating.open,
		QueueCars: wire.Each(q.outlook.QueueCars, func(cars int) int32 { return int32(cars) }),
		Forecasts: wire.Each(q.outlook.Coming, func(c outlook.Coming) *optimizerv1.ForecastTrain {
			return &optimizerv1.ForecastTrain{ReadyInMin: c.ReadyInMin, ErrorMin: &c.ErrorMin, Cars: int32(c.Cars)}
		}),
	}
	weighed, err := a.choose(ctx, req)
	if fault.IsInput(err) {
		advice.Warnings = append(advice.Warnings, rpc.Warning(reason.CostsUnknown.With(err)))
		return nil, nil
	}
	return weighed, err
}

// alternatives restates the extra costs against the advised regime, which an override may have moved.
func alternatives(weighed *optimizerv1.ChooseRegimeResponse, advised string) []*yardqueuev1.AdviceAlternative {
	var base *typev1.Estimate
	for _, alt := range weighed.GetAlternatives() {
		if alt.GetRegime() == advised {
			base = alt.GetExtraCost()
		}
	}
	return wire.Each(weighed.GetAlternatives(), func(alt *optimizerv1.Alternative) *yardqueuev1.AdviceAlternative {
		e, extra := alt.GetExtraCost(), &typev1.Estimate{}
		if alt.GetRegime() != advised {
			extra = &typev1.Estimate{Mean: e.GetMean() - base.GetMean(), Low: e.GetLow() - base.GetHigh(), High: e.GetHigh() - base.GetLow()}
		}
		return &yardqueuev1.AdviceAlternative{Regime: alt.GetRegime(), HumpTimeMin: alt.GetHumpTimeMin(), OwnCost: alt.GetOwnCost(), ExtraCost: extra}
	})
}
