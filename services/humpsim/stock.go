package humpsim

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/car"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/design"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/humping"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/stock"
)

// addStock gives a yard its fleet and its design runners.
func addStock(y *humping.Yard, h *humpsimv1.Hump) error {
	r := wire.Message(&h.RollingStock)
	y.Fleet = stock.BuiltIn()
	y.Runners = design.Runners{
		Bad:      runner(&r.BadRunner, stock.BadRunner),
		Good:     runner(&r.GoodRunner, stock.GoodRunner),
		VeryGood: runner(&r.VeryGoodRunner, stock.VeryGoodRunner),
	}
	return fault.Within("rolling_stock", cmp.Or(addClasses(&y.Fleet, r), addBodies(&y.Fleet, r)))
}

func runner(field **humpsimv1.Runner, usual stock.Runner) stock.Runner {
	if *field == nil {
		*field = &humpsimv1.Runner{MassT: usual.MassT, ResistanceNKn: usual.Resistance}
	}
	r := *field
	r.Type = cmp.Or(r.GetType(), wire.CarTypes.Proto(usual.Type))
	return stock.Runner{MassT: r.GetMassT(), Resistance: r.GetResistanceNKn(), Type: wire.CarTypes.Model(r.GetType())}
}

func addClasses(f *stock.Fleet, r *humpsimv1.RollingStock) error {
	if len(r.GetClasses()) == 0 {
		r.Classes = wire.Each(f.Classes, func(c stock.Class) *humpsimv1.CarClass {
			return &humpsimv1.CarClass{
				MaxMassT: c.MaxMassT, ResistanceNKn: c.Resistance, ResistanceSdNKn: c.ResistanceSD, Share: c.Share,
				SnowMinus10NKn: c.Snow[0], SnowMinus20NKn: c.Snow[1], SnowMinus30NKn: c.Snow[2],
			}
		})
	}
	equal := !slices.ContainsFunc(r.GetClasses(), func(c *humpsimv1.CarClass) bool { return c.GetShare() > 0 })
	f.Classes = nil
	for i, c := range r.GetClasses() {
		if i > 0 && c.GetMaxMassT() <= f.Classes[i-1].MaxMassT {
			return fault.Invalid(fmt.Sprintf("classes[%d].max_mass_t", i), "must be above the %g t of the class before it", f.Classes[i-1].MaxMassT)
		}
		if c.GetResistanceSdNKn() > c.GetResistanceNKn() {
			return fault.Invalid(fmt.Sprintf("classes[%d].resistance_sd_n_kn", i), "must be no more than the mean of %g N/kN", c.GetResistanceNKn())
		}
		if equal {
			c.Share = 1 / float64(len(r.GetClasses()))
		}
		f.Classes = append(f.Classes, stock.Class{
			MaxMassT: c.GetMaxMassT(), Resistance: c.GetResistanceNKn(), ResistanceSD: c.GetResistanceSdNKn(), Share: c.GetShare(),
			Snow: [3]float64{c.GetSnowMinus10NKn(), c.GetSnowMinus20NKn(), c.GetSnowMinus30NKn()},
		})
	}
	return nil
}

func addBodies(f *stock.Fleet, r *humpsimv1.RollingStock) error {
	var given [car.Types]bool
	for i, b := range r.GetBodies() {
		t := wire.CarTypes.Model(b.GetType())
		if given[t] {
			return fault.Invalid(fmt.Sprintf("bodies[%d].type", i), "another body has this type")
		}
		given[t] = true
		f.Bodies[t] = stock.Body{AreaM2: b.GetAreaM2(), LengthM: b.GetLengthM(), Leading: [7]float64(b.GetLeadingDrag()), Following: [7]float64(b.GetFollowingDrag())}
	}
	for t := car.Gondola; t < car.Types; t++ {
		if b := f.Bodies[t]; !given[t] {
			r.Bodies = append(r.Bodies, &humpsimv1.CarBody{Type: wire.CarTypes.Proto(t), AreaM2: b.AreaM2, LengthM: b.LengthM, LeadingDrag: b.Leading[:], FollowingDrag: b.Following[:]})
		}
	}
	return nil
}

const usualTemperatureC = 10

// air fills in a weather's defaults, and returns the yard's fleet in it.
func air(y *humping.Yard, w *humpsimv1.Weather) *stock.Air {
	wire.Default(&w.TemperatureC, usualTemperatureC)
	return stock.NewAir(&y.Fleet, stock.Weather{TemperatureC: w.GetTemperatureC(), WindMS: w.GetWindSpeedMS(), WindAngleDeg: w.GetWindAngleDeg()})
}

// airs is [air] for a list of weathers, each of which gets a name of its own.
func airs(y *humping.Yard, weathers []*humpsimv1.Weather) ([]*stock.Air, error) {
	list := make([]*stock.Air, len(weathers))
	for i, w := range weathers {
		w.Name = cmp.Or(w.GetName(), strconv.Itoa(i+1))
		if slices.ContainsFunc(weathers[:i], func(other *humpsimv1.Weather) bool { return other.GetName() == w.GetName() }) {
			return nil, fault.Invalid(fmt.Sprintf("weathers[%d].name", i), "another weather is named %q", w.GetName())
		}
		list[i] = air(y, w)
	}
	return list, nil
}
