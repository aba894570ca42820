package advice

import (
	"context"

	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/model/regime"
	"github.com/hirka-rail/hirka/internal/model/stats"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/lookahead"
)

// Alternative is a regime that is open to the train, with what it would cost.
type Alternative struct {
	regime.Regime
	// OwnCost is to this train: the regime, and its dwell while it is humped.
	OwnCost float64
	// ExtraCost is against the advised regime, and counts later trains too.
	ExtraCost stats.Estimate
}

// Alternatives returns the costs of the regimes in the situation that d was decided in, or adds a warning to d
// if they are not known. Working them out is most of the work of advice, so [Decide] does so only where they can decide.
func (d *Decision) Alternatives(s Situation) []Alternative {
	w := d.weigh(s.withKnownUnsafe())
	if w == nil {
		return nil
	}
	advised := regime.Index(w.options, d.Regime)
	alternatives := make([]Alternative, len(w.options))
	for i, option := range w.options {
		alternatives[i] = Alternative{Regime: option, OwnCost: w.Own[i], ExtraCost: w.extra(i, advised)}
	}
	return alternatives
}

// weighing is the open regimes, each tried against the same sampled futures. It has no options if it failed.
type weighing struct {
	options []regime.Regime
	lookahead.Decision
}

// weigh returns the decision's weighing, which is made at most once. It returns nil if the costs are not known.
func (d *Decision) weigh(s Situation) *weighing {
	if d.weighing == nil {
		w, err := newWeighing(s)
		if err != nil {
			d.warn(reason.CostsUnknown.With(err))
		}
		d.weighing = &w
	}
	if len(d.weighing.options) == 0 {
		return nil
	}
	return d.weighing
}

func newWeighing(s Situation) (weighing, error) {
	if err := s.Yard.CheckLoad(); err != nil {
		return weighing{}, err
	}
	ahead := lookahead.Situation{Size: s.Yard.Size(s.Cars), ErrorMin: lookahead.DefaultErrorMin}
	for _, cars := range s.Outlook.QueueCars {
		ahead.Behind = append(ahead.Behind, lookahead.Train{Size: s.Yard.Size(cars)})
	}
	for _, c := range s.Outlook.Coming {
		ahead.Behind = append(ahead.Behind, lookahead.Train{ReadyInMin: c.ReadyInMin, ErrorMin: c.ErrorMin, Size: s.Yard.Size(c.Cars)})
		ahead.HorizonMin = max(ahead.HorizonMin, c.ReadyInMin)
	}
	for _, rating := range s.open() {
		ahead.Options = append(ahead.Options, rating.Regime)
	}
	// The dispatcher's regime is what the others are measured against, even if it is unsafe.
	if set := s.rating(s.Override); set.unsafe() && !set.cannotPush() && regime.Index(ahead.Options, set.Name) < 0 {
		ahead.Options = append(ahead.Options, set.Regime)
	}
	if len(s.Ratings) == 0 {
		ahead.Options = s.Yard.RegimesFor(ahead.Size)
	}
	// The seed is fixed, so that a situation always gets the same advice. The work is bounded, and needs no cancelling.
	futures := chance.Stream(chance.Seed(nil), "futures")
	usual := regime.Index(ahead.Options, s.policyRegime())
	decision, err := s.Yard.Decide(context.Background(), ahead, usual, lookahead.DefaultSamples, futures)
	return weighing{options: ahead.Options, Decision: decision}, err
}

// extra returns how much more one option costs than a base. A base of −1 stands for look-ahead's own choice.
func (w *weighing) extra(option, base int) stats.Estimate {
	if option == base {
		return stats.Estimate{}
	}
	e := w.Extra[option]
	if base < 0 {
		return e
	}
	b := w.Extra[base]
	return stats.Estimate{Mean: e.Mean - b.Mean, Low: e.Low - b.High, High: e.High - b.Low}
}

// surelyCheapest returns the option that most clearly costs less than look-ahead's choice, or else that choice.
func (w *weighing) surelyCheapest() int {
	best := w.Choice
	for i, extra := range w.Extra {
		if extra.High < w.Extra[best].High {
			best = i
		}
	}
	return best
}
