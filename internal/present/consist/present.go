package consist

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/hirka-rail/hirka/internal/input/tms"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/present/chart"
	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

func present(p lang.Printer, _ *pb.ReadConsistRequest, res *pb.ReadConsistResponse) report.Document {
	d := report.Document{Title: p.T("Consist // the list of a train's cars"), Answer: answer(p, res), Warnings: report.Warnings(p, res.GetWarnings())}
	if res.GetTrainNumber() != "" {
		d.Title = p.F("Consist of train %s", res.GetTrainNumber())
	}
	data := dataTable(res)
	data.Title = p.T("Data")
	d.Sections = []report.Section{
		{Title: p.T("Totals"), Blocks: []report.Block{totals(p, res)}},
		{Title: p.T("Cars, as they reach the crest"), Blocks: []report.Block{carsTable(p, res), data}},
	}
	if res.GetTotals().GetDestinations() > 0 {
		d.Sections = append(d.Sections, report.Section{Title: p.T("Destinations"), Detail: true, Blocks: destinations(p, res.GetCars())})
	}
	if res.GetConventions() != nil {
		d.Sections = append(d.Sections, report.Section{Title: p.T("Conventions"), Detail: true, Blocks: conventions(p, res)})
	}
	return d
}

func answer(p lang.Printer, res *pb.ReadConsistResponse) []string {
	t := res.GetTotals()
	mass, length := report.Number(t.GetGrossMassT(), 1), report.Number(t.GetLengthM(), 1)
	size := p.F("Cars: %d, weighing %s t and %s m long.", t.GetCars(), mass, length)
	switch {
	case t.GetGrossMassT() == 0:
		size = p.F("Cars: %d.", t.GetCars())
	case t.GetLengthM() == 0:
		size = p.F("Cars: %d, weighing %s t.", t.GetCars(), mass)
	}
	lines := []string{size}
	unsure := slices.ContainsFunc(res.GetWarnings(), func(w *typev1.Warning) bool {
		return w.GetReason() == reason.MarksUnread.Reason() || w.GetReason() == reason.MarksUnclear.Reason()
	})
	switch {
	case t.GetDangerousCars()+t.GetNoHumpCars()+t.GetCareCars() > 0:
		lines = append(lines, p.F("Not to be humped: %d. With dangerous goods: %d. To be humped with care: %d.",
			t.GetNoHumpCars(), t.GetDangerousCars(), t.GetCareCars()))
	case !unsure:
		lines = append(lines, p.T("None is marked as dangerous, or as restricted on the hump."))
	}
	if unsure {
		lines = append(lines, p.T("The list does not settle which cars are restricted on the hump: see the warnings."))
	}
	return lines
}

func totals(p lang.Printer, res *pb.ReadConsistResponse) report.Facts {
	t := res.GetTotals()
	facts := report.Facts{{Name: p.T("Read as"), Value: report.String(cmp.Or(res.GetMessageType(), p.T("a table")))}, {Name: p.T("Cars"), Value: report.Int(t.GetCars())}}
	add := func(name string, x float64, decimals int) {
		if x > 0 {
			facts = append(facts, report.Fact{Name: name, Value: report.Number(x, decimals)})
		}
	}
	add(p.T("Gross mass, t"), t.GetGrossMassT(), 2)
	add(p.T("Length, m"), t.GetLengthM(), 2)
	add(p.T("Axles"), float64(t.GetAxles()), 0)
	add(p.T("Destinations"), float64(t.GetDestinations()), 0)
	if isTAF(res) {
		add(p.T("Stated mass with locomotives, t"), res.GetStatedGrossMassT(), 0)
		add(p.T("Stated length with locomotives, m"), res.GetStatedLengthM(), 0)
	} else {
		add(p.T("Mass in the header, t"), res.GetStatedGrossMassT(), 0)
		add(p.T("Length in the header, m"), res.GetStatedLengthM(), 0)
	}
	return facts
}

func isTAF(res *pb.ReadConsistResponse) bool { return strings.HasPrefix(res.GetMessageType(), "TAF") }

// known leaves a figure that is not known blank.
func known(x float64, decimals int) report.Cell {
	if x == 0 {
		return report.Cell{}
	}
	return report.Number(x, decimals)
}

func carsTable(p lang.Printer, res *pb.ReadConsistResponse) report.Table {
	marks := map[int][]string{}
	for _, m := range res.GetMarks() {
		marks[int(m.GetPosition())] = append(marks[int(m.GetPosition())], m.GetText())
	}
	table := report.Table{Columns: p.List("Place // in a train", "Car", "Destination", "Mass, t", "Length, m", "Axles", "Handling", "Marks")}
	for i, c := range res.GetCars() {
		table.Add(report.Int(i+1), report.String(c.GetNumber()), report.String(c.GetDestination()), known(c.GetGrossMassT(), 1),
			known(c.GetLengthM(), 2), known(float64(c.GetAxles()), 0), handling(p, c), report.String(strings.Join(marks[i+1], "; ")))
	}
	return table
}

func handling(p lang.Printer, c *typev1.Car) report.Cell {
	var needs []string
	for _, need := range []struct {
		holds bool
		text  lang.Phrase
	}{{c.GetNoHump(), "do not hump"}, {c.GetDangerous(), "dangerous"}, {c.GetHandleWithCare(), "with care"}, {c.GetFaulty(), "faulty"}} {
		if need.holds {
			needs = append(needs, p.T(need.text))
		}
	}
	if len(needs) == 0 {
		return report.Cell{}
	}
	return report.String(strings.Join(needs, ", ")).Strong()
}

func dataTable(res *pb.ReadConsistResponse) report.Table {
	return report.Cars([]*typev1.Train{{TrainNumber: res.GetTrainNumber(), Cars: res.GetCars()}})
}

func writeCars(w io.Writer, res *pb.ReadConsistResponse) error { return dataTable(res).WriteCSV(w) }

// destinations shows where each destination's cars stand in the train.
func destinations(p lang.Printer, cars []*typev1.Car) []report.Block {
	const maxRows = 40
	spans := chart.Spans{XLabel: p.T("Cars from the crest"), Kinds: []chart.Key{{Name: p.T("Free to hump")}, {Name: p.T("Restricted or dangerous")}}}
	var groups [][]*typev1.Car
	for i, c := range cars {
		name := cmp.Or(c.GetDestination(), p.T("unknown"))
		row := slices.Index(spans.Rows, name)
		if row < 0 {
			row, spans.Rows, groups = len(groups), append(spans.Rows, name), append(groups, nil)
		}
		groups[row] = append(groups[row], c)
		span := chart.Span{Row: row, From: float64(i), To: float64(i + 1)}
		if c.GetNoHump() || c.GetDangerous() || c.GetHandleWithCare() {
			span.Kind = 1
		}
		spans.Spans = append(spans.Spans, span)
	}
	table := report.Table{Columns: p.List("Destination", "Cars", "Mass, t")}
	for row, group := range groups {
		table.Add(report.String(spans.Rows[row]), report.Int(len(group)), known(tms.Totals(group).GetGrossMassT(), 1))
	}
	if len(groups) > maxRows {
		return []report.Block{table}
	}
	return []report.Block{report.Figure{Title: p.T("The train by destination"), Caption: p.T("Each box is a car. Neighbours in one row can roll as one cut."), Chart: spans}, table}
}

func conventions(p lang.Printer, res *pb.ReadConsistResponse) []report.Block {
	c := res.GetConventions()
	codes := func(list []int32) report.Cell {
		return report.String(strings.ReplaceAll(strings.Trim(fmt.Sprint(list), "[]"), " ", ", "))
	}
	facts := report.Facts{{Name: p.T("First over the crest"), Value: report.String(p.T("the head of the train"))}}
	if c.GetHumpedFromTail() {
		facts[0].Value = report.String(p.T("the tail of the train"))
	}
	if isTAF(res) {
		facts = append(facts, report.Facts{
			{Name: p.T("Restrictions that forbid humping"), Value: codes(c.GetTafNoHumpRestrictions())},
			{Name: p.T("Restrictions that ask for care"), Value: codes(c.GetTafCareRestrictions())},
			{Name: p.T("Labels that forbid humping"), Value: codes(c.GetTafNoHumpLabels())},
			{Name: p.T("Labels that ask for care"), Value: codes(c.GetTafCareLabels())},
		}...)
	} else {
		facts = append(facts, report.Facts{
			{Name: p.T("Cover codes of dangerous goods"), Value: codes(c.GetAsoupDangerousCovers())},
			{Name: p.T("Marks that forbid humping"), Value: codes(c.GetAsoupNoHumpMarks())},
			{Name: p.T("Marks that ask for care"), Value: codes(c.GetAsoupCareMarks())},
			{Name: p.T("Listing direction from the tail"), Value: report.Int(c.GetAsoupTailDirection())},
			{Name: p.T("Unit of conventional length, m"), Value: report.Number(c.GetAsoupLengthUnitM(), 1)},
			{Name: p.T("Tare where none is given, t"), Value: report.Number(c.GetAsoupUsualTareT(), 1)},
		}...)
	}
	return []report.Block{report.Text(p.T("The message's codes were read as follows. Railways differ: check these against your own rules.")), facts}
}
