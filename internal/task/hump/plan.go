package hump

import (
	"fmt"

	"github.com/hirka-rail/hirka/internal/report"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
)

func presentPlan(_ *humpsimv1.PlanHumpingRequest, r *humpsimv1.PlanHumpingResult) report.Document {
	first, many := r.GetTrains()[0], len(r.GetTrains()) > 1
	constant, variable := first.GetConstantProgramme(), first.GetVariableProgramme()
	d := report.Document{Title: "Humping programme", Warnings: report.Warnings(r.GetWarnings())}
	if d.Answer = trainAnswer(r); many {
		d.Answer = trainsAnswer(r)
	}
	d.Sections = []report.Section{{Title: "Constant and variable speed", Blocks: []report.Block{planTable(r)}}}
	if many {
		d.Sections[0].Blocks = append(d.Sections[0].Blocks, trainTable(r.GetTrains()))
	}
	const legend = "Push is the speed to hold until the cut leaves. Each exit is the speed to ask of a braking position. Risk is the chance that the cut fails to part from one ahead."
	assumptions := assumptionsSection(r.GetAssumptions())
	assumptions.Blocks = append(assumptions.Blocks, report.Text(fmt.Sprintf(
		"Speeds on crest %s were sought from %g to %g m/s. The cars have not yet rolled, so each has the resistance of its class, with all its spread.",
		r.GetProfile().GetCrest(), r.GetMinSpeedMS(), r.GetMaxSpeedMS())))
	d.Sections = append(d.Sections,
		report.Section{Title: "The programme at variable speed", Detail: many, Blocks: []report.Block{report.Text(legend), cutTable("Cuts at variable speed", variable)}},
		report.Section{Title: "Separation at variable speed", Detail: true, Blocks: []report.Block{intervalFigure(variable, r.GetAssumptions()), separationTable("Intervals at variable speed", variable)}},
		report.Section{Title: "One run at variable speed", Detail: true, Blocks: traceFigures(variable, r.GetTrace(), r.GetProfile())},
		report.Section{Title: "The programme at constant speed", Detail: true, Blocks: []report.Block{cutTable("Cuts at constant speed", constant), separationTable("Intervals at constant speed", constant)}},
		report.Section{Title: "Profile", Detail: true, Blocks: ProfileFigures([]*humpsimv1.Profile{r.GetProfile()})},
		assumptions,
	)
	return d
}

func trainAnswer(r *humpsimv1.PlanHumpingResult) []string {
	t := r.GetTrains()[0]
	constant, variable, limit := t.GetConstant(), t.GetVariable(), 100*r.GetAssumptions().GetSafety().GetMaxSeparationRisk()
	if !t.GetSafe() {
		return []string{fmt.Sprintf("No speed is safe for this train. Even at %.2f m/s, %.3g%% of its cuts fail to separate, against a limit of %.3g%%.",
			t.GetConstantSpeedMS(), 100*constant.GetSeparationRisk(), limit)}
	}
	answer := []string{fmt.Sprintf("The highest safe constant speed for this train is %.2f m/s, which humps it in %.1f min. Safe means that at most %.3g%% of cuts fail to separate.",
		t.GetConstantSpeedMS(), constant.GetHumpTimeMin(), limit)}
	if savedS := 60 * (constant.GetHumpTimeMin() - variable.GetHumpTimeMin()); savedS >= 1 {
		answer = append(answer, fmt.Sprintf("With a speed for each cut it takes %.1f min within the same limit: %.0f s less, and %.1f%% less from the first cut to the last.",
			variable.GetHumpTimeMin(), savedS, 100*r.GetBreakupSavingShare().GetMean()))
	} else {
		answer = append(answer, "Varying the speed gains nothing here.")
	}
	setOut := 0
	for _, c := range t.GetConstantProgramme().GetCuts() {
		if c.GetSetOut() {
			setOut++
		}
	}
	if setOut > 0 {
		answer = append(answer, fmt.Sprintf("The times include setting out the groups of cars that must not be humped (%d), at %g min each.",
			setOut, r.GetAssumptions().GetHump().GetOperation().GetSetOutTimeMin()))
	}
	return answer
}

func trainsAnswer(r *humpsimv1.PlanHumpingResult) []string {
	return []string{
		fmt.Sprintf("Over %d trains, a speed for each cut saves %s%% of the time from the first cut to the last, and %s%% of the whole hump time.",
			len(r.GetTrains()), report.Number(r.GetBreakupSavingShare().GetMean(), 1).Percent(), report.Number(r.GetHumpTimeSavingShare().GetMean(), 1).Percent()),
		fmt.Sprintf("That is against each train's own highest safe constant speed. Both are held to a limit of %.3g%% of cuts failing to separate. The programmes in the report are those of the first train.",
			100*r.GetAssumptions().GetSafety().GetMaxSeparationRisk()),
	}
}

func planTable(r *humpsimv1.PlanHumpingResult) report.Table {
	t := report.Table{Columns: []string{"Speed", "Hump time, min", "First cut to last, min", "Separation risk, %", "Fuel, kg", "Hard couplings", "Gaps, m"}}
	add := func(name string, f *humpsimv1.PlanFigures) {
		t.Add(report.String(name), report.Number(f.GetHumpTimeMin(), 2), report.Number(f.GetBreakupTimeMin(), 2), report.Number(f.GetSeparationRisk(), 3).Percent(),
			report.Number(f.GetFuelKg(), 2), report.Number(f.GetHardCouplings(), 2), report.Number(f.GetGapsM(), 0))
	}
	add("Constant", r.GetConstant())
	add("Variable", r.GetVariable())
	return t
}

func trainTable(trains []*humpsimv1.TrainPlan) report.Table {
	t := report.Table{Title: "Trains", WorkbookOnly: len(trains) > 50, Columns: []string{
		"Train", "Constant speed, m/s", "Constant: hump time, min", "Constant: risk, %", "Variable: hump time, min", "Variable: risk, %", "Safe",
	}}
	for _, p := range trains {
		safe := report.String("yes")
		if !p.GetSafe() {
			safe = report.String("no").Strong()
		}
		t.Add(report.String(p.GetTrainNumber()), report.Number(p.GetConstantSpeedMS(), 2),
			report.Number(p.GetConstant().GetHumpTimeMin(), 2), report.Number(p.GetConstant().GetSeparationRisk(), 3).Percent(),
			report.Number(p.GetVariable().GetHumpTimeMin(), 2), report.Number(p.GetVariable().GetSeparationRisk(), 3).Percent(), safe)
	}
	return t
}
