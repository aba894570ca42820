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
	Counts Counts
	// Impossible is not nil if some train could not be pushed. There are then no figures.
	Impossible *fault.ImpossibleError
	// Programme and Trace are the first train's, if they were asked for.
	Programme *Programme
	Trace     *Trace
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
	err := rounds[Outcome]{
		Setup: s, size: s.Yard.TrainsBetweenTrims, variants: len(regimes),
		work: func(w *worker, regime, first int, bowl Bowl) (Outcome, error) {
			if o := outcomes[regime]; o.ruledOut() {
				return o, nil
			}
			w.crest = regimes[regime].Crest
			return w.round(ctx, regimes[regime].SpeedMS, first, bowl, detail)
		},
		merge: func(regime int, round *Outcome) { outcomes[regime].merge(round, 1/float64(s.Trains.Count)) },
	}.run(ctx, progress)
	return outcomes, err
}

func (o *Outcome) ruledOut() bool { return o.Impossible != nil }

func (o *Outcome) merge(round *Outcome, weight float64) {
	switch {
	case o.ruledOut():
	case round.ruledOut():
		*o = Outcome{Regime: o.Regime, Impossible: round.Impossible}
	default:
		o.add(round.Figures, weight)
		o.Counts.add(round.Counts)
		if round.Programme != nil {
			o.Programme, o.Trace = round.Programme, round.Trace
		}
	}
}

// round humps the trains from first until the next trim. Its figures are sums.
func (w *worker) round(ctx context.Context, speedMS float64, first int, bowl Bowl, detail Detail) (Outcome, error) {
	var o Outcome
	for train := first; train < min(first+w.Yard.TrainsBetweenTrims, w.Trains.Count); train++ {
		p, how := w.form(w.measured(train), speedMS), driven
		if train == 0 && detail == KeepTrace {
			how = recorded
		}
		err := w.prepare(ctx, p, bowl, how)
		if impossible, ok := about(p, train, err); ok {
			return Outcome{Impossible: impossible}, nil
		}
		if err != nil {
			return Outcome{}, err
		}
		counts, err := w.run(ctx, p, train, bowl)
		if err != nil {
			return Outcome{}, err
		}
		o.add(w.figures(p), 1)
		o.Counts.add(counts)
		if how == recorded {
			o.Trace = w.trace(p, bowl)
		}
		if train == 0 && detail != NoDetail {
			o.Programme = p.settled()
		}
	}
	return o, nil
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
