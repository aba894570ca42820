// Package advice decides which regime to advise for a live yard's next train, and why.
//
// The decision is a pure function of the situation. The scripts in testdata show each rule at work.
package advice

import (
	"cmp"
	"slices"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/model/regime"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/lookahead"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/outlook"
)

// Situation is all that is known as a train is about to be humped.
type Situation struct {
	Yard lookahead.Yard
	// Cars is the train's length, or 0 if that is not known.
	Cars int
	// Outlook has the trains behind it.
	Outlook outlook.Outlook
	// Override is the regime that the dispatcher has set, if any, and OverrideReason their words.
	Override, OverrideReason string
	// Ratings are the hump model's, for this train in today's weather. There are none if it was not asked,
	// and the yard's own figures then stand.
	Ratings []Rating
	// RatingFailed says that it was asked about this train in vain. Any Ratings are then of other trains.
	RatingFailed bool
	// KnownUnsafe has the limits that each regime broke when it was last rated. They stand in if there are no Ratings.
	KnownUnsafe map[string][]fault.Notice
	// Standing is the advice that this train already has, if it has any.
	Standing Standing
}

// Rating is a regime with one train's own times and costs.
type Rating struct {
	// Regime has a hump time of 0 if the locomotive cannot push the train.
	regime.Regime
	// Breaches are the limits that it breaks. A safe regime has none.
	Breaches       []fault.Notice
	SeparationRisk float64
}

func (r Rating) unsafe() bool { return len(r.Breaches) > 0 }

func (r Rating) cannotPush() bool { return r.HumpMin == 0 }

func (r Rating) whyUnsafe() fault.Notice { return reason.ContextRegime.With(r.Name, r.Breaches) }

// Basis is the rule that decided.
type Basis int

// The rules, in their order of precedence.
const (
	// Override is the dispatcher's regime.
	Override Basis = iota + 1
	// Safety is the best that is left, because the policy's breaks a limit.
	Safety
	// Fallback is the policy's, because the train could not be rated.
	Fallback
	// LookAhead is the cheapest, given the forecast trains or this train's own figures.
	LookAhead
	// Policy is the policy's for the queue.
	Policy
)

// Decision is the advice.
type Decision struct {
	Regime string
	Basis  Basis
	// Explanation says why, for a person.
	Explanation fault.Notice
	// PolicyRegime is what the policy names for the queue.
	PolicyRegime string
	Warnings     []fault.Notice
	// Unsafe has the regimes that break a limit.
	Unsafe []Rating
	// Revisions counts the times that costs alone have changed this train's regime.
	Revisions int

	// weighing is nil until the regimes' costs have been compared.
	weighing *weighing
}

// Decide returns the advice in a situation.
func Decide(s Situation) Decision {
	s = s.withKnownUnsafe()
	d := Decision{PolicyRegime: s.policyRegime(), Revisions: s.Standing.Revisions}
	d.Unsafe = slices.DeleteFunc(slices.Clone(s.Ratings), func(r Rating) bool { return !r.unsafe() })
	open := s.open()
	noneSafe := len(open) > 0 && open[0].unsafe()
	if noneSafe {
		d.warn(reason.NoSafeRegimeTrain.With(open[0].whyUnsafe()))
	}
	overridden := regime.Index(s.Yard.Regimes, s.Override) >= 0
	if s.Override != "" && !overridden {
		d.warn(reason.OverrideUnknown.With(s.Override))
	}
	switch usual := s.rating(d.PolicyRegime); {
	case overridden:
		d.followDispatcher(s)
	case noneSafe:
		d.advise(open[0].Name, Safety, reason.AdviceLeastUnsafe.With(open[0].Name))
	case usual.unsafe():
		d.advise(d.cheapestSafe(s), Safety, reason.AdviceCheapestSafe.With(usual.whyUnsafe()))
		d.steady(s)
	case s.RatingFailed:
		d.advise(d.PolicyRegime, Fallback, reason.AdviceFallback.With(s.explainPolicy()))
	default:
		d.advise(d.PolicyRegime, Policy, s.explainPolicy())
		d.lookAhead(s)
		d.steady(s)
	}
	return d
}

func (d *Decision) advise(name string, basis Basis, explanation fault.Notice) {
	d.Regime = name
	d.Basis = basis
	d.Explanation = explanation
}

func (d *Decision) warn(n fault.Notice) { d.Warnings = append(d.Warnings, n) }

func (d *Decision) followDispatcher(s Situation) {
	explanation := reason.AdviceOverride.With(s.Override)
	if s.OverrideReason != "" {
		explanation = reason.AdviceOverrideWithReason.With(s.Override, s.OverrideReason)
	}
	d.advise(s.Override, Override, explanation)
	if rating := s.rating(s.Override); rating.unsafe() {
		d.warn(reason.OverrideUnsafe.With(rating.whyUnsafe()))
	}
}

// cheapestSafe counts the delay to later trains, if that can be worked out.
func (d *Decision) cheapestSafe(s Situation) string {
	if w := d.weigh(s); w != nil {
		return w.options[w.Choice].Name
	}
	return slices.MinFunc(s.open(), func(a, b Rating) int { return cmp.Compare(a.Cost, b.Cost) }).Name
}

// lookAhead departs from the policy if the forecasts, or the train's own figures, show a cheaper regime.
func (d *Decision) lookAhead(s Situation) {
	hasForecast := len(s.Outlook.Coming) > 0
	if !hasForecast && len(s.Ratings) == 0 {
		return
	}
	w := d.weigh(s)
	if w == nil {
		return
	}
	// The policy was made for the usual train in the usual weather, so a regime that is surely cheaper for this one wins.
	best := w.surelyCheapest()
	if hasForecast {
		best = w.Choice
	}
	name := w.options[best].Name
	saving := w.extra(regime.Index(w.options, d.PolicyRegime), best).Mean
	switch {
	case name != d.PolicyRegime && hasForecast:
		d.advise(name, LookAhead, reason.AdviceForecast.With(name, saving, d.PolicyRegime))
	case name != d.PolicyRegime:
		d.advise(name, LookAhead, reason.AdviceOwnFigures.With(name, saving, d.PolicyRegime))
	case hasForecast:
		d.advise(name, LookAhead, reason.AdviceConfirmed.With(s.explainPolicy()))
	}
}

// withKnownUnsafe gives a train that could not be rated the yard's own figures, and the breaches that were last known.
func (s Situation) withKnownUnsafe() Situation {
	if !s.RatingFailed || len(s.Ratings) > 0 || len(s.KnownUnsafe) == 0 {
		return s
	}
	for _, r := range s.Yard.RegimesFor(s.Yard.Size(s.Cars)) {
		s.Ratings = append(s.Ratings, Rating{Regime: r, Breaches: s.KnownUnsafe[r.Name]})
	}
	return s
}

// rating returns the rating of the regime with a name, or the zero Rating, which breaks no limit.
func (s Situation) rating(name string) Rating {
	if i := slices.IndexFunc(s.Ratings, func(r Rating) bool { return r.Name == name }); i >= 0 {
		return s.Ratings[i]
	}
	return Rating{}
}

// open returns the ratings that may be advised: the safe ones or, if there are none, the least unsafe.
func (s Situation) open() []Rating {
	safe := slices.DeleteFunc(slices.Clone(s.Ratings), Rating.unsafe)
	if len(safe) > 0 || len(s.Ratings) == 0 {
		return safe
	}
	return []Rating{slices.MinFunc(s.Ratings, byDanger)}
}

// byDanger puts first a regime that can be run at all, then one that breaks fewer limits, then one that separates better.
func byDanger(a, b Rating) int {
	switch {
	case a.cannotPush() == b.cannotPush():
		return cmp.Or(cmp.Compare(len(a.Breaches), len(b.Breaches)), cmp.Compare(a.SeparationRisk, b.SeparationRisk))
	case a.cannotPush():
		return 1
	}
	return -1
}

func (s Situation) policyRegime() string {
	return s.Yard.Regimes[s.Yard.Policy.At(len(s.Outlook.QueueCars))].Name
}

// explainPolicy gives all the neighbouring queue lengths that have the policy's regime, so that it
// stays true for as long as the advice stands.
func (s Situation) explainPolicy() fault.Notice {
	policy := s.Yard.Policy
	last := len(policy) - 1
	from := min(len(s.Outlook.QueueCars), last)
	to := from
	for from > 0 && policy[from-1] == policy[to] {
		from--
	}
	for to < last && policy[to+1] == policy[from] {
		to++
	}
	name := s.policyRegime()
	switch {
	case from == 0 && to == last:
		return reason.AdviceAnyQueue.With(name)
	case to == last:
		return reason.AdviceLongQueue.With(from, name)
	case to == 0:
		return reason.AdviceNoQueue.With(name)
	case from < to:
		return reason.AdviceQueueRange.With(from, to, name)
	case to == 1:
		return reason.AdviceQueueOfOne.With(name)
	}
	return reason.AdviceQueue.With(to, name)
}
