package humpsim

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/design"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/humping"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/stock"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/track"
)

var checkKinds = map[design.Kind]struct {
	kind humpsimv1.CheckKind
	unit string
}{
	design.Height:              {humpsimv1.CheckKind_CHECK_KIND_HEIGHT, "m"},
	design.RetarderPower:       {humpsimv1.CheckKind_CHECK_KIND_RETARDER_POWER, "m"},
	design.EntrySpeed:          {humpsimv1.CheckKind_CHECK_KIND_ENTRY_SPEED, "m/s"},
	design.CouplingSpeed:       {humpsimv1.CheckKind_CHECK_KIND_COUPLING_SPEED, "m/s"},
	design.Separation:          {humpsimv1.CheckKind_CHECK_KIND_SEPARATION, "s"},
	design.CrestGrades:         {humpsimv1.CheckKind_CHECK_KIND_CREST_GRADES, "‰"},
	design.SecondPositionGrade: {humpsimv1.CheckKind_CHECK_KIND_SECOND_POSITION_GRADE, "‰"},
	design.LeastGrade:          {humpsimv1.CheckKind_CHECK_KIND_LEAST_GRADE, "‰"},
}

// inspection gathers the response of a design check.
type inspection struct {
	*humpsimv1.CheckHumpResponse
	yard  *humping.Yard
	rules design.Rules
	airs  []*stock.Air

	worstAir    int
	worstSpareM float64
}

func (s *server) CheckHump(ctx context.Context, req *humpsimv1.CheckHumpRequest) (*humpsimv1.CheckHumpResponse, error) {
	y, err := s.yard(req.GetHump())
	if err != nil {
		return nil, err
	}
	wire.Default(&req.SpeedMS, 1.7)
	wire.Default(&req.MaxCrestGradesPermille, 55)
	wire.Default(&req.MinSecondPositionGradePermille, 7)
	in := inspection{
		CheckHumpResponse: &humpsimv1.CheckHumpResponse{
			Passed: true, Weathers: req.GetWeathers(), SpeedMS: req.GetSpeedMS(), Assumptions: &humpsimv1.Assumptions{Hump: req.GetHump()},
		},
		yard: y, worstSpareM: math.Inf(1),
		rules: design.Rules{
			Runners: y.Runners, SpeedMS: req.GetSpeedMS(), CouplingMS: y.CouplingMS, SwitchTimeS: y.Control.SwitchTimeS,
			MaxCrestGradesPermille: req.GetMaxCrestGradesPermille(), MinSecondPositionGradePermille: req.GetMinSecondPositionGradePermille(),
		},
	}
	if in.airs, err = airs(y, req.GetWeathers()); err != nil {
		return nil, err
	}
	for _, step := range []func(context.Context, *track.Crest) error{in.check, in.limitWind, in.survey} {
		for _, c := range y.Crests {
			if err := step(ctx, c); err != nil {
				return nil, err
			}
		}
	}
	in.Resolved = wire.Resolved(req)
	in.Warnings = rpc.Warnings(y.Notices())
	if len(in.airs) == 1 {
		in.Warnings = append(in.Warnings, rpc.Warning(reason.OneWeather.With()))
	}
	return in.CheckHumpResponse, nil
}

func (in *inspection) check(ctx context.Context, c *track.Crest) error {
	for w, air := range in.airs {
		trial, err := in.rules.Try(ctx, c, air)
		if err != nil {
			return err
		}
		weather := in.Weathers[w].GetName()
		in.add(c, weather, trial.Checks)
		for i, r := range trial.Reaches {
			in.Routes = append(in.Routes, &humpsimv1.RouteReach{
				Crest: c.Name, Weather: weather, Track: r.Route.Track,
				HeightM: r.Route.HeightM(), NeededHeightM: trial.NeededM[i], DesignPointM: r.Route.DesignM, ReachM: r.ReachM,
			})
		}
		for _, s := range trial.Switches {
			in.Switches = append(in.Switches, &humpsimv1.SwitchInterval{Crest: c.Name, Weather: weather, Switch: s.Element, DistanceM: s.DistanceM, IntervalS: s.Value})
		}
		if spare := design.Hardest(trial.Reaches).SpareM; spare < in.worstSpareM {
			in.worstAir, in.worstSpareM, in.ProfileWeather = w, spare, weather
		}
	}
	in.add(c, "", in.rules.CheckProfile(c))
	return nil
}

func (in *inspection) add(c *track.Crest, weather string, checks []design.Check) {
	for _, check := range checks {
		in.Passed = in.Passed && check.Passed()
		in.Checks = append(in.Checks, &humpsimv1.Check{
			Kind: checkKinds[check.Kind].kind, Unit: checkKinds[check.Kind].unit, Crest: c.Name, Weather: weather,
			Passed: check.Passed(), Value: check.Value, Limit: check.Limit, Margin: check.Margin,
			Track: check.Track, Element: check.Element, DistanceM: check.DistanceM,
		})
	}
}

func (in *inspection) limitWind(ctx context.Context, c *track.Crest) error {
	coldestC := slices.MinFunc(in.airs, func(a, b *stock.Air) int { return cmp.Compare(a.Weather.TemperatureC, b.Weather.TemperatureC) }).Weather.TemperatureC
	limit, err := in.rules.WindLimit(ctx, c, &in.yard.Fleet, coldestC)
	in.WindLimits = append(in.WindLimits, &humpsimv1.WindLimit{
		Crest: c.Name, TemperatureC: coldestC, ReachesInCalm: limit.ReachesInCalm, MaxHeadwindMS: limit.HeadwindMS, MaxWindMS: limit.AnyWindMS,
	})
	return err
}

func (in *inspection) survey(ctx context.Context, c *track.Crest) error {
	p, err := profile(ctx, in.yard, c, in.airs[in.worstAir], c.Allowed(in.SpeedMS))
	in.Profiles = append(in.Profiles, p)
	return err
}
