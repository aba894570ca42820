package station

import (
	"cmp"
	"slices"

	"github.com/hirka-rail/hirka/internal/present/chart"
	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	"github.com/hirka-rail/hirka/internal/present/yard"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// resources has each one's name, and the kind of element that the capacity method has for it, if any.
var resources = map[pb.StationResource]struct {
	name    lang.Phrase
	element pb.ElementKind
}{
	pb.StationResource_STATION_RESOURCE_RECEIVING_TRACKS: {"Receiving tracks // the resource", pb.ElementKind_ELEMENT_KIND_RECEIVING_PARK},
	pb.StationResource_STATION_RESOURCE_RECEIVING_CREWS:  {name: "Receiving crews"},
	pb.StationResource_STATION_RESOURCE_HUMP:             {"Hump", pb.ElementKind_ELEMENT_KIND_HUMP},
	pb.StationResource_STATION_RESOURCE_BOWL:             {name: "Length of the bowl tracks"},
	pb.StationResource_STATION_RESOURCE_TRAIN_LENGTH:     {name: "Length of the timetable's trains"},
	pb.StationResource_STATION_RESOURCE_LEADS:            {"Leads", pb.ElementKind_ELEMENT_KIND_LEAD},
	pb.StationResource_STATION_RESOURCE_DEPARTURE_TRACKS: {"Departure tracks", pb.ElementKind_ELEMENT_KIND_DEPARTURE_PARK},
	pb.StationResource_STATION_RESOURCE_DEPARTURE_CREWS:  {name: "Departure crews"},
	pb.StationResource_STATION_RESOURCE_LOCOMOTIVES:      {name: "Train locomotives"},
}

func bottleneckAnswer(p lang.Printer, r *pb.SimulateStationResult) string {
	tried := false
	for _, use := range r.GetResources() {
		tried = tried || use.GetSavingIfUnlimitedMin() != nil
		if use.GetResource() == r.GetBottleneck() {
			return p.F("The bottleneck is %q, in use for %s%%. Without that limit a car would leave %s min sooner.",
				p.T(resources[use.GetResource()].name), percent(use.GetUseShare().GetMean(), 0),
				report.Number(use.GetSavingIfUnlimitedMin().GetMean(), 1))
		}
	}
	if tried {
		return p.T("There is no bottleneck: lifting any one limit shows no clear saving.")
	}
	return ""
}

// mostLoaded returns the element of the highest load among some, or nil if there are none.
func mostLoaded(elements []*pb.ElementCapacity, among func(*pb.ElementCapacity) bool) (most *pb.ElementCapacity) {
	for _, e := range elements {
		if among(e) && (most == nil || e.GetLoad() > most.GetLoad()) {
			most = e
		}
	}
	return most
}

func capacityAnswer(p lang.Printer, r *pb.SimulateStationResult) string {
	most := mostLoaded(r.GetCapacity().GetElements(), func(*pb.ElementCapacity) bool { return true })
	if most == nil {
		return ""
	}
	return p.F("By the capacity method the most loaded element is %q: its load is %s, and it can pass %d trains a day.",
		elementName(p, r, most), report.Number(most.GetLoad(), 2), most.GetCapacityTrainsPerDay())
}

// elementName names an element as the table of resources does, if it is the only one of its kind.
func elementName(p lang.Printer, r *pb.SimulateStationResult, e *pb.ElementCapacity) string {
	alike := func(other *pb.ElementCapacity) bool { return other != e && other.GetKind() == e.GetKind() }
	for _, use := range r.GetResources() {
		resource := resources[use.GetResource()]
		if resource.element == e.GetKind() && !slices.ContainsFunc(r.GetCapacity().GetElements(), alike) {
			return p.T(resource.name)
		}
	}
	return e.GetName()
}

// Resources shows how much each resource is used and what its limit costs, beside the capacity method's figures.
func Resources(p lang.Printer, r *pb.SimulateStationResult) []report.Block {
	table := report.Table{Columns: p.List(
		"Resource", "Number", "Mean in use", "Use, %", "Saved without the limit, min", "Calculated load", "Capacity, trains a day",
	)}
	bars := chart.Bars{XLabel: p.T("Use, %"), Parts: []chart.Part{
		{Name: p.T("In use"), Color: chart.Blue}, {Name: p.T("Held for want of room further on"), Color: chart.Red},
	}}
	for _, use := range r.GetResources() {
		if use.GetCount() == 0 && use.GetInUse().GetMean() == 0 {
			continue
		}
		table.Add(resourceRow(p, r, use)...)
		if use.GetCount() > 0 {
			share, held := use.GetUseShare().GetMean(), use.GetHeld()/float64(use.GetCount())
			bars.Rows = append(bars.Rows, p.T(resources[use.GetResource()].name))
			bars.Notes = append(bars.Notes, percent(share, 0).In(p))
			bars.Parts[0].Values = append(bars.Parts[0].Values, 100*max(share-held, 0))
			bars.Parts[1].Values = append(bars.Parts[1].Values, 100*held)
		}
	}
	if len(table.Rows) == 0 {
		return nil
	}
	if len(bars.Rows) == 0 {
		return []report.Block{table}
	}
	if slices.Max(bars.Parts[1].Values) == 0 {
		bars.Parts = bars.Parts[:1]
	}
	const note = "The bottleneck is the limit whose lifting alone saves a car the most time. The last two columns are the " +
		"capacity method's, whose load also allows for closures and for uneven traffic."
	return []report.Block{report.Figure{Title: p.T("Use of the limited resources"), Chart: bars}, table, report.Text(p.T(note))}
}

func resourceRow(p lang.Printer, r *pb.SimulateStationResult, use *pb.ResourceUse) []report.Cell {
	resource := resources[use.GetResource()]
	name := report.String(p.T(resource.name))
	var share, saving, load, capacity report.Cell
	if use.GetUseShare() != nil {
		share = percent(use.GetUseShare().GetMean(), 1)
	}
	if use.GetSavingIfUnlimitedMin() != nil {
		saving = report.Estimate(use.GetSavingIfUnlimitedMin(), 1)
	}
	if use.GetResource() == r.GetBottleneck() {
		name, saving = name.Strong(), saving.Strong()
	}
	ofItsKind := func(e *pb.ElementCapacity) bool { return e.GetKind() == resource.element }
	if e := mostLoaded(r.GetCapacity().GetElements(), ofItsKind); e != nil {
		load, capacity = report.Number(e.GetLoad(), 2), report.Int(e.GetCapacityTrainsPerDay())
	}
	inUse := report.Number(use.GetInUse().GetMean(), 2)
	return []report.Cell{name, yard.Limited(p, use.GetCount()), inUse, share, saving, load, capacity}
}

func bowl(p lang.Printer, r *pb.SimulateStationResult) []report.Block {
	table := report.Table{Columns: p.List("Track", "Length, m", "Mean taken, m", "Most taken, m", "Found full a day")}
	bars := chart.Bars{XLabel: p.T("Length, m"), Parts: []chart.Part{
		{Name: p.T("Taken on average"), Color: chart.Blue},
		{Name: p.T("Taken at the most"), Color: chart.Sky},
		{Name: p.T("Never taken"), Color: chart.Grey},
	}}
	for _, t := range r.GetBowlTracks() {
		length := report.String(p.T("no limit"))
		if t.GetLengthM() > 0 {
			length = report.Number(t.GetLengthM(), 0)
		}
		table.Add(report.String(t.GetName()), length, report.Number(t.GetMeanM(), 0), report.Number(t.GetPeakM(), 0),
			report.Number(t.GetFullPerDay(), 2))
		if len(bars.Rows) < maxCharted {
			bars.Rows = append(bars.Rows, t.GetName())
			for i, metres := range []float64{t.GetMeanM(), t.GetPeakM() - t.GetMeanM(), t.GetLengthM() - t.GetPeakM()} {
				bars.Parts[i].Values = append(bars.Parts[i].Values, max(metres, 0))
			}
		}
	}
	return []report.Block{report.Figure{Title: p.T("How full the bowl tracks get"), Chart: bars}, table}
}

func trainTable(p lang.Printer, r *pb.SimulateStationResult) report.Table {
	table := report.Table{Columns: p.List(
		"Train", "Blocks", "Leaves", "Cut-off, min", "Trains a day", "Cancelled a day",
		"Cars", "Left behind", "Finishing, min", "Delay, min",
	)}
	for i, use := range r.GetTrains() {
		train := r.GetOutbound().GetTrains()[i]
		leaves := cmp.Or(train.GetDeparture(), p.T("when full"))
		if train.GetWeekday() != pb.Weekday_WEEKDAY_UNSPECIFIED {
			leaves = yard.WeekdayName(p, train.GetWeekday()) + " " + leaves
		}
		timetabled := func(x float64, decimals int) report.Cell {
			if train.CutOffMin == nil {
				return report.Cell{}
			}
			return report.Number(x, decimals)
		}
		table.Add(report.String(cmp.Or(train.GetTrainNumber(), train.GetDestination())), report.String(train.GetBlocks()),
			report.String(leaves), timetabled(train.GetCutOffMin(), 0), report.Number(use.GetTrainsPerDay(), 2),
			timetabled(use.GetCancelledPerDay(), 2), report.Number(use.GetMeanCars(), 1), timetabled(use.GetLeftBehindCars(), 1),
			report.Number(use.GetFinishingMin(), 1), timetabled(use.GetDelayMin(), 1))
	}
	return table
}
