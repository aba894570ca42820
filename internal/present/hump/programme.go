package hump

import (
	"slices"

	"github.com/hirka-rail/hirka/internal/present/chart"
	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
)

// cutTable is the programme as the hump's staff read it.
func cutTable(p lang.Printer, title string, programme *humpsimv1.Programme) report.Table {
	positions, risks := 0, make([]float64, len(programme.GetCuts()))
	for _, c := range programme.GetCuts() {
		positions = max(positions, len(c.GetBraking()))
	}
	for _, s := range programme.GetSeparations() {
		risks[s.GetFollowingCut()-1] += s.GetRisk()
	}
	t := report.Table{Title: title, Columns: slices.Concat(
		p.List("Cut", "First car", "Cars", "Mass, t", "Track", "Push, m/s"),
		p.List("Exit I, m/s", "Exit II, m/s", "Exit III, m/s")[:positions],
		p.List("Coupling, km/h", "Risk, %", "Note"),
	)}
	for i, c := range programme.GetCuts() {
		first := report.String(c.GetFirstCarNumber())
		if c.GetFirstCarNumber() == "" {
			first = report.Int(c.GetFirstCar())
		}
		rolling := make([]report.Cell, positions+4)
		if c.GetSetOut() {
			rolling[positions+3] = report.String(p.T("set out")).Strong()
		} else {
			fillRolling(p, rolling, c, min(risks[i], 1))
		}
		t.Add(append([]report.Cell{report.Int(i + 1), first, report.Int(c.GetCars()), report.Number(c.GetMassT(), 0), report.String(c.GetTrack())}, rolling...)...)
	}
	return t
}

// fillRolling fills a cut's cells from its speed on.
func fillRolling(p lang.Printer, cells []report.Cell, c *humpsimv1.Cut, risk float64) {
	cells[0], cells[len(cells)-2] = report.Number(c.GetSetSpeedMS(), 2), report.Number(risk, 2).Percent()
	cells[len(cells)-3] = report.Number(c.GetCouplingSpeedKmH(), 1)
	for i, b := range c.GetBraking() {
		if cells[1+i] = report.String(p.T("open")); b.GetEnergyHeightM() > 0 {
			cells[1+i] = report.Number(b.GetExitSpeedMS(), 1)
		}
	}
	if c.GetCareful() {
		cells[len(cells)-1] = report.String(p.T("couple gently"))
	}
}

// closeSeparations returns the pairs that are neighbours, and the others whose risk would show.
func closeSeparations(p *humpsimv1.Programme) []*humpsimv1.Separation {
	return slices.DeleteFunc(slices.Clone(p.GetSeparations()), func(s *humpsimv1.Separation) bool {
		return s.GetFollowingCut() > s.GetLeadingCut()+1 && s.GetRisk() < 5e-6
	})
}

func separationTable(p lang.Printer, title string, programme *humpsimv1.Programme) report.Table {
	t := report.Table{Title: title, Columns: p.List("Leading cut", "Following cut", "Switch", "Interval, s", "Standard deviation, s", "Risk, %")}
	for _, s := range closeSeparations(programme) {
		t.Add(report.Int(s.GetLeadingCut()), report.Int(s.GetFollowingCut()), report.String(s.GetSwitch()),
			report.Number(s.GetIntervalS(), 1), report.Number(s.GetIntervalSdS(), 2), report.Number(s.GetRisk(), 3).Percent())
	}
	return t
}

func intervalFigure(p lang.Printer, programme *humpsimv1.Programme, a *humpsimv1.Assumptions) report.Figure {
	const tallestS = 30
	needS := a.GetHump().GetControl().GetSwitchTimeS()
	means := chart.Series{Name: p.T("Mean interval"), Style: chart.Points, Color: chart.Blue}
	c := chart.XY{XLabel: p.T("Following cut"), YLabel: p.T("Switch clear, s"), WholeX: true, FromZero: true}
	for _, s := range closeSeparations(programme) {
		x, mean, spread := float64(s.GetFollowingCut()), s.GetIntervalS(), 2*s.GetIntervalSdS()
		if mean <= tallestS {
			means.X, means.Y = append(means.X, x), append(means.Y, mean)
			c.Series = append(c.Series, chart.Series{Name: p.T("Two standard deviations"), Color: chart.Sky, X: []float64{x, x}, Y: []float64{mean - spread, mean + spread}})
		}
	}
	c.Series = append(c.Series, means,
		chart.Series{Name: p.T("Time to throw a switch"), Style: chart.Dashed, Color: chart.Red, X: []float64{1, float64(len(programme.GetCuts()) + 1)}, Y: []float64{needS, needS}})
	return report.Figure{
		Title: p.T("Intervals at the dividing switches"), Chart: c,
		Caption: p.F("A separation fails when the interval falls below the dashed line. Intervals over %d s are not drawn.", tallestS),
	}
}
