package humpsim

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/brake"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/humping"
)

// yard fills in a hump's defaults, and returns it as the model takes it.
func (s *server) yard(h *humpsimv1.Hump) (*humping.Yard, error) {
	fillHump(h)
	control, operation := h.GetControl(), h.GetOperation()
	y := &humping.Yard{
		Control: brake.Control{
			Method:          controlMethods.Model(control.GetMethod()),
			OperatorErrorMS: control.GetOperatorErrorMS(),
			RetarderTimeS:   control.GetRetarderTimeS(),
			SwitchTimeS:     control.GetSwitchTimeS(),
			Caution:         distuv.UnitNormal.Quantile(1 - control.GetAcceptedHardCouplingShare()),
		},
		ResistanceErrorSD:   control.GetResistanceErrorNKn(),
		CouplingMS:          control.GetCouplingSpeedKmH() / kmhPerMS,
		CarefulCouplingMS:   control.GetCarefulCouplingSpeedKmH() / kmhPerMS,
		PushDistanceM:       operation.GetPushDistanceM(),
		ReturnMin:           operation.GetReturnTimeMin(),
		SetOutMin:           operation.GetSetOutTimeMin(),
		TrimPerCarMin:       operation.GetTrimTimePerCarMin(),
		TrimPerGapMMin:      operation.GetTrimTimePerGapMMin(),
		TrainsBetweenTrims:  int(operation.GetTrainsBetweenTrims()),
		Uncoupling:          uncoupling(operation.GetUncoupling()),
		FailedSeparationMin: operation.GetFailedSeparationTimeMin(),
		StallMin:            operation.GetStallTimeMin(),
		CloseUpMin:          operation.GetCloseUpTimeMin(),
		TwoLocomotives:      operation.GetLocomotives() == 2,
		ChangeoverMin:       operation.GetChangeoverTimeMin(),
		MaxCutLengthM:       h.GetSorting().GetMaxCutLengthM(),
	}
	for _, add := range []func(*humping.Yard, *humpsimv1.Hump) error{s.addTracks, addStanding, addSorting, addStock, addExitSpeeds} {
		if err := add(y, h); err != nil {
			return nil, fault.Within("hump", err)
		}
	}
	return y, nil
}

func fillHump(h *humpsimv1.Hump) {
	wire.Default(&h.VerticalRadiusM, 350)
	wire.Default(&h.DesignPointM, 50)

	c := wire.Message(&h.Control)
	wire.Default(&c.ResistanceErrorNKn, 0.2)
	wire.Default(&c.SwitchTimeS, 1)
	wire.Default(&c.CouplingSpeedKmH, 5)
	wire.Default(&c.CarefulCouplingSpeedKmH, 3)
	wire.Default(&c.AcceptedHardCouplingShare, 0.1)
	wire.Default(&c.RetarderTimeS, 0.8)
	c.Method = cmp.Or(c.GetMethod(), humpsimv1.ControlMethod_CONTROL_METHOD_OPTIMAL)
	if c.GetMethod() == humpsimv1.ControlMethod_CONTROL_METHOD_BY_WEIGHT {
		wire.Default(&c.OperatorErrorMS, 0.3)
	}
	wire.Default(&c.OperatorErrorMS, 0)

	o := wire.Message(&h.Operation)
	wire.Default(&o.ReceivingRisePermille, 2)
	wire.Default(&o.PushDistanceM, 150)
	wire.Default(&o.ReturnTimeMin, 4)
	wire.Default(&o.SetOutTimeMin, 6)
	wire.Default(&o.TrimTimePerCarMin, 0.06)
	wire.Default(&o.TrimTimePerGapMMin, 0)
	wire.Default(&o.TrainsBetweenTrims, 4)
	wire.Default(&o.FailedSeparationTimeMin, 4)
	wire.Default(&o.StallTimeMin, 4)
	wire.Default(&o.CloseUpTimeMin, 3)
	wire.Default(&o.Locomotives, 1)
	wire.Default(&o.ChangeoverTimeMin, 1.5)

	u := wire.Message(&o.Uncoupling)
	wire.Default(&u.People, 1)
	wire.Default(&u.PinTimeS, 2.75)
	wire.Default(&u.WalkingSpeedMS, 1.4)
	wire.Default(&u.FailedPinShare, 0.005)
	wire.Default(&u.FailedPinTimeMin, 1)

	wire.Default(&wire.Message(&h.Sorting).MaxCutLengthM, 150)
}

func findTrack(y *humping.Yard, field, name string) (int, error) {
	track := slices.Index(y.Tracks, name)
	if track < 0 {
		return 0, fault.Invalid(field, "no track is named %q; %s", name, fault.Suggest(name, y.Tracks))
	}
	return track, nil
}

func addStanding(y *humping.Yard, h *humpsimv1.Hump) error {
	y.StandingM = map[int]float64{}
	for i, fill := range h.GetOperation().GetStanding() {
		field := fmt.Sprintf("operation.standing[%d]", i)
		track, err := findTrack(y, field+".track", fill.GetTrack())
		if err != nil {
			return err
		}
		if _, twice := y.StandingM[track]; twice {
			return fault.Invalid(field+".track", "track %q is listed twice", fill.GetTrack())
		}
		if length := y.TrackLengthM(track); fill.GetOccupiedM() > length+1e-6 {
			return fault.Invalid(field+".occupied_m", "track %q is only %.0f m long", fill.GetTrack(), length)
		}
		y.StandingM[track] = fill.GetOccupiedM()
	}
	return nil
}

func addSorting(y *humping.Yard, h *humpsimv1.Hump) (err error) {
	y.Assigned, y.FaultyTrack = map[string]int{}, -1
	for i, a := range h.GetSorting().GetDestinations() {
		field := fmt.Sprintf("sorting.destinations[%d]", i)
		if _, twice := y.Assigned[a.GetDestination()]; twice {
			return fault.Invalid(field+".destination", "%q is listed twice", a.GetDestination())
		}
		if y.Assigned[a.GetDestination()], err = findTrack(y, field+".track", a.GetTrack()); err != nil {
			return err
		}
	}
	if name := h.GetSorting().GetFaultyTrack(); name != "" {
		y.FaultyTrack, err = findTrack(y, "sorting.faulty_track", name)
	}
	return err
}
