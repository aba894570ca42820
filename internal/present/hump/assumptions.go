package hump

import (
	"strconv"
	"strings"

	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
)

func assumptionsSection(p lang.Printer, a *humpsimv1.Assumptions) report.Section {
	facts := Assumptions(p, a)
	if a.GetLocomotive() != nil {
		facts = append(facts, report.Fact{Name: p.T("Seed"), Value: report.Int(a.GetSeed())})
	}
	return report.Section{Title: p.T("Assumptions"), Detail: true, Blocks: []report.Block{facts}}
}

type factList struct {
	lang.Printer
	report.Facts
}

func (l *factList) text(name, value string) {
	l.Facts = append(l.Facts, report.Fact{Name: name, Value: report.String(value)})
}

// number shows a figure with the decimals that it was given with.
func (l *factList) number(name lang.Phrase, x float64) {
	_, decimals, _ := strings.Cut(strconv.FormatFloat(x, 'f', -1, 32), ".")
	l.Facts = append(l.Facts, report.Fact{Name: l.T(name), Value: report.Number(x, min(len(decimals), 6))})
}

// Assumptions lists the inputs that a result rests on, all but the seed.
func Assumptions(p lang.Printer, a *humpsimv1.Assumptions) report.Facts {
	l := factList{Printer: p}
	if w := a.GetWeather(); w != nil {
		l.text(p.T("Weather"), DescribeWeather(p, w))
	}
	if t := a.GetRandomTrains(); t != nil {
		l.text(p.T("Trains // consists"), p.F("%d at random, each of %d cars in %d cuts", t.GetCount(), t.GetCars(), t.GetCuts()))
	}
	if loco := a.GetLocomotive(); loco != nil {
		l.locomotive(loco)
		l.operation(a.GetHump())
	}
	l.control(a.GetHump())
	if s := a.GetSafety(); s != nil {
		l.number("Limit on failed separations, % of cuts", 100*s.GetMaxSeparationRisk())
		l.number("Limit on stalls, % of cuts", 100*s.GetMaxStallShare())
		l.number("Limit on hard couplings, % of cuts", 100*s.GetMaxHardCouplingShare())
	}
	if r := a.GetRates(); r != nil {
		l.rates(r)
	}
	return l.Facts
}

// DescribeWeather puts a weather into a few words.
func DescribeWeather(p lang.Printer, w *humpsimv1.Weather) string {
	if w.GetWindSpeedMS() == 0 {
		return p.F("%g °C, calm", w.GetTemperatureC())
	}
	return p.F("%g °C, wind of %g m/s at %g° from head-on", w.GetTemperatureC(), w.GetWindSpeedMS(), w.GetWindAngleDeg())
}

func (l *factList) locomotive(loco *humpsimv1.Locomotive) {
	if len(loco.GetTraction()) > 0 {
		l.text(l.T("Locomotive"), l.F("%s, %g t, with its own traction table", loco.GetName(), loco.GetMassT()))
		return
	}
	l.text(l.T("Locomotive"), l.F("%s, %g t, notches approximated from %g kW at the rims", loco.GetName(), loco.GetMassT(), loco.GetRimPowerKw()))
}

func (l *factList) operation(h *humpsimv1.Hump) {
	o := h.GetOperation()
	l.number("Locomotive's run back, min", o.GetReturnTimeMin())
	l.number("Push to the crest, m", o.GetPushDistanceM())
	l.number("Setting out cars that must not be humped, min", o.GetSetOutTimeMin())
	l.number("Trimming for each car, min", o.GetTrimTimePerCarMin())
	l.number("Trains between trims of the bowl", float64(o.GetTrainsBetweenTrims()))
	l.number("Longest cut, m", h.GetSorting().GetMaxCutLengthM())
	l.number("Hump locomotives", float64(max(o.GetLocomotives(), 1)))
	if o.GetLocomotives() > 1 {
		l.number("Changeover between locomotives, min", o.GetChangeoverTimeMin())
	}
	l.uncoupling(o.GetUncoupling())
	l.number("Time lost to a failed separation, min", o.GetFailedSeparationTimeMin())
	l.number("Time lost to a stall, min", o.GetStallTimeMin())
	l.number("Closing up a blocked track, min", o.GetCloseUpTimeMin())
	l.text(l.T("Control"), l.T(controlNames[h.GetControl().GetMethod()]))
	if h.GetControl().GetMethod() != humpsimv1.ControlMethod_CONTROL_METHOD_BY_WEIGHT {
		l.number("Error of a car's measured resistance, N/kN", h.GetControl().GetResistanceErrorNKn())
	}
	l.number("Operator's error of exit speed, m/s", h.GetControl().GetOperatorErrorMS())
	l.number("Time to set a retarder between cuts, s", h.GetControl().GetRetarderTimeS())
	l.number("Hard couplings accepted in aiming, %", 100*h.GetControl().GetAcceptedHardCouplingShare())
}

func (l *factList) uncoupling(u *humpsimv1.Uncoupling) {
	how := l.F("by hand: people %d, %g s with a pin, back at %g m/s", u.GetPeople(), u.GetPinTimeS(), u.GetWalkingSpeedMS())
	if u.GetAutomatic() || u == nil {
		how = l.T("automatic")
	}
	l.text(l.T("Uncoupling"), how)
	l.number("Pins that fail, %", 100*u.GetFailedPinShare())
	l.number("Time lost to a failed pin, min", u.GetFailedPinTimeMin())
}

func (l *factList) control(h *humpsimv1.Hump) {
	used := map[string]bool{}
	for _, list := range [][]*humpsimv1.Element{h.GetRoute(), h.GetLayout()} {
		for _, e := range list {
			used[e.GetRetarder()] = true
		}
	}
	for _, r := range h.GetRetarderTypes() {
		if used[r.GetName()] {
			l.text(l.F("Retarder %s", r.GetName()), l.F("%g m of energy height, entry up to %g m/s, exit error %g m/s", r.GetEnergyHeightM(), r.GetMaxEntrySpeedMS(), r.GetExitSpeedErrorMS()))
		}
	}
	l.number("Time to throw a switch, s", h.GetControl().GetSwitchTimeS())
	l.number("Highest coupling speed, km/h", h.GetControl().GetCouplingSpeedKmH())
	l.number("The same for cars handled with care, km/h", h.GetControl().GetCarefulCouplingSpeedKmH())
}

func (l *factList) rates(r *humpsimv1.Rates) {
	if r.GetCurrency() != "" {
		l.text(l.T("Currency"), r.GetCurrency())
	}
	l.number("Price of fuel, a kg", r.GetFuelPerKg())
	l.number("Price of energy, a kWh", r.GetEnergyPerKwh())
	if r.GetLocomotivePerShift() > 0 {
		l.number("Cost of the locomotive, a shift", r.GetLocomotivePerShift())
		l.number("Length of a shift, h", r.GetShiftLengthH())
	} else {
		l.number("Cost of the locomotive, an hour", r.GetLocomotivePerHour())
	}
	l.number("Cost of re-sorting a car", r.GetResortingPerCar())
	l.number("Cost of closing a metre of gaps", r.GetTrimmingPerGapM())
	l.number("Cost of a hard coupling", r.GetPerHardCoupling())
	l.number("Cost of a stall", r.GetPerStall())
}

func (l *factList) runner(name lang.Phrase, r *humpsimv1.Runner) {
	l.text(l.T(name), l.F("%g t at %g N/kN", r.GetMassT(), r.GetResistanceNKn()))
}

func weatherFacts(p lang.Printer, weathers []*humpsimv1.Weather) report.Facts {
	l := factList{Printer: p}
	for _, w := range weathers {
		l.text(p.F("Weather %s", w.GetName()), DescribeWeather(p, w))
	}
	return l.Facts
}
