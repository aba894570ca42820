package humping

import (
	"context"
	"errors"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/parallel"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/track"
)

// Regime is a crest and a humping speed.
type Regime struct {
	Name    string
	Crest   *track.Crest
	SpeedMS float64
}

// Detail is how much of the first train a simulation keeps.
type Detail int

// The levels of detail.
const (
	NoDetail Detail = iota
	KeepProgramme
	KeepTrace
)

// Outcome is one regime over all the trains.
type Outcome struct {
	Regime
	// Figures are the means for a train.
	Figures
	Sample
	Counts Counts
	// Impossible is not nil if some train could not be pushed. There are then no figures.
	Impossible *fault.ImpossibleError
	// Programme and Trace are the first train's, if they were asked for.
	Programme *Programme
	Trace     *Trace
}

// round is what the trains between two trims gave under one regime.
type round struct {
	first      int
	trains     []Figures
	counts     Counts
	impossible *fault.ImpossibleError
	programme  *Programme
	trace      *Trace
}

// Simulate humps all the trains under each regime, on the same random numbers.
//
// The trains between two trims of the bowl form a round. A trimmed bowl does not depend on how the
// cars rolled, so the rounds run on all cores, with the outcome that they would have in sequence.
func (s *Setup) Simulate(ctx context.Context, regimes []Regime, detail Detail, progress parallel.Progress) ([]Outcome, error) {
	outcomes := make([]Outcome, len(regimes))
	for i, regime := range regimes {
		outcomes[i].Regime = regime
	}
	err := rounds[round]{
		Setup: s, size: s.Yard.TrainsBetweenTrims, variants: len(regimes),
		work: func(w *worker, regime, first int, bowl Bowl) (round, error) {
			if outcomes[regime].ruledOut() {
				return round{}, nil
			}
			w.crest = regimes[regime].Crest
			return w.round(ctx, regimes[regime].SpeedMS, first, bowl, detail)
		},
		merge: func(regime int, r *round) { outcomes[regime].merge(r, s.Trains.Count) },
	}.run(ctx, progress)
	return outcomes, err
}

func (o *Outcome) ruledOut() bool { return o.Impossible != nil }

// merge adds a round of some of a number of trains.
func (o *Outcome) merge(r *round, trains int) {
	if o.ruledOut() {
		return
	}
	if r.impossible != nil {
		*o = Outcome{Regime: o.Regime, Impossible: r.impossible}
		return
	}
	for i := range r.trains {
		o.Figures.add(r.trains[i], 1/float64(trains))
		o.Sample.add(&r.trains[i], r.first+i, trains)
	}
	o.Counts.add(r.counts)
	if r.programme != nil {
		o.Programme = r.programme
		o.Trace = r.trace
	}
}

// round humps the trains from first until the next trim.
func (w *worker) round(ctx context.Context, speedMS float64, first int, bowl Bowl, detail Detail) (round, error) {
	r := round{first: first}
	for train := first; train < min(first+w.Yard.TrainsBetweenTrims, w.Trains.Count); train++ {
		p, how := w.form(w.measured(train), speedMS), driven
		if train == 0 && detail == KeepTrace {
			how = recorded
		}
		err := w.prepare(ctx, p, bowl, how)
		if impossible, ok := about(p, train, err); ok {
			return round{impossible: impossible}, nil
		}
		if err != nil {
			return round{}, err
		}
		counts, err := w.run(ctx, p, train, bowl)
		if err != nil {
			return round{}, err
		}
		r.trains = append(r.trains, p.Figures)
		r.counts.add(counts)
		if how == recorded {
			r.trace = w.trace(p, bowl)
		}
		if train == 0 && detail != NoDetail {
			r.programme = p.settled()
		}
	}
	return r, nil
}

// about names the train in an error that says it cannot be pushed, and reports false for any other.
func about(p *Programme, train int, err error) (*fault.ImpossibleError, bool) {
	impossible, ok := errors.AsType[*fault.ImpossibleError](err)
	if !ok {
		return nil, false
	}
	if p.Number != "" {
		return &fault.ImpossibleError{Notice: reason.ContextTrainNumber.With(p.Number, impossible.Notice)}, true
	}
	return &fault.ImpossibleError{Notice: reason.ContextTrain.With(train+1, impossible.Notice)}, true
}
