package advisor

import (
	"context"
	"slices"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/live"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/model/regime"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
	yardqueuev1 "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
	"github.com/hirka-rail/hirka/services/optimizer/internal/convert"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/advice"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/lookahead"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/outlook"
)

// question is what the advice for one of a yard's trains is made from.
type question struct {
	settings  *yardqueuev1.LiveYard
	record    *yardqueuev1.YardRecord
	train     *yardqueuev1.TrainState
	consist   *live.Consist
	rating    *rating
	situation advice.Situation
	// last is the yard's latest advice.
	last *yardqueuev1.Advice
}

// reconsider returns the advice on a record, or nil if last still stands.
func (a *advisor) reconsider(
	ctx context.Context, y *advisedYard, record *yardqueuev1.YardRecord, last *yardqueuev1.Advice,
) (*yardqueuev1.Advice, error) {
	next := newAdvice(record, last)
	train := record.GetState().GetNextTrainId()
	if train == "" {
		if last.GetTrainId() == "" {
			return nil, nil
		}
		explain(next, reason.AdviceNoTrain.With())
		next.UnsafeRegimes = last.GetUnsafeRegimes() // for the next train, should humpsim fail it
		next.WeatherTime = last.GetWeatherTime()
		return next, nil
	}
	q, err := a.ask(ctx, record, train, last, y.rating)
	if err != nil {
		return nil, err
	}
	y.rating = q.rating
	decision := advice.Decide(q.situation)
	q.describe(next, decision)
	if sameAdvice(next, last) {
		return nil, nil
	}
	q.addAlternatives(next, decision)
	return next, nil
}

func (a *advisor) CheckTrain(ctx context.Context, req *optimizerv1.CheckTrainRequest) (*optimizerv1.CheckTrainResponse, error) {
	last, _, err := a.store.Advice(ctx, req.GetYard())
	if err != nil {
		return nil, err
	}
	record, _, err := a.store.Record(ctx, req.GetYard())
	if err != nil {
		return nil, err
	}
	q, err := a.ask(ctx, record, req.GetTrainId(), last, nil)
	if err != nil {
		return nil, err
	}
	checked := newAdvice(record, last)
	checked.CreateTime = timestamppb.Now()
	decision := advice.Decide(q.situation)
	q.describe(checked, decision)
	q.addAlternatives(checked, decision)
	return &optimizerv1.CheckTrainResponse{Advice: checked}, nil
}

func newAdvice(record *yardqueuev1.YardRecord, last *yardqueuev1.Advice) *yardqueuev1.Advice {
	state := record.GetState()
	return &yardqueuev1.Advice{
		Yard: state.GetYard(), YardEtag: record.GetEtag(), ClockTime: state.GetClockTime(), Frozen: frozen(record, last),
	}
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

// ask gathers what is known of a train that waits in the yard, as if it were humped next. known is an earlier rating, or nil.
func (a *advisor) ask(
	ctx context.Context, record *yardqueuev1.YardRecord, trainID string, last *yardqueuev1.Advice, known *rating,
) (q *question, err error) {
	state := record.GetState()
	i := slices.IndexFunc(state.GetTrains(), func(t *yardqueuev1.TrainState) bool {
		return !isHumping(t) && (t.GetTrainId() == trainID || slices.Contains(t.GetMergedIds(), trainID))
	})
	if i < 0 {
		return nil, status.Errorf(codes.NotFound, "no train %q waits in the yard %q", trainID, state.GetYard())
	}
	q = &question{record: record, train: state.GetTrains()[i], last: last}
	if q.settings, err = a.store.Settings(ctx, state.GetYard(), record.GetEtag()); err != nil {
		return nil, err
	}
	if q.consist, err = a.store.Consist(ctx, record, q.train.GetTrainId()); err != nil {
		return nil, err
	}
	model, err := convert.Yard(q.settings.GetModel(), q.settings.GetPolicy())
	if err != nil {
		return nil, err
	}
	if q.rating, err = a.rate(ctx, q, known); err != nil {
		return nil, err
	}
	q.situation = advice.Situation{
		Yard:           model,
		Cars:           int(q.train.GetCars()),
		Outlook:        q.outlook(model),
		Override:       q.train.GetOverrideRegime(),
		OverrideReason: q.train.GetOverrideReason(),
		Ratings:        wire.Each(q.rating.regimes, ratingOf),
		RatingFailed:   q.rating.failed,
		KnownUnsafe:    knownUnsafe(last),
		Standing:       q.standing(),
	}
	return q, nil
}

func isHumping(t *yardqueuev1.TrainState) bool {
	return t.GetPhase() == yardqueuev1.TrainPhase_TRAIN_PHASE_HUMPING
}

func (q *question) outlook(model lookahead.Yard) outlook.Outlook {
	state := q.record.GetState()
	now := outlook.Yard{
		Clock:           wire.Time(state.GetClockTime()),
		HumpFree:        humpFree(model, q.record, frozen(q.record, q.last)),
		Next:            outlookTrain(q.train),
		MeanIntervalMin: model.MeanIntervalMin,
	}
	for _, t := range slices.Concat(state.GetTrains(), state.GetExpectedTrains()) {
		if t != q.train && !isHumping(t) && t.GetDoubt() == yardqueuev1.TrainDoubt_TRAIN_DOUBT_UNSPECIFIED {
			now.Behind = append(now.Behind, outlookTrain(t))
		}
	}
	return now.AtStart()
}

// standing returns the train's advice so far, unless that rested on other settings or on less knowledge.
func (q *question) standing() advice.Standing {
	last := q.last
	sameGrounds := last.GetYardEtag() == q.record.GetEtag() &&
		last.GetUsedConsist() == q.rating.usedConsist && last.GetUsedWeather() == q.rating.usedWeather
	if last.GetTrainId() != q.train.GetTrainId() || !sameGrounds {
		return advice.Standing{}
	}
	return advice.Standing{
		Regime: last.GetRegime(), PolicyRegime: last.GetPolicyRegime(),
		Basis: bases.Model(last.GetBasis()), Revisions: int(last.GetRevisions()),
	}
}

// knownUnsafe reads the last advice, which unlike a replica's memory outlasts a restart.
func knownUnsafe(last *yardqueuev1.Advice) map[string][]fault.Notice {
	unsafe := map[string][]fault.Notice{}
	for _, r := range last.GetUnsafeRegimes() {
		unsafe[r.GetRegime()] = wire.Each(r.GetBreaches(), rpc.Notice)
	}
	return unsafe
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
	if opens := wire.Time(record.GetState().GetClosure().GetEndTime()); opens.After(free) {
		free = opens
	}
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
