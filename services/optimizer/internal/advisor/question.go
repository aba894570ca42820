package advisor

import (
	"context"
	"slices"
	"time"

	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/hirka-rail/hirka/internal/live"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/model/regime"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	yardqueuev1 "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
	"github.com/hirka-rail/hirka/services/optimizer/internal/convert"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/advice"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/lookahead"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/outlook"
)

// question is what the advice for a yard's next train is made from.
type question struct {
	settings  *yardqueuev1.LiveYard
	record    *yardqueuev1.YardRecord
	train     *yardqueuev1.TrainState
	consist   *live.Consist
	rating    *rating
	situation advice.Situation
}

// reconsider returns the advice on a record, or nil if last still stands.
func (a *advisor) reconsider(ctx context.Context, y *advisedYard, record *yardqueuev1.YardRecord, last *yardqueuev1.Advice) (*yardqueuev1.Advice, error) {
	state := record.GetState()
	next := &yardqueuev1.Advice{Yard: y.id, YardEtag: record.GetEtag(), ClockTime: state.GetClockTime(), Frozen: frozen(record, last)}
	if state.GetNextTrainId() == "" {
		if last.GetTrainId() == "" {
			return nil, nil
		}
		explain(next, reason.AdviceNoTrain.With())
		return next, nil
	}
	q, err := a.ask(ctx, y, record, next.GetFrozen())
	if err != nil {
		return nil, err
	}
	decision := advice.Decide(q.situation)
	q.describe(next, decision)
	if sameAdvice(next, last) {
		return nil, nil
	}
	next.Alternatives = wire.Each(decision.Alternatives(q.situation), alternativeMessage)
	next.Warnings = q.warnings(decision) // which may now say that the costs are unknown
	return next, nil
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

// ask gathers what is known of a yard's next train.
func (a *advisor) ask(ctx context.Context, y *advisedYard, record *yardqueuev1.YardRecord, frozen *yardqueuev1.FrozenAdvice) (q *question, err error) {
	state := record.GetState()
	q = &question{record: record}
	if q.settings, err = a.store.Settings(ctx, y.id, record.GetEtag()); err != nil {
		return nil, err
	}
	if q.consist, err = a.store.Consist(ctx, record, state.GetNextTrainId()); err != nil {
		return nil, err
	}
	model, err := convert.Yard(q.settings.GetModel(), q.settings.GetPolicy())
	if err != nil {
		return nil, err
	}
	now := outlook.Yard{
		Clock:           wire.Time(state.GetClockTime()),
		HumpFree:        humpFree(model, record, frozen),
		MeanIntervalMin: model.MeanIntervalMin,
	}
	for _, t := range slices.Concat(state.GetTrains(), state.GetExpectedTrains()) {
		if t.GetTrainId() == state.GetNextTrainId() {
			q.train = t
			now.Next = outlookTrain(t)
		} else if t.GetPhase() != yardqueuev1.TrainPhase_TRAIN_PHASE_HUMPING {
			now.Behind = append(now.Behind, outlookTrain(t))
		}
	}
	if q.rating, err = a.rate(ctx, y, q); err != nil {
		return nil, err
	}
	q.situation = advice.Situation{
		Yard:           model,
		Cars:           int(q.train.GetCars()),
		Outlook:        now.AtStart(),
		Override:       q.train.GetOverrideRegime(),
		OverrideReason: q.train.GetOverrideReason(),
		Ratings:        wire.Each(q.rating.regimes, ratingOf),
		RatingFailed:   q.rating.failed,
	}
	return q, nil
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
func humpFree(model lookahead.Yard, record *yardqueuev1.YardRecord, frozen *yardqueuev1.FrozenAdvice) time.Time {
	used := model.Regimes[model.Policy.At(0)]
	if i := regime.Index(model.Regimes, frozen.GetRegime()); i >= 0 {
		used = model.Regimes[i]
	}
	after := func(t *timestamppb.Timestamp, minutes float64) time.Time {
		return wire.Time(t).Add(time.Duration(minutes * float64(time.Minute)))
	}
	free := after(record.GetHumpingFinishTime(), used.TrimMin)
	for _, t := range record.GetState().GetTrains() {
		busyMin := used.For(model.Size(int(t.GetCars()))).BusyMin()
		if end := after(t.GetHumpingStartTime(), busyMin); end.After(free) {
			free = end
		}
	}
	return free
}

func named[R wire.Named](regimes []R, name string) (found R) {
	if i := slices.IndexFunc(regimes, func(r R) bool { return r.GetName() == name }); i >= 0 {
		return regimes[i]
	}
	return found
}
