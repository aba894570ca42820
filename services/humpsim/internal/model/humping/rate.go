package humping

import (
	"context"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/design"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/track"
)

// Rates are what things cost.
type Rates struct {
	FuelPerKg, EnergyPerKWh, LocomotivePerHour                  float64
	ResortingPerCar, TrimmingPerGapM, PerHardCoupling, PerStall float64
}

// Cost is the cost of a train, by cause.
type Cost struct {
	Fuel, Energy, Locomotive, Resorting, Trimming, HardCouplings, Stalls float64
}

// Total returns the sum of the parts.
func (c Cost) Total() float64 {
	return c.Fuel + c.Energy + c.Locomotive + c.Resorting + c.Trimming + c.HardCouplings + c.Stalls
}

func (r Rates) cost(f *Figures) Cost {
	return Cost{
		Fuel:          r.FuelPerKg * (f.FuelKg + f.IdleFuelKg),
		Energy:        r.EnergyPerKWh * f.EnergyKWh,
		Locomotive:    r.LocomotivePerHour * (f.HumpMin + f.TrimMin) / 60,
		Resorting:     r.ResortingPerCar * f.MissortedCars,
		Trimming:      r.TrimmingPerGapM * f.GapsM,
		HardCouplings: r.PerHardCoupling * f.HardCouplings,
		Stalls:        r.PerStall * f.Stalls,
	}
}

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
		*r = Rating{Outcome: outcomes[i], Cost: rates.cost(&outcomes[i].Figures), LeftOut: safety.breaches(&outcomes[i])}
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
	if rates == (Rates{}) {
		ranking.Notices = append(ranking.Notices, reason.NoRates.With())
	}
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
	if risk := o.SeparationRisk(); risk > s.MaxSeparationRisk {
		notices = append(notices, reason.SeparationRisk.With(100*risk, 100*s.MaxSeparationRisk))
	}
	if share := ratio(o.Stalls, o.RolledCuts); share > s.MaxStallShare {
		notices = append(notices, reason.StallRisk.With(100*share, 100*s.MaxStallShare))
	}
	if share := ratio(o.HardCouplings, o.RolledCuts); share > s.MaxHardCouplingShare {
		notices = append(notices, reason.HardCouplingRisk.With(100*share, 100*s.MaxHardCouplingShare))
	}
	return notices
}
