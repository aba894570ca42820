package humpsim

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"google.golang.org/grpc"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/enum"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/humping"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/track"
)

var details = enum.NewTable(map[humpsimv1.Detail]humping.Detail{
	humpsimv1.Detail_DETAIL_UNSPECIFIED: humping.NoDetail,
	humpsimv1.Detail_DETAIL_PROGRAMME:   humping.KeepProgramme,
	humpsimv1.Detail_DETAIL_TRACE:       humping.KeepTrace,
})

var maxDetailedCars = map[humpsimv1.Detail]int{humpsimv1.Detail_DETAIL_PROGRAMME: 40_000, humpsimv1.Detail_DETAIL_TRACE: 4_000}

func (s *server) SimulateHump(req *humpsimv1.SimulateHumpRequest, stream grpc.ServerStreamingServer[humpsimv1.SimulateHumpResponse]) error {
	return rpc.Stream(req, stream, s.simulateHump)
}

func (s *server) simulateHump(ctx context.Context, req *humpsimv1.SimulateHumpRequest, report rpc.Reporter) (*humpsimv1.SimulateHumpResult, error) {
	j, err := s.newJob(ctx, req, req.Seed)
	if err != nil {
		return nil, err
	}
	j.setWeather(req.GetWeather())
	list, err := regimes(j.Yard, req.GetRegimes())
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(s.checkWork(j, len(list)), checkDetail(j, req.GetDetail(), len(list))); err != nil {
		return nil, err
	}
	j.used.Rates = wire.Message(&req.Rates)
	prices, err := rates(req.GetRates())
	if err != nil {
		return nil, err
	}
	outcomes, err := j.Simulate(ctx, list, details.Model(req.GetDetail()), report.Stage("Humping trains"))
	if err != nil {
		return nil, err
	}
	ranking, err := j.Rate(ctx, outcomes, prices, j.safety(req.GetSafety()))
	if err != nil {
		return nil, err
	}
	result := &humpsimv1.SimulateHumpResult{
		Regimes: wire.Each(ranking.Ratings, func(r humping.Rating) *humpsimv1.RegimeRating { return j.rating(&r, prices) }),
		Trains:  int32(j.Trains.Count), Assumptions: j.used, Resolved: resolved(req, j.used),
		Warnings: rpc.Warnings(slices.Concat(j.notices, ranking.Notices)),
	}
	if ranking.Cheapest != nil {
		result.Cheapest = ranking.Cheapest.Name
	}
	slowest := slices.MinFunc(list, func(a, b humping.Regime) int { return cmp.Compare(a.SpeedMS, b.SpeedMS) })
	for _, c := range j.Yard.Crests {
		p, err := profile(ctx, j.Yard, c, j.Air, slowest.SpeedMS)
		if err != nil {
			return nil, err
		}
		result.Profiles = append(result.Profiles, p)
	}
	return result, nil
}

// checkDetail keeps the result to a size that one message can carry.
func checkDetail(j *job, detail humpsimv1.Detail, regimes int) error {
	most, cars := maxDetailedCars[detail], len(j.Trains.Get(0).Cars)
	if most > 0 && cars*regimes > most {
		return fault.Invalid("detail", "the first train's %d cars under %d regimes are more than the %d that this detail allows; ask for fewer regimes or less detail", cars, regimes, most)
	}
	return nil
}

// regimes names the regimes, and turns an entry with no crest into one for each. Those of a run of
// such entries stand crest by crest.
func regimes(y *humping.Yard, given []*humpsimv1.Regime) ([]humping.Regime, error) {
	var list []humping.Regime
	runStart := 0
	for i, r := range given {
		field, crests := fmt.Sprintf("regimes[%d]", i), y.Crests
		if r.GetCrest() != "" {
			c, err := findCrest(y, field+".crest", r.GetCrest())
			if err != nil {
				return nil, err
			}
			crests, runStart = []*track.Crest{c}, len(list)+1
		}
		for _, c := range crests {
			name := cmp.Or(r.GetName(), fmt.Sprintf("%s %g", c.Name, r.GetSpeedMS()))
			if r.GetName() != "" && len(crests) > 1 {
				name += " " + c.Name
			}
			if slices.ContainsFunc(list, func(other humping.Regime) bool { return other.Name == name }) {
				return nil, fault.Invalid(field, "another regime is named %q", name)
			}
			list = append(list, humping.Regime{Name: name, Crest: c, SpeedMS: r.GetSpeedMS()})
		}
		slices.SortStableFunc(list[runStart:], func(a, b humping.Regime) int {
			return slices.Index(y.Crests, a.Crest) - slices.Index(y.Crests, b.Crest)
		})
	}
	return list, nil
}
