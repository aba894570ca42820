package advisor

import (
	"cmp"
	"fmt"
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
	yardqueuev1 "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
	"github.com/hirka-rail/hirka/services/optimizer/internal/convert"
)

// The warnings that the advisor itself looks for.
const (
	reasonDrifted     = "ARRIVALS_DRIFTED"
	reasonNotWeighed  = "COSTS_UNKNOWN"
	reasonHumpsimDown = "HUMPSIM_UNAVAILABLE"
)

// describe fills in what holds whichever regime is advised.
func (q *question) describe(advice *yardqueuev1.Advice) {
	policy, queue := q.settings.GetPolicy(), len(q.outlook.QueueCars)
	advice.TrainId, advice.TrainNumber = q.train.GetTrainId(), q.train.GetTrainNumber()
	advice.QueueLength, advice.PolicyRegime = int32(queue), policy[min(queue, len(policy)-1)]
	advice.UsedConsist, advice.UsedWeather = q.rating.usedConsist, q.rating.usedWeather
	advice.Warnings = slices.Clone(q.rating.warnings)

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
		advice.Warnings = append(advice.Warnings, rpc.Warning(reason.NoHumpCarsAdvice.With(noHump)))
	}
	if dangerous > 0 {
		advice.Warnings = append(advice.Warnings, rpc.Warning(reason.DangerousGoods.With(dangerous)))
	}
	for _, w := range q.record.GetState().GetWarnings() {
		if w.GetReason() == reasonDrifted {
			advice.Warnings = append(advice.Warnings, w)
		}
	}
	advice.RestrictedCars = withFewMarks(q.consist.Restricted)
}

// withFewMarks drops the marks if they would make an advice too large to send. The state still has them.
func withFewMarks(cars []*yardqueuev1.RestrictedCar) []*yardqueuev1.RestrictedCar {
	const maxBytes = 64 << 10
	if proto.Size(&yardqueuev1.Advice{RestrictedCars: cars}) <= maxBytes {
		return cars
	}
	return wire.Each(cars, func(car *yardqueuev1.RestrictedCar) *yardqueuev1.RestrictedCar {
		car = proto.CloneOf(car)
		car.Marks, car.CarNumber = nil, fmt.Sprintf("%.20s", car.GetCarNumber())
		return car
	})
}

// decide sets the regime that stands unless the costs say otherwise, and reports whether they may.
// The dispatcher comes first, then safety, then the policy.
func (q *question) decide(advice *yardqueuev1.Advice) (needsWeighing bool) {
	override, usual := q.train.GetOverrideRegime(), advice.GetPolicyRegime()
	if override != "" && q.regime(override) == nil {
		advice.Warnings = append(advice.Warnings, rpc.Warning(reason.OverrideUnknown.With(override)))
		override = ""
	}
	switch {
	case override != "":
		advice.Regime, advice.Basis = override, yardqueuev1.AdviceBasis_ADVICE_BASIS_OVERRIDE
		if advice.Reason = fmt.Sprintf("The dispatcher set %s.", override); q.train.GetOverrideReason() != "" {
			advice.Reason = fmt.Sprintf("The dispatcher set %s: %s", override, q.train.GetOverrideReason())
		}
		if rated := named(q.rating.all, override); rated.GetLeftOut() {
			advice.Warnings = append(advice.Warnings, rpc.Warning(reason.OverrideUnsafe.With(convert.WhyLeftOut(rated))))
		}
		return false
	case q.rating.failed:
		advice.Regime, advice.Basis = usual, yardqueuev1.AdviceBasis_ADVICE_BASIS_FALLBACK
		advice.Reason = q.policyText() + " The consist and the weather could not be allowed for."
		return false
	case q.rating.noneSafe:
		advice.Regime, advice.Basis = q.rating.open[0].GetName(), yardqueuev1.AdviceBasis_ADVICE_BASIS_SAFETY
		advice.Reason = fmt.Sprintf("Every regime breaks a limit for this train, and %s comes nearest to keeping them.", advice.GetRegime())
		return false
	case named(q.rating.all, usual).GetLeftOut():
		cheapest := slices.MinFunc(q.rating.open, func(a, b *yardqueuev1.Regime) int { return cmp.Compare(a.GetCostPerTrain(), b.GetCostPerTrain()) })
		advice.Regime, advice.Basis = cheapest.GetName(), yardqueuev1.AdviceBasis_ADVICE_BASIS_SAFETY
		advice.Reason = fmt.Sprintf("This is the cheapest safe regime, since the policy's breaks a limit. %s", convert.WhyLeftOut(named(q.rating.all, usual)))
		return true
	}
	advice.Regime, advice.Basis = usual, yardqueuev1.AdviceBasis_ADVICE_BASIS_POLICY
	advice.Reason = q.policyText()
	return len(q.outlook.Coming) > 0 || len(q.rating.open) > 0
}

// policyText gives all the neighbouring queue lengths that have this regime, so that it stays true
// for as long as the advice stands.
func (q *question) policyText() string {
	policy := q.settings.GetPolicy()
	from := min(len(q.outlook.QueueCars), len(policy)-1)
	to, regime := from, policy[from]
	for from > 0 && policy[from-1] == regime {
		from--
	}
	for to < len(policy)-1 && policy[to+1] == regime {
		to++
	}
	switch open := to == len(policy)-1; {
	case open && from == 0:
		return fmt.Sprintf("The policy names %s at any queue length.", regime)
	case open:
		return fmt.Sprintf("With %d or more ready trains left waiting, the policy names %s.", from, regime)
	case to == 0:
		return fmt.Sprintf("With no ready train left waiting, the policy names %s.", regime)
	case from < to:
		return fmt.Sprintf("With %d to %d ready trains left waiting, the policy names %s.", from, to, regime)
	case to == 1:
		return fmt.Sprintf("With 1 ready train left waiting, the policy names %s.", regime)
	}
	return fmt.Sprintf("With %d ready trains left waiting, the policy names %s.", to, regime)
}

// choose lets the costs decide. weighed is nil if they are not known.
func (q *question) choose(advice *yardqueuev1.Advice, weighed *optimizerv1.ChooseRegimeResponse) {
	if weighed == nil {
		return
	}
	advice.Regime = weighed.GetRegime()
	if advice.GetBasis() == yardqueuev1.AdviceBasis_ADVICE_BASIS_SAFETY {
		return
	}
	usual, grounds := advice.GetPolicyRegime(), "Given the forecast trains, %s should cost %.2f less than %s, which the policy names."
	if weighed.GetLookedAhead() {
		advice.Basis, advice.Reason = yardqueuev1.AdviceBasis_ADVICE_BASIS_LOOK_AHEAD, q.policyText()+" The forecast trains give no cause to depart from it."
	} else {
		// The policy was made for the usual train in the usual weather, so a regime that is surely cheaper for this one wins.
		best := slices.MinFunc(weighed.GetAlternatives(), func(a, b *optimizerv1.Alternative) int {
			return cmp.Compare(a.GetExtraCost().GetHigh(), b.GetExtraCost().GetHigh())
		})
		if best.GetExtraCost().GetHigh() < 0 {
			advice.Regime, grounds = best.GetRegime(), "For this train and weather, %s should cost %.2f less than %s, which the policy names."
		}
	}
	for _, alt := range alternatives(weighed, advice.GetRegime()) {
		if alt.GetRegime() == usual && usual != advice.GetRegime() {
			advice.Basis, advice.Reason = yardqueuev1.AdviceBasis_ADVICE_BASIS_LOOK_AHEAD, fmt.Sprintf(grounds, advice.GetRegime(), alt.GetExtraCost().GetMean(), usual)
		}
	}
}

// detail fills in what follows from the regime.
func (q *question) detail(advice *yardqueuev1.Advice) {
	regime := q.regime(advice.GetRegime())
	advice.Crest, advice.SpeedMS = regime.GetCrest(), regime.GetSpeedMS()
	advice.Cuts = wire.Each(named(q.rating.all, advice.GetRegime()).GetProgramme().GetCuts(), func(c *humpsimv1.Cut) *yardqueuev1.AdvisedCut {
		return &yardqueuev1.AdvisedCut{
			FirstCar: c.GetFirstCar(), Cars: c.GetCars(), Track: c.GetTrack(), SpeedMS: c.GetSetSpeedMS(), SetOut: c.GetSetOut(), Careful: c.GetCareful(),
		}
	})
}
