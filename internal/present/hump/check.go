package hump

import (
	"fmt"
	"slices"

	"github.com/hirka-rail/hirka/internal/present/chart"
	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
)

var checkNames = map[humpsimv1.CheckKind]lang.Phrase{
	humpsimv1.CheckKind_CHECK_KIND_HEIGHT:                "Height for the bad runner",
	humpsimv1.CheckKind_CHECK_KIND_RETARDER_POWER:        "Retarder power",
	humpsimv1.CheckKind_CHECK_KIND_ENTRY_SPEED:           "Speed into the retarders",
	humpsimv1.CheckKind_CHECK_KIND_COUPLING_SPEED:        "Coupling speed",
	humpsimv1.CheckKind_CHECK_KIND_SEPARATION:            "Bad–good–bad interval",
	humpsimv1.CheckKind_CHECK_KIND_CREST_GRADES:          "Grades at the crest",
	humpsimv1.CheckKind_CHECK_KIND_SECOND_POSITION_GRADE: "Grade of position II",
	humpsimv1.CheckKind_CHECK_KIND_LEAST_GRADE:           "Least grade",
}

func presentCheck(p lang.Printer, _ *humpsimv1.CheckHumpRequest, r *humpsimv1.CheckHumpResponse) report.Document {
	d := report.Document{Title: p.T("Hump design checks"), Answer: checkAnswer(p, r), Warnings: report.Warnings(p, r.GetWarnings())}
	for _, profile := range r.GetProfiles() {
		d.Sections = append(d.Sections, report.Section{Title: p.F("Crest %s", profile.GetCrest()), Blocks: []report.Block{checkTable(p, r.GetChecks(), profile.GetCrest())}})
	}
	stock := r.GetAssumptions().GetHump().GetRollingStock()
	facts := factList{p, weatherFacts(p, r.GetWeathers())}
	facts.number("Humping speed, or the crest's limit if lower, m/s", r.GetSpeedMS())
	facts.runner("Bad runner", stock.GetBadRunner())
	facts.runner("Good runner", stock.GetGoodRunner())
	facts.runner("Very good runner", stock.GetVeryGoodRunner())
	d.Sections = append(d.Sections,
		report.Section{Title: p.F("Profile (%s)", r.GetProfileWeather()), Detail: true, Blocks: ProfileFigures(p, r.GetProfiles())},
		report.Section{Title: p.T("Routes"), Detail: true, Blocks: []report.Block{heightFigure(p, r), routeTable(p, r.GetRoutes())}},
		report.Section{Title: p.T("Switches"), Detail: true, Blocks: []report.Block{switchFigure(p, r), switchTable(p, r.GetSwitches())}},
		report.Section{Title: p.T("Assumptions"), Detail: true, Blocks: []report.Block{append(facts.Facts, Assumptions(p, r.GetAssumptions())...)}},
	)
	return d
}

func checkAnswer(p lang.Printer, r *humpsimv1.CheckHumpResponse) []string {
	const maxTold = 4
	failed := slices.DeleteFunc(slices.Clone(r.GetChecks()), (*humpsimv1.Check).GetPassed)
	answer := []string{p.F("The hump fails %d of %d checks.", len(failed), len(r.GetChecks()))}
	if r.GetPassed() {
		answer[0] = p.F("The hump passes all %d checks.", len(r.GetChecks()))
	}
	for _, c := range failed[:min(len(failed), maxTold)] {
		name, unit := p.T(checkNames[c.GetKind()]), unitOf(p, c)
		if c.GetWeather() == "" {
			answer = append(answer, p.F("%s, crest %s: misses by %.2f %s (%s).", name, c.GetCrest(), -c.GetMargin(), unit, place(p, c)))
		} else {
			answer = append(answer, p.F("%s, crest %s, weather %s: misses by %.2f %s (%s).", name, c.GetCrest(), c.GetWeather(), -c.GetMargin(), unit, place(p, c)))
		}
	}
	for _, w := range r.GetWindLimits() {
		if !w.GetReachesInCalm() {
			answer = append(answer, p.F("Crest %s is too low for a bad runner at %g °C, even in calm air.", w.GetCrest(), w.GetTemperatureC()))
			continue
		}
		answer = append(answer, p.F("At %g °C, crest %s carries a bad runner to the design point in a headwind of up to %.1f m/s, or %.1f m/s from the worst direction.",
			w.GetTemperatureC(), w.GetCrest(), w.GetMaxHeadwindMS(), w.GetMaxWindMS()))
	}
	return answer
}

// unitOf returns a check's unit, which the service gives in English.
func unitOf(p lang.Printer, c *humpsimv1.Check) string {
	for _, unit := range []lang.Phrase{"m", "m/s", "s"} {
		if string(unit) == c.GetUnit() {
			return p.T(unit)
		}
	}
	return c.GetUnit()
}

func place(p lang.Printer, c *humpsimv1.Check) string {
	switch {
	case c.GetTrack() == "":
		return p.T("the summit")
	case c.GetElement() == "":
		return p.F("to track %s, at %.0f m", c.GetTrack(), c.GetDistanceM())
	}
	return p.F("%s, to track %s, at %.0f m", c.GetElement(), c.GetTrack(), c.GetDistanceM())
}

func checkTable(p lang.Printer, checks []*humpsimv1.Check, crest string) report.Table {
	t := report.Table{Columns: p.List("Check", "Weather", "Result", "Value", "Limit", "Margin", "Unit", "Place")}
	for _, c := range checks {
		if c.GetCrest() != crest {
			continue
		}
		result, margin := report.String(p.T("pass")), report.Number(c.GetMargin(), 2)
		if !c.GetPassed() {
			result, margin = report.String(p.T("FAIL")).Strong(), margin.Strong()
		}
		t.Add(report.String(p.T(checkNames[c.GetKind()])), report.String(c.GetWeather()), result,
			report.Number(c.GetValue(), 2), report.Number(c.GetLimit(), 2), margin, report.String(unitOf(p, c)), report.String(place(p, c)))
	}
	return t
}

// seriesSet gathers points into series by name, in the order in which the names come.
type seriesSet []chart.Series

func (s *seriesSet) add(name string, style chart.Style, x, y float64) {
	i := slices.IndexFunc(*s, func(series chart.Series) bool { return series.Name == name })
	if i < 0 {
		i, *s = len(*s), append(*s, chart.Series{Name: name, Style: style})
	}
	(*s)[i].X, (*s)[i].Y = append((*s)[i].X, x), append((*s)[i].Y, y)
}

func heightFigure(p lang.Printer, r *humpsimv1.CheckHumpResponse) report.Figure {
	var series seriesSet
	tracks := len(r.GetRoutes()) / len(r.GetProfiles()) / len(r.GetWeathers())
	for i, route := range r.GetRoutes() {
		x := float64(i%tracks + 1)
		if route.GetWeather() == r.GetProfileWeather() {
			series.add(p.F("Crest %s has", route.GetCrest()), chart.Line, x, route.GetHeightM())
			series.add(p.F("Crest %s needs", route.GetCrest()), chart.LinePoints, x, route.GetNeededHeightM())
		}
	}
	return report.Figure{
		Title:   p.F("Height that the bad runner needs (%s)", r.GetProfileWeather()),
		Caption: p.T("Where a crest needs more than it has, the runner stops before the design point."),
		Chart:   chart.XY{XLabel: p.T("Track, in the order of the layout"), YLabel: p.T("Height, m"), WholeX: true, Series: series},
	}
}

func switchFigure(p lang.Printer, r *humpsimv1.CheckHumpResponse) report.Figure {
	var series seriesSet
	furthestM, needS := 1.0, r.GetAssumptions().GetHump().GetControl().GetSwitchTimeS()
	for _, s := range r.GetSwitches() {
		series.add(fmt.Sprintf("%s, %s", s.GetCrest(), s.GetWeather()), chart.Points, s.GetDistanceM(), s.GetIntervalS())
		furthestM = max(furthestM, s.GetDistanceM())
	}
	series = append(series, chart.Series{Name: p.T("Time to throw a switch"), Style: chart.Dashed, Color: chart.Black, X: []float64{0, furthestM + 10}, Y: []float64{needS, needS}})
	return report.Figure{
		Title: p.T("Bad–good–bad intervals at the switches"), Caption: p.T("The shorter of the two intervals, with the best braking and no errors."),
		Chart: chart.XY{XLabel: p.T(distanceLabel), YLabel: p.T("Switch clear, s"), FromZero: true, Series: series},
	}
}

func routeTable(p lang.Printer, routes []*humpsimv1.RouteReach) report.Table {
	t := report.Table{Title: p.T("Reach by route"), WorkbookOnly: len(routes) > 40, Columns: p.List("Crest", "Weather", "Track", "Height, m", "Needed height, m", "Design point, m", "Reach, m")}
	for _, r := range routes {
		t.Add(report.String(r.GetCrest()), report.String(r.GetWeather()), report.String(r.GetTrack()), report.Number(r.GetHeightM(), 2),
			report.Number(r.GetNeededHeightM(), 2), report.Number(r.GetDesignPointM(), 0), report.Number(r.GetReachM(), 0))
	}
	return t
}

func switchTable(p lang.Printer, switches []*humpsimv1.SwitchInterval) report.Table {
	t := report.Table{Title: p.T("Intervals by switch"), WorkbookOnly: len(switches) > 40, Columns: p.List("Crest", "Weather", "Switch", "Distance, m", "Interval, s")}
	for _, s := range switches {
		t.Add(report.String(s.GetCrest()), report.String(s.GetWeather()), report.String(s.GetSwitch()), report.Number(s.GetDistanceM(), 0), report.Number(s.GetIntervalS(), 2))
	}
	return t
}
