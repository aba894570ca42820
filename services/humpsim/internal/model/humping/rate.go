package humping

import (
	"context"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/design"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/track"
)

// Safety is the limits on a regime, each for one cut that rolls.
type Safety struct {
	MaxSeparationRisk, MaxStallShare, MaxHardCouplingShare float64
	AllowShortReach                                        bool
}

// Rating is an outcome with its cost, and the reasons to leave it out.
type Rating struct {
	Outcome
	Cost    Cost
	LeftOut []fault.Notice
}

// Ranking is every regime's rating.
type Ranking struct {
	Ratings []Rating
	// Cheapest is the cheapest that is not left out, or nil.
	Cheapest *Rating
	Notices  []fault.Notice
}

// Rate prices the outcomes and holds them to the safety limits. It fails if all are impossible.
//
// Weather that stops a bad runner short of the design point rules out a crest, unless no regime has
// a higher one: there is then nothing better to use, and it is only a notice.
func (s *Setup) Rate(ctx context.Context, outcomes []Outcome, rates Rates, safety Safety) (Ranking, error) {
	var highest *track.Crest
	for i := range outcomes {
		if o := &outcomes[i]; o.Impossible == nil && (highest == nil || o.Crest.HeightM() > highest.HeightM()) {
			highest = o.Crest
		}
	}
	if highest == nil {
		return Ranking{}, outcomes[0].Impossible
	}
	ranking, bad := Ranking{Ratings: make([]Rating, len(outcomes))}, s.Air.NewRunner(s.Yard.Runners.Bad)
	for i := range outcomes {
		if err := ctx.Err(); err != nil {
			return Ranking{}, err
		}
		r := &ranking.Ratings[i]
		*r = Rating{Outcome: outcomes[i], Cost: rates.Cost(&outcomes[i].Figures), LeftOut: safety.breaches(&outcomes[i])}
		if reach := design.Hardest(design.Reaches(r.Crest, bad, r.SpeedMS)); reach.SpareM < 0 {
			short := shortReach(r.Crest, reach)
			if !safety.AllowShortReach && r.Crest.HeightM() < highest.HeightM()-1e-6 {
				r.LeftOut = append(r.LeftOut, short)
			} else if len(ranking.Notices) == 0 {
				ranking.Notices = append(ranking.Notices, short)
			}
		}
		if len(r.LeftOut) == 0 && (ranking.Cheapest == nil || r.Cost.Total() < ranking.Cheapest.Cost.Total()) {
			ranking.Cheapest = r
		}
	}
	if ranking.Cheapest == nil {
		ranking.Notices = append(ranking.Notices, reason.NoSafeRegimeHump.With())
	}
	ranking.Notices = append(ranking.Notices, rates.notices()...)
	return ranking, nil
}

func shortReach(c *track.Crest, reach design.Reach) fault.Notice {
	return reason.ShortReach.With(c.Name, reach.Route.DesignM-reach.ReachM, reach.Route.Track)
}

func (s Safety) breaches(o *Outcome) []fault.Notice {
	if o.Impossible != nil {
		return []fault.Notice{o.Impossible.Notice}
	}
	var notices []fault.Notice
	if limit := o.Crest.Allowed(o.SpeedMS); limit < o.SpeedMS {
		notices = append(notices, reason.CrestSpeedLimit.With(o.Crest.Name, limit))
	}
	return append(notices, s.beyond(o.Risks())...)
}

// beyond holds risks to the limits. A risk keeps to its limit only if its whole interval does.
func (s Safety) beyond(r Risks) (notices []fault.Notice) {
	if risk, limit := r.Separation.Scale(100), 100*s.MaxSeparationRisk; risk.Mean > limit {
		notices = append(notices, reason.SeparationRisk.With(risk.Mean, limit))
	} else if risk.High > limit {
		notices = append(notices, reason.RiskUncertainSeparation.With(risk.Mean, risk.High, limit))
	}
	if risk, limit := r.Stall.Scale(100), 100*s.MaxStallShare; risk.Mean > limit {
		notices = append(notices, reason.StallRisk.With(risk.Mean, limit))
	} else if risk.High > limit {
		notices = append(notices, reason.RiskUncertainStall.With(risk.Mean, risk.High, limit))
	}
	if risk, limit := r.HardCoupling.Scale(100), 100*s.MaxHardCouplingShare; risk.Mean > limit {
		notices = append(notices, reason.HardCouplingRisk.With(risk.Mean, limit))
	} else if risk.High > limit {
		notices = append(notices, reason.RiskUncertainHardCoupling.With(risk.Mean, risk.High, limit))
	}
	return notices
}
