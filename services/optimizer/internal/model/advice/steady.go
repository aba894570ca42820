package advice

import (
	"math"

	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/model/regime"
)

// Standing is the advice that a train has been given. The zero Standing is none.
type Standing struct {
	Regime, PolicyRegime string
	Basis                Basis
	Revisions            int
}

// A change of regime must gain leastGain of the train's own cost, and gainGrowth times as much after each
// change: 1%, 5%, 25%, 125%. These are choices, not measurements. Forecasts that keep swinging thus soon stop
// moving the advice, and a gain that is large enough still does.
const (
	leastGain  = 0.01
	gainGrowth = 5
)

// steady keeps the standing regime, if only costs speak against it and the gain is not worth a change.
// It never delays what the queue, safety or the dispatcher calls for.
func (d *Decision) steady(s Situation) {
	was := s.Standing
	sameRule := was.Basis == d.Basis || was.Basis.byCost() && d.Basis.byCost()
	if !sameRule || was.PolicyRegime != d.PolicyRegime || was.Regime == d.Regime {
		return
	}
	w := d.weigh(s)
	if w == nil {
		return
	}
	old := regime.Index(w.options, was.Regime)
	if old < 0 { // it is no longer safe
		return
	}
	gain := w.extra(old, regime.Index(w.options, d.Regime)).Mean
	if gain > w.Own[old]*leastGain*math.Pow(gainGrowth, float64(was.Revisions)) {
		d.Revisions++
		return
	}
	basis := LookAhead
	if d.Basis == Safety {
		basis = Safety
	}
	d.advise(was.Regime, basis, reason.AdviceKept.With(was.Regime, d.Regime, max(gain, 0)))
}

func (b Basis) byCost() bool { return b == Policy || b == LookAhead }
