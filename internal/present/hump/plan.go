package hump

import (
	"strings"

	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
)

func presentPlan(p lang.Printer, _ *humpsimv1.PlanHumpingRequest, r *humpsimv1.PlanHumpingResult) report.Document {
	first, many := r.GetTrains()[0], len(r.GetTrains()) > 1
	constant, variable := first.GetConstantProgramme(), first.GetVariableProgramme()
	d := report.Document{Title: p.T("Humping programme"), Warnings: report.Warnings(p, r.GetWarnings())}
	if d.Answer = trainAnswer(p, r); many {
		d.Answer = trainsAnswer(p, r)
	}
	if signal := r.GetSignalSpeedsMS(); len(signal) > 0 {
		speeds := wire.Each(signal, func(speed float64) string { return p.F("%g", speed) })
		d.Answer = append(d.Answer, p.F("Both keep to the signal's speeds: %s m/s.", strings.Join(speeds, "; ")))
	}
	d.Answer = append(d.Answer, ControlSentence(p, r.GetAssumptions()))
	d.Sections = []report.Section{{Title: p.T("Constant and variable speed"), Blocks: []report.Block{planTable(p, r)}}}
	if many {
		d.Sections[0].Blocks = append(d.Sections[0].Blocks, trainTable(p, r.GetTrains()))
	}
	const legend = "Push is the speed to hold until the cut leaves. Each exit is the speed to ask of a braking position. Risk is the chance that the cut fails to part from one ahead."
	assumptions := assumptionsSection(p, r.GetAssumptions())
	assumptions.Blocks = append(assumptions.Blocks, report.Text(p.F(
		"Speeds on crest %s were sought from %g to %g m/s. The cars have not yet rolled, so each has the resistance of its class, with all its spread.",
		r.GetProfile().GetCrest(), r.GetMinSpeedMS(), r.GetMaxSpeedMS())))
	d.Sections = append(d.Sections,
		report.Section{Title: p.T("The programme at variable speed"), Detail: many, Blocks: []report.Block{report.Text(p.T(legend)), cutTable(p, p.T("Cuts at variable speed"), variable)}},
		report.Section{Title: p.T("Separation at variable speed"), Detail: true, Blocks: []report.Block{intervalFigure(p, variable, r.GetAssumptions()), separationTable(p, p.T("Intervals at variable speed"), variable)}},
		report.Section{Title: p.T("One run at variable speed"), Detail: true, Blocks: traceFigures(p, variable, r.GetTrace(), r.GetProfile())},
		report.Section{Title: p.T("The programme at constant speed"), Detail: true, Blocks: []report.Block{cutTable(p, p.T("Cuts at constant speed"), constant), separationTable(p, p.T("Intervals at constant speed"), constant)}},
		report.Section{Title: p.T("Profile"), Detail: true, Blocks: ProfileFigures(p, []*humpsimv1.Profile{r.GetProfile()})},
		assumptions,
	)
	return d
}

func trainAnswer(p lang.Printer, r *humpsimv1.PlanHumpingResult) []string {
	t := r.GetTrains()[0]
	constant, variable, limit := t.GetConstant(), t.GetVariable(), 100*r.GetAssumptions().GetSafety().GetMaxSeparationRisk()
	if !t.GetSafe() {
		return []string{p.F("No speed is safe for this train. Even at %.2f m/s, %.3g%% of its cuts fail to separate, against a limit of %.3g%%.",
			t.GetConstantSpeedMS(), 100*constant.GetSeparationRisk(), limit)}
	}
	answer := []string{p.F("The highest safe constant speed for this train is %.2f m/s, which humps it in %.1f min. Safe means that at most %.3g%% of cuts fail to separate.",
		t.GetConstantSpeedMS(), constant.GetHumpTimeMin(), limit)}
	if savedS := 60 * (constant.GetHumpTimeMin() - variable.GetHumpTimeMin()); savedS >= 1 {
		answer = append(answer, p.F("With a speed for each cut it takes %.1f min within the same limit: %.0f s less, and %.1f%% less from the first cut to the last.",
			variable.GetHumpTimeMin(), savedS, 100*r.GetBreakupSavingShare().GetMean()))
	} else {
		answer = append(answer, p.T("Varying the speed gains nothing here."))
	}
	setOut := 0
	for _, c := range t.GetConstantProgramme().GetCuts() {
		if c.GetSetOut() {
			setOut++
		}
	}
	if setOut > 0 {
		answer = append(answer, p.F("The times include setting out the groups of cars that must not be humped (%d), at %g min each.",
			setOut, r.GetAssumptions().GetHump().GetOperation().GetSetOutTimeMin()))
	}
	return answer
}

func trainsAnswer(p lang.Printer, r *humpsimv1.PlanHumpingResult) []string {
	return []string{
		p.F("Over %d trains, a speed for each cut saves %s%% of the time from the first cut to the last, and %s%% of the whole hump time.",
			len(r.GetTrains()), report.Number(r.GetBreakupSavingShare().GetMean(), 1).Percent(), report.Number(r.GetHumpTimeSavingShare().GetMean(), 1).Percent()),
		p.F("That is against each train's own highest safe constant speed. Both are held to a limit of %.3g%% of cuts failing to separate. The programmes in the report are those of the first train.",
			100*r.GetAssumptions().GetSafety().GetMaxSeparationRisk()),
	}
}

func planTable(p lang.Printer, r *humpsimv1.PlanHumpingResult) report.Table {
	t := report.Table{Columns: p.List("Speed", "Hump time, min", "First cut to last, min", "Separation risk, %", "Fuel, kg", "Hard couplings", "Gaps, m")}
	add := func(name string, f *humpsimv1.PlanFigures) {
		t.Add(report.String(name), report.Number(f.GetHumpTimeMin(), 2), report.Number(f.GetBreakupTimeMin(), 2), report.Number(f.GetSeparationRisk(), 3).Percent(),
			report.Number(f.GetFuelKg(), 2), report.Number(f.GetHardCouplings(), 2), report.Number(f.GetGapsM(), 0))
	}
	add(p.T("Constant"), r.GetConstant())
	add(p.T("Variable"), r.GetVariable())
	return t
}

func trainTable(p lang.Printer, trains []*humpsimv1.TrainPlan) report.Table {
	t := report.Table{Title: p.T("Trains // consists"), WorkbookOnly: len(trains) > 50, Columns: p.List(
		"Train", "Constant speed, m/s", "Constant: hump time, min", "Constant: risk, %", "Variable: hump time, min", "Variable: risk, %", "Safe",
	)}
	for _, train := range trains {
		safe := report.String(p.T("yes"))
		if !train.GetSafe() {
			safe = report.String(p.T("no")).Strong()
		}
		t.Add(report.String(train.GetTrainNumber()), report.Number(train.GetConstantSpeedMS(), 2),
			report.Number(train.GetConstant().GetHumpTimeMin(), 2), report.Number(train.GetConstant().GetSeparationRisk(), 3).Percent(),
			report.Number(train.GetVariable().GetHumpTimeMin(), 2), report.Number(train.GetVariable().GetSeparationRisk(), 3).Percent(), safe)
	}
	return t
}
