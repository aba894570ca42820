package request

import (
	"math"
	"slices"

	"github.com/hirka-rail/hirka/internal/input/table"
	"github.com/hirka-rail/hirka/internal/model/reason"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
)

// grossStems say that a mass has the tare in it.
var grossStems = table.NewStems("gross total брутто загальн общ brut gesamt")

// findLoad settles which column has the load, if the table has the tare.
func (f *filler) findLoad() error {
	t := f.table
	gross, tare, load := f.layout.Index("gross_mass_t"), f.layout.Index("tare_t"), f.layout.Index("load_t")
	switch {
	case t.Has(tare) == t.Has(load):
	case !t.Has(gross):
		t.Note(reason.MassIncomplete.With(t.Heading(tare) + t.Heading(load)))
	case t.Has(tare) && !t.Given(gross) && !grossStems.In(table.Words(t.Heading(gross))):
		isLoad, err := f.massIsLoad(gross, tare)
		if isLoad {
			t.Reassign(gross, load)
		}
		return err
	}
	return nil
}

// addTares gives the cars that lack a gross mass the sum of their tare and load, as a consist sheet has them.
func (f *filler) addTares(cars []*typev1.Car) {
	const gramsInTonne = 1e6
	t := f.table
	tare, load := f.layout.Index("tare_t"), f.layout.Index("load_t")
	if !t.Has(tare) || !t.Has(load) {
		return
	}
	added := false
	for row, car := range cars {
		if !t.Blank(row, tare) && car.GetGrossMassT() == 0 {
			car.GrossMassT = math.Round((f.figure(row, tare)+f.figure(row, load))*gramsInTonne) / gramsInTonne
			added = true
		}
	}
	if added {
		t.Note(reason.MassAdded.With(t.Heading(tare), t.Heading(load)))
	}
}

// figure returns a cell's number, or 0 if it is blank, and records any fault in it.
func (f *filler) figure(row, field int) float64 {
	if f.table.Blank(row, field) {
		return 0
	}
	x, err := f.table.Number(row, field)
	f.faults.Add(err)
	return x
}

// massIsLoad tells whether a column headed only "weight", beside the tare, is the load or the gross mass.
func (f *filler) massIsLoad(gross, tare int) (bool, error) {
	// heaviestT is a four-axle car at 25 t an axle, the most that the 1520 mm and European railways allow.
	const heaviestT = 100
	t := f.table
	var belowTare, atTare, tooHeavy bool
	for row := range t.Len() {
		mass, empty := f.figure(row, gross), f.figure(row, tare)
		belowTare = belowTare || mass < empty/2
		atTare = atTare || empty > 0 && math.Abs(mass-empty) < 1
		tooHeavy = tooHeavy || mass+empty > heaviestT
	}
	switch {
	case belowTare && !atTare:
		return true, nil
	case !belowTare && (atTare || tooHeavy), tooHeavy && atTare:
		t.Note(reason.MassTakenForGross.With(t.Heading(gross), t.Heading(gross)))
		return false, nil
	}
	return false, t.Refuse(reason.MassAmbiguous.With(t.Heading(gross), t.Heading(gross), t.Heading(gross)))
}

// countCuts returns the number of cars in each row, or nil if each is one car. If a row's mass, length and axles
// are those of its whole cut, it shares them among the cars.
func (f *filler) countCuts(cars []*typev1.Car) ([]int, error) {
	t := f.table
	field := f.layout.Index("cars")
	if !t.Has(field) {
		return nil, nil
	}
	counts := make([]int, len(cars))
	total := 0
	for row := range counts {
		x := 1.0
		if !t.Blank(row, field) {
			x = f.figure(row, field)
		}
		if x != math.Trunc(x) || x < 0 || x > float64(f.limits.TrainCars.Max) {
			return nil, t.Fault(row, field, reason.CutsBadCount.With(f.text(row, field), f.limits.TrainCars.Max))
		}
		counts[row] = int(x)
		total += counts[row]
	}
	if f.countsAreOfTrains(counts) || slices.Max(counts) == 1 && total == len(cars) {
		return nil, nil
	}
	if err := f.take(total - len(cars)); err != nil {
		return nil, err
	}
	t.Note(reason.CutsExpanded.With(t.Heading(field), total))
	return counts, f.shareAmongCars(cars, counts)
}

// countsAreOfTrains reports whether a column of cars only repeats the length of each row's train.
func (f *filler) countsAreOfTrains(counts []int) bool {
	field := f.layout.Index("cars")
	for _, rows := range f.cars {
		if slices.ContainsFunc(rows, func(row int) bool { return counts[row] != len(rows) && !f.table.Blank(row, field) }) {
			return false
		}
	}
	const longestCoincidence = 5 // two cuts of two cars are likelier than a train of two
	return f.table.Has(f.layout.Index("number")) || slices.Max(counts) > longestCoincidence
}

func (f *filler) shareAmongCars(cars []*typev1.Car, counts []int) error {
	ofCar, ofCut, stated := true, true, false
	for row, car := range cars {
		if counts[row] > 1 && car.GetGrossMassT()+car.GetLengthM()+float64(car.GetAxles()) > 0 {
			stated = true
			ofCar = ofCar && isUsual(car, 1)
			ofCut = ofCut && isUsual(car, counts[row])
		}
	}
	switch {
	case !stated:
		return nil
	case ofCar == ofCut:
		return f.table.Refuse(reason.CutsAmbiguous.With())
	case ofCar:
		f.table.Note(reason.CutsOfOneCar.With())
		return nil
	}
	for row, car := range cars {
		n := max(counts[row], 1)
		car.GrossMassT /= float64(n)
		car.LengthM /= float64(n)
		car.Axles /= int32(n)
	}
	f.table.Note(reason.CutsShared.With())
	return nil
}

// isUsual reports whether a mass, a length and a count of axles, shared among so many cars, give usual freight cars.
func isUsual(cut *typev1.Car, cars int) bool {
	// From an empty flat car to a loaded American one, and from a tank to a long flat car.
	const leastT, mostT, leastM, mostM, leastAxles, mostAxles = 18, 135, 9, 27, 2, 8
	within := func(x, least, most float64) bool {
		return x == 0 || x >= least*float64(cars) && x <= most*float64(cars)
	}
	return within(cut.GetGrossMassT(), leastT, mostT) && within(cut.GetLengthM(), leastM, mostM) &&
		within(float64(cut.GetAxles()), leastAxles, mostAxles)
}
