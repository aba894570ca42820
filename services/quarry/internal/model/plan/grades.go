package plan

import (
	"cmp"
	"context"
	"math"

	"github.com/hirka-rail/hirka/internal/model/halftrip"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/network"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/trip"
)

// maxGradedKm bounds the routes that are timed by their forces, all together.
const maxGradedKm = 500_000

// stepMin returns how paths are compared. With traction, a step counts the mean of its loaded run and
// the empty one back, at their steady speeds. One that is too steep is taken only for want of another.
func (p *Plan) stepMin(rules trip.Rules) func(network.Step) float64 {
	if rules.Consist.Traction == nil {
		return p.Network.MinutesAtLimit
	}
	const tooSteepMin = 1e9
	loaded, empty := rules.Consist.Train(), rules.Empty().Consist.Train()
	return func(step network.Step) float64 {
		s := p.Network.Sections[step.Section]
		rise := p.Network.RisePermille(step) * min(1, s.LengthM/loaded.LengthM)
		outKmH, backKmH := loaded.SteadyKmH(rise, s.LimitKmH), empty.SteadyKmH(-rise, s.LimitKmH)
		if outKmH == 0 || backKmH == 0 {
			return tooSteepMin * math.Abs(rise)
		}
		return (halftrip.SteadyMinutes(s.LengthM, outKmH) + halftrip.SteadyMinutes(s.LengthM, backKmH)) / 2
	}
}

// checkGrades refuses a route that is too steep for its consists. Of several it names the one that
// allows the fewest cars, so that its advice holds for the others. A steep route that no load takes is dropped.
func (p *Plan) checkGrades(ctx context.Context) error {
	var (
		kept    []Route
		totalKm float64
		worst   error
		fewest  = math.MaxInt
	)
	for _, r := range p.Routes {
		if err := ctx.Err(); err != nil {
			return err
		}
		rules := p.Kinds[p.Loading[r.Loading].Kind].Rules
		if rules.Consist.Traction == nil {
			kept = append(kept, r)
			continue
		}
		out, back := p.stretches(r)
		for _, s := range out {
			totalKm += s.LengthM / 1000
		}
		if totalKm > maxGradedKm {
			return reason.TooLongToTimeRoutes.Refuse(maxGradedKm)
		}
		loaded, outErr := rules.Consist.CheckGrades(out)
		empty, backErr := rules.Empty().Consist.CheckGrades(back)
		if empty.MaxCars < loaded.MaxCars {
			outErr, backErr = backErr, outErr
		}
		switch err, cars := cmp.Or(outErr, backErr), min(loaded.MaxCars, empty.MaxCars); {
		case err == nil:
			kept = append(kept, r)
		case p.carries(r) && cars < fewest:
			worst, fewest = p.between(r, err), cars
		}
	}
	p.Routes = kept
	return worst
}
