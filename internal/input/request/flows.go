package request

import (
	"cmp"
	"maps"
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/input/table"
	"github.com/hirka-rail/hirka/internal/model/reason"
	trainsetsv1 "github.com/hirka-rail/hirka/proto/hirka/trainsets/v1"
)

// flows makes one flow for each destination, which may have a row for each origin, cargo or month.
func (f *filler) flows() error {
	fields := cellFields(f.target.item())
	daily, monthly := f.layout.Index("cars_per_day"), f.layout.Index("cars_per_month")
	indexes := map[string]int{}
	var groups [][]*trainsetsv1.Flow
	var repeats, copies []int
	for row := range f.table.Len() {
		flow := &trainsetsv1.Flow{}
		f.message(row, flow.ProtoReflect(), fields)
		if f.table.Blank(row, daily) && f.text(row, daily) != "" && !f.table.Has(monthly) {
			flow.CarsPerDay = new(int32(0)) // a dash
		}
		index, seen := indexes[flow.GetDestination()]
		switch {
		case !seen:
			indexes[flow.GetDestination()] = len(groups)
			groups = append(groups, []*trainsetsv1.Flow{flow})
			f.rows = append(f.rows, row)
			continue
		case f.table.Block(row) != f.table.Block(f.rows[index]):
			return f.table.Fault(row, 0, reason.FlowsInTwoLists.With(flow.GetDestination()))
		case f.table.SameCells(row, f.rows[index]):
			copies = append(copies, f.table.RowNumber(row))
		}
		groups[index] = append(groups[index], flow)
		repeats = append(repeats, f.table.RowNumber(row))
	}
	months := 1
	if len(repeats) > 0 {
		var err error
		if months, err = f.countMonths(); err != nil {
			return err
		}
		slices.Sort(repeats)
		f.table.Note(reason.FlowsAdded.With(table.Rows(slices.Compact(repeats))))
	}
	if len(copies) > 0 {
		f.table.Note(reason.RowsCopied.With(table.Rows(copies)))
	}
	list := f.target.owner.Mutable(f.target.field).List()
	for _, group := range groups {
		proto.Merge(list.AppendMutable().Message().Interface(), f.addFlows(group, months))
	}
	return nil
}

// countMonths returns the number of months that the rows are divided among, which is 1 if the table does not say.
// Rows of other periods, or of a plan and its outcome, can be neither added up nor averaged.
func (f *filler) countMonths() (int, error) {
	field := f.layout.Index("period")
	periods := map[string]bool{}
	for row := range f.table.Len() {
		if text := f.text(row, field); text != "" {
			periods[text] = true
		}
		for heading, text := range f.table.Unread(row) {
			if table.IsPlan(text) {
				return 0, f.table.Refuse(reason.FlowsOfPeriods.With(heading, []string{text}, heading))
			}
			if table.IsMonth(text) {
				periods[text] = true
			}
		}
	}
	names := slices.Sorted(maps.Keys(periods))
	switch {
	case len(names) < 2:
		return 1, nil
	case slices.ContainsFunc(names, func(name string) bool { return !table.IsMonth(name) }):
		return 0, f.table.Refuse(reason.FlowsOfPeriods.With(f.table.Heading(field), names, f.table.Heading(field)))
	}
	f.table.Note(reason.FlowsAveraged.With(names))
	return len(names), nil
}

// addFlows joins the flows to one destination over some months. Their shares and masses are weighted by their cars,
// and the greatest gives the cargo and the type of car.
func (f *filler) addFlows(group []*trainsetsv1.Flow, months int) *trainsetsv1.Flow {
	if len(group) == 1 && months == 1 {
		return group[0]
	}
	greatest := slices.MaxFunc(group, func(a, b *trainsetsv1.Flow) int { return cmp.Compare(carsOf(a), carsOf(b)) })
	sum := &trainsetsv1.Flow{Destination: greatest.GetDestination(), Cargo: greatest.GetCargo(), CarType: greatest.GetCarType()}
	daily := 0.0
	for _, flow := range group {
		sum.CarsPerMonth += flow.GetCarsPerMonth()
		daily += float64(flow.GetCarsPerDay())
		if flow.CarsPerDay != nil {
			sum.CarsPerDay = new(int32(min(daily/float64(months)+0.5, 1<<30)))
		}
		if flow.GetCargo() != sum.GetCargo() || flow.GetCarType() != sum.GetCarType() {
			f.table.Note(reason.FlowsMixed.With(sum.GetDestination()))
		}
	}
	sum.CarsPerMonth /= float64(months)
	sum.FaultProbability = weightedMean(group, func(flow *trainsetsv1.Flow) *float64 { return flow.FaultProbability })
	sum.LoadedMassT = weightedMean(group, func(flow *trainsetsv1.Flow) *float64 { return flow.LoadedMassT })
	sum.EmptyShare = weightedMean(group, func(flow *trainsetsv1.Flow) *float64 { return flow.EmptyShare })
	return sum
}

func carsOf(flow *trainsetsv1.Flow) float64 {
	return cmp.Or(float64(flow.GetCarsPerDay()), flow.GetCarsPerMonth())
}

// weightedMean returns the mean of a figure over the flows that give it, or nil if none with any cars does.
func weightedMean(group []*trainsetsv1.Flow, figure func(*trainsetsv1.Flow) *float64) *float64 {
	sum, cars := 0.0, 0.0
	for _, flow := range group {
		if x := figure(flow); x != nil {
			sum += *x * carsOf(flow)
			cars += carsOf(flow)
		}
	}
	if cars <= 0 {
		return nil
	}
	return new(sum / cars)
}
