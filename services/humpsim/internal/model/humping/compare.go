package humping

import (
	"context"

	"github.com/hirka-rail/hirka/internal/model/parallel"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/design"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/stock"
)

// Case is one crest at one speed in one weather.
type Case struct {
	Outcome
	// Weather indexes the weathers that were compared.
	Weather int
	// ReachM is how far the bad runner gets on the hardest route.
	ReachM float64
	// Change is against the first crest, for which it is nil.
	Change *Change
}

// Change is how a crest differs from the first. A share of −0.1 is a tenth less.
type Change struct {
	Crest                                                                   string
	FuelShare, ReachShare, IntervalS, GapsShare, GapCountShare, EnergyShare float64
}

func (c *Case) against(first *Case) *Change {
	share := func(now, before float64) float64 { return ratio(now-before, before) }
	return &Change{
		Crest: c.Crest.Name, FuelShare: share(c.FuelKg, first.FuelKg), ReachShare: share(c.ReachM, first.ReachM),
		IntervalS: c.MeanIntervalS() - first.MeanIntervalS(), GapsShare: share(c.GapsM, first.GapsM),
		GapCountShare: share(c.Gaps, first.Gaps), EnergyShare: share(c.EnergyKWh, first.EnergyKWh),
	}
}

// Compare humps the trains over every crest at each speed, in each weather in place of the setup's.
// It returns the cases, and the change over all of them for each crest but the first.
func (s Setup) Compare(ctx context.Context, weathers []*stock.Air, speedsMS []float64, progress parallel.Progress) ([]Case, []*Change, error) {
	crests := s.Yard.Crests
	var regimes []Regime
	for _, speed := range speedsMS {
		for _, crest := range crests {
			regimes = append(regimes, Regime{Crest: crest, SpeedMS: speed})
		}
	}
	var cases []Case
	totals := make([]Case, len(crests))
	for w, air := range weathers {
		s.Air = air
		outcomes, err := s.Simulate(ctx, regimes, NoDetail, func(share float64) { progress.Report((float64(w) + share) / float64(len(weathers))) })
		if err != nil {
			return nil, nil, err
		}
		for i, o := range outcomes {
			if o.Impossible != nil {
				return nil, nil, o.Impossible
			}
			if err := ctx.Err(); err != nil {
				return nil, nil, err
			}
			c, crest := Case{Outcome: o, Weather: w}, i%len(crests)
			c.ReachM = design.Hardest(design.Reaches(o.Crest, air.NewRunner(s.Yard.Runners.Bad), o.SpeedMS)).ReachM
			if crest > 0 {
				c.Change = c.against(&cases[len(cases)-crest])
			}
			cases = append(cases, c)
			totals[crest].Crest = c.Crest
			totals[crest].Figures.add(c.Figures, 1)
			totals[crest].ReachM += c.ReachM
		}
	}
	var changes []*Change
	for i := 1; i < len(totals); i++ {
		changes = append(changes, totals[i].against(&totals[0]))
	}
	return cases, changes, nil
}
