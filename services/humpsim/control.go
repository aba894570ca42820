package humpsim

import (
	"cmp"
	"fmt"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/rpc/enum"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/brake"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/humping"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/roll"
)

var controlMethods = enum.NewTable(map[humpsimv1.ControlMethod]brake.Method{
	humpsimv1.ControlMethod_CONTROL_METHOD_OPTIMAL:   brake.Optimal,
	humpsimv1.ControlMethod_CONTROL_METHOD_EACH_CUT:  brake.EachCut,
	humpsimv1.ControlMethod_CONTROL_METHOD_BY_WEIGHT: brake.ByWeight,
})

// addExitSpeeds gives a yard its operator's table.
func addExitSpeeds(y *humping.Yard, h *humpsimv1.Hump) error {
	rows := h.GetControl().GetExitSpeeds()
	if len(rows) > 0 && y.Control.Method != brake.ByWeight {
		return fault.Invalid("control.exit_speeds", "is only for the method by_weight")
	}
	for i, row := range rows {
		if i > 0 && row.GetMaxMassT() <= rows[i-1].GetMaxMassT() {
			return fault.Invalid(fmt.Sprintf("control.exit_speeds[%d].max_mass_t", i),
				"must be above the %g t of the row before it", rows[i-1].GetMaxMassT())
		}
		y.Control.Table = append(y.Control.Table, brake.Row{
			MaxMassT: row.GetMaxMassT(),
			ExitsMS:  [...]float64{cmp.Or(row.GetFirstMS(), roll.Open), cmp.Or(row.GetSecondMS(), roll.Open)},
		})
	}
	return nil
}

func exitSpeeds(row brake.Row) *humpsimv1.ExitSpeeds {
	speed := func(exitMS float64) *float64 {
		if exitMS == roll.Open {
			return nil
		}
		return &exitMS
	}
	return &humpsimv1.ExitSpeeds{MaxMassT: row.MaxMassT, FirstMS: speed(row.ExitsMS[0]), SecondMS: speed(row.ExitsMS[1])}
}

func uncoupling(u *humpsimv1.Uncoupling) humping.Uncoupling {
	model := humping.Uncoupling{
		People: int(u.GetPeople()), PinS: u.GetPinTimeS(), WalkingMS: u.GetWalkingSpeedMS(),
		FailedShare: u.GetFailedPinShare(), FailedMin: u.GetFailedPinTimeMin(),
	}
	if u.GetAutomatic() {
		model.People = 0
	}
	return model
}
