package advisor

import (
	"fmt"
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/enum"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	yardqueuev1 "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/advice"
)

var bases = enum.NewTable(map[yardqueuev1.AdviceBasis]advice.Basis{
	yardqueuev1.AdviceBasis_ADVICE_BASIS_POLICY:     advice.Policy,
	yardqueuev1.AdviceBasis_ADVICE_BASIS_LOOK_AHEAD: advice.LookAhead,
	yardqueuev1.AdviceBasis_ADVICE_BASIS_SAFETY:     advice.Safety,
	yardqueuev1.AdviceBasis_ADVICE_BASIS_OVERRIDE:   advice.Override,
	yardqueuev1.AdviceBasis_ADVICE_BASIS_FALLBACK:   advice.Fallback,
})

// describe puts a decision, and what holds for the train whichever regime is advised, into the message.
func (q *question) describe(m *yardqueuev1.Advice, d advice.Decision) {
	m.TrainId = q.train.GetTrainId()
	m.TrainNumber = q.train.GetTrainNumber()
	m.QueueLength = int32(len(q.situation.Outlook.QueueCars))
	m.UsedConsist = q.rating.usedConsist
	m.UsedWeather = q.rating.usedWeather
	m.RestrictedCars = withFewMarks(q.consist.Restricted)
	m.Warnings = q.warnings(d)
	q.describeSafety(m, d)

	m.Regime = d.Regime
	m.PolicyRegime = d.PolicyRegime
	m.Revisions = int32(d.Revisions)
	m.Basis = bases.Proto(d.Basis)
	explain(m, d.Explanation)
	advised := named(q.settings.GetModel().GetRegimes(), d.Regime)
	m.Crest = advised.GetCrest()
	m.SpeedMS = advised.GetSpeedMS()
	m.Cuts = wire.Each(named(q.rating.regimes, d.Regime).GetProgramme().GetCuts(), cutMessage)
}

func (q *question) describeSafety(m *yardqueuev1.Advice, d advice.Decision) {
	m.UnsafeRegimes = wire.Each(d.Unsafe, func(r advice.Rating) *yardqueuev1.UnsafeRegime {
		return &yardqueuev1.UnsafeRegime{Regime: r.Name, Breaches: rpc.Warnings(r.Breaches)}
	})
	if q.rating.usedWeather {
		m.WeatherTime = q.record.GetState().GetWeatherTime()
	}
	switch {
	case q.rating.usedConsist:
		m.SafetyCheck = yardqueuev1.SafetyCheck_SAFETY_CHECK_CONSIST
	case len(q.rating.regimes) > 0:
		m.SafetyCheck = yardqueuev1.SafetyCheck_SAFETY_CHECK_STAND_INS
	case len(d.Unsafe) > 0:
		m.SafetyCheck = yardqueuev1.SafetyCheck_SAFETY_CHECK_EARLIER
		m.WeatherTime = q.last.GetWeatherTime()
	default:
		m.SafetyCheck = yardqueuev1.SafetyCheck_SAFETY_CHECK_NONE
	}
}

// addAlternatives is most of the work of an advice, so it waits until that is known to be wanted.
func (q *question) addAlternatives(m *yardqueuev1.Advice, d advice.Decision) {
	m.Alternatives = wire.Each(d.Alternatives(q.situation), alternativeMessage)
	m.Warnings = q.warnings(d) // which may now say that the costs are unknown
}

// maxWeatherHours is two of the three-hour terms at which weather stations report.
const maxWeatherHours = 6

func (q *question) isWeatherOld() bool {
	state := q.record.GetState()
	if !q.rating.usedWeather || state.GetWeatherTime() == nil {
		return false
	}
	return wire.Time(state.GetClockTime()).Sub(state.GetWeatherTime().AsTime()).Hours() > maxWeatherHours
}

func explain(m *yardqueuev1.Advice, explanation fault.Notice) {
	m.Reason = explanation.Message
	m.Explanation = rpc.Warning(explanation)
}

func (q *question) warnings(d advice.Decision) []*typev1.Warning {
	notices := slices.Concat(q.rating.warnings, d.Warnings)
	if q.isWeatherOld() {
		notices = append(notices, reason.WeatherOld.With(maxWeatherHours))
	}
	var dangerous, noHump int
	for _, car := range q.consist.Restricted {
		if car.GetDangerous() {
			dangerous++
		}
		if car.GetNoHump() {
			noHump++
		}
	}
	if noHump > 0 {
		notices = append(notices, reason.NoHumpCarsAdvice.With(noHump))
	}
	if dangerous > 0 {
		notices = append(notices, reason.DangerousGoods.With(dangerous))
	}
	warnings := rpc.Warnings(notices)
	for _, w := range q.record.GetState().GetWarnings() {
		if w.GetReason() == reason.ArrivalsDrifted.Reason() {
			warnings = append(warnings, w)
		}
	}
	return warnings
}

// withFewMarks drops the marks if they would make an advice too large to send. The state still has them.
func withFewMarks(cars []*yardqueuev1.RestrictedCar) []*yardqueuev1.RestrictedCar {
	const maxBytes = 64 << 10
	if proto.Size(&yardqueuev1.Advice{RestrictedCars: cars}) <= maxBytes {
		return cars
	}
	return wire.Each(cars, func(car *yardqueuev1.RestrictedCar) *yardqueuev1.RestrictedCar {
		car = proto.CloneOf(car)
		car.Marks = nil
		car.CarNumber = fmt.Sprintf("%.20s", car.GetCarNumber())
		return car
	})
}

func cutMessage(c *humpsimv1.Cut) *yardqueuev1.AdvisedCut {
	return &yardqueuev1.AdvisedCut{
		FirstCar: c.GetFirstCar(), Cars: c.GetCars(), Track: c.GetTrack(),
		SpeedMS: c.GetSetSpeedMS(), SetOut: c.GetSetOut(), Careful: c.GetCareful(),
	}
}

func alternativeMessage(a advice.Alternative) *yardqueuev1.AdviceAlternative {
	return &yardqueuev1.AdviceAlternative{Regime: a.Name, HumpTimeMin: a.HumpMin, OwnCost: a.OwnCost, ExtraCost: wire.Estimate(a.ExtraCost)}
}

// sameAdvice reports whether two advices tell the dispatcher to do the same, on the same grounds.
func sameAdvice(a, b *yardqueuev1.Advice) bool { return proto.Equal(essence(a), essence(b)) }

// essence is the part of an advice whose change is worth publishing.
func essence(m *yardqueuev1.Advice) *yardqueuev1.Advice {
	e := &yardqueuev1.Advice{
		TrainId: m.GetTrainId(), TrainNumber: m.GetTrainNumber(), Regime: m.GetRegime(), Basis: m.GetBasis(),
		PolicyRegime: m.GetPolicyRegime(), // the reason speaks of it, and would otherwise name a queue that is no longer there
		YardEtag:     m.GetYardEtag(), UsedWeather: m.GetUsedWeather(), Cuts: m.GetCuts(), RestrictedCars: m.GetRestrictedCars(),
	}
	// A forecast that confirms the policy's regime is no news.
	if e.GetBasis() == yardqueuev1.AdviceBasis_ADVICE_BASIS_LOOK_AHEAD {
		e.Basis = yardqueuev1.AdviceBasis_ADVICE_BASIS_POLICY
	}
	for _, r := range m.GetUnsafeRegimes() {
		e.UnsafeRegimes = append(e.UnsafeRegimes, &yardqueuev1.UnsafeRegime{Regime: r.GetRegime()})
	}
	for _, w := range m.GetWarnings() {
		if w.GetReason() != reason.ArrivalsDrifted.Reason() && w.GetReason() != reason.CostsUnknown.Reason() {
			e.Warnings = append(e.Warnings, &typev1.Warning{Reason: w.GetReason()})
		}
	}
	return e
}

func hasWarning(m *yardqueuev1.Advice, kind *reason.Kind) bool {
	return slices.ContainsFunc(m.GetWarnings(), func(w *typev1.Warning) bool { return w.GetReason() == kind.Reason() })
}
