package humpsim

import (
	"cmp"
	"context"
	"fmt"

	"google.golang.org/grpc"
	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/car"
	"github.com/hirka-rail/hirka/internal/model/names"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/calibrate"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/humping"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/stock"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/track"
)

func (s *server) CalibrateHump(req *humpsimv1.CalibrateHumpRequest, stream grpc.ServerStreamingServer[humpsimv1.CalibrateHumpResponse]) error {
	return rpc.Stream(req, stream, s.calibrateHump)
}

func (s *server) calibrateHump(ctx context.Context, req *humpsimv1.CalibrateHumpRequest, _ rpc.Reporter) (*humpsimv1.CalibrateHumpResult, error) {
	h, y := &humpsimv1.Hump{RollingStock: req.GetRollingStock(), RetarderTypes: req.GetRetarderTypes()}, &humping.Yard{}
	if err := cmp.Or(s.limits.TableRows.Check("records", float64(len(req.GetRecords()))), addStock(y, h), fillRetarders(h)); err != nil {
		return nil, err
	}
	records := &calibrate.Records{
		Fleet: &y.Fleet, Retarders: wire.Each(h.GetRetarderTypes(), retarderType), TrapErrorMS: wire.Default(&req.TrapErrorMS, 0.02),
	}
	for i, r := range req.GetRecords() {
		add := addRoll
		if r.GetRetarder() != "" || r.GetOrderedSpeedMS() > 0 {
			add = addExit
		}
		if err := add(records, i, r); err != nil {
			return nil, fault.Within(fmt.Sprintf("records[%d]", i), err)
		}
	}
	result, err := records.Fit(ctx)
	if err != nil {
		return nil, err
	}
	req.RollingStock = h.GetRollingStock()
	res := &humpsimv1.CalibrateHumpResult{
		Classes: h.GetRollingStock().GetClasses(), TrapErrorMS: records.TrapErrorMS, Warnings: rpc.Warnings(result.Notices),
		Resolved: proto.CloneOf(wire.Resolved(req)), // before the fits replace its figures
	}
	for i, class := range res.GetClasses() {
		f := &result.Classes[i]
		class.ResistanceNKn = f.Kept().Mean
		class.ResistanceSdNKn = f.Kept().SD
		res.Resistances = append(res.Resistances, resistanceFit(class.GetMaxMassT(), f))
	}
	for i, retarder := range h.GetRetarderTypes() {
		f := &result.Retarders[i]
		retarder.ExitSpeedErrorMS = f.Kept().SD
		if f.Records > 0 {
			res.Exits = append(res.Exits, exitFit(retarder.GetName(), f))
		}
		if f.Records > 0 || i < len(req.GetRetarderTypes()) {
			res.RetarderTypes = append(res.RetarderTypes, retarder)
		}
	}
	return res, nil
}

func addRoll(records *calibrate.Records, i int, r *humpsimv1.TrapRecord) error {
	const leastMassT, leastDistanceM = 5, 5
	switch {
	case r.GetEntrySpeedMS() == 0:
		return fault.Invalid("entry_speed_m_s", "a free roll needs the speed at the first trap; a retarder's record needs its retarder")
	case r.GetDistanceM() < leastDistanceM:
		return fault.Invalid("distance_m", "a free roll needs the distance between its traps, at least %d m", leastDistanceM)
	case r.GetGrossMassT() < leastMassT:
		return fault.Invalid("gross_mass_t", "a free roll needs the car's tare and load together, at least %d t", leastMassT)
	}
	records.Rolls = append(records.Rolls, calibrate.Roll{
		Record: i, EntryMS: r.GetEntrySpeedMS(), ExitMS: r.GetExitSpeedMS(),
		Car: stock.Car{
			MassT: r.GetGrossMassT(), Axles: cmp.Or(int(r.GetAxles()), car.UsualAxles),
			Type: cmp.Or(wire.CarTypes.Model(r.GetType()), car.UsualType),
		},
		Weather: stock.Weather{
			TemperatureC: wire.Default(&r.TemperatureC, usualTemperatureC), WindMS: r.GetWindSpeedMS(), WindAngleDeg: r.GetWindAngleDeg(),
		},
		Stretch: track.Slope{
			LengthM: r.GetDistanceM(), GradePermille: 1000 * r.GetFallM() / r.GetDistanceM(), CurveDeg: r.GetCurveDeg(),
			Switches: int(r.GetSwitches()),
		},
	})
	return nil
}

func addExit(records *calibrate.Records, i int, r *humpsimv1.TrapRecord) error {
	known := wire.Each(records.Retarders, func(t track.RetarderType) string { return t.Name })
	found := names.Index(known, r.GetRetarder())
	switch {
	case found < 0:
		return fault.Invalid("retarder", "no retarder is named %q; %s", r.GetRetarder(), fault.Suggest(r.GetRetarder(), known))
	case r.GetOrderedSpeedMS() == 0:
		return fault.Invalid("ordered_speed_m_s", "a retarder's record needs the exit speed that was asked of it")
	}
	records.Exits = append(records.Exits, calibrate.Exit{Record: i, Retarder: found, OrderedMS: r.GetOrderedSpeedMS(),
		ExitMS: r.GetExitSpeedMS()})
	return nil
}

func resistanceFit(maxMassT float64, f *calibrate.Fit) *humpsimv1.ResistanceFit {
	m := &humpsimv1.ResistanceFit{
		MaxMassT: maxMassT, ResistanceSdNKn: f.SD, FormerResistanceNKn: f.Former.Mean, FormerResistanceSdNKn: f.Former.SD, Test: fitTest(f),
	}
	if f.Enough() {
		m.ResistanceNKn = wire.Estimate(f.Centre)
	}
	return m
}

func exitFit(retarder string, f *calibrate.Fit) *humpsimv1.ExitFit {
	m := &humpsimv1.ExitFit{Retarder: retarder, ExitSpeedErrorMS: f.SD, FormerExitSpeedErrorMS: f.Former.SD, Test: fitTest(f)}
	if f.Enough() {
		m.BiasMS = wire.Estimate(f.Centre)
	}
	return m
}

func fitTest(f *calibrate.Fit) *humpsimv1.FitTest {
	m := &humpsimv1.FitTest{Records: int32(f.Records), Adopted: f.Adopted}
	if f.Enough() {
		m.HeldOutGain = wire.Estimate(f.Gain)
	}
	return m
}
