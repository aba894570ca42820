package humpsim

import (
	"context"
	"strconv"

	"github.com/hirka-rail/hirka/internal/rpc/wire"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/design"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/humping"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/roll"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/stock"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/track"
)

func programme(p *humping.Programme) *humpsimv1.Programme {
	return &humpsimv1.Programme{
		TrainNumber: p.Number, HumpTimeMin: p.HumpMin, BreakupTimeMin: p.BreakupMin, SeparationRisk: p.SeparationRisk(),
		Cuts: wire.Each(p.Cuts, cut),
		Separations: wire.Each(p.Separations, func(s humping.Separation) *humpsimv1.Separation {
			return &humpsimv1.Separation{
				LeadingCut: int32(s.Lead + 1), FollowingCut: int32(s.Follow + 1), Switch: s.Switch,
				IntervalS: s.MeanS, IntervalSdS: s.SDS, Risk: s.Risk,
			}
		}),
	}
}

func cut(c humping.Cut) *humpsimv1.Cut {
	m := &humpsimv1.Cut{
		FirstCar: int32(c.FirstCar + 1), Cars: int32(len(c.Cars)), FirstCarNumber: c.Cars[0].Number, Destination: c.Cars[0].Destination,
		Track: c.Route.Track, MassT: c.MassT, LengthM: c.LengthM, SetOut: c.SetOut(), Careful: c.Careful,
		ReleaseTimeS: c.Release.TimeS, TargetM: c.TargetM,
	}
	if c.SetOut() {
		return m
	}
	m.SetSpeedMS, m.CrestSpeedMS = c.SetMS, c.Release.SpeedMS
	m.HardCouplingRisk, m.StallRisk, m.GapM = c.HardRisk, c.StallRisk, c.GapM
	m.CouplingSpeedKmH = c.CouplingMS * kmhPerMS
	for i, position := range c.Route.Positions {
		m.Braking = append(m.Braking, &humpsimv1.Braking{Position: position.Name, ExitSpeedMS: c.ExitMS[i], EnergyHeightM: c.BrakedM[i]})
	}
	return m
}

func trace(p *humping.Programme, t *humping.Trace) *humpsimv1.Trace {
	push := &humpsimv1.Push{}
	for _, m := range t.Push {
		push.TimeS, push.SpeedMS = append(push.TimeS, m.TimeS), append(push.SpeedMS, m.SpeedMS)
		push.SetSpeedMS, push.Notch = append(push.SetSpeedMS, m.SetMS), append(push.Notch, int32(m.Control))
	}
	m := &humpsimv1.Trace{Push: push, Bowl: wire.Each(t.Bowl, bowlTrack)}
	for i := range p.Cuts {
		if c := &p.Cuts[i]; !c.SetOut() {
			m.Cuts = append(m.Cuts, curve(strconv.Itoa(i+1), c.Route, t.Curves[i]))
		}
	}
	return m
}

func bowlTrack(t humping.BowlTrack) *humpsimv1.BowlTrack {
	return &humpsimv1.BowlTrack{Name: t.Name, LengthM: t.LengthM, Groups: wire.Each(t.Groups, func(s humping.Standing) *humpsimv1.StandingCars {
		return &humpsimv1.StandingCars{FromM: s.FromM, ToM: s.ToM, Cut: int32(s.Cut)}
	})}
}

func curve(name string, route *track.Route, c roll.Curve) *humpsimv1.Curve {
	return &humpsimv1.Curve{Name: name, Track: route.Track, DistanceM: c.DistanceM, SpeedMS: c.SpeedMS, TimeS: c.TimeS, EnergyHeightM: c.HeightM}
}

// profile surveys a crest at a humping speed.
func profile(ctx context.Context, y *humping.Yard, c *track.Crest, air *stock.Air, speedMS float64) (*humpsimv1.Profile, error) {
	s, err := design.NewSurvey(ctx, c, air, y.Runners, speedMS, y.CouplingMS)
	if err != nil {
		return nil, err
	}
	return &humpsimv1.Profile{
		Crest: c.Name, CrestHeightM: s.Route.HeightM(), Track: s.Route.Track, DistanceM: s.DistanceM, HeightM: s.HeightM,
		Positions: wire.Each(s.Route.Positions, func(p track.Position) *humpsimv1.Stretch { return stretch(p.Part) }),
		Switches:  wire.Each(s.Route.Switches, stretch), DesignPointM: s.Route.DesignM, BadRunnerReachM: s.ReachM,
		BadRunner: curve("bad runner", s.Route, s.Bad), GoodRunner: curve("good runner", s.Route, s.Good),
		ExitSpeeds: wire.Each(y.ControlOn(c, air).Table, exitSpeeds),
	}, nil
}

func stretch(p track.Part) *humpsimv1.Stretch {
	return &humpsimv1.Stretch{Name: p.Name, FromM: p.FromM, ToM: p.ToM}
}
