package humping

import (
	"context"
	"errors"
	"fmt"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/parallel"
	"github.com/hirka-rail/hirka/services/humpsim/internal/track"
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

// Figures are the sums or the means over some trains. Those that depend on errors are expected values.
type Figures struct {
	Cars, Cuts, RolledCuts             float64
	HumpMin, TrimMin                   float64
	FuelKg, IdleFuelKg, EnergyKWh      float64
	FailedSeparations, MissortedCars   float64
	GapsM, HardCouplings, Stalls       float64
	neighbourPairs, neighbourIntervalS float64
}

func (f *Figures) add(g Figures, factor float64) {
	f.Cars += factor * g.Cars
	f.Cuts += factor * g.Cuts
	f.RolledCuts += factor * g.RolledCuts
	f.HumpMin += factor * g.HumpMin
	f.TrimMin += factor * g.TrimMin
	f.FuelKg += factor * g.FuelKg
	f.IdleFuelKg += factor * g.IdleFuelKg
	f.EnergyKWh += factor * g.EnergyKWh
	f.FailedSeparations += factor * g.FailedSeparations
	f.MissortedCars += factor * g.MissortedCars
	f.GapsM += factor * g.GapsM
	f.HardCouplings += factor * g.HardCouplings
	f.Stalls += factor * g.Stalls
	f.neighbourPairs += factor * g.neighbourPairs
	f.neighbourIntervalS += factor * g.neighbourIntervalS
}

// SeparationRisk returns the failed separations for each cut that rolls.
func (f *Figures) SeparationRisk() float64 { return min(1, ratio(f.FailedSeparations, f.RolledCuts)) }

// MeanIntervalS returns the mean interval of neighbouring cuts at the switches where they part.
func (f *Figures) MeanIntervalS() float64 { return ratio(f.neighbourIntervalS, f.neighbourPairs) }

func ratio(a, b float64) float64 {
	if b == 0 {
		return 0
	}
	return a / b
}

// figures sums up a programme that is complete.
func (s *Setup) figures(p *Programme) Figures {
	f := Figures{Cuts: float64(len(p.Cuts)), RolledCuts: float64(len(p.rolled)), HumpMin: p.HumpMin, FuelKg: p.Push.FuelKg}
	for i := range p.Cuts {
		c := &p.Cuts[i]
		f.Cars += float64(len(c.Cars))
		f.EnergyKWh += c.EnergyKWh
		f.GapsM += c.GapM
		f.HardCouplings += c.HardRisk
		f.Stalls += c.StallRisk
	}
	for _, pair := range p.Separations {
		f.FailedSeparations += pair.Risk
		f.MissortedCars += pair.Risk * float64(len(p.Cuts[pair.Follow].Cars))
		if pair.Follow == pair.Lead+1 {
			f.neighbourPairs++
			f.neighbourIntervalS += pair.MeanS
		}
	}
	f.TrimMin = f.Cars*s.Yard.TrimPerCarMin + f.GapsM*s.Yard.TrimPerGapMMin
	f.IdleFuelKg = s.Locomotive.IdleKgH * (f.HumpMin + f.TrimMin - p.Push.PoweredS/60) / 60
	return f
}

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

// wavePieces is about how many pieces of work are in memory at once.
const wavePieces = 256

// Simulate humps all the trains under each regime, on the same random numbers.
//
// The trains between two trims of the bowl form a round. A trimmed bowl does not depend on how the
// cars rolled, so the rounds run on all cores, with the outcome that they would have in sequence.
func (s *Setup) Simulate(ctx context.Context, regimes []Regime, detail Detail, progress parallel.Progress) ([]Outcome, error) {
	outcomes := make([]Outcome, len(regimes))
	for i, regime := range regimes {
		outcomes[i].Regime = regime
	}
	size, bowl := s.Yard.TrainsBetweenTrims, s.Yard.newBowl(s.Seed)
	for first := 0; first < s.Trains.Count; {
		var bowls []Bowl
		end := first
		for end < s.Trains.Count && len(bowls)*len(regimes) < wavePieces {
			bowls = append(bowls, bowl.clone())
			for stop := min(end+size, s.Trains.Count); end < stop && ctx.Err() == nil; end++ {
				s.fill(bowl, end)
			}
			bowl.trim()
		}
		report := func(share float64) {
			progress.Report((float64(first) + share*float64(end-first)) / float64(s.Trains.Count))
		}
		pieces, err := parallel.Map(ctx, len(bowls)*len(regimes), report, func(i int) (Outcome, error) {
			round, regime := i/len(regimes), i%len(regimes)
			if outcomes[regime].Impossible != nil {
				return Outcome{}, nil
			}
			return s.round(ctx, regimes[regime], first+round*size, bowls[round].clone(), detail)
		})
		if err != nil {
			return nil, err
		}
		for i := range pieces {
			outcomes[i%len(regimes)].merge(&pieces[i], 1/float64(s.Trains.Count))
		}
		first = end
	}
	return outcomes, nil
}

// fill adds a train's cars to the bowl without rolling them.
func (s *Setup) fill(bowl Bowl, train int) {
	for _, g := range s.Yard.groups(s.Trains.Get(train)) {
		bowl[g.track].admit(g)
		bowl[g.track].place(g, 0, 0)
	}
}

func (o *Outcome) merge(round *Outcome, weight float64) {
	switch {
	case o.Impossible != nil:
	case round.Impossible != nil:
		*o = Outcome{Regime: o.Regime, Impossible: round.Impossible}
	default:
		o.Figures.add(round.Figures, weight)
		o.Counts.add(round.Counts)
		if round.Programme != nil {
			o.Programme, o.Trace = round.Programme, round.Trace
		}
	}
}

// round humps the trains from first until the next trim. Its figures are sums.
func (s *Setup) round(ctx context.Context, regime Regime, first int, bowl Bowl, detail Detail) (Outcome, error) {
	w := worker{Setup: s, crest: regime.Crest}
	var o Outcome
	for train := first; train < min(first+s.Yard.TrainsBetweenTrims, s.Trains.Count); train++ {
		p, traced := w.form(s.measured(train), regime.SpeedMS), train == 0 && detail == KeepTrace
		err := w.prepare(ctx, p, bowl, traced)
		if impossible := about(p, train, err); impossible != nil {
			return Outcome{Impossible: impossible}, nil
		}
		if err != nil {
			return Outcome{}, err
		}
		counts, err := w.run(ctx, p, train, bowl)
		if err != nil {
			return Outcome{}, err
		}
		o.Figures.add(s.figures(p), 1)
		o.Counts.add(counts)
		if traced {
			o.Trace = w.trace(p, bowl)
		}
		if train == 0 && detail != NoDetail {
			o.Programme = p
		}
	}
	return o, nil
}

// about names the train in an error that says it cannot be pushed, and returns nil for any other.
func about(p *Programme, train int, err error) *fault.ImpossibleError {
	impossible, ok := errors.AsType[*fault.ImpossibleError](err)
	if !ok {
		return nil
	}
	name := fmt.Sprintf("train %d", train+1)
	if p.Number != "" {
		name = fmt.Sprintf("train %q", p.Number)
	}
	return &fault.ImpossibleError{Reason: impossible.Reason, Message: name + ": " + impossible.Message}
}
